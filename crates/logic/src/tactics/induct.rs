//! Structural induction.

use super::{Answer, Objection, Task, generalise::abstracting, offer, offer_each};
use crate::{
    derivation::{Induction, InductionCase, Reason},
    derived::{at_vars, discharge_all, generalise_all, undischarge},
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{Case, Checked, Function, GuardedCase, Head, Term, Theorem, Type, Var},
    syntax::print::{Printer, Types},
    terms::{implies_all, instance_of, name_for},
};
use std::rc::Rc;

/// A goal with its leading quantifiers opened, so that induction may use those variables too.
#[derive(Clone)]
pub(super) struct Opened {
    quantified: Vec<Var>,
    pub(super) goal: Sequent,
}

impl Opened {
    pub(super) fn new(goal: &Sequent) -> Self {
        let (quantified, body) = goal.conclusion().opened_foralls();
        Self { quantified, goal: goal.with(&[], &body) }
    }

    pub(super) fn variables(&self) -> Vec<Var> {
        let all =
            Term::free_vars(std::iter::once(self.goal.conclusion()).chain(self.goal.hypotheses()));
        all.into_iter().filter(|var| !var.ty().constructors().is_empty()).collect()
    }
}

pub(crate) fn induction_variables(goal: &Sequent) -> Vec<Var> {
    Opened::new(goal).variables()
}

pub(super) fn one_step(task: Task<'_>) -> Answer {
    on_each_variable(task, structural_cases)
}

fn structural_cases(var: &Var) -> Checked<Vec<Case>> {
    Ok(forms(var.ty(), var.name())?.iter().map(|it| case(it, recursive_fields(it))).collect())
}

pub(super) fn two_step(task: Task<'_>) -> Answer {
    on_each_variable(task, two_step_cases)
}

fn forms(ty: Type, name: &Rc<str>) -> Checked<Vec<Term>> {
    ty.constructors().iter().map(|each| instance_of(*each, ty, name)).collect()
}

/// The pattern with one of its variables replaced.
fn refined(pattern: &Term, part: &Term, by: &Term) -> Checked<Term> {
    pattern.substitute(&Term::free_vars([part]), std::slice::from_ref(by))
}

pub(super) fn two_step_cases(var: &Var) -> Checked<Vec<Case>> {
    let mut cases = Vec::new();
    for outer in forms(var.ty(), var.name())? {
        let fields = recursive_fields(&outer);
        let Some((first, others)) = fields.split_first() else {
            cases.push(case(&outer, Vec::new()));
            continue;
        };
        for inner in forms(var.ty(), var.name())? {
            let smaller = [recursive_fields(&inner), others.to_vec()].concat();
            cases.push(case(&refined(&outer, first, &inner)?, smaller));
        }
    }
    Ok(cases)
}

/// For a datatype that recurses through another, as a tree does through its list of children.
/// That field is taken apart too; smaller are the values in it, and the whole with less in it.
pub(super) fn nested_cases(var: &Var) -> Checked<Vec<Case>> {
    let ty = var.ty();
    let is_container = |field: &&Term| {
        let mut inside = field.ty().constructors().iter().flat_map(|it| it.fields_at(field.ty()));
        field.ty() != ty && inside.any(|each| each == ty)
    };
    let mut cases = Vec::new();
    for outer in forms(ty, var.name())? {
        let Some(container) = outer.children().iter().find(is_container) else {
            cases.push(case(&outer, recursive_fields(&outer)));
            continue;
        };
        for inner in forms(container.ty(), &name_for(container.ty()).into())? {
            let mut smaller = recursive_fields(&outer);
            smaller.extend(inner.children().iter().filter(|field| field.ty() == ty).cloned());
            for rest in recursive_fields(&inner) {
                smaller.push(refined(&outer, container, &rest)?);
            }
            cases.push(case(&refined(&outer, container, &inner)?, smaller));
        }
    }
    Ok(cases)
}

/// Every pair of constructors, with a hypothesis on the parts that stand in the same place.
pub(super) fn lockstep_cases(a: &Var, b: &Var) -> Checked<Vec<Case>> {
    let mut cases = Vec::new();
    for left in forms(a.ty(), a.name())? {
        for right in forms(b.ty(), b.name())? {
            let parts = recursive_fields(&left).into_iter().zip(recursive_fields(&right));
            let hypotheses = parts.map(|(ours, theirs)| vec![ours, theirs]).collect();
            cases.push(Case { patterns: vec![left.clone(), right], hypotheses });
        }
    }
    Ok(cases)
}

pub(super) fn on_integers(Task { goal, .. }: Task<'_>) -> Answer {
    let opened = Opened::new(goal);
    let mut vars = Term::free_vars(opened.goal.formulas().rev());
    vars.retain(|var| var.ty() == Type::int());
    offer_each(goal, vars, move |_, var| {
        let claim = Claim::new(&opened, vec![var.clone()], Some(Vec::new()))?;
        let (scheme, cases) = Theorem::integer_induction(&var, &claim.property)?;
        claim.by_cases(&cases, None, move |_| Ok(scheme.clone()))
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
    task @ Task { goal, knowledge, args, .. }: Task<'_>,
    cases: fn(&Var) -> Checked<Vec<Case>>,
) -> Answer {
    let opened = Opened::new(goal);
    let mut vars = opened.variables();
    vars.sort_by_cached_key(|var| std::cmp::Reverse(promise(opened.goal.conclusion(), var)));
    if let Some(wanted) = args.first() {
        let names =
            Printer::new(&knowledge.context.signature, Types::Hidden, opened.goal.formulas())
                .into_names();
        let named = names.iter().find(|(_, name)| wanted.term.is_none() && *name == wanted.text);
        let missing =
            || Objection(format!("the goal has no variable `{}` of a datatype", wanted.text));
        let term = match named {
            Some((var, _)) => var.term(),
            None if wanted.term.is_some() => task.term(wanted, None)?,
            None => task.term(wanted, None).map_err(|_| missing())?,
        };
        if term.as_var().is_none() && !term.ty().constructors().is_empty() {
            return on_term(task, &term, cases);
        }
        vars.retain(|var| term.as_var() == Some(var));
        if vars.is_empty() {
            return Err(missing());
        }
    }
    offer_each(goal, vars, move |_, var| induction(&opened, vec![var.clone()], cases(&var)?, None))
}

/// Puts a variable for the term, and does induction on that.
fn on_term(task: Task<'_>, term: &Term, cases: fn(&Var) -> Checked<Vec<Case>>) -> Answer {
    let (var, outer) = abstracting(task, term)?;
    let Refinement { subgoals, justification } =
        induction(&Opened::new(&outer.subgoals[0]), vec![var.clone()], cases(&var)?, None)?;
    let mut reason = justification.reason.clone();
    if let Reason::Induction(induction) = &mut reason {
        Rc::make_mut(induction).subject = Some(term.clone());
    }
    offer([Refinement::new(subgoals, move |proved| {
        outer.justification.apply(&[justification.apply(proved)?])
    })
    .because(reason)])
}

/// Ranks a variable: first whether a function takes it apart, then how seldom one does not.
fn promise(conclusion: &Term, var: &Var) -> (bool, isize) {
    let (mut inspected, mut passed) = (false, 0);
    for term in conclusion.subterms() {
        let Some(Head::Function(function)) = term.head() else { continue };
        for (position, _) in
            term.children().iter().enumerate().filter(|(_, arg)| arg.as_var() == Some(var))
        {
            let has_pattern = function.inspects(position);
            inspected |= has_pattern;
            passed += isize::from(!has_pattern);
        }
    }
    (inspected, -passed)
}

/// What an induction proves of its variables.
struct Claim {
    vars: Vec<Var>,
    /// `forall sinks. premises -> conclusion`
    property: Term,
    sinks: Vec<Var>,
    premises: Vec<Term>,
    conclusion: Term,
    /// The hypotheses that mention neither the induction's variables nor the sinks.
    kept: Vec<Term>,
    quantified: Vec<Var>,
}

impl Claim {
    /// By default the sinks are all variables that no kept hypothesis mentions.
    fn new(opened: &Opened, vars: Vec<Var>, sinks: Option<Vec<Var>>) -> Checked<Self> {
        let Opened { quantified, goal } = opened.clone();
        let is_premise =
            |it: &Term| vars.iter().chain(sinks.iter().flatten()).any(|var| it.mentions(var));
        let (premises, kept): (Vec<_>, Vec<_>) =
            goal.hypotheses().iter().cloned().partition(is_premise);
        let conclusion = goal.conclusion().clone();
        let claim = implies_all(&premises, &conclusion)?;
        let sinks = sinks.unwrap_or_else(|| {
            let mut free = Term::free_vars([&claim]);
            free.retain(|var| !vars.contains(var) && !kept.iter().any(|it| it.mentions(var)));
            free
        });
        let property = Term::forall(&sinks, &claim)?;
        Ok(Self { vars, property, sinks, premises, conclusion, kept, quantified })
    }

    /// A subgoal for each case. `scheme` gives the kernel's rule for those cases.
    fn by_cases(
        self,
        cases: &[GuardedCase],
        along: Option<Function>,
        scheme: impl Fn(&Self) -> Checked<Theorem> + 'static,
    ) -> Checked<Refinement> {
        let vars = &self.vars;
        let (mut subgoals, mut described, mut given) = (Vec::new(), Vec::new(), Vec::new());
        for GuardedCase { patterns, hypotheses } in cases {
            let hypothesis = |(conditions, args): &(Vec<Term>, Vec<Term>)| {
                implies_all(conditions, &self.property.substitute(vars, args)?)
            };
            let hypotheses = hypotheses.iter().map(hypothesis).collect::<Checked<Vec<_>>>()?;
            let premises = self.premises.iter().map(|it| it.substitute(vars, patterns));
            let premises = premises.collect::<Checked<Vec<_>>>()?;
            let all = [&self.kept[..], &hypotheses, &premises].concat();
            let subgoal = Sequent::new(all, self.conclusion.substitute(vars, patterns)?);
            subgoals.push(subgoal.in_role(Role::InductionCase));
            described.push(InductionCase { patterns: patterns.clone(), hypotheses });
            given.push(premises);
        }
        let (vars, sinks) = (vars.clone(), self.sinks.clone());
        let induction = Rc::new(Induction { vars, subject: None, sinks, along, cases: described });
        let reason = Reason::Induction(Rc::clone(&induction));
        let step = Refinement::new(subgoals, move |proved| {
            let mut scheme = scheme(&self)?;
            for ((case, given), theorem) in induction.cases.iter().zip(&given).zip(proved) {
                let at_pattern =
                    generalise_all(discharge_all(theorem.clone(), given)?, &self.sinks)?;
                scheme = scheme.modus_ponens(&generalise_all(
                    discharge_all(at_pattern, &case.hypotheses)?,
                    &Term::free_vars(&case.patterns),
                )?)?;
            }
            let claim = at_vars(&at_vars(&scheme, &self.vars)?, &self.sinks)?;
            generalise_all(undischarge(claim, &self.premises)?, &self.quantified)
        });
        Ok(step.because(reason))
    }
}

pub(super) fn induction(
    opened: &Opened,
    vars: Vec<Var>,
    cases: Vec<Case>,
    sinks: Option<Vec<Var>>,
) -> Checked<Refinement> {
    let unguarded: Vec<_> = cases.iter().map(Case::unguarded).collect();
    Claim::new(opened, vars, sinks)?
        .by_cases(&unguarded, None, move |it| Theorem::induction(&it.vars, &it.property, &cases))
}

/// Along the recursion of a call, of whose arguments only `vars` change.
pub(super) fn induction_along(
    opened: &Opened,
    call: &Term,
    vars: Vec<Var>,
    sinks: Option<Vec<Var>>,
) -> Checked<Refinement> {
    let claim = Claim::new(opened, vars, sinks)?;
    let (scheme, cases) = Theorem::recursion_induction(call, &claim.vars, &claim.property)?;
    claim.by_cases(&cases, call.function().cloned(), move |_| Ok(scheme.clone()))
}
