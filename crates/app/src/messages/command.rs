//! Everything that has a name in the menus and the command palette, and perhaps a shortcut.

use egui::{Key, KeyboardShortcut, Modifiers};

/// A command of any feature. [`CommandSet::of`] gives a feature its own back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Command {
    pub(crate) menu: &'static str,
    pub(crate) label: &'static str,
    pub(crate) keys: Option<Keys>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Keys {
    pub(crate) usual: KeyboardShortcut,
    on_mac: Option<KeyboardShortcut>,
}

/// The commands of one menu, which [`commands`] declares.
pub(crate) trait CommandSet: Copy + 'static {
    /// In menu order. A separator stands between groups.
    const GROUPS: &'static [&'static [Self]];

    fn command(self) -> Command;

    fn of(command: Command) -> Option<Self> {
        Self::GROUPS.iter().copied().flatten().copied().find(|own| own.command() == command)
    }

    fn groups() -> Vec<Vec<Command>> {
        Self::GROUPS.iter().map(|group| group.iter().map(|own| own.command()).collect()).collect()
    }
}

/// Declares an enum of commands from a menu's title and groups: `{ Name: "Label" = keys, … }`.
macro_rules! commands {
    ($set:ident in $menu:literal $({ $($name:ident: $label:literal $(= $keys:expr)?,)+ })+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $set { $($($name),+),+ }

        impl $crate::messages::CommandSet for $set {
            const GROUPS: &'static [&'static [Self]] = &[$(&[$(Self::$name),+]),+];

            fn command(self) -> $crate::messages::Command {
                let (label, keys) = match self {
                    $($(Self::$name => ($label, None$(.or(Some($keys)))?),)+)+
                };
                $crate::messages::Command { menu: $menu, label, keys }
            }
        }
    };
}
pub(crate) use commands;

pub(crate) fn key(key: Key) -> Keys {
    Keys { usual: KeyboardShortcut::new(Modifiers::NONE, key), on_mac: None }
}

/// With Ctrl, or Command on a Mac.
pub(crate) fn chord(key: Key) -> Keys {
    Keys { usual: KeyboardShortcut::new(Modifiers::COMMAND, key), on_mac: None }
}

impl Keys {
    pub(crate) fn shifted(mut self) -> Self {
        self.usual.modifiers.shift = true;
        self
    }

    pub(crate) fn on_mac(self, keys: Self) -> Self {
        Self { on_mac: Some(keys.usual), ..self }
    }
}

impl<C: CommandSet> From<C> for Command {
    fn from(own: C) -> Self {
        own.command()
    }
}

impl Command {
    pub(crate) fn shortcut(self, ctx: &egui::Context) -> Option<KeyboardShortcut> {
        self.keys.map(|keys| keys.on_mac.filter(|_| ctx.os().is_mac()).unwrap_or(keys.usual))
    }

    /// Empty if it has none.
    pub(crate) fn shortcut_text(self, ctx: &egui::Context) -> String {
        self.shortcut(ctx).map(|keys| ctx.format_shortcut(&keys)).unwrap_or_default()
    }

    /// Its label, and its keys in brackets.
    pub(crate) fn tooltip(self, ctx: &egui::Context) -> String {
        format!("{} ({})", self.label, self.shortcut_text(ctx)).replace(" ()", "")
    }
}
