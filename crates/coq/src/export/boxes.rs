//! What one box does with a goal, and where its subgoals go.

use super::{
    graphs::{Compiler, Frame, choice},
    marks::Marks,
    types::Position,
    variables::UNBOUND,
};
use crate::ltac::{bracketed, pattern::ltac_name};
use proofwire_core::{
    Dot, End, Node, NodeKind, SubgoalCount, TacticName, TypeExpr, Variable, When, Wire,
    variables::sole_use,
};

/// How far goals are taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// To the end of the proof.
    Onward,
    /// Only onto their wires, to see whether the box has a successor.
    Wires,
}

/// What becomes of a goal at an output of a graph tactic.
enum Exit<'a> {
    /// It goes straight on, by one of these wires.
    Along(&'a [&'a Wire]),
    Marked(&'a Marks),
}

impl<'a> Compiler<'a> {
    /// The body of the definition for a box that is entered at `end`.
    pub(super) fn box_body(
        &mut self,
        frame: &Frame<'a>,
        node: &Node,
        end: &End,
        wires: &[&Wire],
    ) -> Result<String, String> {
        let (failed, wires): (Vec<&Wire>, Vec<_>) =
            wires.iter().partition(|it| it.when == When::Failed);
        let body = self.step(frame, node, end, &wires, Reach::Onward)?;
        if failed.is_empty() {
            return Ok(body);
        }
        let trial = self.step(frame, node, end, &wires, Reach::Wires)?;
        let instead = self.any_of(frame, &failed, Some(1), Reach::Onward);
        Ok(either(&trial, &body, &instead))
    }

    fn step(
        &mut self,
        frame: &Frame<'a>,
        node: &Node,
        end: &End,
        wires: &[&Wire],
        reach: Reach,
    ) -> Result<String, String> {
        let mut marks = Marks { outputs: 1, variables: Vec::new() };
        let tactic = match &node.kind {
            NodeKind::Identity if node.dot.repeats() => {
                return Err("Ltac can repeat only a round that has structure".into());
            }
            NodeKind::Identity if node.dot == Dot::Once => {
                return Ok(self.first_route(frame, wires, reach));
            }
            NodeKind::Identity => return Ok(self.route(frame, wires, Some(1), reach)),
            NodeKind::Nested(callee) => {
                let is_once = self.strategy.tactics.get(callee).is_some_and(|it| it.once);
                if !is_once && !node.has_control() && self.last_singled_out(wires) == 0 {
                    return self.nested(
                        frame,
                        (callee, node.args()),
                        end,
                        Exit::Along(wires),
                        reach,
                    );
                }
                marks = self.marks(callee);
                if node.progress && marks.are_needed() {
                    return Err("Ltac cannot see progress of a graph tactic that has several outputs or hands out variables".into());
                }
                self.nested(frame, (callee, node.args()), end, Exit::Marked(&marks), reach)?
            }
            NodeKind::Atomic { tactic, args } => self.vocabulary.tactic(tactic, args)?,
        };
        let mut tactic =
            if node.progress { format!("progress {}", bracketed(&tactic)) } else { tactic };
        if let Some(count) = node.subgoals {
            tactic = match count {
                SubgoalCount::Exactly(count) => {
                    format!("( {tactic}; let n_ := numgoals in guard n_ = {count} )")
                }
                SubgoalCount::AtLeast(count) => {
                    format!("( {tactic}; let n_ := numgoals in guard n_ >= {count} )")
                }
            };
            tactic = format!("first [ {tactic} ]");
        }
        if wires.is_empty() {
            return Ok(format!("{tactic}; fail"));
        }
        let singled_out = self.last_singled_out(wires);
        let mut onward = |position| {
            let routes = (0..marks.outputs)
                .map(|it| self.route(frame, &of_port(wires, it), position, reach));
            marks.take(routes.collect())
        };
        let rest = format!("{} ..", onward(None));
        let first: Vec<_> = (1..=singled_out).map(|it| onward(Some(it))).collect();
        // Ltac's brackets need at least as many goals as they name, so each smaller number is a case.
        let mut cases =
            vec![format!("{tactic};\n  [ {} ]", [&first[..], &[rest]].concat().join(" | "))];
        for goals in (0..singled_out).rev() {
            let onward = if goals == 0 {
                "fail".into()
            } else {
                format!("[ {} ]", first[..goals].join(" | "))
            };
            cases.push(format!("{tactic}; {onward}"));
        }
        Ok(choice(cases, "\n  + "))
    }

    /// The greatest n of any `subgoal(n)` on these wires, or 0.
    fn last_singled_out(&self, wires: &[&Wire]) -> usize {
        fn within(goal_type: &TypeExpr) -> usize {
            match goal_type {
                TypeExpr::Subgoal(number) => *number,
                other => other.parts().iter().map(within).max().unwrap_or(0),
            }
        }
        let types = wires.iter().filter_map(|wire| self.strategy.open_type(&wire.goal_type).ok());
        types.map(|it| within(&it)).max().unwrap_or(0).min(MAX_SINGLED_OUT)
    }

    fn marks(&self, name: &TacticName) -> Marks {
        let bound = self.flow.bound_by(name).into_iter();
        Marks {
            outputs: self.strategy.tactics.get(name).map_or(0, |it| it.arity().1),
            variables: bound.filter(|it| self.vocabulary.variables.has(it)).collect(),
        }
    }

    fn nested(
        &mut self,
        frame: &Frame<'a>,
        (name, args): (&TacticName, &[String]),
        end: &End,
        exit: Exit<'_>,
        reach: Reach,
    ) -> Result<String, String> {
        let missing = || format!("there is no graph tactic `{name}` with these ports");
        let callee = self.strategy.tactics.get(name).ok_or_else(missing)?;
        let own: Vec<_> = callee.params.iter().chain(&callee.locals).collect();
        let mut outputs = Vec::new();
        for output in 0..callee.arity().1 {
            let route = match exit {
                Exit::Along(wires) => self.route(frame, &of_port(wires, output), None, reach),
                Exit::Marked(marks) => marks.leave(output),
            };
            outputs.push(self.vocabulary.variables.continuation(&own, &route));
        }
        if args.len() != callee.params.len() {
            return Err(format!(
                "`{name}` takes {} arguments, and is given {}",
                callee.params.len(),
                args.len()
            ));
        }
        let mut given = Vec::new();
        for (param, arg) in callee.params.iter().zip(args) {
            given.push((param, self.passed(param, arg)?));
        }
        given.extend(callee.locals.iter().map(|local| (local, UNBOUND.to_owned())));
        let values = self.vocabulary.variables.listed(|variable| {
            given.iter().find(|(name, _)| *name == variable).map(|(_, value)| value.clone())
        });
        let call = self
            .call(name.as_str(), port(end).unwrap_or(0), &outputs, &values)
            .ok_or_else(missing)?;
        if callee.once {
            return Ok(format!("once {}", bracketed(&call)));
        }

        if outputs.is_empty() {
            return Ok(format!("{} ltac:(idtac; {call} )", self.vocabulary.close()));
        }
        Ok(call)
    }

    /// An argument of a calling box, as one of Ltac's.
    fn passed(&mut self, param: &Variable, arg: &str) -> Result<String, String> {
        if let Some(variable) = sole_use(arg) {
            return Ok(ltac_name(variable.as_str()));
        }
        if let Some(callee) = self.strategy.tactics.get(arg) {
            let idle = vec![self.vocabulary.variables.continuation(&[], "idtac"); callee.arity().1];
            let values = self.vocabulary.variables.listed(|_| None);
            let call = self
                .call(arg, 0, &idle, &values)
                .ok_or("a graph tactic that is passed needs an input")?;
            return Ok(format!("ltac:(idtac; {call} )"));
        }
        self.vocabulary.argument(param, arg)
    }

    /// Hands a goal to the first wire that it fits, by its first match.
    fn first_route(&mut self, frame: &Frame<'a>, wires: &[&Wire], reach: Reach) -> String {
        let mut wires = wires.to_vec();
        wires.sort_by_key(|wire| wire.when == When::Otherwise);
        let mut tactic = "fail".to_owned();
        for wire in wires.into_iter().rev() {
            let mut first = wire.clone();
            first.goal_type = format!("first({})", wire.goal_type).into();
            let fits = self.follow(frame, wire, Some(1), Reach::Wires);
            tactic = either(&fits, &self.follow(frame, &first, Some(1), reach), &tactic);
        }
        tactic
    }

    /// Hands a goal to each wire that it fits, or else to those marked `otherwise`.
    pub(super) fn route(
        &mut self,
        frame: &Frame<'a>,
        wires: &[&Wire],
        position: Position,
        reach: Reach,
    ) -> String {
        let (otherwise, ordinary): (Vec<&Wire>, Vec<_>) =
            wires.iter().partition(|it| it.when == When::Otherwise);
        let usual = self.any_of(frame, &ordinary, position, reach);
        if otherwise.is_empty() {
            return usual;
        }
        let fits = self.any_of(frame, &ordinary, position, Reach::Wires);
        either(&fits, &usual, &self.any_of(frame, &otherwise, position, reach))
    }

    fn any_of(
        &mut self,
        frame: &Frame<'a>,
        wires: &[&Wire],
        position: Position,
        reach: Reach,
    ) -> String {
        choice(
            wires.iter().map(|wire| self.follow(frame, wire, position, reach)).collect(),
            "\n  + ",
        )
    }
}

fn port(end: &End) -> Option<usize> {
    if let End::Port(_, port) = end { Some(*port) } else { None }
}

/// Those that serve one output of a box.
fn of_port<'w>(wires: &[&'w Wire], output: usize) -> Vec<&'w Wire> {
    wires.iter().copied().filter(|wire| port(&wire.from).is_none_or(|it| it == output)).collect()
}

/// No step has more subgoals that a drawing tells apart by their places.
const MAX_SINGLED_OUT: usize = 100;

/// `test` is undone, so that `then` can be backtracked into without ever reaching `otherwise`.
fn either(test: &str, then: &str, otherwise: &str) -> String {
    format!(
        "( tryif assert_succeeds (idtac; {test} )\n  then {}\n  else {} )",
        bracketed(then),
        bracketed(otherwise)
    )
}
