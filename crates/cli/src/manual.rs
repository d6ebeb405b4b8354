//! Man pages and shell completions, made from the command line's own description.

use crate::{Exit, arguments::Arguments};
use anyhow::Context;
use clap::CommandFactory;
use clap_complete::Shell;
use std::{io::Write, path::Path};

pub(crate) fn completions(shell: Shell) -> anyhow::Result<Exit> {
    // The generator panics where it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "proofwire", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Exit::Success)
}

pub(crate) fn pages(folder: &Path) -> anyhow::Result<Exit> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .with_context(|| format!("{}: cannot write into it", folder.display()))?;
    Ok(Exit::Success)
}
