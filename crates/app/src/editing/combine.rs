//! Making a graph tactic from others with a combinator.

use crate::{
    context::Context,
    document::{Edit, Operation, combined},
    ui::style,
};
use egui::{ComboBox, TextEdit, Ui};
use proofwire_core::{NodeKind, Strategy, TacticName, fresh_name, transform::Combinator};
use proofwire_diagram::Ink;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Binary(Combinator),
    Repeat,
}

pub(super) struct Combining {
    operator: Operator,
    left: TacticName,
    right: TacticName,
    looped: String,
    name: String,
}

impl Operator {
    fn word(self) -> String {
        if let Self::Binary(combinator) = self {
            combinator.to_string()
        } else {
            "REPEAT".to_owned()
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Binary(Combinator::Then) => {
                "Plugs each output of the first into the input of the second that has the same type."
            }
            Self::Binary(Combinator::Tensor) => "Puts the two side by side.",
            Self::Binary(Combinator::OrWires) => {
                "Puts the two side by side, between identity boxes that share out and join their goals."
            }
            Self::Binary(Combinator::OrElse) => {
                "The results of the first or, only if it has none, of the second."
            }
            Self::Binary(_) => "The results of the first, and then those of the second.",
            Self::Repeat => "Feeds the output of this type back to the input of this type.",
        }
    }
}

impl Combining {
    /// Starts from the selected graph tactics, or else from the one that shows.
    pub(super) fn new(cx: &Context) -> Self {
        let (view, strategy) = (cx.view, cx.strategy);
        let kinds =
            view.selected_boxes().filter_map(|id| Some(&view.graph(strategy)?.boxes.get(id)?.kind));
        let mut names = kinds
            .filter_map(|kind| if let NodeKind::Nested(name) = kind { Some(name) } else { None });
        let left =
            names.next().or(view.graph_at().map(|at| &at.tactic)).unwrap_or(&strategy.main).clone();
        let right = names
            .next()
            .or(strategy.tactics.keys().rfind(|name| **name != left))
            .unwrap_or(&left)
            .clone();
        let name = fresh_name("combined", |name| strategy.tactics.contains_key(name));
        Self {
            operator: Operator::Binary(Combinator::Then),
            left,
            right,
            looped: "any".into(),
            name,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, strategy: &Strategy) -> Option<Edit> {
        ui.heading("Combine graph tactics");
        ui.horizontal(|ui| {
            for operator in
                Combinator::ALL.iter().copied().map(Operator::Binary).chain([Operator::Repeat])
            {
                ui.selectable_value(&mut self.operator, operator, operator.word());
            }
        });
        style::hint(ui, self.operator.meaning());
        ui.add_space(6.0);
        egui::Grid::new("operands").spacing([10.0, 6.0]).show(ui, |ui| {
            operand(
                ui,
                if self.operator == Operator::Repeat { "Graph tactic" } else { "First" },
                &mut self.left,
                strategy,
            );
            if self.operator == Operator::Repeat {
                field(ui, "Looped type", &mut self.looped)
            } else {
                operand(ui, "Second", &mut self.right, strategy)
            }
            field(ui, "Name of the result", &mut self.name);
        });
        let operation = match self.operator {
            Operator::Binary(combinator) => {
                Operation::Binary(self.left.clone(), combinator, self.right.clone())
            }
            Operator::Repeat => Operation::Repeat(self.looped.trim().into(), self.left.clone()),
        };
        let (name, mut edit) = (TacticName::from(self.name.trim()), None);
        let refusal = combined(strategy, &operation, name.clone()).err();
        ui.add_space(6.0);
        match &refusal {
            Some(refusal) => style::inked(ui, Ink::Failure, style::sentence(&refusal.to_string())),
            None => style::hint(
                ui,
                "The result becomes the main graph tactic. To combine with another strategy, drag it in from the library first.",
            ),
        };
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            edit = ui
                .add_enabled(refusal.is_none(), style::primary(ui, "Combine"))
                .clicked()
                .then_some(Edit::Combine(operation, name));
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        edit
    }
}

fn operand(ui: &mut Ui, label: &str, chosen: &mut TacticName, strategy: &Strategy) {
    let label_id = ui.label(label).id;
    let combo = ComboBox::from_id_salt(label).width(260.0).selected_text(chosen.as_str()).show_ui(
        ui,
        |ui| {
            for name in strategy.tactics.keys() {
                ui.selectable_value(chosen, name.clone(), name.as_str());
            }
        },
    );
    combo.response.labelled_by(label_id);
    ui.end_row();
}

fn field(ui: &mut Ui, label: &str, text: &mut String) {
    let label_id = ui.label(label).id;
    ui.add_sized([260.0, 23.0], TextEdit::singleline(text)).labelled_by(label_id);
    ui.end_row();
}
