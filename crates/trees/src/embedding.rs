//! Embedding a hypothesis in a conclusion. What is left over is the wave-fronts.

use crate::term::Term;
use proofwire_backend::waves::{Front, depths};
use rustc_hash::FxHashMap;

/// The fronts of the embedding that has them nearest the top. The hypothesis's leading universal
/// variables are sinks, and so stand for any term.
pub(crate) fn embed(hypothesis: &Term, conclusion: &Term) -> Option<Vec<Front>> {
    let top = Place { depth: 0, binders: 0 };
    Search::default().fronts(hypothesis.under_foralls().1, conclusion, top)
}

/// Of a part of the skeleton.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    binders: usize,
}

/// Remembers each pair of places, of which it would otherwise meet exponentially many.
#[derive(Default)]
struct Search(FxHashMap<(usize, usize), Option<Vec<Front>>>);

impl Search {
    fn fronts(&mut self, skeleton: &Term, term: &Term, at: Place) -> Option<Vec<Front>> {
        if is_sink(skeleton, at.binders) || skeleton == term {
            return Some(Vec::new());
        }
        if skeleton.size > term.size {
            return None;
        }
        let key = (skeleton.place, term.place);
        if !self.0.contains_key(&key) {
            let mut ways = Vec::from_iter(self.part_by_part(skeleton, term, at));
            ways.extend(self.in_each_hole(skeleton, term, at));
            self.0.insert(key, ways.into_iter().min_by_key(|fronts| depths(fronts)));
        }
        self.0[&key].clone()
    }

    fn part_by_part(&mut self, skeleton: &Term, term: &Term, at: Place) -> Option<Vec<Front>> {
        if skeleton.label != term.label || skeleton.parts.len() != term.parts.len() {
            return None;
        }
        let below =
            Place { depth: at.depth + 1, binders: at.binders + usize::from(skeleton.is_binder()) };
        let mut fronts = Vec::new();
        for (ours, theirs) in skeleton.parts.iter().zip(&term.parts) {
            fronts.extend(self.fronts(ours, theirs, below)?);
        }
        Some(fronts)
    }

    fn in_each_hole(&mut self, skeleton: &Term, term: &Term, at: Place) -> Vec<Vec<Front>> {
        let holes = term.parts.iter().filter(|_| !term.is_binder());
        let mut ways: Vec<_> = holes.filter_map(|hole| self.fronts(skeleton, hole, at)).collect();
        for fronts in &mut ways {
            let has_sink_below =
                skeleton.subterms().any(|(part, binders)| is_sink(part, at.binders + binders));
            fronts.push(Front { depth: at.depth, has_sink_below });
        }
        ways
    }
}

fn is_sink(skeleton: &Term, binders: usize) -> bool {
    skeleton.parts.is_empty() && skeleton.loose_index(binders).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::term;

    #[test]
    fn fronts_lie_where_the_conclusion_has_more() {
        let found = |hypothesis, conclusion| {
            embed(&term(hypothesis), &term(conclusion)).map(|fronts| depths(&fronts))
        };
        assert_eq!(found("eq/2 add/2 a Z/0 a", "eq/2 add/2 S/1 a Z/0 S/1 a"), Some(vec![2, 1]));
        assert_eq!(found("eq/2 add/2 a Z/0 a", "eq/2 S/1 add/2 a Z/0 S/1 a"), Some(vec![1, 1]));
        assert_eq!(found("eq/2 add/2 a Z/0 a", "eq/2 add/2 b Z/0 S/1 a"), None);
        assert_eq!(found("forall.y p/2 a y", "p/2 S/1 a f/2 b c"), Some(vec![1]));
    }
}
