//! Tinker's JSON.

use crate::keyed::Keyed;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize, de::IgnoredAny};

pub(super) type Keys = IndexMap<String, IgnoredAny>;

/// Each of `[value, type word, …]`.
pub(super) type Arguments = Vec<Vec<String>>;

/// For each name, where it is called: a graph tactic, one of its graphs, and a node.
pub(super) type Uses = IndexMap<String, Vec<(String, usize, String)>>;

#[derive(Deserialize)]
#[serde(expecting = "a Tinker recording")]
pub(super) struct Recording {
    pub(super) psgraphs: Vec<Document>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a Tinker document")]
pub(super) struct Document {
    pub(super) main: Option<String>,
    pub(super) graphs: Option<Vec<Tactic>>,
    #[serde(default)]
    pub(super) atomic_tactics: Vec<Atomic>,
    #[serde(default)]
    pub(super) goal_types: String,
    #[serde(skip_deserializing)]
    pub(super) current: Vec<String>,
    #[serde(skip_deserializing)]
    pub(super) current_index: usize,
    #[serde(skip_deserializing)]
    pub(super) occurrences: Occurrences,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize)]
pub(super) struct Occurrences {
    pub(super) atomic_tactics: Uses,
    pub(super) graph_tactics: Uses,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a graph tactic")]
pub(super) struct Tactic {
    pub(super) name: Option<String>,
    #[serde(default)]
    pub(super) branch_type: String,
    #[serde(default)]
    pub(super) graphs: Vec<Graph>,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "an atomic tactic")]
pub(super) struct Atomic {
    pub(super) name: String,
    /// ML.
    pub(super) tactic: String,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "a graph")]
pub(super) struct Graph {
    pub(super) wire_vertices: Keyed<Vertex>,
    pub(super) node_vertices: Keyed<Vertex>,
    pub(super) dir_edges: Keyed<Edge>,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "a vertex")]
pub(super) struct Vertex {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) data: Option<NodeData>,
    pub(super) annotation: Annotation,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "an annotation")]
pub(super) struct Annotation {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) boundary: bool,
    /// y points up.
    pub(super) coord: Option<[f64; 2]>,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "a node's data")]
pub(super) struct NodeData {
    #[serde(rename = "type")]
    pub(super) kind: String,
    #[serde(alias = "t_var", alias = "g_var", skip_serializing_if = "Option::is_none")]
    pub(super) atm: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) subgraph: Option<String>,
    #[serde(skip_serializing)]
    pub(super) rt_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) args: Option<Arguments>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub(super) label: Option<String>,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "an edge")]
pub(super) struct Edge {
    pub(super) src: String,
    pub(super) tgt: String,
    pub(super) data: EdgeData,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "an edge's data")]
pub(super) struct EdgeData {
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) gtyp: Option<String>,
    /// In the language of 2013.
    #[serde(skip_serializing)]
    pub(super) gtyp_name: Option<String>,
    #[serde(skip_serializing)]
    pub(super) gtyp_var: Option<String>,
    #[serde(flatten, skip_serializing)]
    pub(super) unread: Keys,
}

/// The keys that were not read, with all that Tinker writes in that place.
pub(super) type Unread<'a> = (&'a Keys, &'static [&'static str]);

impl Document {
    pub(super) fn unread(&self) -> Vec<Unread<'_>> {
        let own: Unread = (
            &self.unread,
            &[
                "main",
                "graphs",
                "atomic_tactics",
                "goal_types",
                "current",
                "current_index",
                "occurrences",
            ],
        );
        let mut all = vec![own];
        all.extend(
            self.atomic_tactics.iter().map(|atomic| (&atomic.unread, &["name", "tactic"][..])),
        );
        for tactic in self.graphs.iter().flatten() {
            all.push((&tactic.unread, &["name", "branch_type", "graphs"]));
            all.extend(tactic.graphs.iter().flat_map(Graph::unread));
        }
        all.retain(|(keys, _)| !keys.is_empty());
        all
    }
}

impl Graph {
    fn unread(&self) -> Vec<Unread<'_>> {
        const NODE: &[&str] =
            &["type", "atm", "subgraph", "args", "label", "id_name", "rt_name", "appf", "gn"];
        let mut all: Vec<Unread> =
            vec![(&self.unread, &["wire_vertices", "node_vertices", "dir_edges"])];
        for vertex in self.wire_vertices.0.values().chain(self.node_vertices.0.values()) {
            all.extend([
                (&vertex.unread, &["data", "annotation"][..]),
                (&vertex.annotation.unread, &["boundary", "coord"]),
            ]);
            all.extend(vertex.data.iter().map(|data| (&data.unread, NODE)));
        }
        for edge in self.dir_edges.0.values() {
            all.extend([
                (&edge.unread, &["src", "tgt", "data"][..]),
                (&edge.data.unread, &["type", "gtyp", "gtyp_name", "label", "break"]),
            ]);
        }
        all
    }
}
