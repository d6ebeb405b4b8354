//! Ltac as text: keeping it to one tactic, and seeing its outermost structure.

pub(crate) mod atoms;
pub(crate) mod binder;
pub(crate) mod branch;
pub(crate) mod known;
pub(crate) mod pattern;
pub(crate) mod shape;
pub(crate) mod standard;
pub(crate) mod tactics;
pub(crate) mod turnstile;

use super::lexer::{self, Kind};

const MAX_BYTES: usize = 100_000;
/// Structure is followed by recursion, and deeper than this nobody writes it.
const MAX_NESTING: usize = 200;

/// Why a box or an atom has no Ltac.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Inexpressible(pub(super) String);

/// The user's text on one line, if it is sure to stay between the parentheses that it is put in.
pub(crate) fn confined(text: &str) -> Result<String, Inexpressible> {
    let refuse = |why: &str| Err(Inexpressible(why.to_owned()));
    if text.len() > MAX_BYTES {
        return refuse(&format!("the text is longer than the limit of {MAX_BYTES} bytes"));
    }
    // Taking a comment out can put a space after a dot, so what is judged is what will be sent.
    let text = lexer::one_line(text);
    let mut tokens: Vec<_> = lexer::tokens(&text).collect();
    // A habitual final dot does no harm.
    tokens.pop_if(|last| last.text == ".");
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        let ends_an_operator =
            tokens[..index].last().is_some_and(|it| it.is_operator() && it.end() == token.start);
        match (token.kind, token.text) {
            // As in `(a +. b)`. Within parentheses Coq cannot end a sentence.
            (Kind::Stop, _) if depth > 0 && ends_an_operator => {}
            (Kind::Stop, _) => {
                return refuse(
                    "this must be one tactic, but a `.` ends a sentence in it; join tactics with `;`",
                );
            }
            (Kind::Unclosed, _) => return refuse("a comment or string is never closed"),
            (_, "(") if depth == MAX_NESTING => {
                return refuse(&format!("it nests deeper than the limit of {MAX_NESTING}"));
            }
            (_, "(") => depth += 1,
            (_, ")") if depth == 0 => return refuse("a `)` closes no `(`"),
            (_, ")") => depth -= 1,
            _ => {}
        }
    }
    match tokens.last() {
        None => refuse("it is empty"),
        Some(_) if depth > 0 => refuse("a `(` is never closed"),
        // A dot after these would run into them.
        Some(last) if last.text.ends_with('.') => refuse("it ends in a stray `.`"),
        Some(last) => Ok(text[..last.end()].to_owned()),
    }
}

/// In parentheses that make no token of a notation with those inside them.
pub(crate) fn bracketed(text: &str) -> String {
    if text.starts_with('(') || text.ends_with(')') {
        format!("( {text} )")
    } else {
        parenthesised(text)
    }
}

/// In parentheses, which a `*` at either end must not turn into a comment's.
pub(crate) fn parenthesised(text: &str) -> String {
    let pad = if text.starts_with('*') || text.ends_with('*') { " " } else { "" };
    format!("({pad}{text}{pad})")
}

/// What an author passed for a parameter, as one term or tactic that takes in nothing around it.
pub(crate) fn argument(text: &str) -> Result<String, Inexpressible> {
    const KEYWORDS: &str = "as at by else end eqn fun in let match then until using with";
    let text = confined(text)?;
    let is_word = lexer::is_name(&text) && !KEYWORDS.split(' ').any(|it| it == text);
    Ok(if is_word || text.parse::<u64>().is_ok() { text } else { bracketed(&text) })
}

/// As one operand of a tactical, with parentheses unless it clearly needs none.
pub(crate) fn operand(text: &str) -> String {
    let is_word = lexer::is_name(text) && !["with", "end", "in", "then", "else"].contains(&text);
    if is_word || shape::is_plain_call(text) { text.to_owned() } else { bracketed(text) }
}

/// The name in Coq's message that something is not defined.
pub(crate) fn unknown_name(message: &str) -> Option<&str> {
    let subject = message.strip_prefix("The ")?.split_once(" was not found")?.0;
    subject.rsplit(' ').next()
}

/// Whether a name is of the kind that Coq makes up for hypotheses and variables.
pub(crate) fn looks_local(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    let is_letter = stem.len() == 1 && stem.starts_with(|c: char| c.is_ascii_lowercase());
    lexer::is_name(name)
        && (is_letter || stem == "H" || stem.starts_with("IH") || stem.starts_with("Heq"))
}

/// Makes names mean the hypotheses of those names, which a definition cannot otherwise mention.
pub(crate) fn with_locals(locals: &[&str], tactic: &str) -> String {
    let bindings = locals.iter().map(|name| format!("let {name} := ipattern:({name}) in "));
    bindings.chain([tactic.to_owned()]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_tactic_gets_through() {
        for (text, kept) in [
            ("auto.", "auto"),
            (
                "split; [ auto .. ] (* a. b *)\n ; apply Nat.le_0_l",
                "split; [ auto .. ] ; apply Nat.le_0_l",
            ),
            ("exact (1 +. 2)", "exact (1 +. 2)"),
            (r#"idtac "a. ) b""#, r#"idtac "a. ) b""#),
        ] {
            assert_eq!(confined(text).unwrap(), kept);
        }
        for text in [
            "idtac. Admitted",
            "idtac.\tAbort.",
            "idtac.\u{c}Abort",
            "auto... Qed",
            "idtac) || (idtac",
            "(auto",
            "idtac (* ",
            "idtac \"",
            "(* *)",
            "idtac.(* *)Abort",
            "idtac..",
            "simpl in *. auto",
            "",
        ] {
            assert!(confined(text).is_err(), "{text}");
        }
    }
}
