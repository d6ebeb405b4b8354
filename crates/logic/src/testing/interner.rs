//! Numbering short sequences of words. All lie in one vector, since most of testing's time goes here.

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use std::hash::Hasher;

pub(super) struct Interner {
    words: Vec<u32>,
    /// Where each sequence starts, and where the last ends.
    bounds: Vec<u32>,
    numbers: HashTable<u32>,
}

fn hash(words: &[u32]) -> u64 {
    let mut hasher = FxHasher::default();
    for word in words {
        hasher.write_u32(*word);
    }
    hasher.finish()
}

impl Default for Interner {
    fn default() -> Self {
        Self { words: Vec::new(), bounds: vec![0], numbers: HashTable::new() }
    }
}

impl Interner {
    pub(super) fn get(&self, number: u32) -> &[u32] {
        let number = number as usize;
        &self.words[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }

    pub(super) fn find(&self, words: &[u32]) -> Option<u32> {
        self.numbers.find(hash(words), |number| self.get(*number).iter().eq(words)).copied()
    }

    /// Gives the sequence the next number.
    pub(super) fn add(&mut self, words: &[u32]) -> u32 {
        let number = self.len() as u32;
        self.words.extend_from_slice(words);
        self.bounds.push(self.words.len() as u32);
        let mut numbers = std::mem::take(&mut self.numbers);
        numbers.insert_unique(hash(words), number, |number| hash(self.get(*number)));
        self.numbers = numbers;
        number
    }

    pub(super) fn len(&self) -> usize {
        self.bounds.len() - 1
    }
}
