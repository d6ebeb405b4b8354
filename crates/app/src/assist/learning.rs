//! Learning wire types from the theorems in hand, and accepting the proposals.

use super::problems::link;
use crate::{
    context::Context,
    document::{Edit, GraphEdit},
    ui::style,
};
use egui::{CollapsingHeader, RichText, Ui};
use proofwire_core::{Site, Strategy, validate};
use proofwire_diagram::Ink;
use proofwire_runner::{
    Job, Options, ProblemSource, Update, Workbench,
    learn::{Course, Lesson, Progress, Proposal, Tally},
};
use std::{num::NonZeroUsize, sync::Arc};

const MAX_UNUSED_LISTED: usize = 30;

pub(super) struct Learning {
    /// What the proposals are about.
    strategy: Arc<Strategy>,
    state: State,
    job: Job<State>,
}

enum State {
    Working(Progress),
    Failed(String),
    Learnt(Box<Lesson>),
}

impl Learning {
    fn start(sources: Vec<ProblemSource>, cx: &Context) -> Self {
        let (strategy, provers, limits) =
            (cx.strategy.clone(), &cx.preferences.provers, cx.preferences.run.limits());
        let problems: Vec<_> =
            sources.iter().map(|it| (it.clone(), provers.choice_for(it))).collect();
        let (subject, ctx) = (strategy.clone(), cx.egui.clone());
        let job = Workbench::new(move || ctx.request_repaint()).run(move |_, link| {
            if let Some(error) = validate(&subject).first() {
                return link.tell(State::Failed(format!("the strategy cannot run: {error}")));
            }
            let course = Course {
                strategy: &subject,
                problems: &problems,
                options: Options::default(),
                limits,
                jobs: NonZeroUsize::MIN,
                stop: link.stop(),
                progress: &|progress| link.tell(State::Working(progress)),
            };
            link.tell(match course.take() {
                Ok(lesson) => State::Learnt(lesson.into()),
                Err(error) => State::Failed(error.to_string()),
            });
        });
        Self { strategy, state: State::Working(Progress::Studying("the theorems".into())), job }
    }
}

pub(super) fn show(ui: &mut Ui, slot: &mut Option<Learning>, cx: &Context) {
    let Some(learning) = slot else { return introduce(ui, slot, cx) };
    while let Some(update) = learning.job.poll() {
        match update {
            Update::News(state) => learning.state = state,
            Update::Failed(why) => learning.state = State::Failed(why),
            Update::Done => {}
        }
    }
    let button = match &mut learning.state {
        State::Working(progress) => {
            ui.label(match progress {
                Progress::Studying(theorem) => format!("Learning from {theorem}…"),
                Progress::Checking(theorem) => format!("Trying the new types on {theorem}…"),
            });
            "Cancel"
        }
        State::Failed(message) => {
            style::inked(ui, Ink::Failure, style::sentence(message));
            "Back"
        }
        State::Learnt(lesson) => {
            proposals(ui, lesson, &learning.strategy, cx);
            "Start again"
        }
    };
    if ui.button(button).clicked() {
        *slot = None;
    }
}

fn introduce(ui: &mut Ui, slot: &mut Option<Learning>, cx: &Context) {
    ui.label("Draw with any on the wires. Proofwire runs the strategy on every theorem, and proposes for each wire the simplest type that lets the goals of the proofs through and keeps out those that only failed.");
    let source = cx.problem.source();
    let count = cx.problem.theorems().len();
    let mut problems = ui
        .add_enabled(
            count > 0,
            style::primary(
                ui,
                &format!("Learn from {count} theorem{}", if count == 1 { "" } else { "s" }),
            ),
        )
        .clicked()
        .then(|| vec![cx.problem.reading()]);
    if let ProblemSource::File(path) = source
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
    *slot = problems.map(|problems| Learning::start(problems, cx));
    style::hint(
        ui,
        if count == 0 {
            "Open a file of theorems first."
        } else {
            "Types are only narrowed. To learn them afresh, erase them first."
        },
    );
    if ui.button("Erase all wire types").clicked() {
        cx.send(super::AssistCommand::Erase);
    }
}

fn proposals(ui: &mut Ui, lesson: &mut Lesson, then: &Strategy, cx: &Context) {
    let (now, selected) = (cx.strategy.as_ref(), cx.view.selected_sites());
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
            if let Some(graph) = strategy.graph_mut(&wire.graph) {
                graph.wires[wire.index].goal_type = new.clone();
            }
        }
        cx.send(Edit::Replace("accept types", strategy.into()));
    }
    lesson.proposals.retain(|proposal| {
        let site = Site::Wire(proposal.wire.graph.clone(), proposal.wire.index);
        !stands(proposal)
            || super::card(ui, selected.contains(&site), |ui| {
                ui.push_id(&proposal.wire, |ui| entry(ui, proposal, &site, now, cx)).inner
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
            link(ui, &site, then, cx);
        }
    }
}

/// Says whether to keep the proposal.
fn entry(ui: &mut Ui, proposal: &Proposal, site: &Site, strategy: &Strategy, cx: &Context) -> bool {
    link(ui, site, strategy, cx);
    ui.label(RichText::new(proposal.new.as_str()).monospace());
    let evidence = |ui: &mut Ui, title: String, tally: &Tally| {
        CollapsingHeader::new(style::note(title)).show(ui, |ui| {
            for goal in &tally.examples {
                ui.label(RichText::new(goal).monospace().size(11.0));
            }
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
            cx.send(Edit::Graph(proposal.wire.graph.clone(), edit));
        }
        ui.button("Dismiss").clicked()
    });
    !row.inner
}
