//! Using hypotheses: as they stand, as instances, and as rewrite rules.

use super::{Answer, Task, offer, offer_each};
use crate::{
    derivation::Reason,
    derived::{at_argument, contradiction, from_false, rewrites_within},
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{Op, Theorem},
    matching::Match,
    rules::{Clause, Direction, Guard},
};

pub(super) fn assumption(Task { goal, .. }: Task<'_>) -> Answer {
    let proof =
        goal.hypotheses().contains(goal.conclusion()).then(|| Theorem::assume(goal.conclusion()));
    offer(proof.transpose()?.map(Refinement::closing))
}

pub(super) fn try_close(Task { goal, .. }: Task<'_>) -> Answer {
    for hypothesis in goal.hypotheses() {
        let given = Theorem::assume(hypothesis)?;
        let proof = match hypothesis.as_op(Op::Not) {
            _ if hypothesis == goal.conclusion() => given,
            _ if hypothesis.as_truth() == Some(false) => from_false(&given, goal.conclusion())?,
            Some([denied]) if goal.hypotheses().contains(denied) => {
                from_false(&contradiction(&Theorem::assume(denied)?, &given)?, goal.conclusion())?
            }
            _ => continue,
        };
        return offer([Refinement::closing(proof)]);
    }
    offer([Refinement::unchanged(goal, Role::Plain)])
}

pub(super) fn strong_fertilisation(Task { goal, .. }: Task<'_>) -> Answer {
    offer(
        resolutions(goal)
            .into_iter()
            .find(|instance| goal.is_proved_by(instance))
            .map(Refinement::closing),
    )
}

pub(super) fn weak_fertilisation(Task { goal, .. }: Task<'_>) -> Answer {
    // Dropping the hypothesis comes first, since a later `simp` could use it to undo the rewrite.
    let rewrites = substitutions(goal);
    let choices = [true, false].map(|drops| rewrites.iter().map(move |it| (drops, it.clone())));
    offer_each(goal, choices.into_iter().flatten().collect(), |goal, (drops, (used, equation))| {
        let mut others = goal.hypotheses().to_vec();
        let reason = Reason::Rewrite([Theorem::assume(&others[used])?].into());
        if drops {
            others.remove(used);
        }
        let subgoal = Sequent::new(others, equation.sides()?[1].clone());
        Ok(Refinement::rewriting(subgoal, equation).because(reason))
    })
}

/// The instances of hypotheses that end in the conclusion, perhaps after some premises.
pub(crate) fn resolutions(goal: &Sequent) -> Vec<Theorem> {
    let wanted = goal.conclusion();
    let mirrored = wanted.as_op(Op::Eq).and_then(|[a, b]| crate::terms::equal(b, a).ok());
    let mut found = Vec::new();
    for hypothesis in goal.hypotheses() {
        let (quantifiers, body) = hypothesis.under_foralls();
        let instance = |pattern, term| {
            Match::of(quantifiers, pattern, term)?.instance(&Theorem::assume(hypothesis).ok()?).ok()
        };
        let endings =
            std::iter::successors(Some(body), |rest| rest.as_op(Op::Implies).map(|[_, rest]| rest));
        if hypothesis == wanted {
            found.extend(Theorem::assume(hypothesis));
        }
        found.extend(endings.filter_map(|ending| instance(ending, wanted)));
        found.extend(
            mirrored.as_ref().and_then(|mirrored| instance(body, mirrored)?.symmetry().ok()),
        );
    }
    found
}

/// Each rewrite of one part of the conclusion by an equation among the hypotheses, with that
/// hypothesis's index. In an equation, rewriting a side by the same side of the hypothesis comes first.
pub(crate) fn substitutions(goal: &Sequent) -> Vec<(usize, Theorem)> {
    let conclusion = goal.conclusion();
    let (mut aligned, mut others) = (Vec::new(), Vec::new());
    for (index, hypothesis) in goal.hypotheses().iter().enumerate() {
        let clauses = Theorem::assume(hypothesis).map(|it| Clause::all_of(&it)).unwrap_or_default();
        for clause in clauses.iter().filter(|clause| clause.is_equation()) {
            for (side, direction) in
                [Direction::Forwards, Direction::Backwards].into_iter().enumerate()
            {
                let Some(rule) =
                    clause.rule(direction, Guard::None).filter(|rule| rule.conditions == 0)
                else {
                    continue;
                };
                let mut by_rule = |term: &_| Vec::from_iter(rule.instance(term));
                if let Some(sides) = conclusion.as_op::<2>(Op::Eq) {
                    let inner = rewrites_within(&sides[side], &mut by_rule).into_iter();
                    for whole in inner.flat_map(|inner| at_argument(conclusion, side, inner)) {
                        aligned.push((index, whole));
                    }
                }
                for whole in rewrites_within(conclusion, &mut by_rule) {
                    others.push((index, whole));
                }
            }
        }
    }
    others.retain(|(_, other)| {
        !aligned.iter().any(|(_, each)| each.conclusion() == other.conclusion())
    });
    aligned.extend(others);
    aligned
}
