//! Following a graph's wires. Where they part they must all meet again at one box, or end.

use super::{
    Unstructured, Writer,
    expr::Expr,
    wires::{Branch, conjuncts},
};
use crate::ltac::known::Goals;
use proofwire_core::{
    BoxId, Dot, GoalOrderKind, Graph, GraphRef, Node, NodeKind, SubgoalCount, TypeExpr, When,
    variables::{Role, Variables, in_text, in_type},
};
use std::collections::{HashMap, HashSet};

/// Parts within parts are followed by recursion.
const MAX_NESTING: usize = 100;
/// Finding where wires meet costs the size of the graph each time.
const MAX_BOXES: usize = 2_000;

/// A box, or else the graph's output.
type Stop<'g> = Option<&'g BoxId>;

pub(super) struct Walk<'w, 'a, 'v> {
    writer: &'w mut Writer<'a, 'v>,
    at: GraphRef,
    graph: &'a Graph,
    leaving: HashMap<&'a BoxId, Vec<usize>>,
    passed: HashSet<&'a BoxId>,
}

fn is_a_dead_end(node: &Node) -> bool {
    matches!(&node.kind, NodeKind::Atomic { tactic, args } if tactic == "fail" && args.is_empty())
}

impl<'w, 'a, 'v> Walk<'w, 'a, 'v> {
    /// `bound` are the variables that Ltac has in scope at the input.
    pub(super) fn graph(
        writer: &'w mut Writer<'a, 'v>,
        at: GraphRef,
        graph: &'a Graph,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let ([input], 0..=1, ..=MAX_BOXES) =
            (&graph.inputs()[..], graph.outputs().len(), graph.boxes.len())
        else {
            return Err(Unstructured);
        };
        let mut leaving = HashMap::<_, Vec<_>>::new();
        for (index, wire) in graph.wires.iter().enumerate() {
            if let Some(id) = wire.from.box_id() {
                leaving.entry(id).or_default().push(index);
            }
        }
        Self { writer, at, graph, leaving, passed: HashSet::new() }.along(*input, None, bound)
    }

    fn wires(&self, id: &BoxId, when: When) -> Vec<usize> {
        let all = self.leaving.get(id).into_iter().flatten().copied();
        all.filter(|it| self.graph.wires[*it].when == when).collect()
    }

    fn target(&self, wire: usize) -> Stop<'a> {
        self.graph.wires[wire].to.box_id()
    }

    fn takes_the_oldest(&self) -> bool {
        self.graph.goal == Some(GoalOrderKind::Oldest)
    }

    /// What some wires can come to, going no further than any of `barriers`.
    fn reach(&self, wires: &[usize], barriers: &HashSet<Stop<'a>>) -> HashSet<Stop<'a>> {
        let (mut reached, mut pending) = (HashSet::new(), wires.to_vec());
        while let Some(wire) = pending.pop() {
            let stop = self.target(wire);
            let is_dead = stop.and_then(|id| self.graph.boxes.get(id)).is_some_and(is_a_dead_end);
            if !is_dead && reached.insert(stop) && !barriers.contains(&stop) {
                pending.extend(stop.and_then(|id| self.leaving.get(id)).into_iter().flatten());
            }
        }
        reached
    }

    /// Where some wires meet again, which is at `until` if not before.
    fn meeting(&self, wires: &[usize], until: Stop<'a>) -> Result<Stop<'a>, Unstructured> {
        let mut shared = HashSet::from([until]);
        let (barriers, mut seen) = (shared.clone(), HashSet::new());
        for wire in wires {
            shared
                .extend(self.reach(&[*wire], &barriers).into_iter().filter(|it| !seen.insert(*it)));
        }
        let reached = self.reach(wires, &shared);
        match Vec::from_iter(reached.intersection(&shared))[..] {
            [] => Ok(until),
            [only] => Ok(*only),
            _ => Err(Unstructured),
        }
    }

    /// A wire's type, and the tactic for its goals from there to `until`.
    fn branch(
        &mut self,
        wire: usize,
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<Branch, Unstructured> {
        let opened = self
            .writer
            .strategy
            .open_type(&self.graph.wires[wire].goal_type)
            .map_err(|_| Unstructured)?;
        let (mut within, mut own) = (bound.clone(), Variables::new());
        for found in in_type(&opened.to_string()) {
            match found.role {
                Role::Uses if !within.contains(&found.name) => return Err(Unstructured),
                Role::Uses => {}
                Role::Binds => {
                    within.insert(found.name.clone());
                    own.insert(found.name);
                }
            }
        }
        // Ltac's variables end with the rule that binds them.
        let arriving =
            (0..self.graph.wires.len()).filter(|it| !own.is_empty() && self.target(*it) == until);
        for last in arriving {
            if !self.writer.flow.on_wire(&self.at, last).live.is_disjoint(&own)
                && self.leads_to(wire, last, until)
            {
                return Err(Unstructured);
            }
        }
        self.writer.variables.extend(own);
        self.writer.depth += 1;
        let body = if self.writer.depth > MAX_NESTING {
            Err(Unstructured)
        } else {
            self.from(self.target(wire), until, &within)
        };
        self.writer.depth -= 1;
        Ok((conjuncts(opened), body?))
    }

    fn leads_to(&self, wire: usize, last: usize, until: Stop<'a>) -> bool {
        wire == last
            || self
                .reach(&[wire], &HashSet::from([until]))
                .contains(&self.graph.wires[last].from.box_id())
    }

    fn along(
        &mut self,
        wire: usize,
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let (tests, body) = self.branch(wire, until, bound)?;
        self.writer.guarded(&tests, body)
    }

    fn from(
        &mut self,
        mut next: Stop<'a>,
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let mut steps = Vec::new();
        while next != until {
            let (id, node) =
                next.and_then(|id| self.graph.boxes.get_key_value(id)).ok_or(Unstructured)?;
            if is_a_dead_end(node) && self.wires(id, When::Failed).is_empty() {
                steps.push(Expr::fail());
                break;
            }
            if !self.passed.insert(id) {
                return Err(Unstructured);
            }
            let step;
            (step, next) = self.step(id, node, until, bound)?;
            steps.push(step);
        }
        self.in_order(steps)
    }

    /// Coq takes all goals through one step before the next. Where that could matter, `first [ … ]`
    /// makes it take one goal to the end first, as a run does.
    fn in_order(&self, steps: Vec<Expr>) -> Result<Expr, Unstructured> {
        let whole = Expr::then(steps);
        let Expr::Then(steps) = whole else { return Ok(whole) };
        if self.writer.are_goals_apart || self.takes_the_oldest() {
            return Ok(Expr::Then(steps));
        }
        if steps.len() > MAX_NESTING {
            return Err(Unstructured);
        }
        let nested = |rest: Expr, step: Expr| match rest {
            Expr::Then(ref later) if later.len() > 1 && step.goals() == Goals::Many => {
                Expr::then([step, Expr::First(vec![rest])])
            }
            _ => Expr::then([step, rest]),
        };
        Ok(steps.into_iter().rev().fold(Expr::IDLE, nested))
    }

    /// A box and all up to where its wires meet, and that place.
    fn step(
        &mut self,
        id: &'a BoxId,
        node: &'a Node,
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<(Expr, Stop<'a>), Unstructured> {
        let (outputs, failed) = (
            [self.wires(id, When::Ordinary), self.wires(id, When::Otherwise)].concat(),
            self.wires(id, When::Failed),
        );
        let is_plain = |wire: &usize| self.graph.wires[*wire].goal_type.is_any();
        let is_looping = node.progress
            && matches!(outputs[..], [only] if self.target(only) == Some(id) && is_plain(&only));
        if node.dot.repeats() || is_looping {
            let body = match is_looping && node.subgoals.is_none() {
                true => self.action(id, node, bound)?,
                false if is_looping => return Err(Unstructured),
                false => self.routes(id, node, Some(id), bound)?,
            };
            let body =
                if node.dot.is_once() { body.once(self.writer.are_goals_apart) } else { body };
            let (onward, next) = self.onward(&failed, until, bound)?;
            return self.checked(Expr::then([Expr::Repeat(Box::new(body)), onward]), next, false);
        }
        let mut action = self.action(id, node, bound)?;
        if node.progress {
            action = Expr::Progress(Box::new(action));
        }
        if failed.is_empty() {
            if let ([only], None) = (&outputs[..], node.subgoals)
                && is_plain(only)
            {
                return Ok((action, self.target(*only)));
            }
            let meeting = self.meeting(&outputs, until)?;
            let whole = match node.subgoals {
                Some(count) => self.dispatch(action, count, &outputs, meeting, bound)?,
                None if outputs.is_empty() && node.kind != NodeKind::Identity => action.solved(),
                None => Expr::then([action, self.routes(id, node, meeting, bound)?]),
            };
            return self.checked(whole, meeting, outputs.is_empty());
        }
        let ([failed], [] | [_], None, true) =
            (&failed[..], &outputs[..], node.subgoals, outputs.iter().all(is_plain))
        else {
            return Err(Unstructured);
        };
        let meeting = match outputs[..] {
            [] if self.takes_the_oldest() && is_plain(failed) => self.target(*failed),
            _ => self.meeting(&[&outputs[..], &[*failed]].concat(), until)?,
        };
        let then = outputs.first().map(|it| self.along(*it, meeting, bound)).transpose()?;
        let otherwise = self.along(*failed, meeting, bound)?;
        let is_one_step =
            otherwise == Expr::IDLE && then.as_ref().is_none_or(|it| *it == Expr::IDLE);
        let whole = match then {
            None => Expr::first(action.solved(), otherwise),
            Some(then) if then == Expr::IDLE => Expr::first(action, otherwise),
            Some(then) => Expr::TryIf(Box::new([action, then, otherwise])),
        };
        self.checked(whole, meeting, is_one_step)
    }

    /// A graph that takes the oldest goal is a sequence only if each of its parts is one step.
    fn checked(
        &self,
        part: Expr,
        next: Stop<'a>,
        is_one_step: bool,
    ) -> Result<(Expr, Stop<'a>), Unstructured> {
        if self.takes_the_oldest() && !is_one_step { Err(Unstructured) } else { Ok((part, next)) }
    }

    fn onward(
        &mut self,
        wires: &[usize],
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<(Expr, Stop<'a>), Unstructured> {
        match *wires {
            [] => Ok((Expr::fail(), until)),
            [only] if self.graph.wires[only].goal_type.is_any() => {
                Ok((Expr::IDLE, self.target(only)))
            }
            [only] => Ok((self.along(only, until, bound)?, until)),
            _ => Err(Unstructured),
        }
    }

    fn action(
        &mut self,
        id: &BoxId,
        node: &'a Node,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        if node.texts().flat_map(|text| in_text(text)).any(|it| !bound.contains(&it.name)) {
            return Err(Unstructured);
        }
        match &node.kind {
            NodeKind::Identity => Ok(Expr::IDLE),
            NodeKind::Atomic { tactic, args } => self.writer.tactic(tactic, args),
            NodeKind::Nested(name) => {
                let (flow, mut leaving) =
                    (self.writer.flow, self.leaving.get(id).into_iter().flatten());
                let handed_out = flow.bound_by(name);
                if leaving
                    .any(|wire| !flow.before_wire(&self.at, *wire).live.is_disjoint(&handed_out))
                {
                    return Err(Unstructured);
                }
                self.writer.call(name, node.args(), bound)
            }
        }
    }

    /// The choice that a goal has among a box's outputs.
    fn routes(
        &mut self,
        id: &BoxId,
        node: &Node,
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let mut branches = |when| {
            let each = self.wires(id, when).into_iter().map(|it| self.branch(it, until, bound));
            each.collect::<Result<Vec<_>, _>>()
        };
        let (ordinary, otherwise) = (branches(When::Ordinary)?, branches(When::Otherwise)?);
        if node.dot == Dot::Once {
            return self.writer.first_that_fits([ordinary, otherwise].concat());
        }
        if otherwise.is_empty() {
            return self.writer.each_that_fits(ordinary);
        }
        let fits = self
            .writer
            .each_that_fits(ordinary.iter().map(|it| (it.0.clone(), Expr::IDLE)).collect())?;
        let fits =
            Expr::Text(format!("assert_succeeds (idtac; {} )", super::print::on_one_line(&fits)));
        Ok(Expr::TryIf(Box::new([
            fits,
            self.writer.each_that_fits(ordinary)?,
            self.writer.each_that_fits(otherwise)?,
        ])))
    }

    fn dispatch(
        &mut self,
        first: Expr,
        count: SubgoalCount,
        wires: &[usize],
        until: Stop<'a>,
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let (SubgoalCount::Exactly(named) | SubgoalCount::AtLeast(named)) = count;
        let has_rest = count == SubgoalCount::AtLeast(named);
        if named > MAX_NESTING || named == 0 && !has_rest {
            return Err(Unstructured);
        }
        let mut branches = vec![None; named + usize::from(has_rest)];
        for wire in wires {
            let (mut tests, body) = self.branch(*wire, until, bound)?;
            let is_otherwise = self.graph.wires[*wire].when == When::Otherwise;
            let index = match tests.first() {
                Some(&TypeExpr::Subgoal(number)) if (1..=named).contains(&number) => {
                    tests.remove(0);
                    number - 1
                }
                _ if branches.len() == 1 && wires.len() == 1 => 0,
                _ if is_otherwise && has_rest && wires.len() == named + 1 => {
                    tests.retain(|it| !matches!(it, TypeExpr::Not(inner) if matches!(**inner, TypeExpr::Subgoal(..=MAX_NESTING))));
                    named
                }
                _ => return Err(Unstructured),
            };
            let can_fall_through = has_rest && index < named && !tests.is_empty();
            if branches[index].replace(self.writer.guarded(&tests, body)?).is_some()
                || can_fall_through
            {
                return Err(Unstructured);
            }
        }
        let branches = branches.into_iter().map(|it| it.unwrap_or_else(Expr::fail)).collect();
        Ok(Expr::Dispatch { first: Box::new(first), branches, has_rest })
    }
}
