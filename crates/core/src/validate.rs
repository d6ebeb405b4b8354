//! What is wrong with a strategy's structure and names.

use crate::{
    Code, End, Finding, Graph, GraphRef, GraphTactic, MAX_TYPE_DEPTH, NamedType, NodeKind, Reading,
    Site, Strategy, TypeExpr, TypeName, TypeText, Variable, When, did_you_mean,
    named_types::{Definitions, miscount, too_large},
    names::canonical,
    prover::Prover,
    variables::{Effects, in_text, is_variable_name, unescape},
};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::{FxHashMap, FxHashSet};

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
    check_types(strategy, &mut findings);
    for (name, tactic) in &strategy.tactics {
        if let Some(fault) = declaration_fault(tactic.own_variables()) {
            let site = Site::Graph(GraphRef { tactic: name.clone(), alternative: 0 });
            findings.push(Finding::error(Code::Syntax, site, fault));
        }
    }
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

/// Warnings about the tactics and goal type atoms that a prover lacks or refuses. Those that use
/// variables are left to the run.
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
    let strategy = strategy.upgraded();
    let definitions = Definitions::of(&strategy);
    let literal = |text: &String| in_text(text).is_empty().then(|| unescape(text));
    for (site, text) in type_texts(&strategy) {
        let Ok(parsed) = strategy.parse_type(text) else { continue };
        for (name, args) in parsed.atoms() {
            if !definitions.defines(name, args)
                && let Some(args) = args.iter().map(literal).collect::<Option<Vec<_>>>()
                && let Err(mut message) = prover.atom(name, &args)
            {
                if definitions.defines(name, &[]) {
                    message += &format!("; the named type `{name}` takes no arguments");
                } else if !message.ends_with('?') {
                    message += &did_you_mean(name, strategy.named_types().map(|it| it.name));
                }
                findings.push(Finding::warning(Code::Undefined, site.clone(), message));
            }
        }
    }
    for (at, graph) in strategy.graphs() {
        for (id, node) in &graph.boxes {
            if matches!(node.kind, NodeKind::Atomic { .. })
                && let Some(texts) = node.texts().map(literal).collect::<Option<Vec<_>>>()
                && let Err(message) = prover.tactic(&texts[0], &texts[1..])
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

fn check_types(strategy: &Strategy, findings: &mut Vec<Finding>) {
    let mut effects = (strategy.reading == Reading::Variables).then(|| Effects::new(strategy));
    for (site, text) in type_texts(strategy) {
        match (strategy.parse_type(text), &effects) {
            (Err(error), _) => {
                findings.push(Finding::error(
                    Code::Syntax,
                    site,
                    format!("{error} of `{}`", excerpt(text)),
                ));
            }
            (Ok(parsed), Some(effects)) => {
                let atoms = parsed.atoms().into_iter();
                let faults =
                    atoms.filter_map(|(name, args)| effects.definitions.miscount(name, args));
                findings.extend(faults.map(|it| Finding::error(Code::Arguments, site.clone(), it)));
            }
            (Ok(_), None) => {}
        }
    }
    check_named_types(strategy, findings);
    if let Some(effects) = effects.as_mut().filter(|_| findings.is_empty()) {
        for (site, text) in type_texts(strategy) {
            effects.of_text(text);
            if effects.definitions.is_past_limit() {
                return findings.push(Finding::error(Code::Syntax, site, too_large()));
            }
        }
    }
}

fn declaration_fault<'a>(declared: impl IntoIterator<Item = &'a Variable>) -> Option<String> {
    let mut seen = FxHashSet::default();
    declared.into_iter().find_map(|variable| match is_variable_name(variable.as_str()) {
        true => (!seen.insert(variable)).then(|| format!("`{variable}` is declared twice")),
        false => Some(format!("`{variable}` cannot be the name of a variable")),
    })
}

fn excerpt(text: &TypeText) -> String {
    match text.as_str().char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text.as_str()[..end]),
        None => text.to_string(),
    }
}

pub(crate) fn type_texts(strategy: &Strategy) -> impl Iterator<Item = (Site, &TypeText)> {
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
    let mut uses = DiGraph::<(&TypeName, TypeExpr), ()>::new();
    let mut by_name = FxHashMap::default();
    for NamedType { key: name, name: bare, params, text } in strategy.named_types() {
        let node = uses.add_node((name, strategy.parse_type(text).unwrap_or(TypeExpr::Any)));
        let faults = declaration_fault(&params);
        findings
            .extend(faults.map(|it| Finding::error(Code::Syntax, Site::Type(name.clone()), it)));
        if let Some(twin) = by_name.insert((canonical(bare), params.is_empty()), node) {
            let message = format!(
                "it has the same name as `{}`, since `-` and `_` are the same",
                uses[twin].0
            );
            findings.push(Finding::error(Code::Syntax, Site::Type(name.clone()), message));
        }
    }
    for user in uses.node_indices() {
        let atoms = uses[user].1.atoms().into_iter();
        let used: Vec<_> = atoms
            .filter_map(|(name, args)| by_name.get(&(canonical(name), args.is_empty())).copied())
            .collect();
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

fn height(goal_type: &TypeExpr) -> usize {
    1 + goal_type.parts().iter().map(height).max().unwrap_or(0)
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
    /// Those of `otherwise` wires, which may share a port.
    spare: Vec<usize>,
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
        let missing = expected.find(|port| {
            self.numbered.binary_search(port).is_err() && !self.spare.contains(port)
        })?;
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
        let misplaced = match (wire.when, &wire.from) {
            (When::Otherwise | When::Failed, End::Boundary(_)) => {
                Some(format!("only a wire that leaves a box can be `{}`", wire.when))
            }
            (When::Failed, End::Port(id, port)) => Some(format!(
                "a `failed` wire leaves the box and not an output: write `{id}` for `{id}:{port}`"
            )),
            _ => None,
        };
        findings.extend(misplaced.map(|message| Finding::error(Code::Misplaced, site(), message)));
        for (end, box_side, graph_side) in
            [(&wire.from, OUTPUTS, INPUTS), (&wire.to, INPUTS, OUTPUTS)]
        {
            let found = end.box_id().and_then(|id| graph.boxes.get_index_of(id));
            let is_spare = box_side == OUTPUTS && wire.when != When::Ordinary;
            match (end, found) {
                (End::Boundary(position), _) => open[graph_side].numbered.push(*position),
                (End::Box(_), Some(node)) => sides[node][box_side].plain += usize::from(!is_spare),
                (End::Port(_, port), Some(node)) => {
                    let side = &mut sides[node][box_side];
                    if is_spare { &mut side.spare } else { &mut side.numbered }.push(*port);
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
        let what = format!("the graph tactic `{name}`");
        if let Some(message) = miscount(&what, &strategy.tactics[name].params, node.call_args.len())
        {
            findings.push(Finding::error(Code::Arguments, site(), message));
        }
        for side in [INPUTS, OUTPUTS] {
            let expected = boundary.complete[side].iter().copied();
            if let Some(fault) = sides[side].fault(expected, SIDE_NAMES[side]) {
                findings.push(Finding::error(Code::Boundary, site(), fault));
            }
        }
    }
}
