//! Rippling: rewriting that keeps a hypothesis embedded and makes a measure fall.
//!
//! A wave-front travels outwards, or turns and travels inwards to a sink; it never turns back. The
//! measure compares the outward fronts first, the deepest counting most, and then the inward ones,
//! the shallowest counting most. Both are multiset orders over finitely many depths, so it is well founded.

use crate::{
    derived::rewrites_within,
    embedding::{Front, depths, embed},
    goal::{Refinement, Sequent},
    kernel::{Op, Term, Theorem, reduct},
    knowledge::Knowledge,
};
use std::{cell::OnceCell, cmp::Reverse};

/// Directions are tried in every combination for this many fronts, the deepest first.
const MAX_TURNING: usize = 5;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Measure {
    outward: Vec<usize>,
    inward: Vec<Reverse<usize>>,
}

/// What a goal knows of its wave-fronts.
#[derive(Default)]
pub(crate) struct RippleState {
    /// The hypothesis being rippled towards, and the measure reached.
    reached: Option<(usize, Measure)>,
    steps: OnceCell<Vec<Step>>,
}

#[derive(Clone)]
pub(crate) struct Step {
    equation: Theorem,
    hypothesis: usize,
    measure: Measure,
}

impl Measure {
    fn new(fronts: &[Front], is_inward: impl Fn(usize) -> bool) -> Self {
        let going = |inward: bool| {
            let numbered = fronts.iter().enumerate();
            depths(numbered.filter(|(index, _)| is_inward(*index) == inward).map(|(_, it)| it))
        };
        Self { outward: going(false), inward: going(true).into_iter().rev().map(Reverse).collect() }
    }

    /// The greatest measure below `self` that the fronts can be given, which leaves most room to go on.
    fn next(&self, fronts: &[Front], may_turn: bool) -> Option<Self> {
        let mut turnable: Vec<_> =
            (0..fronts.len()).filter(|index| may_turn && fronts[*index].has_sink_below).collect();
        turnable.sort_by_key(|index| Reverse(fronts[*index].depth));
        turnable.truncate(MAX_TURNING);
        let choices = (0..1usize << turnable.len()).map(|turned| {
            Self::new(fronts, |index| {
                let bit = turnable.iter().position(|each| *each == index);
                bit.is_some_and(|bit| turned >> bit & 1 == 1)
            })
        });
        choices.filter(|measure| measure < self && measure.is_no_larger_than(self)).max()
    }

    /// Turning inwards is no excuse for growing: a rule that only adds structure does not ripple.
    fn is_no_larger_than(&self, before: &Self) -> bool {
        self.inward.len() <= before.inward.len()
            || self.outward.len() + self.inward.len() <= before.outward.len() + before.inward.len()
    }
}

pub(crate) fn hyp_embeds(goal: &Sequent) -> bool {
    goal.hypotheses().iter().any(|hypothesis| embed(hypothesis, goal.conclusion()).is_some())
}

/// The measure-reducing rewrites of a goal, outward ones first.
pub(crate) fn steps<'g>(knowledge: &Knowledge, goal: &'g Sequent) -> &'g [Step] {
    goal.ripple().steps.get_or_init(|| {
        let rewrites = OnceCell::new();
        let mut steps: Vec<Step> = Vec::new();
        for (hypothesis, skeleton) in goal.hypotheses().iter().enumerate() {
            let Some(fronts) = embed(skeleton, goal.conclusion()) else { continue };
            let now = match &goal.ripple().reached {
                Some((towards, measure)) if *towards == hypothesis => measure.clone(),
                // Changing skeletons back and forth could go on for ever.
                Some((towards, _)) if *towards > hypothesis => continue,
                _ => Measure::new(&fronts, |_| false),
            };
            // An equation whose fronts are all around its sides can be fertilised. Turning one
            // inwards then, unless a sink takes it at once, could only lose that.
            let is_rippled_out = skeleton.under_foralls().1.as_op::<2>(Op::Eq).is_some()
                && now.inward.is_empty()
                && fronts.iter().all(|front| front.depth <= 1);
            for equation in rewrites.get_or_init(|| all_rewrites(knowledge, goal.conclusion())) {
                let moved = embed(skeleton, rewritten(equation))
                    .filter(|after| depths(after) != depths(&fronts));
                let is_new =
                    !steps.iter().any(|step| rewritten(&step.equation) == rewritten(equation));
                let measure = moved.and_then(|after| now.next(&after, !is_rippled_out));
                if let Some(measure) = measure.filter(|_| is_new) {
                    steps.push(Step { equation: equation.clone(), hypothesis, measure });
                }
            }
        }
        steps.sort_by_key(|step| step.measure.inward.len());
        steps
    })
}

impl Step {
    pub(crate) fn refinement(self, goal: &Sequent) -> Refinement {
        let state =
            RippleState { reached: Some((self.hypothesis, self.measure)), steps: OnceCell::new() };
        Refinement::rewriting(
            Sequent::rippling(goal.hypotheses().to_vec(), rewritten(&self.equation).clone(), state),
            self.equation,
        )
    }
}

fn rewritten(equation: &Theorem) -> &Term {
    &equation.conclusion().children()[1]
}

fn all_rewrites(knowledge: &Knowledge, conclusion: &Term) -> Vec<Theorem> {
    rewrites_within(conclusion, &mut |term| {
        let computed = reduct(term).and_then(|_| Theorem::reduction(term).ok());
        let rules = knowledge.wave_rules().for_term(term).iter();
        computed.into_iter().chain(rules.filter_map(|rule| rule.instance(term))).collect()
    })
}
