//! Choosing the parameters and locals of a fold.

use super::Exit;
use crate::{context::Context, document::GraphEdit, ui::style};
use egui::Ui;
use proofwire_core::{BoxId, Variable, transform::OwnVariables};

pub(super) struct FoldChoice {
    boxes: Vec<BoxId>,
    /// Each that is on offer, and whether it is ticked.
    params: Vec<(Variable, bool)>,
    locals: Vec<(Variable, bool)>,
}

impl FoldChoice {
    pub(super) fn new(boxes: Vec<BoxId>, offer: OwnVariables) -> Self {
        let ticked = |names: Vec<Variable>| names.into_iter().map(|name| (name, true)).collect();
        Self { boxes, params: ticked(offer.params), locals: ticked(offer.locals) }
    }

    /// Says whether it is finished with.
    pub(super) fn show(&mut self, ui: &mut Ui, exit: Exit, cx: &Context) -> bool {
        ui.label(style::bold("What should the graph tactic keep to itself?"));
        for (offered, role) in [(&mut self.params, "a parameter"), (&mut self.locals, "a local")] {
            for (name, is_ticked) in offered {
                ui.checkbox(is_ticked, format!("Make {name} {role}"));
            }
        }
        style::hint(
            ui,
            "Its box passes a parameter in, and a local stays inside. The strategy does the same either way.",
        );
        if !ui.add(style::primary(ui, "Fold these")).clicked() && exit != Exit::Confirmed {
            return false;
        }
        let ticked = |offered: &[(Variable, bool)]| {
            offered.iter().filter(|(_, is_ticked)| *is_ticked).map(|it| it.0.clone()).collect()
        };
        let own = OwnVariables { params: ticked(&self.params), locals: ticked(&self.locals) };
        cx.edit(GraphEdit::Fold(self.boxes.clone(), own));
        true
    }
}
