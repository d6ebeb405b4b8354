//! Where the goals of one state of a trace lie.

use super::{Lying, Place, Trace};
use std::collections::{BTreeMap, BTreeSet};

/// Moving it costs the distance between the two states in the search tree, not the number of goals.
#[derive(Clone, Debug, Default)]
pub struct Board {
    state: Option<usize>,
    queues: BTreeMap<Place, BTreeSet<usize>>,
}

impl Board {
    /// `state` is a step that reached one; `None` is before the run.
    pub fn seek(&mut self, trace: &Trace, state: Option<usize>) {
        let (mut here, mut there) = (std::mem::replace(&mut self.state, state), state);
        let mut ahead = Vec::new();
        // A state is younger than its ancestors, so the younger side climbs until the two meet.
        while let Some(younger) = here.max(there).filter(|_| here != there) {
            let step = &trace.steps[younger];
            if here > there {
                self.exchange(&step.placed, &step.taken);
                here = step.from;
            } else {
                ahead.push(step);
                there = step.from;
            }
        }
        for step in ahead.into_iter().rev() {
            self.exchange(&step.taken, &step.placed);
        }
    }

    pub fn state(&self) -> Option<usize> {
        self.state
    }

    /// Each wire that has goals, and those goals, oldest first.
    pub fn queues(&self) -> impl Iterator<Item = (Place, &BTreeSet<usize>)> {
        self.queues.iter().map(|(place, goals)| (*place, goals))
    }

    pub fn goals(&self) -> impl Iterator<Item = Lying> {
        self.queues()
            .flat_map(|(place, goals)| goals.iter().map(move |&goal| Lying { goal, place }))
    }

    pub fn place_of(&self, goal: usize) -> Option<Place> {
        self.queues().find(|(_, goals)| goals.contains(&goal)).map(|(place, _)| place)
    }

    fn exchange(&mut self, taken: &[Lying], placed: &[Lying]) {
        for Lying { goal, place } in taken {
            if self.queues.get_mut(place).is_some_and(|it| it.remove(goal) && it.is_empty()) {
                self.queues.remove(place);
            }
        }
        for Lying { goal, place } in placed {
            self.queues.entry(*place).or_default().insert(*goal);
        }
    }
}
