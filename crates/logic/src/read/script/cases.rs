//! From a function's rows to equations that do not overlap.
//!
//! In each case the first row that applies counts, so the equations say nothing that the rows do
//! not. A later row may say more, and then its assertion has to stay.

use super::rows::Row;
use crate::{
    derived::conjuncts,
    kernel::{Checked, Function, Head, Op, Refusal, Term, Theorem, Var},
    read::equations::{settle, split},
    rules::RuleSet,
    simplify::Simplifier,
    tactics::bounds_clash,
    terms::{and, equal, instance_of, not},
};
use proofwire_core::Interrupt;
use rustc_hash::FxHashSet;

/// Each pair of the rows that are left in a case is compared.
const MAX_ROWS_IN_CASE: usize = 100;

pub(super) struct Cases<'a> {
    /// The functions that are being defined together.
    pub(super) group: &'a [Function],
    pub(super) equations: Vec<Term>,
    /// The assertions that are not known to follow from the equations.
    pub(super) saying_more: FxHashSet<usize>,
}

impl Cases<'_> {
    /// Where no guard holds, the value is that of `unspecified`, about which nothing is known.
    pub(super) fn add(&mut self, left: &Term, rows: &[Row], unspecified: &Function) -> Checked<()> {
        let deciding = rows.iter().position(|row| row.guards.is_empty());
        let deciding = &rows[..deciding.map_or(rows.len(), |last| last + 1)];
        if let Some(var) = deciding.iter().flat_map(|row| &row.guards).find_map(tested_variable) {
            for constructor in var.ty().constructors() {
                let form = instance_of(*constructor, var.ty(), var.name())?;
                let mut narrowed = Vec::new();
                for row in rows {
                    narrowed.extend(row.narrowed(var, &form)?);
                }
                self.add(
                    &left.substitute(std::slice::from_ref(var), &[form])?,
                    &narrowed,
                    unspecified,
                )?;
            }
            return Ok(());
        }
        let Some((last, earlier)) = deciding.split_last() else { return Ok(()) };
        if deciding.len() > MAX_ROWS_IN_CASE {
            return Err(Refusal("too many guards"));
        }
        for (index, row) in rows.iter().enumerate() {
            for winner in deciding.iter().take(index) {
                if !winner.agrees_with(row)? {
                    self.saying_more.insert(row.assertion);
                }
            }
        }
        let passed =
            earlier.iter().map(|row| not(&row.condition()?)).collect::<Checked<Vec<_>>>()?;
        let mut body = last.body.clone();
        if !follows(&passed, &last.condition()?)? {
            let head = Head::Function(unspecified.clone());
            body = last.or_else(Term::app(head, left.children().to_vec(), left.ty())?)?;
        }
        for row in earlier.iter().rev() {
            body = row.or_else(body)?;
        }
        split(self.group, left, &body, &mut self.equations)
    }
}

impl Row {
    fn condition(&self) -> Checked<Term> {
        let Some((last, others)) = self.guards.split_last() else { return Ok(Term::truth(true)) };
        others.iter().rev().try_fold(last.clone(), |rest, guard| and(guard, &rest))
    }

    fn or_else(&self, otherwise: Term) -> Checked<Term> {
        let parts = vec![self.condition()?, self.body.clone(), otherwise];
        Term::app(Head::Op(Op::Ite), parts, self.body.ty())
    }

    /// The row where the variable has this form, if it can still apply.
    fn narrowed(&self, var: &Var, form: &Term) -> Checked<Option<Self>> {
        let narrow = |term: &Term| {
            settle(&term.substitute(std::slice::from_ref(var), std::slice::from_ref(form))?)
        };
        let mut guards = Vec::new();
        for guard in &self.guards {
            let guard = narrow(guard)?;
            match guard.as_truth() {
                Some(false) => return Ok(None),
                Some(true) => {}
                None => guards.push(guard),
            }
        }
        Ok(Some(Self { assertion: self.assertion, guards, body: narrow(&self.body)? }))
    }

    /// Whether it is plain that the two have one value wherever both apply.
    fn agrees_with(&self, other: &Self) -> Checked<bool> {
        let guards = [&self.guards[..], &other.guards].concat();
        let mut both = Self { guards, body: equal(&self.body, &other.body)?, ..*self };
        while let Some((var, constructor)) =
            both.guards.iter().find_map(|guard| match guard.head()? {
                Head::Tester(constructor) => Some((guard.children()[0].as_var()?, constructor)),
                _ => None,
            })
        {
            match both.narrowed(var, &instance_of(constructor, var.ty(), var.name())?)? {
                Some(narrowed) => both = narrowed,
                None => return Ok(true),
            }
        }
        follows(&both.guards, &both.body)
    }
}

/// A variable whose constructor would help to decide the guard.
fn tested_variable(guard: &Term) -> Option<&Var> {
    match (guard.head()?, guard.children()) {
        (Head::Tester(_), [value]) => value.as_var(),
        (Head::Op(Op::Eq), [value, constant] | [constant, value])
            if constant.is_construction() && constant.children().is_empty() =>
        {
            value.as_var()
        }
        (Head::Op(Op::Not | Op::And | Op::Or), parts) => parts.iter().find_map(tested_variable),
        _ => None,
    }
}

/// Whether simplification and linear arithmetic show it, with no definition to help.
fn follows(premises: &[Term], claim: &Term) -> Checked<bool> {
    let (no_rules, interrupt) = (RuleSet::default(), Interrupt::default());
    let mut simplifier = Simplifier::new(&no_rules, &interrupt);
    let mut facts = Vec::new();
    for formula in premises.iter().chain([&not(claim)?]) {
        let mut fact = Theorem::assume(formula)?;
        if let Some(change) = simplifier.normalise(formula)? {
            fact = change.modus_ponens(&fact)?;
        }
        if fact.conclusion().as_truth() == Some(false) {
            return Ok(true);
        }
        simplifier.assume(&fact);
        facts.extend(conjuncts(fact)?);
    }
    bounds_clash(facts)
}
