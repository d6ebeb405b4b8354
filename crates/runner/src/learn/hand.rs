//! A proof made by choosing a tactic for each goal, and the strategy that it suggests.

use super::{
    features::{Questions, Truths},
    synthesis::{goal_type, separate},
};
use crate::Target;
use proofwire_core::{
    End, Graph, Interrupt, Node, NodeKind, Reading, Strategy, Wire,
    prover::{GoalText, Problem, ProverError, Subject},
};

/// A tactic, and which of its alternatives was taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HandStep {
    pub tactic: String,
    pub args: Vec<String>,
    pub alternative: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HandGoal {
    /// In order of appearance.
    pub number: usize,
    pub depth: usize,
    pub text: GoalText,
    /// `None` while it is open.
    pub step: Option<HandStep>,
}

pub trait HandProof {
    /// The goals in the order of the proof tree.
    fn goals(&self) -> Vec<HandGoal>;

    fn apply(
        &mut self,
        goal: usize,
        step: HandStep,
        interrupt: &Interrupt,
    ) -> Result<(), ProverError>;

    /// Takes back the last step, and returns it with its goal.
    fn undo(&mut self) -> Option<(usize, HandStep)>;

    /// A box for each different tactic, so that one which came again makes a loop, and on each wire
    /// the type that tells its goals from those of the box's other outputs. Open goals go to an output.
    fn draft(&self) -> Strategy;
}

struct GoalInProof<P: Problem> {
    value: P::Goal,
    text: GoalText,
    truths: Truths,
    parent: Option<usize>,
    step: Option<HandStep>,
}

pub(super) struct ByHand<'a, P: Problem> {
    prover: &'a mut P,
    model: Strategy,
    questions: Questions<P>,
    state: P::State,
    goals: Vec<GoalInProof<P>>,
    /// For each step: its goal, how many goals there were, and the state before it.
    history: Vec<(usize, usize, P::State)>,
}

impl<'a, P: Problem> ByHand<'a, P> {
    pub(super) fn start(
        prover: &'a mut P,
        model: &Strategy,
        target: &Target,
        interrupt: &Interrupt,
    ) -> Result<Self, ProverError> {
        let (state, goal) = target.start(prover, interrupt)?;
        let questions = Questions::new(prover, model);
        let mut proof = Self {
            prover,
            model: model.clone(),
            questions,
            state,
            goals: Vec::new(),
            history: Vec::new(),
        };
        proof.add(goal, None, interrupt);
        Ok(proof)
    }

    fn add(&mut self, value: P::Goal, parent: Option<usize>, interrupt: &Interrupt) {
        let truths = self
            .questions
            .ask(self.prover, Subject::new(&self.state, &value, interrupt))
            .unwrap_or(0);
        self.goals.push(GoalInProof {
            text: self.prover.show(&value),
            value,
            truths,
            parent,
            step: None,
        });
    }
}

impl<P: Problem> HandProof for ByHand<'_, P> {
    fn goals(&self) -> Vec<HandGoal> {
        let (mut listed, mut stack) = (Vec::new(), vec![(0, 0)]);
        while let Some((number, depth)) = stack.pop() {
            listed.push(HandGoal {
                number,
                depth,
                text: self.goals[number].text.clone(),
                step: self.goals[number].step.clone(),
            });
            stack.extend(
                (0..self.goals.len())
                    .rev()
                    .filter(|child| self.goals[*child].parent == Some(number))
                    .map(|child| (child, depth + 1)),
            );
        }
        listed
    }

    fn apply(
        &mut self,
        goal: usize,
        step: HandStep,
        interrupt: &Interrupt,
    ) -> Result<(), ProverError> {
        let refused = |message: &str| ProverError::Refused(format!("{} {message}", step.tactic));
        let open = self
            .goals
            .get(goal)
            .filter(|it| it.step.is_none())
            .ok_or_else(|| refused("needs an open goal"))?;
        let at = Subject::new(&self.state, &open.value, interrupt);
        let tactic = self.prover.tactic(&step.tactic, &step.args).map_err(ProverError::Refused)?;
        let mut rest = self.prover.apply(at, &tactic)?;
        let mut answer = self
            .prover
            .next(at, &mut rest)?
            .ok_or_else(|| refused("has no answer for this goal"))?;
        for _ in 0..step.alternative {
            answer = self
                .prover
                .next(at, &mut rest)?
                .ok_or_else(|| refused("has no further alternative"))?;
        }
        self.history.push((
            goal,
            self.goals.len(),
            std::mem::replace(&mut self.state, answer.state),
        ));
        self.goals[goal].step = Some(step);
        for subgoal in answer.subgoals {
            self.add(subgoal, Some(goal), interrupt);
        }
        if let Err(limit) = interrupt.check() {
            self.undo();
            return Err(limit.into());
        }
        Ok(())
    }

    fn undo(&mut self) -> Option<(usize, HandStep)> {
        let (goal, count, state) = self.history.pop()?;
        self.goals.truncate(count);
        self.state = state;
        Some((goal, self.goals[goal].step.take()?))
    }

    fn draft(&self) -> Strategy {
        let mut graph = Graph::default();
        let mut box_of = |step: &HandStep| {
            let kind = NodeKind::Atomic { tactic: step.tactic.clone(), args: step.args.clone() };
            let known =
                graph.boxes.iter().find(|(_, node)| node.kind == kind).map(|(id, _)| id.clone());
            known.unwrap_or_else(|| graph.add_box(kind.natural_id(), Node::new(kind.clone(), None)))
        };
        let boxes: Vec<_> =
            self.goals.iter().map(|goal| goal.step.as_ref().map(&mut box_of)).collect();
        let route = |number: usize| {
            (
                self.goals[number].parent.and_then(|parent| boxes[parent].as_ref()),
                boxes[number].as_ref(),
            )
        };
        let (mut routes, mut outputs) = (Vec::new(), 0..);
        for (from, to) in self.goals().iter().map(|goal| route(goal.number)) {
            if routes.contains(&(from, to)) {
                continue;
            }
            routes.push((from, to));
            let siblings = |is_own| {
                (0..self.goals.len())
                    .filter(|it| route(*it).0 == from && (route(*it).1 == to) == is_own)
                    .map(|it| self.goals[it].truths)
                    .collect::<Vec<_>>()
            };
            let clauses = separate(&self.questions.features, &siblings(true), &siblings(false));
            let from = from.map_or(End::Boundary(0), |id| End::Box(id.clone()));
            let to = to.map_or_else(
                || End::Boundary(outputs.next().unwrap_or(0)),
                |id| End::Box(id.clone()),
            );
            graph.wires.push(Wire::new(
                from,
                to,
                goal_type(&clauses, &self.questions.features, &self.prover.vocabulary()),
            ));
        }
        let mut strategy = Strategy::new("main", graph);
        if self.model.reading == Reading::Variables {
            strategy.upgrade();
        }
        strategy.types = self.model.types.clone();
        strategy
    }
}
