//! A graph while it is drawn, with wires that lead nowhere yet.

use super::plan::{Order, Plan};
use crate::lexer;
use proofwire_core::{
    BoxId, Code, Dot, End, GoalOrderKind, Graph, Node, NodeKind, Note, Point, Reading, TypeExpr,
    When, Wire,
};

/// The bottom end of a wire. Its place among the wires is fixed already, since that orders alternatives.
pub(super) struct Loose(usize);

struct Draft {
    from: End,
    when: When,
    tests: Vec<TypeExpr>,
    to: Option<End>,
}

pub(super) struct Sheet {
    graph: Graph,
    wires: Vec<Draft>,
}

pub(super) fn all_of(mut tests: Vec<TypeExpr>) -> TypeExpr {
    match tests.len() {
        0 => TypeExpr::Any,
        1 => tests.remove(0),
        _ => TypeExpr::And(tests),
    }
}

impl Sheet {
    /// With its input.
    pub(super) fn new(notes: &[String]) -> (Self, Loose) {
        let mut graph = Graph::default();
        graph.notes.extend(notes.iter().map(|text| Note::new(text, Point::default())));
        let input =
            Draft { from: End::Boundary(0), when: When::Ordinary, tests: Vec::new(), to: None };
        (Self { graph, wires: vec![input] }, Loose(0))
    }

    pub(super) fn node(&mut self, id: &BoxId) -> &mut Node {
        &mut self.graph.boxes[id]
    }

    pub(super) fn note(&mut self, about: &str, comments: &[String]) {
        if !comments.is_empty() {
            let about = super::draw::folded_name(about, |_| false);
            let text = format!("{}: {}", about.trim_end_matches(" …"), comments.join(" "));
            self.graph.notes.push(Note::new(text, Point::default()));
        }
    }

    pub(super) fn take_the_oldest(&mut self) {
        self.graph.goal = Some(GoalOrderKind::Oldest);
    }

    pub(super) fn add(&mut self, mut node: Node, plan: &Plan, from: Vec<Loose>) -> BoxId {
        let is_nested = matches!(node.kind, NodeKind::Nested(_));
        let from = if is_nested { vec![self.as_one(from)] } else { from };
        node.source.clone_from(&plan.source);
        let id = self.graph.add_box(lexer::words(&plan.label).next().unwrap_or("box"), node);
        let end = if is_nested { End::Port(id.clone(), 0) } else { End::Box(id.clone()) };
        for Loose(wire) in from {
            self.wires[wire].to = Some(end.clone());
        }
        id
    }

    pub(super) fn dot(&mut self, kind: Dot, plan: &Plan, from: Vec<Loose>) -> BoxId {
        let mut node = Node::new(NodeKind::Identity, None);
        node.dot = kind;
        // As in Ltac, the order decides among the wires that fit, and a goal that fits none fails.
        node.intended.extend([Code::Overlap, Code::Gap].into_iter().filter(|_| kind == Dot::Plain));
        self.add(node, plan, from)
    }

    /// A port takes only one wire, so several meet at a dot first.
    fn as_one(&mut self, mut from: Vec<Loose>) -> Loose {
        if from.len() == 1 {
            return from.remove(0);
        }
        let dot = self.graph.add_box("join", Node::new(NodeKind::Identity, None));
        self.join(from, &dot);
        self.leave(&dot, When::Ordinary, Vec::new())
    }

    /// Leads wires to a box that is no graph tactic's.
    pub(super) fn join(&mut self, from: Vec<Loose>, id: &BoxId) {
        for Loose(wire) in from {
            self.wires[wire].to = Some(End::Box(id.clone()));
        }
    }

    pub(super) fn leave(&mut self, id: &BoxId, when: When, tests: Vec<TypeExpr>) -> Loose {
        let has_ports =
            matches!(self.graph.boxes[id].kind, NodeKind::Nested(_)) && when != When::Failed;
        let from = if has_ports { End::Port(id.clone(), 0) } else { End::Box(id.clone()) };
        self.wires.push(Draft { from, when, tests, to: None });
        Loose(self.wires.len() - 1)
    }

    /// A wire for each of the first `count` subgoals, and perhaps one for the rest.
    pub(super) fn fan_out(&mut self, id: &BoxId, count: usize, has_rest: bool) -> Vec<Loose> {
        if count + usize::from(has_rest) == 1 {
            return vec![self.leave(id, When::Ordinary, Vec::new())];
        }
        // A port has one ordinary wire, and any number that say `otherwise`.
        let is_port = matches!(self.graph.boxes[id].kind, NodeKind::Nested(_));
        let mut wires = Vec::new();
        for number in 1..=count {
            let when = if is_port && number > 1 { When::Otherwise } else { When::Ordinary };
            wires.push(self.leave(id, when, vec![TypeExpr::Subgoal(number)]));
        }
        if has_rest {
            let others = (2..=count).filter(|_| is_port);
            let tests = others.map(|number| TypeExpr::Not(Box::new(TypeExpr::Subgoal(number))));
            wires.push(self.leave(id, When::Otherwise, tests.collect()));
        }
        wires
    }

    /// Whether a goal that a wire keeps out would go to another, where it should just fail.
    fn has_a_fallback(&self, wire: usize) -> bool {
        let Draft { from, when, .. } = &self.wires[wire];
        let Some(id) = from.box_id().filter(|_| *when != When::Failed) else { return false };
        let dot = self.graph.boxes[id].dot;
        let is_fallback =
            |other: &Draft| other.from.box_id() == Some(id) && other.when != When::Ordinary;
        dot == Dot::Once || !dot.repeats() && self.wires.iter().any(is_fallback)
    }

    /// The same goals on a wire that also asks `tests` of them.
    pub(super) fn narrow(
        &mut self,
        mut from: Vec<Loose>,
        tests: Vec<TypeExpr>,
        order: Order,
        plan: &Plan,
    ) -> Loose {
        // A wire is asked when its goal is made, and a dot's when the goal's turn has come.
        let is_in_time = |wire: usize| {
            let source = self.wires[wire].from.box_id().map(|id| &self.graph.boxes[id].kind);
            order == Order::Free || source.is_none_or(|kind| *kind == NodeKind::Identity)
        };
        match from[..] {
            [Loose(wire)] if !self.has_a_fallback(wire) && is_in_time(wire) => {
                self.wires[wire].tests.extend(tests);
                from.remove(0)
            }
            _ => {
                let dot = self.dot(Dot::Plain, plan, from);
                self.leave(&dot, When::Ordinary, tests)
            }
        }
    }

    /// Makes any goal on these wires fail: by taking the wire away, where that does it.
    pub(super) fn refuse(&mut self, mut wires: Vec<Loose>, plan: &Plan) {
        wires.retain(|Loose(wire)| {
            self.has_a_fallback(*wire) || !matches!(self.wires[*wire].from, End::Box(_))
        });
        if !wires.is_empty() {
            let plan = Plan { label: "fail".into(), ..plan.with(super::plan::Step::Skip) };
            self.add(Node::atomic("fail"), &plan, wires);
        }
    }

    pub(super) fn finish(mut self, left: Vec<Loose>) -> Graph {
        if !left.is_empty() {
            let Loose(output) = self.as_one(left);
            self.wires[output].to = Some(End::Boundary(0));
        }
        for Draft { from, when, tests, to } in self.wires {
            if let Some(to) = to {
                let mut wire = Wire::new(from, to, all_of(tests).text(Reading::Variables));
                wire.when = when;
                self.graph.wires.push(wire);
            }
        }
        self.graph
    }
}
