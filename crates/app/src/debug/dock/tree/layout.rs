//! A tree laid out from left to right, with large branches collapsed.
//!
//! A node's first child goes on in its row, and each other child begins a branch in the nearest row
//! below that has room. What is in view can be found without looking at the rest.

use rustc_hash::FxHashMap;
use std::ops::Range;

/// A side branch with more nodes than this starts out collapsed.
const LARGEST_OPEN_BRANCH: usize = 40;

/// Nodes are numbered so that each comes after its parent.
#[derive(Default)]
pub(super) struct Layout {
    parents: Vec<Option<usize>>,
    /// Whether the user has collapsed a node, or opened it.
    chosen: FxHashMap<usize, bool>,
    sizes: Vec<usize>,
    /// The column and row of each node that is not inside a collapsed one.
    cells: Vec<Option<(usize, usize)>>,
    collapsed: Vec<bool>,
    /// Each from left to right.
    rows: Vec<Vec<usize>>,
    columns: usize,
    is_whole: bool,
    /// Whether the cells have changed since [`Layout::take_change`].
    has_changed: bool,
}

impl Layout {
    /// With nothing collapsed.
    pub(super) fn whole(parents: impl IntoIterator<Item = Option<usize>>) -> Self {
        let mut layout = Self { is_whole: true, ..Self::default() };
        layout.extend(parents);
        layout
    }

    pub(super) fn len(&self) -> usize {
        self.parents.len()
    }

    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        self.parents[node]
    }

    pub(super) fn cell(&self, node: usize) -> Option<(usize, usize)> {
        *self.cells.get(node)?
    }

    pub(super) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    /// The numbers of columns and rows.
    pub(super) fn extent(&self) -> (usize, usize) {
        (self.columns, self.rows.len())
    }

    /// How many nodes a collapsed node stands for, besides itself.
    pub(super) fn hidden_in(&self, node: usize) -> usize {
        if self.collapsed[node] { self.sizes[node] - 1 } else { 0 }
    }

    pub(super) fn within(
        &self,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> impl Iterator<Item = usize> {
        self.rows.iter().take(rows.end).skip(rows.start).flat_map(move |row| {
            let before = |limit| {
                row.partition_point(|node| {
                    self.cells[*node].is_some_and(|(column, _)| column < limit)
                })
            };
            row[before(columns.start)..before(columns.end)].iter().copied()
        })
    }

    pub(super) fn extend(&mut self, parents: impl IntoIterator<Item = Option<usize>>) {
        self.parents.extend(parents);
        self.arrange();
    }

    pub(super) fn toggle(&mut self, node: usize) {
        self.chosen.insert(node, !self.collapsed[node]);
        self.arrange();
    }

    /// Opens whatever hides a node.
    pub(super) fn reveal(&mut self, node: usize) {
        if node < self.len() && self.cell(node).is_none() {
            let above = std::iter::successors(self.parents[node], |it| self.parents[*it]);
            self.chosen.extend(above.filter(|it| self.collapsed[*it]).map(|it| (it, false)));
            self.arrange();
        }
    }

    fn arrange(&mut self) {
        let count = self.len();
        // The slot after the last node stands for the parent of the roots.
        let (mut first_child, mut next_sibling) = (vec![None; count + 1], vec![None; count]);
        self.sizes = vec![1; count + 1];
        for node in (0..count).rev() {
            let parent = self.parents[node].unwrap_or(count);
            next_sibling[node] = first_child[parent].replace(node);
            self.sizes[parent] += self.sizes[node];
        }
        let is_large_branch = |node: usize| {
            !self.is_whole && next_sibling[node].is_some() && self.sizes[node] > LARGEST_OPEN_BRANCH
        };
        self.collapsed = (0..count).map(is_large_branch).collect();
        for (node, it) in &self.chosen {
            self.collapsed[*node] = *it && self.sizes[*node] > 1;
        }
        (self.cells, self.rows, self.columns) = (vec![None; count], Vec::new(), 0);
        // Branches are placed from right to left, so each row is free to the left of one column.
        let mut taken_from = Vec::new();
        let mut pending = Vec::from_iter(first_child[count].map(|root| (root, 0, 0)));
        while let Some((first, column, mut row)) = pending.pop() {
            let below = |node: &usize| first_child[*node].filter(|_| !self.collapsed[*node]);
            let branch: Vec<_> = std::iter::successors(Some(first), below).collect();
            // The stem that leads down to it takes up the rows that it passes.
            while let Some(limit) =
                taken_from.get_mut(row).filter(|it| **it < column + branch.len())
            {
                (*limit, row) = (column.min(*limit), row + 1);
            }
            if row == self.rows.len() {
                self.rows.push(Vec::new());
                taken_from.push(column);
            }
            taken_from[row] = column;
            for (column, node) in (column..).zip(&branch) {
                self.cells[*node] = Some((column, row));
                pending.extend(next_sibling[*node].map(|sibling| (sibling, column, row + 1)));
            }
            self.columns = self.columns.max(column + branch.len());
            self.rows[row].extend(branch);
        }
        for row in &mut self.rows {
            row.sort_by_key(|node| self.cells[*node]);
        }
        self.has_changed = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hundred_thousand_states_collapse_and_any_one_can_be_revealed() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut layout = Layout::default();
        layout.extend(
            (0..100_000_usize).map(|node| (node > 0).then(|| random.usize(node / 2..node))),
        );
        let shown =
            |layout: &Layout| layout.within(0..usize::MAX, 0..usize::MAX).collect::<Vec<_>>();
        let standing_for = |layout: &Layout| {
            shown(layout).iter().map(|it| 1 + layout.hidden_in(*it)).sum::<usize>()
        };
        assert!(shown(&layout).len() < 1000);
        assert_eq!(standing_for(&layout), 100_000);
        for node in [99_999, 70_000, 123] {
            layout.reveal(node);
            let (column, row) = layout.cell(node).unwrap();
            assert_eq!(layout.within(column..column + 1, row..row + 1).collect::<Vec<_>>(), [node]);
            assert_eq!(layout.cell(layout.parent(node).unwrap()).unwrap().0 + 1, column);
            assert_eq!(standing_for(&layout), 100_000);
        }
    }
}
