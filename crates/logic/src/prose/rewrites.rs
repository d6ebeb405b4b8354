//! Finding out which rewrites a step made. A search keeps no record of them, so they are made again.

use super::Author;
use crate::{
    derivation::{Derivation, Reason},
    derived::rewrites_within,
    kernel::{Checked, Refusal, Term, Theorem},
    knowledge::{Knowledge, Rules},
    rewrite_log::Ground,
    rules::{Clause, Direction, Guard},
    tactics::{Note, Simplification},
};

impl Author<'_> {
    /// What `simp` did when there were this many facts, but for what the proof does not need.
    pub(super) fn simplification(
        &mut self,
        node: &Derivation,
        rules: Rules,
        facts: usize,
    ) -> Checked<Vec<Note>> {
        let interrupt = self.sources.interrupt;
        let mut simplification =
            Simplification::new(self.knowledge_with(facts).rules(rules), interrupt);
        simplification.notes = Some(Vec::new());
        let again = simplification.run(&node.goal)?.subgoals;
        let formulas = node.subgoals.iter().flat_map(|it| it.goal.formulas());
        if again.iter().flat_map(|it| it.formulas()).ne(formulas) {
            return Err(Refusal("simplification does not repeat"));
        }
        let mut needed: Vec<_> = node.subgoals.iter().flat_map(|it| it.needed()).cloned().collect();
        let mut notes = simplification.notes.unwrap_or_default();
        let absurd = Term::truth(false);
        let is_absurd =
            |note: &Note| matches!(note, Note::Hypothesis { new, .. } if new.contains(&absurd));
        let end = notes.iter().position(is_absurd);
        if let Some(end) = end {
            notes.truncate(end + 1);
            needed.push(absurd);
        }
        notes.reverse();
        notes.retain_mut(|note| is_needed(note, &mut needed, end.is_none()));
        notes.reverse();
        Ok(notes)
    }

    fn knowledge_with(&mut self, facts: usize) -> &Knowledge {
        let (now, at_first) = (self.sources.knowledge, self.sources.at_first);
        if facts == now.facts.len() {
            return now;
        }
        self.earlier.entry(facts).or_insert_with(|| {
            let mut then = at_first.clone();
            for fact in now.facts.iter().take(facts).skip(at_first.facts.len()) {
                then.learn(fact.clone());
            }
            then
        })
    }

    /// What a step of one rewrite used, and whether it may have replaced the whole conclusion.
    pub(super) fn single_rewrite(&self, node: &Derivation, after: &Term) -> (Option<Ground>, bool) {
        let before = node.goal.conclusion();
        let gives = |equation: &Theorem| equation.sides().is_ok_and(|[_, right]| right == after);
        if let Reason::Rewrite(facts) = &node.reason {
            let clauses: Vec<_> = facts.iter().flat_map(Clause::all_of).collect();
            let mut rules = [Direction::Forwards, Direction::Backwards]
                .into_iter()
                .flat_map(|way| clauses.iter().filter_map(move |it| it.rule(way, Guard::None)));
            let ground = facts.first().map(|it| Ground::Statement(it.conclusion().clone()));
            return (ground, rules.any(|rule| rule.instance(before).is_some()));
        }
        let rules = self.sources.knowledge.wave_rules();
        let is_computed = rewrites_within(before, &mut |it| Vec::from_iter(Theorem::reduction(it)));
        if is_computed.iter().any(gives) {
            return (None, Theorem::reduction(before).is_ok_and(|it| gives(&it)));
        }
        // Definitions come first, then facts by age, so the one found was known at the time.
        let mut candidates: Vec<_> = before.subterms().flat_map(|it| rules.for_term(it)).collect();
        let facts = &self.sources.knowledge.facts;
        candidates.sort_by_key(|rule| facts.iter().position(|it| *it.statement() == rule.source));
        let rule = candidates.into_iter().find(|rule| {
            rewrites_within(before, &mut |it| Vec::from_iter(rule.instance(it))).iter().any(gives)
        });
        let is_whole = rule.is_none_or(|rule| rule.instance(before).is_some_and(|it| gives(&it)));
        (rule.map(|it| Ground::Statement(it.source.clone())), is_whole)
    }
}

/// Whether a note leads to something in `needed`, to which it then adds what it rests on.
fn is_needed(note: &mut Note, needed: &mut Vec<Term>, needs_conclusion: bool) -> bool {
    let rewrites = match note {
        Note::Conclusion(_) if !needs_conclusion => return false,
        Note::Conclusion(rewrites) => rewrites,
        Note::Hypothesis { old, new, rewrites } => {
            new.retain(|it| needed.contains(it) && it != old);
            if new.is_empty() {
                return false;
            }
            needed.retain(|it| !new.contains(it));
            needed.push(old.clone());
            rewrites
        }
        Note::Substituted { hypothesis, restated, conclusion } => {
            conclusion.take_if(|_| !needs_conclusion);
            restated.retain(|[_, new]| needed.contains(new));
            needed.extend(restated.iter().map(|[old, _]| old.clone()));
            let is_used = conclusion.is_some() || !restated.is_empty();
            needed.extend(is_used.then(|| hypothesis.clone()));
            return is_used;
        }
    };
    for ground in rewrites.iter().flat_map(|it| &it.grounds) {
        if let Ground::Statement(statement) = ground {
            needed.push(statement.clone());
        }
    }
    true
}
