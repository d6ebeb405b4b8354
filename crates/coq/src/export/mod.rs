//! A strategy as Ltac that needs nothing of Proofwire.

mod boxes;
mod graphs;
mod names;
mod types;
mod variables;
mod vocabulary;

use crate::{lexer, ltac::bracketed};
use graphs::Compiler;
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{GoalOrderKind, SearchOrderKind, Strategy};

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
    let strategy = &*strategy.upgraded();
    let mut compiler = Compiler::new(strategy);
    let calls = calls(strategy);
    if calls.node_count() == 0 {
        compiler
            .remarks
            .push(format!("the tactic always fails: there is no graph tactic `{}`", strategy.main));
    }
    let mut groups = Vec::new();
    // Callees come before their callers.
    for group in kosaraju_scc(&calls) {
        let is_recursive = group.len() > 1 || calls.contains_edge(group[0], group[0]);
        groups.push(compiler.define(group, is_recursive));
    }
    let (proving, advancing) = (compiler.run_main("fail"), compiler.run_main("idtac"));
    let (proving, advancing) = (bracketed(&proving), bracketed(&advancing));
    let Compiler { vocabulary, mut remarks, .. } = compiler;
    for (at, graph) in strategy.graphs().filter(|(at, _)| calls.contains_node(at.tactic.as_str())) {
        let search =
            graph.search.filter(|it| *it != SearchOrderKind::Depth).map(SearchOrderKind::word);
        let goal = graph.goal.filter(|it| *it != GoalOrderKind::Newest).map(GoalOrderKind::word);
        let orders = search.into_iter().chain(goal);
        remarks.extend(orders.map(|order| {
            format!(
                "the order `{order}` of {at} is lost: Ltac goes depth first, from left to right"
            )
        }));
    }

    let tactic = vocabulary.names.main;
    let main = if proving == advancing {
        format!("Ltac {tactic} :=\n  [> unshelve {proving}; fail .. ].")
    } else {
        let about =
            lexer::comment("A proof if there is one. Otherwise, the goals that reach the outputs.");
        format!("{about}\nLtac {tactic} :=\n  (unshelve {proving}; fail)\n  + {advancing}.")
    };
    let body = [vocabulary.definitions, groups, vec![main]].concat().join("\n\n");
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
