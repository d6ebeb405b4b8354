//! Picking a prover and a theorem, and keeping the list of theorems up with its file.

mod catalogue;
mod consent;
mod panel;
mod pickers;

use crate::{
    canvas::Overlay,
    context::{Context, Feature},
    document::Revision,
    messages::Notice,
    theorems::{Contents, ProblemAction},
};
use catalogue::{Catalogue, Reading, Reply};
use egui::Ui;

use proofwire_runner::Target;

#[derive(Default)]
pub(crate) struct TheoremPanel {
    catalogue: Option<Catalogue>,
    /// The drawing, the reading of the file and the place in it that the prover was last asked about.
    looked_over: Option<(Revision, u64, Target)>,

    shows_setting: bool,
    consent: consent::Consent,
    /// Whether the last reading was of the saved file.
    was_saved: bool,
}

impl Overlay for TheoremPanel {}

impl Feature for TheoremPanel {
    fn update(&mut self, cx: &Context) {
        let problem = cx.problem;
        let prover = cx.preferences.provers.choice_for(problem.source());
        let Some(catalogue) =
            self.catalogue.as_mut().filter(|_| problem.prover.as_ref() == Some(&prover))
        else {
            self.catalogue = Some(Catalogue::start(problem.reading(), prover.clone(), cx.egui));
            self.looked_over = None;
            return cx.send(ProblemAction::Started(prover));
        };
        if catalogue.turn_to(problem.reading()) {
            self.looked_over = None;
        }
        // What is typed changes with every key, and makes no difference to the strategy's names.
        let is_typed = problem.target.theorem().is_none();
        let place = if is_typed { Target::Typed(String::new()) } else { problem.target.clone() };
        let now = (cx.document.revision(), problem.edition, place);
        let is_read = matches!(problem.contents, Contents::Loaded) && problem.is_settled();
        if is_read && self.looked_over.as_ref() != Some(&now) {
            catalogue.look_over(cx.strategy, &now.2);
            self.looked_over = Some(now);
        }
        while let Some(reply) = catalogue.reply() {
            match reply {
                Reply::Read(source, stamps, reading) => {
                    let is_saved = source == *problem.source();
                    let has_changed_outside = std::mem::replace(&mut self.was_saved, is_saved)
                        && is_saved
                        && problem.written.as_ref() != Some(&stamps)
                        && !matches!(problem.contents, Contents::Loading);
                    match reading {
                        Reading::Loaded(theorems, tactics, vocabulary) => {
                            cx.send(ProblemAction::Tactics(tactics));
                            if has_changed_outside {
                                let name = source.path().file_name().unwrap_or_default();
                                cx.send(Notice::info(format!("Reloaded {}", name.display())));
                            }
                            cx.send(ProblemAction::Loaded(theorems, vocabulary));
                        }
                        Reading::Unreadable(message) => cx.send(ProblemAction::Unreadable(message)),
                        Reading::Same => {}
                    }
                    cx.send(ProblemAction::Read(source, stamps));
                }
                Reply::Failed(message) => cx.send(ProblemAction::Unreadable(message)),
                Reply::MissingNames(findings) => cx.send(ProblemAction::MissingNames(findings)),
                Reply::Reached(target, goal) => cx.send(ProblemAction::Reached(target, goal)),
            }
        }
    }

    fn proof_panel(&mut self, ui: &mut Ui, cx: &Context) {
        panel::show(ui, self, cx);
    }
}
