//! The built-in prover as strategies see it.

use crate::{
    Goal, Justification, Theory,
    atoms::{ATOMS, AtomEntry, Takes, same_name},
    derived::{discharge_all, generalise_all},
    history,
    kernel::{Checked, Refusal, Term, Theorem},
    knowledge::Knowledge,
    marks::marks,
    memory::Memory,
    read::read_goal,
    rules::readings,
    syntax::print::{Printer, Types},
    tactics::{self, TACTICS, TacticEntry, Task},
    theory::Fact,
};
use proofwire_core::{
    Interrupt, did_you_mean,
    prover::{
        Alternative, Counterexample, Entry, GoalText, Problem, Proof, Prover, ProverError,
        Statement, Subject, Verdict, Vocabulary,
    },
};
use std::rc::Rc;

/// A theory, and those of its theorems that have been proved.
pub struct Builtin {
    knowledge: Knowledge,
    /// `knowledge` as it was before the present search proved lemmas of its own.
    before_search: Option<Knowledge>,
    memory: Memory,
    /// How many conjectures, from the first, `knowledge` has been offered as lemmas.
    offered: usize,
    proved: Vec<Option<Theorem>>,
    /// The goal that was last started, and its conjecture if it is one.
    current: Option<(Goal, Option<usize>)>,
}

pub struct Tactic(&'static TacticEntry, Vec<String>);
pub struct Atom(&'static AtomEntry, Vec<String>);
pub struct Alternatives(tactics::Alternatives);

impl Builtin {
    pub fn new(theory: Theory) -> Self {
        let proved = vec![None; theory.conjectures.len()];
        let theory = Rc::new(theory);
        Self {
            memory: Memory::new(&theory, None),
            knowledge: Knowledge::new(theory),
            before_search: None,
            offered: 0,
            proved,
            current: None,
        }
    }

    /// Forgets the last search, so that no run depends on how the one before it went.
    fn begin(&mut self, goal: Goal, conjecture: Option<usize>, lemmas: usize) -> ((), Goal) {
        if let Some(knowledge) = self.before_search.take() {
            self.knowledge = knowledge;
        }
        self.offer_lemmas(lemmas);
        self.memory = Memory::new(&self.knowledge.theory, Some(goal.clone()));
        self.current = Some((goal.clone(), conjecture));
        ((), goal)
    }

    fn remember(&mut self, lemma: &Goal, theorem: Theorem) -> Checked<()> {
        let vars = Term::free_vars(lemma.formulas());
        let closed = generalise_all(discharge_all(theorem.clone(), lemma.hypotheses())?, &vars)?;
        if self.memory.proved.insert(lemma.fingerprint(), closed).is_none() {
            self.before_search.get_or_insert_with(|| self.knowledge.clone());
            for reading in readings(&theorem)? {
                self.knowledge
                    .learn(Fact { name: String::new(), theorem: generalise_all(reading, &vars)? });
            }
        }
        Ok(())
    }

    /// Makes the proved theorems among the first `count` the lemmas, and no others.
    fn offer_lemmas(&mut self, count: usize) {
        if count < self.offered {
            (self.knowledge, self.offered) = (Knowledge::new(Rc::clone(&self.knowledge.theory)), 0);
        }
        for index in std::mem::replace(&mut self.offered, count)..count {
            if let Some(theorem) = self.proved[index].clone() {
                self.knowledge.learn(Fact {
                    name: self.knowledge.theory.conjectures[index].name.clone(),
                    theorem,
                });
            }
        }
    }

    fn task<'a>(&'a self, at: Subject<'a, Self>, args: &'a [String]) -> Task<'a> {
        Task {
            knowledge: &self.knowledge,
            memory: &self.memory,
            goal: at.goal,
            args,
            interrupt: at.interrupt,
        }
    }

    fn text(&self, goal: &Goal, types: Types) -> GoalText {
        let mut printer = Printer::new(&self.knowledge.theory.signature, types, goal.formulas());
        let mut text = GoalText::new(
            goal.hypotheses().iter().map(|each| printer.term(each)).collect(),
            printer.term(goal.conclusion()),
        );
        text.marks = marks(&self.knowledge.theory.signature, types, goal, &text.conclusion);
        text
    }

    /// Runs the justifications, leaves first. Only the theorem that comes out is believed.
    fn replay(
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Checked<Theorem>, ProverError> {
        let mut theorems = Vec::new();
        for node in proof.nodes().iter().rev() {
            interrupt.check()?;
            let mut premises = theorems.split_off(theorems.len().saturating_sub(node.subgoals));
            premises.reverse();
            match node
                .justification
                .map_or(Err(Refusal("a goal is still open")), |it| it.apply(&premises))
            {
                Ok(theorem) => theorems.push(theorem),
                refused => return Ok(refused),
            }
        }
        Ok(theorems.pop().ok_or(Refusal("the proof is empty")))
    }
}

impl Prover for Builtin {
    type State = ();
    type Goal = Goal;
    type Tactic = Tactic;
    type Atom = Atom;
    type Alternatives = Alternatives;
    type Justification = Justification;

    fn independent(&self) -> bool {
        true
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Tactic, String> {
        match TACTICS.iter().find(|entry| same_name(entry.name, name)) {
            Some(entry) if args.len() <= entry.max_args => Ok(Tactic(entry, args.to_vec())),
            Some(entry) => {
                Err(format!("the tactic `{name}` takes at most {} argument(s)", entry.max_args))
            }
            None => Err(format!(
                "the built-in prover has no tactic `{name}`{}",
                did_you_mean(name, TACTICS.iter().map(|it| it.name))
            )),
        }
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Atom, String> {
        match ATOMS
            .iter()
            .find(|entry| same_name(entry.name, name))
            .map(|entry| (entry, entry.takes, args.is_empty()))
        {
            Some((_, Takes::Nothing, false)) => {
                Err(format!("the goal type `{name}` takes no arguments"))
            }
            Some((_, Takes::Symbols, true)) => {
                Err(format!("the goal type `{name}` needs symbols, as in `{name}(and, or)`"))
            }
            Some((entry, ..)) => Ok(Atom(entry, args.to_vec())),
            None => Err(format!(
                "the built-in prover has no goal type `{name}`{}",
                did_you_mean(name, ATOMS.iter().map(|it| it.name))
            )),
        }
    }

    fn holds(
        &mut self,
        at: Subject<'_, Self>,
        Atom(entry, args): &Atom,
    ) -> Result<bool, ProverError> {
        Ok((entry.holds)(self.task(at, args)))
    }

    fn apply(
        &mut self,
        at: Subject<'_, Self>,
        Tactic(entry, args): &Tactic,
    ) -> Result<Alternatives, ProverError> {
        let answer = (entry.run)(self.task(at, args));
        at.interrupt.check()?;
        answer.map(Alternatives).map_err(|objection| ProverError::Refused(objection.0))
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        rest: &mut Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let step = (rest.0)(self.task(at, &[]));
        at.interrupt.check()?;
        let Some(mut step) = step else { return Ok(None) };
        for (lemma, theorem) in history::record(at.goal, &mut step) {
            // A lemma past the kernel's limits is merely not remembered.
            self.remember(&lemma, theorem).ok();
        }
        Ok(Some(Alternative {
            state: (),
            subgoals: step.subgoals,
            justification: step.justification,
        }))
    }

    fn fingerprint(&self, goal: &Goal) -> u64 {
        goal.fingerprint()
    }

    /// Types are written only where the goal would not read back the same without them.
    fn show(&self, goal: &Goal) -> GoalText {
        let plain = self.text(goal, Types::Hidden);
        let read_back = read_goal(&self.knowledge.theory.signature, &plain.to_string());
        if read_back.is_ok_and(|it| it.is_variant_of(goal)) {
            plain
        } else {
            self.text(goal, Types::Shown)
        }
    }

    fn check(
        &mut self,
        (): &(),
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        let Some((goal, conjecture)) = &self.current else {
            return Ok(Verdict::Rejected("no theorem was started".into()));
        };
        let theorem = match Self::replay(proof, interrupt)? {
            Ok(theorem) if goal.is_proved_by(&theorem) => theorem,
            Ok(_) => return Ok(Verdict::Rejected("the proof is of another statement".into())),
            Err(refusal) => {
                return Ok(Verdict::Rejected(format!("the kernel refused a step: {refusal}")));
            }
        };
        let assumes = theorem.assumes().iter().map(ToString::to_string).collect();
        if let Some(index) = conjecture {
            self.proved[*index] =
                generalise_all(theorem, &Term::free_vars([goal.conclusion()])).ok();
        }
        Ok(Verdict::Accepted { assumes })
    }
}

impl Problem for Builtin {
    fn theorems(&self) -> Vec<Statement> {
        let conjectures = self.knowledge.theory.conjectures.iter();
        conjectures
            .map(|it| {
                Statement::new(
                    &it.name,
                    self.text(&Goal::new(Vec::new(), it.statement.clone()), Types::Hidden)
                        .conclusion,
                )
            })
            .collect()
    }

    fn start(&mut self, theorem: usize, _: &Interrupt) -> Result<((), Goal), ProverError> {
        let conjecture = self
            .knowledge
            .theory
            .conjectures
            .get(theorem)
            .ok_or(ProverError::Refused("there is no such theorem".into()))?;
        let goal = Goal::new(Vec::new(), conjecture.statement.clone());
        Ok(self.begin(goal, Some(theorem), theorem))
    }

    /// A typed goal may use every theorem proved so far, but for one that says just the same.
    fn start_typed(
        &mut self,
        text: &str,
        interrupt: &Interrupt,
    ) -> Result<((), Goal), ProverError> {
        let goal = read_goal(&self.knowledge.theory.signature, text).map_err(|error| {
            ProverError::Refused(format!(
                "{error} (at character {})",
                text[..error.offset].chars().count() + 1
            ))
        })?;
        let bare = |statement: &Term| Goal::new(Vec::new(), statement.opened_foralls().1);
        let conjectures = &self.knowledge.theory.conjectures;
        let same = conjectures.iter().position(|it| {
            goal.hypotheses().is_empty()
                && bare(&it.statement).is_variant_of(&bare(goal.conclusion()))
        });
        interrupt.check()?;
        Ok(self.begin(goal, None, same.unwrap_or(self.proved.len())))
    }

    fn counterexample(&self) -> Option<Counterexample> {
        let values = self.memory.counterexample.get()?;
        let vars: Vec<_> = values.iter().map(|(var, _)| var.term()).collect();
        let mut printer = Printer::new(&self.knowledge.theory.signature, Types::Hidden, &vars);
        let texts = vars
            .iter()
            .zip(values)
            .map(|(var, (_, value))| (printer.term(var), printer.term(value)));
        Some(Counterexample::new(texts.collect()))
    }

    fn learns_from_proofs(&self) -> bool {
        true
    }

    fn vocabulary(&self) -> Vocabulary {
        let tactics = TACTICS.iter().map(|it| Entry::new(it.name, it.help)).collect();
        Vocabulary::new(tactics, ATOMS.iter().map(|it| Entry::new(it.name, it.help)).collect())
    }
}
