//! The alternatives of a graph tactic, side by side: their frames, their names, and the choice between them.

use super::Stage;
use crate::{
    context::{Ask, Context},
    document::{Edit, TacticEdit},
    ui::{
        icons, style,
        tokens::{radius, space, text},
    },
    view::ViewAction,
};
use egui::{
    Align2, Color32, CornerRadius, CursorIcon, FontId, Pos2, Rect, Response, Sense, StrokeKind, Ui,
    WidgetInfo, WidgetType, pos2,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use proofwire_core::{Choice, GraphTactic, TacticName};
use proofwire_diagram::{Ink, LANE_GAP, LANE_HEADER, text::Font};

/// In pixels. A lower header has no room for its name.
const LEAST_HEADER: f32 = 11.0;

/// The graph tactic whose alternatives show.
struct Row<'a> {
    stage: &'a Stage<'a>,
    name: &'a TacticName,
    tactic: &'a GraphTactic,
    cx: &'a Context<'a>,
}

pub(crate) fn choice_help(choice: Choice) -> &'static str {
    match choice {
        Choice::Or => "or: the results of every alternative, in order",
        Choice::OrElse => "orelse: the results of the first alternative that has any",
    }
}

fn header_of(stage: &Stage, lane: usize) -> Rect {
    let rect = stage.scene.lanes()[lane];
    stage.camera.screen_rect(kurbo::Rect { y1: rect.y0 + LANE_HEADER, ..rect })
}

/// The frames, beneath the drawing.
pub(super) fn paint(stage: &Stage) {
    let corner = (f64::from(radius::DIALOG) * stage.camera.zoom.min(1.0)) as u8;
    for (lane, rect) in stage.scene.lanes().iter().enumerate() {
        let (band, edge) = if lane == stage.scene.current {
            (Ink::Selected, stage.colour(Ink::Accent).gamma_multiply(0.7))
        } else {
            (Ink::Hover, stage.colour(Ink::Border))
        };
        let rect = stage.camera.screen_rect(*rect);
        stage.painter.rect_filled(rect, corner, stage.colour(Ink::Frame));
        let top = CornerRadius { nw: corner, ne: corner, sw: 0, se: 0 };
        stage.painter.rect_filled(header_of(stage, lane), top, stage.colour(band));
        stage.painter.rect_stroke(rect, corner, (1.0, edge), StrokeKind::Inside);
    }
}

/// Returns the hint for the status bar, if the pointer is on one of them.
pub(super) fn headers(ui: &mut Ui, stage: &Stage, cx: &Context) -> Option<&'static str> {
    let name = &stage.scene.levels.first()?.graph.tactic;
    let row = Row { stage, name, tactic: cx.strategy.tactics.get(name)?, cx };
    let mut hint = None;
    for lane in 0..stage.scene.lanes().len().min(row.tactic.graphs.len()) {
        let rect = header_of(stage, lane);
        if rect.height() < LEAST_HEADER {
            break;
        }
        if lane > 0 {
            row.choice(ui, lane, rect);
        }
        hint = row.header(ui, lane, rect).or(hint);
    }
    hint
}

impl Row<'_> {
    fn change(&self, edit: TacticEdit) {
        self.cx.send(Edit::Tactic(self.name.clone(), edit));
    }

    /// Names stay readable when the drawing is small.
    fn text_size(&self, header: Rect) -> f32 {
        let scaled = text::BODY * self.stage.camera.zoom as f32;
        scaled.clamp(text::SMALL, text::HEADING).min(header.height() * 0.7).round()
    }

    /// Only what is on the canvas takes the pointer.
    fn interact(&self, ui: &Ui, id: (&str, usize), rect: Rect, sense: Sense) -> Response {
        let viewport = self.stage.camera.viewport;
        let rect = Rect::from_min_max(viewport.clamp(rect.min), viewport.clamp(rect.max));
        let response = ui.interact(rect, ui.id().with(id), sense);
        if response.has_focus() {
            let stroke = (2.0, self.stage.colour(Ink::Accent));
            self.stage.painter.rect_stroke(rect, radius::CONTROL, stroke, StrokeKind::Outside);
        }
        response
    }

    fn title(&self, lane: usize, rect: Rect, painter: &egui::Painter) {
        let (size, colour) = (self.text_size(rect), |ink| self.stage.colour(ink));
        let name = self.tactic.graphs[lane].name.as_deref();
        let mut job = LayoutJob::default();
        let format = |font, ink| {
            egui::TextFormat::simple(FontId::new(size, style::family(font)), colour(ink))
        };
        match name {
            Some(name) => {
                job.append(&(lane + 1).to_string(), 0.0, format(Font::Bold, Ink::Accent));
                job.append(name, space::SNUG, format(Font::Bold, Ink::Text));
            }
            None => job.append(
                &format!("Alternative {}", lane + 1),
                0.0,
                format(Font::Bold, Ink::Faint),
            ),
        }
        // The name of a lane that is partly out of view stays in view.
        let room = rect.intersect(painter.clip_rect()).shrink2(vec2(size, 0.0));
        job.wrap = TextWrapping::truncate_at_width(room.width());
        let galley = painter.layout_job(job);
        if room.width() > size {
            painter.galley(
                pos2(room.min.x, rect.center().y - galley.size().y / 2.0),
                galley,
                Color32::PLACEHOLDER,
            );
        }
    }

    fn header(&self, ui: &mut Ui, lane: usize, rect: Rect) -> Option<&'static str> {
        self.title(lane, rect, &self.stage.painter);
        let response = self.interact(ui, ("lane", lane), rect, Sense::click_and_drag());
        response.widget_info(|| {
            let name = self.tactic.graphs[lane].name.as_ref().map(|name| format!(": {name}"));
            let label = format!("Show alternative {}{}", lane + 1, name.unwrap_or_default());
            WidgetInfo::selected(WidgetType::Button, true, lane == self.stage.scene.current, label)
        });
        if response.clicked() || response.secondary_clicked() || response.drag_started() {
            self.cx.send(ViewAction::FocusLane(lane));
        }
        if response.clicked() && !response.clicked_by(egui::PointerButton::Primary) {
            self.cx.send(ViewAction::ShowAlternative(lane));
        }
        if response.double_clicked() || response.triple_clicked() {
            self.cx.send(Ask::NameAlternative(rect.left_bottom()));
        }
        response.context_menu(|ui| self.menu(ui, lane, rect));
        let is_held = response.dragged_by(egui::PointerButton::Primary)
            || response.drag_stopped_by(egui::PointerButton::Primary);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_held) {
            self.drag(ui, lane, pointer, response.drag_stopped());
            return Some("Release where this alternative is to be tried · Escape cancels");
        }
        let response = response.on_hover_cursor(CursorIcon::Grab);
        response.hovered().then_some("Drag to change the order · double-click to name it")
    }

    fn menu(&self, ui: &mut Ui, lane: usize, header: Rect) {
        let mut item = |icon, words| {
            let button = egui::Button::new((style::glyph(icon), words));
            style::named(ui.add(button), words).clicked()
        };
        if item(icons::PENCIL_SIMPLE, "Name this alternative…") {
            self.cx.send(Ask::NameAlternative(header.left_bottom()));
        }
        if item(icons::COPY, "Duplicate this alternative") {
            self.change(TacticEdit::CopyAlternative(lane));
        }
        if item(icons::TRASH, "Remove this alternative") {
            self.change(TacticEdit::RemoveAlternative(lane));
        }
    }

    fn drag(&self, ui: &Ui, from: usize, pointer: Pos2, is_released: bool) {
        let Stage { scene, camera, painter, .. } = self.stage;
        let to = scene.lane_at(camera.world_from_screen(pointer));
        if is_released {
            if to != from && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
                self.change(TacticEdit::MoveAlternative { from, to });
            }
            return;
        }
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        let (target, accent) =
            (camera.screen_rect(scene.lanes()[to]), self.stage.colour(Ink::Accent));
        if to != from {
            let x =
                if to < from { target.min.x - space::TIGHT } else { target.max.x + space::TIGHT };
            painter.vline(x, target.y_range(), (3.0, accent));
        }
        let ghost = Rect::from_center_size(pointer, vec2(190.0, 30.0));
        let above =
            ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, ui.id().with("lane")));
        above.rect(
            ghost,
            radius::CARD,
            self.stage.colour(Ink::Selected),
            (1.0, accent),
            StrokeKind::Inside,
        );
        self.title(from, ghost, &above);
    }

    /// The word before a lane, which switches the choice.
    fn choice(&self, ui: &mut Ui, lane: usize, header: Rect) {
        let (stage, choice) = (self.stage, self.tactic.choice);
        let font = FontId::new(self.text_size(header) - 1.0, style::family(Font::Bold));
        let centre = header.left_center() - vec2((LANE_GAP * stage.camera.zoom) as f32 / 2.0, 0.0);
        let galley =
            stage.painter.layout_no_wrap(choice.word().into(), font, stage.colour(Ink::Keyword));
        let words = Align2::CENTER_CENTER.anchor_size(centre, galley.size());
        let rect = words.expand2(vec2(space::TIGHT + 1.0, 2.0));
        let response = self.interact(ui, ("choice", lane), rect, Sense::click());
        let fill = stage.colour(if response.hovered() { Ink::Hover } else { Ink::Raised });
        stage.painter.rect(
            rect,
            rect.height() / 2.0,
            fill,
            (1.0, stage.colour(Ink::Border)),
            StrokeKind::Inside,
        );
        stage.painter.galley(words.min, galley, Color32::PLACEHOLDER);
        let other = if choice == Choice::Or { Choice::OrElse } else { Choice::Or };
        let response = style::named(response, choice.word())
            .on_hover_cursor(CursorIcon::PointingHand)
            .on_hover_text(format!("{}. Click for {other}.", choice_help(choice)));
        if response.clicked() {
            self.change(TacticEdit::SetChoice(other));
        }
    }
}
