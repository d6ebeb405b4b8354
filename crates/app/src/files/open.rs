//! Opening files of every kind. One that cannot be read leaves the editor as it was.

use super::{Files, Origin, dialog::Dialog, mapping::Mapper, origin::Home, watch::Snapshot};
use crate::{
    context::{TabAction, WindowContext},
    messages::{FileAction, Notice, SourceAction, TabId},
    theorems::ProblemAction,
    ui::style,
};
use egui::{Align2, Id, LayerId, Order, Stroke, StrokeKind, TextStyle};
use proofwire_core::{Graph, Strategy};
use proofwire_diagram::Ink;
use proofwire_formats::{
    FileError, FileKind, Imported,
    bundled::{BundledStrategy, STRATEGIES},
    import_with, open_strategy, read_text,
};
use proofwire_runner::{AnyBackend, BACKENDS, ProblemSource, Recording};
use std::path::Path;

type Opened = Result<(), FileError>;

pub(super) fn any(files: &mut Files, path: &Path, cx: &WindowContext) -> Opened {
    if let Some(origin) = files.origins.values().find(|origin| origin.saves_to(path)) {
        cx.raise(origin.id);
        return Ok(());
    }
    let named = STRATEGIES.iter().find(|each| Path::new(each.name) == path);
    if let Some(named) = named.filter(|_| !path.is_file()) {
        return bundled(files, *named, cx);
    }
    match FileKind::of(path) {
        FileKind::Other => problem(files, path, cx),
        FileKind::Recording => recording(files, path, cx),
        _ => strategy(files, path, cx),
    }
}

fn strategy(files: &mut Files, path: &Path, cx: &WindowContext) -> Opened {
    // Taken before reading, so that a change in between is not mistaken for what was read.
    let snapshot = Snapshot::of(path);
    let Imported { strategy, kind, remarks, .. } = import_with(path, &proofwire_export::AsDrawn)?;
    let origin =
        if kind == FileKind::Pws { Origin::file(path, snapshot) } else { Origin::imported(path) };
    if kind == FileKind::Tinker {
        let mapper =
            Mapper::new(origin.id, format!("Imported {} from Tinker", origin.title()), remarks);
        files.dialogs.push_back(Dialog::Mapping(mapper));
    }
    add_tab(files, strategy, origin, cx);
    files.remember(path);
    Ok(())
}

fn recording(files: &mut Files, path: &Path, cx: &WindowContext) -> Opened {
    let mut recording = Recording::open(path)?;
    std::sync::Arc::make_mut(&mut recording.strategy).upgrade();
    add_tab(files, Strategy::clone(&recording.strategy), Origin::imported(path), cx);
    // An empty theory: a replay must start no prover of the user's, and has no theorem to pick.
    let mut empty = STRATEGIES[0].example.0;
    (empty.file_name, empty.text) = ("no theorems", "");
    cx.send(ProblemAction::open(ProblemSource::Bundled(empty), None));
    cx.send(TabAction::Replay(recording.into()));
    files.remember(path);
    Ok(())
}

pub(super) fn problem(files: &mut Files, path: &Path, cx: &WindowContext) -> Opened {
    if FileKind::of(path) != FileKind::Other {
        return any(files, path, cx);
    }
    read_text(path)?;
    // As `proofwire prove` would choose.
    let auto = AnyBackend::for_file(path).auto;
    if files.front(cx).is_none_or(|origin| gives_way(origin, auto, cx)) {
        bundled(files, auto, cx)?;
        // Who comes with theorems and no strategy wants to see them.
        cx.send(SourceAction::Show);
    }
    cx.send(ProblemAction::open(ProblemSource::File(path.to_owned()), None));
    files.remember(path);
    Ok(())
}

/// What the editor opened by itself gives way to the strategy for another prover.
fn gives_way(origin: &Origin, auto: BundledStrategy, cx: &WindowContext) -> bool {
    let is_first = origin.title() == STRATEGIES[0].name;
    let name = if is_first { BACKENDS[0].auto.name } else { origin.title() };
    let is_default = BACKENDS.iter().any(|backend| backend.auto.name == name);
    is_default && name != auto.name && origin.path().is_none() && !origin.is_dirty(cx)
}

pub(super) fn bundled(files: &mut Files, bundled: BundledStrategy, cx: &WindowContext) -> Opened {
    let (theory, theorem) = bundled.example;
    add_tab(files, bundled.open()?, Origin::new(bundled.name, Home::Nowhere), cx);
    cx.send(ProblemAction::open(ProblemSource::Bundled(theory), Some(theorem)));
    Ok(())
}

pub(super) fn drawn(files: &mut Files, strategy: Strategy, cx: &WindowContext) {
    let origin = Origin::new(strategy.main.as_str(), Home::Nowhere);
    add_tab(files, strategy, origin, cx);
}

pub(super) fn blank(files: &mut Files, cx: &WindowContext) {
    let is_taken = |title: &str| files.origins.values().any(|origin| origin.title() == title);
    let origin = Origin::new(&proofwire_core::fresh_name("untitled", is_taken), Home::Nowhere);
    add_tab(files, Strategy::new("main", Graph::default()), origin, cx);
}

pub(super) fn add_tab(files: &mut Files, strategy: Strategy, origin: Origin, cx: &WindowContext) {
    cx.send(TabAction::Add(origin.id, strategy.into()));
    files.origins.insert(origin.id, origin);
}

/// Takes a tab's file as it is now. This is an edit, so Undo brings back what was there.
pub(super) fn reload(files: &mut Files, id: TabId, cx: &WindowContext) {
    let Some(origin) = files.origins.get_mut(&id) else { return };
    let Home::File { path, known, noticed } = &mut origin.home else { return };
    let snapshot = Snapshot::of(path);
    match open_strategy(path) {
        Ok(strategy) => {
            (*known, *noticed) = (snapshot, snapshot);
            cx.send(TabAction::Reload(id, strategy.into()));
            let name = origin.title();
            cx.send(Notice::info(format!(
                "Reloaded {name} from disk. Undo brings back what was here."
            )));
        }
        Err(error) => cx.send(Notice::error(error)),
    }
}

pub(super) fn take_dropped(cx: &WindowContext) {
    let ctx = cx.egui;
    for file in ctx.input_mut(|input| std::mem::take(&mut input.raw.dropped_files)) {
        cx.send(FileAction::Open(file.path().to_owned()));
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
