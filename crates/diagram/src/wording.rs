//! What boxes, wires and graphs say in every picture.

use proofwire_core::{
    Dot, GraphRef, Node, NodeKind, Reading, Strategy, TypeExpr, TypeText, Variable, When, Wire,
    variables::{Occurrence, Role, Variables, in_argument, in_text, in_type},
};

fn listed(names: &[Variable]) -> String {
    names.iter().map(Variable::as_str).collect::<Vec<_>>().join(", ")
}

/// A graph's name, its place among its graph tactic's graphs, and what that declares.
pub fn graph_title(strategy: &Strategy, at: &GraphRef) -> String {
    let params = strategy.tactics.get(&at.tactic).map_or(String::new(), |it| listed(&it.params));
    called_title(strategy, at, &params)
}

pub(crate) fn called_title(strategy: &Strategy, at: &GraphRef, arguments: &str) -> String {
    let name = &at.tactic;
    let mut parts =
        vec![if arguments.is_empty() { name.to_string() } else { format!("{name}({arguments})") }];
    if let Some(tactic) = strategy.tactics.get(name) {
        let (own, count) = (strategy.graph(at).and_then(|it| it.name.clone()), tactic.graphs.len());
        if count > 1 {
            let own = own.map(|it| format!(": {it}")).unwrap_or_default();
            parts.push(format!("{} of {count}{own} · {}", at.alternative + 1, tactic.choice));
        } else {
            parts.extend(own);
        }
        parts.extend(tactic.once.then(|| "once".to_owned()));
        let locals = listed(&tactic.locals);
        parts.extend((!locals.is_empty()).then(|| format!("local {locals}")));
    }
    parts.join(" · ").replace(char::is_control, " ")
}

/// A box's arguments. Those of a graph tactic follow the names of its parameters.
pub fn arguments(strategy: &Strategy, node: &Node) -> String {
    let params = match &node.kind {
        NodeKind::Nested(name) => strategy.tactics.get(name).map_or(&[][..], |it| &it.params),
        _ => &[],
    };
    let named = node.args().iter().enumerate().map(|(number, argument)| {
        params.get(number).map_or(argument.clone(), |param| format!("{param}: {argument}"))
    });
    named.collect::<Vec<_>>().join(", ")
}

/// What a box says below its title: its arguments, and how a graph tactic chooses.
pub fn caption(strategy: &Strategy, node: &Node) -> String {
    [arguments(strategy, node), manner(strategy, node)].join("\n").trim_matches('\n').to_owned()
}

pub(crate) fn manner(strategy: &Strategy, node: &Node) -> String {
    let mut manner = Vec::new();
    if let NodeKind::Nested(name) = &node.kind
        && let Some(tactic) = strategy.tactics.get(name)
    {
        let count = tactic.graphs.len();
        manner.extend((count > 1).then(|| format!("{} · {count} graphs", tactic.choice)));
        manner.extend(tactic.once.then(|| "once".to_owned()));
    }
    manner.extend(node.progress.then(|| "must progress".to_owned()));
    manner.extend(node.subgoals.map(|count| count.to_string()));
    manner.join(" · ")
}

/// What stands in a dot that repeats, or takes only its first way out.
pub(crate) fn dot_sign(dot: Dot) -> &'static str {
    match (dot.repeats(), dot.is_once()) {
        (false, false) => "",
        (false, true) => "1",
        (true, false) => "↻",
        (true, true) => "↻1",
    }
}

/// The word for a wire that is not ordinary, and its type unless the word says it all.
pub(crate) fn wire_parts(wire: &Wire) -> (Option<&'static str>, Option<&str>) {
    let word = (wire.when != When::Ordinary).then(|| wire.when.word());
    let text = wire.goal_type.as_str().trim();
    (word, Some(text).filter(|_| word.is_none() || text != "any"))
}

/// The pattern of a type that is one `matches` of a whole goal, which reads best as Ltac writes it.
pub fn bare_pattern(goal_type: &str) -> Option<String> {
    if !goal_type.starts_with("matches(") || !goal_type.contains("|-") {
        return None;
    }
    match TypeExpr::parse(goal_type, Reading::Variables).ok()? {
        TypeExpr::Atom { mut args, .. } if args.len() == 1 => args.pop(),
        _ => None,
    }
}

/// Such as `otherwise: inductable`.
pub fn wire_text(wire: &Wire) -> String {
    let (word, text) = wire_parts(wire);
    word.into_iter().chain(text).collect::<Vec<_>>().join(": ")
}

pub(crate) fn uses(strategy: &Strategy, text: &str) -> Vec<Occurrence> {
    if strategy.reading == Reading::Variables { in_text(text) } else { Vec::new() }
}

/// The variables that some `$x` of a strategy names.
pub(crate) fn used_anywhere(strategy: &Strategy) -> Variables {
    let graphs = || strategy.graphs().map(|(_, graph)| graph);
    let wires = graphs().flat_map(|graph| &graph.wires).map(|wire| &wire.goal_type);
    let in_types = wires.chain(strategy.types.values()).flat_map(|it| in_type(it.as_str()));
    let texts = graphs().flat_map(|graph| graph.boxes.values()).flat_map(Node::texts);
    let found = in_types.chain(texts.flat_map(|it| in_text(it)));
    found.filter(|it| it.role == Role::Uses).map(|it| it.name).collect()
}

/// What a type binds through named types, and so does not show.
pub(crate) fn hidden_bindings(strategy: &Strategy, text: &TypeText) -> Variables {
    fn collect(goal_type: &TypeExpr, bound: &mut Variables) {
        match goal_type {
            TypeExpr::Not(_) => {}
            TypeExpr::Atom { args, .. } => {
                let found = args.iter().flat_map(|it| in_argument(it));
                bound.extend(found.filter(|it| it.role == Role::Binds).map(|it| it.name));
            }
            other => {
                for part in other.parts() {
                    collect(part, bound);
                }
            }
        }
    }
    let mut bound = Variables::new();
    if let Ok(opened) = strategy.open_type(text) {
        collect(&opened, &mut bound);
    }
    for written in in_type(text.as_str()).iter().filter(|it| it.role == Role::Binds) {
        bound.remove(&written.name);
    }
    bound
}
