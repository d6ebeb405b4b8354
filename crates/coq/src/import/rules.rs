//! `match` and `let` as wires that bind.

use super::{
    habits::{Habits, Initials, Yields},
    lower::{Drawn, Lowering, has_control},
    plan::{Branch, Pick, Plan, Step},
    reasons::Reason,
    scope::{Holds, LocalGroup, Meaning, Scope},
    syntax::{Binding, Form, Let, Match, MatchKind, Rule, Subject, Tactic},
};
use crate::{
    ide::Answer,
    lexer,
    ltac::{known::Goals, parenthesised},
};
use proofwire_core::{
    TypeExpr,
    variables::{Role, in_argument},
    written::KeptText,
};
use std::rc::Rc;

/// A box carries the local tactics that its text uses, and those carry theirs.
const MAX_PREFACE_BYTES: usize = 20_000;

/// What a failure of a rule's body leads to, in a `match`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnFailure {
    NextMatch,
    GiveUp,
}

fn atom(name: &str, args: impl IntoIterator<Item = String>) -> TypeExpr {
    TypeExpr::Atom { name: name.to_owned(), args: args.into_iter().collect() }
}

/// The branches as one step, with no choice where there is none to make.
fn choice(frame: &Plan, pick: Pick, mut branches: Vec<Branch>) -> Plan {
    match &branches[..] {
        [only] if only.tests.is_empty() => branches.remove(0).plan,
        _ => frame.with(Step::Choice(pick, branches)),
    }
}

impl Lowering<'_, '_> {
    /// Ltac for an atom's argument. `None` if a wire would take a name in it for one that it binds.
    fn on_a_wire(
        &mut self,
        tactic: &Tactic,
        scope: &Scope,
        why: &Reason,
    ) -> Option<(String, Vec<KeptText>)> {
        let ltac = tactic.text(scope.text());
        let (text, needs) = self.embed(&ltac, scope);
        let binds = in_argument(&text).into_iter().filter(|it| it.role == Role::Binds);
        for variable in binds.map(|it| it.name) {
            if scope.is_taken(&variable) {
                return None;
            }
            self.bound.insert(variable);
        }
        let reason = has_control(tactic, scope.text()).then(|| why.clone()).or(needs);
        Some((text, Vec::from_iter(reason.map(|it| self.kept(&ltac, tactic, scope, &it)))))
    }

    fn is_a_term(&mut self, tactic: &Tactic, scope: &Scope) -> Answer<bool> {
        let is_variable =
            matches!(scope.get(&tactic.text(scope.text())), Some(Meaning::Variable(..)));
        Ok(is_variable || self.habits(tactic, scope)?.yields == Yields::Term)
    }

    /// `try match … => fail 2 end`, which fails if there is a match, and does nothing otherwise.
    pub(super) fn refusal(&mut self, found: &Match, frame: &Plan, scope: &Scope) -> Drawn {
        let mut branches = Vec::new();
        for rule in &found.rules {
            let (MatchKind::Once, Some(2..), Subject::Goal | Subject::ReverseGoal) =
                (found.kind, self.failure(&rule.body, scope), &found.subject)
            else {
                return Ok(Err(Reason::FailureLevel));
            };
            let Some((tests, inner)) = self.pattern(found, rule, None, scope) else {
                return Ok(Err(Reason::Pattern));
            };
            branches.push(Branch {
                tests,
                ..Branch::always(self.lowered_failure(&rule.body, 2, &inner))
            });
        }
        branches.push(Branch::always(frame.with(Step::Skip)));
        Ok(Ok(Step::Choice(Pick::First, branches)))
    }

    pub(super) fn matching(&mut self, found: &Match, frame: &Plan, scope: &Scope) -> Drawn {
        let (mut subject, mut kept) = (None, Vec::new());
        if let Subject::Term(term) = &found.subject {
            let on_a_wire = self.on_a_wire(term, scope, &Reason::ComputedByLtac);
            let (true, Some((text, hidden))) = (self.is_a_term(term, scope)?, on_a_wire) else {
                return Ok(Err(Reason::NoTerm));
            };
            (subject, kept) = (Some(text), hidden);
        }
        let mut rules = Vec::new();
        for (index, rule) in found.rules.iter().enumerate() {
            let Some((tests, inner)) = self.pattern(found, rule, subject.as_deref(), scope) else {
                return Ok(Err(Reason::Pattern));
            };
            let is_last_chance = index + 1 == found.rules.len()
                && !can_match_again(&scope.text()[rule.pattern.clone()]);
            let is_caught = found.kind != MatchKind::Lazy && !is_last_chance;
            let (mut branch, on_failure) =
                if !is_caught || self.habits(&rule.body, &inner)?.level == 0 {
                    (Branch::always(self.lower(&rule.body, &inner)?), OnFailure::NextMatch)
                } else if found.kind == MatchKind::Once
                    && let Some(branch) = self.giving_up(&rule.body, &inner)?
                {
                    (branch, OnFailure::GiveUp)
                } else {
                    return Ok(Err(Reason::FailureLevel));
                };
            branch.tests.splice(0..0, tests);
            branch.kept.append(&mut kept);
            rules.push((branch, on_failure));
        }
        let mut later = Vec::<Branch>::new();
        for (branch, on_failure) in rules.into_iter().rev() {
            if on_failure == OnFailure::NextMatch {
                later.insert(0, branch);
                continue;
            }
            let mut lazily = vec![branch];
            let rest = (!later.is_empty()).then(|| choice(frame, Pick::Each, later));
            match rest {
                Some(Plan { step: Step::Choice(Pick::First, more), .. }) => lazily.extend(more),
                rest => lazily.extend(rest.map(Branch::always)),
            }
            later = vec![Branch::always(choice(frame, Pick::First, lazily))];
        }
        Ok(Ok(match found.kind {
            MatchKind::Once => Step::Once(Box::new(choice(frame, Pick::Each, later))),
            MatchKind::Lazy => Step::Choice(Pick::First, later),
            MatchKind::Multi => Step::Choice(Pick::Each, later),
        }))
    }

    /// The tests of a rule's wire, and the scope of its body.
    fn pattern(
        &mut self,
        found: &Match,
        rule: &Rule,
        subject: Option<&str>,
        scope: &Scope,
    ) -> Option<(Vec<TypeExpr>, Scope)> {
        let text = lexer::one_line(&scope.text()[rule.pattern.clone()]);
        let is_bracketed = subject.is_none() && text.starts_with('[') && text.ends_with(']');
        let text = if is_bracketed { text[1..text.len() - 1].trim() } else { &text };
        let (pattern, inner) = scope.pattern(text, &scope.text()[rule.body.span.clone()])?;
        let binds = in_argument(&pattern).into_iter().filter(|it| it.role == Role::Binds);
        for variable in binds.map(|it| it.name) {
            if scope.is_taken(&variable) {
                return None;
            }
            self.bound.insert(variable);
        }
        let words: Vec<_> = lexer::tokens(&pattern).map(|token| token.text).collect();
        let test = match (subject, &words[..]) {
            (None, ["_"] | ["|-", "_"]) => None,
            (Some(subject), ["_"]) if proofwire_core::variables::sole_use(subject).is_some() => {
                None
            }
            (Some(subject), _) => Some(atom("term_matches", [subject.to_owned(), pattern.clone()])),
            (None, ["|-", ..]) => Some(atom("matches", [pattern.clone()])),
            (None, _) if matches!(found.subject, Subject::ReverseGoal) => {
                Some(atom("matches", [format!("reverse {pattern}")]))
            }
            (None, _) => Some(atom("matches", [pattern.clone()])),
        };
        Some((Vec::from_iter(test), inner))
    }

    /// A body that ends the whole `match` whenever it fails, once the tests at its start have passed.
    fn giving_up(&mut self, body: &Tactic, scope: &Scope) -> Answer<Option<Branch>> {
        let is_at_least = |this: &Self, tactic, least| {
            this.failure(tactic, scope).is_some_and(|level| level >= least)
        };
        match &body.form {
            Form::Atom(_) if is_at_least(self, body, 1) => {
                Ok(Some(Branch::always(self.lowered_failure(body, 1, scope))))
            }
            Form::Then(parts) => {
                let (tests, last) = (&parts[..parts.len() - 1], &parts[parts.len() - 1]);
                if !is_at_least(self, last, 1) {
                    return Ok(None);
                }
                let mut branch = Branch::always(self.lowered_failure(last, 1, scope));
                let (mut texts, mut may_close) = (Vec::new(), false);
                for test in tests {
                    let habits = self.habits(test, scope)?;
                    let on_a_wire = self.on_a_wire(test, scope, &Reason::FailureLevel);
                    may_close |= habits.goals != Goals::One;
                    let (0, Some((text, kept))) = (habits.level, on_a_wire) else {
                        return Ok(None);
                    };
                    let is_plain =
                        matches!(&test.form, Form::Atom(atom) if atom.last_argument.is_none());
                    texts.push(if is_plain && !text.starts_with("let ") {
                        text
                    } else {
                        parenthesised(&text)
                    });
                    branch.kept.extend(kept);
                }
                branch.tests.push(atom("succeeds", [texts.join("; ")]));
                // Where no goal is left, `fail` succeeds.
                if may_close {
                    let Ok(step) = self.sequence(&Vec::from_iter(tests), scope)? else {
                        return Ok(None);
                    };
                    let frame = self.frame(body, scope);
                    let test = frame.with(Step::Once(Box::new(frame.with(step))));
                    branch.plan = frame.with(Step::Then(vec![test, branch.plan]));
                }
                Ok(Some(branch))
            }
            Form::OrElse(pair)
                if is_at_least(self, &pair[1], 1) && self.habits(&pair[0], scope)?.level == 0 =>
            {
                let (plan, failure) =
                    (self.lower(&pair[0], scope)?, self.lowered_failure(&pair[1], 1, scope));
                let attempts = vec![plan.with(Step::Progress(Box::new(plan.clone()))), failure];
                Ok(Some(Branch::always(self.frame(body, scope).with(Step::First(attempts)))))
            }
            Form::First(parts) if parts.last().is_some_and(|last| is_at_least(self, last, 2)) => {
                let mut attempts = Vec::new();
                for part in &parts[..parts.len() - 1] {
                    if self.habits(part, scope)?.level > 0 {
                        return Ok(None);
                    }
                    attempts.push(self.lower(part, scope)?);
                }
                attempts.push(self.lowered_failure(&parts[parts.len() - 1], 1, scope));
                Ok(Some(Branch::always(self.frame(body, scope).with(Step::First(attempts)))))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn binding(&mut self, found: &Let, frame: &Plan, scope: &Scope) -> Drawn {
        let habits = self.study.of_bindings(self.library, scope.text(), found, &scope.habits())?;
        let (mut inner, mut tactics) = (scope.clone(), Vec::new());
        let (mut tests, mut kept) = (Vec::new(), Vec::new());
        for (binding, habits) in found.bindings.iter().zip(habits) {
            let Binding { name, params, value, .. } = binding;
            let text = value.text(scope.text());
            if found.is_recursive || !params.is_empty() {
                tactics.push((binding.clone(), habits));
            } else if let Some(meaning) = scope.get(&text) {
                inner.define(name, meaning.clone(), habits);
            } else if Self::is_a_tactic(habits) && !habits.is_eager {
                tactics.push((binding.clone(), habits));
            } else if habits.yields == Yields::Term
                && let Some((text, hidden)) = self.on_a_wire(value, scope, &Reason::ComputedByLtac)
            {
                let is_fresh = lexer::words(&text).next() == Some("fresh");
                if habits.makes_names != Initials::NONE
                    && (!is_fresh
                        || self.may_take_the_name(
                            (name, habits.makes_names),
                            &found.body,
                            scope,
                        )?)
                {
                    return Ok(Err(Reason::FreshName));
                }
                let variable =
                    inner.bind(name, if is_fresh { Holds::FreshName } else { Holds::Term });
                let avoided = if is_fresh { scope.names_to_avoid() } else { Vec::new() };
                tests.push(atom("let", [format!("?{variable}"), text].into_iter().chain(avoided)));
                kept.extend(hidden);
                self.bound.insert(variable);
            } else {
                return Ok(Err(Reason::NoTerm));
            }
        }
        if !tactics.is_empty() {
            let preface = preface(found.is_recursive, &tactics, scope);
            if preface.len() > MAX_PREFACE_BYTES {
                return Ok(Err(Reason::LocalTactic));
            }
            let (is_recursive, scope) =
                (found.is_recursive, scope.clone().keeping_clear_of(&inner));
            inner.define_group(&Rc::new(LocalGroup {
                bindings: tactics,
                is_recursive,
                scope,
                preface,
            }));
        }
        let mut plan = self.lower(&found.body, &inner)?;
        // One wire can bind them all.
        if let Step::Choice(Pick::First, branches) = &mut plan.step
            && matches!(found.body.form, Form::Let(_))
            && let [only] = &mut branches[..]
        {
            only.tests.splice(0..0, tests);
            only.kept.extend(kept);
            return Ok(Ok(Step::Then(vec![Plan { label: frame.label.clone(), ..plan }])));
        }
        Ok(Ok(Step::Then(vec![choice(frame, Pick::First, vec![Branch { tests, kept, plan }])])))
    }

    /// Whether a call that makes names comes before the body first mentions a fresh one. Coq has it
    /// avoid its caller's names, which a box knows nothing of.
    fn may_take_the_name(
        &mut self,
        (name, initials): (&str, Initials),
        body: &Tactic,
        scope: &Scope,
    ) -> Answer<bool> {
        let mut tokens = lexer::tokens(&scope.text()[body.span.clone()]);
        let first_use =
            tokens.find(|it| it.text == name).map_or(0, |it| body.span.start + it.start);
        let mut pending = vec![body];
        while let Some(tactic) = pending.pop() {
            let is_call = matches!(tactic.form, Form::Atom(_))
                && !tactic.text(scope.text()).starts_with("fresh");
            if is_call
                && tactic.span.end <= first_use
                && self.habits(tactic, scope)?.makes_names.may_clash_with(initials)
            {
                return Ok(true);
            }
            pending.extend(tactic.parts());
        }
        Ok(false)
    }
}

/// Whether a pattern may have a second match.
fn can_match_again(pattern: &str) -> bool {
    let words: Vec<_> =
        lexer::tokens(pattern).map(|it| it.text).skip_while(|it| *it == "[").collect();
    words.contains(&"context") || words.iter().skip(1).any(|it| *it == "|-")
}

pub(super) fn preface(is_recursive: bool, tactics: &[(Binding, Habits)], scope: &Scope) -> String {
    let names: Vec<_> = tactics.iter().map(|it| &it.0.name).filter(|_| is_recursive).collect();
    let each = tactics.iter().map(|(Binding { name, params, value, .. }, _)| {
        let within = scope.hiding(names.iter().copied().chain(params));
        let heading = [name].into_iter().chain(params).cloned().collect::<Vec<_>>().join(" ");
        format!("{heading} := {}", parenthesised(&within.embed(&value.text(scope.text())).text))
    });
    let rec = if is_recursive { "rec " } else { "" };
    format!("let {rec}{} in ", each.collect::<Vec<_>>().join(" with "))
}
