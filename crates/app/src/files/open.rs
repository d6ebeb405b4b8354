//! Opening files of every kind. One that cannot be read leaves the editor as it was.

use super::{FileAction, Origin, dialog::Dialog, mapping::Mapper, origin::Home, watch::Snapshot};
use crate::{Editor, document::Edit, problem::Problem, shell::Notice, style, tab::Tab};
use egui::{Align2, Id, LayerId, Order, Stroke, StrokeKind, TextStyle};
use proofwire_core::{Graph, Strategy};
use proofwire_diagram::Ink;
use proofwire_formats::{
    FileError, FileKind, Imported,
    bundled::{BundledStrategy, STRATEGIES},
    import_strategy, open_strategy, read_text,
};
use proofwire_runner::{ProblemSource, Recording};
use std::path::Path;

pub(super) fn any(editor: &mut Editor, path: &Path) -> Result<(), FileError> {
    if let Some(index) = editor.tabs.iter().position(|tab| tab.origin.saves_to(path)) {
        editor.active = Some(index);
        return Ok(());
    }
    let named = STRATEGIES.iter().find(|each| Path::new(each.name) == path);
    if let Some(named) = named.filter(|_| !path.is_file()) {
        return bundled(editor, *named);
    }
    match FileKind::of(path) {
        FileKind::Other => problem(editor, path),
        FileKind::Recording => recording(editor, path),
        _ => strategy(editor, path),
    }
}

fn strategy(editor: &mut Editor, path: &Path) -> Result<(), FileError> {
    // Taken before reading, so that a change in between is not mistaken for what was read.
    let snapshot = Snapshot::of(path);
    let Imported { strategy, kind, remarks, .. } = import_strategy(path)?;
    let origin =
        if kind == FileKind::Pws { Origin::file(path, snapshot) } else { Origin::imported(path) };
    if kind == FileKind::Tinker {
        let mapper =
            Mapper::new(origin.id, format!("Imported {} from Tinker", origin.title()), remarks);
        editor.files.dialogs.push_back(Dialog::Mapping(mapper));
    }
    add_tab(editor, strategy, origin);
    editor.files.remember(path);
    Ok(())
}

fn recording(editor: &mut Editor, path: &Path) -> Result<(), FileError> {
    let recording = Recording::open(path)?;
    add_tab(editor, Strategy::clone(&recording.strategy), Origin::imported(path));
    if let Some(tab) = editor.tab_mut() {
        // An empty theory: a replay must start no prover of the user's, and has no theorem to pick.
        let mut empty = STRATEGIES[0].example.0;
        (empty.file_name, empty.text) = ("no theorems", "");
        tab.problem = Problem::new(ProblemSource::Bundled(empty), None);
        tab.debugger.replay(recording);
    }
    editor.files.remember(path);
    Ok(())
}

pub(super) fn problem(editor: &mut Editor, path: &Path) -> Result<(), FileError> {
    if FileKind::of(path) != FileKind::Other {
        return any(editor, path);
    }
    read_text(path)?;
    if let Some(strategy) = crate::problem::strategy_for(path, editor.tab()) {
        bundled(editor, strategy)?;
    }
    if let Some(tab) = editor.tab_mut() {
        tab.problem = Problem::new(ProblemSource::File(path.to_owned()), None);
    }
    editor.files.remember(path);
    Ok(())
}

pub(super) fn bundled(editor: &mut Editor, bundled: BundledStrategy) -> Result<(), FileError> {
    let (theory, theorem) = bundled.example;
    add_tab(editor, bundled.open()?, Origin::new(bundled.name, Home::Nowhere));
    if let Some(tab) = editor.tab_mut() {
        tab.problem = Problem::new(ProblemSource::Bundled(theory), Some(theorem));
    }
    Ok(())
}

pub(super) fn blank(editor: &mut Editor) {
    let is_taken = |title: &str| editor.tabs.iter().any(|tab| tab.origin.title() == title);
    let title = proofwire_core::fresh_name("untitled", is_taken);
    add_tab(editor, Strategy::new("main", Graph::default()), Origin::new(&title, Home::Nowhere));
}

/// The new tab gets the theorems of the one in front.
pub(super) fn add_tab(editor: &mut Editor, strategy: Strategy, origin: Origin) {
    let example = || Problem::new(ProblemSource::Bundled(STRATEGIES[0].example.0), None);
    let mut tab =
        Tab::new(strategy, origin, editor.tab().map_or_else(example, |tab| tab.problem.twin()));
    tab.origin.saved = Some(tab.document.revision());
    editor.add_tab(tab);
}

/// Takes the front tab's file as it is now. This is an edit, so Undo brings back what was there.
pub(super) fn reload(editor: &mut Editor) {
    let Some(tab) = editor.tab_mut() else { return };
    let Home::File { path, .. } = &tab.origin.home else { return };
    let (path, known) = (path.clone(), Snapshot::of(path));
    let replaced = open_strategy(&path).and_then(|strategy| {
        tab.edit(Edit::Replace("reload", strategy.into()))
            .map_err(|refusal| FileError::new(&path, refusal))
    });
    let notice = replaced.map_or_else(Notice::error, |_| {
        (tab.origin.home, tab.origin.saved) =
            (Home::File { path, known, noticed: known }, Some(tab.document.revision()));
        Notice::info(format!(
            "Reloaded {} from disk. Undo brings back what was here.",
            tab.origin.title()
        ))
    });
    editor.outbox.push(notice);
}

pub(super) fn take_dropped(editor: &mut Editor, ctx: &egui::Context) {
    for file in ctx.input_mut(|input| std::mem::take(&mut input.raw.dropped_files)) {
        editor.outbox.push(FileAction::Open(file.path().to_owned()));
    }
    if ctx.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let (painter, rect) =
        (ctx.layer_painter(LayerId::new(Order::Foreground, Id::new("drop"))), ctx.content_rect());
    let [paper, accent] =
        [Ink::Paper, Ink::Accent].map(|ink| style::colour(style::theme(ctx), ink));
    painter.rect(
        rect.shrink(10.0),
        12.0,
        paper.gamma_multiply(0.88),
        Stroke::new(2.0, accent),
        StrokeKind::Inside,
    );
    let font = TextStyle::Heading.resolve(&ctx.global_style());
    painter.text(
        rect.center(),
        Align2::CENTER_CENTER,
        "Drop strategies, theorems or recordings to open them",
        font,
        accent,
    );
}
