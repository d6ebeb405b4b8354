//! Rewriting a term to normal form, with a proof.

use crate::{
    derived::{at_argument, equivalence, from_true, negated_quantifier, vacuous_quantifier},
    kernel::{
        Binder, Checked, Head, Kind, Op, Refusal, Schema,
        Schema::{And, False, Iff, Implies, Not, Or, P, True},
        Term, Theorem, Type, reduct,
    },
    path_order::greater,
    polynomials,
    rewrite_log::{Ground, RewriteLog},
    rules::{Guard, Rule, RuleSet},
};
use proofwire_core::Interrupt;
use rustc_hash::FxHashMap;

/// Definitions and lemmas together need not terminate, so one call has these limits.
const MAX_REWRITES: u32 = 50_000;
/// With a log no result is reused, so the same work takes more rewrites.
const MAX_LOGGED_REWRITES: u32 = 20 * MAX_REWRITES;
const MAX_NESTING: u32 = 5_000;
/// How deep the conditions of rules may in turn need conditional rules.
const MAX_CONDITION_DEPTH: u32 = 2;

/// `None` where a term is already normal, else `term = normal form`.
pub(crate) type Change = Option<Theorem>;

pub(crate) struct Simplifier<'a> {
    global: &'a RuleSet,
    local: Vec<Rule>,
    /// Good only for the present `local` rules.
    known: FxHashMap<Term, Change>,
    rewrites: u32,
    nesting: u32,
    condition_depth: u32,
    interrupt: &'a Interrupt,
    pub(crate) log: Option<RewriteLog>,
}

fn result<'t>(term: &'t Term, change: &'t Change) -> &'t Term {
    change.as_ref().map_or(term, |equation| &equation.conclusion().children()[1])
}

pub(crate) fn ends_in_truth(equation: &Theorem) -> bool {
    equation.sides().is_ok_and(|[_, right]| right.as_truth() == Some(true))
}

fn chain(first: Change, second: Change) -> Checked<Change> {
    Ok(match (first, second) {
        (Some(first), Some(second)) => Some(first.transitivity(&second)?),
        (first, second) => first.or(second),
    })
}

impl<'a> Simplifier<'a> {
    pub(crate) fn new(global: &'a RuleSet, interrupt: &'a Interrupt) -> Self {
        Self {
            global,
            local: Vec::new(),
            known: FxHashMap::default(),
            rewrites: 0,
            nesting: 0,
            condition_depth: 0,
            interrupt,
            log: None,
        }
    }

    pub(crate) fn assume(&mut self, fact: &Theorem) {
        self.add_rules(&Rule::all_of(fact));
    }

    pub(crate) fn add_rules(&mut self, rules: &[Rule]) {
        self.local.extend_from_slice(rules);
        self.known.clear();
    }

    pub(crate) fn normalise(&mut self, term: &Term) -> Checked<Change> {
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        self.nesting += 1;
        if self.nesting > MAX_NESTING
            || self.rewrites > if self.log.is_some() { MAX_LOGGED_REWRITES } else { MAX_REWRITES }
            || self.interrupt.check().is_err()
        {
            return Err(Refusal(
                "simplification gave up: the definitions and lemmas may rewrite for ever",
            ));
        }
        let inside = self.normalise_inside(term)?;
        let at_top = self.normalise_top(result(term, &inside))?;
        let change = chain(inside, at_top)?;
        self.nesting -= 1;
        if self.log.is_none() || change.is_none() {
            self.known.insert(term.clone(), change.clone());
        }
        Ok(change)
    }

    fn normalise_argument(&mut self, index: usize, arg: &Term) -> Checked<Change> {
        let Some(log) = &mut self.log else { return self.normalise(arg) };
        log.path.push(index);
        let change = self.normalise(arg);
        self.log.as_mut().and_then(|log| log.path.pop());
        change
    }

    fn logged(&self) -> usize {
        self.log.as_ref().map_or(0, |log| log.rewrites.len())
    }

    fn note(&mut self, start: usize, equation: &Theorem, ground: impl FnOnce() -> Option<Ground>) {
        if let Some(log) = &mut self.log {
            log.note(start, &equation.conclusion().children()[1], ground());
        }
    }

    fn normalise_inside(&mut self, term: &Term) -> Checked<Change> {
        if let Kind::Bind(binder, ..) = term.kind() {
            let Some((var, body)) = term.opened(*binder) else { return Ok(None) };
            let start = self.logged();
            let Some(inner) = self.normalise(&body)? else { return Ok(None) };
            let equation = inner.abstraction(*binder, &var)?;
            self.note(start, &equation, || None);
            return Ok(Some(equation));
        }
        let args = term.children();
        let mut changes = Vec::new();
        for (index, arg) in args.iter().enumerate() {
            // What the first argument has decided need not be looked at, and may not terminate.
            let decided = changes.first().and_then(|first| result(&args[0], first).as_truth());
            changes.push(match (term.head(), decided) {
                (Some(Head::Op(Op::Ite)), Some(_))
                | (Some(Head::Op(Op::And | Op::Implies)), Some(false))
                | (Some(Head::Op(Op::Or)), Some(true)) => None,
                (Some(Head::Op(Op::Implies)), None) if index == 1 => {
                    return self.normalise_consequent(term, changes.remove(0));
                }
                _ => self.normalise_argument(index, arg)?,
            });
        }
        changes.iter().any(Option::is_some).then(|| Theorem::congruence(term, &changes)).transpose()
    }

    /// The `q` of `p -> q`, with `p` assumed.
    fn normalise_consequent(&mut self, term: &Term, premise_change: Change) -> Checked<Change> {
        let first = premise_change.map(|equation| at_argument(term, 0, equation)).transpose()?;
        let whole = result(term, &first).clone();
        let (p, q) = (&whole.children()[0], &whole.children()[1]);
        let (rules_outside, known_outside) = (self.local.len(), std::mem::take(&mut self.known));
        self.assume(&Theorem::assume(p)?);
        let start = self.logged();
        let change = self.normalise_argument(1, q)?;
        for rewrite in self.log.iter_mut().flat_map(|log| &mut log.rewrites[start..]) {
            rewrite.grounds.retain(|ground| *ground != Ground::Statement(p.clone()));
        }
        self.local.truncate(rules_outside);
        self.known = known_outside;
        let Some(equation) = change else { return Ok(first) };
        let carry = |equation: &Theorem| {
            let given = crate::terms::implies(p, &equation.sides()?[0])?;
            let reached = equation
                .modus_ponens(&Theorem::assume(&given)?.modus_ponens(&Theorem::assume(p)?)?)?;
            reached.discharge(p)?.discharge(&given)
        };
        chain(first, Some(equivalence(&carry(&equation)?, &carry(&equation.symmetry()?)?)?))
    }

    /// The arguments are normal already.
    fn normalise_top(&mut self, term: &Term) -> Checked<Change> {
        let Some(step) = self.step(term)? else { return Ok(None) };
        self.rewrites += 1;
        let rest = self.normalise(&step.sides()?[1])?;
        chain(Some(step), rest)
    }

    fn step(&mut self, term: &Term) -> Checked<Change> {
        if let Some(step) = built_in(term).transpose()? {
            let is_integer = |it: &Term| it.ty() == Type::int();
            let is_arithmetic = || term.children().first().is_some_and(is_integer);
            self.note(self.logged(), &step, || is_arithmetic().then_some(Ground::Arithmetic));
            return Ok(Some(step));
        }
        for index in 0..self.local.len() {
            if let Some(instance) = self.local[index].instance(term)
                && let Some(step) = self.use_rule(instance, &self.local[index].clone())?
            {
                return Ok(Some(step));
            }
        }
        for rule in self.global.for_term(term) {
            if let Some(instance) = rule.instance(term)
                && let Some(step) = self.use_rule(instance, rule)?
            {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    fn use_rule(&mut self, instance: Theorem, rule: &Rule) -> Checked<Change> {
        let start = self.logged();
        let step = self.admit(instance, rule.conditions, rule.guard)?;
        match (&step, &mut self.log) {
            (Some(step), _) => {
                self.note(start, step, || Some(Ground::Statement(rule.source.clone())))
            }
            (None, Some(log)) => log.rewrites.truncate(start),
            (None, None) => {}
        }
        Ok(step)
    }

    /// The instance's equation, if its conditions and its guard hold.
    fn admit(&mut self, mut instance: Theorem, conditions: usize, guard: Guard) -> Checked<Change> {
        for _ in 0..conditions {
            let condition = &instance.conclusion().children()[0];
            let change = self.normalise_aside(condition)?;
            if result(condition, &change).as_truth() != Some(true) {
                return Ok(None);
            }
            instance = instance.modus_ponens(&from_true(
                &change.map_or_else(|| Theorem::reflexivity(condition), Ok)?,
            )?)?;
        }
        let [old, new] = instance.sides()?;
        let admitted = match (guard, new.as_op::<3>(Op::Ite)) {
            (Guard::None, _) => true,
            (Guard::Ordered, _) => greater(old, new, &[]),
            (Guard::Decided, Some([test, ..])) => {
                result(test, &self.normalise_aside(test)?).as_truth().is_some()
            }
            (Guard::Decided, None) => !new.subterms().any(|each| each.head() == old.head()),
        };
        Ok(admitted.then_some(instance))
    }

    fn normalise_aside(&mut self, condition: &Term) -> Checked<Change> {
        if self.condition_depth == MAX_CONDITION_DEPTH {
            return Ok(None);
        }
        // Deeper down fewer rules apply, so what is normal there may not be normal here.
        let outside = std::mem::take(&mut self.known);
        self.condition_depth += 1;
        let change = self.normalise(condition);
        self.condition_depth -= 1;
        self.known = outside;
        change
    }
}

/// Computation, and the laws of the connectives and quantifiers.
fn built_in(term: &Term) -> Option<Checked<Theorem>> {
    if reduct(term).is_some() {
        return Some(Theorem::reduction(term));
    }
    if let Some(step) = polynomials::normalised(term) {
        return Some(step);
    }
    let law = |schema: &Schema, p: &Term| Some(Theorem::tautology(schema, &[p]));
    let denies = |a: &Term, b: &Term| a.as_op(Op::Not).is_some_and(|[denied]| denied == b);
    let (op, args) = match term.kind() {
        Kind::Bind(Binder::Forall | Binder::Exists, _, body) if body.is_closed() => {
            return Some(vacuous_quantifier(term));
        }
        Kind::App(Head::Op(op), args) if term.ty().is_bool() => (*op, args),
        _ => return None,
    };
    match (op, &args[..]) {
        (Op::Not, [p]) => match (p.as_truth(), p.as_op(Op::Not)) {
            (Some(true), _) => law(&Iff(&Not(&True), &False), p),
            (Some(false), _) => law(&Iff(&Not(&False), &True), p),
            (_, Some([p])) => law(&Iff(&Not(&Not(&P)), &P), p),
            _ if matches!(p.kind(), Kind::Bind(..)) => Some(negated_quantifier(term)),
            _ => None,
        },
        (_, [p, q]) if p.ty().is_bool() => match (op, p.as_truth(), q.as_truth()) {
            (Op::And, Some(true), _) => law(&Iff(&And(&True, &P), &P), q),
            (Op::And, Some(false), _) => law(&Iff(&And(&False, &P), &False), q),
            (Op::And, _, Some(true)) => law(&Iff(&And(&P, &True), &P), p),
            (Op::And, _, Some(false)) => law(&Iff(&And(&P, &False), &False), p),
            (Op::And, ..) if p == q => law(&Iff(&And(&P, &P), &P), p),
            (Op::Or, Some(true), _) => law(&Iff(&Or(&True, &P), &True), q),
            (Op::Or, Some(false), _) => law(&Iff(&Or(&False, &P), &P), q),
            (Op::Or, _, Some(true)) => law(&Iff(&Or(&P, &True), &True), p),
            (Op::Or, _, Some(false)) => law(&Iff(&Or(&P, &False), &P), p),
            (Op::Or, ..) if p == q => law(&Iff(&Or(&P, &P), &P), p),
            (Op::Implies, Some(true), _) => law(&Iff(&Implies(&True, &P), &P), q),
            (Op::Implies, Some(false), _) => law(&Iff(&Implies(&False, &P), &True), q),
            (Op::Implies, _, Some(true)) => law(&Iff(&Implies(&P, &True), &True), p),
            (Op::Implies, _, Some(false)) => law(&Iff(&Implies(&P, &False), &Not(&P)), p),
            (Op::Eq, Some(true), _) => law(&Iff(&Iff(&True, &P), &P), q),
            (Op::Eq, Some(false), _) => law(&Iff(&Iff(&False, &P), &Not(&P)), q),
            (Op::Eq, _, Some(true)) => law(&Iff(&Iff(&P, &True), &P), p),
            (Op::Eq, _, Some(false)) => law(&Iff(&Iff(&P, &False), &Not(&P)), p),
            (Op::Eq, ..) if denies(q, p) => law(&Iff(&Iff(&P, &Not(&P)), &False), p),
            (Op::Eq, ..) if denies(p, q) => law(&Iff(&Iff(&Not(&P), &P), &False), q),
            _ => None,
        },
        _ => None,
    }
}
