//! As much of each kind of file as colouring it, and finding its theorems, takes.

use proofwire_formats::has_extension;
use std::path::Path;

/// Lists of words are separated by spaces.
pub(super) struct Grammar {
    extensions: &'static [&'static str],
    pub(super) line_comment: Option<&'static str>,
    /// What opens and closes a comment. These nest.
    pub(super) block_comment: Option<(&'static str, &'static str)>,
    /// What opens and closes literal text.
    pub(super) quotes: &'static [(&'static str, &'static str)],
    pub(super) has_escapes: bool,
    /// What a word may hold besides letters, digits, `_` and `'`.
    pub(super) joiners: &'static str,
    /// Words that state a theorem. The first list of which the file has any counts.
    pub(super) statements: &'static [&'static str],
    /// Keywords that the name of something new follows.
    pub(super) declarations: &'static str,
    pub(super) keywords: &'static str,
    /// Words that give up on a proof.
    pub(super) gaps: &'static str,
    /// What a new file holds.
    pub(super) starter: &'static str,
}

const PLAIN: Grammar = Grammar {
    extensions: &[],
    line_comment: Some("#"),
    block_comment: None,
    quotes: &[],
    has_escapes: false,
    joiners: "",
    statements: &[],
    declarations: "",
    keywords: "",
    gaps: "",
    starter: "",
};

const THEORY: Grammar = Grammar {
    extensions: &["pwt"],
    line_comment: Some("--"),
    statements: &["theorem lemma"],
    declarations: "data type fun const and theorem lemma axiom",
    keywords: "forall exists if then else let in match with end is not true false",
    starter: "\
-- Define types and functions, and state what holds of them.
-- Click a theorem, and press Run.

data Nat = Z | S (pred : Nat)

fun (+) : Nat -> Nat -> Nat
  | Z + n = n
  | S m + n = S (m + n)

theorem add_zero: n + Z = n
",
    ..PLAIN
};

const SMT_LIB: Grammar = Grammar {
    extensions: &["smt2"],
    line_comment: Some(";"),
    quotes: &[("\"", "\""), ("|", "|")],
    joiners: "-.:!?",
    statements: &["prove assert-not", "check-sat check-sat-assuming", "not"],
    declarations: "declare-datatype declare-sort declare-const declare-fun define-sort \
        define-const define-fun define-fun-rec :named",
    keywords: "assert assert-not prove check-sat check-sat-assuming declare-datatypes \
        define-funs-rec set-logic set-info set-option push pop reset exit forall exists let match \
        lambda par as ite and or not distinct true false",
    ..PLAIN
};

const VERNACULAR: Grammar = Grammar {
    extensions: &["v"],
    line_comment: None,
    block_comment: Some(("(*", "*)")),
    quotes: &[("\"", "\"")],
    declarations: "Theorem Lemma Fact Remark Corollary Proposition Property Example Definition \
        Fixpoint CoFixpoint Function Equations Inductive CoInductive Variant Record Structure Class \
        Instance Axiom Parameter Variable Variables Hypothesis Let Ltac Ltac2 Module Section End",
    keywords: "Proof Qed Defined Goal Require Import Export From Open Close Scope Notation Infix \
        Tactic Hint Set Unset Local Global Program Next Obligation Context Arguments Implicit \
        Check Print Search Compute Eval Prop Type forall exists fun fix match lazymatch multimatch \
        with end let in if then else as return where using by goal",
    gaps: "Admitted admit Abort give_up",
    starter: "\
(* State a lemma, admit it, and press Run. *)

Lemma add_zero : forall n, n + 0 = n.
Admitted.
",
    ..PLAIN
};

const ISAR: Grammar = Grammar {
    extensions: &["thy"],
    line_comment: None,
    block_comment: Some(("(*", "*)")),
    quotes: &[("\"", "\""), ("‹", "›"), ("\\<open>", "\\<close>")],
    statements: &["theorem lemma corollary proposition"],
    declarations: "theory theorem lemma corollary proposition definition fun function primrec \
        datatype inductive abbreviation locale class type_synonym record",
    keywords: "imports begin end where and proof qed by apply done using unfolding fixes assumes \
        shows fix assume show have then thus hence from with obtain case next also finally \
        moreover ultimately section subsection text declare",
    gaps: "sorry oops",
    ..PLAIN
};

const ML: Grammar = Grammar {
    extensions: &["ml", "sml", "sig"],
    line_comment: None,
    block_comment: Some(("(*", "*)")),
    quotes: &[("\"", "\""), ("`", "`")],
    has_escapes: true,
    declarations: "val fun datatype type exception structure signature functor Theorem",
    keywords: "let rec in end fn case of match with if then else and andalso orelse raise handle \
        open local struct sig Proof QED",
    gaps: "cheat",
    ..PLAIN
};

impl Grammar {
    pub(super) fn of(path: &Path) -> &'static Self {
        let fits = |it: &&Self| it.extensions.iter().any(|own| has_extension(path, own));
        [&THEORY, &SMT_LIB, &VERNACULAR, &ISAR, &ML].into_iter().find(fits).unwrap_or(&PLAIN)
    }
}

pub(super) fn is_among(word: &str, list: &str) -> bool {
    // Most words are in no list, which this finds quickly.
    list.contains(word) && list.split(' ').any(|it| it == word)
}
