//! Functions that the prover defines for itself, by the shape of a datatype: how large a value is,
//! how often an element occurs in it, whether it is in order, and the like. The kernel admits them
//! like any other definition.

use crate::{
    kernel::{
        Checked, Definition, Function, Head, Op, Refusal, Term, Theorem, Type, Var,
        define_functions,
    },
    terms::{and, equal, if_then, instance_of, integer, name_for, not, sum},
    theory::Context,
};
use indexmap::{IndexMap, IndexSet};
use std::rc::Rc;

/// A datatype that recurses at ever larger types has endlessly many inside it.
const MAX_TYPES: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    /// How many of a value's constructors have a field of its own type. An integer is its own size.
    Size,
    /// Of an element of this type.
    Occurrences(Type),
    /// Of a predicate, at the type that it is applied to.
    All(Function, Type),
    /// How many elements may not follow a given one.
    Below(Order),
    /// Whether no element is below one that stands beside it or further out, as in a sorted list or a heap.
    Ascending(Order),
}

/// A relation by which the file's functions compare elements of this type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Order(pub(crate) Head, pub(crate) Type);

impl Order {
    pub(crate) fn holds(&self, a: &Term, b: &Term) -> Checked<Term> {
        Term::app(self.0.clone(), vec![a.clone(), b.clone()], Type::bool())
    }
}

pub(crate) struct Measures {
    context: Rc<Context>,
    functions: IndexMap<(Measure, Type), Function>,
    /// They keep the equations alive.
    definitions: Vec<Definition>,
    /// The equations that the prover's knowledge has yet to take in.
    pub(crate) news: Vec<Theorem>,
}

impl Measure {
    fn element(&self) -> Option<Type> {
        match self {
            Self::Size => None,
            Self::Occurrences(ty) | Self::All(_, ty) => Some(*ty),
            Self::Below(order) | Self::Ascending(order) => Some(order.1),
        }
    }

    /// The type of the second argument, for a measure that counts elements by that.
    pub(crate) fn counted(&self) -> Option<Type> {
        self.element().filter(|_| !self.is_property())
    }

    pub(crate) fn is_property(&self) -> bool {
        matches!(self, Self::All(..) | Self::Ascending(_))
    }

    /// Whether a value of this type, which is no record, can have anything to measure.
    pub(crate) fn suits(&self, ty: Type) -> bool {
        match self.element() {
            Some(element) if matches!(self, Self::Ascending(_)) && ty == element => false,
            Some(element) => {
                types_within(ty, Some(element)).is_some_and(|it| it.contains(&element))
            }
            None => ty == Type::int() || fields(ty).any(|field| field == ty),
        }
    }

    fn name(&self) -> String {
        match self {
            Self::Size => "size".into(),
            Self::Occurrences(_) => "occurs".into(),
            Self::Below(_) => "below".into(),
            Self::Ascending(_) => "ascending".into(),
            Self::All(predicate, _) => format!("all_{}", predicate.name()),
        }
    }
}

impl Measures {
    pub(crate) fn new(context: &Rc<Context>) -> Self {
        let (functions, definitions, news) = Default::default();
        Self { context: Rc::clone(context), functions, definitions, news }
    }

    /// The measure, if the function is one of these.
    pub(crate) fn meaning(&self, function: &Function) -> Option<Measure> {
        self.functions
            .iter()
            .find(|(_, it)| *it == function)
            .map(|((measure, _), _)| measure.clone())
    }

    /// The measure of a value that it suits. `counted` is its second argument, if it has one.
    pub(crate) fn of(
        &mut self,
        measure: &Measure,
        value: &Term,
        counted: Option<&Term>,
    ) -> Checked<Term> {
        let ty = value.ty();
        let call = |function: &Function, args| {
            Term::app(Head::Function(function.clone()), args, function.result())
        };
        match (measure, counted) {
            (Measure::Size, _) if ty == Type::int() => Ok(value.clone()),
            (Measure::Occurrences(_), Some(counted)) if ty == counted.ty() => {
                if_then(&equal(counted, value)?, &integer(1)?)
            }
            (Measure::Below(order), Some(counted)) if ty == counted.ty() => {
                if_then(&not(&order.holds(counted, value)?)?, &integer(1)?)
            }
            (Measure::All(predicate, element), _) if ty == *element => {
                call(predicate, vec![value.clone()])
            }
            _ => {
                if !self.functions.contains_key(&(measure.clone(), ty)) {
                    self.define(measure, ty)?;
                }
                let function = self.functions.get(&(measure.clone(), ty));
                let args = [value].into_iter().chain(counted).cloned().collect();
                call(function.ok_or(Refusal("the type has no such measure"))?, args)
            }
        }
    }

    /// Together with the measure of each type inside, since those may lead back to this one.
    fn define(&mut self, measure: &Measure, ty: Type) -> Checked<()> {
        let mut types = match measure.element() {
            None => IndexSet::from([ty]),
            element => types_within(ty, element).unwrap_or_default(),
        };
        types.retain(|it| {
            measure.suits(*it)
                && Some(*it) != measure.element()
                && !is_record(*it)
                && !self.functions.contains_key(&(measure.clone(), *it))
        });
        let counted = measure.counted().map(|ty| Var::fresh(name_for(ty), ty).term());
        let result = if measure.is_property() { Type::bool() } else { Type::int() };
        let signature = &self.context.signature;
        let name = proofwire_core::fresh_name(&measure.name(), |it| signature.symbol(it).is_some());
        let mut group = Vec::new();
        for ty in &types {
            let parameters = [*ty].into_iter().chain(counted.iter().map(Term::ty)).collect();
            let function = Function::declare(&name, parameters, result);
            self.functions.insert((measure.clone(), *ty), function.clone());
            group.push(function);
        }
        let mut equations = Vec::new();
        for ty in types {
            for constructor in ty.constructors() {
                let pattern = instance_of(*constructor, ty, &name_for(ty).into())?;
                let body = self.of_fields(measure, &pattern, counted.as_ref())?;
                equations.push(equal(&self.of(measure, &pattern, counted.as_ref())?, &body)?);
            }
        }
        for definition in define_functions(&group, &equations)? {
            // Recursion through a record is not seen to terminate, and no proof may come to assume that.
            if !definition.function.assumes_termination() {
                self.news.extend(definition.equations.iter().cloned());
                self.definitions.push(definition);
            }
        }
        Ok(())
    }

    fn of_fields(
        &mut self,
        measure: &Measure,
        pattern: &Term,
        counted: Option<&Term>,
    ) -> Checked<Term> {
        let mut parts = Vec::new();
        for field in pattern.children().iter().flat_map(leaves) {
            let counts = match measure {
                Measure::Size => field.ty() == pattern.ty(),
                _ => measure.suits(field.ty()),
            };
            if counts {
                parts.push(self.of(measure, &field, counted)?);
            }
        }
        if let Measure::Ascending(order) = measure {
            let below = Measure::Below(order.clone());
            let fields: Vec<_> = pattern.children().iter().flat_map(leaves).collect();
            for element in fields.iter().filter(|it| it.ty() == order.1) {
                for rest in fields.iter().filter(|it| measure.suits(it.ty())) {
                    parts.push(at_most(&self.of(&below, rest, Some(element))?, &integer(0)?)?);
                }
            }
        }
        match measure {
            _ if measure.is_property() => {
                let last = parts.pop().unwrap_or(Term::truth(true));
                parts.iter().rev().try_fold(last, |rest, part| and(part, &rest))
            }
            Measure::Size if !parts.is_empty() => sum([vec![integer(1)?], parts].concat()),
            _ => sum(parts),
        }
    }
}

pub(crate) fn fields(ty: Type) -> impl Iterator<Item = Type> {
    ty.constructors().iter().flat_map(move |constructor| constructor.fields_at(ty))
}

/// The type and those of its parts, but for the parts of `opaque`. `None` if they are too many.
fn types_within(ty: Type, opaque: Option<Type>) -> Option<IndexSet<Type>> {
    let (mut found, mut next) = (IndexSet::from([ty]), 0);
    while let Some(ty) = found.get_index(next).copied() {
        next += 1;
        if Some(ty) != opaque {
            found.extend(fields(ty));
        }
        if found.len() > MAX_TYPES {
            return None;
        }
    }
    Some(found)
}

/// A type with one constructor and no recursion, such as that of pairs.
fn is_record(ty: Type) -> bool {
    let leads_back = |field| types_within(field, None).is_none_or(|inner| inner.contains(&ty));
    ty.constructors().len() == 1 && !fields(ty).any(leads_back)
}

/// A type with just a zero and a successor.
pub(crate) fn is_numeral_type(ty: Type) -> bool {
    ty.constructors().len() == 2 && fields(ty).eq([ty])
}

/// The term, or else its fields if it is a record, at any depth.
pub(crate) fn leaves(term: &Term) -> Vec<Term> {
    let ty = term.ty();
    let Some(constructor) = ty.constructors().first().filter(|_| is_record(ty)) else {
        return vec![term.clone()];
    };
    let selected = constructor.fields_at(ty).into_iter().enumerate().flat_map(|(index, field)| {
        Term::app(Head::Selector(*constructor, index), vec![term.clone()], field)
    });
    selected.flat_map(|field| leaves(&field)).collect()
}

pub(crate) fn at_most(a: &Term, b: &Term) -> Checked<Term> {
    Term::app(Head::Op(Op::Le), vec![a.clone(), b.clone()], Type::bool())
}
