//! How functions take their arguments apart, and what keeps a call from being evaluated.

use crate::{
    Theory,
    derived::at_types,
    kernel::{Function, Head, Kind, Op, Term, TypeMap},
};

/// A call that no equation matches yet.
pub(crate) struct Blockage<'a> {
    /// The part of an argument whose constructor must be known.
    pub(crate) needs: &'a Term,
    /// Whether the constructor of another part is known already.
    pub(crate) is_partial: bool,
}

impl Theory {
    /// The two sides of each equation, with their variables loose.
    fn sides(&self, function: Function) -> impl Iterator<Item = &[Term; 2]> {
        let equations = self.equations(function).iter();
        equations.filter_map(|it| it.conclusion().under_foralls().1.as_op(Op::Eq))
    }

    /// The two sides of each equation at the types of a call, over fresh variables.
    pub(crate) fn equations_at(&self, call: &Term) -> Vec<[Term; 2]> {
        let Some(Head::Function(function)) = call.head() else { return Vec::new() };
        let mut types = TypeMap::default();
        let general = function.parameters().iter().copied().chain([function.result()]);
        for (general, actual) in general.zip(call.children().iter().chain([call])) {
            types.matches(general, actual.ty());
        }
        let instances = self.equations(function).iter().flat_map(|it| at_types(it, &types));
        instances.filter_map(|it| it.sides().ok().cloned()).collect()
    }

    /// Whether some equation has a pattern for this argument.
    pub(crate) fn inspects(&self, function: Function, position: usize) -> bool {
        self.sides(function).any(|[left, _]| left.children()[position].head().is_some())
    }

    /// Whether the function is recursive and always hands this argument on as it came.
    pub(crate) fn keeps(&self, function: Function, position: usize) -> bool {
        let mut calls = self
            .sides(function)
            .flat_map(|[left, body]| {
                let calls = body.subterms().filter(|term| term.head() == left.head());
                calls.map(|call| (&left.children()[position], &call.children()[position]))
            })
            .peekable();
        calls.peek().is_some()
            && calls
                .all(|(before, after)| matches!(before.kind(), Kind::Bound(_)) && before == after)
    }

    pub(crate) fn blockage<'a>(&self, term: &'a Term) -> Option<Blockage<'a>> {
        match term.head()? {
            Head::Function(function) => self.sides(function).find_map(|[left, _]| {
                let mut needs = None;
                let mut pairs = left.children().iter().zip(term.children());
                let agrees = pairs.all(|(pattern, arg)| agrees(pattern, arg, &mut needs));
                let is_made = |(position, arg): (usize, &Term)| {
                    matches!(arg.head(), Some(Head::Constructor(_)))
                        && self.inspects(function, position)
                };
                needs.filter(|_| agrees).map(|needs| Blockage {
                    needs,
                    is_partial: term.children().iter().enumerate().any(is_made),
                })
            }),
            Head::Selector(..) | Head::Tester(_) => term
                .children()
                .first()
                .filter(|arg| !matches!(arg.head(), Some(Head::Constructor(_))))
                .map(|needs| Blockage { needs, is_partial: true }),
            _ => None,
        }
    }

    /// The innermost term that evaluation waits for, most often a variable.
    pub(crate) fn root_blocker<'a>(&self, mut term: &'a Term) -> &'a Term {
        while let Some(blockage) = self.blockage(term) {
            term = blockage.needs;
        }
        term
    }
}

/// Whether the pattern may yet match. `needs` gets the first part that is too unknown to tell.
fn agrees<'a>(pattern: &Term, arg: &'a Term, needs: &mut Option<&'a Term>) -> bool {
    match (pattern.head(), arg.head()) {
        (None, _) => true,
        (wanted, found @ Some(Head::Constructor(_))) => {
            wanted == found
                && pattern.children().iter().zip(arg.children()).all(|(p, a)| agrees(p, a, needs))
        }
        _ => {
            needs.get_or_insert(arg);
            true
        }
    }
}
