//! First-order matching against the body of a quantified theorem.

use crate::kernel::{Checked, Kind, Refusal, Term, Theorem, TypeMap};

/// Values for a theorem's leading quantifiers, which are loose in the patterns taken from it.
#[derive(Clone)]
pub(crate) struct Match {
    values: Vec<Option<Term>>,
    types: TypeMap,
}

impl Match {
    pub(crate) fn new(quantifiers: usize) -> Self {
        Self { values: vec![None; quantifiers], types: TypeMap::default() }
    }

    /// The match of `pattern` with `term`, if there is one.
    pub(crate) fn of(quantifiers: usize, pattern: &Term, term: &Term) -> Option<Self> {
        // Most attempts fail on a symbol, and this look costs no allocation.
        if !could_match(pattern, term) {
            return None;
        }
        let mut found = Self::new(quantifiers);
        found.extend(pattern, term, 0).then_some(found)
    }

    /// This match, taken further so that `pattern` matches `term` too.
    pub(crate) fn extended(&self, pattern: &Term, term: &Term) -> Option<Self> {
        let mut further = could_match(pattern, term).then(|| self.clone())?;
        further.extend(pattern, term, 0).then_some(further)
    }

    pub(crate) fn values(&self) -> &[Option<Term>] {
        &self.values
    }

    fn extend(&mut self, pattern: &Term, term: &Term, depth: u32) -> bool {
        match (pattern.kind(), term.kind()) {
            (Kind::Bound(index), _) if *index >= depth => {
                let slot = self.values.len() - 1 - (index - depth) as usize;
                term.is_closed()
                    && self.types.matches(pattern.ty(), term.ty())
                    && self.values[slot].get_or_insert_with(|| term.clone()) == term
            }
            (Kind::Bound(a), Kind::Bound(b)) => a == b,
            (Kind::Var(a), Kind::Var(b)) => a == b,
            (Kind::App(f, ours), Kind::App(g, theirs)) => {
                f == g
                    && self.types.matches(pattern.ty(), term.ty())
                    && ours.iter().zip(theirs).all(|(p, t)| self.extend(p, t, depth))
            }
            (Kind::Bind(p, x, ours), Kind::Bind(q, y, theirs)) => {
                p == q && self.types.matches(x.ty(), y.ty()) && self.extend(ours, theirs, depth + 1)
            }
            _ => false,
        }
    }

    /// The theorem at these values. It is refused if a variable has none.
    pub(crate) fn instance(self, theorem: &Theorem) -> Checked<Theorem> {
        let values = self
            .values
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .ok_or(Refusal("a variable has no value"))?;
        theorem.specialise(&self.types, &values)
    }
}

fn could_match(pattern: &Term, term: &Term) -> bool {
    match (pattern.kind(), term.kind()) {
        (Kind::App(f, ours), Kind::App(g, theirs)) => {
            f == g && ours.iter().zip(theirs).all(|(p, t)| could_match(p, t))
        }
        (Kind::App(..), _) => false,
        _ => true,
    }
}
