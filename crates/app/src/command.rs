//! Everything that has a name in the menus and the command palette, and perhaps a shortcut.

use crate::{
    Editor,
    assist::AssistCommand,
    debug::RunCommand,
    editing::{EditCommand, GraphCommand},
    files::FileCommand,
    tab::Tab,
    view::ViewCommand,
};
use egui::{Key, KeyboardShortcut, Modifiers};
use std::fmt::Debug;

/// The commands of one menu.
pub(crate) trait CommandSet: Copy + Debug + 'static {
    const TITLE: &'static str;
    /// In menu order. A separator stands between groups.
    const GROUPS: &'static [&'static [Self]];

    fn label(self) -> &'static str;

    fn shortcut(self) -> Option<KeyboardShortcut>;

    fn is_enabled(self, editor: &Editor) -> bool;

    fn perform(self, editor: &mut Editor, ctx: &egui::Context);
}

macro_rules! commands {
    ($($menu:ident($set:ty)),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Command { $($menu($set)),+ }

        $(impl From<$set> for Command {
            fn from(command: $set) -> Self {
                Self::$menu(command)
            }
        }

        impl From<$set> for crate::action::Action {
            fn from(command: $set) -> Self {
                Self::Command(command.into())
            }
        })+

        impl Command {
            /// Each menu's title and groups.
            pub(crate) fn menus() -> Vec<(&'static str, Vec<Vec<Self>>)> {
                vec![$((<$set>::TITLE, <$set>::GROUPS.iter().map(|group| group.iter().copied().map(Self::$menu).collect()).collect())),+]
            }

            pub(crate) fn label(self) -> &'static str {
                match self { $(Self::$menu(it) => it.label()),+ }
            }

            pub(crate) fn shortcut(self) -> Option<KeyboardShortcut> {
                match self { $(Self::$menu(it) => it.shortcut()),+ }
            }

            pub(crate) fn is_enabled(self, editor: &Editor) -> bool {
                match self { $(Self::$menu(it) => it.is_enabled(editor)),+ }
            }

            pub(crate) fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
                match self { $(Self::$menu(it) => it.perform(editor, ctx)),+ }
            }
        }
    };
}

commands!(
    File(FileCommand),
    Edit(EditCommand),
    Graph(GraphCommand),
    View(ViewCommand),
    Run(RunCommand),
    Assist(AssistCommand)
);

pub(crate) fn key(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::NONE, key))
}

/// With Ctrl, or Command on a Mac.
pub(crate) fn chord(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

impl Command {
    /// Whether it makes sense for what a tab has selected.
    pub(crate) fn applies_to(self, tab: &Tab) -> bool {
        match self {
            Self::Edit(command) => command.applies_to(tab),
            Self::Graph(command) => command.applies_to(tab),
            _ => true,
        }
    }

    /// A Mac's delete key is Backspace. Going up a level selects the box that was left, so the two
    /// cannot share a key.
    pub(crate) fn keys(self, ctx: &egui::Context) -> Option<KeyboardShortcut> {
        match (self, ctx.os().is_mac()) {
            (Self::Edit(EditCommand::Delete), true) => key(Key::Backspace),
            (Self::Graph(GraphCommand::Leave), true) => chord(Key::OpenBracket),
            _ => self.shortcut(),
        }
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::menus().into_iter().flat_map(|(_, groups)| groups).flatten()
    }
}
