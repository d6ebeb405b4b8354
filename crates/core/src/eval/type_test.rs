//! Goal types compiled to a shared graph, so that each part is tested once per goal.

use super::{
    GoalId,
    arena::{Arena, id_type},
};
use crate::{
    GoalType, Strategy, TypeText,
    names::canonical,
    prover::{Prover, ProverError, Subject},
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

id_type!(pub(super) TestId);
id_type!(AtomId);

#[derive(Clone)]
enum Form {
    Atom(AtomId),
    /// A type that does not parse, and why.
    Broken(String),
    Not(TestId),
    Or(Vec<TestId>),
    And(Vec<TestId>),
}

#[derive(Clone)]
struct Test {
    form: Form,
    text: TypeText,
}

/// `None` if the goal has the type, else the part of it that is false.
type Answer = Option<TestId>;

#[derive(Clone, Default)]
pub(super) struct TestTable {
    tests: Arena<TestId, Test>,
    atoms: Arena<AtomId, (String, Vec<String>)>,
    definitions: FxHashMap<String, TypeText>,
    by_text: FxHashMap<TypeText, TestId>,
    by_type: FxHashMap<GoalType, TestId>,
}

/// A table, with its atoms resolved by a prover.
pub(super) struct Tests<P: Prover> {
    table: Rc<TestTable>,
    atoms: Arena<AtomId, Result<P::Atom, String>>,
    /// The last answer of each test, and the number of the goal that it was for.
    answers: Arena<TestId, (u64, Answer)>,
    goal_number: u64,
    goal: Option<GoalId>,
}

impl TestTable {
    pub(super) fn new(strategy: &Strategy) -> Self {
        let types = strategy.types.iter();
        let definitions = types.map(|(name, text)| (canonical(name.as_str()), text.clone()));
        Self { definitions: definitions.collect(), ..Self::default() }
    }

    pub(super) fn compile_text(&mut self, text: &TypeText) -> TestId {
        if let Some(known) = self.by_text.get(text) {
            return *known;
        }
        let id = match text.parse() {
            Ok(parsed) => self.compile(&parsed),
            Err(error) => {
                self.tests.push(Test { form: Form::Broken(error.to_string()), text: text.clone() })
            }
        };
        self.by_text.insert(text.clone(), id);
        id
    }

    fn compile(&mut self, goal_type: &GoalType) -> TestId {
        if let Some(known) = self.by_type.get(goal_type) {
            return *known;
        }
        let form = match goal_type {
            GoalType::Any => Form::And(Vec::new()),
            GoalType::Atom { name, args } => {
                match self.definitions.get(&canonical(name)).cloned() {
                    Some(definition) if args.is_empty() => return self.compile_text(&definition),
                    _ => Form::Atom(self.atoms.push((name.clone(), args.clone()))),
                }
            }
            GoalType::Not(inner) => Form::Not(self.compile(inner)),
            GoalType::Or(parts) => Form::Or(parts.iter().map(|part| self.compile(part)).collect()),
            GoalType::And(parts) => {
                Form::And(parts.iter().map(|part| self.compile(part)).collect())
            }
        };
        let id = self.tests.push(Test { form, text: goal_type.clone().into() });
        self.by_type.insert(goal_type.clone(), id);
        id
    }
}

impl<P: Prover> Tests<P> {
    pub(super) fn new(table: Rc<TestTable>, prover: &mut P) -> Self {
        Self {
            atoms: table.atoms.iter().map(|(name, args)| prover.atom(name, args)).collect(),
            answers: table.tests.iter().map(|_| (0, None)).collect(),
            table,
            goal_number: 0,
            goal: None,
        }
    }

    /// A type that no wire need have.
    pub(super) fn add(&mut self, text: &TypeText, prover: &mut P) -> TestId {
        self.table.by_text.get(text).copied().unwrap_or_else(|| {
            let test = Rc::make_mut(&mut self.table).compile_text(text);
            *self = Self::new(Rc::clone(&self.table), prover);
            test
        })
    }

    pub(super) fn text(&self, test: TestId) -> &TypeText {
        &self.table.tests[test].text
    }

    /// Call it before asking about a goal. The answers so far are kept only for the same `Some` goal,
    /// which spares a goal new tests as it passes identity boxes and the edges of graph tactics.
    pub(super) fn turn_to(&mut self, goal: Option<GoalId>) {
        self.goal_number += u64::from(goal.is_none() || goal != self.goal);
        self.goal = goal;
    }

    pub(super) fn false_part(
        &mut self,
        test: TestId,
        prover: &mut P,
        at: Subject<'_, P>,
    ) -> Result<Answer, ProverError> {
        Asking {
            tests: &self.table.tests,
            atoms: &self.atoms,
            answers: &mut self.answers,
            goal_number: self.goal_number,
            prover,
            at,
        }
        .ask(test)
    }
}

struct Asking<'a, P: Prover> {
    tests: &'a Arena<TestId, Test>,
    atoms: &'a Arena<AtomId, Result<P::Atom, String>>,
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
            Form::Atom(atom) => match &self.atoms[*atom] {
                Ok(atom) => self.prover.holds(self.at, atom)?,
                Err(message) => return Err(ProverError::Refused(message.clone())),
            },
            Form::Broken(message) => return Err(ProverError::Refused(message.clone())),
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
