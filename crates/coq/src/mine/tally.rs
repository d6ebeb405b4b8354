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
/// Each multiplies the search by the number of lemmas that serve.
const MAX_RANKINGS_IN_A_RUN: usize = 2;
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

    fn has(&self, sort: Sort) -> bool {
        self.example.slots.iter().any(|it| it.sort == sort)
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
                    habit.example.subterm = habit.example.subterm.take().or(each.subterm);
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

    /// A tactic that closed some goals and split others has two jobs.
    fn does(&self, habit: &Habit, job: Job) -> bool {
        let Move { family, slots, text, .. } = &habit.example;
        // Computing can spoil a goal for the lemmas about it, which the other routine moves cannot.
        let computes = text.starts_with("simpl") || text.starts_with("cbn");
        let is_common = habit.proofs.len() * ROUTINE_RARITY >= self.proofs.len();
        let tidies = *family == Family::Routine && (!computes || is_common)
            || habit.has(Sort::Subject) && is_common;
        let may_close = *family == Family::Other && slots.is_empty();
        match job {
            Job::Tidying => tidies,
            Job::Closing => may_close && 2 * habit.closings > habit.uses,
            Job::Guessing => !tidies && (!may_close || habit.closings < habit.uses),
        }
    }

    /// The commonest first.
    pub(super) fn habits_for(&self, job: Job) -> Vec<&Habit> {
        // A guess that names nothing may suit any proof, though only one made it.
        let is_general = |it: &Habit| it.example.text.split(' ').skip(1).all(is_no_name);
        let mut habits: Vec<_> = self.habits.values().filter(|it| self.does(it, job)).collect();
        habits.retain(|it| job != Job::Guessing || self.recurs(&it.proofs) || is_general(it));
        let texts: Vec<_> = habits.iter().map(|it| it.example.text.as_str()).collect();
        let is_outdone = |text: &str| {
            let stronger = [format!("{text} with "), format!("{text} in *")];
            texts.iter().any(|other| stronger.iter().any(|it| other.starts_with(it)))
        };
        habits.retain(|it| job == Job::Guessing || !is_outdone(&it.example.text));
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
        all.retain(|(moves, _)| {
            moves.iter().filter(|it| self.habits[*it].ranks_lemmas()).count()
                <= MAX_RANKINGS_IN_A_RUN
        });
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
        let is_tidied = readings.iter().any(|it| self.does(&self.habits[&it.text], Job::Tidying));
        (!is_tidied && self.does(habit, Job::Guessing)).then_some(habit)
    }
}

fn is_no_name(word: &str) -> bool {
    word.starts_with('$') || ["<-", "in", "*", "eqn:?", "eauto"].contains(&word)
}
