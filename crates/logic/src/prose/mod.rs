//! Writing a finished proof as a person would. Nothing here is trusted, or runs during a search.

mod calculation;
mod citing;
mod passage;
mod rewrites;
mod scope;
mod steps;
mod wording;

use crate::{
    Builtin,
    derivation::{Derivation, StepKey},
    goal::Sequent,
    kernel::{Checked, Op, Refusal, Term, Theorem},
    knowledge::Knowledge,
    laws::Descent,
    measures::Measure,
    memory::Memory,
    rewrite_log::distinct,
    terms::{implies_all, not},
};
use passage::Passage;
use proofwire_core::{
    Interrupt,
    prose::{Claim, Content, Line, Prose, Span, Taken, Title},
    prover::Proof,
};
use rustc_hash::FxHashMap;
use scope::Scope;
use std::rc::Rc;
use steps::Standing;
use wording::{Phrase, phrase};

/// What the search that found the proof has left behind.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub(crate) knowledge: &'a Knowledge,
    /// Without the lemmas of this search.
    pub(crate) at_first: &'a Knowledge,
    pub(crate) memory: &'a Memory,
    pub(crate) interrupt: &'a Interrupt,
}

struct Author<'a> {
    sources: Sources<'a>,
    steps: FxHashMap<StepKey, usize>,
    lemmas: Vec<Claim>,
    /// Of those lemmas, by fingerprint.
    numbers: FxHashMap<u64, usize>,
    /// What was known when there were so many facts.
    earlier: FxHashMap<usize, Knowledge>,
}

pub(crate) fn write_out(
    sources: Sources<'_>,
    name: Option<String>,
    proof: &Proof<'_, Builtin>,
    steps: &[Taken<'_, Sequent>],
) -> Checked<Prose> {
    let mut proved = Vec::new();
    for node in proof.nodes().iter().rev() {
        let mut subgoals = proved.split_off(proved.len().saturating_sub(node.subgoals));
        subgoals.reverse();
        let justification = node.justification.ok_or(Refusal("a goal is still open"))?;
        proved.push(Derivation::new(node.goal, justification, subgoals)?);
    }
    let root = proved.pop().ok_or(Refusal("the proof is empty"))?;
    let keyed = steps.iter().rev().map(|step| {
        let subgoal = step.first_subgoal.map(|it| it.history.number.first_sibling());
        ((step.goal.history.number, subgoal), step.number)
    });
    let mut author = Author {
        sources,
        steps: keyed.collect(),
        lemmas: Vec::new(),
        numbers: FxHashMap::default(),
        earlier: FxHashMap::default(),
    };
    let statement = implies_all(root.goal.hypotheses(), root.goal.conclusion())?;
    let mut scope = author.scope();
    // A conjecture may have been the theorem itself, over other variables.
    let bare = root.goal.with(&[], &root.goal.conclusion().opened_foralls().1);
    let proof = sources.memory.proved.get(&bare.fingerprint()).map_or(&root, |lemma| {
        let [ours, theirs] =
            [&bare, &lemma.derivation.goal].map(|it| Term::free_vars(it.formulas()));
        scope.rename(&ours, &theirs);
        &lemma.derivation
    });
    let text = author.scope().text(&statement);
    let mut lines = author.lines(scope, proof)?;
    lines.extend(author.terminations(&proof.theorem)?);
    lines.extend(proviso(&sources.memory.discharged(proof.theorem.clone())));
    let theorem = Claim { title: Title::Theorem(name), statement: text, lines };
    author.lemmas.push(theorem);
    Ok(Prose { claims: author.lemmas })
}

impl<'a> Author<'a> {
    fn scope(&self) -> Scope<'a> {
        Scope::new(&self.sources.knowledge.context.signature)
    }

    fn lines(&mut self, scope: Scope<'a>, proof: &Rc<Derivation>) -> Checked<Vec<Line>> {
        let mut lines = Vec::new();
        let mut passage = Passage::new(self, &mut lines, scope, proof);
        passage.unspoken = proof.needed().cloned().collect();
        passage.prove(proof, Standing::Whole)?;
        Ok(lines)
    }

    /// Says what the prover's own functions in a statement are.
    fn definitions(&self, statement: &Term) -> Vec<Line> {
        let measures = self.sources.memory.measures.borrow();
        let meanings =
            statement.functions().filter_map(|it| Some((it.name(), measures.meaning(it)?)));
        let explained = distinct(meanings.map(|(name, measure)| match measure {
            Measure::Size => {
                (format!("{name} v"), "counts the recursive constructors of v".to_owned())
            }
            Measure::Occurrences(_) => {
                (format!("{name} v x"), "is how often x occurs in v".to_owned())
            }
            Measure::Below(_) => {
                (format!("{name} v x"), "is how many elements of v are less than x".to_owned())
            }
            Measure::Ascending(_) => (
                format!("{name} v"),
                "says that no element of v has a lesser one after it".to_owned(),
            ),
            Measure::All(predicate, _) => (
                format!("{name} v"),
                format!("says that {} holds of all that is in v", predicate.name()),
            ),
        }));
        let phrases =
            explained.into_iter().map(|(call, words)| phrase![Span::Formula(call), " ", &*words]);
        Vec::from_iter(remark(Phrase::list(phrases).between("Here ", ".")))
    }

    /// Why the functions terminate whose equations the theorem rests on.
    fn terminations(&mut self, theorem: &Theorem) -> Checked<Vec<Line>> {
        let (mut theorem, mut lines) = (theorem.clone(), Vec::new());
        for (Descent { call, measure }, lemma) in self.sources.memory.proved_descents() {
            let Ok(discharged) = theorem.termination(&call, &measure, &lemma.closed) else {
                continue;
            };
            let (number, mut scope) =
                (self.lemma(lemma.derivation.goal.fingerprint())?, self.scope());
            let (call, measure) = (scope.formula(&call), scope.formula(&measure));
            let by = format!(" falls with each recursive call, by Lemma {number}.");
            lines.extend(remark(phrase![call, " terminates, since ", measure, &*by]));
            theorem = discharged;
        }
        Ok(lines)
    }

    /// The number of a remembered lemma, which is written out when it is first asked for.
    fn lemma(&mut self, fingerprint: u64) -> Checked<usize> {
        if let Some(number) = self.numbers.get(&fingerprint) {
            return Ok(*number);
        }
        let lemma = self.sources.memory.proved.get(&fingerprint);
        let proof = &lemma.ok_or(Refusal("a lemma is unknown"))?.derivation;
        let mut scope = self.scope();
        let claim = statement(proof)?;
        let (statement, mut lines) = (scope.text(&claim), self.definitions(&claim));
        lines.extend(self.lines(scope, proof)?);
        // Those that its proof needs have taken their numbers by now.
        let number = self.lemmas.len() + 1;
        self.lemmas.push(Claim { title: Title::Lemma(number), statement, lines });
        self.numbers.insert(fingerprint, number);
        Ok(number)
    }
}

/// A last line on what the kernel says that the theorem assumes.
fn proviso(theorem: &Theorem) -> Option<Line> {
    let assumed = theorem.assumes().iter().map(|it| match it.strip_prefix("termination of ") {
        Some(functions) => phrase!["the termination of ", Span::Formula(functions.into())],
        None => {
            phrase!["the axiom ", Span::Formula(it.strip_prefix("axiom ").unwrap_or(it).into())]
        }
    });
    remark(Phrase::list(assumed).between("This proof assumes ", "."))
}

/// A line that no step made, unless there is nothing to say.
fn remark(sentence: Phrase) -> Option<Line> {
    (!sentence.is_empty()).then_some(Line {
        depth: 0,
        content: Content::Sentence(sentence.0),
        step: None,
    })
}

/// What a proof shows, from just the hypotheses that it needs.
fn statement(proof: &Derivation) -> Checked<Term> {
    let needed: Vec<_> = proof.needed().cloned().collect();
    match (needed.split_last(), proof.goal.conclusion().as_truth()) {
        (Some((last, others)), Some(false)) => {
            let denial = last.as_op(Op::Not).map_or_else(|| not(last), |[it]| Ok(it.clone()))?;
            implies_all(others, &denial)
        }
        _ => implies_all(&needed, proof.goal.conclusion()),
    }
}
