//! What is asked of each parser: never to panic, and to give what can be used and written back.

use proofwire_core::{GoalType, Strategy, transform, validate};
use proofwire_export::{Format, Options, render};
use proofwire_formats::{pws, tinker};
use proofwire_logic::Theory;
use proofwire_runner::Recording;
use serde_json::json;
use std::path::Path;

pub(crate) struct Target {
    pub(crate) name: &'static str,
    /// Returns whether the text was accepted.
    pub(crate) run: fn(&str) -> bool,
    /// Paths in the repository.
    pub(crate) samples: &'static [&'static str],
}

pub(crate) const TARGETS: &[Target] = &[
    Target {
        name: "pws",
        run: strategy,
        samples: &["tests/fixtures/strategy-1.pws", "tests/fixtures/awkward.pws"],
    },
    Target {
        name: "psgraph",
        run: psgraph,
        samples: &["tests/fixtures/document.psgraph", "tests/fixtures/bare.psgraph"],
    },
    Target { name: "clauses", run: clauses, samples: &["fuzz/samples/clauses.txt"] },
    Target { name: "recording", run: recording, samples: &["tests/fixtures/recording-1.pwr"] },
    Target { name: "ltac", run: ltac, samples: &["fuzz/samples/ltac.txt"] },
    Target { name: "type", run: goal_type, samples: &["fuzz/samples/type.txt"] },
    Target { name: "expression", run: expression, samples: &["fuzz/samples/expression.txt"] },
    Target {
        name: "pwt",
        run: |text| Theory::from_text(text).is_ok(),
        samples: &["examples/even.pwt", "examples/trees.pwt", "examples/quantifiers.pwt"],
    },
    Target {
        name: "tip",
        run: |text| Theory::from_tip(text, "goal").is_ok(),
        samples: &["fuzz/samples/problem.smt2"],
    },
];

fn name() -> &'static Path {
    Path::new("fuzz")
}

fn survives_saving(strategy: &Strategy) {
    validate(strategy);
    assert_eq!(pws::read(name(), &pws::write(strategy)).as_ref(), Ok(strategy));
}

fn ltac(text: &str) -> bool {
    let Some(spelt_out) = proofwire_coq::read_ltac(text) else { return false };
    proofwire_coq::read_ltac(&format!("Ltac again := {spelt_out}"));
    true
}

fn strategy(text: &str) -> bool {
    let Ok(strategy) = pws::read(name(), text) else { return false };
    survives_saving(&strategy);
    for format in [Format::Dot, Format::Tinker, Format::Html] {
        render(
            &strategy,
            format,
            &Options { expands: true, ..Options::default() },
            &mut Vec::new(),
        )
        .expect("text formats cannot fail");
    }
    true
}

fn psgraph(text: &str) -> bool {
    let Ok(imported) = tinker::read(name(), text) else { return false };
    survives_saving(&imported.strategy);
    tinker::write(&imported.strategy);
    true
}

/// The first line goes on an edge in each of Tinker's two languages, and the rest are clauses.
fn clauses(text: &str) -> bool {
    let (edge, clauses) = text.split_once('\n').unwrap_or((text, ""));
    let edge = |key: &str| json!({"src": "a", "tgt": "b", "data": {key: edge}});
    let graph = json!({"wire_vertices": {"a": {}, "b": {}}, "dir_edges": {"new": edge("gtyp"), "old": edge("gtyp_name")}});
    psgraph(
        &json!({"main": "m", "goal_types": clauses, "graphs": [{"name": "m", "graphs": [graph]}]})
            .to_string(),
    )
}

fn recording(text: &str) -> bool {
    let Ok(recording) = Recording::from_text(name(), text) else { return false };
    let run = &recording.runs[0];
    let goals = run.trace.steps().len().checked_sub(1).map(|last| run.goals_after(last / 2));
    let options = Options {
        goals: goals.into_iter().flatten().map(Into::into).collect(),
        runs: recording.runs.iter().map(|run| run.for_player(&recording.strategy)).collect(),
        ..Options::default()
    };
    [Format::Html, Format::Dot]
        .into_iter()
        .all(|format| render(&recording.strategy, format, &options, &mut Vec::new()).is_ok())
}

fn goal_type(text: &str) -> bool {
    let Ok(parsed) = text.parse::<GoalType>() else { return false };
    let printed = parsed.to_string();
    assert_eq!(printed.parse::<GoalType>().map(|again| again.to_string()), Ok(printed));
    true
}

fn expression(text: &str) -> bool {
    let source = pws::read(name(), include_str!("../tests/fixtures/strategy-1.pws"))
        .expect("the fixture is valid");
    transform::compose(text, &[("source".into(), source)]).inspect(survives_saving).is_ok()
}
