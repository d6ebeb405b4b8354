//! Induction that follows the recursion of a goal's functions.

use super::{
    Answer, Task,
    induct::{Opened, induction, induction_along, nested_cases, two_step_cases},
    offer_each,
};
use crate::{
    goal::Sequent,
    kernel::{Case, Checked, Head, Op, Shape, Term, Theorem, Var},
};
use std::cmp::Reverse;

struct Scheme {
    vars: Vec<Var>,
    cases: Cases,
}

enum Cases {
    /// The kernel checks that these descend.
    Listed(Vec<Case>),
    /// Those of this call, whose function's termination is assumed.
    Along(Term),
}

pub(super) fn induct_by_recursion(task: Task<'_>) -> Answer {
    let opened = Opened::new(task.goal);
    let goal = &opened.goal;
    let terms = || goal.formulas().rev().flat_map(Term::subterms).filter(|it| it.is_closed());
    let awaited = |term: &'_ Term| term.head().and(term.root_blocker().as_var()).cloned();
    let waited_for: Vec<_> = terms().filter_map(awaited).collect();
    let listed = |var: Var, cases: fn(&Var) -> Checked<Vec<Case>>| {
        Some(Scheme { cases: Cases::Listed(cases(&var).ok()?), vars: vec![var] })
    };
    let followed =
        terms().filter_map(|call| Scheme::following(call).or_else(|| Scheme::along(call, task)));
    let structural = (opened.variables().into_iter())
        .filter(|var| waited_for.is_empty() || waited_for.contains(var))
        .filter_map(|var| listed(var, nested_cases));
    // Functions that call each other come back to themselves two constructors down.
    let alternating = terms()
        .filter(|call| call.function().is_some_and(|it| it.is_mutual() && !it.calls_itself()))
        .filter_map(|call| listed(awaited(call)?, two_step_cases));
    let mut schemes: Vec<Scheme> = Vec::new();
    for scheme in followed.chain(structural).chain(alternating) {
        if !schemes.iter().any(|known| known.is_like(&scheme)) {
            schemes.push(scheme);
        }
    }
    schemes.sort_by_cached_key(|scheme| {
        let unblocked = waited_for.iter().filter(|var| scheme.vars.contains(var)).count();
        (scheme.flaws(goal), Reverse(unblocked))
    });
    offer_each(task.goal, schemes, move |_, scheme| {
        let sinks = Some(scheme.sinks(&opened.goal));
        match scheme.cases {
            Cases::Listed(cases) => induction(&opened, scheme.vars, cases, sinks),
            Cases::Along(call) => induction_along(&opened, &call, scheme.vars, sinks),
        }
    })
}

/// Names the parts of each pattern that have its type after the variable that it replaces.
fn renamed(patterns: &[Term], vars: &[Var], sides: [Term; 2]) -> Option<[Term; 2]> {
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for (pattern, var) in patterns.iter().zip(vars) {
        old.extend(Term::free_vars([pattern]).into_iter().filter(|part| part.ty() == var.ty()));
        new.resize_with(old.len(), || Var::fresh(var.name().clone(), var.ty()).term());
    }
    let [left, body] = sides.map(|side| side.substitute(&old, &new).ok());
    Some([left?, body?])
}

impl Scheme {
    /// A case for each equation and a hypothesis for each recursive call, if the arguments that
    /// the function takes apart are variables.
    fn following(call: &Term) -> Option<Self> {
        let Some(Head::Function(function)) = call.head() else { return None };
        let positions: Vec<_> =
            (0..call.children().len()).filter(|at| function.inspects(*at)).collect();
        let select = |call: &Term| -> Vec<_> {
            positions.iter().map(|at| call.children()[*at].clone()).collect()
        };
        let vars: Vec<_> =
            select(call).iter().map(|it| it.as_var().cloned()).collect::<Option<_>>()?;
        let mut cases = Vec::new();
        for [left, body] in call.unfoldings() {
            let [left, body] = renamed(&select(&left), &vars, [left, body])?;
            let (patterns, mut hypotheses) = (select(&left), Vec::new());
            let known = Term::free_vars(&patterns);
            for args in body.subterms().filter(|it| it.head() == call.head()).map(select) {
                let is_pattern = |term: &Term| match term.as_var() {
                    Some(var) => known.contains(var),
                    None => matches!(term.head(), Some(Head::Constructor(_))),
                };
                if !args.iter().flat_map(Term::subterms).all(is_pattern) {
                    return None;
                }
                if !hypotheses.contains(&args) {
                    hypotheses.push(args);
                }
            }
            cases.push(Case { patterns, hypotheses });
        }
        let recurses = cases.iter().any(|case| !case.hypotheses.is_empty());
        (recurses && Theorem::induction(&vars, &Term::truth(true), &cases).is_ok())
            .then_some(Self { vars, cases: Cases::Listed(cases) })
    }

    /// Only where testing finds that the function does terminate: otherwise the induction would
    /// prove false things, from a false assumption.
    fn along(call: &Term, task: Task<'_>) -> Option<Self> {
        let function =
            call.function().filter(|it| it.assumes_termination() && it.is_recursive())?;
        let changing = call.children().iter().enumerate().filter(|(at, _)| !function.keeps(*at));
        let vars: Vec<_> = changing.map(|(_, arg)| arg.as_var().cloned()).collect::<Option<_>>()?;
        task.memory.halts(call).then(|| Self { vars, cases: Cases::Along(call.clone()) })
    }

    fn is_like(&self, other: &Self) -> bool {
        let hypotheses = |cases: &[Case]| cases.iter().map(|it| it.hypotheses.len()).sum::<usize>();
        self.vars.len() == other.vars.len()
            && self.vars.iter().all(|var| other.vars.contains(var))
            && match (&self.cases, &other.cases) {
                (Cases::Listed(a), Cases::Listed(b)) => {
                    (a.len(), hypotheses(a)) == (b.len(), hypotheses(b))
                }
                (Cases::Along(a), Cases::Along(b)) => a.head() == b.head(),
                _ => false,
            }
    }

    /// How often a constructor will land where no function takes it apart.
    fn flaws(&self, goal: &Sequent) -> usize {
        let in_call = |term: &Term| match term.head() {
            Some(Head::Function(function)) => (term.children().iter().enumerate())
                .filter(|(at, arg)| {
                    arg.as_var().is_some_and(|var| self.vars.contains(var))
                        && !function.inspects(*at)
                })
                .count(),
            _ => 0,
        };
        goal.formulas().flat_map(Term::subterms).map(in_call).sum()
    }

    /// The variables that may change as the induction's own do. The others stay fixed, which
    /// keeps the hypothesis simple.
    fn sinks(&self, goal: &Sequent) -> Vec<Var> {
        let moves = |term: &Term| self.vars.iter().any(|var| term.mentions(var));
        let mut changing = Vec::new();
        for term in goal.formulas().flat_map(Term::subterms).filter(|term| moves(term)) {
            for (at, arg) in term.children().iter().enumerate() {
                let changes = match term.head() {
                    Some(Head::Function(function)) if moves(arg) => {
                        !function.keeps(at) && !function.inspects(at)
                    }
                    Some(Head::Function(function)) => !function.keeps(at),
                    Some(Head::Op(Op::Eq)) => !arg.ty().is_bool() && !moves(arg),
                    _ => false,
                };
                if changes {
                    changing.push(arg);
                }
            }
        }
        let mut sinks = Term::free_vars(changing.iter().copied());
        // A function that is merely used in a changing term stays fixed, as do the premises on it.
        let varies = |var: &Var| {
            !matches!(var.ty().shape(), Shape::Function(..)) || changing.contains(&&var.term())
        };
        sinks.retain(|var| !self.vars.contains(var) && varies(var));
        sinks
    }
}
