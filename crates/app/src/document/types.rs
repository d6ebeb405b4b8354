//! Edits to the named goal types.

use super::{Refusal, TypeEdit};
use proofwire_core::{
    Graph, Strategy, TypeExpr, TypeName, TypeText, canonical, transform::rename_type,
};

pub(super) fn change(strategy: &mut Strategy, edit: TypeEdit) -> Result<(), Refusal> {
    match edit {
        TypeEdit::Add(name, _) if known_as(strategy, &name).is_some() => {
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
    let alone = with_only(strategy, &name, &text);
    let is_name = alone.named_types().all(|it| {
        let atom = TypeExpr::Atom { name: it.name.to_owned(), args: Vec::new() };
        alone.parse_type(&it.name.into()) == Ok(atom)
    });
    if !is_name {
        return Err(Refusal(format!("`{name}` cannot be the name of a goal type")));
    }
    match known_as(strategy, &name) {
        Some(known) if known.as_str().contains('(') && known != name => {
            let place = strategy.types.shift_remove_full(&known).map_or(0, |(place, ..)| place);
            strategy.types.shift_insert(place, name, text)
        }
        known => strategy.types.insert(known.unwrap_or(name), text),
    };
    Ok(())
}

/// The key of the named type that `key` would define again, whatever its spelling and parameters.
fn known_as(strategy: &Strategy, key: &TypeName) -> Option<TypeName> {
    let identity = |key: &TypeName| match key.as_str().split_once('(') {
        Some((name, _)) => (canonical(name.trim()), true),
        None => (canonical(key.as_str()), false),
    };
    strategy.types.keys().find(|known| identity(known) == identity(key)).cloned()
}

/// A strategy of the same reading that has just this named type.
fn with_only(strategy: &Strategy, key: &TypeName, text: &TypeText) -> Strategy {
    let mut alone = Strategy::new("main", Graph::default());
    alone.reading = strategy.reading;
    alone.types.insert(key.clone(), text.clone());
    alone
}

fn remove(strategy: &mut Strategy, name: &TypeName) -> Result<(), Refusal> {
    let definition = strategy.types.shift_remove(name).ok_or_else(Refusal::gone)?;
    let alone = with_only(strategy, name, &definition);
    // A use that cannot be opened has no meaning to keep.
    let opened = |text: &TypeText| {
        let opened = alone.open_type(text).ok()?;
        (opened != alone.parse_type(text).ok()?).then(|| opened.text(alone.reading))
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
