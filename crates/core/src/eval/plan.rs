//! How to find the matches of a type, given which of its variables can be read afterwards.

use super::{
    arena::{Arena, id_type},
    type_test::{Form, TestId, TestTable},
};
use crate::{
    Variable,
    variables::{Piece, Variables, pieces},
};
use rustc_hash::FxHashMap;

id_type!(pub(super) PlanId);

#[derive(Clone)]
pub(super) enum Plan {
    /// It depends on the goal alone, and binds nothing that is read.
    Test,
    /// With nothing wanted, it is only asked whether it holds.
    Atom {
        name: String,
        args: Vec<Vec<Piece>>,
        wanted: Vec<Variable>,
    },
    Subgoal(usize),
    Not(PlanId),
    First(PlanId),
    Or(Vec<PlanId>),
    And(Vec<PlanId>),
}

#[derive(Clone, Default)]
pub(super) struct Plans {
    all: Arena<PlanId, (Plan, TestId)>,
    known: FxHashMap<(TestId, Variables), PlanId>,
}

impl Plans {
    /// The plan, and the type that it is for.
    pub(super) fn get(&self, id: PlanId) -> &(Plan, TestId) {
        &self.all[id]
    }

    /// The plan that only asks whether a goal has the type, if it has been made.
    pub(super) fn of_question(&self, test: TestId) -> Option<PlanId> {
        self.known.get(&(test, Variables::new())).copied()
    }
}

impl TestTable {
    pub(super) fn plan(&mut self, test: TestId, live: &Variables) -> PlanId {
        let effect = &self.tests[test].effect;
        let wanted = &effect.may_bind & live;
        let key = (test, wanted.clone());
        if let Some(known) = self.plans.known.get(&key) {
            return *known;
        }
        let atom = |name: &str, args: &[String]| Plan::Atom {
            name: name.to_owned(),
            args: args.iter().map(|arg| pieces(arg)).collect(),
            wanted: wanted.iter().cloned().collect(),
        };
        let mut plan = match self.tests[test].form.clone() {
            _ if wanted.is_empty() && !effect.has_uses && !effect.counts_subgoals => Plan::Test,
            Form::Broken(_) => Plan::Test,
            Form::Atom(id) => atom(&self.atoms[id].0, &self.atoms[id].1),
            Form::OpenAtom(name, args) => atom(&name, &args),
            Form::Subgoal(number) => Plan::Subgoal(number),
            Form::Not(inner) => Plan::Not(self.plan(inner, &wanted)),
            Form::First(inner) => Plan::First(self.plan(inner, &wanted)),
            Form::Or(parts) => Plan::Or(parts.iter().map(|it| self.plan(*it, &wanted)).collect()),
            Form::And(parts) => Plan::And(self.plans_in_turn(&parts, wanted.clone())),
        };
        // Where nothing is wanted, all matches are one.
        if wanted.is_empty() && matches!(plan, Plan::Or(_) | Plan::And(_)) {
            plan = Plan::First(self.plans.all.push((plan, test)));
        }
        let id = self.plans.all.push((plan, test));
        self.plans.known.insert(key, id);
        id
    }

    fn plans_in_turn(&mut self, parts: &[TestId], mut live: Variables) -> Vec<PlanId> {
        let mut plans = Vec::new();
        for part in parts.iter().rev() {
            plans.push(self.plan(*part, &live));
            live = self.tests[*part].effect.live_before(&live);
        }
        plans.reverse();
        plans
    }
}
