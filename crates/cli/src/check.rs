//! `proofwire check`

use crate::{Exit, arguments::Check};
use proofwire_core::{Finding, Interrupt, Level, NodeKind, Site, analysis::Analysis};
use proofwire_formats::find_strategy;
use proofwire_runner::{ProblemSource, open};
use serde_json::json;
use std::io::{self, Write};

pub(crate) fn run(arguments: &Check) -> anyhow::Result<Exit> {
    let prover = arguments.prover.prover.as_ref();
    let strategy =
        find_strategy(prover.map_or(&arguments.strategy, |it| it.strategy(&arguments.strategy)))?;
    if let Err(why) = arguments.prover.agree_to(&strategy, ProblemSource::Nothing.path()) {
        eprintln!("warning: names were not checked, since {why}");
    }
    let watch = arguments.prover.limits().watch(Interrupt::default());
    let mut session =
        open(&ProblemSource::Nothing, arguments.prover.prover.as_ref(), watch.interrupt())?;
    let analysis =
        Analysis::new(&strategy, &session.vocabulary(), session.missing_names(&strategy));
    let (intended, findings): (Vec<_>, Vec<_>) =
        analysis.findings().iter().partition(|finding| finding.is_intended(&strategy));

    let count = |test: fn(&NodeKind) -> bool| {
        strategy
            .graphs()
            .flat_map(|(_, graph)| graph.boxes.values())
            .filter(|node| test(&node.kind))
            .count()
    };
    let atomic = count(|kind| matches!(kind, NodeKind::Atomic { .. }));
    let nested = count(|kind| matches!(kind, NodeKind::Nested(_)));
    let identity = count(|kind| matches!(kind, NodeKind::Identity));
    let (graphs, wires) = (
        strategy.graphs().count(),
        strategy.graphs().map(|(_, graph)| graph.wires.len()).sum::<usize>(),
    );
    let errors = findings.iter().filter(|finding| finding.level == Level::Error).count();

    let mut out = io::stdout().lock();
    if arguments.json {
        let [problems, intended] = [&findings, &intended]
            .map(|all| all.iter().map(|finding| problem(&strategy, finding)).collect::<Vec<_>>());
        let summary = json!({"graphs": graphs, "atomic": atomic, "nested": nested, "identity": identity, "wires": wires, "problems": problems, "intended": intended});
        writeln!(out, "{summary}")?;
    } else {
        let file = arguments.strategy.display();
        for finding in &findings {
            writeln!(out, "{file}: {} [{}] {finding}", finding.level, finding.code)?;
        }
        writeln!(
            out,
            "{file}: {graphs} graph(s), {atomic} atomic, {nested} nested and {identity} identity box(es), {wires} wire(s)"
        )?;
        writeln!(
            out,
            "{errors} error(s), {} warning(s), {} more marked as intended",
            findings.len() - errors,
            intended.len()
        )?;
    }
    Ok(if errors > 0 { Exit::Shortfall } else { Exit::Success })
}

fn problem(strategy: &proofwire_core::Strategy, finding: &Finding) -> serde_json::Value {
    let (box_id, wire) = match &finding.site {
        Site::Box(_, id) => (Some(id), None),
        Site::Wire(at, index) => {
            let wire = strategy.graph(at).and_then(|graph| graph.wires.get(*index));
            (wire.and_then(|wire| wire.from.box_id().or(wire.to.box_id())), Some(index))
        }
        _ => (None, None),
    };
    let graph = finding.site.graph();
    json!({
        "level": finding.level.to_string(),
        "code": finding.code.to_string(),
        "graph": graph.map(|at| at.tactic.as_str()),
        "alternative": graph.map(|at| at.alternative),
        "box": box_id.map(|id| id.as_str()),
        "wire": wire,
        "message": if graph.is_some() { finding.message.clone() } else { finding.to_string() },
    })
}
