//! Proofs as `apply` scripts.

use proofwire_trees::{Derivation, Draft, Move};

/// Those that work on the first goal alone, and so need no `[1]`.
const ON_THE_FIRST_GOAL: &str = "rule erule drule frule rule_tac erule_tac drule_tac rotate_tac subst \
    simp clarsimp clarify assumption contradiction blast fast force fastforce arith linarith \
    presburger metis meson cases case_tac induct induction induct_tac intro elim";

pub(super) fn drafts(derivation: &Derivation<'_>) -> Vec<Draft> {
    let is_plain = |step: &Move<'_>| {
        let is_local = |method: &str| {
            let name = method.split_whitespace().next();
            ON_THE_FIRST_GOAL.split_whitespace().any(|it| Some(it) == name)
        };
        let unquoted: String = step.step.tactic.split('"').step_by(2).collect();
        step.goals == 1 || step.step.skipped == 0 && unquoted.split([',', '|']).all(is_local)
    };
    let mut drafts = vec![draft(derivation, is_plain), draft(derivation, |_| false)];
    drafts.dedup();
    drafts
}

fn draft(derivation: &Derivation<'_>, is_plain: impl Fn(&Move<'_>) -> bool) -> Draft {
    let mut lines: Vec<_> =
        derivation.opening.iter().map(|it| format!("apply {}", atomic(it))).collect();
    for step in derivation.moves() {
        if step.position > 0 {
            lines.push(format!("prefer {}", step.position + 1));
        }
        let restriction = if is_plain(&step) { "" } else { "[1]" };
        lines.push(format!(
            "apply {}{restriction}",
            atomic(&step.step.tactic.replace('\n', "\n  "))
        ));
        lines.extend(std::iter::repeat_n("back".to_owned(), step.step.skipped));
    }
    let ending = match (derivation.others, derivation.open_goals()) {
        (Some(_), _) => "",
        (None, 0) => "done",
        (None, _) => "sorry",
    };
    Draft { body: lines.join("\n"), ending: ending.into() }
}

fn atomic(method: &str) -> String {
    let is_name =
        |text: &str| text == "-" || text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let bare = method.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(method);
    if is_name(bare) { bare.to_owned() } else { format!("({method})") }
}
