//! Running compiled terms.
//!
//! A result is exact. Whatever the definitions leave open, such as a selector on the wrong
//! constructor, has none; nor has a computation that runs out of fuel. In narrowing,
//! a computation that waits for a hole gives that hole.

use super::{
    code::{Code, Pattern, Program},
    generate::Generator,
    interner::Interner,
    landmarks::Landmarks,
    value::{FALSE, Heap, TRUE, Value, tag},
};
use crate::{
    kernel::{Binder, Op, Term, Theorem, Type, Var},
    theory::Context,
};
use std::rc::Rc;

/// Bounds the stack that one evaluation needs.
const MAX_NESTING: u32 = 3_000;
/// Repeated squaring must run out of fuel, not of time.
const MAX_FACTOR_BITS: u64 = 4_096;
const BITS_PER_CALL: u64 = 128;
/// How many values are tried for a quantifier inside a formula.
const WITNESSES: u32 = 8;
/// Past this many values and remembered calls, [`Evaluator::tidy`] forgets them.
const MAX_STORED: usize = 50_000;

pub(crate) struct Evaluator {
    pub(super) heap: Heap,
    pub(super) generator: Generator,
    /// Those of the theory's definitions.
    pub(super) landmarks: Landmarks,
    program: Program,
    /// Each a function's number and its arguments.
    calls: Interner,
    results: Vec<Value>,
    stack: Vec<u32>,
    nesting: u32,
    /// How many more calls may be made.
    pub(super) fuel: u32,
    /// Kept only while [`Evaluator::unfinished_calls`] runs.
    unfinished: Option<Vec<(u32, Vec<Value>)>>,
}

impl Evaluator {
    pub(crate) fn new(context: &Context) -> Self {
        Self {
            heap: Heap::default(),
            generator: Generator::new(context),
            landmarks: Landmarks::default().with(context.definitions().map(Theorem::conclusion)),
            program: Program::default(),
            calls: Interner::default(),
            results: Vec::new(),
            stack: Vec::new(),
            nesting: 0,
            fuel: 0,
            unfinished: None,
        }
    }

    pub(crate) fn compile(&mut self, term: &Term, slots: &[Var]) -> Code {
        self.program.compile(term, slots)
    }

    pub(crate) fn run(&mut self, code: &Code, slots: &[Value], fuel: u32) -> Option<Value> {
        self.stack.clear();
        self.stack.extend(slots);
        (self.fuel, self.nesting) = (fuel, 0);
        self.value(code, 0)
    }

    /// The functions and arguments of the calls under way if the fuel runs out, innermost first.
    pub(super) fn unfinished_calls(
        &mut self,
        code: &Code,
        slots: &[Value],
        fuel: u32,
    ) -> Vec<(u32, Vec<Value>)> {
        self.unfinished = Some(Vec::new());
        self.run(code, slots, fuel);
        self.unfinished.take().unwrap_or_default()
    }

    pub(crate) fn height(&self, value: Value) -> u32 {
        self.heap.height(value)
    }

    pub(crate) fn stored(&self) -> usize {
        self.heap.len() + self.calls.len()
    }

    /// May make every value void.
    pub(super) fn tidy(&mut self) {
        if self.stored() > MAX_STORED {
            self.forget();
        }
    }

    /// Makes every value void.
    pub(super) fn forget(&mut self) {
        self.heap = Heap::default();
        self.calls = Interner::default();
        self.results.clear();
    }

    fn value(&mut self, code: &Code, frame: usize) -> Option<Value> {
        if let Code::Slot(slot) = code {
            return Some(self.stack[frame + slot]);
        }
        let top = self.stack.len();
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            self.fuel = 0;
        }
        let value = if self.fuel == 0 { None } else { self.compute(code, frame) };
        self.nesting -= 1;
        self.stack.truncate(top);
        value
    }

    fn compute(&mut self, code: &Code, frame: usize) -> Option<Value> {
        let top = self.stack.len();
        match code {
            Code::Slot(_) | Code::Unknown => None,
            Code::Int(number) => Some(self.heap.integer(number)),
            Code::Make(constructor, fields) => {
                self.push_all(*constructor, fields, frame)?;
                Some(self.heap.make(&self.stack[top..]))
            }
            Code::Field(constructor, field, inner) => {
                let value = self.value(inner, frame)?;
                let node = self.heap.node(value);
                match node[0] {
                    tag::HOLE => Some(value),
                    made => node.get(1 + field).copied().filter(|_| made == *constructor),
                }
            }
            Code::Is(constructor, inner) => {
                let value = self.value(inner, frame)?;
                let made = self.heap.node(value)[0];
                Some(if made == tag::HOLE { value } else { Value::from(made == *constructor) })
            }
            Code::Call(function, args) => {
                self.push_all(*function, args, frame)?;
                self.call(top)
            }
            Code::Op(op, args) => self.operate(*op, args, frame),
            Code::Bind(binder, ty, body, captured) => {
                self.stack.extend([tag::CLOSURE, *body]);
                for slot in captured {
                    self.stack.push(self.stack[frame + slot]);
                }
                let closure = self.heap.make(&self.stack[top..]);
                match binder {
                    Binder::Lambda => Some(closure),
                    Binder::Forall => self.search(closure, *ty, FALSE),
                    Binder::Exists => self.search(closure, *ty, TRUE),
                }
            }
        }
    }

    fn push_all(&mut self, first: u32, rest: &[Code], frame: usize) -> Option<()> {
        self.stack.push(first);
        for code in rest {
            let value = self.value(code, frame)?;
            self.stack.push(value);
        }
        Some(())
    }

    /// The function's number and its arguments are on the stack from `start` on.
    fn call(&mut self, start: usize) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1)?;
        if let Some(known) = self.calls.find(&self.stack[start..]) {
            return Some(self.results[known as usize]);
        }
        let frame = self.stack.len();
        let equations = self.program.equations(self.stack[start]);
        let equation = equations.iter().find(|equation| {
            self.stack.truncate(frame);
            (start + 1..frame).zip(&equation.patterns).all(|(arg, pattern)| {
                let value = self.stack[arg];
                bind(&self.heap, pattern, value, &mut self.stack)
            })
        });
        let Some(equation) = equation else {
            let args = &self.stack[start + 1..frame];
            let mut pairs = equations.iter().flat_map(|it| it.patterns.iter().zip(args));
            return pairs.find_map(|(pattern, arg)| awaited(&self.heap, pattern, *arg));
        };
        let Some(value) = self.value(&equation.body, frame) else {
            if let (0, Some(unfinished)) = (self.fuel, &mut self.unfinished) {
                unfinished.push((self.stack[start], self.stack[start + 1..frame].to_vec()));
            }
            return None;
        };
        self.calls.add(&self.stack[start..frame]);
        self.results.push(value);
        Some(value)
    }

    /// A connective that has the value `decisive` if either side has, even while the first waits.
    fn unless(
        &mut self,
        decisive: Value,
        first: Value,
        second: &Code,
        frame: usize,
    ) -> Option<Value> {
        match first {
            _ if first == decisive => Some(decisive),
            FALSE | TRUE => self.value(second, frame),
            // Until a value has its shape, the constraints on its integers cannot all be seen.
            hole => Some(match self.value(second, frame) {
                Some(other) if other == decisive => other,
                Some(other) if self.heap.is_shape(other) && !self.heap.is_shape(hole) => other,
                _ => hole,
            }),
        }
    }

    fn connect(&mut self, op: Op, args: &[Code], frame: usize) -> Option<Value> {
        let first = self.value(&args[0], frame)?;
        let constant = |code: &Code| match code {
            Code::Op(Op::True, _) => Some(TRUE),
            Code::Op(Op::False, _) => Some(FALSE),
            _ => None,
        };
        match (op, first) {
            (Op::Not, _) => Some(negated(first)),
            (Op::And, _) => self.unless(FALSE, first, &args[1], frame),
            (Op::Or, _) => self.unless(TRUE, first, &args[1], frame),
            (Op::Implies, _) => self.unless(TRUE, negated(first), &args[1], frame),
            (_, TRUE) => self.value(&args[1], frame),
            (_, FALSE) => self.value(&args[2], frame),
            (_, hole) => match (constant(&args[1]), constant(&args[2])) {
                (Some(known), _) => self.unless(known, hole, &args[2], frame),
                (_, Some(known)) => self.unless(known, hole, &args[1], frame),
                _ => Some(hole),
            },
        }
    }

    fn operate(&mut self, op: Op, args: &[Code], frame: usize) -> Option<Value> {
        let mut arg = |index: usize| self.value(&args[index], frame);
        let (a, b) = match op {
            Op::True => return Some(TRUE),
            Op::False => return Some(FALSE),
            Op::Not | Op::And | Op::Or | Op::Implies | Op::Ite => {
                return self.connect(op, args, frame);
            }
            _ => (arg(0)?, arg(1)?),
        };
        let number = match (op, self.heap.as_integer(a).zip(self.heap.as_integer(b))) {
            (Op::Eq, _) => return self.heap.compare(a, b),
            (Op::Apply, _) => return self.apply(a, b),
            (Op::Le, Some((a, b))) => return Some(Value::from(a <= b)),
            (Op::Lt, Some((a, b))) => return Some(Value::from(a < b)),
            (Op::Add, Some((a, b))) => Some(a.plus(&b)),
            (Op::Sub, Some((a, b))) => Some(a.minus(&b)),
            (Op::Mul, Some((a, b))) if a.bits().min(b.bits()) > MAX_FACTOR_BITS => {
                self.fuel = 0;
                None
            }
            (Op::Mul, Some((a, b))) => a.times(&b),
            (Op::Div, Some((a, b))) => a.quotient(&b),
            (Op::Mod, Some((a, b))) => a.remainder(&b),
            _ => return [a, b].into_iter().find(|it| self.heap.is_hole(*it)),
        }?;
        // A long number costs its length in time and space, so that is what it takes in fuel.
        self.fuel = self.fuel.saturating_sub((number.bits() / BITS_PER_CALL) as u32);
        Some(self.heap.integer(&number))
    }

    fn apply(&mut self, function: Value, arg: Value) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1)?;
        match self.heap.node(function) {
            [tag::HOLE, ..] => Some(function),
            [tag::TABLE, usual, entries @ ..] => {
                for entry in entries.chunks(2) {
                    match self.heap.compare(entry[0], arg)? {
                        FALSE => {}
                        TRUE => return Some(entry[1]),
                        hole => return Some(hole),
                    }
                }
                Some(*usual)
            }
            [tag::CLOSURE, body, captured @ ..] => {
                let (body, frame) =
                    (Rc::clone(&self.program.bodies[*body as usize]), self.stack.len());
                self.stack.extend(captured.iter().chain([&arg]));
                self.value(&body, frame)
            }
            _ => None,
        }
    }

    /// A quantifier's value: `decisive` if some instance has that. The opposite is known only
    /// where every instance can be tried.
    fn search(&mut self, predicate: Value, ty: Type, decisive: Value) -> Option<Value> {
        let constructors = ty.constructors();
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|it| it.fields().is_empty());
        if ty.is_bool() || is_enumeration {
            for position in 0..if ty.is_bool() { 2 } else { constructors.len() as u32 } {
                let value = self.heap.make(&[position]);
                if self.apply(predicate, value)? == decisive {
                    return Some(decisive);
                }
            }
            return Some(Value::from(decisive == FALSE));
        }
        // Inside a polymorphic function, what a type variable stands for is not known here.
        (0..WITNESSES).filter(|_| ty.is_ground()).find_map(|size| {
            let value = self.generator.value(&mut self.heap, ty, size / 2);
            self.apply(predicate, value).filter(|found| *found == decisive)
        })
    }
}

fn negated(truth: Value) -> Value {
    if truth <= TRUE { Value::from(truth == FALSE) } else { truth }
}

/// The first hole where the pattern has a constructor.
fn awaited(heap: &Heap, pattern: &Pattern, value: Value) -> Option<Value> {
    let Pattern::Made(constructor, fields) = pattern else { return None };
    match heap.node(value) {
        [tag::HOLE, ..] => Some(value),
        [made, values @ ..] if made == constructor => {
            fields.iter().zip(values).find_map(|(field, value)| awaited(heap, field, *value))
        }
        _ => None,
    }
}

fn bind(heap: &Heap, pattern: &Pattern, value: Value, slots: &mut Vec<u32>) -> bool {
    let Pattern::Made(constructor, fields) = pattern else {
        slots.push(value);
        return true;
    };
    let node = heap.node(value);
    node[0] == *constructor
        && fields.iter().zip(&node[1..]).all(|(field, value)| bind(heap, field, *value, slots))
}
