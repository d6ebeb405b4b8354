//! What a strategy becomes before it runs, and which of its texts are programs.

use crate::{Dialect, Fragment, Test, shared_tactic, test_named};
use proofwire_core::{NodeKind, Strategy, variables::escape};
use proofwire_formats::{
    mapping::{Call, Mapping, Role},
    tinker::embedded_ml,
};
use std::sync::Arc;

/// With the shared names for those of Tinker's libraries, and with the programs that a Tinker file
/// gave for its other boxes. It has variables.
pub fn adapted<D: Dialect>(strategy: &Strategy) -> Strategy {
    let mut adapted = strategy.upgraded().into_owned();
    let mut mapping = Mapping::default();
    for call in Call::all(&adapted) {
        let is_foreign = match call.role {
            Role::Atom => test_named::<D>(&call.name, call.args.len()).is_err(),
            Role::Tactic => {
                !D::OWN_NAMES.contains(&call.name.as_str())
                    && call.args.iter().all(|it| it.starts_with('$') || it == "hyps")
            }
        };
        if let Some(replacement) = call.suggestion().filter(|_| is_foreign) {
            // A suggestion that does not parse leaves the name, which is then reported as unknown.
            mapping.insert(call, &replacement).ok();
        }
    }
    mapping.apply(&mut adapted);
    let graphs = adapted.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs);
    for node in graphs.flat_map(|graph| Arc::make_mut(graph).boxes.values_mut()) {
        if let NodeKind::Atomic { tactic, args } = &node.kind
            && shared_tactic::<D>(tactic, args).is_none()
            && let Some(program) = embedded_ml(strategy, tactic)
            && let Some(tactic) = D::tinker_call(&escape(program), args)
        {
            node.kind = NodeKind::Atomic { tactic, args: Vec::new() };
        }
    }
    adapted
}

/// Each text that could do more than prove, as it is shown for consent.
pub fn carried_code<D: Dialect>(strategy: &Strategy) -> Vec<String> {
    let strategy = adapted::<D>(strategy);
    let (mut run, mut passed) = (Vec::new(), Vec::new());
    for Call { role, name, args, .. } in Call::all(&strategy) {
        match (role, test_named::<D>(&name, args.len())) {
            (Role::Tactic, _) => run.extend(own_text::<D>(&name, &args)),
            (_, Ok(Test::Succeeds)) => {
                run.extend(args.iter().filter_map(|it| own_text::<D>(it, &[])))
            }
            (_, Ok(Test::Let)) => passed.push(args[1].clone()),
            _ => {}
        }
    }
    // A text that is passed or bound runs only where a box takes in a variable.
    if run.iter().any(|text| text.contains('$')) {
        let boxes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
        run.extend(boxes.flat_map(|node| node.call_args.clone()).chain(passed));
        let wires = strategy.graphs().flat_map(|(_, graph)| &graph.wires);
        let types = wires.filter_map(|wire| strategy.open_type(&wire.goal_type).ok());
        for opened in types {
            let tested = opened.atoms().into_iter().filter(|it| matches!(it.0, "let" | "succeeds"));
            run.extend(
                tested.flat_map(|(_, args)| args).filter(|it| !it.starts_with('?')).cloned(),
            );
        }
    }
    run.retain(|text| D::is_code(text));
    run.sort();
    run.dedup();
    run
}

/// What the prover is given for a box, unless that is a shared tactic.
fn own_text<D: Dialect>(text: &str, args: &[String]) -> Option<String> {
    let texts = [text].into_iter().chain(args.iter().map(String::as_str));
    let texts: Vec<_> = texts.map(|it| vec![Fragment::Text(it.to_owned())]).collect();
    shared_tactic::<D>(text, args).is_none().then(|| D::tactic_text(&texts))
}
