//! What Coq's own grammar says of a tactic's words: which are notations, and how far each reaches.

use std::collections::HashMap;

/// The symbols of a rule that can start with `in`.
const LOCATIONS: [&str; 5] =
    ["clause", "in_clause", "in_hyp_as", "in_hyp_list", "induction_clause_list"];
/// In ssreflect these take all that follows their `by`.
const SSREFLECT_CLAIMS: [&str; 5] = ["by", "have", "suff", "suffices", "wlog"];

/// How much of what follows a tactic argument takes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// One tactic, and no operator.
    Simple,
    /// `+` and `||`.
    Choice,
    /// Also `try` and its kind.
    Prefixed,
    /// Also `;`.
    Sequence,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Symbol {
    Word(String),
    Tactic(Level),
    Location,
    Other,
}

/// The rules that `Print Grammar tactic` lists, by their first words.
#[derive(Default)]
pub(super) struct Grammar(HashMap<String, Vec<Vec<Symbol>>>);

impl Grammar {
    pub(super) fn read(printed: &str) -> Self {
        let mut rules = HashMap::<_, Vec<_>>::new();
        let entries = printed
            .split("Entry ")
            .filter(|entry| entry.starts_with("simple_tactic ") || entry.starts_with("ltac_expr "));
        for rule in entries.flat_map(split_rules) {
            let symbols: Vec<_> = rule.split("; ").map(symbol).collect();
            if let [Symbol::Word(head), rest @ ..] = &symbols[..] {
                rules.entry(head.clone()).or_default().push(rest.to_vec());
            }
        }
        Self(rules)
    }

    fn rules(&self, head: &str) -> &[Vec<Symbol>] {
        self.0.get(head).map_or(&[], Vec::as_slice)
    }

    /// Whether these words and brackets are read by a rule, and not as the call of an Ltac.
    pub(super) fn is_notation(&self, items: &[&str]) -> bool {
        let Some((head, rest)) = items.split_first() else { return false };
        // A keyword such as `/=` may be several items.
        let rest = rest.concat();
        self.rules(head).iter().any(|rule| match rule.first() {
            Some(Symbol::Word(word)) => rest.starts_with(word.as_str()),
            _ => true,
        })
    }

    pub(super) fn takes_a_location(&self, head: &str) -> bool {
        let is_location = |symbol: &Symbol| {
            matches!(symbol, Symbol::Location) || *symbol == Symbol::Word("in".into())
        };
        self.rules(head).iter().flatten().any(is_location)
    }

    /// The item at which a last argument that is a tactic starts, and how far it reaches.
    pub(super) fn tactic_argument(&self, items: &[&str]) -> Option<(usize, Level)> {
        let head = *items.first()?;
        let by_rule = self.rules(head).iter().filter_map(|rule| last_tactic(rule, items));
        let is_claim = SSREFLECT_CLAIMS.contains(&head);
        let after_by = items
            .iter()
            .position(|item| *item == "by")
            .map(|index| (index + 1, if is_claim { Level::Sequence } else { Level::Prefixed }));
        let starts = by_rule.chain(after_by);
        let starts = starts.filter(|(index, _)| {
            items.get(*index).is_some_and(|item| !["with", "using"].contains(item))
        });
        starts.min_by_key(|(index, level)| (*index, std::cmp::Reverse(*level)))
    }
}

fn last_tactic(rule: &[Symbol], items: &[&str]) -> Option<(usize, Level)> {
    let last = rule.iter().rposition(|symbol| !matches!(symbol, Symbol::Other))?;
    let Symbol::Tactic(level) = rule[last] else { return None };
    let mut next = 1;
    for (index, symbol) in rule[..last].iter().enumerate() {
        let is_before_a_word = rule[index..last].iter().any(|it| matches!(it, Symbol::Word(_)));
        match symbol {
            Symbol::Word(word) => next += items.get(next..)?.iter().position(|it| it == word)? + 1,
            _ if is_before_a_word => {}
            _ => next += 1,
        }
    }
    Some((next, level))
}

/// Each rule starts on a line of its own, with `[` or `|` in the third column.
fn split_rules(entry: &str) -> Vec<String> {
    let mut rules = Vec::<String>::new();
    for line in entry.lines() {
        match (line.strip_prefix("  [ ").or(line.strip_prefix("  | ")), rules.last_mut()) {
            (Some(start), _) => rules.push(start.to_owned()),
            (None, Some(last)) if line.starts_with("   ") => *last += &format!(" {}", line.trim()),
            _ => {}
        }
    }
    rules
}

fn symbol(text: &str) -> Symbol {
    let text = text.trim_end_matches([' ', ']']);
    let text = text.strip_prefix("IDENT ").or(text.strip_prefix("OPT ")).unwrap_or(text);
    if let Some(word) = text.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        return Symbol::Word(word.to_owned());
    }
    match text {
        "tactic" | "ltac_expr" | r#"ltac_expr LEVEL "5""# | r#"ltac_expr LEVEL "4""# => {
            Symbol::Tactic(Level::Sequence)
        }
        "SELF" | r#"ltac_expr LEVEL "3""# => Symbol::Tactic(Level::Prefixed),
        "NEXT" | r#"ltac_expr LEVEL "2""# => Symbol::Tactic(Level::Choice),
        r#"ltac_expr LEVEL "1""# | r#"ltac_expr LEVEL "0""# => Symbol::Tactic(Level::Simple),
        _ if text.split(' ').any(|word| LOCATIONS.contains(&word)) => Symbol::Location,
        _ => Symbol::Other,
    }
}
