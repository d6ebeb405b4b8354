//! What a sentence is for, as far as its words tell.

use super::pieces::CONTROLS;
use crate::lexer::{self, Kind, Token};

const LEMMAS: [&str; 8] =
    ["Lemma", "Theorem", "Corollary", "Proposition", "Fact", "Remark", "Property", "Example"];
/// Each opens a proof in some of its forms.
const DEFINITIONS: [&str; 10] = [
    "Definition",
    "Fixpoint",
    "CoFixpoint",
    "Let",
    "Function",
    "Add",
    "Derive",
    "Coercion",
    "Canonical",
    "Equations",
];
/// Commands whose effect outlasts a proof that they stand in.
const DECLARATIONS: &str = "Arguments Axiom Class Close CoInductive Create Declare Existing Export \
    From Hint Import Inductive Infix Ltac Ltac2 Notation Opaque Open Parameter Record Require Set \
    Tactic Transparent Typeclasses Unset Variant";
const MODIFIERS: [&str; 5] = ["Local", "Global", "Program", "Polymorphic", "Monomorphic"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Lemma,
    /// The command `Goal`.
    Unnamed,
    Instance,
    Obligation,
    Definition,
    Declaration,
    /// `Proof`, perhaps with `using` or `with`.
    Header,
    Ending(Ending),
    Section,
    Module,
    End,
    /// A tactic, a bullet, or a command that leaves nothing behind.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Opaque,
    Transparent,
    Admitted,
    Aborted,
}

/// A sentence's tokens after its attributes and modifiers.
pub(super) fn command(sentence: &str) -> impl Iterator<Item = Token<'_>> {
    let mut in_attribute = false;
    lexer::tokens(sentence).skip_while(move |token| {
        // What `Fail` and `Succeed` wrap has no effect.
        let is_control =
            CONTROLS.contains(&token.text) && !["Fail", "Succeed"].contains(&token.text);
        let is_argument = token.kind == Kind::Text || token.text.parse::<u32>().is_ok();
        let is_attribute = in_attribute || token.text == "#";
        in_attribute = is_attribute && token.text != "]";
        is_attribute || is_control || is_argument || MODIFIERS.contains(&token.text)
    })
}

pub(crate) fn role(sentence: &str) -> Role {
    let mut words = command(sentence).map(|token| token.text);
    match (words.next().unwrap_or(""), words.next().unwrap_or(".")) {
        ("Example", _) if has_body(sentence) => Role::Definition,
        (word, _) if LEMMAS.contains(&word) => Role::Lemma,
        ("Goal", _) => Role::Unnamed,
        ("Instance", _) => Role::Instance,
        ("Next" | "Final", "Obligation") => Role::Obligation,
        ("Obligation", "Tactic") => Role::Declaration,
        ("Obligation", _) => Role::Obligation,
        ("Proof", "." | "using" | "with") => Role::Header,
        ("Proof", "Mode") => Role::Other,
        ("Qed" | "Save" | "Proof", _) => Role::Ending(Ending::Opaque),
        ("Defined", _) => Role::Ending(Ending::Transparent),
        ("Admitted", _) => Role::Ending(Ending::Admitted),
        ("Abort", _) => Role::Ending(Ending::Aborted),
        ("Section", _) => Role::Section,
        ("Module", _) if has_body(sentence) => Role::Declaration,
        ("Module", _) => Role::Module,
        ("End", _) => Role::End,
        (word, _) if DEFINITIONS.contains(&word) => Role::Definition,
        (word, _) if DECLARATIONS.split(' ').any(|it| it == word) => Role::Declaration,
        _ => Role::Other,
    }
}

/// Whether a `:=` outside all brackets belongs to no `let`, and to no `with` of a module's type.
pub(super) fn has_body(sentence: &str) -> bool {
    let tokens: Vec<_> = lexer::outside_brackets(sentence).map(|token| token.text).collect();
    let count = |text| tokens.iter().filter(|token| **token == text).count();
    let constraints =
        tokens.windows(2).filter(|pair| matches!(pair, ["with", "Definition" | "Module"])).count();
    count(":=") > count("let") + constraints
}

/// The name that a command gives, and the text after it.
pub(super) fn named(sentence: &str) -> (Option<&str>, &str) {
    let is_keyword = |token: &Token<'_>| ["Type", "Import", "Export"].contains(&token.text);
    let mut tokens = command(sentence);
    let keyword = tokens.next().map_or(0, |token| token.end());
    match tokens.find(|token| !is_keyword(token)) {
        Some(name) if lexer::is_name(name.text) => (Some(name.text), &sentence[name.end()..]),
        _ => (None, &sentence[keyword..]),
    }
}
