//! Renaming, and bringing one strategy's definitions into another.

use super::{TransformError, check_not_passed};
use crate::{
    NamedType, NodeKind, Reading, Strategy, TacticName, TypeExpr, TypeName, TypeText, Variable,
    fresh_name,
    named_types::heading,
    names::canonical,
    variables::{Effects, escape, run_arguments},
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
/// would change its meaning for either side gets a numbered form. If only one of the two reads
/// variables, the other is [upgraded](Strategy::upgrade).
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
    if host.reading != guest.reading {
        host.upgrade();
        guest.upgrade();
    }
    let types = import_types(host, &mut guest);
    let tactics = import_tactics(host, guest);
    Renames { types, tactics }
}

fn import_types(host: &mut Strategy, guest: &mut Strategy) -> Vec<(TypeName, TypeName)> {
    let mut renames = Vec::new();
    let (host_atoms, guest_atoms) = (prover_atoms(host), prover_atoms(guest));
    let fresh_type = |named: &NamedType, host: &Strategy, guest: &Strategy| {
        let fresh = fresh_name(named.name, |name| {
            let each = NamedType { name, ..named.clone() };
            twin(host, &each).or(twin(guest, &each)).is_some()
                || captures(&each, &host_atoms)
                || captures(&each, &guest_atoms)
        });
        (named.key.clone(), key_of(&fresh, &named.params))
    };
    // A named type of the host must not capture an atom that the guest takes from the prover.
    let first_shadowing = |host: &Strategy, guest: &Strategy| {
        host.named_types()
            .find(|it| captures(it, &guest_atoms))
            .map(|it| fresh_type(&it, host, guest))
    };
    while let Some((old, new)) = first_shadowing(host, guest) {
        replace_type_name(host, &old, &new);
    }
    // A renaming can make a definition that used the name differ in turn, hence the loop.
    let first_clash = |host: &Strategy, guest: &Strategy| {
        let clashes = |named: &NamedType| {
            twin(host, named).is_some_and(|own| !is_same_definition(host, &own, named))
                || captures(named, &host_atoms)
        };
        guest.named_types().find(clashes).map(|it| fresh_type(&it, host, guest))
    };
    while let Some((old, new)) = first_clash(host, guest) {
        replace_type_name(guest, &old, &new);
        renames.push((old, new));
    }
    for named in guest.named_types() {
        if twin(host, &named).is_none() {
            host.types.insert(named.key.clone(), named.text.clone());
        }
    }
    renames
}

fn import_tactics(host: &mut Strategy, mut guest: Strategy) -> Vec<(TacticName, TacticName)> {
    let mut renames = Vec::new();
    // Nor must a graph tactic capture an argument by which the other side passes a tactic of the prover.
    let provers = |strategy: &Strategy| -> Vec<TacticName> {
        let names = run_arguments(strategy).into_iter().map(|it| TacticName::from(it.name));
        names.filter(|name| !strategy.tactics.contains_key(name)).collect()
    };
    let (ours, theirs) = (provers(host), provers(&guest));
    let fresh = |name: &TacticName, host: &Strategy, guest: &Strategy| {
        TacticName::from(fresh_name(name.as_str(), |each| {
            host.tactics.contains_key(each)
                || guest.tactics.contains_key(each)
                || ours.iter().chain(&theirs).any(|it| it.as_str() == each)
        }))
    };
    for name in &theirs {
        if host.tactics.contains_key(name) {
            replace_tactic_name(host, name, &fresh(name, host, &guest));
        }
    }
    // As with types, a renaming can make a caller differ in turn.
    while let Some(name) = guest.tactics.iter().find_map(|(name, tactic)| {
        (host.tactics.get(name).is_some_and(|own| own != tactic) || ours.contains(name))
            .then(|| name.clone())
    }) {
        let new = fresh(&name, host, &guest);
        replace_tactic_name(&mut guest, &name, &new);
        renames.push((name, new));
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
    if old != new {
        check_not_passed(strategy, new)?;
    }
    replace_tactic_name(strategy, old, new);
    Ok(())
}

/// Renames a goal type and every use of it. It keeps its parameters, unless `new` lists others.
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
    let declared = heading(new.as_str()).filter(|_| strategy.reading == Reading::Variables);
    let before = strategy.named_types().find(|it| it.key == old);
    let (old_name, kept) = before.map_or((old.as_str(), Vec::new()), |it| (it.name, it.params));
    let (name, params) = declared.unwrap_or((new.as_str(), kept));
    let bare = TypeExpr::Atom { name: name.to_owned(), args: Vec::new() };
    if strategy.parse_type(&name.into()) != Ok(bare) {
        return Err(TransformError::Undefined(format!(
            "`{new}` cannot be the name of a goal type"
        )));
    }
    let (key, text) = (key_of(name, &params), TypeText::default());
    let named = NamedType { key: &key, name, params, text: &text };
    let in_use = twin(strategy, &named).is_some_and(|it| it.key != old)
        || captures(&named, &prover_atoms(strategy));
    if in_use && canonical(name) != canonical(old_name) {
        return Err(TransformError::Undefined(format!("the name `{new}` is already in use")));
    }
    replace_type_name(strategy, old, &key);
    Ok(())
}

fn key_of(name: &str, params: &[Variable]) -> TypeName {
    let params: Vec<_> = params.iter().map(Variable::as_str).collect();
    if params.is_empty() { name.into() } else { format!("{name}({})", params.join(", ")).into() }
}

/// The strategy's own definition of the same name.
fn twin<'a>(strategy: &'a Strategy, named: &NamedType) -> Option<NamedType<'a>> {
    let spelling = canonical(named.name);
    strategy.named_types().find(|it| {
        it.params.is_empty() == named.params.is_empty() && canonical(it.name) == spelling
    })
}

/// The order of a type's parts matters only where it has variables.
fn is_same_definition(host: &Strategy, own: &NamedType, other: &NamedType) -> bool {
    let normal = |text: &TypeText| Some(text.parse().ok()?.normalised());
    own.params == other.params
        && (own.text == other.text
            || normal(own.text).is_some_and(|it| Some(it) == normal(other.text))
                && (host.reading == Reading::Literal || Effects::new(host).is_literal(own.text)))
}

/// Canonical names, each with whether it has arguments.
type Atoms = FxHashSet<(String, bool)>;

fn captures(named: &NamedType, atoms: &Atoms) -> bool {
    let is_used = |has_args| atoms.contains(&(canonical(named.name), has_args));
    is_used(false) || !named.params.is_empty() && is_used(true)
}

/// The names that a strategy uses without defining them.
fn prover_atoms(strategy: &Strategy) -> Atoms {
    let wires = strategy.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| &wire.goal_type);
    let texts: FxHashSet<_> = wires.chain(strategy.types.values()).collect();
    let mut names = Atoms::default();
    for parsed in texts.into_iter().flat_map(|text| strategy.parse_type(text)) {
        names.extend(
            parsed.atoms().into_iter().map(|(name, args)| (canonical(name), !args.is_empty())),
        );
    }
    for named in strategy.named_types() {
        names.remove(&(canonical(named.name), !named.params.is_empty()));
    }
    names
}

fn replace_type_name(strategy: &mut Strategy, old: &TypeName, new: &TypeName) {
    let reading = strategy.reading;
    let [(old_name, has_params), (new_name, _)] = [old, new].map(|key| {
        let declared = heading(key.as_str()).filter(|_| reading == Reading::Variables);
        declared.map_or((key.as_str(), false), |(name, _)| (name, true))
    });
    let spelling = canonical(old_name);
    let renamed = |text: &TypeText| {
        let parsed = TypeExpr::parse(text.as_str(), reading).ok()?;
        let mapped = parsed.map_atoms(&mut |name, args| {
            (args.is_empty() != has_params && canonical(name) == spelling)
                .then(|| TypeExpr::Atom { name: new_name.to_owned(), args: args.to_vec() })
        });
        (mapped != parsed).then(|| mapped.text(reading))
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
    for passed in run_arguments(strategy).into_iter().filter(|it| it.name == old.as_str()) {
        let Some(graph) = strategy.graph_mut(&passed.graph) else { continue };
        let node = &mut graph.boxes[passed.at.0];
        let index = node.texts().count() - node.args().len() + passed.at.1;
        if let Some(arg) = node.texts_mut().nth(index) {
            *arg = escape(new.as_str());
        }
    }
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
