//! Structural induction.

use super::{Answer, Objection, Task, offer_each};
use crate::{
    derived::{at_vars, discharge_all, generalise_all},
    goal::{Goal, Refinement},
    history::Role,
    kernel::{Case, Checked, Head, Term, Theorem, Var},
    knowledge::Knowledge,
    syntax::print::{Printer, Types},
    terms::{forall_all, implies_all, instance_of},
};

/// A goal with its leading quantifiers opened, so that induction may use those variables too.
#[derive(Clone)]
pub(super) struct Opened {
    quantified: Vec<Var>,
    pub(super) goal: Goal,
}

impl Opened {
    pub(super) fn new(goal: &Goal) -> Self {
        let (quantified, body) = goal.conclusion().opened_foralls();
        Self { quantified, goal: goal.with(&[], &body) }
    }

    pub(super) fn variables(&self) -> Vec<Var> {
        let all =
            Term::free_vars(std::iter::once(self.goal.conclusion()).chain(self.goal.hypotheses()));
        all.into_iter().filter(|var| !var.ty().constructors().is_empty()).collect()
    }
}

pub(crate) fn induction_variables(goal: &Goal) -> Vec<Var> {
    Opened::new(goal).variables()
}

pub(super) fn one_step(task: Task<'_>) -> Answer {
    on_each_variable(task, structural_cases)
}

pub(super) fn structural_cases(var: &Var) -> Checked<Vec<Case>> {
    let patterns =
        var.ty().constructors().iter().map(|each| instance_of(*each, var.ty(), var.name()));
    patterns.map(|pattern| pattern.map(|it| case(&it, recursive_fields(&it)))).collect()
}

pub(super) fn two_step(task: Task<'_>) -> Answer {
    on_each_variable(task, |var| {
        let forms =
            || var.ty().constructors().iter().map(|each| instance_of(*each, var.ty(), var.name()));
        let mut cases = Vec::new();
        for outer in forms() {
            let outer = outer?;
            let fields = recursive_fields(&outer);
            let Some((first, others)) = fields.split_first() else {
                cases.push(case(&outer, Vec::new()));
                continue;
            };
            for inner in forms() {
                let inner = inner?;
                let pattern =
                    outer.substitute(&Term::free_vars([first]), std::slice::from_ref(&inner))?;
                cases.push(case(&pattern, [recursive_fields(&inner), others.to_vec()].concat()));
            }
        }
        Ok(cases)
    })
}

fn recursive_fields(pattern: &Term) -> Vec<Term> {
    pattern.children().iter().filter(|field| field.ty() == pattern.ty()).cloned().collect()
}

fn case(pattern: &Term, smaller: Vec<Term>) -> Case {
    Case {
        patterns: vec![pattern.clone()],
        hypotheses: smaller.into_iter().map(|each| vec![each]).collect(),
    }
}

fn on_each_variable(
    Task { goal, knowledge, args, .. }: Task<'_>,
    cases: fn(&Var) -> Checked<Vec<Case>>,
) -> Answer {
    let opened = Opened::new(goal);
    let mut vars = opened.variables();
    vars.sort_by_cached_key(|var| {
        std::cmp::Reverse(promise(knowledge, opened.goal.conclusion(), var))
    });
    if let Some(wanted) = args.first() {
        let names =
            Printer::new(&knowledge.theory.signature, Types::Hidden, opened.goal.formulas())
                .into_names();
        vars.retain(|var| names.iter().any(|(each, name)| each == var && name == wanted));
        if vars.is_empty() {
            return Err(Objection(format!("the goal has no variable `{wanted}` of a datatype")));
        }
    }
    offer_each(goal, vars, move |_, var| induction(&opened, vec![var.clone()], cases(&var)?, None))
}

/// Ranks a variable: first whether a function takes it apart, then how seldom one does not.
fn promise(knowledge: &Knowledge, conclusion: &Term, var: &Var) -> (bool, isize) {
    let (mut inspected, mut passed) = (false, 0);
    for term in conclusion.subterms() {
        let Some(Head::Function(function)) = term.head() else { continue };
        for (position, _) in
            term.children().iter().enumerate().filter(|(_, arg)| arg.as_var() == Some(var))
        {
            let has_pattern = knowledge.theory.inspects(function, position);
            inspected |= has_pattern;
            passed += isize::from(!has_pattern);
        }
    }
    (inspected, -passed)
}

/// `sinks` are quantified in the property, and hypotheses about them or `vars` become its
/// premises. By default the sinks are all variables that no other hypothesis mentions.
pub(super) fn induction(
    opened: &Opened,
    vars: Vec<Var>,
    cases: Vec<Case>,
    sinks: Option<Vec<Var>>,
) -> Checked<Refinement> {
    let Opened { quantified, goal } = opened.clone();
    let is_premise =
        |it: &Term| vars.iter().chain(sinks.iter().flatten()).any(|var| it.mentions(var));
    let (premises, kept): (Vec<_>, Vec<_>) =
        goal.hypotheses().iter().cloned().partition(is_premise);
    let claim = implies_all(&premises, goal.conclusion())?;
    let sinks = sinks.unwrap_or_else(|| {
        let mut free = Term::free_vars([&claim]);
        free.retain(|var| !vars.contains(var) && !kept.iter().any(|it| it.mentions(var)));
        free
    });
    let property = forall_all(&sinks, &claim)?;

    let mut subgoals = Vec::new();
    let mut assumed = Vec::new();
    for Case { patterns, hypotheses } in &cases {
        let inductive = hypotheses
            .iter()
            .map(|args| property.substitute(&vars, args))
            .collect::<Checked<Vec<_>>>()?;
        let given = premises
            .iter()
            .map(|it| it.substitute(&vars, patterns))
            .collect::<Checked<Vec<_>>>()?;
        subgoals.push(
            Goal::new(
                [&kept[..], &inductive, &given].concat(),
                goal.conclusion().substitute(&vars, patterns)?,
            )
            .in_role(Role::InductionCase),
        );
        assumed.push((inductive, given));
    }
    Ok(Refinement::new(subgoals, move |proved| {
        let mut scheme = Theorem::induction(&vars, &property, &cases)?;
        for ((case, (inductive, given)), theorem) in cases.iter().zip(&assumed).zip(proved) {
            let at_pattern = generalise_all(discharge_all(theorem.clone(), given)?, &sinks)?;
            scheme = scheme.modus_ponens(&generalise_all(
                discharge_all(at_pattern, inductive)?,
                &Term::free_vars(&case.patterns),
            )?)?;
        }
        let instance = at_vars(&scheme, &[&vars[..], &sinks].concat())?;
        generalise_all(
            premises
                .iter()
                .try_fold(instance, |it, premise| it.modus_ponens(&Theorem::assume(premise)?))?,
            &quantified,
        )
    }))
}
