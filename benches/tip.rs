//! The tables of docs/auto.md: `auto` on the public TIP problems and on those of `problems/`, one
//! process for each.
//!
//! `PROOFWIRE_CORPUS` names the folder that holds `tip/`. Arguments: `--rename` changes every name
//! of a public problem first; the name of a set runs only that.

#[path = "../tests/support/rename.rs"]
mod rename;

use anyhow::{Context, Result};
use std::{
    fs::read_to_string,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

/// Each with its seconds for a problem.
const SETS: [(&str, u32); 6] =
    [("isaplanner", 5), ("prod", 5), ("tip2015", 2), ("false", 5), ("seen", 2), ("held-out", 2)];
const OWN_PROBLEMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../benches/problems");

/// Other work on the machine distorts a short time most, so that is the best of several.
const QUICK_MILLISECONDS: f64 = 100.0;
const QUICK_RUNS: u32 = 10;

struct Attempt {
    name: String,
    status: String,
    milliseconds: f64,
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let is_given = |word: &str| arguments.iter().any(|each| each == word);
    let scratch = tempfile::tempdir()?;
    let wants_all = !SETS.iter().any(|(set, _)| is_given(set));
    println!("| Set | Time-out | Problems | Proved | Refuted | Median proof | Slowest proof |");
    println!("|---|---|---|---|---|---|---|");
    let mut unsolved = Vec::new();
    for (set, seconds) in SETS.into_iter().filter(|(set, _)| wants_all || is_given(set)) {
        let attempts = problems(set, scratch.path())?
            .iter()
            .map(|problem| attempt(problem, seconds, is_given("--rename")))
            .collect::<Result<Vec<_>>>()?;
        let with = |status| attempts.iter().filter(move |it| it.status == status);
        let mut times: Vec<_> = with("proved").map(|it| it.milliseconds).collect();
        times.sort_by(f64::total_cmp);
        let [median, slowest] = [times.get(times.len() / 2), times.last()]
            .map(|time| time.map_or(String::new(), |time| format!("{time:.1} ms")));
        let (all, proved, refuted) = (attempts.len(), times.len(), with("refuted").count());
        println!("| {set} | {seconds} s | {all} | {proved} | {refuted} | {median} | {slowest} |");
        let left = attempts.iter().filter(|it| !matches!(it.status.as_str(), "proved" | "refuted"));
        let left: Vec<_> = left.map(|it| format!("{} ({})", it.name, it.status)).collect();
        unsolved
            .extend((!left.is_empty()).then(|| format!("Unsolved in {set}: {}", left.join(", "))));
    }
    println!("\n{}", unsolved.join("\n"));
    Ok(())
}

fn problems(set: &str, scratch: &Path) -> Result<Vec<PathBuf>> {
    let own = Path::new(OWN_PROBLEMS);
    if !own.join(set).is_dir() {
        let corpus = std::env::var_os("PROOFWIRE_CORPUS")
            .context("set PROOFWIRE_CORPUS to the folder that holds tip/")?;
        return files(&Path::new(&corpus).join("tip").join(set), "smt2");
    }
    // Each theorem stands alone, once with integers as keys and once with Peano's numerals.
    let mut paths = Vec::new();
    for file in files(&own.join(set), "pwt")? {
        let (stem, text) = (file.file_stem().unwrap_or_default().display(), read_to_string(&file)?);
        let mut parts = text.split("theorem ");
        let definitions = parts.next().unwrap_or_default();
        for (theorem, key) in parts.flat_map(|it| [(it, "Int"), (it, "Nat")]) {
            let keys = read_to_string(own.join(format!("{key}.pwt")))?;
            let lists = read_to_string(own.join("lists.pwt"))?;
            let theory = format!("data List a = Nil | Cons a (List a)\n{keys}{lists}{definitions}");
            let name = theorem.split(':').next().unwrap_or_default();
            let path = scratch.join(format!("{stem}.{name}.{key}.pwt"));
            std::fs::write(&path, format!("{theory}theorem {theorem}").replace("Key", key))?;
            paths.push(path);
        }
    }
    Ok(paths)
}

fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    Ok(paths)
}

fn attempt(problem: &Path, seconds: u32, rename: bool) -> Result<Attempt> {
    let is_public = problem.extension().is_some_and(|it| it == "smt2");
    let copy =
        tempfile::Builder::new().suffix(if is_public { ".smt2" } else { ".pwt" }).tempfile()?;
    let text = read_to_string(problem)?;
    std::fs::write(&copy, if rename && is_public { rename::renamed(&text) } else { text })?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_proofwire"));
    command.args(["prove", "--json", "--timeout", &seconds.to_string()]).arg(copy.path());
    let mut run = || {
        let started = Instant::now();
        command.output().map(|output| (output, started.elapsed().as_secs_f64() * 1000.0))
    };
    let (output, mut milliseconds) = run()?;
    for _ in 1..if milliseconds < QUICK_MILLISECONDS { QUICK_RUNS } else { 1 } {
        milliseconds = milliseconds.min(run()?.1);
    }
    let row: serde_json::Value = serde_json::from_slice(&output.stdout)
        .with_context(|| format!("no row for {}", problem.display()))?;
    Ok(Attempt {
        name: problem.file_stem().unwrap_or_default().to_string_lossy().into(),
        status: row["status"].as_str().unwrap_or_default().into(),
        milliseconds,
    })
}
