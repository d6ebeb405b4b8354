//! Coq as the evaluator sees it.

use super::{
    Attempt, CoqProver, existentials,
    finish::Done,
    ide::{Answer, attempt},
    ltac::{self, Inexpressible, atoms, binder::Binder, tactics},
    matching::Matcher,
    relevance::{self, Purpose},
    successes::{Blame, MARK, Successes, Way, reaches_out},
    trial::{GoalKey, OpenGoal, State},
    values::{self, Filler},
};
use proofwire_core::{
    Interrupt, Variable, canonical,
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
    variables::{Match, Part, Value},
};
use std::rc::Rc;

pub struct Tactic {
    text: Rc<str>,
    blame: Blame,
}

pub struct Test(Question);

enum Question {
    Ltac {
        /// It succeeds on the goals of a type.
        tactic: Rc<str>,
        /// Where it is asked, if not on the goal itself.
        elsewhere: Option<(State, GoalKey)>,
    },
    /// Whether any lemma serves.
    Lemma(Purpose),
}

pub struct Step {
    /// `None` if work on another goal had solved this one.
    pub(crate) taken: Option<Taken>,
}

pub(crate) struct Taken {
    pub(crate) way: Way,
    pub(crate) before: State,
    pub(crate) after: State,
    pub(crate) subgoals: Vec<OpenGoal>,
}

pub(crate) fn done<'a>(proof: &Proof<'a, CoqProver>) -> Vec<Done<'a>> {
    proof.nodes().iter().map(|node| (node.goal, node.justification)).collect()
}

impl Prover for CoqProver {
    type State = State;
    type Goal = OpenGoal;
    type Tactic = Tactic;
    type Atom = Test;
    type Alternatives = Successes;
    type Justification = Step;

    fn independent(&self) -> bool {
        self.attempt.as_ref().is_some_and(|it| !it.trial.is_entangled)
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Tactic, String> {
        let ltac =
            tactics::translate(name, args, self.turnstile()).map_err(|Inexpressible(why)| why)?;
        let is_the_users = !ltac.is_shared || !args.is_empty() || name == "ext";
        let blame = if is_the_users { Blame::Coqs } else { Blame::None };
        Ok(Tactic { text: self.vetted(&ltac.text)?.into(), blame })
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Test, String> {
        if let Some(purpose) = relevance::purpose(name, args) {
            return Ok(Test(Question::Lemma(purpose.map_err(|Inexpressible(why)| why)?)));
        }
        let text = atoms::translate(name, args, &[], self.turnstile())
            .map_err(|Inexpressible(why)| why)?;
        Ok(Test(Question::Ltac { tactic: self.vetted(&text)?.into(), elsewhere: None }))
    }

    fn tactic_with(
        &mut self,
        at: Subject<'_, Self>,
        text: &[Part],
        args: &[Vec<Part>],
    ) -> Answer<Tactic> {
        let existentials = self.existentials(at, args.iter().map(Vec::as_slice).chain([text]))?;
        let mut filler = Filler::new(&at.goal.text, &existentials);
        let (name, args) = (filler.text(text)?, filler.texts(args)?);
        let tactic = self.tactic(&name, &args).map_err(ProverError::Refused)?;
        let is_void = filler.loss.as_ref().is_some_and(|it| !it.is_only_a_name);
        let text =
            if is_void { "fail".into() } else { self.runnable(&filler, &tactic.text)?.into() };
        let blame = filler.loss.map_or(tactic.blame, |loss| Blame::Ours(loss.message));
        Ok(Tactic { text, blame })
    }

    fn atom_with(&mut self, at: Subject<'_, Self>, name: &str, args: &[Vec<Part>]) -> Answer<Test> {
        let earlier = self.where_terms_make_sense(at, name, args);
        let at =
            earlier.as_ref().map_or(at, |(state, goal)| Subject::new(state, goal, at.interrupt));
        let existentials = self.existentials(at, args.iter().map(Vec::as_slice))?;
        let mut filler = Filler::new(&at.goal.text, &existentials);
        let args = filler.arguments_of(name, args)?;
        if let Some(purpose) = relevance::purpose(name, &args) {
            return Ok(Test(Question::Lemma(purpose.map_err(refusal)?)));
        }
        let text = atoms::translate(name, &args, &filler.variables(), self.turnstile())
            .map_err(refusal)?;
        let text = self.vetted(&text).map_err(ProverError::Refused)?;
        let elsewhere = earlier.as_ref().map(|(state, goal)| (*state, goal.key));
        Ok(Test(Question::Ltac { tactic: self.runnable(&filler, &text)?.into(), elsewhere }))
    }

    fn find_match(
        &mut self,
        at: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
    ) -> Answer<Option<Match>> {
        let earlier = self.where_terms_make_sense(at, name, args);
        let at =
            earlier.as_ref().map_or(at, |(state, goal)| Subject::new(state, goal, at.interrupt));
        let existentials = self.existentials(at, args.iter().map(Vec::as_slice))?;
        let mut filler = Filler::new(&at.goal.text, &existentials);
        let args = filler.arguments_of(name, args)?;
        if let Some(purpose) = relevance::purpose(name, &args) {
            let lemmas = self.lemmas_for(at, purpose.map_err(refusal)?)?;
            return Ok(lemmas.get(index).map(|lemma| {
                let mut found = Match::default();
                found
                    .bindings
                    .extend(wanted.iter().map(|it| (it.clone(), Value::found(lemma, lemma))));
                found
            }));
        }
        let binder = Binder::new(name, &args, &filler.variables());
        let binder = binder
            .ok_or_else(|| ProverError::Refused(atoms::cannot_bind(name)))?
            .map_err(refusal)?;
        let (Attempt { trial, opening, matches: listed, .. }, ide) = self.working()?;
        let Some(state) = trial.last_with(*at.state, at.goal.key) else { return Ok(None) };
        let (place, filler, interrupt) = (&opening.place, &filler, at.interrupt);
        let mut matcher = Matcher {
            trial,
            ide,
            place,
            listed,
            at: (state, at.goal.key),
            filler,
            binder,
            wanted,
            interrupt,
        };
        match matcher.nth(index, &at.goal.text) {
            // A name that only some goals have matches nothing in the others.
            Err(ProverError::Refused(message))
                if ltac::unknown_name(&message).is_some() && !self.is_mistake(&message) =>
            {
                Ok(None)
            }
            other => other,
        }
    }

    fn holds(&mut self, at: Subject<'_, Self>, Test(asked): &Test) -> Answer<bool> {
        let (test, elsewhere) = match asked {
            Question::Ltac { tactic, elsewhere } => (tactic, elsewhere),
            Question::Lemma(purpose) => return Ok(!self.lemmas_for(at, *purpose)?.is_empty()),
        };
        let (state, key) = elsewhere.unwrap_or((*at.state, at.goal.key));
        let (attempt_in_hand, ide) = self.working()?;
        let trial = &mut attempt_in_hand.trial;
        let Some(state) = trial.last_with(state, key) else { return Ok(false) };
        let question = (trial.is_entangled.then_some(state), key, Rc::clone(test));
        if let Some(known) = attempt_in_hand.answers.get(&question) {
            return Ok(*known);
        }
        let holds = match attempt(trial.probe(ide, (state, key), test, at.interrupt))? {
            Ok(_) => true,
            Err(message) if self.is_mistake(&message) => return Err(ProverError::Refused(message)),
            Err(_) => false,
        };
        self.working()?.0.answers.insert(question, holds);
        Ok(holds)
    }

    fn apply(&mut self, _: Subject<'_, Self>, tactic: &Tactic) -> Answer<Successes> {
        Ok(Successes::new(Rc::clone(&tactic.text), tactic.blame.clone()))
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        successes: &mut Successes,
    ) -> Answer<Option<Alternative<Self>>> {
        let (attempt, ide) = self.working()?;
        let (before, key) = (*at.state, at.goal.key);
        if attempt.trial.current(before, key).is_none() {
            let solved = Alternative {
                state: before,
                subgoals: Vec::new(),
                justification: Step { taken: None },
            };
            return Ok(successes.abandon().then_some(solved));
        }
        let found = successes.next(&mut attempt.trial, ide, (before, key), at.interrupt)?;
        if found.is_none()
            && let Some(message) =
                successes.complaint().filter(|it| self.is_mistake(it) || reaches_out(it))
        {
            return Err(ProverError::Refused(message.to_owned()));
        }
        Ok(found.map(|(way, after, subgoals)| Alternative {
            state: after,
            subgoals: subgoals.clone(),
            justification: Step { taken: Some(Taken { way, before, after, subgoals }) },
        }))
    }

    fn excuse(&self, successes: &Successes) -> Option<String> {
        successes.complaint().map(str::to_owned)
    }

    fn fingerprint(&self, goal: &OpenGoal) -> u64 {
        goal.fingerprint
    }

    fn differs(&mut self, before: Subject<'_, Self>, after: Subject<'_, Self>) -> Answer<bool> {
        let texts = [before, after].map(|at| self.show_in(at.state, at.goal));
        // What changed may be something that Coq does not print.
        Ok(texts[0] != texts[1] || self.in_full(after)? != self.in_full(before)?)
    }

    fn show(&self, goal: &OpenGoal) -> GoalText {
        GoalText::clone(&goal.text)
    }

    fn show_in(&self, state: &State, goal: &OpenGoal) -> GoalText {
        self.show(
            self.attempt.as_ref().and_then(|it| it.trial.current(*state, goal.key)).unwrap_or(goal),
        )
    }

    fn check(
        &mut self,
        state: &State,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Answer<Verdict> {
        let mut finisher = self.finisher(interrupt)?;
        let whole = if proof.is_threaded() { Ok(*state) } else { finisher.thread(&done(proof)) };
        Ok(match attempt(whole.and_then(|state| finisher.qed(state)))? {
            Ok(assumes) => Verdict::Accepted { assumes },
            Err(message) => Verdict::Rejected(message),
        })
    }
}

fn refusal(Inexpressible(why): Inexpressible) -> ProverError {
    ProverError::Refused(why)
}

impl CoqProver {
    fn runnable(&mut self, filler: &Filler<'_>, tactic: &str) -> Answer<String> {
        Ok(filler.around(tactic, &self.working()?.0.opening.place))
    }

    /// Ltac can take a term apart after a hypothesis that it mentions has gone. We have to go back to a
    /// goal that still had it.
    fn where_terms_make_sense(
        &self,
        at: Subject<'_, Self>,
        atom: &str,
        args: &[Vec<Part>],
    ) -> Option<(State, OpenGoal)> {
        let is_about_terms = ["let", "term_matches"].contains(&canonical(atom).as_str());
        let has_them =
            |goal: &OpenGoal| Filler::new(&goal.text, &[]).arguments_of(atom, args).is_ok();
        if !is_about_terms
            || args.iter().any(|it| values::has_existentials(it))
            || has_them(at.goal)
        {
            return None;
        }
        let mut earlier = self.attempt.as_ref()?.trial.earlier_goals(*at.state);
        earlier.find(|(_, goal)| has_them(goal)).map(|(state, goal)| (state, goal.clone()))
    }

    /// The goal's existential variables, if some value has any.
    fn existentials<'a>(
        &mut self,
        at: Subject<'_, Self>,
        mut texts: impl Iterator<Item = &'a [Part]>,
    ) -> Answer<Vec<String>> {
        let (Attempt { trial, opening, .. }, ide) = self.working()?;
        let (true, Some(state)) =
            (texts.any(values::has_existentials), trial.last_with(*at.state, at.goal.key))
        else {
            return Ok(Vec::new());
        };
        let listing = opening.place.runnable(&existentials::listing());
        let mut names = Vec::new();
        for line in trial.probe(ide, (state, at.goal.key), &listing, at.interrupt)? {
            let name = line.strip_prefix(MARK).and_then(|it| values::existentials(it).next());
            names.extend(name.map(|it| it.1.to_owned()).filter(|it| !names.contains(it)));
        }
        Ok(names)
    }

    /// A goal with no notation, and nothing left implicit.
    pub(crate) fn in_full(&mut self, at: Subject<'_, Self>) -> Answer<Vec<String>> {
        let (Attempt { trial, opening, .. }, ide) = self.working()?;
        let Some(state) = trial.last_with(*at.state, at.goal.key) else { return Ok(Vec::new()) };
        let printing = opening.place.turnstile.adapt(
            "try match goal with | |- ?G_ => idtac G_; fail | H_ : ?T_ |- _ => idtac T_; \
             let body_ := eval cbv delta [H_] in H_ in idtac body_; fail end",
        );
        trial.probe_after(ide, (state, at.goal.key), "Set Printing All.", &printing, at.interrupt)
    }

    /// Whether Ltac failed because it is wrong, and not because it does not suit the goal.
    fn is_mistake(&self, message: &str) -> bool {
        message.starts_with("Syntax")
            || message.starts_with("Unknown interpretation for notation")
            || ltac::unknown_name(message).is_some_and(|name| !self.may_exist(name))
    }
}
