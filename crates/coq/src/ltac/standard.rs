//! The names of Coq's own that our Ltac uses, kept from meaning anything of the user's.
//!
//! Our texts are written with short names, and run with qualified ones. A script gets the short name
//! back wherever it still means the same.

use crate::lexer::{self, Token};

pub(crate) struct StandardName {
    pub(crate) short: &'static str,
    /// The end of its module's path, which Coq 8 and Rocq 9 share.
    module: &'static str,
    pub(crate) sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    /// A tactic that a definition of the user's can hide.
    Tactic,
    /// A tactic with syntax of its own, which cannot be hidden, but is missing under `-noinit`.
    Syntax,
    Term,
}

const fn name(short: &'static str, module: &'static str, sort: Sort) -> StandardName {
    StandardName { short, module, sort }
}

pub(crate) const STANDARD_NAMES: [StandardName; 35] = [
    name("assumption", "Init.Ltac", Sort::Tactic),
    name("has_evar", "Init.Ltac", Sort::Tactic),
    name("is_const", "Init.Ltac", Sort::Tactic),
    name("is_evar", "Init.Ltac", Sort::Tactic),
    name("is_fix", "Init.Ltac", Sort::Tactic),
    name("is_ind", "Init.Ltac", Sort::Tactic),
    name("is_var", "Init.Ltac", Sort::Tactic),
    name("left", "Init.Ltac", Sort::Tactic),
    name("reflexivity", "Init.Ltac", Sort::Tactic),
    name("right", "Init.Ltac", Sort::Tactic),
    name("split", "Init.Ltac", Sort::Tactic),
    name("symmetry", "Init.Ltac", Sort::Tactic),
    name("easy", "Init.Tactics", Sort::Tactic),
    name("tauto", "Init.Tauto", Sort::Tactic),
    name("f_equal", "Init.Prelude", Sort::Tactic),
    name("lia", "Lia", Sort::Tactic),
    name("congruence", "Init.Prelude", Sort::Syntax),
    name("firstorder", "Init.Prelude", Sort::Syntax),
    name("True", "Init.Logic", Sort::Term),
    name("False", "Init.Logic", Sort::Term),
    name("and", "Init.Logic", Sort::Term),
    name("or", "Init.Logic", Sort::Term),
    name("iff", "Init.Logic", Sort::Term),
    name("not", "Init.Logic", Sort::Term),
    name("eq", "Init.Logic", Sort::Term),
    name("ex", "Init.Logic", Sort::Term),
    name("bool", "Init.Datatypes", Sort::Term),
    name("true", "Init.Datatypes", Sort::Term),
    name("false", "Init.Datatypes", Sort::Term),
    name("pair", "Init.Datatypes", Sort::Term),
    name("le", "Init.Peano", Sort::Term),
    name("lt", "Init.Peano", Sort::Term),
    name("le_S_n", "Init.Peano", Sort::Term),
    name("le_n_S", "Init.Peano", Sort::Term),
    name("le_0_n", "Init.Peano", Sort::Term),
];

impl StandardName {
    pub(crate) fn qualified(&self) -> String {
        format!("{}.{}", self.module, self.short)
    }

    /// The entry for a word such as `Init.Tactics.easy` or `Tactics.easy`.
    pub(crate) fn spelt(word: &str) -> Option<&'static Self> {
        let (module, short) = word.rsplit_once('.')?;
        let is_spelt = |name: &&Self| {
            name.short == short
                && (name.module == module || name.module.strip_prefix("Init.") == Some(module))
        };
        STANDARD_NAMES.iter().find(is_spelt)
    }
}

/// A word without the qualifier that [`qualified`] gives it.
pub(crate) fn short(word: &str) -> &str {
    StandardName::spelt(word).map_or(word, |name| name.short)
}

/// A text of ours with Coq's names qualified, and its brackets set off from the symbols beside them,
/// with which a notation might have made one token.
pub(crate) fn qualified(text: &str) -> String {
    let is_symbol = |token: &Token<'_>| token.kind == lexer::Kind::Symbol || token.text == "_";
    let (mut result, mut previous) = (String::new(), None::<Token<'_>>);
    for token in lexer::tokens(text) {
        let gap = &text[previous.map_or(0, |it| it.end())..token.start];
        let may_fuse = previous.is_some_and(|previous| {
            is_symbol(&previous)
                && is_symbol(&token)
                && (previous.nesting() != 0 || token.nesting() != 0)
        });
        result += if gap.is_empty() && may_fuse { " " } else { gap };
        match STANDARD_NAMES.iter().find(|it| it.short == token.text && it.sort != Sort::Syntax) {
            Some(name) => result += &name.qualified(),
            None => result += token.text,
        }
        previous = Some(token);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_qualified_and_brackets_stand_apart() {
        assert_eq!(
            qualified("match goal with\n|- context [@eq _ _ _] => ((split); congruence) end"),
            "match goal with\n|- context [ @Init.Logic.eq _ _ _ ] => ( (Init.Ltac.split) ; congruence) end"
        );
        let words = ["Init.Ltac.split", "Tactics.easy", "Mine.easy", "Lia.lia"];
        assert_eq!(words.map(short), ["split", "easy", "Mine.easy", "lia"]);
    }
}
