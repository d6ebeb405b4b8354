//! What the simplifier did, rewrite by rewrite. It is kept only when a proof is written out.

use crate::kernel::Term;

/// What a step rests on.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Ground {
    /// A hypothesis, a fact or one of a function's equations, by what it says.
    Statement(Term),
    Arithmetic,
}

pub(crate) struct Rewrite {
    /// The positions of the arguments that lead to the subterm.
    pub(crate) path: Vec<usize>,
    pub(crate) result: Term,
    /// None for mere computation, and for the laws of the connectives.
    pub(crate) grounds: Vec<Ground>,
}

#[derive(Default)]
pub(crate) struct RewriteLog {
    pub(crate) path: Vec<usize>,
    pub(crate) rewrites: Vec<Rewrite>,
}

impl RewriteLog {
    /// Notes a rewrite at the present place. It stands for all from `start` on, and rests on theirs.
    pub(crate) fn note(&mut self, start: usize, result: &Term, ground: Option<Ground>) {
        let inner = self.rewrites.drain(start..).flat_map(|it| it.grounds);
        let grounds = distinct(ground.into_iter().chain(inner));
        self.rewrites.push(Rewrite { path: self.path.clone(), result: result.clone(), grounds });
    }
}

pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}
