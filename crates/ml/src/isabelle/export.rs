//! A strategy as a theory that defines a proof method. The strategy is a value of ML, in the types
//! of `assets/adapters/isabelle/graphs.ML`, and the theory carries the code that runs it.

use super::{INTERPRETER, Isabelle, TACTICS, is_within_a_term};
use crate::poly::{self, string};
use proofwire_core::{
    Choice, Dot, End, GoalOrderKind, Graph, GraphTactic, Node, NodeKind, SearchOrderKind, Strategy,
    TypeExpr, When, Wire, canonical,
    variables::{Piece, pieces, sole_use},
};
use proofwire_trees::{
    Dialect, Hole, Test, WrittenFormula, WrittenPattern, adapted, shared_names, shared_tactic,
    test_named,
};

/// The methods and keywords of Main that a strategy might well be named after.
const TAKEN: &str = "auto simp intro elim induct induction cases rule blast force fast safe clarify \
    arith metis meson algebra unfold fold insert subst split standard this fact fail succeed best \
    slow iprover eval tactic use main apply by done proof end fun lemma next then case let show have";

pub(super) fn to_theory(strategy: &Strategy, file_stem: &str) -> (String, Vec<String>) {
    let strategy = &adapted::<Isabelle>(strategy);
    let mut writer = Writer { strategy, remarks: Vec::new() };
    let tactics = strategy.tactics.iter().map(|(name, tactic)| {
        format!("({},\n    {})", string(name.as_str()), writer.tactic(tactic))
    });
    let tactics = tactics.collect::<Vec<_>>().join(",\n   ");
    for (at, graph) in strategy.graphs() {
        let search = graph.search.filter(|it| *it != SearchOrderKind::Depth).map(|it| it.word());
        let goal = graph.goal.filter(|it| *it != GoalOrderKind::Newest).map(|it| it.word());
        for order in search.into_iter().chain(goal) {
            writer.remark(format!(
                "the order `{order}` of {at} is lost: the method goes depth first"
            ));
        }
        for (id, node) in &graph.boxes {
            if has_a_control(node) {
                writer.remark(format!(
                    "the box `{id}` of {at} loses its control: the method has no dots that commit \
                     or repeat, and neither asks for progress nor counts subgoals"
                ));
            }
        }
    }
    let mut method = identifier(strategy.main.as_str());
    if TAKEN.split_whitespace().any(|it| it == method) {
        method += "_strategy";
    }
    let theory = identifier(file_stem);
    if theory != file_stem {
        writer.remark(format!("Isabelle needs this file to be named {theory}.thy"));
    }
    let notes = writer.remarks.iter().map(|it| format!("\n   Note: {}.", in_a_comment(it)));
    let text = format!(
        "(* A strategy drawn in Proofwire. Import this theory, and use it with `apply {method}`.\n   \
         What its boxes name is looked up where it is used.{notes} *)\n\n\
         theory \"{theory}\"\n  imports Main\nbegin\n\n\
         ML \\<open>\n{code}\\<close>\n\n\
         method_setup {method} = \\<open>\nlet\n  open Proofwire_Graphs;\n  val tactics =\n  [{tactics}];\n  \
         val shared = {shared};\n\
         in Scan.succeed (method tactics {main} shared) end\n\\<close>\n\nend\n",
        notes = notes.collect::<String>(),
        code = [&TACTICS[..], &INTERPRETER].concat().join("\n"),
        shared = list(shared_names::<Isabelle>().map(string)),
        main = string(strategy.main.as_str()),
    );
    (text, writer.remarks)
}

fn has_a_control(node: &Node) -> bool {
    match node.kind {
        NodeKind::Identity => node.dot != Dot::default(),
        _ => node.progress || node.subgoals.is_some(),
    }
}

fn identifier(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name
    } else {
        format!("strategy{name}")
    }
}

fn in_a_comment(text: &str) -> String {
    poly::on_one_line(&text.replace('*', " * ").replace(|c: char| c == '\\' || !c.is_ascii(), "?"))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn text(written: &str) -> String {
    let mut so_far = String::new();
    list(pieces(poly::untyped(written).0).into_iter().map(|piece| match piece {
        Piece::Text(literal) => {
            so_far += &literal;
            format!("Text {}", string(&literal))
        }
        Piece::Use(name) if is_within_a_term(&so_far) => {
            format!("Within {}", string(name.as_str()))
        }
        Piece::Use(name) => format!("Use {}", string(name.as_str())),
    }))
}

fn texts(written: &[String]) -> String {
    list(written.iter().map(|it| text(it)))
}

fn call(tactic: &str, args: &[String]) -> String {
    if let Some(variable) = sole_use(tactic) {
        return format!("(Passed ({}, {}))", string(variable.as_str()), texts(args));
    }
    match shared_tactic::<Isabelle>(tactic, args) {
        Some((shared, args)) => format!("(Shared ({}, {}))", string(shared.name), texts(&args)),
        None => {
            let words = [tactic].into_iter().chain(args.iter().map(|it| poly::untyped(it).0));
            format!("(Own {})", text(&words.collect::<Vec<_>>().join(" ")))
        }
    }
}

fn pattern(written: &str) -> Result<String, String> {
    let WrittenPattern { holes, hypotheses, conclusion } =
        WrittenPattern::new(written, &Isabelle::CONNECTIVES)?;
    let formula = |it: &WrittenFormula| format!("({}, {})", it.is_anywhere, string(&it.text));
    let hole = |hole: &Hole| match hole {
        Hole::Any => "Nothing".to_owned(),
        Hole::Binds(name) => format!("Binds {}", string(name)),
        Hole::Uses(name) => format!("Uses {}", string(name)),
    };
    Ok(format!(
        "Matches {{holes = {}, premises = {}, claim = {}}}",
        list(holes.iter().map(hole)),
        list(hypotheses.iter().map(|(name, it)| format!("({name}, {})", formula(it)))),
        formula(&conclusion)
    ))
}

fn test(goal_type: &TypeExpr) -> Result<String, String> {
    let each = |parts: &[TypeExpr]| parts.iter().map(test).collect::<Result<Vec<_>, _>>().map(list);
    Ok(match goal_type {
        TypeExpr::Any => "All []".into(),
        TypeExpr::And(parts) => format!("All {}", each(parts)?),
        TypeExpr::Or(parts) => format!("Some {}", each(parts)?),
        TypeExpr::Not(inner) => format!("Not ({})", test(inner)?),
        TypeExpr::First(inner) => format!("First ({})", test(inner)?),
        TypeExpr::Subgoal(number) => format!("Subgoal {number}"),
        TypeExpr::Atom { name, args } => match test_named::<Isabelle>(name, args.len())? {
            Test::Matches => {
                format!(
                    "Some {}",
                    list(args.iter().map(|it| pattern(it)).collect::<Result<Vec<_>, _>>()?)
                )
            }
            Test::Succeeds => {
                format!(
                    "Some {}",
                    list(args.iter().map(|it| format!("Succeeds {}", call(it, &[]))))
                )
            }
            Test::Let => {
                format!("Let ({}, {})", string(args[0].trim_start_matches('?')), text(&args[1]))
            }
            Test::MeasureReducible => "Atom (\"measure_reducible\", [])".into(),
            _ => format!("Atom ({}, {})", string(&canonical(name)), texts(args)),
        },
    })
}

struct Writer<'a> {
    strategy: &'a Strategy,
    remarks: Vec<String>,
}

impl Writer<'_> {
    fn remark(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn tactic(&mut self, tactic: &GraphTactic) -> String {
        let graphs: Vec<_> = tactic.graphs.iter().map(|graph| self.graph(graph)).collect();
        format!(
            "{{commits = {}, once = {}, params = {}, locals = {}, graphs =\n      [{}]}}",
            tactic.choice == Choice::OrElse,
            tactic.once,
            list(tactic.params.iter().map(|it| string(it.as_str()))),
            list(tactic.locals.iter().map(|it| string(it.as_str()))),
            graphs.join(",\n       ")
        )
    }

    fn graph(&mut self, graph: &Graph) -> String {
        let inputs = self.wires(graph, graph.inputs().into_iter().map(|it| &graph.wires[it]));
        let mut boxes = Vec::new();
        for (id, node) in &graph.boxes {
            let leaving = graph.wires.iter().filter(|wire| wire.from.box_id() == Some(id));
            boxes.push(format!("({},\n           {})", action(node), self.wires(graph, leaving)));
        }
        format!(
            "{{inputs =\n           {inputs},\n        boxes =\n         [{}]}}",
            boxes.join(",\n          ")
        )
    }

    fn wires<'w>(&mut self, graph: &Graph, wires: impl Iterator<Item = &'w Wire>) -> String {
        let written: Vec<_> = wires.filter_map(|wire| self.wire(graph, wire)).collect();
        format!("[{}]", written.join(",\n            "))
    }

    /// `None` for one that leads nowhere.
    fn wire(&mut self, graph: &Graph, wire: &Wire) -> Option<String> {
        let port = |end: &End| if let End::Port(_, port) = end { Some(*port) } else { None };
        let target = match &wire.to {
            End::Boundary(number) => format!("Output {number}"),
            end => format!(
                "Box ({}, {})",
                graph.boxes.get_index_of(end.box_id()?)?,
                port(end).unwrap_or(0)
            ),
        };
        let opened = self.strategy.open_type(&wire.goal_type);
        let test = opened.and_then(|it| test(&it)).unwrap_or_else(|why| {
            self.remark(format!("the wire `{}` always fails: {why}", wire.goal_type));
            "Atom (\"\", [])".into()
        });
        let kind = match wire.when {
            When::Otherwise => "Otherwise",
            When::Failed => "Failed",
            When::Ordinary => "Ordinary",
        };
        let port = port(&wire.from).map_or("NONE".into(), |it| format!("SOME {it}"));
        Some(format!("{{port = {port}, kind = {kind}, test = {test}, target = {target}}}"))
    }
}

fn action(node: &Node) -> String {
    match &node.kind {
        NodeKind::Identity => "Identity".into(),
        NodeKind::Atomic { tactic, args } => format!("Tactic {}", call(tactic, args)),
        NodeKind::Nested(name) => {
            format!("Graph ({}, {})", string(name.as_str()), texts(node.args()))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_control_that_the_method_lacks_is_named() {
        let remarks = |progress| {
            let (mut graph, mut node) = (Graph::default(), Node::atomic("simp"));
            node.progress = progress;
            let id = End::Box(graph.add_box("tidy", node));
            graph.wires.push(Wire::new(End::Boundary(0), id, "any"));
            to_theory(&Strategy::new("drawn", graph), "Drawn").1
        };
        assert!(remarks(false).is_empty());
        assert!(remarks(true)[0].starts_with("the box `tidy` of "), "{:?}", remarks(true));
    }
}
