//! Conjecturing equations: terms are built in order of size, and two that agree on every sample
//! are taken to be equal. Only the first of such a class is used to build larger terms.

use crate::{
    goal::Sequent,
    kernel::{Head, Op, Shape, Term, Type, Var},
    terms::{equal, instance_of, name_for},
    testing::{Code, Evaluator, Value},
    theory::Context,
};
use indexmap::{IndexMap, IndexSet};
use proofwire_core::Interrupt;
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::VecDeque, rc::Rc};

const SAMPLES: u32 = 64;
const LARGEST_SAMPLE: u32 = 4;
const MAX_SYMBOLS: usize = 24;
/// Limits on the terms of one size, and on the values of all.
const MAX_TERMS: usize = 40_000;
const MAX_STORED: usize = 3_000_000;
/// A value that takes more calls, or is higher, counts as unknown.
const MAX_CALLS: u32 = 400;
const MAX_HEIGHT: u32 = 70;
/// The size of `f x (g a b)`.
const DISTRIBUTING_SIZE: u32 = 5;
const UNKNOWN: Value = Value::MAX;

/// A term, and its value in each sample.
struct Class {
    term: Term,
    values: Rc<[Value]>,
}

/// A symbol at one of its types, applied to distinct variables.
struct Symbol {
    template: Term,
    code: Code,
}

pub(crate) struct Exploration {
    evaluator: Evaluator,
    symbols: Rc<[Symbol]>,
    classes: FxHashMap<(Type, u32), Vec<Rc<Class>>>,
    by_values: FxHashMap<(Type, Rc<[Value]>), Term>,
    /// The size of the largest terms so far.
    pub(crate) size: u32,
    terms_left: usize,
    found: Vec<Term>,
}

impl Exploration {
    /// Over the functions that the goal depends on.
    pub(crate) fn new(context: &Context, goal: &Sequent) -> Self {
        let templates = templates(goal);
        let mut evaluator = Evaluator::new(context);
        let vars = variables(&templates);
        let samples: Vec<_> = (0..SAMPLES)
            .map(|index| evaluator.sample(&vars, 2 + index % (LARGEST_SAMPLE - 1)))
            .collect();
        let symbols = templates.into_iter().map(|template| Symbol {
            code: evaluator.compile(&template, &Term::free_vars([&template])),
            template,
        });
        let mut exploration = Self {
            symbols: symbols.collect(),
            evaluator,
            classes: FxHashMap::default(),
            by_values: FxHashMap::default(),
            size: 0,
            terms_left: 0,
            found: Vec::new(),
        };
        for (slot, var) in vars.iter().enumerate() {
            exploration.classify(var.term(), samples.iter().map(|values| values[slot]).collect());
        }
        exploration
    }

    /// The equations about terms that are one symbol larger, the most general first.
    pub(crate) fn grow(&mut self, interrupt: &Interrupt) -> Vec<Term> {
        self.size += 1;
        let symbols = Rc::clone(&self.symbols);
        for symbol in symbols.iter() {
            self.terms_left = MAX_TERMS / symbols.len();
            self.apply(symbol, &mut Vec::new(), self.size - 1, interrupt);
        }
        if self.size == DISTRIBUTING_SIZE {
            self.distribute(interrupt);
        }
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_cached_key(|equation| {
            let left = &equation.children()[0];
            let occurrences = left.subterms().filter(|term| term.as_var().is_some()).count();
            let distinct = Term::free_vars([left]).len();
            (occurrences - distinct, Reverse(distinct), equation.size())
        });
        found
    }

    /// Looks ahead for laws like `f x (g a b) = h (f x a) (f x b)` and `r (f x a) (f x b) = r a b`,
    /// which are much needed, and whose long sides would be reached late or never.
    fn distribute(&mut self, interrupt: &Interrupt) {
        let connectives = [Op::And, Op::Or].into_iter().filter_map(|op| built_in(Head::Op(op)));
        let joins = self.symbols.iter().map(|it| it.template.clone()).chain(connectives);
        for template in joins.collect::<Vec<_>>() {
            let [first, second] = template.children() else { continue };
            let is_operation = first.ty() == template.ty();
            let is_relation = template.ty().is_bool() && template.function().is_some();
            if first.ty() != second.ty() || !(is_operation || is_relation) {
                continue;
            }
            let mut calls = self.classes.get(&(first.ty(), 3)).cloned().unwrap_or_default();
            calls.retain(|call| Term::free_vars([&call.term]).len() == 2);
            let join = Symbol {
                code: self.evaluator.compile(&template, &Term::free_vars([&template])),
                template,
            };
            for (a, b) in calls.iter().flat_map(|a| calls.iter().map(move |b| (a, b))) {
                if a.term.head() == b.term.head()
                    && Term::free_vars([&a.term, &b.term]).len() == 3
                    && interrupt.check().is_ok()
                    && let Some((term, values)) =
                        self.evaluate(&join, &[Rc::clone(a), Rc::clone(b)])
                    && let Some(known) = self.by_values.get(&(term.ty(), values))
                {
                    let is_alike = known.head() == term.head();
                    if is_operation && !is_alike && known.head() == a.term.head() {
                        self.found.extend(equal(known, &term));
                    } else if !is_operation
                        && is_alike
                        && a.term.function().is_some()
                        && known.size() == 3
                    {
                        self.found.extend(equal(&term, known));
                    }
                }
            }
        }
    }

    /// Tries every way to finish `args` with terms whose sizes add up to `room`.
    fn apply(&mut self, symbol: &Symbol, args: &mut Vec<Rc<Class>>, room: u32, stop: &Interrupt) {
        let missing = &symbol.template.children()[args.len()..];
        let Some((next, later)) = missing.split_first() else {
            if room == 0 {
                self.terms_left -= 1;
                if let Some((term, values)) = self.evaluate(symbol, args) {
                    self.classify(term, values);
                }
            }
            return;
        };
        let least = if later.is_empty() { room } else { 1 };
        for size in least..=room.saturating_sub(later.len() as u32) {
            for class in self.classes.get(&(next.ty(), size)).cloned().unwrap_or_default() {
                if self.terms_left == 0
                    || self.evaluator.stored() > MAX_STORED
                    || stop.check().is_err()
                {
                    return;
                }
                args.push(class);
                self.apply(symbol, args, room - size, stop);
                args.pop();
            }
        }
    }

    fn evaluate(&mut self, symbol: &Symbol, args: &[Rc<Class>]) -> Option<(Term, Rc<[Value]>)> {
        let (mut values, mut slots) = (Vec::with_capacity(SAMPLES as usize), Vec::new());
        let mut may_be_unknown = SAMPLES / 4;
        for sample in 0..SAMPLES as usize {
            slots.clear();
            slots.extend(args.iter().map(|arg| arg.values[sample]));
            let value = (!slots.contains(&UNKNOWN))
                .then(|| self.evaluator.run(&symbol.code, &slots, MAX_CALLS))
                .flatten()
                .filter(|value| self.evaluator.height(*value) <= MAX_HEIGHT);
            may_be_unknown = may_be_unknown.checked_sub(u32::from(value.is_none()))?;
            values.push(value.unwrap_or(UNKNOWN));
        }
        let term = symbol.template.with_args(args.iter().map(|arg| arg.term.clone()).collect());
        Some((term.ok()?, values.into()))
    }

    fn classify(&mut self, term: Term, values: Rc<[Value]>) {
        let key = (term.ty(), Rc::clone(&values));
        if let Some(known) = self.by_values.get(&key) {
            let has_call = |it: &Term| it.subterms().any(|each| each.function().is_some());
            let is_mirror =
                term.as_op(Op::Eq).is_some_and(|[a, b]| equal(b, a).as_ref() == Ok(known));
            self.found.extend(equal(&term, known).ok().filter(|it| has_call(it) && !is_mirror));
            return;
        }
        self.by_values.insert(key, term.clone());
        self.classes
            .entry((term.ty(), term.size()))
            .or_default()
            .push(Rc::new(Class { term, values }));
    }
}

/// The functions that the goal depends on, with the constructors and equalities of their types.
/// Simpler symbols come first, so that others are explained in terms of them.
fn templates(goal: &Sequent) -> Vec<Term> {
    let mut calls = IndexMap::new();
    let mut pending: VecDeque<_> = goal.formulas().cloned().collect();
    while let Some(formula) = pending.pop_front() {
        for term in formula.subterms() {
            let Some(Head::Function(function)) = term.head() else { continue };
            let key =
                (function, term.ty(), term.children().iter().map(Term::ty).collect::<Vec<_>>());
            let args = key.2.iter().map(|ty| Var::fresh("x", *ty).term()).collect();
            if calls.len() < MAX_SYMBOLS
                && !calls.contains_key(&key)
                && let Ok(template) = term.with_args(args)
            {
                pending.extend(term.unfoldings().into_iter().map(|[_, body]| body));
                calls.insert(key, template);
            }
        }
    }
    // Simplification leaves no call of a function that is a mere abbreviation.
    calls.retain(|(function, ..), _| function.equations().len() > 1 || function.calls_itself());
    calls.sort_by_cached_key(|(function, ..), _| function.rank());
    let types: IndexSet<_> =
        calls.keys().flat_map(|(_, result, args)| args.iter().chain([result])).copied().collect();
    let constructors = types.iter().flat_map(|ty| {
        ty.constructors().iter().flat_map(|constructor| instance_of(*constructor, *ty, &"x".into()))
    });
    let relations = calls.values().filter_map(|template| match template.children() {
        [a, b] if template.ty().is_bool() => equal(a, b).ok(),
        _ => None,
    });
    let equalities: IndexMap<_, _> = relations.map(|it| (it.children()[0].ty(), it)).collect();
    let heads = [Head::Int(0.into()), Head::Int(1.into()), Head::Op(Op::Add), Head::Op(Op::Le)];
    let integers = heads
        .into_iter()
        .filter(|_| calls.values().any(|it| it.ty() == Type::int()))
        .filter_map(built_in);
    let simple =
        [Term::truth(false), Term::truth(true)].into_iter().chain(integers).chain(constructors);
    simple.chain(equalities.into_values()).chain(calls.values().cloned()).collect()
}

fn built_in(head: Head) -> Option<Term> {
    let (parameters, result) = head.signature();
    Term::app(head, parameters.into_iter().map(|ty| Var::fresh("x", ty).term()).collect(), result)
        .ok()
}

/// Three variables of each datatype that is an argument, and fewer of other types.
fn variables(templates: &[Term]) -> Vec<Var> {
    let types: IndexSet<_> = templates.iter().flat_map(Term::children).map(Term::ty).collect();
    let of_type = |ty: Type| {
        let count = match ty.shape() {
            Shape::Data(..) => 3,
            Shape::Var(_) | Shape::Int => 2,
            Shape::Bool | Shape::Function(..) => 1,
        };
        (0..count).map(move |_| Var::fresh(name_for(ty), ty))
    };
    types.into_iter().flat_map(of_type).collect()
}
