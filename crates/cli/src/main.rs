//! The `proofwire` program.

mod arguments;
mod check;
mod export;
mod import;
mod learn;
mod manual;
mod mine;
mod prove;
mod reshape;

use arguments::{Arguments, Command};
use clap::Parser;
use std::{io, path::PathBuf, process::ExitCode};

/// How a command ended. A later member outranks an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    /// A theorem was not proved, or a check found an error.
    Shortfall = 1,
    BadInput = 2,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        None => open_editor(arguments.files),
        Some(Command::Prove(arguments)) => prove::run(&arguments),
        Some(Command::Learn(arguments)) => learn::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Import(arguments)) => import::run(&arguments),
        Some(Command::Mine(arguments)) => mine::run(&arguments),
        Some(Command::Fold(arguments)) => reshape::fold(&arguments),
        Some(Command::Unfold(arguments)) => reshape::unfold(&arguments),
        Some(Command::Compose(arguments)) => reshape::compose(&arguments),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Manual { folder }) => manual::pages(&folder),
    };
    let exit = outcome.unwrap_or_else(|error| {
        // Whoever closed the pipe has read all that they wanted.
        if error
            .downcast_ref::<io::Error>()
            .is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            eprintln!("error: {error:#}");
        }
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

#[cfg(feature = "editor")]
fn open_editor(files: Vec<PathBuf>) -> anyhow::Result<Exit> {
    proofwire_app::launch(files)?;
    Ok(Exit::Success)
}

#[cfg(not(feature = "editor"))]
fn open_editor(_: Vec<PathBuf>) -> anyhow::Result<Exit> {
    anyhow::bail!("this build has no editor: it was made without the `editor` feature")
}
