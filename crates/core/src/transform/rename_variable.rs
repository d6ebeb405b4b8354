//! Renaming a variable.

use super::TransformError;
use crate::{
    Graph, Reading, Strategy, Variable,
    reading::edited,
    variables::{Effects, Occurrence, Role, Variables, in_text, in_type, is_variable_name},
};
use std::sync::Arc;

/// Renames a variable wherever it is bound, used or declared. The new name must be free.
///
/// The parameters of a named type are its own, and keep their names.
///
/// ```
/// use proofwire_core::{Graph, Strategy, transform::rename_variable};
///
/// let mut strategy = Strategy::new("main", Graph::default());
/// strategy.upgrade();
/// strategy.types.insert("split".into(), r#"matches("H : _ |- _"); big($H)"#.into());
/// rename_variable(&mut strategy, &"H".into(), &"K".into())?;
/// assert_eq!(strategy.types["split"].as_str(), r#"matches("K : _ |- _"); big($K)"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn rename_variable(
    strategy: &mut Strategy,
    old: &Variable,
    new: &Variable,
) -> Result<(), TransformError> {
    if !is_variable_name(new.as_str()) {
        return Err(TransformError::Undefined(format!("`{new}` cannot be the name of a variable")));
    }
    let names = variable_names(strategy);
    if !names.contains(old) {
        return Err(TransformError::Unknown(format!("there is no variable `{old}`")));
    }
    let free: Vec<_> = strategy.named_types().map(|it| !it.params.contains(old)).collect();
    let is_captured = strategy.named_types().zip(&free).any(|(named, is_free)| {
        *is_free
            && named.params.contains(new)
            && in_type(named.text.as_str()).iter().any(|it| it.name == *old)
    });
    if old != new && (names.contains(new) || is_captured) {
        return Err(TransformError::Undefined(format!("the name `{new}` is already in use")));
    }
    let mut result = strategy.clone();
    for (text, _) in result.types.values_mut().zip(free).filter(|(_, is_free)| *is_free) {
        *text = renamed(text.as_str(), in_type, old, new).into();
    }
    for tactic in result.tactics.values_mut() {
        for declared in tactic.params.iter_mut().chain(&mut tactic.locals).filter(|it| *it == old) {
            *declared = new.clone();
        }
        for graph in &mut tactic.graphs {
            rename_in_graph(graph, old, new);
        }
    }
    // A bare argument of a named type can become the name of a hypothesis, and is not seen above.
    let mut effects = Effects::new(&result);
    let wires = result.graphs().flat_map(|(_, graph)| &graph.wires);
    let missed =
        wires.map(|it| it.goal_type.clone()).find(|it| effects.of_text(it).may_bind.contains(old));
    if let Some(text) = missed.filter(|_| old != new) {
        return Err(TransformError::Undefined(format!(
            "`{text}` binds `{old}` through an argument: write it `?{old}` there first"
        )));
    }
    *strategy = result;
    Ok(())
}

/// Every variable that a strategy binds, uses or declares.
pub(super) fn variable_names(strategy: &Strategy) -> Variables {
    let mut names = Variables::new();
    if strategy.reading == Reading::Literal {
        return names;
    }
    for named in strategy.named_types() {
        let found = in_type(named.text.as_str()).into_iter().map(|it| it.name);
        names.extend(found.filter(|name| !named.params.contains(name)));
    }
    names.extend(strategy.tactics.values().flat_map(|tactic| tactic.own_variables().cloned()));
    for (_, graph) in strategy.graphs() {
        let in_wires = graph.wires.iter().flat_map(|wire| in_type(wire.goal_type.as_str()));
        let in_boxes =
            graph.boxes.values().flat_map(|node| node.texts()).flat_map(|it| in_text(it));
        names.extend(in_wires.chain(in_boxes).map(|it| it.name));
    }
    names
}

pub(super) fn rename_in_graph(graph: &mut Arc<Graph>, old: &Variable, new: &Variable) {
    Graph::rewrite(graph, |it| renamed(it, in_type, old, new), |it| renamed(it, in_text, old, new));
}

fn renamed(
    text: &str,
    find: fn(&str) -> Vec<Occurrence>,
    old: &Variable,
    new: &Variable,
) -> String {
    let edits = find(text).into_iter().filter(|it| it.name == *old).map(|found| {
        let is_marked = text[found.range.clone()] != *old.as_str();
        let sign = match found.role {
            _ if !is_marked => "",
            Role::Binds => "?",
            Role::Uses => "$",
        };
        (found.range, format!("{sign}{new}"))
    });
    edited(text, edits)
}
