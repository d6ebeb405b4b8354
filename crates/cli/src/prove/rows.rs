//! One theorem's outcome, for people and for scripts.

use proofwire_core::{Limit, eval::Mode, prover::Standing};
use proofwire_export::ProofFormat;
use proofwire_runner::{Explanation, FailureKind, Report, Status};
use serde_json::{Value, json};
use std::{path::PathBuf, time::Duration};

pub(super) struct Row {
    pub(super) file: PathBuf,
    pub(super) name: String,
    pub(super) time: Duration,
    pub(super) report: Report,
}

impl Row {
    fn shows_results(&self, mode: Mode) -> bool {
        mode == Mode::AllResults || self.report.status == Status::Open
    }

    pub(super) fn json(&self, mode: Mode, with_proof: bool) -> String {
        let Report { status, steps, results, .. } = &self.report;
        let seconds = self.time.as_micros() as f64 / 1e6;
        let mut row = json!({"file": self.file.to_string_lossy(), "name": self.name, "status": status.word(), "seconds": seconds, "steps": steps});
        match status {
            Status::Proved { assumes } if !assumes.is_empty() => row["assumes"] = json!(assumes),
            Status::Proved { .. } | Status::Open => {}
            Status::Failed(explanation) => {
                row["failure"] = explanation.as_deref().map_or(Value::Null, failure)
            }
            Status::Refuted(found) => {
                let values = found.values.iter().map(|(name, value)| (name.clone(), json!(value)));
                row["counterexample"] = Value::Object(values.collect());
            }
            Status::Limit(limit) => row["limit"] = json!(limit.to_string()),
            Status::Error(message) => row["message"] = json!(message),
        }
        if status.proviso().is_some() {
            row["if_terminates"] = json!(status.must_terminate());
        }
        if self.shows_results(mode) {
            row["results"] = json!(results);
        }
        if let Some(script) = &self.report.script {
            row["script"] = json!(script.text);
            row["checked"] = json!(script.standing == Standing::Checked);
        }
        if let Some(proof) = self.prose().filter(|_| with_proof) {
            row["proof"] = json!(proof);
        }
        row.to_string()
    }

    fn prose(&self) -> Option<String> {
        Some(ProofFormat::Text.write([self.report.prose.as_deref()?]))
    }

    /// What `--scripts` prints under the row.
    pub(super) fn proof(&self) -> Option<String> {
        self.report.script.as_ref().map(|script| script.text.clone()).or_else(|| self.prose())
    }

    pub(super) fn heading(&self) -> String {
        let (steps, seconds) = (self.report.steps, self.time.as_secs_f64());
        let status = match self.report.status.proviso() {
            Some(proviso) => format!("proved {proviso}:"),
            None => self.report.status.word().to_owned(),
        };
        format!(
            "{status:<7} {}: {}  ({steps} steps, {seconds:.3} s)",
            self.file.display(),
            self.name
        )
    }

    pub(super) fn text(&self, mode: Mode) -> String {
        let mut details = match &self.report.status {
            Status::Proved { .. } => {
                self.report.status.axioms().iter().map(|each| format!("assumes {each}")).collect()
            }
            Status::Open => Vec::new(),
            Status::Refuted(found) => vec![found.to_string()],
            Status::Failed(explanation) => explanation.iter().map(ToString::to_string).collect(),
            Status::Limit(Limit::Time) => {
                vec!["the time ran out; --timeout raises the limit".to_owned()]
            }
            Status::Limit(Limit::Memory) => {
                vec!["the memory ran out; --memory raises the limit".to_owned()]
            }
            Status::Limit(other) => vec![other.to_string()],
            Status::Error(message) => vec![message.clone()],
        };
        for (number, outputs) in
            (1..).zip(&self.report.results).filter(|_| self.shows_results(mode))
        {
            let is_proof = outputs.iter().all(Vec::is_empty);
            details.push(format!("result {number}:{}", if is_proof { " a proof" } else { "" }));
            details.extend(outputs.iter().enumerate().flat_map(|(port, goals)| {
                goals.iter().map(move |goal| format!("  out:{port}  {goal}"))
            }));
        }
        details
            .iter()
            .flat_map(|detail| detail.lines())
            .fold(self.heading(), |text, line| text + "\n        " + line)
    }
}

fn failure(explanation: &Explanation) -> Value {
    let mut failure = json!({
        "graph": explanation.graph.tactic.as_str(),
        "box": explanation.box_id.as_ref().map(|id| id.as_str()),
        "goal": explanation.goal,
        "cause": explanation.cause(),
    });
    if let FailureKind::Misfit { subgoal, wires } = &explanation.kind {
        failure["subgoal"] = json!(subgoal);
        failure["wires"] = wires
            .iter()
            .map(|it| json!({"type": it.goal_type.as_str(), "false": it.false_part.as_str()}))
            .collect();
    }
    failure
}
