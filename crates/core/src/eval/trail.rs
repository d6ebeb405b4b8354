//! The boxes that a goal and its ancestors have entered, for cutting loops.
//!
//! Trails form a tree. A filter of all keys answers "no" at once for a key that no trail has. Otherwise
//! a look-up walks back to the last checkpoint, at most a block, and asks that checkpoint's own
//! persistent set. The set is built on first use, so a million-step chain never pays for one.

use super::arena::{Arena, id_type};
use rustc_hash::{FxBuildHasher, FxHashMap};

id_type!(pub(super) TrailId);

const BLOCK: u32 = 16;

type KeySet = rpds::HashTrieSet<u64, archery::RcK, FxBuildHasher>;

struct Visit {
    key: u64,
    previous: Option<TrailId>,
    length: u32,
}

#[derive(Default)]
pub(super) struct Trails {
    visits: Arena<TrailId, Visit>,
    filter: Filter,
    sets: FxHashMap<TrailId, KeySet>,
}

/// A set of keys that may, about once in a billion times, claim one that it lacks. At four bytes
/// a slot, a look-up in a long proof misses the cache once where a full set would miss twice.
#[derive(Default)]
struct Filter {
    /// The low half of a key, at or after the slot that its high half names; 0 is free.
    slots: Vec<u32>,
    used: usize,
}

impl Filter {
    /// Adds a key, and says whether it seemed to be there already. Some slot must be free.
    fn add(&mut self, key: u64) -> bool {
        let (tag, mask) = (key as u32 | 1, self.slots.len() - 1);
        let mut index = (key >> 32) as usize & mask;
        while self.slots[index] != 0 && self.slots[index] != tag {
            index = (index + 1) & mask;
        }
        let was_there = std::mem::replace(&mut self.slots[index], tag) == tag;
        self.used += usize::from(!was_there);
        was_there
    }
}

/// Stands for a goal entering a place by a port.
#[inline]
pub(super) fn key(fingerprint: u64, place: usize, port: u32) -> u64 {
    // SplitMix64's finaliser, which is a bijection: for one place, distinct goals get distinct keys.
    let mix = |mut x: u64| {
        x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ (x >> 31)
    };
    mix(mix(fingerprint) ^ ((place as u64) << 32 | u64::from(port)))
}

impl Trails {
    /// The longer trail, or `None` if `key` is on this one already.
    pub(super) fn extend(&mut self, trail: Option<TrailId>, key: u64) -> Option<TrailId> {
        if 4 * self.filter.used >= 3 * self.filter.slots.len() {
            self.filter = Filter { slots: vec![0; (2 * self.filter.slots.len()).max(32)], used: 0 };
            for visit in self.visits.iter() {
                self.filter.add(visit.key);
            }
        }
        if self.filter.add(key) && self.contains(trail, key) {
            return None;
        }
        let length = trail.map_or(0, |id| self.visits[id].length) + 1;
        Some(self.visits.push(Visit { key, previous: trail, length }))
    }

    fn contains(&mut self, mut trail: Option<TrailId>, key: u64) -> bool {
        while let Some(id) = trail {
            let visit = &self.visits[id];
            if visit.length.is_multiple_of(BLOCK) {
                return self.set_at(id).contains(&key);
            }
            if visit.key == key {
                return true;
            }
            trail = visit.previous;
        }
        false
    }

    fn set_at(&mut self, checkpoint: TrailId) -> &KeySet {
        let mut unbuilt = Vec::new();
        let mut at = Some(checkpoint);
        while let Some(id) = at.filter(|id| !self.sets.contains_key(id)) {
            unbuilt.push(id);
            at = block(&self.visits, id).last().and_then(|visit| visit.previous);
        }
        let mut set = at.map_or_else(
            || KeySet::new_with_hasher_with_ptr_kind(FxBuildHasher),
            |id| self.sets[&id].clone(),
        );
        for id in unbuilt.into_iter().rev() {
            for visit in block(&self.visits, id) {
                set.insert_mut(visit.key);
            }
            self.sets.insert(id, set.clone());
        }
        &self.sets[&checkpoint]
    }
}

fn block(visits: &Arena<TrailId, Visit>, checkpoint: TrailId) -> impl Iterator<Item = &Visit> {
    std::iter::successors(Some(&visits[checkpoint]), |visit| visit.previous.map(|id| &visits[id]))
        .take(BLOCK as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trail_holds_exactly_the_keys_of_its_ancestors() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut trails = Trails::default();
        let mut known: Vec<(Option<TrailId>, Vec<u64>)> = vec![(None, Vec::new())];
        for _ in 0..3000 {
            let (trail, mut keys) =
                known[random.usize(known.len().saturating_sub(4)..known.len())].clone();
            let key = key(random.u64(..1500), 0, 0);
            let extended = trails.extend(trail, key);
            assert_eq!(extended.is_none(), keys.contains(&key));
            keys.push(key);
            known.extend(extended.map(|id| (Some(id), keys)));
        }
        assert!(known.iter().any(|(_, keys)| keys.len() > 10 * BLOCK as usize));
    }
}
