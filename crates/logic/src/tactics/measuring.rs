//! Proving a goal by what its functions do to sizes, occurrences and properties.

use super::{
    Answer, Task,
    elim::adding,
    induct::{Opened, induction, induction_along, lockstep_cases},
    offer,
};
use crate::{
    derivation::Reason,
    derived::cut,
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{Checked, Kind, Op, Shape, Term, Theorem},
    laws::{doubted, falling_measure, next_law},
    matching::Match,
    measures::at_most,
    rules::{Guard, Rule},
    theory::FactKind,
};
use indexmap::IndexSet;

/// A subgoal whose proof is remembered, and then the goal again.
fn beside(aside: Sequent, goal: &Sequent) -> Refinement {
    Refinement::new(vec![aside, goal.in_role(Role::Again)], |proved| Ok(proved[1].clone()))
}

pub(super) fn law(_: Task<'_>) -> Answer {
    Ok(Box::new(|task| Some(beside(next_law(task)?.in_role(Role::Law), task.goal))))
}

pub(super) fn terminates(_: Task<'_>) -> Answer {
    Ok(Box::new(|task| {
        doubted(task).into_iter().find_map(|function| {
            task.memory.examined.borrow_mut().push(function.clone());
            let (descent, goal) = falling_measure(task, &function).ok()??;
            task.memory.descents.borrow_mut().push((descent, goal.fingerprint()));
            Some(beside(goal.in_role(Role::Conjecture), task.goal))
        })
    }))
}

/// Adds each instance of a law `premise -> a <= b` whose two sides are calls of the goal.
pub(super) fn compare(Task { goal, knowledge, .. }: Task<'_>) -> Answer {
    let calls = goal.formulas().flat_map(Term::subterms).filter(|it| it.function().is_some());
    let calls: IndexSet<_> = calls.filter(|it| it.is_closed()).collect();
    let (mut instances, mut used) = (Vec::new(), Vec::new());
    for law in knowledge.facts.iter().filter(|it| it.kind == FactKind::Law) {
        let (quantifiers, body) = law.statement().under_foralls();
        let Some([a, b]) = body.as_op(Op::Implies).and_then(|[_, it]| it.as_op(Op::Le)) else {
            continue;
        };
        for (lesser, greater) in calls.iter().flat_map(|a| calls.iter().map(move |b| (*a, *b))) {
            let fit = Match::of(quantifiers, a, lesser).and_then(|it| it.extended(b, greater));
            if let Some(fit) = fit.filter(|_| lesser != greater)
                && !goal.hypotheses().contains(&at_most(lesser, greater)?)
            {
                instances.extend(fit.instance(&law.theorem));
                used.push(law.statement().clone());
            }
        }
    }
    let step = (!instances.is_empty()).then(|| adding(goal, instances));
    offer(step.map(|it| it.in_role(&Role::Guess).because(Reason::Facts(used.into()))))
}

/// Induction along the first call on variables, that of a measure only if there is no other.
pub(super) fn follow(task: Task<'_>) -> Answer {
    let opened = Opened::new(task.goal);
    if let Some([a, b]) = opened.goal.conclusion().as_op(Op::Eq)
        && let Some((a, b)) = a.as_var().zip(b.as_var())
    {
        let vars = vec![a.clone(), b.clone()];
        return offer(induction(&opened, vars, lockstep_cases(a, b)?, Some(Vec::new())));
    }
    let is_general = |term: &&Term| {
        let is_plain = |arg: &Term| arg.as_var().is_some() || is_function(arg);
        term.is_closed() && term.function().is_some() && term.children().iter().all(is_plain)
    };
    // A claim about every element comes of a relation that is a hypothesis.
    let is_universal = task.goal.conclusion().under_foralls().0 > 0;
    let formulas = opened.goal.formulas().rev().take(if is_universal { usize::MAX } else { 1 });
    let calls = formulas.flat_map(Term::subterms).filter(is_general);
    let Some(call) = calls.min_by_key(|call| task.meaning(call).is_some()) else {
        return offer([]);
    };
    let Some(function) = call.function() else { return offer([]) };
    if function.assumes_termination() && !task.memory.halts(call) {
        return offer([]);
    }
    let moving = call.children().iter().enumerate().filter(|(at, _)| !function.keeps(*at));
    let vars = moving.filter_map(|(_, arg)| arg.as_var().cloned()).collect();
    offer(induction_along(&opened, call, vars, Some(Vec::new())))
}

fn is_function(term: &Term) -> bool {
    matches!(term.ty().shape(), Shape::Function(..))
}

/// Uses one equation on each call on patterns, in the conclusion and in hypotheses that are such calls.
pub(super) fn unfold(Task { goal, .. }: Task<'_>) -> Answer {
    let mut used = Vec::new();
    let mut facts = Vec::new();
    for hypothesis in goal.hypotheses() {
        let fact = Theorem::assume(hypothesis)?;
        let is_call = hypothesis.function().is_some() && is_on_patterns(hypothesis);
        facts.push(if is_call {
            unfolded(hypothesis, &mut used)?.modus_ponens(&fact)?
        } else {
            fact
        });
    }
    let equation = unfolded(goal.conclusion(), &mut used)?;
    let hypotheses = facts.iter().map(|it| it.conclusion().clone()).collect();
    let subgoal = Sequent::new(hypotheses, equation.sides()?[1].clone());
    let step = Refinement::new(vec![subgoal], move |proved| {
        equation.symmetry()?.modus_ponens(&facts.iter().try_fold(proved[0].clone(), cut)?)
    });
    offer([step.because(Reason::Unfolding(used.into()))])
}

fn is_on_patterns(call: &Term) -> bool {
    let is_pattern =
        |arg: &Term| arg.subterms().all(|it| it.as_var().is_some() || it.is_construction());
    call.children().iter().all(|arg| is_function(arg) || is_pattern(arg))
}

/// `term = term'`. What the equations say that it uses joins `used`.
fn unfolded(term: &Term, used: &mut Vec<Term>) -> Checked<Theorem> {
    let equations = term.function().filter(|_| is_on_patterns(term)).map(|it| it.equations());
    for equation in equations.iter().flat_map(|it| it.iter()) {
        if let Some(instance) =
            Rule::new(equation.clone(), Guard::None).and_then(|it| it.instance(term))
        {
            used.push(equation.conclusion().clone());
            return Ok(instance);
        }
    }
    let Kind::App(_, args) = term.kind() else { return Theorem::reflexivity(term) };
    let changes = args.iter().map(|arg| unfolded(arg, used).map(Some));
    Theorem::congruence(term, &changes.collect::<Checked<Vec<_>>>()?)
}
