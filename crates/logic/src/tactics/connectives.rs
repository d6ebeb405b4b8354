//! Saying one connective with others.

use super::{Answer, Task, offer};
use crate::{
    derived::{at_argument, conjuncts, infer},
    goal::Refinement,
    kernel::{
        Checked, Head, Op,
        Schema::{And, False, Iff, Implies, Not, Or, P, Q, True},
        Term, Theorem,
    },
    terms::{and, implies, not},
};

pub(super) fn as_implication(Task { goal, .. }: Task<'_>) -> Answer {
    let conclusion = goal.conclusion().clone();
    let schema = match (conclusion.head(), conclusion.children()) {
        (Some(Head::Op(Op::Or)), _) => &Iff(&Or(&P, &Q), &Implies(&Not(&P), &Q)),
        (Some(Head::Op(Op::Not)), _) => &Iff(&Not(&P), &Implies(&P, &False)),
        (Some(Head::Op(Op::Eq)), [side, _]) if side.ty().is_bool() => {
            &Iff(&Iff(&P, &Q), &And(&Implies(&P, &Q), &Implies(&Q, &P)))
        }
        (Some(Head::Op(Op::Ite)), [test, yes, no]) => {
            let both = and(&implies(test, yes)?, &implies(&not(test)?, no)?)?;
            let subgoals = vec![goal.with(&[], &both)];
            return offer([Refinement::new(subgoals, move |proved| {
                conditional(&conclusion, &proved[0])
            })]);
        }
        _ => return offer([]),
    };
    let equation = Theorem::tautology(schema, &Vec::from_iter(conclusion.children()))?;
    offer([Refinement::rewriting(goal.with(&[], &equation.sides()?[1]), equation)])
}

/// `if p then q else r`, from `(p -> q) && (not p -> r)`.
fn conditional(whole: &Term, both: &Theorem) -> Checked<Theorem> {
    let mut cases = Vec::new();
    for ((condition, equation), part) in branches(whole)?.iter().zip(conjuncts(both.clone())?) {
        let branch = part.modus_ponens(&Theorem::assume(condition)?)?;
        cases.push(equation.symmetry()?.modus_ponens(&branch)?.discharge(condition)?);
    }
    let either = &Implies(&Implies(&P, &Q), &Implies(&Implies(&Not(&P), &Q), &Q));
    infer(either, &[&whole.children()[0], whole], &Vec::from_iter(&cases))
}

/// For `if p then q else r`: `p` and `not p`, each with the equation that it gives for the whole.
pub(super) fn branches(whole: &Term) -> Checked<[(Term, Theorem); 2]> {
    let test = &whole.children()[0];
    let branch = |condition: Term, rule| {
        let decided =
            at_argument(whole, 0, infer(rule, &[test], &[&Theorem::assume(&condition)?])?)?;
        Ok((condition, decided.transitivity(&Theorem::reduction(&decided.sides()?[1])?)?))
    };
    Ok([
        branch(test.clone(), &Implies(&P, &Iff(&P, &True)))?,
        branch(not(test)?, &Implies(&Not(&P), &Iff(&P, &False)))?,
    ])
}
