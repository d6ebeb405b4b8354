//! What panels ask for. They never change the document: the editor applies the queue after each frame.

use crate::{command::Command, document::Edit, files::FileAction, shell::Notice, view::ViewAction};

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Command(Command),
    Edit(Edit),
    View(ViewAction),
    File(FileAction),
    Notice(Notice),
}

#[derive(Default)]
pub(crate) struct Outbox(std::collections::VecDeque<Action>);

impl Outbox {
    pub(crate) fn push(&mut self, action: impl Into<Action>) {
        self.0.push_back(action.into());
    }

    pub(crate) fn extend(&mut self, actions: impl IntoIterator<Item = impl Into<Action>>) {
        self.0.extend(actions.into_iter().map(Into::into));
    }

    pub(crate) fn pop(&mut self) -> Option<Action> {
        self.0.pop_front()
    }
}

macro_rules! into_action {
    ($($variant:ident($source:ty)),+) => {
        $(impl From<$source> for Action {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        })+
    };
}

into_action!(Command(Command), Edit(Edit), View(ViewAction), File(FileAction), Notice(Notice));
