//! The ways in which patterns fit a goal, found one at a time by backtracking.

use super::pattern::{Pattern, Resolved, called};
use crate::{
    goal::Sequent,
    kernel::{Binder, Checked, Head, Integer, Kind, Op, Refusal, Term, TypeMap, Var},
    terms::name_for,
};
use proofwire_core::{Interrupt, Limit};
use std::rc::Rc;

pub(super) struct Search {
    goal: Sequent,
    /// The last is tried next.
    attempts: Vec<Attempt>,
}

/// A match as far as it has got. It is complete when no job is left.
#[derive(Clone, Default)]
pub(super) struct Attempt {
    /// Which of the patterns it is of.
    pub(super) pattern: usize,
    pub(super) marked: Vec<Place>,
    values: Vec<(Rc<str>, Term)>,
    taken_hypotheses: Vec<usize>,
    /// Whether the oldest hypothesis is tried first.
    is_reversed: bool,
    /// The last is done next.
    jobs: Vec<Job>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Counts the hypotheses, then the conclusion.
    pub(super) formula: usize,
    /// Counts the formula's subterms, parents first.
    pub(super) offset: usize,
}

/// A subterm, with fresh variables for the binders around it.
#[derive(Clone)]
struct Site {
    term: Term,
    place: Place,
    /// Those of the binders that the pattern has too.
    locals: Vec<Var>,
    /// Those of the binders that a `context` has passed. No value may mention them.
    hidden: Vec<Var>,
}

#[derive(Clone)]
enum Job {
    Fit(Pattern, Site),
    /// Fits a name and a statement to a hypothesis, of which this many are left to try.
    Pick([Pattern; 2], usize),
    /// Fits the pattern here or further in. A named context comes with the site that it is of.
    Seek(Pattern, Site, Option<(Rc<str>, Site)>),
    /// Binds the name to the site with a hole at this place.
    Surround(Rc<str>, Site, Place),
}

impl Search {
    /// As in Ltac, the conclusion is matched first, and then the hypotheses from right to left.
    pub(super) fn new(goal: &Sequent, patterns: Vec<Resolved>) -> Self {
        let count = goal.hypotheses().len();
        let attempts = patterns.into_iter().enumerate().rev().map(|(pattern, resolved)| {
            let jobs = resolved.hypotheses.into_iter().map(|it| Job::Pick(it, count)).collect();
            let mut attempt =
                Attempt { pattern, jobs, is_reversed: resolved.is_reversed, ..Attempt::default() };
            let site = Site::whole(goal.conclusion(), count);
            if !matches!(resolved.conclusion, Pattern::Any) {
                attempt.fit_formula(resolved.conclusion, site);
            }
            attempt
        });
        Self { goal: goal.clone(), attempts: attempts.collect() }
    }

    pub(super) fn next(&mut self, interrupt: &Interrupt) -> Result<Option<Attempt>, Limit> {
        while let Some(mut attempt) = self.attempts.pop() {
            interrupt.check()?;
            loop {
                let Some(job) = attempt.jobs.pop() else { return Ok(Some(attempt)) };
                if self.work(&mut attempt, job).is_none() {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Takes the job's first choice, and keeps the others for later. `None` if that fails.
    fn work(&mut self, attempt: &mut Attempt, job: Job) -> Option<()> {
        match job {
            Job::Fit(pattern, site) => attempt.fit(&pattern, site)?,
            Job::Pick(patterns, left) => {
                let count = self.goal.hypotheses().len();
                let index_of = |left| if attempt.is_reversed { count - 1 - left } else { left };
                let left =
                    (0..left).rfind(|it| !attempt.taken_hypotheses.contains(&index_of(*it)))?;
                let index = index_of(left);
                self.attempts.push(attempt.with(Job::Pick(patterns.clone(), left)));
                attempt.taken_hypotheses.push(index);
                let [name, statement] = patterns;
                let site = Site::whole(&self.goal.hypotheses()[index], index);
                attempt.fit_formula(statement, site.clone());
                attempt.jobs.push(Job::Fit(name, site));
            }
            Job::Seek(pattern, site, named) => {
                let mut inner = site.arguments();
                inner.extend(site.body().map(|(var, mut body)| {
                    body.hidden.push(var);
                    body
                }));
                for inner in inner.into_iter().rev() {
                    self.attempts.push(attempt.with(Job::Seek(
                        pattern.clone(),
                        inner,
                        named.clone(),
                    )));
                }
                attempt.marked.push(site.place);
                attempt.jobs.extend(named.map(|(name, all)| Job::Surround(name, all, site.place)));
                attempt.jobs.push(Job::Fit(pattern, site));
            }
            Job::Surround(name, site, hole) => {
                let offset = hole.offset - site.place.offset;
                let var = Var::fresh("hole", site.term.subterms().nth(offset)?.ty());
                let body = with_hole(&site.term, offset, &var).ok()?;
                let term = Term::bind(Binder::Lambda, &var, &body).ok()?;
                attempt.bind(&name, Site { term, ..site })?;
            }
        }
        Some(())
    }
}

impl Attempt {
    pub(super) fn value(&self, name: &str) -> Option<&Term> {
        self.values.iter().find(|(each, _)| **each == *name).map(|(_, term)| term)
    }

    fn with(&self, job: Job) -> Self {
        let mut other = self.clone();
        other.jobs.push(job);
        other
    }

    fn fit_formula(&mut self, pattern: Pattern, site: Site) {
        if !matches!(pattern, Pattern::Context(..)) {
            self.marked.push(site.place);
        }
        self.jobs.push(Job::Fit(pattern, site));
    }

    /// A term that mentions the pattern's own bound variables becomes a function of them.
    fn bind(&mut self, name: &Rc<str>, Site { term, locals, hidden, .. }: Site) -> Option<()> {
        require(!hidden.iter().any(|var| term.mentions(var)))?;
        let mut mentioned = locals.iter().rev().filter(|var| term.mentions(var));
        let value =
            mentioned.try_fold(term.clone(), |body, var| Term::bind(Binder::Lambda, var, &body));
        let value = value.ok()?;
        match self.value(name) {
            Some(earlier) => require(*earlier == value)?,
            None => self.values.push((Rc::clone(name), value)),
        }
        Some(())
    }

    fn fit_all(&mut self, patterns: &[Pattern], sites: Vec<Site>) {
        let pairs = patterns.iter().cloned().zip(sites).rev();
        self.jobs.extend(pairs.map(|(pattern, site)| Job::Fit(pattern, site)));
    }

    fn fit(&mut self, pattern: &Pattern, site: Site) -> Option<()> {
        let term = &site.term;
        match pattern {
            Pattern::Any => {}
            Pattern::Hole(name) => self.bind(name, site)?,
            Pattern::Exactly(wanted) => require(term == wanted)?,
            Pattern::Local(index) => require(term.as_var()? == site.locals.get(*index)?)?,
            Pattern::Number(number) => require(is_numeral(term, number))?,
            Pattern::Symbol(head, args) => {
                require(term.head()? == *head)?;
                self.fit_all(args, site.arguments());
            }
            Pattern::Equation(sides) => {
                require(!term.as_op::<2>(Op::Eq)?[0].ty().is_bool())?;
                self.fit_all(sides, site.arguments());
            }
            Pattern::Call(function, args) if term.as_op::<2>(Op::Apply).is_some() => {
                let (last, others) = args.split_last()?;
                let function = called(Pattern::clone(function), others.to_vec());
                self.fit_all(&[function, last.clone()], site.arguments());
            }
            Pattern::Call(function, args) => {
                let mut sites = site.arguments();
                let given = sites.len().checked_sub(args.len())?;
                self.fit_all(args, sites.split_off(given));
                let term = partly_applied(term, given).ok()?;
                self.jobs.push(Job::Fit(Pattern::clone(function), Site { term, ..site }));
            }
            Pattern::Typed(inner, ty) => {
                require(TypeMap::default().matches(*ty, term.ty()))?;
                self.fit(inner, site)?;
            }
            Pattern::Bind(binder, ty, inner) => {
                require(matches!(term.kind(), Kind::Bind(own, ..) if own == binder))?;
                let (var, mut body) = site.body()?;
                require(ty.is_none_or(|ty| TypeMap::default().matches(ty, var.ty())))?;
                body.locals.push(var);
                self.fit(inner, body)?;
            }
            Pattern::Context(name, inner) => {
                let named = name.clone().map(|name| (name, site.clone()));
                self.jobs.push(Job::Seek(Pattern::clone(inner), site, named));
            }
        }
        Some(())
    }
}

impl Site {
    fn whole(term: &Term, formula: usize) -> Self {
        let place = Place { formula, offset: 0 };
        Self { term: term.clone(), place, locals: Vec::new(), hidden: Vec::new() }
    }

    fn inner(&self, term: Term, distance: usize) -> Self {
        let place = Place { offset: self.place.offset + distance, ..self.place };
        Self { term, place, ..self.clone() }
    }

    fn arguments(&self) -> Vec<Self> {
        let Kind::App(_, args) = self.term.kind() else { return Vec::new() };
        let (mut sites, mut distance) = (Vec::new(), 1);
        for arg in args {
            sites.push(self.inner(arg.clone(), distance));
            distance += arg.size() as usize;
        }
        sites
    }

    fn body(&self) -> Option<(Var, Self)> {
        let Kind::Bind(binder, ..) = self.term.kind() else { return None };
        self.term.opened(*binder).map(|(var, body)| (var, self.inner(body, 1)))
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// An integer, or so many successors of a zero.
fn is_numeral(mut term: &Term, number: &Integer) -> bool {
    let (ty, mut count) = (term.ty(), 0);
    let has_successor = ty.constructors().iter().any(|it| it.fields_at(ty) == [ty]);
    loop {
        match (term.head(), term.children()) {
            (Some(Head::Int(own)), _) => return own == *number,
            _ if !has_successor || ty.constructors().len() != 2 => return false,
            (Some(Head::Constructor(_)), []) => return number.small() == Some(count),
            (Some(Head::Constructor(_)), [below]) => (term, count) = (below, count + 1),
            _ => return false,
        }
    }
}

/// An application as a function of all but its first `given` arguments.
fn partly_applied(term: &Term, given: usize) -> Checked<Term> {
    let (kept, others) = term.children().split_at(given);
    let vars: Vec<_> = others.iter().map(|it| Var::fresh(name_for(it.ty()), it.ty())).collect();
    let body = term.with_args(kept.iter().cloned().chain(vars.iter().map(Var::term)).collect())?;
    vars.iter().rev().try_fold(body, |body, var| Term::bind(Binder::Lambda, var, &body))
}

fn with_hole(term: &Term, offset: usize, hole: &Var) -> Checked<Term> {
    let Some(mut offset) = offset.checked_sub(1) else { return Ok(hole.term()) };
    if let Kind::Bind(binder, ..) = term.kind()
        && let Some((var, body)) = term.opened(*binder)
    {
        return Term::bind(*binder, &var, &with_hole(&body, offset, hole)?);
    }
    let mut args = term.children().to_vec();
    for index in 0..args.len() {
        if let Some(further) = offset.checked_sub(args[index].size() as usize) {
            offset = further;
        } else {
            args[index] = with_hole(&args[index], offset, hole)?;
            return term.with_args(args);
        }
    }
    Err(Refusal("the term has no such place"))
}
