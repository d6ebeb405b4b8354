//! From a function's body to one equation for each case of its arguments.

use crate::{
    kernel::{Checked, Function, Head, Kind, Op, Refusal, Term, Var, reduct},
    terms::{equal, instance_of},
};

const MAX_EQUATIONS: usize = 5_000;

/// Adds equations that together say `left = body`.
pub(super) fn split(
    group: &[Function],
    left: &Term,
    body: &Term,
    equations: &mut Vec<Term>,
) -> Checked<()> {
    if equations.len() > MAX_EQUATIONS {
        return Err(Refusal("the definition has more than the limit of 5000 cases"));
    }
    let Some(var) = deciding_variable(group, body) else {
        equations.push(equal(left, body)?);
        return Ok(());
    };
    for constructor in var.ty().constructors() {
        let (vars, pattern) = ([var.clone()], [instance_of(*constructor, var.ty(), var.name())?]);
        split(
            group,
            &left.substitute(&vars, &pattern)?,
            &settle(&body.substitute(&vars, &pattern)?)?,
            equations,
        )?;
    }
    Ok(())
}

/// The variable that the body tests first, or one that it takes apart for a recursive call: the
/// kernel sees an argument shrink only against a pattern.
fn deciding_variable<'a>(group: &[Function], body: &'a Term) -> Option<&'a Var> {
    let inspected = |term: &'a Term| match (term.head()?, term.children().first()?.kind()) {
        (Head::Tester(_) | Head::Selector(..), Kind::Var(var)) => Some(var),
        _ => None,
    };
    let is_only_case = |term: &Term| matches!(term.head(), Some(Head::Selector(it, _)) if it.result().constructors().len() == 1);
    let tested = body.as_op::<3>(Op::Ite).and_then(|[test, ..]| inspected(test));
    let calls = body.subterms().filter(
        |term| matches!(term.head(), Some(Head::Function(function)) if group.contains(&function)),
    );
    let selected =
        calls.flat_map(Term::subterms).chain(body.subterms().filter(|term| is_only_case(term)));
    tested.or_else(|| {
        selected.filter(|term| matches!(term.head(), Some(Head::Selector(..)))).find_map(inspected)
    })
}

/// Carries out the tests and selections that constructors now decide.
pub(super) fn settle(term: &Term) -> Checked<Term> {
    match term.kind() {
        Kind::Var(_) | Kind::Bound(_) => Ok(term.clone()),
        Kind::Bind(binder, var, _) => {
            let var = Var::fresh(var.name().clone(), var.ty());
            Term::bind(*binder, &var, &settle(&term.open(&var.term())?)?)
        }
        Kind::App(head, args) => {
            if let Some([test, yes, no]) = term.as_op(Op::Ite)
                && let Some(Head::Op(known @ (Op::True | Op::False))) = settle(test)?.head()
            {
                return settle(if known == Op::True { yes } else { no });
            }
            let settled = term.with_args(args.iter().map(settle).collect::<Checked<_>>()?)?;
            Ok(decided(head, &settled).unwrap_or(settled))
        }
    }
}

fn decided(head: &Head, term: &Term) -> Option<Term> {
    let truth = |index: usize| term.children()[index].as_truth();
    match (head, term.children()) {
        (Head::Tester(_) | Head::Selector(..), _) => reduct(term),
        (Head::Op(Op::Eq), [a, b]) if a.is_construction() && b.is_construction() => {
            reduct(term).filter(|it| it.as_truth().is_some())
        }
        (Head::Op(Op::Not), _) => truth(0).map(|value| Term::truth(!value)),
        (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [p, q]) => match (op, truth(0), truth(1))
        {
            (Op::And | Op::Implies, Some(true), _) | (Op::Or, Some(false), _) => Some(q.clone()),
            (Op::And, Some(false), _) | (Op::And, _, Some(false)) => Some(Term::truth(false)),
            (_, Some(_), _) | (Op::Or | Op::Implies, _, Some(true)) => Some(Term::truth(true)),
            (Op::And | Op::Or, _, Some(_)) => Some(p.clone()),
            _ => None,
        },
        _ => None,
    }
}
