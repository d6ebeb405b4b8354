//! The commands that read strategies and write one: `fold`, `unfold` and `compose`.

use crate::{
    Exit,
    arguments::{Compose, Fold, Unfold},
    export::write,
};
use anyhow::{Context, anyhow};
use proofwire_core::{
    BoxId, GraphRef, Strategy,
    transform::{self, OwnVariables, TransformError, Which},
};
use proofwire_export::find_drawing;

pub(crate) fn fold(arguments: &Fold) -> anyhow::Result<Exit> {
    let mut strategy = find_drawing(&arguments.strategy)?;
    let boxes: Vec<_> = arguments.boxes.iter().map(|id| BoxId::from(id.as_str())).collect();
    let at = main_graph_with(&strategy, &boxes);
    let variables = |names: &[String]| names.iter().map(|name| name.as_str().into()).collect();
    let own =
        OwnVariables { params: variables(&arguments.params), locals: variables(&arguments.locals) };
    transform::fold_with(&mut strategy, &at, &boxes, arguments.name.as_str().into(), &own)
        .context(arguments.strategy.display().to_string())?;
    write(&strategy, &arguments.output)
}

pub(crate) fn unfold(arguments: &Unfold) -> anyhow::Result<Exit> {
    let mut strategy = find_drawing(&arguments.strategy)?;
    let unfolded = match arguments.box_id.as_deref().map(BoxId::from) {
        None => transform::unfold_all(&mut strategy),
        Some(id) => {
            let at = main_graph_with(&strategy, std::slice::from_ref(&id));
            let which = arguments.pick.map_or(Which::All, |number| Which::Only(number.get() - 1));
            transform::unfold(&mut strategy, &at, &id, which).map(|_| ())
        }
    };
    let advised = unfolded.map_err(|error| match error {
        TransformError::ChangesBehaviour { .. } => {
            anyhow!("{error}; to unfold one of its graphs anyway, add --pick N")
        }
        other => other.into(),
    });
    advised.context(arguments.strategy.display().to_string())?;
    write(&strategy, &arguments.output)
}

pub(crate) fn compose(arguments: &Compose) -> anyhow::Result<Exit> {
    let mut sources = Vec::new();
    for path in &arguments.strategies {
        sources.push((
            path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            find_drawing(path)?,
        ));
    }
    let files: Vec<_> =
        arguments.strategies.iter().map(|path| path.display().to_string()).collect();
    write(
        &transform::compose(&arguments.expression, &sources).context(files.join(", "))?,
        &arguments.output,
    )
}

/// The first graph of the main graph tactic that has all these boxes, or else simply its first.
fn main_graph_with(strategy: &Strategy, boxes: &[BoxId]) -> GraphRef {
    let mut graphs = strategy.graphs().filter(|(at, _)| at.tactic == strategy.main);
    graphs
        .find(|(_, graph)| boxes.iter().all(|id| graph.boxes.contains_key(id)))
        .map_or_else(|| strategy.main_graph(), |(at, _)| at)
}
