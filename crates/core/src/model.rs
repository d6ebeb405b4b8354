//! Strategies as data. A value here may be an unfinished drawing: `validate` says what it lacks.

use crate::{
    BoxId, Code, Dot, Reading, SubgoalCount, TacticName, TypeName, TypeText, Variable, fresh_name,
    names::canonical,
    variables::{Predicates, run_arguments},
    words::worded_enum,
};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::{fmt, sync::Arc};

/// A family of graph tactics and the goal types that they share.
///
/// ```
/// use proofwire_core::{Graph, Strategy};
///
/// let mut strategy = Strategy::new("main", Graph::default());
/// strategy.types.insert("can_ripple".into(), "hyp_embeds; measure_reducible".into());
/// assert!(strategy.named_type("can-ripple").is_some());
/// assert_eq!(strategy.graph(&strategy.main_graph()).map(|it| it.boxes.len()), Some(0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strategy {
    pub main: TacticName,
    /// How its texts are read. [`Strategy::upgrade`] changes it and keeps their meaning.
    pub reading: Reading,
    /// Where variables are read, a key such as `has(s)` declares parameters.
    pub types: IndexMap<TypeName, TypeText>,
    pub tactics: IndexMap<TacticName, GraphTactic>,
    /// Named texts that came from another tool, and go back to it. Nothing runs them.
    pub attachments: IndexMap<String, String>,
}

/// One or more graphs with the same boundary, and how to choose among them.
///
/// ```
/// use proofwire_core::{Choice, End, Graph, GraphTactic, Wire};
///
/// let mut pass = Graph::default();
/// pass.wires.push(Wire::new(End::Boundary(0), End::Boundary(0), "any"));
/// assert_eq!(GraphTactic::new(Choice::OrElse, [pass.clone(), pass]).arity(), (1, 1));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GraphTactic {
    pub choice: Choice,
    /// Shared, so that a copy of a strategy costs little and an edit copies one graph only.
    pub graphs: Vec<Arc<Graph>>,
    /// Set on entry from the calling box's arguments, and put back as they were on exit.
    pub params: Vec<Variable>,
    /// Unbound on entry, and put back as they were on exit.
    pub locals: Vec<Variable>,
    /// Whether it offers only its first result.
    pub once: bool,
}

/// Names one graph of a strategy.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GraphRef {
    pub tactic: TacticName,
    pub alternative: usize,
}

/// Boxes, and the wires between them.
///
/// ```
/// use proofwire_core::{End, Graph, Node, Wire};
///
/// let mut graph = Graph::default();
/// let first = graph.add_box("simp", Node::atomic("simp"));
/// let second = graph.add_box("simp", Node::atomic("simp"));
/// assert_eq!(second.as_str(), "simp_2");
/// graph.wires.push(Wire::new(End::Boundary(0), End::Box(first.clone()), "any"));
/// graph.wires.push(Wire::new(End::Box(first), End::Box(second.clone()), "top_symbol(eq)"));
/// graph.wires.push(Wire::new(End::Box(second), End::Boundary(0), "any"));
/// assert_eq!((graph.inputs(), graph.outputs()), (vec![0], vec![2]));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Graph {
    /// What to call this alternative of its graph tactic. Evaluation ignores it.
    pub name: Option<String>,
    /// `None` inherits the caller's order.
    pub search: Option<SearchOrderKind>,
    pub goal: Option<GoalOrderKind>,
    pub boxes: IndexMap<BoxId, Node>,
    /// The ports of atomic and identity boxes are their wires, in this order.
    pub wires: Vec<Wire>,
    pub notes: Vec<Note>,
}

/// A box.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    pub kind: NodeKind,
    /// For a graph tactic's box, a text for each parameter. An atomic box has its own in `kind`.
    pub call_args: Vec<String>,
    /// Only an identity box heeds it.
    pub dot: Dot,
    /// Whether an answer that is just the goal again is passed over. An identity box ignores it.
    pub progress: bool,
    /// Likewise for an answer with another number of subgoals.
    pub subgoals: Option<SubgoalCount>,
    /// The text that it was drawn from. Evaluation ignores it.
    pub source: Option<SourceLine>,
    /// The centre; `None` leaves it to the layout.
    pub at: Option<Point>,
    /// Asks a debugger to pause before a goal enters. Evaluation ignores it.
    pub has_breakpoint: bool,
    /// The kinds of warning that the author has accepted here.
    pub intended: Vec<Code>,
}

/// A line of a prover's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    pub file: String,
    /// From 1.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Atomic { tactic: String, args: Vec<String> },
    Identity,
    Nested(TacticName),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wire {
    pub from: End,
    pub to: End,
    pub goal_type: TypeText,
    pub when: When,
    /// Where an open top end is drawn; `None` leaves it to the layout.
    pub from_at: Option<Point>,
    /// Where an open bottom end is drawn.
    pub to_at: Option<Point>,
    /// Points that the author bent the wire through.
    pub bends: Vec<Point>,
    /// The kinds of warning that the author has accepted here.
    pub intended: Vec<Code>,
}

/// One end of a wire.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// The graph's n-th input at a wire's top, its n-th output at a wire's bottom.
    Boundary(usize),
    /// An atomic or identity box; or a graph tactic's box as a whole, for a wire that is not ordinary.
    Box(BoxId),
    /// The n-th port of a graph tactic's box.
    Port(BoxId, usize),
}

/// Free text on the canvas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    pub text: String,
    /// The top left corner.
    pub at: Point,
}

/// A place on the canvas; y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

worded_enum!(
    /// Which goals of its box a wire takes, if they have its type.
    When, "kind of wire",
    /// Any subgoal.
    #[default] Ordinary = "ordinary",
    /// A subgoal that fits no ordinary output of the box.
    Otherwise = "otherwise",
    /// The goal itself, unchanged, when the box has no successor.
    Failed = "failed"
);
worded_enum!(
    /// How a graph tactic chooses among its graphs.
    Choice, "choice",
    /// The results of all graphs, first graph first.
    #[default] Or = "or",
    /// The results of the first graph that has any.
    OrElse = "orelse"
);
worded_enum!(
    /// The built-in ways to pick the next state.
    #[non_exhaustive] SearchOrderKind, "search order",
    #[default] Depth = "depth", Breadth = "breadth", FewestGoals = "fewest-goals", Deepening = "deepening"
);
worded_enum!(
    /// The built-in ways to pick a goal in a state.
    #[non_exhaustive] GoalOrderKind, "goal order",
    #[default] Newest = "newest", Oldest = "oldest", FailFirst = "fail-first"
);

impl Strategy {
    /// A strategy of one graph, in the literal reading.
    pub fn new(main: impl Into<TacticName>, graph: Graph) -> Self {
        let main = main.into();
        let tactics = IndexMap::from([(main.clone(), GraphTactic::new(Choice::Or, [graph]))]);
        Self {
            main,
            reading: Reading::Literal,
            types: IndexMap::new(),
            tactics,
            attachments: IndexMap::new(),
        }
    }

    /// Whether the two differ in nothing but how they are drawn.
    #[doc(hidden)]
    pub fn behaves_like(&self, other: &Self) -> bool {
        fn wires(graph: &Graph) -> impl Iterator<Item = impl PartialEq> {
            graph.wires.iter().map(|wire| (&wire.from, &wire.to, &wire.goal_type, wire.when))
        }
        fn boxes(graph: &Graph) -> impl Iterator<Item = impl PartialEq> {
            graph.boxes.iter().map(|(id, it)| (id, &it.kind, &it.call_args, it.control()))
        }
        if self.reading != other.reading {
            return self.upgraded().behaves_like(&other.upgraded());
        }
        let same_graph = |x: &Arc<Graph>, y: &Arc<Graph>| {
            Arc::ptr_eq(x, y)
                || (x.search, x.goal) == (y.search, y.goal)
                    && wires(x).eq(wires(y))
                    && boxes(x).eq(boxes(y))
        };
        let same_tactics = self.tactics.iter().all(|(name, ours)| {
            other.tactics.get(name).is_some_and(|theirs| {
                ours.has_heading_of(theirs)
                    && ours.graphs.len() == theirs.graphs.len()
                    && ours.graphs.iter().zip(&theirs.graphs).all(|(x, y)| same_graph(x, y))
            })
        });
        self.main == other.main
            && self.types == other.types
            && self.tactics.len() == other.tactics.len()
            && same_tactics
    }

    /// The first graph of the main graph tactic.
    pub fn main_graph(&self) -> GraphRef {
        GraphRef { tactic: self.main.clone(), alternative: 0 }
    }

    pub fn graph(&self, at: &GraphRef) -> Option<&Arc<Graph>> {
        self.tactics.get(&at.tactic)?.graphs.get(at.alternative)
    }

    pub fn graph_mut(&mut self, at: &GraphRef) -> Option<&mut Graph> {
        self.tactics.get_mut(&at.tactic)?.graphs.get_mut(at.alternative).map(Arc::make_mut)
    }

    /// Every graph, in the order of the file.
    pub fn graphs(&self) -> impl Iterator<Item = (GraphRef, &Arc<Graph>)> {
        self.tactics.iter().flat_map(|(name, tactic)| {
            let at = |alternative| GraphRef { tactic: name.clone(), alternative };
            tactic.graphs.iter().enumerate().map(move |(index, graph)| (at(index), graph))
        })
    }

    /// The definition of a named type, whichever of `-` and `_` the name is spelt with.
    pub fn named_type(&self, name: &str) -> Option<(&TypeName, &TypeText)> {
        self.types.get_key_value(name).or_else(|| {
            let wanted = canonical(name);
            self.types.iter().find(|(each, _)| canonical(each.as_str()) == wanted)
        })
    }

    /// Makes the type of every wire `any`, but for those that do more than keep goals out: that bind
    /// or use variables, count subgoals, or leave goals to an `otherwise` or `failed` wire. The
    /// named types stay defined.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{paying};
    /// let mut strategy = paying();
    /// strategy.erase_types();
    /// assert!(strategy.graphs().all(|(_, it)| it.wires.iter().all(|wire| wire.goal_type.is_any())));
    /// ```
    pub fn erase_types(&mut self) {
        let mut predicates = Predicates::of(self);
        for graph in self.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
            let diverting = graph.diverting_wires();
            for (wire, diverts) in Arc::make_mut(graph).wires.iter_mut().zip(diverting) {
                if !diverts && predicates.includes(&wire.goal_type) {
                    wire.goal_type = TypeText::default();
                }
            }
        }
    }

    /// How many boxes, in all graphs, use a graph tactic, or pass it to be run.
    pub fn uses(&self, name: &TacticName) -> usize {
        let calls =
            self.graphs().flat_map(|(_, graph)| graph.callees()).filter(|each| *each == name);
        calls.count() + run_arguments(self).iter().filter(|it| it.name == name.as_str()).count()
    }
}

impl GraphTactic {
    pub fn new(choice: Choice, graphs: impl IntoIterator<Item = Graph>) -> Self {
        let graphs = graphs.into_iter().map(Arc::new).collect();
        Self { choice, graphs, params: Vec::new(), locals: Vec::new(), once: false }
    }

    /// Its parameters, and then its locals.
    pub fn own_variables(&self) -> impl Iterator<Item = &Variable> {
        self.params.iter().chain(&self.locals)
    }

    /// Whether the two are the same but for their graphs.
    pub(crate) fn has_heading_of(&self, other: &Self) -> bool {
        (self.choice, self.once) == (other.choice, other.once)
            && (&self.params, &self.locals) == (&other.params, &other.locals)
    }

    /// The numbers of inputs and outputs, which are those of the first graph.
    pub fn arity(&self) -> (usize, usize) {
        self.graphs.first().map_or((0, 0), |graph| (graph.inputs().len(), graph.outputs().len()))
    }

    /// The numbers of the inputs, and of the outputs, that every graph has, in order. A wire on
    /// any other port of its box is loose.
    #[doc(hidden)]
    pub fn complete_ports(&self) -> [Vec<usize>; 2] {
        let mut graphs = self.graphs.iter().map(|graph| graph.ports());
        let mut complete = graphs.next().unwrap_or_default();
        for ports in graphs {
            for (common, own) in complete.iter_mut().zip(ports) {
                common.retain(|port| own.binary_search(port).is_ok());
            }
        }
        complete
    }
}

impl Graph {
    /// The indices of the wires that are open at the top, in the order of the boundary.
    pub fn inputs(&self) -> Vec<usize> {
        self.boundary(|wire| &wire.from)
    }

    /// The indices of the wires that are open at the bottom, in the order of the boundary.
    pub fn outputs(&self) -> Vec<usize> {
        self.boundary(|wire| &wire.to)
    }

    /// The numbers of its inputs, and of its outputs, in order. An unfinished drawing may skip some.
    #[doc(hidden)]
    pub fn ports(&self) -> [Vec<usize>; 2] {
        let numbers = |end: fn(&Wire) -> &End| {
            let mut numbers = Vec::new();
            for wire in &self.wires {
                if let End::Boundary(number) = end(wire) {
                    numbers.push(*number);
                }
            }
            numbers.sort_unstable();
            numbers.dedup();
            numbers
        };
        [numbers(|wire| &wire.from), numbers(|wire| &wire.to)]
    }

    fn boundary(&self, end: impl Fn(&Wire) -> &End) -> Vec<usize> {
        let open = self.wires.iter().enumerate().filter_map(|(index, wire)| match end(wire) {
            End::Boundary(position) => Some((*position, index)),
            _ => None,
        });
        let mut open: Vec<_> = open.collect();
        open.sort_unstable();
        open.into_iter().map(|(_, index)| index).collect()
    }

    /// Adds a box under the id `wanted`, or a numbered form of it, and returns that id.
    pub fn add_box(&mut self, wanted: &str, node: Node) -> BoxId {
        // A colon would read as a port in a file, and `in` or `out` as the boundary.
        let wanted = if wanted.is_empty() { "box".to_owned() } else { wanted.replace(':', "_") };
        let taken = |id: &str| matches!(id, "in" | "out") || self.boxes.contains_key(id);
        let id = BoxId::from(fresh_name(&wanted, taken));
        self.boxes.insert(id.clone(), node);
        id
    }

    /// The graph tactic of each nested box.
    pub fn callees(&self) -> impl Iterator<Item = &TacticName> {
        self.boxes.values().filter_map(|node| match &node.kind {
            NodeKind::Nested(name) => Some(name),
            _ => None,
        })
    }

    /// For each wire, whether a goal that it keeps out may go to an `otherwise` or `failed` wire.
    #[doc(hidden)]
    pub fn diverting_wires(&self) -> Vec<bool> {
        let fallbacks = Fallbacks::among(self, &self.wires);
        self.wires.iter().map(|wire| fallbacks.stand_behind(wire)).collect()
    }

    #[doc(hidden)]
    pub fn has_own_orders(&self) -> bool {
        self.search.is_some() || self.goal.is_some()
    }

    /// Moves everything that has a position.
    #[doc(hidden)]
    pub fn translate(&mut self, dx: f64, dy: f64) {
        let boxes = self.boxes.values_mut().flat_map(|node| &mut node.at);
        let wires = self
            .wires
            .iter_mut()
            .flat_map(|wire| wire.bends.iter_mut().chain(&mut wire.from_at).chain(&mut wire.to_at));
        for point in boxes.chain(wires).chain(self.notes.iter_mut().map(|note| &mut note.at)) {
            *point = Point { x: point.x + dx, y: point.y + dy };
        }
    }
}

/// The boxes that have `otherwise` wires, and those that have `failed` ones. On a `once` dot each
/// wire is an `otherwise` to those before it.
pub(crate) struct Fallbacks(FxHashSet<(BoxId, When)>);

impl Fallbacks {
    pub(crate) fn among<'a>(graph: &Graph, wires: impl IntoIterator<Item = &'a Wire>) -> Self {
        let special = wires.into_iter().filter(|wire| wire.when != When::Ordinary);
        let special = special.filter_map(|wire| Some((wire.from.box_id()?.clone(), wire.when)));
        let committing = graph.boxes.iter().filter(|(_, node)| node.dot.is_once());
        Self(special.chain(committing.map(|(id, _)| (id.clone(), When::Otherwise))).collect())
    }

    pub(crate) fn stand_behind(&self, wire: &Wire) -> bool {
        let has = |when| wire.from.box_id().is_some_and(|id| self.0.contains(&(id.clone(), when)));
        match wire.when {
            When::Ordinary => has(When::Otherwise) || has(When::Failed),
            When::Otherwise => has(When::Failed),
            When::Failed => false,
        }
    }
}

impl NodeKind {
    /// What to call a new box. A tactic may be a whole line of the prover's language, so only its first word counts.
    #[doc(hidden)]
    pub fn natural_id(&self) -> &str {
        match self {
            Self::Atomic { tactic, .. } => {
                tactic.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
            }
            Self::Identity => "identity",
            Self::Nested(name) => name.as_str(),
        }
    }
}

impl Node {
    pub fn new(kind: NodeKind, at: Option<Point>) -> Self {
        Self {
            kind,
            call_args: Vec::new(),
            dot: Dot::Plain,
            progress: false,
            subgoals: None,
            source: None,
            at,
            has_breakpoint: false,
            intended: Vec::new(),
        }
    }

    /// The arguments of its tactic or graph tactic.
    pub fn args(&self) -> &[String] {
        match &self.kind {
            NodeKind::Atomic { args, .. } => args,
            NodeKind::Identity => &[],
            NodeKind::Nested(_) => &self.call_args,
        }
    }

    /// The texts that may use variables: an atomic box's tactic, and then the arguments.
    pub fn texts(&self) -> impl Iterator<Item = &String> {
        let tactic =
            if let NodeKind::Atomic { tactic, .. } = &self.kind { Some(tactic) } else { None };
        tactic.into_iter().chain(self.args())
    }

    pub(crate) fn texts_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let (tactic, args) = match &mut self.kind {
            NodeKind::Atomic { tactic, args } => (Some(tactic), args.as_mut_slice()),
            NodeKind::Identity => (None, Default::default()),
            NodeKind::Nested(_) => (None, self.call_args.as_mut_slice()),
        };
        tactic.into_iter().chain(args)
    }

    /// All that decides its successors, besides what it runs and its wires.
    #[doc(hidden)]
    pub fn control(&self) -> (Dot, bool, Option<SubgoalCount>) {
        (self.dot, self.progress, self.subgoals)
    }

    #[doc(hidden)]
    pub fn has_control(&self) -> bool {
        self.control() != Default::default()
    }

    /// An atomic box without arguments or position.
    pub fn atomic(tactic: &str) -> Self {
        Self::new(NodeKind::Atomic { tactic: tactic.to_owned(), args: Vec::new() }, None)
    }
}

impl Wire {
    pub fn new(from: End, to: End, goal_type: impl Into<TypeText>) -> Self {
        Self {
            from,
            to,
            goal_type: goal_type.into(),
            when: When::Ordinary,
            from_at: None,
            to_at: None,
            bends: Vec::new(),
            intended: Vec::new(),
        }
    }
}

impl End {
    pub fn box_id(&self) -> Option<&BoxId> {
        match self {
            Self::Boundary(_) => None,
            Self::Box(id) | Self::Port(id, _) => Some(id),
        }
    }

    /// The same port of another box.
    #[doc(hidden)]
    pub fn on_box(&self, id: BoxId) -> Self {
        match self {
            Self::Port(_, port) => Self::Port(id, *port),
            Self::Box(_) | Self::Boundary(_) => Self::Box(id),
        }
    }
}

impl Note {
    pub fn new(text: impl Into<String>, at: Point) -> Self {
        Self { text: text.into(), at }
    }
}

impl fmt::Display for GraphRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.alternative {
            0 => write!(f, "{}", self.tactic),
            n => write!(f, "{} (alternative {})", self.tactic, n + 1),
        }
    }
}
