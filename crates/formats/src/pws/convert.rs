//! Between the stored types and the model.

use super::stored::{self, Word};
use crate::keyed::Keyed;
use proofwire_core::{
    BoxId, Dot, End, Graph, GraphTactic, Node, NodeKind, Note, Point, Reading, SourceLine,
    Strategy, SubgoalCount, Variable, When, Wire, did_you_mean,
};

const INPUT: &str = "in";
const OUTPUT: &str = "out";

/// What is wrong, and the keys and indices that lead to it.
pub(super) struct Mistake {
    pub(super) path: Vec<String>,
    pub(super) message: String,
}

impl Mistake {
    fn new(path: &[&str], message: String) -> Self {
        Self { path: path.iter().map(|step| (*step).to_owned()).collect(), message }
    }

    fn in_graph(self, tactic: &str, number: usize) -> Self {
        let outer = ["tactics", tactic, "graphs", &number.to_string()].map(str::to_owned);
        Self {
            path: [&outer[..], &self.path].concat(),
            message: format!("in the graph tactic `{tactic}`, {}", self.message),
        }
    }
}

pub(super) fn to_model(file: stored::File) -> Result<Strategy, Mistake> {
    if let Some(path) = (file.format == 1).then(|| later_key(&file)).flatten() {
        let message = format!("here the key `{}` needs \"format\": 2", path[path.len() - 1]);
        return Err(Mistake { path, message });
    }
    let mut strategy = Strategy::new(file.main, Graph::default());
    strategy.reading = if file.format == 1 { Reading::Literal } else { Reading::Variables };
    strategy.types =
        file.types.0.into_iter().map(|(name, text)| (name.into(), text.into())).collect();
    strategy.attachments = file.attachments.0;
    strategy.tactics.clear();
    for (name, tactic) in file.tactics.0 {
        let graphs = tactic.graphs.into_iter().enumerate().map(|(number, graph)| {
            graph_to_model(graph).map_err(|mistake| mistake.in_graph(&name, number))
        });
        let graphs = graphs.collect::<Result<Vec<_>, _>>()?;
        let mut model = GraphTactic::new(tactic.choice.0, graphs);
        model.params = tactic.params.into_iter().map(Variable::from).collect();
        model.locals = tactic.locals.into_iter().map(Variable::from).collect();
        model.once = tactic.once;
        strategy.tactics.insert(name.into(), model);
    }
    Ok(strategy)
}

/// The way to the first key that format 1 lacks.
fn later_key(file: &stored::File) -> Option<Vec<String>> {
    for (name, tactic) in &file.tactics.0 {
        let path = |rest: &[&str]| {
            Some(["tactics", name].iter().chain(rest).map(|step| (*step).to_owned()).collect())
        };
        for (key, is_there) in [
            ("params", !tactic.params.is_empty()),
            ("locals", !tactic.locals.is_empty()),
            ("once", tactic.once),
        ] {
            if is_there {
                return path(&[key]);
            }
        }
        for (number, graph) in tactic.graphs.iter().enumerate() {
            let number = number.to_string();
            if graph.name.is_some() {
                return path(&["graphs", &number, "name"]);
            }
            for (id, node) in &graph.boxes.0 {
                for (key, is_there) in [
                    ("args", node.graph.is_some() && !node.args.is_empty()),
                    ("repeat", node.repeat),
                    ("once", node.once),
                    ("progress", node.progress),
                    ("subgoals", node.subgoals.is_some()),
                    ("least_subgoals", node.least_subgoals.is_some()),
                    ("source", node.source.is_some()),
                ] {
                    if is_there {
                        return path(&["graphs", &number, "boxes", id, key]);
                    }
                }
            }
            if let Some(index) = graph.wires.iter().position(|wire| wire.when.is_some()) {
                return path(&["graphs", &number, "wires", &index.to_string(), "when"]);
            }
        }
    }
    None
}

fn point(stored::Point([x, y]): stored::Point) -> Point {
    Point { x, y }
}

fn source_line(text: &str) -> Option<SourceLine> {
    let (file, line) = text.rsplit_once(':')?;
    Some(SourceLine { file: file.to_owned(), line: line.parse().ok()? })
}

fn graph_to_model(stored: stored::Graph) -> Result<Graph, Mistake> {
    let mut graph = Graph::default();
    graph.name = stored.name;
    (graph.search, graph.goal) = (stored.search.map(|word| word.0), stored.goal.map(|word| word.0));
    for (id, mut node) in stored.boxes.0 {
        let mistake = |what: &str| Mistake::new(&["boxes", &id], format!("box `{id}` {what}"));
        let kind = match (node.tactic, node.identity, node.graph) {
            (Some(tactic), false, None) => {
                NodeKind::Atomic { tactic, args: std::mem::take(&mut node.args) }
            }
            (None, _, None) if !node.args.is_empty() => {
                return Err(mistake("has `args` but no `tactic`"));
            }
            (None, true, None) => NodeKind::Identity,
            (None, false, Some(name)) => NodeKind::Nested(name.into()),
            _ => {
                return Err(mistake("needs exactly one of `tactic`, `identity` and `graph`"));
            }
        };
        let mut model = Node::new(kind, node.at.map(point));
        model.call_args = node.args;
        model.dot = Dot::new(node.repeat, node.once);
        if model.dot != Dot::Plain && !node.identity {
            return Err(mistake("has `repeat` or `once`, which only an identity box can have"));
        }
        if node.progress && node.identity {
            return Err(mistake("is an identity box, which makes no `progress`"));
        }
        model.progress = node.progress;
        model.subgoals = match (node.subgoals, node.least_subgoals) {
            (None, None) => None,
            _ if node.identity => {
                return Err(mistake("is an identity box, and has no subgoals to count"));
            }
            (Some(count), None) => Some(SubgoalCount::Exactly(count)),
            (None, Some(count)) => Some(SubgoalCount::AtLeast(count)),
            (Some(_), Some(_)) => return Err(mistake("has both `subgoals` and `least_subgoals`")),
        };
        if let Some(text) = &node.source {
            let read = source_line(text);
            model.source =
                Some(read.ok_or_else(|| mistake("has a `source` that is not FILE:LINE"))?);
        }
        model.has_breakpoint = node.breakpoint;
        model.intended = node.intended.into_iter().map(|word| word.0).collect();
        graph.boxes.insert(id.into(), model);
    }
    for (index, stored) in stored.wires.into_iter().enumerate() {
        let end = |text: &str, boundary| {
            end_to_model(&graph, text, boundary).map_err(|message| {
                let key = if boundary == INPUT { "from" } else { "to" };
                Mistake::new(
                    &["wires", &index.to_string(), key],
                    format!("wire {}: {message}", index + 1),
                )
            })
        };
        let mut wire = Wire::new(
            end(&stored.from, INPUT)?,
            end(&stored.to, OUTPUT)?,
            stored.goal_type.unwrap_or_else(|| "any".into()),
        );
        (wire.from_at, wire.to_at) = (stored.from_at.map(point), stored.to_at.map(point));
        wire.when = stored.when.unwrap_or_default().0;
        wire.bends = stored.bends.into_iter().map(point).collect();
        wire.intended = stored.intended.into_iter().map(|word| word.0).collect();
        graph.wires.push(wire);
    }
    graph.notes =
        stored.notes.into_iter().map(|note| Note::new(note.text, point(note.at))).collect();
    Ok(graph)
}

fn end_to_model(graph: &Graph, text: &str, boundary: &str) -> Result<End, String> {
    let numbered = text
        .rsplit_once(':')
        .and_then(|(name, port)| Some((name, port.parse::<u32>().ok()? as usize)));
    let known =
        |name: &str| graph.boxes.get_key_value(name).map(|(id, node)| (id.clone(), &node.kind));
    match (known(text), numbered) {
        (_, Some((name, position))) if name == boundary => Ok(End::Boundary(position)),
        (Some((id, _)), _) => Ok(End::Box(id)),
        (None, _) => match (
            numbered.and_then(|(name, port)| Some((known(name)?, port))),
            numbered.map_or(text, |(name, _)| name),
        ) {
            (Some(((id, NodeKind::Nested(_)), port)), _) => Ok(End::Port(id, port)),
            (Some(((id, _), _)), _) => Err(format!(
                "box `{id}` is no graph tactic, so its ports have no numbers: write `{id}`"
            )),
            (None, INPUT) if boundary == OUTPUT => {
                Err(format!("a wire cannot end at the input `{text}`"))
            }
            (None, OUTPUT) if boundary == INPUT => {
                Err(format!("a wire cannot start at the output `{text}`"))
            }
            (None, INPUT | OUTPUT) => Err(format!("`{text}` needs a number, as in `{boundary}:0`")),
            (None, name) => Err(format!(
                "there is no box `{name}`{}",
                did_you_mean(name, graph.boxes.keys().map(BoxId::as_str))
            )),
        },
    }
}

pub(super) fn from_model(strategy: &Strategy) -> stored::File {
    let tactics = strategy.tactics.iter().map(|(name, tactic)| {
        let graphs = tactic.graphs.iter().map(|graph| graph_from_model(graph)).collect();
        let names = |all: &[Variable]| all.iter().map(Variable::to_string).collect();
        let (params, locals) = (names(&tactic.params), names(&tactic.locals));
        let choice = Word(tactic.choice);
        (name.to_string(), stored::Tactic { choice, params, locals, once: tactic.once, graphs })
    });
    stored::File {
        schema: None,
        format: if strategy.reading == Reading::Literal { 1 } else { 2 },
        main: strategy.main.to_string(),
        types: Keyed(
            strategy
                .types
                .iter()
                .map(|(name, text)| (name.to_string(), text.to_string()))
                .collect(),
        ),
        tactics: Keyed(tactics.collect()),
        attachments: Keyed(strategy.attachments.clone()),
    }
}

fn stored_point(Point { x, y }: Point) -> stored::Point {
    stored::Point([x, y])
}

fn graph_from_model(graph: &Graph) -> stored::Graph {
    let boxes = graph.boxes.iter().map(|(id, node)| {
        let is_dot = node.kind == NodeKind::Identity;
        let (subgoals, least_subgoals) = match node.subgoals.filter(|_| !is_dot) {
            None => (None, None),
            Some(SubgoalCount::Exactly(count)) => (Some(count), None),
            Some(SubgoalCount::AtLeast(count)) => (None, Some(count)),
        };
        let placed = stored::Node {
            repeat: is_dot && node.dot.repeats(),
            once: is_dot && node.dot.is_once(),
            progress: !is_dot && node.progress,
            subgoals,
            least_subgoals,
            source: node.source.as_ref().map(|it| format!("{}:{}", it.file, it.line)),
            args: node.args().to_vec(),
            at: node.at.map(stored_point),
            breakpoint: node.has_breakpoint,
            intended: node.intended.iter().copied().map(Word).collect(),
            ..stored::Node::default()
        };
        let stored = match &node.kind {
            NodeKind::Atomic { tactic, .. } => {
                stored::Node { tactic: Some(tactic.clone()), ..placed }
            }
            NodeKind::Identity => stored::Node { identity: true, ..placed },
            NodeKind::Nested(name) => stored::Node { graph: Some(name.to_string()), ..placed },
        };
        (id.to_string(), stored)
    });
    let end = |end: &End, boundary| match end {
        End::Boundary(position) => format!("{boundary}:{position}"),
        End::Box(id) => id.to_string(),
        End::Port(id, port) => format!("{id}:{port}"),
    };
    let wires = graph.wires.iter().map(|wire| stored::Wire {
        from: end(&wire.from, INPUT),
        to: end(&wire.to, OUTPUT),
        goal_type: Some(wire.goal_type.to_string()),
        when: (wire.when != When::Ordinary).then_some(Word(wire.when)),
        from_at: wire.from_at.map(stored_point),
        to_at: wire.to_at.map(stored_point),
        bends: wire.bends.iter().copied().map(stored_point).collect(),
        intended: wire.intended.iter().copied().map(Word).collect(),
    });
    stored::Graph {
        name: graph.name.clone(),
        search: graph.search.map(Word),
        goal: graph.goal.map(Word),
        boxes: Keyed(boxes.collect()),
        wires: wires.collect(),
        notes: graph
            .notes
            .iter()
            .map(|note| stored::Note { text: note.text.clone(), at: stored_point(note.at) })
            .collect(),
    }
}
