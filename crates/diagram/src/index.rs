//! Finding what lies in a rectangle without looking at everything.
//!
//! Both kinds are built anew after each edit, in linear time. An R-tree took most of an edit to build.

use kurbo::Rect;
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

const CELL: f64 = 256.0;
/// What covers more cells than this is kept out of the grid, and looked at in every query.
const MAX_CELLS: f64 = 64.0;
/// How many neighbours in a [`Sequence`] share a bounding rectangle.
const GROUP: usize = 32;

type Cell = (i32, i32);

/// For many small queries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    rects: Vec<Rect>,
    /// The last link of each cell.
    cells: FxHashMap<Cell, usize>,
    /// The number of a rectangle, and the link before this one in its cell.
    links: Vec<(usize, Option<usize>)>,
    large: Vec<usize>,
}

/// For few queries, whose answers are wanted in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sequence {
    rects: Vec<Rect>,
    groups: Vec<Rect>,
}

fn line_of(coordinate: f64) -> i32 {
    // Casting rounds towards zero, so the offset keeps the cells by the axes as small as the rest.
    (coordinate / CELL + 1e6) as i32
}

fn span(rect: Rect) -> [RangeInclusive<i32>; 2] {
    [line_of(rect.x0)..=line_of(rect.x1), line_of(rect.y0)..=line_of(rect.y1)]
}

fn cell_count(rect: Rect) -> f64 {
    (rect.width() / CELL + 1.0) * (rect.height() / CELL + 1.0)
}

fn cells(rect: Rect) -> impl Iterator<Item = Cell> {
    let [columns, rows] = span(rect);
    rows.flat_map(move |row| columns.clone().map(move |column| (column, row)))
}

impl FromIterator<Rect> for Grid {
    fn from_iter<I: IntoIterator<Item = Rect>>(rects: I) -> Self {
        let mut grid = Self::default();
        for rect in rects {
            grid.insert(rect);
        }
        grid
    }
}

impl Grid {
    pub(crate) fn insert(&mut self, rect: Rect) {
        let number = self.rects.len();
        self.rects.push(rect);
        if cell_count(rect) <= MAX_CELLS {
            for cell in cells(rect) {
                self.links.push((number, self.cells.insert(cell, self.links.len())));
            }
        } else {
            self.large.push(number);
        }
    }

    /// In the order in which they came.
    pub(crate) fn rects(&self) -> &[Rect] {
        &self.rects
    }

    /// The numbers of the rectangles that touch this one, each once.
    pub(crate) fn numbers_touching(&self, rect: Rect) -> impl Iterator<Item = usize> {
        let uses_cells = 4.0 * cell_count(rect) < self.rects.len() as f64;
        let (scanned, large) =
            if uses_cells { (0..0, &self.large[..]) } else { (0..self.rects.len(), &[][..]) };
        let in_cells =
            uses_cells.then(|| cells(rect)).into_iter().flatten().flat_map(move |cell| {
                let links = std::iter::successors(self.cells.get(&cell).copied(), |link| {
                    self.links[*link].1
                });
                // One that lies in several cells counts in the first that it shares with the query.
                links.map(|link| self.links[link].0).filter(move |number| {
                    let other = self.rects[*number];
                    other.overlaps(rect)
                        && cell == (line_of(other.x0.max(rect.x0)), line_of(other.y0.max(rect.y0)))
                })
            });
        let others = scanned.chain(large.iter().copied());
        in_cells.chain(others.filter(move |number| self.rects[*number].overlaps(rect)))
    }

    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = Rect> {
        self.numbers_touching(rect).map(|number| self.rects[number])
    }

    pub(crate) fn is_clear(&self, rect: Rect) -> bool {
        self.numbers_touching(rect).next().is_none()
    }
}

pub(crate) fn union(rects: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    rects.into_iter().reduce(|a, b| a.union(b))
}

impl Sequence {
    pub(crate) fn new(rects: Vec<Rect>) -> Self {
        let groups = rects.chunks(GROUP).filter_map(|group| union(group.iter().copied())).collect();
        Self { rects, groups }
    }

    pub(crate) fn bounds(&self) -> Rect {
        union(self.groups.iter().copied()).unwrap_or_default()
    }

    pub(crate) fn set(&mut self, number: usize, rect: Rect) {
        self.rects[number] = rect;
        self.groups[number / GROUP] = self.groups[number / GROUP].union(rect);
    }

    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = (usize, Rect)> {
        let groups = self.rects.chunks(GROUP).zip(&self.groups).enumerate();
        let near = groups.filter(move |(_, (_, bounds))| bounds.overlaps(rect));
        near.flat_map(|(group, (rects, _))| (group * GROUP..).zip(rects.iter().copied()))
            .filter(move |(_, each)| each.overlaps(rect))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_find_just_what_a_search_of_everything_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut rect = |most: f64| {
            let mut length = |most: f64| (random.f64() * most / 64.0).floor() * 64.0;
            let origin = (length(8000.0) - 4000.0, length(8000.0) - 4000.0);
            Rect::from_origin_size(origin, (length(most), length(most)))
        };
        let sizes = [100.0, 400.0, 5000.0].into_iter().cycle();
        let rects: Vec<_> = sizes.clone().take(900).map(&mut rect).collect();
        let (grid, sequence) = (Grid::from_iter(rects.clone()), Sequence::new(rects.clone()));
        for query in sizes.take(300).map(&mut rect) {
            let expected: Vec<_> = (0..900).filter(|it| rects[*it].overlaps(query)).collect();
            let mut found: Vec<_> = grid.numbers_touching(query).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
            assert!(sequence.touching(query).map(|(number, _)| number).eq(expected));
        }
    }
}
