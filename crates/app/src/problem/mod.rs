//! Picking a prover and a theorem, and keeping the list of theorems up with its file.

mod catalogue;
mod panel;
mod pickers;

use crate::{
    canvas::Overlay,
    context::{Context, Feature},
    document::Revision,
    messages::Notice,
    theorems::{Contents, ProblemAction},
};
use catalogue::{Catalogue, Reply};
use egui::Ui;
use proofwire_core::prover::GoalText;
use proofwire_runner::Target;

#[derive(Default)]
pub(crate) struct TheoremPanel {
    catalogue: Option<Catalogue>,
    /// The drawing, the reading of the file and the place in it that the prover was last asked about.
    looked_over: Option<(Revision, u64, Target)>,
    reached: Option<(Target, Result<GoalText, String>)>,
    shows_setting: bool,
}

impl Overlay for TheoremPanel {}

impl Feature for TheoremPanel {
    fn update(&mut self, cx: &Context) {
        let problem = cx.problem;
        let prover = cx.preferences.provers.choice_for(problem.source());
        let Some(catalogue) =
            self.catalogue.as_mut().filter(|_| problem.prover.as_ref() == Some(&prover))
        else {
            self.catalogue =
                Some(Catalogue::start(problem.source().clone(), prover.clone(), cx.egui));
            (self.looked_over, self.reached) = (None, None);
            return cx.send(ProblemAction::Started(prover));
        };
        // What is typed changes with every key, and makes no difference to the strategy's names.
        let is_typed = problem.target.theorem().is_none();
        let place = if is_typed { Target::Typed(String::new()) } else { problem.target.clone() };
        let now = (cx.document.revision(), problem.edition, place);
        if matches!(problem.contents, Contents::Loaded) && self.looked_over.as_ref() != Some(&now) {
            catalogue.look_over(cx.strategy, &now.2);
            self.looked_over = Some(now);
        }
        while let Some(reply) = catalogue.reply() {
            match reply {
                Reply::Loaded(theorems, vocabulary, stamps) => {
                    let is_news = problem.written.as_ref() != Some(&stamps);
                    if is_news && !matches!(problem.contents, Contents::Loading) {
                        let name = problem.source().path().file_name().unwrap_or_default();
                        cx.send(Notice::info(format!("Reloaded {}", name.display())));
                    }
                    self.reached = None;
                    cx.send(ProblemAction::Loaded(theorems, vocabulary, stamps));
                }
                Reply::Unreadable(message) => cx.send(ProblemAction::Unreadable(message)),
                Reply::MissingNames(findings) => cx.send(ProblemAction::MissingNames(findings)),
                Reply::Reached(target, goal) => self.reached = Some((target, goal)),
            }
        }
    }

    fn proof_panel(&mut self, ui: &mut Ui, cx: &Context) {
        panel::show(ui, self, cx);
    }
}
