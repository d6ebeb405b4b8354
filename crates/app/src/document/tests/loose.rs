//! An edit inside a graph tactic leaves the wires of its uses where they are.

use super::*;
use proofwire_core::{Code, Site, validate};

/// `pair` has two inputs, two outputs and two graphs. Two graphs use it, and a third uses one of those.
const NESTED: &str = r#"{"format": 1, "main": "top", "tactics": {
  "top": {"graphs": [{
    "boxes": {"d": {"identity": true, "at": [0, 0]}, "p": {"graph": "pair", "at": [0, 200]}, "m": {"graph": "middle", "at": [0, 400]}},
    "wires": [{"from": "in:0", "to": "d"}, {"from": "d", "to": "p:0", "type": "a"}, {"from": "d", "to": "p:1", "type": "b"},
      {"from": "p:0", "to": "m:0", "type": "c"}, {"from": "p:1", "to": "m:1", "type": "d"},
      {"from": "m:0", "to": "out:0"}, {"from": "m:1", "to": "out:1"}]}]},
  "middle": {"graphs": [{
    "boxes": {"p": {"graph": "pair", "at": [0, 0]}},
    "wires": [{"from": "in:0", "to": "p:0"}, {"from": "in:1", "to": "p:1"}, {"from": "p:0", "to": "out:0"}, {"from": "p:1", "to": "out:1"}]}]},
  "pair": {"graphs": [
    {"boxes": {"x": {"tactic": "simp", "at": [0, 0]}},
     "wires": [{"from": "in:1", "to": "x", "type": "b"}, {"from": "in:0", "to": "x", "type": "a"},
       {"from": "x", "to": "out:1", "type": "d"}, {"from": "x", "to": "out:0", "type": "c"}]},
    {"boxes": {"x": {"tactic": "induct", "at": [0, 0]}},
     "wires": [{"from": "in:0", "to": "x", "type": "a"}, {"from": "in:1", "to": "x", "type": "b"},
       {"from": "x", "to": "out:0", "type": "c"}, {"from": "x", "to": "out:1", "type": "d"}]}]}}}"#;

fn nested() -> Document {
    Document::new(pws::read("nested.pws".as_ref(), NESTED).unwrap())
}

fn graph_of(name: &str, alternative: usize) -> GraphRef {
    GraphRef { tactic: name.into(), alternative }
}

fn edit(document: &mut Document, at: &GraphRef, edit: GraphEdit) -> Outcome {
    document.apply(Edit::Graph(at.clone(), edit)).unwrap()
}

/// The ends and the type of every wire, however it is drawn.
fn wiring(strategy: &Strategy) -> BTreeSet<String> {
    let mut wires = BTreeSet::new();
    for (at, graph) in strategy.graphs() {
        for wire in &graph.wires {
            wires.insert(format!("{at}: {:?} {} {:?}", wire.from, wire.goal_type, wire.to));
        }
    }
    wires
}

fn loose_wires(strategy: &Strategy) -> usize {
    let findings = validate(strategy).into_iter();
    findings.filter(|it| it.code == Code::Boundary && matches!(it.site, Site::Wire(..))).count()
}

fn everything(graph: &Graph) -> Selection {
    let boxes = graph.boxes.keys().cloned().map(Item::Box);
    boxes.chain((0..graph.wires.len()).map(Item::Wire)).collect()
}

/// Those of Tinker's public strategies that can run.
fn from_corpus() -> Vec<Strategy> {
    let Some(corpus) = std::env::var_os("PROOFWIRE_CORPUS") else {
        eprintln!("skipped the public files: PROOFWIRE_CORPUS is not set");
        return Vec::new();
    };
    let (mut paths, mut found) = (vec![std::path::Path::new(&corpus).join("tinker")], Vec::new());
    while let Some(path) = paths.pop() {
        paths.extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
        if proofwire_formats::has_extension(&path, "psgraph") {
            found.extend(proofwire_formats::open_strategy(&path).ok());
        }
    }
    found.retain(|strategy| validate(strategy).is_empty());
    assert!(!found.is_empty());
    found
}

/// Each graph that some box uses.
fn used_graphs() -> Vec<(Strategy, GraphRef)> {
    let bundled = STRATEGIES.iter().map(|it| it.open().unwrap());
    let mut found = Vec::new();
    for mut strategy in bundled.chain(from_corpus()).chain([Strategy::clone(nested().strategy())]) {
        strategy.upgrade();
        let graphs: Vec<_> = strategy.graphs().map(|(at, _)| at).collect();
        for at in &graphs {
            edit::pin(&mut strategy, at);
        }
        let used = graphs.into_iter().filter(|at| strategy.uses(&at.tactic) > 0);
        found.extend(used.map(|at| (strategy.clone(), at)));
    }
    found
}

/// Makes an edit that costs a graph some ports, checks what it leaves, and opens the saved file.
fn loosened(before: &Strategy, at: &GraphRef, loss: GraphEdit) -> Document {
    let mut document = Document::new(before.clone());
    let remarks = edit(&mut document, at, loss).remarks;
    let after = document.strategy().clone();
    for (other, graph) in before.graphs().filter(|(other, _)| other != at) {
        assert_eq!(after.graph(&other), Some(graph), "an edit of {at} changed {other}");
    }
    assert!(remarks.iter().any(|it| it.contains("loose")), "{at}: {remarks:?}");
    assert!(loose_wires(&after) > 0, "{at}");
    document.travel(Direction::Undo);
    assert_eq!(**document.strategy(), *before);
    Document::new(pws::read("saved.pws".as_ref(), &pws::write(&after)).unwrap())
}

fn socket(end: &End, place: Option<usize>) -> Socket {
    match end {
        End::Boundary(_) => Socket::Open(None, place),
        End::Box(id) => Socket::Box(id.clone(), None),
        End::Port(id, port) => Socket::Box(id.clone(), Some(*port)),
    }
}

#[test]
fn any_open_wire_that_is_deleted_or_led_elsewhere_rejoins_wherever_it_is_drawn_again() {
    for (before, at) in used_graphs() {
        let graph = before.graph(&at).unwrap();
        let plain_box = graph.boxes.iter().find(|(_, it)| !matches!(it.kind, NodeKind::Nested(_)));
        for (side, open) in [(Side::Top, graph.inputs()), (Side::Bottom, graph.outputs())] {
            for (index, place) in open.into_iter().zip([None, Some(0), Some(9)].into_iter().cycle())
            {
                let wire = &graph.wires[index];
                let mut document =
                    loosened(&before, &at, GraphEdit::Delete([Item::Wire(index)].into()));
                let (from, to) = (socket(&wire.from, place), socket(&wire.to, place));
                edit(
                    &mut document,
                    &at,
                    GraphEdit::AddWire { from, to, goal_type: wire.goal_type.clone() },
                );
                assert_eq!(wiring(document.strategy()), wiring(&before));

                let Some((id, _)) = plain_box else { continue };
                let astray =
                    GraphEdit::Reattach { wire: index, side, to: Socket::Box(id.clone(), None) };
                let selection = edit(&mut Document::new(before.clone()), &at, astray.clone())
                    .selection
                    .unwrap();
                let mut document = loosened(&before, &at, astray);
                let Some(Item::Wire(wire)) = selection.first().cloned() else {
                    panic!("it is selected")
                };
                edit(
                    &mut document,
                    &at,
                    GraphEdit::Reattach { wire, side, to: Socket::Open(None, place) },
                );
                assert_eq!(wiring(document.strategy()), wiring(&before));
            }
        }
    }
}

#[test]
fn all_of_a_graph_is_cut_and_pasted_back_onto_the_same_ports() {
    for (before, at) in used_graphs() {
        let all = everything(before.graph(&at).unwrap());
        let fragment = fragment::copy(&before, &at, &all).unwrap();
        let is_recursive = fragment.tactics.contains_key(&at.tactic);
        if !is_recursive {
            let mut document = loosened(&before, &at, GraphEdit::Delete(all));
            edit(
                &mut document,
                &at,
                GraphEdit::Paste { fragment: fragment.into(), centre: Point::ZERO },
            );
            assert_eq!(wiring(document.strategy()), wiring(&before));
        }
    }
}

#[test]
fn a_pasted_graph_keeps_the_order_of_its_inputs_and_outputs() {
    let types = |graph: &Graph| {
        [graph.inputs(), graph.outputs()].map(|open| {
            open.iter().map(|it| graph.wires[*it].goal_type.clone()).collect::<Vec<_>>()
        })
    };
    for (source, at) in used_graphs() {
        let graph = source.graph(&at).unwrap();
        let fragment = Arc::new(fragment::copy(&source, &at, &everything(graph)).unwrap());
        let mut document = Document::new(Strategy::new("blank", Graph::default()));
        let blank = graph_of("blank", 0);
        for copies in 1..=2 {
            edit(
                &mut document,
                &blank,
                GraphEdit::Paste { fragment: fragment.clone(), centre: Point::ZERO },
            );
            let expected = types(graph).map(|side| vec![side; copies].concat());
            assert_eq!(types(document.strategy().graph(&blank).unwrap()), expected, "{at}");
        }
    }
}

#[test]
fn the_wires_of_a_deleted_box_are_drawn_again_in_any_order_and_their_types_find_their_ports() {
    let (before, at) = (nested().strategy().clone(), graph_of("pair", 0));
    for order in [["a", "b", "c", "d"], ["d", "b", "a", "c"]] {
        let mut document =
            loosened(&before, &at, GraphEdit::Delete([Item::Box("x".into())].into()));
        let what = NewBox::Kind(NodeKind::Atomic { tactic: "x".into(), args: Vec::new() });
        edit(&mut document, &at, GraphEdit::AddBox { what, at: Point::ZERO, link: Link::Loose });
        for text in order {
            let (own, open) = (Socket::Box("x".into(), None), Socket::Open(None, Some(0)));
            let (from, to) = if text < "c" { (open, own) } else { (own, open) };
            let added =
                edit(&mut document, &at, GraphEdit::AddWire { from, to, goal_type: "any".into() });
            let Sequel::AskType(wire) = added.sequel else { panic!("the type is asked for") };
            edit(
                &mut document,
                &at,
                GraphEdit::SetType { wire, text: text.into(), definitions: Vec::new() },
            );
        }
        assert_eq!(wiring(document.strategy()), wiring(&before));
        assert_eq!(validate(document.strategy()), []);
    }
}

#[test]
fn a_port_goes_with_the_last_wire_on_it_and_the_others_close_up() {
    let mut document = nested();
    let delete = |document: &mut Document, name, alternative, wire| {
        edit(document, &graph_of(name, alternative), GraphEdit::Delete([Item::Wire(wire)].into()));
    };
    delete(&mut document, "pair", 0, 3);
    delete(&mut document, "pair", 1, 2);
    delete(&mut document, "top", 0, 3);
    assert_eq!(loose_wires(document.strategy()), 1);
    assert_eq!(document.strategy().tactics["pair"].complete_ports()[1], [1]);
    delete(&mut document, "middle", 0, 2);
    let wires = wiring(document.strategy());
    assert!(wires.contains(r#"pair: Box(BoxId("x")) d Boundary(0)"#), "{wires:#?}");
    assert!(wires.contains(r#"top: Port(BoxId("p"), 0) d Port(BoxId("m"), 1)"#), "{wires:#?}");
}

#[test]
fn an_output_that_is_added_and_deleted_leaves_nothing_in_the_other_graphs() {
    let (mut document, at) = (nested(), graph_of("pair", 0));
    let before = document.strategy().clone();
    let (from, to) = (Socket::Box("x".into(), None), Socket::Open(None, Some(0)));
    let added = edit(&mut document, &at, GraphEdit::AddWire { from, to, goal_type: "e".into() });
    assert_eq!(document.strategy().tactics["pair"].complete_ports()[1], [0, 1, 2]);
    edit(&mut document, &at, GraphEdit::Delete(added.selection.unwrap()));
    assert_eq!(document.strategy(), &before);
}
