//! The matches of a goal pattern, with what they bind.

use crate::{
    ide::{Answer, Ide, attempt},
    lexer,
    ltac::{binder::Binder, pattern::ltac_name, shape::bind},
    place::Place,
    successes::MARK,
    trial::{GoalKey, State, Trial},
    values::{self, Filler},
};
use proofwire_core::{
    Interrupt, Variable,
    prover::{GoalText, ProverError},
    variables::{Match, Matched},
};
use std::collections::HashMap;

/// The matches of some patterns on one goal.
pub(crate) struct Matcher<'a> {
    pub(crate) trial: &'a mut Trial,
    pub(crate) ide: &'a mut Ide,
    pub(crate) place: &'a Place,
    pub(crate) listed: &'a mut Listed,
    pub(crate) at: (State, GoalKey),
    pub(crate) filler: &'a Filler<'a>,
    pub(crate) binder: Binder,
    pub(crate) wanted: &'a [Variable],
    pub(crate) interrupt: &'a Interrupt,
}

/// For each goal and each probe of it, the terms of every match that was printed.
pub(crate) type Listed = HashMap<(State, GoalKey, String, Printing), Vec<Vec<String>>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Printing {
    AsTheFileDoes,
    /// With no notation, and nothing left implicit.
    InFull,
}

impl Matcher<'_> {
    pub(crate) fn nth(&mut self, index: usize, goal: &GoalText) -> Answer<Option<Match>> {
        if let Some(name) = self.wanted.iter().find(|it| !self.binder.always_binds(it)) {
            let why = format!("each pattern of this atom must bind `?{name}`");
            return Err(ProverError::Refused(why));
        }
        if index > 0 && !self.binder.can_match_again() {
            return Ok(None);
        }
        let Some(texts) = self.terms(index, Printing::AsTheFileDoes)? else { return Ok(None) };
        let terms = match self.reads_back(&texts)? {
            true => texts.clone(),
            false => self.terms(index, Printing::InFull)?.unwrap_or_else(|| texts.clone()),
        };
        let mut found = Match::default();
        for ((variable, text), term) in self.wanted.iter().zip(&texts).zip(&terms) {
            let value = match (self.binder.binds_a_name(variable), &self.binder) {
                (true, Binder::Let(..)) => values::fresh_name(text),
                (true, _) => values::name(text),
                (false, _) => values::found(text, term, goal),
            };
            found.bindings.push((variable.clone(), value));
        }
        found.matched = marks(&texts, goal);
        Ok(Some(found))
    }

    /// The first match is asked for alone, since it is often the only one that is needed.
    fn terms(&mut self, index: usize, printing: Printing) -> Answer<Option<Vec<String>>> {
        let names: String = self
            .wanted
            .iter()
            .map(|it| format!(r#" "{MARK}" {}"#, ltac_name(it.as_str())))
            .collect();
        let body = format!("idtac{names}{}", if index == 0 { "" } else { "; fail" });
        let probe = format!("try ( {} )", self.on_a_match(&body));
        let (state, key) = self.at;
        let question = (state, key, probe, printing);
        if !self.listed.contains_key(&question) {
            let printed = match printing {
                Printing::AsTheFileDoes => {
                    self.trial.probe(self.ide, self.at, &question.2, self.interrupt)
                }
                Printing::InFull => self.trial.probe_after(
                    self.ide,
                    self.at,
                    "Set Printing All.",
                    &question.2,
                    self.interrupt,
                ),
            };
            let matches = printed?.into_iter().filter_map(|line| {
                Some(line.strip_prefix(MARK)?.split(MARK).map(unwrapped).collect())
            });
            self.listed.insert(question.clone(), matches.collect());
        }
        Ok(self.listed[&question].get(index).cloned())
    }

    /// Whether Coq takes each printed term for the one that it printed.
    fn reads_back(&mut self, texts: &[String]) -> Answer<bool> {
        let (mut bound, mut tests) = (Vec::new(), Vec::new());
        for (variable, text) in self.wanted.iter().zip(texts) {
            let name = ltac_name(variable.as_str());
            let is_declared = || {
                let goal = self.trial.current(self.at.0, self.at.1);
                goal.is_some_and(|goal| values::hypothesis_names(&goal.text).any(|it| it == text))
            };
            if values::is_context(text) || values::existentials(text).next().is_some() {
                return Ok(false);
            } else if !is_declared() && !self.binder.binds_a_name(variable) {
                tests.push(format!("constr_eq {name} {name}_read"));
                bound.push((format!("{name}_read"), text));
            }
        }
        if tests.is_empty() {
            return Ok(true);
        }
        let probe = bind(&bound, &self.on_a_match(&tests.join("; ")));
        Ok(attempt(self.trial.probe(self.ide, self.at, &probe, self.interrupt))?.is_ok())
    }

    fn on_a_match(&self, body: &str) -> String {
        let mut body = body.to_owned();
        // The binder of `A -> B` has no name, and Ltac then takes the variable's own.
        let binders = self.wanted.iter().filter(|it| self.binder.binds_a_name(it));
        for variable in binders.filter(|_| !matches!(self.binder, Binder::Let(..))) {
            let name = ltac_name(variable.as_str());
            body = format!(
                "tryif idtac {name} then ( {body} ) else ( let {name} := ident:({variable}) in {body} )"
            );
        }
        let tactic = self.binder.around("match", self.place.turnstile, &body);
        self.filler.around(&self.place.runnable(&tactic), self.place)
    }
}

/// A printed term on one line, without the parentheses that Ltac puts around it.
fn unwrapped(printed: &str) -> String {
    let line = lexer::one_line(printed);
    let tokens: Vec<_> = lexer::tokens(&line).collect();
    let is_wrapped = line.starts_with('(') && lexer::closing(&tokens) == Some(line.len() - 1);
    // Those of a pair are its own.
    let is_pair = is_wrapped && lexer::outside_brackets(&line[1..]).any(|it| it.text == ",");
    if is_wrapped && !is_pair { line[1..line.len() - 1].to_owned() } else { line }
}

/// The hypotheses that were bound, and the first place that shows each other term.
fn marks(texts: &[String], goal: &GoalText) -> Vec<Matched> {
    let lines = || (0..).zip(&goal.hypotheses).map(|(index, line)| (Some(index), line));
    let is_named =
        |line: &str| values::declared(line).any(|name| texts.iter().any(|it| it == name));
    let mut marks: Vec<_> = lines()
        .filter(|(_, line)| is_named(line))
        .map(|(hypothesis, line)| Matched { hypothesis, range: 0..line.len() })
        .collect();
    for text in texts.iter().filter(|text| !lexer::is_name(text)) {
        let mut places = [(None, &goal.conclusion)].into_iter().chain(lines());
        marks.extend(places.find_map(|(hypothesis, line)| {
            let start = line.find(text.as_str())?;
            Some(Matched { hypothesis, range: start..start + text.len() })
        }));
    }
    marks
}
