//! The list from which a tactic is picked to be drawn.

use super::{Answer, answer, ask, request};
use crate::{
    context::Context,
    ui::{
        dialog,
        picker::{self, Picker, Row},
        style,
    },
};
use egui::{Id, Ui};
use proofwire_core::written::{DrawingRequest, Home, WrittenTactic};

const DEPTHS: [Option<usize>; 5] = [None, Some(0), Some(1), Some(2), Some(4)];

pub(super) struct Picking {
    picker: Picker,
    libraries: Libraries,
}

/// The tactics that the file imports. Its own are known at once.
enum Libraries {
    Asked(Answer<Vec<WrittenTactic>>),
    Listed(Vec<WrittenTactic>),
    Unreadable(String),
}

fn words(depth: Option<usize>) -> String {
    match depth {
        None => "all of its own file".into(),
        Some(0) => "none".into(),
        Some(1) => "1 level".into(),
        Some(levels) => format!("{levels} levels"),
    }
}

fn row(tactic: &WrittenTactic) -> Row<DrawingRequest> {
    let home = match &tactic.home {
        Home::Line(line) => format!("line {line}"),
        Home::Library(name) => name.clone(),
    };
    Row::new(&tactic.name, home, request(tactic))
}

impl Picking {
    pub(super) fn begin(cx: &Context) -> Self {
        let job = ask(cx, |session, stop| session.written_tactics(true, stop));
        Self { picker: Picker::default(), libraries: Libraries::Asked(job) }
    }

    /// Returns what was picked, and whether the list has closed.
    pub(super) fn show(
        &mut self,
        depth: &mut Option<usize>,
        cx: &Context,
    ) -> (Option<DrawingRequest>, bool) {
        if let Libraries::Asked(job) = &mut self.libraries
            && let Some(answer) = answer(job)
        {
            self.libraries = answer.map_or_else(Libraries::Unreadable, Libraries::Listed);
        }
        let tactics = match &self.libraries {
            Libraries::Listed(all) => all,
            _ => &cx.problem.tactics,
        };
        dialog::sheet(cx.egui, Id::new("written tactics"), |ui| {
            let picked =
                self.picker.show(ui, "Draw a tactic, or a call such as crush 3", |query| {
                    let mut rows = picker::matching(query, tactics.iter().map(row));
                    if query.trim().contains(' ') {
                        let call = DrawingRequest {
                            tactic: query.to_owned(),
                            ..DrawingRequest::default()
                        };
                        rows.insert(0, Row::new(query.trim(), "as it is typed", call));
                    }
                    rows
                });
            ui.separator();
            depths(ui, depth);
            match &self.libraries {
                Libraries::Asked(_) => {
                    style::hint(ui, "Looking for the tactics that the file imports…")
                }
                Libraries::Unreadable(why) => style::hint(ui, style::sentence(why)),
                Libraries::Listed(_) => {}
            }
            picked
        })
    }
}

fn depths(ui: &mut Ui, depth: &mut Option<usize>) {
    ui.horizontal(|ui| {
        ui.label(style::note("Calls to draw"));
        for each in DEPTHS {
            ui.selectable_value(depth, each, words(each));
        }
    });
}
