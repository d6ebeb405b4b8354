//! What the canvas does when the view has moved or the document has changed.

use super::{Canvas, Prompt};
use crate::{
    context::Ask,
    document::{Outcome, Sequel},
    view::{Aim, Morph, Trail, View},
};
use proofwire_core::Strategy;
use proofwire_diagram::Item;

impl Canvas {
    /// A drag or a prompt ends when another graph takes the focus.
    pub(super) fn follow_view(&mut self, view: &View) {
        if std::mem::replace(&mut self.visit, view.visit) != view.visit {
            (self.gesture, self.prompt) = (None, None);
        }
    }

    pub(crate) fn ask(&mut self, ask: Ask, view: &View, strategy: &Strategy) {
        self.follow_view(view);
        self.prompt = Prompt::new(ask, view, strategy);
    }

    pub(crate) fn follow_edit(&mut self, view: &mut View, strategy: &Strategy, outcome: &Outcome) {
        let Outcome { graph, selection, sequel, .. } = outcome;
        if let Sequel::Renamed { old, new, boxed } = sequel {
            view.rename_tactic(old, new);
            if let Some((old, new)) = boxed {
                view.rename_box(old, new);
            }
        }
        let shown_tactic = |view: &View| view.graph_at().map(|at| at.tactic.clone());
        let (edited_tactic, before) = (shown_tactic(view), view.mend(strategy));
        if selection.is_some() {
            (self.gesture, self.prompt) = (None, None);
        }
        let has_jumped = matches!(sequel, Sequel::Folded(_) | Sequel::Reshaped | Sequel::Restored);
        view.morph = if has_jumped { Morph::from(before, &view.scene) } else { None };
        match (sequel, graph) {
            (Sequel::Restored, Some(graph)) => view.show(graph, strategy),
            (Sequel::Show(graph), _) => {
                if edited_tactic.as_ref() == Some(&graph.tactic)
                    && shown_tactic(view) == edited_tactic
                {
                    view.show_alternative(graph.alternative, strategy);
                } else {
                    view.go(Trail::to(strategy, graph), strategy);
                }
            }
            _ => {}
        }
        let is_in_focus = graph.is_some() && graph.as_ref() == view.graph_at();
        if let Some(selection) = selection.as_ref().filter(|_| is_in_focus || graph.is_none()) {
            view.selection = selection.clone();
        }
        let focused = view.graph(strategy);
        view.selection.retain(|item| focused.is_some_and(|graph| item.is_in(graph)));
        if is_in_focus {
            self.take_up(sequel, view, strategy);
        }
    }

    fn take_up(&mut self, sequel: &Sequel, view: &mut View, strategy: &Strategy) {
        match sequel {
            Sequel::AskType(wire) => self.change(&Item::Wire(*wire), view, strategy),
            Sequel::Folded(id) => self.change(&Item::Box(id.clone()), view, strategy),
            Sequel::NewTactic(id) => {
                view.expand(id, Some(0), strategy);
                self.change(&Item::Box(id.clone()), view, strategy);
            }
            Sequel::Reshaped => {
                let bounds = view.selection_bounds(strategy).unwrap_or(view.scene.current_bounds());
                view.aim = Some(Aim::Include(bounds));
            }
            _ => {}
        }
    }

    fn change(&mut self, item: &Item, view: &View, strategy: &Strategy) {
        self.follow_view(view);
        self.prompt = Prompt::change(view, strategy, item);
    }
}
