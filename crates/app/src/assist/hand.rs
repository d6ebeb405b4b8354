//! Proving a theorem by hand, and turning the proof into a strategy.

use super::hand_worker::{self, News, Request, Snapshot};
use crate::{
    canvas::tactic_choices,
    context::Context,
    document::Edit,
    messages::{Notice, ViewCommand},
    theorems::Task,
    ui::{picker::Picker, style},
    view::ViewAction,
};
use egui::{Button, RichText, Ui};
use proofwire_core::{Graph, Site, Strategy, TacticName, fresh_name};
use proofwire_diagram::{Ink, layout};
use proofwire_runner::{
    Job, Lemmas, Limits, Update, Workbench,
    learn::{HandGoal, HandStep},
};
use std::sync::Arc;

const MAX_INDENT: usize = 8;

pub(super) struct ByHand {
    task: Task,
    /// What proved the lemmas.
    strategy: Arc<Strategy>,
    lemmas: Lemmas,
    job: Job<News, Request>,
    snapshot: Snapshot,
    /// How many snapshots are still to come.
    awaited: usize,
    /// The goal that the user picked; otherwise the first open one is worked on.
    picked: Option<usize>,
    picker: Picker,
}

impl ByHand {
    fn start(task: Task, strategy: Arc<Strategy>, limits: Limits, ctx: egui::Context) -> Self {
        let (setup, target) = (task.setup(&strategy, limits), task.target.clone());
        let job = Workbench::new(move || ctx.request_repaint())
            .run(move |bench, link| hand_worker::serve(&setup, &target, bench, link));
        let (lemmas, snapshot, picker) = Default::default();
        Self { task, strategy, lemmas, job, snapshot, awaited: 1, picked: None, picker }
    }

    /// An edit changes the lemmas, but it must not cost the user the steps taken so far.
    fn serves(&self, task: &Task, strategy: &Strategy) -> bool {
        let has_steps = self.snapshot.goals.iter().any(|goal| goal.step.is_some());
        self.task == *task
            && (has_steps || self.lemmas.total == 0 || self.strategy.behaves_like(strategy))
    }

    fn take_news(&mut self) {
        while let Some(update) = self.job.poll() {
            match update {
                Update::News(News::Lemmas(lemmas)) => self.lemmas = lemmas,
                Update::News(News::Snapshot(snapshot)) => {
                    (self.snapshot, self.awaited) = (*snapshot, self.awaited.saturating_sub(1));
                }
                Update::Failed(why) => (self.snapshot, self.awaited) = (Snapshot::refused(why), 0),
                Update::Done => {}
            }
        }
    }
}

pub(super) fn show(ui: &mut Ui, by_hand: &mut Option<ByHand>, cx: &Context) {
    let Some(task) = cx.problem.task() else {
        return style::hint(ui, "Pick or type a theorem on the right first.");
    };
    let strategy = cx.strategy;
    by_hand.take_if(|hand| !hand.serves(&task, strategy));
    let hand = by_hand.get_or_insert_with(|| {
        ByHand::start(task, strategy.clone(), cx.preferences.run.limits(), ui.ctx().clone())
    });
    hand.take_news();
    let Snapshot { goals, draft, refusal } = &hand.snapshot;
    let Lemmas { tried, total, unproved, .. } = &hand.lemmas;
    let lemmas = tried - unproved.len();
    let open = || goals.iter().filter(|goal| goal.step.is_none());
    let current = open().find(|goal| Some(goal.number) == hand.picked).or(open().next());
    ui.spacing_mut().item_spacing.y = 2.0;
    for goal in goals {
        if line(ui, goal, current == Some(goal)).clicked() {
            hand.picked = Some(goal.number);
        }
    }
    ui.spacing_mut().item_spacing.y = 5.0;
    ui.add_space(6.0);
    match (refusal, current) {
        _ if hand.awaited > 0 && tried < total => style::hint(
            ui,
            format!("Proving earlier theorems, as lemmas: {} of {total}…", tried + 1),
        ),
        _ if hand.awaited > 0 => style::hint(ui, "The prover is working…"),
        (Some(refusal), _) => style::inked(ui, Ink::Failure, refusal),
        (None, None) => style::inked(
            ui,
            Ink::Success,
            "No goal is left. Make a strategy, and run it to have the proof checked.",
        ),
        (None, Some(_)) if lemmas > 0 => {
            style::hint(ui, format!("Choose a tactic. {lemmas} earlier theorems serve as lemmas."))
        }
        (None, Some(_)) => style::hint(ui, "Choose a tactic for the goal."),
    };
    if *total > 0 && !hand.strategy.behaves_like(strategy) {
        style::hint(ui, "The lemmas are those that the strategy proved before it was changed.");
    }
    let mut request = None;
    ui.add_enabled_ui(goals.iter().any(|goal| goal.step.is_some()), |ui| {
        ui.horizontal_wrapped(|ui| {
            if ui.add(style::primary(ui, "Make a strategy")).clicked()
                && let Some(draft) = draft
            {
                let strategy = adopted(cx.strategy, draft);
                let main = Site::Graph(strategy.main_graph());
                cx.send(Edit::Replace("make a strategy", strategy.into()));
                cx.send(ViewAction::Reveal(main));
                cx.send(ViewCommand::Fit);
                cx.send(Notice::info("Your proof is now the main graph. Press Run to try it."));
            }
            request = ui.button("Take back").clicked().then_some(Request::Undo);
            if ui
                .button("Other answer")
                .on_hover_text("The last tactic's next alternative")
                .clicked()
            {
                request = Some(Request::Another);
            }
        })
    });
    if let Some(goal) = current {
        super::card(ui, false, |ui| {
            for text in &goal.text.hypotheses {
                ui.label(RichText::new(text).monospace().weak());
            }
            ui.label(RichText::new(format!("⊢ {}", goal.text.conclusion)).monospace());
        });
        let picked = hand.picker.show_in_panel(ui, "Type a tactic", |query| {
            tactic_choices(cx.problem.vocabulary(), query)
        });
        request = request.or(picked.map(|(tactic, args)| {
            Request::Apply(goal.number, HandStep { tactic, args, alternative: 0 })
        }));
    }
    if let Some(request) = request.filter(|_| hand.awaited == 0) {
        hand.job.ask(request);
        (hand.awaited, hand.picked, hand.picker) = (1, None, Picker::default());
    }
}

/// The tactic that was applied to a goal or, while it is open, its conclusion.
fn line(ui: &mut Ui, goal: &HandGoal, is_current: bool) -> egui::Response {
    let text = match &goal.step {
        Some(step) => RichText::new(format!("{} {}", step.tactic, step.args.join(", ")).trim_end()),
        None => RichText::new(format!("? {}", goal.text.conclusion)).monospace().size(11.5),
    };
    let row = ui.horizontal(|ui| {
        ui.add_space(goal.depth.min(MAX_INDENT) as f32 * 10.0);
        ui.add(Button::selectable(is_current, text).truncate().small())
    });
    row.inner.on_hover_text(RichText::new(goal.text.to_string()).monospace())
}

/// The draft becomes the main graph tactic, beside whatever has been drawn already.
fn adopted(host: &Strategy, draft: &Strategy) -> Strategy {
    let (mut strategy, draft) = (host.clone(), &*draft.upgraded());
    let is_blank = host
        .tactics
        .get(&host.main)
        .is_some_and(|main| main.graphs.iter().all(|graph| **graph == Graph::default()));
    if !is_blank {
        strategy.main =
            TacticName::from(fresh_name("by_hand", |name| host.tactics.contains_key(name)));
    }
    let mut tactic = draft.tactics[&draft.main].clone();
    for graph in &mut tactic.graphs {
        layout::tidy(draft, Arc::make_mut(graph));
    }
    let used =
        tactic.graphs.iter().flat_map(|graph| &graph.wires).map(|wire| wire.goal_type.clone());
    for (name, text) in crate::document::fragment::types_needed(draft, used.collect()) {
        strategy.types.entry(name).or_insert(text);
    }
    strategy.tactics.insert(strategy.main.clone(), tactic);
    strategy
}
