//! The variables that goals carry. A goal that has none carries nothing.

use super::{
    Cause, GoalId,
    arena::{Arena, id_type},
    matching::{Bindings, Snag},
    tables::{Heading, WireIx},
};
use crate::{
    Variable,
    variables::{Environment, Matched, Part, Piece, Value, Variables},
};
use std::hash::{DefaultHasher, Hash, Hasher};

id_type!(pub(super) ScopeId);

/// A graph tactic that calls itself can make its argument deeper and longer each time.
const MAX_VALUE_DEPTH: usize = 64;
const MAX_VALUE_BYTES: usize = 1_000_000;

struct Scope {
    bindings: Bindings,
    /// The goal and the wire that the matched parts belong to.
    matched_by: Option<(GoalId, WireIx)>,
    /// The scope from which the innermost graph tactic with variables of its own was entered.
    outer: Option<ScopeId>,
    /// How many such graph tactics the goal is inside.
    depth: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    all: Arena<ScopeId, Scope>,
    empty: Environment,
}

/// A text with the values of its variables.
pub(super) fn resolve(pieces: &[Piece], environment: &Environment) -> Result<Vec<Part>, Snag> {
    parts(pieces, environment).map_err(Snag::Unbound)
}

fn parts(pieces: &[Piece], environment: &Environment) -> Result<Vec<Part>, Variable> {
    let part = |piece: &Piece| match piece {
        Piece::Text(text) => Ok(Part::Text(text.clone())),
        Piece::Use(name) => {
            environment.get(name.as_str()).cloned().map(Part::Value).ok_or_else(|| name.clone())
        }
    };
    pieces.iter().map(part).collect()
}

fn argument(param: &Variable, pieces: &[Piece], environment: &Environment) -> Result<Value, Cause> {
    let parts = parts(pieces, environment).map_err(Cause::Unbound)?;
    if let [Part::Value(value)] = &parts[..] {
        return Ok(value.clone());
    }
    let value = Value::of_parts(parts);
    if value.depth() > MAX_VALUE_DEPTH || value.text().len() > MAX_VALUE_BYTES {
        return Err(Cause::Refused(format!(
            "the argument for `{param}` passes the limit of {MAX_VALUE_DEPTH} values within each other, or of {MAX_VALUE_BYTES} bytes"
        )));
    }
    Ok(value)
}

impl Scopes {
    pub(super) fn environment(&self, scope: Option<ScopeId>) -> &Environment {
        scope.map_or(&self.empty, |id| &self.all[id].bindings.environment)
    }

    pub(super) fn matched(&self, scope: Option<ScopeId>, goal: GoalId, wire: WireIx) -> &[Matched] {
        let own = scope.map(|id| &self.all[id]).filter(|it| it.matched_by == Some((goal, wire)));
        own.map_or(&[], |it| &it.bindings.matched)
    }

    pub(super) fn depth(&self, scope: Option<ScopeId>) -> usize {
        scope.map_or(0, |id| self.all[id].depth)
    }

    fn outer(&self, scope: Option<ScopeId>) -> Option<ScopeId> {
        self.all[scope?].outer
    }

    /// A hash of the values that can still be read; 0 if there are none.
    #[inline]
    pub(super) fn fingerprint(&self, scope: Option<ScopeId>, live: &Variables) -> u64 {
        scope.map_or(0, |id| self.hash(id, live))
    }

    fn hash(&self, id: ScopeId, live: &Variables) -> u64 {
        let values =
            self.all[id].bindings.environment.iter().filter(|(name, _)| live.contains(*name));
        values.fold(0, |so_far, binding| {
            let mut hasher = DefaultHasher::new();
            (so_far, binding).hash(&mut hasher);
            hasher.finish()
        })
    }

    pub(super) fn bind(
        &mut self,
        scope: Option<ScopeId>,
        bindings: Bindings,
        goal: GoalId,
        wire: WireIx,
    ) -> ScopeId {
        let (outer, depth) = (self.outer(scope), self.depth(scope));
        self.all.push(Scope { bindings, matched_by: Some((goal, wire)), outer, depth })
    }

    pub(super) fn enter(
        &mut self,
        scope: Option<ScopeId>,
        heading: &Heading,
        args: &[Vec<Piece>],
    ) -> Result<ScopeId, Cause> {
        let environment = self.environment(scope);
        let mut changes: Vec<_> =
            heading.locals.iter().map(|local| (local.clone(), None)).collect();
        for (param, arg) in heading.params.iter().zip(args) {
            changes.push((param.clone(), Some(argument(param, arg, environment)?)));
        }
        Ok(self.push(environment.with(changes), scope, self.depth(scope) + 1))
    }

    pub(super) fn leave(&mut self, scope: Option<ScopeId>, heading: &Heading) -> Option<ScopeId> {
        let outer = self.outer(scope);
        let before = self.environment(outer);
        let own = heading.params.iter().chain(&heading.locals);
        let after = self
            .environment(scope)
            .with(own.map(|it| (it.clone(), before.get(it.as_str()).cloned())));
        Some(self.push(after, self.outer(outer), self.depth(outer)))
    }

    fn push(&mut self, environment: Environment, outer: Option<ScopeId>, depth: usize) -> ScopeId {
        let bindings = Bindings { environment, matched: Vec::new() };
        self.all.push(Scope { bindings, matched_by: None, outer, depth })
    }
}
