//! Ending an attempt: `Qed`, what the proof assumes, and its script.

use super::{
    ide::{Answer, Ide, StateId, attempt},
    layout::{Listing, Node, Work},
    lexer,
    prover::Step,
    tidy::Tidier,
    trial::{Goal, State, Trial},
};
use proofwire_core::{
    Interrupt, Limit,
    prover::{ProverError, Script, Standing},
};
use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

/// Stands in for the parts of a proof that lie outside the goal that was picked.
const REST: &str = "proofwire_rest_of_the_proof";
/// A script has at least this long, so that a proof found at the last moment still gets a checked one.
const OVERTIME: Duration = Duration::from_millis(1500);
pub(crate) const USE_LTAC1: &str = r#"Proof Mode "Classic"."#;

/// How much of a lemma an attempt is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// All of it. Its proof ends in this sentence.
    Lemma(&'static str),
    OneGoal,
}

/// A goal of a proof in preorder, and what was done to it.
pub(crate) type Done<'a> = (&'a Goal, Option<&'a Step>);

pub(crate) struct Finisher<'a> {
    pub(crate) trial: &'a mut Trial,
    pub(crate) ide: &'a mut Ide,
    pub(crate) extent: Extent,
    pub(crate) interrupt: &'a Interrupt,
}

impl Finisher<'_> {
    /// Runs `Qed` on a state without goals, and lists the axioms of the proof.
    pub(crate) fn qed(&mut self, state: State) -> Answer<Vec<String>> {
        let id = match self.extent {
            Extent::Lemma(_) if self.trial.at_start.focused.len() > 1 => {
                let why = "a run takes only the first of lemmas that are stated together";
                return Err(ProverError::Refused(why.into()));
            }
            Extent::Lemma(_) => self.trial.branch(self.ide, state, self.interrupt)?,
            Extent::OneGoal => self.replay(&self.trial.history(state))?,
        };
        let (id, name) = self.close(id, "Qed.")?;
        match self.ide.query(id, &format!("Print Assumptions {name}."), self.interrupt.into()) {
            Ok(printed) => Ok(axioms(&printed.join("\n"))),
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

    /// The tidiest form of the proof that Coq replays.
    pub(crate) fn script(&mut self, proof: &[Done<'_>]) -> Script {
        let left = proof.iter().filter(|(_, step)| step.is_none()).count();
        let written: Vec<_> = proof.iter().map(as_written).collect();
        let standing = if left == 0 { Standing::Checked } else { Standing::Partial(left) };
        self.ide.overtime = Some(Instant::now() + OVERTIME);
        let replayed = self.replayable(proof, &written, left);
        self.ide.overtime = None;
        match replayed {
            Ok(listing) => Script::new(self.framed(&listing, left), standing),
            Err(error) => Script::new(
                self.framed(&self.bulleted(&written), left),
                Standing::Unchecked(error.to_string()),
            ),
        }
    }

    fn replayable(&mut self, proof: &[Done<'_>], written: &[Node], left: usize) -> Answer<Listing> {
        let mut tidied = written.to_vec();
        let mut tidier = Tidier::new(self.trial, self.ide, self.interrupt);
        for (node, (goal, step)) in tidied.iter_mut().zip(proof) {
            if let Some(taken) = step.and_then(|step| step.taken.as_ref())
                && let Some(tactics) =
                    tidier.spell_out(&taken.way, taken.before, goal, &taken.subgoals)?
            {
                node.work = Work::Tactics(tactics);
            }
        }
        for listing in [self.bulleted(&tidied), self.bulleted(written), Listing::single(written)] {
            if attempt(self.check(&listing, left))?.is_ok() {
                return Ok(listing);
            }
        }
        // Goals that share variables may have to be worked on out of their order.
        let state = self.thread(proof)?;
        let listing = Listing::plain(self.trial.history(state));
        self.check(&listing, left).map(|()| listing)
    }

    fn bulleted(&self, nodes: &[Node]) -> Listing {
        if self.trial.at_start.focused.len() > 1 {
            return Listing::bulleted(nodes, &[]).braced();
        }
        Listing::bulleted(nodes, &self.bullets_in_use())
    }

    fn bullets_in_use(&self) -> Vec<&str> {
        self.trial.opening().iter().map(String::as_str).filter(|it| lexer::is_bullet(it)).collect()
    }

    fn framed(&self, listing: &Listing, left: usize) -> String {
        let Extent::Lemma(ending) = self.extent else { return listing.text("") };
        let mode = if self.trial.opening().iter().any(|it| it == USE_LTAC1) {
            format!("  {USE_LTAC1}\n")
        } else {
            String::new()
        };
        format!(
            "Proof.\n{mode}{}{}\n",
            listing.text("  "),
            if left == 0 { ending } else { "Admitted." }
        )
    }

    fn check(&mut self, listing: &Listing, left: usize) -> Answer<()> {
        let id = self.replay(&listing.sentences)?;
        match (left, self.extent) {
            (0, Extent::Lemma(ending)) => self.close(id, ending).map(drop),
            (0, Extent::OneGoal) => self.close(id, "Qed.").map(drop),
            _ => self.ide.open_proof(self.interrupt.into()).map(drop),
        }
    }

    /// Adds sentences at the starting point. Inside a proof, what was admitted before that point
    /// would fail `Qed`, so there it is put down to [`REST`] instead.
    fn replay(&mut self, sentences: &[String]) -> Answer<StateId> {
        let patience = self.interrupt.into();
        if self.extent != Extent::OneGoal {
            let root = self.trial.branch(self.ide, Trial::ROOT, self.interrupt)?;
            return self.ide.add_all(root, sentences, patience);
        }
        let excuse = |sentence: &String| {
            lexer::rewritten(sentence, |token| match token.text {
                "admit" | "give_up" => format!("(case {REST})"),
                other => other.to_owned(),
            })
        };
        let opening = [format!("Axiom {REST} : False.")]
            .into_iter()
            .chain(self.trial.opening().iter().map(excuse));
        let all: Vec<_> = opening.chain(sentences.iter().cloned()).collect();
        self.ide.add_all(self.trial.leave(), &all, patience)
    }

    /// Ends the proof after `id`, and gives its name.
    fn close(&mut self, mut id: StateId, ending: &str) -> Answer<(StateId, String)> {
        let patience = self.interrupt.into();
        if self.extent == Extent::OneGoal {
            id = self.excuse_other_goals(id)?;
        }
        // The state may be one that later work has been added to.
        id = self.ide.add(id, "all: idtac.", patience)?;
        let name = self.ide.open_proof(patience)?.unwrap_or_default();
        id = self.ide.add(id, ending, patience)?;
        self.ide.open_proof(patience).map(|_| (id, name))
    }

    fn excuse_other_goals(&mut self, mut id: StateId) -> Answer<StateId> {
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
        let mut rounds = goals.unfocused + self.trial.opening().len();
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

fn as_written((goal, step): &Done<'_>) -> Node {
    let Some(step) = step else {
        return Node { work: Work::Open(goal.text.conclusion.clone()), subgoals: 0 };
    };
    let Some(taken) = &step.taken else { return Node { work: Work::Unified, subgoals: 0 } };
    let tactic = taken.way.tactic.to_string();
    let work = if taken.way.success == 0 {
        Work::Tactics(vec![tactic])
    } else {
        Work::Backtracking(tactic)
    };
    Node { work, subgoals: taken.subgoals.len() }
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
