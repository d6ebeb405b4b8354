//! Tactics that act on one given hypothesis.

use super::{Answer, Objection, Task, connectives::branches, offer, quantifiers::naming_witness};
use crate::{
    derivation::Reason,
    derived::{contradiction, cut, from_false, infer, negated_quantifier},
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{
        Binder, Checked, Head, Kind, Op, Schema,
        Schema::{And, False, Iff, Implies, Not, Or, P, Q, True},
        Term, Theorem,
    },
    matching::Match,
    terms::not,
};

/// What follows from a formula over `P` and `Q`.
enum Parts {
    All(&'static [Schema]),
    /// An implication whose conclusion is a disjunction.
    Either(&'static Schema),
}

/// The rule for a connective, asserted or denied. Each loses nothing.
fn rule(op: Op, is_denied: bool) -> Option<Parts> {
    Some(match (op, is_denied) {
        (Op::True, false) | (Op::False, true) => Parts::All(&[]),
        (Op::True, true) => Parts::All(&[Implies(&Not(&True), &False)]),
        (Op::Not, true) => Parts::All(&[Implies(&Not(&Not(&P)), &P)]),
        (Op::And, false) => Parts::All(&[Implies(&And(&P, &Q), &P), Implies(&And(&P, &Q), &Q)]),
        (Op::And, true) => Parts::Either(&Implies(&Not(&And(&P, &Q)), &Or(&Not(&P), &Not(&Q)))),
        (Op::Or, false) => Parts::Either(&Implies(&Or(&P, &Q), &Or(&P, &Q))),
        (Op::Or, true) => Parts::All(&[
            Implies(&Not(&Or(&P, &Q)), &Not(&P)),
            Implies(&Not(&Or(&P, &Q)), &Not(&Q)),
        ]),
        (Op::Implies, false) => Parts::Either(&Implies(&Implies(&P, &Q), &Or(&Not(&P), &Q))),
        (Op::Implies, true) => Parts::All(&[
            Implies(&Not(&Implies(&P, &Q)), &P),
            Implies(&Not(&Implies(&P, &Q)), &Not(&Q)),
        ]),
        (Op::Eq, false) => Parts::All(&[
            Implies(&Iff(&P, &Q), &Implies(&P, &Q)),
            Implies(&Iff(&P, &Q), &Implies(&Q, &P)),
        ]),
        (Op::Eq, true) => {
            Parts::Either(&Implies(&Not(&Iff(&P, &Q)), &Or(&And(&P, &Not(&Q)), &And(&Not(&P), &Q))))
        }
        _ => return None,
    })
}

pub(super) fn destruct(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let hypothesis = task.hypothesis(args.first())?;
    let (given, rest) = (Theorem::assume(&hypothesis)?, goal.without(&hypothesis));
    let denied = hypothesis.as_op(Op::Not).map(|[inner]| inner);
    let formula = denied.unwrap_or(&hypothesis);
    let op = match formula.kind() {
        Kind::Bind(..) if denied.is_some() => {
            return offer([adding(
                &rest,
                vec![negated_quantifier(&hypothesis)?.modus_ponens(&given)?],
            )]);
        }
        Kind::Bind(Binder::Exists, ..) => return offer(naming_witness(goal, &hypothesis)),
        Kind::App(Head::Op(Op::Ite), _) if denied.is_none() => {
            let parts =
                branches(formula)?.map(|(test, it)| it.modus_ponens(&given)?.discharge(&test));
            return offer([adding(&rest, parts.into_iter().collect::<Checked<_>>()?)]);
        }
        _ if hypothesis.as_truth() == Some(false) => {
            return offer([Refinement::closing(from_false(&given, goal.conclusion())?)]);
        }
        Kind::App(Head::Op(op), args) if args.iter().all(|it| it.ty().is_bool()) => op,
        _ => return offer([]),
    };
    let atoms: Vec<_> = formula.children().iter().collect();
    let follows = |schema| infer(schema, &atoms, &[&given]);
    offer(match rule(*op, denied.is_some()) {
        Some(Parts::All(all)) => {
            Some(adding(&rest, all.iter().map(follows).collect::<Checked<_>>()?))
        }
        Some(Parts::Either(schema)) => Some(by_cases(&rest, follows(schema)?)),
        None => None,
    })
}

/// The goal with these as further hypotheses.
pub(super) fn adding(goal: &Sequent, facts: Vec<Theorem>) -> Refinement {
    let subgoal = facts.iter().fold(goal.with(&[], goal.conclusion()), |it, fact| {
        it.with(&[fact.conclusion()], goal.conclusion())
    });
    Refinement::new(vec![subgoal], move |proved| facts.iter().try_fold(proved[0].clone(), cut))
}

fn by_cases(goal: &Sequent, disjunction: Theorem) -> Refinement {
    let cases = disjunction.conclusion().children().iter();
    let subgoals = cases.map(|case| goal.with(&[case], goal.conclusion())).collect();
    Refinement::new(subgoals, move |proved| {
        let sides: Vec<_> = disjunction.conclusion().children().iter().collect();
        let denial = not(sides[0])?;
        let rule = &Implies(&Or(&P, &Q), &Implies(&Not(&P), &Q));
        let second = infer(rule, &sides, &[&disjunction, &Theorem::assume(&denial)?])?;
        infer(
            &Implies(&Implies(&P, &Q), &Implies(&Implies(&Not(&P), &Q), &Q)),
            &[sides[0], proved[0].conclusion()],
            &[
                &proved[0].discharge(sides[0])?,
                &cut(proved[1].clone(), &second)?.discharge(&denial)?,
            ],
        )
    })
}

pub(super) fn drop_hypothesis(task: Task<'_>) -> Answer {
    offer([adding(&task.goal.without(&task.hypothesis(task.args.first())?), Vec::new())])
}

/// One alternative for each ending of the fact that fits the conclusion, the longest first.
pub(super) fn apply(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let missing =
        || Objection("`apply` needs a hypothesis, such as `$H`, or a lemma's name".into());
    let mut found = Vec::new();
    let facts = task.facts(args.first().ok_or_else(missing)?)?;
    for fact in facts.iter() {
        if fact.conclusion().under_foralls().0 > 0 && fact.conclusion() == goal.conclusion() {
            found.push(Refinement::closing(fact.clone()));
        }
        found.extend(fits(goal, fact));
        if let Some([denied]) = fact.conclusion().as_op(Op::Not) {
            let (fact, conclusion) = (fact.clone(), goal.conclusion().clone());
            found.push(Refinement::new(vec![goal.with(&[], denied)], move |proved| {
                from_false(&contradiction(&proved[0], &fact)?, &conclusion)
            }));
        }
    }
    let reason = Reason::Facts(facts.iter().map(|it| it.conclusion().clone()).collect());
    offer(found.into_iter().map(move |step| step.because(reason.clone())))
}

/// The newest hypotheses and facts come first.
pub(super) fn backchain(Task { goal, knowledge, .. }: Task<'_>) -> Answer {
    let hypotheses = goal.hypotheses().iter().flat_map(Theorem::assume);
    let facts = knowledge.facts.iter().map(|fact| fact.theorem.clone());
    let mut found = Vec::new();
    for fact in facts.chain(hypotheses).rev() {
        let reason = Reason::Facts([fact.conclusion().clone()].into());
        found.extend(fits(goal, &fact).map(|it| it.in_role(&Role::Guess).because(reason.clone())));
    }
    offer(found)
}

fn fits(goal: &Sequent, fact: &Theorem) -> impl Iterator<Item = Refinement> {
    let (quantifiers, body) = fact.conclusion().under_foralls();
    let endings =
        std::iter::successors(Some(body), |rest| rest.as_op(Op::Implies).map(|[_, rest]| rest));
    endings.enumerate().filter_map(move |(premises, ending)| {
        let instance = Match::of(quantifiers, ending, goal.conclusion())?.instance(fact).ok()?;
        Some(backwards(goal, instance, premises))
    })
}

/// Asks for the first `count` premises of the implication.
fn backwards(goal: &Sequent, implication: Theorem, count: usize) -> Refinement {
    let first = implication.conclusion().as_op::<2>(Op::Implies);
    let links = std::iter::successors(first, |[_, rest]: &&[Term; 2]| rest.as_op(Op::Implies));
    let subgoals = links.take(count).map(|[premise, _]| goal.with(&[], premise)).collect();
    Refinement::new(subgoals, move |proved| {
        proved.iter().try_fold(implication.clone(), |rule, premise| rule.modus_ponens(premise))
    })
}
