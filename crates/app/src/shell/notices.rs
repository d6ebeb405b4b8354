//! Messages. They cover nothing: news goes in the status bar, and an error takes room above it.

use crate::{
    messages::{Notice, TabId},
    ui::{
        icons, style,
        tokens::{space, text},
    },
};
use egui::{Align, Frame, Label, Layout, Margin, Panel, Popup, RichText, ScrollArea, Ui};
use proofwire_diagram::Ink;

const SECONDS_FOR_INFO: f64 = 6.0;
const SECONDS_FOR_ERROR: f64 = 30.0;
const MAX_SHOWN: usize = 3;
const MAX_KEPT: usize = 50;
/// Of the errors together. More than that scrolls.
const MAX_HEIGHT: f32 = 180.0;

/// Oldest first.
#[derive(Default)]
pub(super) struct Notices(Vec<Entry>);

struct Entry {
    notice: Notice,
    owner: Owner,
    life: Life,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    /// Whichever is in front once the actions that came with it have been applied.
    Undecided,
    Tab(TabId),
    StartPage,
}

#[derive(Clone, Copy, PartialEq)]
enum Life {
    Waiting,
    ShownSince(f64),
    /// It is only in the list of past messages.
    Over,
}

impl Notice {
    fn is_error(&self) -> bool {
        matches!(self, Self::Error(_))
    }

    fn icon(&self, ui: &mut Ui) {
        let (icon, ink) = if self.is_error() {
            (icons::X_CIRCLE, Ink::Failure)
        } else {
            (icons::INFO, Ink::Accent)
        };
        style::ornament(ui, icon, text::ICON, ink);
    }

    fn text(&self) -> RichText {
        match self {
            // Several lines are an excerpt with a caret, which must line up.
            Self::Error(text) if text.contains('\n') => RichText::new(text).monospace(),
            Self::Error(text) | Self::Info(text) => RichText::new(style::quoted(text)),
        }
    }
}

impl Notices {
    pub(super) fn push(&mut self, notice: Notice) {
        self.push_for(None, notice);
    }

    pub(super) fn push_for(&mut self, tab: Option<TabId>, notice: Notice) {
        self.0.retain(|other| other.notice != notice);
        for entry in &mut self.0 {
            // What one action has to say arrives together, and makes earlier news stale.
            if matches!(entry.life, Life::ShownSince(_)) && !entry.notice.is_error() {
                entry.life = Life::Over;
            }
        }
        let owner = tab.map_or(Owner::Undecided, Owner::Tab);
        self.0.push(Entry { notice, owner, life: Life::Waiting });
        self.0.drain(..self.0.len().saturating_sub(MAX_KEPT));
    }

    /// A message ages only while its tab is in front.
    pub(super) fn age(&mut self, ctx: &egui::Context, front: Option<TabId>) {
        let (now, front) =
            (ctx.input(|input| input.time), front.map_or(Owner::StartPage, Owner::Tab));
        for entry in self.0.iter_mut().filter(|entry| entry.life != Life::Over) {
            if entry.owner == Owner::Undecided {
                entry.owner = front;
            }
            let since = if let Life::ShownSince(since) = entry.life { since } else { now };
            let span = if entry.notice.is_error() { SECONDS_FOR_ERROR } else { SECONDS_FOR_INFO };
            let left = since + span - now;
            entry.life = if entry.owner != front {
                Life::Waiting
            } else if left > 0.0 {
                ctx.request_repaint_after_secs(left as f32);
                Life::ShownSince(since)
            } else {
                Life::Over
            };
        }
    }

    /// The latest few of one kind, oldest first.
    fn shown(&mut self, are_errors: bool) -> Vec<&mut Entry> {
        let live = self.0.iter_mut().filter(|it| matches!(it.life, Life::ShownSince(_)));
        let mut shown: Vec<_> = live.filter(|it| it.notice.is_error() == are_errors).collect();
        shown.split_off(shown.len().saturating_sub(MAX_SHOWN))
    }

    /// Says whether there is any.
    pub(super) fn news(&mut self, ui: &mut Ui) -> bool {
        let shown = self.shown(false);
        for (number, entry) in shown.iter().enumerate() {
            entry.notice.icon(ui);
            let share = ui.available_width() / (shown.len() - number) as f32;
            ui.scope(|ui| {
                ui.set_max_width(share);
                announce(&ui.add(Label::new(entry.notice.text().size(text::SMALL)).truncate()));
            });
        }
        !shown.is_empty()
    }

    pub(super) fn errors(&mut self, ui: &mut Ui) {
        let (shown, now) = (self.shown(true), ui.input(|input| input.time));
        if shown.is_empty() {
            // The panels that follow keep their ids, and so their focus.
            return ui.skip_ahead_auto_ids(1);
        }
        let fill = style::ink(ui, Ink::Panel).lerp_to_gamma(style::ink(ui, Ink::Failure), 0.1);
        let margin = Margin::symmetric(space::WIDE as i8, space::SNUG as i8);
        Panel::bottom("errors").frame(Frame::new().fill(fill).inner_margin(margin)).show(
            ui,
            |ui| {
                let list =
                    ScrollArea::vertical().max_height(MAX_HEIGHT).min_scrolled_height(MAX_HEIGHT);
                list.show(ui, |ui| {
                    for entry in shown {
                        let row = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                            let is_dismissed = style::icon(ui, icons::X, "Dismiss").clicked();
                            ui.with_layout(Layout::top_down(Align::Min), |ui| {
                                ui.add_space(space::TIGHT);
                                announce(&line(ui, &entry.notice));
                            });
                            is_dismissed
                        });
                        if row.inner {
                            entry.life = Life::Over;
                            ui.ctx().request_repaint();
                        } else if row.response.contains_pointer() {
                            entry.life = Life::ShownSince(now);
                        }
                    }
                });
            },
        );
    }

    /// A button that lists what has been said about the tab in front.
    pub(super) fn history(&self, ui: &mut Ui, front: Option<TabId>) {
        let front = front.map_or(Owner::StartPage, Owner::Tab);
        let button = style::icon(ui, icons::BELL, "Past messages");
        Popup::menu(&button).show(|ui| {
            ui.set_width(460.0);
            let mut own = self.0.iter().rev().filter(|entry| entry.owner == front).peekable();
            if own.peek().is_none() {
                style::hint(ui, "There have been no messages here.");
            }
            ScrollArea::vertical().max_height(2.0 * MAX_HEIGHT).show(ui, |ui| {
                for entry in own {
                    line(ui, &entry.notice);
                }
            });
        });
    }
}

fn line(ui: &mut Ui, notice: &Notice) -> egui::Response {
    let row = ui.horizontal_top(|ui| {
        notice.icon(ui);
        ui.add(Label::new(notice.text()).wrap().selectable(true))
    });
    row.inner
}

/// A screen reader speaks it when it appears.
fn announce(label: &egui::Response) {
    label.ctx.accesskit_node_builder(label.id, |node| node.set_live(egui::accesskit::Live::Polite));
}
