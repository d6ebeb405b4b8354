//! What it takes for a measure to show that a function terminates.

use super::{
    Checked, Head, Integer, Op, Refusal, Term, Theorem, Type, induction::recursive_calls, require,
    termination::linear_vars,
};

/// For each recursive call, under the conditions that lead to it: the caller's measure is not
/// negative, and the callee's is less. `measure` is in terms of the variables that `call` is on.
pub(crate) fn descent(call: &Term, measure: &Term) -> Checked<Term> {
    let Some(Head::Function(function)) = call.head() else {
        return Err(Refusal("a call is needed"));
    };
    require(!function.has_company(), "the function was not defined alone")?;
    let args = call.children();
    let is_general = args.iter().map(Term::ty).eq(function.parameters().iter().copied())
        && call.ty() == function.result()
        && args.iter().all(|arg| arg.as_var().is_some());
    let vars = linear_vars(args).filter(|_| is_general);
    let vars =
        vars.ok_or(Refusal("the arguments must be distinct variables of the declared types"))?;
    require(measure.ty() == Type::int(), "the measure is not an integer")?;
    let is_own = Term::free_vars([measure]).iter().all(|var| vars.contains(var));
    require(is_own, "the measure has another variable")?;
    let zero = Term::app(Head::Int(Integer::ZERO), Vec::new(), Type::int())?;
    let mut claims = Vec::new();
    for equation in Theorem::equations_at(call)? {
        let ([left, body], mut calls) = (equation.sides()?, Vec::new());
        recursive_calls(left, body, &[], false, &mut calls);
        let written = body.subterms().filter(|it| it.head() == left.head()).count();
        require(calls.len() == written, "a call is under a binder, or at another type")?;
        for (conditions, args) in calls {
            let (before, after) =
                (measure.substitute(&vars, left.children())?, measure.substitute(&vars, &args)?);
            let bounded = Term::connect(Op::Le, [zero.clone(), before.clone()]);
            let falls = Term::connect(Op::And, [bounded, Term::connect(Op::Lt, [after, before])]);
            let guarded = (conditions.into_iter().rev())
                .fold(falls, |rest, condition| Term::connect(Op::Implies, [condition, rest]));
            claims.push(Term::forall(&Term::free_vars([left]), &guarded)?);
        }
    }
    let all = claims.into_iter().rev().reduce(|rest, claim| Term::connect(Op::And, [claim, rest]));
    all.ok_or(Refusal("the function does not call itself"))
}
