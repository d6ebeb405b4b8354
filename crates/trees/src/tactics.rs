//! The tactics whose names mean the same in every prover. An adapter spells each out in its
//! prover's own language, for the goal at hand, so that scripts need nothing of ours.

use crate::Dialect;
use proofwire_core::{prover::Entry, variables::sole_use};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    OptionalTerm,
    Hypothesis,
    /// A hypothesis or the name of a fact, and perhaps a direction.
    Fact,
}

#[derive(Clone, Copy, Debug)]
pub struct SharedTactic {
    pub name: &'static str,
    pub takes: Takes,
    help: &'static str,
}

const fn entry(name: &'static str, takes: Takes, help: &'static str) -> SharedTactic {
    SharedTactic { name, takes, help }
}

const SHARED: &[SharedTactic] = &[
    entry("intro", Takes::Nothing, "The introduction rule of the connective or quantifier"),
    entry("intros", Takes::Nothing, "Moves leading variables and premises into the context"),
    entry("forall_intro", Takes::Nothing, "Proves a universal formula for a new variable"),
    entry("exists_intro", Takes::OptionalTerm, "Gives the witness of an existential formula"),
    entry("and_intro", Takes::Nothing, "Proves each half of a conjunction"),
    entry("or_intro", Takes::Nothing, "Proves one half of a disjunction"),
    entry("implies_intro", Takes::Nothing, "Assumes the premise of an implication"),
    entry("iff_intro", Takes::Nothing, "Proves an equivalence in each direction"),
    entry("not_intro", Takes::Nothing, "Assumes what is denied, and asks for falsity"),
    entry("as_implication", Takes::Nothing, "Says a connective with implications"),
    entry("by_contradiction", Takes::Nothing, "Assumes the negated conclusion"),
    entry("ext", Takes::Nothing, "Proves two functions equal at every argument"),
    entry("refl", Takes::Nothing, "Closes an equation with equal sides, or truth"),
    entry("assumption", Takes::Nothing, "Closes a conclusion that is a hypothesis"),
    entry("try_close", Takes::Nothing, "Closes a plainly true goal, and hands on any other"),
    entry("destruct", Takes::Hypothesis, "Replaces a hypothesis by its parts"),
    entry("drop", Takes::Hypothesis, "Leaves a hypothesis out"),
    entry("rewrite", Takes::Fact, "Rewrites once with a hypothesis or a fact; `<-` turns it round"),
    entry("simp", Takes::Nothing, "Simplifies, and hands on a goal that is simple already"),
    entry("cases", Takes::OptionalTerm, "Splits on the term, or on each variable in turn"),
    entry("split", Takes::Nothing, "Splits on the first condition, or atom under a connective"),
    entry(
        "induct",
        Takes::OptionalTerm,
        "Structural induction on the variable, or on each in turn",
    ),
    entry("induct_rec", Takes::Nothing, "Induction along the recursion of each function in turn"),
    entry("ripple", Takes::Nothing, "One rewrite that moves a wave-front to the top or a sink"),
    entry("strong_fert", Takes::Nothing, "Closes the goal with an instance of a hypothesis"),
    entry("weak_fert", Takes::Nothing, "Rewrites with a hypothesis"),
];

fn offered<D: Dialect>() -> impl Iterator<Item = SharedTactic> {
    SHARED.iter().copied().filter(|it| !D::LACKS.contains(&it.name))
}

pub fn shared_names<D: Dialect>() -> impl Iterator<Item = &'static str> {
    offered::<D>().map(|it| it.name)
}

pub(crate) fn entries<D: Dialect>() -> Vec<Entry> {
    let shared = offered::<D>().map(|it| (it.name, it.help));
    shared.chain(D::PALETTE.iter().copied()).map(|(name, help)| Entry::new(name, help)).collect()
}

/// The shared tactic that a box calls, and its arguments. They follow its text, or stand in it, as in
/// `destruct $H`. Any other text is the prover's own, such as `simp add: x`.
pub fn shared_tactic<D: Dialect>(
    text: &str,
    args: &[String],
) -> Option<(SharedTactic, Vec<String>)> {
    let (name, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    let shared = offered::<D>().find(|it| it.name == name)?;
    let inline = match (shared.takes, rest.trim()) {
        (Takes::Nothing, rest) if !rest.is_empty() || !args.is_empty() => return None,
        (_, "") => Vec::new(),
        (_, rest) if D::OWN_NAMES.contains(&name) && sole_use(rest).is_none() => return None,
        (Takes::OptionalTerm, term) => vec![term.to_owned()],
        (_, words) => words.split_whitespace().map(str::to_owned).collect(),
    };
    Some((shared, [&inline[..], args].concat()))
}
