//! Proofs as scripts for the subgoal package.

use proofwire_trees::{Derivation, Draft};

pub(super) fn drafts(derivation: &Derivation<'_>) -> Vec<Draft> {
    let ending = match derivation.opening {
        _ if derivation.open_goals() > 0 || derivation.others.is_some() => String::new(),
        // The name is then the goal's own.
        [_, ..] => format!("val {}_thm = pop_thm ();", derivation.name),
        [] if !super::is_name(derivation.name) => "pop_thm ();".into(),
        [] => format!("val {} = pop_thm ();", derivation.name),
    };
    let draft = |tactics: Vec<String>| {
        let applied = tactics.into_iter().map(|tactic| format!("a ({tactic});"));
        let lines: Vec<_> = derivation.opening.iter().cloned().chain(applied).collect();
        Draft { body: lines.join("\n"), ending: ending.clone() }
    };
    // The package merges equal subgoals, after which tactics one by one meet the wrong goals.
    let as_one = draft(vec![one_tactic(derivation)]);
    let moves = derivation.moves();
    if moves.iter().any(|it| it.position > 0) {
        return vec![as_one];
    }
    vec![draft(moves.into_iter().map(|it| it.step.tactic.clone()).collect()), as_one]
}

fn one_tactic(derivation: &Derivation<'_>) -> String {
    let mut proofs: Vec<String> = Vec::new();
    for (step, subgoals) in derivation.nodes.iter().rev() {
        let below: Vec<_> = proofs.drain(proofs.len().saturating_sub(*subgoals)..).rev().collect();
        proofs.push(match (step.map(|it| it.tactic.as_str()), &below[..]) {
            (None, _) => "id_tac".into(),
            (Some(""), [only]) => only.clone(),
            (Some(tactic), []) => format!("({tactic})"),
            (Some(tactic), [only]) => format!("(({tactic})\n  THEN {only})"),
            (Some(tactic), _) => format!("(({tactic}) THEN_LIST [\n  {}])", below.join(",\n  ")),
        });
    }
    proofs.pop().unwrap_or_default()
}
