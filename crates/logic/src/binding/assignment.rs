//! The goal type `let`, which gives a variable a value and fits every goal.

use super::Bindings;
use crate::{
    goal::Sequent,
    kernel::Term,
    signature::Signature,
    syntax::print::{Printer, Types},
};
use proofwire_core::variables::{Part, Value, is_variable_name, show_parts};

pub(crate) const LET: &str = "let";
pub(crate) const LET_HELP: &str =
    "Fits every goal, and binds: let(?x, \"S $n\", term) to a term, let(?x, app_nil) to a text";

/// What `let` gives its variable.
pub(crate) enum Assigned<'a> {
    Ready(Value),
    /// It is still to be read in the goal.
    Term(&'a [Part]),
}

pub(crate) fn assigned(args: &[Vec<Part>]) -> Result<Assigned<'_>, String> {
    let usage = || {
        "the goal type `let` takes a variable and a value, as in `let(?x, \"S Z\", term)`"
            .to_owned()
    };
    let [variable, value, kind @ ..] = args else { return Err(usage()) };
    if kind.len() > 1 || !show_parts(variable).strip_prefix('?').is_some_and(is_variable_name) {
        return Err(usage());
    }
    match (kind.first().map(|it| show_parts(it)).as_deref(), &value[..]) {
        (Some("term" | "prop"), parts) => Ok(Assigned::Term(parts)),
        (None | Some("thm" | "thms"), [Part::Value(value)]) => Ok(Assigned::Ready(value.clone())),
        (None | Some("thm" | "thms"), [] | [Part::Text(_)]) => {
            Ok(Assigned::Ready(Value::written(&show_parts(value))))
        }
        (None | Some("thm" | "thms"), _) => Err(format!(
            "`let` puts a value only into a `term`, so not into `{}`",
            show_parts(value)
        )),
        (Some(other), _) => {
            Err(format!("`let` has no kind `{other}`; it has `term`, `prop`, `thm` and `thms`"))
        }
    }
}

impl Bindings {
    pub(crate) fn value(&mut self, signature: &Signature, goal: &Sequent, term: Term) -> Value {
        let text = Printer::new(signature, Types::Hidden, goal.formulas()).term(&term);
        Value::found(text, self.key(term))
    }
}
