//! Embedding a skeleton in a term. What is left over is the wave-fronts.

use crate::kernel::{Kind, Term};
use proofwire_backend::waves::{Front, depths};
use rustc_hash::FxHashMap;

/// The fronts of the embedding that has them nearest the top, or `None` if there is no embedding.
/// The hypothesis's leading universal variables are sinks, which swallow any term.
pub(crate) fn embed(hypothesis: &Term, term: &Term) -> Option<Vec<Front>> {
    Embedder::default().embed(hypothesis.under_foralls().1, term, 0, 0)
}

#[derive(Default)]
struct Embedder<'a> {
    known: FxHashMap<(&'a Term, &'a Term, usize, u32), Option<Vec<Front>>>,
}

impl<'a> Embedder<'a> {
    fn embed(
        &mut self,
        skeleton: &'a Term,
        term: &'a Term,
        depth: usize,
        binders: u32,
    ) -> Option<Vec<Front>> {
        if is_sink(skeleton, binders) && skeleton.ty() == term.ty() || skeleton == term {
            return Some(Vec::new());
        }
        if skeleton.size() > term.size() {
            return None;
        }
        if let Some(known) = self.known.get(&(skeleton, term, depth, binders)) {
            return known.clone();
        }
        let aligned = match (skeleton.kind(), term.kind()) {
            (Kind::App(f, ours), Kind::App(g, theirs)) if f == g => {
                let parts = ours
                    .iter()
                    .zip(theirs)
                    .map(|(ours, theirs)| self.embed(ours, theirs, depth + 1, binders));
                parts.collect::<Option<Vec<_>>>().map(|parts| parts.concat())
            }
            (Kind::Bind(p, _, ours), Kind::Bind(q, _, theirs)) if p == q => {
                self.embed(ours, theirs, depth + 1, binders + 1)
            }
            _ => None,
        };
        let holes = if term.head().is_some() { term.children() } else { &[] };
        let wrapped = holes.iter().filter_map(|hole| {
            let mut fronts = self.embed(skeleton, hole, depth, binders)?;
            fronts.push(Front {
                depth,
                has_sink_below: skeleton.subterms().any(|each| is_sink(each, binders)),
            });
            Some(fronts)
        });
        let best = aligned.into_iter().chain(wrapped).min_by_key(|fronts| depths(fronts));
        self.known.insert((skeleton, term, depth, binders), best.clone());
        best
    }
}

fn is_sink(skeleton: &Term, binders: u32) -> bool {
    matches!(skeleton.kind(), Kind::Bound(index) if *index >= binders)
}
