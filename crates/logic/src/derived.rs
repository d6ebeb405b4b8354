//! Rules of inference made from the kernel's.

use crate::kernel::{
    Binder, Checked, Kind, Op, Refusal, Schema,
    Schema::{And, False, Iff, Implies, Not, P, Q, True},
    Term, Theorem, TypeMap, Var,
};

/// A tautology at `atoms`, with its leading premises supplied.
pub(crate) fn infer(schema: &Schema, atoms: &[&Term], premises: &[&Theorem]) -> Checked<Theorem> {
    premises
        .iter()
        .try_fold(Theorem::tautology(schema, atoms)?, |rule, premise| rule.modus_ponens(premise))
}

pub(crate) fn generalise_all(theorem: Theorem, vars: &[Var]) -> Checked<Theorem> {
    vars.iter().rev().try_fold(theorem, |theorem, var| theorem.generalise(var))
}

pub(crate) fn discharge_all(theorem: Theorem, premises: &[Term]) -> Checked<Theorem> {
    premises.iter().rev().try_fold(theorem, |theorem, premise| theorem.discharge(premise))
}

/// From `p -> q -> r`, `p, q |- r`.
pub(crate) fn undischarge(theorem: Theorem, premises: &[Term]) -> Checked<Theorem> {
    premises.iter().try_fold(theorem, |it, premise| it.modus_ponens(&Theorem::assume(premise)?))
}

pub(crate) fn at_vars(theorem: &Theorem, vars: &[Var]) -> Checked<Theorem> {
    theorem.specialise(&TypeMap::default(), &vars.iter().map(Var::term).collect::<Vec<_>>())
}

/// Replaces a hypothesis of `theorem` by whatever `proof` of it rests on.
pub(crate) fn cut(theorem: Theorem, proof: &Theorem) -> Checked<Theorem> {
    let fact = proof.conclusion();
    let is_trivial = proof.hypotheses() == std::slice::from_ref(fact);
    if is_trivial || !theorem.hypotheses().contains(fact) {
        Ok(theorem)
    } else {
        theorem.discharge(fact)?.modus_ponens(proof)
    }
}

/// From `p`, `p = true`; from `not p`, `p = false`.
pub(crate) fn as_equation(theorem: &Theorem) -> Checked<Theorem> {
    match theorem.conclusion().as_op(Op::Not) {
        Some([p]) if let Some([q]) = p.as_op(Op::Not) => {
            infer(&Implies(&Not(&Not(&P)), &Iff(&P, &True)), &[q], &[theorem])
        }
        Some([p]) => infer(&Implies(&Not(&P), &Iff(&P, &False)), &[p], &[theorem]),
        None => infer(&Implies(&P, &Iff(&P, &True)), &[theorem.conclusion()], &[theorem]),
    }
}

/// From `p = true`, `p`.
pub(crate) fn from_true(equation: &Theorem) -> Checked<Theorem> {
    infer(&Implies(&Iff(&P, &True), &P), &[&equation.sides()?[0]], &[equation])
}

/// From `false`, anything.
pub(crate) fn from_false(absurd: &Theorem, anything: &Term) -> Checked<Theorem> {
    infer(&Implies(&False, &P), &[anything], &[absurd])
}

/// From `p |- false`, `not p`.
pub(crate) fn refutation(absurd: &Theorem, p: &Term) -> Checked<Theorem> {
    infer(&Implies(&Implies(&P, &False), &Not(&P)), &[p], &[&absurd.discharge(p)?])
}

/// From `not p |- false`, `p`.
pub(crate) fn classically(absurd: &Theorem, denial: &Term) -> Checked<Theorem> {
    let rule = &Implies(&Implies(&Not(&P), &False), &P);
    infer(rule, &[&denial.children()[0]], &[&absurd.discharge(denial)?])
}

/// From `p` and `not p`, `false`.
pub(crate) fn contradiction(yes: &Theorem, no: &Theorem) -> Checked<Theorem> {
    infer(&Implies(&P, &Implies(&Not(&P), &False)), &[yes.conclusion()], &[yes, no])
}

/// From `p -> q` and `q -> p`, `p = q`.
pub(crate) fn equivalence(forth: &Theorem, back: &Theorem) -> Checked<Theorem> {
    let [p, q] =
        forth.conclusion().as_op(Op::Implies).ok_or(Refusal("an implication is needed"))?;
    infer(
        &Implies(&Implies(&P, &Q), &Implies(&Implies(&Q, &P), &Iff(&P, &Q))),
        &[p, q],
        &[forth, back],
    )
}

/// The parts of a conjunction, at any depth.
pub(crate) fn conjuncts(theorem: Theorem) -> Checked<Vec<Theorem>> {
    let Some([p, q]) = theorem.conclusion().as_op(Op::And) else { return Ok(vec![theorem]) };
    let mut parts = conjuncts(infer(&Implies(&And(&P, &Q), &P), &[p, q], &[&theorem])?)?;
    parts.extend(conjuncts(infer(&Implies(&And(&P, &Q), &Q), &[p, q], &[&theorem])?)?);
    Ok(parts)
}

/// From `not (a = b)`, `not (b = a)`.
pub(crate) fn mirrored_disequation(theorem: &Theorem) -> Option<Theorem> {
    let [a, b] = theorem.conclusion().as_op::<1>(Op::Not)?[0].as_op(Op::Eq)?;
    let mirrored = crate::terms::equal(b, a).ok()?;
    let equation = Theorem::assume(&mirrored).and_then(|it| it.symmetry());
    equation.and_then(|it| refutation(&contradiction(&it, theorem)?, &mirrored)).ok()
}

/// From `p` at `witness`, `exists x. p`.
pub(crate) fn exists_introduction(
    claim: &Term,
    witness: &Term,
    instance: &Theorem,
) -> Checked<Theorem> {
    let meaning = Theorem::exists_as_forall(claim)?;
    let never = &meaning.sides()?[1].children()[0];
    let not_here =
        Theorem::assume(never)?.specialise(&TypeMap::default(), std::slice::from_ref(witness))?;
    meaning.symmetry()?.modus_ponens(&refutation(&contradiction(instance, &not_here)?, never)?)
}

/// `(forall x. p) = p` or `(exists x. p) = p`, where `p` does not mention `x`. No type is empty.
pub(crate) fn vacuous_quantifier(term: &Term) -> Checked<Theorem> {
    let Kind::Bind(binder, var, p) = term.kind() else {
        return Err(Refusal("a quantifier is needed"));
    };
    let x = Var::fresh("x", var.ty());
    if *binder == Binder::Forall {
        let forth = at_vars(&Theorem::assume(term)?, std::slice::from_ref(&x))?.discharge(term)?;
        return equivalence(&forth, &Theorem::assume(p)?.generalise(&x)?.discharge(p)?);
    }
    let meaning = Theorem::exists_as_forall(term)?;
    let negation = &meaning.sides()?[1];
    let inner =
        Theorem::congruence(negation, &[Some(vacuous_quantifier(&negation.children()[0])?)])?;
    meaning.transitivity(&inner)?.transitivity(&Theorem::tautology(&Iff(&Not(&Not(&P)), &P), &[p])?)
}

/// `not (exists x. p) = (forall x. not p)` or `not (forall x. p) = (exists x. not p)`.
pub(crate) fn negated_quantifier(term: &Term) -> Checked<Theorem> {
    let double_negation = |p: &Term| Theorem::tautology(&Iff(&Not(&Not(&P)), &P), &[p]);
    let inner = &term.children()[0];
    let Some((x, p)) = inner.opened(Binder::Forall) else {
        let unfolded = at_argument(term, 0, Theorem::exists_as_forall(inner)?)?;
        let never = &unfolded.sides()?[1].children()[0].children()[0];
        return unfolded.transitivity(&double_negation(never)?);
    };
    let some = Term::bind(Binder::Exists, &x, &crate::terms::not(&p)?)?;
    let meaning = Theorem::exists_as_forall(&some)?;
    let plain = double_negation(&p)?.abstraction(Binder::Forall, &x)?;
    meaning.transitivity(&at_argument(&meaning.sides()?[1], 0, plain)?)?.symmetry()
}

/// Every way of rewriting one subterm outside binders, outermost first. `rewrites` gives the
/// equations for a subterm; the results are equations about the whole term.
pub(crate) fn rewrites_within(
    term: &Term,
    rewrites: &mut impl FnMut(&Term) -> Vec<Theorem>,
) -> Vec<Theorem> {
    let mut found = rewrites(term);
    if let Kind::App(_, args) = term.kind() {
        for (index, arg) in args.iter().enumerate() {
            for inner in rewrites_within(arg, rewrites) {
                found.extend(at_argument(term, index, inner));
            }
        }
    }
    found
}

/// From an equation about one argument, the equation about the whole application.
pub(crate) fn at_argument(term: &Term, index: usize, equation: Theorem) -> Checked<Theorem> {
    let mut changes = vec![None; index];
    changes.push(Some(equation));
    Theorem::congruence(term, &changes)
}
