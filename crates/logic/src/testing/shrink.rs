//! Making the values of a counterexample smaller, and writing them as terms.

use super::value::{Heap, TRUE, Value, tag};
use crate::{
    kernel::{Binder, Checked, Head, Integer, Op, Refusal, Shape, Term, Type, TypeMap, Var},
    terms::equal,
};
use rustc_hash::FxHashMap;

const MAX_HALVINGS: usize = 128;

/// Values that are one step simpler, the boldest first.
pub(super) fn simpler(heap: &mut Heap, value: Value, ty: Type) -> Vec<Value> {
    if let Some(number) = heap.as_integer(value) {
        // Steps of the whole number, half of it, a quarter and so on find a threshold by bisection.
        let halved = |step: &Integer| Some(Integer::from(step.big() / 2));
        let steps = std::iter::successors(Some(number.clone()), halved).take(MAX_HALVINGS);
        let steps = steps.take_while(|step| *step != Integer::ZERO);
        return steps.map(|step| heap.integer(&number.minus(&step))).collect();
    }
    let node = heap.node(value).to_vec();
    let mut found = Vec::new();
    let parts = match ty.shape() {
        _ if node[0] == tag::CLOSURE => return found,
        Shape::Function(from, to) => {
            for entry in (2..node.len()).step_by(2) {
                found.push(heap.make(&[&node[..entry], &node[entry + 2..]].concat()));
            }
            [*to, *from].into_iter().cycle().take(node.len() - 1).collect()
        }
        _ => ty.constructors().get(node[0] as usize).map_or(Vec::new(), |it| it.fields_at(ty)),
    };
    for (position, constructor) in (0..).zip(ty.constructors()) {
        if constructor.fields().is_empty() && (!parts.is_empty() || position < node[0]) {
            found.push(heap.make(&[position]));
        }
    }
    found.extend(parts.iter().zip(&node[1..]).filter(|(part, _)| **part == ty).map(|(_, it)| it));
    for (index, part) in (1..).zip(parts) {
        for smaller in simpler(heap, node[index], part) {
            let mut changed = node.clone();
            changed[index] = smaller;
            found.push(heap.make(&changed));
        }
    }
    found
}

/// Writes values as terms. A type variable is taken to be `Int`.
pub(super) struct Writer<'a> {
    heap: &'a Heap,
    /// Distinct names for the distinct values of an uninterpreted sort.
    unnamed: FxHashMap<(Type, Value), Var>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(heap: &'a Heap) -> Self {
        Self { heap, unnamed: FxHashMap::default() }
    }

    pub(super) fn term(&mut self, value: Value, ty: Type) -> Checked<Term> {
        let mut at_int = TypeMap::default();
        ty.any(&mut |part| {
            matches!(part.shape(), Shape::Var(_)) && !at_int.matches(part, Type::int())
        });
        let ty = at_int.apply(ty);
        match (ty.shape(), self.heap.as_integer(value), self.heap.node(value)) {
            (Shape::Bool, ..) => Ok(Term::truth(value == TRUE)),
            (Shape::Int, Some(number), _) => Term::app(Head::Int(number), Vec::new(), ty),
            (Shape::Data(sort, _), Some(number), _) => {
                let named = || Var::fresh(format!("{}{number}", sort.name()), ty);
                Ok(self.unnamed.entry((ty, value)).or_insert_with(named).term())
            }
            (Shape::Data(sort, _), _, [position, fields @ ..]) => {
                let constructor = sort.constructors()[*position as usize];
                let fields = fields.iter().zip(constructor.fields_at(ty));
                let args = fields.map(|(it, ty)| self.term(*it, ty)).collect::<Checked<_>>()?;
                Term::app(Head::Constructor(constructor), args, ty)
            }
            (Shape::Function(from, to), _, [tag::TABLE, usual, entries @ ..]) => {
                let arg = Var::fresh("x", *from);
                let mut body = self.term(*usual, *to)?;
                for entry in entries.chunks(2).rev() {
                    let test = equal(&arg.term(), &self.term(entry[0], *from)?)?;
                    let parts = vec![test, self.term(entry[1], *to)?, body];
                    body = Term::app(Head::Op(Op::Ite), parts, *to)?;
                }
                Term::bind(Binder::Lambda, &arg, &body)
            }
            _ => Err(Refusal("a value does not have its type")),
        }
    }
}
