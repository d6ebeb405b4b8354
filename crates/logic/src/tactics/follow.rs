//! Induction that follows the recursion of a goal's functions.

use super::{
    Answer, Task,
    induct::{Opened, induction, structural_cases},
    offer_each,
};
use crate::{
    Theory,
    goal::Goal,
    kernel::{Case, Head, Op, Term, Theorem, Var},
};
use std::cmp::Reverse;

struct Scheme {
    vars: Vec<Var>,
    cases: Vec<Case>,
}

pub(super) fn induct_by_recursion(Task { goal, knowledge, .. }: Task<'_>) -> Answer {
    let (theory, opened) = (&knowledge.theory, Opened::new(goal));
    let goal = &opened.goal;
    let terms = || goal.formulas().rev().flat_map(Term::subterms).filter(|it| it.is_closed());
    let waited_for: Vec<_> = terms()
        .filter(|term| term.head().is_some())
        .filter_map(|term| theory.root_blocker(term).as_var())
        .collect();
    let mut schemes: Vec<Scheme> = Vec::new();
    let followed = terms().filter_map(|call| Scheme::following(theory, call));
    let structural = (opened.variables().into_iter())
        .filter(|var| waited_for.is_empty() || waited_for.contains(&var))
        .filter_map(|var| Some(Scheme { cases: structural_cases(&var).ok()?, vars: vec![var] }));
    for scheme in followed.chain(structural) {
        if !schemes.iter().any(|known| known.is_like(&scheme)) {
            schemes.push(scheme);
        }
    }
    schemes.sort_by_cached_key(|scheme| {
        let unblocked = waited_for.iter().filter(|var| scheme.vars.contains(var)).count();
        (scheme.flaws(theory, goal), Reverse(unblocked))
    });
    let choices = schemes.into_iter().map(|it| (it.sinks(theory, goal), it)).collect();
    offer_each(goal, choices, {
        let opened = opened.clone();
        move |_, (sinks, scheme): (Vec<Var>, Scheme)| {
            induction(&opened, scheme.vars, scheme.cases, Some(sinks))
        }
    })
}

/// Names the parts of each pattern that have its type after the variable that it replaces.
fn renamed(patterns: &[Term], vars: &[Var], sides: [Term; 2]) -> Option<[Term; 2]> {
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for (pattern, var) in patterns.iter().zip(vars) {
        old.extend(Term::free_vars([pattern]).into_iter().filter(|part| part.ty() == var.ty()));
        new.resize_with(old.len(), || Var::fresh(var.name().clone(), var.ty()).term());
    }
    let [left, body] = sides.map(|side| side.substitute(&old, &new).ok());
    Some([left?, body?])
}

impl Scheme {
    /// A case for each equation and a hypothesis for each recursive call, if the arguments that
    /// the function takes apart are variables.
    fn following(theory: &Theory, call: &Term) -> Option<Self> {
        let Some(Head::Function(function)) = call.head() else { return None };
        let positions: Vec<_> =
            (0..call.children().len()).filter(|at| theory.inspects(function, *at)).collect();
        let select = |call: &Term| -> Vec<_> {
            positions.iter().map(|at| call.children()[*at].clone()).collect()
        };
        let vars: Vec<_> =
            select(call).iter().map(|it| it.as_var().cloned()).collect::<Option<_>>()?;
        let mut cases = Vec::new();
        for [left, body] in theory.equations_at(call) {
            let [left, body] = renamed(&select(&left), &vars, [left, body])?;
            let (patterns, mut hypotheses) = (select(&left), Vec::new());
            let known = Term::free_vars(&patterns);
            for args in body.subterms().filter(|it| it.head() == call.head()).map(select) {
                let is_pattern = |term: &Term| match term.as_var() {
                    Some(var) => known.contains(var),
                    None => matches!(term.head(), Some(Head::Constructor(_))),
                };
                if !args.iter().flat_map(Term::subterms).all(is_pattern) {
                    return None;
                }
                if !hypotheses.contains(&args) {
                    hypotheses.push(args);
                }
            }
            cases.push(Case { patterns, hypotheses });
        }
        let recurses = cases.iter().any(|case| !case.hypotheses.is_empty());
        (recurses && Theorem::induction(&vars, &Term::truth(true), &cases).is_ok())
            .then_some(Self { vars, cases })
    }

    fn is_like(&self, other: &Self) -> bool {
        let hypotheses = |it: &Self| it.cases.iter().map(|it| it.hypotheses.len()).sum::<usize>();
        (self.vars.len(), self.cases.len(), hypotheses(self))
            == (other.vars.len(), other.cases.len(), hypotheses(other))
            && self.vars.iter().all(|var| other.vars.contains(var))
    }

    /// How often a constructor will land where no function takes it apart.
    fn flaws(&self, theory: &Theory, goal: &Goal) -> usize {
        let in_call = |term: &Term| match term.head() {
            Some(Head::Function(function)) => (term.children().iter().enumerate())
                .filter(|(at, arg)| {
                    arg.as_var().is_some_and(|var| self.vars.contains(var))
                        && !theory.inspects(function, *at)
                })
                .count(),
            _ => 0,
        };
        goal.formulas().flat_map(Term::subterms).map(in_call).sum()
    }

    /// The variables that may change as the induction's own do. The others stay fixed, which
    /// keeps the hypothesis simple.
    fn sinks(&self, theory: &Theory, goal: &Goal) -> Vec<Var> {
        let moves = |term: &Term| self.vars.iter().any(|var| term.mentions(var));
        let mut changing = Vec::new();
        for term in goal.formulas().flat_map(Term::subterms).filter(|term| moves(term)) {
            for (at, arg) in term.children().iter().enumerate() {
                let changes = match term.head() {
                    Some(Head::Function(function)) if moves(arg) => {
                        !theory.keeps(function, at) && !theory.inspects(function, at)
                    }
                    Some(Head::Function(function)) => !theory.keeps(function, at),
                    Some(Head::Op(Op::Eq)) => !arg.ty().is_bool() && !moves(arg),
                    _ => false,
                };
                changing.extend(changes.then_some(arg));
            }
        }
        let mut sinks = Term::free_vars(changing);
        sinks.retain(|var| !self.vars.contains(var));
        sinks
    }
}
