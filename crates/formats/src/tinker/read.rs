//! From Tinker's JSON to a strategy.

use super::{
    Estimate, Layout, arguments, environment, kept, ports,
    remarks::Remarks,
    spelling, spread,
    stored::{self, Document, Keys},
    types::{self, Importer},
};
use crate::{FileError, FileKind, Imported, pws::json_error};
use indexmap::IndexMap;
use proofwire_core::{
    Choice, End, Graph, GraphTactic, Node, NodeKind, Point, Reading, Strategy, TypeExpr, TypeText,
    Wire, did_you_mean, variables::escape,
};
use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    path::Path,
};

/// Leaves our own limit on coordinates room for any scale.
const MAX_COORDINATE: f64 = 1e6;
const NODE_TYPES: [&str; 8] =
    ["T_Atomic", "T_Graph", "T_Identity", "G_Break", "G", "T_Var", "G_Var", "RT"];

struct Reader<'a> {
    path: &'a Path,
    text: &'a str,
    attachments: IndexMap<String, String>,
    remarks: Remarks,
}

/// Reads a document, a bare graph of 2013, or the strategy of a recording. `path` names the file in
/// errors, and a bare graph's tactic.
pub fn read(path: &Path, text: &str) -> Result<Imported, FileError> {
    read_with(path, text, &Estimate)
}

pub(crate) fn read_with(
    path: &Path,
    text: &str,
    layout: &dyn Layout,
) -> Result<Imported, FileError> {
    let text = &spelling::restore(text);
    let mut reader =
        Reader { path, text, attachments: IndexMap::new(), remarks: Remarks::default() };
    let document = reader.document()?;
    reader.check_keys(&document)?;
    let mut strategy = reader.strategy(document)?;
    ports::reconcile(&mut strategy, &mut reader.remarks);
    spread::spread(&mut strategy, layout, &mut reader.remarks);
    strategy.attachments = reader.attachments;
    let strategy = strategy.downgraded().map(Cow::into_owned).unwrap_or(strategy);
    Ok(Imported { strategy, kind: FileKind::Tinker, remarks: reader.remarks.into_sentences() })
}

/// `v2` before `v10`.
fn in_id_order<T>(map: IndexMap<String, T>) -> IndexMap<String, T> {
    map.sorted_by(|a, _, b, _| (a.len(), a).cmp(&(b.len(), b))).collect()
}

impl Reader<'_> {
    /// An error at the first place where a string stands in the file.
    fn error_at(&self, string: &str, message: String) -> FileError {
        FileError::at(
            self.path,
            self.text,
            self.text.find(&serde_json::Value::from(string).to_string()).unwrap_or(0),
            message,
        )
    }

    fn parse<T: serde::de::DeserializeOwned>(&self) -> Result<T, FileError> {
        serde_json::from_str(self.text).map_err(|error| json_error(self.path, self.text, &error))
    }

    fn document(&mut self) -> Result<Document, FileError> {
        let keys: Keys = self.parse()?;
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        if keys.contains_key("psgraphs") {
            self.remarks.add("Only the strategy of a Tinker recording is read, not its run", &stem);
            let first = self.parse::<stored::Recording>()?.psgraphs.into_iter().next();
            return first
                .ok_or_else(|| self.error_at("psgraphs", "this recording is empty".into()));
        }
        if !["dir_edges", "node_vertices", "wire_vertices"]
            .iter()
            .any(|key| keys.contains_key(*key))
        {
            return self.parse();
        }
        let tactic = stored::Tactic {
            name: Some(stem.to_string()),
            branch_type: String::new(),
            graphs: vec![self.parse()?],
            unread: Keys::new(),
        };
        Ok(Document {
            main: tactic.name.clone(),
            graphs: Some(vec![tactic]),
            ..Document::default()
        })
    }

    /// A key that is nearly one of Tinker's would silently lose its value.
    fn check_keys(&mut self, document: &Document) -> Result<(), FileError> {
        for (keys, known) in document.unread() {
            for key in keys.keys().filter(|key| !known.contains(&key.as_str())) {
                match did_you_mean(key, known.iter().copied()) {
                    hint if hint.is_empty() => {
                        self.remarks.add("These keys are unknown, and were left out", key)
                    }
                    hint => return Err(self.error_at(key, format!("unknown key `{key}`{hint}"))),
                }
            }
        }
        Ok(())
    }

    fn strategy(&mut self, document: Document) -> Result<Strategy, FileError> {
        let (Some(main), Some(tactics)) = (document.main, document.graphs) else {
            return Err(FileError::new(
                self.path,
                "a Tinker file has `main` and `graphs`, or else `dir_edges`, and this one has not",
            ));
        };
        let types = Importer::new(&document.goal_types, &mut self.remarks);
        let mut strategy = Strategy::new(main.as_str(), Graph::default());
        strategy.reading = Reading::Variables;
        strategy.tactics.clear();
        for tactic in tactics {
            let name = tactic
                .name
                .ok_or_else(|| self.error_at("graphs", "a graph tactic has no `name`".into()))?;
            if tactic.graphs.len() > 1 && tactic.branch_type == "ORELSE" && name != main {
                self.remarks.add(
                    "Tinker backtracks into every graph of an ORELSE, so these became `or`",
                    &name,
                );
            }
            let mut graphs = Vec::new();
            for graph in tactic.graphs {
                graphs.push(self.graph(&name, graph, &types)?);
            }
            if graphs.is_empty() {
                graphs.push(Graph::default());
            }
            if strategy
                .tactics
                .insert(name.as_str().into(), GraphTactic::new(Choice::Or, graphs))
                .is_some()
            {
                return Err(
                    self.error_at(&name, format!("the graph tactic `{name}` is defined twice"))
                );
            }
        }
        if !strategy.tactics.contains_key(main.as_str()) {
            let hint = did_you_mean(&main, strategy.tactics.keys().map(|name| name.as_str()));
            return Err(self
                .error_at("main", format!("the main graph tactic `{main}` is not defined{hint}")));
        }
        strategy.types = types.named_types();
        if let Some(clauses) = types.other_clauses() {
            self.attachments.insert(kept::CLAUSES.into(), clauses);
        }
        for atomic in
            document.atomic_tactics.into_iter().filter(|atomic| !atomic.tactic.trim().is_empty())
        {
            self.remarks
                .add("The ML of these tactics is kept as text, and never run", &atomic.name);
            self.attachments.insert(format!("{}{}", kept::ML, atomic.name), atomic.tactic);
        }
        Ok(strategy)
    }

    /// In Tinker's units, but with y downwards.
    fn place(&self, id: &str, vertex: &stored::Vertex) -> Result<Option<Point>, FileError> {
        match vertex.annotation.coord {
            Some([x, y]) if x.abs().max(y.abs()) > MAX_COORDINATE => Err(self.error_at(
                id,
                format!("a coordinate of `{id}` is past the limit of {MAX_COORDINATE}"),
            )),
            coord => Ok(coord.map(|[x, y]| Point { x, y: -y })),
        }
    }

    /// Ports are left to [`ports::reconcile`]: every wire ends at a box as a whole.
    fn graph(
        &mut self,
        tactic: &str,
        stored: stored::Graph,
        types: &Importer,
    ) -> Result<Graph, FileError> {
        let (mut graph, mut boxes) = (Graph::default(), HashMap::new());
        let (edges, open) = (in_id_order(stored.dir_edges.0), in_id_order(stored.wire_vertices.0));
        let sources: HashSet<_> = edges.values().map(|edge| &edge.src).collect();
        let mut setters = HashMap::new();
        for (id, vertex) in in_id_order(stored.node_vertices.0) {
            let at = self.place(&id, &vertex)?;
            let data = vertex.data.unwrap_or_default();
            let end = match sources.contains(&id).then(|| self.setter(&data)).flatten() {
                Some(atom) => {
                    setters.insert(id.clone(), atom.text(Reading::Variables));
                    End::Box(graph.add_box("bind", Node::new(NodeKind::Identity, at)))
                }
                None => self.add_node(tactic, &mut graph, &id, data, at)?,
            };
            boxes.insert(id, end);
        }
        // A wire vertex with an edge on either side is no boundary, but a joint.
        let targets: HashSet<_> = edges.values().map(|edge| &edge.tgt).collect();
        for edge in edges.values().filter(|edge| targets.contains(&edge.src)) {
            if let Some(vertex) = open.get(&edge.src).filter(|_| !boxes.contains_key(&edge.src)) {
                let joint = Node::new(NodeKind::Identity, self.place(&edge.src, vertex)?);
                boxes.insert(edge.src.clone(), End::Box(graph.add_box("joint", joint)));
            }
        }
        for (id, edge) in &edges {
            let end = |vertex: &String| match (boxes.get(vertex), open.get_full(vertex)) {
                (Some(end), _) => Ok((end.clone(), None)),
                (None, Some((rank, _, stored))) => {
                    Ok((End::Boundary(rank), self.place(vertex, stored)?))
                }
                (None, None) => {
                    let hint = did_you_mean(vertex, graph_ids(&boxes, &open));
                    Err(self.error_at(vertex, format!("in `{tactic}`, the edge `{id}` joins `{vertex}`, which is no vertex{hint}")))
                }
            };
            let ((from, from_at), (to, to_at)) = (end(&edge.src)?, end(&edge.tgt)?);
            let goal_type = match (&edge.data.gtyp, &edge.data.gtyp_name, &edge.data.gtyp_var) {
                (Some(text), ..) => types.edge(text, &mut self.remarks),
                (None, Some(text), _) => types::import_old(text),
                (None, None, Some(name)) => {
                    self.remarks.add("Placeholders became unknown names", name);
                    types::unknown(name, Vec::new()).text(Reading::Variables)
                }
                (None, None, None) => "any".into(),
            };
            let goal_type: TypeText = match setters.get(&edge.src) {
                Some(atom) if goal_type.is_any() => atom.clone(),
                Some(atom) => format!("{atom}; {goal_type}").into(),
                None => goal_type,
            };
            let mut wire = Wire::new(from, to, goal_type);
            (wire.from_at, wire.to_at) = (from_at, to_at);
            graph.wires.push(wire);
        }
        Ok(graph)
    }

    fn setter(&mut self, data: &stored::NodeData) -> Option<TypeExpr> {
        let name = data.atm.as_ref().filter(|_| data.kind == "T_Atomic")?;
        let args = data.args.as_deref().unwrap_or_default();
        let atom = environment::import(name, args, &mut self.attachments)?;
        self.remarks.add("Wires bind variables here, so these became identity boxes, with the call on the wires that leave them", name);
        Some(atom)
    }

    fn add_node(
        &mut self,
        tactic: &str,
        graph: &mut Graph,
        id: &str,
        data: stored::NodeData,
        at: Option<Point>,
    ) -> Result<End, FileError> {
        let stored_args = data.args.unwrap_or_default();
        let args: Vec<_> =
            stored_args.iter().map(|argument| environment::import_argument(argument)).collect();
        let (wanted, kind) = match (data.kind.as_str(), data.atm.or(data.subgraph).or(data.rt_name))
        {
            ("T_Identity", _) => ("route".to_owned(), NodeKind::Identity),
            ("G_Break", _) => ("stop".to_owned(), NodeKind::Identity),
            ("G", _) => {
                self.remarks.add("Goals that were saved in a graph became identity boxes", tactic);
                ("goal".to_owned(), NodeKind::Identity)
            }
            ("T_Graph", Some(name)) => (name.clone(), NodeKind::Nested(name.into())),
            ("RT", Some(call)) => {
                let (name, args) = arguments::split_old_call(&escape(&call));
                (call.replace(' ', "_"), NodeKind::Atomic { tactic: name, args })
            }
            (word @ ("T_Atomic" | "T_Var" | "G_Var"), Some(name)) => {
                if word != "T_Atomic" {
                    self.remarks.add("Placeholders became unknown names", &name);
                } else if environment::sets_variables(&name) {
                    self.remarks.add("These boxes that set variables are malformed or lead nowhere, so they stay unknown tactics", &name);
                }
                (name.clone(), NodeKind::Atomic { tactic: escape(&name), args })
            }
            (word, None) if NODE_TYPES.contains(&word) => {
                return Err(
                    self.error_at(id, format!("in `{tactic}`, the node `{id}` names no tactic"))
                );
            }
            (word, _) => {
                let hint = did_you_mean(word, NODE_TYPES);
                return Err(self.error_at(
                    if word.is_empty() { id } else { word },
                    format!("in `{tactic}`, the node `{id}` has the unknown type `{word}`{hint}"),
                ));
            }
        };
        let is_nested = matches!(kind, NodeKind::Nested(_));
        let mut node = Node::new(kind, at);
        node.has_breakpoint = data.kind == "G_Break";
        let id = graph.add_box(wanted.split_whitespace().next().unwrap_or_default(), node);
        if is_nested && !stored_args.is_empty() {
            self.remarks.add(
                "The arguments of graph tactics, which Tinker ignores too, are kept as text",
                arguments::label(&wanted, &stored_args),
            );
            self.attachments.insert(
                kept::arguments(tactic, id.as_str()),
                serde_json::Value::from(stored_args).to_string(),
            );
        }
        Ok(End::Box(id))
    }
}

fn graph_ids<'a>(
    boxes: &'a HashMap<String, End>,
    open: &'a IndexMap<String, stored::Vertex>,
) -> Vec<&'a str> {
    let mut ids: Vec<_> = boxes.keys().chain(open.keys()).map(String::as_str).collect();
    ids.sort_unstable();
    ids
}
