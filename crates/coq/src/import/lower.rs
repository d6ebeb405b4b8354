//! From Ltac to a plan that behaves the same. What has no such plan stays one box, with the reason.

use super::{
    calls::Instance,
    habits::{Habits, Reach, Study, Yields, failure_level},
    library::{Library, Origin, prose},
    plan::{Branch, Content, Named, Order, Pick, Plan, Runs, Step},
    reasons::Reason,
    scope::Scope,
    syntax::{Dispatch, Form, Prefix, Tactic},
};
use crate::{
    ide::Answer,
    lexer::{self, Kind},
    ltac::{known::Goals, parenthesised, tactics},
};
use proofwire_core::{Variable, written::KeptText};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// A longer `do` is not written out.
const MAX_COPIES: usize = 12;
/// Copies within copies multiply, so past this many boxes none is made.
pub(super) const MAX_BOXES: usize = 5_000;

/// A step, or why the tactic has to stay a box.
pub(super) type Drawn = Answer<Result<Step, Reason>>;

/// The tactics that an earlier pass found it could not draw, with Coq's objection.
pub(super) type Refused = BTreeMap<String, String>;

pub(super) struct Lowering<'a, 'b> {
    pub(super) library: &'a mut Library<'b>,
    pub(super) study: &'a mut Study,
    pub(super) order: Order,
    pub(super) depth: Option<usize>,
    /// Where the tactic that was asked for comes from.
    pub(super) origin: Origin,
    pub(super) refused: Refused,
    pub(super) named: BTreeMap<String, Named>,
    /// The names that are drawn, or waiting to be.
    pub(super) begun: BTreeSet<String>,
    pub(super) waiting: VecDeque<Scope>,
    /// The graph tactics made for local tactics, and for calls that pass tactics.
    pub(super) instances: Vec<Instance>,
    /// The tactics whose steps are being drawn in their caller's graph.
    pub(super) inlined: Vec<(String, usize)>,
    /// The variables that the graph tactic in hand binds.
    pub(super) bound: BTreeSet<Variable>,
    /// The texts of the definition in hand, for Coq to look over.
    pub(super) texts: Vec<(Vec<String>, String)>,
    pub(super) noted: BTreeSet<(String, usize)>,
    pub(super) boxes: usize,
}

/// Whether a text that is not taken apart has control structure in it.
pub(super) fn hides_control(text: &str) -> bool {
    const WORDS: &str = "do first lazymatch multimatch once progress repeat solve try tryif";
    let (mut lists, mut is_in_ltac, mut before) = (0, false, "");
    lexer::tokens(text).any(|token| {
        lists += i32::from(token.text == "[") - i32::from(token.text == "]");
        is_in_ltac |= token.text == "ltac";
        let is_control = WORDS.split(' ').any(|word| word == token.text)
            || [";", "||"].contains(&token.text) && lists == 0
            || ["match", "let"].contains(&token.text) && is_in_ltac
            || (before, token.text) == ("match", "goal");
        before = token.text;
        is_control
    })
}

pub(super) fn has_control(tactic: &Tactic, text: &str) -> bool {
    tactic.has(&|part| match part.form {
        Form::Fun(..) => false,
        Form::Atom(_) => hides_control(&text[part.span.clone()]),
        _ => true,
    })
}

impl<'a, 'b> Lowering<'a, 'b> {
    pub(super) fn new(
        library: &'a mut Library<'b>,
        study: &'a mut Study,
        order: Order,
        depth: Option<usize>,
        origin: Origin,
        refused: Refused,
    ) -> Self {
        Self {
            library,
            study,
            order,
            depth,
            origin,
            refused,
            named: BTreeMap::new(),
            begun: BTreeSet::new(),
            waiting: VecDeque::new(),
            instances: Vec::new(),
            inlined: Vec::new(),
            bound: BTreeSet::new(),
            texts: Vec::new(),
            noted: BTreeSet::new(),
            boxes: 0,
        }
    }

    pub(super) fn habits(&mut self, tactic: &Tactic, scope: &Scope) -> Answer<Habits> {
        self.study.of(self.library, scope.text(), tactic, &scope.habits())
    }

    pub(super) fn lower(&mut self, tactic: &Tactic, scope: &Scope) -> Answer<Plan> {
        let habits = self.habits(tactic, scope)?;
        let step = match self.step(tactic, scope)? {
            Ok(step) => step,
            Err(reason) => self.text_box(&tactic.text(scope.text()), tactic, scope, Some(reason)),
        };
        let is_box = matches!(step, Step::Box(_));
        let mut plan = self.frame(tactic, scope).with(step);
        if is_box {
            plan.goals = habits.goals;
        }
        plan.backtracks &= habits.backtracks;
        Ok(plan)
    }

    /// A plan that has only the label and the line of a tactic.
    pub(super) fn frame(&self, tactic: &Tactic, scope: &Scope) -> Plan {
        let source = scope.definition.source_at(tactic.span.start);
        Plan { label: tactic.text(scope.text()), source, ..Plan::skip() }
    }

    pub(super) fn kept(&self, text: &str, at: &Tactic, scope: &Scope, reason: &Reason) -> KeptText {
        let source = scope.definition.source_at(at.span.start);
        KeptText { text: text.to_owned(), source, why: reason.to_string() }
    }

    /// A text for a box or a wire, which Coq will be asked to look over.
    pub(super) fn embed(&mut self, ltac: &str, scope: &Scope) -> (String, Option<Reason>) {
        let embedded = scope.embed(ltac);
        self.texts.push((scope.names(), ltac.to_owned()));

        (embedded.text, embedded.has_local_tactics.then_some(Reason::LocalTactic))
    }

    pub(super) fn text_box(
        &mut self,
        ltac: &str,
        at: &Tactic,
        scope: &Scope,
        reason: Option<Reason>,
    ) -> Step {
        let (text, needs) = self.embed(ltac, scope);
        let text = if tactics::is_shared(&text) { parenthesised(&text) } else { text };
        let kept = reason.or(needs).map(|reason| self.kept(ltac, at, scope, &reason));
        self.boxed(Runs::Text(text), Vec::from_iter(kept), at, scope)
    }

    pub(super) fn boxed(
        &mut self,
        runs: Runs,
        kept: Vec<KeptText>,
        at: &Tactic,
        scope: &Scope,
    ) -> Step {
        self.boxes += 1;
        let rest = &scope.text()[at.span.end..];
        let line_end = at.span.end + rest.find('\n').unwrap_or(rest.len());
        Step::Box(Content { runs, notes: self.comments_before(line_end, scope), kept })
    }

    /// Those of the definition that are not notes yet.
    pub(super) fn comments_before(&mut self, end: usize, scope: &Scope) -> Vec<String> {
        let definition = &scope.definition;
        let tokens = lexer::tokens_and_comments(&definition.text).take_while(|it| it.start < end);
        let comments = tokens
            .filter(|it| it.kind == Kind::Comment && it.start > definition.binding.span.start);
        let new = comments.filter(|it| self.noted.insert((definition.name.clone(), it.start)));
        new.map(|it| prose(it.text)).filter(|it| !it.is_empty()).collect()
    }

    /// `fail`, as the tactic `at` has it but so many levels lower.
    pub(super) fn lowered_failure(&mut self, at: &Tactic, by: u32, scope: &Scope) -> Plan {
        let text = at.text(scope.text());
        let level = self.failure(at, scope).unwrap_or(0).saturating_sub(by);
        let message = text.splitn(3, ' ').nth(2).map(|it| format!(" {it}")).unwrap_or_default();
        let level =
            if level == 0 && message.is_empty() { String::new() } else { format!(" {level}") };
        let step = self.text_box(&format!("fail{level}{message}"), at, scope, None);
        Plan { goals: Goals::Fails, backtracks: false, ..self.frame(at, scope).with(step) }
    }

    /// The level of a tactic that is just `fail` with a number.
    pub(super) fn failure(&self, tactic: &Tactic, scope: &Scope) -> Option<u32> {
        let Form::Atom(atom) = &tactic.form else { return None };
        let words = atom.texts(scope.text());
        let has_a_number = words.get(1).is_some_and(|it| it.parse::<u32>().is_ok());
        failure_level(&words).filter(|_| words[0] == "fail" && has_a_number)
    }

    fn step(&mut self, tactic: &Tactic, scope: &Scope) -> Drawn {
        let frame = self.frame(tactic, scope);
        Ok(Ok(match &tactic.form {
            Form::Then(parts) => return self.sequence(&Vec::from_iter(parts), scope),
            Form::Dispatch(dispatch) => return self.dispatch(dispatch, scope),
            Form::Plus(pair) if self.habits(&pair[0], scope)?.level > 0 => {
                return Ok(Err(Reason::FailureLevel));
            }
            Form::Plus(pair) => {
                let mut branches = vec![Branch::always(self.lower(&pair[0], scope)?)];
                let second = self.lower(&pair[1], scope)?;
                match second.step {
                    Step::Choice(Pick::Each, more) if matches!(pair[1].form, Form::Plus(_)) => {
                        branches.extend(more)
                    }
                    _ => branches.push(Branch::always(second)),
                }
                Step::Choice(Pick::Each, branches)
            }
            Form::OrElse(pair) => {
                let last = self.lower_after(&pair[0], &pair[1], scope)?;
                return self.attempts(&[&pair[0]], Some(Step::Progress), last, scope);
            }
            Form::First(parts) | Form::Solve(parts) if parts.is_empty() => {
                return Ok(Ok(self.text_box("fail", tactic, scope, None)));
            }
            Form::First(parts) => {
                let (earlier, last) =
                    (Vec::from_iter(&parts[..parts.len() - 1]), &parts[parts.len() - 1]);
                let last = self.lower_after(&parts[0], last, scope)?;
                return self.attempts(&earlier, None, last, scope);
            }
            Form::Solve(parts) => {
                let (earlier, last) =
                    (Vec::from_iter(&parts[..parts.len() - 1]), &parts[parts.len() - 1]);
                let last = self.lower_after(&parts[0], last, scope)?;
                let last = last.with(Step::Solve(Box::new(last.clone())));
                return self.attempts(&earlier, Some(Step::Solve), last, scope);
            }
            Form::Prefixed(Prefix::Try, inner)
                if let Form::Match(found) = &inner.form
                    && self.habits(inner, scope)?.level > 0 =>
            {
                return self.refusal(found, &frame, scope);
            }
            Form::Prefixed(Prefix::Try, inner) => {
                return self.attempts(&[inner], None, Plan::skip(), scope);
            }
            Form::Prefixed(Prefix::Repeat, inner) if self.habits(inner, scope)?.level > 0 => {
                return Ok(Err(Reason::FailureLevel));
            }
            Form::Prefixed(Prefix::Repeat, inner) => {
                Step::Repeat(Box::new(self.lower(inner, scope)?))
            }
            Form::Prefixed(Prefix::Progress, inner) => {
                Step::Progress(Box::new(self.lower(inner, scope)?))
            }
            Form::Prefixed(Prefix::Once, inner) => Step::Once(Box::new(self.lower(inner, scope)?)),
            Form::Prefixed(Prefix::Do(count), inner) => match count.parse::<usize>() {
                Ok(count) if count <= MAX_COPIES && self.boxes < MAX_BOXES => {
                    return self.sequence(&vec![&**inner; count], scope);
                }
                _ => return Ok(Err(Reason::Count)),
            },
            Form::TryIf(three) => return self.conditional(three, scope),
            Form::Match(found) => return self.matching(found, &frame, scope),
            Form::Let(found) => return self.binding(found, &frame, scope),
            Form::Fun(..) => return Ok(Err(Reason::Value)),
            Form::Atom(atom) => return self.atom(atom, tactic, scope),
        }))
    }

    /// Lowers `later` ahead of its turn, without taking the comments of the parts from `first` on.
    fn lower_after(&mut self, first: &Tactic, later: &Tactic, scope: &Scope) -> Answer<Plan> {
        let between = &scope.text()[first.span.start..later.span.start];
        let line_start = first.span.start + between.rfind('\n').unwrap_or(0);
        let name = &scope.definition.name;
        let comments = lexer::tokens_and_comments(&scope.text()[..line_start]);
        let comments =
            comments.filter(|it| it.kind == Kind::Comment).map(|it| (name.clone(), it.start));
        let held: Vec<_> = comments.filter(|it| self.noted.insert(it.clone())).collect();
        let plan = self.lower(later, scope);
        self.noted.retain(|it| !held.contains(it));
        plan
    }

    /// Each of `earlier`, as `wrap` has it, gives way to the next if it fails, and the last to `last`.
    fn attempts(
        &mut self,
        earlier: &[&Tactic],
        wrap: Option<fn(Box<Plan>) -> Step>,
        last: Plan,
        scope: &Scope,
    ) -> Drawn {
        let mut plans = Vec::new();
        for (index, tactic) in earlier.iter().enumerate() {
            if self.habits(tactic, scope)?.level == 0 {
                let plan = self.lower(tactic, scope)?;
                plans.push(match wrap {
                    Some(wrap) => self.frame(tactic, scope).with(wrap(Box::new(plan))),
                    None => plan,
                });
                continue;
            }
            // `a; fail 1` is the old way to say `tryif a then fail`.
            let Form::Then(parts) = &tactic.form else { return Ok(Err(Reason::FailureLevel)) };
            let (test, failure) =
                (Vec::from_iter(&parts[..parts.len() - 1]), &parts[parts.len() - 1]);
            let mut is_plain = self.failure(failure, scope).is_some();
            for part in &test {
                let habits = self.habits(part, scope)?;
                is_plain &= habits.level == 0 && !habits.backtracks;
            }
            let (true, Ok(step)) = (is_plain, self.sequence(&test, scope)?) else {
                return Ok(Err(Reason::FailureLevel));
            };
            let frame = self.frame(tactic, scope);
            let (test, failure) = (frame.with(step), self.lowered_failure(failure, 1, scope));
            let rest = match self.attempts(&earlier[index + 1..], wrap, last, scope)? {
                Ok(step) => frame.with(step),
                Err(reason) => return Ok(Err(reason)),
            };
            plans.push(frame.with(Step::If(Box::new([test, failure, rest]))));
            return Ok(Ok(Step::First(plans)));
        }
        match last.step {
            Step::First(more) => plans.extend(more),
            _ => plans.push(last),
        }
        Ok(Ok(Step::First(plans)))
    }

    fn conditional(&mut self, three: &[Tactic; 3], scope: &Scope) -> Drawn {
        let (test, then) = (self.habits(&three[0], scope)?, self.habits(&three[1], scope)?);
        if test.level > 0 || then.level > 0 && test.backtracks {
            return Ok(Err(Reason::FailureLevel));
        }
        if test.goals == Goals::Many && !self.takes_goals_singly(then) {
            return Ok(Err(Reason::Together));
        }
        let plans = [
            self.lower(&three[0], scope)?,
            self.lower(&three[1], scope)?,
            self.lower(&three[2], scope)?,
        ];
        Ok(Ok(Step::If(Box::new(plans))))
    }

    fn takes_goals_singly(&self, habits: Habits) -> bool {
        habits.reach == Reach::Each || habits.reach == Reach::InStep && self.order == Order::Free
    }

    pub(super) fn sequence(&mut self, parts: &[&Tactic], scope: &Scope) -> Drawn {
        // All up to the last part that cannot do without those before it is one box.
        let (mut so_far, mut joined, mut in_step) = (Habits::IDLE, None, BTreeSet::new());
        for (index, part) in parts.iter().enumerate() {
            let habits = self.habits(part, scope)?;
            if habits.level > 0 && so_far.backtracks {
                joined = Some((index, Reason::FailureLevel));
            } else if habits.reach == Reach::All && so_far.goals != Goals::One {
                joined = Some((index, Reason::Together));
            } else if so_far.goals == Goals::Many && !self.takes_goals_singly(habits) {
                if self.can_be_inlined(part, scope)? {
                    in_step.insert(index);
                } else {
                    joined = Some((index, Reason::Together));
                }
            }
            so_far = so_far.then(habits);
        }
        let (mut plans, mut next) = (Vec::new(), 0);
        if let Some((last, reason)) = joined {
            let operand = |part: &&Tactic| match &part.form {
                Form::Atom(atom) if atom.last_argument.is_none() => part.text(scope.text()),
                _ => parenthesised(&part.text(scope.text())),
            };
            // What leaves just one goal, in just one way, makes no difference to the rest.
            let mut first = 0;
            while first + 1 < last
                && let Habits { goals: Goals::One, backtracks: false, level: 0, .. } =
                    self.habits(parts[first], scope)?
            {
                plans.push(self.lower(parts[first], scope)?);
                first += 1;
            }
            let text = parts[first..=last].iter().map(operand).collect::<Vec<_>>().join("; ");
            let step = self.text_box(&text, parts[first], scope, Some(reason));
            plans.push(Plan { label: text, ..self.frame(parts[first], scope).with(step) });
            next = last + 1;
        }
        for (index, part) in parts.iter().enumerate().skip(next) {
            let plan = if in_step.contains(&index) {
                self.inline(part, scope)?
            } else {
                self.lower(part, scope)?
            };
            match plan.step {
                Step::Then(more) => plans.extend(more),
                Step::Skip => {}
                _ => plans.push(plan),
            }
        }
        Ok(Ok(Step::Then(plans)))
    }

    fn dispatch(&mut self, dispatch: &Dispatch, scope: &Scope) -> Drawn {
        let Dispatch { first, branches, repeated } = dispatch;
        if repeated.is_some_and(|index| index + 1 < branches.len()) {
            return Ok(Err(Reason::LastGoal));
        }
        let mut backtracks = self.habits(first, scope)?.backtracks;
        for branch in branches.iter().flatten() {
            let habits = self.habits(branch, scope)?;
            if habits.level > 0 && backtracks {
                return Ok(Err(Reason::FailureLevel));
            }
            backtracks |= habits.backtracks;
        }
        let first = self.lower(first, scope)?;
        let mut plans = Vec::new();
        for branch in branches {
            plans.push(branch.as_ref().map_or(Ok(Plan::skip()), |it| self.lower(it, scope))?);
        }
        let rest = plans.pop_if(|_| repeated.is_some()).map(Box::new);
        // Steps that leave exactly one goal need not be counted with the last.
        let mut before = match &first.step {
            Step::Then(parts) => parts.clone(),
            _ => vec![first.clone()],
        };
        let plain =
            before.iter().rev().skip(1).rev().take_while(|it| it.goals == Goals::One).count();
        let mut counted = before.split_off(plain);
        let counted = match counted.len() {
            1 => counted.remove(0),
            _ => Plan { label: joined_label(&counted), ..first.with(Step::Then(counted)) },
        };
        let label = format!("{}; [ … ]", counted.label);
        before.push(Plan {
            label,
            ..first.with(Step::Dispatch { first: Box::new(counted), branches: plans, rest })
        });
        Ok(Ok(Step::Then(before)))
    }

    /// Whether a tactic's value can be run, so that drawing it makes sense.
    pub(super) fn is_a_tactic(habits: Habits) -> bool {
        habits.yields == Yields::Tactic
    }
}

pub(super) fn joined_label(parts: &[Plan]) -> String {
    parts.iter().map(|it| it.label.as_str()).collect::<Vec<_>>().join("; ")
}
