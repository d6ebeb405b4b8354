//! The matches of one type on one goal, found one at a time. It recurses only as deep as the type nests.

use super::{
    Cause,
    plan::{Plan, PlanId},
    scope::resolve,
    type_test::{TestId, Tests},
};
use crate::{
    Variable,
    prover::{Prover, ProverError, Subject},
    variables::{Environment, Match, Matched, Part, Piece},
};
use std::rc::Rc;

/// Why a type or a box could not be tried.
pub(super) enum Snag {
    Unbound(Variable),
    Prover(ProverError),
}

impl Snag {
    /// The failure of the branch, or else the error that ends the run.
    pub(super) fn into_cause(self) -> Result<Cause, ProverError> {
        match self {
            Self::Unbound(variable) => Ok(Cause::Unbound(variable)),
            Self::Prover(ProverError::Refused(message)) => Ok(Cause::Refused(message)),
            Self::Prover(error) => Err(error),
        }
    }
}

impl From<ProverError> for Snag {
    fn from(error: ProverError) -> Self {
        Self::Prover(error)
    }
}

impl From<Snag> for ProverError {
    fn from(snag: Snag) -> Self {
        match snag {
            Snag::Unbound(variable) => Self::Refused(format!("`${variable}` is not bound")),
            Snag::Prover(error) => error,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Bindings {
    pub(super) environment: Environment,
    pub(super) matched: Vec<Matched>,
}

/// The goal that is being matched, and whom to ask about it.
pub(super) struct Asker<'a, 'b, P: Prover> {
    pub(super) tests: &'a mut Tests<P>,
    pub(super) prover: &'a mut P,
    pub(super) at: Subject<'b, P>,
    /// Which subgoal it is, from 1. A goal that was put on a wire may be any.
    pub(super) position: Option<u32>,
    /// The part of the type that was last found to have no match.
    pub(super) false_part: Option<TestId>,
}

pub(super) struct Matches {
    plan: PlanId,
    given: Bindings,
    /// The next index of an atom, or the next part of an `or`.
    index: usize,
    /// The parts in progress: one of an `or`, or the first few of a conjunction.
    within: Vec<Matches>,
    is_over: bool,
}

impl Matches {
    pub(super) fn new(plan: PlanId, given: Bindings) -> Self {
        Self { plan, given, index: 0, within: Vec::new(), is_over: false }
    }

    /// Whether it is known, without asking the prover, that there is no further match.
    pub(super) fn is_over(&self) -> bool {
        self.is_over
    }

    pub(super) fn next<P: Prover>(
        &mut self,
        asker: &mut Asker<'_, '_, P>,
    ) -> Result<Option<Bindings>, Snag> {
        if std::mem::replace(&mut self.is_over, true) {
            return Ok(None);
        }
        asker.at.interrupt.check().map_err(ProverError::from)?;
        let table = Rc::clone(&asker.tests.table);
        let (plan, test) = table.plans.get(self.plan);
        let holds = match plan {
            Plan::Test => {
                let false_part = asker.tests.false_part(*test, asker.prover, asker.at)?;
                asker.false_part = false_part.or(asker.false_part);
                return Ok(false_part.is_none().then(|| self.given.clone()));
            }
            Plan::Atom { name, args, wanted } if wanted.is_empty() => {
                let atom = asker.prover.atom_with(asker.at, name, &self.resolved(args)?)?;
                asker.prover.holds(asker.at, &atom)?
            }
            Plan::Atom { name, args, wanted } => {
                let args = self.resolved(args)?;
                match asker.prover.find_match(asker.at, name, &args, wanted, self.index)? {
                    Some(found) => return self.bind(name, wanted, found).map(Some),
                    None if self.index > 0 => return Ok(None),
                    None => false,
                }
            }
            Plan::Subgoal(number) => asker.position.is_none_or(|it| it as usize == *number),
            Plan::Not(inner) => Self::new(*inner, self.given.clone()).next(asker)?.is_none(),
            Plan::First(inner) => return Self::new(*inner, self.given.clone()).next(asker),
            Plan::And(parts) => return self.next_of_all(parts, asker),
            Plan::Or(parts) => match self.next_of_any(parts, asker)? {
                None => false,
                found => return Ok(found),
            },
        };
        if !holds {
            asker.false_part = Some(*test);
        }
        Ok(holds.then(|| self.given.clone()))
    }

    fn resolved(&self, args: &[Vec<Piece>]) -> Result<Vec<Vec<Part>>, Snag> {
        args.iter().map(|arg| resolve(arg, &self.given.environment)).collect()
    }

    fn bind(&mut self, name: &str, wanted: &[Variable], found: Match) -> Result<Bindings, Snag> {
        let mut values = Vec::new();
        for variable in wanted {
            let Some((_, value)) = found.bindings.iter().find(|(each, _)| each == variable) else {
                let message =
                    format!("the prover's match of `{name}` has no value for `?{variable}`");
                return Err(ProverError::Refused(message).into());
            };
            values.push((variable.clone(), Some(value.clone())));
        }
        (self.index, self.is_over) = (self.index + 1, false);
        let matched = [&self.given.matched[..], &found.matched].concat();
        Ok(Bindings { environment: self.given.environment.with(values), matched })
    }

    fn next_of_any<P: Prover>(
        &mut self,
        parts: &[PlanId],
        asker: &mut Asker<'_, '_, P>,
    ) -> Result<Option<Bindings>, Snag> {
        loop {
            if let Some(part) = self.within.last_mut()
                && let Some(found) = part.next(asker)?
            {
                self.is_over = part.is_over && self.index == parts.len();
                return Ok(Some(found));
            }
            let Some(part) = parts.get(self.index) else { return Ok(None) };
            self.within = vec![Self::new(*part, self.given.clone())];
            self.index += 1;
        }
    }

    fn next_of_all<P: Prover>(
        &mut self,
        parts: &[PlanId],
        asker: &mut Asker<'_, '_, P>,
    ) -> Result<Option<Bindings>, Snag> {
        if self.within.is_empty() {
            self.within.push(Self::new(parts[0], self.given.clone()));
        }
        while let Some(last) = self.within.last_mut() {
            match (last.next(asker)?, parts.get(self.within.len())) {
                (Some(found), Some(part)) => self.within.push(Self::new(*part, found)),
                (Some(found), None) => {
                    self.is_over = self.within.iter().all(Self::is_over);
                    return Ok(Some(found));
                }
                (None, _) => self.within.truncate(self.within.len() - 1),
            }
        }
        Ok(None)
    }
}
