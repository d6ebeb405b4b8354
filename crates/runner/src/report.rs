//! How a run ended, in words that need no prover.

use proofwire_core::{
    BoxId, GraphRef, Limit, TypeText, Variable,
    eval::{Cause, Failure, GoalId, WireRef},
    prose::Prose,
    prover::Counterexample,
    prover::Script,
};
use std::{fmt, sync::Arc};

/// How such an assumption starts. Recordings and `--json` hold it so.
const TERMINATION_OF: &str = "termination of ";

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    pub status: Status,
    pub steps: u64,
    /// For each result, the texts of the goals on each output.
    pub results: Vec<Vec<Vec<String>>>,
    /// The proof, or else as much of one as the run had, where the prover has a language for it.
    pub script: Option<Script>,
    /// The proof as a person would write it, where the prover can. A run that is taken step by
    /// step has it, with each line's step; for another, ask [`Run::prose`](crate::Run::prose).
    pub prose: Option<Arc<Prose>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Proved {
        assumes: Vec<String>,
    },
    /// No proof, but a result with goals left.
    Open,
    Failed(Option<Box<Explanation>>),
    Refuted(Counterexample),
    Limit(Limit),
    Error(String),
}

/// Where and why a branch failed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    pub graph: GraphRef,
    /// `None` at the boundary of the main graph.
    pub box_id: Option<BoxId>,
    pub goal: String,
    pub kind: FailureKind,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FailureKind {
    NoAnswer,
    Misfit {
        subgoal: String,
        wires: Vec<WireVerdict>,
    },
    Loop,
    NoResult,
    Refused(String),
    Rejected(String),
    /// A box or a type uses this variable, and the goal has no value for it.
    Unbound(Variable),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WireVerdict {
    pub wire: WireRef,
    pub goal_type: TypeText,
    pub false_part: TypeText,
}

impl Report {
    /// A run that ended before its first step.
    pub fn unstarted(status: Status) -> Self {
        Self { status, steps: 0, results: Vec::new(), script: None, prose: None }
    }
}

impl Status {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Proved { .. } => "proved",
            Self::Open => "open",
            Self::Failed(_) => "failed",
            Self::Refuted(_) => "refuted",
            Self::Limit(_) => "limit",
            Self::Error(_) => "error",
        }
    }

    /// The functions on whose termination a proof rests. If one of them loops, it shows nothing.
    pub fn must_terminate(&self) -> Vec<&str> {
        let Self::Proved { assumes } = self else { return Vec::new() };
        let groups = assumes.iter().filter_map(|each| each.strip_prefix(TERMINATION_OF));
        groups.flat_map(|group| group.split(", ")).collect()
    }

    /// What must follow the word "proved", such as `if f terminates`.
    pub fn proviso(&self) -> Option<String> {
        match self.must_terminate().as_slice() {
            [] => None,
            [only] => Some(format!("if {only} terminates")),
            [others @ .., last] => Some(format!("if {} and {last} terminate", others.join(", "))),
        }
    }

    /// What a proof assumes beyond its [`Status::proviso`].
    pub fn axioms(&self) -> Vec<&str> {
        let Self::Proved { assumes } = self else { return Vec::new() };
        assumes.iter().map(String::as_str).filter(|it| !it.starts_with(TERMINATION_OF)).collect()
    }
}

impl Explanation {
    pub(crate) fn new(failure: &Failure, show: impl Fn(GoalId) -> String) -> Self {
        let kind = match &failure.cause {
            Cause::Misfit { subgoal, wires } => {
                let wires = wires.iter().map(|it| WireVerdict {
                    wire: it.wire.clone(),
                    goal_type: it.goal_type.clone(),
                    false_part: it.false_part.clone(),
                });
                FailureKind::Misfit { subgoal: show(*subgoal), wires: wires.collect() }
            }
            Cause::NoProgress => FailureKind::Refused("the goal is left as it was".into()),
            Cause::Miscount { wanted, found } => {
                FailureKind::Refused(format!("this box wants {wanted}, and there are {found}"))
            }
            Cause::Loop => FailureKind::Loop,
            Cause::NoResult => FailureKind::NoResult,
            Cause::Refused(message) => FailureKind::Refused(message.clone()),
            Cause::Rejected(message) => FailureKind::Rejected(message.clone()),
            Cause::Unbound(name) => FailureKind::Unbound(name.clone()),
            _ => FailureKind::NoAnswer,
        };
        Self {
            graph: failure.graph.clone(),
            box_id: failure.box_id.clone(),
            goal: show(failure.goal),
            kind,
        }
    }

    /// One sentence, without its full stop.
    pub fn cause(&self) -> String {
        match &self.kind {
            FailureKind::NoAnswer => "the tactic has no answer for this goal".into(),
            FailureKind::Misfit { .. } if self.box_id.is_none() => "the goal fits no input".into(),
            FailureKind::Misfit { subgoal, .. } => format!("the subgoal `{subgoal}` fits no wire"),
            FailureKind::Loop => "a loop: an equal goal has entered this box before".into(),
            FailureKind::NoResult => "no graph of this graph tactic has a result".into(),
            FailureKind::Unbound(name) => {
                format!("`${name}` has no value: no wire on this goal's way has bound `{name}`")
            }
            FailureKind::Refused(message) => message.clone(),
            FailureKind::Rejected(message) => {
                format!("the prover rejected the finished proof: {message}")
            }
        }
    }
}

impl fmt::Display for WireVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.goal_type, &self.false_part) {
            (whole, part) if whole == part => write!(f, "`{whole}` is false"),
            (whole, part) => write!(f, "`{whole}` needs `{part}`, which is false"),
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.box_id {
            Some(id) => write!(f, "at box `{id}` of {}: {}", self.graph, self.cause())?,
            None => write!(f, "in {}: {}", self.graph, self.cause())?,
        }
        if let FailureKind::Misfit { wires, .. } = &self.kind {
            wires.iter().try_for_each(|wire| write!(f, "\n  {wire}"))?;
        }
        write!(f, "\ngoal: {}", self.goal)
    }
}
