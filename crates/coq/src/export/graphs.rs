//! Graphs as Ltac. Each box is a definition, and takes what to do at each output of its graph as an argument.

use super::{boxes::Reach, types::Position, variables::UNBOUND, vocabulary::Vocabulary};
use crate::{
    lexer,
    ltac::{bracketed, pattern::ltac_name},
};
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{
    BoxId, Choice, End, Graph, GraphRef, Strategy, Variable, Wire,
    variables::{Flow, Variables},
};
use std::collections::{HashMap, HashSet};

/// What the callers of a graph tactic must know.
struct Signature {
    /// One definition for each input.
    entries: Vec<String>,
    outputs: usize,
    /// Whether it takes the list of the goals seen so far.
    has_loops: bool,
}

pub(super) struct Compiler<'a> {
    pub(super) strategy: &'a Strategy,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) flow: &'a Flow,
    pub(super) remarks: Vec<String>,
    signatures: HashMap<&'a str, Signature>,
    /// The graph tactics that are being defined together.
    group: Vec<&'a str>,
    guards: usize,
}

/// One graph being compiled.
pub(super) struct Frame<'a> {
    at: GraphRef,
    graph: &'a Graph,
    /// The definition for each end at which a wire enters a box.
    targets: HashMap<&'a End, String>,
    leaving: HashMap<&'a BoxId, Vec<&'a Wire>>,
    /// What each definition takes, with a space before each.
    parameters: String,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(strategy: &'a Strategy, vocabulary: Vocabulary<'a>, flow: &'a Flow) -> Self {
        Self {
            strategy,
            vocabulary,
            flow,
            remarks: Vec::new(),
            signatures: HashMap::new(),
            group: Vec::new(),
            guards: 0,
        }
    }

    /// One sentence that defines graph tactics which use each other. All that they use besides must come first.
    pub(super) fn define(&mut self, group: Vec<&'a str>, is_recursive: bool) -> String {
        for name in &group {
            let tactic = &self.strategy.tactics[*name];
            let (inputs, outputs) = tactic.arity();
            let stem = self.stem(name);
            let wanted = |input| {
                if inputs == 1 { format!("{stem} graph") } else { format!("{stem} in{input}") }
            };
            let entries =
                (0..inputs).map(|input| self.vocabulary.names.definition(&wanted(input))).collect();
            let has_loops =
                is_recursive || tactic.graphs.iter().any(|graph| !loop_heads(graph).is_empty());
            self.signatures.insert(name, Signature { entries, outputs, has_loops });
        }
        self.group.clone_from(&group);
        let definitions: Vec<_> =
            group.iter().flat_map(|name| self.graph_tactic(name, is_recursive)).collect();
        let title = lexer::comment(&format!("The graph tactic {}", group.join(", with ")));
        if definitions.is_empty() {
            title
        } else {
            format!("{title}\nLtac {}.", definitions.join("\nwith "))
        }
    }

    /// Lets graphs without structure call a graph tactic that has it, and is the Ltac `ltac`.
    pub(super) fn adapt(&mut self, name: &'a str, ltac: &str, params: &[Variable]) -> String {
        let outputs = self.strategy.tactics[name].arity().1;
        let entry = self.vocabulary.names.definition(&format!("{name} then"));
        let variables = self.vocabulary.variables.listed(|_| None);
        // A parameter that nothing reads is not handed around.
        let given = |it: &Variable| {
            if self.vocabulary.variables.has(it) { ltac_name(it.as_str()) } else { UNBOUND.into() }
        };
        let call = params.iter().fold(ltac.to_owned(), |text, it| format!("{text} {}", given(it)));
        let definition = match outputs {
            0 => format!("Ltac {entry}{variables} := idtac; {call}."),
            _ => format!(
                "Ltac {entry} {0}{variables} := {call}; [ {0}{variables} .. ].",
                self.output(0)
            ),
        };
        self.signatures.insert(name, Signature { entries: vec![entry], outputs, has_loops: false });
        definition
    }

    /// The main graph tactic on any of its inputs, with the same tactic at every output.
    pub(super) fn run_main(&mut self, at_outputs: &str) -> String {
        self.group.clear();
        let main = self.strategy.main.as_str();
        let Some(signature) = self.signatures.get(main) else { return "fail".into() };
        let variables = &self.vocabulary.variables;
        let is_once = self.strategy.tactics[main].once && signature.outputs > 0;
        let at_first = if is_once { "idtac" } else { at_outputs };
        let outputs = vec![variables.continuation(&[], at_first); signature.outputs];
        let values = variables.listed(|_| Some(UNBOUND.into()));
        let calls = (0..signature.entries.len())
            .filter_map(|input| self.call(main, input, &outputs, &values));
        let calls = choice(calls.collect(), " + ");
        if is_once { format!("once {}; {at_outputs}", bracketed(&calls)) } else { calls }
    }

    fn stem(&self, tactic: &'a str) -> &'a str {
        if tactic == self.strategy.main.as_str() { "" } else { tactic }
    }

    fn seen(&self) -> String {
        self.vocabulary.names.parameter("seen_")
    }

    fn output(&self, number: usize) -> String {
        self.vocabulary.names.parameter(&format!("out{number}"))
    }

    /// `values` has one for each variable, with a space before each.
    pub(super) fn call(
        &self,
        callee: &str,
        input: usize,
        outputs: &[String],
        values: &str,
    ) -> Option<String> {
        let signature = self.signatures.get(callee).filter(|it| it.outputs == outputs.len())?;
        let seen = signature.has_loops.then(|| {
            if self.group.contains(&callee) { self.seen() } else { "Init.Datatypes.tt".into() }
        });
        let words = [signature.entries.get(input)?.clone()]
            .into_iter()
            .chain(seen)
            .chain(outputs.iter().cloned());
        Some(words.collect::<Vec<_>>().join(" ") + values)
    }

    /// Goals are equal only if the `live` variables are too.
    fn guard(&mut self, live: &Variables) -> String {
        self.guards += 1;
        let noted = live.iter().filter(|it| self.vocabulary.variables.has(it));
        let noted: String = noted
            .map(|it| {
                format!("; try generalize (@Init.Logic.eq_refl _ {})", ltac_name(it.as_str()))
            })
            .collect();
        format!(
            "let {0} := {1} constr:({2}%nat) {0} ltac:(idtac{noted}) in\n  ",
            self.seen(),
            self.vocabulary.visit(),
            self.guards
        )
    }

    fn graph_tactic(&mut self, name: &'a str, is_recursive: bool) -> Vec<String> {
        let (tactic, signature) = (&self.strategy.tactics[name], &self.signatures[name]);
        let (entries, outputs) = (signature.entries.clone(), signature.outputs);
        let seen = if signature.has_loops { format!(" {}", self.seen()) } else { String::new() };
        let parameters = (0..outputs)
            .fold(seen.clone(), |text, number| format!("{text} {}", self.output(number)))
            + &self.vocabulary.variables.listed(|_| None);

        let (mut boxes, mut starts) = (Vec::new(), vec![Vec::new(); entries.len()]);
        for (alternative, graph) in tactic.graphs.iter().enumerate() {
            let number =
                if tactic.graphs.len() > 1 { (alternative + 1).to_string() } else { String::new() };
            let stem = format!("{}{number}", self.stem(name));
            let frame = self.frame(
                GraphRef { tactic: name.into(), alternative },
                graph,
                &stem,
                &parameters,
            );
            let inputs = graph.inputs();
            for (input, starts) in starts.iter_mut().enumerate() {
                let start = inputs.get(input).map_or_else(
                    || "fail".into(),
                    |it| self.follow(&frame, &graph.wires[*it], Some(1), Reach::Onward),
                );
                starts.push(start);
            }
            boxes.extend(self.boxes(&frame));
        }
        let (mut definitions, mut read) = (Vec::new(), self.flow.read_by(&name.into()));
        read.extend(tactic.params.iter().cloned());
        for (entry, starts) in entries.iter().zip(starts) {
            let body = match tactic.choice {
                Choice::OrElse if starts.len() > 1 && outputs == 0 => {
                    format!("first [ {} ]", starts.join("\n        | "))
                }
                Choice::OrElse => self.committed(&starts, outputs),
                Choice::Or => choice(starts, "\n  + "),
            };
            let guard = if is_recursive { self.guard(&read) } else { String::new() };
            definitions.push(format!("{entry}{parameters} :=\n  {guard}{body}"));
        }
        definitions.extend(boxes);
        definitions
    }

    /// `orelse` commits to the first graph that has a result, whatever becomes of it further on.
    fn committed(&self, starts: &[String], outputs: usize) -> String {
        let Some((last, earlier)) = starts.split_last() else { return "fail".into() };
        let idle = self.vocabulary.variables.continuation(&[], "idtac");
        let idle: Vec<_> =
            (0..outputs).map(|number| format!("{} := {idle}", self.output(number))).collect();
        let tried = earlier.iter().map(|start| {
            format!(
                "tryif assert_succeeds (let {} in {start} )\n  then ( {start} )\n  else ",
                idle.join(" with ")
            )
        });
        tried.chain([bracketed(last)]).collect()
    }

    fn frame(&mut self, at: GraphRef, graph: &'a Graph, stem: &str, parameters: &str) -> Frame<'a> {
        let mut frame = Frame {
            at,
            graph,
            targets: HashMap::new(),
            leaving: HashMap::new(),
            parameters: parameters.to_owned(),
        };
        for wire in &graph.wires {
            if let Some(id) = wire.from.box_id() {
                frame.leaving.entry(id).or_default().push(wire);
            }
            if let Some(id) = wire.to.box_id().filter(|id| graph.boxes.contains_key(*id)) {
                let name = || self.vocabulary.names.definition(&format!("{stem} at {id}"));
                frame.targets.entry(&wire.to).or_insert_with(name);
            }
        }
        frame
    }

    fn boxes(&mut self, frame: &Frame<'a>) -> Vec<String> {
        let (heads, mut defined) = (loop_heads(frame.graph), HashSet::new());
        let ends = frame.graph.wires.iter().map(|wire| &wire.to).filter(|end| defined.insert(*end));
        let mut ends: Vec<_> = ends
            .filter_map(|end| Some((frame.graph.boxes.get_full(end.box_id()?)?, end)))
            .collect();
        ends.sort_by_key(|((index, ..), _)| *index);
        let define =
            |((index, id, node), end): ((usize, &'a BoxId, &'a proofwire_core::Node), &'a End)| {
                let guard = if heads.contains(&index) {
                    self.guard(&self.flow.at_box(&frame.at, id).live)
                } else {
                    String::new()
                };
                let wires = frame.leaving.get(id).map_or(&[][..], Vec::as_slice);
                let body = self.box_body(frame, node, end, wires);
                let body = body.unwrap_or_else(|why| {
                    self.give_up(format!("box `{id}` of {}", frame.at), &why)
                });
                format!("{}{} :=\n  {guard}{body}", frame.targets[end], frame.parameters)
            };
        ends.into_iter().map(define).collect()
    }

    /// Tests a goal for the wire's type, and hands it to whatever is at its end.
    pub(super) fn follow(
        &mut self,
        frame: &Frame<'a>,
        wire: &Wire,
        position: Position,
        reach: Reach,
    ) -> String {
        let outputs = self.signatures[frame.at.tactic.as_str()].outputs;
        let onward = match (&wire.to, frame.targets.get(&wire.to)) {
            _ if reach == Reach::Wires => Ok("idtac".to_owned()),
            (End::Boundary(number), _) if *number < outputs => {
                Ok(self.output(*number) + &self.vocabulary.variables.listed(|_| None))
            }
            (_, Some(target)) => Ok(format!("{target}{}", frame.parameters)),
            _ => Err("it leads nowhere".to_owned()),
        };
        let tactic =
            onward.and_then(|it| self.vocabulary.admitting(&wire.goal_type, position, &it));
        tactic.unwrap_or_else(|why| {
            self.give_up(format!("the wire `{}` of {}", wire.goal_type, frame.at), &why)
        })
    }

    pub(super) fn remark(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn give_up(&mut self, what: String, why: &str) -> String {
        self.remark(format!("{what} always fails: {why}"));
        format!("fail {}", lexer::comment(why))
    }
}

/// The successes of all, first to last.
pub(super) fn choice(mut branches: Vec<String>, separator: &str) -> String {
    match branches.len() {
        0 => "fail".into(),
        1 => branches.remove(0),
        _ => branches.iter().map(|it| bracketed(it)).collect::<Vec<_>>().join(separator),
    }
}

/// Indices of boxes such that every cycle passes one: a cycle has a wire to a box no later than its own.
fn loop_heads(graph: &Graph) -> HashSet<usize> {
    let index = |end: &End| graph.boxes.get_index_of(end.box_id()?);
    let wires: Vec<_> =
        graph.wires.iter().filter_map(|wire| index(&wire.from).zip(index(&wire.to))).collect();
    let components =
        kosaraju_scc(&DiGraphMap::<usize, ()>::from_edges(&wires)).into_iter().enumerate();
    let component: HashMap<_, _> = components
        .flat_map(|(number, boxes)| boxes.into_iter().map(move |it| (it, number)))
        .collect();
    wires
        .iter()
        .filter(|(from, to)| to <= from && component[from] == component[to])
        .map(|(_, to)| *to)
        .collect()
}
