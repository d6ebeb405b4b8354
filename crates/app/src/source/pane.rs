//! The panel: the file's name, the text with its margin, and what the prover has against it.

use super::{
    Pick, SourceCommand, Sources,
    buffer::Buffer,
    fault,
    text::{Selection, Spot},
    view::{self, Decoration},
};
use crate::{
    context::{Context, MarginMark, SourceLine},
    messages::{CommandSet, FileAction, TabId},
    theorems::{Fault, ProblemAction},
    ui::{
        icons, style,
        tokens::{space, text as size},
    },
};
use egui::{
    Align, Align2, Button, FontId, Frame, Label, Layout, Margin, Panel, Rect, Sense, Ui,
    text::LayoutJob,
};
use proofwire_diagram::Ink;
use proofwire_runner::Target;
use std::ops::Range;

const MOST_ROWS_OF_A_FAULT: usize = 3;

/// The mark that some feature has for a line.
type Marks<'a> = &'a dyn Fn(&SourceLine) -> Option<MarginMark>;

impl Sources {
    pub(crate) fn show_pane(&mut self, ui: &mut Ui, tab: TabId, cx: &Context, marks: Marks) {
        if !self.is_shown(cx.egui) {
            return;
        }
        let width = ui.ctx().content_rect().width();
        let panel = Panel::left(egui::Id::new(("source", self.hides_sidebar(cx.egui))))
            .default_size(if self.hides_sidebar(cx.egui) {
                0.31 * width
            } else {
                (0.26 * width).min(700.0)
            })
            .size_range(240.0..=(0.6 * width).max(240.0))
            .frame(Frame::new().fill(style::ink(ui, Ink::Paper)));
        panel.show(ui, |ui| {
            let source = self.shown_in(cx);
            let opened = source.as_ref().map(|it| self.open(it).map(|_| ()));
            let index = source.as_ref().and_then(|it| self.index_of(it));
            bar(ui, Panel::top("source title"), Ink::Panel, |ui| self.title(ui, index, cx));
            match index {
                Some(index) => self.contents(ui, index, tab, cx, marks),
                None => {
                    let why = opened.and_then(Result::err).map(|it| it.to_string());
                    let text = why.unwrap_or("Open a file of theorems, or start a new one.".into());
                    ui.centered_and_justified(|ui| style::hint(ui, text));
                }
            }
        });
    }

    fn title(&mut self, ui: &mut Ui, index: Option<usize>, cx: &Context) {
        let buffer = index.map(|it| &self.buffers[it]);
        let is_visit = buffer.is_some_and(|it| !it.is_of(cx.problem.source()));
        let mut goes_back = false;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if style::icon(ui, icons::X, "Hide the source").clicked() {
                cx.send(SourceCommand::Toggle);
            }
            if style::icon(ui, icons::MAGNIFYING_GLASS, "Find in the source…").clicked() {
                cx.send(SourceCommand::Find);
            }
            if buffer.is_some_and(Buffer::is_dirty)
                && style::icon_switch(ui, icons::FLOPPY_DISK, "Save the source", true).clicked()
            {
                cx.send(SourceCommand::Save);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                goes_back = is_visit
                    && style::icon(ui, icons::ARROW_LEFT, "Back to the theorems").clicked();
                self.file_menu(ui, buffer, cx);
            });
        });
        if goes_back {
            self.visit = None;
        }
    }

    /// It also leads to unsaved texts that no tab shows.
    fn file_menu(&self, ui: &mut Ui, shown: Option<&Buffer>, cx: &Context) {
        let title = |it: &Buffer| format!("{}{}", it.name(), if it.is_dirty() { " •" } else { "" });
        let name = shown.map_or("No file".into(), title);
        let caret = style::glyph(icons::CARET_DOWN).size(size::TINY).weak();
        let button = Button::new((style::bold(&name), caret)).frame_when_inactive(false).truncate();
        let button = style::named(ui.add(button), &format!("Source {name}"));
        egui::Popup::menu(&button).show(|ui| {
            let is_other = |it: &&Buffer| shown.is_none_or(|shown| shown.source != it.source);
            for other in self.buffers.iter().filter(|it| it.is_dirty()).filter(is_other) {
                if ui.button(title(other)).on_hover_text("It has unsaved changes").clicked() {
                    cx.send(ProblemAction::open(other.source.clone(), None));
                }
            }
            if ui.button("Open theorems…").clicked() {
                cx.send(FileAction::ChooseProblem);
            }
            let is_dirty = shown.is_some_and(Buffer::is_dirty);
            for (command, applies) in [
                (SourceCommand::New, true),
                (SourceCommand::SaveAs, shown.is_some()),
                (SourceCommand::Revert, is_dirty),
            ] {
                if ui.add_enabled(applies, Button::new(command.command().label)).clicked() {
                    cx.send(command);
                }
            }
        });
    }

    fn contents(&mut self, ui: &mut Ui, index: usize, tab: TabId, cx: &Context, marks: Marks) {
        let (problem, is_own) = (cx.problem, self.buffers[index].is_of(cx.problem.source()));
        if is_own {
            self.follow_problem(index, tab, cx);
        }
        let buffer = &mut self.buffers[index];
        if let Some(finder) = &mut self.finder
            && !bar(ui, Panel::top("source finder"), Ink::Panel, |ui| finder.show(ui, buffer))
        {
            self.finder = None;
        }
        let found = self.finder.as_ref().map_or(&[][..], |it| &it.found);
        let mut decoration = Decoration { found, ..Decoration::default() };
        if is_own {
            decorate(&mut decoration, buffer, cx);
            footer(ui, buffer, &mut decoration, cx);
        }
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(view::id()));
        }
        let shown = buffer.view.show(ui, &mut buffer.text, &mut buffer.highlighter, &decoration);
        for (line, rect) in shown.margin {
            let number = buffer.text.lines()[line].tags.saved_as.map(|it| it + 1);
            let theorem = buffer.theorem_on(line, problem).filter(|_| is_own);
            if let Some(mark) = marks(&SourceLine { source: &buffer.source, number, theorem }) {
                margin_mark(ui, rect, shown.viewport, line, mark, cx);
            }
        }
        match shown.clicked.filter(|_| is_own) {
            Some(_) if problem.is_behind() => self.due_pick = Some(Pick::Point),
            Some(at) if let Some(target) = buffer.target_at(at, problem) => self.pick(target, cx),
            _ => {}
        }
    }

    fn pick(&mut self, target: Target, cx: &Context) {
        self.followed = Some((cx.problem.source().clone(), target.clone()));
        if target != cx.problem.target {
            cx.send(ProblemAction::Pick(target));
        }
    }

    /// Picks the theorem that has just been typed, and scrolls to one that was picked elsewhere.
    fn follow_problem(&mut self, index: usize, tab: TabId, cx: &Context) {
        let (buffer, problem) = (&mut self.buffers[index], cx.problem);
        if !problem.is_settled() || problem.theorems().is_empty() {
            return;
        }
        let pick = Some((problem.source().clone(), problem.target.clone()));
        buffer.outline(tab, problem);
        if let Some(due) = self.due_pick.take() {
            let caret = buffer.text.selection().caret;
            // Enter leaves the caret on a blank line below what was typed.
            let is_blank = buffer.text.line(caret.line).trim().is_empty();
            let at = Spot::start_of(caret.line.saturating_sub(is_blank.into()));
            let typed = buffer.target_at(at, problem);
            let other = typed
                .and_then(|it| it.theorem())
                .filter(|it| Some(*it) != problem.target.theorem());
            let target = if due == Pick::Point {
                buffer.target_at(caret, problem)
            } else {
                other.map(Target::Theorem)
            };
            match target {
                Some(target) => self.pick(target, cx),
                None => self.followed = pick,
            }
        } else if self.followed != pick {
            self.followed = pick;
            if let Some(passage) =
                problem.target.theorem().and_then(|it| buffer.passage_of(it, problem))
            {
                let start = Spot::start_of(passage.lines.start);
                buffer
                    .view
                    .reveal(passed(&passage.sentences, &problem.target).map_or(start, |it| it.end));
            }
        }
    }
}

/// A strip across the pane.
fn bar<T>(ui: &mut Ui, panel: Panel, fill: Ink, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let margin = Margin::symmetric(space::SNUG as i8, space::TIGHT as i8);
    let frame = Frame::new().fill(style::ink(ui, fill)).inner_margin(margin);
    panel.frame(frame).resizable(false).show(ui, |ui| ui.horizontal(contents).inner).inner
}

/// The sentences that a run starts after.
fn passed(sentences: &[Range<Spot>], target: &Target) -> Option<Range<Spot>> {
    let Target::Inside { sentences: count, .. } = target else { return None };
    Some(sentences.first()?.start..sentences.get(count.checked_sub(1)?)?.end)
}

fn decorate(decoration: &mut Decoration, buffer: &mut Buffer, cx: &Context) {
    let target = &cx.problem.target;
    if let Some(passage) = target.theorem().and_then(|it| buffer.passage_of(it, cx.problem)) {
        (decoration.passed, decoration.picked) =
            (passed(&passage.sentences, target), passage.lines);
    }
}

fn footer(ui: &mut Ui, buffer: &mut Buffer, decoration: &mut Decoration, cx: &Context) {
    let problem = cx.problem;
    let unread = problem.prover.as_ref().filter(|it| buffer.is_dirty() && !it.backend.reads_drafts);
    if let Some(fault) = problem.fault() {
        let range = fault::range(&fault, buffer, problem);
        let is_clicked =
            bar(ui, Panel::bottom("source fault"), Ink::Panel, |ui| complaint(ui, &fault));
        if let Some(range) = range.clone().filter(|_| is_clicked) {
            buffer.view.reveal(range.start);
            buffer.text.select(Selection::at(range.start));
            ui.memory_mut(|memory| memory.request_focus(view::id()));
        }
        // While the text is ahead of the prover, the place may have moved.
        decoration.fault = range.filter(|_| problem.is_settled());
    } else if unread.is_some() {
        bar(ui, Panel::bottom("source fault"), Ink::Panel, |ui| {
            style::hint(ui, "This prover reads the file on disk. Save to let it see your changes.");
        });
    }
}

/// Says whether it was clicked. The theorem panel has all of a long one.
fn complaint(ui: &mut Ui, fault: &Fault) -> bool {
    ui.label(style::glyph(icons::WARNING_CIRCLE).color(style::ink(ui, Ink::Failure)));
    let (font, colour) = (FontId::proportional(size::SMALL), style::ink(ui, Ink::Text));
    let mut job = LayoutJob::simple(fault.to_string(), font, colour, ui.available_width());
    job.wrap.max_rows = MOST_ROWS_OF_A_FAULT;
    let label = Label::new(ui.painter().layout_job(job)).sense(Sense::click());
    ui.add(label).on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

fn margin_mark(ui: &Ui, rect: Rect, viewport: Rect, line: usize, mark: MarginMark, cx: &Context) {
    let MarginMark { icon, ink, meaning, actions } = mark;
    let response =
        ui.interact(rect.intersect(viewport), ui.id().with(("mark", line)), Sense::click());
    let painter = ui.painter_at(viewport);
    if response.hovered() || response.has_focus() {
        painter.circle_filled(rect.center(), rect.height() / 2.0, style::ink(ui, Ink::Hover));
    }
    painter.text(
        rect.center(),
        Align2::CENTER_CENTER,
        icon,
        style::icon_font(size::BODY),
        style::ink(ui, ink),
    );
    if style::named(response, &meaning).on_hover_text(meaning).clicked() {
        for action in actions {
            cx.send(action);
        }
    }
}
