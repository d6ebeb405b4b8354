//! Looking for a counterexample by narrowing: the variables start as holes, and a hole is filled only
//! when evaluation waits for it. A premise that a partial value already fails rules out every way of
//! finishing it, so the search stays among the values that meet the premises.

use super::{
    Code, Evaluator, Value,
    value::{FALSE, tag},
};
use crate::kernel::{Shape, Type, Var};
use proofwire_core::Interrupt;

/// How deep constructors may nest, and how many integers are tried. Each round has an equal share of
/// the work that is left, so that a search too wide to finish does not keep out a deep and narrow one.
const ROUNDS: [(u32, u32); 6] = [(3, 3), (5, 4), (8, 6), (20, 24), (32, 48), (128, 96)];
/// The calls that the first evaluation may take. A later one, which may well run for ever, has a
/// multiple of the most that any has needed.
const MAX_CALLS: u32 = 100_000;
const LEAST_CALLS: u32 = 300;
const HEADROOM: u32 = 4;
/// Neighbouring values share most of their calls, so more are remembered than in testing.
const MAX_STORED: usize = 300_000;

struct Hole {
    ty: Type,
    depth: u32,
    filling: Option<Filling>,
}

#[derive(Clone, Copy)]
enum Filling {
    Integer(i64),
    /// A constructor's position, and the first and the number of the holes for its fields.
    Made(u32, usize, usize),
    /// Any value, of a type that has no cases to try.
    Arbitrary,
}

struct Search<'a> {
    evaluator: &'a mut Evaluator,
    claim: &'a Code,
    /// The first are the variables.
    holes: Vec<Hole>,
    vars: usize,
    limits: (u32, u32),
    work_left: u64,
    most_needed: Option<u32>,
    interrupt: &'a Interrupt,
}

impl Evaluator {
    /// Values that make `claim` false, if this many calls find some.
    pub(super) fn narrow(
        &mut self,
        claim: &Code,
        vars: &[Var],
        calls: u64,
        interrupt: &Interrupt,
    ) -> Option<Vec<Value>> {
        let mut calls_left = calls;
        for (round, limits) in ROUNDS.into_iter().enumerate() {
            self.forget();
            let share = calls_left / (ROUNDS.len() - round) as u64;
            let holes =
                vars.iter().map(|var| Hole { ty: var.ty(), depth: 0, filling: None }).collect();
            let vars = vars.len();
            let mut search = Search {
                evaluator: self,
                claim,
                holes,
                vars,
                limits,
                work_left: share,
                most_needed: None,
                interrupt,
            };
            if let Some(values) = search.refine() {
                return Some(values);
            }
            calls_left -= share - search.work_left;
        }
        None
    }
}

impl Search<'_> {
    fn refine(&mut self) -> Option<Vec<Value>> {
        if self.work_left == 0 || self.interrupt.check().is_err() {
            return None;
        }
        if self.evaluator.stored() > MAX_STORED {
            self.evaluator.forget();
            // What no hole affects must be computed again.
            self.most_needed = None;
        }
        let (outcome, _) = self.evaluate(false)?;
        if outcome == FALSE {
            // Only a whole value is believed.
            let (outcome, values) = self.evaluate(true)?;
            return (outcome == FALSE).then_some(values);
        }
        let [tag::HOLE, index, _] = *self.evaluator.heap.node(outcome) else { return None };
        let (index, first) = (index as usize, self.holes.len());
        let (ty, depth) = (self.holes[index].ty, self.holes[index].depth + 1);
        for filling in self.fillings(ty, depth, first) {
            if let Filling::Made(position, _, 1..) = filling {
                let fields = ty.constructors()[position as usize].fields_at(ty);
                self.holes.extend(fields.into_iter().map(|ty| Hole { ty, depth, filling: None }));
            }
            self.holes[index].filling = Some(filling);
            if let Some(values) = self.refine() {
                return Some(values);
            }
            self.holes.truncate(first);
        }
        self.holes[index].filling = None;
        None
    }

    /// The simplest first.
    fn fillings(&self, ty: Type, depth: u32, first: usize) -> Vec<Filling> {
        let (deepest, integers) = self.limits;
        match ty.shape() {
            Shape::Bool => vec![Filling::Made(0, first, 0), Filling::Made(1, first, 0)],
            // Two natural numbers for each negative one: 0, 1, -1, 2, 3, -2 and so on.
            Shape::Int | Shape::Var(_) => (0..i64::from(integers))
                .map(|at| if at % 3 == 2 { -1 - at / 3 } else { at - at / 3 })
                .map(Filling::Integer)
                .collect(),
            _ if ty.constructors().is_empty() => vec![Filling::Arbitrary],
            _ => {
                let mut all: Vec<_> =
                    (0..).zip(ty.constructors()).map(|(at, it)| (it.fields().len(), at)).collect();
                all.retain(|(fields, _)| *fields == 0 || depth <= deepest);
                all.sort_unstable();
                all.into_iter()
                    .map(|(fields, position)| Filling::Made(position, first, fields))
                    .collect()
            }
        }
    }

    /// The claim's value, or the hole that it waits for; and the values of the variables.
    fn evaluate(&mut self, is_whole: bool) -> Option<(Value, Vec<Value>)> {
        let values: Vec<_> = (0..self.vars).map(|index| self.value(index, is_whole)).collect();
        let fuel =
            self.most_needed.map_or(MAX_CALLS, |it| (it * HEADROOM).clamp(LEAST_CALLS, MAX_CALLS));
        let outcome =
            self.evaluator.run(self.claim, &values, if is_whole { MAX_CALLS } else { fuel });
        let used = if is_whole { 0 } else { fuel - self.evaluator.fuel };
        if self.evaluator.fuel > 0 {
            self.most_needed = self.most_needed.max(Some(used));
        }
        let work = u64::from(used) + self.holes.len() as u64 + 1;
        self.work_left = self.work_left.saturating_sub(work);
        Some((outcome?, values))
    }

    fn value(&mut self, index: usize, is_whole: bool) -> Value {
        let Hole { ty, filling, .. } = self.holes[index];
        match filling {
            Some(Filling::Integer(number)) => self.evaluator.heap.int(number),
            Some(Filling::Made(position, first, count)) => {
                let fields = (first..first + count).map(|field| self.value(field, is_whole));
                let node: Vec<_> = [position].into_iter().chain(fields).collect();
                self.evaluator.heap.make(&node)
            }
            None if !is_whole => {
                let is_shape = u32::from(!ty.constructors().is_empty());
                self.evaluator.heap.make(&[tag::HOLE, index as u32, is_shape])
            }
            _ => self.evaluator.generator.value(&mut self.evaluator.heap, ty, 0),
        }
    }
}
