//! The findings about a drawing, worked out on another thread after each edit.

use super::marks::Tone;
use crate::context::Context;
use proofwire_core::{
    Finding, GraphRef, NodeKind, Site, Strategy, TacticName, analysis::Analysis, prover::Vocabulary,
};
use proofwire_diagram::{Item, Part};
use rustc_hash::FxHashMap;
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, TryRecvError},
    },
    thread,
};

type Marks = FxHashMap<GraphRef, FxHashMap<Part, Vec<usize>>>;

pub(super) struct Report {
    pub(super) strategy: Arc<Strategy>,
    pub(super) analysis: Analysis,
    /// Indices into the findings.
    pub(super) open: Vec<usize>,
    pub(super) intended: Vec<usize>,
    /// Of the open findings, by tone.
    pub(super) counts: [usize; 3],
    /// The open findings of each part of each graph.
    marks: Marks,
}

#[derive(Default)]
pub(super) struct Checks {
    pub(super) report: Option<Report>,
    /// What the latest report is, or will be, about.
    subject: Option<(Arc<Strategy>, Vocabulary, Vec<Finding>)>,
    coming: Option<Receiver<Report>>,
}

impl Report {
    fn new(strategy: Arc<Strategy>, vocabulary: &Vocabulary, missing_names: Vec<Finding>) -> Self {
        let analysis = Analysis::new(&strategy, vocabulary, missing_names);
        let findings = analysis.findings();
        let (intended, mut open): (Vec<_>, Vec<_>) =
            (0..findings.len()).partition(|index| findings[*index].is_intended(&strategy));
        open.sort_by_key(|index| Tone::of(&findings[*index]));
        let mut counts = [0; 3];
        for index in &open {
            counts[Tone::of(&findings[*index]) as usize] += 1;
        }
        let mut marks = FxHashMap::<_, FxHashMap<_, Vec<_>>>::default();
        for index in &open {
            if let Some((at, item)) = item_of(&findings[*index].site)
                && let Some(part) = strategy.graph(at).and_then(|graph| item.part_in(graph))
            {
                marks.entry(at.clone()).or_default().entry(part).or_default().push(*index);
            }
        }
        mark_callers(
            &strategy,
            open.iter().filter_map(|index| Some((&findings[*index].site.graph()?.tactic, *index))),
            &mut marks,
        );
        Self { strategy, analysis, open, intended, counts, marks }
    }

    pub(super) fn finding(&self, index: usize) -> &Finding {
        &self.analysis.findings()[index]
    }

    /// While a newer report is on its way, these still serve if the graph's parts are numbered as before.
    pub(super) fn marks(
        &self,
        at: &GraphRef,
        now: &Strategy,
    ) -> Option<&FxHashMap<Part, Vec<usize>>> {
        let size = |strategy: &Strategy| {
            strategy.graph(at).map(|graph| (graph.boxes.len(), graph.wires.len()))
        };
        self.marks.get(at).filter(|_| size(now) == size(&self.strategy))
    }
}

/// A folded box shows the first finding inside it, at any depth, so that none is out of sight.
fn mark_callers<'a>(
    strategy: &'a Strategy,
    findings: impl Iterator<Item = (&'a TacticName, usize)>,
    marks: &mut Marks,
) {
    let mut callers = FxHashMap::<_, Vec<_>>::default();
    for (name, tactic) in &strategy.tactics {
        for (alternative, graph) in tactic.graphs.iter().enumerate() {
            for (index, node) in graph.boxes.values().enumerate() {
                if let NodeKind::Nested(callee) = &node.kind {
                    callers.entry(callee).or_default().push((name, alternative, index));
                }
            }
        }
    }
    for (name, finding) in findings {
        let mut stack = vec![name];
        while let Some(callee) = stack.pop() {
            for (caller, alternative, index) in callers.remove(callee).unwrap_or_default() {
                let own =
                    marks.entry(GraphRef { tactic: caller.clone(), alternative }).or_default();
                own.entry(Part::Box(index)).or_insert_with(|| vec![finding]);
                stack.push(caller);
            }
        }
    }
}

pub(super) fn item_of(site: &Site) -> Option<(&GraphRef, Item)> {
    match site {
        Site::Box(at, id) => Some((at, Item::Box(id.clone()))),
        Site::Wire(at, index) => Some((at, Item::Wire(*index))),
        _ => None,
    }
}

impl Checks {
    pub(super) fn update(&mut self, cx: &Context) {
        let Context { egui: ctx, strategy, problem, .. } = *cx;
        match self.coming.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return,
            Some(arrived) => (self.report, self.coming) = (arrived.ok(), None),
            None => {}
        }
        let (vocabulary, missing) = (problem.vocabulary(), problem.missing_names());
        if self.subject.as_ref().is_some_and(|it| {
            Arc::ptr_eq(&it.0, strategy) && it.1 == *vocabulary && it.2 == missing
        }) {
            return;
        }
        let (strategy, vocabulary, missing) =
            self.subject.insert((strategy.clone(), vocabulary.clone(), missing.to_vec())).clone();
        let ((sender, coming), ctx) = (mpsc::channel(), ctx.clone());
        let work = move || {
            sender
                .send(Report::new(strategy, &vocabulary, missing))
                .map_or((), |()| ctx.request_repaint())
        };
        self.coming = thread::Builder::new().name("checks".into()).spawn(work).ok().map(|_| coming);
    }

    /// The report, if it is about the drawing as it is now.
    pub(super) fn current(&self, strategy: &Arc<Strategy>) -> Option<&Report> {
        self.report.as_ref().filter(|report| Arc::ptr_eq(&report.strategy, strategy))
    }
}
