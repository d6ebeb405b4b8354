//! Edits to parameters, locals and the arguments that boxes pass.

use super::{Refusal, edit::Workpiece};
use proofwire_core::{
    BoxId, NodeKind, Strategy, TacticName, Variable, transform::OwnVariables,
    variables::is_variable_name,
};
use std::sync::Arc;

/// The argument that hands a parameter the caller's variable of the same name.
pub(super) fn passing_on(param: &Variable) -> String {
    format!("${param}")
}

pub(super) fn set_arguments(
    work: &mut Workpiece,
    id: &BoxId,
    new: Vec<String>,
) -> Result<(), Refusal> {
    let node = work.graph_mut().boxes.get_mut(id).ok_or_else(Refusal::gone)?;
    match &mut node.kind {
        NodeKind::Atomic { args, .. } => *args = new,
        NodeKind::Nested(_) => node.call_args = new,
        NodeKind::Identity => return Err(Refusal("an identity box takes no arguments".into())),
    }
    Ok(())
}

/// An argument stays with the name of its parameter or, where another name has taken its place, there.
pub(super) fn declare(
    strategy: &mut Strategy,
    name: &TacticName,
    OwnVariables { params, locals }: OwnVariables,
) -> Result<(), Refusal> {
    let all: Vec<_> = params.iter().chain(&locals).collect();
    for (number, variable) in all.iter().enumerate() {
        if !is_variable_name(variable.as_str()) {
            return Err(Refusal(format!("`{variable}` cannot be the name of a variable")));
        }
        if all[..number].contains(variable) {
            return Err(Refusal(format!("`{variable}` is declared twice")));
        }
    }
    let tactic = strategy.tactics.get_mut(name).ok_or_else(Refusal::gone)?;
    tactic.locals = locals;
    let old = std::mem::replace(&mut tactic.params, params.clone());
    if old == params {
        return Ok(());
    }
    let old_place = |(place, param): (usize, &Variable)| {
        let is_replaced = old.get(place).is_some_and(|it| !params.contains(it));
        old.iter().position(|it| it == param).or(is_replaced.then_some(place))
    };
    let places: Vec<_> = params.iter().enumerate().map(old_place).collect();
    let kind = NodeKind::Nested(name.clone());
    let graphs = strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs);
    for graph in graphs.filter(|graph| graph.callees().any(|callee| callee == name)) {
        for node in Arc::make_mut(graph).boxes.values_mut().filter(|node| node.kind == kind) {
            let argument = |(place, param): (&Option<usize>, &Variable)| {
                let kept = place.and_then(|place| node.call_args.get(place).cloned());
                kept.unwrap_or_else(|| passing_on(param))
            };
            node.call_args = places.iter().zip(&params).map(argument).collect();
        }
    }
    Ok(())
}
