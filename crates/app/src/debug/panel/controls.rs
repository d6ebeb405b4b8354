//! The buttons that drive a run, and its settings.

use crate::{
    context::{Action, Context},
    debug::{Debugger, RunCommand, playback::Pace},
    messages::CommandSet,
    preferences::{RunPreferences, Speed},
    ui::style,
};
use egui::{
    Button, ComboBox, DragValue, Key, Modifiers, Popup, PopupCloseBehavior, Response, Ui, vec2,
};

pub(super) fn show(ui: &mut Ui, debugger: &Debugger, cx: &Context) {
    let is_playing = debugger.run.as_ref().is_some_and(|run| run.playback.pace != Pace::Paused);
    let is_free =
        ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
    if is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space)) {
        cx.send(RunCommand::Run);
    }
    let command = |ui: &mut Ui, button: Button, command: RunCommand| {
        let response = ui.add_enabled(command.applies(debugger, cx), button);
        if response.on_hover_text(command.command().tooltip(cx.egui)).clicked() {
            cx.send(command);
        }
    };
    let (width, gap) = (ui.available_width(), 4.0);
    let fifth = ((width - 4.0 * gap) / 5.0).floor();
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding.x) = (vec2(gap, gap), 2.0);
        let button = |label: &'static str, height| Button::new(label).min_size(vec2(fifth, height));
        ui.horizontal(|ui| {
            let run = style::primary(ui, if is_playing { "❚❚ Pause" } else { "▶ Run" });
            command(ui, run.min_size(vec2(3.0 * fifth + 2.0 * gap, 32.0)), RunCommand::Run);
            command(ui, button("Restart", 32.0), RunCommand::Restart);
            command(ui, button("Stop", 32.0), RunCommand::Stop);
        });
        ui.horizontal(|ui| {
            command(ui, button("Back", 24.0), RunCommand::StepBack);
            command(ui, button("Step", 24.0), RunCommand::Step);
            command(ui, button("Over", 24.0), RunCommand::StepOver);
            command(ui, button("Into", 24.0), RunCommand::StepInto);
            command(ui, button("Out", 24.0), RunCommand::StepOut);
        });
    });
    let mut preferences = cx.preferences.run;
    ui.horizontal(|ui| {
        let speed =
            ComboBox::from_id_salt("speed").width(88.0).selected_text(preferences.speed.label());
        let response = speed.show_ui(ui, |ui| {
            for speed in Speed::ALL {
                ui.selectable_value(&mut preferences.speed, speed, speed.label());
            }
        });
        ui.ctx().accesskit_node_builder(response.response.id, |node| node.set_label("Speed"));
        ui.checkbox(&mut preferences.follows, "Follow")
            .on_hover_text("The view follows goals into and out of graph tactics");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            settings(&style::icon(ui, "⚙", "Run settings"), &mut preferences);
        });
    });
    if preferences != cx.preferences.run {
        cx.send(Action::SetRunPreferences(preferences));
    }
}

fn settings(button: &Response, preferences: &mut RunPreferences) {
    let popup = Popup::from_toggle_button_response(button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        ui.checkbox(&mut preferences.reduces_motion, "Reduce motion");
        let limit = |ui: &mut Ui, name, value: DragValue| {
            ui.horizontal(|ui| {
                let label = ui.label(name);
                ui.add(value).labelled_by(label.id);
            });
        };
        limit(
            ui,
            "Time for a theorem",
            DragValue::new(&mut preferences.seconds).range(1..=86_400).suffix(" s"),
        );
        limit(
            ui,
            "Memory",
            DragValue::new(&mut preferences.mebibytes).range(64..=1 << 20).speed(16).suffix(" MiB"),
        );
    });
}
