//! Learning wire types from the theorems in hand, and accepting the proposals.

use super::problems::link;
use crate::{
    action::Outbox,
    document::{Edit, GraphEdit},
    problem::Task,
    style,
    tab::Tab,
};
use egui::{CollapsingHeader, RichText, Ui};
use proofwire_core::{Interrupt, Limit, Site, Strategy, validate};
use proofwire_diagram::Ink;
use proofwire_runner::{
    Limits, Options, ProblemSource,
    learn::{Course, Lesson, Progress, Proposal, Tally},
};
use std::{
    num::NonZeroUsize,
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
    time::Duration,
};

const TIME_PER_THEOREM: Duration = Duration::from_secs(2);

const MAX_UNUSED_LISTED: usize = 30;

pub(super) struct Learning {
    /// What the proposals are about.
    strategy: Arc<Strategy>,
    state: State,
    news: Receiver<State>,
    stop: Interrupt,
}

enum State {
    Working(Progress),
    Failed(String),
    Learnt(Box<Lesson>),
}

impl Drop for Learning {
    fn drop(&mut self) {
        self.stop.raise(Limit::Cancelled);
    }
}

impl Learning {
    pub(super) fn start(
        strategy: Arc<Strategy>,
        task: Task,
        problems: Vec<ProblemSource>,
        ctx: &egui::Context,
    ) -> Self {
        let ((sender, news), stop, ctx) = (mpsc::channel(), Interrupt::default(), ctx.clone());
        let (subject, flag) = (strategy.clone(), stop.clone());
        let work = move || {
            let tell = |state| sender.send(state).map_or((), |()| ctx.request_repaint());
            let mut limits = Limits::default();
            limits.time = Some(TIME_PER_THEOREM);
            let course = Course {
                strategy: &subject,
                problems: &problems,
                prover: task.prover.as_ref(),
                options: Options::default(),
                limits,
                jobs: NonZeroUsize::MIN,
                stop: &flag,
                progress: &|progress| tell(State::Working(progress)),
            };
            tell(course.take().map_or_else(
                |error| State::Failed(error.to_string()),
                |lesson| State::Learnt(lesson.into()),
            ));
        };
        let state = match validate(&strategy).first() {
            Some(error) => State::Failed(format!("the strategy cannot run: {error}")),
            None => std::thread::Builder::new().spawn(work).map_or_else(
                |error| State::Failed(error.to_string()),
                |_| State::Working(Progress::Studying("the theorems".into())),
            ),
        };
        Self { strategy, state, news, stop }
    }
}

pub(super) fn show(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    let Some(learning) = &mut tab.assistant.learning else { return introduce(ui, tab, outbox) };
    learning.news.try_iter().for_each(|state| learning.state = state);
    let button = match &mut learning.state {
        State::Working(progress) => {
            ui.label(match progress {
                Progress::Studying(theorem) => format!("Learning from {theorem}…"),
                Progress::Checking(theorem) => format!("Trying the new types on {theorem}…"),
            });
            "Cancel"
        }
        State::Failed(message) => {
            ui.colored_label(style::ink(ui, Ink::Failure), style::sentence(message));
            "Back"
        }
        State::Learnt(lesson) => {
            proposals(
                ui,
                lesson,
                (&learning.strategy, tab.document.strategy()),
                &tab.view.selected_sites(),
                outbox,
            );
            "Start again"
        }
    };
    if ui.button(button).clicked() {
        tab.assistant.learning = None;
    }
}

fn introduce(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    ui.label("Draw with any on the wires. Proofwire runs the strategy on every theorem, and proposes for each wire the simplest type that lets the goals of the proofs through and keeps out those that only failed.");
    let task = tab.problem.task_for(proofwire_runner::Target::Theorem(0));
    let count = tab.problem.theorems().len();
    let mut problems = ui
        .add_enabled(
            count > 0,
            style::primary(
                ui,
                &format!("Learn from {count} theorem{}", if count == 1 { "" } else { "s" }),
            ),
        )
        .clicked()
        .then(|| vec![task.source.clone()]);
    if let ProblemSource::File(path) = &task.source
        && ui.button("Learn from its whole folder").clicked()
    {
        let folder = std::path::absolute(path).ok().and_then(|path| path.parent()?.read_dir().ok());
        let mut files: Vec<_> = folder
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|other| other.extension() == path.extension())
            .collect();
        files.sort();
        problems = Some(files.into_iter().map(ProblemSource::File).collect());
    }
    tab.assistant.learning = problems
        .map(|problems| Learning::start(tab.document.strategy().clone(), task, problems, ui.ctx()));
    style::hint(
        ui,
        if count == 0 {
            "Open a file of theorems first."
        } else {
            "Types are only narrowed. To learn them afresh, erase them first."
        },
    );
    if ui.button("Erase all wire types").clicked() {
        outbox.push(super::AssistCommand::Erase);
    }
}

fn proposals(
    ui: &mut Ui,
    lesson: &mut Lesson,
    (then, now): (&Strategy, &Strategy),
    selected: &[Site],
    outbox: &mut Outbox,
) {
    // A proposal stands while its wire is as it was, so accepting one removes it and Undo brings it back.
    let stands = |it: &Proposal| {
        let [then, now] = [then, now].map(|strategy| {
            strategy
                .graph(&it.wire.graph)
                .and_then(|graph| graph.wires.get(it.wire.index))
                .map(|wire| (&wire.from, &wire.to, &wire.goal_type))
        });
        then == now
    };
    ui.label(lesson.summary());
    let count = lesson.proposals.iter().filter(|it| stands(it)).count();
    if lesson.scores.iter().all(|score| score.before.is_none()) {
        style::hint(ui, "There was no proof to learn from. Try easier theorems, or add boxes.");
    } else if count == 0 {
        style::hint(ui, "No proposal is left.");
    } else if ui.add(style::primary(ui, &format!("Accept all {count}"))).clicked() {
        let mut strategy = now.clone();
        for Proposal { wire, new, .. } in lesson.proposals.iter().filter(|it| stands(it)) {
            strategy
                .graph_mut(&wire.graph)
                .into_iter()
                .for_each(|graph| graph.wires[wire.index].goal_type = new.clone());
        }
        outbox.push(Edit::Replace("accept types", strategy.into()));
    }
    lesson.proposals.retain(|proposal| {
        let site = Site::Wire(proposal.wire.graph.clone(), proposal.wire.index);
        !stands(proposal)
            || super::card(ui, selected.contains(&site), |ui| {
                ui.push_id(&proposal.wire, |ui| entry(ui, proposal, &site, now, outbox)).inner
            })
    });
    if !lesson.unused.is_empty() && lesson.scores.iter().any(|score| score.before.is_some()) {
        style::section(ui, "No proof used these, so they keep their types");
        for site in lesson
            .unused
            .iter()
            .take(MAX_UNUSED_LISTED)
            .map(|wire| Site::Wire(wire.graph.clone(), wire.index))
        {
            link(ui, &site, then, outbox);
        }
    }
}

/// Says whether to keep the proposal.
fn entry(
    ui: &mut Ui,
    proposal: &Proposal,
    site: &Site,
    strategy: &Strategy,
    outbox: &mut Outbox,
) -> bool {
    link(ui, site, strategy, outbox);
    ui.label(RichText::new(proposal.new.as_str()).monospace());
    let evidence = |ui: &mut Ui, title: String, tally: &Tally| {
        CollapsingHeader::new(style::note(title)).show(ui, |ui| {
            tally
                .examples
                .iter()
                .for_each(|goal| drop(ui.label(RichText::new(goal).monospace().size(11.0))))
        });
    };
    evidence(ui, format!("Admits all {} from proofs", proposal.useful.count), &proposal.useful);
    evidence(
        ui,
        format!("Keeps out {} of {} that failed", proposal.kept_out.count, proposal.failed),
        &proposal.kept_out,
    );
    let row = ui.horizontal(|ui| {
        if ui.button("Accept").clicked() {
            let edit = GraphEdit::SetType {
                wire: proposal.wire.index,
                text: proposal.new.clone(),
                definitions: Vec::new(),
            };
            outbox.push(Edit::Graph(proposal.wire.graph.clone(), edit));
        }
        ui.button("Dismiss").clicked()
    });
    !row.inner
}
