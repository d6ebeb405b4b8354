//! The tactics. None is trusted: each hands back subgoals and a way to make its goal's theorem.

mod arguments;
mod arith;
mod cases;
mod connectives;
mod elim;
mod follow;
mod generalise;
mod hypotheses;
mod induct;
mod intro;
mod lemmas;
mod measuring;
mod quantifiers;
mod rewrite;
mod simp;
mod splitting;
#[cfg(test)]
mod tests;

pub(crate) use arith::bounds_clash;
pub(crate) use hypotheses::{resolutions, substitutions};
pub(crate) use induct::induction_variables;
pub(crate) use simp::{Note, Simplification};
pub(crate) use splitting::{blockers, condition};

use crate::{
    binding::Argument,
    derivation::Reason,
    goal::{Refinement, Sequent},
    kernel::{Checked, Refusal, Theorem},
    knowledge::Knowledge,
    memory::Memory,
    ripple,
    syntax::ReadError,
};
use proofwire_core::{Interrupt, did_you_mean};
use std::rc::Rc;

/// What a tactic is given.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) knowledge: &'a Knowledge,
    pub(crate) memory: &'a Memory,
    pub(crate) goal: &'a Sequent,
    pub(crate) args: &'a [Argument],
    pub(crate) interrupt: &'a Interrupt,
}

/// Why a tactic could not be tried, as opposed to having no answer.
pub(crate) struct Objection(pub(crate) String);

/// Asked for one at a time, each with what is known by then.
pub(crate) type Alternatives = Box<dyn FnMut(Task<'_>) -> Option<Refinement>>;
pub(crate) type Answer = Result<Alternatives, Objection>;

pub(crate) struct TacticEntry {
    pub(crate) name: &'static str,
    pub(crate) max_args: usize,
    pub(crate) help: &'static str,
    pub(crate) run: fn(Task<'_>) -> Answer,
}

const fn entry(
    name: &'static str,
    max_args: usize,
    run: fn(Task<'_>) -> Answer,
    help: &'static str,
) -> TacticEntry {
    TacticEntry { name, max_args, help, run }
}

pub(crate) const TACTICS: &[TacticEntry] = &[
    entry(
        "intro",
        0,
        intro::any,
        "Applies the introduction rule of the conclusion's connective or quantifier",
    ),
    entry(
        "intros",
        0,
        intro::all_premises,
        "Moves every leading forall and premise into the context; never fails",
    ),
    entry("forall_intro", 0, intro::forall, "Proves `forall x. p` for a fresh x"),
    entry(
        "exists_intro",
        1,
        intro::exists,
        "Proves `exists x. p` with the given witness, or offers candidates",
    ),
    entry("and_intro", 0, intro::and, "Splits `p && q` into two goals"),
    entry("or_intro", 0, intro::or, "Proves `p || q` by p, or else by q assuming `not p`"),
    entry("implies_intro", 0, intro::implies, "Proves `p -> q` by assuming p"),
    entry("iff_intro", 0, intro::iff, "Splits `p <-> q` into both directions"),
    entry("not_intro", 0, intro::not, "Proves `not p` by assuming p and proving false"),
    entry(
        "as_implication",
        0,
        connectives::as_implication,
        "Says the conclusion's `||`, `not`, `<->` or `if` with `->` and `&&`",
    ),
    entry("ext", 0, intro::extensionality, "Proves two functions equal at every argument"),
    entry("refl", 0, intro::reflexivity, "Closes `t = t` and `true`"),
    entry(
        "assumption",
        0,
        hypotheses::assumption,
        "Closes a goal whose conclusion is a hypothesis",
    ),
    entry(
        "try_close",
        0,
        hypotheses::try_close,
        "Closes a goal whose conclusion is a hypothesis or whose hypotheses clash, else hands it on",
    ),
    entry(
        "rewrite",
        2,
        rewrite::rewrite,
        "Rewrites once with a hypothesis, or the named lemma or function; add `<-` to go right to left",
    ),
    entry(
        "simp",
        0,
        simp::simp,
        "Simplifies with definitions, lemmas and hypotheses; closes what becomes true",
    ),
    entry(
        "cases",
        1,
        cases::cases,
        "Splits on the given term, or on each condition and variable in turn",
    ),
    entry(
        "induct",
        1,
        induct::one_step,
        "Structural induction on the given term, or on each in turn",
    ),
    entry(
        "induct2",
        1,
        induct::two_step,
        "Two-step induction, with the hypothesis two constructors down",
    ),
    entry(
        "ripple",
        0,
        ripple_once,
        "One rewrite that moves a wave-front towards the top or a sink",
    ),
    entry(
        "strong_fert",
        0,
        hypotheses::strong_fertilisation,
        "Closes the goal with an instance of a hypothesis",
    ),
    entry(
        "weak_fert",
        0,
        hypotheses::weak_fertilisation,
        "Rewrites part of the conclusion with an equation among the hypotheses",
    ),
    entry(
        "split",
        0,
        splitting::split_condition,
        "Splits on the first condition of an `if`, or atom under a connective",
    ),
    entry(
        "unblock",
        0,
        splitting::unblock,
        "Splits on a term whose constructor a half-evaluated call waits for",
    ),
    entry(
        "induct_rec",
        0,
        follow::induct_by_recursion,
        "Induction along each function's recursion, generalising the variables that change",
    ),
    entry(
        "arith",
        0,
        arith::arith,
        "Closes the goal by linear arithmetic on integers, or adds an equation that its bounds imply",
    ),
    entry(
        "use",
        1,
        quantifiers::use_facts,
        "Adds the named lemma, or else all axioms, to the hypotheses",
    ),
    entry("destruct", 1, elim::destruct, "Takes the given hypothesis apart"),
    entry(
        "apply",
        1,
        elim::apply,
        "Proves the conclusion by the given hypothesis or lemma, and asks for its premises",
    ),
    entry("drop", 1, elim::drop_hypothesis, "Drops the given hypothesis"),
    entry("obtain", 0, quantifiers::obtain, "Names the witness of an existential hypothesis"),
    entry(
        "instantiate",
        9,
        quantifiers::instantiate,
        "Replaces universal hypotheses, or the given one, by instances at the given terms or that fit the goal; or else adds those",
    ),
    entry(
        "by_contradiction",
        0,
        quantifiers::by_contradiction,
        "Assumes the negated conclusion and proves false",
    ),
    entry(
        "generalise",
        1,
        generalise::generalise,
        "Puts a variable for the given term, or for subterms wherever testing finds the goal still true",
    ),
    entry(
        "weaken",
        0,
        generalise::weaken,
        "Drops the hypotheses, or the conclusion, that testing finds needless",
    ),
    entry(
        "cancel",
        0,
        generalise::cancel,
        "Strips what both sides of an equation share, where testing finds the rest true",
    ),
    entry(
        "test",
        1,
        lemmas::test,
        "Fails if the goal is false on one of this many random samples (100), else hands it on",
    ),
    entry(
        "narrow",
        1,
        lemmas::narrow,
        "Fails if narrowing finds the goal false within this many thousand calls (100), else hands it on",
    ),
    entry(
        "deepen",
        3,
        lemmas::deepen,
        "Offers ever larger budgets, up to these nested inductions (3), nested guesses (3) and cases in all (500)",
    ),
    entry(
        "lemma",
        0,
        lemmas::lemma,
        "Remembers the goal's proof as a lemma; closes it if it is one, fails if it was just tried",
    ),
    entry(
        "conjecture",
        1,
        lemmas::conjecture,
        "Offers, beside the goal, each equation between terms up to this size (5) that passes testing",
    ),
    entry(
        "law",
        0,
        measuring::law,
        "Offers, beside the goal, what one of its functions seems to do to sizes, occurrences or a property",
    ),
    entry(
        "measure",
        0,
        simp::measure,
        "Simplifies with laws, measures and hypotheses, and unfolds no recursive function of the file",
    ),
    entry(
        "follow",
        0,
        measuring::follow,
        "Induction along the first call whose arguments are variables",
    ),
    entry(
        "unfold",
        0,
        measuring::unfold,
        "Uses one equation on each call whose arguments are patterns",
    ),
    entry(
        "compare",
        0,
        measuring::compare,
        "Adds the instances of laws that compare two of the goal's calls",
    ),
    entry(
        "backchain",
        0,
        elim::backchain,
        "Proves the conclusion by each lemma or hypothesis that ends in it, and asks for its premises",
    ),
    entry(
        "terminates",
        0,
        measuring::terminates,
        "Offers, beside the goal, that a measure falls with each call of a function that may not terminate",
    ),
    entry(
        "induct_int",
        0,
        induct::on_integers,
        "Induction on an integer, away from zero in both directions",
    ),
];

impl Task<'_> {
    fn named(&self, name: &str) -> Result<Rc<[Theorem]>, Objection> {
        self.knowledge.named(name).ok_or_else(|| {
            Objection(format!(
                "no lemma proved so far, axiom or function is named `{name}`{}",
                did_you_mean(name, self.knowledge.names())
            ))
        })
    }
}

impl From<Refusal> for Objection {
    fn from(refusal: Refusal) -> Self {
        Self(refusal.to_string())
    }
}

impl From<ReadError> for Objection {
    fn from(error: ReadError) -> Self {
        Self(format!("in the argument: {error}"))
    }
}

fn offer(alternatives: impl IntoIterator<Item = Refinement, IntoIter: 'static>) -> Answer {
    let mut alternatives = alternatives.into_iter();
    Ok(Box::new(move |_| alternatives.next()))
}

/// One alternative for each choice, made only when it is asked for.
fn offer_each<T: 'static>(
    goal: &Sequent,
    choices: Vec<T>,
    refine: impl Fn(&Sequent, T) -> Checked<Refinement> + 'static,
) -> Answer {
    let goal = goal.clone();
    offer(choices.into_iter().filter_map(move |choice| refine(&goal, choice).ok()))
}

fn ripple_once(task: Task<'_>) -> Answer {
    offer_each(task.goal, ripple::steps(task.knowledge, task.goal).to_vec(), |goal, step| {
        Ok(step.refinement(goal).because(Reason::Ripple))
    })
}
