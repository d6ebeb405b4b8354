//! Goal types compiled to a shared graph, so that each part is tested once per goal.

use super::{
    GoalId,
    arena::{Arena, id_type},
    plan::{PlanId, Plans},
};
use crate::{
    Reading, Strategy, TypeExpr, TypeText,
    named_types::Definitions,
    prover::{Prover, ProverError, Subject},
    variables::{Effect, Variables, unescape},
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

id_type!(pub(super) TestId);
id_type!(pub(super) AtomId);

#[derive(Clone)]
pub(super) enum Form {
    Atom(AtomId),
    /// An atom that uses variables, so that no prover can resolve it before the step.
    OpenAtom(String, Vec<String>),
    /// A type that does not parse, and why.
    Broken(String),
    Not(TestId),
    Or(Vec<TestId>),
    And(Vec<TestId>),
    First(TestId),
    Subgoal(usize),
}

#[derive(Clone)]
pub(super) struct Test {
    pub(super) form: Form,
    pub(super) effect: Effect,
    text: TypeText,
}

/// `None` if the goal has the type, else the part of it that is false.
type Answer = Option<TestId>;

#[derive(Clone, Default)]
pub(super) struct TestTable {
    pub(super) tests: Arena<TestId, Test>,
    /// With `$$` for a dollar sign.
    pub(super) atoms: Arena<AtomId, (String, Vec<String>)>,
    pub(super) plans: Plans,
    reading: Reading,
    definitions: Definitions,
    by_text: FxHashMap<TypeText, TestId>,
    by_type: FxHashMap<TypeExpr, TestId>,
}

/// A table, with its atoms resolved by a prover.
pub(super) struct Tests<P: Prover> {
    pub(super) table: Rc<TestTable>,
    atoms: Arena<AtomId, Result<P::Atom, String>>,
    /// The last answer of each test, and the number of the goal that it was for.
    answers: Arena<TestId, (u64, Answer)>,
    goal_number: u64,
    goal: Option<GoalId>,
}

impl TestTable {
    pub(super) fn new(strategy: &Strategy) -> Self {
        Self {
            reading: strategy.reading,
            definitions: Definitions::of(strategy),
            ..Self::default()
        }
    }

    pub(super) fn compile_text(&mut self, text: &TypeText) -> TestId {
        if let Some(known) = self.by_text.get(text) {
            return *known;
        }
        let id = match TypeExpr::parse(text.as_str(), self.reading) {
            Ok(parsed) => self.compile(&parsed),
            Err(error) => self.broken(error.to_string(), text.clone()),
        };
        self.by_text.insert(text.clone(), id);
        id
    }

    fn broken(&mut self, why: String, text: TypeText) -> TestId {
        self.tests.push(Test { form: Form::Broken(why), effect: Effect::default(), text })
    }

    fn compile(&mut self, goal_type: &TypeExpr) -> TestId {
        if let Some(known) = self.by_type.get(goal_type) {
            return *known;
        }
        let opened = match goal_type {
            TypeExpr::Atom { name, args } => self.definitions.open(name, args),
            _ => None,
        };
        let id = match opened {
            Some(Ok(definition)) => self.compile(&definition),
            Some(Err(why)) => self.broken(why, goal_type.text(self.reading)),
            None => self.compile_unnamed(goal_type),
        };
        self.by_type.insert(goal_type.clone(), id);
        id
    }

    fn compile_unnamed(&mut self, goal_type: &TypeExpr) -> TestId {
        let parts: Vec<_> = goal_type.parts().iter().map(|part| self.compile(part)).collect();
        let effect = match goal_type {
            _ if self.reading == Reading::Literal => Effect::default(),
            TypeExpr::Atom { args, .. } => Effect::of_atom(args),
            _ => Effect::of_compound(goal_type, parts.iter().map(|it| &self.tests[*it].effect)),
        };
        let form = match goal_type {
            TypeExpr::Atom { name, args } if effect.has_uses => {
                Form::OpenAtom(name.clone(), args.clone())
            }
            TypeExpr::Atom { name, args } => {
                Form::Atom(self.atoms.push((name.clone(), args.clone())))
            }
            TypeExpr::Not(_) => Form::Not(parts[0]),
            TypeExpr::First(_) => Form::First(parts[0]),
            TypeExpr::Or(_) => Form::Or(parts),
            TypeExpr::Any | TypeExpr::And(_) => Form::And(parts),
            TypeExpr::Subgoal(number) => Form::Subgoal(*number),
        };
        self.tests.push(Test { form, effect, text: goal_type.text(self.reading) })
    }
}

impl<P: Prover> Tests<P> {
    pub(super) fn new(table: Rc<TestTable>, prover: &mut P) -> Self {
        let resolve =
            |(name, args): &(String, Vec<String>)| match args.iter().any(|it| it.contains('$')) {
                true => prover.atom(name, &args.iter().map(|it| unescape(it)).collect::<Vec<_>>()),
                false => prover.atom(name, args),
            };
        Self {
            atoms: table.atoms.iter().map(resolve).collect(),
            answers: table.tests.iter().map(|_| (0, None)).collect(),
            table,
            goal_number: 0,
            goal: None,
        }
    }

    /// A type that no wire need have.
    pub(super) fn add(&mut self, text: &TypeText, prover: &mut P) -> PlanId {
        let known =
            self.table.by_text.get(text).and_then(|test| self.table.plans.of_question(*test));
        known.unwrap_or_else(|| {
            let table = Rc::make_mut(&mut self.table);
            let test = table.compile_text(text);
            let plan = table.plan(test, &Variables::new());
            *self = Self::new(Rc::clone(&self.table), prover);
            plan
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

    /// For a test that uses no variable and counts no subgoals.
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
    #[inline(always)]
    fn ask(&mut self, test: TestId) -> Result<Answer, ProverError> {
        if self.answers[test].0 != self.goal_number {
            self.answers[test] = (self.goal_number, self.decide(test)?);
        }
        Ok(self.answers[test].1)
    }

    #[inline(never)]
    fn decide(&mut self, test: TestId) -> Result<Answer, ProverError> {
        let tests = self.tests;
        let holds = match &tests[test].form {
            Form::Atom(atom) => match &self.atoms[*atom] {
                Ok(atom) => self.prover.holds(self.at, atom)?,
                Err(message) => return Err(ProverError::Refused(message.clone())),
            },
            Form::Broken(message) => return Err(ProverError::Refused(message.clone())),
            Form::OpenAtom(..) | Form::Subgoal(_) => unreachable!("a plan asks these itself"),
            Form::First(inner) => return self.ask(*inner),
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
