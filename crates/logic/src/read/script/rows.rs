//! Finding, in assertions, the equations that could define a declared function.

use crate::{
    kernel::{Binder, Checked, Function, Head, Op, Refusal, Term, Type, Var},
    terms::{equal, name_for, not},
    theory::Fact,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where the guards hold, the function has this value. Both are over its [`Table::call`].
#[derive(Clone)]
pub(super) struct Row {
    /// The position of the axiom that says so.
    pub(super) assertion: usize,
    pub(super) guards: Vec<Term>,
    pub(super) body: Term,
}

/// What is asserted of one function.
pub(super) struct Table {
    /// The function, applied to variables.
    pub(super) call: Term,
    pub(super) rows: Vec<Row>,
}

#[derive(Default)]
pub(super) struct Tables {
    pub(super) of: FxHashMap<Function, Table>,
    /// The assertions that say more than their rows do.
    pub(super) saying_more: FxHashSet<usize>,
}

impl Row {
    pub(super) fn functions(&self) -> impl Iterator<Item = &Function> {
        self.guards.iter().chain([&self.body]).flat_map(Term::functions)
    }
}

impl Tables {
    pub(super) fn new(axioms: &[Fact]) -> Checked<Self> {
        let mut tables = Self::default();
        for (assertion, axiom) in axioms.iter().enumerate() {
            tables.add(assertion, axiom.statement(), &[])?;
        }
        // A fact about some declared constant is no part of a definition that can do without it.
        let is_constant = |it: &Function| it.parameters().is_empty() && it.equations().is_empty();
        for table in tables.of.values_mut() {
            table.rows.sort_by_key(|row| row.functions().any(is_constant));
        }
        Ok(tables)
    }

    fn add(&mut self, assertion: usize, formula: &Term, guards: &[Term]) -> Checked<()> {
        if let Some((_, body)) = formula.opened(Binder::Forall) {
            return self.add(assertion, &body, guards);
        }
        let under = |guard: &Term| [guards, &conjuncts(guard)].concat();
        let readings = match (formula.head(), formula.children()) {
            (Some(Head::Op(Op::And)), [p, q]) => {
                self.add(assertion, p, guards)?;
                return self.add(assertion, q, guards);
            }
            (Some(Head::Op(Op::Implies)), [p, q]) => return self.add(assertion, q, &under(p)),
            (Some(Head::Op(Op::Ite)), [test, yes, no]) => {
                self.add(assertion, yes, &under(test))?;
                return self.add(assertion, no, &under(&not(test)?));
            }
            (Some(Head::Op(Op::Eq)), [a, b]) => vec![(a, b.clone()), (b, a.clone())],
            (Some(Head::Op(Op::Not)), [denied]) => vec![(denied, Term::truth(false))],
            _ => vec![(formula, Term::truth(true))],
        };
        if !readings.iter().any(|(left, body)| self.add_row(assertion, guards, left, body).is_ok())
        {
            self.saying_more.insert(assertion);
        }
        Ok(())
    }

    fn add_row(
        &mut self,
        assertion: usize,
        guards: &[Term],
        left: &Term,
        body: &Term,
    ) -> Checked<()> {
        let is_open = |it: &&Function| it.equations().is_empty() && !it.parameters().is_empty();
        let function =
            left.function().filter(is_open).ok_or(Refusal("nothing is left to define"))?;
        if left.children().iter().any(|arg| arg.functions().next().is_some())
            || guards.iter().flat_map(Term::functions).any(|it| it == function)
        {
            return Err(Refusal("this is a law about the function"));
        }
        let call = match self.of.get(function) {
            Some(table) => table.call.clone(),
            None => general_call(function)?,
        };
        if call.ty() != left.ty() {
            return Err(Refusal("this is about an instance of the function's type"));
        }
        let mut matcher = Matcher::over(&call);
        for (parameter, pattern) in call.children().iter().zip(left.children()) {
            matcher.take_apart(parameter.clone(), pattern)?;
        }
        for guard in guards {
            matcher.require(guard)?;
        }
        let guards = matcher.guards.iter().map(|guard| matcher.closed(guard));
        let row =
            Row { assertion, guards: guards.collect::<Checked<_>>()?, body: matcher.closed(body)? };
        self.of.entry(function.clone()).or_insert(Table { call, rows: Vec::new() }).rows.push(row);
        Ok(())
    }
}

fn general_call(function: &Function) -> Checked<Term> {
    let args = function.parameters().iter().map(|ty| Var::fresh(name_for(*ty), *ty).term());
    Term::app(Head::Function(function.clone()), args.collect(), function.result())
}

fn conjuncts(formula: &Term) -> Vec<Term> {
    match formula.as_op(Op::And) {
        Some([p, q]) => [conjuncts(p), conjuncts(q)].concat(),
        None => vec![formula.clone()],
    }
}

/// Turns patterns into guards on a call's parameters, and their variables into terms over those.
struct Matcher {
    vars: Vec<Var>,
    values: Vec<Term>,
    guards: Vec<Term>,
}

impl Matcher {
    fn over(call: &Term) -> Self {
        Self { vars: Term::free_vars([call]), values: call.children().to_vec(), guards: Vec::new() }
    }

    fn knows(&self, term: &Term) -> bool {
        Term::free_vars([term]).iter().all(|var| self.vars.contains(var))
    }

    fn closed(&self, term: &Term) -> Checked<Term> {
        if !self.knows(term) {
            return Err(Refusal("the arguments do not decide a variable"));
        }
        term.substitute(&self.vars, &self.values)
    }

    fn take_apart(&mut self, value: Term, pattern: &Term) -> Checked<()> {
        let offset = |op, by: &Term| {
            Term::app(Head::Op(op), vec![value.clone(), self.closed(by)?], Type::int())
        };
        match (pattern.head(), pattern.children(), pattern.as_var()) {
            (Some(Head::Constructor(constructor)), fields, _) => {
                let test = Term::app(Head::Tester(constructor), vec![value.clone()], Type::bool());
                self.guards.push(test?);
                for (index, field) in fields.iter().enumerate() {
                    let selector = Head::Selector(constructor, index);
                    self.take_apart(Term::app(selector, vec![value.clone()], field.ty())?, field)?;
                }
            }
            _ if self.knows(pattern) => self.guards.push(equal(&value, pattern)?),
            (.., Some(var)) => {
                self.vars.push(var.clone());
                self.values.push(value);
            }
            (Some(Head::Op(Op::Add)), [known, rest] | [rest, known], _) if self.knows(known) => {
                self.take_apart(offset(Op::Sub, known)?, rest)?;
            }
            (Some(Head::Op(Op::Sub)), [rest, known], _) => {
                self.take_apart(offset(Op::Add, known)?, rest)?;
            }
            _ => return Err(Refusal("this is no pattern")),
        }
        Ok(())
    }

    /// A guard such as `xs = cons y ys` is a pattern too.
    fn require(&mut self, guard: &Term) -> Checked<()> {
        match guard.as_op(Op::Eq) {
            Some([value, pattern] | [pattern, value])
                if self.knows(value) && !self.knows(pattern) =>
            {
                self.take_apart(self.closed(value)?, pattern)
            }
            _ => {
                self.guards.push(guard.clone());
                Ok(())
            }
        }
    }
}
