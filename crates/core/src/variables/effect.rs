//! What a type does with variables, through the names that it uses.

use super::{Role, Variables, in_argument};
use crate::{
    MAX_TYPE_DEPTH, Reading, Strategy, TypeExpr, TypeText, named_types::Definitions,
    reading::needs_no_escape,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Effect {
    /// Those whose earlier value it may read.
    pub(crate) reads: Variables,
    /// Those that every match binds.
    pub(crate) binds: Variables,
    pub(crate) may_bind: Variables,
    /// Whether it has a `$x`, even of a variable that it binds itself.
    pub(crate) has_uses: bool,
    /// Those that it uses, or that one atom binds twice, which says that two parts are equal.
    pub(crate) compares: Variables,
    pub(crate) counts_subgoals: bool,
}

impl Effect {
    pub(crate) fn of_atom(args: &[String]) -> Self {
        let mut effect = Self::default();
        for found in args.iter().flat_map(|arg| in_argument(arg)) {
            let is_compared = match found.role {
                Role::Binds => !effect.binds.insert(found.name.clone()),
                Role::Uses => {
                    effect.reads.insert(found.name.clone());
                    true
                }
            };
            effect.compares.extend(is_compared.then_some(found.name));
        }
        Self { may_bind: effect.binds.clone(), has_uses: !effect.reads.is_empty(), ..effect }
    }

    /// The effect of a type that is no atom, from those of its parts.
    pub(crate) fn of_compound<'a>(
        goal_type: &TypeExpr,
        parts: impl IntoIterator<Item = &'a Self>,
    ) -> Self {
        let mut whole =
            Self { counts_subgoals: matches!(goal_type, TypeExpr::Subgoal(_)), ..Self::default() };
        for (index, part) in parts.into_iter().enumerate() {
            whole.compares.extend(part.compares.iter().cloned());
            whole.has_uses |= part.has_uses;
            whole.counts_subgoals |= part.counts_subgoals;
            whole.may_bind.extend(part.may_bind.iter().cloned());
            if index > 0 && matches!(goal_type, TypeExpr::Or(_)) {
                whole.reads.extend(part.reads.iter().cloned());
                whole.binds.retain(|it| part.binds.contains(it));
            } else {
                whole.reads.extend(part.reads.difference(&whole.binds).cloned());
                whole.binds.extend(part.binds.iter().cloned());
            }
        }
        if matches!(goal_type, TypeExpr::Not(_)) {
            (whole.binds, whole.may_bind) = Default::default();
        }
        whole
    }

    /// What can be read from before the type on, given what can be after it.
    pub(crate) fn live_before(&self, after: &Variables) -> Variables {
        after.difference(&self.binds).chain(&self.reads).cloned().collect()
    }

    /// Whether it is a predicate of the goal alone, which may be asked at any time and any number of times.
    pub(crate) fn is_plain(&self) -> bool {
        self.may_bind.is_empty() && !self.has_uses && !self.counts_subgoals
    }
}

/// Works out each type's effect once. A type that is faulty, or in the literal reading, has none.
pub(crate) struct Effects {
    reading: Reading,
    pub(crate) definitions: Definitions,
    by_text: FxHashMap<TypeText, Rc<Effect>>,
    by_atom: FxHashMap<TypeExpr, Rc<Effect>>,
}

impl Effects {
    pub(crate) fn new(strategy: &Strategy) -> Self {
        Self {
            reading: strategy.reading,
            definitions: Definitions::of(strategy),
            by_text: FxHashMap::default(),
            by_atom: FxHashMap::default(),
        }
    }

    pub(crate) fn of_text(&mut self, text: &TypeText) -> Rc<Effect> {
        if let Some(known) = self.by_text.get(text) {
            return Rc::clone(known);
        }
        let parsed = TypeExpr::parse(text.as_str(), self.reading);
        let effect = parsed.map_or_else(|_| Rc::default(), |parsed| self.of_type(&parsed));
        self.by_text.insert(text.clone(), Rc::clone(&effect));
        effect
    }

    pub(crate) fn of_type(&mut self, goal_type: &TypeExpr) -> Rc<Effect> {
        match self.reading {
            Reading::Literal => Rc::default(),
            Reading::Variables => self.at_depth(goal_type, 0),
        }
    }

    /// Whether the type is plain, and the literal reading takes its text the same way.
    pub(crate) fn is_literal(&mut self, text: &TypeText) -> bool {
        self.reading == Reading::Literal
            || self.of_text(text).is_plain() && needs_no_escape(text.as_str())
    }

    /// The type of a wire that asks `first`, and then `second`.
    pub(crate) fn in_turn(&mut self, first: &TypeText, second: &TypeText) -> TypeText {
        if self.is_literal(first) && self.is_literal(second) {
            first.and(second)
        } else if second.is_any() || first == second && self.of_text(first).is_plain() {
            first.clone()
        } else if first.is_any() {
            second.clone()
        } else {
            format!("{first}; {second}").into()
        }
    }

    /// What a further stretch of the same wire may ask. A type that binds or counts is asked once only.
    pub(crate) fn repeated(&mut self, text: &TypeText) -> TypeText {
        if self.of_text(text).is_plain() { text.clone() } else { TypeText::default() }
    }

    fn at_depth(&mut self, goal_type: &TypeExpr, depth: usize) -> Rc<Effect> {
        if depth > 2 * MAX_TYPE_DEPTH {
            return Rc::default();
        }
        let TypeExpr::Atom { name, args } = goal_type else {
            let parts: Vec<_> =
                goal_type.parts().iter().map(|it| self.at_depth(it, depth + 1)).collect();
            return Rc::new(Effect::of_compound(goal_type, parts.iter().map(Rc::as_ref)));
        };
        if let Some(known) = self.by_atom.get(goal_type) {
            return Rc::clone(known);
        }
        // A name that comes back to itself finds this.
        self.by_atom.insert(goal_type.clone(), Rc::default());
        let effect = match self.definitions.open(name, args) {
            None => Rc::new(Effect::of_atom(args)),
            Some(Ok(opened)) => self.at_depth(&opened, depth + 1),
            Some(Err(_)) => Rc::default(),
        };
        self.by_atom.insert(goal_type.clone(), Rc::clone(&effect));
        effect
    }
}
