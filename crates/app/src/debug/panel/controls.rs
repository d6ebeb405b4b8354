//! The buttons that drive a run, and its settings.

use crate::{
    context::{Action, Context},
    debug::{Debugger, RunCommand, playback::Pace},
    messages::CommandSet,
    preferences::{RunPreferences, Speed},
    ui::{
        icons, style,
        tokens::{CONTROL_HEIGHT, space, text},
    },
};
use egui::{
    Atom, Button, ComboBox, DragValue, Key, Modifiers, Popup, PopupCloseBehavior, Response,
    RichText, Ui, Vec2, vec2,
};

pub(super) fn show(ui: &mut Ui, debugger: &Debugger, cx: &Context) {
    let is_playing = debugger.run.as_ref().is_some_and(|run| run.playback.pace != Pace::Paused);
    let is_free =
        ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
    if is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space)) {
        cx.send(RunCommand::Run);
    }
    let button = |ui: &mut Ui, button: Button, name: &str, command: RunCommand| {
        let response = style::named(ui.add_enabled(command.applies(debugger, cx), button), name);
        let tooltip = command.command().tooltip(cx.egui);
        if response.on_hover_text(&tooltip).on_disabled_hover_text(tooltip).clicked() {
            cx.send(command);
        }
    };
    let fifth = ((ui.available_width() - 4.0 * space::TIGHT) / 5.0).floor();
    let sign = |icon, height| {
        Button::new((Atom::grow(), style::glyph(icon), Atom::grow())).min_size(vec2(fifth, height))
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(space::TIGHT);
        ui.spacing_mut().button_padding.x = 0.0;
        ui.horizontal(|ui| {
            let (label, height) =
                (if is_playing { "❚❚ Pause" } else { "▶ Run" }, CONTROL_HEIGHT + space::NORMAL);
            let run =
                style::primary(ui, label).min_size(vec2(3.0 * fifth + 2.0 * space::TIGHT, height));
            button(ui, run, label, RunCommand::Run);
            button(
                ui,
                sign(icons::ARROW_COUNTER_CLOCKWISE, height),
                "Restart",
                RunCommand::Restart,
            );
            button(ui, sign(icons::STOP, height), "Stop", RunCommand::Stop);
        });
        ui.horizontal(|ui| {
            for (icon, name, command) in [
                (icons::SKIP_BACK, "Back", RunCommand::StepBack),
                (icons::SKIP_FORWARD, "Step", RunCommand::Step),
                (icons::ARROW_ARC_RIGHT, "Over", RunCommand::StepOver),
                (icons::ARROW_LINE_DOWN, "Into", RunCommand::StepInto),
                (icons::ARROW_LINE_UP, "Out", RunCommand::StepOut),
            ] {
                button(ui, sign(icon, CONTROL_HEIGHT + 2.0), name, command);
            }
        });
    });
    let mut preferences = cx.preferences.run;
    ui.horizontal(|ui| {
        let speed =
            ComboBox::from_id_salt("speed").width(72.0).selected_text(preferences.speed.label());
        let response = speed.show_ui(ui, |ui| {
            for speed in Speed::ALL {
                ui.selectable_value(&mut preferences.speed, speed, speed.label());
            }
        });
        ui.ctx().accesskit_node_builder(response.response.id, |node| node.set_label("Speed"));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = space::TIGHT;
            settings(&style::icon(ui, icons::GEAR_SIX, "Run settings"), &mut preferences);
            for (is_on, name, help) in [
                (
                    &mut preferences.skips_dead_ends,
                    "Skip dead ends",
                    "Playing keeps to the path that won, or that came furthest",
                ),
                (
                    &mut preferences.follows,
                    "Follow",
                    "The view follows goals into and out of graph tactics",
                ),
            ] {
                ui.spacing_mut().button_padding.x = space::TIGHT + 1.0;
                ui.toggle_value(is_on, RichText::new(name).size(text::SMALL)).on_hover_text(help);
            }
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
