//! Any prover that speaks one JSON object a line.

mod backend;
mod messages;
mod words;

use crate::process::{Process, lines};
use messages::{
    Applied, BINDING_PROTOCOL, Bound, Description, Finished, Named, Opened, PROTOCOL, RemoteGoal,
    Request, Tested, Theorem,
};
use proofwire_core::{
    Interrupt, Variable, canonical, did_you_mean,
    prover::{
        Alternative, GoalText, Problem, Proof, Prover, ProverError, Statement, Subject, Verdict,
        Vocabulary,
    },
    variables::{Match, Part, Value, whole_argument},
};
use serde::de::DeserializeOwned;
use std::{
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    path::Path,
    process::Command,
    rc::Rc,
};

pub struct JsonProver {
    program: String,
    args: Vec<String>,
    problem: Option<String>,
    /// `None` after a hang, a death or nonsense. The next theorem starts it again.
    process: Option<Process<Vec<u8>>>,
    description: Description,
    theorems: Vec<Theorem>,
    start_state: Rc<str>,
}

/// A tactic or an atom with its arguments.
pub struct Call {
    name: String,
    args: Vec<String>,
}

/// The n-th alternative of a tactic.
#[derive(Clone)]
pub struct Choice {
    tactic: Rc<Call>,
    index: u64,
}

impl JsonProver {
    /// Starts `command`, split as a shell would split it, and has it open `problem`.
    pub fn start(
        command: &str,
        problem: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, ProverError> {
        let words = words::split(command).ok_or_else(|| {
            ProverError::Broken(format!("the command `{command}` has an unclosed quote"))
        })?;
        let (program, args) = words
            .split_first()
            .ok_or_else(|| ProverError::Broken("the prover's command is empty".into()))?;
        let mut prover = Self {
            program: program.clone(),
            args: args.to_vec(),
            problem: problem.map(|path| path.to_string_lossy().into_owned()),
            process: None,
            description: Description::default(),
            theorems: Vec::new(),
            start_state: "".into(),
        };
        prover.launch(interrupt)?;
        Ok(prover)
    }

    fn launch(&mut self, interrupt: &Interrupt) -> Result<(), ProverError> {
        let process = Process::spawn(Command::new(&self.program).args(&self.args), lines);
        self.process = Some(process.map_err(|error| {
            ProverError::Broken(format!("cannot start the prover `{}`: {error}", self.program))
        })?);
        self.greet(interrupt).inspect_err(|_| self.process = None)
    }

    fn greet(&mut self, interrupt: &Interrupt) -> Result<(), ProverError> {
        self.description = self.ask(&Request::Describe, interrupt)?;
        if !(1..=PROTOCOL).contains(&self.description.protocol) {
            let message = format!(
                "the prover speaks protocol {}, and this Proofwire speaks protocols 1 to {PROTOCOL}",
                self.description.protocol
            );
            return Err(ProverError::Broken(message));
        }
        if let Some(problem) = self.problem.clone() {
            self.theorems =
                self.ask::<Opened>(&Request::Open { problem: &problem }, interrupt)?.theorems;
        }
        Ok(())
    }

    fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Request<'_>,
        interrupt: &Interrupt,
    ) -> Result<T, ProverError> {
        // It is put back only after a well-formed reply: otherwise the two sides may be out of step.
        let mut process = self
            .process
            .take()
            .ok_or_else(|| ProverError::Broken("the prover is not running".into()))?;
        let mut bytes =
            serde_json::to_vec(request).map_err(|error| ProverError::Broken(error.to_string()))?;
        bytes.push(b'\n');
        process.send(bytes);
        let line = process.receive(interrupt, None)?;
        let nonsense = |error: serde_json::Error| {
            let shown: String =
                String::from_utf8_lossy(line.trim_ascii()).chars().take(200).collect();
            ProverError::Broken(format!(
                "the prover answered nonsense ({error}): {}",
                shown.escape_debug()
            ))
        };
        let reply: serde_json::Value = serde_json::from_slice(&line).map_err(nonsense)?;
        let answer = match reply.get("error").filter(|message| !message.is_null()) {
            Some(message) => Err(ProverError::Broken(format!(
                "the prover says: {}",
                message.as_str().map_or_else(|| message.to_string(), str::to_owned)
            ))),
            None => Ok(serde_json::from_value(reply).map_err(nonsense)?),
        };
        self.process = Some(process);
        answer
    }

    fn alternative(
        &mut self,
        state: &str,
        goal: &RemoteGoal,
        choice: &Choice,
        interrupt: &Interrupt,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let Call { name, args } = choice.tactic.as_ref();
        match self.ask(
            &Request::Apply { state, goal: &goal.id, tactic: name, args, index: choice.index },
            interrupt,
        )? {
            Applied { subgoals: None, .. } => Ok(None),
            Applied { subgoals: Some(subgoals), state: Some(state) } => {
                Ok(Some(Alternative { state, subgoals, justification: choice.clone() }))
            }
            Applied { state: None, .. } => {
                self.process = None;
                Err(ProverError::Broken(
                    "the prover answered nonsense: subgoals without a `state`".into(),
                ))
            }
        }
    }

    /// Takes the proof's steps again one after another, for a state that has all of them.
    fn replay(
        &mut self,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Option<Rc<str>>, ProverError> {
        let mut state = Rc::clone(&self.start_state);
        let mut pending: Vec<_> =
            proof.nodes().first().map(|root| root.goal.clone()).into_iter().collect();
        for node in proof.nodes() {
            let (Some(goal), Some(choice)) = (pending.pop(), node.justification) else {
                return Ok(None);
            };
            let again = self.alternative(&state, &goal, choice, interrupt)?;
            let Some(again) = again.filter(|it| it.subgoals.len() == node.subgoals) else {
                return Ok(None);
            };
            state = again.state;
            pending.extend(again.subgoals.into_iter().rev());
        }
        Ok(Some(state))
    }
}

fn resolve(offered: &[Named], what: &str, name: &str, args: &[String]) -> Result<Call, String> {
    let alike = || offered.iter().find(|each| canonical(&each.name) == canonical(name));
    match offered.iter().find(|each| each.name == name).or_else(alike) {
        Some(found) => Ok(Call { name: found.name.clone(), args: args.to_vec() }),
        None => Err(format!(
            "the prover has no {what} `{name}`{}",
            did_you_mean(name, offered.iter().map(|each| each.name.as_str()))
        )),
    }
}

impl Prover for JsonProver {
    type State = Rc<str>;
    type Goal = RemoteGoal;
    type Tactic = Rc<Call>;
    type Atom = Call;
    type Alternatives = Choice;
    type Justification = Choice;

    fn independent(&self) -> bool {
        self.description.independent
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Rc<Call>, String> {
        resolve(&self.description.tactics, "tactic", name, args).map(Rc::new)
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Call, String> {
        resolve(&self.description.types, "goal type", name, args)
    }

    fn holds(
        &mut self,
        at: Subject<'_, Self>,
        Call { name, args }: &Call,
    ) -> Result<bool, ProverError> {
        let request = Request::Test { state: at.state, goal: &at.goal.id, r#type: name, args };
        Ok(self.ask::<Tested>(&request, at.interrupt)?.holds)
    }

    fn find_match(
        &mut self,
        at: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
    ) -> Result<Option<Match>, ProverError> {
        let wanted: Vec<_> = wanted.iter().map(Variable::as_str).collect();
        if self.description.protocol < BINDING_PROTOCOL {
            return Err(ProverError::Broken(format!(
                "`{name}` cannot bind `?{}`: the prover speaks protocol {}, and binding variables needs protocol {BINDING_PROTOCOL}",
                wanted.join("`, `?"),
                self.description.protocol
            )));
        }
        let args = args.iter().map(|parts| whole_argument(parts)).collect::<Result<Vec<_>, _>>()?;
        let Call { name, args } = &self.atom(name, &args).map_err(ProverError::Refused)?;
        let (state, goal) = (at.state, &at.goal.id);
        let request = Request::Match { state, goal, r#type: name, args, wanted: &wanted, index };
        let Some(given) = self.ask::<Bound>(&request, at.interrupt)?.bindings else {
            return Ok(None);
        };
        let binding = |variable: &str| match given.get(variable).and_then(|it| it.as_str()) {
            Some(value) => Ok((variable.into(), Value::found(value, value))),
            None => Err(ProverError::Broken(format!(
                "the prover's match of `{name}` has no string for `{variable}`"
            ))),
        };
        Ok(Some(Match::new(wanted.into_iter().map(binding).collect::<Result<_, _>>()?)))
    }

    fn apply(&mut self, _: Subject<'_, Self>, tactic: &Rc<Call>) -> Result<Choice, ProverError> {
        Ok(Choice { tactic: Rc::clone(tactic), index: 0 })
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        choice: &mut Choice,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let alternative = self.alternative(at.state, at.goal, choice, at.interrupt);
        choice.index += 1;
        alternative
    }

    fn fingerprint(&self, goal: &RemoteGoal) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(&goal.text)
    }

    fn show(&self, goal: &RemoteGoal) -> GoalText {
        GoalText::new(Vec::new(), goal.text.to_string())
    }

    fn check(
        &mut self,
        state: &Rc<str>,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        let whole = if proof.is_threaded() {
            Some(Rc::clone(state))
        } else {
            self.replay(proof, interrupt)?
        };
        let Some(state) = whole else {
            return Ok(Verdict::Rejected("the prover did not repeat the proof's steps".into()));
        };
        Ok(match self.ask(&Request::Finish { state: &state }, interrupt)? {
            Finished { accepted: true } => Verdict::Accepted { assumes: Vec::new() },
            Finished { accepted: false } => Verdict::Rejected("its check said no".into()),
        })
    }
}

impl Problem for JsonProver {
    fn theorems(&self) -> Vec<Statement> {
        self.theorems
            .iter()
            .map(|theorem| Statement::new(&theorem.name, theorem.goal.text.as_ref()))
            .collect()
    }

    fn start(
        &mut self,
        theorem: usize,
        interrupt: &Interrupt,
    ) -> Result<(Rc<str>, RemoteGoal), ProverError> {
        if self.process.is_none() {
            self.launch(interrupt)?;
        }
        let theorem = self
            .theorems
            .get(theorem)
            .ok_or_else(|| ProverError::Broken("the prover no longer lists this theorem".into()))?;
        self.start_state = Rc::clone(&theorem.state);
        Ok((Rc::clone(&theorem.state), theorem.goal.clone()))
    }

    fn vocabulary(&self) -> Vocabulary {
        let entries = |all: &[Named]| all.iter().map(Named::entry).collect();
        Vocabulary::new(entries(&self.description.tactics), entries(&self.description.types))
    }
}
