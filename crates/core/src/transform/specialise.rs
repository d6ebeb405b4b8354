//! A graph tactic as one box calls it, without parameters or locals, so that it can be unfolded.

use super::rename_variable::{rename_in_graph, variable_names};
use crate::{
    BoxId, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Reading, Strategy, TacticName,
    Variable, When, fresh_name,
    reading::edited,
    type_parser::is_name_character,
    variables::{
        Effects, Flow, Occurrence, Role, Variables, in_text, in_type, run_arguments, sole_use,
    },
};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub(super) struct Specialiser<'a> {
    strategy: &'a Strategy,
    flow: Flow,
    pub(super) effects: Effects,
    names: Variables,
    /// The graph tactics that some box `$x` may run.
    passed: Vec<TacticName>,
    /// Why some boxes cannot go, whatever their graph tactics hold.
    pinned: FxHashMap<(GraphRef, BoxId), &'static str>,
}

/// What some graphs do with variables, through their types and their calls.
#[derive(Default)]
struct Mentions {
    bound: Variables,
    read: Variables,
}

impl<'a> Specialiser<'a> {
    pub(super) fn new(strategy: &'a Strategy) -> Self {
        let (mut effects, mut pinned) = (Effects::new(strategy), FxHashMap::default());
        for (at, graph) in strategy.graphs() {
            for wire in &graph.wires {
                let Some((id, node)) =
                    wire.from.box_id().and_then(|id| graph.boxes.get_key_value(id))
                else {
                    continue;
                };
                let NodeKind::Nested(name) = &node.kind else { continue };
                let has_one_output =
                    || strategy.tactics.get(name).is_some_and(|it| it.arity().1 == 1);
                let reason = match (wire.when, &wire.from) {
                    (When::Failed, _) => {
                        "its box has a `failed` wire, which asks whether the whole of it has a result"
                    }
                    (When::Otherwise, End::Box(_)) if !has_one_output() => {
                        "an `otherwise` wire of its box serves several outputs"
                    }
                    _ if effects.of_text(&wire.goal_type).counts_subgoals => {
                        "`subgoal` counts the goals that its box gives back"
                    }
                    _ => continue,
                };
                pinned.insert((at.clone(), id.clone()), reason);
            }
        }
        let passed = run_arguments(strategy).into_iter().map(|it| it.name.into()).collect();
        Self {
            strategy,
            flow: Flow::of(strategy),
            effects,
            names: variable_names(strategy),
            passed,
            pinned,
        }
    }

    /// `tactic` is that of the box, in which other boxes may have been unfolded. The error is a reason.
    pub(super) fn for_box<'t>(
        &mut self,
        at: &GraphRef,
        id: &BoxId,
        tactic: &'t GraphTactic,
    ) -> Result<Cow<'t, GraphTactic>, String> {
        if let Some(reason) = self.pinned.get(&(at.clone(), id.clone())) {
            return Err((*reason).to_owned());
        }
        let node = self.strategy.graph(at).and_then(|graph| graph.boxes.get(id));
        if node.is_some_and(Node::has_control) {
            return Err("its box asks for progress, or a number of subgoals, of the whole".into());
        }
        let (Some(node @ Node { kind: NodeKind::Nested(name), .. }), Reading::Variables) =
            (node, self.strategy.reading)
        else {
            return Ok(Cow::Borrowed(tactic));
        };
        if node.args().len() != tactic.params.len() {
            return Err("its box has the wrong number of arguments".into());
        }
        let mut own = Cow::Borrowed(tactic);
        let (needed_after, given) = (self.flow.live_after_box(at, id), self.flow.at_box(at, id));
        for local in &tactic.locals {
            if self.flow.read_by(name).contains(local) {
                return Err(format!("its local `{local}` may be read before it is bound"));
            }
            if needed_after.contains(local) {
                let fresh =
                    Variable::from(fresh_name(local.as_str(), |it| self.names.contains(it)));
                self.names.insert(fresh.clone());
                self.rename(own.to_mut(), local, &fresh)?;
            }
        }
        for (param, arg) in tactic.params.iter().zip(node.args()) {
            let mut used = in_text(arg).into_iter().map(|it| it.name);
            if let Some(variable) = used.find(|it| given.is_reached && !given.bound.contains(it)) {
                return Err(format!("its argument `${variable}` may be unbound"));
            }
            let bound = self.mentions(&own).bound;
            // The flow knows the graph tactic only as it was before anything in it was unfolded.
            let leaves_bound = match self.strategy.tactics.get(name) == Some(tactic) {
                true => self.flow.bound_by(name).contains(param),
                false => bound.contains(param),
            };
            match sole_use(arg).filter(|_| arg.trim() == arg) {
                Some(outer)
                    if outer == *param && !(leaves_bound && needed_after.contains(param)) => {}
                _ if bound.contains(param) => {
                    return Err(format!("it binds its parameter `{param}` again"));
                }
                Some(outer)
                    if bound.contains(&outer) || tactic.own_variables().any(|it| *it == outer) =>
                {
                    return Err(format!(
                        "`{outer}`, which is passed for `{param}`, means something else inside"
                    ));
                }
                Some(outer) => self.rename(own.to_mut(), param, &outer)?,
                None => self.put_in(own.to_mut(), param, arg)?,
            }
        }
        Ok(own)
    }

    fn rename(
        &mut self,
        tactic: &mut GraphTactic,
        old: &Variable,
        new: &Variable,
    ) -> Result<(), String> {
        for graph in &mut tactic.graphs {
            rename_in_graph(graph, old, new);
        }
        self.check_gone(tactic, old)
    }

    /// Writes an argument for its parameter. Only a word, or a box's whole text, is sure to parse as its value does.
    fn put_in(
        &mut self,
        tactic: &mut GraphTactic,
        param: &Variable,
        arg: &str,
    ) -> Result<(), String> {
        let is_word = !arg.is_empty() && arg.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_prover_tactic = in_text(arg).is_empty() && !self.strategy.tactics.contains_key(arg);
        let bound = self.mentions(tactic).bound;
        let put = |text: &str, found: Vec<Occurrence>| {
            let is_apart = |it: &Occurrence| {
                !text[..it.range.start].ends_with(|c| is_name_character(c) || c == '?' || c == '$')
                    && !text[it.range.end..].starts_with('$')
            };
            let uses = found
                .into_iter()
                .filter(|it| is_word && it.name == *param && it.role == Role::Uses && is_apart(it));
            edited(text, uses.map(|it| (it.range, arg)))
        };
        for graph in &mut tactic.graphs {
            for node in std::sync::Arc::make_mut(graph).boxes.values_mut() {
                if let NodeKind::Atomic { tactic: text, .. } = &mut node.kind
                    && sole_use(text).as_ref() == Some(param)
                {
                    if !is_prover_tactic {
                        return Err(format!("it runs `{arg}` as its parameter `{param}`"));
                    }
                    arg.clone_into(text);
                }
            }
            Graph::rewrite(graph, |it| put(it, in_type(it)), |it| put(it, in_text(it)));
        }
        let after = self.mentions(tactic);
        if after.bound != bound || after.read.contains(param) {
            return Err(format!("`{arg}` cannot be written wherever `${param}` is read"));
        }
        Ok(())
    }

    fn check_gone(&mut self, tactic: &GraphTactic, variable: &Variable) -> Result<(), String> {
        let Mentions { bound, read } = self.mentions(tactic);
        match bound.contains(variable) || read.contains(variable) {
            true => Err(format!(
                "it shares `{variable}` with a named type or with a graph tactic that it calls"
            )),
            false => Ok(()),
        }
    }

    fn mentions(&mut self, tactic: &GraphTactic) -> Mentions {
        let mut mentions = Mentions::default();
        for graph in &tactic.graphs {
            for wire in &graph.wires {
                let effect = self.effects.of_text(&wire.goal_type);
                mentions.bound.extend(effect.may_bind.iter().cloned());
                mentions.read.extend(effect.reads.iter().cloned());
            }
            for node in graph.boxes.values() {
                mentions.read.extend(node.texts().flat_map(|it| in_text(it)).map(|it| it.name));
                let callees = match &node.kind {
                    NodeKind::Nested(name) => std::slice::from_ref(name),
                    NodeKind::Atomic { tactic, .. } if sole_use(tactic).is_some() => &self.passed,
                    _ => &[],
                };
                for (name, callee) in
                    callees.iter().filter_map(|it| self.strategy.tactics.get_key_value(it))
                {
                    let own: Variables = callee.own_variables().cloned().collect();
                    mentions.bound.extend(&self.flow.bound_by(name) - &own);
                    mentions.read.extend(&self.flow.read_by(name) - &own);
                }
            }
        }
        mentions
    }
}
