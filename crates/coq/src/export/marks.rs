//! Goals that wait at the outputs of a graph tactic until its whole result is there, as `once` and
//! `subgoal(n)` need. Ltac then knows neither a goal's output nor its variables, so both are left in
//! the goal as local definitions, and taken out again.

use crate::ltac::{bracketed, pattern::ltac_name};
use proofwire_core::Variable;

pub(super) struct Marks {
    pub(super) outputs: usize,
    /// Those that the graph tactic hands out.
    pub(super) variables: Vec<Variable>,
}

/// Makes `mark_` a definition's name.
fn named(what: &str) -> String {
    format!("let mark_ := ipattern:(proofwire_{what}) in")
}

fn numeral(number: usize) -> String {
    format!("{}Init.Datatypes.O{}", "(Init.Datatypes.S ".repeat(number), ")".repeat(number))
}

impl Marks {
    pub(super) fn are_needed(&self) -> bool {
        self.outputs > 1 || self.outputs == 1 && !self.variables.is_empty()
    }

    /// What is done with a goal at an output.
    pub(super) fn leave(&self, output: usize) -> String {
        if !self.are_needed() {
            return "idtac".into();
        }
        let mut tactic = format!("({} pose (mark_ := {}))", named("output"), numeral(output));
        for variable in self.variables.iter().map(|it| ltac_name(it.as_str())) {
            tactic += &format!("; try ({} pose (mark_ := {variable}))", named(&variable));
        }
        tactic
    }

    /// Takes the marks out, and goes on with the tactic for the goal's output.
    pub(super) fn take(&self, mut onward: Vec<String>) -> String {
        if !self.are_needed() {
            return onward.pop().unwrap_or_else(|| "fail".into());
        }
        let value = "eval cbv delta [mark_] in mark_";
        let mut tactic = format!("{} let output_ := {value} in clear mark_; ", named("output"));
        for variable in self.variables.iter().map(|it| ltac_name(it.as_str())) {
            tactic += &format!(
                "{} let {variable} := match goal with _ => {value} | _ => constr:(Prop) end in try clear mark_; ",
                named(&variable)
            );
        }
        let rule = |(output, rest): (usize, &String)| {
            format!("| {} => {} ", numeral(output), bracketed(rest))
        };
        let rules: String = onward.iter().enumerate().map(rule).collect();
        bracketed(&format!("{tactic}lazymatch output_ with {rules}end"))
    }
}
