//! The wires that leave a box, as the rules of a `match` or as tests.

use super::{
    Unstructured, Writer,
    expr::{Expr, Keyword},
};
use crate::{
    export::variables::filled,
    ltac::{binder::Binder, confined, parenthesised, pattern::ltac_name, turnstile::Turnstile},
};
use proofwire_core::{Reading, TypeExpr};

/// A wire's type as its conjuncts, and what is done with its goals.
pub(super) type Branch = (Vec<TypeExpr>, Expr);

pub(super) fn conjuncts(goal_type: TypeExpr) -> Vec<TypeExpr> {
    match goal_type {
        TypeExpr::And(parts) => parts.into_iter().flat_map(conjuncts).collect(),
        TypeExpr::Any => Vec::new(),
        other => vec![other],
    }
}

/// What a `match` is about, and a rule's start for each of an atom's patterns.
struct Patterns {
    subject: String,
    leads: Vec<String>,
    /// Whether the order of hypotheses matters to them.
    has_hypotheses: bool,
}

impl Writer<'_, '_> {
    fn binder(&self, test: &TypeExpr) -> Option<Binder> {
        let TypeExpr::Atom { name, args } = test else { return None };
        let args: Vec<_> = args.iter().map(|arg| filled(arg)).collect();
        Binder::new(name, &args, &self.vocabulary.variables.names())?.ok()
    }

    fn patterns(&self, test: &TypeExpr) -> Option<Patterns> {
        let (subject, rules) = match self.binder(test)? {
            Binder::Goal(rules) if rules.iter().any(|it| it.is_reversed) => {
                ("reverse goal".to_owned(), rules)
            }
            Binder::Goal(rules) => ("goal".to_owned(), rules),
            Binder::Term(term, rules) => (term, rules),
            Binder::Let(..) => return None,
        };
        let adapted = |lead: &str| {
            self.turnstile.adapt(&format!(" with {lead}"))[" with ".len()..].to_owned()
        };
        let leads: Vec<_> = rules.iter().map(|it| adapted(&it.lead)).collect();
        let has_hypotheses =
            subject.ends_with("goal") && leads.iter().any(|it| !it.starts_with("| |-"));
        Some(Patterns { subject, leads, has_hypotheses })
    }

    /// A tactic that leaves the goal as it is, for a type that binds nothing which is read.
    fn test(&mut self, test: &TypeExpr) -> Result<Expr, Unstructured> {
        if self.vocabulary.binds_anything(test) {
            return Err(Unstructured);
        }
        if let TypeExpr::Atom { name, args } = test
            && let ("succeeds", [tactic]) = (name.as_str(), &args[..])
            && self.is_imported
        {
            let tactic = confined(&filled(tactic)).map_err(|_| Unstructured)?;
            return Ok(Expr::Text(format!("assert_succeeds {}", parenthesised(&tactic))));
        }
        let text =
            self.vocabulary.passing(&test.text(Reading::Variables)).map_err(|_| Unstructured)?;
        Ok(Expr::Text(text))
    }

    /// Runs `body` for each match of all the tests.
    pub(super) fn guarded(&mut self, tests: &[TypeExpr], body: Expr) -> Result<Expr, Unstructured> {
        let Some((first, rest)) = tests.split_first() else { return Ok(body) };
        if let TypeExpr::First(inner) = first {
            let (inner, body) = (conjuncts((**inner).clone()), self.guarded(rest, body)?);
            let lets = inner
                .iter()
                .take_while(|it| matches!(self.binder(it), Some(Binder::Let(..))))
                .count();
            let committed = self.first_that_fits(vec![(inner[lets..].to_vec(), body)])?;
            return self.guarded(&inner[..lets], committed);
        }
        let body = self.guarded(rest, body)?;
        Ok(match (self.binder(first), self.patterns(first)) {
            (Some(Binder::Let(variable, value)), _) => {
                Expr::Let { name: ltac_name(variable.as_str()), value, body: Box::new(body) }
            }
            (_, Some(Patterns { subject, leads, .. }))
                if self.is_imported || self.vocabulary.binds_anything(first) =>
            {
                let rules = leads.into_iter().map(|lead| (lead, body.clone())).collect();
                Expr::Match { keyword: Keyword::Multimatch, subject, rules }
            }
            _ => Expr::then([self.test(first)?, body]),
        })
    }

    /// The subject that all the branches' first patterns have, if they can be rules of one `match`.
    fn common_subject(&self, branches: &[Branch]) -> Option<String> {
        let all: Vec<_> =
            branches.iter().filter_map(|(tests, _)| self.patterns(tests.first()?)).collect();
        let leader = all.iter().find(|it| it.has_hypotheses).or(all.first())?;
        let agrees = |other: &Patterns| {
            other.subject == leader.subject
                || !other.has_hypotheses
                    && other.subject == "goal"
                    && leader.subject.ends_with("goal")
        };
        all.iter().all(agrees).then(|| leader.subject.clone())
    }

    fn rules(&self, tests: &[TypeExpr]) -> (Vec<String>, usize) {
        match tests.first().and_then(|it| self.patterns(it)) {
            Some(patterns) => (patterns.leads, 1),
            None => (vec!["| _ =>".to_owned()], 0),
        }
    }

    /// Every branch that a goal fits is an alternative.
    pub(super) fn each_that_fits(&mut self, branches: Vec<Branch>) -> Result<Expr, Unstructured> {
        let Some(subject) = self.common_subject(&branches).filter(|_| branches.len() > 1) else {
            let each = branches.into_iter().map(|(tests, body)| self.guarded(&tests, body));
            return Ok(Expr::plus(each.collect::<Result<_, _>>()?));
        };
        let mut rules = Vec::new();
        for (tests, body) in branches {
            let (leads, taken) = self.rules(&tests);
            let body = self.guarded(&tests[taken..], body)?;
            rules.extend(leads.into_iter().map(|lead| (lead, body.clone())));
        }
        Ok(Expr::Match { keyword: Keyword::Multimatch, subject, rules })
    }

    /// Only the first branch that a goal fits counts, by its first match.
    pub(super) fn first_that_fits(
        &mut self,
        mut branches: Vec<Branch>,
    ) -> Result<Expr, Unstructured> {
        if let [(tests, _)] = &branches[..]
            && tests.is_empty()
        {
            return Ok(branches.remove(0).1);
        }
        let has_patterns = branches.iter().any(|(tests, _)| self.rules(tests).1 > 0);
        let subject = if has_patterns {
            self.common_subject(&branches).ok_or(Unstructured)?
        } else {
            "goal".into()
        };
        let is_guarded = |(tests, _): &Branch| {
            let has_hypotheses =
                tests.first().and_then(|it| self.patterns(it)).is_some_and(|it| it.has_hypotheses);
            let (leads, taken) = self.rules(tests);
            tests.len() > taken
                || has_hypotheses && self.turnstile == Turnstile::Taken
                || leads.iter().any(|it| it.ends_with(';'))
        };
        let keyword =
            if branches.iter().any(is_guarded) { Keyword::Multimatch } else { Keyword::Lazymatch };
        let (count, mut rules) = (branches.len(), Vec::new());
        for (index, (tests, body)) in branches.into_iter().enumerate() {
            let (leads, taken) = self.rules(&tests);
            let is_last_chance = keyword == Keyword::Lazymatch || index + 1 == count && taken == 0;
            let guards =
                tests[taken..].iter().map(|it| self.test(it)).collect::<Result<Vec<_>, _>>()?;
            let body = Expr::then(guards.into_iter().chain([if is_last_chance {
                body
            } else {
                body.or_give_up()
            }]));
            rules.extend(leads.into_iter().map(|lead| (lead, body.clone())));
        }
        Ok(Expr::Match { keyword, subject, rules })
    }
}
