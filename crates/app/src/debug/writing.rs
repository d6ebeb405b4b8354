//! Putting proofs into the problem's file. The prover checks the whole file first, which takes a while.

use super::{Debugger, RunCommand, survey::Survey, words};
use crate::{
    context::Context,
    messages::Notice,
    theorems::{ProblemAction, Task},
    ui::style,
};
use egui::Ui;
use proofwire_core::prover::{Script, Standing, WriteBack};
use proofwire_formats::FileError;
use proofwire_runner::{Job, ProblemSource, Stamps, Target, Update, Workbench};

pub(super) struct Writing {
    file: String,
    job: Job<Result<(WriteBack, Stamps), FileError>>,
}

/// Whose proofs are written.
#[derive(Clone, Copy)]
pub(super) enum Author {
    Run,
    Table,
}

/// What a button would write if it were clicked now.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    author: Author,
    proofs: usize,
    is_busy: bool,
}

impl Author {
    /// Its checked scripts that can take the place of an admitted proof in the file as it now is.
    fn proofs<'a>(self, debugger: &'a Debugger, cx: &Context) -> Vec<(&'a Task, &'a Script)> {
        let mut proofs: Vec<_> = match self {
            Self::Run => debugger.run.iter().filter_map(super::Run::script).collect(),
            Self::Table => debugger.survey.iter().flat_map(Survey::scripts).collect(),
        };
        proofs.retain(|(task, script)| {
            let Target::Theorem(theorem) = task.target else { return false };
            let written = cx.problem.theorems().get(theorem).and_then(|it| it.written.as_ref());
            matches!(task.source, ProblemSource::File(_))
                && (&task.source, task.edition) == (cx.problem.source(), cx.problem.edition)
                && script.standing == Standing::Checked
                && written.is_some_and(|proof| proof.is_admitted)
        });
        proofs
    }

    pub(super) fn offer(self, debugger: &Debugger, cx: &Context) -> Offer {
        let proofs = self.proofs(debugger, cx).len();
        Offer { author: self, proofs, is_busy: debugger.writing.is_some() }
    }

    pub(super) fn write(self, debugger: &Debugger, cx: &Context) -> Option<Writing> {
        let proofs = self.proofs(debugger, cx);
        // A draft that the proofs were found on has been saved since.
        let task = Task { draft: None, ..proofs.first()?.0.clone() };
        let setup = task.setup(cx.strategy, cx.preferences.run.limits());
        let numbered =
            |(task, script): &(&Task, &Script)| Some((task.target.theorem()?, (*script).clone()));
        let proofs: Vec<_> = proofs.iter().filter_map(numbered).collect();
        let file = setup.source.path().file_name()?.display().to_string();
        let (stamps, egui) = (cx.problem.stamps.clone()?, cx.egui.clone());
        let job = Workbench::new(move || egui.request_repaint()).run(move |bench, link| {
            link.tell(bench.sweep(&setup).and_then(|mut sweep| {
                sweep.ensure_unchanged_since(&stamps)?;
                Ok((sweep.write_proofs(&proofs)?, setup.prover.backend.stamps(&setup.source)))
            }));
        });
        Some(Writing { file, job })
    }
}

impl Offer {
    pub(super) fn is_open(self) -> bool {
        self.proofs > 0 && !self.is_busy
    }

    pub(super) fn button(self, ui: &mut Ui, cx: &Context) {
        let (label, command) = match self.author {
            _ if self.proofs == 0 => return,
            _ if self.is_busy => {
                ui.add_enabled(false, egui::Button::new("Checking the file…"));
                return;
            }
            Author::Run => ("Write into the file".to_owned(), RunCommand::WriteProof),
            Author::Table => {
                let proofs = words::count(self.proofs, "proof");
                (format!("Write {proofs} into the file"), RunCommand::WriteProofs)
            }
        };
        let help = "In place of the admitted proof, once the prover has checked the whole file";
        if ui.add(style::primary(ui, &label)).on_hover_text(help).clicked() {
            cx.send(command);
        }
    }
}

impl Writing {
    /// Tells the user how it went, and says whether it is over.
    pub(super) fn report(&mut self, cx: &Context) -> bool {
        match self.job.poll() {
            None => return false,
            Some(Update::News(Ok((outcome, stamps)))) => {
                cx.send(ProblemAction::Wrote(stamps));
                self.tell_of(outcome, cx);
            }
            Some(Update::News(Err(error))) => cx.send(Notice::error(error.to_string())),
            Some(Update::Failed(why)) => cx.send(Notice::error(why)),
            Some(Update::Done) => {}
        }
        true
    }

    fn tell_of(&self, WriteBack { written, left_out }: WriteBack, cx: &Context) {
        let file = &self.file;
        match &written[..] {
            [] => {}
            [name] => cx.send(Notice::info(format!("Wrote the proof of {name} into {file}"))),
            names => cx.send(Notice::info(format!("Wrote {} proofs into {file}", names.len()))),
        }
        for (name, why) in left_out {
            cx.send(Notice::error(format!("The proof of {name} was not written: {why}")));
        }
    }
}
