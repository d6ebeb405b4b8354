//! Edits to the named goal types.

use super::{Refusal, TypeEdit};
use proofwire_core::{GoalType, Strategy, TypeName, TypeText, canonical, transform::rename_type};

pub(super) fn change(strategy: &mut Strategy, edit: TypeEdit) -> Result<(), Refusal> {
    match edit {
        TypeEdit::Add(name, _) if strategy.named_type(name.as_str()).is_some() => {
            Err(Refusal(format!("there is already a type named `{name}`")))
        }
        TypeEdit::Add(name, text) | TypeEdit::Redefine(name, text) => define(strategy, name, text),
        TypeEdit::Rename(old, new) => Ok(rename_type(strategy, &old, &new)?),
        TypeEdit::Remove(name) => remove(strategy, &name),
    }
}

pub(super) fn define(
    strategy: &mut Strategy,
    name: TypeName,
    text: TypeText,
) -> Result<(), Refusal> {
    if name.as_str().parse() != Ok(GoalType::Atom { name: name.to_string(), args: Vec::new() }) {
        return Err(Refusal(format!("`{name}` cannot be the name of a goal type")));
    }
    let spelt = strategy.named_type(name.as_str()).map_or(name, |(known, _)| known.clone());
    strategy.types.insert(spelt, text);
    Ok(())
}

fn remove(strategy: &mut Strategy, name: &TypeName) -> Result<(), Refusal> {
    let definition = strategy.types.shift_remove(name).ok_or_else(Refusal::gone)?;
    // A definition that does not parse has no meaning to keep.
    let Ok(definition) = definition.parse() else { return Ok(()) };
    let is_it = |atom: &str, args: &[String]| {
        args.is_empty() && canonical(atom) == canonical(name.as_str())
    };
    let opened = |text: &TypeText| {
        let parsed = text
            .parse()
            .ok()
            .filter(|parsed| parsed.atoms().iter().any(|(atom, args)| is_it(atom, args)))?;
        Some(TypeText::from(
            parsed.map_atoms(&mut |atom, args| is_it(atom, args).then(|| definition.clone())),
        ))
    };
    let users: Vec<_> = strategy
        .graphs()
        .filter(|(_, graph)| graph.wires.iter().any(|wire| opened(&wire.goal_type).is_some()))
        .map(|(at, _)| at)
        .collect();
    let open = |text: &mut TypeText| {
        if let Some(new) = opened(text) {
            *text = new;
        }
    };
    for at in users {
        for wire in strategy.graph_mut(&at).into_iter().flat_map(|graph| &mut graph.wires) {
            open(&mut wire.goal_type);
        }
    }
    for text in strategy.types.values_mut() {
        open(text);
    }
    Ok(())
}
