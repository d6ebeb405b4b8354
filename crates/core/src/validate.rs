//! What is wrong with a strategy's structure and names.

use crate::{
    Code, End, Finding, GoalType, Graph, GraphRef, GraphTactic, MAX_TYPE_DEPTH, NodeKind, Site,
    Strategy, TypeName, TypeText, did_you_mean, names::canonical, prover::Prover,
};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;

/// The errors that block a run. No prover is needed to find them.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::{Code, Graph, Node, Strategy, validate};
///
/// let mut graph = Graph::default();
/// graph.add_box("simp", Node::atomic("simp"));
/// assert_eq!(validate(&Strategy::new("main", graph))[0].code, Code::NoInput);
/// assert_eq!(validate(&paying()), []);
/// ```
pub fn validate(strategy: &Strategy) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !strategy.tactics.contains_key(&strategy.main) {
        let message =
            format!("the main graph tactic {}", missing_tactic(strategy, strategy.main.as_str()));
        findings.push(Finding::error(Code::Undefined, Site::Strategy, message));
    }
    for (site, text) in type_texts(strategy) {
        if let Err(error) = text.parse() {
            findings.push(Finding::error(
                Code::Syntax,
                site,
                format!("{error} of `{}`", excerpt(text)),
            ));
        }
    }
    check_named_types(strategy, &mut findings);
    let boundaries: FxHashMap<_, _> = strategy
        .tactics
        .iter()
        .map(|(name, tactic)| (name.as_str(), Boundary::of(tactic)))
        .collect();
    for (name, _) in strategy.tactics.iter().filter(|(_, tactic)| tactic.graphs.is_empty()) {
        let message = format!("the graph tactic `{name}` has no graph");
        findings.push(Finding::error(Code::Undefined, Site::Strategy, message));
    }
    for (at, graph) in strategy.graphs() {
        check_graph(strategy, &boundaries, &at, graph, &mut findings);
    }
    findings
}

/// Warnings about the tactics and goal type atoms that a prover lacks or refuses.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{Coins, paying};
/// use proofwire_core::{Node, validate_names};
///
/// let mut strategy = paying();
/// strategy.graph_mut(&strategy.main_graph()).unwrap().add_box("b", Node::atomic("borrow"));
/// let findings = validate_names(&strategy, &mut Coins);
/// assert_eq!(findings[0].to_string(), "graph paying, box `b`: there is no tactic `borrow`");
/// ```
pub fn validate_names<P: Prover>(strategy: &Strategy, prover: &mut P) -> Vec<Finding> {
    let mut findings = Vec::new();
    let named: FxHashMap<_, _> =
        strategy.types.keys().map(|name| (canonical(name.as_str()), name)).collect();
    for (site, text) in type_texts(strategy) {
        let Ok(parsed) = text.parse() else { continue };
        for (name, args) in parsed.atoms() {
            if args.is_empty() && named.contains_key(&canonical(name)) {
                continue;
            }
            if let Err(mut message) = prover.atom(name, args) {
                if !message.ends_with('?') {
                    message += &did_you_mean(name, strategy.types.keys().map(TypeName::as_str));
                }
                findings.push(Finding::warning(Code::Undefined, site.clone(), message));
            }
        }
    }
    for (at, graph) in strategy.graphs() {
        for (id, node) in &graph.boxes {
            if let NodeKind::Atomic { tactic, args } = &node.kind
                && let Err(message) = prover.tactic(tactic, args)
            {
                findings.push(Finding::warning(
                    Code::Undefined,
                    Site::Box(at.clone(), id.clone()),
                    message,
                ));
            }
        }
    }
    findings
}

fn excerpt(text: &TypeText) -> String {
    match text.as_str().char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text.as_str()[..end]),
        None => text.to_string(),
    }
}

fn type_texts(strategy: &Strategy) -> impl Iterator<Item = (Site, &TypeText)> {
    let named = strategy.types.iter().map(|(name, text)| (Site::Type(name.clone()), text));
    named.chain(strategy.graphs().flat_map(|(at, graph)| {
        let wires = graph.wires.iter().enumerate();
        wires.map(move |(index, wire)| (Site::Wire(at.clone(), index), &wire.goal_type))
    }))
}

fn missing_tactic(strategy: &Strategy, name: &str) -> String {
    let known = strategy.tactics.keys().take(1000).map(|each| each.as_str());
    format!("`{name}` is not defined{}", did_you_mean(name, known))
}

/// Named types must not reach themselves, nor nest past the limit through each other.
fn check_named_types(strategy: &Strategy, findings: &mut Vec<Finding>) {
    let mut uses = DiGraph::<(&TypeName, GoalType), ()>::new();
    let mut by_name = FxHashMap::default();
    for (name, text) in &strategy.types {
        let node = uses.add_node((name, text.parse().unwrap_or(GoalType::Any)));
        if let Some(twin) = by_name.insert(canonical(name.as_str()), node) {
            let message = format!(
                "it has the same name as `{}`, since `-` and `_` are the same",
                uses[twin].0
            );
            findings.push(Finding::error(Code::Syntax, Site::Type(name.clone()), message));
        }
    }
    for user in uses.node_indices() {
        let atoms = uses[user].1.atoms().into_iter().filter(|(_, args)| args.is_empty());
        let used: Vec<_> =
            atoms.filter_map(|(name, _)| by_name.get(&canonical(name)).copied()).collect();
        for each in used {
            uses.add_edge(user, each, ());
        }
    }
    let mut depths = vec![0; uses.node_count()];
    // Components come callees first, so each depth is known before it is needed.
    for component in kosaraju_scc(&uses) {
        for &node in &component {
            let (name, parsed) = &uses[node];
            let below = uses.neighbors(node).map(|each| depths[each.index()]).max().unwrap_or(0);
            depths[node.index()] = below + height(parsed);
            let message = if component.len() > 1 || uses.contains_edge(node, node) {
                "a named type may not use itself, directly or through others".to_owned()
            } else if below <= MAX_TYPE_DEPTH && depths[node.index()] > MAX_TYPE_DEPTH {
                format!(
                    "through the names that it uses it nests deeper than the limit of {MAX_TYPE_DEPTH}"
                )
            } else {
                continue;
            };
            findings.push(Finding::error(Code::Syntax, Site::Type((*name).clone()), message));
        }
    }
}

fn height(goal_type: &GoalType) -> usize {
    1 + match goal_type {
        GoalType::Any | GoalType::Atom { .. } => 0,
        GoalType::Not(inner) => height(inner),
        GoalType::Or(parts) | GoalType::And(parts) => parts.iter().map(height).max().unwrap_or(0),
    }
}

const INPUTS: usize = 0;
const OUTPUTS: usize = 1;
const SIDE_NAMES: [&str; 2] = ["input", "output"];

/// The ports of a graph tactic: its inputs, then its outputs.
struct Boundary {
    /// As many as its fullest graph has.
    counts: [usize; 2],
    /// Those that no graph lacks.
    complete: [Vec<usize>; 2],
}

impl Boundary {
    fn of(tactic: &GraphTactic) -> Self {
        let most = |side: usize| tactic.graphs.iter().map(|it| it.ports()[side].len()).max();
        let counts = [INPUTS, OUTPUTS].map(|side| most(side).unwrap_or(0));
        Self { counts, complete: tactic.complete_ports() }
    }
}

/// The port numbers that wires use on one side of a box or boundary.
#[derive(Clone, Default)]
struct Side {
    numbered: Vec<usize>,
    plain: usize,
}

impl Side {
    fn fault(&mut self, mut expected: impl Iterator<Item = usize>, what: &str) -> Option<String> {
        self.numbered.sort_unstable();
        if self.plain > 0 {
            return Some(format!("a wire does not say which {what} it joins"));
        }
        if let Some(pair) = self.numbered.windows(2).find(|pair| pair[0] == pair[1]) {
            return Some(format!("{what} {} has more than one wire", pair[0]));
        }
        let missing = expected.find(|port| self.numbered.binary_search(port).is_err())?;
        Some(format!("{what} {missing} has no wire"))
    }
}

fn check_graph(
    strategy: &Strategy,
    boundaries: &FxHashMap<&str, Boundary>,
    at: &GraphRef,
    graph: &Graph,
    findings: &mut Vec<Finding>,
) {
    let mut open = [Side::default(), Side::default()];
    let mut sides = vec![open.clone(); graph.boxes.len()];
    for (index, wire) in graph.wires.iter().enumerate() {
        let site = || Site::Wire(at.clone(), index);
        for (end, box_side, graph_side) in
            [(&wire.from, OUTPUTS, INPUTS), (&wire.to, INPUTS, OUTPUTS)]
        {
            let found = end.box_id().and_then(|id| graph.boxes.get_index_of(id));
            match (end, found) {
                (End::Boundary(position), _) => open[graph_side].numbered.push(*position),
                (End::Box(_), Some(node)) => sides[node][box_side].plain += 1,
                (End::Port(_, port), Some(node)) => {
                    sides[node][box_side].numbered.push(*port);
                    if let NodeKind::Nested(name) = &graph.boxes[node].kind
                        && let Some(boundary) = boundaries.get(name.as_str())
                        && boundary.complete[box_side].binary_search(port).is_err()
                    {
                        let what = SIDE_NAMES[box_side];
                        let message = format!(
                            "the wire is loose, since a graph of `{name}` lacks the {what} that it is on: draw that {what}, or remove the wire"
                        );
                        findings.push(Finding::error(Code::Boundary, site(), message));
                    }
                }
                (End::Box(id) | End::Port(id, _), None) => {
                    let message = format!("there is no box `{id}`");
                    findings.push(Finding::error(Code::Undefined, site(), message));
                }
            }
        }
    }
    for side in [INPUTS, OUTPUTS] {
        let expected = 0..boundaries[at.tactic.as_str()].counts[side];
        if let Some(fault) = open[side].fault(expected, SIDE_NAMES[side]) {
            findings.push(Finding::error(Code::Boundary, Site::Graph(at.clone()), fault));
        }
    }
    for ((id, node), sides) in graph.boxes.iter().zip(&mut sides) {
        let site = || Site::Box(at.clone(), id.clone());
        if sides[INPUTS].plain == 0 && sides[INPUTS].numbered.is_empty() {
            findings.push(Finding::error(Code::NoInput, site(), "the box has no input".into()));
        }
        let NodeKind::Nested(name) = &node.kind else { continue };
        let Some(boundary) = boundaries.get(name.as_str()) else {
            let message = format!("the graph tactic {}", missing_tactic(strategy, name.as_str()));
            findings.push(Finding::error(Code::Undefined, site(), message));
            continue;
        };
        for side in [INPUTS, OUTPUTS] {
            let expected = boundary.complete[side].iter().copied();
            if let Some(fault) = sides[side].fault(expected, SIDE_NAMES[side]) {
                findings.push(Finding::error(Code::Boundary, site(), fault));
            }
        }
    }
}
