//! Finding a theory's lemmas without Isabelle, so that they are listed at once.

use super::lexer::{Kind, Token, tokens};
use crate::poly::on_one_line;
use proofwire_trees::{Ending, Outline, Theorem};
use std::collections::HashMap;

const STATEMENTS: &str = "lemma theorem corollary proposition schematic_goal";
const GOALS: &str = "have show hence thus obtain consider interpret subgoal";
const ENDINGS: &str = "by . .. done qed sorry \\<proof>";
const STEPS: &str = "apply apply_end proof using unfolding including include supply defer prefer back \
    next fix assume presume define case let write note then from with also finally moreover \
    ultimately try try0 sledgehammer nitpick quickcheck nunchaku solve_direct thm term value \
    find_theorems print_state";
/// The commonest. They serve only to end a proof that has no end of its own.
const DECLARATIONS: &str = "end definition abbreviation fun function termination primrec primcorec \
    datatype codatatype type_synonym typedef typedecl record inductive inductive_set coinductive \
    lemmas declare locale context class instance instantiation interpretation sublocale consts \
    axiomatization notation hide_const method method_setup setup ML ML_file private qualified \
    chapter section subsection subsubsection paragraph";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Statement,
    Goal,
    Ending,
    Abandoning,
    Step,
    /// For readers, and so no part of a proof.
    Text,
    Declaration,
}

pub(super) fn outline(text: &str) -> Result<Outline, String> {
    let tokens = tokens(text).collect::<Result<Vec<_>, _>>()?;
    if !tokens.iter().any(|it| it.text == "theory") || !tokens.iter().any(|it| it.text == "begin") {
        return Err("this is no theory: it should start `theory NAME imports Main begin`".into());
    }
    let lists = [
        (STATEMENTS, Role::Statement),
        (GOALS, Role::Goal),
        (ENDINGS, Role::Ending),
        ("oops", Role::Abandoning),
        (STEPS, Role::Step),
        ("text txt", Role::Text),
        (DECLARATIONS, Role::Declaration),
    ];
    let words = lists.iter().flat_map(|(list, role)| list.split_whitespace().map(|it| (it, *role)));
    let roles: HashMap<_, _> = words.collect();
    let commands = tokens.chunk_by(|_, next| !roles.contains_key(next.text));
    let mut theorems: Vec<Theorem> = Vec::new();
    // How many goals are open in the last theorem's proof, and where a modifier began.
    let (mut depth, mut modifier) = (0, None);
    for command in commands {
        let role = roles.get(command[0].text).copied();
        // An ending has one or two methods at most, and any other word is a command that is not listed.
        let command = match role {
            Some(Role::Ending | Role::Abandoning) => {
                let margin = theorems.last().and_then(|it| indentation(text, it.statement.start));
                let is_at_margin = |token: &Token<'_>| {
                    indentation(text, token.range.start).is_some_and(|it| it <= margin.unwrap_or(0))
                };
                &command[..ending_length(command, is_at_margin)]
            }
            _ => command,
        };
        let range = command[0].range.start..command[command.len() - 1].range.end;
        let start = modifier.take().unwrap_or(range.start);
        match (role, theorems.last_mut().filter(|_| depth > 0)) {
            (Some(Role::Statement), _) => {
                let (name, claim) = name_and_claim(command, text);
                let name =
                    name.unwrap_or_else(|| format!("{}_{}", command[0].text, theorems.len() + 1));
                let (statement, sentences) = (start..range.end, Vec::new());
                theorems.push(Theorem {
                    name,
                    claim,
                    statement,
                    sentences,
                    ending: Ending::Missing,
                });
                depth = 1;
            }
            (Some(Role::Declaration), _) => {
                let is_modifier =
                    command.len() == 1 && matches!(command[0].text, "private" | "qualified");
                (depth, modifier) = (0, is_modifier.then_some(range.start));
            }
            (Some(Role::Text), _) => {}
            (Some(Role::Abandoning), Some(theorem)) => {
                (theorem.ending, depth) = (Ending::Abandoned(range), 0);
            }
            (Some(Role::Ending), Some(theorem)) if depth == 1 => {
                let is_admitted = matches!(command[0].text, "sorry" | "\\<proof>");
                theorem.ending =
                    if is_admitted { Ending::Admitted(range) } else { Ending::Proved(range) };
                depth = 0;
            }
            (_, Some(theorem)) => {
                depth = depth + usize::from(role == Some(Role::Goal))
                    - usize::from(role == Some(Role::Ending));
                theorem.sentences.push(range);
            }
            (_, None) => {}
        }
    }
    Ok(Outline { theorems, end: end_of_theory(&tokens).unwrap_or(text.len()) })
}

/// `None` if something stands before that place on its line.
fn indentation(text: &str, offset: usize) -> Option<usize> {
    let before = text[..offset].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with('\n')).then_some(offset - before.len())
}

/// How many tokens of a command belong to the ending that it starts with.
fn ending_length(command: &[Token<'_>], is_at_margin: impl Fn(&Token<'_>) -> bool) -> usize {
    let methods = match command[0].text {
        "by" => 2,
        "qed" => 1,
        _ => 0,
    };
    let mut length = 1;
    for number in 0..methods {
        let Some(first) = command.get(length) else { break };
        // Without its theory's keywords, only the layout tells a command's name from a method's.
        let is_followed = command.get(length + 1).is_some_and(|it| !"+?[".contains(it.text));
        let is_due = (command[0].text, number) == ("by", 0);
        if first.kind == Kind::Word && is_followed && is_at_margin(first) && !is_due {
            break;
        }
        length += bracketed_length(&command[length..]);
        while command.get(length).is_some_and(|it| "+?[".contains(it.text)) {
            length += bracketed_length(&command[length..]);
        }
    }
    length
}

/// One token, or all that it encloses if it is a bracket.
fn bracketed_length(tokens: &[Token<'_>]) -> usize {
    let mut depth = 0;
    let closes = |token: &Token<'_>| {
        depth +=
            i32::from(matches!(token.text, "(" | "[")) - i32::from(matches!(token.text, ")" | "]"));
        depth <= 0
    };
    tokens.iter().position(closes).map_or(tokens.len(), |last| last + 1)
}

fn name_and_claim(command: &[Token<'_>], text: &str) -> (Option<String>, String) {
    let mut rest = &command[1..];
    if rest.first().is_some_and(|it| it.text == "(") {
        rest = &rest[bracketed_length(rest)..];
    }
    let name = rest.first().filter(|it| it.kind != Kind::Sign);
    let mut after = &rest[usize::from(name.is_some())..];
    if after.first().is_some_and(|it| it.text == "[") {
        after = &after[bracketed_length(after)..];
    }
    let (name, claim) = match after.split_first() {
        Some((colon, claim)) if colon.text == ":" => (name, claim),
        _ => (None, rest),
    };
    let claim = match claim {
        [] => "",
        [only] => only.content(),
        [first, .., last] => &text[first.range.start..last.range.end],
    };
    (name.map(|it| it.content().to_owned()), on_one_line(claim))
}

/// Where the `end` of the first `begin` starts.
fn end_of_theory(tokens: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0;
    let last = tokens.iter().find(|token| {
        depth += i32::from(token.text == "begin") - i32::from(token.text == "end");
        token.text == "end" && depth == 0
    });
    last.map(|it| it.range.start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lemma_ends_where_its_own_proof_does() {
        let text = r#"theory T imports Main begin (* lemma no: "x" (* nested *) *)
            text \<open>lemma no: \<open>x\<close> sorry\<close>
            lemma (in l) first [simp]: "a" \<comment> \<open>by\<close> by (induct x) auto
            lift_definition f :: t is g by simp
            private theorem ‹b› proof - have "c" .. show ?thesis sorry qed simp+
            lemma x\<^sub>1: assumes "p" shows "q" apply (rule foo.done) sorry
            context begin lemma unfinished: "r" apply simp end
            corollary given_up: "s" proof - have "t" oops
            end"#;
        let Outline { theorems, end } = outline(text).unwrap();
        let summary = |it: &Theorem| {
            let (kind, ending) = match &it.ending {
                Ending::Proved(range) => ("proved", &text[range.clone()]),
                Ending::Admitted(range) => ("admitted", &text[range.clone()]),
                Ending::Abandoned(range) => ("abandoned", &text[range.clone()]),
                Ending::Missing => ("unfinished", ""),
            };
            format!("{}: {}; {} and {kind} {ending}", it.name, it.claim, it.sentences.len())
        };
        assert_eq!(
            theorems.iter().map(summary).collect::<Vec<_>>(),
            [
                "first: a; 0 and proved by (induct x) auto",
                "theorem_2: b; 5 and proved qed simp+",
                r#"x\<^sub>1: assumes "p" shows "q"; 1 and admitted sorry"#,
                "unfinished: r; 1 and unfinished ",
                "given_up: s; 2 and abandoned oops",
            ]
        );
        assert!(text[theorems[1].statement.clone()].starts_with("private"));
        assert_eq!(&text[end..], "end");
    }

    #[test]
    fn what_does_not_end_is_named_with_its_line() {
        let fault = outline("theory T imports Main begin\nlemma \"a\n").unwrap_err();
        assert_eq!(fault, "line 2: this string does not end");
    }
}
