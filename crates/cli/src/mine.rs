//! `proofwire mine`

use crate::{
    Exit,
    arguments::{Output, ProverOptions},
    export::write,
};
use anyhow::bail;
use indicatif::{ProgressBar, ProgressStyle};
use proofwire_core::Interrupt;
use proofwire_runner::{
    ProblemSource, ProverChoice,
    mine::{Mined, Mining, Progress},
};
use std::{
    io::{self, Write},
    num::NonZeroUsize,
    path::PathBuf,
};

#[derive(clap::Args)]
pub(crate) struct Mine {
    /// Coq files with finished proofs. They are only read
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Take only the lemmas of these names
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with = "every")]
    lemmas: Vec<String>,
    /// Take only each file's first lemma, and every N-th after it
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
    #[command(flatten)]
    prover: ProverOptions,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(arguments: &Mine) -> anyhow::Result<Exit> {
    let output = arguments.output.path.canonicalize().ok();
    if output.is_some() && arguments.files.iter().any(|it| it.canonicalize().ok() == output) {
        bail!("the strategy would be written over a file that is mined; give another with -o");
    }
    let problem = |path: &PathBuf| {
        let prover = ProverChoice::resolve(arguments.prover.prover.as_ref(), path);
        (ProblemSource::File(path.clone()), prover)
    };
    let mining = Mining {
        problems: &arguments.files.iter().map(problem).collect::<Vec<_>>(),
        names: &arguments.lemmas,
        every: arguments.every,
        limits: arguments.prover.limits(),
        stop: &Interrupt::default(),
    };
    let bar = ProgressBar::new(0);
    bar.set_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}")?);
    let mined = mining.run(|progress| match progress {
        Progress::Opened(proofs) => bar.inc_length(proofs as u64),
        Progress::Replaying(name) => {
            bar.set_message(name.to_owned());
            bar.inc(1);
        }
        Progress::Skipped { name, why } => {
            bar.suspend(|| eprintln!("warning: skipped {name}: {why}"))
        }
    });
    bar.finish_and_clear();
    let Mined { strategy, proofs, unknown } = mined?;
    if !unknown.is_empty() {
        bail!("there is no lemma `{}`", unknown.join("`, `"));
    }
    let Some(mut strategy) = strategy else {
        eprintln!("there is no finished proof that can be replayed, so nothing was written");
        return Ok(Exit::Shortfall);
    };
    proofwire_diagram::layout::tidy_all(&mut strategy);
    let exit = write(&strategy, &arguments.output)?;
    let sizes: Vec<_> = strategy.graphs().map(|(_, graph)| graph.boxes.len()).collect();
    let (graphs, largest) = (sizes.len(), sizes.into_iter().max().unwrap_or(0));
    writeln!(
        io::stdout(),
        "mined {proofs} proof(s) into {graphs} graphs of at most {largest} boxes"
    )?;
    Ok(exit)
}
