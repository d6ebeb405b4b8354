//! What is to be drawn: Ltac's constructs brought down to the few that a graph has.

use crate::ltac::known::Goals;
use proofwire_core::{SourceLine, TypeExpr, Variable, written::KeptText};

/// How goals must be taken for the drawing to do as Coq does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// No goal can affect another.
    Free,
    /// Goals may share existential variables, so each step must come when Coq takes it.
    AsInCoq,
}

/// A tactic that gets a graph tactic of its own.
pub(super) struct Named {
    pub(super) params: Vec<Variable>,
    pub(super) locals: Vec<Variable>,
    pub(super) plan: Plan,
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) step: Step,
    /// The Ltac that it stands for, to name it by if it has to be folded.
    pub(super) label: String,
    pub(super) source: Option<SourceLine>,
    pub(super) goals: Goals,
    pub(super) backtracks: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    Skip,
    Box(Content),
    Then(Vec<Plan>),
    Dispatch {
        first: Box<Plan>,
        branches: Vec<Plan>,
        rest: Option<Box<Plan>>,
    },
    /// The successes of the first that has any.
    First(Vec<Plan>),
    If(Box<[Plan; 3]>),
    Solve(Box<Plan>),
    Repeat(Box<Plan>),
    Progress(Box<Plan>),
    Once(Box<Plan>),
    Choice(Pick, Vec<Branch>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Content {
    pub(super) runs: Runs,
    pub(super) notes: Vec<String>,
    pub(super) kept: Vec<KeptText>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Runs {
    Text(String),
    Call { name: String, args: Vec<String> },
}

/// Which of the branches that a goal fits, and of their matches, it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pick {
    Each,
    First,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Branch {
    pub(super) tests: Vec<TypeExpr>,
    pub(super) kept: Vec<KeptText>,
    pub(super) plan: Plan,
}

impl Branch {
    pub(super) fn always(plan: Plan) -> Self {
        Self { tests: Vec::new(), kept: Vec::new(), plan }
    }
}

impl Plan {
    /// Another part of the same text.
    pub(super) fn with(&self, step: Step) -> Self {
        let step = match step {
            Step::Then(mut parts) | Step::First(mut parts) if parts.len() == 1 => {
                return parts.remove(0);
            }
            Step::Then(parts) if parts.is_empty() => Step::Skip,
            other => other,
        };
        let (goals, backtracks) = step.habits();
        Self { step, label: self.label.clone(), source: self.source.clone(), goals, backtracks }
    }

    pub(super) fn skip() -> Self {
        Self {
            step: Step::Skip,
            label: "idtac".into(),
            source: None,
            goals: Goals::One,
            backtracks: false,
        }
    }

    /// Whether its last act is to commit to a success, which a commitment around it can do instead.
    pub(super) fn ends_by_committing(&self) -> bool {
        match &self.step {
            Step::Once(_) => true,
            Step::Then(parts) | Step::First(parts) => {
                parts.last().is_some_and(Self::ends_by_committing)
            }
            Step::If(three) => three[1..].iter().any(Self::ends_by_committing),
            Step::Choice(_, branches) => branches.iter().any(|it| it.plan.ends_by_committing()),
            _ => false,
        }
    }
}

impl Step {
    /// How many goals it leaves, and whether it may have a second success.
    fn habits(&self) -> (Goals, bool) {
        let any = |parts: &mut dyn Iterator<Item = &Plan>| {
            parts
                .fold((Goals::Fails, false), |all, it| (all.0.or(it.goals), all.1 || it.backtracks))
        };
        match self {
            Self::Skip => (Goals::One, false),
            Self::Box(_) => (Goals::Many, true),
            Self::Then(parts) => {
                let goals = parts.iter().fold(Goals::One, |all, it| all.then(it.goals));
                (goals, any(&mut parts.iter()).1)
            }
            Self::Dispatch { first, branches, rest } => {
                (Goals::Many, any(&mut branches.iter().chain([&**first]).chain(rest.as_deref())).1)
            }
            Self::First(parts) => any(&mut parts.iter()),
            Self::If(it) => (it[0].goals.then(it[1].goals).or(it[2].goals), any(&mut it.iter()).1),
            Self::Solve(inner) => (Goals::None, inner.backtracks),
            Self::Repeat(inner) => (inner.goals.or(Goals::One), inner.backtracks),
            Self::Progress(inner) => (inner.goals, inner.backtracks),
            Self::Once(inner) => (inner.goals, false),
            Self::Choice(pick, branches) => {
                let (goals, backtracks) = any(&mut branches.iter().map(|it| &it.plan));
                (goals, backtracks || *pick == Pick::Each)
            }
        }
    }
}
