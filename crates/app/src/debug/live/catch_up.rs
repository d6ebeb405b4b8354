//! A run that is made again, after an edit or a choice by hand, until it reaches the one on show.

use proofwire_core::eval::Move;
use proofwire_runner::{Step, StepKind, Trace};
use std::hash::{DefaultHasher, Hash, Hasher};

/// What a step did, apart from where it did it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Signature {
    hash: u64,
    /// A move that changes no goal. A drawing may have more or fewer of them and do the same.
    is_routing: bool,
}

pub(super) struct CatchUp {
    pub(super) trace: Trace,
    /// How many folds the new run has yet to go through.
    pub(super) reshapings_due: usize,
    /// Whether the end of the old run was on show.
    pub(super) was_at_end: bool,
    old: Vec<Signature>,
    /// How many steps of the old run, and of the new one, have been compared.
    compared: (usize, usize),
    /// How many steps of the new run are known to agree with the old one.
    agreed: usize,
}

/// Where to go on in the new run.
pub(super) enum Landing {
    /// After this many steps, which do all that the old ones did.
    Same(usize),
    /// After this many steps, which are all that still hold.
    Rewound(usize),
}

impl Signature {
    fn of(trace: &Trace, step: &Step) -> Self {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(&step.kind).hash(&mut hasher);
        if let StepKind::Moved(kind) = &step.kind {
            std::mem::discriminant(kind).hash(&mut hasher);
        }
        for lying in step.taken.iter().chain(&step.placed) {
            let text = &trace.goals()[lying.goal].text;
            (&text.hypotheses, &text.conclusion).hash(&mut hasher);
        }
        let is_routing = matches!(
            step.kind,
            StepKind::Moved(Move::Identity | Move::Route | Move::Enter | Move::Leave)
        );
        Self { hash: hasher.finish(), is_routing }
    }
}

impl CatchUp {
    /// The first `steps` of `old` are those to reach.
    pub(super) fn new(old: &Trace, steps: usize, was_at_end: bool) -> Self {
        Self {
            old: old.steps()[..steps].iter().map(|step| Signature::of(old, step)).collect(),
            trace: Trace::default(),
            reshapings_due: 0,
            was_at_end,
            compared: (0, 0),
            agreed: 0,
        }
    }

    pub(super) fn restart(&mut self, reshapings_due: usize) {
        (self.trace, self.compared, self.agreed) = (Trace::default(), (0, 0), 0);
        self.reshapings_due = reshapings_due;
    }

    /// `None` until the new run has come far enough to tell.
    pub(super) fn landing(&mut self) -> Option<Landing> {
        let (old, new) = &mut self.compared;
        while let Some(expected) = self.old.get(*old) {
            let found = self.trace.steps().get(*new).map(|step| Signature::of(&self.trace, step));
            match found {
                None if self.trace.outcome().is_none() => return None,
                Some(found) if found == *expected => {
                    (*old, *new) = (*old + 1, *new + 1);
                    self.agreed = *new;
                }
                _ if expected.is_routing => *old += 1,
                Some(found) if found.is_routing => *new += 1,
                _ => return Some(Landing::Rewound(self.agreed)),
            }
        }
        // Whether the run still ends there shows only with what comes next.
        let is_known = self.trace.outcome().is_some() || self.trace.steps().len() > self.agreed;
        is_known.then_some(Landing::Same(self.agreed))
    }
}
