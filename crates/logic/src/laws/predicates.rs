//! Laws about predicates: those that only count occurrences, and those that a function preserves.

use super::{at_arguments, call_within, fresh, general_arguments};
use crate::{
    goal::Sequent,
    kernel::{Checked, Term},
    measures::{Measure, at_most, fields, leaves},
    tactics::Task,
    terms::{equal, integer, not},
};

/// That a relation says "occurs in", or "has the same elements, each as often".
pub(super) fn as_occurrences(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    let is_relation = term.ty().is_bool() && call_within(task, term) == Some(term);
    let ([a, b], true) = (term.children(), is_relation) else { return Ok(None) };
    let (a, b) = (fresh(a.ty()), fresh(b.ty()));
    let general = term.with_args(vec![a.clone(), b.clone()])?;
    if !task.is_first(std::slice::from_ref(&general)) {
        return Ok(None);
    }
    let law = |meaning: &Term| equal(&general, meaning).map(|it| Sequent::new(Vec::new(), it));
    if a.ty() != b.ty() {
        for (element, container) in [(&a, &b), (&b, &a)] {
            let measure = Measure::Occurrences(element.ty());
            if measure.suits(container.ty()) {
                let count = task.measure(&measure, container, Some(element))?;
                return Ok(Some(law(&at_most(&integer(1)?, &count)?)?).filter(|it| task.passes(it)));
            }
        }
        return Ok(None);
    }
    let Some(counted) = fields(a.ty()).find(|it| *it != a.ty()).map(fresh) else { return Ok(None) };
    let count = |it| task.measure(&Measure::Occurrences(counted.ty()), it, Some(&counted));
    // Testing cannot confirm a `forall`, so it tries one direction, and the other on equal values.
    let reflexive = Sequent::new(Vec::new(), term.with_args(vec![a.clone(), a.clone()])?);
    if !task.passes(&reflexive) {
        return Ok(None);
    }
    let alike = equal(&count(&a)?, &count(&b)?)?;
    let holds = task.passes(&Sequent::new(vec![general.clone()], alike.clone()));
    holds.then(|| law(&Term::forall(&Term::free_vars([&counted]), &alike)?)).transpose()
}

/// That a call's result has the property which the term claims of it, if its arguments have
/// it, or all their elements do. Only the premises that testing finds needed are kept.
pub(super) fn preservation(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    let (Some(predicate), [value]) =
        (term.function().filter(|_| term.ty().is_bool()), term.children())
    else {
        return Ok(None);
    };
    let Some(call) = call_within(task, value) else { return Ok(None) };
    let measure = task.meaning(term).unwrap_or(Measure::All(predicate.clone(), value.ty()));
    for args in general_arguments(call) {
        let claim = term.with_args(vec![at_arguments(value, &args)?])?;
        if !task.is_first(std::slice::from_ref(&claim)) {
            return Ok(None);
        }
        let parts = args.iter().flat_map(leaves).filter(|it| measure.suits(it.ty()));
        let premises = parts.map(|it| task.measure(&measure, &it, None));
        let mut law = Sequent::new(premises.collect::<Checked<_>>()?, claim);
        if task.passes(&law) {
            for premise in law.hypotheses().to_vec() {
                law = Some(law.without(&premise)).filter(|it| task.passes(it)).unwrap_or(law);
            }
            return Ok(Some(law));
        }
    }
    Ok(None)
}

/// For an element that is counted and is a call's result: that it occurs in the call's argument,
/// unless it is another argument.
pub(super) fn selection(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    let (Some(measure @ Measure::Occurrences(_)), [_, element]) =
        (task.meaning(term), term.children())
    else {
        return Ok(None);
    };
    let Some(call) = call_within(task, element) else { return Ok(None) };
    let args: Vec<_> = call.children().iter().map(|it| fresh(it.ty())).collect();
    let element = at_arguments(element, &args)?;
    let (others, rest): (Vec<_>, Vec<_>) = args.iter().partition(|it| it.ty() == element.ty());
    let Some(container) = rest.into_iter().find(|it| measure.suits(it.ty())) else {
        return Ok(None);
    };
    let claim = at_most(&integer(1)?, &task.measure(&measure, container, Some(&element))?)?;
    if !task.is_first(std::slice::from_ref(&claim)) {
        return Ok(None);
    }
    let premises = others.into_iter().map(|it| not(&equal(&element, it)?));
    Ok(Some(Sequent::new(premises.collect::<Checked<_>>()?, claim)).filter(|it| task.passes(it)))
}
