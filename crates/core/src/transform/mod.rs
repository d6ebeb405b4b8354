//! Making strategies from strategies: fold, unfold and the combinators.

mod combine;
mod expression;
mod fold;
mod import;
mod relocation;
mod rename_variable;
mod specialise;
mod unfold;

pub use combine::{Combinator, calling, combine, repeat};
pub use expression::compose;
pub use fold::{Folded, OwnVariables, fold, fold_offer, fold_with};
pub use import::{Renames, import, rename_tactic, rename_type};
pub use relocation::Relocation;
pub use rename_variable::rename_variable;
pub use unfold::{MAX_UNFOLDED_BOXES, Unfolded, Which, unfold, unfold_all};

use crate::{
    BoxId, Graph, GraphRef, Point, Strategy, TacticName, did_you_mean, variables::run_arguments,
};

/// Why a transformation is undefined. The strategy is left as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TransformError {
    #[error("{0}")]
    Unknown(String),
    #[error("{0}")]
    Undefined(String),
    #[error("there is already a graph tactic named `{0}`")]
    NameTaken(TacticName),
    /// Unfolding is possible only by picking one graph, with [`Which::Only`].
    #[error("unfolding `{tactic}` would change its behaviour: {reason}")]
    ChangesBehaviour { tactic: TacticName, reason: &'static str },
    #[error("{message} at character {} of the expression", .offset + 1)]
    Syntax { message: String, offset: usize },
}

fn graph_at<'a>(strategy: &'a Strategy, at: &GraphRef) -> Result<&'a Graph, TransformError> {
    let graph = strategy.graph(at).map(AsRef::as_ref);
    graph.ok_or_else(|| TransformError::Unknown(format!("there is no graph {at}")))
}

/// A graph tactic of this name would take the place of the prover's tactic that an argument names.
fn check_not_passed(strategy: &Strategy, name: &TacticName) -> Result<(), TransformError> {
    match run_arguments(strategy).into_iter().find(|it| it.name == name.as_str()) {
        None => Ok(()),
        Some(passed) => Err(TransformError::Undefined(format!(
            "graph {} passes the prover's tactic `{name}`, so no graph tactic can have that name",
            passed.graph
        ))),
    }
}

/// `wanted`, or a numbered form of it, that names no tactic yet.
fn free_tactic_name(strategy: &Strategy, wanted: &str) -> TacticName {
    let passed = run_arguments(strategy);
    let is_taken =
        |name: &str| strategy.tactics.contains_key(name) || passed.iter().any(|it| it.name == name);
    crate::fresh_name(wanted, is_taken).into()
}

fn unknown_box(graph: &Graph, at: &GraphRef, id: &BoxId) -> TransformError {
    let hint = did_you_mean(id.as_str(), graph.boxes.keys().map(BoxId::as_str));
    TransformError::Unknown(format!("graph {at} has no box `{id}`{hint}"))
}

/// The smallest rectangle around some box centres.
#[derive(Clone, Copy)]
struct Extent {
    min: Point,
    max: Point,
}

impl Extent {
    fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(|a, b| Self {
            min: Point { x: a.min.x.min(b.min.x), y: a.min.y.min(b.min.y) },
            max: Point { x: a.max.x.max(b.max.x), y: a.max.y.max(b.max.y) },
        })
    }

    fn of(graph: &Graph) -> Option<Self> {
        Self::around(graph.boxes.values().filter_map(|node| node.at))
    }

    fn centre(self) -> Point {
        Point {
            x: self.min.x.midpoint(self.max.x).round(),
            y: self.min.y.midpoint(self.max.y).round(),
        }
    }
}

/// Copies the boxes and notes of `guest` into `host`, and returns its wires with their ends renamed.
fn adopt(
    host: &mut Graph,
    guest: &Graph,
) -> (Vec<crate::Wire>, rustc_hash::FxHashMap<BoxId, BoxId>) {
    let ids: rustc_hash::FxHashMap<_, _> = guest
        .boxes
        .iter()
        .map(|(id, node)| (id.clone(), host.add_box(id.as_str(), node.clone())))
        .collect();
    host.notes.extend(guest.notes.iter().cloned());
    let mut wires = guest.wires.clone();
    for end in wires.iter_mut().flat_map(|wire| [&mut wire.from, &mut wire.to]) {
        if let Some(id) = end.box_id().and_then(|id| ids.get(id)) {
            *end = end.on_box(id.clone());
        }
    }
    (wires, ids)
}
