//! Tactics and goal types, for the evaluator.

use crate::{
    Dialect, SharedTactic, Step, Takes, Test, WrittenPattern, atoms,
    document::{Document, Reader},
    goal::{Address, Goal, Sequent, State},
    link::{Answer, Patience, SentRewrite, within},
    problem::Attempt,
    ripple::{self, Reached, Rewrite},
    shared_tactic,
    term::Term,
    test_named,
    values::Template,
};
use proofwire_backend::consent;
use proofwire_core::{
    Interrupt, Variable,
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
    variables::{Match, Part, Value, sole_use},
};
use proofwire_formats::Original;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use std::{
    cell::RefCell,
    collections::VecDeque,
    hash::{DefaultHasher, Hash, Hasher},
    rc::Rc,
    time::Duration,
};

const TIME_TO_PRINT: Duration = Duration::from_secs(5);

pub struct TreeProver<D: Dialect> {
    pub(crate) dialect: D,
    pub(crate) document: Document,
    /// The file, if the document is one.
    pub(crate) original: Option<Original>,
    /// `None` until the prover is first needed.
    pub(crate) reader: RefCell<Option<Reader>>,
    /// It is slow to start, so that is not tried again for each theorem.
    pub(crate) failure_to_start: Option<ProverError>,
    pub(crate) attempt: Option<Attempt>,
    /// Whether the strategy in hand carries code, and the user has agreed to all of it.
    pub(crate) may_run_code: bool,
    pub(crate) shares_unknowns: bool,
    pub(crate) serial: u64,
    /// The terms of this attempt's patterns, by their texts.
    pub(crate) parsed: FxHashMap<String, Term>,
    /// The terms of values by their keys, and the other way round.
    pub(crate) found: Vec<Rc<Term>>,
    pub(crate) keys: FxHashMap<Rc<Term>, usize>,
}

pub struct Tactic(Call);

enum Call {
    Shared(SharedTactic, Vec<Template>),
    /// A text in the prover's own language.
    Own(String),
}

pub struct Atom {
    test: Test,
    args: Vec<Template>,
}

pub struct Alternatives {
    /// What is still to be asked.
    sources: VecDeque<Source>,
    excuse: String,
}

enum Source {
    /// A request about the goal, without the goal's address.
    Request {
        op: &'static str,
        words: Vec<String>,
        reached: Option<Reached>,
    },
    Rest(u64),
}

fn request(op: &'static str, words: Vec<String>) -> Source {
    Source::Request { op, words, reached: None }
}

impl<D: Dialect> TreeProver<D> {
    pub(crate) fn ask<'a, T: DeserializeOwned>(
        &self,
        request: &[&str],
        patience: impl Into<Patience<'a>>,
    ) -> Result<T, ProverError> {
        match self.reader.borrow_mut().as_mut() {
            Some(reader) => reader.link.ask(request, patience.into()),
            None => Err(ProverError::Broken("the prover is not running".into())),
        }
    }

    pub(crate) fn ask_about<'a, T: DeserializeOwned>(
        &self,
        op: &str,
        goal: Address,
        words: &[String],
        patience: impl Into<Patience<'a>>,
    ) -> Result<T, ProverError> {
        let (state, index) = (goal.state.to_string(), goal.index.to_string());
        let words = [op, &state, &index].into_iter().chain(words.iter().map(String::as_str));
        self.ask(&words.collect::<Vec<_>>(), patience)
    }

    pub(crate) fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    /// `texts` are a box's own and then its arguments, over one list of values.
    fn call(&self, texts: &[Template]) -> Result<Call, String> {
        let args: Vec<_> = texts[1..].iter().map(|it| it.text.clone()).collect();
        if let Some((shared, args)) = shared_tactic::<D>(&texts[0].text, &args) {
            let (allowed, wanted) = match shared.takes {
                Takes::Nothing => (0..=0, "no arguments"),
                Takes::OptionalTerm => (0..=1, "at most one term"),
                Takes::Hypothesis => (1..=1, "one hypothesis, such as `$H`"),
                Takes::Fact => (1..=2, "a hypothesis or the name of a fact"),
            };
            if !allowed.contains(&args.len()) {
                return Err(format!("`{}` takes {wanted}", shared.name));
            }
            let args = args.into_iter().map(|it| texts[0].with_text(it)).collect();
            return Ok(Call::Shared(shared, args));
        }
        let text = D::tactic_text(&texts.iter().map(Template::fragments).collect::<Vec<_>>());
        if D::is_code(&text) && !self.may_run_code && !consent::covers(&text) {
            return Err(format!("`{text}` is a program, and runs only once you have agreed to it"));
        }
        Ok(Call::Own(text))
    }

    fn sources(
        &self,
        goal: &Sequent,
        call: &Call,
        interrupt: &Interrupt,
    ) -> Result<VecDeque<Source>, ProverError> {
        let (shared, args) = match call {
            Call::Own(text) => return Ok([request("apply", vec![text.clone()])].into()),
            Call::Shared(shared, args) => (shared, args),
        };
        if shared.name == "ripple" {
            let source = |Rewrite { tactic, reached }| Source::Request {
                op: "apply",
                words: vec![tactic],
                reached: Some(reached),
            };
            return Ok(self.ripples(goal, interrupt)?.iter().cloned().map(source).collect());
        }
        if shared.name == "split" {
            let Some((formula, term)) = atoms::condition(goal) else { return Ok(VecDeque::new()) };
            let term = self.text_of(goal, formula, term, interrupt)?;
            return Ok([request("shared", vec!["cases".into(), String::new(), term])].into());
        }
        let (hypothesis, args) = match (shared.takes, args.first().and_then(Template::sole_value)) {
            (Takes::Hypothesis | Takes::Fact, Some(value)) => {
                (self.hypothesis(goal, value)?.to_string(), &args[1..])
            }
            (Takes::Hypothesis, None) => {
                let why = format!("`{}` takes a hypothesis that a wire has bound", shared.name);
                return Err(ProverError::Refused(why));
            }
            _ => (String::new(), &args[..]),
        };
        let words = [shared.name.to_owned(), hypothesis].into_iter();
        Ok([request("shared", words.chain(args.iter().map(Template::term)).collect())].into())
    }

    /// A hypothesis is known by what it says.
    fn hypothesis(&self, goal: &Sequent, value: &Value) -> Result<usize, ProverError> {
        let term = self.term_of(value)?;
        let gone = || ProverError::Refused(format!("the goal has no hypothesis `{value}`"));
        goal.hypotheses.iter().rposition(|it| *it == *term).ok_or_else(gone)
    }

    fn ripples<'a>(
        &self,
        goal: &'a Sequent,
        interrupt: &Interrupt,
    ) -> Result<&'a [Rewrite], ProverError> {
        if let Some(known) = goal.ripples.get() {
            return Ok(known);
        }
        let offered: Vec<SentRewrite> = match ripple::hyp_embeds(goal) {
            true => self.ask_about("rewrites", goal.address, &[], interrupt)?,
            false => Vec::new(),
        };
        Ok(goal.ripples.get_or_init(|| ripple::choose(goal, &offered)))
    }

    /// The names of constants stay, and an infix sign becomes the name of its constant.
    fn symbols(
        &mut self,
        args: &[Template],
        interrupt: &Interrupt,
    ) -> Result<Vec<String>, ProverError> {
        let mut symbols = Vec::new();
        for text in args.iter().map(Template::term) {
            if !text.contains(|c: char| c.is_ascii_alphanumeric()) {
                match self.parsed(&format!("x {text} y"), interrupt) {
                    Ok(term) => symbols.extend(term.symbol().map(str::to_owned)),
                    Err(ProverError::Refused(_)) => {}
                    Err(fault) => return Err(fault),
                }
            }
            symbols.push(text);
        }
        Ok(symbols)
    }

    fn succeeds(
        &mut self,
        at: Subject<'_, Self>,
        tactics: &[Template],
    ) -> Result<bool, ProverError> {
        for text in tactics {
            let call = self.call(std::slice::from_ref(text)).map_err(ProverError::Refused)?;
            let mut alternatives = self.apply(at, &Tactic(call))?;
            if self.next(at, &mut alternatives)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The state after a step on the goal of this index, whose siblings may have been filled in.
    fn successor(
        &self,
        (before, index): (&State, usize),
        (number, subgoals): (u64, &[Goal]),
        interrupt: &Interrupt,
    ) -> Result<State, ProverError> {
        let mut goals = [&before.goals[..index], subgoals, &before.goals[index + 1..]].concat();
        let new = index..index + subgoals.len();
        for (position, goal) in goals.iter_mut().enumerate() {
            if before.goals[index].0.has_unknowns && goal.0.has_unknowns && !new.contains(&position)
            {
                let address = Address { state: number, index: position };
                let sent = self.ask_about("goal", address, &[], interrupt)?;
                *goal = Goal(Rc::new(Sequent::new(goal.0.id, address, sent)));
            }
        }
        Ok(State { number, goals: goals.into() })
    }

    fn text(&self, goal: &Sequent) -> GoalText {
        let print = || {
            let printed =
                within(TIME_TO_PRINT, |it| self.ask_about("print", goal.address, &[], it));
            let mut formulas: Vec<String> =
                printed.unwrap_or_else(|_| goal.formulas().map(Term::to_string).collect());
            let conclusion = formulas.pop().unwrap_or_default();
            GoalText::new(formulas, conclusion)
        };
        goal.text.get_or_init(print).clone()
    }
}

fn templates(text: Option<&[Part]>, args: &[Vec<Part>]) -> Vec<Template> {
    Template::of_each(&text.into_iter().chain(args.iter().map(Vec::as_slice)).collect::<Vec<_>>())
}

impl<D: Dialect> Prover for TreeProver<D> {
    type State = State;
    type Goal = Goal;
    type Tactic = Tactic;
    type Atom = Atom;
    type Alternatives = Alternatives;
    type Justification = Step;

    fn independent(&self) -> bool {
        !self.shares_unknowns
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Tactic, String> {
        let texts = [name].into_iter().chain(args.iter().map(String::as_str));
        let call = self.call(&texts.map(Template::literal).collect::<Vec<_>>())?;
        if let Call::Own(text) = &call {
            self.vet(text)?;
        }
        Ok(Tactic(call))
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Atom, String> {
        let test = test_named::<D>(name, args.len())?;
        let args: Vec<_> = args.iter().map(|it| Template::literal(it)).collect();
        for pattern in args.iter().filter(|_| test == Test::Matches) {
            WrittenPattern::new(&pattern.text, &D::CONNECTIVES)?;
        }
        Ok(Atom { test, args })
    }

    fn tactic_with(
        &mut self,
        _: Subject<'_, Self>,
        text: &[Part],
        args: &[Vec<Part>],
    ) -> Result<Tactic, ProverError> {
        self.call(&templates(Some(text), args)).map(Tactic).map_err(ProverError::Refused)
    }

    fn atom_with(
        &mut self,
        _: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
    ) -> Result<Atom, ProverError> {
        let test = test_named::<D>(name, args.len()).map_err(ProverError::Refused)?;
        Ok(Atom { test, args: templates(None, args) })
    }

    fn holds(&mut self, at: Subject<'_, Self>, atom: &Atom) -> Result<bool, ProverError> {
        let goal = at.state.current(at.goal);
        let mut heads_one_of = |terms: &mut dyn Iterator<Item = &Term>| {
            let symbols = self.symbols(&atom.args, at.interrupt)?;
            Ok(terms.filter(|term| atoms::is_headed(term, &symbols)).count() > 0)
        };
        match atom.test {
            Test::TopSymbol => heads_one_of(&mut [&goal.conclusion].into_iter()),
            Test::HasSymbol => heads_one_of(&mut goal.conclusion.subterms().map(|(it, _)| it)),
            Test::HypTopSymbol => heads_one_of(&mut goal.hypotheses.iter()),
            Test::Matches => {
                Ok(self.nth_match(goal, &atom.args, (&[], 0), at.interrupt)?.is_some())
            }
            Test::Let => Ok(true),
            Test::Succeeds => self.succeeds(at, &atom.args),
            Test::Inductable => Ok(atoms::is_inductable(goal)),
            Test::HypEmbeds => Ok(ripple::hyp_embeds(goal)),
            Test::MeasureReducible => Ok(!self.ripples(goal, at.interrupt)?.is_empty()),
            Test::HypSubst => Ok(atoms::can_substitute(goal)),
            Test::HypBckRes => Ok(atoms::can_resolve(goal)),
            Test::Splittable => Ok(atoms::condition(goal).is_some()),
        }
    }

    fn find_match(
        &mut self,
        at: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
    ) -> Result<Option<Match>, ProverError> {
        let atom = self.atom_with(at, name, args)?;
        let bound = atom.args.first().and_then(|it| sole_use(&it.text.replacen('?', "$", 1)));
        match (atom.test, bound) {
            (Test::Matches, _) => {
                self.nth_match(at.state.current(at.goal), &atom.args, (wanted, index), at.interrupt)
            }
            (Test::Let, Some(variable)) => {
                let value = match &args[1][..] {
                    [Part::Value(value)] => value.clone(),
                    parts => Value::of_parts(parts.to_vec()),
                };
                Ok((index == 0).then(|| Match::new(vec![(variable, value)])))
            }
            _ => Err(ProverError::Refused(format!(
                "`{name}` cannot bind: only `matches` and `let` do"
            ))),
        }
    }

    fn apply(
        &mut self,
        at: Subject<'_, Self>,
        tactic: &Tactic,
    ) -> Result<Alternatives, ProverError> {
        let sources = self.sources(at.state.current(at.goal), &tactic.0, at.interrupt)?;
        Ok(Alternatives { sources, excuse: String::new() })
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        alternatives: &mut Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let lost = || ProverError::Refused("the goal is not open in this state".into());
        let index = at.state.index_of(at.goal).ok_or_else(lost)?;
        let address = Address { state: at.state.number, index };
        while let Some(source) = alternatives.sources.pop_front() {
            let (answer, mut reached) = match source {
                Source::Request { op, words, reached } => {
                    (self.ask_about(op, address, &words, at.interrupt)?, reached)
                }
                Source::Rest(rest) => (self.ask(&["next", &rest.to_string()], at.interrupt)?, None),
            };
            let (number, sent, tactic, skipped, rest) = match answer {
                Answer::Step { state, subgoals, tactic, skipped, rest } => {
                    (state, subgoals, tactic, skipped, rest)
                }
                Answer::Exhausted(excuse) => {
                    alternatives.excuse = excuse;
                    continue;
                }
            };
            // Of a rippling step, only the result that was measured counts.
            if reached.is_none() {
                alternatives.sources.push_front(Source::Rest(rest));
            }
            let mut subgoals = Vec::new();
            for (offset, sent) in sent.into_iter().enumerate() {
                let address = Address { state: number, index: index + offset };
                let goal = Sequent::new(self.next_serial(), address, sent);
                self.shares_unknowns |= goal.has_unknowns;
                subgoals.push(Goal(Rc::new(Sequent { reached: reached.take(), ..goal })));
            }
            let state = self.successor((at.state, index), (number, &subgoals), at.interrupt)?;
            let justification = Step { tactic, skipped, serial: self.next_serial() };
            return Ok(Some(Alternative { state, subgoals, justification }));
        }
        Ok(None)
    }

    fn excuse(&self, exhausted: &Alternatives) -> Option<String> {
        Some(exhausted.excuse.clone()).filter(|it| !it.is_empty())
    }

    fn fingerprint(&self, goal: &Goal) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&goal.0.hypotheses, &goal.0.conclusion).hash(&mut hasher);
        hasher.finish()
    }

    fn show(&self, goal: &Goal) -> GoalText {
        self.text(&goal.0)
    }

    fn show_in(&self, state: &State, goal: &Goal) -> GoalText {
        self.text(state.current(goal))
    }

    fn check(
        &mut self,
        _: &State,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        let unstarted = || ProverError::Broken("no theorem has been started".into());
        let trial = self.try_out(proof, interrupt.into()).ok_or_else(unstarted)?;
        match &trial.outcome {
            Ok(oracles) if oracles.is_empty() => {
                self.accept(trial);
                Ok(Verdict::Accepted { assumes: Vec::new() })
            }
            Ok(oracles) => Ok(Verdict::Rejected(format!("it rests on {}", oracles.join(" and ")))),
            Err(ProverError::Refused(why)) => {
                Ok(Verdict::Rejected(format!("its script does not replay: {why}")))
            }
            Err(fault) => Err(fault.clone()),
        }
    }
}
