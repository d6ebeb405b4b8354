//! The goal type `matches`, and the values that it hands to tactics.
//!
//! Every value is a term. Hypotheses have no names, so a hypothesis is known by what it says.

mod argument;
mod assignment;
mod pattern;
mod search;

pub(crate) use argument::{Argument, split_call};
pub(crate) use assignment::{Assigned, LET, LET_HELP, assigned};

use crate::{
    goal::Sequent,
    kernel::{Term, Var},
    marks::subterm_ranges,
    signature::Signature,
    syntax::{
        print::{Printer, Types},
        template::{GoalPattern, parse_goal_pattern},
    },
};
use argument::unwrapped;
use indexmap::IndexSet;
use proofwire_core::{
    Interrupt, Variable,
    prover::ProverError,
    variables::{Match, Matched, Part, Value, show_parts},
};
use rustc_hash::FxHashMap;
use search::Search;
use std::{mem, ops::Range};

pub(crate) const MATCHES: &str = "matches";
pub(crate) const MATCHES_HELP: &str = "The conclusion fits a pattern such as \"?a + _ = _\", or the goal one such as \"?H : _ && _ |- _\"";

/// At least so many of the latest searches can be resumed. An older one starts again.
const KEPT_SEARCHES: usize = 4096;

/// The values that one run has found, and its unfinished searches for more.
#[derive(Default)]
pub(crate) struct Bindings {
    /// A value's key is its index.
    terms: IndexSet<Term>,
    recent: FxHashMap<Question, Cursor>,
    older: FxHashMap<Question, Cursor>,
}

#[derive(PartialEq, Eq, Hash)]
struct Question {
    /// The cursor holds the goal, so no other can come to have this address.
    goal: usize,
    args: Vec<Vec<Part>>,
    index: usize,
}

struct Cursor {
    search: Search,
    /// Made at the first match.
    layout: Option<Layout>,
}

/// How a goal prints.
struct Layout {
    names: Vec<(Var, String)>,
    /// For each formula, where each of its subterms stands in its text.
    ranges: Vec<Vec<Range<usize>>>,
}

/// A goal as `matches` is asked about it.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) signature: &'a Signature,
    pub(crate) goal: &'a Sequent,
    pub(crate) interrupt: &'a Interrupt,
}

/// The arguments of one `matches`, each with its text.
pub(crate) struct Patterns(Vec<(String, GoalPattern)>);

impl Patterns {
    pub(crate) fn hold(&self, target: Target<'_>) -> Result<bool, ProverError> {
        Ok(self.search(target)?.next(target.interrupt)?.is_some())
    }

    fn search(&self, Target { signature, goal, .. }: Target<'_>) -> Result<Search, ProverError> {
        let resolved = self.0.iter().map(|(text, written)| {
            pattern::resolve(signature, goal, written)
                .map_err(|error| ProverError::Refused(format!("in the pattern `{text}`: {error}")))
        });
        Ok(Search::new(goal, resolved.collect::<Result<_, _>>()?))
    }
}

impl Bindings {
    fn term(&self, value: &Value) -> Option<Term> {
        self.terms.get_index(value.key().parse().ok()?).cloned()
    }

    fn key(&mut self, term: Term) -> String {
        self.terms.insert_full(term).0.to_string()
    }

    pub(crate) fn patterns(&self, args: &[Vec<Part>]) -> Result<Patterns, String> {
        if args.is_empty() {
            return Err(
                "the goal type `matches` needs a pattern, as in `matches(\"_ = _\")`".into()
            );
        }
        let parsed = args.iter().map(|parts| {
            let text = show_parts(parts);
            match parse_goal_pattern(unwrapped(parts), &|value| self.term(value)) {
                Ok(pattern) => Ok((text, pattern)),
                Err(error) => Err(format!("in the pattern `{text}`: {error}")),
            }
        });
        parsed.collect::<Result<_, _>>().map(Patterns)
    }

    /// The match of this index. `types` says how the goal is shown, and is asked at most once.
    pub(crate) fn find(
        &mut self,
        target: Target<'_>,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
        types: impl FnOnce() -> Types,
    ) -> Result<Option<Match>, ProverError> {
        let Target { signature, goal, interrupt } = target;
        let question = Question { goal: goal.address(), args: args.to_vec(), index };
        let kept = self.recent.remove(&question).or_else(|| self.older.remove(&question));
        let mut cursor = match kept {
            Some(cursor) => cursor,
            None => {
                let mut search =
                    self.patterns(args).map_err(ProverError::Refused)?.search(target)?;
                for _ in 0..index {
                    search.next(interrupt)?;
                }
                Cursor { search, layout: None }
            }
        };
        let Some(found) = cursor.search.next(interrupt)? else { return Ok(None) };
        let layout = cursor.layout.get_or_insert_with(|| Layout {
            names: Printer::new(signature, Types::Hidden, goal.formulas()).into_names(),
            ranges: subterm_ranges(signature, types(), goal),
        });
        let mut printer = Printer::with_names(signature, mem::take(&mut layout.names));
        let mut answer = Match::default();
        for variable in wanted {
            let term = found.value(variable.as_str()).ok_or_else(|| {
                let text = show_parts(&args[found.pattern]);
                ProverError::Refused(format!("the pattern `{text}` does not bind `?{variable}`"))
            })?;
            let key = self.key(term.clone());
            answer.bindings.push((variable.clone(), Value::found(printer.term(term), key)));
        }
        layout.names = printer.into_names();
        answer.matched.extend(found.marked.iter().filter_map(|place| {
            Some(Matched {
                hypothesis: Some(place.formula).filter(|it| *it < goal.hypotheses().len()),
                range: layout.ranges.get(place.formula)?.get(place.offset)?.clone(),
            })
        }));
        if self.recent.len() >= KEPT_SEARCHES {
            self.older = mem::take(&mut self.recent);
        }
        self.recent.insert(Question { index: index + 1, ..question }, cursor);
        Ok(Some(answer))
    }
}
