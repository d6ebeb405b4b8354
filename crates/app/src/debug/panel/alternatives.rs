//! Choosing by hand among the alternatives of the step on show.

use super::term;
use crate::{
    context::Context,
    debug::{
        Run, RunCommand,
        live::{Alternatives, Live, MOST_ALTERNATIVES, MOST_ROUTES, Moment},
        playback::Playback,
        words,
    },
    ui::style,
};
use egui::Ui;
use proofwire_core::{eval::Move, prover::GoalText, variables::unescape};
use proofwire_runner::{Bindings, Place, StepKind};

const MOST_SUBGOALS: usize = 6;
struct Offer {
    title: String,
    subgoals: Vec<GoalText>,
}

/// The first alternatives of a step.
struct Offers {
    listed: Vec<Offer>,
    may_have_more: bool,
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
    for (number, offer) in offers.listed.iter().enumerate() {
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
    if offers.may_have_more {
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
fn offers(live: &mut Live, playback: &Playback, at: Moment) -> Option<Result<Offers, String>> {
    let (_, step) = playback.focus()?;
    let bare = |title| Offer { title, subgoals: Vec::new() };
    let tactic = match step.kind {
        StepKind::Moved(Move::Enter) => {
            let title = |number: usize| match playback.graph_name(step, number) {
                Some(name) => format!("Graph {}: {name}", number + 1),
                None => format!("Graph {}", number + 1),
            };
            let listed = (0..playback.or_graphs(step)).map(title).map(bare).collect();
            return Some(Ok(Offers { listed, may_have_more: false }));
        }
        StepKind::Moved(Move::Route) => None,
        _ => {
            let (tactic, args) = playback.tactic_of(step)?;
            Some((unescape(tactic), args.iter().map(|it| unescape(it)).collect()))
        }
    };
    let (listed, most): (Vec<_>, _) = match live.alternatives(at, tactic)? {
        Err(why) => return Some(Err(why.clone())),
        Ok(Alternatives::Answers(answers)) => {
            let offer = |(number, subgoals): (usize, &Vec<GoalText>)| Offer {
                title: format!("Alternative {number}: {}", words::count(subgoals.len(), "subgoal")),
                subgoals: subgoals.clone(),
            };
            ((1..).zip(answers).map(offer).collect(), MOST_ALTERNATIVES)
        }
        Ok(Alternatives::Routes(routes)) => {
            let scope = step.placed.first()?.place.scope;
            let title = |(wire, bindings): &(usize, Bindings)| {
                let place = Place { scope, wire: *wire };
                let wire =
                    style::sentence(&words::place(playback.strategy(), playback.trace(), place));
                if bindings.values.is_empty() { wire } else { format!("{wire}, with {bindings}") }
            };
            (routes.iter().map(title).map(bare).collect(), MOST_ROUTES)
        }
    };
    Some(Ok(Offers { may_have_more: listed.len() == most, listed }))
}
