//! A branch of a `match goal`, cut where it stops looking at the goal and starts to change it.

use super::shape::{Shape, is_guard, shape, used_variables};

pub(crate) struct Branch {
    /// The pattern, the arrow, and the guards and `let`s that follow.
    pub(crate) lead: String,
    pub(crate) action: String,
    /// Those that the lead binds and the action uses.
    pub(crate) variables: Vec<String>,
}

impl Branch {
    pub(crate) fn new(pattern: &str, body: &str) -> Self {
        let (mut lead, mut action, mut computed) =
            (format!("{pattern} => "), body.to_owned(), Vec::new());
        loop {
            action = match shape(&action) {
                Shape::Then(parts) if is_guard(parts[0]) => {
                    lead += &format!("{}; ", parts[0]);
                    parts[1..].join("; ")
                }
                Shape::Compute { name, value, body } => {
                    lead += &format!("let {name} := {value} in ");
                    computed.push(name.to_owned());
                    body.to_owned()
                }
                _ => break,
            };
        }
        computed.extend(used_variables(pattern, &action).into_iter().map(str::to_owned));
        Self { lead, action, variables: computed }
    }
}
