//! A strategy's variables as Ltac's. Every definition takes all of them, and hands them on.

use crate::{lexer, ltac::pattern::ltac_name};
use proofwire_core::{
    Strategy, Variable,
    variables::{Piece, Role, Variables, in_text, in_type, pieces},
};

/// Stands in for a value while there is none. Any use of it fails.
pub(super) const UNBOUND: &str = "ltac:(fail)";
/// After these a tactic is expected, and not a term.
const BEFORE_A_TACTIC: [&str; 14] = [
    "", ";", "[", "|", "||", "=>", "by", "try", "repeat", "progress", "once", "now", "then", "else",
];

/// Those that some `$x` reads.
pub(super) struct Read {
    all: Variables,
    /// Those that stand somewhere in the place of a tactic.
    tactics: Variables,
}

impl Read {
    pub(super) fn of(strategy: &Strategy) -> Self {
        let (mut all, mut tactics) = (Variables::new(), Variables::new());
        for (_, graph) in strategy.graphs() {
            for node in graph.boxes.values() {
                for text in node.texts() {
                    for found in in_text(text).into_iter().filter(|it| it.role == Role::Uses) {
                        let before = lexer::tokens(&text[..found.range.start])
                            .filter(|it| it.text != "(")
                            .last();
                        let is_whole_argument = before.is_none() && node.args().contains(text);
                        if !is_whole_argument
                            && BEFORE_A_TACTIC.contains(&before.map_or("", |it| it.text))
                        {
                            tactics.insert(found.name.clone());
                        }
                        all.insert(found.name);
                    }
                }
            }
            for wire in &graph.wires {
                let opened = strategy.open_type(&wire.goal_type).map(|it| it.to_string());
                let found = in_type(&opened.unwrap_or_default());
                all.extend(found.into_iter().filter(|it| it.role == Role::Uses).map(|it| it.name));
            }
        }
        Self { all, tactics }
    }

    pub(super) fn has(&self, variable: &Variable) -> bool {
        self.all.contains(variable)
    }

    pub(super) fn is_a_tactic(&self, variable: &Variable) -> bool {
        self.tactics.contains(variable)
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.all.iter().map(|variable| ltac_name(variable.as_str())).collect()
    }

    /// One word for each, with a space before it. `special` may give another than its name.
    pub(super) fn listed(&self, mut special: impl FnMut(&Variable) -> Option<String>) -> String {
        let word =
            |variable: &Variable| special(variable).unwrap_or_else(|| ltac_name(variable.as_str()));
        self.all.iter().map(word).map(|word| format!(" {word}")).collect()
    }

    /// What a graph tactic is given for one of its outputs. It hands back all variables, but for its
    /// own the caller's stay in scope.
    pub(super) fn continuation(&self, own: &[&Variable], body: &str) -> String {
        match self.listed(|variable| own.contains(&variable).then(|| "_".into())) {
            none if none.is_empty() => format!("ltac:(idtac; {body} )"),
            some => format!("ltac:(fun{some} => idtac; {body} )"),
        }
    }
}

pub(super) fn uses_any(texts: &[String]) -> bool {
    texts.iter().flat_map(|text| pieces(text)).any(|piece| matches!(piece, Piece::Use(_)))
}

/// The text with Ltac's variables in place of the strategy's.
pub(super) fn filled(text: &str) -> String {
    let mut ltac = String::new();
    let mut pieces = pieces(text).into_iter().peekable();
    while let Some(piece) = pieces.next() {
        match piece {
            Piece::Text(text) => ltac += &text,
            Piece::Use(variable) => {
                ltac += &ltac_name(variable.as_str());
                // `$a$b` is two arguments, and `$a.b` no qualified name.
                let runs_on =
                    |next: &Piece| !matches!(next, Piece::Text(text) if !text.starts_with('.'));
                ltac.extend(pieces.peek().is_some_and(runs_on).then_some(' '));
            }
        }
    }
    ltac
}
