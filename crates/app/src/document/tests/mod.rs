//! Random edits at random depths keep a document sound, and undo takes each back alone.

mod loose;

use super::*;
use fastrand::Rng;
use kurbo::{Point, Vec2};
use proofwire_core::{
    Choice, End, Graph, NodeKind, SearchOrderKind, TypeName, When,
    transform::{Combinator, Which},
};
use proofwire_diagram::{Scene, Side};
use proofwire_formats::{bundled::STRATEGIES, pws};
use std::collections::{BTreeMap, BTreeSet};

/// What no edit may cause. A box that lacks a wire, or a graph that lacks a port, is merely unfinished.
fn damage(strategy: &Strategy) -> Vec<String> {
    let mut faults = Vec::new();
    let mut in_use = BTreeMap::<_, BTreeSet<usize>>::new();
    for (at, graph) in strategy.graphs() {
        for (side, is_input) in [(Side::Top, true), (Side::Bottom, false)] {
            let mut taken = std::collections::HashSet::new();
            for wire in &graph.wires {
                let end = end_of(wire, side);
                let when = if is_input { wire.when } else { When::Ordinary };
                let kind = end.box_id().and_then(|id| graph.boxes.get(id)).map(|node| &node.kind);
                let (boundary, port) = match (end, kind) {
                    (End::Box(_), Some(NodeKind::Atomic { .. } | NodeKind::Identity)) => continue,
                    (End::Box(_), Some(_)) if when != When::Ordinary => continue,
                    (End::Port(_, port), Some(NodeKind::Nested(name)))
                        if when == When::Otherwise =>
                    {
                        ((name.clone(), !is_input), port)
                    }
                    _ if when != When::Ordinary => {
                        faults.push(format!("{at}: a wire that is {when} is on {end:?}"));
                        continue;
                    }
                    (End::Boundary(port), _) if taken.insert(end) => {
                        ((at.tactic.clone(), is_input), port)
                    }
                    (End::Port(_, port), Some(NodeKind::Nested(name))) if taken.insert(end) => {
                        ((name.clone(), !is_input), port)
                    }
                    _ => {
                        faults.push(format!("{at}: a wire is on {end:?}"));
                        continue;
                    }
                };
                in_use.entry(boundary).or_default().insert(*port);
            }
        }
        faults.extend(
            graph
                .callees()
                .filter(|name| !strategy.tactics.contains_key(*name))
                .map(|name| format!("{at}: {name} has gone")),
        );
    }
    for (boundary, ports) in in_use {
        if !ports.iter().copied().eq(0..ports.len()) {
            faults.push(format!("{boundary:?} has the ports {ports:?}"));
        }
    }
    faults
}

fn random_edit(rng: &mut Rng, strategy: &Strategy) -> Edit {
    let graphs: Vec<_> = strategy.graphs().collect();
    let (at, graph) = rng.choice(graphs).unwrap();
    let tactic = |rng: &mut Rng| rng.choice(strategy.tactics.keys()).unwrap().clone();
    let id =
        |rng: &mut Rng| rng.choice(graph.boxes.keys()).cloned().unwrap_or_else(|| "none".into());
    let wire = |rng: &mut Rng| rng.usize(..graph.wires.len().max(1));
    let side = |rng: &mut Rng| Side::BOTH[rng.usize(..2)];
    let point = |rng: &mut Rng| Point::new(rng.i32(-400..400).into(), rng.i32(-400..400).into());
    let place = |rng: &mut Rng| rng.bool().then(|| rng.usize(..4));
    let socket = |rng: &mut Rng| {
        if rng.u8(..4) == 0 {
            Socket::Open(Some(point(rng)), place(rng))
        } else {
            Socket::Box(id(rng), place(rng))
        }
    };
    let selection = |rng: &mut Rng| {
        (0..rng.usize(1..4))
            .map(|_| if rng.bool() { Item::Box(id(rng)) } else { Item::Wire(wire(rng)) })
            .collect::<Selection>()
    };
    let type_name = |rng: &mut Rng| {
        rng.choice(strategy.types.keys()).cloned().unwrap_or_else(|| TypeName::from("none"))
    };
    let edit = match rng.u8(..34) {
        0..4 => {
            let what = [
                NodeKind::Identity,
                NodeKind::Atomic { tactic: "simp".into(), args: Vec::new() },
                NodeKind::Nested(tactic(rng)),
            ]
            .map(NewBox::Kind);
            let what = what
                .into_iter()
                .chain([NewBox::EmptyTactic, NewBox::Library(STRATEGIES[0].open().unwrap().into())])
                .nth(rng.usize(..5))
                .unwrap();
            let link = [
                Link::Loose,
                Link::Wire(side(rng), socket(rng)),
                Link::End(wire(rng), side(rng)),
                Link::Splice(wire(rng)),
            ];
            let link = rng.choice(link).unwrap();
            GraphEdit::AddBox { what, at: point(rng), link }
        }
        4..8 => GraphEdit::AddWire { from: socket(rng), to: socket(rng), goal_type: "base".into() },
        8..13 => GraphEdit::Reattach { wire: wire(rng), side: side(rng), to: socket(rng) },
        13..15 => GraphEdit::Delete(selection(rng)),
        15..17 => {
            GraphEdit::Fold((0..rng.usize(1..4)).map(|_| id(rng)).collect(), Default::default())
        }
        17..20 => GraphEdit::Unfold(id(rng), if rng.bool() { Which::All } else { Which::Only(0) }),
        20 => GraphEdit::PrivateCopy(id(rng)),
        21 => GraphEdit::Move {
            items: vec![(Item::Box(id(rng)), Vec2::new(30.0, -20.0))],
            splice: rng.bool().then(|| wire(rng)),
        },
        22 => match fragment::copy(strategy, &at, &selection(rng)) {
            Some(fragment) => GraphEdit::Paste { fragment: fragment.into(), centre: point(rng) },
            None => GraphEdit::Tidy,
        },
        23 => {
            let edits = [
                GraphEdit::Tidy,
                GraphEdit::SetBends(wire(rng), vec![point(rng)]),
                GraphEdit::AddNote(point(rng), "note".into()),
                GraphEdit::SetOrders(Some(SearchOrderKind::Breadth), None),
            ];
            rng.choice(edits).unwrap()
        }
        30..32 => GraphEdit::SetWhen(wire(rng), *rng.choice(When::ALL).unwrap()),
        32 => {
            GraphEdit::AddExit { from: id(rng), when: When::ALL[rng.usize(1..3)], to: socket(rng) }
        }
        24 => {
            return Edit::Combine(
                Operation::Binary(tactic(rng), *rng.choice(Combinator::ALL).unwrap(), tactic(rng)),
                format!("c{}", rng.u8(..)).into(),
            );
        }
        25 => {
            return Edit::Type(if rng.bool() {
                TypeEdit::Remove(type_name(rng))
            } else {
                TypeEdit::Rename(type_name(rng), format!("t{}", rng.u8(..)).into())
            });
        }
        _ => {
            let (own, new_name) = (at.alternative, format!("g{}", rng.u8(..)).into());
            let edits = [
                TacticEdit::AddAlternative,
                TacticEdit::CopyAlternative(own),
                TacticEdit::RemoveAlternative(own),
                TacticEdit::MoveAlternative { from: own, to: 0 },
                TacticEdit::Rename(new_name),
                TacticEdit::SetChoice(Choice::OrElse),
                TacticEdit::Delete,
            ];
            return Edit::Tactic(at.tactic, rng.choice(edits).unwrap());
        }
    };
    Edit::Graph(at, edit)
}

#[test]
fn random_edits_keep_the_document_sound_and_are_undone_one_by_one() {
    let mut kinds_applied = BTreeSet::new();
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut document = Document::new(STRATEGIES[seed as usize % 2].open().unwrap());
        let mut states = vec![document.strategy().clone()];
        for _ in 0..50 {
            let (edit, revision) =
                (random_edit(&mut rng, document.strategy()), document.revision());
            let described = format!("seed {seed}: {edit:?}");
            let outcome = document.apply(edit);
            if document.revision() == revision {
                assert_eq!(Some(document.strategy()), states.last(), "{described}");
                continue;
            }
            kinds_applied.extend(document.next_step(Direction::Undo));
            let strategy = document.strategy();
            assert_eq!(damage(strategy), Vec::<String>::new(), "{described}");
            assert_eq!(
                &*pws::read("x".as_ref(), &pws::write(strategy)).unwrap().upgraded(),
                strategy.as_ref(),
                "{described}"
            );
            if let Some(at) = outcome.unwrap().graph {
                assert_eq!(
                    Scene::folded(strategy, &at).levels[0].diagram.wires.len(),
                    strategy.graph(&at).unwrap().wires.len()
                );
            }
            states.push(strategy.clone());
        }
        for (direction, expected) in [
            (Direction::Undo, states.iter().rev().skip(1).collect::<Vec<_>>()),
            (Direction::Redo, states.iter().skip(1).collect()),
        ] {
            for state in expected {
                document.travel(direction).unwrap();
                assert_eq!(document.strategy(), state, "seed {seed}");
            }
            assert_eq!(document.next_step(direction), None);
        }
    }
    assert!(kinds_applied.len() >= 17, "{kinds_applied:?}");
}

/// For each side of each plain box, the types of its wires in order.
fn port_orders(graph: &Graph, without: &str) -> BTreeMap<(BoxId, bool), Vec<String>> {
    let mut orders = BTreeMap::<_, Vec<_>>::new();
    for (wire, side) in graph.wires.iter().flat_map(|wire| Side::BOTH.map(|side| (wire, side))) {
        if let (End::Box(id), true) = (end_of(wire, side), wire.goal_type.as_str() != without) {
            orders
                .entry((id.clone(), side == Side::Top))
                .or_default()
                .push(wire.goal_type.to_string());
        }
    }
    orders
}

#[test]
fn reconnecting_a_wire_keeps_the_order_of_all_other_ports_and_its_own_at_the_other_end() {
    let mut rng = Rng::with_seed(1);
    let mut graph = Graph::default();
    let ids: Vec<_> =
        (0..4).map(|_| graph.add_box("b", proofwire_core::Node::atomic("simp"))).collect();
    let any_box = |rng: &mut Rng| rng.choice(&ids).unwrap().clone();
    graph.wires.extend((0..14).map(|number| {
        proofwire_core::Wire::new(
            End::Box(any_box(&mut rng)),
            End::Box(any_box(&mut rng)),
            format!("t{number}"),
        )
    }));
    let mut document = Document::new(Strategy::new("main", graph));
    let at = document.strategy().main_graph();
    for _ in 0..400 {
        let before = document.strategy().graph(&at).unwrap().clone();
        let (index, side, target) =
            (rng.usize(..14), Side::BOTH[rng.usize(..2)], any_box(&mut rng));
        let wire = &before.wires[index];
        let is_reordering = end_of(wire, side).box_id() == Some(&target);
        document
            .apply(Edit::Graph(
                at.clone(),
                GraphEdit::Reattach {
                    wire: index,
                    side,
                    to: Socket::Box(target, Some(rng.usize(..4))),
                },
            ))
            .unwrap();
        let after = document.strategy().graph(&at).unwrap();
        assert_eq!(
            port_orders(after, wire.goal_type.as_str()),
            port_orders(&before, wire.goal_type.as_str())
        );
        let other_end =
            (end_of(wire, side.opposite()).box_id().unwrap().clone(), side == Side::Bottom);
        assert!(
            is_reordering
                || port_orders(after, "")[&other_end] == port_orders(&before, "")[&other_end]
        );
    }
}

fn rippling() -> (Document, GraphRef, GraphRef) {
    let document = Document::new(STRATEGIES[0].open().unwrap());
    let main = document.strategy().main_graph();
    (document, main, GraphRef { tactic: "fertilise".into(), alternative: 0 })
}

#[test]
fn folding_and_unfolding_inside_a_nested_graph_keep_its_boundary_and_every_wire() {
    let (mut document, _, inner) = rippling();
    let before = document.strategy().clone();
    let boxes = before.graph(&inner).unwrap().boxes.keys().cloned().collect();
    let Sequel::Folded(id) = document
        .apply(Edit::Graph(inner.clone(), GraphEdit::Fold(boxes, Default::default())))
        .unwrap()
        .sequel
    else {
        panic!("it folds")
    };
    assert_eq!(proofwire_core::validate(document.strategy()), []);
    document.apply(Edit::Graph(inner.clone(), GraphEdit::Unfold(id, Which::All))).unwrap();
    let wires = |strategy: &Strategy| {
        strategy
            .graph(&inner)
            .unwrap()
            .wires
            .iter()
            .map(|wire| format!("{:?} {} {:?}", wire.from, wire.goal_type, wire.to))
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(wires(document.strategy()), wires(&before));
    assert_eq!(document.strategy().tactics.len(), before.tactics.len());
}

#[test]
fn a_removed_type_is_written_out_where_it_was_used() {
    let (mut document, main, _) = rippling();
    document.apply(Edit::Type(TypeEdit::Remove("step".into()))).unwrap();
    let strategy = document.strategy();
    assert_eq!(strategy.types["can_ripple"].as_str(), "hyp_embeds; measure_reducible");
    assert!(
        strategy
            .graph(&main)
            .unwrap()
            .wires
            .iter()
            .any(|wire| wire.goal_type == strategy.types["can_ripple"])
    );
}
