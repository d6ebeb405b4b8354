//! The Graph menu: the hierarchy.

use super::{Combining, Editing};
use crate::{
    context::{Ask, Context},
    document::{Edit, GraphEdit, Link, NewBox, TacticEdit},
    messages::{chord, commands, key},
    view::ViewAction,
};
use egui::Key;
use proofwire_core::{
    Choice, Strategy,
    transform::{OwnVariables, TransformError, Which, fold_offer, unfold},
};

commands! {
    GraphCommand in "Graph"
    {
        Fold: "Fold into a graph tactic" = key(Key::F),
        Unfold: "Unfold" = key(Key::U),
        NewTactic: "New graph tactic" = key(Key::G),
        PrivateCopy: "Make a private copy",
    }
    {
        Expand: "Expand or collapse" = key(Key::E),
        Enter: "Enter" = key(Key::Enter),
        // It selects the box that was left, so it cannot share a key with Delete.
        Leave: "Go up a level" = key(Key::Backspace).on_mac(chord(Key::OpenBracket)),
        NextAlternative: "Next alternative" = key(Key::PageDown),
        PreviousAlternative: "Previous alternative" = key(Key::PageUp),
    }
    {
        AddAlternative: "Add an alternative",
        CopyAlternative: "Duplicate this alternative",
        RemoveAlternative: "Remove this alternative",
        MoveEarlier: "Try this alternative earlier" = key(Key::PageUp).shifted(),
        MoveLater: "Try this alternative later" = key(Key::PageDown).shifted(),
        SwitchChoice: "Switch or and orelse",
    }
    {
        Combine: "Combine graph tactics…",
        MakeMain: "Make this the main graph tactic",
    }
}

impl GraphCommand {
    /// Why it cannot act now, if it cannot.
    pub(super) fn obstacle(self, cx: &Context) -> Option<&'static str> {
        let (view, strategy) = (cx.view, cx.strategy);
        let Some((at, tactic)) =
            view.graph_at().and_then(|at| Some((at, strategy.tactics.get(&at.tactic)?)))
        else {
            return Some("No graph is on show");
        };
        let callee = view
            .selected_nested(strategy)
            .map(|(_, name)| name)
            .filter(|name| strategy.tactics.contains_key(*name));
        let (can_act, reason) = match self {
            Self::Fold => {
                (view.selected_boxes().next().is_some(), "Select the boxes to fold first")
            }
            Self::Unfold | Self::Expand | Self::Enter => {
                (callee.is_some(), "Select the box of a graph tactic first")
            }
            Self::PrivateCopy => (
                callee.is_some_and(|name| cx.document.uses(name) > 1),
                "Select the box of a graph tactic that other boxes use too",
            ),
            Self::Leave => (
                !view.trail.frames.is_empty() || !view.focus.is_empty(),
                "This is the outermost graph",
            ),
            Self::NextAlternative
            | Self::PreviousAlternative
            | Self::MoveLater
            | Self::MoveEarlier
            | Self::RemoveAlternative
            | Self::SwitchChoice
                if tactic.graphs.len() == 1 =>
            {
                (false, "This graph tactic has only one alternative")
            }
            Self::NextAlternative | Self::MoveLater => {
                (at.alternative + 1 < tactic.graphs.len(), "This is the last alternative")
            }
            Self::PreviousAlternative | Self::MoveEarlier => {
                (at.alternative > 0, "This is the first alternative")
            }
            Self::MakeMain => (at.tactic != strategy.main, "It is the main one already"),
            Self::RemoveAlternative
            | Self::SwitchChoice
            | Self::NewTactic
            | Self::AddAlternative
            | Self::CopyAlternative
            | Self::Combine => return None,
        };
        (!can_act).then_some(reason)
    }

    pub(super) fn perform(self, editing: &mut Editing, cx: &Context) {
        let (view, strategy) = (cx.view, cx.strategy);
        let Some(at) = view.graph_at() else { return };
        let (own, change) = (at.alternative, |edit| cx.send(Edit::Tactic(at.tactic.clone(), edit)));
        match (self, view.selected_nested(strategy).map(|(id, _)| id.clone())) {
            (Self::Fold, _) => {
                let boxes: Vec<_> = view.selected_boxes().cloned().collect();
                match fold_offer(strategy, at, &boxes) {
                    none if none == OwnVariables::default() => {
                        cx.edit(GraphEdit::Fold(boxes, none))
                    }
                    offer => cx.send(Ask::Fold(offer)),
                }
            }
            (Self::Unfold, Some(id)) => {
                match unfold(&mut Strategy::clone(strategy), at, &id, Which::All) {
                    Err(error @ TransformError::ChangesBehaviour { .. }) => {
                        cx.send(Ask::PickGraph(error.to_string()))
                    }
                    _ => cx.edit(GraphEdit::Unfold(id, Which::All)),
                }
            }
            (Self::PrivateCopy, Some(id)) => cx.edit(GraphEdit::PrivateCopy(id)),
            (Self::Unfold | Self::PrivateCopy, None) => {}
            (Self::NewTactic, _) => {
                let at = view.stored_at(view.insertion_point(strategy));
                cx.edit(GraphEdit::AddBox { what: NewBox::EmptyTactic, at, link: Link::Loose });
            }
            (Self::Expand, _) => cx.send(ViewAction::SwitchExpansion),
            (Self::Enter, _) => cx.send(ViewAction::Enter),
            (Self::Leave, _) => cx.send(ViewAction::Leave),
            (Self::NextAlternative, _) => cx.send(ViewAction::ShowAlternative(own + 1)),
            (Self::PreviousAlternative, _) => cx.send(ViewAction::ShowAlternative(own - 1)),
            (Self::AddAlternative, _) => change(TacticEdit::AddAlternative),
            (Self::CopyAlternative, _) => change(TacticEdit::CopyAlternative(own)),
            (Self::RemoveAlternative, _) => change(TacticEdit::RemoveAlternative(own)),
            (Self::MoveEarlier, _) => {
                change(TacticEdit::MoveAlternative { from: own, to: own - 1 })
            }
            (Self::MoveLater, _) => change(TacticEdit::MoveAlternative { from: own, to: own + 1 }),
            (Self::SwitchChoice, _) => {
                let is_or = strategy.tactics[&at.tactic].choice == Choice::Or;
                change(TacticEdit::SetChoice(if is_or { Choice::OrElse } else { Choice::Or }));
            }
            (Self::MakeMain, _) => change(TacticEdit::MakeMain),
            (Self::Combine, _) => editing.combining = Some(Combining::new(cx)),
        }
    }
}
