//! TikZ, in fonts and packages that the smallest TeX installation has.

mod text;

use crate::{
    glyphs,
    numbers::{Short, hex},
    outline::{Outline, Piece, pieces},
    sheet::Sheet,
};
use kurbo::{Affine, BezPath, Point};
use proofwire_diagram::{Anchor, Ink, Shape, text::Font};
use std::collections::BTreeSet;
pub(crate) use text::Typesetter;

/// Gives boxes' names about the size of a paper's text.
const POINTS_PER_UNIT: f64 = 0.65;
/// TeX has no length past 16,383 points, and adds two now and then.
const MAX_SIDE: f64 = 8_000.0;
/// Computer Modern is smaller than the canvas's fonts at the same size.
const TEXT_BOOST: f64 = 1.15;
/// pdflatex keeps a page in a memory of fixed size.
const MAX_SHAPES_FOR_PDFLATEX: usize = 12_000;

struct Writer<'a> {
    sheet: &'a Sheet<'a>,
    scale: f64,
    colours: BTreeSet<String>,
    typesetter: Typesetter,
}

pub(crate) fn write(sheet: &Sheet, remarks: &mut Vec<String>) -> String {
    let scale = POINTS_PER_UNIT.min(MAX_SIDE / sheet.size.max_side());
    let mut writer =
        Writer { sheet, scale, colours: BTreeSet::new(), typesetter: Typesetter::default() };
    let mut commands = Vec::new();
    sheet.draw(&mut |offset, shape| {
        commands.push(
            writer.command(
                Affine::scale_non_uniform(scale, -scale) * Affine::translate(offset),
                shape,
            ),
        );
    });
    remarks.extend(writer.typesetter.missing.remark("code points"));
    if commands.len() > MAX_SHAPES_FOR_PDFLATEX {
        remarks.push(
            "the picture may be too large for pdflatex's memory: use lualatex, or export it as PDF"
                .into(),
        );
    }
    let colours = writer
        .colours
        .iter()
        .map(|hex| format!("\\definecolor{{pw{hex}}}{{HTML}}{{{}}}%\n", hex.to_uppercase()));
    format!(
        "{}{}{}\\begin{{tikzpicture}}[x=1pt, y=1pt, inner sep=0pt, outer sep=0pt, anchor=base]\n\
         \\useasboundingbox (0,0) rectangle {};\n{}\\end{{tikzpicture}}}}%\n\\pwship0%\n",
        include_str!("head.tex"),
        writer.typesetter.definitions(),
        colours.collect::<String>(),
        coordinate(Point::new(sheet.size.width * scale, -sheet.size.height * scale)),
        commands.concat(),
    )
}

fn coordinate(at: Point) -> String {
    format!("({},{})", Short(at.x), Short(at.y))
}

fn path_text(path: &BezPath) -> String {
    let parts = pieces(path).map(|piece| match piece {
        Piece::Move(to) => format!(" {}", coordinate(to)),
        Piece::Line(to) => format!(" -- {}", coordinate(to)),
        Piece::Cubic([a, b, to]) => {
            format!("\n  .. controls {} and {} .. {}", coordinate(a), coordinate(b), coordinate(to))
        }
        Piece::Close => " -- cycle".to_owned(),
    });
    parts.collect()
}

impl Writer<'_> {
    fn colour(&mut self, ink: Ink) -> String {
        let hex = hex(self.sheet.colour(ink));
        let name = format!("pw{hex}");
        self.colours.insert(hex);
        name
    }

    fn paint(&mut self, fill: Option<Ink>, stroke: Option<(Ink, f64)>) -> String {
        let fill = fill.map(|ink| format!("fill={}", self.colour(ink)));
        let stroke = stroke.map(|(ink, width)| {
            format!("draw={}, line width={}pt", self.colour(ink), Short(width * self.scale))
        });
        fill.into_iter().chain(stroke).collect::<Vec<_>>().join(", ")
    }

    fn command(&mut self, place: Affine, shape: Shape) -> String {
        match shape {
            Shape::Rect { rect, radius, fill, stroke } => {
                let radius = Short(radius.min(rect.size().min_side() / 2.0) * self.scale);
                let [from, to] = [rect.origin(), Point::new(rect.x1, rect.y1)]
                    .map(|corner| coordinate(place * corner));
                format!(
                    "\\path[{}, rounded corners={radius}pt] {from} rectangle {to};\n",
                    self.paint(Some(fill), stroke)
                )
            }
            Shape::Circle { centre, radius, fill, stroke } => {
                let radius = Short(radius * self.scale);
                format!(
                    "\\path[{}] {} circle[radius={radius}pt];\n",
                    self.paint(Some(fill), stroke),
                    coordinate(place * centre)
                )
            }
            Shape::Text { text: "", .. } => String::new(),
            Shape::Text { at, anchor, text, font, size, ink } => format!(
                "\\node[text={}, scale={:.3}{}] at {} {{{}\\pwfit{{{}}}{{{}}}}};\n",
                self.colour(ink),
                (size * self.scale * TEXT_BOOST / 10.0).max(0.01),
                if anchor == Anchor::Start { ", anchor=base west" } else { "" },
                coordinate(place * glyphs::baseline(at, size)),
                match font {
                    Font::Regular => "",
                    Font::Bold => "\\bfseries",
                    Font::Mono => "\\ttfamily",
                },
                Short((font.width(text, 10.0) / TEXT_BOOST + 3.0).min(MAX_SIDE)),
                self.typesetter.set(text),
            ),
            other => {
                Outline::of(other).map_or_else(String::new, |Outline { path, fill, stroke }| {
                    format!("\\path[{}]{};\n", self.paint(fill, stroke), path_text(&(place * path)))
                })
            }
        }
    }
}
