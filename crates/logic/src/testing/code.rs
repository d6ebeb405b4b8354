//! Terms compiled for evaluation: variables become slots, and symbols become numbers.

use crate::kernel::{Binder, Constructor, Function, Head, Integer, Kind, Op, Term, Type, Var};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

pub(crate) enum Code {
    Slot(usize),
    Int(Integer),
    Make(u32, Box<[Code]>),
    Field(u32, usize, Box<Code>),
    Is(u32, Box<Code>),
    Call(u32, Box<[Code]>),
    Op(Op, Box<[Code]>),
    /// The number of the body, whose slots are those captured and then the bound variable.
    Bind(Binder, Type, u32, Box<[usize]>),
    Unknown,
}

pub(super) enum Pattern {
    /// Fills the next slot.
    Any,
    Made(u32, Box<[Pattern]>),
}

pub(super) struct Equation {
    pub(super) patterns: Box<[Pattern]>,
    pub(super) body: Code,
}

/// A theory's functions, each compiled when it is first called.
#[derive(Default)]
pub(super) struct Program {
    functions: IndexMap<Function, Option<Rc<[Equation]>>, FxBuildHasher>,
    pub(super) bodies: Vec<Rc<Code>>,
}

fn position(constructor: Constructor) -> u32 {
    constructor.result().constructors().iter().take_while(|it| **it != constructor).count() as u32
}

fn pattern(term: &Term) -> Pattern {
    match term.head() {
        Some(Head::Constructor(it)) => {
            Pattern::Made(position(it), term.children().iter().map(pattern).collect())
        }
        _ => Pattern::Any,
    }
}

impl Program {
    pub(super) fn equations(&mut self, number: u32) -> Rc<[Equation]> {
        let Some((function, compiled)) = self.functions.get_index(number as usize) else {
            return Rc::new([]);
        };
        if let Some(equations) = compiled {
            return Rc::clone(equations);
        }
        let equations: Rc<[Equation]> = (function.equations().iter())
            .map(|theorem| {
                let (_, equation) = theorem.conclusion().opened_foralls();
                let (left, body) = (&equation.children()[0], &equation.children()[1]);
                Equation {
                    patterns: left.children().iter().map(pattern).collect(),
                    body: self.compile(body, &Term::free_vars([left])),
                }
            })
            .collect();
        self.functions[number as usize] = Some(Rc::clone(&equations));
        equations
    }

    pub(super) fn compile(&mut self, term: &Term, slots: &[Var]) -> Code {
        let slot = |var: &Var| slots.iter().position(|each| each == var);
        match term.kind() {
            Kind::Var(var) => slot(var).map_or(Code::Unknown, Code::Slot),
            Kind::Bound(_) => Code::Unknown,
            Kind::Bind(binder, ..) => {
                let mut inner = Term::free_vars([term]);
                let (Some(captured), Some((var, body))) =
                    (inner.iter().map(slot).collect(), term.opened(*binder))
                else {
                    return Code::Unknown;
                };
                let ty = var.ty();
                inner.push(var);
                let body = self.compile(&body, &inner);
                self.bodies.push(Rc::new(body));
                Code::Bind(*binder, ty, self.bodies.len() as u32 - 1, captured)
            }
            Kind::App(head, args) => {
                let mut args: Vec<_> = args.iter().map(|arg| self.compile(arg, slots)).collect();
                match head.clone() {
                    Head::Op(op) => Code::Op(op, args.into()),
                    Head::Int(number) => Code::Int(number),
                    Head::Constructor(it) => Code::Make(position(it), args.into()),
                    Head::Selector(it, field) => {
                        Code::Field(position(it), field, Box::new(args.remove(0)))
                    }
                    Head::Tester(it) => Code::Is(position(it), Box::new(args.remove(0))),
                    Head::Function(it) => {
                        let entry = self.functions.entry(it);
                        let number = entry.index() as u32;
                        entry.or_default();
                        Code::Call(number, args.into())
                    }
                }
            }
        }
    }
}
