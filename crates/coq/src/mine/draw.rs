//! The graphs of a mined strategy.

use super::{
    moves::{Family, Slot, Sort},
    replay::Replayed,
    shapes,
    tally::{Habit, Job, Proofs, Run, Tally},
};
use crate::lexer;
use proofwire_core::{
    BoxId, Choice, Code, Dot, End, Graph, GraphTactic, Node, NodeKind, Note, Point, Reading,
    Strategy, TypeExpr, When, Wire, fresh_name,
};
use std::{cmp::Reverse, collections::BTreeSet};

/// Side by side. A loop takes two boxes, so no graph comes to more than 30.
const MAX_CHOICES: usize = 8;
/// Each is tried after every guess.
const MAX_CLOSERS: usize = 5;
/// Past this many shapes a wire asks for none.
const MAX_SHAPES: usize = 3;
/// A shape must have been seen in this many proofs on average before a wire keeps others out.
const PROOFS_PER_SHAPE: usize = 3;
const MAX_PROOFS_IN_A_NOTE: usize = 8;
/// The attachment that lists each box's proofs in full.
const ORIGINS: &str = "origins";

const MAIN: &str = "mined";
const SEARCH: &str = "search";
const SETTLE: &str = "settle";
const TIDY: &str = "tidy";
const CLOSE: &str = "close";
const STEP: &str = "step";
const INDUCTION: &str = "an_induction";
const RUN: &str = "a_run";

/// The guesses to make on the way to each leaf of a proof, cheapest first.
const PLANS: [&[&str]; 8] = [
    &[INDUCTION],
    &[STEP],
    &[RUN],
    &[INDUCTION, STEP],
    &[STEP, STEP],
    &[INDUCTION, STEP, STEP],
    &[RUN, STEP],
    &[STEP, STEP, STEP],
];
const FAMILIES: [(&str, &[Family]); 5] = [
    ("rewriting", &[Family::Rewriting]),
    ("applying", &[Family::Applying]),
    ("unfolding", &[Family::Unfolding]),
    ("cases", &[Family::Cases]),
    ("others", &[Family::Other, Family::Routine]),
];

/// A strategy that proves as these proofs do. Its boxes have no places yet.
pub fn draw_like(proofs: &[Replayed]) -> Strategy {
    let tally = Tally::of(proofs);
    let mut strategy = Strategy::new(MAIN, Graph::default());
    strategy.reading = Reading::Variables;
    let mut drawer = Drawer { tally: &tally, strategy, origins: BTreeSet::new() };
    drawer.tidying();
    drawer.closing();
    drawer.guessing();
    drawer.runs();
    drawer.plans();
    let Drawer { mut strategy, origins, .. } = drawer;
    strategy.attachments.insert(ORIGINS.into(), origins.into_iter().collect());
    strategy
}

struct Drawer<'a> {
    tally: &'a Tally<'a>,
    strategy: Strategy,
    origins: BTreeSet<String>,
}

/// The top of a wire that leads nowhere yet.
type Loose = (End, When);

const INPUT: Loose = (End::Boundary(0), When::Ordinary);
const OUTPUT: End = End::Boundary(0);

fn join(graph: &mut Graph, (from, when): Loose, to: End, tests: Vec<TypeExpr>) {
    let mut wire = Wire::new(from, to, TypeExpr::And(tests).text(Reading::Variables));
    wire.when = when;
    graph.wires.push(wire);
}

fn dot(graph: &mut Graph, name: &str, kind: Dot) -> End {
    let mut node = Node::new(NodeKind::Identity, None);
    node.dot = kind;
    // Wires that overlap are the alternatives of the search, and a goal that fits none just fails.
    node.intended.extend([Code::Overlap, Code::Gap].into_iter().filter(|_| name == "choose"));
    End::Box(graph.add_box(name, node))
}

/// A dot that takes the graph's input.
fn entrance(graph: &mut Graph, name: &str, kind: Dot) -> Loose {
    let dot = dot(graph, name, kind);
    join(graph, INPUT, dot.clone(), Vec::new());
    (dot, When::Ordinary)
}

/// Leads a wire into a graph tactic.
fn call(graph: &mut Graph, from: Loose, name: &str) -> BoxId {
    let id = graph.add_box(name, Node::new(NodeKind::Nested(name.into()), None));
    join(graph, from, End::Port(id.clone(), 0), Vec::new());
    id
}

fn through(graph: &mut Graph, from: Loose, name: &str) -> Loose {
    (End::Port(call(graph, from, name), 0), When::Ordinary)
}

fn explained(text: &str) -> Graph {
    let mut graph = Graph::default();
    graph.notes.push(Note::new(text, Point::default()));
    graph
}

fn atom(name: &str, args: impl IntoIterator<Item = String>) -> TypeExpr {
    TypeExpr::Atom { name: name.into(), args: args.into_iter().collect() }
}

/// In the conclusion or in a hypothesis.
fn occurs(pattern: &str) -> TypeExpr {
    atom("matches", [format!("context [{pattern}]"), format!("_ : context [{pattern}] |- _")])
}

/// The shapes, if they are few and there is evidence enough that no other will come.
fn telling<'a>(shapes: &'a BTreeSet<String>, habit: &Habit) -> Option<&'a BTreeSet<String>> {
    let is_evident = habit.proofs.len() >= PROOFS_PER_SHAPE * shapes.len();
    (is_evident && shapes.len() <= MAX_SHAPES && !shapes.contains(shapes::ANYTHING))
        .then_some(shapes)
}

/// What a wire asks of a goal in order to bind a move's variables.
fn binders(habit: &Habit) -> Vec<TypeExpr> {
    if let Some(subterm) = &habit.example.subterm {
        return vec![occurs(subterm)];
    }
    let mut tests = Vec::new();
    for (Slot { variable, sort, .. }, seen) in habit.example.slots.iter().zip(&habit.shapes) {
        let hypothesis = |order: &str, test: &str| {
            let pattern = |shape: &str| format!("{order}?{variable} : {shape} |- _");
            match telling(seen, habit) {
                Some(shapes) => vec![atom("matches", shapes.iter().map(|it| pattern(it)))],
                None => vec![
                    atom("matches", [pattern(shapes::ANYTHING)]),
                    atom(test, [format!("${variable}")]),
                ],
            }
        };
        let bound = format!("?{variable}");
        tests.extend(match sort {
            Sort::Proof => hypothesis("", "is_proof"),
            Sort::Data => hypothesis("reverse ", "is_data"),
            Sort::Lemma(purpose) => vec![atom("lemma", [bound, purpose.word().into()])],
            Sort::Definition => vec![atom("defined", [bound])],
            Sort::Subject => vec![
                occurs(&format!("match {bound} with _ => _ end")),
                TypeExpr::Not(Box::new(atom("has_match", [format!("${variable}")]))),
            ],
        });
    }
    tests
}

impl Drawer<'_> {
    fn define(&mut self, name: &str, choice: Choice, graphs: Vec<Graph>) {
        if !graphs.is_empty() {
            self.strategy.tactics.insert(name.into(), GraphTactic::new(choice, graphs));
        }
    }

    fn has(&self, name: &str) -> bool {
        self.strategy.tactics.contains_key(name)
    }

    /// Says which proofs a box came from.
    fn credit(&mut self, graph: &mut Graph, id: &BoxId, what: &str, proofs: &Proofs) {
        let all = self.tally.proofs;
        graph.boxes[id].source = proofs.first().map(|it| all[*it].source.clone());
        let names: Vec<_> = proofs.iter().map(|it| all[*it].name.as_str()).collect();
        let (shown, more) = names.split_at(names.len().min(MAX_PROOFS_IN_A_NOTE));
        let more =
            if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
        let note = format!("`{what}` is from {}{more}.", shown.join(", "));
        graph.notes.push(Note::new(note, Point::default()));
        self.origins.insert(format!("{what}: {}\n", names.join(", ")));
    }

    fn add(&mut self, graph: &mut Graph, habit: &Habit, proofs: &Proofs) -> BoxId {
        let text = &habit.example.text;
        let kind = match text.strip_prefix("induct ") {
            Some(variable) => {
                NodeKind::Atomic { tactic: "induct".into(), args: vec![variable.into()] }
            }
            None => NodeKind::Atomic { tactic: text.clone(), args: Vec::new() },
        };
        let id = graph.add_box(lexer::words(text).next().unwrap_or("box"), Node::new(kind, None));
        self.credit(graph, &id, text, proofs);
        id
    }

    /// Draws a guess below a wire, as a loop if the proofs repeated it.
    fn guess(&mut self, graph: &mut Graph, from: Loose, habit: &Habit, proofs: &Proofs) -> Loose {
        let id = self.add(graph, habit, proofs);
        let (end, binders) = (End::Box(id.clone()), binders(habit));
        // A lemma says for itself which goals it suits.
        let is_picky = matches!(habit.example.family, Family::Applying | Family::Rewriting);
        let conclusions = telling(&habit.conclusions, habit).filter(|_| !is_picky);
        let mut tests = Vec::from_iter(conclusions.map(|it| atom("matches", it.iter().cloned())));
        tests.extend(binders.clone());
        graph.boxes[&id].progress = !is_picky && binders.is_empty();
        if !habit.repeats() {
            join(graph, from, end.clone(), tests);
            return (end, When::Ordinary);
        }
        // The loop comes to the other matches anyway.
        if !binders.is_empty() {
            tests = vec![TypeExpr::First(Box::new(TypeExpr::And(tests)))];
        }
        let again = dot(graph, "again", Dot::Once);
        join(graph, from, end.clone(), tests);
        join(graph, (end.clone(), When::Ordinary), again.clone(), Vec::new());
        join(graph, (again.clone(), When::Ordinary), end, applicable(habit));
        (again, When::Otherwise)
    }

    fn tidying(&mut self) {
        let mut graph = explained("Steps that need no guess, for as long as one applies.");
        let again = entrance(&mut graph, "again", Dot::RepeatOnce);
        let habits = self.tally.habits_for(Job::Tidying);
        let mut boxes = Vec::new();
        // A proof may have introduced by `induction` or `apply` alone, which mined moves do not.
        if habits.iter().all(|it| it.example.text != "intros") {
            boxes.push((graph.add_box("intros", Node::atomic("intros")), vec![has_premises()]));
        }
        for habit in habits {
            boxes.push((self.add(&mut graph, habit, &habit.proofs), applicable(habit)));
        }
        for (id, tests) in boxes {
            join(&mut graph, again.clone(), End::Box(id.clone()), tests);
            join(&mut graph, (End::Box(id), When::Ordinary), again.0.clone(), Vec::new());
        }
        join(&mut graph, (again.0, When::Failed), OUTPUT, Vec::new());
        self.define(TIDY, Choice::Or, vec![graph]);
    }

    fn closing(&mut self) {
        let mut graph = explained("The tactics that closed goals, commonest first.");
        let choose = entrance(&mut graph, "choose", Dot::Plain);
        let habits = self.tally.habits_for(Job::Closing);
        if habits.is_empty() {
            let id = graph.add_box("assumption", Node::atomic("assumption"));
            join(&mut graph, choose.clone(), End::Box(id), Vec::new());
        }
        for habit in habits.into_iter().take(MAX_CLOSERS) {
            let id = self.add(&mut graph, habit, &habit.proofs);
            join(&mut graph, choose.clone(), End::Box(id), Vec::new());
        }
        self.define(CLOSE, Choice::Or, vec![graph]);
        self.strategy.tactics[CLOSE].once = true;

        let mut graph = explained("Follows each guess. A goal that does not close goes on.");
        let tidied = through(&mut graph, INPUT, TIDY);
        let close = call(&mut graph, tidied, CLOSE);
        join(&mut graph, (End::Box(close), When::Failed), OUTPUT, Vec::new());
        self.define(SETTLE, Choice::Or, vec![graph]);
    }

    fn guessing(&mut self) {
        let (ranking, naming): (Vec<_>, Vec<_>) =
            self.tally.habits_for(Job::Guessing).into_iter().partition(|it| it.ranks_lemmas());
        let among = |families: &[Family]| -> Vec<_> {
            naming.iter().copied().filter(|it| families.contains(&it.example.family)).collect()
        };
        let inductions = self.choice(&among(&[Family::Induction]));
        self.define(INDUCTION, Choice::Or, Vec::from_iter(inductions));
        let mut groups = Vec::from(FAMILIES.map(|(name, families)| (name, among(families))));
        groups.sort_by_key(|(_, habits)| Reverse(habits.first().map(|it| it.proofs.len())));
        let mut graphs = Vec::new();
        for (name, habits) in groups.into_iter().chain([("any lemma", ranking)]) {
            if let Some(mut graph) = self.choice(&habits) {
                graph.name = Some(name.into());
                graphs.push(graph);
            }
        }
        self.define(STEP, Choice::Or, graphs);
    }

    /// The first few of some guesses, side by side.
    fn choice(&mut self, habits: &[&Habit]) -> Option<Graph> {
        habits.first()?;
        let mut graph = Graph::default();
        let choose = entrance(&mut graph, "choose", Dot::Plain);
        let done = dot(&mut graph, "done", Dot::Plain);
        for habit in habits.iter().take(MAX_CHOICES) {
            let made = self.guess(&mut graph, choose.clone(), habit, &habit.proofs);
            join(&mut graph, made, done.clone(), Vec::new());
        }
        join(&mut graph, (done, When::Ordinary), OUTPUT, Vec::new());
        Some(graph)
    }

    fn runs(&mut self) {
        let (tally, mut all) = (self.tally, explained("Guesses that followed one another."));
        let choose = entrance(&mut all, "choose", Dot::Plain);
        let (done, runs) = (dot(&mut all, "done", Dot::Plain), tally.runs());
        for Run { moves, proofs } in &runs {
            let (mut graph, mut last) = (Graph::default(), INPUT);
            for (index, text) in moves.iter().enumerate() {
                if index > 0 {
                    last = through(&mut graph, last, SETTLE);
                }
                last = self.guess(&mut graph, last, &tally.habits[text], proofs);
            }
            join(&mut graph, last, OUTPUT, Vec::new());
            let heads: Vec<_> = moves.iter().filter_map(|it| lexer::words(it).next()).collect();
            let name = fresh_name(&heads.join("_").replace(['.', '\''], "_"), |it| self.has(it));
            self.define(&name, Choice::Or, vec![graph]);
            let id = call(&mut all, choose.clone(), &name);
            self.credit(&mut all, &id, &name, proofs);
            join(&mut all, (End::Port(id, 0), When::Ordinary), done.clone(), Vec::new());
        }
        join(&mut all, (done, When::Ordinary), OUTPUT, Vec::new());
        self.define(RUN, Choice::Or, Vec::from_iter((!runs.is_empty()).then_some(all)));
    }

    fn plans(&mut self) {
        let mut plans = Vec::new();
        for plan in PLANS {
            let plan: Vec<_> = plan.iter().copied().filter(|it| self.has(it)).collect();
            if !plan.is_empty() && !plans.contains(&plan) {
                plans.push(plan);
            }
        }
        self.define(SEARCH, Choice::OrElse, plans.iter().map(|it| drawn_plan(it)).collect());

        let count = self.tally.proofs.len();
        let mut graph = explained(&format!(
            "Mined from {count} proof{}. What does not close at once is searched for with their steps.",
            if count == 1 { "" } else { "s" }
        ));
        let (first, second) = if plans.is_empty() { (TIDY, CLOSE) } else { (SETTLE, SEARCH) };
        let left = through(&mut graph, INPUT, first);
        call(&mut graph, left, second);
        self.define(MAIN, Choice::Or, vec![graph]);
    }
}

fn has_premises() -> TypeExpr {
    atom("matches", ["forall _, _".into()])
}

/// The type of the goals on which a move does something.
fn applicable(habit: &Habit) -> Vec<TypeExpr> {
    match habit.example.text.as_str() {
        "intros" => vec![has_premises()],
        "split" => vec![atom("top_symbol", ["and".into(), "iff".into()])],
        "destruct $H" => {
            vec![atom("matches", shapes::COMPOUND.map(|it| format!("?H : {it} |- _")))]
        }
        _ if !habit.example.slots.is_empty() => binders(habit),
        text if text.contains(';') => vec![atom("succeeds", [format!("progress ({text})")])],
        text => vec![atom("succeeds", [format!("progress {text}")])],
    }
}

fn drawn_plan(guesses: &[&str]) -> Graph {
    let (mut graph, mut last) = (Graph::default(), INPUT);
    graph.name = Some(guesses.join(", ").replace('_', " "));
    for (index, guess) in guesses.iter().enumerate() {
        last = through(&mut graph, last, guess);
        last = through(&mut graph, last, if index + 1 < guesses.len() { SETTLE } else { TIDY });
    }
    call(&mut graph, last, CLOSE);
    graph
}
