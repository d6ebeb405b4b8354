//! The recording as it is in the file. Readers pass over keys that they do not know.

use serde::{Deserialize, Serialize};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Deserialize)]
#[serde(expecting = "a recording")]
pub(super) struct Version {
    pub(super) recording: Option<u64>,
}

#[derive(Deserialize)]
pub(super) struct Recording {
    pub(super) strategy: serde_json::Value,
    pub(super) runs: Vec<Run>,
}

#[derive(Deserialize)]
#[serde(expecting = "a run")]
pub(super) struct Run {
    pub(super) file: String,
    pub(super) name: String,
    pub(super) scopes: Vec<Scope>,
    pub(super) goals: Vec<WrittenGoal>,
    pub(super) steps: Vec<Step>,
    pub(super) outcome: Outcome,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a scope")]
pub(super) struct Scope {
    pub(super) tactic: String,
    pub(super) graph: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) outer: Option<(usize, String)>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a goal")]
pub(super) struct WrittenGoal {
    #[serde(skip_serializing_if = "is_default")]
    pub(super) parent: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) hypotheses: Vec<String>,
    pub(super) conclusion: String,
    /// From and to, in UTF-8 bytes of the conclusion.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) marks: Vec<(usize, usize, Mark)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Mark {
    WaveFront,
    Hole,
    Sink,
}

/// A goal, a scope, and a wire of the scope's graph.
pub(super) type Lying = (usize, usize, usize);

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a step")]
pub(super) struct Step {
    pub(super) kind: Kind,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) from: Option<usize>,
    #[serde(rename = "box", skip_serializing_if = "is_default")]
    pub(super) through: Option<(usize, String)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) taken: Vec<Lying>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) placed: Vec<Lying>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) bindings: Vec<Bindings>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) alternative: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) micros: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) failure: Option<Failure>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a goal's bindings")]
pub(super) struct Bindings {
    pub(super) goal: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) values: Vec<(String, String)>,
    /// A hypothesis, or none for the conclusion, and from and to in its UTF-8 bytes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) matched: Vec<(Option<usize>, usize, usize)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Start,
    Tactic,
    Identity,
    Route,
    FailedWire,
    Enter,
    Leave,
    AlreadyProved,
    Discarded,
    Failed,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a failure")]
pub(super) struct Failure {
    pub(super) goal: usize,
    pub(super) cause: Cause,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) subgoal: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) wires: Vec<Verdict>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) message: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) variable: String,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Cause {
    NoAnswer,
    Misfit,
    Loop,
    NoResult,
    Refused,
    Rejected,
    Unbound,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Verdict {
    /// A graph tactic, one of its graphs, and a wire of that.
    pub(super) wire: (String, usize, usize),
    #[serde(rename = "type")]
    pub(super) goal_type: String,
    #[serde(rename = "false")]
    pub(super) false_part: String,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an outcome")]
pub(super) struct Outcome {
    #[serde(flatten)]
    pub(super) status: Status,
    pub(super) steps: u64,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) at: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) results: Vec<Vec<Vec<String>>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) cut_short: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) script: Option<Script>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) prose: Option<Vec<super::prose::Claim>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a script")]
pub(super) struct Script {
    pub(super) text: String,
    pub(super) standing: Standing,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Standing {
    Checked,
    Partial(usize),
    Unchecked(String),
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub(super) enum Status {
    Proved {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        assumes: Vec<String>,
    },
    Open,
    Failed,
    Refuted {
        counterexample: Vec<(String, String)>,
    },
    Limit {
        limit: Limit,
    },
    Error {
        message: String,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Limit {
    Timeout,
    Memory,
    Cancelled,
}
