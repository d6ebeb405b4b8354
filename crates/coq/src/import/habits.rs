//! What a tactic may do, as far as that decides how it can be drawn. Every doubt counts against it.

use super::{
    library::{Definition, Library},
    syntax::{Atom, Binding, Form, Let, Match, MatchKind, Prefix, Subject, Tactic},
};
use crate::{
    ide::Answer,
    lexer,
    ltac::known::{self, Goals},
};
use std::collections::HashMap;

/// The level of a `fail` whose level is a variable.
const ANY_LEVEL: u32 = 100;
/// Calls are followed by recursion.
const MAX_CALL_DEPTH: usize = 40;
/// What is assumed of a recursion only grows, so it soon settles.
const MAX_ROUNDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Habits {
    /// The highest level at which it can fail.
    pub(super) level: u32,
    pub(super) goals: Goals,
    /// Whether it may have a second success.
    pub(super) backtracks: bool,
    pub(super) reach: Reach,
    /// Whether it runs as soon as it is evaluated, as a `match` does even in an argument.
    pub(super) is_eager: bool,
    pub(super) yields: Yields,
    pub(super) makes_names: Initials,
}

/// What it does when it is given several goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// It takes one after the other.
    Each,
    /// It takes all through one step, and then all through the next.
    InStep,
    /// It looks at them as a list.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Yields {
    Tactic,
    /// A term or a name, and it has no effect.
    Term,
    /// Any other value.
    Other,
}

/// The first letters that the names which `fresh` makes may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Initials(u64);

impl Initials {
    pub(super) const NONE: Self = Self(0);

    fn of_fresh(words: &[&str]) -> Self {
        let letter = |letter: char| Self(1 << (u32::from(letter) % u64::BITS));
        match words {
            ["fresh"] => letter('H'),
            ["fresh", stem, ..] if stem.starts_with('"') => {
                stem.chars().nth(1).map_or(Self(u64::MAX), letter)
            }
            ["fresh", ..] => Self(u64::MAX),
            _ => Self::NONE,
        }
    }

    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn may_clash_with(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// The habits of the names that are bound around a tactic, the innermost last.
pub(super) type Bound = Vec<(String, Habits)>;

#[derive(Default)]
pub(super) struct Study {
    /// Each with the outermost open definition on whose assumed habits it rests.
    known: HashMap<String, (Habits, Option<usize>)>,
    /// The same, for the study in hand.
    rests_on: Option<usize>,
    /// The definitions being studied, each with what is assumed of it.
    open: Vec<(String, Habits)>,
    /// Whether anything seen so far can leave goals that share existential variables.
    pub(super) has_seen_existentials: bool,
}

impl Habits {
    pub(super) const UNKNOWN: Self = Self {
        level: 0,
        goals: Goals::Many,
        backtracks: true,
        reach: Reach::Each,
        is_eager: false,
        yields: Yields::Tactic,
        makes_names: Initials::NONE,
    };
    pub(super) const IDLE: Self = Self { goals: Goals::One, backtracks: false, ..Self::UNKNOWN };
    pub(super) const FAILING: Self = Self { goals: Goals::Fails, ..Self::IDLE };
    pub(super) const TERM: Self = Self { yields: Yields::Term, is_eager: true, ..Self::IDLE };

    fn merged(self, other: Self, goals: Goals) -> Self {
        Self {
            level: self.level.max(other.level),
            goals,
            backtracks: self.backtracks || other.backtracks,
            makes_names: self.makes_names.or(other.makes_names),
            ..Self::UNKNOWN
        }
    }

    pub(super) fn then(self, other: Self) -> Self {
        let reach = self.reach.max(other.reach).max(Reach::InStep);
        Self { reach, ..self.merged(other, self.goals.then(other.goals)) }
    }

    fn or(self, other: Self) -> Self {
        self.merged(other, self.goals.or(other.goals))
    }

    fn doubted(self) -> Self {
        Self { level: ANY_LEVEL, goals: Goals::Many, backtracks: true, ..self }
    }

    /// Within something that catches failures.
    fn caught(self) -> Self {
        Self { level: self.level.saturating_sub(1), ..self }
    }
}

/// The level that a `fail` or `gfail` gives, from its words.
pub(super) fn failure_level(words: &[&str]) -> Option<u32> {
    match words {
        ["fail" | "gfail", level, ..] if lexer::is_name(level) => Some(ANY_LEVEL),
        ["fail" | "gfail", rest @ ..] => {
            Some(rest.first().and_then(|it| it.parse().ok()).unwrap_or(0))
        }
        _ => None,
    }
}

fn with_params(bound: &Bound, params: &[String]) -> Bound {
    let params = params.iter().map(|name| (name.clone(), Habits::UNKNOWN));
    bound.iter().cloned().chain(params).collect()
}

impl Study {
    pub(super) fn of(
        &mut self,
        library: &mut Library<'_>,
        text: &str,
        tactic: &Tactic,
        bound: &Bound,
    ) -> Answer<Habits> {
        let mut parts = Vec::new();
        if !matches!(tactic.form, Form::Let(_) | Form::Fun(..) | Form::Match(_)) {
            for part in tactic.parts() {
                parts.push(self.of(library, text, part, bound)?);
            }
        }
        let any = |parts: &[Habits]| parts.iter().fold(Habits::FAILING, |all, it| all.or(*it));
        Ok(match &tactic.form {
            Form::Then(_) => parts[1..].iter().fold(parts[0], |all, it| all.then(*it)),
            Form::Dispatch(_) => Habits { goals: Goals::Many, ..any(&parts) },
            Form::Plus(_) => Habits { backtracks: true, ..parts[0].caught().or(parts[1]) },
            Form::OrElse(_) => parts[0].caught().or(parts[1]),
            Form::First(_) => any(&parts).caught(),
            Form::Solve(_) => Habits { goals: Goals::None, ..any(&parts).caught() },
            Form::Prefixed(Prefix::Try | Prefix::Repeat, _) => parts[0].caught().or(Habits::IDLE),
            Form::Prefixed(Prefix::Progress, _) => any(&parts),
            Form::Prefixed(Prefix::Once, _) => {
                let reach = if parts[0].reach == Reach::Each { Reach::Each } else { Reach::All };
                Habits { backtracks: false, reach, ..any(&parts) }
            }
            Form::Prefixed(Prefix::Do(_), _) => {
                let twice = parts[0].then(parts[0]);
                Habits { goals: twice.goals.or(Goals::One), ..twice }
            }
            Form::TryIf(_) => parts[0].caught().then(parts[1]).or(parts[2]),
            Form::Match(found) => self.of_match(library, text, found, bound)?,
            Form::Let(found) => self.of_let(library, text, found, bound)?,
            Form::Fun(params, body) => {
                let inner = self.of(library, text, body, &with_params(bound, params))?;
                Habits { yields: Yields::Other, ..inner }
            }
            Form::Atom(atom) => self.of_atom(library, text, atom, &parts, bound)?,
        })
    }

    fn of_match(
        &mut self,
        library: &mut Library<'_>,
        text: &str,
        found: &Match,
        bound: &Bound,
    ) -> Answer<Habits> {
        let (mut all, mut yields) = (Habits::FAILING, Yields::Tactic);
        // A parameter that is matched on is a term.
        let subject =
            if let Subject::Term(term) = &found.subject { Some(term.text(text)) } else { None };
        for rule in &found.rules {
            // What the pattern binds hides any parameter of the same name, and is a term.
            let pattern = &text[rule.pattern.clone()];
            let binds = proofwire_core::variables::in_argument(pattern).into_iter();
            let binds = binds
                .map(|it| it.name.to_string())
                .chain(subject.clone())
                .map(|it| (it, Habits::TERM));
            let habits =
                self.of(library, text, &rule.body, &bound.iter().cloned().chain(binds).collect())?;
            (all, yields) = (all.or(habits), yields.max(habits.yields));
        }
        let all = match found.kind {
            MatchKind::Once => Habits { backtracks: false, ..all.caught() },
            MatchKind::Lazy => all,
            MatchKind::Multi => Habits { backtracks: true, ..all.caught() },
        };
        Ok(Habits { is_eager: true, yields, ..all })
    }

    /// The habits of each binding, as its name will have them.
    pub(super) fn of_bindings(
        &mut self,
        library: &mut Library<'_>,
        text: &str,
        found: &Let,
        bound: &Bound,
    ) -> Answer<Vec<Habits>> {
        let mut all = vec![Habits::FAILING; found.bindings.len()];
        for _ in 0..MAX_ROUNDS {
            let assumed = all.clone();
            let mut within = bound.clone();
            if found.is_recursive {
                within.extend(found.bindings.iter().map(|it| it.name.clone()).zip(all.clone()));
            }
            for (Binding { params, value, .. }, habits) in found.bindings.iter().zip(&mut all) {
                *habits = self.of(library, text, value, &with_params(&within, params))?;
            }
            if !found.is_recursive || all == assumed {
                return Ok(all);
            }
        }
        Ok(all.into_iter().map(Habits::doubted).collect())
    }

    fn of_let(
        &mut self,
        library: &mut Library<'_>,
        text: &str,
        found: &Let,
        bound: &Bound,
    ) -> Answer<Habits> {
        let values = self.of_bindings(library, text, found, bound)?;
        let names = found.bindings.iter().map(|it| it.name.clone());
        let within = bound.iter().cloned().chain(names.zip(values.clone())).collect();
        let mut habits = self.of(library, text, &found.body, &within)?;
        for (binding, value) in found.bindings.iter().zip(values) {
            if found.is_recursive || !binding.params.is_empty() || !value.is_eager {
                continue;
            }
            habits.level = habits.level.max(value.level);
            habits.makes_names = habits.makes_names.or(value.makes_names);
            habits.is_eager = true;
            habits.reach = if value.reach == Reach::All { Reach::All } else { Reach::Each };
            if value.yields != Yields::Term {
                (habits.goals, habits.backtracks) = (Goals::Many, true);
                if habits.yields == Yields::Term {
                    habits.yields = Yields::Other;
                }
            }
        }
        Ok(habits)
    }

    fn of_atom(
        &mut self,
        library: &mut Library<'_>,
        text: &str,
        atom: &Atom,
        arguments: &[Habits],
        bound: &Bound,
    ) -> Answer<Habits> {
        let items = atom.texts(text);
        let whole = &text[atom.items[0].start..atom.items[atom.items.len() - 1].end];
        let tokens: Vec<_> = lexer::tokens(whole).collect();
        let words: Vec<_> = tokens.iter().map(|token| token.text).collect();
        self.has_seen_existentials |= words.iter().any(|word| known::makes_existentials(word));
        let local = |name: &str| bound.iter().rfind(|it| it.0 == name).map(|it| it.1);
        let is_primitive = library.grammar.is_notation(&items) || items[0].starts_with('[');
        let mut habits = if let Some(level) = failure_level(&items) {
            let reach = if items[0] == "gfail" { Reach::All } else { Reach::Each };
            return Ok(Habits { level, reach, ..Habits::FAILING });
        } else if let Some(yields) = value_of(&words) {
            let reach = if items[0] == "numgoals" { Reach::All } else { Reach::Each };
            return Ok(Habits {
                yields,
                reach,
                makes_names: Initials::of_fresh(&items),
                ..Habits::TERM
            });
        } else if let Some(habits) = local(items[0]).filter(|_| !is_primitive) {
            habits
        } else if is_primitive {
            self.of_primitive(&items)
        } else {
            self.of_name(library, items[0])?
        };
        if items.len() > 1 && habits.reach == Reach::InStep {
            habits.reach = Reach::Each;
        }
        // Any argument may be a tactic that it runs.
        let may_run = !known::leaves_no_existentials(items[0]) || words.contains(&"ltac");
        let is_quoted = |index: usize| {
            let start = atom.items[0].start + tokens[index].start;
            atom.quoted.iter().any(|it| it.span.contains(&start))
        };
        for (index, word) in
            words.iter().enumerate().skip(1).filter(|it| may_run && !is_quoted(it.0))
        {
            let level = match (failure_level(&words[index..]), local(word)) {
                (Some(level), _) => level,
                (None, Some(habits)) => habits.level,
                (None, None) if library.grammar.is_notation(&words[index..]) => {
                    self.of_primitive(&words[index..]).level
                }
                (None, None) if lexer::is_name(word) => self.of_name(library, word)?.level,
                (None, None) => 0,
            };
            habits.level = habits.level.max(level);
        }
        for argument in arguments {
            habits.level = habits.level.max(argument.level);
            habits.backtracks |= argument.backtracks && !known::only_tests(items[0]);
            habits.makes_names = habits.makes_names.or(argument.makes_names);
        }
        if let ["assert" | "replace" | "rewrite", .., "by"] = items[..] {
            habits.goals = Goals::One;
        }
        Ok(habits)
    }

    fn of_primitive(&mut self, items: &[&str]) -> Habits {
        let head = items[0];
        self.has_seen_existentials |= !known::leaves_no_existentials(head);
        Habits {
            goals: known::goals_left(items),
            backtracks: !known::succeeds_once(head),
            reach: if known::sees_all_goals(head) { Reach::All } else { Reach::Each },
            ..Habits::UNKNOWN
        }
    }

    pub(super) fn of_name(&mut self, library: &mut Library<'_>, name: &str) -> Answer<Habits> {
        let open =
            self.open.iter().position(|it| it.0 == name).map(|it| (self.open[it].1, Some(it)));
        let (habits, rests_on) = match open.or(self.known.get(name).copied()) {
            Some(found) => found,
            None => {
                let outer = self.rests_on.take();
                let habits = self.of_new_name(library, name)?;
                let found = (habits, std::mem::replace(&mut self.rests_on, outer));
                self.known.insert(name.to_owned(), found);
                found
            }
        };
        self.rests_on = self.rests_on.into_iter().chain(rests_on).min();
        Ok(habits)
    }

    fn of_new_name(&mut self, library: &mut Library<'_>, name: &str) -> Answer<Habits> {
        Ok(match library.printed(name)? {
            Some(_)
                if known::goals_left(&[name]) == Goals::None && library.is_standard(name)? =>
            {
                self.of_primitive(&[name])
            }
            Some(definition) if self.open.len() < MAX_CALL_DEPTH => {
                self.of_definition(library, name, &definition)?
            }
            None if !library.is_defined(name)? => Habits::TERM,
            _ => self.of_primitive(&[name]),
        })
    }

    /// A recursion is first assumed to fail, and then studied again with what came of that.
    fn of_definition(
        &mut self,
        library: &mut Library<'_>,
        name: &str,
        definition: &Definition,
    ) -> Answer<Habits> {
        let Binding { params, value, .. } = &definition.binding;
        let (bound, own) = (with_params(&Bound::new(), params), self.open.len());
        let mut assumed = Habits::FAILING;
        for _ in 0..MAX_ROUNDS {
            self.open.push((name.to_owned(), assumed));
            let habits = self.of(library, &definition.text, value, &bound);
            self.open.pop();
            let (habits, is_recursive) = (habits?, self.rests_on.is_some());
            self.rests_on.take_if(|it| *it >= own);
            if !is_recursive || habits == assumed {
                for (_, rests_on) in self.known.values_mut() {
                    rests_on.take_if(|it| *it >= own);
                }
                return Ok(habits);
            }
            self.known.retain(|_, it| it.1.is_none());
            assumed = habits;
        }
        Ok(assumed.doubted())
    }
}

/// What an expression yields if its first words make it a value.
fn value_of(words: &[&str]) -> Option<Yields> {
    let has_effects = words.iter().any(|word| ["ltac", "open_constr", "uconstr"].contains(word));
    match words {
        ["ltac", ":", ..] => None,
        ["constr", ":", ..] | ["eval" | "fresh" | "context", ..] | ["type", "of", ..]
            if !has_effects =>
        {
            Some(Yields::Term)
        }
        ["eval" | "fresh" | "context" | "type_term" | "numgoals" | "(", ..]
        | ["type", "of", ..] => Some(Yields::Other),
        [quotation, ":", "(", ..] if known::is_quotation(quotation) => Some(Yields::Other),
        [number] if number.parse::<i64>().is_ok() => Some(Yields::Other),
        _ => None,
    }
}
