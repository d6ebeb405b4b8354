//! What a check has found, and where.

use crate::{BoxId, GraphRef, Strategy, TypeName, TypeText, words::worded_enum};
use std::fmt;

/// An error blocks a run; a warning does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
}

worded_enum!(
    /// The kind of a finding.
    #[non_exhaustive] Code, "code",
    #[default] NoInput = "no-input", Syntax = "syntax", Boundary = "boundary", Undefined = "undefined",
    /// No goal can have a wire's type, or none that arrives can.
    DeadWire = "dead-wire",
    /// Two outputs of a box certainly share goals.
    Overlap = "overlap",
    /// An identity box drops some of the goals that reach it.
    Gap = "gap",
    Unreachable = "unreachable",
    /// Some goal can go round a cycle without meeting a tactic.
    IdleLoop = "idle-loop",
    /// The goal types are past the limits of the analysis.
    TooComplex = "too-complex",
    /// A variable is used where some path leaves it unbound.
    Unbound = "unbound",
    /// A variable is bound or declared, and nothing reads it.
    Unused = "unused",
    /// A graph tactic or a named type is given the wrong number of arguments.
    Arguments = "arguments",
    /// `otherwise`, `failed` or `subgoal(n)` stands where it has no meaning.
    Misplaced = "misplaced"
);

/// An evident repair, in the graph of the finding's site.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fix {
    RemoveWire(usize),
    RemoveBox(BoxId),
    SetType(usize, TypeText),
    SetTactic(BoxId, String),
    /// A wire from the box, on a free port if it is a graph tactic, to a new output of the graph.
    AddOutput(BoxId, TypeText),
    AddInput(BoxId),
}

/// The part of a strategy that a finding is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Site {
    Strategy,
    Type(TypeName),
    Graph(GraphRef),
    Box(GraphRef, BoxId),
    Wire(GraphRef, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    pub level: Level,
    pub code: Code,
    pub site: Site,
    pub message: String,
    pub fix: Option<Fix>,
}

impl Finding {
    pub(crate) fn fixed_by(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into(), ..self }
    }

    /// Whether it is a warning that the author has marked as intended on its box or wire.
    pub fn is_intended(&self, strategy: &Strategy) -> bool {
        let marks = match &self.site {
            Site::Box(at, id) => {
                strategy.graph(at).and_then(|graph| Some(&graph.boxes.get(id)?.intended))
            }
            Site::Wire(at, index) => {
                strategy.graph(at).and_then(|graph| Some(&graph.wires.get(*index)?.intended))
            }
            _ => None,
        };
        self.level == Level::Warning && marks.is_some_and(|marks| marks.contains(&self.code))
    }

    pub(crate) fn error(code: Code, site: Site, message: String) -> Self {
        Self { level: Level::Error, code, site, message, fix: None }
    }

    pub(crate) fn warning(code: Code, site: Site, message: String) -> Self {
        Self { level: Level::Warning, code, site, message, fix: None }
    }
}

impl Site {
    pub fn graph(&self) -> Option<&GraphRef> {
        match self {
            Self::Graph(graph) | Self::Box(graph, _) | Self::Wire(graph, _) => Some(graph),
            Self::Strategy | Self::Type(_) => None,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.site {
            Site::Strategy => {}
            Site::Type(name) => write!(f, "type `{name}`: ")?,
            Site::Graph(graph) => write!(f, "graph {graph}: ")?,
            Site::Box(graph, id) => write!(f, "graph {graph}, box `{id}`: ")?,
            Site::Wire(graph, index) => write!(f, "graph {graph}, wire {}: ", index + 1)?,
        }
        f.write_str(&self.message)
    }
}
