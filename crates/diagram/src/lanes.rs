//! Where the alternatives of a graph tactic stand: side by side, in rows that are read like text.

use crate::index::union;
use kurbo::{Rect, Size, Vec2};

/// The top of a lane, which has its name.
pub const LANE_HEADER: f64 = 44.0;
/// Between two lanes, for the word that joins them.
pub const LANE_GAP: f64 = 64.0;
const ROW_GAP: f64 = 36.0;
const PADDING: f64 = 24.0;
const LEAST_CONTENT: Size = Size::new(190.0, 160.0);
/// Below this zoom, the text of a drawing cannot be read.
pub const LEAST_LEGIBLE_ZOOM: f64 = 0.5;
/// Once text is this large, fewer rows count for more than a larger picture.
const AMPLE_ZOOM: f64 = 0.8;
/// How much larger the picture must get for one more row.
const GAIN_FOR_A_ROW: f64 = 1.12;

#[derive(Clone, Debug, Default)]
pub(crate) struct Lanes {
    pub(crate) columns: usize,
    pub(crate) rects: Vec<Rect>,
    /// What takes each drawing into its lane.
    pub(crate) offsets: Vec<Vec2>,
}

impl Lanes {
    /// `contents` has the bounds of each drawing.
    pub(crate) fn new(contents: &[Rect], columns: usize) -> Self {
        let size = |content: &Rect| {
            content.size().max(LEAST_CONTENT)
                + Size::new(2.0 * PADDING, 2.0 * PADDING + LANE_HEADER)
        };
        let width = |row: &[Rect]| row.iter().map(|it| size(it).width + LANE_GAP).sum::<f64>();
        let widest = contents.chunks(columns).map(width).fold(0.0, f64::max);
        let (mut lanes, mut top) = (Self { columns, ..Self::default() }, 0.0);
        for row in contents.chunks(columns) {
            let height = row.iter().map(|it| size(it).height).fold(0.0, f64::max);
            let slack =
                if row.len() == columns { (widest - width(row)) / columns as f64 } else { 0.0 };
            let mut left = 0.0;
            for content in row {
                let rect =
                    Rect::from_origin_size((left, top), (size(content).width + slack, height));
                let offset = Vec2::new(
                    rect.center().x - content.center().x,
                    top + LANE_HEADER + PADDING - content.y0,
                );
                lanes.rects.push(rect);
                lanes.offsets.push(offset.round());
                left = rect.x1 + LANE_GAP;
            }
            top += height + ROW_GAP;
        }
        lanes
    }

    /// In the number of rows that shows them best on a canvas of this size. One drawing needs no lane.
    pub(crate) fn fitting(contents: &[Rect], room: Size) -> Self {
        let (mut best, mut zoom) = (Self::default(), 0.0);
        for rows in (1..=contents.len()).filter(|_| contents.len() > 1) {
            let lanes = Self::new(contents, contents.len().div_ceil(rows));
            let size = lanes.bounds().unwrap_or_default().size();
            let own = (room.width / size.width).min(room.height / size.height).min(AMPLE_ZOOM);
            if rows == 1 || own > zoom * GAIN_FOR_A_ROW {
                (best, zoom) = (lanes, own);
            }
        }
        if zoom < LEAST_LEGIBLE_ZOOM && contents.len() > 1 {
            // They cannot be read all at once, and one row is the easiest to go along.
            return Self::new(contents, contents.len());
        }
        best
    }

    /// With the word that stands before each row after the first.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        let all = union(self.rects.iter().copied())?;
        let margin = if self.rects.len() > self.columns { LANE_GAP } else { 0.0 };
        Some(Rect { x0: all.x0 - margin, ..all })
    }

    pub(crate) fn translate(&mut self, by: Vec2) {
        for (rect, offset) in self.rects.iter_mut().zip(&mut self.offsets) {
            (*rect, *offset) = (*rect + by, *offset + by);
        }
    }
}
