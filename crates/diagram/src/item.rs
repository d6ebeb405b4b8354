//! What can be selected in a graph.

use crate::{Level, Part};
use proofwire_core::{BoxId, Graph};
use std::collections::BTreeSet;

/// Like a [`Part`], but a box keeps its name when others come and go.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Box(BoxId),
    Wire(usize),
    Note(usize),
}

pub type Selection = BTreeSet<Item>;

impl Item {
    pub fn box_id(&self) -> Option<&BoxId> {
        if let Self::Box(id) = self { Some(id) } else { None }
    }

    pub fn is_in(&self, graph: &Graph) -> bool {
        match self {
            Self::Box(id) => graph.boxes.contains_key(id),
            Self::Wire(index) => *index < graph.wires.len(),
            Self::Note(index) => *index < graph.notes.len(),
        }
    }

    pub fn part_in(&self, graph: &Graph) -> Option<Part> {
        match self {
            Self::Box(id) => graph.boxes.get_index_of(id).map(Part::Box),
            Self::Wire(index) => self.is_in(graph).then_some(Part::Wire(*index)),
            Self::Note(index) => self.is_in(graph).then_some(Part::Note(*index)),
        }
    }

    pub fn of(part: Part, level: &Level) -> Self {
        match part {
            Part::Box(index) => Self::Box(level.diagram.boxes[index].id.clone()),
            Part::Wire(index) => Self::Wire(index),
            Part::Note(index) => Self::Note(index),
        }
    }
}
