//! The lines of a claim's proof or of one case, and the calculation that they are building up.

use super::{
    Author,
    calculation::{Calculation, Link, LinkKind},
    citing::{Citation, listed},
    scope::Scope,
    wording::{Phrase, phrase},
};
use crate::{
    derivation::Derivation,
    kernel::{Checked, Op, Term},
    rewrite_log::Ground,
};
use proofwire_core::prose::{Content, Line};

/// A calculation with more rows, or a larger term in it, is told in a sentence.
const MAX_ROWS: usize = 24;
const MAX_TERM_SIZE: u32 = 120;

pub(super) struct Passage<'p, 'a> {
    pub(super) author: &'p mut Author<'a>,
    pub(super) lines: &'p mut Vec<Line>,
    pub(super) scope: Scope<'a>,
    /// The step that is being told.
    pub(super) step: Option<usize>,
    /// Premises that have yet to be assumed aloud. An induction states them itself.
    pub(super) unspoken: Vec<Term>,
    /// The conclusion, before the rewrites that are not yet told.
    aim: Term,
    pub(super) is_aim_told: bool,
    pub(super) links: Vec<Link>,
}

impl<'p, 'a> Passage<'p, 'a> {
    pub(super) fn new(
        author: &'p mut Author<'a>,
        lines: &'p mut Vec<Line>,
        scope: Scope<'a>,
        proof: &Derivation,
    ) -> Self {
        let aim = scope.seen(proof.goal.conclusion());
        let (unspoken, links) = (Vec::new(), Vec::new());
        Self { author, lines, scope, step: None, unspoken, aim, is_aim_told: true, links }
    }

    /// Writes a heading, and begins what comes under it.
    pub(super) fn case(
        &mut self,
        heading: Phrase,
        mut scope: Scope<'a>,
        proof: &Derivation,
    ) -> Passage<'_, 'a> {
        self.write(Content::Case(heading.0), self.step);
        scope.depth += 1;
        Passage { step: self.step, ..Passage::new(self.author, self.lines, scope, proof) }
    }

    pub(super) fn say(&mut self, sentence: Phrase) {
        self.assume_aloud();
        self.write(Content::Sentence(sentence.capitalised().0), self.step);
    }

    pub(super) fn assume_aloud(&mut self) {
        let premises = std::mem::take(&mut self.unspoken);
        let sentence = self.formulas(&premises).between("Assume ", ".");
        if !sentence.is_empty() {
            self.write(Content::Sentence(sentence.0), self.step);
        }
    }

    fn write(&mut self, content: Content, step: Option<usize>) {
        self.lines.push(Line { depth: self.scope.depth, content, step });
    }

    pub(super) fn formulas(&mut self, terms: &[Term]) -> Phrase {
        Phrase::list(terms.iter().map(|term| self.scope.formula(term)))
    }

    pub(super) fn cite(&mut self, statements: &[Term]) -> Checked<Vec<Citation>> {
        let grounds: Vec<_> = statements.iter().cloned().map(Ground::Statement).collect();
        self.author.cite(&self.scope, &grounds)
    }

    /// Turns to another conclusion. Rewrites of the last that were not told are forgotten.
    pub(super) fn aim_at(&mut self, conclusion: &Term) {
        self.aim = self.scope.seen(conclusion);
        self.links.clear();
    }

    pub(super) fn link(&mut self, result: &Term, kind: LinkKind, by: &[Ground]) -> Checked<()> {
        let (result, citations) = (self.scope.seen(result), self.author.cite(&self.scope, by)?);
        self.links.push(Link { result, kind, citations, step: self.step });
        Ok(())
    }

    /// Tells what remains to be shown, unless the reader knows.
    pub(super) fn sum_up(&mut self) {
        let links = std::mem::take(&mut self.links);
        let citations: Vec<_> = links.iter().flat_map(|it| it.citations.clone()).collect();
        let by = listed(&mut self.scope, &citations);
        let remains = links.last().filter(|last| last.result != self.aim);
        let aim = remains.map_or(&self.aim, |last| &last.result).clone();
        let task = match aim.as_truth() {
            Some(false) => phrase!["derive a contradiction."],
            _ => phrase!["show ", self.scope.formula(&aim), "."],
        };
        if !self.is_aim_told && remains.is_some() {
            let first = self.scope.formula(&self.aim);
            self.say(phrase!["We must show ", first, "."]);
        }
        match remains {
            Some(last) => {
                let step = std::mem::replace(&mut self.step, last.step);
                self.say(phrase![by.between("by ", ", "), "it suffices to ", task]);
                self.step = step;
            }
            None if !self.is_aim_told => self.say(phrase!["We must ", task]),
            None => {}
        }
        (self.aim, self.is_aim_told) = (aim, true);
    }

    /// Ends the passage: what the rewrites leave is `true`, or holds by these.
    pub(super) fn close(&mut self, citations: Vec<Citation>) {
        let links = std::mem::take(&mut self.links);
        let mut all: Vec<_> = links.iter().flat_map(|it| it.citations.clone()).collect();
        all.extend(citations.iter().cloned());
        let closing =
            Link { result: Term::truth(true), kind: LinkKind::Whole, citations, step: self.step };
        let calculation = Calculation::across(&self.aim, &links, closing.clone()).or_else(|| {
            let is_open = links.last().is_none_or(|last| last.result != closing.result);
            let rows = links.iter().cloned().chain(is_open.then_some(closing));
            Some(Calculation::new(self.aim.clone(), rows)).filter(|it| it.rows.len() > 2)
        });
        let is_readable = |it: &Calculation| {
            (2..=MAX_ROWS).contains(&it.rows.len())
                && it.rows.iter().all(|row| row.result.size() <= MAX_TERM_SIZE)
        };
        if let Some(calculation) = calculation.filter(is_readable) {
            return self.calculate(&calculation);
        }
        let by = listed(&mut self.scope, &all);
        let claim = match self.is_aim_told {
            true => phrase!["the claim"],
            false => phrase![self.scope.formula(&self.aim)],
        };
        let is_identity = self.aim.as_op(Op::Eq).is_some_and(|[left, right]| left == right);
        self.say(match (self.aim.as_truth(), by.is_empty()) {
            (Some(false), _) => phrase!["That is impossible", by.between(", by ", ""), "."],
            (_, true) if is_identity => phrase!["Both sides of ", claim, " are the same."],
            (_, true) => phrase![claim, " is immediate."],
            (_, false) => phrase![claim, " follows from ", by, "."],
        });
    }

    fn calculate(&mut self, Calculation { first, rows }: &Calculation) {
        self.assume_aloud();
        let relation = if first.ty().is_bool() { "<->" } else { "=" };
        let (formula, step) = (self.scope.text(first), rows.first().and_then(|it| it.step));
        self.write(
            Content::Calculation { relation: String::new(), formula, reason: Vec::new() },
            step,
        );
        for row in rows {
            let formula = self.scope.text(&row.result);
            let reason = match listed(&mut self.scope, &row.citations) {
                none if none.is_empty() => phrase!["by simplifying"].0,
                by => phrase!["by ", by].0,
            };
            self.write(
                Content::Calculation { relation: relation.into(), formula, reason },
                row.step,
            );
        }
    }
}
