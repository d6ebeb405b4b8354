//! Goal types compiled to a shared graph, so that each part is tested once per goal.

use super::arena::{Arena, id_type};
use crate::{
    GoalType, Strategy, TypeText,
    names::canonical,
    prover::{Prover, ProverError, Subject},
};
use rustc_hash::FxHashMap;

id_type!(pub(super) TestId);

enum Form<P: Prover> {
    Atom(Result<P::Atom, String>),
    Not(TestId),
    Or(Vec<TestId>),
    And(Vec<TestId>),
}

struct Test<P: Prover> {
    form: Form<P>,
    text: TypeText,
}

/// `None` if the goal has the type, else the part of it that is false.
type Answer = Option<TestId>;

pub(super) struct Tests<P: Prover> {
    tests: Arena<TestId, Test<P>>,
    /// The last answer of each test, and the number of the goal that it was for.
    answers: Arena<TestId, (u64, Answer)>,
    goal_number: u64,
    definitions: FxHashMap<String, TypeText>,
    by_text: FxHashMap<TypeText, TestId>,
    by_type: FxHashMap<GoalType, TestId>,
}

impl<P: Prover> Tests<P> {
    pub(super) fn new(strategy: &Strategy) -> Self {
        Self {
            tests: Arena::default(),
            answers: Arena::default(),
            goal_number: 0,
            definitions: strategy
                .types
                .iter()
                .map(|(name, text)| (canonical(name.as_str()), text.clone()))
                .collect(),
            by_text: FxHashMap::default(),
            by_type: FxHashMap::default(),
        }
    }

    pub(super) fn compile_text(&mut self, text: &TypeText, prover: &mut P) -> TestId {
        if let Some(known) = self.by_text.get(text) {
            return *known;
        }
        let id = match text.parse() {
            Ok(parsed) => self.compile(&parsed, prover),
            Err(error) => self.add(Form::Atom(Err(error.to_string())), text.clone()),
        };
        self.by_text.insert(text.clone(), id);
        id
    }

    fn compile(&mut self, goal_type: &GoalType, prover: &mut P) -> TestId {
        if let Some(known) = self.by_type.get(goal_type) {
            return *known;
        }
        let form = match goal_type {
            GoalType::Any => Form::And(Vec::new()),
            GoalType::Atom { name, args } => {
                match self.definitions.get(&canonical(name)).cloned() {
                    Some(definition) if args.is_empty() => {
                        return self.compile_text(&definition, prover);
                    }
                    _ => Form::Atom(prover.atom(name, args)),
                }
            }
            GoalType::Not(inner) => Form::Not(self.compile(inner, prover)),
            GoalType::Or(parts) => {
                Form::Or(parts.iter().map(|part| self.compile(part, prover)).collect())
            }
            GoalType::And(parts) => {
                Form::And(parts.iter().map(|part| self.compile(part, prover)).collect())
            }
        };
        let id = self.add(form, goal_type.clone().into());
        self.by_type.insert(goal_type.clone(), id);
        id
    }

    fn add(&mut self, form: Form<P>, text: TypeText) -> TestId {
        self.answers.push((0, None));
        self.tests.push(Test { form, text })
    }

    pub(super) fn text(&self, test: TestId) -> &TypeText {
        &self.tests[test].text
    }

    /// Forgets the answers so far. Call it before asking about a goal.
    pub(super) fn next_goal(&mut self) {
        self.goal_number += 1;
    }

    pub(super) fn false_part(
        &mut self,
        test: TestId,
        prover: &mut P,
        at: Subject<'_, P>,
    ) -> Result<Answer, ProverError> {
        Asking {
            tests: &self.tests,
            answers: &mut self.answers,
            goal_number: self.goal_number,
            prover,
            at,
        }
        .ask(test)
    }
}

struct Asking<'a, P: Prover> {
    tests: &'a Arena<TestId, Test<P>>,
    answers: &'a mut Arena<TestId, (u64, Answer)>,
    goal_number: u64,
    prover: &'a mut P,
    at: Subject<'a, P>,
}

impl<P: Prover> Asking<'_, P> {
    fn ask(&mut self, test: TestId) -> Result<Answer, ProverError> {
        if self.answers[test].0 != self.goal_number {
            self.answers[test] = (self.goal_number, self.decide(test)?);
        }
        Ok(self.answers[test].1)
    }

    fn decide(&mut self, test: TestId) -> Result<Answer, ProverError> {
        let tests = self.tests;
        let holds = match &tests[test].form {
            Form::Atom(Ok(atom)) => self.prover.holds(self.at, atom)?,
            Form::Atom(Err(message)) => return Err(ProverError::Refused(message.clone())),
            Form::Not(inner) => self.ask(*inner)?.is_some(),
            Form::Or(parts) => {
                let decisive = parts
                    .iter()
                    .map(|part| self.ask(*part))
                    .find(|answer| !matches!(answer, Ok(Some(_))));
                decisive.transpose()?.is_some()
            }
            Form::And(parts) => {
                return parts.iter().find_map(|part| self.ask(*part).transpose()).transpose();
            }
        };
        Ok((!holds).then_some(test))
    }
}
