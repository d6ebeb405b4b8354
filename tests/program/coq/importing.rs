//! Drawings of Ltac, and their exports, against what Coq does with the Ltac itself.

use super::{development, lemmas, random_ltac};
use crate::{program::Folder, support::repository};
use proofwire_core::{
    Dot, End, Graph, Interrupt, Node, NodeKind, Strategy, Wire,
    written::{Drawing, DrawingRequest},
};
use proofwire_runner::{Limits, Options, ProblemSource, Session, Status, Target, languages, open};
use std::time::Duration;

#[derive(Debug, PartialEq)]
enum Outcome {
    Proved,
    Leaves(Vec<String>),
    Fails,
}

struct Coq(Box<dyn Session>);

impl Coq {
    fn open(folder: &Folder, name: &str) -> Self {
        Self(
            open(&ProblemSource::File(folder.path().join(name)), None, &Interrupt::default())
                .unwrap(),
        )
    }

    fn draw(&mut self, tactic: &str) -> Drawing {
        let request = DrawingRequest { tactic: tactic.into(), ..DrawingRequest::default() };
        self.0.draw_tactic(&request, &Interrupt::default()).unwrap()
    }

    /// `None` at the time limit.
    fn run(&mut self, strategy: &Strategy, lemma: usize, seconds: u64) -> Option<Outcome> {
        self.0.prepare(lemma, &Interrupt::default()).unwrap();
        let mut limits = Limits::default();
        limits.time = Some(Duration::from_secs(seconds));
        let (watch, target) = (limits.watch(Interrupt::default()), Target::Theorem(lemma));
        let report = self.0.prove(strategy, &target, Options::default(), watch.interrupt());
        match report.status {
            Status::Proved { .. } => Some(Outcome::Proved),
            Status::Open => Some(Outcome::Leaves(
                report.results[0].concat().iter().map(|it| anonymous(it)).collect(),
            )),
            Status::Failed(_) => Some(Outcome::Fails),
            Status::Limit(_) => None,
            other => panic!("{other:?}"),
        }
    }

    /// What `solve [ tactic ]` does, or else the tactic's first success. `None` if Coq does not come back.
    fn run_ltac(&mut self, tactic: &str, lemma: usize, seconds: u64) -> Option<Outcome> {
        let mut run = |ltac: String| {
            let mut graph = Graph::default();
            let id = End::Box(graph.add_box("ltac", Node::atomic(&ltac)));
            graph.wires.push(Wire::new(End::Boundary(0), id.clone(), "any"));
            graph.wires.push(Wire::new(id, End::Boundary(0), "any"));
            self.run(&Strategy::new("ltac", graph), lemma, seconds)
        };
        match run(format!("solve [ {tactic} ]"))? {
            Outcome::Proved => Some(Outcome::Proved),
            _ => run(format!("once ({tactic})")),
        }
    }
}

/// Without the names that Coq makes up for existential variables.
fn anonymous(goal: &str) -> String {
    let mut parts = goal.split('?');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |text, part| text + "?" + part.trim_start_matches(char::is_alphanumeric))
}

fn to_ltac(strategy: &Strategy) -> String {
    let language = languages().into_iter().find(|it| it.extension == "v").unwrap();
    let (text, remarks) = (language.compile)(strategy, "Out");
    assert_eq!(remarks, [""; 0], "{text}");
    text
}

/// Each tactic, its drawing and the drawing's export must do the same on every goal. Returns the
/// drawings, and what came of each case on which Coq came back.
fn compare(
    definitions: &str,
    tactics: &[&str],
    goals: &[&str],
) -> Option<(Vec<Drawing>, Vec<Outcome>)> {
    let folder = development(definitions)?;
    let mut coq = Coq::open(&folder, "A.v");
    let drawings: Vec<_> = tactics.iter().map(|tactic| coq.draw(tactic)).collect();
    let exports: Vec<_> = drawings.iter().map(|it| to_ltac(&it.strategy)).collect();
    let modules = exports
        .iter()
        .enumerate()
        .map(|(number, it)| format!("Module E{number}.\n{it}End E{number}.\n"));
    folder.write("B.v", lemmas(&format!("{definitions}\n{}", modules.collect::<String>()), goals));
    let (mut coq, mut outcomes, mut faults) = (Coq::open(&folder, "B.v"), Vec::new(), Vec::new());
    let first = coq.0.theorems().len() - goals.len();
    for (lemma, goal) in (first..).zip(goals) {
        for (number, (tactic, Drawing { strategy, .. })) in
            tactics.iter().zip(&drawings).enumerate()
        {
            let Some(expected) = coq.run_ltac(tactic, lemma, 2) else { continue };
            let drawn = coq.run(strategy, lemma, 60);
            let exported = coq.run_ltac(&format!("E{number}.{}", strategy.main), lemma, 60);
            if [drawn.as_ref(), exported.as_ref()] != [Some(&expected); 2] {
                let own = definitions.lines().filter(|it| it.contains(&format!("Ltac {tactic}")));
                faults.push(format!(
                    "{}\non {goal}\nCoq: {expected:?}\ndrawing: {drawn:?}\nexport: {exported:?}\n{}",
                    own.collect::<Vec<_>>().join("\n"),
                    exports[number]
                ));
            }
            outcomes.push(expected);
        }
    }
    assert!(faults.is_empty(), "{} cases differ:\n{}", faults.len(), faults.join("\n"));
    Some((drawings, outcomes))
}

fn texts(strategy: &Strategy) -> Vec<&str> {
    let boxes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
    boxes.flat_map(|node| node.texts()).map(String::as_str).collect()
}

#[test]
fn the_habits_of_ltac_are_kept() {
    let text = std::fs::read_to_string(repository("examples/coq/Habits.v")).unwrap();
    let (definitions, claims) = text.split_once("\nLemma ").unwrap();
    let goals = claims
        .lines()
        .map(|line| line.split_once(" : ").unwrap().1.trim_end_matches(". Admitted."));
    let tactics = [
        "break",
        "propositional",
        "chain",
        "any_hyp",
        "newest_hyp",
        "committed",
        "uncommitted",
        "side_first",
        "side_plus",
        "absurd_ev",
        "by_induction",
    ];
    let Some((drawings, outcomes)) = compare(definitions, &tactics, &goals.collect::<Vec<_>>())
    else {
        return;
    };
    assert!(outcomes.iter().filter(|it| **it == Outcome::Proved).count() > 15);
    assert!(drawings.iter().all(|it| it.kept.is_empty()));

    let graph = &drawings[0].strategy.tactics["break"].graphs[0];
    let dots: Vec<_> =
        graph.boxes.values().filter(|it| it.kind == NodeKind::Identity).map(|it| it.dot).collect();
    assert_eq!((dots, graph.boxes.len()), (vec![Dot::RepeatOnce], 6));
    assert_eq!(
        graph.boxes["destruct"].source.as_ref().map(|it| (&*it.file, it.line)),
        Some(("A.v", 11))
    );
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let written = &definitions
        [definitions.find("Ltac break").unwrap()..definitions.find("Ltac prop").unwrap()];
    assert!(words(&to_ltac(&drawings[0].strategy)).ends_with(&words(written)));
}

#[test]
fn names_values_and_passed_tactics_are_kept() {
    let definitions = r#"
Require Import List Arith.
Definition same (n : nat) := n.
Ltac two_names := let H := fresh in let K := fresh in intros H K; try exact K.
Ltac reuse := intros; match goal with H : _ /\ _ |- _ => destruct H as [a b]; assert (H := b); try clear H; try clear H end.
Ltac binder := lazymatch goal with |- forall x : _, _ => let y := fresh x "_" in intro y end.
Ltac fill := intros; match goal with |- context C [ 0 + ?n ] => let G := context C [ n ] in change G end.
Ltac each f := repeat match goal with H : _ |- _ => progress f H end.
Ltac passing := intros; each ltac:(fun H => lazymatch type of H with _ /\ _ => destruct H | _ => idtac end); auto.
Ltac count n := match n with O => idtac | S ?m => intro; count m end.
Ltac counted := count 2.
Ltac unseen := repeat (unfold same at 1 || (progress cbv beta; reflexivity)).
Ltac absent P := match goal with _ : P |- _ => fail 1 | _ => idtac end.
Ltac saturate := intros; repeat match goal with H : ?P -> ?Q, K : ?P |- _ => absent Q; pose proof (H K) end.
Ltac halting := repeat match goal with |- _ /\ _ -> _ => fail 1 | _ => intro end.
Ltac witness := eexists; split; match goal with |- ?a = ?b => is_evar a; unify a b; reflexivity | |- ?a <= _ => apply (le_n a) end.
Ltac in_step := eexists; split; try apply le_S; first [ reflexivity | apply le_n ].
Ltac local := let rec go n := match n with O => auto | S ?k => try intro; go k end in now go 3; auto.
Ltac shadow := intros; match goal with H : _ -> _ |- _ => (match goal with H : _ /\ _ |- _ => destruct H end); apply H end.
Ltac lacking := intros; try match goal with _ : _ /\ _ |- _ => fail 2 end.
Ltac named := intros x H; match goal with |- context [ x ] => revert H | _ => try exact H end.
Ltac sorts := repeat match goal with |- forall x : ?T, _ => constr_eq T Prop; let y := fresh x in intro y end.
Ltac drop l := lazymatch l with (?rest, ?H) => try (revert H; intros _); try clear H; drop rest | _ => idtac end.
Ltac gather l := first [ let H := fresh in intro H; gather (l, H) | drop l ].
Ltac gathered := gather tt.
Ltac exhausted := intros; try solve [ constructor ].
Ltac claim := intros; assert (E : 0 = 0) by (simpl; reflexivity); revert E."#;
    let tactics = [
        "two_names",
        "reuse",
        "binder",
        "fill",
        "passing",
        "counted",
        "unseen",
        "saturate",
        "halting",
        "witness",
        "in_step",
        "local",
        "shadow",
        "claim",
        "exhausted",
        "sorts",
        "gathered",
        "named",
        "lacking",
    ];
    let goals = [
        "forall A B C : Prop, A /\\ B -> (B -> C) -> (A -> B) -> C",
        "True -> 1 = 1 /\\ 2 = 2 -> 1 = 1 /\\ 2 = 2",
        "forall n, 0 + n = n",
        "1 = 2 \\/ 2 = 3",
        "@eq nat (same 1) (same (@length (same 0 = 0) nil))",
        "exists n, n = 2 /\\ n <= 2",
        "exists n, n <= 3 /\\ n = 2",
    ];
    let Some((drawings, _)) = compare(definitions, &tactics, &goals) else { return };
    for (tactic, drawing) in tactics.iter().zip(drawings) {
        assert_eq!(drawing.kept, [], "{tactic}");
        assert!(
            texts(&drawing.strategy).iter().all(|it| !it.contains(';') && !it.contains("match")),
            "{tactic}"
        );
    }
}

#[test]
fn what_cannot_be_drawn_stays_as_small_a_box_as_it_can_and_says_why() {
    let definitions = "
Ltac last := intros; split; [ .. | auto ]; try reflexivity.
Ltac turning := intros; split; cycle 1; try reflexivity.
Ltac leaping := intros; try (split; [ idtac | fail 1 ]).
Ltac head t := match t with ?f _ => head f | _ => t end.
Ltac computed := intros; match goal with |- ?G => let h := head G in unfold h end.
Ltac greedy := intros; try intuition auto; reflexivity.";
    let tactics = ["last", "turning", "leaping", "computed", "greedy"];
    let goals = ["forall n, n = n + 0 /\\ n = n", "~ (1 = 2)"];
    let Some((drawings, _)) = compare(definitions, &tactics, &goals) else { return };
    let kept: Vec<_> =
        drawings.iter().map(|it| it.kept.first().map(|it| (&*it.text, &*it.why))).collect();
    assert_eq!(
        kept,
        [
            Some(("intros; split; [ .. | auto ]", "it counts subgoals from the last")),
            Some(("split; cycle 1", "a part of it works on several goals together")),
            Some((
                "try (split; [ idtac | fail 1 ])",
                "a `fail` with a level reaches past choices that a drawing would try"
            )),
            None,
            Some(("intuition auto; reflexivity", "it is an argument of a tactic or a notation")),
        ]
    );
}

/// `PROOFWIRE_LTAC_SEEDS=100..400` tries others, in groups.
#[test]
fn random_tactics_do_what_coq_does() {
    let seeds = std::env::var("PROOFWIRE_LTAC_SEEDS").unwrap_or("0..40".into());
    let [first, last] = [0, 1].map(|it| seeds.split("..").nth(it).unwrap().parse::<u64>().unwrap());
    let mut outcomes = Vec::new();
    for seeds in Vec::from_iter(first..last).chunks(20) {
        let names: Vec<_> = seeds.iter().map(|seed| format!("t{seed}_")).collect();
        let definitions = seeds
            .iter()
            .zip(&names)
            .map(|(seed, name)| random_ltac::Author::definitions(*seed, name));
        let definitions = format!("{}\n{}", random_ltac::PREAMBLE, definitions.collect::<String>());
        let mut random = fastrand::Rng::with_seed(seeds[0]);
        let goals: Vec<_> = (0..5).map(|_| random_ltac::goal(&mut random)).collect();
        let [names, goals] =
            [&names, &goals].map(|all| Vec::from_iter(all.iter().map(String::as_str)));
        let Some((_, found)) = compare(&definitions, &names, &goals) else { return };
        outcomes.extend(found);
    }
    let count = |test: fn(&Outcome) -> bool| outcomes.iter().filter(|it| test(it)).count();
    let counts = [
        count(|it| *it == Outcome::Proved),
        count(|it| matches!(it, Outcome::Leaves(_))),
        count(|it| *it == Outcome::Fails),
    ];
    println!("proved, left goals, failed: {counts:?}");
    assert!(counts.iter().all(|count| *count > 0), "{counts:?}");
}

#[test]
fn the_command_draws_lists_and_explains() {
    let text = "Require Import Arith.\n(* Takes things apart. *)\nLtac crush :=\n  intros; (* all of them *)\n  helper; assumption\n\
        with helper := repeat split.\nLtac spin := repeat symmetry.\nLemma l : 1 = 2.\nAdmitted.\n";
    let Some(folder) = development(text) else { return };
    assert_eq!(folder.run(["import", "A.v", "--tactic", "crush", "-o", "s.pws"]).status, 0);
    let drawn = proofwire_formats::find_strategy(&folder.path().join("s.pws")).unwrap();
    let notes: Vec<_> = drawn.tactics["crush"].graphs[0].notes.iter().map(|it| &*it.text).collect();
    assert_eq!(notes, ["Takes things apart.", "intros: all of them"]);
    assert_eq!(drawn.tactics.keys().map(|it| it.as_str()).collect::<Vec<_>>(), ["crush", "helper"]);

    folder.run(["import", "A.v", "--tactic", "crush", "--depth", "0"]);
    assert!(folder.read("crush.pws").contains(r#""tactic": "helper""#));

    folder.run(["import", "A.v", "--tactic", "spin", "-o", "s.pws"]);
    assert_eq!(
        folder.prove_drawn(&[]).rows()[0]["failure"]["cause"]
            .as_str()
            .map(|it| it.contains("loop")),
        Some(true)
    );

    let listed = folder.run(["import", "A.v"]).stdout;
    assert!(
        listed.starts_with("crush  line 3\nhelper  line 6\n") && listed.contains("\neasy  "),
        "{listed}"
    );
    for (arguments, says) in [
        (["--tactic", "crsh", "-o", "x.pws"], "the nearest are `crush`"),
        (["--tactic", "crush", "-o", "A.v"], "this very file"),
        (["--tactic", "crush. Abort", "-o", "x.pws"], "must be one tactic"),
    ] {
        let refused = folder.run(["import", "A.v"].iter().chain(&arguments));
        assert!(refused.status == 2 && refused.stderr.contains(says), "{refused:?}");
    }
    assert_eq!(folder.read("A.v"), text);
}
