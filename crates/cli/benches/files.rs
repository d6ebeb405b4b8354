//! The CPU time of whole commands on 2,000 and on 20,000 boxes. It needs bash, to read that time.

use std::{error::Error, path::Path, process::Command};

const COMMANDS: [&str; 6] = [
    "export in.pws -o out.pws",
    "check in.pws",
    "export in.pws -o out.psgraph",
    "export out.psgraph -o out.pws",
    "export in.pws -o out.svg",
    "export in.pws -o out.pdf",
];
const COLUMNS: usize = 50;
const REPEATS: usize = 3;

/// Chains side by side under one identity box. Every tenth box is a graph tactic.
fn strategy(size: usize) -> String {
    let mut boxes = vec![r#""top": {"identity": true, "at": [0, -400]}"#.to_owned()];
    let mut wires = vec![r#"{"from": "in:0", "to": "top"}"#.to_owned()];
    let end = |index: usize| format!("b{index}{}", if index % 10 == 3 { ":0" } else { "" });
    for index in 0..size {
        let kind = if index % 10 == 3 { r#""graph": "inner""# } else { r#""tactic": "simp""# };
        boxes.push(format!(
            r#""b{index}": {{{kind}, "at": [{}, {}]}}"#,
            index % COLUMNS * 200,
            index / COLUMNS * 140
        ));
        let from = index.checked_sub(COLUMNS).map_or("top".into(), end);
        wires.push(format!(
            r#"{{"from": "{from}", "to": "{}", "type": "top_symbol(f{})"}}"#,
            end(index),
            index % COLUMNS
        ));
    }
    wires.extend((0..COLUMNS).map(|column| {
        format!(r#"{{"from": "{}", "to": "out:{column}"}}"#, end(size - COLUMNS + column))
    }));
    let main =
        format!(r#"{{"boxes": {{{}}}, "wires": [{}]}}"#, boxes.join(",\n"), wires.join(",\n"));
    let inner = r#"{"wires": [{"from": "in:0", "to": "out:0"}]}"#;
    format!(
        r#"{{"format": 1, "main": "m", "tactics": {{"m": {{"graphs": [{main}]}}, "inner": {{"graphs": [{inner}]}}}}}}"#
    )
}

fn seconds(folder: &Path, command: &str) -> Result<f64, Box<dyn Error>> {
    let script = format!("TIMEFORMAT='%3U %3S'; time \"$0\" {command} >/dev/null 2>&1");
    let output = Command::new("bash")
        .args(["-c", &script, env!("CARGO_BIN_EXE_proofwire")])
        .env("LC_ALL", "C")
        .current_dir(folder)
        .output()?;
    if !output.status.success() {
        return Err(format!("`{command}` failed").into());
    }
    Ok(String::from_utf8(output.stderr)?
        .split_whitespace()
        .map(str::parse::<f64>)
        .sum::<Result<_, _>>()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Command | 2,000 boxes | 20,000 boxes | Ratio |\n|---|---|---|---|");
    for command in COMMANDS {
        let mut least = [f64::INFINITY; 2];
        for (size, least) in [2_000, 20_000].into_iter().zip(&mut least) {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("boxes-{size}"));
            std::fs::create_dir_all(&folder)?;
            std::fs::write(folder.join("in.pws"), strategy(size))?;
            for _ in 0..REPEATS {
                *least = least.min(seconds(&folder, command)?);
            }
        }
        let [small, large] = least.map(|seconds| seconds * 1e3);
        println!("| `{command}` | {small:.0} ms | {large:.0} ms | {:.1} |", large / small);
    }
    Ok(())
}
