//! The command palette, Find, and the other dialogs of the shell.

mod combine;
mod help;

pub(crate) use combine::Combining;

use crate::{
    Editor,
    action::Action,
    canvas,
    command::Command,
    files::FileAction,
    picker::{Picker, Row, matching},
    view::ViewAction,
};
use egui::{Align2, Color32, Id, Modal};
use proofwire_core::{NodeKind, Site, Strategy};
use proofwire_diagram::Part;
use proofwire_formats::bundled::STRATEGIES;

pub(crate) enum Dialog {
    Palette(Picker),
    Find(Picker),
    Combine(Combining),
    Help,
}

pub(super) fn show(editor: &mut Editor, ctx: &egui::Context) {
    let Some(mut dialog) = editor.shell.dialog.take() else { return };
    let id = Id::new(std::mem::discriminant(&dialog));
    let modal = Modal::new(id)
        .area(Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 60.0]))
        .backdrop_color(Color32::from_black_alpha(40));
    let shown =
        modal.frame(egui::Frame::popup(&ctx.global_style()).inner_margin(12)).show(ctx, |ui| {
            ui.set_width(520.0);
            match &mut dialog {
                Dialog::Palette(picker) => picker
                    .show(ui, "Type a command", |query| matching(query, commands(editor, ctx))),
                Dialog::Find(picker) => {
                    let strategy = editor.tab()?.document.strategy();
                    let site = picker.show(
                        ui,
                        "Find a box, a goal type or a note in any graph",
                        |query| matching(query, sites(strategy)),
                    );
                    site.map(|site| ViewAction::Reveal(site).into())
                }
                Dialog::Combine(combining) => {
                    combining.show(ui, editor.tab()?.document.strategy()).map(Action::from)
                }
                Dialog::Help => {
                    help::show(ui);
                    None
                }
            }
        });
    if shown.inner.is_none() && !shown.should_close() {
        editor.shell.dialog = Some(dialog);
    } else {
        ctx.memory_mut(egui::Memory::stop_text_input);
        ctx.request_repaint();
    }
    editor.outbox.extend(shown.inner);
}

fn commands(editor: &Editor, ctx: &egui::Context) -> Vec<Row<Action>> {
    let commands = Command::all().filter(|command| command.is_enabled(editor));
    let commands = commands.map(|it| {
        Row::new(
            it.label(),
            it.keys(ctx).map(|keys| ctx.format_shortcut(&keys)).unwrap_or_default(),
            it.into(),
        )
    });
    let examples = STRATEGIES.iter().map(|it| {
        Row::new(
            format!("Open the example {}", it.name),
            it.summary,
            FileAction::OpenBundled(*it).into(),
        )
    });
    let recent = editor.files.recent().iter().map(|path| {
        Row::new(
            format!("Open {}", path.file_name().unwrap_or_default().display()),
            path.display(),
            FileAction::Open(path.clone()).into(),
        )
    });
    commands.chain(examples).chain(recent).collect()
}

fn sites(strategy: &Strategy) -> Vec<Row<Site>> {
    let mut rows = Vec::new();
    for (at, graph) in strategy.graphs() {
        for (id, node) in &graph.boxes {
            let args = if let NodeKind::Atomic { args, .. } = &node.kind {
                args.join(", ")
            } else {
                String::new()
            };
            let title = format!("{} {args}", canvas::box_name(id.as_str(), &node.kind));
            rows.push(Row::new(
                title.trim_end(),
                format!("box in {at}"),
                Site::Box(at.clone(), id.clone()),
            ));
        }
        for (index, wire) in graph.wires.iter().enumerate() {
            rows.push(Row::new(
                &wire.goal_type,
                format!("{} in {at}", canvas::name(graph, Part::Wire(index))),
                Site::Wire(at.clone(), index),
            ));
        }
        rows.extend(graph.notes.iter().map(|note| {
            Row::new(note.text.replace('\n', " "), format!("note in {at}"), Site::Graph(at.clone()))
        }));
    }
    rows
}
