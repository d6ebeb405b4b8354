//! Calls of other tactics, each of which becomes a graph tactic of that name.

use super::{
    habits::Reach,
    library::Definition,
    lower::{Drawn, Lowering, MAX_BOXES, has_control, hides_control},
    parser,
    plan::{Content, Named, Plan, Runs, Step},
    reasons::Reason,
    scope::{Holds, LocalGroup, Meaning, Scope},
    syntax::{Atom, Binding, Form, Tactic},
};
use crate::{
    ide::Answer,
    lexer,
    ltac::{known::Goals, tactics},
};
use proofwire_core::{Variable, fresh_name, variables::sole_use, written::KeptText};
use std::rc::Rc;

/// An argument of a call, as its author wrote it.
enum Argument<'a> {
    Name(&'a str),
    /// What `ltac:( … )` holds.
    Tactic(&'a str),
    /// With its quotation.
    Value(String),
}

/// `None` if one has a form that a box's argument cannot have.
fn arguments<'a>(mut items: &[&'a str]) -> Option<Vec<Argument<'a>>> {
    let mut arguments = Vec::new();
    loop {
        let term = |parts: &[&str]| {
            let text = parts.concat();
            let is_bracketed = parts.len() == 1 && text.starts_with('(');
            Argument::Value(if is_bracketed {
                format!("constr:{text}")
            } else {
                format!("constr:({text})")
            })
        };
        let (argument, taken) = match *items {
            [] => return Some(arguments),
            ["ltac", ":", inner, ..] => {
                (Argument::Tactic(inner.strip_prefix('(')?.strip_suffix(')')?), 3)
            }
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
    /// Draws the tactics that are waiting, and those that they call.
    pub(super) fn lower_waiting(&mut self) -> Answer<()> {
        while let Some(scope) = self.waiting.pop_front() {
            let definition = Rc::clone(&scope.definition);
            let mut named = self.graph_tactic(&definition.binding, scope.clone())?;
            named.notes.extend(definition.remark.clone());
            named.notes.extend(self.comments_before(definition.binding.span.end, &scope));
            self.named.insert(definition.name.clone(), named);
            if let Some(objection) = self.library.objection(&std::mem::take(&mut self.texts))? {
                let why = format!("Coq cannot read a part of it by itself: {objection}");
                self.lessons.refused.insert(definition.name.clone(), why);
            }
        }
        Ok(())
    }

    fn graph_tactic(&mut self, binding: &Binding, mut scope: Scope) -> Answer<Named> {
        let params: Vec<_> =
            binding.params.iter().map(|it| scope.bind(it, Holds::Argument)).collect();
        let outer = std::mem::take(&mut self.bound);
        let plan = self.lower(&binding.value, &scope)?;
        let bound = std::mem::replace(&mut self.bound, outer);
        let locals = bound.into_iter().filter(|it| !params.contains(it)).collect();
        Ok(Named { params, locals, plan, notes: Vec::new() })
    }

    pub(super) fn begin(&mut self, definition: &Rc<Definition>, depth: usize) {
        if self.begun.insert(definition.name.clone()) {
            self.waiting.push_back(Scope::new(Rc::clone(definition), depth));
        }
    }

    /// A definition that can be drawn, or why it cannot.
    pub(super) fn drawable(&mut self, name: &str) -> Answer<Result<Rc<Definition>, Reason>> {
        if !Self::is_a_tactic(self.study.of_name(self.library, name)?) {
            return Ok(Err(Reason::Value));
        }
        let found = self.library.confirmed(name)?;
        let found =
            found.and_then(|it| self.lessons.refused.get(&it.name).cloned().map_or(Ok(it), Err));
        Ok(found.map_err(Reason::Unconfirmed))
    }

    /// Whether the user wants an Ltac drawn that is called from this scope.
    fn is_wanted(&mut self, name: &str, scope: &Scope) -> Answer<bool> {
        let Some(printed) = self.library.printed(name)? else { return Ok(false) };
        if self.begun.contains(&printed.name) {
            return Ok(true);
        }
        let is_at_home = self.library.origin(name)? == self.origin;
        Ok(self.boxes < MAX_BOXES
            && match self.depth {
                None => is_at_home,
                Some(depth) => {
                    scope.depth < depth && (is_at_home || !self.library.is_standard(name)?)
                }
            })
    }

    pub(super) fn atom(&mut self, atom: &Atom, tactic: &Tactic, scope: &Scope) -> Drawn {
        let (items, text) = (atom.texts(scope.text()), tactic.text(scope.text()));
        let is_notation = self.library.grammar.is_notation(&items);
        let call = match (&items[..], &atom.last_argument, scope.get(items[0])) {
            (["idtac"], None, _) => return Ok(Ok(Step::Skip)),
            (["now"], Some(inner), _)
                if has_control(inner, scope.text()) && self.library.is_standard("easy")? =>
            {
                return self.now(inner, tactic, scope);
            }
            _ if is_notation => None,
            (_, None, Some(Meaning::Tactic(group, index))) => {
                self.local_call(group, *index, &items, tactic, scope)?
            }
            (_, None, None) if self.is_wanted(items[0], scope)? => match self.drawable(items[0])? {
                Ok(callee) => {
                    let call =
                        self.call(&callee.name, &callee.binding.params, &items, tactic, scope)?;
                    if matches!(call, Some(Ok(_))) {
                        self.begin(&callee, scope.depth + 1);
                    }
                    call
                }
                Err(reason) => Some(Err(reason)),
            },
            _ => None,
        };
        Ok(call.unwrap_or_else(|| match has_control(tactic, scope.text()) {
            true => Err(Reason::Argument),
            false => Ok(self.text_box(&text, tactic, scope, None)),
        }))
    }

    /// `now t` is `t; easy`.
    fn now(&mut self, inner: &Tactic, at: &Tactic, scope: &Scope) -> Drawn {
        let Ok(Step::Then(mut plans)) = self.sequence(&[inner], scope)? else {
            return Ok(Err(Reason::Argument));
        };
        let easy = self.boxed(Runs::Text("easy".into()), Vec::new(), at, scope);
        let easy = self.frame(at, scope).with(easy);
        plans.push(Plan { label: "easy".into(), goals: Goals::None, backtracks: false, ..easy });
        Ok(Ok(Step::Then(plans)))
    }

    fn local_call(
        &mut self,
        group: &Rc<LocalGroup>,
        index: usize,
        items: &[&str],
        at: &Tactic,
        scope: &Scope,
    ) -> Answer<Option<Result<Step, Reason>>> {
        let (binding, habits) = &group.bindings[index];
        if !Self::is_a_tactic(*habits) {
            return Ok(Some(Err(Reason::Value)));
        }
        let owner = &scope.definition.name;
        // Drawn within another graph, the same text may have other variables.
        let key = (owner.clone(), binding.span.start, vec![group.preface.clone()]);
        let name = match self.local_names.get(&key) {
            Some(name) => name.clone(),
            None => {
                let name = fresh_name(&format!("{} in {owner}", binding.name), |it| {
                    self.begun.contains(it)
                });
                self.begun.insert(name.clone());
                self.local_names.insert(key, name.clone());
                let named = self.graph_tactic(binding, within(group))?;
                self.named.insert(name.clone(), named);
                name
            }
        };
        self.call(&name, &binding.params, items, at, scope)
    }

    /// `None` if it is not given just its parameters.
    fn call(
        &mut self,
        name: &str,
        params: &[String],
        items: &[&str],
        at: &Tactic,
        scope: &Scope,
    ) -> Answer<Option<Result<Step, Reason>>> {
        let Some(written) = arguments(&items[1..]).filter(|it| it.len() == params.len()) else {
            return Ok(None);
        };
        let (mut args, mut kept) = (Vec::new(), Vec::new());
        for (argument, param) in written.into_iter().zip(params) {
            let param = (name.to_owned(), Variable::from(param.as_str()));
            match self.argument(argument, &param, at, scope, &mut kept)? {
                Ok(text) => args.push(text),
                Err(reason) => return Ok(Some(Err(reason))),
            }
        }
        Ok(Some(Ok(self.boxed(Runs::Call { name: name.to_owned(), args }, kept, at, scope))))
    }

    fn argument(
        &mut self,
        argument: Argument<'_>,
        param: &(String, Variable),
        at: &Tactic,
        scope: &Scope,
        kept: &mut Vec<KeptText>,
    ) -> Answer<Result<String, Reason>> {
        let ltac = match argument {
            Argument::Value(text) => text,
            Argument::Name(name) if matches!(scope.get(name), Some(Meaning::Variable(..))) => {
                let (text, _) = self.embed(name, scope);
                // Only a recursion that hands a parameter on as itself is known not to paste it.
                if (&scope.definition.name, sole_use(&text).as_ref()) != (&param.0, Some(&param.1))
                {
                    self.note_as_pasted(&text, scope);
                }
                return Ok(Ok(text));
            }
            Argument::Name(name)
                if scope.get(name).is_none() && !self.library.is_defined(name)? =>
            {
                return Ok(Ok(name.to_owned()));
            }
            Argument::Name(inner) | Argument::Tactic(inner) => {
                let sentence = format!("Ltac argument := {inner}");
                let Ok(mut parsed) = parser::definitions(&sentence, &self.library.grammar) else {
                    return Ok(Err(Reason::Argument));
                };
                let Binding { params, value, .. } = parsed.remove(0);
                let habits = self.study.of(
                    self.library,
                    &sentence,
                    &value,
                    &scope.hiding(params.iter()).habits(),
                )?;
                let takes_arguments =
                    !params.is_empty() || self.takes_arguments(inner.trim(), scope)?;
                if habits.is_eager && !takes_arguments {
                    return Ok(Err(Reason::EagerArgument));
                } else if habits.level > 0 || habits.reach == Reach::All {
                    return Ok(Err(Reason::FailureLevel));
                } else if !takes_arguments
                    && let Some(name) = self.drawn_argument(inner.trim(), param, scope)?
                {
                    return Ok(Ok(name));
                }
                let is_bare = lexer::is_name(inner)
                    && scope.get(inner).is_none()
                    && !tactics::is_shared(inner);
                if is_bare { inner.to_owned() } else { format!("ltac:({inner})") }
            }
        };
        let (quotation, inner) =
            ltac.split_at(if ltac.starts_with("ltac:(") { "ltac:".len() } else { 0 });
        let (text, needs) = self.embed(inner, scope);
        self.note_as_pasted(&text, scope);
        let reason = hides_control(&ltac).then_some(Reason::Argument).or(needs);
        kept.extend(reason.map(|reason| self.kept(&ltac, at, scope, &reason)));
        Ok(Ok(match text.starts_with("let ") {
            true if quotation.is_empty() => return Ok(Err(Reason::Pattern)),
            true => format!("{quotation}({text})"),
            false => format!("{quotation}{text}"),
        }))
    }

    fn takes_arguments(&mut self, name: &str, scope: &Scope) -> Answer<bool> {
        Ok(match scope.get(name) {
            Some(Meaning::Tactic(group, index)) => !group.bindings[*index].0.params.is_empty(),
            Some(Meaning::Variable(..)) => false,
            None => self.library.printed(name)?.is_some_and(|it| !it.binding.params.is_empty()),
        })
    }

    /// The graph tactic for a tactic that is passed, if it uses no variable and is only ever run.
    fn drawn_argument(
        &mut self,
        text: &str,
        param: &(String, Variable),
        scope: &Scope,
    ) -> Answer<Option<String>> {
        if lexer::words(text).any(|word| scope.get(word).is_some()) {
            return Ok(None);
        }
        let is_pasted = self.lessons.pasted.contains(param) || !lexer::is_name(&param.0);
        let definition = if lexer::is_name(text) && self.is_wanted(text, scope)? {
            self.drawable(text)?.ok()
        } else if hides_control(text) && !is_pasted {
            let name =
                super::draw::folded_name(&lexer::one_line(text), |it| self.begun.contains(it));
            self.has_drawn_an_argument = true;
            let found = self.library.typed(&name, text)?.ok();
            found.filter(|it| !self.lessons.refused.contains_key(&it.name))
        } else {
            None
        };
        Ok(definition.map(|definition| {
            self.begin(&definition, scope.depth + usize::from(lexer::is_name(text)));
            definition.name.clone()
        }))
    }

    /// The body and the scope of a tactic that is called without arguments.
    fn body_of(&mut self, call: &Tactic, scope: &Scope) -> Answer<Option<(Tactic, Scope)>> {
        let name = call.text(scope.text());
        let found = match scope.get(&name) {
            Some(Meaning::Tactic(group, index)) => Some((
                group.bindings[*index].0.value.clone(),
                within(group).keeping_clear_of(scope),
            )),
            None if lexer::is_name(&name) => {
                let callee = self.drawable(&name)?.ok();
                callee.map(|it| (it.binding.value.clone(), scope.for_inlined(it)))
            }
            _ => None,
        };
        let is_new = |(body, scope): &(Tactic, Scope)| {
            !self.inlined.contains(&(scope.definition.name.clone(), body.span.start))
        };
        Ok(found.filter(is_new).filter(|_| self.boxes < MAX_BOXES))
    }

    /// Whether the steps of a tactic can join those of a sequence, to take all its goals in step.
    pub(super) fn can_be_inlined(&mut self, tactic: &Tactic, scope: &Scope) -> Answer<bool> {
        Ok(match self.body_of(tactic, scope)? {
            Some((body, _)) => matches!(body.form, Form::Then(_)),
            None => matches!(tactic.form, Form::Then(_) | Form::Prefixed(..)),
        })
    }

    pub(super) fn inline(&mut self, tactic: &Tactic, scope: &Scope) -> Answer<Plan> {
        let (body, scope) =
            self.body_of(tactic, scope)?.unwrap_or_else(|| (tactic.clone(), scope.clone()));
        self.inlined.push((scope.definition.name.clone(), body.span.start));
        let plan = self.lower(&body, &scope);
        self.inlined.pop();
        plan
    }

    /// The plan of a tactic that cannot be drawn at all.
    pub(super) fn undrawn(name: &str, params: usize, reason: &Reason) -> Named {
        let params: Vec<_> = (1..=params).map(|it| Variable::from(format!("arg{it}"))).collect();
        let text = params.iter().fold(name.to_owned(), |text, param| format!("{text} ${param}"));
        let text = if tactics::is_shared(&text) { format!("({text})") } else { text };
        let kept = vec![KeptText { text: name.to_owned(), source: None, why: reason.to_string() }];
        let step = Step::Box(Content { runs: Runs::Text(text), notes: Vec::new(), kept });
        Named { params, locals: Vec::new(), plan: Plan::skip().with(step), notes: Vec::new() }
    }
}

/// The scope of the bodies of some local tactics.
fn within(group: &Rc<LocalGroup>) -> Scope {
    let mut scope = group.scope.clone();
    if group.is_recursive {
        scope.define_group(group);
    }
    scope
}
