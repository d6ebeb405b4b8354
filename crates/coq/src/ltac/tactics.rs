//! The tactic names that all provers share, in Ltac. Runs and exports both use these texts.
//!
//! So that nothing of the user's changes their meaning, they use no notation, their variables end in
//! `_`, as no keyword does, and `rewrite` has its arrow, which ssreflect leaves alone.

use super::{
    Inexpressible, bracketed, confined, shape::bind, standard::qualified, turnstile::Turnstile,
};
use crate::lexer;
use proofwire_core::prover::Entry;

/// Holds if `x_` is data of an inductive type, and the goal depends on it.
pub(super) const IS_DATA: &str = "assert_succeeds (
      let T_ := type of x_ in
      lazymatch type of T_ with Prop => fail | _ => idtac end;
      let rec head_ t_ := lazymatch t_ with ?f_ _ => head_ f_ | _ => is_ind t_ end in
      let T_ := eval hnf in T_ in head_ T_);
    assert_fails (clear x_)";

/// Hypotheses about `x_` become premises, and the variables that are then free to vary are quantified.
const INDUCTION_ON_X: &str = "repeat match goal with H_ : context [x_] |- _ => revert H_ end;
    repeat match goal with y_ : _ |- _ =>
      assert_fails (constr_eq x_ y_);
      lazymatch goal with |- context [y_] => revert y_ end
    end;
    induction x_; intros";

const WITNESSES: &str = "
| x_ : _ |- @ex _ _ => exists x_
| |- @ex _ _ => eexists
| |- @ex _ _ => unshelve eexists; [ solve [ constructor ] | ]";

const SIMP: &str = "simpl in *; try subst;
try solve [ reflexivity | assumption | congruence | auto | easy
          | match goal with H_ : context [@eq _ _ _] |- _ => rewrite -> H_; solve [ auto ] end ]";

const STRONG_FERT: &str = "match goal with
| H_ : _ |- _ => solve [ apply H_; assumption ]
| H_ : _ |- @eq _ _ _ => solve [ symmetry; apply H_; assumption ]
end";

/// As in the built-in prover, dropping the hypothesis comes first.
const WEAK_FERT: &str = "multimatch goal with
| H_ : context [@eq _ _ _] |- _ => rewrite -> H_ by assumption; clear H_
| H_ : context [@eq _ _ _] |- _ => rewrite <- H_ by assumption; clear H_
| H_ : context [@eq _ _ _] |- _ => rewrite -> H_ by assumption
| H_ : context [@eq _ _ _] |- _ => rewrite <- H_ by assumption
end";

pub(super) const IS_PROOF: &str =
    "assert_succeeds (let P_ := type of H_ in lazymatch type of P_ with Prop => idtac end)";

/// Innermost first: the equation that is kept would otherwise hold a match to split for ever.
const SPLIT_ON_T: &str =
    "assert_fails (idtac; lazymatch t_ with context [match _ with _ => _ end] => idtac end);
    first [ is_var t_; destruct t_ | destruct t_ eqn:? ]";

/// Holds if `t_` is a whole call of `f_`, and `f_` is a definition without recursion.
pub(super) const IS_DEFINED: &str = "assert_succeeds (
      is_const f_;
      lazymatch t_ with not _ => fail | iff _ _ => fail | _ => idtac end;
      let rec head_ t_ := lazymatch t_ with ?g_ _ => head_ g_ | _ => t_ end in
      let body_ := eval cbv beta delta [f_] in t_ in
      let g_ := head_ body_ in
      lazymatch g_ with fun _ => _ => fail | _ => assert_fails (is_fix g_) end)";

pub(super) const HEAD_OF_T: &str =
    "(let rec head_ t_ := lazymatch t_ with ?g_ _ => head_ g_ | _ => t_ end in head_ t_)";

pub(super) const IS_PROPOSITION: &str =
    "assert_succeeds (lazymatch type of t_ with Prop => idtac end);\n    ";

const LACKING: [(&str, &str); 2] = [
    ("ripple", "rippling needs the built-in prover"),
    ("induct2", "use `induction … using` a principle of your own"),
];

const HELP: &[(&str, &str)] = &[
    ("intro", "Applies the introduction rule of the conclusion's connective or quantifier"),
    ("intros", "Moves every leading forall and premise into the context; never fails"),
    ("forall_intro", "Proves `forall x, p` for a fresh x"),
    ("exists_intro", "Proves `exists x, p` with the given witness, or offers candidates"),
    ("and_intro", "Splits `p /\\ q` into two goals"),
    ("or_intro", "Proves `p \\/ q` by p, or else by q"),
    ("implies_intro", "Proves `p -> q` by assuming p"),
    ("iff_intro", "Splits `p <-> q` into both directions"),
    ("not_intro", "Proves `~ p` by assuming p and proving False"),
    ("ext", "Proves two functions equal at every argument; needs FunctionalExtensionality"),
    ("refl", "Closes `t = t` and `True`"),
    ("assumption", "Closes a goal whose conclusion is a hypothesis"),
    ("rewrite", "Rewrites with the named lemma or function; add `<-` to go right to left"),
    ("simp", "Simplifies, substitutes, and closes what has become easy; never fails"),
    ("cases", "Splits on the given term, or on each matched term and variable in turn"),
    ("induct", "Structural induction on the given variable, or on each in turn"),
    ("strong_fert", "Closes the goal with an instance of a hypothesis"),
    ("weak_fert", "Rewrites the conclusion with an equation among the hypotheses"),
    ("arith", "Decides linear arithmetic by `lia` if the file has loaded it, and otherwise fails"),
    ("split_on_match", "Splits on a term that the goal or a hypothesis matches on"),
    ("induct_on_hyp", "Induction on the derivation of each hypothesis in turn"),
    ("use_a_hyp", "Applies each quantified hypothesis in turn, backwards and then forwards"),
    ("invert_a_hyp", "Inversion of each hypothesis in turn"),
    ("unfold_predicates", "Unfolds the predicates that are defined without recursion"),
    ("unfold_definitions", "Unfolds everything that is defined without recursion"),
    ("auto", "Coq's search with hints; never fails. Any other Ltac may be typed too"),
    ("eauto", "Like auto, with existential variables"),
    ("easy", "Closes a goal that follows at once"),
    ("tauto", "Decides intuitionistic propositional logic"),
    ("firstorder", "Searches in first-order logic"),
    ("congruence", "Decides equalities between constructors and uninterpreted functions"),
    ("lia", "Decides linear arithmetic; the file must import Lia"),
    ("constructor", "Applies each constructor in turn"),
    ("eexists", "Leaves the witness for unification to find"),
    ("simpl", "Computes in the conclusion"),
    ("subst", "Eliminates variables that hypotheses define"),
    ("f_equal", "Proves two applications equal argument by argument"),
];

/// A box as Ltac.
pub(crate) struct Ltac {
    pub(crate) text: String,
    /// Whether the text is our meaning of a shared name, and not the user's own.
    pub(crate) is_shared: bool,
}

pub(crate) fn entries() -> Vec<Entry> {
    HELP.iter().map(|(name, help)| Entry::new(*name, *help)).collect()
}

/// Whether a box with just this text would not mean Coq's tactic of that name.
pub(crate) fn is_shared(text: &str) -> bool {
    LACKING.iter().any(|(name, _)| *name == text)
        || without_arguments(text).is_some_and(|it| it != text)
}

pub(crate) fn translate(
    name: &str,
    args: &[String],
    turnstile: Turnstile,
) -> Result<Ltac, Inexpressible> {
    let name = name.trim();
    if let Some((_, advice)) = LACKING.iter().find(|(lacking, _)| *lacking == name) {
        return Err(Inexpressible(format!("Coq has no tactic `{name}`: {advice}")));
    }
    let args: Vec<_> = args.iter().map(|arg| confined(arg)).collect::<Result<_, _>>()?;
    let args: Vec<_> = args.iter().map(String::as_str).collect();
    Ok(match shared(name, &args, turnstile) {
        Some(text) => Ltac { text, is_shared: true },
        None => Ltac {
            text: confined(&[&[confined(name)?.as_str()], &args[..]].concat().join(" "))?,
            is_shared: false,
        },
    })
}

fn shared(name: &str, args: &[&str], turnstile: Turnstile) -> Option<String> {
    let ours = |text: &str| qualified(&turnstile.adapt(text));
    let term = |text: &str| if lexer::is_name(text) { text.to_owned() } else { bracketed(text) };
    Some(match (name, args) {
        (_, []) => ours(&without_arguments(name)?),
        ("exists_intro", [witness]) => on(&ours("@ex _ _"), &format!("exists {}", term(witness))),
        ("rewrite", ["<-", fact] | [fact, "<-"]) => format!("rewrite <- {fact}"),
        ("rewrite", [fact]) if lexer::is_name(fact) => {
            format!(
                "first [ rewrite -> {fact} | progress cbn [ {fact} ] | progress unfold {fact} ]"
            )
        }
        ("cases", [subject]) => format!("destruct {} eqn:?", term(subject)),
        ("induct", [variable]) if lexer::is_name(variable) => {
            let induction = format!("\n    {}", ours(INDUCTION_ON_X));
            format!("intros; {}", bind(&[("x_", variable)], &induction))
        }
        _ => return None,
    })
}

fn on(conclusion: &str, tactic: &str) -> String {
    format!("lazymatch goal with |- {conclusion} => {tactic} end")
}

fn without_arguments(name: &str) -> Option<String> {
    Some(match name {
        "intro" => format!(
            "multimatch goal with
| |- forall _, _ => intro
| |- not _ => intro
| |- and _ _ => split
| |- iff _ _ => split; intro
| |- or _ _ => left + right
| |- @eq _ _ _ => reflexivity
| |- True => split{WITNESSES}
end"
        ),
        "forall_intro" => "lazymatch goal with
| |- forall _ : ?A_, ?B_ => assert_fails (idtac; lazymatch type of A_ with Prop => idtac end); intro
| |- forall _, _ => intro
end"
        .into(),
        "implies_intro" => on(
            "forall _ : ?A_, ?B_",
            "assert_succeeds (lazymatch type of A_ with Prop => idtac end); intro",
        ),
        "exists_intro" => format!("multimatch goal with{WITNESSES}\nend"),
        "and_intro" => on("and _ _", "split"),
        "or_intro" => "multimatch goal with |- or _ _ => left + right end".into(),
        "iff_intro" => on("iff _ _", "split; intro"),
        "not_intro" => on("not _", "intro"),
        "ext" => "apply FunctionalExtensionality.functional_extensionality; intro".into(),
        "refl" => "lazymatch goal with
| |- True => split
| |- @eq _ _ _ => reflexivity
| |- iff _ _ => reflexivity
end"
        .into(),
        "assumption" => name.into(),
        "simp" => SIMP.into(),
        "arith" => "lia".into(),
        "cases" => format!(
            "multimatch goal with |- context [match ?t_ with _ => _ end] => destruct t_ eqn:? end
+ multimatch reverse goal with x_ : _ |- _ =>\n    {IS_DATA};\n    destruct x_\n  end"
        ),
        "induct" => format!(
            "intros; multimatch reverse goal with x_ : _ |- _ =>\n    {IS_DATA};\n    {INDUCTION_ON_X}\nend"
        ),
        "split_on_match" => format!(
            "match goal with
| |- context [match ?t_ with _ => _ end] =>\n    {SPLIT_ON_T}
| _ : context [match ?t_ with _ => _ end] |- _ =>\n    {SPLIT_ON_T}
end"
        ),
        "induct_on_hyp" => format!(
            "intros; multimatch reverse goal with H_ : _ |- _ =>\n    {IS_PROOF};
    assert_fails (idtac; lazymatch type of H_ with @eq _ _ _ => idtac | forall _, _ => idtac end);
    induction H_\nend"
        ),
        "use_a_hyp" => format!(
            "multimatch goal with
| H_ : forall _, _ |- _ =>\n    {IS_PROOF};\n    apply H_
| H_ : forall _, _ |- _ =>\n    {IS_PROOF};\n    edestruct H_; eauto 2; clear H_
end"
        ),
        "invert_a_hyp" => format!(
            "multimatch goal with H_ : _ |- _ =>\n    {IS_PROOF};\n    inversion H_; try clear H_\nend"
        ),
        "unfold_predicates" => unfolding(IS_PROPOSITION),
        "unfold_definitions" => unfolding(""),
        "strong_fert" => STRONG_FERT.into(),
        "weak_fert" => WEAK_FERT.into(),
        _ => return None,
    })
}

/// Unfolds definitions for as long as one has a call `t_` that passes `test`.
fn unfolding(test: &str) -> String {
    let body =
        format!("{test}let f_ := {HEAD_OF_T} in\n    {IS_DEFINED};\n    progress unfold f_ in *");
    format!(
        "progress repeat match goal with\n| |- context [?t_] =>\n    {body}\n| _ : context [?t_] |- _ =>\n    {body}\nend"
    )
}
