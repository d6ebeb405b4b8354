//! Patterns for whole goals, as Ltac has them. The prover parses their terms, with a variable of
//! ours in each hole, and they are matched here.

use crate::{
    goal::Sequent,
    term::{Label, Term},
};
use proofwire_core::{Interrupt, Limit, variables::is_variable_name};

/// The n-th hole is the variable with this name followed by n.
const HOLE: &str = "pw_hole";
/// In the order of [`Dialect::CONNECTIVES`](crate::Dialect::CONNECTIVES).
const CONNECTIVES: [&str; 10] =
    ["forall", "exists", ".", "not", "&&", "||", "->", "<->", "true", "false"];
const MAX_MATCHES: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hole {
    Any,
    /// `?x`, or the name of a hypothesis.
    Binds(String),
    /// `$x`.
    Uses(String),
}

/// A formula's pattern in the prover's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenFormula {
    pub text: String,
    /// Whether it is `context [text]`, which any subterm may fit.
    pub is_anywhere: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenPattern {
    pub holes: Vec<Hole>,
    /// Each with the hole that the whole hypothesis goes in.
    pub hypotheses: Vec<(usize, WrittenFormula)>,
    pub conclusion: WrittenFormula,
}

impl WrittenPattern {
    /// `text` has its uses as `$x`, and `$$` for a dollar sign.
    pub fn new(text: &str, spellings: &[&str; 10]) -> Result<Self, String> {
        let mut reader = Reader { holes: Vec::new(), spellings };
        let turnstile = text.split_once("|-").or(text.split_once('⊢'));
        let (premises, conclusion) = turnstile.unwrap_or(("", text));
        let mut hypotheses = Vec::new();
        for premise in outside_brackets(premises).into_iter().filter(|it| !it.trim().is_empty()) {
            let named = premise.split_once(':').filter(|(name, _)| {
                name.trim() == "_" || is_variable_name(name.trim().trim_start_matches(['?', '$']))
            });
            let (name, formula) = named.ok_or_else(|| {
                format!("the hypothesis `{}` needs a name, as in `_ : p`", premise.trim())
            })?;
            hypotheses.push((reader.hole(name.trim()), reader.formula(formula)?));
        }
        let conclusion = reader.formula(conclusion)?;
        Ok(Self { holes: reader.holes, hypotheses, conclusion })
    }
}

struct Reader<'a> {
    holes: Vec<Hole>,
    spellings: &'a [&'a str; 10],
}

impl Reader<'_> {
    fn hole(&mut self, word: &str) -> usize {
        let hole = match word.strip_prefix('$') {
            _ if word == "_" => Hole::Any,
            Some(name) => Hole::Uses(name.to_owned()),
            None => Hole::Binds(word.trim_start_matches('?').to_owned()),
        };
        let known = self.holes.iter().position(|it| *it == hole && hole != Hole::Any);
        known.unwrap_or_else(|| {
            self.holes.push(hole);
            self.holes.len() - 1
        })
    }

    fn formula(&mut self, text: &str) -> Result<WrittenFormula, String> {
        let text = text.trim();
        let context = text.strip_prefix("context").filter(|it| it.starts_with([' ', '[']));
        let Some(context) = context else {
            return Ok(WrittenFormula { text: self.term(text), is_anywhere: false });
        };
        let inner = context.trim().strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let inner = inner.ok_or("write `context [pattern]`: this prover cannot name a context")?;
        Ok(WrittenFormula { text: self.term(inner), is_anywhere: true })
    }

    fn term(&mut self, text: &str) -> String {
        let (mut result, mut awaits_dot) = (String::new(), false);
        for token in tokens(text) {
            let connective = CONNECTIVES.iter().position(|it| *it == token);
            let is_marked = token.strip_prefix(['?', '$']).is_some_and(is_variable_name);
            match connective.filter(|_| token != "." || awaits_dot) {
                Some(index) => {
                    awaits_dot = matches!(token, "forall" | "exists");
                    result += self.spellings[index];
                }
                None if token == "_" || is_marked => {
                    result += &format!(" {HOLE}{} ", self.hole(token));
                }
                None if token == "$$" => result.push('$'),
                None => result += token,
            }
        }
        result
    }
}

/// Names with their marks, runs of the signs that connectives are made of, and single characters.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let is_sign = |c: char| "&|<->=".contains(c);
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let after = match first {
            '$' if rest.starts_with('$') => &rest[1..],
            _ if is_in_name(first) || matches!(first, '?' | '$') => {
                rest.trim_start_matches(is_in_name)
            }
            _ if is_sign(first) => rest.trim_start_matches(is_sign),
            _ => rest,
        };
        let token = &text[..text.len() - after.len()];
        text = after;
        Some(token)
    })
}

/// Splits at the commas that no bracket holds.
fn outside_brackets(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_divider = |c: char| {
        depth += i32::from("([{⟦".contains(c)) - i32::from(")]}⟧".contains(c));
        c == ',' && depth == 0
    };
    text.split(is_divider).collect()
}

/// What is in a hole.
#[derive(Clone, Copy)]
pub(crate) struct Filling<'a> {
    pub(crate) term: &'a Term,
    /// The number of the formula that it is part of, unless it was given.
    pub(crate) formula: Option<usize>,
}

pub(crate) type Fillings<'a> = Vec<Option<Filling<'a>>>;

pub(crate) struct Formula {
    pub(crate) term: Term,
    pub(crate) is_anywhere: bool,
}

pub(crate) struct Pattern {
    pub(crate) holes: Vec<Hole>,
    pub(crate) hypotheses: Vec<(usize, Formula)>,
    pub(crate) conclusion: Formula,
}

fn hole_number(term: &Term) -> Option<usize> {
    let Label::Variable(name) = &term.label else { return None };
    name.strip_prefix(HOLE)?.parse().ok()
}

impl Formula {
    pub(crate) fn has_applied_hole(&self) -> bool {
        self.term.subterms().any(|(it, _)| hole_number(it).is_some() && !it.parts.is_empty())
    }
}

impl Pattern {
    /// The conclusion is matched first, and then the hypothesis patterns from right to left, each
    /// against the newest hypothesis first. `given` has what the holes `$x` hold.
    pub(crate) fn matches<'a>(
        &self,
        goal: &'a Sequent,
        given: Fillings<'a>,
        interrupt: &Interrupt,
    ) -> Result<Vec<Fillings<'a>>, Limit> {
        let last = goal.hypotheses.len();
        let mut found = self.fits(&self.conclusion, (last, &goal.conclusion), &given);
        for (done, (name, formula)) in self.hypotheses.iter().rev().enumerate() {
            let mut extended = Vec::new();
            for before in &found {
                interrupt.check()?;
                let earlier = self.hypotheses.iter().rev().take(done);
                let taken: Vec<_> =
                    earlier.filter_map(|(name, _)| before[*name]?.formula).collect();
                for (number, hypothesis) in goal.hypotheses.iter().enumerate().rev() {
                    if taken.contains(&number)
                        || before[*name].is_some_and(|it| it.term != hypothesis)
                    {
                        continue;
                    }
                    let mut named = before.clone();
                    named[*name] = Some(Filling { term: hypothesis, formula: Some(number) });
                    extended.extend(self.fits(formula, (number, hypothesis), &named));
                }
                if extended.len() > MAX_MATCHES {
                    return Err(Limit::Memory);
                }
            }
            found = extended;
        }
        Ok(found)
    }

    fn fits<'a>(
        &self,
        pattern: &Formula,
        (number, formula): (usize, &'a Term),
        before: &Fillings<'a>,
    ) -> Vec<Fillings<'a>> {
        let places = formula.subterms().take(if pattern.is_anywhere { usize::MAX } else { 1 });
        let fit = |(term, _)| {
            let mut fillings = before.clone();
            self.fit(&pattern.term, term, number, &mut fillings).then_some(fillings)
        };
        places.filter_map(fit).collect()
    }

    fn fit<'a>(
        &self,
        pattern: &Term,
        term: &'a Term,
        formula: usize,
        fillings: &mut Fillings<'a>,
    ) -> bool {
        if let Some(hole) = hole_number(pattern).filter(|it| *it < self.holes.len()) {
            let here = Filling { term, formula: Some(formula) };
            return self.holes[hole] == Hole::Any
                || term.is_closed() && fillings[hole].get_or_insert(here).term == term;
        }
        // In higher-order logic they are one constant, and holes do not tell the prover their types.
        let is_iff_for_eq = (pattern.symbol(), term.symbol()) == (Some("eq"), Some("iff"));
        (pattern.label == term.label || is_iff_for_eq)
            && pattern.parts.len() == term.parts.len()
            && pattern.parts.iter().zip(&term.parts).all(|(a, b)| self.fit(a, b, formula, fillings))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{goal::sequent, term::term};

    const SPELLINGS: [&str; 10] = ["∀", "∃", "•", "¬", "∧", "∨", "⇒", "⇔", "T", "F"];

    #[test]
    fn holes_are_numbered_and_connectives_respelt() {
        let text = "H : not (?p && f (a, _)), _ : $q |- context [forall x. ?p --> A.b $$]";
        let written = WrittenPattern::new(text, &SPELLINGS).unwrap();
        let (binds, uses) = (|it: &str| Hole::Binds(it.into()), Hole::Uses("q".into()));
        assert_eq!(written.holes, [binds("H"), binds("p"), Hole::Any, Hole::Any, uses]);
        assert_eq!(written.hypotheses[0].1.text, "¬ ( pw_hole1  ∧ f (a,  pw_hole2 ))");
        assert_eq!(written.conclusion.text, "∀ x•  pw_hole1  --> A.b $");
        assert!(written.conclusion.is_anywhere);
        let nameless = WrittenPattern::new("p |- _", &SPELLINGS).unwrap_err();
        assert!(nameless.contains("`p` needs a name"), "{nameless}");
    }

    #[test]
    fn hypotheses_are_distinct_and_the_newest_comes_first() {
        let formula = |words| Formula { term: term(words), is_anywhere: false };
        let pattern = Pattern {
            holes: vec![Hole::Binds("H".into()), Hole::Binds("p".into()), Hole::Any, Hole::Any],
            hypotheses: vec![(0, formula("implies/2 pw_hole1 pw_hole3")), (2, formula("pw_hole1"))],
            conclusion: formula("pw_hole3"),
        };
        let goal = sequent(&["P", "implies/2 P R", "implies/2 Q R", "Q", "implies/2 S R"], "R");
        let found = pattern.matches(&goal, vec![None; 4], &Interrupt::default()).unwrap();
        let named: Vec<_> = found.iter().map(|it| it[0].unwrap().formula.unwrap()).collect();
        assert_eq!(named, [2, 1]);
    }
}
