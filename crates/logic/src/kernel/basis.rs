//! What a theorem rests on.

use super::Term;
use std::rc::Rc;

/// The hypotheses, and the names of what is assumed. Most theorems have neither.
#[derive(Clone, Default)]
pub(super) struct Basis(Option<Rc<Grounds>>);

type Grounds = (Vec<Term>, Vec<Rc<str>>);

impl Basis {
    pub(super) fn new(hypotheses: Vec<Term>, assumes: Vec<Rc<str>>) -> Self {
        let is_empty = hypotheses.is_empty() && assumes.is_empty();
        Self((!is_empty).then(|| Rc::new((hypotheses, assumes))))
    }

    pub(super) fn parts(&self) -> (&[Term], &[Rc<str>]) {
        self.0.as_ref().map_or((&[], &[]), |grounds| (&grounds.0, &grounds.1))
    }

    pub(super) fn join(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) if !Rc::ptr_eq(a, b) => {
                // Two assumptions may have one name, and discharging one must leave the other.
                Self::new(union(&a.0, &b.0, Term::eq), union(&a.1, &b.1, Rc::ptr_eq))
            }
            (ours, theirs) => Self(ours.as_ref().or(theirs.as_ref()).cloned()),
        }
    }
}

fn union<T: Clone>(ours: &[T], theirs: &[T], is_same: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let is_new = |each: &&T| !ours.iter().any(|it| is_same(it, each));
    ours.iter().chain(theirs.iter().filter(is_new)).cloned().collect()
}
