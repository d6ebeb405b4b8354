//! Theorems as rewrite rules.

use crate::{
    derived::{
        as_equation, at_vars, conjuncts, discharge_all, generalise_all, mirrored_disequation,
        refutation,
    },
    kernel::{Checked, Head, Kind, Op, Term, Theorem, Var},
    matching::Match,
    path_order::greater,
};
use rustc_hash::FxHashMap;

/// `forall vars. conditions -> left = right`, where `left` has all the variables.
#[derive(Clone)]
pub(crate) struct Rule {
    theorem: Theorem,
    quantifiers: usize,
    pub(crate) conditions: usize,
    left: Term,
    pub(crate) guard: Guard,
    /// What the theorem says from which it was made.
    pub(crate) source: Term,
}

/// What keeps a rule from being applied for ever.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guard {
    /// Every use makes progress.
    None,
    /// Only where it makes the term smaller in the path order.
    Ordered,
    /// Only where the right side's leading test is decided, since it may not terminate.
    Decided,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forwards,
    Backwards,
}

/// One claim of a theorem, over fresh variables and with its conditions assumed.
#[derive(Clone)]
pub(crate) struct Clause {
    vars: Vec<Var>,
    conditions: Vec<Term>,
    theorem: Theorem,
    source: Term,
}

impl Clause {
    pub(crate) fn all_of(theorem: &Theorem) -> Vec<Self> {
        let mut clauses = Vec::new();
        // A claim that grows past the kernel's limits is merely not used.
        let source = theorem.conclusion().clone();
        Self { vars: Vec::new(), conditions: Vec::new(), theorem: theorem.clone(), source }
            .collect(&mut clauses)
            .ok();
        clauses
    }

    fn collect(mut self, clauses: &mut Vec<Self>) -> Checked<()> {
        let (vars, body) = self.theorem.conclusion().opened_foralls();
        self.theorem = at_vars(&self.theorem, &vars)?;
        self.vars.extend(vars);
        if let Some([condition, _]) = body.as_op(Op::Implies) {
            self.theorem = self.theorem.modus_ponens(&Theorem::assume(condition)?)?;
            self.conditions.push(condition.clone());
            return self.collect(clauses);
        }
        if body.as_op::<2>(Op::And).is_none() {
            clauses.push(self);
            return Ok(());
        }
        for theorem in conjuncts(self.theorem.clone())? {
            Self { theorem, ..self.clone() }.collect(clauses)?;
        }
        Ok(())
    }

    pub(crate) fn is_equation(&self) -> bool {
        self.theorem.sides().is_ok()
    }

    /// The clause as a rule. One that is no equation rewrites to `true` or `false`, forwards only.
    pub(crate) fn rule(&self, direction: Direction, guard: Guard) -> Option<Rule> {
        let equation = match (self.is_equation(), direction) {
            (true, Direction::Forwards) => self.theorem.clone(),
            (true, Direction::Backwards) => self.theorem.symmetry().ok()?,
            (false, Direction::Forwards) => as_equation(&self.theorem).ok()?,
            (false, Direction::Backwards) => return None,
        };
        self.rule_from(equation, guard)
    }

    fn rule_from(&self, equation: Theorem, guard: Guard) -> Option<Rule> {
        let left = equation.sides().ok()?[0].clone();
        let whole = discharge_all(equation, &self.conditions).ok()?;
        let vars: Vec<_> =
            self.vars.iter().filter(|var| whole.conclusion().mentions(var)).cloned().collect();
        let matches_anything = left.as_var().is_some_and(|var| vars.contains(var));
        if matches_anything
            || left.as_truth().is_some()
            || !vars.iter().all(|var| left.mentions(var))
        {
            return None;
        }
        let rule = Rule::new(generalise_all(whole, &vars).ok()?, guard)?;
        Some(Rule { source: self.source.clone(), ..rule })
    }

    /// The rules by which the clause simplifies.
    pub(crate) fn simplifying(&self) -> Vec<Rule> {
        let Ok([a, b]) = self.theorem.sides() else {
            let mirrored = mirrored_disequation(&self.theorem)
                .and_then(|it| self.rule_from(as_equation(&it).ok()?, Guard::None));
            return self
                .rule(Direction::Forwards, Guard::None)
                .into_iter()
                .chain(mirrored)
                .collect();
        };
        let oriented = match (greater(a, b, &self.vars), greater(b, a, &self.vars)) {
            (true, _) => vec![self.rule(Direction::Forwards, Guard::None)],
            (_, true) => vec![self.rule(Direction::Backwards, Guard::None)],
            _ => vec![
                self.rule(Direction::Forwards, Guard::Ordered),
                self.rule(Direction::Backwards, Guard::Ordered),
            ],
        };
        oriented.into_iter().flatten().collect()
    }
}

impl Rule {
    /// The rules by which a theorem simplifies.
    pub(crate) fn all_of(theorem: &Theorem) -> Vec<Self> {
        Clause::all_of(theorem).iter().flat_map(Clause::simplifying).collect()
    }

    /// The theorem must already have a rule's form.
    pub(crate) fn new(theorem: Theorem, guard: Guard) -> Option<Self> {
        let (quantifiers, mut body) = theorem.conclusion().under_foralls();
        let mut conditions = 0;
        while let Some([_, rest]) = body.as_op(Op::Implies) {
            (conditions, body) = (conditions + 1, rest);
        }
        let left = body.as_op::<2>(Op::Eq)?[0].clone();
        let source = theorem.conclusion().clone();
        Some(Self { theorem, quantifiers, conditions, left, guard, source })
    }

    /// `conditions -> term = other`, if the rule matches.
    pub(crate) fn instance(&self, term: &Term) -> Option<Theorem> {
        Match::of(self.quantifiers, &self.left, term)?.instance(&self.theorem).ok()
    }
}

/// Rules by the symbol at the top of their left sides.
#[derive(Clone, Default)]
pub(crate) struct RuleSet(FxHashMap<Option<Head>, Vec<Rule>>);

impl RuleSet {
    pub(crate) fn for_term(&self, term: &Term) -> &[Rule] {
        self.0.get(&term.head()).map_or(&[], Vec::as_slice)
    }
}

impl Extend<Rule> for RuleSet {
    fn extend<I: IntoIterator<Item = Rule>>(&mut self, rules: I) {
        for rule in rules {
            let alike = self.0.entry(rule.left.head()).or_default();
            if alike.iter().all(|known| known.theorem.conclusion() != rule.theorem.conclusion()) {
                alike.push(rule);
            }
        }
    }
}

/// A theorem with its hypotheses as premises. If they contradict each other, each is denied in turn.
pub(crate) fn readings(theorem: &Theorem) -> Checked<Vec<Theorem>> {
    let closed = |it: Theorem| discharge_all(it.clone(), it.hypotheses());
    if theorem.conclusion().as_truth() != Some(false) {
        return Ok(vec![closed(theorem.clone())?]);
    }
    theorem.hypotheses().iter().map(|it| closed(refutation(theorem, it)?)).collect()
}

/// How a function's equation may be unfolded.
pub(crate) fn definition_rule(equation: &Theorem) -> Option<Rule> {
    let [left, right] = equation.conclusion().under_foralls().1.as_op(Op::Eq)?;
    let has_pattern = left.children().iter().any(|arg| !matches!(arg.kind(), Kind::Bound(_)));
    let is_test = right.as_op::<3>(Op::Ite).is_some();
    let may_run_on = !equation.assumes().is_empty()
        && (!has_pattern || is_test && right.subterms().any(|it| it.head() == left.head()));
    Rule::new(equation.clone(), if may_run_on { Guard::Decided } else { Guard::None })
}
