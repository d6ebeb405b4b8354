//! The built-in prover's counterparts of names that Tinker's provers commonly use.

use super::{Call, IDENTITY, Role};
use proofwire_core::{TypeExpr, variables::sole_use};

/// Isabelle's and ProofPower's names for what the built-in prover has.
const USUAL_TACTICS: [(&str, &[&str]); 14] = [
    (IDENTITY, &["all", "all_tac", "id", "id_tac", "identity", "skip"]),
    ("and_intro", &["conjI", "∧_tac", "strip_∧", "strip_∧_concl_tac"]),
    ("or_intro", &["disjCI"]),
    ("implies_intro", &["impI", "⇒_tac", "strip_⇒_concl_tac"]),
    ("iff_intro", &["iffI", "⇔_tac"]),
    ("not_intro", &["notI"]),
    (
        "as_implication",
        &["strip_∨_concl_tac", "strip_⇔_concl_tac", "strip_¬_concl_tac", "strip_if_concl_tac"],
    ),
    ("try_close", &["check_new_asms_tac"]),
    ("forall_intro", &["allI", "∀_tac", "simple_∀_tac"]),
    ("exists_intro", &["exI", "∃_tac"]),
    ("refl", &["refl", "TrueI", "t_tac"]),
    ("assumption", &["atac", "assume_tac", "concl_in_asms_tac"]),
    ("simp", &["simp_tac", "asm_simp_tac", "asm_full_simp_tac", "asm_rewrite_tac"]),
    ("ripple", &["ripple_step", "ripple_tac"]),
];
const USUAL_ATOMS: [(&str, &[&str]); 8] = [
    ("any", &["is_term", "is_bound", "ENV_all_asms", "taut_simp"]),
    ("top_symbol(and)", &["is_conj"]),
    ("not(top_symbol(and))", &["is_not_conj"]),
    ("top_symbol(forall)", &["is_forall"]),
    ("top_symbol(exists)", &["is_exists"]),
    ("measure_reducible", &["measure_reduces"]),
    ("hyp_embeds; measure_reducible", &["can_ripple"]),
    ("not(measure_reducible); or(hyp_bck_res, hyp_subst)", &["rippled"]),
];

/// Those that take one hypothesis or term, as ours do.
const TACTICS_ON_A_VALUE: [(&str, &[&str]); 4] = [
    (
        "destruct",
        &[
            "elim_∧_asm_tac",
            "elim_∨_asm_tac",
            "elim_⇒_asm_tac",
            "elim_⇔_asm_tac",
            "elim_¬_asm_tac",
            "elim_if_asm_tac",
        ],
    ),
    ("drop", &["drop_asm_tac"]),
    ("cases", &["cases_tac", "case_tac"]),
    ("exists_intro", &["∃_tac"]),
];

/// ProofPower's connectives, each as a pattern.
const CONNECTIVES: [(&str, &str); 8] = [
    ("conj", "_ && _"),
    ("disj", "_ || _"),
    ("implies", "_ -> _"),
    ("equiv", "_ <-> _"),
    ("not", "not _"),
    ("if_then_else", "if _ then _ else _"),
    ("forall", "forall x. _"),
    ("exists", "exists x. _"),
];
/// What is no literal when it is denied.
const COMPOUNDS: [&str; 5] = ["_ && _", "_ || _", "_ -> _", "_ <-> _", "not _"];

impl Call {
    /// The built-in prover's nearest counterpart, for the names that Tinker's provers commonly use.
    pub fn usual_replacement(&self) -> Option<&'static str> {
        let key = match (self.role, self.name.as_str(), self.plain_args().as_slice()) {
            (Role::Tactic, "rule" | "rule_tac" | "rtac", [.., theorem]) => {
                theorem.strip_prefix("HOL.").unwrap_or(theorem)
            }
            (_, name, _) => name,
        };
        let table = if self.role == Role::Tactic { &USUAL_TACTICS[..] } else { &USUAL_ATOMS };
        let found = table.iter().find(|(_, theirs)| theirs.contains(&key)).map(|(ours, _)| *ours);
        found.filter(|ours| *ours != self.name || !self.args.is_empty() || *ours == IDENTITY)
    }

    /// As [`Call::usual_replacement`], and also where the counterpart depends on the arguments.
    pub fn suggestion(&self) -> Option<String> {
        let with_arguments = match self.role {
            Role::Tactic => self.tactic_on_a_value(),
            Role::Atom => self.pattern(),
        };
        with_arguments
            .map(|it| it.to_string())
            .or_else(|| self.usual_replacement().map(str::to_owned))
    }

    fn tactic_on_a_value(&self) -> Option<TypeExpr> {
        let (ours, _) = TACTICS_ON_A_VALUE.iter().find(|it| it.1.contains(&self.name.as_str()))?;
        let [value] = self.plain_args()[..] else { return None };
        sole_use(value).map(|_| atom(ours, [value.to_owned()]))
    }

    fn pattern(&self) -> Option<TypeExpr> {
        let args: Vec<_> = self.plain_args().into_iter().map(|it| it.trim_matches('"')).collect();
        let denials = |name: &str| COMPOUNDS.map(|it| format!("{name} : not ({it}) |- _"));
        Some(match (self.name.as_str(), &args[..]) {
            ("ENV_bind", ["concl", variable]) => atom("matches", [(*variable).to_owned()]),
            ("ENV_bind", [value, variable]) if sole_use(value).is_some() => {
                atom("let", [variable, value].map(|it| (*it).to_owned()))
            }
            ("ENV_hyp_match", ["hyps", pattern, ..]) => {
                atom("matches", [format!("_ : {pattern} |- _")])
            }
            ("ENV_top_symb_asm", ["hyps", symbol, variable]) => {
                let (_, pattern) = CONNECTIVES.iter().find(|(each, _)| each == symbol)?;
                atom("matches", [format!("{variable} : {pattern} |- _")])
            }
            ("ENV_top_symb_non_literal_asm", ["hyps", "not", variable]) => {
                atom("matches", denials(variable))
            }
            ("h_not_var" | "h_not_literal", ["not"]) => atom("matches", denials("_")),
            ("c_not_var", ["not"]) => atom("top_symbol", ["not".to_owned()]),
            ("asm_to_strip", []) => TypeExpr::Or(vec![
                atom("hyp_top_symbol", ["and", "or", "implies", "iff", "ite"].map(String::from)),
                atom("matches", denials("_")),
            ]),
            _ => return None,
        })
    }
}

fn atom(name: &str, args: impl IntoIterator<Item = String>) -> TypeExpr {
    TypeExpr::Atom { name: name.to_owned(), args: args.into_iter().collect() }
}
