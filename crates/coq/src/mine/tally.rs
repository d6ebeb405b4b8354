//! What recurs among some proofs: moves, and runs of them.

use super::{
    moves::{Family, Move, Readings, Sort, moves},
    replay::Replayed,
    shapes,
};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

/// Of fewer proofs than this, every move counts, since little could recur.
const FEW_PROOFS: usize = 6;
/// A move that loses nothing is always made if at least one proof in so many makes it.
const ROUTINE_RARITY: usize = 8;
const MAX_RUN_LENGTH: usize = 4;
const MAX_RUNS: usize = 8;

/// Indices of proofs.
pub(super) type Proofs = BTreeSet<usize>;

/// A move, with all its uses.
pub(super) struct Habit {
    pub(super) example: Move,
    pub(super) proofs: Proofs,
    /// For each of its variables, the shapes that the hypothesis had.
    pub(super) shapes: Vec<BTreeSet<String>>,
    pub(super) conclusions: BTreeSet<String>,
    uses: usize,
    closings: usize,
    repetitions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    /// It is made wherever it applies.
    Tidying,
    /// It is tried on each goal, and must close it.
    Closing,
    /// The search tries it as one of several.
    Guessing,
}

/// Guesses that followed one another, by their texts.
pub(super) struct Run {
    pub(super) moves: Vec<String>,
    pub(super) proofs: Proofs,
}

pub(super) struct Tally<'a> {
    pub(super) proofs: &'a [Replayed],
    /// By text.
    pub(super) habits: BTreeMap<String, Habit>,
}

impl Habit {
    pub(super) fn repeats(&self) -> bool {
        2 * self.repetitions >= self.uses
    }

    pub(super) fn ranks_lemmas(&self) -> bool {
        self.example.slots.iter().any(|it| matches!(it.sort, Sort::Lemma(_)))
    }
}

impl<'a> Tally<'a> {
    pub(super) fn of(proofs: &'a [Replayed]) -> Self {
        let mut habits = BTreeMap::new();
        for (index, proof) in proofs.iter().enumerate() {
            for seen in &proof.steps {
                for each in moves(seen).into_iter().flatten() {
                    let habit = habits.entry(each.text.clone()).or_insert_with(|| Habit {
                        example: each.clone(),
                        proofs: Proofs::new(),
                        shapes: vec![BTreeSet::new(); each.slots.len()],
                        conclusions: BTreeSet::new(),
                        uses: 0,
                        closings: 0,
                        repetitions: 0,
                    });
                    habit.proofs.insert(index);
                    habit.conclusions.insert(shapes::of_conclusion(&seen.goal));
                    for (shapes, slot) in habit.shapes.iter_mut().zip(each.slots) {
                        shapes.insert(slot.shape);
                    }
                    habit.uses += 1;
                    habit.closings += usize::from(seen.closes);
                    habit.repetitions += usize::from(each.repeats);
                }
            }
        }
        Self { proofs, habits }
    }

    fn recurs(&self, proofs: &Proofs) -> bool {
        proofs.len() > 1 || self.proofs.len() < FEW_PROOFS
    }

    fn job(&self, habit: &Habit) -> Job {
        let Move { family, slots, text, .. } = &habit.example;
        // Computing can spoil a goal for the lemmas about it, which the other routine moves cannot.
        let computes = text.starts_with("simpl") || text.starts_with("cbn");
        match family {
            Family::Routine if !computes => Job::Tidying,
            Family::Routine if habit.proofs.len() * ROUTINE_RARITY >= self.proofs.len() => {
                Job::Tidying
            }
            Family::Other if slots.is_empty() && 2 * habit.closings > habit.uses => Job::Closing,
            _ => Job::Guessing,
        }
    }

    /// The commonest first.
    pub(super) fn habits_for(&self, job: Job) -> Vec<&Habit> {
        let is_wanted =
            |it: &&Habit| self.job(it) == job && (job != Job::Guessing || self.recurs(&it.proofs));
        let mut habits: Vec<_> = self.habits.values().filter(is_wanted).collect();
        habits.sort_by_key(|it| Reverse(it.proofs.len()));
        habits
    }

    /// The runs that save the search most. One is left out if a better one holds it.
    pub(super) fn runs(&self) -> Vec<Run> {
        let mut found = BTreeMap::<Vec<String>, Proofs>::new();
        for (index, proof) in self.proofs.iter().enumerate() {
            // For each step, the latest guesses on the way to its subgoals.
            let mut ways = Vec::<Vec<String>>::new();
            for seen in &proof.steps {
                let mut way = seen.parent.map(|it| ways[it].clone()).unwrap_or_default();
                for habit in moves(seen).iter().filter_map(|it| self.guess(it)) {
                    if habit.repeats() && way.last() == Some(&habit.example.text) {
                        continue;
                    }
                    way.push(habit.example.text.clone());
                    way.drain(..way.len().saturating_sub(MAX_RUN_LENGTH));
                    for start in 0..way.len() - 1 {
                        found.entry(way[start..].to_vec()).or_default().insert(index);
                    }
                }
                ways.push(way);
            }
        }
        let mut all: Vec<_> = found.into_iter().filter(|(_, it)| self.recurs(it)).collect();
        all.sort_by_key(|(moves, proofs)| Reverse(proofs.len() * (moves.len() - 1)));
        let mut runs = Vec::<Run>::new();
        for (moves, proofs) in all {
            let holds_it = |run: &Run| {
                run.proofs == proofs && run.moves.windows(moves.len()).any(|it| it == moves)
            };
            if runs.len() < MAX_RUNS && !runs.iter().any(holds_it) {
                runs.push(Run { moves, proofs });
            }
        }
        runs
    }

    /// The first reading that two proofs share, or else the most general, if that is a guess.
    fn guess(&self, readings: &Readings) -> Option<&Habit> {
        let mut habits = readings.iter().map(|it| &self.habits[&it.text]);
        let habit = habits.clone().find(|it| it.proofs.len() > 1).or(habits.next_back())?;
        (self.job(habit) == Job::Guessing).then_some(habit)
    }
}
