//! Findings on the canvas and in the status bar.

use super::{AssistCommand, Assistant, Page, checks::Checks};
use crate::{canvas::Stage, context::Context, ui::style, view::ViewAction};
use egui::{Button, RichText, Sense, Ui};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{Finding, GoalType, Level};
use proofwire_diagram::{Anchor, Detail, Ink, Part, Shape, text::Font};

/// More marks than this on one screen would say nothing more.
const MAX_MARKS: usize = 80;

pub(super) fn ink_of(finding: &Finding) -> Ink {
    if finding.level == Level::Error { Ink::Failure } else { Ink::Warning }
}

/// An error is round and a warning a triangle, for those who cannot tell the colours apart.
fn badge(finding: &Finding, centre: Point) -> [Shape<'static>; 2] {
    let (fill, corner) = (ink_of(finding), |x, y| centre + Vec2::new(x, y));
    let ground = match finding.level {
        Level::Error => {
            Shape::Circle { centre, radius: 8.0, fill, stroke: Some((Ink::Paper, 1.5)) }
        }
        Level::Warning => Shape::Triangle {
            corners: [corner(0.0, -11.0), corner(10.0, 6.5), corner(-10.0, 6.5)],
            fill,
        },
    };
    [
        ground,
        Shape::Text {
            at: centre,
            anchor: Anchor::Middle,
            text: "!",
            font: Font::Bold,
            size: 11.0,
            ink: Ink::Paper,
        },
    ]
}

pub(super) fn paint(ui: &Ui, stage: &Stage, assistant: &Assistant, cx: &Context) {
    let Some(report) = &assistant.checks.report else { return };
    for level in &stage.scene.levels {
        let Some(marks) = report.marks(&level.graph, cx.strategy) else { continue };
        let visible =
            level.diagram.parts_in(stage.camera.visible() - level.offset).into_iter().rev();
        for (part, finding) in visible
            .filter_map(|part| Some((part, report.finding(*marks.get(&part)?.first()?))))
            .take(MAX_MARKS)
        {
            if stage.detail() == Detail::Outline {
                stage.halo(level, part, ink_of(finding), 0.6);
                continue;
            }
            let rect = crate::canvas::landmark(&level.diagram, part);
            let centre = Point::new(rect.x0, rect.y0)
                - if rect.width() < 30.0 { Vec2::new(9.0, 1.0) } else { Vec2::ZERO };
            for shape in badge(finding, centre) {
                stage.paint(level.offset, shape, 1.0);
            }
            let area = stage
                .camera
                .screen_rect(Rect::from_center_size(centre + level.offset, (14.0, 14.0)))
                .intersect(stage.camera.viewport);
            let response =
                ui.interact(area, ui.id().with(("finding", &level.path, part)), Sense::CLICK);
            let response = style::named(response, &format!("Mark: {}", finding.code));
            if response
                .on_hover_text(format!(
                    "{}. Click for what to do.",
                    style::sentence(&finding.message)
                ))
                .clicked()
            {
                cx.send(ViewAction::Reveal(finding.site.clone()));
                if assistant.page != Some(Page::Problems) {
                    cx.send(AssistCommand::Problems);
                }
            }
        }
    }
}

/// What the tooltip of a part says: its findings, and for a wire what is guaranteed of its goals.
pub(super) fn explanation(
    checks: &Checks,
    level: &proofwire_diagram::Level,
    part: Part,
    cx: &Context,
) -> Vec<RichText> {
    let Some(report) = checks.current(cx.strategy) else {
        return Vec::new();
    };
    let findings = report
        .marks(&level.graph, &report.strategy)
        .and_then(|marks| marks.get(&part))
        .into_iter()
        .flatten()
        .map(|index| report.finding(*index));
    let mut lines: Vec<_> = findings
        .take(4)
        .map(|it| {
            RichText::new(style::sentence(&it.message))
                .color(style::colour(style::theme(cx.egui), ink_of(it)))
        })
        .collect();
    if let Part::Wire(index) = part {
        lines.extend(
            report
                .analysis
                .guarantee(&level.graph, index)
                .map(|known| style::bold(guarantee(&known)).size(12.0)),
        );
    }
    lines
}

/// Conditions on the top symbol are put in words, and the rest stays a type.
fn guarantee(known: &GoalType) -> String {
    let symbols = |part: &GoalType| match part {
        GoalType::Atom { name, args } if name == "top_symbol" => {
            Some(args.iter().map(|it| format!("“{it}”")).collect::<Vec<_>>())
        }
        _ => None,
    };
    let listed = |all: Vec<String>| {
        all.split_last().map(|(last, rest)| {
            if rest.is_empty() { last.clone() } else { format!("{} or {last}", rest.join(", ")) }
        })
    };
    let parts = if let GoalType::And(parts) = known {
        parts.as_slice()
    } else {
        std::slice::from_ref(known)
    };
    let (mut sentences, mut rest) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            GoalType::Any => return "Nothing is guaranteed of the goals here.".into(),
            GoalType::Not(inner) if **inner == GoalType::Any => {
                return "No goal can come here.".into();
            }
            GoalType::Not(inner) if let Some(list) = symbols(inner).and_then(listed) => {
                sentences.push(format!("no goal here starts with {list}"))
            }
            _ if let Some(list) = symbols(part).and_then(listed) => {
                sentences.push(format!("every goal here starts with {list}"))
            }
            _ => rest.push(part.to_string()),
        }
    }
    sentences.extend(
        (!rest.is_empty()).then(|| format!("every goal here has the type {}", rest.join("; "))),
    );
    format!("Guaranteed: {}.", sentences.join(", and "))
}

pub(super) fn summary(ui: &mut Ui, checks: &Checks, cx: &Context) {
    let Some(report) = &checks.report else {
        return style::hint(ui, "Checking…");
    };
    let errors = report.open.partition_point(|index| report.finding(*index).level == Level::Error);
    let counted = |count: usize, what| {
        (count > 0).then(|| format!("{count} {what}{}", if count == 1 { "" } else { "s" }))
    };
    let counts: Vec<_> = counted(errors, "error")
        .into_iter()
        .chain(counted(report.open.len() - errors, "warning"))
        .collect();
    let text = match report.open.first() {
        Some(first) => style::bold(counts.join(", "))
            .size(12.0)
            .color(style::ink(ui, ink_of(report.finding(*first)))),
        None => style::note("No problems"),
    };
    if ui
        .add(Button::new(text).frame_when_inactive(false).small())
        .on_hover_text("Show or hide the list")
        .clicked()
    {
        cx.send(AssistCommand::Problems);
    }
}
