//! Goals at rest and in motion.

use super::seats::{Seat, Seats};
use crate::{
    canvas::Stage,
    debug::playback::{Glide, Playback},
};
use kurbo::{Point, Vec2};
use proofwire_core::eval::Move;
use proofwire_diagram::{Anchor, Detail, GOAL_RADIUS, Ink, Shape, draw_goal, text::Font};
use proofwire_runner::{Board, StepKind, goal_name};
use rustc_hash::FxHashMap;

/// Further goals of a seat are only counted.
const MOST_ON_A_WIRE: usize = 32;
const MOST_IN_A_BOX: usize = 4;
/// The shares of a step by which its goal is in the box, and its subgoals begin to come out.
pub(super) const ENTERED: f64 = 0.32;
const EMERGING: f64 = 0.42;
/// The share of a backtracking step that is spent going back.
const RETURNED: f64 = 0.42;

pub(super) struct Sprite {
    pub(super) goal: usize,
    pub(super) centre: Point,
    pub(super) is_at_rest: bool,
    /// Where it rests at the end of its move or, if it is leaving, rested at the start.
    pub(super) home: Point,
    pub(super) is_leaving: bool,
    pub(super) scale: f64,
    pub(super) ink: Ink,
}

/// The goals of one frame.
#[derive(Default)]
pub(super) struct Picture {
    pub(super) sprites: Vec<Sprite>,
    /// The folded boxes that have goals inside.
    pub(super) occupied: Vec<Seat>,
    /// How far the step itself has got, from 0 to 1. It stays 0 while the search goes back.
    pub(super) progress: f64,
    surplus: Vec<(Point, usize)>,
}

/// The seat and rank of each goal that may be in view.
#[derive(Default)]
struct Seating {
    goals: FxHashMap<usize, (Seat, usize)>,
    counts: FxHashMap<Seat, usize>,
}

fn capacity(seat: Seat) -> usize {
    if matches!(seat, Seat::Wire(..)) { MOST_ON_A_WIRE } else { MOST_IN_A_BOX }
}

/// How far `progress` is from `from` to `to`, eased.
pub(super) fn share(progress: f64, from: f64, to: f64) -> f64 {
    let linear = ((progress - from) / (to - from)).clamp(0.0, 1.0);
    linear * linear * (3.0 - 2.0 * linear)
}

impl Seating {
    fn of(board: &Board, seats: &Seats) -> Self {
        let mut seating = Self::default();
        for (place, goals) in board.queues() {
            let Some(seat) = seats.seat(place).filter(|seat| seats.may_show(*seat)) else {
                continue;
            };
            let count = seating.counts.entry(seat).or_default();
            let ranked = goals.iter().zip(*count..capacity(seat));
            seating.goals.extend(ranked.map(|(goal, rank)| (*goal, (seat, rank))));
            *count += goals.len();
        }
        seating
    }
}

pub(super) fn picture(seats: &Seats, playback: &Playback, glide: Option<&Glide>) -> Picture {
    let trace = playback.trace();
    let mut picture = Picture { progress: 1.0, ..Picture::default() };
    let step = glide.map(|it| it.step).or(playback.focus().map(|(step, _)| step));
    let Some((number, step)) = step.map(|step| (step, &trace.steps()[step])) else {
        return picture;
    };
    let [left, before, after] = &playback.reel;
    let mut seating = Seating::of(if glide.is_some() { after } else { playback.board() }, seats);
    if let Some(glide) = glide {
        let (back, progress) =
            (if playback.backtracks(number) { RETURNED } else { 0.0 }, f64::from(glide.progress));
        picture.progress = ((progress - back) / (1.0 - back)).max(0.0);
        let before = Seating::of(before, seats);
        if progress < back {
            // Going back is a step played in reverse, which never had to be a single one.
            picture.between(
                seats,
                &before,
                &Seating::of(left, seats),
                1.0 - progress / back,
                Ink::Warning,
            );
            seating = before;
        } else if step.kind == StepKind::Moved(Move::Route) {
            picture.slide(seats, &before, &seating, picture.progress);
        } else {
            let ink = if step.closes() { Ink::Success } else { Ink::Goal };
            picture.between(seats, &before, &seating, picture.progress, ink);
        }
    } else {
        picture.slide(seats, &seating, &seating, 1.0);
    }
    if let Some(setback) = step.setback() {
        let ink =
            if matches!(step.kind, StepKind::Failed(_)) { Ink::Failure } else { Ink::Warning };
        picture.bounce(seats, &seating, setback.goal, ink);
    }
    for (seat, count) in seating.counts {
        picture.occupied.extend(matches!(seat, Seat::Box(..)).then_some(seat));
        let hidden = count.saturating_sub(capacity(seat));
        picture.surplus.extend((hidden > 0).then(|| (seats.point(seat, capacity(seat)), hidden)));
    }
    picture
        .sprites
        .retain(|it| seats.visible.inflate(GOAL_RADIUS, GOAL_RADIUS).contains(it.centre));
    picture
}

impl Picture {
    fn add(&mut self, goal: usize, centre: Point, home: Point, scale: f64) -> &mut Sprite {
        let (is_at_rest, is_leaving, ink) = (false, false, Ink::Goal);
        self.sprites.push_mut(Sprite { goal, centre, is_at_rest, home, is_leaving, scale, ink })
    }

    /// Moves each goal straight from its old seat to its new one.
    fn slide(&mut self, seats: &Seats, before: &Seating, after: &Seating, progress: f64) {
        for (goal, new) in &after.goals {
            let old = before.goals.get(goal).unwrap_or(new);
            self.stay(seats, *goal, *old, *new, share(progress, 0.0, 1.0));
        }
    }

    fn stay(
        &mut self,
        seats: &Seats,
        goal: usize,
        old: (Seat, usize),
        new: (Seat, usize),
        share: f64,
    ) {
        let end = seats.point(new.0, new.1);
        let centre = if old == new { end } else { seats.point(old.0, old.1).lerp(end, share) };
        self.add(goal, centre, end, 1.0).is_at_rest = old == new;
    }

    /// Goals that leave a seat go to the end of their wire, and new ones come from the start of theirs.
    fn between(
        &mut self,
        seats: &Seats,
        before: &Seating,
        after: &Seating,
        progress: f64,
        moving: Ink,
    ) {
        let keeps =
            |goal, seat, other: &Seating| other.goals.get(goal).copied().filter(|it| it.0 == seat);
        let leaving = share(progress, 0.0, ENTERED);
        for (goal, &(seat, rank)) in &before.goals {
            match (keeps(goal, seat, after), seat) {
                (Some(new), _) => {
                    self.stay(seats, *goal, (seat, rank), new, share(progress, 0.1, 0.6))
                }
                (None, _) if leaving >= 1.0 => {}
                (None, Seat::Box(..)) => {
                    let home = seats.point(seat, rank);
                    let sprite = self.add(*goal, home, home, 1.0 - leaving);
                    (sprite.ink, sprite.is_leaving) = (moving, true);
                }
                (None, Seat::Wire(level, index)) => {
                    let (wire, offset) = seats.wire(level, index);
                    let (rest, point) = wire.queue_place(rank);
                    let aside = (point - wire.curve.at(rest)) * (1.0 - leaving);
                    let centre = wire.curve.at(rest + (wire.curve.length() - rest) * leaving)
                        + aside
                        + offset;
                    let sprite = self.add(
                        *goal,
                        centre,
                        point + offset,
                        1.0 - 0.7 * share(leaving, 0.6, 1.0),
                    );
                    (sprite.ink, sprite.is_leaving) = (moving, true);
                }
            }
        }
        let coming = share(progress, EMERGING, 1.0);
        for (goal, &(seat, rank)) in after.goals.iter().filter(|_| coming > 0.0) {
            match (keeps(goal, seat, before), seat) {
                (Some(_), _) => {}
                (None, Seat::Box(..)) => {
                    let home = seats.point(seat, rank);
                    self.add(*goal, home, home, coming).ink = moving;
                }
                (None, Seat::Wire(level, index)) => {
                    // All on one wire travel the same distance, so they come out in file.
                    let (wire, offset) = seats.wire(level, index);
                    let (rest, point) = wire.queue_place(rank);
                    let distance = rest - wire.queue_place(0).0 * (1.0 - coming);
                    if distance >= 0.0 {
                        let centre =
                            wire.curve.at(distance) + (point - wire.curve.at(rest)) + offset;
                        let scale = (0.4 + distance / 25.0).max(coming).min(1.0);
                        self.add(*goal, centre, point + offset, scale).ink = moving;
                    }
                }
            }
        }
    }

    /// The goal of a setback runs at its box, and comes back in the colour of trouble.
    fn bounce(&mut self, seats: &Seats, seating: &Seating, goal: usize, ink: Ink) {
        let Some(sprite) = self.sprites.iter_mut().find(|it| it.goal == goal) else { return };
        let reach = share(self.progress, 0.0, ENTERED) - share(self.progress, EMERGING, 0.8);
        if let Some(&(Seat::Wire(level, index), _)) =
            seating.goals.get(&goal).filter(|_| reach > 0.0)
        {
            let (wire, offset) = seats.wire(level, index);
            let end = wire.curve.at(wire.curve.length() - GOAL_RADIUS / 2.0) + offset;
            (sprite.centre, sprite.is_at_rest) = (sprite.centre.lerp(end, reach), false);
        }
        if self.progress > ENTERED {
            sprite.ink = ink;
        }
    }

    pub(super) fn paint(&self, stage: &Stage, selected: Option<usize>) {
        let has_text = stage.detail() == Detail::Full;
        for &Sprite { goal, centre, scale, ink, .. } in &self.sprites {
            if selected == Some(goal) && scale > 0.9 {
                let ring = Shape::Circle {
                    centre,
                    radius: GOAL_RADIUS + 2.5,
                    fill: Ink::Paper,
                    stroke: Some((Ink::Accent, 2.2)),
                };
                stage.paint(Vec2::ZERO, ring, 1.0);
            }
            let name = if has_text && scale > 0.9 { goal_name(goal) } else { String::new() };
            if name.is_empty() {
                stage.paint(
                    Vec2::ZERO,
                    Shape::Circle { centre, radius: GOAL_RADIUS * scale, fill: ink, stroke: None },
                    1.0,
                );
            } else {
                draw_goal(centre, &name, ink, &mut |shape| stage.paint(Vec2::ZERO, shape, 1.0));
            }
        }
        for (at, count) in self.surplus.iter().filter(|_| has_text) {
            let (at, text) = (*at - Vec2::new(GOAL_RADIUS, 0.0), &format!("+{count}"));
            let shape = Shape::Text {
                at,
                anchor: Anchor::Start,
                text,
                font: Font::Bold,
                size: 12.0,
                ink: Ink::Text,
            };
            stage.paint(Vec2::ZERO, shape, 1.0);
        }
    }
}
