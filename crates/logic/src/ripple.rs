//! Rippling: rewriting that keeps a hypothesis embedded and makes a measure fall.

use crate::{
    derived::rewrites_within,
    embedding::embed,
    goal::{Refinement, Sequent},
    kernel::{Op, Term, Theorem, reduct},
    knowledge::Knowledge,
};
use proofwire_backend::waves::{Measure, depths};
use std::cell::OnceCell;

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
                _ => Measure::outwards(&fronts),
            };
            // An equation whose fronts are all around its sides can be fertilised. Turning one
            // inwards then, unless a sink takes it at once, could only lose that.
            let is_rippled_out = skeleton.under_foralls().1.as_op::<2>(Op::Eq).is_some()
                && now.inward_fronts() == 0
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
        steps.sort_by_key(|step| step.measure.inward_fronts());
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
