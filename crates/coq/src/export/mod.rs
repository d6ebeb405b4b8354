//! A strategy as Ltac that needs nothing of Proofwire.

mod boxes;
mod graphs;
mod marks;
mod names;
mod structured;
mod types;
mod variables;
mod vocabulary;

use crate::{lexer, ltac::bracketed};
use graphs::Compiler;
use petgraph::{Direction::Incoming, algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{
    BoxId, GoalOrderKind, Graph, SearchOrderKind, Strategy, When, fresh_name, transform,
    variables::Flow,
};
use variables::UNBOUND;
use vocabulary::Vocabulary;

/// The text of a `.v` file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    pub text: String,
    /// The name of the tactic that runs the strategy.
    pub tactic: String,
    /// A sentence for each thing that Ltac cannot express.
    pub remarks: Vec<String>,
}

pub fn to_ltac(strategy: &Strategy) -> Exported {
    let strategy = &with_rounds_apart(strategy.upgraded().into_owned());
    let (calls, flow, mut vocabulary) =
        (calls(strategy), Flow::of(strategy), Vocabulary::new(strategy));
    let structured = structured::write(strategy, &flow, &calls, &mut vocabulary);
    let mut compiler = Compiler::new(strategy, vocabulary, &flow);
    if calls.node_count() == 0 {
        compiler
            .remarks
            .push(format!("the tactic always fails: there is no graph tactic `{}`", strategy.main));
    }
    let mut groups = structured.definitions;
    // Callees come before their callers.
    for group in kosaraju_scc(&calls) {
        if !structured.all.contains(group[0]) {
            let is_recursive = group.len() > 1 || calls.contains_edge(group[0], group[0]);
            groups.push(compiler.define(group, is_recursive));
            continue;
        }
        for name in group {
            let mut callers = calls.neighbors_directed(name, Incoming);
            if let Some((ltac, params)) = structured.names.get(name)
                && callers.any(|it| !structured.all.contains(it))
            {
                groups.push(compiler.adapt(name, ltac, params));
            }
        }
    }
    let tactic = compiler.vocabulary.names.main.clone();
    groups.extend(match structured.names.get(&strategy.main) {
        Some((own, _)) if *own == tactic => None,
        Some((own, params)) => {
            let call = params.iter().fold(own.clone(), |call, _| format!("{call} {UNBOUND}"));
            let has_outputs = strategy.tactics[&strategy.main].arity().1 > 0;
            let proving = if has_outputs { format!("{call}; fail") } else { call.clone() };
            Some(main(&tactic, &proving, &call))
        }
        None => Some(main(&tactic, &compiler.run_main("fail"), &compiler.run_main("idtac"))),
    });
    let Compiler { vocabulary, mut remarks, .. } = compiler;
    for (at, graph) in strategy.graphs().filter(|(at, _)| calls.contains_node(at.tactic.as_str())) {
        let search =
            graph.search.filter(|it| *it != SearchOrderKind::Depth).map(SearchOrderKind::word);
        let is_in_step =
            |it: GoalOrderKind| it == GoalOrderKind::Oldest && structured.all.contains(&at.tactic);
        let goal = graph
            .goal
            .filter(|it| *it != GoalOrderKind::Newest && !is_in_step(*it))
            .map(GoalOrderKind::word);
        let orders = search.into_iter().chain(goal);
        remarks.extend(orders.map(|order| {
            format!(
                "the order `{order}` of {at} is lost: Ltac goes depth first, from left to right"
            )
        }));
    }

    let body = [vocabulary.definitions, groups].concat().join("\n\n");
    let mut heading = format!(
        "The strategy {}, drawn in Proofwire. Run it with the tactic {tactic}.\n   \
         Whatever its boxes and wires name must be defined above this text.",
        strategy.main
    );
    heading.extend(remarks.iter().map(|remark| format!("\n   Note: {remark}.")));
    let imports: String =
        names::libraries(&body).iter().map(|it| format!("Require {it}.\n")).collect();
    Exported { text: format!("{}\n{imports}\n{body}\n", lexer::comment(&heading)), tactic, remarks }
}

fn main(tactic: &str, proving: &str, advancing: &str) -> String {
    let is_closing = proving == advancing;
    let (proving, advancing) = (bracketed(proving), bracketed(advancing));
    if is_closing {
        return format!("Ltac {tactic} :=\n  [> unshelve {proving}; fail .. ].");
    }
    let about =
        lexer::comment("A proof if there is one. Otherwise, the goals that reach the outputs.");
    format!("{about}\nLtac {tactic} :=\n  (unshelve {proving}; fail)\n  + {advancing}.")
}

/// Folds each repeating dot with its round, which can then have structure though the rest has none.
fn with_rounds_apart(mut strategy: Strategy) -> Strategy {
    let mut rounds = Vec::new();
    for (at, graph) in strategy.graphs() {
        let dots = graph.boxes.iter().filter(|(_, node)| node.dot.repeats());
        rounds.extend(dots.map(|(id, _)| (at.clone(), id.clone())));
    }
    if rounds.is_empty() {
        return strategy;
    }
    let (calls, flow) = (calls(&strategy), Flow::of(&strategy));
    let structured =
        structured::write(&strategy, &flow, &calls, &mut Vocabulary::new(&strategy)).all;
    for (at, dot) in rounds.into_iter().filter(|(at, _)| !structured.contains(&at.tactic)) {
        let Some(graph) = strategy.graph(&at).filter(|it| it.boxes.contains_key(&dot)) else {
            continue;
        };
        let boxes = round(graph, &dot);
        let name = fresh_name("round", |it| strategy.tactics.contains_key(it));
        // A round that cannot be folded is reported where its dot is compiled.
        transform::fold(&mut strategy, &at, &boxes, name.into()).ok();
    }
    strategy
}

/// A repeating dot, and the boxes that a goal can come to before it is back there.
fn round(graph: &Graph, dot: &BoxId) -> Vec<BoxId> {
    let (mut boxes, mut next) = (vec![dot.clone()], 0);
    while let Some(id) = boxes.get(next).cloned() {
        for wire in graph.wires.iter().filter(|it| it.from.box_id() == Some(&id)) {
            let target = wire.to.box_id().filter(|_| next > 0 || wire.when != When::Failed);
            boxes.extend(target.filter(|it| !boxes.contains(it)).cloned());
        }
        next += 1;
    }
    boxes
}

/// Which graph tactic uses which, among those that the main one reaches.
fn calls(strategy: &Strategy) -> DiGraphMap<&str, ()> {
    let mut calls = DiGraphMap::new();
    let mut pending: Vec<_> = strategy.tactics.get_key_value(&strategy.main).into_iter().collect();
    while let Some((caller, tactic)) = pending.pop() {
        calls.add_node(caller.as_str());
        let callees = tactic.graphs.iter().flat_map(|graph| graph.callees());
        let boxes = tactic.graphs.iter().flat_map(|graph| graph.boxes.values());
        let passed = boxes.flat_map(|node| &node.call_args).map(String::as_str);
        let names = callees.map(|name| name.as_str()).chain(passed);
        for callee in names.filter_map(|name| strategy.tactics.get_key_value(name)) {
            pending.extend((!calls.contains_node(callee.0.as_str())).then_some(callee));
            calls.add_edge(caller.as_str(), callee.0.as_str(), ());
        }
    }
    calls
}
