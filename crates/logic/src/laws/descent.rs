//! Guessing a measure that falls with each recursive call of a function.

use super::{dependencies, fresh};
use crate::{
    goal::Sequent,
    kernel::{Checked, Function, Head, Op, Term, Type, descent},
    measures::Measure,
    tactics::Task,
    terms::{arithmetic, sum},
};
use indexmap::IndexSet;

/// A function at distinct variables, and a measure in terms of those.
#[derive(Clone)]
pub(crate) struct Descent {
    pub(crate) call: Term,
    pub(crate) measure: Term,
}

/// The functions that the goal depends on and whose termination is yet to be looked into.
pub(crate) fn doubted(task: Task<'_>) -> Vec<Function> {
    let all = &task.knowledge.context.functions;
    if !all.iter().any(|it| it.function.assumes_termination()) {
        return Vec::new();
    }
    let mut used = dependencies(task.goal);
    let examined = task.memory.examined.borrow();
    used.retain(|it| it.assumes_termination() && !examined.contains(it));
    used.sort_by_key(Function::rank);
    used.into_iter().collect()
}

/// The first measure that passes testing, with the goal that says so.
pub(crate) fn falling_measure(
    task: Task<'_>,
    function: &Function,
) -> Checked<Option<(Descent, Sequent)>> {
    let args: Vec<_> = function.parameters().iter().map(|ty| fresh(*ty)).collect();
    let call = Term::app(Head::Function(function.clone()), args.clone(), function.result())?;
    let moving = args.iter().enumerate().filter(|(at, _)| !function.keeps(*at)).map(|(_, it)| it);
    let sized = moving.filter(|it| Measure::Size.suits(it.ty()));
    let sizes =
        sized.map(|it| task.measure(&Measure::Size, it, None)).collect::<Checked<Vec<_>>>()?;
    let mut measures = sizes.clone();
    measures.extend((sizes.len() > 1).then(|| sum(sizes)).transpose()?);
    // An integer may count up to another, or to a numeral of the definition.
    let integers: Vec<_> = args.iter().filter(|it| it.ty() == Type::int()).cloned().collect();
    let equations = function.equations();
    let terms = equations.iter().flat_map(|it| it.conclusion().subterms());
    let numerals: IndexSet<_> =
        terms.filter(|it| matches!(it.head(), Some(Head::Int(_)))).collect();
    for counter in &integers {
        for bound in integers.iter().chain(numerals.iter().copied()).filter(|it| *it != counter) {
            measures.push(arithmetic(Op::Sub, bound, counter)?);
            measures.push(arithmetic(Op::Sub, counter, bound)?);
        }
    }
    for measure in measures {
        let goal = Sequent::new(Vec::new(), descent(&call, &measure)?);
        let passes = |claim: &Term| task.passes(&Sequent::new(Vec::new(), claim.clone()));
        if conjuncts(goal.conclusion()).all(passes) {
            return Ok(Some((Descent { call, measure }, goal)));
        }
    }
    Ok(None)
}

fn conjuncts(formula: &Term) -> impl Iterator<Item = &Term> {
    let rests = std::iter::successors(Some(formula), |it| it.as_op(Op::And).map(|[_, rest]| rest));
    rests.map(|it| it.as_op(Op::And).map_or(it, |[first, _]| first))
}
