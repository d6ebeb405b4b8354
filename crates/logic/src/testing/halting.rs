//! Whether a function seems to terminate.
//!
//! One that does may still run out of fuel, on a large sample or on its way to a distant bound.
//! Then the question is where its calls were heading.

use super::{Code, Evaluator, MAX_CALLS, USUAL_SAMPLES, Value};
use crate::kernel::{Integer, Term, Var};
use num_bigint::BigInt;
use std::{cmp::Ordering, collections::BTreeMap};

const SMALL_SCALE: u32 = 3;
const FAR_SAMPLES: u32 = 200;
/// The calls that one far sample may take, and that all may.
const FAR_CALLS: u32 = 20_000;
const ALL_FAR_CALLS: u32 = 400_000;
/// Fewer nested calls than this show no trend.
const LEAST_CHAIN: u32 = 50;

/// Nested calls of one function, none of which had returned when the fuel ran out. Only the inner
/// half of them counts, since a loop may start after some honest work.
struct Chain {
    function: u32,
    length: u32,
    /// The heights of the very first call's arguments, which may bound the length.
    first_heights: u32,
    outermost: Vec<Value>,
    innermost: Vec<Value>,
}

impl Evaluator {
    /// Whether testing finds no arguments on which the function of this call runs for ever.
    pub(crate) fn halts(&mut self, call: &Term) -> bool {
        let vars: Vec<_> = call.children().iter().map(|arg| Var::fresh("x", arg.ty())).collect();
        let Ok(general) = call.with_args(vars.iter().map(Var::term).collect()) else {
            return false;
        };
        let code = self.compile(&general, &vars);
        self.generator.restart();
        for _ in 0..USUAL_SAMPLES {
            let values = self.sample(&vars, SMALL_SCALE);
            if self.run(&code, &values, MAX_CALLS).is_some() || self.fuel > 0 {
                continue;
            }
            // Only counting can excuse so long a computation on so small a sample.
            let Some(chain) = self.longest_chain(&code, &values) else { return false };
            if !self.counts(&chain) || self.runs_away(&chain) {
                return false;
            }
        }
        let (landmarks, mut calls_left) = (self.landmarks.clone(), ALL_FAR_CALLS);
        for _ in 0..FAR_SAMPLES {
            self.tidy();
            let values = self.generator.far_sample(&mut self.heap, &vars, &landmarks);
            let chain = self.longest_chain(&code, &values);
            calls_left = calls_left.saturating_sub(FAR_CALLS - self.fuel);
            if chain.is_some_and(|chain| self.runs_away(&chain)) {
                return false;
            }
            if calls_left == 0 {
                break;
            }
        }
        true
    }

    fn longest_chain(&mut self, code: &Code, values: &[Value]) -> Option<Chain> {
        let mut calls = BTreeMap::<_, Vec<_>>::new();
        for (function, args) in self.unfinished_calls(code, values, FAR_CALLS) {
            calls.entry(function).or_default().push(args);
        }
        let (function, calls) = calls.into_iter().max_by_key(|(_, calls)| calls.len())?;
        let chain = Chain {
            function,
            length: calls.len() as u32,
            first_heights: calls.last()?.iter().map(|arg| self.height(*arg)).sum(),
            outermost: calls[calls.len() / 2].clone(),
            innermost: calls[0].clone(),
        };
        (chain.length >= LEAST_CHAIN).then_some(chain)
    }

    /// Where integers move, they are moved on past every numeral. A function that is counting
    /// towards some bound then stops or turns round.
    fn runs_away(&mut self, chain: &Chain) -> bool {
        let pairs = || chain.outermost.iter().copied().zip(chain.innermost.iter().copied());
        if pairs().any(|(outer, inner)| self.height(inner) < self.height(outer)) {
            return false;
        }
        if !self.counts(chain) {
            return chain.length > LEAST_CHAIN + 2 * chain.first_heights;
        }
        let factor = Integer::from(BigInt::from(1) << (2 * self.landmarks.largest().bits() + 100));
        let far: Vec<_> = pairs().map(|(from, to)| self.extrapolated(from, to, &factor)).collect();
        let call = Code::Call(chain.function, (0..far.len()).map(Code::Slot).collect());
        let further = self.longest_chain(&call, &far);
        further
            .is_some_and(|it| it.function == chain.function && self.trend(&it) == self.trend(chain))
    }

    fn counts(&self, chain: &Chain) -> bool {
        self.trend(chain).into_iter().any(Ordering::is_ne)
    }

    /// Which way each integer in the arguments has moved.
    fn trend(&self, chain: &Chain) -> Vec<Ordering> {
        let mut pending: Vec<_> = chain.outermost.iter().zip(&chain.innermost).collect();
        let mut directions = Vec::new();
        while let Some((from, to)) = pending.pop() {
            if let (Some(a), Some(b)) = (self.heap.as_integer(*from), self.heap.as_integer(*to)) {
                directions.push(a.cmp(&b));
            } else if from != to && self.heap.share_constructor(*from, *to) {
                pending.extend(self.heap.node(*from)[1..].iter().zip(&self.heap.node(*to)[1..]));
            }
        }
        directions
    }

    /// `from`, with each integer in it taken `factor` times as far as it has come in `to`.
    fn extrapolated(&mut self, from: Value, to: Value, factor: &Integer) -> Value {
        if let (Some(a), Some(b)) = (self.heap.as_integer(from), self.heap.as_integer(to)) {
            return b.minus(&a).times(factor).map_or(to, |way| self.heap.integer(&a.plus(&way)));
        }
        if from == to || !self.heap.share_constructor(from, to) {
            return from;
        }
        let (mut node, later) = (self.heap.node(from).to_vec(), self.heap.node(to).to_vec());
        for (field, later) in node.iter_mut().zip(later).skip(1) {
            *field = self.extrapolated(*field, later, factor);
        }
        self.heap.make(&node)
    }
}
