//! Seeded random strategies. Tactics only make smaller goals, so no loop is ever cut.

use crate::toy::*;
use fastrand::Rng;
use proofwire_core::{
    BoxId, Choice, End, Graph, GraphTactic, Interrupt, Node, NodeKind, Strategy, Wire,
    eval::{Ending, Event, Mode, Settings},
    transform::{Which, fold, unfold, unfold_all},
    validate,
};

const GOAL: u64 = 5;

fn toy(seed: u64) -> Toy {
    Toy::new(move |tactic, goal, k| {
        let mut random = Rng::with_seed(seed * 7919 + u64::from(tactic.as_bytes()[0]) * 131 + goal);
        let count = if goal == 0 { random.usize(..2) } else { random.usize(1..3) };
        (0..count)
            .map(|_| (0..random.u64(..3).min(goal)).map(|_| random.u64(..goal)).collect())
            .nth(k)
    })
}

fn random_graph(random: &mut Rng, inputs: usize, outputs: usize, callee: Option<&str>) -> Graph {
    let mut graph = Graph::default();
    let mut ends: Vec<_> = (0..random.usize(2..4))
        .map(|i| End::Box(graph.add_box("t", Node::atomic(["a", "b", "c"][i]))))
        .collect();
    let atomic = ends.clone();
    let wire = |graph: &mut Graph, random: &mut Rng, from: &End, to: &End| {
        let goal_type = random
            .choice(["any", "any", "any", "times(2)", "not(times(2))", "not(times(3))"])
            .unwrap();
        graph.wires.push(Wire::new(from.clone(), to.clone(), goal_type));
    };
    let any_of = |random: &mut Rng, ends: &[End]| random.choice(ends).unwrap().clone();
    // Only atomic boxes feed and follow these, so that every cycle makes its goals smaller.
    let identity = End::Box(graph.add_box("id", Node::new(NodeKind::Identity, None)));
    let mut passages = vec![(identity.clone(), identity.clone())];
    ends.push(identity);
    if let Some(callee) = callee {
        let id = graph.add_box("call", Node::new(NodeKind::Nested(callee.into()), None));
        passages
            .extend((0..2).map(|port| (End::Port(id.clone(), port), End::Port(id.clone(), port))));
    }
    for (input, output) in passages {
        let (from, to) = (any_of(random, &atomic), any_of(random, &atomic));
        wire(&mut graph, random, &from, &input);
        wire(&mut graph, random, &output, &to);
    }
    for to in &atomic {
        let from = any_of(random, &atomic);
        wire(&mut graph, random, &from, to);
    }
    let bare = inputs > 1 && random.bool();
    for port in 0..inputs {
        let to = if bare && port == 1 { End::Boundary(1) } else { any_of(random, &ends) };
        wire(&mut graph, random, &End::Boundary(port), &to);
    }
    for port in (0..outputs).filter(|port| !(bare && *port == 1)) {
        let from = any_of(random, &ends);
        wire(&mut graph, random, &from, &End::Boundary(port));
    }
    graph
}

/// Strategies whose search is small enough to finish, each with its prover and all its results.
fn cases() -> impl Iterator<Item = (Rng, Strategy, Toy, Results)> {
    (0..250).filter_map(|seed| {
        let mut random = Rng::with_seed(seed);
        let mut drawn = Strategy::new("main", random_graph(&mut random, 1, 2, Some("inner")));
        let graphs: Vec<_> =
            (0..random.usize(1..3)).map(|_| random_graph(&mut random, 2, 2, None)).collect();
        let choice = if random.u8(..4) == 0 { Choice::OrElse } else { Choice::Or };
        drawn.tactics.insert("inner".into(), GraphTactic::new(choice, graphs));
        let mut toy = toy(seed);
        let mut machine = start(&drawn, &mut toy, all(Settings::default()), GOAL);
        let finished = run_for(&mut machine, &mut toy, 1500) == Ending::Exhausted;
        finished.then(|| (random, drawn, toy, results_of(&machine)))
    })
}

fn all(settings: Settings) -> Settings {
    settings.mode(Mode::AllResults)
}

fn some_boxes(random: &mut Rng, graph: &Graph) -> Vec<BoxId> {
    graph.boxes.keys().filter(|_| random.bool()).cloned().collect()
}

#[test]
fn the_cases_are_many_and_varied() {
    let sizes: Vec<_> = cases().map(|(.., results)| results.len()).collect();
    assert!(sizes.iter().filter(|size| **size > 2).count() > 30, "{sizes:?}");
    assert!(sizes.iter().filter(|size| **size == 0).count() > 10, "{sizes:?}");
}

#[test]
fn no_goal_is_lost_or_duplicated() {
    for (_, drawn, mut toy, _) in cases() {
        let mut machine = start(&drawn, &mut toy, all(Settings::default()), GOAL);
        loop {
            match machine.step(&mut toy, &Interrupt::default()) {
                Event::Reached(state) => {
                    let proof = machine.proof_at(state);
                    let leaves = proof.nodes().iter().filter(|node| node.justification.is_none());
                    assert!(
                        leaves
                            .map(|node| node.id)
                            .eq(machine.placements(state).iter().map(|it| it.goal))
                    );

                    let change = machine.transition(state);
                    let mut replayed =
                        change.parent.map_or(Vec::new(), |parent| machine.placements(parent));
                    replayed.retain(|placement| !change.taken.contains(placement));
                    replayed.extend(change.placed);
                    let now = machine.placements(state);
                    assert!(
                        replayed.len() == now.len() && replayed.iter().all(|it| now.contains(it))
                    );
                }
                Event::Finished(_) => break,
                _ => {}
            }
        }
    }
}

#[test]
fn results_do_not_depend_on_the_orders() {
    for (_, drawn, mut toy, expected) in cases() {
        for settings in every_order() {
            let mut machine = start(&drawn, &mut toy, all(settings), GOAL);
            assert_eq!(run_for(&mut machine, &mut toy, 1_000_000), Ending::Exhausted);
            assert_eq!(results_of(&machine), expected);
        }
    }
}

#[test]
fn a_pruned_search_finds_a_proof_or_a_result_whenever_there_is_one() {
    for (_, drawn, mut toy, expected) in cases() {
        for (settings, independent) in
            every_order().map(|it| (it, true)).chain([(Settings::default(), false)])
        {
            toy.independent = independent;
            let mut machine = start(&drawn, &mut toy, settings, GOAL);
            let proved = run_for(&mut machine, &mut toy, 1_000_000) == Ending::Proved;
            assert_eq!(proved, expected.contains(&vec![vec![], vec![]]));
            assert_eq!(machine.results().is_empty(), expected.is_empty());
            assert!(results_of(&machine).is_subset(&expected));
        }
    }
}

#[test]
fn choosing_by_hand_loses_no_result() {
    let mut reordered = 0;
    for (mut random, drawn, mut toy, expected) in cases() {
        for mode in [Mode::AllResults, Mode::FirstProof] {
            let settings = random.choice(every_order().collect::<Vec<_>>()).unwrap().mode(mode);
            let mut machine = start(&drawn, &mut toy, settings, GOAL);
            let ending = loop {
                match machine.step(&mut toy, &Interrupt::default()) {
                    Event::Reached(state) => {
                        let parent = machine.transition(state).parent;
                        reordered +=
                            parent.filter(|it| machine.latest_alternative(*it) > 0).iter().len();
                        if let Some(chosen) = random.choice(machine.placements(state)) {
                            machine.steer(Some(state), chosen.goal, random.usize(..3));
                        }
                    }
                    Event::Finished(ending) => break ending,
                    _ => {}
                }
            };
            match mode {
                Mode::AllResults => assert_eq!(results_of(&machine), expected),
                _ => assert_eq!(ending == Ending::Proved, expected.contains(&vec![vec![], vec![]])),
            }
        }
    }
    assert!(reordered > 100, "{reordered}");
}

#[test]
fn fold_and_unfold_keep_the_results() {
    for (mut random, mut drawn, toy, expected) in cases() {
        for round in 0..3 {
            let graphs: Vec<_> = drawn.graphs().map(|(at, _)| at).collect();
            let at = random.choice(graphs).unwrap();
            let boxes = some_boxes(&mut random, drawn.graph(&at).unwrap());
            let before = drawn.clone();
            let Ok(folded) = fold(&mut drawn, &at, &boxes, format!("fold{round}").into()) else {
                continue;
            };
            assert_eq!(validate(&drawn), []);
            assert_eq!(all_results(&drawn, &toy, GOAL), expected);

            let mut back = drawn.clone();
            unfold(&mut back, &at, &folded.box_id, Which::All).unwrap();
            let wires = |strategy: &Strategy| {
                let wires = &strategy.graph(&at).unwrap().wires;
                let mut wires: Vec<_> = wires.iter().map(|wire| format!("{wire:?}")).collect();
                wires.sort();
                wires
            };
            assert_eq!(wires(&back), wires(&before));
            assert!(back.tactics.keys().eq(before.tactics.keys()));
        }
        unfold_all(&mut drawn).unwrap();
        assert!(drawn.tactics.values().skip(1).all(|tactic| tactic.choice == Choice::OrElse));
        assert_eq!(all_results(&drawn, &toy, GOAL), expected);
    }
}

#[test]
fn fold_and_unfold_carry_the_goals_of_a_run_along() {
    let mut compared = 0;
    for (mut random, drawn, mut toy, _) in cases() {
        let main = drawn.main_graph();
        let (mut folded, mut unfolded) = (drawn.clone(), drawn.clone());
        let boxes = some_boxes(&mut random, drawn.graph(&main).unwrap());
        let folding = fold(&mut folded, &main, &boxes, "folded".into()).map(|it| it.relocation);
        let unfolding =
            unfold(&mut unfolded, &main, &"call".into(), Which::All).map(|it| it.relocation);
        let pause = random.usize(1..12);
        let mut go_on = |after: &Strategy, relocate: &dyn Fn(&_) -> _| {
            let mut machine = start(&drawn, &mut toy, all(Settings::default()), GOAL);
            let events = (0..pause).map(|_| machine.step(&mut toy, &Interrupt::default()));
            let state = events
                .filter_map(
                    |event| if let Event::Reached(state) = event { Some(state) } else { None },
                )
                .last()?;
            machine.resume_in(after, &mut toy, state, relocate).unwrap();
            assert_eq!(run_for(&mut machine, &mut toy, 1_000_000), Ending::Exhausted);
            Some(results_of(&machine))
        };
        let expected =
            go_on(&drawn, &|position: &proofwire_core::eval::Position| Some(position.clone()));
        for (after, relocation) in [(&folded, folding), (&unfolded, unfolding)] {
            let Ok(relocation) = relocation else { continue };
            assert_eq!(go_on(after, &|position| relocation.apply(&drawn, position)), expected);
            compared += usize::from(expected.as_ref().is_some_and(|results| !results.is_empty()));
        }
    }
    assert!(compared > 50, "{compared}");
}
