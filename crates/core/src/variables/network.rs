//! Working out the flow of variables, as fixed points over all the graphs of a strategy.
//!
//! Each graph tactic is first summarised, so that what one caller binds or reads is not taken for
//! another's. Inside it, the facts are those that hold whichever box has called it.

use super::{
    Effect, Effects, Flow, Known, Variables,
    flow::{BoxFacts, GraphFacts, TacticFacts},
    in_text,
    passed::{callees, passed_tactics},
};
use crate::{End, Graph, NodeKind, Strategy, When};
use rustc_hash::FxHashMap;
use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

/// What the paths to some place bind.
#[derive(Clone, Default, PartialEq)]
struct Binding {
    all: Variables,
    some: Variables,
}

impl Binding {
    fn and(&self, all: &Variables, some: &Variables) -> Self {
        Self { all: &self.all | all, some: &self.some | some }
    }

    /// Adds these paths to those that `known` has, and says whether that changed it.
    fn join_into(self, known: &mut Option<Self>) -> bool {
        let joined = match known {
            None => self,
            Some(known) => Self { all: &known.all & &self.all, some: &known.some | &self.some },
        };
        known.replace(joined.clone()) != Some(joined)
    }
}

struct Tactic {
    params: Variables,
    own: Variables,
    /// The wires that are open at the top, in all its graphs, each with its port.
    inputs: Vec<(usize, usize)>,
    outputs: Vec<(usize, usize)>,
}

struct Station {
    uses: Variables,
    /// Whether goals can pass it without a call.
    is_direct: bool,
    callees: Vec<usize>,
    /// A wire of no graph that all goals pass, so that many inputs and outputs are not multiplied out.
    hub: Option<usize>,
    /// The wires that leave it, each with its port and its kind.
    leaving: Vec<(usize, Option<usize>, When)>,
}

struct Link {
    effect: Rc<Effect>,
    /// The box that it enters, and the port.
    into: Option<(usize, usize)>,
}

/// All the graphs of a strategy, with their boxes and wires numbered through.
pub(super) struct Network {
    tactics: Vec<Tactic>,
    boxes: Vec<Station>,
    wires: Vec<Link>,
    /// For each graph tactic and input, what it binds on the way to each output that it can reach.
    summaries: FxHashMap<(usize, usize), BTreeMap<usize, Binding>>,
}

impl Network {
    pub(super) fn new(strategy: &Strategy) -> Self {
        let (mut effects, passed) = (Effects::new(strategy), passed_tactics(strategy));
        let mut network = Self {
            tactics: Vec::new(),
            boxes: Vec::new(),
            wires: Vec::new(),
            summaries: FxHashMap::default(),
        };
        for tactic in strategy.tactics.values() {
            let mut ports = Tactic {
                params: tactic.params.iter().cloned().collect(),
                own: tactic.own_variables().cloned().collect(),
                inputs: Vec::new(),
                outputs: Vec::new(),
            };
            for graph in &tactic.graphs {
                let first_box = network.boxes.len();
                network.boxes.extend(graph.boxes.values().map(|node| Station {
                    uses: node.texts().flat_map(|text| in_text(text)).map(|it| it.name).collect(),
                    is_direct: !matches!(&node.kind, NodeKind::Nested(name) if strategy.tactics.contains_key(name)),
                    callees: callees(strategy, &node.kind, &passed),
                    hub: None,
                    leaving: Vec::new(),
                }));
                network.add_wires(graph, first_box, &mut ports, &mut effects);
            }
            network.tactics.push(ports);
        }
        for (index, station) in network.boxes.iter_mut().enumerate() {
            if station.callees.is_empty() && station.leaving.len() > 2 {
                station.hub = Some(network.wires.len());
                network.wires.push(Link { effect: Rc::default(), into: Some((index, 0)) });
            }
        }
        network
    }

    fn add_wires(
        &mut self,
        graph: &Graph,
        first_box: usize,
        tactic: &mut Tactic,
        effects: &mut Effects,
    ) {
        let station = |end: &End| {
            let port = if let End::Port(_, port) = end { Some(*port) } else { None };
            Some((first_box + graph.boxes.get_index_of(end.box_id()?)?, port))
        };
        for wire in &graph.wires {
            let index = self.wires.len();
            for (end, open) in [(&wire.from, &mut tactic.inputs), (&wire.to, &mut tactic.outputs)] {
                if let End::Boundary(port) = end {
                    open.push((index, *port));
                }
            }
            if let Some((source, port)) = station(&wire.from) {
                self.boxes[source].leaving.push((index, port, wire.when));
            }
            let into = station(&wire.to).map(|(index, port)| (index, port.unwrap_or(0)));
            self.wires.push(Link { effect: effects.of_text(&wire.goal_type), into });
        }
    }

    /// The wires by which a goal on `wire` can leave the box ahead, each with what the box binds.
    fn onward(&self, wire: usize) -> Vec<(usize, Binding)> {
        let Some((index, input)) = self.wires[wire].into else { return Vec::new() };
        let station = &self.boxes[index];
        if let Some(hub) = station.hub.filter(|hub| *hub != wire) {
            return vec![(hub, Binding::default())];
        }
        let mut ways = Vec::new();
        for &(next, port, when) in &station.leaving {
            if station.is_direct || when == When::Failed {
                ways.push((next, Binding::default()));
            }
            for &callee in station.callees.iter().filter(|_| when != When::Failed) {
                let own = &self.tactics[callee].own;
                let ports = port.map_or(0..=usize::MAX, |it| it..=it);
                let summary = self.summaries.get(&(callee, input));
                for (_, bound) in summary.into_iter().flat_map(|it| it.range(ports.clone())) {
                    ways.push((next, Binding { all: &bound.all - own, some: &bound.some - own }));
                }
            }
        }
        ways
    }

    /// The graph tactics that a goal on `wire` can enter, each with a wire that it starts on.
    fn entries(&self, wire: usize) -> impl Iterator<Item = (&Tactic, usize)> {
        self.wires[wire].into.into_iter().flat_map(move |(index, input)| {
            self.boxes[index].callees.iter().flat_map(move |callee| {
                let tactic = &self.tactics[*callee];
                tactic.inputs.iter().filter(move |it| it.1 == input).map(move |it| (tactic, it.0))
            })
        })
    }

    fn after_type(&self, wire: usize, before: &Binding) -> Binding {
        before.and(&self.wires[wire].effect.binds, &self.wires[wire].effect.may_bind)
    }

    /// Carries bindings down from the tops of some wires, and into calls if `descends`.
    fn spread(
        &self,
        known: &mut FxHashMap<usize, Option<Binding>>,
        mut pending: Vec<(usize, Binding)>,
        descends: bool,
    ) {
        while let Some((wire, binding)) = pending.pop() {
            let before = known.entry(wire).or_default();
            let (true, Some(before)) = (binding.join_into(before), before) else { continue };
            let on = self.after_type(wire, before);
            pending.extend(
                self.onward(wire).into_iter().map(|(next, by)| (next, on.and(&by.all, &by.some))),
            );
            for (tactic, start) in self.entries(wire).filter(|_| descends) {
                let outer = Binding { all: &on.all - &tactic.own, some: &on.some - &tactic.own };
                pending.push((start, outer.and(&tactic.params, &tactic.params)));
            }
        }
    }

    fn summarise(&mut self) {
        let mut callers = vec![BTreeSet::new(); self.tactics.len()];
        let mut pending: BTreeSet<_> = (0..self.tactics.len()).collect();
        while let Some(index) = pending.pop_last() {
            let tactic = &self.tactics[index];
            for input in tactic.inputs.iter().map(|it| it.1).collect::<BTreeSet<_>>() {
                let starts = tactic.inputs.iter().filter(|it| it.1 == input);
                let mut known = FxHashMap::default();
                self.spread(
                    &mut known,
                    starts.map(|it| (it.0, Binding::default())).collect(),
                    false,
                );
                for (station, _) in known.keys().filter_map(|wire| self.wires[*wire].into) {
                    for callee in &self.boxes[station].callees {
                        callers[*callee].insert(index);
                    }
                }
                let mut exits = BTreeMap::<_, Option<Binding>>::new();
                for (wire, port) in &tactic.outputs {
                    if let Some(Some(before)) = known.get(wire) {
                        self.after_type(*wire, before).join_into(exits.entry(*port).or_default());
                    }
                }
                let exits: BTreeMap<_, _> =
                    exits.into_iter().filter_map(|(port, it)| Some((port, it?))).collect();
                if self.summaries.insert((index, input), exits.clone()) != Some(exits) {
                    pending.extend(&callers[index]);
                }
            }
        }
    }

    /// What is bound at the top of each wire. A graph tactic that no run reaches is taken as if it were main.
    fn bindings(&self, main: Option<usize>) -> FxHashMap<usize, Option<Binding>> {
        let called: BTreeSet<_> = self.boxes.iter().flat_map(|it| &it.callees).collect();
        let uncalled = (0..self.tactics.len()).filter(|index| !called.contains(index));
        let mut known = FxHashMap::default();
        for index in main.into_iter().chain(uncalled) {
            let Tactic { params, inputs, .. } = &self.tactics[index];
            let starts = inputs.iter().map(|it| (it.0, Binding::default().and(params, params)));
            let mut reached = FxHashMap::default();
            self.spread(&mut reached, starts.collect(), true);
            for (wire, binding) in reached {
                known.entry(wire).or_insert(binding);
            }
        }
        known
    }

    /// What is live on each wire: by the reads of its own call, and by those of the callers too.
    fn liveness(&self) -> [Vec<Variables>; 2] {
        // Each edge says: what is live at the top of one wire, but for some, is live on another.
        let mut within = vec![Vec::<(usize, Variables)>::new(); self.wires.len()];
        let (mut entering, mut leaving) = (within.clone(), within.clone());
        for wire in 0..self.wires.len() {
            for (next, bound) in self.onward(wire) {
                within[next].push((wire, bound.all));
            }
            for (tactic, start) in self.entries(wire) {
                entering[start].push((wire, tactic.own.clone()));
            }
        }
        for station in &self.boxes {
            for &(next, port, _) in station.leaving.iter().filter(|it| it.2 != When::Failed) {
                for tactic in station.callees.iter().map(|callee| &self.tactics[*callee]) {
                    let exits =
                        tactic.outputs.iter().filter(|it| port.is_none_or(|port| port == it.1));
                    leaving[next].extend(exits.map(|it| (it.0, tactic.own.clone())));
                }
            }
        }
        let uses = |link: &Link| link.into.map(|(index, _)| self.boxes[index].uses.clone());
        let mut live: Vec<_> = self.wires.iter().map(|it| uses(it).unwrap_or_default()).collect();
        [entering, leaving].map(|across| {
            let mut pending: Vec<_> = (0..self.wires.len()).collect();
            while let Some(wire) = pending.pop() {
                let before = self.wires[wire].effect.live_before(&live[wire]);
                for (earlier, except) in within[wire].iter().chain(&across[wire]) {
                    let known = live[*earlier].len();
                    live[*earlier].extend(before.difference(except).cloned());
                    pending.extend((live[*earlier].len() > known).then_some(*earlier));
                }
            }
            live.clone()
        })
    }

    pub(super) fn solve(mut self, strategy: &Strategy) -> Flow {
        self.summarise();
        let bindings = self.bindings(strategy.tactics.get_index_of(&strategy.main));
        let [own_live, live] = self.liveness();
        let mut flow = Flow::default();
        for (index, (name, tactic)) in strategy.tactics.keys().zip(&self.tactics).enumerate() {
            let mut facts = TacticFacts::default();
            for &(wire, input) in &tactic.inputs {
                facts.reads.extend(self.wires[wire].effect.live_before(&own_live[wire]));
                facts.may_bind.extend(
                    self.summaries[&(index, input)].values().flat_map(|it| it.some.clone()),
                );
            }
            flow.tactics.insert(name.clone(), facts);
        }
        let known = |live: Variables, binding: Option<Binding>| {
            let is_reached = binding.is_some();
            let Binding { all, some } = binding.unwrap_or_default();
            Known { live, bound: all, maybe_bound: some, is_reached }
        };
        let live_before = |wire: usize| self.wires[wire].effect.live_before(&live[wire]);
        let mut entering = vec![(Variables::new(), None); self.boxes.len()];
        let (mut wires, mut boxes) = (0..self.wires.len(), 0..self.boxes.len());
        for (at, graph) in strategy.graphs() {
            let mut facts = GraphFacts::default();
            for wire in wires.by_ref().take(graph.wires.len()) {
                let before = bindings.get(&wire).cloned().flatten();
                let on = before.as_ref().map(|before| self.after_type(wire, before));
                if let Some((index, _)) = self.wires[wire].into {
                    entering[index].0.extend(live[wire].iter().cloned());
                    if let Some(on) = on.clone() {
                        on.join_into(&mut entering[index].1);
                    }
                }
                facts.before.push(known(live_before(wire), before));
                facts.on.push(known(live[wire].clone(), on));
            }
            for (id, index) in graph.boxes.keys().zip(boxes.by_ref()) {
                let (station, (live, binding)) =
                    (&self.boxes[index], std::mem::take(&mut entering[index]));
                let after = station.leaving.iter().filter(|it| it.2 != When::Failed);
                let names = station.callees.iter().filter_map(|it| strategy.tactics.get_index(*it));
                facts.boxes.insert(
                    id.clone(),
                    BoxFacts {
                        known: known(live, binding),
                        live_after: after.flat_map(|it| live_before(it.0)).collect(),
                        callees: names.map(|(name, _)| name.clone()).collect(),
                    },
                );
            }
            flow.graphs.insert(at, facts);
        }
        flow
    }
}
