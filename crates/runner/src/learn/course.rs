//! Running a strategy on examples, proposing types, and trying the result on the same examples.

use super::{
    crossings::{Evidence, Examples},
    features::{Features, Truths},
    synthesis::{goal_type, separate},
};
use crate::{Limits, Options, ProblemSource, ProverChoice, Setup, Status, Sweep, Workbench};
use proofwire_core::{
    Interrupt, Strategy, TypeText, eval::WireRef, prover::Vocabulary, variables::Predicates,
};
use proofwire_formats::FileError;
use std::{
    collections::{BTreeMap, HashMap},
    num::NonZeroUsize,
    sync::Arc,
};

const MAX_EXAMPLES: usize = 3;

/// What to learn from.
pub struct Course<'a> {
    pub strategy: &'a Arc<Strategy>,
    pub problems: &'a [(ProblemSource, ProverChoice)],
    pub options: Options,
    pub limits: Limits,
    pub jobs: NonZeroUsize,
    pub stop: &'a Interrupt,
    pub progress: &'a dyn Fn(Progress),
}

/// The theorem that is being run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Studying(String),
    Checking(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proposal {
    pub wire: WireRef,
    pub old: TypeText,
    /// The old type, narrowed.
    pub new: TypeText,
    /// The goals that crossed the wire in proofs. All are admitted.
    pub useful: Tally,
    /// The goals that crossed it only in failed branches, and those of them that the new type keeps out.
    pub failed: usize,
    pub kept_out: Tally,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tally {
    pub count: usize,
    pub examples: Vec<String>,
}

/// A theorem, and how many steps its proof took to find before and after learning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Score {
    pub theorem: String,
    pub before: Option<u64>,
    pub after: Option<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub proposals: Vec<Proposal>,
    /// With every proposal applied.
    pub learnt: Strategy,
    /// No proof used these wires, so nothing says what they are for, and they keep their types.
    pub unused: Vec<WireRef>,
    pub scores: Vec<Score>,
}

impl Course<'_> {
    pub fn take(&self) -> Result<Lesson, FileError> {
        let (mut wires, mut scores, mut vocabulary) =
            (HashMap::<_, Evidence>::new(), Vec::new(), Vocabulary::default());
        let studies =
            self.for_each_theorem(self.strategy, Progress::Studying, |sweep, setup, index| {
                let watch = sweep.start_clock(index);
                let study =
                    sweep.session.study(&setup.strategy, index, setup.options, watch.interrupt());
                (study, sweep.session.vocabulary())
            })?;
        for (theorem, (study, own)) in studies {
            scores.push(Score { theorem, before: study.proved_in, after: None });
            for (wire, evidence) in study.wires {
                wires.entry(wire).or_default().absorb(evidence);
            }
            vocabulary = own;
        }
        let features = Features::new(self.strategy, &vocabulary);
        let mut lesson = Lesson {
            proposals: Vec::new(),
            learnt: Strategy::clone(self.strategy),
            unused: Vec::new(),
            scores,
        };
        let mut predicates = Predicates::of(self.strategy);
        for (graph, drawn) in self.strategy.graphs() {
            let diverting = drawn.diverting_wires();
            for (index, old) in drawn.wires.iter().map(|wire| &wire.goal_type).enumerate() {
                let wire = WireRef { graph: graph.clone(), index };
                match wires.get(&wire).filter(|evidence| !evidence.in_proofs.is_empty()) {
                    // What it kept out would not fail, but go down another wire.
                    Some(_) if diverting[index] => {}
                    Some(evidence) => lesson.proposals.extend(propose(
                        wire,
                        old,
                        evidence,
                        &features,
                        &vocabulary,
                        &mut predicates,
                    )),
                    None => lesson.unused.push(wire),
                }
            }
        }
        for Proposal { wire, new, .. } in &lesson.proposals {
            if let Some(graph) = lesson.learnt.graph_mut(&wire.graph) {
                graph.wires[wire.index].goal_type = new.clone();
            }
        }
        let learnt = Arc::new(lesson.learnt.clone());
        let reports = self.for_each_theorem(&learnt, Progress::Checking, |sweep, _, index| {
            sweep.prove(index, |run, interrupt| run.finish(interrupt)).0
        })?;
        for (score, (_, report)) in lesson.scores.iter_mut().zip(reports) {
            score.after = matches!(report.status, Status::Proved { .. }).then_some(report.steps);
        }
        Ok(lesson)
    }

    /// Each theorem's name and result, in the order of the files.
    fn for_each_theorem<T: Send + 'static>(
        &self,
        strategy: &Arc<Strategy>,
        stage: fn(String) -> Progress,
        work: fn(&mut Sweep<'_>, &Setup, usize) -> T,
    ) -> Result<Vec<(String, T)>, FileError> {
        let mut workbench = Workbench::with_threads(self.jobs);
        let mut jobs = Vec::new();
        for (source, prover) in self.problems.iter().cloned() {
            let (strategy, options, limits) = (strategy.clone(), self.options, self.limits);
            let setup = Setup { source, prover, strategy, options, limits };
            jobs.push(workbench.run::<_, ()>(move |bench, link| {
                match bench.sweep(&setup) {
                    Ok(mut sweep) => {
                        for (index, name) in sweep.theorems() {
                            link.tell(News::Begun(name.clone()));
                            link.tell(News::Ended(name, work(&mut sweep, &setup, index)));
                        }
                    }
                    Err(error) => link.tell(News::Unreadable(error)),
                }
                bench.close();
            }));
        }
        let mut results = Vec::new();
        for (job, (source, _)) in jobs.iter_mut().zip(self.problems) {
            let failed = |why| FileError::new(source.path(), why);
            while let Some(news) = job.wait(self.stop).map_err(failed)? {
                match news {
                    News::Begun(name) => (self.progress)(stage(name)),
                    News::Ended(name, result) => results.push((name, result)),
                    News::Unreadable(error) => return Err(error),
                }
            }
        }
        Ok(results)
    }
}

enum News<T> {
    Begun(String),
    Ended(String, T),
    Unreadable(FileError),
}

fn propose(
    wire: WireRef,
    old: &TypeText,
    evidence: &Evidence,
    features: &Features,
    vocabulary: &Vocabulary,
    predicates: &mut Predicates,
) -> Option<Proposal> {
    let kinds = |side: &BTreeMap<Truths, Examples>| side.keys().copied().collect::<Vec<_>>();
    let clauses = separate(features, &kinds(&evidence.in_proofs), &kinds(&evidence.in_failures));
    let kept_out = evidence
        .in_failures
        .iter()
        .filter(|(goal, _)| !clauses.iter().all(|clause| clause.holds(**goal)));
    (!clauses.is_empty()).then(|| Proposal {
        wire,
        old: old.clone(),
        new: predicates.narrowed(old, &goal_type(&clauses, features, vocabulary)),
        useful: tally(evidence.in_proofs.values().collect()),
        failed: evidence.in_failures.values().map(|it| it.count).sum(),
        kept_out: tally(kept_out.map(|(_, examples)| examples).collect()),
    })
}

fn tally(mut kinds: Vec<&Examples>) -> Tally {
    kinds.sort_by_key(|it| std::cmp::Reverse(it.count));
    Tally {
        count: kinds.iter().map(|it| it.count).sum(),
        examples: kinds.iter().take(MAX_EXAMPLES).map(|it| it.text.clone()).collect(),
    }
}

impl Lesson {
    /// What applying every proposal does to the examples, in a few sentences.
    pub fn summary(&self) -> String {
        let proved =
            |steps: fn(&Score) -> Option<u64>| self.scores.iter().filter_map(steps).count();
        let (before, after) = self
            .scores
            .iter()
            .filter_map(|it| it.before.zip(it.after))
            .fold((0, 0), |sum, steps| (sum.0 + steps.0, sum.1 + steps.1));
        let lost: Vec<_> = self
            .scores
            .iter()
            .filter(|it| it.before.is_some() && it.after.is_none())
            .map(|it| it.theorem.as_str())
            .collect();
        let (total, proved_before, proved_after) =
            (self.scores.len(), proved(|it| it.before), proved(|it| it.after));
        let warning = if lost.is_empty() {
            String::new()
        } else {
            format!(" No longer proved: {}.", lost.join(", "))
        };
        format!(
            "Of {total} theorems, {proved_before} were proved before and {proved_after} after. Those proved both times took {before} steps before and {after} after.{warning}"
        )
    }
}
