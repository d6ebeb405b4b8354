//! The file's own types, kept apart from the model so that either can change alone.

use crate::keyed::Keyed;
use proofwire_core::{Choice, Code, GoalOrderKind, SearchOrderKind};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, str::FromStr};

/// Geometry stays exact and quick within this distance of the origin.
const MAX_COORDINATE: f64 = 1e9;

#[derive(Deserialize)]
#[serde(expecting = "a strategy: an object with \"format\", \"main\" and \"tactics\"")]
pub(super) struct Version {
    pub(super) format: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    pub(super) format: u64,
    pub(super) main: String,
    #[serde(default, skip_serializing_if = "Keyed::is_empty")]
    pub(super) types: Keyed<String>,
    pub(super) tactics: Keyed<Tactic>,
    #[serde(default, skip_serializing_if = "Keyed::is_empty")]
    pub(super) attachments: Keyed<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tactic {
    #[serde(default)]
    pub(super) choice: Word<Choice>,
    pub(super) graphs: Vec<Graph>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Graph {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) search: Option<Word<SearchOrderKind>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) goal: Option<Word<GoalOrderKind>>,
    #[serde(default)]
    pub(super) boxes: Keyed<Node>,
    #[serde(default)]
    pub(super) wires: Vec<Wire>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) notes: Vec<Note>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Node {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tactic: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) args: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) identity: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) graph: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) at: Option<Point>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) breakpoint: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) intended: Vec<Word<Code>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Wire {
    pub(super) from: String,
    pub(super) to: String,
    #[serde(rename = "type")]
    pub(super) goal_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) from_at: Option<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) to_at: Option<Point>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) bends: Vec<Point>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) intended: Vec<Word<Code>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Note {
    pub(super) text: String,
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
