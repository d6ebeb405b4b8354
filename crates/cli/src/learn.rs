//! `proofwire learn`

use crate::{
    Exit,
    arguments::{Output, RunOptions},
    export::write,
};
use indicatif::ProgressBar;
use proofwire_core::{Interrupt, validate};
use proofwire_export::find_drawing;
use proofwire_runner::{
    Options,
    learn::{Course, Progress, Proposal},
};
use serde_json::json;
use std::{
    io::{self, Write},
    path::PathBuf,
};

#[derive(clap::Args)]
pub(crate) struct Learn {
    strategy: PathBuf,
    #[arg(value_name = "PROBLEM", required = true)]
    problems: Vec<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    /// First make the type of every wire `any`
    #[arg(long)]
    erase: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(arguments: &Learn) -> anyhow::Result<Exit> {
    let (mut strategy, file) = (find_drawing(&arguments.strategy)?, arguments.strategy.display());
    if arguments.erase {
        strategy.erase_types();
    }
    if let Some(error) = validate(&strategy).first() {
        eprintln!("error: {file}: {error}");
        return Ok(Exit::Shortfall);
    }
    for problem in &arguments.problems {
        arguments.run.prover.agree_to(&strategy, problem)?;
    }
    let mut options = Options::default();
    (options.search, options.goal) = (arguments.run.search, arguments.run.goal);
    let spinner = ProgressBar::new_spinner();
    let course = Course {
        strategy: &strategy.into(),
        problems: &arguments
            .problems
            .iter()
            .map(|it| arguments.run.problem(it))
            .collect::<Vec<_>>(),
        options,
        limits: arguments.run.prover.limits(),
        jobs: arguments.run.jobs(),
        stop: &Interrupt::default(),
        progress: &|progress| match progress {
            Progress::Studying(theorem) => spinner.set_message(format!("learning from {theorem}")),
            Progress::Checking(theorem) => {
                spinner.set_message(format!("trying the new types on {theorem}"))
            }
        },
    };
    let lesson = course.take()?;
    spinner.finish_and_clear();
    write(&lesson.learnt, &arguments.output)?;

    let mut out = io::stdout().lock();
    if arguments.json {
        let scores: Vec<_> = lesson.scores.iter().map(|it| json!({"name": it.theorem, "steps_before": it.before, "steps_after": it.after})).collect();
        writeln!(
            out,
            "{}",
            json!({"types": lesson.proposals.iter().map(row).collect::<Vec<_>>(), "theorems": scores})
        )?;
    } else {
        for Proposal { wire, old, new, useful, failed, kept_out } in &lesson.proposals {
            writeln!(out, "{}, wire {}: {old}  becomes  {new}", wire.graph, wire.index + 1)?;
            writeln!(
                out,
                "  admits the {} goal(s) of proofs, and keeps out {} of the {failed} that only failed",
                useful.count, kept_out.count
            )?;
        }
        writeln!(
            out,
            "{} wire(s) narrowed; {} that no proof used are as they were.\n{}",
            lesson.proposals.len(),
            lesson.unused.len(),
            lesson.summary()
        )?;
    }
    if lesson.scores.iter().all(|it| it.before.is_none()) {
        eprintln!("{file}: it proves none of these theorems, so there was nothing to learn from");
        return Ok(Exit::Shortfall);
    }
    Ok(if lesson.scores.iter().any(|it| it.before.is_some() && it.after.is_none()) {
        Exit::Shortfall
    } else {
        Exit::Success
    })
}

fn row(proposal: &Proposal) -> serde_json::Value {
    let Proposal { wire, old, new, useful, failed, kept_out } = proposal;
    json!({
        "graph": wire.graph.tactic.as_str(), "alternative": wire.graph.alternative, "wire": wire.index,
        "old": old.as_str(), "new": new.as_str(), "in_proofs": useful.count, "in_failures": failed, "kept_out": kept_out.count,
    })
}
