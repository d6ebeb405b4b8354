//! Saying what format 2 adds in Tinker's terms, or listing it where Tinker cannot say it.

use super::{
    environment::{self, is_setter},
    ports::Side,
    remarks::{FIRST_IS_LOST, Remarks},
    types::{all_of, negated},
};
use proofwire_core::{
    End, Graph, GraphRef, Node, NodeKind, Reading, Strategy, TypeExpr, TypeText, Variable, When,
    Wire, canonical,
    variables::{self, Flow, Role},
};
use std::collections::BTreeSet;

struct Lowering<'a> {
    strategy: &'a Strategy,
    flow: Flow,
    remarks: &'a mut Remarks,
}

/// A strategy with only ordinary wires, which bind nothing, and no named type with parameters.
pub(super) fn lowered(strategy: &Strategy, remarks: &mut Remarks) -> Strategy {
    let strategy = &*strategy.upgraded();
    let mut lowering = Lowering { strategy, flow: Flow::of(strategy), remarks };
    let mut lowered = strategy.clone();
    lowered.types.clear();
    for named in strategy.named_types() {
        if named.params.is_empty() {
            let text = lowering.opened(named.text, &BTreeSet::new());
            lowered.types.insert(named.key.clone(), text);
        } else {
            let sentence = "These named types have parameters, and were spelt out at each use";
            lowering.remarks.add(sentence, named.key);
        }
    }
    for (name, tactic) in &strategy.tactics {
        for (is_lost, sentence) in [
            (tactic.once, "Tinker has no `once`, so these offer all their results"),
            (
                tactic.graphs.iter().any(|graph| graph.boxes.values().any(|it| it.has_control())),
                "Tinker's dots neither commit nor repeat, and its boxes ask for neither progress nor a number of subgoals, so these behave differently",
            ),
            (
                !tactic.params.is_empty(),
                "Tinker ignores the arguments of graph tactics, so the parameters of these are not set",
            ),
            (
                !tactic.locals.is_empty(),
                "Tinker has no local variables, so these share theirs with their callers",
            ),
        ] {
            if is_lost {
                lowering.remarks.add(sentence, name);
            }
        }
    }
    for (at, graph) in strategy.graphs() {
        let graph = lowering.graph(&at, graph);
        if let Some(place) = lowered.graph_mut(&at) {
            *place = graph;
        }
    }
    lowered
}

fn conjuncts(goal_type: TypeExpr) -> Vec<TypeExpr> {
    match goal_type {
        TypeExpr::And(parts) => parts.into_iter().flat_map(conjuncts).collect(),
        TypeExpr::Any => Vec::new(),
        other => vec![other],
    }
}

fn binds(goal_type: &TypeExpr, read: &BTreeSet<Variable>) -> bool {
    match goal_type {
        TypeExpr::Not(_) => false,
        TypeExpr::Atom { args, .. } => args
            .iter()
            .flat_map(|it| variables::in_argument(it))
            .any(|it| it.role == Role::Binds && read.contains(&it.name)),
        _ => goal_type.parts().iter().any(|part| binds(part, read)),
    }
}

fn text(parts: Vec<TypeExpr>) -> TypeText {
    all_of(parts).text(Reading::Variables)
}

impl Lowering<'_> {
    /// Opens the named types that have parameters, or that bind one of `read`.
    fn opened(&self, text: &TypeText, read: &BTreeSet<Variable>) -> TypeText {
        let Ok(parsed) = self.strategy.parse_type(text) else { return text.clone() };
        let opened = parsed.map_atoms(&mut |name, args| {
            let has_params = self
                .strategy
                .named_types()
                .any(|it| !it.params.is_empty() && canonical(it.name) == canonical(name));
            if !has_params && (read.is_empty() || !args.is_empty()) {
                return None;
            }
            let atom = TypeExpr::Atom { name: name.to_owned(), args: args.to_vec() };
            let meaning = self.strategy.open_type(&atom.text(Reading::Variables)).ok()?;
            (has_params || binds(&meaning, read)).then_some(meaning)
        });
        if opened == parsed { text.clone() } else { opened.text(Reading::Variables) }
    }

    fn graph(&mut self, at: &GraphRef, original: &Graph) -> Graph {
        let mut graph = original.clone();
        if let Some(name) = &graph.name {
            self.remarks.add("Tinker's graphs have no names, so these were left out", name);
        }
        let mut read = Vec::new();
        for (index, wire) in graph.wires.iter_mut().enumerate() {
            let mut live = self.flow.on_wire(at, index).live;
            let whole = self.strategy.open_type(&wire.goal_type).map(|it| it.to_string());
            let own = variables::in_type(&whole.unwrap_or_default()).into_iter();
            live.extend(own.filter(|it| it.role == Role::Uses).map(|it| it.name));
            wire.goal_type = self.opened(&wire.goal_type, &live);
            read.push(live);
        }
        self.spell_out_otherwise(&mut graph);
        self.restore_setters(&mut graph);
        for (index, read) in read.iter().enumerate() {
            if graph.wires[index].when == When::Failed {
                let from = graph.wires[index].from.box_id().map_or("", |id| id.as_str());
                self.remarks.add(
                    "Tinker has no `failed` wires, so those of these boxes were left out",
                    from,
                );
            } else {
                self.add_setters(&mut graph, index, read);
            }
        }
        graph.wires.retain(|wire| wire.when != When::Failed);
        graph
    }

    fn spell_out_otherwise(&mut self, graph: &mut Graph) {
        for wires in Side::Output.attached(graph).into_values() {
            let with = |when| -> Vec<_> {
                wires.iter().copied().filter(|it| graph.wires[*it].when == when).collect()
            };
            let others = with(When::Ordinary)
                .into_iter()
                .filter_map(|it| self.strategy.parse_type(&graph.wires[it].goal_type).ok());
            let none_else = text(others.map(negated).collect());
            for index in with(When::Otherwise) {
                let wire = &mut graph.wires[index];
                wire.goal_type = wire.goal_type.and(&none_else);
            }
        }
        for wire in graph.wires.iter_mut().filter(|wire| wire.when == When::Otherwise) {
            wire.when = When::Ordinary;
            self.remarks.add(
                "Tinker has no `otherwise` wires, so those of these boxes deny the types of the box's other wires",
                wire.from.box_id().map_or("", |id| id.as_str()),
            );
        }
    }

    fn setter(&self, name: &str, args: &[String]) -> NodeKind {
        let (tactic, args) = environment::export(name, args, &self.strategy.attachments);
        NodeKind::Atomic { tactic, args }
    }

    /// An identity box whose wires all start with one call of Tinker's becomes that call again.
    fn restore_setters(&self, graph: &mut Graph) {
        for (id, wires) in Side::Output.attached(graph) {
            let parse = |index: &usize| self.strategy.parse_type(&graph.wires[*index].goal_type);
            let types: Vec<_> =
                wires.iter().map(|it| parse(it).map(conjuncts).unwrap_or_default()).collect();
            if let Some(first @ TypeExpr::Atom { name, args }) =
                types.first().and_then(|it| it.first())
                && is_setter(first)
                && types.iter().all(|parts| parts.first() == Some(first))
                && let Some(node) =
                    graph.boxes.get_mut(&id).filter(|it| it.kind == NodeKind::Identity)
            {
                node.kind = self.setter(name, args);
                for (index, parts) in wires.iter().zip(&types) {
                    graph.wires[*index].goal_type = text(parts[1..].to_vec());
                }
            }
        }
    }

    /// Puts a box on the wire for each atom that binds.
    fn add_setters(&mut self, graph: &mut Graph, mut index: usize, read: &BTreeSet<Variable>) {
        let Ok(parsed) = self.strategy.parse_type(&graph.wires[index].goal_type) else { return };
        let (mut pending, mut tests) = (conjuncts(parsed), Vec::new());
        if !pending.iter().any(|part| is_setter(part) || binds(part, read)) {
            return;
        }
        pending.reverse();
        while let Some(part) = pending.pop() {
            match part {
                _ if !is_setter(&part) && !binds(&part, read) => tests.push(part),
                TypeExpr::First(inner) => {
                    self.remarks.add(FIRST_IS_LOST, &inner);
                    pending.extend(conjuncts(*inner).into_iter().rev());
                }
                TypeExpr::Atom { name, args } => {
                    let kind = self.setter(&name, &args);
                    if !is_setter(&TypeExpr::Atom { name: name.clone(), args }) {
                        self.remarks.add(
                            "Tinker's wires cannot bind, so these atoms became ENV_ boxes, which need ML",
                            &name,
                        );
                    }
                    let node = End::Box(graph.add_box("bind", Node::new(kind, None)));
                    let wire = &mut graph.wires[index];
                    wire.goal_type = text(std::mem::take(&mut tests));
                    let mut onward =
                        Wire::new(node.clone(), std::mem::replace(&mut wire.to, node), "any");
                    onward.to_at = wire.to_at.take();
                    index = graph.wires.len();
                    graph.wires.push(onward);
                }
                choice => {
                    self.remarks.add("Tinker cannot bind within `or`, so these only test", &choice);
                    tests.push(choice);
                }
            }
        }
        graph.wires[index].goal_type = text(tests);
    }
}
