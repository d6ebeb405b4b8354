//! Picking out the rewrites that keep a hypothesis embedded and make the measure fall.

use crate::{embedding::embed, goal::Sequent, link::SentRewrite};
use proofwire_backend::waves::{Measure, depths};

/// The hypothesis that is being rippled towards, and the measure so far.
#[derive(Clone)]
pub(crate) struct Reached {
    hypothesis: usize,
    measure: Measure,
}

#[derive(Clone)]
pub(crate) struct Rewrite {
    /// In the prover's language.
    pub(crate) tactic: String,
    pub(crate) reached: Reached,
}

pub(crate) fn hyp_embeds(goal: &Sequent) -> bool {
    goal.hypotheses.iter().any(|hypothesis| embed(hypothesis, &goal.conclusion).is_some())
}

/// Those of the offered rewrites that ripple, outward ones first.
pub(crate) fn choose(goal: &Sequent, offered: &[SentRewrite]) -> Vec<Rewrite> {
    let (mut chosen, mut results) = (Vec::new(), Vec::new());
    // Going back to an earlier hypothesis could go on for ever.
    let first = goal.reached.as_ref().map_or(0, |it| it.hypothesis);
    for (hypothesis, skeleton) in goal.hypotheses.iter().enumerate().skip(first) {
        let Some(before) = embed(skeleton, &goal.conclusion) else { continue };
        let reached = goal.reached.as_ref().filter(|it| it.hypothesis == hypothesis);
        let now = reached.map_or_else(|| Measure::outwards(&before), |it| it.measure.clone());
        // With its fronts all around its sides an equation can be fertilised, which turning would lose.
        let may_turn = skeleton.under_foralls().1.sides().is_none()
            || now.inward_fronts() > 0
            || before.iter().any(|front| front.depth > 1);
        for SentRewrite { tactic, conclusion } in offered {
            if !results.contains(&&conclusion.0)
                && let Some(after) = embed(skeleton, &conclusion.0)
                && depths(&after) != depths(&before)
                && let Some(measure) = now.next(&after, may_turn)
            {
                results.push(&conclusion.0);
                let reached = Reached { hypothesis, measure };
                chosen.push(Rewrite { tactic: tactic.clone(), reached });
            }
        }
    }
    chosen.sort_by_key(|it| it.reached.measure.inward_fronts());
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        goal::sequent,
        term::{Tree, term},
    };

    #[test]
    fn only_a_rewrite_that_moves_a_front_outwards_ripples() {
        let goal = sequent(&["eq/2 add/2 a b c"], "eq/2 add/2 S/1 a b S/1 c");
        let offer = |tactic: &str, words| SentRewrite {
            tactic: tactic.into(),
            conclusion: Tree(term(words)),
        };
        let offered = [
            offer("loses the skeleton", "eq/2 add/2 b S/1 a S/1 c"),
            offer("grows", "eq/2 add/2 add/2 S/1 a Z/0 b S/1 c"),
            offer("ripples", "eq/2 S/1 add/2 a b S/1 c"),
            offer("gives the same", "eq/2 S/1 add/2 a b S/1 c"),
        ];
        let chosen: Vec<_> = choose(&goal, &offered).into_iter().map(|it| it.tactic).collect();
        assert_eq!(chosen, ["ripples"]);
    }
}
