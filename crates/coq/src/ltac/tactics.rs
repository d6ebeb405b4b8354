//! The tactic names that all provers share, in Ltac. Runs and exports both use these texts.

use super::{Inexpressible, bracketed, confined, shape::bind};
use crate::lexer;
use proofwire_core::prover::Entry;

/// Holds if `x` is data of an inductive type, and the goal depends on it.
pub(super) const IS_DATA: &str = "assert_succeeds (
      let T := type of x in
      lazymatch type of T with Prop => fail | _ => idtac end;
      let rec head t := lazymatch t with ?f _ => head f | _ => is_ind t end in
      let T := eval hnf in T in head T);
    assert_fails (clear x)";

/// Hypotheses about `x` become premises, and the variables that are then free to vary are quantified.
const INDUCTION_ON_X: &str = "repeat match goal with H : context [x] |- _ => revert H end;
    repeat match goal with y : _ |- _ =>
      assert_fails (constr_eq x y);
      lazymatch goal with |- context [y] => revert y end
    end;
    induction x; intros";

const WITNESSES: &str = "
| x : _ |- exists _, _ => exists x
| |- exists _, _ => eexists
| |- exists _, _ => unshelve eexists; [ solve [ constructor ] | ]";

const SIMP: &str = "simpl in *; try subst;
try solve [ reflexivity | assumption | congruence | auto | easy
          | match goal with H : context [_ = _] |- _ => rewrite H; solve [ auto ] end ]";

const STRONG_FERT: &str = "match goal with
| H : _ |- _ => solve [ apply H; assumption ]
| H : _ |- _ = _ => solve [ symmetry; apply H; assumption ]
end";

/// As in the built-in prover, dropping the hypothesis comes first.
const WEAK_FERT: &str = "multimatch goal with
| H : context [_ = _] |- _ => rewrite H by assumption; clear H
| H : context [_ = _] |- _ => rewrite <- H by assumption; clear H
| H : context [_ = _] |- _ => rewrite H by assumption
| H : context [_ = _] |- _ => rewrite <- H by assumption
end";

const IS_PROOF: &str =
    "assert_succeeds (let P := type of H in lazymatch type of P with Prop => idtac end)";

/// Innermost first: the equation that is kept would otherwise hold a match to split for ever.
const SPLIT_ON_T: &str =
    "assert_fails (idtac; lazymatch t with context [match _ with _ => _ end] => idtac end);
    first [ is_var t; destruct t | destruct t eqn:? ]";

/// Holds if `t` is a whole call of `f`, and `f` is a definition without recursion.
const IS_DEFINED: &str = "assert_succeeds (
      is_const f;
      lazymatch t with ~ _ => fail | _ <-> _ => fail | _ => idtac end;
      let rec head t := lazymatch t with ?g _ => head g | _ => t end in
      let body := eval cbv beta delta [f] in t in
      let g := head body in
      lazymatch g with fun _ => _ => fail | _ => assert_fails (is_fix g) end)";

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

pub(crate) fn translate(name: &str, args: &[String]) -> Result<Ltac, Inexpressible> {
    let name = name.trim();
    if let Some((_, advice)) = LACKING.iter().find(|(lacking, _)| *lacking == name) {
        return Err(Inexpressible(format!("Coq has no tactic `{name}`: {advice}")));
    }
    let args: Vec<_> = args.iter().map(|arg| confined(arg)).collect::<Result<_, _>>()?;
    let args: Vec<_> = args.iter().map(String::as_str).collect();
    Ok(match shared(name, &args) {
        Some(text) => Ltac { text, is_shared: true },
        None => Ltac {
            text: confined(&[&[confined(name)?.as_str()], &args[..]].concat().join(" "))?,
            is_shared: false,
        },
    })
}

fn shared(name: &str, args: &[&str]) -> Option<String> {
    let on =
        |pattern: &str, tactic: &str| format!("lazymatch goal with |- {pattern} => {tactic} end");
    let term = |text: &str| if lexer::is_name(text) { text.to_owned() } else { bracketed(text) };
    Some(match (name, args) {
        ("intro", []) => format!(
            r"multimatch goal with
| |- forall _, _ => intro
| |- ~ _ => intro
| |- _ /\ _ => split
| |- _ <-> _ => split; intro
| |- _ \/ _ => left + right
| |- _ = _ => reflexivity
| |- True => split{WITNESSES}
end"
        ),
        ("forall_intro", []) => "lazymatch goal with
| |- ?A -> ?B => assert_fails (idtac; lazymatch type of A with Prop => idtac end); intro
| |- forall _, _ => intro
end".into(),
        ("implies_intro", []) => on("?A -> ?B", "assert_succeeds (lazymatch type of A with Prop => idtac end); intro"),
        ("exists_intro", []) => format!("multimatch goal with{WITNESSES}\nend"),
        ("exists_intro", [witness]) => on("exists _, _", &format!("exists {}", term(witness))),
        ("and_intro", []) => on(r"_ /\ _", "split"),
        ("or_intro", []) => r"multimatch goal with |- _ \/ _ => left + right end".into(),
        ("iff_intro", []) => on("_ <-> _", "split; intro"),
        ("not_intro", []) => on("~ _", "intro"),
        ("ext", []) => "apply functional_extensionality; intro".into(),
        ("refl", []) => "lazymatch goal with\n| |- True => split\n| |- _ = _ => reflexivity\n| |- _ <-> _ => reflexivity\nend".into(),
        ("rewrite", ["<-", fact] | [fact, "<-"]) => format!("rewrite <- {fact}"),
        ("rewrite", [fact]) if lexer::is_name(fact) => format!("first [ rewrite {fact} | progress cbn [{fact}] | progress unfold {fact} ]"),
        ("simp", []) => SIMP.into(),
        ("cases", []) => format!(
            "multimatch goal with |- context [match ?t with _ => _ end] => destruct t eqn:? end
+ multimatch reverse goal with x : _ |- _ =>\n    {IS_DATA};\n    destruct x\n  end"
        ),
        ("cases", [subject]) => format!("destruct {} eqn:?", term(subject)),
        ("induct", []) => format!("intros; multimatch reverse goal with x : _ |- _ =>\n    {IS_DATA};\n    {INDUCTION_ON_X}\nend"),
        ("induct", [variable]) if lexer::is_name(variable) => {
            format!("intros; {}", bind(&[("x", variable)], &format!("\n    {INDUCTION_ON_X}")))
        }
        ("split_on_match", []) => format!(
            "match goal with
| |- context [match ?t with _ => _ end] =>\n    {SPLIT_ON_T}
| _ : context [match ?t with _ => _ end] |- _ =>\n    {SPLIT_ON_T}
end"
        ),
        ("induct_on_hyp", []) => format!(
            "intros; multimatch reverse goal with H : _ |- _ =>\n    {IS_PROOF};
    assert_fails (idtac; lazymatch type of H with _ = _ => idtac | forall _, _ => idtac end);
    induction H\nend"
        ),
        ("use_a_hyp", []) => format!(
            "multimatch goal with
| H : forall _, _ |- _ =>\n    {IS_PROOF};\n    apply H
| H : forall _, _ |- _ =>\n    {IS_PROOF};\n    edestruct H; eauto 2; clear H
end"
        ),
        ("invert_a_hyp", []) => format!("multimatch goal with H : _ |- _ =>\n    {IS_PROOF};\n    inversion H; try clear H\nend"),
        ("unfold_predicates", []) => unfolding("assert_succeeds (lazymatch type of t with Prop => idtac end);\n    "),
        ("unfold_definitions", []) => unfolding(""),
        ("strong_fert", []) => STRONG_FERT.into(),
        ("weak_fert", []) => WEAK_FERT.into(),
        _ => return None,
    })
}

/// Unfolds definitions for as long as one has a call `t` that passes `test`.
fn unfolding(test: &str) -> String {
    let head = "(let rec head t := lazymatch t with ?g _ => head g | _ => t end in head t)";
    let body = format!("{test}let f := {head} in\n    {IS_DEFINED};\n    progress unfold f in *");
    format!(
        "progress repeat match goal with\n| |- context [?t] =>\n    {body}\n| _ : context [?t] |- _ =>\n    {body}\nend"
    )
}
