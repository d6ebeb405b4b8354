//! A whole picture: graphs side by side under their names, and a key to goals, long tactics and types below.

use crate::{Graphs, Options, PlacedGoal, goals, goals::Seat};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{BoxId, GraphRef, NodeKind, Strategy, TacticName, eval::Frame};
pub(crate) use proofwire_diagram::wording::graph_title as title;
use proofwire_diagram::{
    Anchor, Detail, GOAL_RADIUS, Hue, Ink, Level, Rgb, Scene, Shape, Theme, draw_goal,
    text::{Font, LINE_HEIGHT},
};
use std::collections::HashSet;

const MARGIN: f64 = 20.0;
const GAP: f64 = 24.0;
const TITLE_SIZE: f64 = 15.0;
const TITLE_HEIGHT: f64 = 34.0;
const PANEL_PADDING: f64 = 18.0;
const KEY_SIZE: f64 = 12.0;
const LEAST_KEY_WIDTH: f64 = 420.0;

pub(crate) struct Sheet<'a> {
    pub(crate) strategy: &'a Strategy,
    pub(crate) options: &'a Options,
    pub(crate) panels: Vec<Panel<'a>>,
    pub(crate) key: Vec<KeyRow<'a>>,
    pub(crate) size: Size,
}

pub(crate) struct Panel<'a> {
    pub(crate) scene: Scene,
    pub(crate) title: String,
    pub(crate) goals: Vec<(&'a PlacedGoal, Seat, Point)>,
    /// Added to the scene's coordinates, it gives the sheet's.
    offset: Vec2,
    /// A graph alone has neither frame nor title.
    frame: Option<Rect>,
}

pub(crate) struct KeyRow<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    /// `None` for a goal.
    hue: Option<Hue>,
    lines: Vec<String>,
    /// The left end of the middle of the first line.
    at: Point,
    indent: f64,
}

/// With `expands`, every box shows its first graph but those through which a graph tactic uses itself.
pub(crate) fn scene(strategy: &Strategy, root: &GraphRef, expands: bool) -> Scene {
    let expand = |_: usize, path: &[Frame], id: &BoxId| {
        let mut graphs = vec![root.clone()];
        for id in path.iter().map(|frame| &frame.box_id).chain([id]) {
            let NodeKind::Nested(name) = &strategy.graph(graphs.last()?)?.boxes.get(id)?.kind
            else {
                return None;
            };
            if graphs.iter().any(|graph| graph.tactic == *name) {
                return None;
            }
            graphs.push(GraphRef { tactic: name.clone(), alternative: 0 });
        }
        Some(0)
    };
    if expands { Scene::new(strategy, root, &expand) } else { Scene::folded(strategy, root) }
}

/// Every graph: callers before the graph tactics that they use, and unused ones last.
pub(crate) fn graphs_from_main(strategy: &Strategy) -> Vec<GraphRef> {
    graphs_below(strategy, strategy.tactics.keys().rev().chain([&strategy.main]).collect())
}

/// The graphs of some graph tactics, taken from the last, and of all that they use.
pub(crate) fn graphs_below<'a>(
    strategy: &'a Strategy,
    mut pending: Vec<&'a TacticName>,
) -> Vec<GraphRef> {
    let (mut seen, mut ordered) = (HashSet::new(), Vec::new());
    while let Some(name) = pending.pop() {
        let Some(tactic) = strategy.tactics.get(name).filter(|_| seen.insert(name)) else {
            continue;
        };
        ordered.extend(
            (0..tactic.graphs.len())
                .map(|alternative| GraphRef { tactic: name.clone(), alternative }),
        );
        let callees: Vec<_> = tactic.graphs.iter().flat_map(|graph| graph.callees()).collect();
        pending.extend(callees.into_iter().rev());
    }
    ordered
}

/// The index of the level that is drawn inside a box.
pub(crate) fn level_inside(scene: &Scene, outer: &Level, id: &BoxId) -> Option<usize> {
    scene.levels.iter().position(|level| {
        level.path.split_last().is_some_and(|(last, rest)| last.box_id == *id && rest == outer.path)
    })
}

fn scenes(strategy: &Strategy, options: &Options) -> Vec<Scene> {
    match &options.graphs {
        Graphs::AsShown(scene) => vec![scene.clone()],
        Graphs::One(graph) => vec![scene(strategy, graph, options.expands)],
        Graphs::All => {
            let mut drawn = HashSet::new();
            let undrawn = graphs_from_main(strategy).into_iter().filter_map(|graph| {
                let scene =
                    (!drawn.contains(&graph)).then(|| scene(strategy, &graph, options.expands))?;
                drawn.extend(scene.levels.iter().map(|level| level.graph.clone()));
                Some(scene)
            });
            undrawn.collect()
        }
    }
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(strategy: &'a Strategy, options: &'a Options) -> Self {
        let panels = scenes(strategy, options).into_iter().filter_map(|scene| {
            Some(Panel {
                title: title(strategy, &scene.levels.first()?.graph),
                goals: goals::place_all(strategy, &scene, &options.goals),
                scene,
                offset: Vec2::ZERO,
                frame: None,
            })
        });
        let mut sheet =
            Self { strategy, options, panels: panels.collect(), key: Vec::new(), size: Size::ZERO };
        sheet.arrange_panels();
        sheet.arrange_key();
        sheet.size = (sheet.size + Size::new(MARGIN, MARGIN))
            .max(Size::new(2.0 * MARGIN, 2.0 * MARGIN))
            .ceil();
        sheet
    }

    /// Fills rows, at about the width that gives a landscape page.
    fn arrange_panels(&mut self) {
        if let [only] = &mut self.panels[..] {
            let bounds = only.bounds();
            only.offset = Point::new(MARGIN, MARGIN) - bounds.origin();
            self.size = bounds.size() + Size::new(MARGIN, MARGIN);
            return;
        }
        let sizes: Vec<_> = self.panels.iter().map(Panel::framed_size).collect();
        let area: f64 = sizes.iter().map(|size| (size.width + GAP) * (size.height + GAP)).sum();
        let width = sizes.iter().map(|size| size.width).fold((area * 2.2).sqrt(), f64::max);
        let mut rest = self.panels.iter_mut().zip(sizes).peekable();
        let mut top = MARGIN;
        while rest.peek().is_some() {
            let (mut row, mut used) = (Vec::new(), 0.0);
            while let Some((panel, size)) =
                rest.next_if(|(_, size)| row.is_empty() || used + size.width <= width)
            {
                row.push((panel, size, MARGIN + used));
                used += size.width + GAP;
            }
            let height = row.iter().map(|(_, size, _)| size.height).fold(0.0, f64::max);
            for (panel, size, left) in row {
                let (frame, bounds) =
                    (Rect::from_origin_size((left, top), (size.width, height)), panel.bounds());
                panel.offset = Vec2::new(
                    frame.center().x - bounds.center().x,
                    top + TITLE_HEIGHT + PANEL_PADDING - bounds.y0,
                );
                panel.frame = Some(frame);
                self.size = self.size.max(Size::new(frame.x1, frame.y1));
            }
            top += height + GAP;
        }
    }

    fn arrange_key(&mut self) {
        let shown: HashSet<_> = self
            .panels
            .iter()
            .flat_map(|panel| &panel.goals)
            .map(|(goal, ..)| &goal.name)
            .collect();
        let goals = self.options.goals.iter().filter(|goal| shown.contains(&goal.name));
        let types = self.strategy.types.iter().filter(|_| self.options.lists_types);
        // A picture has no tooltip to show the rest of a long tactic in.
        let (strategy, mut listed) = (self.strategy, HashSet::new());
        let levels = self.panels.iter().flat_map(|panel| &panel.scene.levels);
        let abridged = levels.flat_map(|level| {
            (0..level.diagram.boxes.len())
                .filter_map(|index| level.abridged_tactic(index, strategy))
        });
        let abridged = abridged.filter(|tactic| listed.insert(*tactic));
        let rows: Vec<_> = goals
            .map(|goal| (goal.name.as_str(), goal.text.as_str(), None))
            .chain(abridged.map(|tactic| ("…", tactic, Some(Hue::Neutral))))
            .chain(types.map(|(name, text)| {
                (name.as_str(), text.as_str(), Some(Hue::of(&name.as_str().into())))
            }))
            .collect();
        let indent =
            rows.iter().map(|(name, _, hue)| badge_width(name, *hue)).fold(0.0, f64::max) + 10.0;
        let width = (self.size.width - MARGIN - indent).max(LEAST_KEY_WIDTH);
        let mut middle = self.size.height + GAP + GOAL_RADIUS;
        for (name, text, hue) in rows {
            let lines = Font::Regular.wrap(text, KEY_SIZE, width);
            let widest =
                lines.iter().map(|line| Font::Regular.width(line, KEY_SIZE)).fold(0.0, f64::max);
            let bottom = middle + (lines.len() - 1) as f64 * KEY_SIZE * LINE_HEIGHT + GOAL_RADIUS;
            self.size = self.size.max(Size::new(MARGIN + indent + widest, bottom));
            self.key.push(KeyRow {
                name,
                text,
                hue,
                lines,
                at: Point::new(MARGIN, middle),
                indent,
            });
            middle = bottom + 4.0 + GOAL_RADIUS;
        }
    }

    /// The canvas's paper would show as a grey patch on a white page.
    pub(crate) fn colour(&self, ink: Ink) -> Rgb {
        match (self.options.theme, ink) {
            (Theme::Light, Ink::Paper) => Rgb(255, 255, 255),
            (theme, _) => theme.colour(ink),
        }
    }

    /// The display list, back to front. Each shape comes with the offset to draw it at.
    pub(crate) fn draw<'s>(&'s self, out: &mut impl FnMut(Vec2, Shape<'s>)) {
        if !self.options.is_transparent {
            out(
                Vec2::ZERO,
                Shape::Rect {
                    rect: self.size.to_rect(),
                    radius: 0.0,
                    fill: Ink::Paper,
                    stroke: None,
                },
            );
        }
        for panel in &self.panels {
            panel.draw(out);
        }
        for row in &self.key {
            row.draw(&mut |shape| out(Vec2::ZERO, shape));
        }
    }
}

fn badge_width(name: &str, hue: Option<Hue>) -> f64 {
    hue.map_or(2.0 * GOAL_RADIUS, |_| Font::Regular.width(name, KEY_SIZE) + 16.0)
}

impl Panel<'_> {
    fn bounds(&self) -> Rect {
        let circles = self.goals.iter().map(|(.., centre)| {
            Rect::from_center_size(*centre, (2.0 * GOAL_RADIUS, 2.0 * GOAL_RADIUS))
        });
        circles.fold(self.scene.bounds(), |all, circle| all.union(circle))
    }

    fn framed_size(&self) -> Size {
        let bounds = self.bounds();
        let width = bounds.width().max(Font::Bold.width(&self.title, TITLE_SIZE));
        Size::new(width + 2.0 * PANEL_PADDING, bounds.height() + 2.0 * PANEL_PADDING + TITLE_HEIGHT)
    }

    fn draw<'s>(&'s self, out: &mut impl FnMut(Vec2, Shape<'s>)) {
        if let Some(frame) = self.frame {
            let header = Rect { y1: frame.y0 + TITLE_HEIGHT, ..frame };
            out(
                Vec2::ZERO,
                Shape::Rect {
                    rect: frame,
                    radius: 10.0,
                    fill: Ink::Paper,
                    stroke: Some((Ink::Wire(Hue::Neutral), 0.6)),
                },
            );
            out(
                Vec2::ZERO,
                Shape::Rect {
                    rect: header.inflate(-3.0, -3.0),
                    radius: 7.0,
                    fill: Ink::Nested,
                    stroke: None,
                },
            );
            let at = Point::new(frame.x0 + PANEL_PADDING, header.center().y);
            out(
                Vec2::ZERO,
                Shape::Text {
                    at,
                    anchor: Anchor::Start,
                    text: &self.title,
                    font: Font::Bold,
                    size: TITLE_SIZE,
                    ink: Ink::Text,
                },
            );
        }
        self.scene.draw(self.scene.bounds(), Detail::Full, &mut |offset, shape| {
            out(offset + self.offset, shape)
        });
        for (goal, _, centre) in &self.goals {
            draw_goal(*centre, &goal.name, Ink::Goal, &mut |shape| out(self.offset, shape));
        }
    }
}

impl KeyRow<'_> {
    fn draw<'s>(&'s self, out: &mut impl FnMut(Shape<'s>)) {
        let text = |at, anchor, text, ink| Shape::Text {
            at,
            anchor,
            text,
            font: Font::Regular,
            size: KEY_SIZE,
            ink,
        };
        let width = badge_width(self.name, self.hue);
        let centre = self.at + Vec2::new(self.indent - 10.0 - width / 2.0, 0.0);
        if let Some(hue) = self.hue {
            let rect = Rect::from_center_size(centre, (width, 20.0));
            out(Shape::Rect {
                rect,
                radius: 10.0,
                fill: Ink::Pill(hue),
                stroke: Some((Ink::Wire(hue), 0.8)),
            });
            out(text(centre, Anchor::Middle, self.name, Ink::PillText(hue)));
        } else {
            draw_goal(centre, self.name, Ink::Goal, out);
        }
        for (number, line) in self.lines.iter().enumerate() {
            let at = self.at + Vec2::new(self.indent, number as f64 * KEY_SIZE * LINE_HEIGHT);
            out(text(at, Anchor::Start, line, Ink::Text));
        }
    }
}
