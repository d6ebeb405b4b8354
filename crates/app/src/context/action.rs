//! What features ask for. They change nothing but their own state: the shell applies the queue.

use crate::{
    document::{Direction, Edit, GraphEdit, Link},
    messages::{Command, CommandSet, FileAction, Notice, SourceAction, TabId},
    preferences::RunPreferences,
    theorems::ProblemAction,
    view::{View, ViewAction},
};
use egui::Pos2;
use kurbo::Point;
use proofwire_core::{Strategy, TypeName, Variable, transform::OwnVariables};
use proofwire_runner::{ProverPreferences, Recording};
use std::cell::RefCell;

pub(crate) enum Action {
    Command(Command),
    Edit(Edit),
    /// Undo or redo.
    Travel(Direction),
    View(ViewAction),
    Ask(Ask),
    Problem(ProblemAction),
    File(FileAction),
    Source(SourceAction),
    Tab(TabAction),
    Notice(Notice),
    SetRunPreferences(RunPreferences),
    SetProvers(ProverPreferences),
}

/// A prompt to open in place, at a point of the scene, at one of the screen, or at the selection.
pub(crate) enum Ask {
    AddBox(Point, Link),
    AddNote(Point),
    AddWire,
    /// Which graph to unfold, and why not all of them.
    PickGraph(String),
    /// The text of a box, wire or note.
    Change,
    /// Redefines a named type or, with none, adds one.
    DefineType(Pos2, Option<TypeName>),
    /// The focused one.
    NameAlternative(Pos2),
    RenameType(Pos2, TypeName),
    RenameVariable(Pos2, Variable),
    /// Which of these a fold of the selection is to declare.
    Fold(OwnVariables),
}

pub(crate) enum TabAction {
    /// In front, with the theorems of the tab that was there.
    Add(TabId, Box<Strategy>),
    /// Shows a recording of the strategy in front.
    Replay(Box<Recording>),
    /// Takes in what a tab's file holds now, as an edit that leaves it saved.
    Reload(TabId, Box<Strategy>),
    /// A message that waits for its tab to be in front.
    Tell(TabId, Notice),
    Raise(TabId),
    /// Asks nothing: [`FileAction::Close`] does.
    Remove(TabId),
}

#[derive(Default)]
pub(crate) struct Outbox(RefCell<Vec<Action>>);

impl Outbox {
    pub(crate) fn send(&self, action: impl Into<Action>) {
        self.0.borrow_mut().push(action.into());
    }

    /// An edit of the graph that has the focus now.
    pub(crate) fn edit(&self, view: &View, edit: GraphEdit) {
        if let Some(at) = view.graph_at() {
            self.send(Edit::Graph(at.clone(), edit));
        }
    }

    pub(crate) fn take(&mut self) -> Vec<Action> {
        self.0.take()
    }
}

impl<C: CommandSet> From<C> for Action {
    fn from(own: C) -> Self {
        Self::Command(own.command())
    }
}

macro_rules! into_action {
    ($($variant:ident($source:ty)),+) => {
        $(impl From<$source> for Action {
            fn from(value: $source) -> Self {
                Self::$variant(value)
            }
        })+
    };
}

into_action!(Command(Command), Edit(Edit), View(ViewAction), Ask(Ask), Problem(ProblemAction));
into_action!(File(FileAction), Source(SourceAction), Tab(TabAction), Notice(Notice));
