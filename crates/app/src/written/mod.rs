//! Tactics that a prover's file already has: listing them, drawing one, and opening a box that names one.

mod opening;
mod picking;

use crate::{
    canvas::Overlay,
    context::{Context, Feature, MarginMark, SourceLine},
    document::{Edit, Revision},
    messages::{Command, CommandSet, FileAction, Notice, SourceAction, TacticCommand},
    theorems::ProblemAction,
    ui::{icons, style},
};
use egui::Ui;
use picking::Picking;
use proofwire_core::{
    BoxId, GraphRef, Interrupt, Node, NodeKind,
    prover::ProverError,
    written::{Drawing, DrawingRequest, Home, WrittenTactic},
};
use proofwire_diagram::{Ink, Item, layout};
use proofwire_runner::{Job, ProblemSource, Session, Update, Workbench};
use std::path::Path;

#[derive(Default)]
pub(crate) struct WrittenTactics {
    picking: Option<Picking>,
    /// How many levels of calls are drawn; `None` for all within the tactic's own file.
    depth: Option<usize>,
    drawing: Option<(Purpose, Answer<Drawing>)>,
}

/// What the prover will say, on a thread of its own.
type Answer<T> = Job<Result<T, String>>;

enum Purpose {
    NewTab,
    /// In place of a box, unless the strategy has been changed meanwhile.
    Box(GraphRef, BoxId, Revision),
}

fn ask<T: Send + 'static>(
    cx: &Context,
    question: impl FnOnce(&mut dyn Session, &Interrupt) -> Result<T, ProverError> + Send + 'static,
) -> Answer<T> {
    let (source, prover) =
        (cx.problem.reading(), cx.preferences.provers.choice_for(cx.problem.source()));
    let egui = cx.egui.clone();
    Workbench::new(move || egui.request_repaint()).run(move |bench, link| {
        let session = bench.session(&source, &prover).map_err(|error| error.to_string());
        let answer =
            session.and_then(|it| question(it, link.stop()).map_err(|error| error.to_string()));
        // The next run can then take over the prover's process.
        bench.close();
        link.tell(answer);
    })
}

fn answer<T>(job: &mut Answer<T>) -> Option<Result<T, String>> {
    match job.poll()? {
        Update::News(answer) => Some(answer),
        Update::Failed(why) => Some(Err(why)),
        Update::Done => None,
    }
}

fn request(tactic: &WrittenTactic) -> DrawingRequest {
    let line = if let Home::Line(line) = tactic.home { Some(line) } else { None };
    DrawingRequest { tactic: tactic.name.clone(), line, ..DrawingRequest::default() }
}

fn selected_box<'a>(cx: &Context<'a>) -> Option<(&'a BoxId, &'a Node)> {
    let Item::Box(id) = cx.view.sole_selected()? else { return None };
    cx.view.graph(cx.strategy)?.boxes.get_key_value(id)
}

/// The tab's own file if that has this name, or else a file beside it or a library's.
fn file_named(name: &str, cx: &Context) -> ProblemSource {
    let own = cx.problem.source();
    if own.path().file_name() == Some(name.as_ref()) {
        return own.clone();
    }
    ProblemSource::File(own.path().parent().unwrap_or(Path::new("")).join(name))
}

impl WrittenTactics {
    fn draw(&mut self, purpose: Purpose, request: DrawingRequest, cx: &Context) {
        let job = ask(cx, move |session, stop| {
            let mut drawing = session.draw_tactic(&request, stop)?;
            opening::note_what_is_kept(&mut drawing);
            layout::tidy_all(&mut drawing.strategy);
            Ok(drawing)
        });
        self.drawing = Some((purpose, job));
    }

    fn draw_in_a_new_tab(&mut self, request: DrawingRequest, cx: &Context) {
        self.draw(Purpose::NewTab, DrawingRequest { depth: self.depth, ..request }, cx);
    }

    fn deliver(purpose: &Purpose, drawing: Drawing, cx: &Context) -> Result<(), String> {
        match purpose {
            Purpose::NewTab => cx.send(FileAction::OpenDrawn(drawing.strategy.into())),
            Purpose::Box(_, _, revision) if *revision != cx.document.revision() => {
                return Err(
                    "The strategy was changed while the tactic was drawn. Open the box again."
                        .into(),
                );
            }
            Purpose::Box(at, id, _) => {
                let opened = opening::opened(cx.strategy, at, id, &drawing.strategy)?;
                cx.send(Edit::Replace("open into its drawing", opened.into()));
            }
        }
        Ok(())
    }
}

impl Overlay for WrittenTactics {}

impl Feature for WrittenTactics {
    fn update(&mut self, cx: &Context) {
        if let Some(request) = &cx.problem.tactic_to_draw {
            self.draw_in_a_new_tab(request.clone(), cx);
            cx.send(ProblemAction::Draw(None));
        }
        if let Some((purpose, job)) = &mut self.drawing
            && let Some(answer) = answer(job)
        {
            if let Err(why) = answer.and_then(|drawing| Self::deliver(purpose, drawing, cx)) {
                cx.send(Notice::error(style::sentence(&why)));
            }
            self.drawing = None;
        }
    }

    fn allows(&self, command: Command, cx: &Context) -> bool {
        TacticCommand::of(command).is_some() && self.obstacle(command, cx).is_none()
    }

    fn obstacle(&self, command: Command, cx: &Context) -> Option<&'static str> {
        let selected = selected_box(cx).map(|(_, node)| node);
        match TacticCommand::of(command)? {
            TacticCommand::ShowSource if selected.is_none_or(|it| it.source.is_none()) => {
                Some("Select a box that was drawn from a tactic's text.")
            }
            TacticCommand::ShowSource => None,
            _ if !cx.problem.has_written_tactics() => Some("Open a Coq file first."),
            TacticCommand::Open
                if selected.is_none_or(|it| !matches!(it.kind, NodeKind::Atomic { .. })) =>
            {
                Some("Select a box that names an Ltac.")
            }
            TacticCommand::Open | TacticCommand::Draw => None,
        }
    }

    fn perform(&mut self, command: Command, cx: &Context) {
        match (TacticCommand::of(command), selected_box(cx).zip(cx.view.graph_at())) {
            (Some(TacticCommand::Draw), _) => self.picking = Some(Picking::begin(cx)),
            (Some(TacticCommand::Open), Some(((id, node), at))) => {
                let tactic = node.texts().map(String::as_str).collect::<Vec<_>>().join(" ");
                let request =
                    DrawingRequest { tactic, line: None, depth: Some(0), is_amid_a_proof: true };
                self.draw(
                    Purpose::Box(at.clone(), id.clone(), cx.document.revision()),
                    request,
                    cx,
                );
            }
            (
                Some(TacticCommand::ShowSource),
                Some(((_, Node { source: Some(source), .. }), _)),
            ) => {
                cx.send(SourceAction::Reveal {
                    source: file_named(&source.file, cx),
                    line: source.line,
                });
            }
            _ => {}
        }
    }

    fn proof_panel(&mut self, ui: &mut Ui, cx: &Context) {
        if self.drawing.is_some() {
            style::hint(ui, "Drawing the tactic…");
        } else if !cx.problem.tactics.is_empty() {
            let words = match cx.problem.tactics.len() {
                1 => "Draw the file's tactic…".to_owned(),
                count => format!("Draw one of its {count} tactics…"),
            };
            let button = style::icon_button(ui, icons::TREE_STRUCTURE, &words);
            if button.on_hover_text(TacticCommand::Draw.command().tooltip(cx.egui)).clicked() {
                cx.send(TacticCommand::Draw);
            }
        }
    }

    fn margin_mark(&self, line: &SourceLine, cx: &Context) -> Option<MarginMark> {
        let home = Home::Line(line.number.filter(|_| line.source == cx.problem.source())?);
        let tactic = cx.problem.tactics.iter().find(|it| it.home == home)?;
        Some(MarginMark {
            icon: icons::TREE_STRUCTURE,
            ink: Ink::Accent,
            meaning: format!("Draw {}", tactic.name),
            actions: vec![ProblemAction::Draw(Some(request(tactic))).into()],
        })
    }

    fn panels(&mut self, _: &mut Ui, cx: &Context) {
        let Some(picking) = &mut self.picking else { return };
        let (picked, is_over) = picking.show(&mut self.depth, cx);
        if is_over {
            self.picking = None;
        }
        if let Some(request) = picked {
            self.draw_in_a_new_tab(request, cx);
        }
    }
}
