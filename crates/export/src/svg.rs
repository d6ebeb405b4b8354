//! SVG, as a file and inside the HTML page.

use crate::{
    glyphs,
    numbers::{Short, hex},
    outline::{Outline, Piece, pieces},
    sheet::Sheet,
};
use kurbo::{Affine, BezPath, Point, Vec2};
use proofwire_core::{End, Graph, NodeKind};
use proofwire_diagram::{Anchor, Ink, Shape, text::Font, wording};

/// `textLength` makes up for the widths of a font that stands in.
pub(crate) const FONTS: &str = "Inter, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif";
const MONO_FONTS: &str = "'JetBrains Mono', 'DejaVu Sans Mono', Menlo, monospace";

pub(crate) fn write(sheet: &Sheet) -> String {
    let (width, height) = (sheet.size.width, sheet.size.height);
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"{FONTS}\">\n\
         <title>{}</title>\n<desc>{}</desc>\n",
        escape(sheet.strategy.main.as_str()),
        escape(&description(sheet)),
    );
    sheet.draw(&mut |offset, shape| {
        svg += &element(offset, shape, &mut |ink| format!("#{}", hex(sheet.colour(ink))))
    });
    svg + "</svg>\n"
}

/// The picture in words, for screen readers and for search, with no label broken into lines.
fn description(sheet: &Sheet) -> String {
    let call = |name: &str, args: &[String]| match args {
        [] => name.to_owned(),
        _ => format!("{name}({})", args.join(", ")),
    };
    let end = |graph: &Graph, end: &End, open: &str| match end
        .box_id()
        .and_then(|id| graph.boxes.get(id))
        .map(|node| (&node.kind, node.args()))
    {
        None => open.to_owned(),
        Some((NodeKind::Identity, _)) => "identity".to_owned(),
        Some((NodeKind::Nested(name), args)) => call(name.as_str(), args),
        Some((NodeKind::Atomic { tactic, .. }, args)) => call(tactic, args),
    };
    let mut lines = Vec::new();
    for level in sheet.panels.iter().flat_map(|panel| &panel.scene.levels) {
        let Some(graph) = sheet.strategy.graph(&level.graph) else { continue };
        lines.push(format!("Graph {}.", level.graph));
        lines.extend(graph.wires.iter().map(|wire| {
            format!(
                "From {} to {}: {}",
                end(graph, &wire.from, "input"),
                end(graph, &wire.to, "output"),
                wording::wire_text(wire)
            )
        }));
        lines.extend(graph.notes.iter().map(|note| format!("Note: {}", note.text)));
    }
    lines.extend(sheet.key.iter().map(|row| format!("{}: {}", row.name, row.text)));
    lines.join("\n")
}

/// Text for an element or a quoted attribute, in XML or HTML.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\n' => escaped.push('\n'),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            other => escaped.push(other),
        }
    }
    escaped
}

pub(crate) fn path_data(path: &BezPath) -> String {
    let point = |at: Point| format!("{} {}", Short(at.x), Short(at.y));
    let commands = pieces(path).map(|piece| match piece {
        Piece::Move(to) => format!("M{}", point(to)),
        Piece::Line(to) => format!("L{}", point(to)),
        Piece::Cubic(points) => format!("C{}", points.map(point).join(" ")),
        Piece::Close => "Z".to_owned(),
    });
    commands.collect()
}

/// One line of SVG.
pub(crate) fn element(
    offset: Vec2,
    shape: Shape,
    colour: &mut impl FnMut(Ink) -> String,
) -> String {
    let mut paint = |fill: Option<Ink>, stroke: Option<(Ink, f64)>| {
        let fill = fill.map_or_else(|| "none".to_owned(), &mut *colour);
        let stroke = stroke.map(|(ink, width)| {
            format!(" stroke=\"{}\" stroke-width=\"{}\"", colour(ink), Short(width))
        });
        format!("fill=\"{fill}\"{}", stroke.unwrap_or_default())
    };
    match shape {
        Shape::Rect { rect, radius, fill, stroke } => {
            let (rect, radius) = (rect + offset, radius.min(rect.size().min_side() / 2.0));
            let [x, y, width, height, radius] =
                [rect.x0, rect.y0, rect.width(), rect.height(), radius].map(Short);
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" {}/>\n",
                paint(Some(fill), stroke)
            )
        }
        Shape::Circle { centre, radius, fill, stroke } => {
            let [x, y, radius] = [centre.x + offset.x, centre.y + offset.y, radius].map(Short);
            format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>\n",
                paint(Some(fill), stroke)
            )
        }
        Shape::Text { text: "", .. } => String::new(),
        Shape::Text { at, anchor, text, font, size, ink } => {
            let at = glyphs::baseline(at + offset, size);
            let [x, y, length, size] = [at.x, at.y, font.width(text, size), size].map(Short);
            let anchor = if anchor == Anchor::Middle { " text-anchor=\"middle\"" } else { "" };
            let look = match font {
                Font::Regular => String::new(),
                Font::Bold => " font-weight=\"600\"".to_owned(),
                Font::Mono => format!(" font-family=\"{MONO_FONTS}\""),
            };
            let spaces = if text.starts_with(' ') || text.contains("  ") {
                " xml:space=\"preserve\""
            } else {
                ""
            };
            format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{look}{anchor} textLength=\"{length}\" lengthAdjust=\"spacingAndGlyphs\"{spaces} {}>{}</text>\n",
                paint(Some(ink), None),
                escape(text)
            )
        }
        other => Outline::of(other).map_or_else(String::new, |Outline { path, fill, stroke }| {
            format!(
                "<path d=\"{}\" {}/>\n",
                path_data(&(Affine::translate(offset) * path)),
                paint(fill, stroke)
            )
        }),
    }
}
