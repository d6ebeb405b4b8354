//! Saying what a step rests on.

use super::{
    Author,
    scope::Scope,
    wording::{Phrase, phrase},
};
use crate::{
    kernel::{Checked, Function, Op, Term},
    rewrite_log::{Ground, distinct},
};
use proofwire_core::prose::Span;

#[derive(Clone, PartialEq)]
pub(super) enum Citation {
    Definition(Function),
    /// An axiom, or an earlier theorem of the file.
    Named(String),
    Lemma(usize),
    /// Which of the induction hypotheses, if there are several.
    Inductive(Option<usize>),
    Hypothesis(Term),
    Arithmetic,
}

impl Citation {
    /// Whether a reader would take it in the same breath as its neighbours.
    pub(super) fn is_routine(&self) -> bool {
        matches!(self, Self::Definition(_) | Self::Hypothesis(_) | Self::Arithmetic)
    }
}

impl Author<'_> {
    pub(super) fn cite<'g>(
        &mut self,
        scope: &Scope<'_>,
        grounds: impl IntoIterator<Item = &'g Ground>,
    ) -> Checked<Vec<Citation>> {
        let mut citations = Vec::new();
        for ground in distinct(grounds) {
            match ground {
                Ground::Arithmetic => citations.push(Citation::Arithmetic),
                Ground::Statement(statement) => citations.extend(self.source(scope, statement)?),
            }
        }
        Ok(distinct(citations))
    }

    fn source(&mut self, scope: &Scope<'_>, statement: &Term) -> Checked<Vec<Citation>> {
        let knowledge = self.sources.knowledge;
        let is_it = |it: &Term| it == statement;
        if let Some(index) = scope.inductive(statement) {
            let number = (scope.inductive.len() > 1).then_some(index + 1);
            return Ok(vec![Citation::Inductive(number)]);
        }
        let sides = statement.under_foralls().1.as_op::<2>(Op::Eq);
        if let Some(function) = sides.and_then(|[left, _]| left.function())
            && function.equations().iter().any(|it| is_it(it.conclusion()))
        {
            return Ok(vec![Citation::Definition(function.clone())]);
        }
        let mut named = self.sources.at_first.facts.iter().chain(&knowledge.context.absorbed);
        if let Some(fact) = named.find(|fact| is_it(fact.statement())) {
            return Ok(vec![Citation::Named(fact.name.clone())]);
        }
        // Of two sources the earlier counts, since the later may rest on the step that is cited.
        let mut lemmas = self.sources.memory.proved.iter();
        let lemma = lemmas.find(|(_, it)| it.readings.iter().any(is_it));
        let laws = knowledge.consequences.iter().find(|(law, _)| is_it(law));
        match (lemma, laws) {
            (_, Some((_, laws))) if !laws.iter().any(is_it) => {
                let sources = laws.iter().map(|law| self.source(scope, law));
                Ok(sources.collect::<Checked<Vec<_>>>()?.concat())
            }
            (Some((fingerprint, _)), _) => Ok(vec![Citation::Lemma(self.lemma(*fingerprint)?)]),
            _ => Ok(vec![Citation::Hypothesis(statement.clone())]),
        }
    }
}

/// Such as "Lemma 2, the induction hypothesis and the definitions of f and g".
pub(super) fn listed(scope: &mut Scope<'_>, citations: &[Citation]) -> Phrase {
    let (mut items, mut functions) = (Vec::new(), Vec::new());
    for citation in distinct(citations) {
        items.push(match citation {
            Citation::Definition(function) => {
                functions.push(Span::Formula(function.name().to_owned()));
                continue;
            }
            Citation::Named(name) => phrase![Span::Formula(name.clone())],
            Citation::Lemma(number) => phrase![&*format!("Lemma {number}")],
            Citation::Inductive(None) => phrase!["the induction hypothesis"],
            Citation::Inductive(Some(number)) => {
                phrase![&*format!("induction hypothesis {number}")]
            }
            Citation::Hypothesis(hypothesis) => phrase![scope.formula(hypothesis)],
            Citation::Arithmetic => phrase!["arithmetic"],
        });
    }
    if !functions.is_empty() {
        let lead = if functions.len() == 1 { "the definition of " } else { "the definitions of " };
        items.push(phrase![lead, Phrase::list(functions)]);
    }
    Phrase::list(items)
}
