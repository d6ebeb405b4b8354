//! `proofwire prove`

mod batch;
mod proofs;
mod recorder;
mod rows;

use crate::{Exit, arguments::Prove};
use batch::{Batch, News};
use indicatif::{ProgressBar, ProgressStyle};
use proofs::ProofFile;
use proofwire_core::{eval::Mode, prover::WriteBack, validate};
use proofwire_export::find_drawing;
use proofwire_formats::FileError;
use proofwire_runner::{Options, ProverChoice, RecordedRun, Recording, Status};
use recorder::Recorder;
use std::{
    collections::HashSet,
    io::{self, Write},
    path::Path,
};

pub(crate) fn run(arguments: &Prove) -> anyhow::Result<Exit> {
    // `auto` is another strategy for each prover, so a batch of mixed files has several.
    let name_for = |path: &Path| {
        ProverChoice::resolve(arguments.run.prover.prover.as_ref(), path)
            .strategy(&arguments.strategy)
    };
    let first = name_for(&arguments.problems[0]);
    let strategy = find_drawing(first)?;
    let other = arguments.problems.iter().map(|path| name_for(path)).find(|name| *name != first);
    let other = other.map(find_drawing).transpose()?;
    if other.is_some() && arguments.record.is_some() {
        anyhow::bail!("a recording holds one strategy, so record each prover's files apart");
    }
    let strategy_name = arguments.strategy.display();
    let errors = validate(&strategy);
    if !errors.is_empty() {
        errors.iter().for_each(|finding| eprintln!("error: {strategy_name}: {finding}"));
        return Ok(Exit::Shortfall);
    }
    let mut options = Options::default();
    options.mode = if arguments.all { Mode::AllResults } else { Mode::FirstProof };
    (options.search, options.goal) = (arguments.run.search, arguments.run.goal);

    let recorder = arguments.record.as_deref().map(Recorder::new).transpose()?;
    let mut runs = Vec::new();
    let mut proofs = arguments.proofs.as_deref().map(ProofFile::new).transpose()?;

    // It draws itself only on a terminal. Each file counts as one theorem until it has been read.
    let progress = ProgressBar::new(arguments.problems.len() as u64);
    progress.set_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}")?);
    let mut exit = Exit::Success;
    let (mut proved, mut provisional, mut total) = (0, 0, 0);
    let mut warned = HashSet::new();
    let batch = Batch {
        strategy_for: &|path| {
            other.as_ref().filter(|_| name_for(path) != first).unwrap_or(&strategy)
        },
        problems: &arguments.problems,
        settings: &arguments.run,
        options,
        progress: &progress,
        recorder: recorder.as_ref(),
        writes: arguments.write,
        wants_prose: arguments.scripts || proofs.is_some(),
    };
    for problem in &arguments.problems {
        arguments.run.prover.agree_to((batch.strategy_for)(problem), problem)?;
    }
    batch.run(|news| {
        progress.suspend(|| match news {
            News::Warning(finding) => {
                if warned.insert(finding.to_string()) {
                    eprintln!("warning: {strategy_name}: {finding}");
                }
                Ok(())
            }
            News::Unreadable(row) => {
                exit = Exit::BadInput;
                if let Status::Error(message) = &row.report.status {
                    eprintln!("error: {message}");
                }
                writeln!(
                    io::stdout(),
                    "{}",
                    if arguments.json { row.json(options.mode, false) } else { row.heading() }
                )
            }
            News::Written(path, outcome) => {
                exit = exit.max(tell_of_writing(&path, outcome));
                Ok(())
            }
            News::Theorem(row, trace) => {
                if let Some(trace) = trace {
                    if trace.outcome().is_some_and(|it| it.is_cut_short) {
                        let (name, kept) = (&row.name, trace.steps().len());
                        eprintln!(
                            "warning: the recording holds only the first {kept} moves of {name}"
                        );
                    }
                    runs.push(RecordedRun::new(row.file.to_string_lossy(), &row.name, *trace));
                }
                let is_proved = matches!(row.report.status, Status::Proved { .. });
                let has_proviso = row.report.status.proviso().is_some();
                if !is_proved || has_proviso && arguments.strict {
                    exit = exit.max(Exit::Shortfall);
                }
                provisional += usize::from(has_proviso);
                (proved, total) = (proved + usize::from(is_proved), total + 1);
                if let Some(file) = proofs.as_mut().filter(|_| is_proved) {
                    file.add(&row);
                }
                let text = match row.proof().filter(|_| arguments.scripts) {
                    _ if arguments.json => row.json(options.mode, arguments.scripts),
                    Some(proof) => format!("{}\n{proof}", row.text(options.mode)),
                    None => row.text(options.mode),
                };
                writeln!(io::stdout(), "{text}")
            }
        })
    })?;
    progress.finish_and_clear();
    if let Some(path) = arguments.record.as_ref().filter(|_| !runs.is_empty()) {
        Recording::new(strategy.into(), runs).save(path)?;
    }
    if let Some(file) = proofs {
        file.save()?;
    }
    if !arguments.json {
        let caveat = match provisional {
            0 => String::new(),
            count => format!(", {count} of them only if functions terminate"),
        };
        writeln!(io::stdout(), "{proved} of {total} proved{caveat}")?;
    }
    Ok(exit)
}

fn tell_of_writing(path: &Path, outcome: Result<WriteBack, FileError>) -> Exit {
    let WriteBack { written, left_out } = match outcome {
        Ok(outcome) => outcome,
        Err(error) => {
            eprintln!("error: {error}");
            return Exit::BadInput;
        }
    };
    let path = path.display();
    for (name, why) in &left_out {
        eprintln!("warning: {path}: the proof of {name} was not written: {why}");
    }
    match written.len() {
        0 => eprintln!("{path} is unchanged: there is no proof to put in place of an admitted one"),
        1 => eprintln!("wrote 1 proof into {path}"),
        count => eprintln!("wrote {count} proofs into {path}"),
    }
    if left_out.is_empty() { Exit::Success } else { Exit::Shortfall }
}
