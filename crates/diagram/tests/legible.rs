//! Every bundled drawing is legible, as stored and as laid out automatically.

use kurbo::Size;
use proofwire_core::{End, Graph, GraphRef, Node, NodeKind, Point, Strategy, When, Wire};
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
            if wire.label.is_shown() && wire.label.rect.overlaps(shape.extent()) {
                faults.push(format!("label `{name}` covers `{}`", shape.id));
            }
        }
        let others =
            diagram.wires[..index].iter().filter(|it| it.label.is_shown()).map(|it| it.label.rect);
        if wire.label.is_shown()
            && others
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
    let scene = Scene::new(&strategy, &strategy.main_graph(), &|_, _, _| Some(0));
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

fn add(graph: &mut Graph, tactic: &str, at: Option<(f64, f64)>) -> End {
    let kind = if tactic == "dot" { NodeKind::Identity } else { Node::atomic(tactic).kind };
    End::Box(graph.add_box("box", Node::new(kind, at.map(|(x, y)| Point { x, y }))))
}

fn join(graph: &mut Graph, from: &End, goal_type: &str, to: &End, when: When) {
    let mut wire = Wire::new(from.clone(), to.clone(), goal_type);
    wire.when = when;
    graph.wires.push(wire);
}

fn drawn(graph: &Graph) -> Diagram {
    Diagram::new(&Strategy::new("main", graph.clone()), graph)
}

#[test]
fn any_has_no_label_and_a_long_tactic_shows_its_first_line() {
    let mut graph = Graph::default();
    let long = add(&mut graph, "match goal with\n| H : _ |- _ => apply H\nend", None);
    join(&mut graph, &End::Boundary(0), "any", &long, When::Ordinary);
    join(&mut graph, &long, "any", &End::Boundary(0), When::Failed);
    let diagram = drawn(&graph);
    let text =
        |lines: &proofwire_diagram::Lines| Vec::from_iter(lines.iter().map(|it| it.text.clone()));
    assert_eq!(text(&diagram.boxes[0].title), ["match goal with …"]);
    assert!(!diagram.wires[0].label.is_shown());
    assert_eq!(text(&diagram.wires[1].label.lines), ["failed"]);
}

#[test]
fn a_match_in_a_loop_has_its_patterns_in_a_row_above_their_boxes_and_one_way_back() {
    let mut graph = Graph::default();
    let dot = add(&mut graph, "dot", None);
    join(&mut graph, &End::Boundary(0), "any", &dot, When::Ordinary);
    for number in 0..5 {
        let arm = add(&mut graph, "destruct H", None);
        let pattern = format!("matches(\"H : pattern_{number} /\\\\ _ |- context [f _ _]\")");
        join(&mut graph, &dot, &pattern, &arm, When::Ordinary);
        join(&mut graph, &arm, "any", &dot, When::Ordinary);
    }
    join(&mut graph, &dot, "any", &End::Boundary(0), When::Otherwise);
    let diagram = drawn(&graph);
    assert_eq!(faults(&diagram), Vec::<String>::new());
    for (arm, wires) in diagram.boxes[1..].iter().zip(diagram.wires[1..].chunks(2)) {
        let (label, back) = (wires[0].label.rect, &wires[1].curve);
        assert!((label.center().x - arm.rect.center().x).abs() < 1.0 && label.y1 < arm.rect.y0);
        assert_eq!(diagram.wires.iter().filter(|it| it.curve.crosses(label)).count(), 1);
        assert_eq!(back.bounds().x0, diagram.wires[2].curve.bounds().x0);
    }
}

#[test]
fn a_failed_wire_keeps_out_of_its_boxs_loop_wherever_it_leads() {
    for (x, is_loop_first) in
        [-300.0, -60.0, 0.0, 60.0, 300.0].into_iter().flat_map(|x| [(x, true), (x, false)])
    {
        let mut graph = Graph::default();
        let step = add(&mut graph, "step", Some((0.0, 0.0)));
        let next = add(&mut graph, "next", Some((x, 170.0)));
        join(&mut graph, &End::Boundary(0), "any", &step, When::Ordinary);
        join(&mut graph, &step, "more", &step, When::Ordinary);
        if is_loop_first {
            graph.wires.reverse();
        }
        join(&mut graph, &step, "any", &next, When::Failed);
        let diagram = drawn(&graph);
        let (round, failed) =
            (&diagram.wires[usize::from(!is_loop_first)].curve, &diagram.wires[2].curve);
        let nearest = (0..200).map(|step| round.nearest(failed.at(f64::from(step) * 2.0)).0);
        assert!(nearest.fold(f64::MAX, f64::min) > 3.0, "towards {x}, loop first: {is_loop_first}");
    }
}

fn shown(strategy: &Strategy, alternative: usize, earlier: &Scene) -> Scene {
    let graph = GraphRef { alternative, ..strategy.main_graph() };
    Scene::side_by_side(strategy, &graph, &|_, _, _| None, earlier, Size::new(900.0, 700.0))
}

#[test]
fn alternatives_stand_apart_and_the_one_under_edit_stays_still() {
    let mut strategy = proofwire_formats::bundled::COQ_AUTO.open().unwrap();
    let before = shown(&strategy, 1, &Scene::default());
    let graph = strategy.graph_mut(&GraphRef { alternative: 1, ..strategy.main_graph() }).unwrap();
    add(graph, "far", Some((-900.0, -500.0)));
    let after = shown(&strategy, 1, &before);
    assert_eq!(after.level(&[]).unwrap().offset, before.level(&[]).unwrap().offset);
    for scene in [before, after] {
        assert_eq!(scene.lanes().len(), strategy.tactics[&strategy.main].graphs.len());
        for (level, lane) in scene.outermost().zip(scene.lanes()) {
            assert!(lane.contains_rect(level.diagram.bounds + level.offset));
            assert_eq!(scene.lanes().iter().filter(|it| it.overlaps(*lane)).count(), 1);
        }
    }
}

#[test]
fn a_large_drawing_that_follows_edits_is_the_one_drawn_afresh() {
    let mut graph = Graph::default();
    let place = |index: usize| ((index % 20) as f64 * 300.0, (index / 20) as f64 * 260.0);
    let ends: Vec<_> = (0..240).map(|index| add(&mut graph, "step", Some(place(index)))).collect();
    for (from, to) in ends.iter().zip(&ends[20..]) {
        join(&mut graph, from, "more", to, When::Ordinary);
    }
    let mut strategy = Strategy::new("main", graph);
    let (mut scene, mut random) = (Scene::default(), fastrand::Rng::with_seed(2));
    for round in 0..40 {
        let graph = strategy.graph_mut(&strategy.main_graph()).unwrap();
        let (wire, (x, y)) = (random.usize(..graph.wires.len()), place(round * 5));
        match random.usize(..6) {
            0 => graph.boxes[round * 5].at = Some(Point { x: x + 30.0, y }),
            1 => graph.wires[wire].goal_type = format!("type_{round}").into(),
            2 => graph.wires.retain(|_| random.usize(..100) > 0),
            3 => random.shuffle(&mut graph.wires),
            4 => graph.boxes.truncate(240),
            _ => {
                add(graph, "block", Some((x, y + 130.0)));
            }
        }
        scene = shown(&strategy, 0, &scene);
        let afresh = shown(&strategy, 0, &Scene::default());
        let courses = |scene: &Scene| {
            let wires = scene.levels[0].diagram.wires.iter();
            Vec::from_iter(wires.map(|it| (it.curve.points().to_vec(), it.label.rect.round())))
        };
        assert!(courses(&scene) == courses(&afresh), "after edit {round}");
    }
}
