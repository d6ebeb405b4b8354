//! Renaming, and bringing one strategy's definitions into another.

use super::TransformError;
use crate::{
    GoalType, NodeKind, Strategy, TacticName, TypeName, TypeText, fresh_name, names::canonical,
};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The definitions that an import had to give new names, as (old, new).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renames {
    pub types: Vec<(TypeName, TypeName)>,
    pub tactics: Vec<(TacticName, TacticName)>,
}

impl Renames {
    /// What a graph tactic of the imported strategy is now called.
    pub fn tactic(&self, name: &TacticName) -> TacticName {
        self.tactics.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new).clone()
    }
}

/// Adds the types and graph tactics of `guest` to `host`. Equal definitions are shared; a name that
/// would change its meaning for either side gets a numbered form.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::{Graph, Strategy, transform::import};
///
/// let mut host = Strategy::new("paying", Graph::default());
/// let renames = import(&mut host, &paying());
/// assert_eq!(renames.tactic(&"paying".into()).as_str(), "paying_2");
/// ```
pub fn import(host: &mut Strategy, guest: &Strategy) -> Renames {
    let mut guest = guest.clone();
    let mut renames = Renames::default();
    let (host_atoms, guest_atoms) = (prover_atoms(host), prover_atoms(&guest));
    let fresh_type = |name: &TypeName, host: &Strategy, guest: &Strategy| {
        TypeName::from(fresh_name(name.as_str(), |each| {
            host.named_type(each).or(guest.named_type(each)).is_some()
                || host_atoms.contains(&canonical(each))
                || guest_atoms.contains(&canonical(each))
        }))
    };
    // A named type of the host must not capture an atom that the guest takes from the prover.
    let shadowing =
        host.types.keys().filter(|name| guest_atoms.contains(&canonical(name.as_str())));
    for name in shadowing.cloned().collect::<Vec<_>>() {
        replace_type_name(host, &name, &fresh_type(&name, host, &guest));
    }
    // A renaming can make a definition that used the name differ in turn, hence the loops.
    let normal =
        |text: &TypeText| text.parse().map(|parsed| parsed.normalised()).map_err(|_| text.clone());
    while let Some(name) = guest.types.iter().find_map(|(name, text)| {
        let differs =
            host.named_type(name.as_str()).is_some_and(|(_, own)| normal(own) != normal(text));
        (differs || host_atoms.contains(&canonical(name.as_str()))).then(|| name.clone())
    }) {
        let new = fresh_type(&name, host, &guest);
        replace_type_name(&mut guest, &name, &new);
        renames.types.push((name, new));
    }
    while let Some(name) = guest.tactics.iter().find_map(|(name, tactic)| {
        host.tactics.get(name).is_some_and(|own| own != tactic).then(|| name.clone())
    }) {
        let taken =
            |each: &str| host.tactics.contains_key(each) || guest.tactics.contains_key(each);
        let new = TacticName::from(fresh_name(name.as_str(), taken));
        replace_tactic_name(&mut guest, &name, &new);
        renames.tactics.push((name, new));
    }
    for (name, text) in guest.types {
        if host.named_type(name.as_str()).is_none() {
            host.types.insert(name, text);
        }
    }
    host.tactics.extend(guest.tactics);
    renames
}

/// Renames a graph tactic and every use of it.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::rename_tactic;
///
/// let mut strategy = paying();
/// rename_tactic(&mut strategy, &"paying".into(), &"settling".into())?;
/// assert_eq!(strategy.main.as_str(), "settling");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn rename_tactic(
    strategy: &mut Strategy,
    old: &TacticName,
    new: &TacticName,
) -> Result<(), TransformError> {
    if new.as_str().trim().is_empty() {
        return Err(TransformError::Undefined("a graph tactic needs a name".into()));
    }
    if old != new && strategy.tactics.contains_key(new) {
        return Err(TransformError::NameTaken(new.clone()));
    }
    replace_tactic_name(strategy, old, new);
    Ok(())
}

/// Renames a goal type and every use of it.
///
/// ```
/// use proofwire_core::{Graph, Strategy, transform::rename_type};
///
/// let mut strategy = Strategy::new("main", Graph::default());
/// strategy.types.insert("base".into(), "not(step)".into());
/// strategy.types.insert("step".into(), "hyp_embeds".into());
/// rename_type(&mut strategy, &"step".into(), &"embedded".into())?;
/// assert_eq!(strategy.types["base"].as_str(), "not(embedded)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn rename_type(
    strategy: &mut Strategy,
    old: &TypeName,
    new: &TypeName,
) -> Result<(), TransformError> {
    if new.as_str().parse() != Ok(bare_atom(new)) {
        return Err(TransformError::Undefined(format!(
            "`{new}` cannot be the name of a goal type"
        )));
    }
    let spelling = canonical(new.as_str());
    let in_use =
        strategy.named_type(new.as_str()).is_some() || prover_atoms(strategy).contains(&spelling);
    if in_use && spelling != canonical(old.as_str()) {
        return Err(TransformError::Undefined(format!("the name `{new}` is already in use")));
    }
    replace_type_name(strategy, old, new);
    Ok(())
}

fn bare_atom(name: &TypeName) -> GoalType {
    GoalType::Atom { name: name.to_string(), args: Vec::new() }
}

/// The argument-free names that a strategy uses without defining them.
fn prover_atoms(strategy: &Strategy) -> FxHashSet<String> {
    let wires = strategy.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| &wire.goal_type);
    let texts: FxHashSet<_> = wires.chain(strategy.types.values()).collect();
    let mut names = FxHashSet::default();
    for parsed in texts.into_iter().flat_map(TypeText::parse) {
        let bare = parsed.atoms().into_iter().filter(|(_, args)| args.is_empty());
        names.extend(bare.map(|(name, _)| canonical(name)));
    }
    for name in strategy.types.keys() {
        names.remove(&canonical(name.as_str()));
    }
    names
}

fn replace_type_name(strategy: &mut Strategy, old: &TypeName, new: &TypeName) {
    let spelling = canonical(old.as_str());
    let renamed = |text: &TypeText| {
        let parsed = text.parse().ok()?;
        let mapped = parsed.map_atoms(&mut |name, args| {
            (args.is_empty() && canonical(name) == spelling).then(|| bare_atom(new))
        });
        (mapped != parsed).then(|| TypeText::from(mapped))
    };
    strategy.types = std::mem::take(&mut strategy.types)
        .into_iter()
        .map(|(name, text)| {
            (if name == *old { new.clone() } else { name }, renamed(&text).unwrap_or(text))
        })
        .collect();
    for graph in strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
        for index in 0..graph.wires.len() {
            if let Some(text) = renamed(&graph.wires[index].goal_type) {
                Arc::make_mut(graph).wires[index].goal_type = text;
            }
        }
    }
}

fn replace_tactic_name(strategy: &mut Strategy, old: &TacticName, new: &TacticName) {
    let renamed = |name: TacticName| if name == *old { new.clone() } else { name };
    strategy.main = renamed(strategy.main.clone());
    strategy.tactics = std::mem::take(&mut strategy.tactics)
        .into_iter()
        .map(|(name, tactic)| (renamed(name), tactic))
        .collect();
    let graphs = strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs);
    for graph in graphs.filter(|graph| graph.callees().any(|callee| callee == old)) {
        for node in Arc::make_mut(graph).boxes.values_mut() {
            if let NodeKind::Nested(name) = &mut node.kind {
                *name = renamed(name.clone());
            }
        }
    }
}
