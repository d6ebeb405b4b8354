//! Tactics' arguments. Tinker's have types, and ours are strings: `exI : thm` keeps both in one.

/// The 2013 tactics whose name is followed by theorems' names.
const RULE_TACTICS: [&str; 5] = ["rule", "erule", "frule", "subst", "substasm"];
const TYPE_WORDS: [&str; 8] = ["var", "term", "thm", "thms", "string", "conv", "cconv1", "list"];

/// `[value, type word, …]` as one of our arguments.
pub(super) fn import(stored: &[String]) -> String {
    match stored {
        [] => String::new(),
        [value, ..] if stored.len() == 1 || export(value) == stored => value.clone(),
        [value, words @ ..] => format!("{value} : {}", words.join(" ")),
    }
}

pub(super) fn export(argument: &str) -> Vec<String> {
    let typed = argument
        .rsplit_once(" : ")
        .filter(|(_, words)| words.split(' ').all(|word| TYPE_WORDS.contains(&word)));
    let needs_no_type = argument.starts_with(['"', '?'])
        || argument.contains("@{")
        || matches!(argument, "concl" | "Concl" | "hyps" | "Hyps");
    let (value, words) = typed.unwrap_or((argument, if needs_no_type { "" } else { "string" }));
    [value].into_iter().chain(words.split_whitespace()).map(str::to_owned).collect()
}

/// What Tinker shows on a node.
pub(super) fn label(name: &str, arguments: &[Vec<String>]) -> String {
    let each = arguments.iter().map(|stored| match &stored[..] {
        [value, words @ ..] if !words.is_empty() => format!("{value} : {}", words.join(" ")),
        _ => stored.concat(),
    });
    if arguments.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", each.collect::<Vec<_>>().join(", "))
    }
}

/// A 2013 node's name as a tactic and its arguments.
pub(super) fn split_old_call(call: &str) -> (String, Vec<String>) {
    let mut words = call.split_whitespace();
    match words.next() {
        Some(tactic) if RULE_TACTICS.contains(&tactic) => {
            (tactic.to_owned(), words.map(|theorem| format!("{theorem} : thm")).collect())
        }
        _ => (call.to_owned(), Vec::new()),
    }
}
