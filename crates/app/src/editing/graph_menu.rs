//! The Graph menu: the hierarchy.

use crate::{
    Editor,
    canvas::Prompt,
    command::{CommandSet, key},
    document::{Edit, GraphEdit, Item, Link, NewBox, TacticEdit},
    shell::{Combining, Dialog},
    tab::Tab,
};
use egui::{Key, KeyboardShortcut};
use proofwire_core::{
    Choice, Strategy,
    eval::Frame,
    transform::{TransformError, Which, unfold},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GraphCommand {
    Fold,
    Unfold,
    NewTactic,
    PrivateCopy,
    Expand,
    Enter,
    Leave,
    NextAlternative,
    PreviousAlternative,
    AddAlternative,
    CopyAlternative,
    RemoveAlternative,
    MoveEarlier,
    MoveLater,
    SwitchChoice,
    Combine,
    MakeMain,
}

impl CommandSet for GraphCommand {
    const TITLE: &'static str = "Graph";
    const GROUPS: &'static [&'static [Self]] = &[
        &[Self::Fold, Self::Unfold, Self::NewTactic, Self::PrivateCopy],
        &[Self::Expand, Self::Enter, Self::Leave, Self::NextAlternative, Self::PreviousAlternative],
        &[
            Self::AddAlternative,
            Self::CopyAlternative,
            Self::RemoveAlternative,
            Self::MoveEarlier,
            Self::MoveLater,
            Self::SwitchChoice,
        ],
        &[Self::Combine, Self::MakeMain],
    ];

    fn label(self) -> &'static str {
        match self {
            Self::Fold => "Fold into a graph tactic",
            Self::Unfold => "Unfold",
            Self::NewTactic => "New graph tactic",
            Self::PrivateCopy => "Make a private copy",
            Self::Expand => "Expand or collapse",
            Self::Enter => "Enter",
            Self::Leave => "Go up a level",
            Self::NextAlternative => "Next alternative",
            Self::PreviousAlternative => "Previous alternative",
            Self::AddAlternative => "Add an alternative",
            Self::CopyAlternative => "Duplicate this alternative",
            Self::RemoveAlternative => "Remove this alternative",
            Self::MoveEarlier => "Try this alternative earlier",
            Self::MoveLater => "Try this alternative later",
            Self::SwitchChoice => "Switch or and orelse",
            Self::Combine => "Combine graph tactics…",
            Self::MakeMain => "Make this the main graph tactic",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        key(match self {
            Self::Fold => Key::F,
            Self::Unfold => Key::U,
            Self::NewTactic => Key::G,
            Self::Expand => Key::E,
            Self::Enter => Key::Enter,
            Self::Leave => Key::Backspace,
            Self::NextAlternative => Key::PageDown,
            Self::PreviousAlternative => Key::PageUp,
            _ => return None,
        })
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some_and(|tab| self.applies_to(tab))
    }

    fn perform(self, editor: &mut Editor, _ctx: &egui::Context) {
        if self == Self::Combine {
            editor.shell.dialog = editor.tab().map(|tab| Dialog::Combine(Combining::new(tab)));
        } else if let Some((tab, outbox)) = editor.tab_and_outbox() {
            let strategy = tab.document.strategy().clone();
            outbox.extend(self.act(&mut tab.view, &strategy));
        }
    }
}

impl GraphCommand {
    pub(crate) fn applies_to(self, tab: &Tab) -> bool {
        let (view, strategy) = (&tab.view, tab.document.strategy());
        let Some((at, tactic)) =
            view.graph_at().and_then(|at| Some((at, strategy.tactics.get(&at.tactic)?)))
        else {
            return false;
        };
        let callee = view
            .selected_nested(strategy)
            .map(|(_, name)| name)
            .filter(|name| strategy.tactics.contains_key(*name));
        match self {
            Self::Fold => view.selected_boxes().next().is_some(),
            Self::Unfold | Self::Expand | Self::Enter => callee.is_some(),
            Self::PrivateCopy => callee.is_some_and(|name| strategy.uses(name) > 1),
            Self::Leave => !view.trail.frames.is_empty() || !view.focus.is_empty(),
            Self::NextAlternative | Self::MoveLater => at.alternative + 1 < tactic.graphs.len(),
            Self::PreviousAlternative | Self::MoveEarlier => at.alternative > 0,
            Self::RemoveAlternative | Self::SwitchChoice => tactic.graphs.len() > 1,
            Self::MakeMain => at.tactic != strategy.main,
            Self::NewTactic | Self::AddAlternative | Self::CopyAlternative | Self::Combine => true,
        }
    }

    /// Changes the view, or returns the edit to make.
    fn act(self, view: &mut crate::view::View, strategy: &Strategy) -> Option<Edit> {
        let at = view.graph_at()?.clone();
        let (own, selected) =
            (at.alternative, view.selected_nested(strategy).map(|(id, _)| id.clone()));
        let change = |edit| Some(Edit::Tactic(at.tactic.clone(), edit));
        match self {
            Self::Fold => {
                return view.edit(GraphEdit::Fold(view.selected_boxes().cloned().collect()));
            }
            Self::PrivateCopy => return view.edit(GraphEdit::PrivateCopy(selected?)),
            Self::NewTactic => {
                let at = view.stored_at(view.insertion_point(strategy));
                return view.edit(GraphEdit::AddBox {
                    what: NewBox::EmptyTactic,
                    at,
                    link: Link::Loose,
                });
            }
            Self::Unfold => {
                match unfold(&mut strategy.clone(), &at, selected.as_ref()?, Which::All) {
                    Err(error @ TransformError::ChangesBehaviour { .. }) => {
                        view.prompt = Prompt::pick_graph(view, strategy, error.to_string())
                    }
                    _ => return view.edit(GraphEdit::Unfold(selected?, Which::All)),
                }
            }
            Self::Expand => view.expand(
                selected.as_ref()?,
                view.expansion(selected.as_ref()?).xor(Some(0)),
                strategy,
            ),
            Self::Enter => {
                let frame = Frame {
                    alternative: view.expansion(selected.as_ref()?).unwrap_or(0),
                    box_id: selected?,
                };
                view.go(view.trail.then(&view.focus).then(&[frame]), strategy);
            }
            Self::Leave => {
                let left = view.focus.pop().or_else(|| {
                    let left = view.trail.frames.last()?.clone();
                    view.go(view.trail.cut_to(view.trail.frames.len() - 1), strategy);
                    Some(left)
                });
                view.selection = [Item::Box(left?.box_id)].into();
            }
            Self::NextAlternative => view.show_alternative(own + 1, strategy),
            Self::PreviousAlternative => view.show_alternative(own.checked_sub(1)?, strategy),
            Self::AddAlternative => return change(TacticEdit::AddAlternative),
            Self::CopyAlternative => return change(TacticEdit::CopyAlternative(own)),
            Self::RemoveAlternative => return change(TacticEdit::RemoveAlternative(own)),
            Self::MoveEarlier => {
                return change(TacticEdit::MoveAlternative { from: own, to: own.checked_sub(1)? });
            }
            Self::MoveLater => {
                return change(TacticEdit::MoveAlternative { from: own, to: own + 1 });
            }
            Self::SwitchChoice => {
                let is_or = strategy.tactics.get(&at.tactic)?.choice == Choice::Or;
                return change(TacticEdit::SetChoice(if is_or {
                    Choice::OrElse
                } else {
                    Choice::Or
                }));
            }
            Self::MakeMain => return change(TacticEdit::MakeMain),
            Self::Combine => {}
        }
        None
    }
}
