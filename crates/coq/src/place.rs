//! What our Ltac has to know about the place in a file where it runs.

use crate::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    lexer::{self, Token},
    ltac::{
        standard::{STANDARD_NAMES, Sort, StandardName},
        turnstile::Turnstile,
    },
};
use std::collections::HashMap;

pub(crate) struct Place {
    pub(crate) turnstile: Turnstile,
    /// By short name.
    reach: HashMap<&'static str, Reach>,
}

/// How one of Coq's own names can be got at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Short,
    /// The user has hidden it, or loaded its library without importing it.
    Qualified,
    /// Under `-noinit`, a library of the user's has loaded Coq's tactic in place of the prelude.
    Elsewhere,
    Missing,
}

impl Place {
    /// Ltac must be loaded.
    pub(crate) fn survey(ide: &mut Ide, at: StateId, patience: Patience<'_>) -> Answer<Self> {
        let pattern = "Ltac proofwire_probe := match goal with _ : _ |- _ => idtac end.";
        let turnstile = match attempt(ide.query(at, pattern, patience))? {
            Ok(_) => Turnstile::Free,
            Err(_) => Turnstile::Taken,
        };
        let locate = |name: &StandardName, spelling: &str| {
            format!("Locate {} {spelling}. ", if name.sort == Sort::Term { "Term" } else { "Ltac" })
        };
        let all: String = STANDARD_NAMES.iter().map(|name| locate(name, name.short)).collect();
        let printed = match attempt(ide.query(at, &all, patience))? {
            Ok(printed) => printed,
            // A notation has made a keyword of some short name.
            Err(_) => {
                let all = STANDARD_NAMES.iter().map(|name| locate(name, &name.qualified()));
                ide.query(at, &all.collect::<String>(), patience)?
            }
        };
        let located = STANDARD_NAMES.iter().zip(printed);
        let reach = located.map(|(name, printed)| (name.short, reach(name, &printed))).collect();
        Ok(Self { turnstile, reach })
    }

    pub(crate) fn has(&self, short: &str) -> bool {
        self.reach.get(short) != Some(&Reach::Missing)
    }

    /// A tactic on one line, in which those of Coq's own names that are missing here fail or match
    /// nothing, so that the rest of it still runs.
    pub(crate) fn runnable(&self, tactic: &str) -> String {
        let is_missing = |token: &Token<'_>| self.reach_of(token) == Some(Reach::Missing);
        let tactic = if self.has("easy") { tactic.to_owned() } else { without_assertions(tactic) };
        let mut after = lexer::tokens(&tactic).skip(1);
        lexer::rewritten(&tactic, |token| {
            let next = after.next();
            match standard_name(token) {
                Some(name) if is_missing(token) && name.sort == Sort::Term => NOTHING.to_owned(),
                Some(_) if is_missing(token) => "fail".to_owned(),
                Some(name) if self.reach_of(token) == Some(Reach::Elsewhere) => {
                    name.short.to_owned()
                }
                _ if token.text == "@" && next.is_some_and(|it| is_missing(&it)) => String::new(),
                _ => token.text.to_owned(),
            }
        })
    }

    fn reach_of(&self, token: &Token<'_>) -> Option<Reach> {
        self.reach.get(standard_name(token)?.short).copied()
    }

    /// A tactic with Coq's own names as short as they can be here.
    pub(crate) fn plain(&self, tactic: &str) -> String {
        lexer::rewritten(tactic, |token| {
            match (StandardName::spelt(token.text), self.reach_of(token)) {
                (Some(name), Some(Reach::Short)) => name.short.to_owned(),
                (Some(name), Some(Reach::Qualified)) => name.qualified(),
                _ => token.text.to_owned(),
            }
        })
    }
}

/// A pattern that no term matches.
const NOTHING: &str = "( Prop Prop )";

fn standard_name(token: &Token<'_>) -> Option<&'static StandardName> {
    let as_syntax = |name: &&StandardName| name.sort == Sort::Syntax && name.short == token.text;
    StandardName::spelt(token.text).or_else(|| STANDARD_NAMES.iter().find(as_syntax))
}

/// Spells out `assert_fails (..)` and `assert_succeeds (..)`, which come with `easy` in the prelude.
fn without_assertions(tactic: &str) -> String {
    let tokens: Vec<_> = lexer::tokens(tactic).collect();
    let mut after = &tokens[..];
    // What to put after the parenthesis at an offset.
    let mut closings = HashMap::new();
    lexer::rewritten(tactic, |token| {
        after = &after[1..];
        let negations = match token.text {
            "assert_fails" => 1,
            "assert_succeeds" => 2,
            _ => 0,
        };
        match lexer::closing(after).filter(|_| negations > 0) {
            Some(end) => {
                closings.insert(end, " then gfail else idtac )".repeat(negations));
                "( tryif ".repeat(negations)
            }
            None => token.text.to_owned() + closings.get(&token.start).map_or("", String::as_str),
        }
    })
}

/// `Locate` prints a line for each name that ends as asked, and remarks on those that are hidden.
fn reach(name: &StandardName, printed: &str) -> Reach {
    let path = format!(".{}", name.qualified());
    let mut words = printed.split_whitespace().skip_while(|word| !word.ends_with(&path));
    match (words.next(), words.next()) {
        (None, _) if name.qualified().starts_with("Init.") && printed.starts_with("Ltac") => {
            Reach::Elsewhere
        }
        (None, _) => Reach::Missing,
        (_, Some("(shorter")) => Reach::Qualified,
        _ => Reach::Short,
    }
}
