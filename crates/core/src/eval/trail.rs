//! The boxes that a goal and its ancestors have entered, for cutting loops.
//!
//! Trails form a tree. A look-up walks back to the last checkpoint, at most a block. Beyond it, a
//! set of all older keys answers "no" at once for a key that no trail has. Only otherwise is the
//! checkpoint's own persistent set built, once, so a million-step chain never pays for one.

use super::arena::{Arena, id_type};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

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
    behind_checkpoints: FxHashSet<u64>,
    sets: FxHashMap<TrailId, KeySet>,
}

/// Stands for a goal entering a place by a port.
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
        if self.contains(trail, key) {
            return None;
        }
        let length = trail.map_or(0, |id| self.visits[id].length) + 1;
        let id = self.visits.push(Visit { key, previous: trail, length });
        if length.is_multiple_of(BLOCK) {
            self.behind_checkpoints.extend(block(&self.visits, id).map(|visit| visit.key));
        }
        Some(id)
    }

    fn contains(&mut self, mut trail: Option<TrailId>, key: u64) -> bool {
        while let Some(id) = trail {
            let visit = &self.visits[id];
            if visit.length.is_multiple_of(BLOCK) {
                return self.behind_checkpoints.contains(&key) && self.set_at(id).contains(&key);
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
            block(&self.visits, id).for_each(|visit| set.insert_mut(visit.key));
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
            let key = random.u64(..1500);
            let extended = trails.extend(trail, key);
            assert_eq!(extended.is_none(), keys.contains(&key));
            keys.push(key);
            known.extend(extended.map(|id| (Some(id), keys)));
        }
        assert!(known.iter().any(|(_, keys)| keys.len() > 10 * BLOCK as usize));
    }
}
