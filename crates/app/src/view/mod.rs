//! How a document is looked at. None of it is saved in the strategy or undone.

mod camera;
mod focus;
mod morph;
mod overview;
mod trail;

pub(crate) use camera::Camera;
pub(crate) use morph::Morph;
pub(crate) use trail::Trail;

use kurbo::{Point, Rect};
use overview::Overview;
use proofwire_core::{BoxId, GraphRef, Site, Strategy, TacticName, eval::Frame};
use proofwire_diagram::{Item, LEAST_LEGIBLE_ZOOM, Scene, Selection};
use rustc_hash::FxHashMap;

/// At which a graph tactic opens if not all of its alternatives fit.
const COMFORTABLE_ZOOM: f64 = 0.8;
/// Of a graph that fits only below this zoom, a legible part would say too little.
const LEAST_ZOOM_TO_CROP: f64 = 0.3;

#[derive(Clone, Debug)]
pub(crate) enum ViewAction {
    /// Shows the graph at the end of a trail.
    Go(Trail),
    /// Brings a box, wire or graph into view, and selects it.
    Reveal(Site),
    Select(Selection),
    /// Goes into the selected graph tactic.
    Enter,
    Leave,
    /// Goes to a graph on the way to the focused one, at this depth.
    UpTo(usize),
    /// Expands or collapses the selected graph tactic.
    SwitchExpansion,
    /// Of the focused graph tactic.
    ShowAlternative(usize),
    /// Of the outermost one.
    FocusLane(usize),
    Aim(Aim),
    /// Puts this point of the scene in the middle, at once.
    Centre(Point),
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
    /// Counts the changes of the focused graph.
    pub(crate) visit: u64,
    pub(crate) morph: Option<Morph>,
    /// In the scene's coordinates, while it is over the canvas or the canvas's menu is open.
    pub(crate) pointer: Option<Point>,

    /// The way into each box that is drawn expanded.
    expanded: Vec<Trail>,
    cameras_left: FxHashMap<Trail, Camera>,
}

impl View {
    pub(crate) fn new(strategy: &Strategy) -> Self {
        let mut view = Self {
            trail: Trail { root: strategy.main_graph(), frames: Vec::new() },
            camera: Camera::default(),
            aim: Some(Aim::Fitted),
            scene: Scene::default(),
            overview: Overview::default(),
            focus: Vec::new(),
            selection: Selection::new(),
            visit: 0,
            morph: None,
            pointer: None,

            expanded: Vec::new(),
            cameras_left: FxHashMap::default(),
        };
        view.redraw(strategy);
        view
    }

    pub(crate) fn perform(&mut self, action: ViewAction, strategy: &Strategy) {
        match action {
            ViewAction::Go(trail) => self.go(trail, strategy),
            ViewAction::Reveal(site) => self.reveal(&site, strategy),
            ViewAction::Select(selection) => self.selection = selection,
            ViewAction::Enter => self.enter(strategy),
            ViewAction::Leave => self.leave(strategy),
            ViewAction::UpTo(depth) => {
                let trail = self.trail.then(&self.focus).cut_to(depth);
                self.focus_on(Vec::new());
                self.go(trail, strategy);
            }
            ViewAction::SwitchExpansion => {
                if let Some(id) = self.selected_nested(strategy).map(|(id, _)| id.clone()) {
                    self.expand(&id, self.expansion(&id).xor(Some(0)), strategy);
                }
            }
            ViewAction::ShowAlternative(alternative) => {
                self.show_alternative(alternative, strategy)
            }
            ViewAction::FocusLane(lane) => self.focus_at(lane, Vec::new()),
            ViewAction::Aim(aim) => self.aim = Some(aim),
            ViewAction::Centre(point) => (self.camera.centre, self.aim) = (point, None),
        }
    }

    fn enter(&mut self, strategy: &Strategy) {
        if let Some((id, name)) = self.selected_nested(strategy)
            && strategy.tactics.contains_key(name)
        {
            let frame = Frame { box_id: id.clone(), alternative: self.expansion(id).unwrap_or(0) };
            self.go(self.trail.then(&self.focus).then(&[frame]), strategy);
        }
    }

    /// Selects the box that was left.
    fn leave(&mut self, strategy: &Strategy) {
        let Some(left) = self.focus.last().or(self.trail.frames.last()).cloned() else { return };
        if self.focus.pop().is_none() {
            self.go(self.trail.cut_to(self.trail.frames.len() - 1), strategy);
        }
        self.selection = [Item::Box(left.box_id)].into();
    }

    /// Glides to the zoom that `change` makes of the one aimed at.
    pub(crate) fn zoom(&mut self, change: impl FnOnce(f64) -> f64) {
        let mut target = if let Some(Aim::Glide(target)) = self.aim { target } else { self.camera };
        target.zoom_about(target.viewport.center(), change(target.zoom) / target.zoom);
        self.aim = Some(Aim::Glide(target));
    }

    /// Draws the scene anew, and returns the old one.
    pub(crate) fn redraw(&mut self, strategy: &Strategy) -> Scene {
        let expand = |lane: usize, path: &[Frame], id: &BoxId| {
            if self.expanded.is_empty() {
                return None;
            }
            let outer = self.trail.clone().with_alternative(lane).then(path);
            let inside = self.expanded.iter().filter(|trail| trail.root == outer.root);
            let mut below = inside.filter_map(|trail| trail.frames.strip_prefix(&outer.frames[..]));
            below.find_map(|rest| match rest {
                [frame] if frame.box_id == *id => Some(frame.alternative),
                _ => None,
            })
        };
        let draw =
            |graph| Scene::side_by_side(strategy, &graph, &expand, &self.scene, self.camera.room());
        let scene = self.trail.graph(strategy).map(draw).unwrap_or_default();
        self.overview = Overview::of(&scene);
        if scene.level(&self.focus).is_none() {
            self.focus_on(Vec::new());
        }
        std::mem::replace(&mut self.scene, scene)
    }

    pub(crate) fn go(&mut self, trail: Trail, strategy: &Strategy) {
        let trail = trail.mended(strategy);
        if trail == self.trail {
            return;
        }
        let place = |trail: &Trail| trail.clone().with_alternative(0);
        if place(&trail) == place(&self.trail) && trail.alternative() < self.scene.lanes().len() {
            self.focus_at(trail.alternative(), Vec::new());
            self.bring_into_view(self.scene.current_bounds());
            return;
        }
        self.cameras_left.insert(std::mem::replace(&mut self.trail, trail), self.camera);
        (self.visit, self.morph) = (self.visit + 1, None);
        (self.focus, self.selection) = (Vec::new(), Selection::new());
        self.scene = Scene::default();
        self.redraw(strategy);
        // Lanes are arranged anew for the canvas, so what a camera saw of them may have moved.
        let known = self.cameras_left.get(&self.trail).filter(|_| self.scene.lanes().is_empty());
        (self.camera, self.aim) = (
            Camera { viewport: self.camera.viewport, ..*known.unwrap_or(&self.camera) },
            known.is_none().then_some(Aim::Fitted),
        );
    }

    /// Arranges the lanes for the canvas as it is now, and returns the camera that shows them all.
    pub(crate) fn fit(&mut self) -> Camera {
        if self.scene.arrange_for(self.camera.room()) {
            self.overview = Overview::of(&self.scene);
        }
        self.camera.fitted(self.scene.bounds())
    }

    /// As [`Self::fit`], unless nothing could be read then: it starts at the top of the current
    /// alternative instead. A very large drawing is first seen whole.
    pub(crate) fn fit_legibly(&mut self) -> Camera {
        let (all, current) = (self.fit(), self.scene.current_bounds());
        let own = self.camera.fitted(current).zoom;
        if all.zoom >= LEAST_LEGIBLE_ZOOM || own < LEAST_ZOOM_TO_CROP {
            return all;
        }
        let near = Camera { zoom: own.clamp(LEAST_LEGIBLE_ZOOM + 0.1, COMFORTABLE_ZOOM), ..all };
        if own >= near.zoom {
            return near.starting_at(self.scene.bounds()).including(current);
        }
        let top = near.starting_at(current).centre.y;
        Camera { centre: Point::new(current.center().x, top), ..near }
    }

    fn bring_into_view(&mut self, rect: Rect) {
        if !matches!(self.aim, Some(Aim::Fitted)) {
            self.aim = Some(Aim::Include(rect));
        }
    }

    /// Puts the focus on a graph, and goes there if it does not show.
    pub(crate) fn show(&mut self, graph: &GraphRef, strategy: &Strategy) {
        if self.graph_at() != Some(graph) {
            match self.scene.levels.iter().find(|level| level.graph == *graph) {
                Some(level) => {
                    let (lane, is_beside) = (level.lane, level.lane != self.scene.current);
                    self.focus_at(lane, level.path.clone());
                    if is_beside {
                        self.bring_into_view(self.scene.current_bounds());
                    }
                }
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
        if let Some(bounds) = self.selection_bounds(strategy) {
            self.bring_into_view(bounds);
        }
    }

    /// Which graph is drawn inside a box of the focused graph.
    pub(crate) fn expansion(&self, id: &BoxId) -> Option<usize> {
        let inner = self
            .scene
            .levels
            .iter()
            .filter(|level| level.lane == self.scene.current)
            .filter_map(|level| level.path.split_last());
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
        self.aim = Some(Aim::Include(self.scene.current_bounds()));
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

    pub(crate) fn rename_tactic(&mut self, old: &TacticName, new: &TacticName) {
        for trail in self.expanded.iter_mut().chain([&mut self.trail]) {
            if trail.root.tactic == *old {
                trail.root.tactic = new.clone();
            }
        }
    }

    pub(crate) fn rename_box(&mut self, old: &BoxId, new: &BoxId) {
        let trails = self.expanded.iter_mut().chain([&mut self.trail]);
        for frame in trails.flat_map(|trail| &mut trail.frames).chain(&mut self.focus) {
            if frame.box_id == *old {
                frame.box_id = new.clone();
            }
        }
        if self.selection.remove(&Item::Box(old.clone())) {
            self.selection.insert(Item::Box(new.clone()));
        }
    }

    /// Keeps as much as an edit has left, and returns the old scene.
    pub(crate) fn mend(&mut self, strategy: &Strategy) -> Scene {
        self.aim.take_if(|aim| matches!(aim, Aim::Fitted));
        self.expanded.retain(|trail| trail.graph(strategy).is_some());
        let lanes = self.scene.lanes().len();
        self.go(self.trail.clone(), strategy);
        let before = self.redraw(strategy);
        if self.scene.lanes().len() != lanes {
            self.aim = Some(Aim::Fitted);
        }
        before
    }
}
