//! How a document is looked at. None of it is saved in the strategy or undone.

mod camera;
mod commands;

pub(crate) use camera::Camera;
pub(crate) use commands::ViewCommand;

use crate::document::{Document, Outcome};
use proofwire_core::{GraphRef, Site, eval::Frame};
use proofwire_diagram::Scene;

/// A graph, and the way to it through nested boxes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trail {
    pub(crate) root: GraphRef,
    pub(crate) frames: Vec<Frame>,
}

#[derive(Clone, Debug)]
pub(crate) enum ViewAction {
    /// Shows the graph at the end of a trail.
    Go(Trail),
    /// Brings a box, wire or graph into view, and selects it.
    Reveal(Site),
}

pub(crate) struct View {
    pub(crate) trail: Trail,
    pub(crate) camera: Camera,
    pub(crate) scene: Scene,
    pub(crate) wants_fit: bool,
}

impl Trail {
    pub(crate) fn graph(&self, strategy: &proofwire_core::Strategy) -> Option<GraphRef> {
        self.frames.iter().try_fold(self.root.clone(), |at, frame| {
            match &strategy.graph(&at)?.boxes.get(&frame.box_id)?.kind {
                proofwire_core::NodeKind::Nested(name) => {
                    Some(GraphRef { tactic: name.clone(), alternative: frame.alternative })
                }
                _ => None,
            }
        })
    }
}

impl View {
    pub(crate) fn new(document: &Document) -> Self {
        let root = document.strategy().main_graph();
        let scene = Scene::folded(document.strategy(), &root);
        Self {
            trail: Trail { root, frames: Vec::new() },
            camera: Camera::default(),
            scene,
            wants_fit: true,
        }
    }

    pub(crate) fn perform(&mut self, action: ViewAction, document: &Document) {
        match action {
            ViewAction::Go(trail) => self.trail = trail,
            ViewAction::Reveal(site) => {
                self.trail = Trail {
                    root: site.graph().unwrap_or(&self.trail.root).clone(),
                    frames: Vec::new(),
                }
            }
        }
        self.wants_fit = true;
        self.follow_edit(document, &Outcome::default());
    }

    pub(crate) fn follow_edit(&mut self, document: &Document, _outcome: &Outcome) {
        let strategy = document.strategy();
        self.scene = Scene::folded(
            strategy,
            &self.trail.graph(strategy).unwrap_or_else(|| strategy.main_graph()),
        );
    }
}
