//! Goal type atoms as tactics that succeed just when the atom holds. What they do to the goal is undone.

use super::{Inexpressible, confined, operand, tactics::IS_DATA};
use crate::lexer;
use proofwire_core::{canonical, did_you_mean, prover::Entry};

const HELP: [(&str, &str); 9] = [
    (
        "matches",
        r#"The goal matches an Ltac pattern: matches("_ <= _"), matches("H : False |- _")"#,
    ),
    ("succeeds", r#"A tactic would succeed on the goal: succeeds("progress simpl")"#),
    ("top_symbol", "The conclusion's outermost symbol is one of these"),
    ("has_symbol", "One of these symbols occurs in the conclusion"),
    ("hyp_top_symbol", "One of these symbols heads some hypothesis"),
    ("inductable", "Structural induction applies to some variable"),
    ("hyp_embeds", "Some hypothesis is embedded in the conclusion"),
    ("hyp_subst", "Some hypothesis is an equation that can rewrite the conclusion"),
    ("hyp_bck_res", "Some hypothesis resolves with the conclusion"),
];

/// Existential variables stand for the hypothesis's sinks.
const HYP_EMBEDS: &str = "let rec embeds s t :=
  first [ is_evar s | constr_eq s t
        | lazymatch s with ?f ?a => lazymatch t with ?g ?b => embeds f g; embeds a b end end
        | lazymatch s with ?A -> ?B => lazymatch t with ?C -> ?D => embeds A C; embeds B D end end
        | lazymatch t with ?g ?b => first [ embeds s b | embeds s g ] end ] in
let rec opened H t :=
  lazymatch type of H with
  | ?A -> ?B => embeds (A -> B) t
  | forall _, _ => let H := open_constr:(H _) in opened H t
  | ?s => embeds s t
  end in
match goal with H : ?P |- ?t => lazymatch type of P with Prop => opened H t end end";

const HYP_SUBST: &str = "match goal with H : context [_ = _] |- _ =>
  first [ rewrite H by assumption | rewrite <- H by assumption ]
end";

const HYP_BCK_RES: &str = "match goal with
| H : ?P |- _ => lazymatch type of P with Prop => simple eapply H end
| H : _ |- _ = _ => symmetry; simple eapply H
end";

pub(crate) fn entries() -> Vec<Entry> {
    HELP.iter().map(|(name, help)| Entry::new(*name, *help)).collect()
}

pub(crate) fn translate(name: &str, args: &[String]) -> Result<String, Inexpressible> {
    let refuse = |why: String| Err(Inexpressible(why));
    let any_of = |test: &dyn Fn(&str) -> Result<String, Inexpressible>| {
        let tests = args.iter().map(|arg| test(&confined(arg)?)).collect::<Result<Vec<_>, _>>()?;
        Ok(match &tests[..] {
            [only] => only.clone(),
            _ => format!("first\n  [ {} ]", tests.join("\n  | ")),
        })
    };
    let headed = |pattern: &str, symbol: &str| {
        Ok(format!("match goal with {pattern} => {} end", heads_t(symbol)))
    };
    match (canonical(name).as_str(), args) {
        ("matches", [_, ..]) => any_of(&goal_pattern),
        ("succeeds", [_, ..]) => any_of(&|tactic| Ok(operand(tactic))),
        ("top_symbol", [_, ..]) => any_of(&|symbol| match logical_pattern(symbol) {
            Some(pattern) => goal_pattern(pattern),
            None => headed("|- ?t", symbol),
        }),
        ("hyp_top_symbol", [_, ..]) => any_of(&|symbol| headed("_ : ?t |- _", symbol)),
        ("has_symbol", [_, ..]) => any_of(&|symbol| match (symbol, logical_pattern(symbol)) {
            ("forall", _) => headed("|- context [?t]", symbol),
            ("implies", _) => goal_pattern("context [?A -> ?B]"),
            ("true" | "false", Some(pattern)) => Ok(format!(
                "match goal with |- context [{pattern}] => idtac | |- context [{symbol}] => idtac end"
            )),
            (_, Some(pattern)) => goal_pattern(&format!("context [{pattern}]")),
            _ if lexer::is_name(symbol) => goal_pattern(&format!("context [@{symbol}]")),
            _ => goal_pattern(&format!("context [(_ {symbol} _)]")),
        }),
        ("inductable", []) => {
            Ok(format!("intros; match goal with x : _ |- _ =>\n    {IS_DATA}\nend"))
        }
        ("hyp_embeds", []) => Ok(HYP_EMBEDS.into()),
        ("hyp_subst", []) => Ok(HYP_SUBST.into()),
        ("hyp_bck_res", []) => Ok(HYP_BCK_RES.into()),
        ("measure_reducible" | "measure_reduces", _) => {
            refuse(format!("Coq has no goal type `{name}`: rippling needs the built-in prover"))
        }
        (known, _) if HELP.iter().any(|(each, _)| *each == known) => refuse(format!(
            "`{name}` takes {}",
            if args.is_empty() { "at least one argument" } else { "no arguments" }
        )),
        _ => refuse(format!(
            "Coq has no goal type `{name}`{}",
            did_you_mean(name, HELP.map(|(name, _)| name))
        )),
    }
}

/// A pattern without `|-` is about the conclusion.
fn goal_pattern(pattern: &str) -> Result<String, Inexpressible> {
    let has = |symbol: &str| lexer::tokens(pattern).any(|token| token.text == symbol);
    let turnstile = if has("|-") { "" } else { "|- " };
    Ok(format!("lazymatch goal with {turnstile}{pattern} => idtac end"))
}

/// Notations, since a module may well have an `eq` or an `and` of its own.
fn logical_pattern(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "exists" => "exists _, _",
        "and" => r"_ /\ _",
        "or" => r"_ \/ _",
        "iff" => "_ <-> _",
        "not" => "~ _",
        "eq" => "_ = _",
        "true" => "True",
        "false" => "False",
        "ite" => "match _ with _ => _ end",
        "lambda" => "fun _ => _",
        _ => return None,
    })
}

/// Succeeds if the symbol heads the term `t`.
fn heads_t(symbol: &str) -> String {
    match (symbol, logical_pattern(symbol)) {
        (_, Some(pattern)) => format!("lazymatch t with {pattern} => idtac end"),
        ("implies", _) => "lazymatch t with ?A -> ?B =>\n      lazymatch type of A with Prop => idtac end\n    end".into(),
        ("forall", _) => "lazymatch t with
    | ?A -> ?B => lazymatch type of A with Prop => fail | _ => idtac end
    | forall _, _ => idtac
    end".into(),
        _ if lexer::is_name(symbol) => {
            format!("let rec head_of t := lazymatch t with @{symbol} => idtac | ?f _ => head_of f end in head_of t")
        }
        _ => format!("lazymatch t with (_ {symbol} _) => idtac end"),
    }
}
