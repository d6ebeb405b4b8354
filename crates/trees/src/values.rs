//! Matching goals, and the values that variables take from them.

use crate::{
    Dialect, Fragment, Hole, TreeProver, WrittenFormula, WrittenPattern,
    goal::Sequent,
    pattern::{Filling, Formula, Pattern},
    term::{Term, Tree},
};
use proofwire_core::{
    Interrupt, Variable,
    prover::ProverError,
    variables::{Match, Part, Value, escape},
};
use std::rc::Rc;

/// A text whose found values stand in it as `$v0`, `$v1` and so on.
#[derive(Clone, Default)]
pub(crate) struct Template {
    /// `$$` is a dollar sign.
    pub(crate) text: String,
    values: Vec<Value>,
}

impl Template {
    pub(crate) fn literal(text: &str) -> Self {
        Self { text: escape(text), values: Vec::new() }
    }

    /// Several texts over one list of values.
    pub(crate) fn of_each(texts: &[&[Part]]) -> Vec<Self> {
        let mut values = Vec::new();
        let texts: Vec<_> = texts.iter().map(|parts| spell(parts, &mut values)).collect();
        texts.into_iter().map(|text| Self { text, values: values.clone() }).collect()
    }

    pub(crate) fn with_text(&self, text: String) -> Self {
        Self { text, values: self.values.clone() }
    }

    fn value(&self, name: &str) -> Option<&Value> {
        self.values.get(name.strip_prefix('v')?.parse::<usize>().ok()?)
    }

    pub(crate) fn sole_value(&self) -> Option<&Value> {
        self.value(self.text.trim().strip_prefix('$')?)
    }

    pub(crate) fn fragments(&self) -> Vec<Fragment> {
        use proofwire_core::variables::{Piece, pieces};
        let fragment = |piece| match piece {
            Piece::Text(text) => Fragment::Text(text),
            Piece::Use(name) => {
                Fragment::Term(self.value(name.as_str()).map_or("", Value::text).to_owned())
            }
        };
        pieces(&self.text).into_iter().map(fragment).collect()
    }

    /// As one term in the prover's syntax.
    pub(crate) fn term(&self) -> String {
        if let Some(value) = self.sole_value() {
            return value.text().to_owned();
        }
        let text = |fragment| match fragment {
            Fragment::Text(text) => text,
            Fragment::Term(term) => format!("({term})"),
        };
        self.fragments().into_iter().map(text).collect()
    }
}

/// What an author wrote for a variable goes in as text, in brackets if it has several words.
fn spell(parts: &[Part], values: &mut Vec<Value>) -> String {
    let mut text = String::new();
    for part in parts {
        text += &match part {
            Part::Text(literal) => escape(literal),
            Part::Value(value) => match value.parts().map(|written| spell(written, values)) {
                Some(written) if parts.len() == 1 => written,
                Some(written) if written.trim().contains(' ') => format!("({written})"),
                Some(written) => format!("{written} "),
                None => {
                    values.push(value.clone());
                    format!("$v{}", values.len() - 1)
                }
            },
        };
    }
    text
}

impl<D: Dialect> TreeProver<D> {
    pub(crate) fn term_of(&self, value: &Value) -> Result<Rc<Term>, ProverError> {
        let known = value.key().parse().ok().and_then(|key| self.found.get::<usize>(key));
        let lost = || ProverError::Refused(format!("the value `{value}` is of another run"));
        known.cloned().ok_or_else(lost)
    }

    pub(crate) fn parsed(
        &mut self,
        text: &str,
        interrupt: &Interrupt,
    ) -> Result<Term, ProverError> {
        if !self.parsed.contains_key(text) {
            let Tree(term) = self.ask(&["parse", text], interrupt)?;
            self.parsed.insert(text.to_owned(), term);
        }
        Ok(self.parsed[text].clone())
    }

    fn formula(
        &mut self,
        written: &WrittenFormula,
        interrupt: &Interrupt,
    ) -> Result<Formula, ProverError> {
        let term = self.parsed(&written.text, interrupt)?;
        let formula = Formula { term, is_anywhere: written.is_anywhere };
        if formula.has_applied_hole() {
            return Err(ProverError::Refused("a hole cannot be applied to arguments".into()));
        }
        Ok(formula)
    }

    fn pattern(&mut self, text: &str, interrupt: &Interrupt) -> Result<Pattern, ProverError> {
        let written = WrittenPattern::new(text, &D::CONNECTIVES).map_err(ProverError::Refused)?;
        let mut hypotheses = Vec::new();
        for (name, formula) in &written.hypotheses {
            hypotheses.push((*name, self.formula(formula, interrupt)?));
        }
        let conclusion = self.formula(&written.conclusion, interrupt)?;
        Ok(Pattern { holes: written.holes, hypotheses, conclusion })
    }

    /// The match of this index, counting through all the patterns.
    pub(crate) fn nth_match(
        &mut self,
        goal: &Sequent,
        patterns: &[Template],
        (wanted, mut index): (&[Variable], usize),
        interrupt: &Interrupt,
    ) -> Result<Option<Match>, ProverError> {
        for template in patterns {
            let pattern = self.pattern(&template.text, interrupt).map_err(|error| match error {
                ProverError::Refused(why) => {
                    ProverError::Refused(format!("in the pattern `{}`: {why}", template.term()))
                }
                other => other,
            })?;
            let mut terms = Vec::new();
            for hole in &pattern.holes {
                let value = if let Hole::Uses(name) = hole { template.value(name) } else { None };
                terms.push(value.map(|it| self.term_of(it)).transpose()?);
            }
            let given =
                terms.iter().map(|it| it.as_deref().map(|term| Filling { term, formula: None }));
            let matches = pattern.matches(goal, given.collect(), interrupt)?;
            let Some(fillings) = matches.get(index) else {
                index -= matches.len();
                continue;
            };
            let mut bindings = Vec::new();
            for (hole, filling) in pattern.holes.iter().zip(fillings) {
                if let Hole::Binds(name) = hole
                    && let Some(variable) = wanted.iter().find(|it| it.as_str() == name)
                    && let Some(Filling { term, formula: Some(formula) }) = filling
                {
                    bindings
                        .push((variable.clone(), self.value_of(goal, *formula, term, interrupt)?));
                }
            }
            return Ok(Some(Match::new(bindings)));
        }
        Ok(None)
    }

    pub(crate) fn text_of(
        &self,
        goal: &Sequent,
        formula: usize,
        term: &Term,
        interrupt: &Interrupt,
    ) -> Result<String, ProverError> {
        let place = [formula.to_string(), term.place.to_string()];
        self.ask_about("subterm", goal.address, &place, interrupt)
    }

    fn value_of(
        &mut self,
        goal: &Sequent,
        formula: usize,
        term: &Term,
        interrupt: &Interrupt,
    ) -> Result<Value, ProverError> {
        let text = self.text_of(goal, formula, term, interrupt)?;
        let key = *self.keys.entry(Rc::new(term.clone())).or_insert_with_key(|term| {
            self.found.push(Rc::clone(term));
            self.found.len() - 1
        });
        Ok(Value::found(text, key.to_string()))
    }
}
