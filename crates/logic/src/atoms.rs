//! The goal type atoms.

use crate::{
    binding::Argument,
    goal::Sequent,
    history::{Budget, Role},
    kernel::{Binder, Kind, Op, Term},
    laws::doubted,
    ripple,
    syntax::print::head_name,
    tactics::{Task, blockers, condition, induction_variables, resolutions, substitutions},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    Nothing,
    Symbols,
}

pub(crate) struct AtomEntry {
    pub(crate) name: &'static str,
    pub(crate) takes: Takes,
    pub(crate) help: &'static str,
    pub(crate) holds: fn(Task<'_>) -> bool,
}

const fn entry(
    name: &'static str,
    takes: Takes,
    holds: fn(Task<'_>) -> bool,
    help: &'static str,
) -> AtomEntry {
    AtomEntry { name, takes, help, holds }
}

pub(crate) const ATOMS: &[AtomEntry] = &[
    entry(
        "top_symbol",
        Takes::Symbols,
        |it| is_headed(it.goal.conclusion(), it.args),
        "The conclusion's outermost symbol is one of these",
    ),
    entry(
        "has_symbol",
        Takes::Symbols,
        |it| it.goal.conclusion().subterms().any(|term| is_headed(term, it.args)),
        "One of these symbols occurs in the conclusion",
    ),
    entry(
        "hyp_top_symbol",
        Takes::Symbols,
        |it| it.goal.hypotheses().iter().any(|term| is_headed(term, it.args)),
        "One of these symbols heads some hypothesis",
    ),
    entry(
        "inductable",
        Takes::Nothing,
        |it| !induction_variables(it.goal).is_empty(),
        "Structural induction applies to some variable",
    ),
    entry(
        "hyp_embeds",
        Takes::Nothing,
        |it| ripple::hyp_embeds(it.goal),
        "Some hypothesis is embedded in the conclusion",
    ),
    entry(
        "measure_reducible",
        Takes::Nothing,
        can_ripple,
        "Some rewrite moves a wave-front towards the top or a sink",
    ),
    entry("measure_reduces", Takes::Nothing, can_ripple, "Another spelling of measure_reducible"),
    entry(
        "hyp_subst",
        Takes::Nothing,
        |it| !substitutions(it.goal).is_empty(),
        "Some hypothesis is an equation that can rewrite the conclusion",
    ),
    entry(
        "hyp_bck_res",
        Takes::Nothing,
        |it| !resolutions(it.goal).is_empty(),
        "Some hypothesis resolves with the conclusion",
    ),
    entry(
        "splittable",
        Takes::Nothing,
        |it| condition(it.goal).is_some(),
        "There is a condition for `split`",
    ),
    entry(
        "blocked",
        Takes::Nothing,
        |it| !blockers(it.goal).is_empty(),
        "There is a term for `unblock`",
    ),
    entry(
        "conjectured",
        Takes::Nothing,
        |it| matches!(it.goal.history.role, Role::Conjecture | Role::Law),
        "The goal is a guess that `conjecture`, `law` or `terminates` has just offered",
    ),
    entry(
        "doubted",
        Takes::Nothing,
        |it| !doubted(it).is_empty(),
        "The goal depends on a function whose termination `terminates` has yet to look into",
    ),
    entry(
        "may_induct",
        Takes::Nothing,
        |it| it.goal.history.budget.as_ref().is_none_or(Budget::allows_induction),
        "The budget from `deepen`, if any, allows another induction",
    ),
    entry(
        "may_split",
        Takes::Nothing,
        |it| it.goal.history.budget.as_ref().is_none_or(Budget::allows_split),
        "The budget from `deepen`, if any, allows another `split`",
    ),
    entry(
        "may_guess",
        Takes::Nothing,
        |it| it.goal.history.budget.as_ref().is_none_or(Budget::allows_guess),
        "The budget from `deepen`, if any, allows another `unblock` or `instantiate`",
    ),
];

/// An atom that holds if it does of one of its arguments, which are terms.
pub(crate) struct TermAtom {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) holds: fn(&Sequent, &Term) -> bool,
}

pub(crate) const TERM_ATOMS: &[TermAtom] = &[
    TermAtom {
        name: "is_variable",
        help: "The term is a variable: is_variable($t)",
        holds: |_, term| term.as_var().is_some(),
    },
    TermAtom {
        name: "is_proof",
        help: "The value is a hypothesis of the goal: is_proof($H)",
        holds: |goal, term| goal.hypotheses().contains(term),
    },
    TermAtom {
        name: "is_data",
        help: "The term is a variable of a datatype: is_data($x)",
        holds: |_, term| term.as_var().is_some() && !term.ty().constructors().is_empty(),
    },
    TermAtom {
        name: "has_match",
        help: "An `if` occurs in the term, as it does for a `match`: has_match($t)",
        holds: |_, term| term.subterms().any(|it| it.as_op::<3>(Op::Ite).is_some()),
    },
];

fn can_ripple(task: Task<'_>) -> bool {
    !ripple::steps(task.knowledge, task.goal).is_empty()
}

fn is_headed(term: &Term, symbols: &[Argument]) -> bool {
    let top = match term.kind() {
        Kind::Var(_) | Kind::Bound(_) => return false,
        Kind::Bind(Binder::Forall, ..) => "forall",
        Kind::Bind(Binder::Exists, ..) => "exists",
        Kind::Bind(Binder::Lambda, ..) => "lambda",
        Kind::App(..) if term.as_op(Op::Eq).is_some_and(|[side, _]| side.ty().is_bool()) => "iff",
        Kind::App(head, _) => head_name(head),
    };
    symbols.iter().any(|symbol| same_name(&symbol.text, top))
}

/// In goal types, `-` and `_` are the same.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let plain = |byte| if byte == b'-' { b'_' } else { byte };
    a.bytes().map(plain).eq(b.bytes().map(plain))
}
