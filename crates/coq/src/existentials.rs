//! Getting hold of existential variables, whose printed names Coq does not read back.
//!
//! They are found again by their order in the goal.

use crate::{ltac::standard::qualified, successes::MARK};

pub(crate) fn variable(index: usize) -> String {
    format!("existential{index}_")
}

fn each(body: &str) -> String {
    format!("match goal with |- context [ ?e_ ] => {body} | _ : context [ ?e_ ] |- _ => {body} end")
}

/// Prints every occurrence of one, in order.
pub(crate) fn listing() -> String {
    qualified(&format!("try ( {} )", each(&format!(r#"is_evar e_; idtac "{MARK}" e_; fail"#))))
}

/// The `let`s that bind the first so many, each to its [`variable`].
pub(crate) fn bound(count: usize) -> String {
    let mut lets = String::new();
    for index in 0..count {
        let is_new: String = (0..index)
            .map(|it| format!("; assert_fails (constr_eq e_ {})", variable(it)))
            .collect();
        let found = each(&format!("let _ := match goal with _ => is_evar e_{is_new} end in e_"));
        lets += &format!("let {} := {} in ", variable(index), qualified(&found));
    }
    lets
}
