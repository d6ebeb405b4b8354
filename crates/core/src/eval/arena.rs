//! Append-only storage with typed indices. Links are indices, so nothing is dropped recursively.

use std::{
    marker::PhantomData,
    ops::{Index, IndexMut},
};

pub(super) trait Id: Copy {
    fn at(index: usize) -> Self;
    fn position(self) -> usize;
}

/// Ids are non-zero so that an optional one takes four bytes too.
macro_rules! id_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(std::num::NonZeroU32);

        impl $crate::eval::arena::Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline]
            fn position(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    };
}
pub(super) use id_type;

#[derive(Clone)]
pub(super) struct Arena<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

/// Consecutive ids.
#[derive(Clone, Copy)]
pub(super) struct Span<I> {
    pub(super) first: I,
    pub(super) len: u32,
}

impl<I: Id> Span<I> {
    pub(super) fn contains(self, id: I) -> bool {
        id.position().wrapping_sub(self.first.position()) < self.len as usize
    }

    pub(super) fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator {
        (0..self.len as usize).map(move |offset| I::at(self.first.position() + offset))
    }
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Arena<I, T> {
    pub(super) fn next_id(&self) -> I {
        I::at(self.items.len())
    }

    pub(super) fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.items.push(item);
        id
    }

    /// Everything pushed from `first` on.
    pub(super) fn since(&self, first: I) -> Span<I> {
        Span { first, len: (self.items.len() - first.position()) as u32 }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.items.iter()
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.items.iter_mut()
    }
}

impl<I, T> FromIterator<T> for Arena<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self { items: items.into_iter().collect(), id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.position()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.position()]
    }
}
