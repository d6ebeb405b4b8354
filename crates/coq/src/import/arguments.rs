//! The arguments of a call: values for a graph tactic's parameters, or tactics that are drawn too.

use super::{
    habits::Reach,
    lower::{Lowering, has_control},
    reasons::Reason,
    rules::preface,
    scope::{LocalGroup, Meaning, Scope},
    syntax::{Atom, Binding, Form, Tactic},
};
use crate::{ide::Answer, lexer, ltac::tactics};
use std::rc::Rc;

/// As its author wrote it.
pub(super) enum Argument<'a> {
    Name(&'a str),
    /// What `ltac:( … )` holds.
    Tactic(&'a Tactic),
    /// With its quotation.
    Value(String),
}

pub(super) enum Passed {
    Text(String),
    Tactic(Rc<LocalGroup>, usize),
}

fn term(parts: &[&str]) -> Argument<'static> {
    let text = parts.concat();
    let inner =
        text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(|_| parts.len() == 1);
    // The parentheses of a pair are its own.
    let is_bare =
        |inner: &&str| lexer::outside_brackets(inner).all(|it| ![",", ";", "|"].contains(&it.text));
    Argument::Value(format!("constr:({})", inner.filter(is_bare).unwrap_or(&text)))
}

/// `None` if one has a form that a box's argument cannot have.
pub(super) fn of<'a>(atom: &'a Atom, text: &'a str) -> Option<Vec<Argument<'a>>> {
    let (all, mut quoted, mut arguments) = (atom.texts(text), atom.quoted.iter(), Vec::new());
    let mut items = &all[1..];
    loop {
        let (argument, taken) = match *items {
            [] => return Some(arguments),
            ["ltac", ":", _, ..] => (Argument::Tactic(quoted.next()?), 3),
            ["constr" | "uconstr" | "ident", ":", _, ..] => {
                (Argument::Value(items[..3].concat()), 3)
            }
            [_, ":", ..]
            | ["_" | "()" | "eval" | "fresh" | "type" | "context" | "numgoals", ..] => return None,
            [_, "%", _, ..] => (term(&items[..3]), 3),
            ["@", _, ..] => (term(&items[..2]), 2),
            [name, ..] if lexer::is_name(name) => (Argument::Name(name), 1),
            [only, ..] if only.starts_with(['(', '[']) || only.parse::<u64>().is_ok() => {
                (term(&[only]), 1)
            }
            _ => return None,
        };
        arguments.push(argument);
        items = &items[taken..];
    }
}

impl Lowering<'_, '_> {
    pub(super) fn argument(
        &mut self,
        argument: Argument<'_>,
        param: &str,
        scope: &Scope,
    ) -> Answer<Result<Passed, Reason>> {
        let tactic = match argument {
            Argument::Tactic(tactic) => tactic,
            Argument::Name(name) => return self.named_argument(name, scope),
            Argument::Value(value) => {
                // Only the syntax of a value needs looking over, and Coq has read that.
                let text = scope.embed(&value).text;
                return Ok(if text.starts_with("let ") {
                    Err(Reason::Pattern)
                } else {
                    Ok(Passed::Text(text))
                });
            }
        };
        let text = tactic.text(scope.text());
        if lexer::is_name(&text) && scope.get(&text).is_some() {
            return self.named_argument(&text, scope);
        }
        let (params, value) = match &tactic.form {
            Form::Fun(params, body) => (params.clone(), (**body).clone()),
            _ => (Vec::new(), tactic.clone()),
        };
        let habits = self.study.of(
            self.library,
            scope.text(),
            &value,
            &scope.hiding(params.iter()).habits(),
        )?;
        if habits.is_eager && params.is_empty() {
            return Ok(Err(Reason::EagerArgument));
        }
        let is_simple =
            !has_control(tactic, scope.text()) && habits.level == 0 && habits.reach != Reach::All;
        if is_simple && let (text, None) = self.embed(&text, scope) {
            return Ok(Ok(Passed::Text(format!("ltac:({text})"))));
        }
        let bindings = vec![(
            Binding { name: param.to_owned(), params, value, span: tactic.span.clone() },
            habits,
        )];
        let preface = preface(false, &bindings, scope);
        Ok(Ok(Passed::Tactic(
            Rc::new(LocalGroup { bindings, is_recursive: false, scope: scope.clone(), preface }),
            0,
        )))
    }

    fn named_argument(&mut self, name: &str, scope: &Scope) -> Answer<Result<Passed, Reason>> {
        match scope.get(name) {
            Some(Meaning::Variable(variable, _)) => {
                return Ok(Ok(Passed::Text(format!("${variable}"))));
            }
            Some(Meaning::Tactic(group, index)) => {
                return Ok(Ok(Passed::Tactic(Rc::clone(group), *index)));
            }
            None => {}
        }
        if let Some(printed) = self.library.printed(name)? {
            let habits = self.study.of_name(self.library, name)?;
            let takes_arguments = !printed.binding.params.is_empty();
            if habits.is_eager && !takes_arguments {
                return Ok(Err(Reason::EagerArgument));
            } else if habits.level > 0 || habits.reach == Reach::All {
                return Ok(Err(Reason::FailureLevel));
            } else if !takes_arguments
                && self.is_wanted(name, scope)?
                && let Ok(definition) = self.drawable(name)?
            {
                self.begin(&definition, scope.depth + 1);
                return Ok(Ok(Passed::Text(definition.name.clone())));
            }
        }
        Ok(Ok(Passed::Text(if tactics::is_shared(name) {
            format!("ltac:({name})")
        } else {
            name.to_owned()
        })))
    }
}
