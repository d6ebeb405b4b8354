//! Calls of other tactics, each of which becomes a graph tactic of that name.

use super::{
    arguments::{self, Passed},
    library::{Definition, short_name},
    lower::{Drawn, Lowering, MAX_BOXES, has_control, hides_control},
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
use proofwire_core::{Variable, written::KeptText};
use std::rc::Rc;

/// What a call runs.
enum Callee {
    Global(Rc<Definition>),
    Local(Rc<LocalGroup>, usize),
}

/// A graph tactic for a callee, in which some parameters stand for tactics that are drawn too.
pub(super) struct Instance {
    callee: Callee,
    tactics: Vec<Option<(Rc<LocalGroup>, usize)>>,
    name: String,
    is_finished: bool,
}

impl Callee {
    fn binding(&self) -> &Binding {
        match self {
            Self::Global(definition) => &definition.binding,
            Self::Local(group, index) => &group.bindings[*index].0,
        }
    }

    fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Global(a), Self::Global(b)) => a.name == b.name,
            (Self::Local(a, i), Self::Local(b, j)) => Rc::ptr_eq(a, b) && i == j,
            _ => false,
        }
    }
}

impl Lowering<'_, '_> {
    /// Draws the tactics that are waiting, and those that they call.
    pub(super) fn lower_waiting(&mut self) -> Answer<()> {
        while let Some(scope) = self.waiting.pop_front() {
            let definition = Rc::clone(&scope.definition);
            let mut named = self.graph_tactic(&definition.binding, &[], scope.clone())?;
            named.notes.extend(definition.remark.clone());
            named.notes.extend(self.comments_before(definition.binding.span.end, &scope));
            self.named.insert(definition.name.clone(), named);
            if let Some(objection) =
                self.library.objection(&definition, &std::mem::take(&mut self.texts))?
            {
                let why = format!("Coq cannot read a part of it by itself: {objection}");
                self.refused.insert(definition.name.clone(), why);
            }
        }
        Ok(())
    }

    fn graph_tactic(
        &mut self,
        binding: &Binding,
        tactics: &[Option<(Rc<LocalGroup>, usize)>],
        mut scope: Scope,
    ) -> Answer<Named> {
        let mut params = Vec::new();
        for (position, name) in binding.params.iter().enumerate() {
            match tactics.get(position) {
                Some(Some((group, index))) => {
                    scope.define(
                        name,
                        Meaning::Tactic(Rc::clone(group), *index),
                        group.bindings[*index].1,
                    );
                }
                _ => params.push(scope.bind(name, Holds::Argument)),
            }
        }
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
        let found = found.and_then(|it| self.refused.get(&it.name).cloned().map_or(Ok(it), Err));
        Ok(found.map_err(Reason::Unconfirmed))
    }

    /// Whether the user wants an Ltac drawn that is called from this scope.
    pub(super) fn is_wanted(&mut self, name: &str, scope: &Scope) -> Answer<bool> {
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
        let hides_control = has_control(tactic, scope.text());
        let call = match (&items[..], &atom.last_argument, scope.get(items[0])) {
            (["idtac"], None, _) => return Ok(Ok(Step::Skip)),
            (_, Some(inner), _) if has_control(inner, scope.text()) => {
                self.with_last_argument(&items, inner, tactic, scope)?
            }
            _ if self.library.grammar.is_notation(&items) => None,
            (_, None, Some(Meaning::Tactic(group, index)))
                if Self::is_a_tactic(group.bindings[*index].1) =>
            {
                self.call(Callee::Local(Rc::clone(group), *index), atom, tactic, scope)?
            }
            (_, None, None) => {
                // Its arguments are the caller's own text, which is drawn at any depth.
                let passes_a_tactic = hides_control
                    || items[1..]
                        .iter()
                        .any(|it| matches!(scope.get(it), Some(Meaning::Tactic(..))));
                if self.is_wanted(items[0], scope)?
                    || passes_a_tactic && self.library.printed(items[0])?.is_some()
                {
                    match self.drawable(items[0])? {
                        Ok(callee) => self.call(Callee::Global(callee), atom, tactic, scope)?,
                        Err(reason) => Some(Err(reason)),
                    }
                } else {
                    None
                }
            }
            _ => None,
        };
        Ok(call.unwrap_or_else(|| match hides_control {
            true => Err(Reason::Argument),
            false => Ok(self.text_box(&text, tactic, scope, None)),
        }))
    }

    /// Those of Coq's own tactics whose last argument just goes on with some of their goals.
    fn with_last_argument(
        &mut self,
        items: &[&str],
        inner: &Tactic,
        at: &Tactic,
        scope: &Scope,
    ) -> Answer<Option<Result<Step, Reason>>> {
        let (frame, habits) = (self.frame(at, scope), self.habits(inner, scope)?);
        let is_one_rewrite =
            items[0] == "rewrite" && !items.iter().any(|it| [",", "!", "?", "*", "/"].contains(it));
        if items == ["now"] && self.library.is_standard("easy")? {
            let Ok(Step::Then(mut plans)) = self.sequence(&[inner], scope)? else {
                return Ok(None);
            };
            let easy = frame.with(self.boxed(Runs::Text("easy".into()), Vec::new(), at, scope));
            plans.push(Plan {
                label: "easy".into(),
                goals: Goals::None,
                backtracks: false,
                ..easy
            });
            return Ok(Some(Ok(Step::Then(plans))));
        }
        let ([.., "by"], 0, true) = (items, habits.level, items[0] == "assert" || is_one_rewrite)
        else {
            return Ok(None);
        };
        let before = &scope.text()[at.span.start..inner.span.start];
        let by = lexer::tokens(before).filter(|it| it.text == "by").last().map_or(0, |it| it.start);
        let label = lexer::one_line(&before[..by]);
        if hides_control(&label) {
            return Ok(None);
        }
        let first = Plan {
            backtracks: false,
            label: label.clone(),
            ..frame.with(self.text_box(&label, at, scope, None))
        };
        let proof = self.lower(inner, scope)?;
        let proof = proof.with(Step::Solve(Box::new(proof.clone())));
        let (branches, rest) = match items[0] {
            "assert" => (vec![proof, Plan::skip()], None),
            _ => (vec![Plan::skip()], Some(Box::new(proof))),
        };
        Ok(Some(Ok(Step::Dispatch { first: Box::new(first), branches, rest })))
    }

    /// `None` if it is not given just its parameters.
    fn call(
        &mut self,
        callee: Callee,
        atom: &Atom,
        at: &Tactic,
        scope: &Scope,
    ) -> Answer<Option<Result<Step, Reason>>> {
        let params = &callee.binding().params;
        let Some(written) = arguments::of(atom, scope.text()).filter(|it| it.len() == params.len())
        else {
            return Ok(None);
        };
        let (mut args, mut tactics) = (Vec::new(), Vec::new());
        for (argument, param) in written.into_iter().zip(params) {
            match self.argument(argument, param, scope)? {
                Ok(Passed::Text(text)) => {
                    args.push(text);
                    tactics.push(None);
                }
                Ok(Passed::Tactic(group, index)) => tactics.push(Some((group, index))),
                Err(reason) => return Ok(Some(Err(reason))),
            }
        }
        let name = match callee {
            Callee::Global(definition) if tactics.iter().all(Option::is_none) => {
                self.begin(&definition, scope.depth + 1);
                definition.name.clone()
            }
            other => match self.instance(other, tactics, scope)? {
                Some(name) => name,
                None => return Ok(Some(Err(Reason::Continuation))),
            },
        };
        Ok(Some(Ok(self.boxed(Runs::Call { name, args }, Vec::new(), at, scope))))
    }

    /// `None` for a recursion that passes itself other tactics than it got, and so may never end.
    fn instance(
        &mut self,
        callee: Callee,
        tactics: Vec<Option<(Rc<LocalGroup>, usize)>>,
        scope: &Scope,
    ) -> Answer<Option<String>> {
        let identity = |it: &Option<(Rc<LocalGroup>, usize)>| {
            it.as_ref().map(|(group, index)| (Rc::as_ptr(group), *index))
        };
        let mut earlier = self.instances.iter().filter(|it| it.callee.is(&callee));
        if let Some(same) = earlier
            .clone()
            .find(|it| it.tactics.iter().map(identity).eq(tactics.iter().map(identity)))
        {
            return Ok(Some(same.name.clone()));
        }
        if earlier.any(|it| !it.is_finished) || self.boxes > MAX_BOXES {
            return Ok(None);
        }
        let (mut inner, owner) = match &callee {
            Callee::Global(definition) => {
                (Scope::new(Rc::clone(definition), scope.depth + 1), scope.definition.name.clone())
            }
            Callee::Local(group, _) => (within(group), group.scope.definition.name.clone()),
        };
        // The tactics that it is passed read the variables around them while it runs.
        for (group, _) in tactics.iter().flatten() {
            inner = inner.keeping_clear_of(&group.scope);
        }
        let binding = callee.binding().clone();
        let numbered =
            (1..).map(|number| if number == 1 { String::new() } else { number.to_string() });
        let mut names =
            numbered.map(|number| format!("{}{number} in {owner}", short_name(&binding.name)));
        let name = names.find(|it| !self.begun.contains(it)).unwrap_or_default();
        self.begun.insert(name.clone());
        let index = self.instances.len();
        self.instances.push(Instance {
            callee,
            tactics: tactics.clone(),
            name: name.clone(),
            is_finished: false,
        });
        let named = self.graph_tactic(&binding, &tactics, inner)?;
        self.instances[index].is_finished = true;
        self.named.insert(name.clone(), named);
        Ok(Some(name))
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
