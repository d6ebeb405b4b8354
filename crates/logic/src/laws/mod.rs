//! Guessing what a function does to a measure, or to a property. A guess is only ever a subgoal.

mod conservation;
mod descent;
mod fitting;
mod order;
mod predicates;

pub(crate) use descent::{Descent, doubted, falling_measure};

use crate::{
    goal::Sequent,
    kernel::{Checked, Function, Head, Op, Shape, Term, Type, Var},
    measures::{Measure, at_most, is_numeral_type},
    tactics::Task,
    terms::{equal, integer, name_for},
    testing::{Tested, USUAL_SAMPLES},
};
use indexmap::IndexSet;

/// A law is drawn from few samples, so it faces a harder test than a goal does.
const LAW_SAMPLES: u32 = 3 * USUAL_SAMPLES;
/// Chance seldom meets a premise such as `sorted xs` with a long list, so narrowing has this many calls.
const LAW_CALLS: u64 = 10_000;

/// The first law that the goal calls for, and that has not been offered before.
pub(crate) fn next_law(task: Task<'_>) -> Option<Sequent> {
    let kinds = [
        bound,
        conservation::law,
        predicates::as_occurrences,
        predicates::preservation,
        predicates::selection,
        order::monotonicity,
    ];
    let mut terms = task.goal.formulas().rev().flat_map(Term::subterms);
    let law = terms.find_map(|term| kinds.iter().find_map(|law| law(task, term).ok()?));
    let last = [injectivity, order::uniqueness, order::sufficiency];
    law.or_else(|| last.iter().find_map(|law| law(task, task.goal.conclusion()).ok()?))
}

/// The functions that the goal depends on.
fn dependencies(goal: &Sequent) -> IndexSet<Function> {
    let mut used: IndexSet<_> = goal.formulas().flat_map(Term::functions).cloned().collect();
    let mut next = 0;
    while let Some(equations) = used.get_index(next).map(Function::equations) {
        used.extend(equations.iter().flat_map(|it| it.conclusion().functions()).cloned());
        next += 1;
    }
    used
}

impl Task<'_> {
    fn measure(&self, measure: &Measure, value: &Term, counted: Option<&Term>) -> Checked<Term> {
        self.memory.measures.borrow_mut().of(measure, value, counted)
    }

    pub(crate) fn meaning(&self, call: &Term) -> Option<Measure> {
        self.memory.measures.borrow().meaning(call.function()?)
    }

    /// Notes that a law about these terms is being looked for, and says whether none was before.
    fn is_first(&self, about: &[Term]) -> bool {
        self.memory.sought.borrow_mut().insert(key(about))
    }

    fn passes(&self, law: &Sequent) -> bool {
        self.memory.test(law, LAW_SAMPLES, self.interrupt) == Tested::Plausible
            && (law.hypotheses().is_empty() || !self.memory.narrow(law, LAW_CALLS, self.interrupt))
    }
}

fn key(terms: &[Term]) -> u64 {
    Sequent::new(terms.to_vec(), Term::truth(true)).fingerprint()
}

fn fresh(ty: Type) -> Term {
    Var::fresh(name_for(ty), ty).term()
}

/// A call of one of the user's functions, if the term is that or one of its fields.
fn call_within<'t>(task: Task<'_>, mut term: &'t Term) -> Option<&'t Term> {
    while let Some(Head::Selector(..)) = term.head() {
        term = &term.children()[0];
    }
    let is_defined = term.function().is_some_and(|it| !it.equations().is_empty());
    (is_defined && task.meaning(term).is_none()).then_some(term)
}

/// Variables for a call's arguments, and then the same with its lambdas kept, if it has any.
fn general_arguments(call: &Term) -> Vec<Vec<Term>> {
    let is_lambda = |arg: &Term| {
        matches!(arg.ty().shape(), Shape::Function(..)) && arg.as_var().is_none() && arg.is_closed()
    };
    let args = call.children();
    let special = args.iter().map(|arg| if is_lambda(arg) { arg.clone() } else { fresh(arg.ty()) });
    let general = args.iter().map(|arg| fresh(arg.ty())).collect();
    [general].into_iter().chain(args.iter().any(is_lambda).then(|| special.collect())).collect()
}

/// The same fields of the call, at other arguments.
fn at_arguments(selected: &Term, args: &[Term]) -> Checked<Term> {
    match selected.head() {
        Some(Head::Selector(..)) => {
            selected.with_args(vec![at_arguments(&selected.children()[0], args)?])
        }
        _ => selected.with_args(args.to_vec()),
    }
}

/// That a measure is never negative.
fn bound(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    if term.ty() != Type::int() || task.meaning(term).is_none() {
        return Ok(None);
    }
    let general = term.with_args(term.children().iter().map(|it| fresh(it.ty())).collect())?;
    let law = at_most(&integer(0)?, &general)?;
    Ok(task.is_first(std::slice::from_ref(&law)).then(|| Sequent::new(Vec::new(), law)))
}

/// That two numerals of one size are equal, by which an equation of numerals becomes one of integers.
fn injectivity(task: Task<'_>, conclusion: &Term) -> Checked<Option<Sequent>> {
    let sides = conclusion.as_op::<2>(Op::Eq).filter(|[side, _]| is_numeral_type(side.ty()));
    let Some([side, _]) = sides.filter(|_| conclusion.functions().next().is_some()) else {
        return Ok(None);
    };
    let (m, n) = (fresh(side.ty()), fresh(side.ty()));
    let size = |it| task.measure(&Measure::Size, it, None);
    let (premise, law) = (equal(&size(&m)?, &size(&n)?)?, equal(&m, &n)?);
    Ok(task.is_first(std::slice::from_ref(&law)).then(|| Sequent::new(vec![premise], law)))
}
