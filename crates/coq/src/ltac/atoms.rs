//! Goal type atoms as tactics that succeed just when the atom holds. What they do to the goal is undone.
//! They are written with the same care as [`super::tactics`].

use super::{
    Inexpressible,
    binder::Binder,
    confined, operand,
    pattern::Rule,
    standard::qualified,
    tactics::{IS_DATA, IS_PROOF},
    turnstile::Turnstile,
};
use crate::lexer;
use proofwire_core::{canonical, did_you_mean, prover::Entry};

const HELP: [(&str, &str); 18] = [
    (
        "matches",
        r#"The goal matches an Ltac pattern, which may bind: matches("?a <= _"), matches("?H : False |- _")"#,
    ),
    (
        "term_matches",
        r#"A term matches an Ltac pattern, which may bind: term_matches("type of $H", "?a = _")"#,
    ),
    (
        "let",
        r#"Binds a term or a name that Ltac computes: let(?T, "type of $H"), let(?H, "fresh")"#,
    ),
    (
        "lemma",
        "Binds each lemma that serves, the most relevant first: lemma(?L, apply), or rewrite, or rewrite_back",
    ),
    ("defined", "Binds each function of the goal that is defined without recursion: defined(?f)"),
    ("defined_predicate", "The same for predicates alone: defined_predicate(?f)"),
    ("succeeds", r#"A tactic would succeed on the goal: succeeds("progress simpl")"#),
    ("top_symbol", "The conclusion's outermost symbol is one of these"),
    ("has_symbol", "One of these symbols occurs in the conclusion"),
    ("hyp_top_symbol", "One of these symbols heads some hypothesis"),
    ("is_variable", "The term is a variable: is_variable($t)"),
    ("is_proof", "The hypothesis is a proposition's: is_proof($H)"),
    ("is_data", "The variable has an inductive type, and the goal depends on it: is_data($x)"),
    ("has_match", "A `match` or an `if` occurs in the term: has_match($t)"),
    ("inductable", "Structural induction applies to some variable"),
    ("hyp_embeds", "Some hypothesis is embedded in the conclusion"),
    ("hyp_subst", "Some hypothesis is an equation that can rewrite the conclusion"),
    ("hyp_bck_res", "Some hypothesis resolves with the conclusion"),
];

/// Existential variables stand for the hypothesis's sinks.
const HYP_EMBEDS: &str = "let rec embeds_ s_ t_ :=
  first [ is_evar s_ | constr_eq s_ t_
        | lazymatch s_ with ?f_ ?a_ => lazymatch t_ with ?g_ ?b_ => embeds_ f_ g_; embeds_ a_ b_ end end
        | lazymatch s_ with forall _ : ?A_, ?B_ =>
            lazymatch t_ with forall _ : ?C_, ?D_ => embeds_ A_ C_; embeds_ B_ D_ end end
        | lazymatch t_ with ?g_ ?b_ => first [ embeds_ s_ b_ | embeds_ s_ g_ ] end ] in
let rec opened_ H_ t_ :=
  lazymatch type of H_ with
  | forall _ : ?A_, ?B_ => embeds_ (forall _ : A_, B_) t_
  | forall _, _ => let H_ := open_constr:(H_ _) in opened_ H_ t_
  | ?s_ => embeds_ s_ t_
  end in
match goal with H_ : ?P_ |- ?t_ => lazymatch type of P_ with Prop => opened_ H_ t_ end end";

const HYP_SUBST: &str = "match goal with H_ : context [@eq _ _ _] |- _ =>
  first [ rewrite -> H_ by assumption | rewrite <- H_ by assumption ]
end";

const HYP_BCK_RES: &str = "match goal with
| H_ : ?P_ |- _ => lazymatch type of P_ with Prop => simple eapply H_ end
| H_ : _ |- @eq _ _ _ => symmetry; simple eapply H_
end";

pub(crate) fn entries() -> Vec<Entry> {
    HELP.iter().map(|(name, help)| Entry::new(*name, *help)).collect()
}

/// `given` are the Ltac variables that the arguments have in place of their `$x`.
pub(crate) fn translate(
    name: &str,
    args: &[String],
    given: &[String],
    turnstile: Turnstile,
) -> Result<String, Inexpressible> {
    let refuse = |why: String| Err(Inexpressible(why));
    let any_of = |test: &dyn Fn(&str) -> Result<String, Inexpressible>| {
        let tests = args.iter().map(|arg| test(&confined(arg)?)).collect::<Result<Vec<_>, _>>()?;
        Ok(match &tests[..] {
            [only] => only.clone(),
            _ => format!("first\n  [ {} ]", tests.join("\n  | ")),
        })
    };
    let ours = |text: &str| Ok(qualified(&turnstile.adapt(text)));
    let matching = |pattern: &str| {
        Ok(Rule::matching("match", &[Rule::new(pattern, given)?], turnstile, "idtac"))
    };
    let headed = |pattern: &str, symbol: &str| {
        let opening = turnstile.adapt(&format!("match goal with {pattern} =>"));
        Ok(format!("{opening} {} end", heads_t(symbol)))
    };
    let of_a_term = |variable: &str, test: &str| {
        any_of(&|term| {
            Ok(format!("let {variable} := constr:( {term} ) in idtac; {}", qualified(test)))
        })
    };
    match (canonical(name).as_str(), args) {
        ("matches", [_, ..]) => any_of(&matching),
        _ if let Some(binder) = Binder::new(name, args, given) => {
            Ok(binder?.around("match", turnstile, "idtac"))
        }
        ("succeeds", [_, ..]) => any_of(&|tactic| Ok(operand(tactic))),
        ("top_symbol", [_, ..]) => any_of(&|symbol| match logical_pattern(symbol) {
            Some(pattern) => matching(&pattern),
            None => headed("|- ?t_", symbol),
        }),
        ("hyp_top_symbol", [_, ..]) => any_of(&|symbol| match logical_pattern(symbol) {
            Some(pattern) => matching(&format!("_ : {pattern} |- _")),
            None => headed("_ : ?t_ |- _", symbol),
        }),
        ("has_symbol", [_, ..]) => any_of(&|symbol| match (symbol, logical_pattern(symbol)) {
            ("forall", _) => headed("|- context [ ?t_ ]", symbol),
            ("implies", _) => matching("context [ forall _ : ?A_, ?B_ ]"),
            ("true" | "false", Some(pattern)) => ours(&format!(
                "match goal with |- context [{pattern}] => idtac | |- context [{symbol}] => idtac end"
            )),
            (_, Some(pattern)) => matching(&format!("context [ {pattern} ]")),
            _ if lexer::is_name(symbol) => matching(&format!("context [ @{symbol} ]")),
            _ => matching(&format!("context [ ( _ {symbol} _ ) ]")),
        }),
        ("is_variable", [_, ..]) => of_a_term("x_", "is_var x_"),
        ("is_proof", [_, ..]) => of_a_term("H_", IS_PROOF),
        ("is_data", [_, ..]) => of_a_term("x_", IS_DATA),
        ("has_match", [_, ..]) => {
            of_a_term("t_", "lazymatch t_ with context [match _ with _ => _ end] => idtac end")
        }
        ("inductable", []) => {
            ours(&format!("intros; match goal with x_ : _ |- _ =>\n    {IS_DATA}\nend"))
        }
        ("hyp_embeds", []) => ours(HYP_EMBEDS),
        ("hyp_subst", []) => ours(HYP_SUBST),
        ("hyp_bck_res", []) => ours(HYP_BCK_RES),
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

pub(crate) fn cannot_bind(atom: &str) -> String {
    format!(
        "in Coq only `matches`, `term_matches`, `let`, `lemma`, `defined` and `defined_predicate` bind variables, and `{atom}` does not"
    )
}

fn logical_pattern(symbol: &str) -> Option<String> {
    Some(qualified(match symbol {
        "exists" => "@ex _ _",
        "and" => "and _ _",
        "or" => "or _ _",
        "iff" => "iff _ _",
        "not" => "not _",
        "eq" => "@eq _ _ _",
        "true" => "True",
        "false" => "False",
        "ite" => "match _ with _ => _ end",
        "lambda" => "fun _ => _",
        _ => return None,
    }))
}

/// Succeeds if the symbol, which has no [`logical_pattern`], heads the term `t_`.
fn heads_t(symbol: &str) -> String {
    match symbol {
        "implies" => "lazymatch t_ with forall _ : ?A_, ?B_ =>
      lazymatch type of A_ with Prop => idtac end
    end"
        .into(),
        "forall" => "lazymatch t_ with
    | forall _ : ?A_, ?B_ => lazymatch type of A_ with Prop => fail | _ => idtac end
    | forall _, _ => idtac
    end"
        .into(),
        _ if lexer::is_name(symbol) => format!(
            "let rec head_ t_ := lazymatch t_ with @{symbol} => idtac | ?f_ _ => head_ f_ end in head_ t_"
        ),
        _ => format!("lazymatch t_ with ( _ {symbol} _ ) => idtac end"),
    }
}
