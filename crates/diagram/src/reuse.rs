//! Taking over, from the drawing before an edit, the wires that the edit has not touched.

use crate::{Diagram, WireShape, index::Grid};
use kurbo::{Point, Rect};
use rustc_hash::{FxHashMap, FxHashSet};

/// A graph of no more wires is routed as a whole, so that its picture depends on its file alone.
const MAX_WIRES_ROUTED_ANEW: usize = 150;
/// A wire may owe its way to a box this far from it.
const INFLUENCE: f64 = 40.0;
/// How far ahead in the old order a wire is looked for first.
const NEARBY: usize = 8;

/// `solids` are the boxes, notes and open ends of the new drawing.
pub(crate) fn take_over(earlier: &Diagram, wires: &mut [WireShape], solids: &[Rect]) {
    let changes: Grid =
        differences(&earlier.solids, solids).map(|it| it.inset(INFLUENCE)).collect();
    if wires.len() <= MAX_WIRES_ROUTED_ANEW {
        let is_unchanged = changes.rects().is_empty()
            && earlier.wires.len() == wires.len()
            && earlier.wires.iter().zip(&*wires).all(|(old, new)| serves(old, new));
        if !is_unchanged {
            return;
        }
    }
    let is_untouched = |old: &WireShape| {
        let mut near = changes.touching(old.bounds());
        !near.any(|rect| rect.overlaps(old.label.rect) || old.curve.crosses(rect))
    };
    let (mut next, mut misses, mut by_ends) = (0, 0, None);
    for wire in wires {
        // Most edits keep the order of the wires, and the look-up is built only for the others.
        let fits = |index: &usize| earlier.wires.get(*index).is_some_and(|old| serves(old, wire));
        let found = (next..next + NEARBY).find(fits).or_else(|| {
            misses += 1;
            let build = || earlier.wires.iter().map(ends).zip(0..).collect::<FxHashMap<_, _>>();
            let known = (misses > NEARBY).then(|| by_ends.get_or_insert_with(build))?;
            known.get(&ends(wire)).copied().filter(fits)
        });
        let Some(index) = found else { continue };
        next = index + 1;
        let old = &earlier.wires[index];
        if is_untouched(old) {
            (wire.curve, wire.dashes) = (old.curve.clone(), old.dashes.clone());
            (wire.runs, wire.label.rect, wire.is_routed) = (old.runs.clone(), old.label.rect, true);
        }
    }
}

fn bits(point: Point) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}

fn ends(wire: &WireShape) -> [[u64; 2]; 2] {
    wire.ends.each_ref().map(|end| bits(end.port.at))
}

/// Whether all that decides a wire's way is the same, but for the things around it.
fn serves(old: &WireShape, new: &WireShape) -> bool {
    let flows = |wire: &WireShape| wire.ends.each_ref().map(|end| end.port.flow);
    let growth = new.label.rect.size() - old.label.rect.size();
    old.is_routed
        && ends(old) == ends(new)
        && flows(old) == flows(new)
        && old.bends == new.bends
        && old.dashes.is_some() == new.dashes.is_some()
        && growth.to_vec2().hypot2() < 1e-6
}

/// Those that only one of the two has.
fn differences<'a>(mut old: &'a [Rect], mut new: &'a [Rect]) -> impl Iterator<Item = Rect> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
    let key = |rect: &Rect| [rect.x0, rect.y0, rect.x1, rect.y1].map(f64::to_bits);
    [(old, new), (new, old)].into_iter().flat_map(move |(these, others)| {
        let others: FxHashSet<_> = others.iter().map(key).collect();
        these.iter().copied().filter(move |rect| !others.contains(&key(rect)))
    })
}
