//! The Source menu.

use super::{Sources, grammar::Grammar};
use crate::{
    context::WindowContext,
    messages::{Notice, Saving, chord, commands},
    theorems::ProblemAction,
};
use egui::Key;
use proofwire_runner::{BACKENDS, ProblemSource};
use std::path::PathBuf;

commands! { SourceCommand in "Source"
    {
        Toggle: "Show or hide the source" = chord(Key::J),
        Find: "Find in the source…",
    }
    {
        New: "New file of theorems" = chord(Key::N).shifted(),
        Save: "Save the source",
        SaveAs: "Save the source as…",
        Revert: "Revert the source",
    }
}

impl SourceCommand {
    pub(crate) fn applies(self, sources: &Sources, cx: &WindowContext) -> bool {
        let buffer = sources.on_show(cx).and_then(|it| sources.index_of(&it));
        let buffer = buffer.map(|index| &sources.buffers[index]);
        match self {
            Self::Toggle | Self::New => cx.front.is_some(),
            Self::Find | Self::SaveAs => sources.on_show(cx).is_some(),
            Self::Save | Self::Revert => buffer.is_some_and(|it| it.is_dirty()),
        }
    }

    pub(crate) fn perform(self, sources: &mut Sources, cx: &WindowContext) {
        match (self, sources.on_show(cx)) {
            (Self::Toggle, _) if sources.is_shown(cx.egui) => sources.hide(),
            (Self::Toggle, _) => sources.focus(),
            (Self::New, _) => {
                cx.send(ProblemAction::open(untitled(sources, cx), None));
                sources.focus();
            }
            (_, None) => {}
            (Self::Find, _) => {
                sources.wish = Some(true);
                sources.finder.get_or_insert_default().wants_focus = true;
            }
            (Self::Save, Some(source)) => sources.save(Saving { source, then_quits: false }, cx),
            (Self::SaveAs, Some(source)) => {
                cx.send(crate::messages::FileAction::ChooseSourcePath(Saving {
                    source,
                    then_quits: false,
                }));
            }
            (Self::Revert, Some(source)) => {
                if let Err(error) = sources.open(&source).and_then(|it| it.reload()) {
                    cx.send(Notice::error(error));
                }
            }
        }
    }
}

impl Sources {
    fn focus(&mut self) {
        (self.wish, self.wants_focus) = (Some(true), true);
    }
}

/// For the tab's prover, if that can read text which is in no file.
fn untitled(sources: &Sources, cx: &WindowContext) -> ProblemSource {
    let own = cx.front.and_then(|(_, tab)| Some(tab.problem.prover.as_ref()?.backend));
    let backend = own.filter(|it| it.reads_drafts).unwrap_or(&BACKENDS[0]);
    let path_of = |stem: &str| PathBuf::from(stem).with_extension(backend.extensions[0]);
    let is_taken = |stem: &str| sources.buffers.iter().any(|it| it.source.path() == path_of(stem));
    let path = path_of(&proofwire_core::fresh_name("untitled", is_taken));
    ProblemSource::Draft { text: Grammar::of(&path).starter.into(), path, has_file: false }
}
