//! Setting each different text once, in a drawing and in those that follow it.

use crate::Line;
use proofwire_core::{Reading, When};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub type Lines = Arc<[Line]>;

/// What a text is to its box or wire. With the text, it decides the lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Tactic,
    GraphTactic,
    Dot,
    Caption,
    Label(When),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Typeset {
    has_variables: bool,
    lines: FxHashMap<Purpose, FxHashMap<Arc<str>, Lines>>,
}

pub(crate) struct Typesetter<'a> {
    earlier: Option<&'a Typeset>,
    pub(crate) done: Typeset,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(reading: Reading, earlier: Option<&'a Typeset>) -> Self {
        let has_variables = reading == Reading::Variables;
        Self {
            earlier: earlier.filter(|it| it.has_variables == has_variables),
            done: Typeset { has_variables, lines: FxHashMap::default() },
        }
    }

    pub(crate) fn lines(
        &mut self,
        purpose: Purpose,
        text: &str,
        set: impl FnOnce() -> Vec<Line>,
    ) -> Lines {
        let done = self.done.lines.entry(purpose).or_default();
        if let Some(lines) = done.get(text) {
            return lines.clone();
        }
        let known = self.earlier.and_then(|it| it.lines.get(&purpose)?.get_key_value(text));
        let (text, lines) = known
            .map_or_else(|| (text.into(), set().into()), |(text, it)| (text.clone(), it.clone()));
        done.insert(text, Lines::clone(&lines));
        lines
    }
}
