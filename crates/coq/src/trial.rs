//! One attempt at one goal: a tree of proof states, laid over Coq's linear history.

use super::{
    ide::{Answer, Goals, Ide, Outline, StateId, attempt, squeezed},
    ltac::bracketed,
};
use proofwire_core::{
    Interrupt,
    prover::{GoalText, ProverError},
};
use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

/// A proof state of the current attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(usize);

/// Names a goal for as long as it is open. Coq's own ids are reused across branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GoalKey(u64);

#[derive(Clone)]
pub struct OpenGoal {
    pub(crate) key: GoalKey,
    pub(crate) text: Arc<GoalText>,
    pub(crate) fingerprint: u64,
}

#[derive(Clone)]
struct Slot {
    goal: OpenGoal,
    outline: Arc<Outline>,
}

struct Node {
    parent: Option<State>,
    /// How many ancestors it has.
    depth: usize,
    /// What leads here from the parent, or from above the lemma.
    sentences: Vec<String>,
    focused: Vec<Slot>,
}

pub(crate) struct Trial {
    /// The state just above the lemma.
    base: StateId,
    nodes: Vec<Node>,
    /// The path from the root that Coq holds at present.
    live: Vec<(State, StateId)>,
    /// All the goals at the root.
    pub(crate) at_start: Goals,
    /// Whether an existential variable has been seen, so that goals may affect each other.
    pub(crate) is_entangled: bool,
    goals_named: u64,
    /// Kept only where a later run may take this trial over.
    memo: Option<Memo>,
}

/// A state, one of its goals, a command that must come first, and a tactic.
type Request = (State, GoalKey, Option<String>, String);

/// What Coq has answered. An answer that a limit cut short is none.
#[derive(Default)]
struct Memo {
    steps: HashMap<Request, Result<Stepped, String>>,
    probes: HashMap<Request, Result<Vec<String>, String>>,
    /// By a script's text, what came of replaying it.
    scripts: HashMap<String, Result<bool, String>>,
    starts_entangled: bool,
    /// Whether `Abort` undoes all that the opening did.
    is_abortable: bool,
}

#[derive(Clone)]
struct Stepped {
    after: State,
    subgoals: Vec<OpenGoal>,
    entangles: bool,
}

impl Trial {
    pub(crate) const ROOT: State = State(0);

    /// `opening` states the lemma, and may go some way into its proof.
    pub(crate) fn begin(
        ide: &mut Ide,
        base: StateId,
        opening: Vec<String>,
        interrupt: &Interrupt,
    ) -> Answer<(Self, OpenGoal)> {
        let id = ide.add_all(base, &opening, interrupt.into())?;
        let at_start = ide.goals(interrupt.into())?;
        let outlines = at_start.focused.clone();
        let mut trial = Self {
            base,
            nodes: Vec::new(),
            live: vec![(Self::ROOT, id)],
            is_entangled: at_start.shelved > 0,
            at_start,
            goals_named: 0,
            memo: None,
        };
        let focused = trial.describe(ide, id, outlines, &[], interrupt)?;
        let first = focused.first().map(|slot| slot.goal.clone());
        trial.nodes.push(Node { parent: None, depth: 0, sentences: opening, focused });
        Ok((
            trial,
            first
                .ok_or_else(|| ProverError::Refused("no goal is in focus at this point".into()))?,
        ))
    }

    /// From now on, asks Coq nothing twice.
    pub(crate) fn remember(&mut self, is_abortable: bool) {
        self.memo =
            Some(Memo { starts_entangled: self.is_entangled, is_abortable, ..Memo::default() });
    }

    pub(crate) fn is_reusable(&self, ide: &Ide) -> bool {
        self.memo.is_some() && ide.holds(self.base)
    }

    /// Makes it ready for another run, and gives the starting goal.
    pub(crate) fn resume(&mut self, ide: &Ide) -> Option<OpenGoal> {
        self.is_entangled = self.memo.as_ref()?.starts_entangled;
        self.live.truncate(self.live.iter().take_while(|(_, id)| ide.holds(*id)).count());
        Some(self.nodes.first()?.focused.first()?.goal.clone())
    }

    fn recalled<K: Eq + Hash, T: Clone>(
        &mut self,
        table: fn(&mut Memo) -> &mut HashMap<K, Result<T, String>>,
        request: K,
        ask: impl FnOnce(&mut Self) -> Answer<T>,
    ) -> Answer<T> {
        let known = self.memo.as_mut().and_then(|memo| table(memo).get(&request).cloned());
        let answer = known.map_or_else(|| attempt(ask(self)), Ok)?;
        if let Some(memo) = &mut self.memo {
            table(memo).insert(request, answer.clone());
        }
        answer.map_err(ProverError::Refused)
    }

    /// Has `replay` add a script's text to a state that is as good as the one above the lemma.
    pub(crate) fn replay_script(
        &mut self,
        ide: &mut Ide,
        text: &str,
        interrupt: &Interrupt,
        replay: impl FnOnce(&mut Ide, StateId) -> Answer<bool>,
    ) -> Answer<bool> {
        self.recalled(
            |memo| &mut memo.scripts,
            text.to_owned(),
            |trial| {
                // Going back would lose the steps that Coq holds, so where it can the script follows them.
                let is_abortable = trial.memo.as_ref().is_some_and(|memo| memo.is_abortable)
                    && trial
                        .live
                        .iter()
                        .skip(1)
                        .all(|(it, _)| trial.nodes[it.0].sentences.len() == 1);
                let above = match trial.live.last().filter(|_| is_abortable) {
                    Some((_, last)) => ide.add(*last, "Abort.", interrupt.into())?,
                    None => trial.leave(),
                };
                replay(ide, above)
            },
        )
    }

    /// A goal as it stands in a state, unless work on another has solved it.
    pub(crate) fn current(&self, state: State, key: GoalKey) -> Option<&OpenGoal> {
        self.nodes.get(state.0)?.focused.iter().map(|slot| &slot.goal).find(|goal| goal.key == key)
    }

    /// The latest state, up to this one, in which the goal is open.
    pub(crate) fn last_with(&self, state: State, key: GoalKey) -> Option<State> {
        self.ancestry(state).find(|state| self.current(*state, key).is_some())
    }

    /// The goals that were worked on before a state, the latest first, each where it last was open.
    pub(crate) fn earlier_goals(&self, state: State) -> impl Iterator<Item = (State, &OpenGoal)> {
        self.ancestry(state).filter_map(|after| {
            let before = self.nodes[after.0].parent?;
            let mut goals = self.nodes[before.0].focused.iter().map(|slot| &slot.goal);
            Some((before, goals.find(|goal| self.current(after, goal.key).is_none())?))
        })
    }

    fn ancestry(&self, state: State) -> impl Iterator<Item = State> {
        std::iter::successors(Some(state), |state| self.nodes[state.0].parent)
    }

    /// The sentences from the root to a state, in order.
    pub(crate) fn history(&self, state: State) -> Vec<String> {
        let path: Vec<_> = self.ancestry(state).filter(|it| *it != Self::ROOT).collect();
        path.iter().rev().flat_map(|state| self.nodes[state.0].sentences.clone()).collect()
    }

    /// The state above the lemma, for sentences of the caller's own.
    pub(crate) fn leave(&mut self) -> StateId {
        self.live.clear();
        self.base
    }

    /// Coq's name for a state, for sentences of the caller's own to follow it.
    pub(crate) fn branch(
        &mut self,
        ide: &mut Ide,
        state: State,
        interrupt: &Interrupt,
    ) -> Answer<StateId> {
        let id = self.reach(ide, state, interrupt)?;
        self.live.truncate(self.nodes[state.0].depth + 1);
        Ok(id)
    }

    /// Replays whatever of the way to a state Coq no longer holds.
    fn reach(&mut self, ide: &mut Ide, state: State, interrupt: &Interrupt) -> Answer<StateId> {
        let is_live = |state: &State| {
            self.live.get(self.nodes[state.0].depth).is_some_and(|it| it.0 == *state)
        };
        let missing: Vec<_> = self.ancestry(state).take_while(|it| !is_live(it)).collect();
        for state in missing.into_iter().rev() {
            let Node { depth, sentences, .. } = &self.nodes[state.0];
            self.live.truncate(*depth);
            let id = ide.add_all(
                self.live.last().map_or(self.base, |it| it.1),
                sentences,
                interrupt.into(),
            )?;
            if let Err(message) = attempt(ide.open_proofs(interrupt.into()))? {
                self.memo = None;
                return Err(ProverError::Broken(format!("Coq did not repeat a step: {message}")));
            }
            self.live.push((state, id));
        }
        Ok(self.live[self.nodes[state.0].depth].1)
    }

    /// The goal's index, and the sentence that aims a tactic at it.
    fn aim(&self, state: State, key: GoalKey, tactic: &str) -> Answer<(usize, String)> {
        let index = self.nodes[state.0].focused.iter().position(|slot| slot.goal.key == key);
        let index =
            index.ok_or_else(|| ProverError::Refused("the goal is solved already".into()))?;
        Ok((index, format!("{}: {}.", index + 1, bracketed(tactic))))
    }

    /// Runs a tactic only for what it prints, and for whether it succeeds.
    pub(crate) fn probe(
        &mut self,
        ide: &mut Ide,
        (state, key): (State, GoalKey),
        tactic: &str,
        interrupt: &Interrupt,
    ) -> Answer<Vec<String>> {
        let (_, sentence) = self.aim(state, key, tactic)?;
        self.recalled(
            |memo| &mut memo.probes,
            (state, key, None, tactic.to_owned()),
            |trial| {
                let id = trial.reach(ide, state, interrupt)?;
                ide.query(id, &sentence, interrupt.into())
            },
        )
    }

    /// [`Trial::probe`], after a command that is then taken back.
    pub(crate) fn probe_after(
        &mut self,
        ide: &mut Ide,
        (state, key): (State, GoalKey),
        command: &str,
        tactic: &str,
        interrupt: &Interrupt,
    ) -> Answer<Vec<String>> {
        let (_, sentence) = self.aim(state, key, tactic)?;
        let request = (state, key, Some(command.to_owned()), tactic.to_owned());
        self.recalled(
            |memo| &mut memo.probes,
            request,
            |trial| {
                let id = trial.branch(ide, state, interrupt)?;
                let id = ide.run_all(id, &[command], interrupt.into())?;
                ide.query(id, &sentence, interrupt.into())
            },
        )
    }

    /// Runs a tactic for its first success, after the command that it `needs`.
    pub(crate) fn step(
        &mut self,
        ide: &mut Ide,
        (state, key): (State, GoalKey),
        needs: Option<&str>,
        tactic: &str,
        interrupt: &Interrupt,
    ) -> Answer<(State, Vec<OpenGoal>)> {
        let request = (state, key, needs.map(str::to_owned), tactic.to_owned());
        let stepped = self.recalled(
            |memo| &mut memo.steps,
            request,
            |trial| {
                // What this step does to the flag is noted apart from what others have done.
                let was_entangled = std::mem::take(&mut trial.is_entangled);
                let taken = trial.take_step(ide, (state, key), needs, tactic, interrupt);
                let entangles = std::mem::replace(&mut trial.is_entangled, was_entangled);
                taken.map(|(after, subgoals)| Stepped { after, subgoals, entangles })
            },
        )?;
        self.is_entangled |= stepped.entangles;
        Ok((stepped.after, stepped.subgoals))
    }

    fn take_step(
        &mut self,
        ide: &mut Ide,
        (state, key): (State, GoalKey),
        needs: Option<&str>,
        tactic: &str,
        interrupt: &Interrupt,
    ) -> Answer<(State, Vec<OpenGoal>)> {
        let (index, sentence) = self.aim(state, key, tactic)?;
        let is_done = |command: &&str| {
            self.ancestry(state).any(|it| self.nodes[it.0].sentences.iter().any(|it| it == command))
        };
        let sentences: Vec<_> = needs
            .filter(|it| !is_done(it))
            .map(str::to_owned)
            .into_iter()
            .chain([sentence])
            .collect();
        let before = self.branch(ide, state, interrupt)?;
        let id = ide.add_all(before, &sentences, interrupt.into())?;
        let goals = ide.goals(interrupt.into())?;
        if goals.given_up > self.at_start.given_up {
            return Err(ProverError::Refused(
                "the tactic admits a goal, which proves nothing".into(),
            ));
        }
        self.is_entangled |= goals.shelved > 0;
        let mut siblings = self.nodes[state.0].focused.clone();
        siblings.remove(index);
        follow_renamed(&mut siblings, index, &goals.focused, || {
            let counting = format!("{}; let n := numgoals in idtac n", bracketed(tactic));
            let (_, sentence) = self.aim(state, key, &counting).ok()?;
            let printed = ide.query(before, &sentence, interrupt.into()).ok()?;
            printed.last().map_or(Some(0), |count| count.trim().parse().ok())
        });
        let first_new = self.goals_named;
        let focused = self.describe(ide, id, goals.focused, &siblings, interrupt)?;
        let subgoals =
            focused.iter().map(|it| &it.goal).filter(|it| it.key.0 >= first_new).cloned().collect();
        let after = State(self.nodes.len());
        self.nodes.push(Node { parent: Some(state), depth: self.live.len(), sentences, focused });
        self.live.push((after, id));
        Ok((after, subgoals))
    }

    /// Has Coq print the goals that are new, and those whose existential variables may have been filled in.
    fn describe(
        &mut self,
        ide: &mut Ide,
        id: StateId,
        outlines: Vec<Outline>,
        known: &[Slot],
        interrupt: &Interrupt,
    ) -> Answer<Vec<Slot>> {
        let known: HashMap<_, _> = known.iter().map(|slot| (&slot.outline.id, slot)).collect();
        let unchanged = |outline: &Outline| {
            known
                .get(&outline.id)
                .filter(|slot| *slot.outline == *outline && !has_existential(&slot.goal.text))
        };
        let wanted = (1..).zip(&outlines).filter(|(_, outline)| unchanged(outline).is_none());
        let request: String = wanted.map(|(number, _)| format!("Show {number}. ")).collect();
        let printed = if request.is_empty() {
            Vec::new()
        } else {
            ide.query(id, &request, interrupt.into())?
        };
        let mut texts = printed.iter().filter_map(|it| read_goal(it));
        let slots = outlines.into_iter().map(|outline| {
            if let Some(slot) = unchanged(&outline) {
                return Ok((*slot).clone());
            }
            let text = texts
                .next()
                .ok_or_else(|| ProverError::Broken("Coq did not print a goal".into()))?;
            let earlier = known.get(&outline.id).map(|slot| slot.goal.key);
            self.is_entangled |= earlier.is_some() || has_existential(&text);
            let key = earlier.unwrap_or(GoalKey(self.goals_named));
            self.goals_named += 1;
            let goal = OpenGoal { key, fingerprint: hash(&[&text]), text: Arc::new(text) };
            Ok(Slot { goal, outline: Arc::new(outline) })
        });
        let mut slots = slots.collect::<Answer<Vec<_>>>()?;
        if self.is_entangled {
            fingerprint_together(&mut slots);
        }
        Ok(slots)
    }
}

/// Coq gives a new existential variable the name of one that it has filled in, so `even ?n` may follow
/// from `even ?n` and still be progress. What was filled in shows in the goals that share it.
fn fingerprint_together(slots: &mut [Slot]) {
    let mut sharing: Vec<_> =
        slots.iter().map(|slot| &*slot.goal.text).filter(|text| has_existential(text)).collect();
    sharing.sort_by_key(|text| (&text.conclusion, &text.hypotheses));
    sharing.dedup();
    let together = hash(&sharing);
    for goal in slots.iter_mut().map(|slot| &mut slot.goal).filter(|it| has_existential(&it.text)) {
        goal.fingerprint = hash(&[&goal.text]) ^ together.rotate_left(1);
    }
}

fn hash(texts: &[&GoalText]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for text in texts {
        (&text.hypotheses, &text.conclusion).hash(&mut hasher);
    }
    hasher.finish()
}

/// A sibling whose id has gone was either solved by unification, or renamed when its context was
/// restricted. The number of the tactic's own subgoals tells which.
fn follow_renamed(
    siblings: &mut [Slot],
    index: usize,
    after: &[Outline],
    subgoals: impl FnOnce() -> Option<usize>,
) {
    let ids: std::collections::HashSet<_> = after.iter().map(|it| &it.id).collect();
    if siblings.iter().all(|slot| ids.contains(&slot.outline.id)) {
        return;
    }
    let Some(count) = subgoals().filter(|count| count + siblings.len() == after.len()) else {
        return;
    };
    for (slot, outline) in
        siblings.iter_mut().zip(after[..index].iter().chain(&after[index + count..]))
    {
        slot.outline = Arc::new(Outline { id: outline.id.clone(), conclusion: String::new() });
    }
}

fn has_existential(text: &GoalText) -> bool {
    let is_named = |after: &str| after.starts_with(|c: char| c.is_alphabetic() || c == '_');
    text.hypotheses
        .iter()
        .chain([&text.conclusion])
        .any(|line| line.split('?').skip(1).any(is_named))
}

/// Reads what `Show n` prints: a heading, indented hypotheses, a rule and the conclusion.
fn read_goal(printed: &str) -> Option<GoalText> {
    let (above, below) = printed.split_once("============================")?;
    let mut hypotheses = Vec::<String>::new();
    for line in above.lines().skip(1).filter(|line| !line.trim().is_empty()) {
        match hypotheses.last_mut() {
            Some(last) if line.starts_with("   ") || !line.contains(" :") => *last += line,
            _ => hypotheses.push(line.to_owned()),
        }
    }
    Some(GoalText::new(hypotheses.iter().map(|it| squeezed(it)).collect(), squeezed(below)))
}
