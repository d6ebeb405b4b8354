//! The text of a goal, on a card that travels with it.

use super::{goals::Sprite, signs::announce};
use crate::{
    canvas::Stage,
    debug::{
        formula::{self, Difference},
        panel::with_marks,
        playback::Playback,
    },
    ui::tokens::{radius, space, text},
};
use egui::{
    Color32, FontId, Galley, Pos2, Rect, Shadow, Stroke, StrokeKind, TextFormat, Vec2, vec2,
};
use proofwire_diagram::{Detail, GOAL_RADIUS, Ink, Part};
use proofwire_runner::{Trace, goal_name};
use rustc_hash::FxHashMap;
use std::{ops::Range, sync::Arc};

/// More would hide the drawing.
const MOST_CARDS: usize = 8;
/// Of a longer formula, only the start is compared and shown.
const MOST_BYTES: usize = 3000;
const PADDING: Vec2 = vec2(space::NORMAL, space::TIGHT + 1.0);

/// How much of a goal a card tells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Extent {
    columns: usize,
    rows: usize,
    hypotheses: usize,
}

/// A line of a card: its sign, its text, and what the last step changed there.
type Line = (&'static str, String, Vec<Range<usize>>);

#[derive(Default)]
pub(in crate::debug) struct Cards {
    /// Of the cards of the last frame, by the run's edition and the goal.
    lines: FxHashMap<(u64, usize, Extent), Vec<Line>>,
}

impl Extent {
    /// Largest first. A card that finds no free place tries the next.
    const ALL: [Self; 4] = [
        Self { columns: 46, rows: 3, hypotheses: 3 },
        Self { columns: 38, rows: 2, hypotheses: 1 },
        Self { columns: 28, rows: 2, hypotheses: 0 },
        Self { columns: 20, rows: 1, hypotheses: 0 },
    ];

    fn at(zoom: f64) -> &'static [Self] {
        &Self::ALL[[1.15, 0.7, 0.45].iter().filter(|least| zoom < **least).count()..]
    }
}

/// Whether the drawing is too small to be read, so that one card will do and can hide nothing.
fn is_far(stage: &Stage) -> bool {
    stage.detail() != Detail::Full
}

fn clipped(text: &str) -> &str {
    &text[..text.floor_char_boundary(MOST_BYTES)]
}

/// The hypotheses that the goal has gained, and its conclusion.
fn lines(trace: &Trace, goal: usize, extent: Extent) -> Vec<Line> {
    let record = &trace.goals()[goal];
    let parent = record.parent.map(|it| &trace.goals()[it].text);
    let is_new = |it: &&String| parent.is_some_and(|parent| !parent.hypotheses.contains(it));
    let gained = record.text.hypotheses.iter().rev().filter(is_new).take(extent.hypotheses);
    let line =
        |it: &String| ("+", formula::shorten(clipped(it), &[], extent.columns).0, Vec::new());
    let mut lines: Vec<_> = gained.map(line).collect();
    lines.reverse();
    let conclusion = clipped(&record.text.conclusion);
    let changed = parent.map(|it| Difference::between(clipped(&it.conclusion), conclusion).new);
    // Breaking rows between words wastes some of each.
    let room = extent.columns * extent.rows - 6 * (extent.rows - 1);
    let (short, marks) = formula::shorten(conclusion, &changed.unwrap_or_default(), room);
    lines.push(("⊢", short, marks));
    lines
}

fn lay_out(stage: &Stage, lines: &[Line], extent: Extent, font: &FontId) -> Vec<Arc<Galley>> {
    let letter = stage.painter.fonts_mut(|fonts| fonts.glyph_width(font, '0'));
    let of_line = |(sign, text, marks): &Line| {
        let ink = if *sign == "⊢" { Ink::Text } else { Ink::Faint };
        let plain = TextFormat::simple(font.clone(), stage.colour(ink));
        let background = stage.colour(Ink::Raised).lerp_to_gamma(stage.colour(Ink::Success), 0.2);
        let mut job = with_marks(text, marks, &plain, &TextFormat { background, ..plain.clone() });
        job.wrap.max_width = (extent.columns as f32 + 0.6) * letter;
        stage.painter.layout_job(job)
    };
    lines.iter().map(of_line).collect()
}

/// What changed stands between ‹ and ›.
fn spoken(goal: usize, lines: &[Line]) -> String {
    let mut words = format!("card {}:", goal_name(goal));
    for (sign, text, marks) in lines {
        let mut text = text.clone();
        for mark in marks.iter().rev() {
            text.insert(mark.end, '›');
            text.insert(mark.start, '‹');
        }
        words += &format!(" {sign} {text}");
    }
    words
}

fn overlap(a: Rect, b: Rect) -> f32 {
    if a.intersects(b) { a.intersect(b).area() } else { 0.0 }
}

/// How much of the drawing a card would hide. Boxes count most, and a wire little.
fn hidden_by(stage: &Stage, card: Rect) -> f32 {
    let camera = stage.camera;
    let area = kurbo::Rect::from_points(
        camera.world_from_screen(card.min),
        camera.world_from_screen(card.max),
    );
    let mut hidden = 0.0;
    for level in stage.scene.levels.iter().filter(|_| !is_far(stage)) {
        let covered = |rect| overlap(card, camera.screen_rect(rect + level.offset));
        for part in level.diagram.parts_in(area - level.offset) {
            hidden += match part {
                // The inside of an expanded box is free.
                Part::Box(_)
                    if level.diagram.bounds_of(part).height() > 2.0 * area.height().max(60.0) =>
                {
                    0.0
                }
                Part::Box(_) => 2.0 * covered(level.diagram.bounds_of(part)),
                Part::Note(_) => 0.3 * covered(level.diagram.bounds_of(part)),
                Part::Wire(index) => {
                    let wire = &level.diagram.wires[index];
                    let crosses =
                        wire.curve.points().iter().any(|it| area.contains(*it + level.offset));
                    covered(wire.label.rect) + if crosses { 40.0 } else { 0.0 }
                }
            };
        }
    }
    hidden
}

/// The place beside a goal that hides least, and how much that is.
fn place(stage: &Stage, goal: Pos2, size: Vec2, taken: &[Rect]) -> (Rect, f32) {
    let gap = (GOAL_RADIUS * stage.camera.zoom) as f32 + space::SNUG;
    let level = -size.y / 2.0;
    let (raised, far) = (gap - space::SNUG - size.y, 4.0 * gap);
    let offsets = [
        (gap, level),
        (gap, raised),
        (far, level),
        (gap, -gap),
        (gap, raised - 2.0 * gap),
        (2.5 * far, level),
    ];
    let candidates = offsets.into_iter().flat_map(|(x, y)| [vec2(x, y), vec2(-x - size.x, y)]);
    let costed = candidates.enumerate().map(|(rank, offset)| {
        let card = Rect::from_min_size(goal + offset, size);
        let outside = card.area() - overlap(card, stage.camera.viewport);
        let others: f32 = taken.iter().map(|it| overlap(card.expand(2.0), *it)).sum();
        (card, 4.0 * (outside + others) + hidden_by(stage, card.expand(2.0)) + 12.0 * rank as f32)
    });
    costed.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((Rect::NOTHING, 0.0))
}

impl Cards {
    /// `taken` is what the cards are to keep clear of.
    pub(super) fn paint(
        &mut self,
        ui: &egui::Ui,
        stage: &Stage,
        playback: &Playback,
        sprites: &[Sprite],
        mut taken: Vec<Rect>,
    ) {
        let (camera, mut earlier) = (stage.camera, std::mem::take(&mut self.lines));
        let is_chief = |it: &Sprite| !it.is_at_rest || playback.selected == Some(it.goal);
        let mut chosen: Vec<_> =
            sprites.iter().filter(|it| is_chief(it) || !is_far(stage)).collect();
        chosen.sort_by_key(|it| (!is_chief(it), std::cmp::Reverse(it.goal)));
        chosen.truncate(if is_far(stage) { 1 } else { MOST_CARDS });
        // The order in which they are placed must not change as they start and stop.
        chosen.sort_by_key(|it| it.goal);
        let dot = Vec2::splat((2.0 * GOAL_RADIUS * camera.zoom) as f32);
        taken.extend(
            chosen.iter().map(|it| Rect::from_center_size(camera.screen_from_world(it.home), dot)),
        );
        let size = (text::SMALL * camera.zoom as f32).clamp(text::TINY, text::ICON).round();
        let font = FontId::monospace(size);
        for sprite in chosen {
            let home = camera.screen_from_world(sprite.home);
            let mut options = Extent::at(camera.zoom).iter().peekable();
            while let Some(&extent) = options.next() {
                let key = (playback.edition(), sprite.goal, extent);
                let made = || {
                    earlier
                        .remove(&key)
                        .unwrap_or_else(|| lines(playback.trace(), sprite.goal, extent))
                };
                let lines = self.lines.entry(key).or_insert_with(made);
                let galleys = lay_out(stage, lines, extent, &font);
                let width = galleys.iter().fold(0.0, |most, it| it.size().x.max(most)) + size;
                let height = galleys.iter().map(|it| it.size().y).sum();
                let (card, hidden) =
                    place(stage, home, vec2(width, height) + 2.0 * PADDING, &taken);
                if hidden < 400.0
                    || options.peek().is_none() && (is_chief(sprite) || hidden < 1500.0)
                {
                    // A goal that goes into a box makes room for those that come out.
                    taken.extend((!sprite.is_leaving).then_some(card));
                    let card = card.translate(camera.screen_from_world(sprite.centre) - home);
                    let is_selected = playback.selected == Some(sprite.goal);
                    draw(stage, sprite, card, lines.iter().zip(galleys), (&font, is_selected));
                    announce(ui, card, &spoken(sprite.goal, lines));
                    break;
                }
            }
        }
    }
}

fn draw<'a>(
    stage: &Stage,
    sprite: &Sprite,
    card: Rect,
    lines: impl Iterator<Item = (&'a Line, Arc<Galley>)>,
    (font, is_selected): (&FontId, bool),
) {
    let mut painter = stage.painter.clone();
    painter.set_opacity(((sprite.scale - 0.4) / 0.6).clamp(0.0, 1.0) as f32);
    let edge = match sprite.ink {
        Ink::Goal if is_selected => stage.colour(Ink::Accent),
        Ink::Goal => stage.colour(Ink::Outline).gamma_multiply(0.55),
        other => stage.colour(other),
    };
    let goal = stage.camera.screen_from_world(sprite.centre);
    painter.line_segment([goal, card.shrink(space::TIGHT).clamp(goal)], Stroke::new(1.0, edge));
    let shadow =
        Shadow { offset: [0, 2], blur: 8, spread: 0, color: Color32::from_black_alpha(28) };
    painter.add(shadow.as_shape(card, radius::CARD));
    painter.rect(
        card,
        radius::CARD,
        stage.colour(Ink::Raised),
        Stroke::new(1.0, edge),
        StrokeKind::Inside,
    );
    let mut at = card.min + PADDING;
    for ((sign, ..), galley) in lines {
        let ink = if *sign == "+" { Ink::Success } else { Ink::Faint };
        painter.text(at, egui::Align2::LEFT_TOP, sign, font.clone(), stage.colour(ink));
        let height = galley.size().y;
        painter.galley(at + vec2(font.size, 0.0), galley, Color32::PLACEHOLDER);
        at.y += height;
    }
}
