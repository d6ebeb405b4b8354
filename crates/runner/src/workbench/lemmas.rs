//! The earlier theorems of a file, which a run may use once its own strategy has proved them.

use super::Setup;
use crate::{Stamps, Status};
use proofwire_core::Limit;
use std::{
    collections::{BTreeMap, VecDeque},
    sync::{Mutex, PoisonError},
};

const MOST_REMEMBERED: usize = 64;

/// The theorems that recent sweeps did not prove, oldest sweep first. Each may have taken its whole
/// time limit, and a later run in the same circumstances need not wait for that again.
static FAILURES: Mutex<VecDeque<(Circumstances, BTreeMap<usize, Status>)>> =
    Mutex::new(VecDeque::new());

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lemmas {
    pub tried: usize,
    pub total: usize,
    pub unproved: Vec<String>,
    /// Of each theorem that was tried, with its number, once the trying is over.
    pub statuses: Vec<(usize, Status)>,
}

/// In equal circumstances, a sweep gives the same verdicts.
#[derive(Clone)]
pub(super) struct Circumstances {
    pub(super) setup: Setup,
    pub(super) stamps: Stamps,
}

impl PartialEq for Circumstances {
    fn eq(&self, other: &Self) -> bool {
        let Setup { source, prover, strategy, options, limits } = &self.setup;
        let theirs = &other.setup;
        (source, prover, &self.stamps) == (&theirs.source, &theirs.prover, &other.stamps)
            && (*options, *limits) == (theirs.options, theirs.limits)
            && strategy.behaves_like(&theirs.strategy)
    }
}

impl Circumstances {
    pub(super) fn remember(&self, theorem: usize, status: &Status) {
        // The other ends depend on the user, or on what else was running.
        let is_lasting = matches!(
            status,
            Status::Open | Status::Failed(_) | Status::Refuted(_) | Status::Limit(Limit::Time)
        );
        let mut failures = FAILURES.lock().unwrap_or_else(PoisonError::into_inner);
        let known = failures.iter().position(|(then, _)| then == self);
        let mut entry = known
            .and_then(|index| failures.remove(index))
            .unwrap_or_else(|| (self.clone(), BTreeMap::new()));
        if is_lasting {
            entry.1.insert(theorem, status.clone());
        } else if entry.1.remove(&theorem).is_some() {
            // With one more lemma, the later ones deserve another try.
            entry.1.retain(|other, _| *other < theorem);
        }
        failures.push_back(entry);
        if failures.len() > MOST_REMEMBERED {
            failures.pop_front();
        }
    }

    pub(super) fn known_failure(&self, theorem: usize) -> Option<Status> {
        let failures = FAILURES.lock().unwrap_or_else(PoisonError::into_inner);
        failures
            .iter()
            .find_map(|(then, theorems)| theorems.get(&theorem).filter(|_| then == self).cloned())
    }
}
