//! How a document is looked at. None of it is saved in the strategy or undone.

mod camera;
mod commands;
mod focus;
mod trail;

pub(crate) use camera::Camera;
pub(crate) use commands::ViewCommand;
pub(crate) use trail::Trail;

use crate::{
    canvas::{Gesture, Morph, Overview, Prompt},
    document::{Document, Item, Outcome, Selection, Sequel},
};
use kurbo::{Point, Rect};
use proofwire_core::{BoxId, GraphRef, NodeKind, Site, Strategy, eval::Frame};
use proofwire_diagram::Scene;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(crate) enum ViewAction {
    /// Shows the graph at the end of a trail.
    Go(Trail),
    /// Brings a box, wire or graph into view, and selects it.
    Reveal(Site),
}

/// Where the camera is headed. It is resolved when the size of the canvas is known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Aim {
    /// The whole drawing, at once.
    Fitted,
    GlideToFit,
    /// As little movement as shows this rectangle.
    Include(Rect),
    Glide(Camera),
}

pub(crate) struct View {
    pub(crate) trail: Trail,
    pub(crate) camera: Camera,
    pub(crate) aim: Option<Aim>,
    pub(crate) scene: Scene,
    pub(crate) overview: Overview,
    /// The path of the scene's level that is being edited, which the selection belongs to.
    pub(crate) focus: Vec<Frame>,
    pub(crate) selection: Selection,
    pub(crate) gesture: Option<Gesture>,
    pub(crate) prompt: Option<Prompt>,
    pub(crate) morph: Option<Morph>,
    /// In the scene's coordinates, while it is over the canvas or the canvas's menu is open.
    pub(crate) pointer: Option<Point>,
    /// What the pointer can do where it is.
    pub(crate) hint: &'static str,
    /// The way into each box that is drawn expanded.
    expanded: Vec<Trail>,
    cameras_left: FxHashMap<Trail, Camera>,
}

impl View {
    pub(crate) fn new(document: &Document) -> Self {
        let mut view = Self {
            trail: Trail { root: document.strategy().main_graph(), frames: Vec::new() },
            camera: Camera::default(),
            aim: Some(Aim::Fitted),
            scene: Scene::default(),
            overview: Overview::default(),
            focus: Vec::new(),
            selection: Selection::new(),
            gesture: None,
            prompt: None,
            morph: None,
            pointer: None,
            hint: "",
            expanded: Vec::new(),
            cameras_left: FxHashMap::default(),
        };
        view.redraw(document.strategy());
        view
    }

    pub(crate) fn perform(&mut self, action: ViewAction, document: &Document) {
        match action {
            ViewAction::Go(trail) => self.go(trail, document.strategy()),
            ViewAction::Reveal(site) => self.reveal(&site, document.strategy()),
        }
    }

    /// Draws the scene anew, and returns the old one.
    pub(crate) fn redraw(&mut self, strategy: &Strategy) -> Scene {
        let expand = |path: &[Frame], id: &BoxId| {
            let inside = self.expanded.iter().filter(|trail| trail.root == self.trail.root);
            let below = inside.filter_map(|trail| {
                trail.frames.strip_prefix(self.trail.frames.as_slice())?.strip_prefix(path)
            });
            below
                .filter_map(|rest| if let [frame] = rest { Some(frame) } else { None })
                .find(|frame| frame.box_id == *id)
                .map(|frame| frame.alternative)
        };
        let scene = self
            .trail
            .graph(strategy)
            .map(|graph| Scene::new(strategy, &graph, &expand))
            .unwrap_or_default();
        self.overview = Overview::of(&scene);
        if scene.level(&self.focus).is_none() {
            self.focus_on(Vec::new());
        }
        std::mem::replace(&mut self.scene, scene)
    }

    pub(crate) fn go(&mut self, trail: Trail, strategy: &Strategy) {
        let trail = trail.mended(strategy);
        if trail != self.trail {
            self.cameras_left.insert(std::mem::replace(&mut self.trail, trail), self.camera);
            (self.gesture, self.prompt, self.morph) = (None, None, None);
            (self.focus, self.selection) = (Vec::new(), Selection::new());
            let known = self.cameras_left.get(&self.trail);
            (self.camera, self.aim) = (
                Camera { viewport: self.camera.viewport, ..*known.unwrap_or(&self.camera) },
                known.is_none().then_some(Aim::Fitted),
            );
            self.redraw(strategy);
        }
    }

    /// Puts the focus on a graph, and goes there if it does not show.
    fn show(&mut self, graph: &GraphRef, strategy: &Strategy) {
        if self.graph_at() != Some(graph) {
            match self.scene.levels.iter().find(|level| level.graph == *graph) {
                Some(level) => self.focus_on(level.path.clone()),
                None => self.go(Trail::to(strategy, graph), strategy),
            }
        }
    }

    fn reveal(&mut self, site: &Site, strategy: &Strategy) {
        let Some(graph) = site.graph().filter(|graph| strategy.graph(graph).is_some()) else {
            return;
        };
        self.show(graph, strategy);
        let item = match site {
            Site::Box(_, id) => Item::Box(id.clone()),
            Site::Wire(_, index) => Item::Wire(*index),
            _ => return,
        };
        self.selection = strategy
            .graph(graph)
            .filter(|graph| item.is_in(graph))
            .map(|_| item)
            .into_iter()
            .collect();
        self.bring_selection_into_view(strategy);
    }

    pub(crate) fn bring_selection_into_view(&mut self, strategy: &Strategy) {
        if !matches!(self.aim, Some(Aim::Fitted)) {
            self.aim = self.selection_bounds(strategy).map(Aim::Include);
        }
    }

    /// Which graph is drawn inside a box of the focused graph.
    pub(crate) fn expansion(&self, id: &BoxId) -> Option<usize> {
        let inner = self.scene.levels.iter().filter_map(|level| level.path.split_last());
        inner
            .filter(|(last, outer)| last.box_id == *id && *outer == self.focus)
            .map(|(last, _)| last.alternative)
            .next()
    }

    /// Draws one of its graphs inside a box of the focused graph, or none.
    pub(crate) fn expand(&mut self, id: &BoxId, alternative: Option<usize>, strategy: &Strategy) {
        let into = |alternative| {
            self.trail.then(&self.focus).then(&[Frame { box_id: id.clone(), alternative }])
        };
        let (closed, opened) = (into(0), alternative.map(into));
        self.expanded.retain(|trail| trail.clone().with_alternative(0) != closed);
        self.expanded.extend(opened);
        self.morph = Morph::from(self.redraw(strategy), &self.scene);
        self.aim = Some(Aim::Include(self.scene.bounds()));
    }

    /// Shows another graph of the focused graph tactic where the focused one is now.
    pub(crate) fn show_alternative(&mut self, alternative: usize, strategy: &Strategy) {
        let Some(mut frame) = self.focus.pop() else {
            return self.go(self.trail.clone().with_alternative(alternative), strategy);
        };
        self.expand(&frame.box_id, Some(alternative), strategy);
        frame.alternative = alternative;
        self.focus_on([self.focus.as_slice(), &[frame]].concat());
    }

    pub(crate) fn follow_edit(&mut self, document: &Document, outcome: &Outcome) {
        let strategy = document.strategy();
        if let Sequel::Renamed { old, new, boxed } = &outcome.sequel {
            let roots = self
                .expanded
                .iter_mut()
                .chain([&mut self.trail])
                .map(|trail| &mut trail.root.tactic);
            roots.filter(|name| *name == old).for_each(|name| *name = new.clone());
            if let Some((old, new)) = boxed {
                let trails = self
                    .expanded
                    .iter_mut()
                    .chain([&mut self.trail])
                    .flat_map(|trail| &mut trail.frames);
                trails
                    .chain(&mut self.focus)
                    .filter(|frame| frame.box_id == *old)
                    .for_each(|frame| frame.box_id = new.clone());
                if self.selection.remove(&Item::Box(old.clone())) {
                    self.selection.insert(Item::Box(new.clone()));
                }
            }
        }
        self.aim.take_if(|aim| matches!(aim, Aim::Fitted));
        let edited_tactic = self.graph_at().map(|at| at.tactic.clone());
        self.expanded.retain(|trail| trail.graph(strategy).is_some());
        self.go(self.trail.clone(), strategy);
        let before = self.redraw(strategy);
        self.gesture.take_if(|_| outcome.selection.is_some());
        self.prompt.take_if(|_| outcome.selection.is_some());
        self.morph =
            matches!(outcome.sequel, Sequel::Folded(_) | Sequel::Reshaped | Sequel::Restored)
                .then(|| Morph::from(before, &self.scene))
                .flatten();
        match (&outcome.sequel, &outcome.graph) {
            (Sequel::Restored, Some(graph)) => self.show(graph, strategy),
            (Sequel::Show(graph), _)
                if edited_tactic.as_ref() == Some(&graph.tactic)
                    && self.graph_at().is_some_and(|at| at.tactic == graph.tactic) =>
            {
                self.show_alternative(graph.alternative, strategy);
            }
            (Sequel::Show(graph), _) => self.go(Trail::to(strategy, graph), strategy),
            _ => {}
        }
        let is_in_focus = outcome.graph.is_some() && outcome.graph.as_ref() == self.graph_at();
        if let Some(selection) =
            outcome.selection.as_ref().filter(|_| is_in_focus || outcome.graph.is_none())
        {
            self.selection = selection.clone();
        }
        let graph = self.graph(strategy);
        self.selection.retain(|item| graph.is_some_and(|graph| item.is_in(graph)));
        if is_in_focus {
            self.take_up(&outcome.sequel, strategy);
        }
    }

    fn take_up(&mut self, sequel: &Sequel, strategy: &Strategy) {
        match sequel {
            Sequel::AskType(wire) => {
                self.prompt = Prompt::change(self, strategy, &Item::Wire(*wire))
            }
            Sequel::Folded(id) => {
                self.prompt = Prompt::change(self, strategy, &Item::Box(id.clone()))
            }
            Sequel::NewTactic(id) => {
                self.expand(id, Some(0), strategy);
                self.prompt = Prompt::change(self, strategy, &Item::Box(id.clone()));
            }
            Sequel::Reshaped => {
                self.aim = Some(Aim::Include(
                    self.selection_bounds(strategy).unwrap_or(self.scene.bounds()),
                ))
            }
            _ => {}
        }
    }

    /// The selected box, if it is the only thing selected and a graph tactic.
    pub(crate) fn selected_nested<'a>(
        &self,
        strategy: &'a Strategy,
    ) -> Option<(&BoxId, &'a proofwire_core::TacticName)> {
        let id = self.sole_selected()?.box_id()?;
        if let NodeKind::Nested(name) = &self.graph(strategy)?.boxes.get(id)?.kind {
            Some((id, name))
        } else {
            None
        }
    }
}
