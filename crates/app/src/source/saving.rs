//! Saving, changes on disk and quitting, with what is asked before any text could be lost.

use super::{
    Sources,
    buffer::{Buffer, Outside},
    recovery::Leftovers,
};
use crate::{
    context::WindowContext,
    messages::{FileAction, Notice, Saving},
    theorems::ProblemAction,
    ui::dialog::{self, Asking, Reply},
};
use egui::ViewportCommand;
use proofwire_runner::ProblemSource;
use std::path::Path;

pub(super) enum Question {
    /// The window is to close.
    Unsaved(ProblemSource),
    /// The file has changed on disk, and so has the text.
    Changed(ProblemSource),
    /// Saving would overwrite a change on disk.
    Overwrite(Saving),
    Recover(Leftovers),
}

fn name_of(source: &ProblemSource) -> String {
    source.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Question {
    fn asking(&self) -> Asking {
        match self {
            Self::Unsaved(source) => Asking::unsaved(&name_of(source)),
            Self::Changed(source) => Asking::changed(&name_of(source)),
            Self::Overwrite(saving) => Asking::overwrite(&name_of(&saving.source)),
            Self::Recover(leftovers) => Asking {
                title: format!("Recover the changes to {}?", leftovers.names()),
                text: "Proofwire ended before they were saved.",
                safe: "Recover them",
                drastic: "Discard them",
                cancel: Some("Ask next time"),
            },
        }
    }
}

impl Sources {
    pub(super) fn save(&mut self, saving: Saving, cx: &WindowContext) {
        let Some(index) = self.index_of(&saving.source) else { return };
        match self.buffers[index].source.file().map(Path::to_owned) {
            None => cx.send(FileAction::ChooseSourcePath(saving)),
            Some(_) if self.buffers[index].would_overwrite() => {
                self.questions.push_front(Question::Overwrite(saving));
            }
            Some(path) => self.write(saving, &path, cx),
        }
    }

    /// Asks nothing.
    pub(super) fn write(&mut self, saving: Saving, path: &Path, cx: &WindowContext) {
        let target = ProblemSource::File(path.to_owned());
        let other = self.index_of(&target).filter(|it| Some(*it) != self.index_of(&saving.source));
        if let Some(index) = other {
            if self.buffers[index].is_dirty() {
                let name = name_of(&target);
                return cx.send(Notice::error(format!(
                    "{name} has unsaved changes of its own. Choose another name."
                )));
            }
            self.buffers.remove(index);
        }
        let written = self.open(&saving.source).and_then(|buffer| {
            let was_own = cx.front.filter(|(_, tab)| buffer.is_of(tab.problem.source()));
            buffer.write_to(path)?;
            Ok(was_own.filter(|(_, tab)| !buffer.is_of(tab.problem.source())))
        });
        match written {
            Ok(Some((_, tab))) => cx.send(ProblemAction::Open(tab.problem.moved_to(target).into())),
            Ok(None) => {
                if let Some((visited, _)) = self.visit.as_mut().filter(|it| it.0 == saving.source) {
                    *visited = target;
                }
            }
            Err(error) => {
                return cx.send(Notice::error(format!(
                    "{error}. Your text is still open: try Save the source as."
                )));
            }
        }
        if saving.then_quits {
            cx.egui.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn look_outside(&mut self, source: &ProblemSource, cx: &WindowContext) {
        let Some(buffer) = self.index_of(source).map(|it| &mut self.buffers[it]) else { return };
        let was_dirty = buffer.is_dirty();
        match buffer.look_outside() {
            None => {}
            Some(Outside::Removed) => {
                let path = source.path().display();
                cx.send(Notice::error(format!(
                    "{path} is no longer on disk. Save writes it again."
                )));
            }
            Some(Outside::Changed) if was_dirty => {
                self.questions.push_back(Question::Changed(source.clone()));
            }
            Some(Outside::Changed) => reload(buffer, cx),
        }
    }

    /// Holds the window open while a text is unsaved, and says whether it has.
    pub(crate) fn guard_quit(&mut self, cx: &WindowContext) -> bool {
        if !cx.egui.input(|input| input.viewport().close_requested()) {
            return false;
        }
        let Some(unsaved) = self.buffers.iter().find(|it| it.is_dirty()) else {
            // No further frame may come to clear the copy of what has just been saved.
            if let Some(autosave) = &mut self.autosave {
                autosave.follow(&[], cx);
            }
            return false;
        };
        for command in [
            ViewportCommand::CancelClose,
            ViewportCommand::Minimized(false),
            ViewportCommand::Focus,
        ] {
            cx.egui.send_viewport_cmd(command);
        }
        self.questions.retain(|it| !matches!(it, Question::Unsaved(_)));
        self.questions.push_front(Question::Unsaved(unsaved.source.clone()));
        true
    }

    pub(crate) fn show_question(&mut self, cx: &WindowContext) {
        let reply = self.questions.front().and_then(|it| dialog::ask(cx.egui, &it.asking()));
        let Some((reply, question)) = reply.and_then(|it| Some((it, self.questions.pop_front()?)))
        else {
            return;
        };
        cx.egui.request_repaint();
        match (question, reply) {
            (_, Reply::Cancel) | (Question::Changed(_), Reply::Safe) => {}
            (Question::Unsaved(source), Reply::Safe) => {
                self.save(Saving { source, then_quits: true }, cx);
            }
            (Question::Unsaved(source), Reply::Drastic) => {
                self.buffers.retain(|it| it.source != source);
                cx.egui.send_viewport_cmd(ViewportCommand::Close);
            }
            (Question::Changed(source), Reply::Drastic) => {
                if let Some(index) = self.index_of(&source) {
                    reload(&mut self.buffers[index], cx);
                }
            }
            (Question::Overwrite(saving), Reply::Safe) => {
                cx.send(FileAction::ChooseSourcePath(saving));
            }
            (Question::Overwrite(saving), Reply::Drastic) => {
                let path = saving.source.path().to_owned();
                self.write(saving, &path, cx);
            }
            (Question::Recover(leftovers), Reply::Safe) => self.recover(leftovers, cx),
            (Question::Recover(leftovers), Reply::Drastic) => leftovers.discard(),
        }
    }
}

fn reload(buffer: &mut Buffer, cx: &WindowContext) {
    if let Err(error) = buffer.reload() {
        cx.send(Notice::error(error));
    }
}
