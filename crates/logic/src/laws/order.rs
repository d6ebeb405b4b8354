//! Laws about values whose elements are in order.

use super::{call_within, dependencies, fresh};
use crate::{
    goal::Sequent,
    kernel::{Checked, Op, Term},
    measures::{Measure, Order, at_most},
    rewrite_log::distinct,
    tactics::Task,
    terms::equal,
    theory::{Fact, FactKind},
};

/// The first relation by which the goal's functions choose between elements, and in which testing
/// finds this value to ascend.
fn order_of(task: Task<'_>, value: &Term) -> Checked<Option<Order>> {
    let mut orders = Vec::new();
    for equations in dependencies(task.goal).iter().map(|it| it.equations()) {
        let terms = equations.iter().flat_map(|it| it.conclusion().subterms());
        for [test, ..] in terms.filter_map(|it| it.as_op::<3>(Op::Ite)) {
            if let (Some(head), [a, b]) = (test.head(), test.children())
                && a.ty() == b.ty()
                && (test.function().is_some() || test.as_op::<2>(Op::Le).is_some())
            {
                orders.push(Order(head, a.ty()));
            }
        }
    }
    for order in distinct(orders) {
        let measure = Measure::Ascending(order.clone());
        if measure.suits(value.ty())
            && task.passes(&task.goal.with(&[], &task.measure(&measure, value, None)?))
        {
            return Ok(Some(order));
        }
    }
    Ok(None)
}

/// For an equation whose sides are in order: that two such values with the same elements are equal.
pub(super) fn uniqueness(task: Task<'_>, conclusion: &Term) -> Checked<Option<Sequent>> {
    let Some([side, _]) = conclusion.as_op(Op::Eq) else { return Ok(None) };
    let (a, b) = (fresh(side.ty()), fresh(side.ty()));
    let law = equal(&a, &b)?;
    if call_within(task, side).is_none() || !task.is_first(&[law.clone(), a.clone()]) {
        return Ok(None);
    }
    let Some(order) = order_of(task, side)? else { return Ok(None) };
    let (counted, ascending) = (fresh(order.1), Measure::Ascending(order.clone()));
    let mut premises =
        vec![task.measure(&ascending, &a, None)?, task.measure(&ascending, &b, None)?];
    // The counts of what is below decide the first elements, and the occurrences where a value ends.
    for measure in [Measure::Occurrences(order.1), Measure::Below(order)] {
        let count = |it| task.measure(&measure, it, Some(&counted));
        premises
            .push(Term::forall(&Term::free_vars([&counted]), &equal(&count(&a)?, &count(&b)?)?)?);
    }
    Ok(Some(Sequent::new(premises, law)))
}

/// For a property of a call that no function was proved to preserve: that a value in order has it.
pub(super) fn sufficiency(task: Task<'_>, conclusion: &Term) -> Checked<Option<Sequent>> {
    let ([value], true) = (conclusion.children(), call_within(task, conclusion).is_some()) else {
        return Ok(None);
    };
    let is_about_it =
        |law: &&Fact| law.statement().functions().any(|it| Some(it) == conclusion.function());
    let is_preserved =
        task.knowledge.facts.iter().filter(is_about_it).any(|it| it.kind == FactKind::Law);
    if is_preserved || call_within(task, value).is_none() || !task.goal.hypotheses().is_empty() {
        return Ok(None);
    }
    let general = fresh(value.ty());
    let claim = conclusion.with_args(vec![general.clone()])?;
    if !task.is_first(std::slice::from_ref(&claim)) {
        return Ok(None);
    }
    let Some(order) = order_of(task, value)? else { return Ok(None) };
    let premise = task.measure(&Measure::Ascending(order), &general, None)?;
    Ok(Some(Sequent::new(vec![premise], claim)).filter(|it| task.passes(it)))
}

/// Where the goal counts what is below two elements of one value: that no more is below the lesser.
pub(super) fn monotonicity(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    let (Some(Measure::Below(order)), [value, _]) = (task.meaning(term), term.children()) else {
        return Ok(None);
    };
    let is_rival = |it: &Term| it != term && it.head() == term.head() && it.children()[0] == *value;
    if !task.goal.formulas().flat_map(Term::subterms).any(is_rival) {
        return Ok(None);
    }
    let (value, a, b) = (fresh(value.ty()), fresh(order.1), fresh(order.1));
    let below = |it: &Term| term.with_args(vec![value.clone(), it.clone()]);
    let claim = at_most(&below(&a)?, &below(&b)?)?;
    let is_first = task.is_first(std::slice::from_ref(&claim));
    Ok(Some(Sequent::new(vec![order.holds(&a, &b)?], claim))
        .filter(|it| is_first && task.passes(it)))
}
