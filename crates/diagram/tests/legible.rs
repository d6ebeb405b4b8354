//! Every bundled drawing is legible, as stored and as laid out automatically.

use proofwire_core::{End, Graph, Node, Strategy, Wire};
use proofwire_diagram::{Diagram, Scene, Side, layout};
use proofwire_formats::bundled::STRATEGIES;

fn faults(diagram: &Diagram) -> Vec<String> {
    let mut faults = Vec::new();
    for (index, wire) in diagram.wires.iter().enumerate() {
        let name = wire.label.lines.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(" ");
        for (number, shape) in diagram.boxes.iter().enumerate() {
            let is_own = Side::BOTH.iter().any(|side| wire.box_at(*side) == Some(number));
            let inset = if is_own { -5.0 } else { 0.0 };
            if wire.curve.crosses(shape.rect.inflate(inset, inset)) {
                faults.push(format!("wire `{name}` goes through `{}`", shape.id));
            }
            if wire.label.rect.overlaps(shape.extent()) {
                faults.push(format!("label `{name}` covers `{}`", shape.id));
            }
        }
        let others = diagram.wires[..index].iter().map(|other| other.label.rect);
        if others
            .chain(diagram.notes.iter().map(|note| note.rect))
            .any(|other| other.overlaps(wire.label.rect))
        {
            faults.push(format!("label `{name}` covers another, or a note"));
        }
    }
    for (index, shape) in diagram.boxes.iter().enumerate() {
        let others = diagram.boxes[..index].iter().map(|other| other.rect);
        if others
            .chain(diagram.notes.iter().map(|note| note.rect))
            .any(|other| other.overlaps(shape.rect))
        {
            faults.push(format!("box `{}` covers another, or a note", shape.id));
        }
    }
    faults
}

#[test]
fn bundled_strategies_are_legible() {
    let mut found = Vec::new();
    for bundled in STRATEGIES {
        let strategy = bundled.open().unwrap();
        for (at, graph) in strategy.graphs() {
            let mut tidied = Graph::clone(graph);
            layout::tidy(&strategy, &mut tidied);
            for (how, graph) in [("stored", graph.as_ref()), ("tidied", &tidied)] {
                found.extend(
                    faults(&Diagram::new(&strategy, graph))
                        .iter()
                        .map(|fault| format!("{}: {at}, {how}: {fault}", bundled.name)),
                );
            }
        }
    }
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn an_expanded_box_pushes_its_neighbours_away() {
    let strategy = STRATEGIES[0].open().unwrap();
    let scene = Scene::new(&strategy, &strategy.main_graph(), &|_, _| Some(0));
    let [outer, inner] = scene.levels.as_slice() else { panic!("one box is expanded") };
    assert_eq!(faults(&outer.diagram), Vec::<String>::new());
    assert!(inner.frame.unwrap().contains_rect(inner.diagram.bounds + inner.offset));
}

#[test]
fn a_long_cycle_is_laid_out_downwards_and_closed_round_the_side() {
    let mut graph = Graph::default();
    let ends: Vec<_> =
        (0..30).map(|_| End::Box(graph.add_box("step", Node::atomic("step")))).collect();
    graph.wires.push(Wire::new(End::Boundary(0), ends[0].clone(), "any"));
    graph.wires.extend(
        (0..30).map(|index| Wire::new(ends[index].clone(), ends[(index + 1) % 30].clone(), "more")),
    );
    let diagram = Diagram::new(&Strategy::new("main", graph.clone()), &graph);
    assert!(diagram.boxes.windows(2).all(|pair| pair[0].rect.y1 < pair[1].rect.y0));
    assert_eq!(faults(&diagram), Vec::<String>::new());
}
