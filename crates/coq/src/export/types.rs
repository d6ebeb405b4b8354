//! Goal types that bind or use variables, or ask for a subgoal's place. Each match goes on to the
//! rest of the proof from inside a `multimatch`, so Ltac backtracks into the next as a run does.

use super::{
    graphs::choice,
    variables::{filled, uses_any},
    vocabulary::{TURNSTILE, Vocabulary},
};
use crate::ltac::{Inexpressible, atoms, binder::Binder, bracketed};
use proofwire_core::{
    TypeExpr, TypeText,
    variables::{Role, in_argument},
};

/// Each `or` repeats what follows it, so a type could grow beyond use.
const MAX_BYTES: usize = 1 << 20;

/// Which subgoal of a step a wire is tried on, from 1. `None` for any that no wire singles out.
pub(super) type Position = Option<usize>;

/// What a goal has yet to pass.
#[derive(Clone, Copy)]
enum Hurdle<'a> {
    Type(&'a TypeExpr),
    /// The end of a `first`, which began with this many choices open.
    Commit(usize),
}

impl Vocabulary<'_> {
    /// A tactic that runs `onward` for each match of a type.
    pub(super) fn admitting(
        &mut self,
        text: &TypeText,
        position: Position,
        onward: &str,
    ) -> Result<String, String> {
        let opened = self.strategy.open_type(text)?;
        if !self.is_a_mere_test(&opened) {
            return self.pass(vec![Hurdle::Type(&opened)], 0, position, onward);
        }
        Ok(match self.test(text)? {
            Some(test) => format!("{test}; {onward}"),
            None => onward.to_owned(),
        })
    }

    /// A tactic that leaves the goal as it is, and succeeds once if it has a type that counts no subgoals.
    pub(super) fn passing(&mut self, text: &TypeText) -> Result<String, String> {
        fn counts(goal_type: &TypeExpr) -> bool {
            matches!(goal_type, TypeExpr::Subgoal(_)) || goal_type.parts().iter().any(counts)
        }
        let opened = self.strategy.open_type(text)?;
        if counts(&opened) {
            return Err("it asks which subgoal a goal is".into());
        }
        if self.is_a_mere_test(&opened) {
            return Ok(self.test(text)?.unwrap_or_else(|| "idtac".into()));
        }
        Ok(format!("assert_succeeds (idtac; {} )", self.admitting(text, None, "idtac")?))
    }

    /// Whether any part of a type binds a variable that is read.
    pub(super) fn binds_anything(&self, goal_type: &TypeExpr) -> bool {
        match goal_type {
            TypeExpr::Not(_) => false,
            TypeExpr::Atom { args, .. } => self.binds(args),
            other => other.parts().iter().any(|part| self.binds_anything(part)),
        }
    }

    fn is_a_mere_test(&self, goal_type: &TypeExpr) -> bool {
        match goal_type {
            TypeExpr::Subgoal(_) => false,
            TypeExpr::Atom { args, .. } => !uses_any(args) && !self.binds(args),
            other => other.parts().iter().all(|part| self.is_a_mere_test(part)),
        }
    }

    fn binds(&self, args: &[String]) -> bool {
        let mut found = args.iter().flat_map(|arg| in_argument(arg));
        found.any(|it| it.role == Role::Binds && self.variables.has(&it.name))
    }

    /// `hurdles` has the next one last. `choices` counts the open choices, each of which takes one off
    /// the level of a `fail`.
    fn pass(
        &mut self,
        mut hurdles: Vec<Hurdle<'_>>,
        choices: usize,
        position: Position,
        onward: &str,
    ) -> Result<String, String> {
        let goal_type = match hurdles.pop() {
            None => return Ok(onward.to_owned()),
            Some(Hurdle::Commit(outer)) => {
                let rest = self.pass(hurdles, choices + 1, position, onward)?;
                return Ok(format!("{} + fail {}", bracketed(&rest), choices - outer));
            }
            Some(Hurdle::Type(goal_type)) => goal_type,
        };
        let test = match goal_type {
            _ if self.is_a_mere_test(goal_type) => self.compile(goal_type, 0)?,
            TypeExpr::Subgoal(number) if position != Some(*number) => return Ok("fail".into()),
            TypeExpr::And(parts) => {
                hurdles.extend(parts.iter().rev().map(Hurdle::Type));
                return self.pass(hurdles, choices, position, onward);
            }
            TypeExpr::First(inner) => {
                hurdles.extend([Hurdle::Commit(choices), Hurdle::Type(inner)]);
                return self.pass(hurdles, choices, position, onward);
            }
            TypeExpr::Or(parts) => {
                let mut branches = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    let hurdles = [&hurdles[..], &[Hurdle::Type(part)]].concat();
                    let choices = choices + usize::from(index + 1 < parts.len());
                    branches.push(self.pass(hurdles, choices, position, onward)?);
                    if branches.iter().map(String::len).sum::<usize>() > MAX_BYTES {
                        return Err("its Ltac would be longer than the limit of 1 MiB".into());
                    }
                }
                return Ok(bracketed(&choice(branches, " + ")));
            }
            TypeExpr::Not(inner) => {
                let inner = self.pass(vec![Hurdle::Type(inner)], 0, position, "idtac")?;
                format!("assert_fails {}", bracketed(&inner))
            }
            TypeExpr::Atom { name, args } if self.binds(args) => {
                let choices = choices + usize::from(name != "let");
                let rest = self.pass(hurdles, choices, position, onward)?;
                return self.each_match(name, args, &rest);
            }
            TypeExpr::Atom { name, args } => {
                let args: Vec<_> = args.iter().map(|arg| filled(arg)).collect();
                let test = atoms::translate(name, &args, &self.variables.names(), TURNSTILE)
                    .map_err(|Inexpressible(why)| why)?;
                format!("assert_succeeds (idtac; {test} )")
            }
            _ => "idtac".into(),
        };
        Ok(format!("{test}; {}", bracketed(&self.pass(hurdles, choices, position, onward)?)))
    }

    fn each_match(&self, name: &str, args: &[String], rest: &str) -> Result<String, String> {
        let args: Vec<_> = args.iter().map(|arg| filled(arg)).collect();
        let binder = Binder::new(name, &args, &self.variables.names())
            .ok_or_else(|| atoms::cannot_bind(name))?;
        let binder = binder.map_err(|Inexpressible(why)| why)?;
        let body = format!("idtac; {}", bracketed(rest));
        Ok(format!("idtac; {}", binder.around("multimatch", TURNSTILE, &body)))
    }
}
