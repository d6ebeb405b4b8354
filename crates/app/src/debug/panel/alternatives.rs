//! Choosing by hand among the alternatives of the step on show.

use super::term;
use crate::{
    context::Context,
    debug::{
        Run, RunCommand,
        live::{Live, MOST_ALTERNATIVES, Moment},
        playback::Playback,
        words,
    },
    ui::style,
};
use egui::Ui;
use proofwire_core::{eval::Move, prover::GoalText};
use proofwire_runner::{Place, StepKind};

const MOST_SUBGOALS: usize = 6;

struct Offer {
    title: String,
    subgoals: Vec<GoalText>,
}

pub(super) fn show(ui: &mut Ui, run: &mut Run, cx: &Context) {
    let is_paused = run.playback.pace == crate::debug::playback::Pace::Paused;
    let Some((at, taken)) = run.choice().filter(|_| is_paused) else { return };
    ui.horizontal(|ui| {
        if ui.button("Next alternative").clicked() {
            cx.send(RunCommand::NextAlternative);
        }
        ui.toggle_value(&mut run.lists_alternatives, "Choose…");
    });
    let is_listed = run.lists_alternatives;
    let Some((live, playback)) = run.current().filter(|_| is_listed) else { return };
    let offers = match offers(live, playback, at) {
        None => return style::hint(ui, "Asking the prover…"),
        Some(Err(why)) => return style::hint(ui, style::sentence(&why)),
        Some(Ok(offers)) => offers,
    };
    for (number, offer) in offers.iter().enumerate() {
        if ui.radio(number == taken, &offer.title).clicked() && number != taken {
            live.steer(playback, at, number);
        }
        for subgoal in offer.subgoals.iter().take(MOST_SUBGOALS) {
            let parent = &playback.trace().goals()[at.1].text;
            term::sequent(
                ui,
                &without_shared(subgoal, parent),
                Some(&without_shared(parent, subgoal)),
            );
        }
    }
    if offers.len() == MOST_ALTERNATIVES {
        style::hint(ui, "There may be more, which Next alternative reaches.");
    }
}

/// A goal without the hypotheses that another has too.
fn without_shared(goal: &GoalText, other: &GoalText) -> GoalText {
    let mut rest = goal.clone();
    rest.hypotheses.retain(|it| !other.hypotheses.contains(it));
    rest
}

/// `None` until the prover has answered.
fn offers(live: &mut Live, playback: &Playback, at: Moment) -> Option<Result<Vec<Offer>, String>> {
    let (_, step) = playback.focus()?;
    let bare = |title| Offer { title, subgoals: Vec::new() };
    Some(match step.kind {
        StepKind::Moved(Move::Enter) => {
            Ok((1..=playback.or_graphs(step)).map(|it| bare(format!("Graph {it}"))).collect())
        }
        StepKind::Moved(Move::Route) => {
            let places = fitting_wires(live, playback, at, step.placed.first()?.place)?;
            let named = places
                .into_iter()
                .map(|it| words::place(playback.strategy(), playback.trace(), it));
            Ok(named.map(|it| bare(style::sentence(&it))).collect())
        }
        _ => {
            let (tactic, args) = playback.tactic_of(step)?;
            let offer = |(number, subgoals): (usize, Vec<GoalText>)| Offer {
                title: format!("Alternative {number}: {}", words::count(subgoals.len(), "subgoal")),
                subgoals,
            };
            live.alternatives(at, tactic, args)?
                .clone()
                .map(|all| (1..).zip(all).map(offer).collect())
        }
    })
}

/// The wires that start where the one at `place` does, and that the goal fits, in the evaluator's order.
fn fitting_wires(
    live: &mut Live,
    playback: &Playback,
    at: Moment,
    place: Place,
) -> Option<Vec<Place>> {
    let graph = playback.strategy().graph(&playback.trace().scopes()[place.scope].graph)?;
    let siblings = match graph.wires.get(place.wire)?.from.box_id() {
        None => graph.inputs(),
        source => {
            (0..graph.wires.len()).filter(|it| graph.wires[*it].from.box_id() == source).collect()
        }
    };
    live.ask_types(siblings.iter().map(|it| (at, graph.wires[*it].goal_type.clone())).collect());
    let mut fitting = Vec::new();
    for wire in siblings {
        if *live.has_type(at, &graph.wires[wire].goal_type)? == Ok(true) {
            fitting.push(Place { wire, ..place });
        }
    }
    Some(fitting)
}
