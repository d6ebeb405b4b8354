//! Findings on the canvas and in the status bar.

use super::{AssistCommand, Assistant, Page, checks::Checks};
use crate::{
    canvas::Stage,
    context::Context,
    ui::{icons, style, tokens::text},
    view::ViewAction,
};
use egui::{Button, RichText, Sense, Ui};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{Code, Finding, GoalType, Level, Site};
use proofwire_diagram::{Anchor, Detail, Ink, Part, Shape, text::Font};

/// More marks than this on one screen would say nothing more.
const MAX_MARKS: usize = 80;

/// How a finding is presented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tone {
    Error,
    Warning,
    /// A box that only waits for its wires. Nothing is wrong yet.
    Unfinished,
}

impl Tone {
    pub(super) fn of(finding: &Finding) -> Self {
        match (finding.code, &finding.site, finding.level) {
            (Code::NoInput | Code::Boundary, Site::Box(..), _) => Self::Unfinished,
            (.., Level::Error) => Self::Error,
            (.., Level::Warning) => Self::Warning,
        }
    }

    pub(super) fn ink(self) -> Ink {
        match self {
            Self::Error => Ink::Failure,
            Self::Warning => Ink::Warning,
            Self::Unfinished => Ink::Faint,
        }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Unfinished => "unfinished",
        }
    }
}

/// The shapes differ too, for those who cannot tell the colours apart.
fn badge(tone: Tone, centre: Point) -> [Shape<'static>; 2] {
    let (fill, corner) = (tone.ink(), |x, y| centre + Vec2::new(x, y));
    let (ground, text, ink) = match tone {
        Tone::Error => (
            Shape::Circle { centre, radius: 8.0, fill, stroke: Some((Ink::Paper, 1.5)) },
            "!",
            Ink::Paper,
        ),
        Tone::Warning => {
            let corners = [corner(0.0, -11.0), corner(10.0, 6.5), corner(-10.0, 6.5)];
            (Shape::Triangle { corners, fill }, "!", Ink::Paper)
        }
        Tone::Unfinished => (
            Shape::Circle { centre, radius: 7.5, fill: Ink::Paper, stroke: Some((fill, 1.0)) },
            "···",
            fill,
        ),
    };
    [
        ground,
        Shape::Text { at: centre, anchor: Anchor::Middle, text, font: Font::Bold, size: 11.0, ink },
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
                stage.halo(level, part, Tone::of(finding).ink(), 0.6);
                continue;
            }
            let rect = crate::canvas::landmark(&level.diagram, part);
            let centre = Point::new(rect.x0, rect.y0)
                - if rect.width() < 30.0 { Vec2::new(9.0, 1.0) } else { Vec2::ZERO };
            for shape in badge(Tone::of(finding), centre) {
                stage.paint(level.offset, shape, 1.0);
            }
            let area = stage
                .camera
                .screen_rect(Rect::from_center_size(centre + level.offset, (14.0, 14.0)))
                .intersect(stage.camera.viewport);
            let response = ui.interact(
                area,
                ui.id().with(("finding", level.lane, &level.path, part)),
                Sense::CLICK,
            );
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
                .color(style::colour(style::theme(cx.egui), Tone::of(it).ink()))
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
    let counts = [Tone::Error, Tone::Warning, Tone::Unfinished].into_iter().zip(report.counts);
    let counts: Vec<_> = counts.filter(|(_, count)| *count > 0).collect();
    let counted = counts.iter().map(|(tone, count)| {
        let plural = if *count == 1 || *tone == Tone::Unfinished { "" } else { "s" };
        format!("{count} {}{plural}", tone.word())
    });
    let (icon, ink) = match counts.first() {
        None => (icons::CHECK_CIRCLE, Ink::Faint),
        Some((tone @ Tone::Error, _)) => (icons::X_CIRCLE, tone.ink()),
        Some((tone @ Tone::Warning, _)) => (icons::WARNING, tone.ink()),
        Some((tone @ Tone::Unfinished, _)) => (icons::CIRCLE_DASHED, tone.ink()),
    };
    let words =
        if counts.is_empty() { "No problems".into() } else { Vec::from_iter(counted).join(", ") };
    let colour = style::ink(ui, ink);
    let atoms =
        (style::glyph(icon).size(text::BODY).color(colour), style::note(&words).color(colour));
    let response = ui.add(Button::new(atoms).frame_when_inactive(false).small());
    if style::named(response, &words).on_hover_text("Show or hide the list").clicked() {
        cx.send(AssistCommand::Problems);
    }
}
