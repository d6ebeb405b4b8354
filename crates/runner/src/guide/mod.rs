//! What tactics are for, and an example of each, for the editor's palette.

mod builtin;
mod coq;

use crate::AnyBackend;

/// In the order in which they are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Introducing,
    Simplifying,
    Induction,
    Hypotheses,
    Closing,
    Searching,
    Other,
}

/// A tactic at work on one goal. Goals are written `hypothesis; hypothesis |- conclusion`.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// The tactic, and perhaps a space and its argument.
    pub call: &'static str,
    pub goal: &'static str,
    /// Of its first alternative.
    pub subgoals: &'static [&'static str],
}

/// A name means much the same to every prover that has it.
const PURPOSES: [(Purpose, &str); 6] = [
    (
        Purpose::Introducing,
        "intro intros forall_intro exists_intro and_intro or_intro implies_intro iff_intro not_intro \
         as_implication ext by_contradiction constructor eexists f_equal",
    ),
    (
        Purpose::Simplifying,
        "simp rewrite ripple simpl subst unfold_predicates unfold_definitions cancel",
    ),
    (
        Purpose::Induction,
        "induct induct2 induct_rec induct_on_hyp cases split unblock split_on_match",
    ),
    (
        Purpose::Hypotheses,
        "strong_fert weak_fert apply destruct use use_a_hyp invert_a_hyp obtain instantiate drop",
    ),
    (
        Purpose::Closing,
        "refl assumption try_close arith auto eauto easy tauto firstorder congruence lia",
    ),
    (Purpose::Searching, "generalise weaken test deepen lemma conjecture"),
];

impl Purpose {
    pub fn of(tactic: &str) -> Self {
        let listed = PURPOSES.iter().find(|(_, names)| names.split(' ').any(|it| it == tactic));
        listed.map_or(Self::Other, |(purpose, _)| *purpose)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Introducing => "Take the goal apart",
            Self::Simplifying => "Simplify and rewrite",
            Self::Induction => "Induction and cases",
            Self::Hypotheses => "Use a hypothesis",
            Self::Closing => "Close the goal",
            Self::Searching => "Generalise and guess",
            Self::Other => "Other tactics",
        }
    }
}

impl Example {
    const fn new(
        call: &'static str,
        goal: &'static str,
        subgoals: &'static [&'static str],
    ) -> Self {
        Self { call, goal, subgoals }
    }

    pub fn all(backend: &AnyBackend) -> &'static [Self] {
        match backend.name {
            "builtin" => builtin::EXAMPLES,
            "coq" => coq::EXAMPLES,
            _ => &[],
        }
    }

    pub fn of(backend: &AnyBackend, tactic: &str) -> Option<Self> {
        Self::all(backend).iter().copied().find(|it| it.call.split(' ').next() == Some(tactic))
    }
}
