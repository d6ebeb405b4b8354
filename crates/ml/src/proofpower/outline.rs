//! Finding the goals of an ML file without running it.

use crate::poly::{comment_length, line_at, nested_length, on_one_line, string_length};
use proofwire_trees::{Ending, Outline, Theorem};
use std::ops::Range;

/// What starts a quotation, in symbols and in keywords.
const QUOTES: [&str; 8] = ["⌜", "ⓣ", "ⓜ", "ⓩ", "%<%", "%<:%", "%SML%", "%SZT%"];
const UNQUOTES: [&str; 2] = ["⌝", "%>%"];

pub(super) fn outline(text: &str) -> Result<Outline, String> {
    let mut theorems: Vec<Theorem> = Vec::new();
    // Whether the last goal's proof may still go on.
    let mut is_proving = false;
    for range in statements(text)? {
        let statement = &text[range.clone()];
        let proving = theorems.last_mut().filter(|_| is_proving);
        if let Some((name, claim)) = goal_of(statement) {
            is_proving = name.is_none();
            theorems.push(Theorem {
                name: name.map_or_else(|| format!("goal_{}", theorems.len() + 1), str::to_owned),
                claim,
                statement: range,
                sentences: Vec::new(),
                ending: Ending::Missing,
            });
        } else if let Some(theorem) = proving {
            if ["pop_thm", "top_thm"].iter().any(|it| statement.contains(it)) {
                if let Some(name) = bound_name(statement).or(statement.split('"').nth(1)) {
                    name.clone_into(&mut theorem.name);
                }
                (theorem.ending, is_proving) = (Ending::Proved(range), false);
            } else if first_word(statement) == "drop_main_goal" {
                (theorem.ending, is_proving) = (Ending::Abandoned(range), false);
            } else if matches!(
                first_word(statement),
                "a" | "apply_tactic" | "undo" | "set_labelled_goal"
            ) {
                theorem.sentences.push(range);
            }
        }
    }
    Ok(Outline { theorems, end: text.len() })
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| c.is_whitespace() || "(:=;".contains(c)).next().unwrap_or_default()
}

/// Without the marks that put it in a document's index.
fn bound_name(statement: &str) -> Option<&str> {
    let rest = statement.strip_prefix("val").filter(|it| it.starts_with(char::is_whitespace))?;
    Some(first_word(rest.trim_start()).trim_matches(['⦏', '⦎']))
        .filter(|it| !matches!(*it, "" | "_"))
}

/// For `set_goal` and `push_goal`, and for a `val` that is bound to a goal, whose name it gives.
fn goal_of(statement: &str) -> Option<(Option<&str>, String)> {
    let (name, pair) = match (first_word(statement), bound_name(statement)) {
        (word @ ("set_goal" | "push_goal"), _) => (None, &statement[word.len()..]),
        (_, Some(name)) => (Some(name), statement.split_once('=')?.1),
        _ => return None,
    };
    let pair = on_one_line(pair.trim_end_matches(';'));
    let tight = pair.replace(' ', "");
    let is_pair =
        tight.starts_with("([") && UNQUOTES.iter().any(|it| tight.ends_with(&format!("{it})")));
    if name.is_some() && !is_pair {
        return None;
    }
    let term = pair.split_once('⌜').filter(|_| is_pair && tight.starts_with("([],"));
    let term = term.and_then(|(_, rest)| rest.rsplit_once('⌝')).map(|(term, _)| term.trim());
    Some((name, term.unwrap_or(&pair).to_owned()))
}

/// Each ends with a `;` that nothing encloses, but perhaps for the last.
fn statements(text: &str) -> Result<Vec<Range<usize>>, String> {
    let (mut found, mut start, mut depth, mut offset) = (Vec::new(), None, 0usize, 0);
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let is_in_word = |c: char| c.is_alphanumeric() && c.is_ascii() || "_'".contains(c);
        let (length, what) = match first {
            _ if rest.starts_with("(*") => (comment_length(rest), "comment"),
            _ if QUOTES.iter().any(|it| rest.starts_with(it)) => {
                (nested_length(rest, &QUOTES, &UNQUOTES), "quotation")
            }
            'Ⓢ' => (rest.find('■').map(|end| end + '■'.len_utf8()), "paragraph"),
            '"' => (string_length(rest), "string"),
            _ if is_in_word(first) => (rest.find(|c| !is_in_word(c)).or(Some(rest.len())), ""),
            _ => (Some(first.len_utf8()), ""),
        };
        let unending = || format!("line {}: this {what} does not end", line_at(text, offset));
        let token = &rest[..length.ok_or_else(unending)?];
        if what != "comment" && !first.is_whitespace() {
            start.get_or_insert(offset);
        }
        offset += token.len();
        match token {
            "(" | "[" | "{" | "let" | "local" | "struct" | "sig" | "abstype" => depth += 1,
            ")" | "]" | "}" | "end" => depth = depth.saturating_sub(1),
            _ if depth == 0 && (token == ";" || what == "paragraph") => {
                found.extend(start.take().map(|start| start..offset));
            }
            _ => {}
        }
    }
    found.extend(start.map(|start| start..text.trim_end().len()));
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn goals_are_named_by_what_becomes_of_them() {
        let text = r#"(* set_goal ([], ⌜hidden⌝); *) val s = "set_goal (;";
            set_goal ([], ⌜[p; q] = []⌝); a (t1); a (let val x = 1; in t2 end);
            val ⦏first⦎ = save_pop_thm "other";
            push_goal ([%<%p%>%], %<%p%>%); save_pop_thm "second";
            val term = ⌜p⌝; val third : GOAL = ([], ⌜ q ⌝);
            set_goal third; drop_main_goal ()"#;
        let theorems = outline(text).unwrap().theorems;
        let found: Vec<_> =
            theorems.iter().map(|it| (&*it.name, &*it.claim, it.sentences.len())).collect();
        assert_eq!(
            found,
            [
                ("first", "[p; q] = []", 2),
                ("second", "([%<%p%>%], %<%p%>%)", 0),
                ("third", "q", 0),
                ("goal_4", "third", 0)
            ]
        );
        assert_eq!(
            outline("\nset_goal ([], ⌜p);").unwrap_err(),
            "line 2: this quotation does not end"
        );
    }
}
