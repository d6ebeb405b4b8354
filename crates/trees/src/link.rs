//! The conversation with an adapter.
//!
//! A request is a line with a JSON array of strings. Its one reply is a line with [`MARK`] and then
//! `{"ok": …}`, `{"refused": WHY}` or `"stopped"`. Other lines are the prover's own chatter. A goal is
//! named by a state and its index there, and states last until the next `begin`.
//!
//! | Request | Reply |
//! |---|---|
//! | None, at the start | [`Greeting`] |
//! | `read` CONTEXT LINE TEXT `strict`\|`lenient` | The context after the text. The first is 0 |
//! | `begin` CONTEXT LINE TEXT `whole`\|`inside` | [`Begun`] |
//! | `vet` CONTEXT TACTIC | `null`, unless it is refused |
//! | `parse` TERM | A [`Tree`] |
//! | `goal` STATE INDEX | [`SentGoal`] |
//! | `print` STATE INDEX | The text of each hypothesis, and of the conclusion |
//! | `subterm` STATE INDEX FORMULA PLACE | Its text, as a tactic would take it |
//! | `rewrites` STATE INDEX | A [`SentRewrite`] for each way to rewrite the conclusion once |
//! | `apply` STATE INDEX TACTIC | [`Answer`] |
//! | `shared` STATE INDEX NAME HYPOTHESIS ARGUMENT… | [`Answer`]. HYPOTHESIS is an index, or empty |
//! | `next` REST | [`Answer`] |
//! | `replay` SCRIPT ENDING | [`Replayed`], from what was begun |
//! | `spell` SCRIPT | The script as the prover's files have it |
//! | `stop` | None of its own. It hurries the reply that is due |

use crate::{Launch, term::Tree};
use proofwire_bridge::process::{Process, lines};
use proofwire_core::{Interrupt, Limit, prover::ProverError};
use serde::{
    Deserialize,
    de::{DeserializeOwned, IgnoredAny},
};
use std::{
    process::Stdio,
    time::{Duration, Instant},
};

const MARK: &str = "proofwire> ";
/// For a prover to heed `stop`, and to end once its input has.
const GRACE: Duration = Duration::from_secs(1);
const TIME_TO_START: Duration = Duration::from_secs(300);
const MAX_CHATTER_BYTES: usize = 2000;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Reply<T> {
    Ok(T),
    /// If it is empty, the chatter says why.
    Refused(String),
    Stopped,
}

#[derive(Deserialize)]
struct Greeting {
    /// The one that proves, which need not be the one that was started.
    process: u32,
}

#[derive(Deserialize)]
pub(crate) struct Begun {
    pub(crate) state: u64,
    pub(crate) goal: SentGoal,
    /// How many other goals the proof has at that point.
    pub(crate) others: usize,
    /// The tactics that brought it into shape, with which a script must start.
    pub(crate) opening: Vec<String>,
}

#[derive(Deserialize)]
pub(crate) struct SentGoal {
    pub(crate) hypotheses: Vec<Tree>,
    pub(crate) conclusion: Tree,
    pub(crate) unknowns: bool,
}

#[derive(Deserialize)]
pub(crate) struct SentRewrite {
    pub(crate) tactic: String,
    pub(crate) conclusion: Tree,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Answer {
    /// The subgoals take the goal's place in the new state.
    Step { state: u64, subgoals: Vec<SentGoal>, tactic: String, skipped: usize, rest: u64 },
    /// There is no further alternative, perhaps for a reason.
    Exhausted(String),
}

#[derive(Deserialize)]
pub(crate) struct Replayed {
    /// The goals before the ending.
    pub(crate) left: usize,
    pub(crate) oracles: Vec<String>,
}

/// When to give up waiting.
#[derive(Clone, Copy)]
pub(crate) struct Patience<'a> {
    pub(crate) interrupt: &'a Interrupt,
    pub(crate) deadline: Option<Instant>,
}

impl<'a> From<&'a Interrupt> for Patience<'a> {
    fn from(interrupt: &'a Interrupt) -> Self {
        Self { interrupt, deadline: None }
    }
}

/// Waits for a while, whatever has become of the run.
pub(crate) fn within<T>(time: Duration, work: impl FnOnce(Patience<'_>) -> T) -> T {
    work(Patience { interrupt: &Interrupt::default(), deadline: Some(Instant::now() + time) })
}

pub(crate) struct Link {
    /// `None` once the prover has died or been killed.
    process: Option<Process<Vec<u8>>>,
    /// The start of what it has printed since the last request.
    chatter: String,
}

impl Link {
    pub(crate) fn start(mut launch: Launch, interrupt: &Interrupt) -> Result<Self, ProverError> {
        let program = launch.command.get_program().to_string_lossy().into_owned();
        let process = Process::spawn(launch.command.stderr(Stdio::piped()), lines)
            .map_err(|error| ProverError::Broken(format!("cannot start {program}: {error}")))?;
        process.send(launch.adapter.into_bytes());
        let mut link = Self { process: Some(process), chatter: String::new() };
        let patience = Patience { interrupt, deadline: Some(Instant::now() + TIME_TO_START) };
        match link.reply::<Greeting>(patience) {
            Ok(greeting) => link.running()?.count_growth_of(greeting.process),
            Err(ProverError::Stopped(limit)) => return Err(limit.into()),
            Err(error) => {
                return Err(ProverError::Broken(format!("{program} did not start: {error}")));
            }
        }
        Ok(link)
    }

    pub(crate) fn is_alive(&mut self) -> bool {
        self.process.as_mut().is_some_and(Process::is_running)
    }

    pub(crate) fn ask<T: DeserializeOwned>(
        &mut self,
        request: &[&str],
        patience: Patience<'_>,
    ) -> Result<T, ProverError> {
        patience.interrupt.check()?;
        self.send(request)?;
        self.reply(patience)
    }

    fn running(&mut self) -> Result<&mut Process<Vec<u8>>, ProverError> {
        self.process.as_mut().ok_or_else(|| ProverError::Broken("the prover has ended".into()))
    }

    fn send(&mut self, request: &[&str]) -> Result<(), ProverError> {
        self.chatter.clear();
        let line = format!("{}\n", serde_json::Value::from(request));
        self.running()?.send(line.into_bytes());
        Ok(())
    }

    fn reply<T: DeserializeOwned>(&mut self, patience: Patience<'_>) -> Result<T, ProverError> {
        let fault = match self.receive(patience) {
            Ok(Reply::Ok(answer)) => return Ok(answer),
            Ok(Reply::Refused(why)) => {
                let why = if why.is_empty() { self.chatter.trim().to_owned() } else { why };
                return Err(ProverError::Refused(why));
            }
            // Nobody asked it to stop, so it ran out of stack or heap.
            Ok(Reply::Stopped) => Limit::Memory.into(),
            Err(ProverError::Stopped(limit)) if limit != Limit::Memory && self.heeds_stop() => {
                return Err(limit.into());
            }
            Err(ProverError::Broken(why)) if !self.chatter.trim().is_empty() => {
                ProverError::Broken(format!("{why}; it printed: {}", self.chatter.trim()))
            }
            Err(fault) => fault,
        };
        self.process = None;
        Err(fault)
    }

    fn heeds_stop(&mut self) -> bool {
        self.send(&["stop"]).is_ok() && within(GRACE, |it| self.receive::<IgnoredAny>(it)).is_ok()
    }

    fn receive<T: DeserializeOwned>(
        &mut self,
        patience: Patience<'_>,
    ) -> Result<Reply<T>, ProverError> {
        loop {
            let line = self.running()?.receive(patience.interrupt, patience.deadline)?;
            if let Some(reply) = line.strip_prefix(MARK.as_bytes()) {
                return serde_json::from_slice(reply).map_err(|error| {
                    ProverError::Broken(format!("cannot read the prover's reply: {error}"))
                });
            }
            if self.chatter.len() < MAX_CHATTER_BYTES {
                self.chatter +=
                    &String::from_utf8_lossy(&line[..line.len().min(MAX_CHATTER_BYTES)]);
            }
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            process.dismiss(GRACE);
        }
    }
}
