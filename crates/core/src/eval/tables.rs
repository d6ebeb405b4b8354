//! A strategy compiled to flat tables, so that a step looks nothing up by name. They know no prover.

use super::{
    WireRef,
    arena::{Arena, Id, Span, id_type},
    compile::compile,
    plan::PlanId,
    type_test::{TestId, TestTable},
};
use crate::{
    BoxId, Choice, Finding, GoalOrderKind, GraphRef, SearchOrderKind, Strategy, SubgoalCount,
    TacticName, TypeText, Variable, When,
    variables::{Piece, Variables},
};
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc, sync::Arc};

id_type!(pub(super) GraphIx);
id_type!(pub(super) BoxIx);
id_type!(pub(super) WireIx);
id_type!(pub(super) TacticIx);
id_type!(pub(super) HeadingIx);

/// The errors that keep a strategy from running.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().take(10).map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Invalid(pub Vec<Finding>);

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub(super) choice: Choice,
    pub(super) once: bool,
    pub(super) graphs: Span<GraphIx>,
    /// `None` where the strategy has nothing to say of its variables.
    pub(super) heading: Option<HeadingIx>,
}

/// The variables of a graph tactic.
pub(super) struct Heading {
    pub(super) params: Vec<Variable>,
    pub(super) locals: Vec<Variable>,
    /// What can be read from each input on.
    pub(super) live: Vec<Variables>,
}

/// The wires among which a goal is placed, as a stretch of [`Tables::outlets`]. Ordinary ones come first.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlet {
    pub(super) first: u32,
    pub(super) len: u32,
    /// Whether each takes a goal by a test of the goal alone, whatever the others do.
    pub(super) is_plain: bool,
    /// Its wire, if it has just one and that takes every goal.
    pub(super) sole_any: Option<WireIx>,
}

pub(super) struct CompiledGraph {
    pub(super) reference: GraphRef,
    pub(super) search: Option<SearchOrderKind>,
    pub(super) goal: Option<GoalOrderKind>,
    pub(super) heading: Option<HeadingIx>,
    pub(super) inputs: Outlet,
    /// Each input by itself.
    pub(super) ports: Vec<Outlet>,
    pub(super) output_count: usize,
    pub(super) boxes: Span<BoxIx>,
    pub(super) wires: Span<WireIx>,
}

pub(super) enum Action {
    Tactic(TacticIx),
    /// A tactic that uses variables, with its text.
    OpenTactic(Vec<Piece>),
    /// The tactic or graph tactic that this variable holds.
    Passed(Variable),
    Identity,
    /// An identity box that offers only its first route.
    FirstRoute,
    /// A repeating dot, which calls its own graph for one round.
    Round(Callee),
    Call(Callee),
}

pub(super) struct CompiledBox {
    pub(super) graph: GraphIx,
    pub(super) id: BoxId,
    pub(super) action: Action,
    /// Empty for a tactic that is resolved before the run.
    pub(super) args: Vec<Vec<Piece>>,
    /// A graph tactic's box has `ports` instead.
    pub(super) outputs: Outlet,
    pub(super) ports: Vec<Outlet>,
    pub(super) failed: Outlet,
    pub(super) needs_progress: bool,
    pub(super) subgoals: Option<SubgoalCount>,
    /// Whether a wire asks where a goal stands among those that a call gives back.
    pub(super) counts_results: bool,
    /// Whether a goal can come back to it in one call. If not, no loop need be looked for here.
    pub(super) is_on_cycle: bool,
    /// Whether it is a graph tactic that can come to call itself.
    pub(super) is_recursive: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// `port` is 0 but for graph tactics.
    Box {
        index: BoxIx,
        port: u32,
    },
    Output(u32),
}

pub(super) struct CompiledWire {
    /// This wire, as the only one to choose from.
    pub(super) alone: Outlet,
    pub(super) graph: GraphIx,
    pub(super) text: TypeText,
    pub(super) test: TestId,
    pub(super) plan: PlanId,
    pub(super) when: When,
    /// What can be read of a goal that lies on it.
    pub(super) live: Variables,
    /// Those of them that its type may bind.
    pub(super) wanted: Vec<Variable>,
    pub(super) target: Target,
}

pub(super) struct Tables {
    pub(super) main: Callee,
    pub(super) graphs: Arena<GraphIx, CompiledGraph>,
    pub(super) boxes: Arena<BoxIx, CompiledBox>,
    pub(super) wires: Arena<WireIx, CompiledWire>,
    /// Each name with its arguments, once.
    pub(super) tactics: Arena<TacticIx, (String, Vec<String>)>,
    pub(super) tests: Rc<TestTable>,
    pub(super) headings: Arena<HeadingIx, Heading>,
    pub(super) callees: FxHashMap<TacticName, Callee>,
    pub(super) outlets: Vec<WireIx>,
    /// Pruning drops goals from the results of calls, so it cannot go with wires that count them.
    pub(super) may_prune: bool,
}

thread_local! {
    /// Holding the strategy keeps its graphs from being changed in place, or their addresses reused.
    static LATEST: RefCell<Option<(Strategy, Rc<Tables>)>> = const { RefCell::new(None) };
}

fn is_same(a: &Strategy, b: &Strategy) -> bool {
    let mut tactics = a.tactics.iter().zip(&b.tactics);
    (&a.main, a.reading, &a.types, a.tactics.len())
        == (&b.main, b.reading, &b.types, b.tactics.len())
        && tactics.all(|((our_name, ours), (their_name, theirs))| {
            our_name == their_name
                && ours.has_heading_of(theirs)
                && ours.graphs.iter().map(Arc::as_ptr).eq(theirs.graphs.iter().map(Arc::as_ptr))
        })
}

impl Tables {
    /// A strategy is mostly run on one theorem after another, and on an easy theorem compiling it
    /// would take a fifth of the time. So each thread keeps the tables that it made last.
    pub(super) fn of(strategy: &Strategy) -> Result<Rc<Self>, Invalid> {
        LATEST.with_borrow_mut(|latest| match latest {
            Some((known, tables)) if is_same(known, strategy) => Ok(Rc::clone(tables)),
            _ => Ok(Rc::clone(&latest.insert((strategy.clone(), Rc::new(compile(strategy)?))).1)),
        })
    }

    pub(super) fn wires_of(&self, outlet: Outlet) -> &[WireIx] {
        &self.outlets[outlet.first as usize..][..outlet.len as usize]
    }

    /// The heading, if it declares any variable.
    pub(super) fn own_variables(&self, heading: Option<HeadingIx>) -> Option<&Heading> {
        Some(&self.headings[heading?]).filter(|it| !it.params.is_empty() || !it.locals.is_empty())
    }

    pub(super) fn wire_ref(&self, wire: WireIx) -> WireRef {
        let graph = &self.graphs[self.wires[wire].graph];
        WireRef {
            graph: graph.reference.clone(),
            index: wire.position() - graph.wires.first.position(),
        }
    }

    pub(super) fn box_ref(&self, index: BoxIx) -> (GraphRef, BoxId) {
        let compiled = &self.boxes[index];
        (self.graphs[compiled.graph].reference.clone(), compiled.id.clone())
    }
}
