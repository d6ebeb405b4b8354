//! Ltac's names as a strategy's variables. Those go with a goal and are never taken back, so a name
//! that hides another is given a new one.

use super::{
    habits::{Bound, Habits},
    library::Definition,
    syntax::Binding,
};
use crate::{
    lexer::{self, Token},
    ltac::pattern::names_a_binder,
};
use proofwire_core::{Variable, variables::escape};
use std::{collections::BTreeSet, rc::Rc};

#[derive(Clone)]
pub(super) struct Scope {
    /// Whose text is being read.
    pub(super) definition: Rc<Definition>,
    /// How many calls lie between it and the tactic that was asked for.
    pub(super) depth: usize,
    /// The innermost last.
    names: Vec<Entry>,
    /// The variables that hold a value here, though their names may be hidden.
    taken: BTreeSet<Variable>,
}

#[derive(Clone)]
struct Entry {
    name: String,
    meaning: Meaning,
    habits: Habits,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Variable, Holds),
    Tactic(Rc<LocalGroup>, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Argument,
    Term,
    FreshName,
}

/// The tactics that one `let` defines.
pub(super) struct LocalGroup {
    pub(super) bindings: Vec<(Binding, Habits)>,
    pub(super) is_recursive: bool,
    /// The scope around the `let`.
    pub(super) scope: Scope,
    /// The `let … in` for a box whose text has to use them.
    pub(super) preface: String,
}

/// Ltac as the text of a box or of an atom's argument.
pub(super) struct Embedded {
    pub(super) text: String,
    pub(super) has_local_tactics: bool,
}

impl Scope {
    pub(super) fn new(definition: Rc<Definition>, depth: usize) -> Self {
        Self { definition, depth, names: Vec::new(), taken: BTreeSet::new() }
    }

    /// For a definition whose boxes are drawn in this graph.
    pub(super) fn for_inlined(&self, definition: Rc<Definition>) -> Self {
        Self { taken: self.taken.clone(), ..Self::new(definition, self.depth + 1) }
    }

    pub(super) fn keeping_clear_of(mut self, other: &Self) -> Self {
        self.taken.extend(other.taken.iter().cloned());
        self
    }

    pub(super) fn text(&self) -> &str {
        &self.definition.text
    }

    pub(super) fn get(&self, name: &str) -> Option<&Meaning> {
        self.names.iter().rfind(|it| it.name == name).map(|it| &it.meaning)
    }

    pub(super) fn is_taken(&self, variable: &Variable) -> bool {
        self.taken.contains(variable)
    }

    pub(super) fn names(&self) -> Vec<String> {
        BTreeSet::from_iter(self.names.iter().map(|it| it.name.clone())).into_iter().collect()
    }

    pub(super) fn habits(&self) -> Bound {
        self.names.iter().map(|it| (it.name.clone(), it.habits)).collect()
    }

    /// Those whose values `fresh` must avoid, if they are names.
    pub(super) fn names_to_avoid(&self) -> Vec<String> {
        let each = self.names.iter().filter_map(|it| match &it.meaning {
            Meaning::Variable(variable, Holds::Argument | Holds::FreshName) => {
                Some(format!("${variable}"))
            }
            _ => None,
        });
        each.collect()
    }

    pub(super) fn bind(&mut self, name: &str, holds: Holds) -> Variable {
        let stem = if name == "_" { "unused" } else { name };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let is_free = |variable: &Variable| {
            let is_in_the_text = || lexer::words(self.text()).any(|word| word == variable.as_str());
            !self.is_taken(variable) && (variable.as_str() == name || !is_in_the_text())
        };
        let mut candidates = [stem.to_owned()].into_iter().chain(numbered).map(Variable::from);
        let variable = candidates.find(is_free).unwrap_or_else(|| stem.into());
        let habits = if holds == Holds::Argument { Habits::UNKNOWN } else { Habits::TERM };
        self.taken.insert(variable.clone());
        self.define(name, Meaning::Variable(variable.clone(), holds), habits);
        variable
    }

    pub(super) fn define(&mut self, name: &str, meaning: Meaning, habits: Habits) {
        if name != "_" {
            self.names.push(Entry { name: name.to_owned(), meaning, habits });
        }
    }

    pub(super) fn define_group(&mut self, group: &Rc<LocalGroup>) {
        for (index, (binding, habits)) in group.bindings.iter().enumerate() {
            self.define(&binding.name, Meaning::Tactic(Rc::clone(group), index), *habits);
        }
    }

    pub(super) fn hiding<'a>(&self, hidden: impl Iterator<Item = &'a String>) -> Self {
        let (hidden, mut scope): (Vec<_>, _) = (hidden.collect(), self.clone());
        scope.names.retain(|it| !hidden.contains(&&it.name));
        scope
    }

    pub(super) fn embed(&self, ltac: &str) -> Embedded {
        let (tokens, mut text): (Vec<_>, _) = (lexer::tokens(ltac).collect(), String::new());
        let (mut groups, mut rebound) = (Vec::<&Rc<LocalGroup>>::new(), BTreeSet::new());
        for entry in &self.names {
            let is_visible =
                self.get(&entry.name).is_some_and(|it| std::ptr::eq(it, &entry.meaning));
            let mut uses =
                (0..tokens.len()).filter(|index| is_visible && tokens[*index].text == entry.name);
            match &entry.meaning {
                Meaning::Tactic(group, index) if uses.next().is_some() => {
                    if !groups.iter().any(|it| Rc::ptr_eq(it, group)) {
                        groups.push(group);
                        text += &group.preface;
                    }
                    let own_name = &group.bindings[*index].0.name;
                    if *own_name != entry.name {
                        text += &format!("let {} := {own_name} in ", entry.name);
                    }
                }
                Meaning::Tactic(..) => {}
                Meaning::Variable(variable, _) => {
                    if uses.any(|index| may_be_no_use(&tokens, index)) {
                        rebound.insert((entry.name.as_str(), variable));
                    }
                }
            }
        }

        // Under its own name a variable means just what it did in the source.
        text.extend(
            rebound.iter().map(|(name, variable)| format!("let {name} := ${variable} in ")),
        );
        text += &lexer::rewritten(ltac, |token| match self.get(token.text) {
            Some(Meaning::Variable(variable, _)) if !rebound.contains(&(token.text, variable)) => {
                format!("${variable}")
            }
            _ => escape(token.text),
        });
        Embedded { text, has_local_tactics: !groups.is_empty() }
    }

    /// A rule's pattern as a wire has it, and the scope of the rule's `body`. `None` if it has a name
    /// that a wire cannot bind or use.
    pub(super) fn pattern(&self, pattern: &str, body: &str) -> Option<(String, Self)> {
        let tokens: Vec<_> = lexer::tokens(pattern).collect();
        let hypotheses = hypothesis_names(&tokens);
        let (mut inner, mut bound) = (self.clone(), Vec::<(&str, Variable)>::new());
        let mut spellings = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let before = index.checked_sub(1).map_or("", |it| tokens[it].text);
            let is_binder = names_a_binder(&pattern[..token.start], &pattern[token.end()..]);
            let is_marked = before == "?";
            let is_named_in_the_body =
                is_binder && lexer::words(body).any(|word| word == token.text);
            let binds = lexer::is_name(token.text)
                && (is_marked
                    || before == "context"
                    || hypotheses.contains(&index)
                    || is_named_in_the_body);
            let known = bound.iter().find(|it| it.0 == token.text).map(|it| it.1.clone());
            spellings.push(match (binds, known, self.get(token.text)) {
                (true, _, Some(_)) if is_binder => return None,
                (true, known, _) => {
                    let holds = if is_named_in_the_body { Holds::FreshName } else { Holds::Term };
                    let variable = known.unwrap_or_else(|| inner.bind(token.text, holds));
                    let spelling = format!("{}{variable}", if is_marked { "" } else { "?" });
                    bound.push((token.text, variable));
                    spelling
                }
                // A wire cannot say that a binder's own name is meant.
                (false, Some(_), None) => return None,
                (false, _, Some(Meaning::Variable(variable, _))) => format!("${variable}"),
                (false, _, Some(Meaning::Tactic(..))) => return None,
                (false, None, None) => escape(token.text),
            });
        }
        let mut spellings = spellings.into_iter();
        Some((lexer::rewritten(pattern, |_| spellings.next().unwrap_or_default()), inner))
    }
}

/// Whether a name stands where it is bound anew, or where no variable is looked up.
fn may_be_no_use(tokens: &[Token<'_>], index: usize) -> bool {
    let text = |index: Option<usize>| index.and_then(|it| tokens.get(it)).map_or("", |it| it.text);
    let (before, after) = (text(index.checked_sub(1)), text(Some(index + 1)));
    let is_posed = ["pose", "set"].contains(&text(index.checked_sub(2)));
    let is_in_a_list_of_binders = || {
        let earlier = tokens[..index].iter().rev().map(|it| it.text);
        let mut earlier = earlier
            .skip_while(|it| *it == "_" || lexer::is_name(it) && !["fun", "let"].contains(it));
        earlier.next().is_some_and(|it| ["fun", "let"].contains(&it))
    };
    ["?", "%"].contains(&before) && tokens[index - 1].end() == tokens[index].start
        || ["forall", "context"].contains(&before) && after != "["
        || after == ":=" && !is_posed
        || after == ":" && ["|", "[", ",", "with"].contains(&before)
        || is_in_a_list_of_binders()
}

/// The indices of the names that a goal pattern gives its hypotheses.
fn hypothesis_names(tokens: &[Token<'_>]) -> Vec<usize> {
    let (mut names, mut depth) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        depth += token.nesting();
        let starts_an_entry = index == 0 || depth == 0 && tokens[index - 1].text == ",";
        let after = |count: usize| tokens.get(index + count).map_or("", |it| it.text);
        if starts_an_entry && matches!(after(1), ":" | ":=") && after(2) != ":" {
            names.push(index);
        }
        if depth == 0 && token.text == "|-" {
            return names;
        }
    }
    Vec::new()
}
