//! Ending an attempt: `Qed`, and what the proof assumes.

use crate::{
    ide::{Answer, Ide, StateId, attempt},
    lexer,
    opening::{Extent, Opening},
    prover::Step,
    source::Pieces,
    trial::{OpenGoal, State, Trial},
};
use proofwire_core::{Interrupt, Limit, prover::ProverError};
use std::collections::HashMap;

/// Stands in for the parts of a proof that lie outside the goal that was picked.
const REST: &str = "proofwire_rest_of_the_proof";

/// A goal of a proof in preorder, and what was done to it.
pub(crate) type Done<'a> = (&'a OpenGoal, Option<&'a Step>);

pub(crate) struct Finisher<'a> {
    pub(crate) trial: &'a mut Trial,
    pub(crate) ide: &'a mut Ide,
    pub(crate) opening: &'a Opening,
    pub(crate) interrupt: &'a Interrupt,
}

impl Finisher<'_> {
    /// Runs `Qed` on a state without goals, and lists the axioms of the proof.
    pub(crate) fn qed(&mut self, state: State) -> Answer<Vec<String>> {
        let patience = self.interrupt.into();
        let id = match self.opening.extent {
            Extent::Lemma(_) if self.trial.at_start.focused.len() > 1 => {
                let why = "this proof starts with several goals, and a run takes only the first";
                return Err(ProverError::Refused(why.into()));
            }
            Extent::Lemma(_) => self.trial.branch(self.ide, state, self.interrupt)?,
            Extent::OneGoal => {
                let id = self.replay_inside(self.trial.history(state).join("\n"))?;
                self.excuse_other_goals(id)?
            }
        };
        let id = self.ide.run_all(id, &["Qed."], patience)?;
        match self.ide.query(id, &format!("Print Assumptions {}.", self.opening.name), patience) {
            Ok(printed) => {
                let mut axioms = axioms(&printed.join("\n"));
                // Coq hides a nested lemma's proof until the proof around it has ended.
                for axiom in axioms.iter_mut().filter(|it| **it == self.opening.name) {
                    *axiom = "axioms that Coq did not list, if any (the lemma is nested)".into();
                }
                Ok(axioms)
            }
            Err(error @ (ProverError::Refused(_) | ProverError::Stopped(Limit::Time))) => {
                Ok(vec![format!("axioms that Coq did not list, if any ({error})")])
            }
            Err(error) => Err(error),
        }
    }

    /// Takes a proof's steps again in the order in which they were found, for a state that has them all.
    pub(crate) fn thread(&mut self, proof: &[Done<'_>]) -> Answer<State> {
        let mut steps: Vec<_> = proof
            .iter()
            .filter_map(|(goal, step)| Some((goal.key, step.as_ref()?.taken.as_ref()?)))
            .collect();
        steps.sort_by_key(|(_, taken)| taken.after);
        let (mut state, mut renamed) = (Trial::ROOT, HashMap::new());
        for (key, taken) in steps {
            let key = renamed.get(&key).copied().unwrap_or(key);
            if taken.before == state {
                state = taken.after;
                continue;
            }
            let (after, subgoals) =
                taken.way.run(self.trial, self.ide, (state, key), self.interrupt)?;
            renamed
                .extend(taken.subgoals.iter().zip(subgoals).map(|(old, new)| (old.key, new.key)));
            state = after;
        }
        Ok(state)
    }

    pub(crate) fn bullets_in_use(&self) -> Vec<&str> {
        self.opening.stated.iter().map(String::as_str).filter(|it| lexer::is_bullet(it)).collect()
    }

    /// Adds text at a starting point inside a proof. What was admitted before that point would fail
    /// `Qed`, so it is put down to [`REST`] instead.
    pub(crate) fn replay_inside(&mut self, text: String) -> Answer<StateId> {
        let patience = self.interrupt.into();
        let mut sentences = vec![
            format!("Variant {REST}_type : Prop := ."),
            format!("Axiom {REST} : {REST}_type."),
        ];
        for sentence in self.opening.sentences() {
            sentences.push(lexer::rewritten(&sentence, |token| match token.text {
                "admit" | "give_up" => format!("(case {REST})"),
                other => other.to_owned(),
            }));
        }
        let id = self.ide.add_all(self.trial.leave(), &sentences, patience)?;
        Pieces::new(text).add_all(self.ide, id, patience)
    }

    pub(crate) fn excuse_other_goals(&mut self, mut id: StateId) -> Answer<StateId> {
        let patience = self.interrupt.into();
        let (goals, start) = (self.ide.goals(patience)?, &self.trial.at_start);
        if goals.shelved > start.shelved
            || goals.focused.len() + goals.unfocused >= start.focused.len() + start.unfocused
        {
            return Err(ProverError::Refused("a goal or an existential variable is left".into()));
        }
        let excuse = format!("all: case {REST}.");
        let mut ways_out: Vec<_> =
            self.bullets_in_use().into_iter().map(str::to_owned).chain(["}".to_owned()]).collect();
        ways_out.sort();
        ways_out.dedup();
        // Coq accepts only the bullet or brace that leads to the next goal. Each round closes one or the other.
        let mut rounds = goals.unfocused + self.opening.stated.len();
        id = self.ide.add(id, &excuse, patience)?;
        'rounds: while let Some(left) = rounds.checked_sub(1) {
            rounds = left;
            for way_out in &ways_out {
                let added = self.ide.add_all(id, &[way_out, &excuse], patience);
                if let Ok(next) =
                    attempt(added.and_then(|next| self.ide.goals(patience).map(|_| next)))?
                {
                    id = next;
                    continue 'rounds;
                }
            }
            break;
        }
        self.ide.add_all(id, &["Unshelve.", &excuse], patience)
    }
}

/// The entries under "Axioms:" in what `Print Assumptions` prints.
fn axioms(printed: &str) -> Vec<String> {
    let listed = printed.lines().skip_while(|line| line.trim() != "Axioms:").skip(1);
    let entries = listed.filter(|line| {
        !line.is_empty() && !line.starts_with([' ', ':']) && !line.starts_with("used in ")
    });
    let names = entries.map(|line| line.split(" :").next().unwrap_or(line).trim());
    names
        .map(|name| if name.ends_with(REST) { "the rest of the proof" } else { name }.to_owned())
        .collect()
}
