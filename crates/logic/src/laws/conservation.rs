//! Laws that give a measure of a function's result in terms of its arguments, such as
//! `occurs (merge xs ys) x = occurs xs x + occurs ys x`.

use super::{at_arguments, call_within, fitting::fit, fresh, general_arguments, key};
use crate::{
    goal::Sequent,
    kernel::{Checked, Head, Op, Shape, Term, Type},
    measures::{Measure, at_most, is_numeral_type, leaves},
    rewrite_log::distinct,
    tactics::Task,
    terms::{and, arithmetic, equal, if_then, integer},
};

/// Products of numbers are tried for a function of up to so many, and up to this degree.
const MAX_FACTORS: usize = 3;

/// For a term that is a measure of a call, or a call that gives an integer.
pub(super) fn law(task: Task<'_>, term: &Term) -> Checked<Option<Sequent>> {
    let (measure, value) = match task.meaning(term) {
        Some(measure) if measure.is_property() => return Ok(None),
        Some(measure) => (measure, &term.children()[0]),
        None if term.ty() == Type::int() => (Measure::Size, term),
        None => return Ok(None),
    };
    let Some(call) = call_within(task, value) else { return Ok(None) };
    let counted = measure.counted().map(fresh);
    for args in general_arguments(call) {
        let of = |value: &Term| task.measure(&measure, value, counted.as_ref());
        let target = of(&at_arguments(value, &args)?)?;
        // What one call leaves out of its arguments may be in another field, or in another call on them.
        let mut others = Vec::new();
        for part in siblings(task, call).into_iter().flat_map(leaves) {
            if part != *value && measure.suits(part.ty()) {
                others.push(of(&at_arguments(&part, &args)?)?);
            }
        }
        let is_settled =
            |it: &Term| task.memory.settled.borrow().contains(&key(std::slice::from_ref(it)));
        if is_settled(&target) {
            return Ok(None);
        }
        others.retain(|it| !is_settled(it));
        if !task.is_first(&[std::slice::from_ref(&target), &others].concat()) {
            continue;
        }
        let terms = match &counted {
            Some(counted) => occurrences_in(task, &measure, &args, counted)?,
            None => numbers_in(task, &args)?,
        };
        let Some(right) = fit(task, &target, &[terms, others.clone()].concat())? else { continue };
        let law = Sequent::new(Vec::new(), equal(&target, &right)?);
        if task.passes(&law) {
            others.retain(|other| right.subterms().any(|it| it == other));
            let keys = others.into_iter().chain([target]).map(|it| key(&[it]));
            task.memory.settled.borrow_mut().extend(keys);
            return Ok(Some(law));
        }
    }
    Ok(None)
}

/// The goal's calls on the same arguments as this one, itself included.
fn siblings<'a>(task: Task<'a>, call: &Term) -> Vec<&'a Term> {
    let terms = task.goal.formulas().flat_map(Term::subterms);
    distinct(terms.filter(|it| {
        it.function().is_some() && it.children() == call.children() && task.meaning(it).is_none()
    }))
}

/// How often the element is in each argument; the same if it passes a test that is an argument;
/// and whether it is an argument that another holds.
fn occurrences_in(
    task: Task<'_>,
    measure: &Measure,
    args: &[Term],
    counted: &Term,
) -> Checked<Vec<Term>> {
    let mut parts: Vec<_> = args.iter().flat_map(leaves).collect();
    parts.retain(|it| measure.suits(it.ty()));
    let of = |part| task.measure(measure, part, Some(counted));
    let mut terms = parts.iter().map(of).collect::<Checked<Vec<_>>>()?;
    let test = Type::new(Shape::Function(counted.ty(), Type::bool()));
    for container in parts.iter().filter(|it| it.ty() != counted.ty()) {
        let count = of(container)?;
        for arg in args {
            if arg.ty() == test {
                let passes = Term::app(
                    Head::Op(Op::Apply),
                    vec![arg.clone(), counted.clone()],
                    Type::bool(),
                )?;
                terms.push(if_then(&passes, &count)?);
            } else if arg.ty() == counted.ty() && matches!(measure, Measure::Occurrences(_)) {
                let is_held = and(&equal(counted, arg)?, &at_most(&integer(1)?, &count)?)?;
                terms.push(if_then(&is_held, &integer(1)?)?);
            }
        }
    }
    Ok(terms)
}

/// The size of each argument, how often each occurs in another, one, and products of the numbers.
fn numbers_in(task: Task<'_>, args: &[Term]) -> Checked<Vec<Term>> {
    let parts: Vec<_> = args.iter().flat_map(leaves).collect();
    let (mut terms, mut factors) = (Vec::new(), Vec::new());
    for part in &parts {
        if Measure::Size.suits(part.ty()) {
            let size = task.measure(&Measure::Size, part, None)?;
            let is_number = part.ty() == Type::int() || is_numeral_type(part.ty());
            factors.extend(is_number.then(|| size.clone()));
            terms.push(size);
        }
        let measure = Measure::Occurrences(part.ty());
        for container in parts.iter().filter(|it| it.ty() != part.ty() && measure.suits(it.ty())) {
            terms.push(task.measure(&measure, container, Some(part))?);
        }
    }
    terms.push(integer(1)?);
    factors.truncate(MAX_FACTORS);
    let mut products: Vec<_> = factors.iter().cloned().enumerate().collect();
    for _ in 1..factors.len().max(2) {
        let mut longer = Vec::new();
        for (last, product) in &products {
            for (index, factor) in factors.iter().enumerate().skip(*last) {
                longer.push((index, arithmetic(Op::Mul, product, factor)?));
            }
        }
        terms.extend(longer.iter().map(|(_, product)| product.clone()));
        products = longer;
    }
    Ok(terms)
}
