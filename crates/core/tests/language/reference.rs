//! The language's definition, as plainly as it can be run: eager, recursive, binding every variable
//! and cutting no loop. It shares only the parser with the evaluator.

use crate::toy::{Results, Toy};
use proofwire_core::{
    BoxId, Choice, End, Graph, GraphTactic, NodeKind, Strategy, TypeExpr, When, Wire,
};
use std::collections::BTreeMap;

type Variables = BTreeMap<String, String>;

#[derive(Clone)]
struct Goal {
    value: u64,
    variables: Variables,
}

/// The goals that are left, from left to right, each with its output.
type Outcome = Vec<(usize, Goal)>;

/// The output on which a round leaves a goal that has come back to its dot.
const BACK: usize = usize::MAX;

/// A graph, and the repeating dot whose round is being run in it.
type Within<'g> = (&'g Graph, Option<&'g BoxId>);

fn has_progressed(outcome: &Outcome, goal: &Goal) -> bool {
    !matches!(&outcome[..], [(_, only)] if only.value == goal.value)
}

/// An unbound variable was met.
struct Mistake;

pub(crate) fn reference_results(strategy: &Strategy, toy: &Toy, value: u64) -> Results {
    let main = &strategy.tactics[&strategy.main];
    let goal = Goal { value, variables: Variables::new() };
    let by_output = |outcome: Outcome| {
        let on = |port| outcome.iter().filter(|it| it.0 == port).map(|it| it.1.value).collect();
        (0..main.arity().1).map(on).collect()
    };
    Reference { strategy, toy }.call(main, &[], &goal).0.into_iter().map(by_output).collect()
}

fn meaning(text: &str, variables: &Variables) -> Result<String, Mistake> {
    text.strip_prefix('$')
        .map_or(Ok(text.to_owned()), |name| variables.get(name).cloned().ok_or(Mistake))
}

/// Adds the type's matches to `found`, as far as the first mistake.
fn matches(
    goal_type: &TypeExpr,
    goal: &Goal,
    position: usize,
    found: &mut Vec<Goal>,
) -> Result<(), Mistake> {
    let first = |inner| {
        let mut all = Vec::new();
        let ending = matches(inner, goal, position, &mut all);
        all.into_iter().next().map_or(ending.map(|()| None), |it| Ok(Some(it)))
    };
    match goal_type {
        TypeExpr::Any => found.push(goal.clone()),
        TypeExpr::Subgoal(number) => found.extend((*number == position).then(|| goal.clone())),
        TypeExpr::Not(inner) => found.extend(first(inner)?.is_none().then(|| goal.clone())),
        TypeExpr::First(inner) => found.extend(first(inner)?),
        TypeExpr::Or(parts) => {
            for part in parts {
                matches(part, goal, position, found)?;
            }
        }
        TypeExpr::And(parts) if parts.is_empty() => found.push(goal.clone()),
        TypeExpr::And(parts) => {
            let mut heads = Vec::new();
            let ending = matches(&parts[0], goal, position, &mut heads);
            for head in heads {
                matches(&TypeExpr::And(parts[1..].to_vec()), &head, position, found)?;
            }
            ending?;
        }
        TypeExpr::Atom { args, .. } => {
            let divisor = meaning(&args[0], &goal.variables)?.parse().unwrap();
            let mut all = Vec::from_iter(goal.value.is_multiple_of(divisor).then(|| goal.clone()));
            for name in args.iter().filter_map(|arg| arg.strip_prefix('?')) {
                let with = |mut goal: Goal, value: &str| {
                    goal.variables.insert(name.to_owned(), value.to_owned());
                    goal
                };
                all =
                    all.into_iter().flat_map(|it| [with(it.clone(), "2"), with(it, "3")]).collect();
            }
            found.extend(all);
        }
    }
    Ok(())
}

struct Reference<'a> {
    strategy: &'a Strategy,
    toy: &'a Toy,
}

type Routes<'g> = Vec<(&'g Wire, Goal)>;

impl Reference<'_> {
    fn routes<'g>(
        &self,
        wires: &[&'g Wire],
        goal: &Goal,
        position: usize,
    ) -> Result<Routes<'g>, Mistake> {
        for is_otherwise in [false, true] {
            let (mut routes, mut has_mistake) = (Vec::new(), false);
            for wire in wires.iter().filter(|it| (it.when == When::Otherwise) == is_otherwise) {
                let (goal_type, mut found) =
                    (self.strategy.open_type(&wire.goal_type).unwrap(), Vec::new());
                has_mistake |= matches(&goal_type, goal, position, &mut found).is_err();
                routes.extend(found.into_iter().map(|goal| (*wire, goal)));
            }
            match (routes.is_empty(), has_mistake) {
                (false, _) => return Ok(routes),
                (true, true) => return Err(Mistake),
                (true, false) => {}
            }
        }
        Ok(Vec::new())
    }

    fn follow(&self, within: Within, routes: Routes) -> Vec<Outcome> {
        let onward = |(wire, goal): (&Wire, Goal)| match &wire.to {
            End::Boundary(port) => vec![vec![(*port, goal)]],
            End::Box(id) if within.1 == Some(id) => vec![vec![(BACK, goal)]],
            End::Box(id) | End::Port(id, _) => self.step(within, id, &goal).unwrap_or_default(),
        };
        routes.into_iter().flat_map(onward).collect()
    }

    /// The results, and whether the type of an input met a mistake.
    fn call(&self, tactic: &GraphTactic, args: &[String], goal: &Goal) -> (Vec<Outcome>, bool) {
        let mut inner = goal.clone();
        inner.variables.retain(|name, _| tactic.own_variables().all(|own| own.as_str() != name));
        inner.variables.extend(tactic.params.iter().map(ToString::to_string).zip(args.to_vec()));
        let (mut results, mut has_mistake) = (Vec::new(), false);
        for graph in &tactic.graphs {
            if results.is_empty() || tactic.choice == Choice::Or {
                let routes = self.routes(&[&graph.wires[graph.inputs()[0]]], &inner, 1);
                has_mistake |= routes.is_err();
                results.extend(self.follow((graph, None), routes.unwrap_or_default()));
            }
        }
        results.truncate(if tactic.once { 1 } else { usize::MAX });
        for (_, left) in results.iter_mut().flatten() {
            for own in tactic.own_variables().map(ToString::to_string) {
                left.variables.remove(&own);
                left.variables.extend(goal.variables.get(&own).map(|value| (own, value.clone())));
            }
        }
        (results, has_mistake)
    }

    fn answers(
        &self,
        graph: &Graph,
        id: &BoxId,
        goal: &Goal,
    ) -> Result<(Vec<Outcome>, bool), Mistake> {
        let node = &graph.boxes[id];
        let texts = node.texts().map(|text| meaning(text, &goal.variables));
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        let tactics = &self.strategy.tactics;
        Ok(match &node.kind {
            NodeKind::Identity => (vec![vec![(0, goal.clone())]], false),
            NodeKind::Nested(name) => self.call(&tactics[name], &texts, goal),
            NodeKind::Atomic { tactic, .. }
                if tactic.starts_with('$') && tactics.contains_key(texts[0].as_str()) =>
            {
                self.call(&tactics[texts[0].as_str()], &texts[1..], goal)
            }
            NodeKind::Atomic { .. } => {
                let subgoal = |value| (0, Goal { value, ..goal.clone() });
                let tactic = texts.join(" ");
                let all = self.toy.alternatives(&tactic, goal.value);
                (all.map(|it| it.into_iter().map(subgoal).collect()).collect(), false)
            }
        })
    }

    /// The results of one round, each with its goals taken on from where the round has left them.
    fn repeat(
        &self,
        within: Within,
        dot: &BoxId,
        routes: Routes,
        goal: &Goal,
    ) -> Option<Vec<Outcome>> {
        let mut rounds = self.follow((within.0, Some(dot)), routes);
        rounds.truncate(if within.0.boxes[dot].dot.is_once() { 1 } else { usize::MAX });
        rounds.retain(|outcome| has_progressed(outcome, goal));
        let onward = |(port, goal): &(usize, Goal)| match *port {
            BACK if within.1 != Some(dot) => self.step(within, dot, goal).unwrap_or_default(),
            _ => vec![vec![(*port, goal.clone())]],
        };
        let outcomes = rounds.iter().flat_map(|round| product(round.iter().map(onward)));
        (!rounds.is_empty()).then(|| distinct(outcomes.collect()))
    }

    fn step(&self, within: Within, id: &BoxId, goal: &Goal) -> Result<Vec<Outcome>, Mistake> {
        let (graph, node) = (within.0, &within.0.boxes[id]);
        let leaving = graph.wires.iter().filter(|wire| wire.from.box_id() == Some(id));
        let (failed, outputs): (Vec<_>, Vec<_>) = leaving.partition(|it| it.when == When::Failed);
        if node.dot.repeats() {
            return match self.repeat(within, id, self.routes(&outputs, goal, 1)?, goal) {
                Some(outcomes) => Ok(outcomes),
                None => Ok(self.follow(within, self.routes(&failed, goal, 1)?)),
            };
        }
        let (mut answers, mut has_mistake) = self.answers(graph, id, goal)?;
        answers.retain(|answer| !node.progress || has_progressed(answer, goal));
        answers.retain(|answer| node.subgoals.is_none_or(|count| count.admits(answer.len())));
        let (mut outcomes, mut has_successor) = (Vec::new(), false);
        'answers: for answer in answers {
            let mut ways = Vec::new();
            for (position, (port, subgoal)) in (1..).zip(&answer) {
                let mut wires = outputs.clone();
                wires.retain(|wire| !matches!(wire.from, End::Port(_, other) if other != *port));
                match self.routes(&wires, subgoal, position) {
                    Ok(mut routes) if !routes.is_empty() => {
                        routes.truncate(if node.dot.is_once() { 1 } else { usize::MAX });
                        ways.push(routes);
                    }
                    misfit => {
                        has_mistake |= misfit.is_err();
                        continue 'answers;
                    }
                }
            }
            has_successor = true;
            outcomes.extend(product(ways.into_iter().map(|routes| self.follow(within, routes))));
        }
        if !has_successor && !has_mistake {
            outcomes = self.follow(within, self.routes(&failed, goal, 1)?);
        }
        Ok(distinct(outcomes))
    }
}

/// Each way to take one outcome for every goal.
fn product(factors: impl Iterator<Item = Vec<Outcome>>) -> Vec<Outcome> {
    let mut product = vec![Outcome::new()];
    for rights in factors.map(distinct) {
        let joined =
            product.iter().flat_map(|left| rights.iter().map(|right| [&left[..], right].concat()));
        product = joined.collect();
    }
    product
}

fn distinct(mut outcomes: Vec<Outcome>) -> Vec<Outcome> {
    let mut seen = std::collections::BTreeSet::new();
    outcomes.retain(|outcome| {
        seen.insert(Vec::from_iter(
            outcome.iter().map(|(port, it)| (*port, it.value, it.variables.clone())),
        ))
    });
    outcomes
}
