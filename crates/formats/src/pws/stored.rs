//! The file's own types, kept apart from the model so that either can change alone.

use crate::keyed::Keyed;
use proofwire_core::{Choice, Code, GoalOrderKind, SearchOrderKind, When};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, str::FromStr};

/// Geometry stays exact and quick within this distance of the origin.
pub(super) const MAX_COORDINATE: f64 = 1e9;

#[derive(Deserialize)]
#[serde(expecting = "a strategy: an object with \"format\", \"main\" and \"tactics\"")]
pub(super) struct Version {
    pub(super) format: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a strategy, as an object")]
pub(super) struct File {
    /// Where a text editor finds this schema. Proofwire passes over it.
    #[serde(rename = "$schema", skip_serializing_if = "Option::is_none")]
    pub(super) schema: Option<String>,
    /// The version of the format.
    #[cfg_attr(test, schemars(range(min = 1, max = super::FORMAT)))]
    pub(super) format: u64,
    /// The name of the graph tactic that a run starts in.
    pub(super) main: String,
    /// Named goal types. From format 2, a name such as `has(s)` declares parameters.
    #[serde(default, skip_serializing_if = "Keyed::is_empty")]
    pub(super) types: Keyed<String>,
    /// Graph tactics, by name.
    pub(super) tactics: Keyed<Tactic>,
    /// Texts that came from another tool, and go back to it. Nothing runs them.
    #[serde(default, skip_serializing_if = "Keyed::is_empty")]
    pub(super) attachments: Keyed<String>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a graph tactic, as an object")]
pub(super) struct Tactic {
    /// `or` offers the results of all graphs, `orelse` those of the first that has any.
    #[serde(default)]
    pub(super) choice: Word<Choice>,
    /// Variables set on entry from the calling box's `args`, and put back on exit. From format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) params: Vec<String>,
    /// Variables that are unbound on entry, and put back on exit. From format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) locals: Vec<String>,
    /// Whether it offers only its first result. From format 2.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) once: bool,
    /// All have the same numbers of inputs and outputs.
    pub(super) graphs: Vec<Graph>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a graph, as an object")]
pub(super) struct Graph {
    /// What to call this alternative. From format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
    /// The search order; without it, the caller's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) search: Option<Word<SearchOrderKind>>,
    /// The goal order; without it, the caller's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) goal: Option<Word<GoalOrderKind>>,
    /// Boxes, by id.
    #[serde(default)]
    pub(super) boxes: Keyed<Node>,
    /// Their order is that of the ports of atomic and identity boxes.
    #[serde(default)]
    pub(super) wires: Vec<Wire>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) notes: Vec<Note>,
}

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(rename = "Box", transform = super::schema::one_kind_of_box))]
#[serde(deny_unknown_fields, expecting = "a box, as an object")]
pub(super) struct Node {
    /// The prover's tactic that an atomic box calls.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tactic: Option<String>,
    /// Whether the box hands goals on unchanged.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) identity: bool,
    /// The graph tactic that the box runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) graph: Option<String>,
    /// The arguments of the tactic or, from format 2, of the graph tactic.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) args: Vec<String>,
    /// For an identity box, whether the round back to it is one step that must change the goal. From format 2.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) repeat: bool,
    /// For an identity box, whether only its first route, or its round's first result, counts. From format 2.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) once: bool,
    /// Whether an answer counts only if it differs from the goal. From format 2.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) progress: bool,
    /// How many subgoals an answer must have to count. From format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) subgoals: Option<usize>,
    /// How many it must have at least. From format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) least_subgoals: Option<usize>,
    /// The text that it was drawn from, as `FILE:LINE`. From format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) source: Option<String>,
    /// The centre. A box without one is laid out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) at: Option<Point>,
    /// Whether the debugger pauses before a goal enters.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) breakpoint: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) intended: Vec<Word<Code>>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a wire, as an object")]
pub(super) struct Wire {
    /// `in:N`, a box's id, or `ID:N` for an output of a graph tactic.
    pub(super) from: String,
    /// `out:N`, a box's id, or `ID:N` for an input of a graph tactic.
    pub(super) to: String,
    /// A goal type; without it, `any`.
    #[serde(rename = "type")]
    pub(super) goal_type: Option<String>,
    /// `otherwise` takes a subgoal that fits no ordinary output, and `failed` the goal itself when
    /// the box has no successor. From format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) when: Option<Word<When>>,
    /// Where an open top end is drawn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) from_at: Option<Point>,
    /// Where an open bottom end is drawn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) to_at: Option<Point>,
    /// Points that the wire passes through.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) bends: Vec<Point>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) intended: Vec<Word<Code>>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a note, as an object")]
pub(super) struct Note {
    pub(super) text: String,
    /// The top left corner.
    pub(super) at: Point,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "[f64; 2]")]
pub(super) struct Point(pub(super) [f64; 2]);

impl TryFrom<[f64; 2]> for Point {
    type Error = String;

    fn try_from(pair: [f64; 2]) -> Result<Self, String> {
        let is_near = pair.iter().all(|each| each.abs() <= MAX_COORDINATE);
        is_near
            .then_some(Self(pair))
            .ok_or_else(|| format!("a coordinate is past the limit of {MAX_COORDINATE}"))
    }
}

/// A member of a closed set, stored as its word.
#[derive(Default)]
pub(super) struct Word<T>(pub(super) T);

impl<T: fmt::Display> Serialize for Word<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}
