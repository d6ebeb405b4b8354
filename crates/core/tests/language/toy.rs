//! A prover whose goals are numbers, and a short notation for graphs.

use proofwire_core::{
    Choice, End, GoalOrderKind, Graph, GraphTactic, Interrupt, Limit, Node, NodeKind,
    SearchOrderKind, Strategy, Variable, When, Wire,
    eval::{Ending, Event, Machine, Mode, Settings},
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
    variables::{Match, Matched, Part, Value, whole_argument},
};
use std::{collections::BTreeSet, rc::Rc};

/// The k-th alternative of the named tactic on a goal.
type Rules = Rc<dyn Fn(&str, u64, usize) -> Option<Vec<u64>>>;

#[derive(Clone)]
pub(crate) struct Toy {
    rules: Rules,
    pub(crate) independent: bool,
    /// A goal that makes the check reject any proof that has it.
    pub(crate) poison: Option<u64>,
    pub(crate) applied: Vec<u64>,
    pub(crate) matches_asked: usize,
}

impl Toy {
    pub(crate) fn new(rules: impl Fn(&str, u64, usize) -> Option<Vec<u64>> + 'static) -> Self {
        Self {
            rules: Rc::new(rules),
            independent: true,
            poison: None,
            applied: Vec::new(),
            matches_asked: 0,
        }
    }

    pub(crate) fn alternatives(&self, tactic: &str, goal: u64) -> impl Iterator<Item = Vec<u64>> {
        (0..).map_while(move |k| (self.rules)(tactic, goal, k))
    }

    /// Each tactic has the listed alternatives on the listed goals, and none on others.
    pub(crate) fn table(rows: &'static [(&str, u64, &[&[u64]])]) -> Self {
        Self::new(|tactic, goal, k| {
            Some(rows.iter().find(|row| (row.0, row.1) == (tactic, goal))?.2.get(k)?.to_vec())
        })
    }
}

impl Prover for Toy {
    /// How many goals are open, which shows whether states are threaded rightly.
    type State = usize;
    type Goal = u64;
    type Tactic = Rc<str>;
    type Atom = u64;
    type Alternatives = (Rc<str>, usize);
    type Justification = Vec<u64>;

    fn independent(&self) -> bool {
        self.independent
    }

    /// Arguments join the name, after spaces.
    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Rc<str>, String> {
        if name == "unknown" {
            Err("no tactic `unknown`".into())
        } else {
            Ok(args.iter().fold(name.to_owned(), |all, arg| all + " " + arg).into())
        }
    }

    /// `times(n)` holds of the multiples of n.
    fn atom(&mut self, name: &str, args: &[String]) -> Result<u64, String> {
        args.first().and_then(|arg| arg.parse().ok()).ok_or(format!("no atom `{name}`"))
    }

    fn holds(&mut self, at: Subject<Self>, divisor: &u64) -> Result<bool, ProverError> {
        Ok(at.goal.is_multiple_of(*divisor))
    }

    /// `pick(n, ?x, ..)` holds as `times(n)` does, and binds each variable to 2 and then to 3.
    /// `many(n, ?x)` binds x to each number below 10,000.
    fn find_match(
        &mut self,
        at: Subject<Self>,
        name: &str,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
    ) -> Result<Option<Match>, ProverError> {
        self.matches_asked += 1;
        let args = args.iter().map(|it| whole_argument(it)).collect::<Result<Vec<_>, _>>()?;
        let divisor = self.atom(name, &args).map_err(ProverError::Refused)?;
        let count = if name == "many" { 10_000 } else { 1 << (args.len() - 1) };
        let value = |variable: &Variable| {
            let place = args.iter().rev().position(|it| *it == format!("?{variable}")).unwrap();
            let number = if name == "many" { index } else { 2 + (index >> place & 1) };
            (variable.clone(), Value::found(format!("#{number}"), number.to_string()))
        };
        let mut found = Match::new(wanted.iter().map(value).collect());
        found.matched.push(Matched { hypothesis: None, range: 0..1 });
        Ok((at.goal.is_multiple_of(divisor) && index < count).then_some(found))
    }

    fn apply(
        &mut self,
        at: Subject<Self>,
        tactic: &Rc<str>,
    ) -> Result<Self::Alternatives, ProverError> {
        self.applied.push(*at.goal);
        Ok((Rc::clone(tactic), 0))
    }

    fn next(
        &mut self,
        at: Subject<Self>,
        (tactic, k): &mut Self::Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        *k += 1;
        Ok((self.rules)(tactic, *at.goal, *k - 1).map(|subgoals| Alternative {
            state: at.state + subgoals.len() - 1,
            justification: subgoals.clone(),
            subgoals,
        }))
    }

    fn fingerprint(&self, goal: &u64) -> u64 {
        *goal
    }

    fn show(&self, goal: &u64) -> GoalText {
        GoalText::new(Vec::new(), goal.to_string())
    }

    fn check(
        &mut self,
        open: &usize,
        proof: &Proof<Self>,
        _: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        assert!(proof.is_threaded() || self.independent);
        assert!(*open == 0 || !proof.is_threaded());
        let mut proved = Vec::new();
        for node in proof.nodes().iter().rev() {
            let premises: Vec<_> = (0..node.subgoals).map(|_| proved.pop().unwrap()).collect();
            assert_eq!(Some(&premises), node.justification);
            proved.push(*node.goal);
        }
        assert_eq!(proved.len(), 1);
        Ok(match proof.nodes().iter().any(|node| Some(*node.goal) == self.poison) {
            true => Verdict::Rejected("poisoned".into()),
            false => Verdict::Accepted { assumes: Vec::new() },
        })
    }
}

/// Wires such as `in:0 > a : times(2)`, separated by `|`. A box with a port calls the graph tactic
/// of its name, one named `id…` is an identity, and any other is the tactic of its name. A wire may
/// start with `otherwise` or `failed`.
pub(crate) fn graph(wires: &str) -> Graph {
    let mut graph = Graph::default();
    for wire in wires.split('|') {
        let (word, rest) = wire.trim().split_once(' ').unwrap();
        let (when, wire) = word.parse().map_or((When::Ordinary, wire), |when| (when, rest));
        let (ends, goal_type) = wire.split_once(" : ").unwrap_or((wire, "any"));
        let (from, to) = ends.split_once('>').unwrap();
        let [from, to] = [from, to].map(|end| {
            let (name, kind, end) = match end.trim().split_once(':') {
                Some(("in" | "out", port)) => return End::Boundary(port.parse().unwrap()),
                Some((name, port)) => (
                    name,
                    NodeKind::Nested(name.into()),
                    End::Port(name.into(), port.parse().unwrap()),
                ),
                None if end.trim().starts_with("id") => {
                    (end.trim(), NodeKind::Identity, End::Box(end.trim().into()))
                }
                None => (end.trim(), Node::atomic(end.trim()).kind, End::Box(end.trim().into())),
            };
            graph.boxes.entry(name.into()).or_insert(Node::new(kind, None));
            end
        });
        let mut wire = Wire::new(from, to, goal_type.trim());
        wire.when = when;
        graph.wires.push(wire);
    }
    graph
}

pub(crate) fn strategy(main: &str, others: &[(&str, Choice, &[&str])]) -> Strategy {
    let mut strategy = Strategy::new("main", graph(main));
    for (name, choice, graphs) in others {
        strategy.tactics.insert(
            (*name).into(),
            GraphTactic::new(*choice, graphs.iter().map(|wires| graph(wires))),
        );
    }
    strategy
}

pub(crate) type Results = BTreeSet<Vec<Vec<u64>>>;

pub(crate) fn start(
    strategy: &Strategy,
    toy: &mut Toy,
    settings: Settings,
    goal: u64,
) -> Machine<Toy> {
    Machine::new(strategy, toy, settings, 1, goal).unwrap()
}

/// Runs for at most `events`, so that a test of laziness fails instead of hanging.
pub(crate) fn run_for(machine: &mut Machine<Toy>, toy: &mut Toy, events: usize) -> Ending {
    let interrupt = Interrupt::default();
    let finished = (0..events).find_map(|_| match machine.step(toy, &interrupt) {
        Event::Finished(ending) => Some(ending),
        _ => None,
    });
    finished.unwrap_or(Ending::Stopped(Limit::Time))
}

pub(crate) fn results_of(machine: &Machine<Toy>) -> Results {
    let values = |goals: Vec<_>| goals.into_iter().map(|goal| *machine.goal(goal)).collect();
    machine
        .results()
        .iter()
        .map(|state| machine.outputs(*state).into_iter().map(values).collect())
        .collect()
}

pub(crate) fn all_results(strategy: &Strategy, toy: &Toy, goal: u64) -> Results {
    let mut toy = toy.clone();
    let mut machine = start(strategy, &mut toy, Settings::default().mode(Mode::AllResults), goal);
    assert_eq!(run_for(&mut machine, &mut toy, 1_000_000), Ending::Exhausted);
    results_of(&machine)
}

pub(crate) fn every_order() -> impl Iterator<Item = Settings> {
    SearchOrderKind::ALL.iter().flat_map(|search| {
        GoalOrderKind::ALL
            .iter()
            .map(|goal| Settings::default().search(Some(*search)).goal(Some(*goal)))
    })
}
