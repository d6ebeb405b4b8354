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
use proofwire_core::{
    Strategy, Wire,
    eval::Move,
    prover::GoalText,
    variables::{in_text, in_type, unescape},
};
use proofwire_runner::{Place, StepKind};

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
    let listed: Result<Vec<_>, String> = match step.kind {
        StepKind::Moved(Move::Enter) => {
            let title = |number: usize| match playback.graph_name(step, number) {
                Some(name) => format!("Graph {}: {name}", number + 1),
                None => format!("Graph {}", number + 1),
            };
            Ok((0..playback.or_graphs(step)).map(title).map(bare).collect())
        }
        StepKind::Moved(Move::Route) => {
            let place = step.placed.first()?.place;
            let siblings = siblings(playback, place)?;
            if siblings.iter().any(|(_, wire)| needs_its_step(playback.strategy(), wire)) {
                return Some(Ok(met_so_far(playback, at)));
            }
            let places = fitting_wires(live, at, place, &siblings)?;
            let named = places
                .into_iter()
                .map(|it| words::place(playback.strategy(), playback.trace(), it));
            Ok(named.map(|it| bare(style::sentence(&it))).collect())
        }
        _ => {
            let (tactic, args) = playback.tactic_of(step)?;
            if args.iter().map(String::as_str).chain([tactic]).any(|it| !in_text(it).is_empty()) {
                return Some(Ok(met_so_far(playback, at)));
            }
            let (tactic, args) =
                (unescape(tactic), Vec::from_iter(args.iter().map(|it| unescape(it))));
            let offer = |(number, subgoals)| Offer::of_tactic(number, subgoals);
            live.alternatives(at, &tactic, &args)?
                .clone()
                .map(|all| (1..).zip(all).map(offer).collect())
        }
    };
    Some(listed.map(|listed| Offers { may_have_more: listed.len() == MOST_ALTERNATIVES, listed }))
}

/// Where variables take part, only the run can find alternatives. These are the ones that it has come to.
fn met_so_far(playback: &Playback, (state, goal): Moment) -> Offers {
    let (trace, mut listed) = (playback.trace(), Vec::new());
    let tries = trace.steps()[state..].iter().filter(|step| {
        step.from == Some(state)
            && step.taken.first().is_some_and(|it| it.goal == goal)
            && step.alternative < MOST_ALTERNATIVES
    });
    for step in tries {
        let bare = |title| Offer { title, subgoals: Vec::new() };
        while listed.len() <= step.alternative {
            listed.push(bare(format!("Alternative {}", listed.len() + 1)));
        }
        listed[step.alternative] = match (&step.kind, step.placed.first()) {
            (StepKind::Moved(Move::Route), Some(lying)) => {
                let wire = style::sentence(&words::place(playback.strategy(), trace, lying.place));
                bare(step.bindings.first().map_or(wire.clone(), |it| format!("{wire}, with {it}")))
            }
            (StepKind::Moved(Move::Tactic), _) => {
                let subgoals = step.placed.iter().map(|it| trace.goals()[it.goal].text.clone());
                Offer::of_tactic(step.alternative + 1, subgoals.collect())
            }
            _ => continue,
        };
    }
    Offers { listed, may_have_more: true }
}

impl Offer {
    fn of_tactic(number: usize, subgoals: Vec<GoalText>) -> Self {
        let title = format!("Alternative {number}: {}", words::count(subgoals.len(), "subgoal"));
        Self { title, subgoals }
    }
}

/// The wires of the same kind that start where the one at `place` does, in the evaluator's order.
fn siblings(playback: &Playback, place: Place) -> Option<Vec<(usize, &Wire)>> {
    let graph = playback.strategy().graph(&playback.trace().scopes()[place.scope].graph)?;
    let own = graph.wires.get(place.wire)?;
    let indices = match own.from.box_id() {
        None => graph.inputs(),
        source => {
            (0..graph.wires.len()).filter(|it| graph.wires[*it].from.box_id() == source).collect()
        }
    };
    let wires = indices.into_iter().map(|index| (index, &graph.wires[index]));
    Some(wires.filter(|(_, wire)| wire.when == own.when).collect())
}

/// Whether the goal alone cannot tell if, and in how many ways, it fits a wire.
fn needs_its_step(strategy: &Strategy, wire: &Wire) -> bool {
    let opened = strategy.open_type(&wire.goal_type).map(|it| it.to_string()).unwrap_or_default();
    (opened.contains("subgoal(") || !in_type(&opened).is_empty()) && strategy.downgraded().is_none()
}

/// Those of the wires that the goal fits.
fn fitting_wires(
    live: &mut Live,
    at: Moment,
    place: Place,
    wires: &[(usize, &Wire)],
) -> Option<Vec<Place>> {
    live.ask_types(wires.iter().map(|(_, wire)| (at, wire.goal_type.clone())).collect());
    let mut fitting = Vec::new();
    for (index, wire) in wires {
        if *live.has_type(at, &wire.goal_type)? == Ok(true) {
            fitting.push(Place { wire: *index, ..place });
        }
    }
    Some(fitting)
}
