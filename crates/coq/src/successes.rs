//! Each success of a tactic in turn, although a sentence commits to its first.

use super::{
    ide::{Answer, Ide, attempt},
    lexer,
    ltac::{
        bracketed,
        branch::Branch,
        shape::{GoalMatch, Shape, bind, shape, succeeds_at_most_once},
    },
    trial::{GoalKey, OpenGoal, State, Trial},
};
use proofwire_core::{Interrupt, prover::ProverError};
use std::rc::Rc;

/// Ltac cannot skip a success, but Ltac2 can. These modules define no lemma and no hint.
const LOAD_LTAC2: &str = "Require Ltac2.Init Ltac2.Control Ltac2.Int Ltac2.Ltac1.";
/// Starts the lines that a probe prints.
pub(crate) const MARK: &str = "proofwire:";

/// What is left to try, the next last.
pub struct Successes {
    ways: Vec<Way>,
    /// Coq's last error, to be given if there is no success at all.
    complaint: Option<String>,
    blame: Blame,
}

/// What to say of a tactic that has no success.
#[derive(Clone)]
pub(crate) enum Blame {
    /// Coq's message about our own Ltac would mean nothing to the user.
    None,
    Coqs,
    Ours(String),
}

/// One success of a tactic, counted from 0.
#[derive(Clone)]
pub(crate) struct Way {
    pub(crate) tactic: Rc<str>,
    pub(crate) success: usize,
}

impl Way {
    pub(crate) fn run(
        &self,
        trial: &mut Trial,
        ide: &mut Ide,
        at: (State, GoalKey),
        interrupt: &Interrupt,
    ) -> Answer<(State, Vec<OpenGoal>)> {
        let Self { tactic, success } = self;
        if *success == 0 {
            return trial.step(ide, at, None, tactic, interrupt);
        }
        let skipping = format!(
            "let skipping_ := ltac2:(tactic_ |- let rec skip_ count_ run_ := \
             match Ltac2.Control.case run_ with \
             | Ltac2.Init.Err error_ => Ltac2.Control.zero error_ \
             | Ltac2.Init.Val found_ => let ( _ , more_ ) := found_ in \
             match Ltac2.Int.equal count_ 0 with Ltac2.Init.true => () \
             | Ltac2.Init.false => skip_ (Ltac2.Int.sub count_ 1) (fun _ => more_ Ltac2.Init.Not_found) end end \
             in skip_ {success} (fun _ => Ltac2.Ltac1.run tactic_) ) in skipping_ ltac:(idtac; {} )",
            bracketed(tactic)
        );
        trial.step(ide, at, Some(LOAD_LTAC2), &skipping, interrupt)
    }
}

impl Successes {
    pub(crate) fn new(tactic: Rc<str>, blame: Blame) -> Self {
        Self { ways: vec![Way { tactic, success: 0 }], complaint: None, blame }
    }

    /// Forgets what is left, and says whether there was anything.
    pub(crate) fn abandon(&mut self) -> bool {
        !std::mem::take(&mut self.ways).is_empty()
    }

    pub(crate) fn next(
        &mut self,
        trial: &mut Trial,
        ide: &mut Ide,
        at: (State, GoalKey),
        interrupt: &Interrupt,
    ) -> Answer<Option<(Way, State, Vec<OpenGoal>)>> {
        while let Some(way) = self.ways.pop() {
            if way.success == 0
                && let Some(branches) = branches(&way.tactic, trial, ide, at, interrupt)?
            {
                self.ways.extend(
                    branches.into_iter().rev().map(|it| Way { tactic: it.into(), success: 0 }),
                );
                continue;
            }
            if way.success == 1 {
                let only = format!("exactly_once {}", bracketed(&way.tactic));
                if attempt(trial.probe(ide, at, &only, interrupt))?.is_ok() {
                    continue;
                }
            }
            match attempt(way.run(trial, ide, at, interrupt))? {
                Ok((state, subgoals)) => {
                    self.blame = Blame::None;
                    if !succeeds_at_most_once(&way.tactic) {
                        self.ways.push(Way { success: way.success + 1, ..way.clone() });
                    }
                    return Ok(Some((way, state, subgoals)));
                }
                // An uncaught exception only says that there is no further success.
                Err(message)
                    if way.success > 0
                        && message.contains("Ltac2")
                        && !message.contains("Uncaught") =>
                {
                    return Err(ProverError::Refused(format!(
                        "a tactic's later successes need Ltac2: {message}"
                    )));
                }
                Err(message) => {
                    if reaches_out(&message) {
                        self.ways.clear();
                    }
                    self.complaint = Some(message);
                }
            }
        }
        Ok(None)
    }

    /// Coq's message, if the tactic has not succeeded and the message is about the user's own text.
    pub(crate) fn complaint(&self) -> Option<&str> {
        match &self.blame {
            Blame::None => None,
            Blame::Coqs => self.complaint.as_deref(),
            Blame::Ours(message) => Some(message),
        }
    }
}

/// Whether a `fail` has a level, by which it gets past the choices around it, and so a `failed` wire.
pub(crate) fn reaches_out(message: &str) -> bool {
    message.starts_with("Tactic failure") && message.ends_with(')') && message.contains("(level ")
}

/// Tactics whose successes, one after another, are exactly this one's. Taking `+` and `multimatch`
/// apart here spares repeating the earlier successes for each later one.
fn branches(
    tactic: &str,
    trial: &mut Trial,
    ide: &mut Ide,
    at: (State, GoalKey),
    interrupt: &Interrupt,
) -> Answer<Option<Vec<String>>> {
    // `fail 1` reaches past its own branch.
    let words: Vec<_> = lexer::words(tactic).collect();
    if words.windows(2).any(|pair| pair[0].ends_with("fail") && pair[1].parse::<u32>().is_ok()) {
        return Ok(None);
    }
    let (before, choosing) = match shape(tactic) {
        Shape::Plus(parts) => return Ok(Some(parts.into_iter().map(str::to_owned).collect())),
        Shape::Then(parts) if parts.len() == 2 && parts[0] == "intros" => {
            ("intros; ", shape(parts[1]))
        }
        other => ("", other),
    };
    let Shape::MatchGoal(GoalMatch { head, branches }) = choosing else { return Ok(None) };
    if !head.starts_with("multimatch") {
        return Ok(None);
    }
    let branches: Vec<_> =
        branches.iter().map(|(pattern, body)| Branch::new(pattern, body)).collect();
    let mut listing = String::new();
    for (number, Branch { lead, variables, .. }) in branches.iter().enumerate() {
        // Only a variable's name is sure to be read back as the term that was printed.
        let tests: String = variables.iter().map(|it| format!("Init.Ltac.is_var {it}; ")).collect();
        let names = variables.join(" ");
        listing += &format!(
            r#"| {lead}(tryif ({tests}idtac) then idtac "{MARK}" "{number}" {names} else idtac "{MARK}") ; fail "#
        );
    }
    let listing = format!("{before}try ({head} {listing}end)");
    let Ok(printed) = attempt(trial.probe(ide, at, &listing, interrupt))? else { return Ok(None) };
    let chosen = printed.iter().filter_map(|line| line.strip_prefix(MARK)).map(|line| {
        let mut words = line.split_whitespace();
        let branch = branches.get(words.next()?.parse::<usize>().ok()?)?;
        let bound: Vec<_> = branch.variables.iter().zip(words).collect();
        Some(format!("{before}{}", bracketed(&bind(&bound, &branch.action))))
    });
    Ok(chosen.collect())
}
