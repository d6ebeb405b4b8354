//! Persistent lists of tokens. A state shares all but its newest cells with its parent.

use super::{
    arena::{Arena, id_type},
    store::TokenId,
};

id_type!(pub(super) CellId);

pub(super) type List = Option<CellId>;

/// A double-ended queue as two lists: `newest` runs back in time, `oldest` forwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Queue {
    pub(super) newest: List,
    oldest: List,
    pub(super) len: u32,
}

#[derive(Default)]
pub(super) struct Cells(Arena<CellId, (TokenId, List)>);

impl Cells {
    #[inline]
    pub(super) fn prepend(&mut self, token: TokenId, list: List) -> List {
        Some(self.0.push((token, list)))
    }

    pub(super) fn iter(&self, list: List) -> impl Iterator<Item = TokenId> {
        std::iter::successors(list, |cell| self.0[*cell].1).map(|cell| self.0[cell].0)
    }

    pub(super) fn all(&self, queue: Queue) -> impl Iterator<Item = TokenId> {
        self.iter(queue.newest).chain(self.iter(queue.oldest))
    }

    #[inline]
    pub(super) fn push(&mut self, queue: &mut Queue, token: TokenId) {
        queue.newest = self.prepend(token, queue.newest);
        queue.len += 1;
    }

    pub(super) fn take_oldest(&mut self, queue: &mut Queue) -> Option<TokenId> {
        if queue.oldest.is_none() {
            while let Some(cell) = queue.newest {
                let (token, rest) = self.0[cell];
                (queue.oldest, queue.newest) = (self.prepend(token, queue.oldest), rest);
            }
        }
        let token = self.take_from(&mut queue.oldest, 0)?;
        queue.len -= 1;
        Some(token)
    }

    /// Takes the n-th token of [`Cells::all`].
    #[inline]
    pub(super) fn take_nth(&mut self, queue: &mut Queue, index: usize) -> Option<TokenId> {
        let token = self.take_from(&mut queue.newest, index).or_else(|| {
            let passed = self.iter(queue.newest).count();
            self.take_from(&mut queue.oldest, index - passed)
        })?;
        queue.len -= 1;
        Some(token)
    }

    #[inline]
    fn take_from(&mut self, list: &mut List, index: usize) -> Option<TokenId> {
        let mut passed = Vec::new();
        let (mut token, mut rest) = self.0[(*list)?];
        for _ in 0..index {
            passed.push(token);
            (token, rest) = self.0[rest?];
        }
        *list = passed.into_iter().rev().fold(rest, |rest, each| self.prepend(each, rest));
        Some(token)
    }
}
