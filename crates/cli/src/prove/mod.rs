//! `proofwire prove`

mod batch;
mod recorder;
mod rows;

use crate::{Exit, arguments::Prove};
use batch::{Batch, News};
use indicatif::{ProgressBar, ProgressStyle};
use proofwire_core::{eval::Mode, validate};
use proofwire_formats::find_strategy;
use proofwire_runner::{Options, RecordedRun, Recording, Status};
use recorder::Recorder;
use std::{
    collections::HashSet,
    io::{self, Write},
};

pub(crate) fn run(arguments: &Prove) -> anyhow::Result<Exit> {
    let strategy = find_strategy(&arguments.strategy)?;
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

    // It draws itself only on a terminal. Each file counts as one theorem until it has been read.
    let progress = ProgressBar::new(arguments.problems.len() as u64);
    progress.set_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}")?);
    let mut exit = Exit::Success;
    let (mut proved, mut total) = (0, 0);
    let mut warned = HashSet::new();
    let batch = Batch {
        strategy: &strategy,
        problems: &arguments.problems,
        settings: &arguments.run,
        options,
        progress: &progress,
        recorder: recorder.as_ref(),
    };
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
                    if arguments.json { row.json(options.mode) } else { row.heading() }
                )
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
                exit = exit.max(if is_proved { Exit::Success } else { Exit::Shortfall });
                (proved, total) = (proved + usize::from(is_proved), total + 1);
                writeln!(
                    io::stdout(),
                    "{}",
                    if arguments.json { row.json(options.mode) } else { row.text(options.mode) }
                )
            }
        })
    })?;
    progress.finish_and_clear();
    if let Some(path) = arguments.record.as_ref().filter(|_| !runs.is_empty()) {
        Recording::new(strategy.into(), runs).save(path)?;
    }
    if !arguments.json {
        writeln!(io::stdout(), "{proved} of {total} proved")?;
    }
    Ok(exit)
}
