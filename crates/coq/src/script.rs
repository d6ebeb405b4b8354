//! A proof, or what there is of one, as the tidiest text that Coq accepts in its place.

use crate::{
    finish::{Done, Finisher},
    ide::{Answer, Patience, attempt},
    layout::{Listing, Node, Work},
    lexer,
    opening::{Extent, Frame, Scope},
    shorten::shorten,
    source::Pieces,
    tidy::Tidier,
};
use proofwire_core::prover::{ProverError, Script, Standing};
use std::time::{Duration, Instant};

/// A script has at least this long, so that a run which was stopped, or found its proof at the last
/// moment, still gets one that Coq has replayed.
const OVERTIME: Duration = Duration::from_millis(1500);
/// A script that lacks a step may never come back.
const TIME_PER_SHORTENING: Duration = Duration::from_secs(5);
/// What the lines between a script's first and last begin with.
pub(crate) const MARGIN: &str = "  ";

/// The parts of a script that vary until Coq accepts it.
struct Draft<'a> {
    listing: &'a Listing,
    /// Whether it starts by clearing the section's variables that it may not use.
    clears: bool,
    /// Whether it declares that it uses all the others.
    declares: bool,
    goals_left: usize,
}

impl Finisher<'_> {
    pub(crate) fn script(&mut self, proof: &[Done<'_>]) -> Script {
        let goals_left = proof.iter().filter(|(_, step)| step.is_none()).count();
        let written: Vec<_> = proof.iter().map(as_written).collect();
        self.ide.overtime = Some(Instant::now() + OVERTIME);
        let replayed = self.replayable(proof, &written, goals_left);
        self.ide.overtime = None;
        match replayed {
            Ok(text) if goals_left == 0 => Script::new(text, Standing::Checked),
            Ok(text) => Script::new(text, Standing::Partial(goals_left)),
            Err(error) => {
                let listing = &self.bulleted(&self.plain(&written));
                let draft = Draft { listing, clears: false, declares: false, goals_left };
                Script::new(self.text(&draft), Standing::Unchecked(error.to_string()))
            }
        }
    }

    fn replayable(
        &mut self,
        proof: &[Done<'_>],
        written: &[Node],
        goals_left: usize,
    ) -> Answer<String> {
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
        let plain = self.plain(&tidied);
        if let Ok(text) = attempt(self.checked(&self.bulleted(&plain), goals_left))? {
            let shorter = if goals_left == 0 { self.shorter(&plain, &text) } else { None };
            return Ok(shorter.unwrap_or(text));
        }
        let mut listings = vec![
            self.bulleted(&respelt(&self.plain(&tidied), set_off)),
            self.bulleted(&respelt(&tidied, set_off)),
            self.bulleted(&respelt(&self.plain(written), set_off)),
            Listing::single(&self.plain(written)),
        ];
        listings.dedup();
        listings.retain(|it| *it != self.bulleted(&plain));
        for listing in &listings {
            if let Ok(text) = attempt(self.checked(listing, goals_left))? {
                return Ok(text);
            }
        }
        // Goals that share variables may have to be worked on out of their order.
        let state = self.thread(proof)?;
        self.checked(&Listing::plain(self.trial.history(state)), goals_left)
    }

    /// A checked script with fewer tactics than `text`, which assumes nothing else.
    fn shorter(&mut self, nodes: &[Node], text: &str) -> Option<String> {
        let (opening, interrupt) = (self.opening, self.interrupt);
        // Of a part of a proof, Coq cannot be asked what it assumes.
        let Extent::Lemma(_) = opening.extent else { return None };
        let mut best = None;
        shorten(nodes, |nodes| {
            let patience = Patience::at_most(TIME_PER_SHORTENING, interrupt);
            let checked = attempt(self.checked_within(&self.bulleted(nodes), 0, patience)).ok()?;
            Some(checked.map(|text| best = Some(text)).is_ok())
        });
        let best = best?;
        let (above, patience) =
            ([opening.settings(), opening.stated.clone()].concat(), interrupt.into());
        let both = format!("{text}{best}");
        let is_alike = self.trial.replay_script(self.ide, &both, interrupt, |ide, start| {
            let mut axioms = |script: &str| {
                let id = ide.add_all(start, &above, patience)?;
                let id = Pieces::new(script.to_owned()).add_all(ide, id, patience)?;
                let printed =
                    ide.query(id, &format!("Print Assumptions {}.", opening.name), patience)?;
                Answer::Ok(printed.concat().split_once("Axioms:").map(|it| it.1.to_owned()))
            };
            let own = axioms(&best)?;
            Ok(own.is_none() || own == axioms(text)?)
        });
        is_alike.ok()?.then_some(best)
    }

    /// The nodes with Coq's own names as short as they can be.
    fn plain(&self, nodes: &[Node]) -> Vec<Node> {
        respelt(nodes, |tactic| self.opening.place.plain(tactic))
    }

    fn bulleted(&self, nodes: &[Node]) -> Listing {
        if self.trial.at_start.focused.len() > 1 {
            return Listing::bulleted(nodes, &[]).braced();
        }
        Listing::bulleted(nodes, &self.bullets_in_use())
    }

    /// The text of a listing, once Coq has accepted it.
    fn checked(&mut self, listing: &Listing, goals_left: usize) -> Answer<String> {
        self.checked_within(listing, goals_left, self.interrupt.into())
    }

    fn checked_within(
        &mut self,
        listing: &Listing,
        goals_left: usize,
        patience: Patience<'_>,
    ) -> Answer<String> {
        let mut draft = Draft { listing, clears: false, declares: false, goals_left };
        let keeps_the_type = match self.replay(&draft, patience) {
            Err(ProverError::Refused(_)) if !self.opening.forbidden.is_empty() => {
                draft.clears = true;
                self.replay(&draft, patience)?
            }
            other => other?,
        };
        if !keeps_the_type {
            draft.declares = true;
            self.replay(&draft, patience)?;
        }
        Ok(self.text(&draft))
    }

    /// Has Coq read the very text of a draft, and says whether it leaves the lemma's type as it was.
    fn replay(&mut self, draft: &Draft<'_>, patience: Patience<'_>) -> Answer<bool> {
        let opening = self.opening;
        let Extent::Lemma(frame) = &opening.extent else {
            let id = self.replay_inside(draft.listing.text(""))?;
            if draft.goals_left == 0 {
                let id = self.excuse_other_goals(id)?;
                self.ide.add(id, "Qed.", patience)?;
            }
            self.ide.open_proofs(patience)?;
            return Ok(true);
        };
        let above = [opening.settings(), opening.stated.clone()].concat();
        let text = self.text(draft);
        let is_at_stake = matches!(frame.scope, Scope::AdmittedInSection(_))
            && draft.goals_left == 0
            && !lexer::words(frame.header()).any(|word| word == "using");
        self.trial.replay_script(self.ide, &text, self.interrupt, |ide, start| {
            let id = ide.add_all(start, &above, patience)?;
            let id = Pieces::new(text.clone()).add_all(ide, id, patience)?;
            ide.open_proofs(patience)?;
            Ok(!is_at_stake || opening.unused_variables(ide, id, patience)? == opening.forbidden)
        })
    }

    fn text(&self, draft: &Draft<'_>) -> String {
        let mut first: Vec<_> = self.opening.mode.iter().map(|it| (*it).to_owned()).collect();
        let Extent::Lemma(frame) = &self.opening.extent else {
            // The rest of the proof is written in the mode that it had.
            let back = if first.is_empty() { "" } else { "Proof Mode \"Ltac2\".\n" };
            return Listing::plain(first).text("") + &draft.listing.text("") + back;
        };
        if draft.clears {
            first.push(format!("clear {}.", self.opening.forbidden.join(" ")));
        }
        format!(
            "{}\n{}{}{}\n",
            header(frame, draft, &self.opening.forbidden),
            Listing::plain(first).text(MARGIN),
            draft.listing.text(MARGIN),
            if draft.goals_left == 0 { frame.ending } else { "Admitted." }
        )
    }
}

fn respelt(nodes: &[Node], spell: impl Fn(&str) -> String) -> Vec<Node> {
    let mut nodes = nodes.to_vec();
    for node in &mut nodes {
        let tactics = match &mut node.work {
            Work::Tactics(tactics) => &mut tactics[..],
            Work::Backtracking(tactic) => std::slice::from_mut(tactic),
            Work::Open(_) | Work::Unified => &mut [],
        };
        for tactic in tactics {
            *tactic = spell(tactic);
        }
    }
    nodes
}

/// Keeps the dot after `simpl in *` from making the user's operator `*.`
fn set_off(tactic: &str) -> String {
    let ends_in_an_operator = lexer::tokens(tactic).last().is_some_and(|it| it.is_operator());
    if ends_in_an_operator { format!("{tactic} ") } else { tactic.to_owned() }
}

fn header(frame: &Frame, draft: &Draft<'_>, forbidden: &[String]) -> String {
    let using = match forbidden {
        _ if !draft.declares => "Proof".to_owned(),
        [] => "Proof using All".to_owned(),
        _ => format!("Proof using -({})", forbidden.join(" ")),
    };
    frame.header().replacen("Proof", &using, 1)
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
