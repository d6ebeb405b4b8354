//! How functions take their arguments apart, and what keeps a call from being evaluated.

use crate::kernel::{Function, Head, Kind, Op, Term, Theorem};

/// A call that no equation matches yet.
pub(crate) struct Blockage<'a> {
    /// The part of an argument whose constructor must be known.
    pub(crate) needs: &'a Term,
    /// Whether the constructor of another part is known already.
    pub(crate) is_partial: bool,
}

/// The two sides of each equation, with their variables loose.
fn sides(equations: &[Theorem]) -> impl Iterator<Item = &[Term; 2]> {
    equations.iter().filter_map(|it| it.conclusion().under_foralls().1.as_op(Op::Eq))
}

impl Function {
    /// Whether some equation has a pattern for this argument.
    pub(crate) fn inspects(&self, position: usize) -> bool {
        sides(&self.equations()).any(|[left, _]| left.children()[position].head().is_some())
    }

    fn calls_any(&self, test: impl Fn(&Self) -> bool) -> bool {
        sides(&self.equations()).flat_map(|[_, body]| body.functions()).any(test)
    }

    pub(crate) fn calls_itself(&self) -> bool {
        self.calls_any(|callee| callee == self)
    }

    /// Whether it calls another function that calls it back.
    pub(crate) fn is_mutual(&self) -> bool {
        self.calls_any(|other| other != self && other.calls_any(|back| back == self))
    }

    pub(crate) fn is_recursive(&self) -> bool {
        self.calls_itself() || self.is_mutual()
    }

    /// Whether unfolding it stops at once: it is not recursive, or only a step in another's recursion.
    pub(crate) fn is_abbreviation(&self) -> bool {
        let is_step = |it: &Self| it.equations().len() == 1;
        let runs_on = |other: &Self| {
            other.calls_any(|back| back == self) && (!is_step(self) || is_step(other))
        };
        !self.calls_any(runs_on)
    }

    pub(crate) fn assumes_termination(&self) -> bool {
        self.equations().first().is_some_and(|equation| !equation.assumes().is_empty())
    }

    /// Whether the function is recursive and always hands this argument on as it came.
    pub(crate) fn keeps(&self, position: usize) -> bool {
        self.calls_itself()
            && sides(&self.equations()).all(|[left, body]| {
                let before = &left.children()[position];
                let mut calls = body.subterms().filter(|term| term.function() == Some(self));
                matches!(before.kind(), Kind::Bound(_))
                    && calls.all(|call| call.children()[position] == *before)
            })
    }
}

impl Term {
    /// The function, if this is a call.
    pub(crate) fn function(&self) -> Option<&Function> {
        if let Kind::App(Head::Function(function), _) = self.kind() { Some(function) } else { None }
    }

    /// The function of each call in the term.
    pub(crate) fn functions(&self) -> impl Iterator<Item = &Function> {
        self.subterms().filter_map(Self::function)
    }

    pub(crate) fn is_construction(&self) -> bool {
        matches!(self.head(), Some(Head::Constructor(_)))
    }

    /// The two sides of each equation of this call's function, at its types and over fresh variables.
    pub(crate) fn unfoldings(&self) -> Vec<[Self; 2]> {
        let equations = Theorem::equations_at(self).unwrap_or_default();
        equations.iter().filter_map(|it| it.sides().ok().cloned()).collect()
    }

    pub(crate) fn blockage(&self) -> Option<Blockage<'_>> {
        let args = self.children();
        match self.head()? {
            Head::Function(function) => sides(&function.equations()).find_map(|[left, _]| {
                let mut needs = None;
                let agrees =
                    left.children().iter().zip(args).all(|(p, a)| agrees(p, a, &mut needs));
                let is_known = |at: usize| args[at].is_construction() && function.inspects(at);
                let needs = needs.filter(|_| agrees)?;
                Some(Blockage { needs, is_partial: (0..args.len()).any(is_known) })
            }),
            Head::Selector(..) | Head::Tester(_) if !args[0].is_construction() => {
                Some(Blockage { needs: &args[0], is_partial: true })
            }
            _ => None,
        }
    }

    /// The innermost term that evaluation waits for, most often a variable.
    pub(crate) fn root_blocker(&self) -> &Self {
        self.blockage().map_or(self, |blockage| blockage.needs.root_blocker())
    }
}

/// Whether the pattern may yet match. `needs` gets the first part that is too unknown to tell.
fn agrees<'a>(pattern: &Term, arg: &'a Term, needs: &mut Option<&'a Term>) -> bool {
    if pattern.head().is_some() && arg.is_construction() {
        let mut parts = pattern.children().iter().zip(arg.children());
        return pattern.head() == arg.head() && parts.all(|(p, a)| agrees(p, a, needs));
    }
    *needs = needs.or(pattern.head().map(|_| arg));
    true
}
