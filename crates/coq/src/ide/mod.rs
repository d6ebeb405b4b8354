//! Coq's IDE protocol. Coq's own errors come back as [`ProverError::Refused`].

mod xml;

use super::launch::Launch;
use proofwire_bridge::process::Process;
use proofwire_core::{Interrupt, Limit, prover::ProverError};
use quick_xml::escape::escape;
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant, SystemTime},
};
use xml::{Element, Reply, read_reply};

const OPTIONS: [&str; 10] = [
    "-main-channel",
    "stdfds",
    "-q",
    "-quiet",
    "-async-proofs",
    "off",
    "-async-proofs-command-error-resilience",
    "off",
    "-async-proofs-tactic-error-resilience",
    "off",
];
const OLDEST_VERSION: [u32; 2] = [8, 16];
/// How long an interrupted Coq has to answer before it is killed.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) type Answer<T> = Result<T, ProverError>;

/// Coq's name for the state after a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StateId(u64);

/// When to stop waiting for Coq.
#[derive(Clone, Copy)]
pub(crate) struct Patience<'a> {
    interrupt: &'a Interrupt,
    deadline: Option<Instant>,
}

pub(crate) struct Ide {
    /// `None` once it has died, or been killed.
    process: Option<Process<Reply>>,
    pub(crate) initial: StateId,
    /// The last state of Coq's linear history, where that is known.
    tip: Option<StateId>,
    /// The states of that history after the initial one. Coq numbers them upwards, and none twice.
    history: Vec<StateId>,
    /// Until then, work goes on although the run's time is up or it was stopped.
    pub(crate) overtime: Option<Instant>,
    /// The compiled libraries that it has loaded, and when each was last changed.
    libraries: HashMap<PathBuf, Option<SystemTime>>,
}

/// A goal without its hypotheses.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) id: String,
    pub(crate) conclusion: String,
}

#[derive(Default)]
pub(crate) struct Goals {
    pub(crate) focused: Vec<Outline>,
    pub(crate) unfocused: usize,
    pub(crate) shelved: usize,
    pub(crate) given_up: usize,
}

impl<'a> From<&'a Interrupt> for Patience<'a> {
    fn from(interrupt: &'a Interrupt) -> Self {
        Self { interrupt, deadline: None }
    }
}

impl<'a> Patience<'a> {
    pub(crate) fn at_most(time: Duration, interrupt: &'a Interrupt) -> Self {
        Self { interrupt, deadline: Some(Instant::now() + time) }
    }
}

/// Takes Coq's own error out from among those that end the work.
pub(crate) fn attempt<T>(answer: Answer<T>) -> Answer<Result<T, String>> {
    match answer {
        Ok(value) => Ok(Ok(value)),
        Err(ProverError::Refused(message)) => Ok(Err(message)),
        Err(other) => Err(other),
    }
}

impl Ide {
    pub(crate) fn start(launch: &Launch, patience: Patience<'_>) -> Answer<Self> {
        let mut command = Command::new(&launch.program);
        command
            .args(OPTIONS)
            .args(&launch.options)
            .current_dir(&launch.folder)
            .stderr(Stdio::piped());
        let cannot =
            |why| ProverError::Broken(format!("cannot start {}: {why}", launch.program.display()));
        let process =
            Process::spawn(&mut command, read_reply).map_err(|it| cannot(it.to_string()))?;
        let mut ide = Self {
            process: Some(process),
            initial: StateId(0),
            tip: None,
            history: Vec::new(),
            overtime: None,
            libraries: HashMap::new(),
        };
        match ide.greet(patience) {
            Ok(()) => Ok(ide),
            Err(stopped @ ProverError::Stopped(_)) => Err(stopped),
            Err(error) => Err(cannot(error.to_string())),
        }
    }

    fn greet(&mut self, patience: Patience<'_>) -> Answer<()> {
        let about = self.call("About", "<unit/>", patience)?.value;
        let version = about.find("string").map_or("", |it| &it.text);
        let numbers: Vec<u32> = version.split(['.', '+']).map_while(|it| it.parse().ok()).collect();
        if numbers.as_slice() < OLDEST_VERSION.as_slice() {
            let [major, minor] = OLDEST_VERSION;
            return Err(ProverError::Broken(format!(
                "it is Coq {version}, and {major}.{minor} or later is needed"
            )));
        }
        self.initial = state_in(&self.call("Init", r#"<option val="none"/>"#, patience)?.value)?;
        self.tip = Some(self.initial);
        Ok(())
    }

    pub(crate) fn is_alive(&mut self) -> bool {
        self.process.as_mut().is_some_and(Process::is_running)
    }

    /// Whether a library has been compiled again since it was loaded.
    pub(crate) fn is_stale(&self) -> bool {
        self.libraries.iter().any(|(path, time)| modified(path) != *time)
    }

    pub(crate) fn holds(&self, state: StateId) -> bool {
        state == self.initial || self.history.binary_search_by_key(&state.0, |it| it.0).is_ok()
    }

    /// Puts one sentence after a state, in place of all that followed it. Only its syntax is checked.
    pub(crate) fn add(
        &mut self,
        after: StateId,
        sentence: &str,
        patience: Patience<'_>,
    ) -> Answer<StateId> {
        let (StateId(id), sentence) = (after, escape(sentence));
        self.history.truncate(self.history.partition_point(|it| it.0 <= id));
        if self.tip.take() != Some(after) {
            self.call("Edit_at", &format!(r#"<state_id val="{id}"/>"#), patience)?;
        }
        let argument = format!(
            r#"<pair><pair><pair><pair><string>{sentence}</string><int>-1</int></pair><pair><state_id val="{id}"/><bool val="false"/></pair></pair><int>0</int></pair><pair><int>1</int><int>0</int></pair></pair>"#
        );
        let added = state_in(&self.call("Add", &argument, patience)?.value)?;
        self.tip = Some(added);
        self.history.push(added);
        Ok(added)
    }

    pub(crate) fn add_all(
        &mut self,
        after: StateId,
        sentences: &[impl AsRef<str>],
        patience: Patience<'_>,
    ) -> Answer<StateId> {
        sentences
            .iter()
            .try_fold(after, |after, sentence| self.add(after, sentence.as_ref(), patience))
    }

    /// Runs what has been added, and names the proofs that are then open, innermost first.
    pub(crate) fn open_proofs(&mut self, patience: Patience<'_>) -> Answer<Vec<String>> {
        let value = self.call("Status", r#"<bool val="false"/>"#, patience)?.value;
        let Some([_, _, proofs, ..]) = value.find("status").map(|it| &it.children[..]) else {
            return Err(ProverError::Broken("Coq's answer has no status".into()));
        };
        Ok(proofs.children.iter().map(|name| name.text.clone()).collect())
    }

    /// Adds sentences after a state, and runs them.
    pub(crate) fn run_all(
        &mut self,
        after: StateId,
        sentences: &[impl AsRef<str>],
        patience: Patience<'_>,
    ) -> Answer<StateId> {
        let state = self.add_all(after, sentences, patience)?;
        self.open_proofs(patience)?;
        Ok(state)
    }

    /// Runs what has been added, and lists the goals that there then are.
    pub(crate) fn goals(&mut self, patience: Patience<'_>) -> Answer<Goals> {
        let wanted = format!(
            "<goal_flags><string>short</string>{}</goal_flags>",
            r#"<bool val="true"/>"#.repeat(4)
        );
        let value = self.call("Subgoals", &wanted, patience)?.value;
        let Some([focused, unfocused, shelved, given_up]) =
            value.find("goals").map(|it| &it.children[..])
        else {
            return Ok(Goals::default());
        };
        let outline = |goal: &Element| Outline {
            id: goal.find("string").map(|it| it.text.clone()).unwrap_or_default(),
            conclusion: goal.prose().to_owned(),
        };
        let levels =
            unfocused.children.iter().flat_map(|before_and_after| &before_and_after.children);
        Ok(Goals {
            focused: focused.children.iter().map(outline).collect(),
            unfocused: levels.map(|list| list.children.len()).sum(),
            shelved: shelved.children.len(),
            given_up: given_up.children.len(),
        })
    }

    /// Runs sentences at a state without changing it, and gives what they print.
    pub(crate) fn query(
        &mut self,
        at: StateId,
        sentences: &str,
        patience: Patience<'_>,
    ) -> Answer<Vec<String>> {
        let (StateId(id), sentences) = (at, escape(sentences));
        let argument = format!(
            r#"<pair><route_id val="0"/><pair><string>{sentences}</string><state_id val="{id}"/></pair></pair>"#
        );
        Ok(self.call("Query", &argument, patience)?.messages)
    }

    fn call(&mut self, name: &str, argument: &str, patience: Patience<'_>) -> Answer<Reply> {
        let overtime = self.overtime.filter(|until| Instant::now() < *until);
        match patience.interrupt.check() {
            Err(Limit::Time | Limit::Cancelled) if overtime.is_some() => {}
            other => other?,
        }
        // It is put back only when the two sides are known to be in step.
        let mut process =
            self.process.take().ok_or_else(|| ProverError::Broken("Coq is not running".into()))?;
        process.send(request(name, argument));
        let mut received = process.receive(patience.interrupt, patience.deadline);
        if overtime.is_some()
            && matches!(received, Err(ProverError::Stopped(Limit::Time | Limit::Cancelled)))
        {
            received = process.receive(&Interrupt::default(), overtime);
        }
        let mut reply = match received {
            Ok(reply) => reply,
            Err(ProverError::Stopped(limit)) => {
                // Only its end gives Coq's memory back.
                self.process = (limit != Limit::Memory && calm(&mut process)).then_some(process);
                return Err(limit.into());
            }
            Err(error) => return Err(error),
        };
        self.libraries
            .extend(reply.libraries.drain(..).map(|path| (path.clone(), modified(&path))));
        let failure = (reply.value.val != "good").then(|| reply.value.prose().trim());
        if matches!(failure, Some("Stack overflow." | "Out of memory.")) {
            return Err(Limit::Memory.into());
        }
        self.process = Some(process);
        match failure {
            Some(message) => Err(ProverError::Refused(brief(message))),
            None => Ok(reply),
        }
    }
}

fn request(name: &str, argument: &str) -> Vec<u8> {
    format!(r#"<call val="{name}">{argument}</call>"#).into_bytes()
}

/// Interrupts the call in progress, and says whether Coq is ready for another.
fn calm(process: &mut Process<Reply>) -> bool {
    let (never, deadline) = (Interrupt::default(), Some(Instant::now() + GRACE));
    if !process.nudge() || process.receive(&never, deadline).is_err() {
        return false;
    }
    // A signal that came just after the answer fails the next call instead.
    process.send(request("About", "<unit/>"));
    process.receive(&never, deadline).is_ok()
}

fn state_in(value: &Element) -> Answer<StateId> {
    let id = value.find("state_id").and_then(|it| it.val.parse().ok());
    id.map(StateId).ok_or_else(|| ProverError::Broken("Coq's answer names no state".into()))
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|it| it.modified()).ok()
}

/// An error on one line, without its full stop or the list of hypotheses that the goal shows anyway.
fn brief(message: &str) -> String {
    let is_hypothesis = |line: &&str| {
        let second = line.split_whitespace().nth(1);
        line.starts_with(' ')
            || matches!(second, Some(":" | ":="))
            || line.split(' ').next().is_some_and(|it| it.ends_with(','))
    };
    let lines: Vec<_> = match message.strip_prefix("In environment\n") {
        Some(rest) if !rest.lines().all(|line| is_hypothesis(&line)) => {
            rest.lines().skip_while(is_hypothesis).collect()
        }
        _ => vec![message],
    };
    squeezed(&lines.join(" ")).trim_end_matches('.').to_owned()
}

pub(crate) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
