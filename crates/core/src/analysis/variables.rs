//! Variables that may be unbound or are never used, and `subgoal` where there are no subgoals.

use crate::{
    Code, Finding, Graph, GraphRef, NodeKind, Reading, Site, Strategy, TacticName, Variable, When,
    named_types::miscount,
    variables::{Effects, Flow, Known, Role, Variables, in_text, in_type},
};

struct Checker<'a> {
    strategy: &'a Strategy,
    flow: Flow,
    effects: Effects,
    findings: Vec<Finding>,
}

pub(super) fn check(strategy: &Strategy) -> Vec<Finding> {
    if strategy.reading == Reading::Literal {
        return Vec::new();
    }
    let (flow, effects) = (Flow::of(strategy), Effects::new(strategy));
    let mut checker = Checker { strategy, flow, effects, findings: Vec::new() };
    for named in strategy.named_types() {
        let written: Variables =
            in_type(named.text.as_str()).into_iter().map(|it| it.name).collect();
        for param in named.params.iter().filter(|it| !written.contains(*it)) {
            checker.unused(
                Site::Type(named.key.clone()),
                param,
                format!("the parameter `{param}` is never used"),
            );
        }
    }
    for name in strategy.tactics.keys() {
        checker.check_declarations(name);
    }
    for (at, graph) in strategy.graphs() {
        checker.check_wires(&at, graph);
        checker.check_boxes(&at, graph);
    }
    checker.findings
}

impl Checker<'_> {
    fn unused(&mut self, site: Site, variable: &Variable, message: String) {
        if !variable.as_str().starts_with('_') {
            self.findings.push(Finding::warning(Code::Unused, site, message));
        }
    }

    fn check_bound(&mut self, site: &Site, used: &Variables, known: &Known) {
        for variable in used.difference(&known.bound).filter(|_| known.is_reached) {
            let message = match known.maybe_bound.contains(variable) {
                true => format!("`${variable}` may be unbound: some path to here does not bind it"),
                false => format!("`${variable}` is unbound: no path to here binds it"),
            };
            self.findings.push(Finding::warning(Code::Unbound, site.clone(), message));
        }
    }

    fn check_declarations(&mut self, name: &TacticName) {
        let strategy = self.strategy;
        let (tactic, read) = (&strategy.tactics[name], self.flow.read_by(name));
        let graph = |alternative| GraphRef { tactic: name.clone(), alternative };
        let site = Site::Graph(graph(0));
        for param in &tactic.params {
            if !read.contains(param) {
                self.unused(site.clone(), param, format!("the parameter `{param}` is never used"));
            } else if *name == strategy.main {
                let message =
                    format!("a run starts here, and gives no value for the parameter `{param}`");
                self.findings.push(Finding::warning(Code::Unbound, site.clone(), message));
            }
        }
        for local in &tactic.locals {
            let mut wires = tactic
                .graphs
                .iter()
                .enumerate()
                .flat_map(|(number, it)| (0..it.wires.len()).map(move |wire| (number, wire)));
            let is_mentioned = wires.any(|(number, wire)| {
                let known = self.flow.on_wire(&graph(number), wire);
                !known.is_reached || known.maybe_bound.contains(local)
            });
            if !is_mentioned && !read.contains(local) {
                self.unused(site.clone(), local, format!("the local `{local}` is never used"));
            }
        }
    }

    fn check_wires(&mut self, at: &GraphRef, graph: &Graph) {
        for (index, wire) in graph.wires.iter().enumerate() {
            let effect = self.effects.of_text(&wire.goal_type);
            if effect.is_plain() {
                continue;
            }
            let site = Site::Wire(at.clone(), index);
            self.check_bound(&site, &effect.reads, &self.flow.before_wire(at, index));
            // What a named type binds of itself is there for those of its users that want it.
            let written =
                in_type(wire.goal_type.as_str()).into_iter().filter(|it| it.role == Role::Binds);
            let written: Variables = written.map(|it| it.name).collect();
            let read = &self.flow.on_wire(at, index).live | &effect.compares;
            for variable in (&written & &effect.may_bind).difference(&read) {
                self.unused(
                    site.clone(),
                    variable,
                    format!("`{variable}` is bound here, and never used"),
                );
            }
            let source = wire.from.box_id().and_then(|id| graph.boxes.get(id)).map(|it| &it.kind);
            let place = match source {
                _ if !effect.counts_subgoals => continue,
                _ if wire.when == When::Failed => "a `failed` wire",
                None => "an input of a graph",
                Some(NodeKind::Identity) => "an output of an identity box",
                Some(_) => continue,
            };
            let message =
                format!("`subgoal` has nothing to count on {place}: every goal there is the first");
            self.findings.push(Finding::warning(Code::Misplaced, site, message));
        }
    }

    fn check_boxes(&mut self, at: &GraphRef, graph: &Graph) {
        for (id, node) in &graph.boxes {
            let site = Site::Box(at.clone(), id.clone());
            let used: Variables =
                node.texts().flat_map(|it| in_text(it)).map(|it| it.name).collect();
            self.check_bound(&site, &used, &self.flow.at_box(at, id));
            // For a graph tactic's own box, this is an error of validation.
            let is_passed = matches!(node.kind, NodeKind::Atomic { .. });
            for callee in self.flow.callees(at, id).iter().filter(|_| is_passed) {
                let what = format!("the graph tactic `{callee}`, which may be passed to here,");
                let fault =
                    miscount(&what, &self.strategy.tactics[callee].params, node.args().len());
                self.findings
                    .extend(fault.map(|it| Finding::warning(Code::Arguments, site.clone(), it)));
            }
        }
    }
}
