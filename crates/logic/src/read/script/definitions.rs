//! Letting asserted equations serve as definitions.
//!
//! The kernel defines a function once, before any use, but equations may be asserted anywhere. So
//! every function is made anew, callees first, and all terms are carried over to the new ones.

use super::{
    cases::Cases,
    rows::{Row, Table, Tables},
};
use crate::{
    kernel::{Checked, Definition, Function, Head, Refusal, Term, define_functions},
    testing::Evaluator,
    theory::{Consistency, Context, Fact},
};
use indexmap::IndexSet;
use petgraph::{algo::tarjan_scc, graphmap::DiGraphMap};
use proofwire_core::fresh_name;
use rustc_hash::{FxHashMap, FxHashSet};

/// Which rows an attempt at a definition takes. What it leaves stays an axiom.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    All,
    /// Not those that recurse whatever the arguments, as commutativity does.
    WithoutLaws,
    Nothing,
}

struct Redefinition<'a> {
    context: &'a mut Context,
    tables: Tables,
    successors: FxHashMap<Function, Function>,
}

impl Context {
    pub(super) fn define_asserted_functions(&mut self) -> Checked<()> {
        let mut tables = Tables::new(&self.axioms)?;
        tables.leave_mere_properties(&self.axioms);
        if tables.of.is_empty() {
            return Ok(());
        }
        let old = std::mem::take(&mut self.functions);
        let mut work = Redefinition { context: self, tables, successors: FxHashMap::default() };
        for group in work.tables.callees_first(&old) {
            work.define(&group, Choice::All)
                .or_else(|_| work.define(&group, Choice::WithoutLaws))
                .or_else(|_| work.define(&group, Choice::Nothing))?;
        }
        let Redefinition { tables, successors, .. } = work;
        for (index, axiom) in std::mem::take(&mut self.axioms).into_iter().enumerate() {
            let statement = carried_over(axiom.statement(), &successors)?;
            let stays = tables.saying_more.contains(&index);
            let facts = if stays { &mut self.axioms } else { &mut self.absorbed };
            facts.push(Fact::axiom(axiom.name, &statement)?);
        }
        for conjecture in &mut self.conjectures {
            conjecture.statement = carried_over(&conjecture.statement, &successors)?;
        }
        Ok(())
    }
}

fn carried_over(term: &Term, successors: &FxHashMap<Function, Function>) -> Checked<Term> {
    term.rebuilt(&|call| match call.function().and_then(|old| successors.get(old)) {
        Some(new) => Term::app(Head::Function(new.clone()), call.children().to_vec(), call.ty()),
        None => Ok(call),
    })
}

impl Tables {
    /// `le x x` does not define `le`. To unfold it would hide the function from the other laws,
    /// so a function that has laws needs patterns or recursion, or an equation with no guard.
    fn leave_mere_properties(&mut self, axioms: &[Fact]) {
        let laws = self.saying_more.iter().map(|index| axioms[*index].statement());
        let with_laws: FxHashSet<_> =
            laws.filter(|law| law.under_foralls().0 > 0).flat_map(Term::functions).collect();
        let defines = |function: &Function, row: &Row| {
            row.guards.iter().all(|guard| matches!(guard.head(), Some(Head::Tester(_))))
                || row.functions().any(|it| it == function)
        };
        let left = self.of.extract_if(|function, table| {
            with_laws.contains(function) && !table.rows.iter().any(|row| defines(function, row))
        });
        self.saying_more.extend(left.flat_map(|(_, table)| table.rows).map(|row| row.assertion));
    }

    /// The functions, in groups that call each other.
    fn callees_first(&self, definitions: &[Definition]) -> Vec<Vec<Function>> {
        let functions: IndexSet<_> = definitions.iter().map(|it| &it.function).collect();
        let mut calls = DiGraphMap::<usize, ()>::new();
        for (caller, Definition { function, equations }) in definitions.iter().enumerate() {
            calls.add_node(caller);
            let rows = self.of.get(function).into_iter().flat_map(|table| &table.rows);
            let defined = equations.iter().flat_map(|it| it.conclusion().functions());
            let callees = defined.chain(rows.flat_map(Row::functions));
            calls.extend(callees.filter_map(|it| Some((caller, functions.get_index_of(it)?))));
        }
        let members = |mut group: Vec<usize>| {
            group.sort_unstable();
            group.into_iter().map(|index| functions[index].clone()).collect()
        };
        tarjan_scc(&calls).into_iter().map(members).collect()
    }
}

impl Choice {
    fn takes(self, row: &Row, group: &[Function]) -> bool {
        match self {
            Self::All => true,
            Self::WithoutLaws => {
                !row.guards.is_empty() || !row.functions().any(|it| group.contains(it))
            }
            Self::Nothing => false,
        }
    }
}

impl Redefinition<'_> {
    /// A refusal leaves nothing behind that another attempt does not replace.
    fn define(&mut self, group: &[Function], choice: Choice) -> Checked<()> {
        let like = |old: &Function, name: &str| {
            Function::declare(name, old.parameters().to_vec(), old.result())
        };
        let mut definitions = Vec::new();
        let mut asserted = Vec::new();
        for (old, table) in group.iter().filter_map(|old| self.tables.of.get_key_value(old)) {
            let name = format!("{}_unspecified", old.name());
            let unspecified =
                like(old, &fresh_name(&name, |it| self.context.signature.declares(it)));
            definitions.extend(define_functions(std::slice::from_ref(&unspecified), &[])?);
            asserted.push((table, unspecified));
        }
        let new: Vec<_> = group.iter().map(|old| like(old, old.name())).collect();
        self.successors.extend(group.iter().cloned().zip(new.iter().cloned()));
        let carry = |term: &Term| carried_over(term, &self.successors);

        let mut cases =
            Cases { group: &new, equations: Vec::new(), saying_more: FxHashSet::default() };
        for old in group {
            for equation in old.equations().iter() {
                cases.equations.push(carry(&equation.conclusion().opened_foralls().1)?);
            }
        }
        let mut calls = Vec::new();
        for (Table { call, rows }, unspecified) in asserted {
            let mut taken = Vec::new();
            for row @ Row { assertion, guards, body } in rows {
                if choice.takes(row, group) {
                    let guards = guards.iter().map(carry).collect::<Checked<_>>()?;
                    taken.push(Row { assertion: *assertion, guards, body: carry(body)? });
                } else {
                    cases.saying_more.insert(*assertion);
                }
            }
            let call = carry(call)?;
            cases.add(&call, &taken, &unspecified)?;
            calls.push(call);
        }
        let Cases { equations, saying_more, .. } = cases;
        definitions.retain(|it| {
            equations.iter().flat_map(Term::functions).any(|used| *used == it.function)
        });
        definitions.extend(define_functions(&new, &equations)?);
        self.adopt(definitions, &calls)?;
        self.tables.saying_more.extend(saying_more);
        Ok(())
    }

    /// Where the kernel cannot see that the asserted `calls` terminate, testing must suggest it.
    fn adopt(&mut self, definitions: Vec<Definition>, calls: &[Term]) -> Checked<()> {
        let before = self.context.functions.len();
        self.context.functions.extend(definitions);
        let is_unshown = |call: &&Term| call.function().is_some_and(Function::assumes_termination);
        let unshown: Vec<_> = calls.iter().filter(is_unshown).collect();
        if !unshown.is_empty() {
            let mut evaluator = Evaluator::new(self.context);
            if !unshown.into_iter().all(|call| evaluator.halts(call)) {
                self.context.functions.truncate(before);
                return Err(Refusal("the equations do not terminate"));
            }
            self.context.consistency = Consistency::Doubtful;
        }
        for definition in &self.context.functions[before..] {
            self.context.signature.set_function(&definition.function);
        }
        Ok(())
    }
}
