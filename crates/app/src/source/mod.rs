//! The source pane: the file of theorems, to read, pick from and edit.
//!
//! It serves all tabs, so a file has one text however many show it, and unsaved text outlives its tab.
//! A prover reads that text as a draft, with no need to save it.

mod buffer;
mod commands;
mod disk;
mod fault;
mod finder;
mod grammar;
mod highlight;
mod outline;
mod pane;
mod recovery;
mod saving;
mod text;
mod view;

pub(crate) use commands::SourceCommand;

use crate::{
    context::{Context, WindowContext},
    messages::{Notice, SourceAction},
    theorems::ProblemAction,
    ui::tokens::ROOMY_WIDTH,
};
use buffer::Buffer;
use egui::{Key, Modifiers};
use proofwire_formats::FileError;
use proofwire_runner::{ProblemSource, Target};
use std::collections::VecDeque;
use text::{Selection, Spot};

/// How long the typing must rest before the prover reads the text.
const PAUSE_SECONDS: f64 = 0.35;

#[derive(Default)]
pub(crate) struct Sources {
    buffers: Vec<Buffer>,
    /// Whether the pane is wanted. Until that is known, it shows where there is room.
    wish: Option<bool>,
    wants_focus: bool,
    /// Another file than the problem's, and the problem that it shows in place of.
    visit: Option<(ProblemSource, ProblemSource)>,
    /// The pick that the pane last made or scrolled to.
    followed: Option<(ProblemSource, Target)>,
    /// What is at the caret is to be picked once the prover has read the text.
    due_pick: Option<Pick>,
    finder: Option<finder::Finder>,
    /// The first one shows.
    questions: VecDeque<saving::Question>,
    autosave: Option<recovery::Autosave>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    /// After typing.
    Theorem,
    /// After a click, which may mean a point in a proof.
    Point,
}

impl Sources {
    pub(crate) fn is_shown(&self, egui: &egui::Context) -> bool {
        self.wish.unwrap_or(egui.content_rect().width() >= ROOMY_WIDTH)
    }

    /// Whether it has the place of the sidebar, for lack of room.
    pub(crate) fn hides_sidebar(&self, egui: &egui::Context) -> bool {
        self.is_shown(egui) && egui.content_rect().width() < ROOMY_WIDTH
    }

    pub(crate) fn hide(&mut self) {
        self.wish = Some(false);
    }

    /// The text of the file on show, if the pane has read it.
    pub(crate) fn text(&self, cx: &WindowContext) -> Option<String> {
        Some(self.buffers[self.index_of(&self.on_show(cx)?)?].text.contents())
    }

    fn on_show(&self, cx: &WindowContext) -> Option<ProblemSource> {
        self.shown_in(&cx.front?.1)
    }

    fn shown_in(&self, tab: &Context) -> Option<ProblemSource> {
        let own = tab.problem.source();
        let visited = self.visit.as_ref().filter(|(_, from)| from == own).map(|(it, _)| it);
        Some(visited.unwrap_or(own).clone()).filter(|it| *it != ProblemSource::Nothing)
    }

    fn index_of(&self, source: &ProblemSource) -> Option<usize> {
        let same = self.buffers.iter().position(|it| it.source == *source);
        same.or_else(|| self.buffers.iter().position(|it| it.is_of(source)))
    }

    fn open(&mut self, source: &ProblemSource) -> Result<&mut Buffer, FileError> {
        Ok(match self.index_of(source) {
            Some(index) => &mut self.buffers[index],
            None => self.buffers.push_mut(Buffer::open(source)?),
        })
    }

    pub(crate) fn perform(&mut self, action: SourceAction, cx: &WindowContext) {
        match action {
            SourceAction::Show => self.wish = self.wish.or(Some(true)),
            SourceAction::Toggle => cx.send(SourceCommand::Toggle),
            SourceAction::Reveal { source, line } => {
                if let Err(error) = self.reveal(source, line, cx) {
                    cx.send(Notice::error(error));
                }
            }
            SourceAction::Save(saving) => self.save(saving, cx),
            SourceAction::SaveAs(saving, path) => self.write(saving, &path, cx),
        }
    }

    fn reveal(
        &mut self,
        source: ProblemSource,
        line: usize,
        cx: &WindowContext,
    ) -> Result<(), FileError> {
        let Some((_, tab)) = cx.front else { return Ok(()) };
        let (buffer, own) = (self.open(&source)?, tab.problem.source());
        let is_own = buffer.is_of(own);
        let line = match line.saturating_sub(1) {
            line if is_own && tab.problem.draft().is_some() => line,
            line => buffer.line_saved_as(line),
        };
        let start = buffer.text.clamp(Spot::start_of(line));
        buffer.text.select(Selection::of(start..buffer.text.end_of(start.line)));
        buffer.view.reveal(start);
        self.visit = (!is_own).then(|| (source, own.clone()));
        self.followed = Some((own.clone(), tab.problem.target.clone()));
        self.wish = Some(true);
        Ok(())
    }

    /// Once a frame, before the window's shortcuts and the features.
    pub(crate) fn update(&mut self, cx: &WindowContext) {
        self.take_keys(cx);
        if let Some(source) = self.on_show(cx).filter(|_| self.questions.is_empty()) {
            self.look_outside(&source, cx);
        }
        let own = cx.front.and_then(|(_, tab)| self.index_of(tab.problem.source()));
        let (now, mut is_typing) = (cx.egui.input(|input| input.time), false);
        for (index, buffer) in self.buffers.iter_mut().enumerate() {
            if buffer.settle(now, PAUSE_SECONDS) {
                is_typing |= own == Some(index);
                cx.egui.request_repaint_after_secs(PAUSE_SECONDS as f32 / 2.0);
            }
        }
        if let Some(autosave) = &mut self.autosave {
            autosave.follow(&self.buffers, cx);
        }
        let Some((_, tab)) = cx.front else { return };
        let text = own.and_then(|index| self.buffers[index].draft.text.clone());
        let reads_drafts =
            tab.preferences.provers.choice_for(tab.problem.source()).backend.reads_drafts;
        let (text, is_typing) = (text.filter(|_| reads_drafts), is_typing && reads_drafts);
        if (text.as_ref(), is_typing) != (tab.problem.draft(), tab.problem.is_being_typed) {
            cx.send(ProblemAction::Draft { text, is_typing });
        }
    }

    fn take_keys(&mut self, cx: &WindowContext) {
        let has_keys =
            cx.egui.memory(|it| it.has_focus(view::id()) && it.top_modal_layer().is_none());
        let index = self.on_show(cx).filter(|_| has_keys).and_then(|it| self.index_of(&it));
        let Some(Buffer { text, highlighter, view, .. }) = index.map(|it| &mut self.buffers[it])
        else {
            return;
        };
        let before = text.revision();
        view.take_keys(text, highlighter, cx.egui);
        if text.revision() != before {
            self.due_pick = Some(Pick::Theorem);
        }
        // These mean the strategy while the keys are elsewhere.
        for (modifiers, key, command) in [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::S, SourceCommand::SaveAs),
            (Modifiers::COMMAND, Key::S, SourceCommand::Save),
            (Modifiers::COMMAND, Key::F, SourceCommand::Find),
        ] {
            if cx.egui.input_mut(|input| input.consume_key(modifiers, key)) {
                command.perform(self, cx);
            }
        }
    }
}
