//! The prover's thread. It runs a plan to its end at full speed, and answers questions meanwhile.

use super::plan::{Plan, Turn};
use proofwire_core::{
    Interrupt, Limit, TypeText,
    prover::{GoalText, ProverError},
};
use proofwire_runner::{
    Limits, Options, Outcome, Report, Run, Session, Status, Stretch, Target, open, prover_thread,
};
use std::{
    sync::mpsc::{self, Receiver, Sender},
    time::Duration,
};

/// For an earlier theorem that may have no proof.
const TIME_PER_LEMMA: Duration = Duration::from_secs(1);
const REPAINT_DELAY: Duration = Duration::from_millis(25);
pub(in crate::debug) const MOST_ALTERNATIVES: usize = 12;

/// A goal, in the state after a step.
pub(in crate::debug) type Moment = (usize, usize);

pub(super) enum Question {
    Types(Vec<(Moment, TypeText)>),
    Alternatives(Moment, String, Vec<String>),
}

pub(super) enum News {
    Lemmas(Lemmas),
    Stretch(Stretch),
    Reshaped(Stretch),
    /// A fold left a goal with no place to go on from.
    Stranded,
    Types(Vec<((Moment, TypeText), Result<bool, String>)>),
    Alternatives(Moment, Result<Vec<Vec<GoalText>>, String>),
}

/// The earlier theorems of the file, which a run may use once they are proved.
#[derive(Clone, Default)]
pub(in crate::debug) struct Lemmas {
    pub(in crate::debug) tried: usize,
    pub(in crate::debug) total: usize,
    pub(in crate::debug) unproved: Vec<String>,
}

enum Order {
    Run(Box<Job>),
    Ask(Question, Interrupt),
}

struct Job {
    plan: Plan,
    limits: Limits,
    interrupt: Interrupt,
    news: Sender<News>,
    ctx: egui::Context,
}

/// Keeps one problem loaded. Its thread ends when this is dropped.
pub(super) struct Worker {
    orders: Sender<Order>,
    pub(super) news: Receiver<News>,
    /// Of the job, and of the questions about it.
    interrupts: Vec<Interrupt>,
}

impl Worker {
    pub(super) fn start() -> std::io::Result<Self> {
        let (orders, received) = mpsc::channel();
        prover_thread().spawn(move || serve(&received))?;
        Ok(Self { orders, news: mpsc::channel().1, interrupts: Vec::new() })
    }

    pub(super) fn run(&mut self, plan: Plan, limits: Limits, ctx: &egui::Context) {
        self.cancel();
        let (news, received) = mpsc::channel();
        self.news = received;
        let job = Job { plan, limits, interrupt: self.interrupt(), news, ctx: ctx.clone() };
        self.orders.send(Order::Run(Box::new(job))).ok();
    }

    pub(super) fn ask(&mut self, question: Question) {
        let interrupt = self.interrupt();
        self.orders.send(Order::Ask(question, interrupt)).ok();
    }

    /// Stops the work in hand. Questions about the run so far can still be asked.
    pub(super) fn cancel(&mut self) {
        self.interrupts.drain(..).for_each(|it| it.raise(Limit::Cancelled));
    }

    fn interrupt(&mut self) -> Interrupt {
        self.interrupts.push_mut(Interrupt::default()).clone()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn serve(orders: &Receiver<Order>) {
    let (mut session, mut lemmas, mut next) = (None, Vec::new(), None);
    while let Some(order) = next.take().or_else(|| orders.recv().ok()) {
        let Order::Run(job) = order else { continue };
        let mut attempt = || {
            let task = &job.plan.task;
            let session = match &mut session {
                Some(open) => open,
                none => none.insert(
                    open(&task.source, task.prover.as_ref(), &job.interrupt)
                        .map_err(|error| Status::Error(error.to_string()))?,
                ),
            };
            job.prove_lemmas(session.as_mut(), &mut lemmas)?;
            job.run(session.as_mut(), orders)
        };
        match attempt() {
            Ok(following) => next = following,
            Err(status) => {
                job.tell(News::Stretch(Stretch::end(Outcome::new(
                    Report::unstarted(status),
                    None,
                ))));
            }
        }
    }
}

impl Job {
    fn tell(&self, news: News) {
        if self.news.send(news).is_ok() {
            self.ctx.request_repaint_after(REPAINT_DELAY);
        }
    }

    /// `known` has how each ended before an edit. Only those that failed in good time are tried again.
    fn prove_lemmas(
        &self,
        session: &mut dyn Session,
        known: &mut Vec<Status>,
    ) -> Result<(), Status> {
        let theorems = if session.learns_from_proofs() { session.theorems() } else { Vec::new() };
        let total = self.theorem().unwrap_or(usize::MAX).min(theorems.len());
        let mut lemmas = Lemmas { total, ..Lemmas::default() };
        known.resize(total, Status::Open);
        for (index, status) in known.iter_mut().enumerate() {
            self.interrupt.check().map_err(Status::Limit)?;
            let is_provable = self.plan.provable.as_ref().and_then(|it| it.get(index).copied());
            if matches!(status, Status::Open | Status::Failed(_)) && is_provable != Some(false) {
                self.tell(News::Lemmas(lemmas.clone()));
                let mut limits = self.limits;
                if is_provable.is_none() {
                    limits.time = limits.time.min(Some(TIME_PER_LEMMA));
                }
                let (target, watch) = (Target::Theorem(index), limits.watch(Interrupt::default()));
                let strategy = &self.plan.strategy;
                *status =
                    session.prove(strategy, &target, Options::default(), watch.interrupt()).status;
            }
            lemmas.tried += 1;
            if !matches!(status, Status::Proved { .. }) {
                lemmas.unproved.push(theorems[index].name.clone());
            }
        }
        self.tell(News::Lemmas(lemmas));
        Ok(())
    }

    fn theorem(&self) -> Option<usize> {
        match self.plan.task.target {
            Target::Theorem(theorem) | Target::Inside { theorem, .. } => Some(theorem),
            _ => None,
        }
    }

    /// Returns the order to run something else, once there is one.
    fn run(
        &self,
        session: &mut dyn Session,
        orders: &Receiver<Order>,
    ) -> Result<Option<Order>, Status> {
        let Plan { strategy, task, start, turns, .. } = &self.plan;
        if let Some(theorem) = self.theorem() {
            // A fault here comes again, with its message, when the run begins.
            session.prepare(theorem, &self.interrupt).ok();
        }
        let mut watch = Some(self.limits.watch(self.interrupt.clone()));
        let mut run = session.begin(strategy, &task.target, Options::default(), &self.interrupt)?;
        if let Some(start) = start {
            run.start_at(start).map_err(|invalid| Status::Error(invalid.to_string()))?;
        }
        let (mut turns, mut steps, mut conclusions) = (turns.iter().peekable(), 0, Vec::new());
        loop {
            let order = if watch.is_some() { orders.try_recv().ok() } else { orders.recv().ok() };
            match order {
                Some(Order::Ask(question, interrupt)) => {
                    self.answer(run.as_mut(), question, interrupt)
                }
                None if watch.is_some() => {
                    while let Some((_, turn)) = turns.next_if(|(at, _)| *at <= steps) {
                        self.turn(run.as_mut(), turn, &conclusions);
                    }
                    let stretch = run.step(&self.interrupt);
                    if turns.peek().is_some() {
                        conclusions.extend(
                            stretch.new_goals().iter().map(|it| it.text.conclusion.clone()),
                        );
                    }
                    steps += 1;
                    watch.take_if(|_| stretch.is_end());
                    self.tell(News::Stretch(stretch));
                }
                other => return Ok(other),
            }
        }
    }

    fn turn(&self, run: &mut dyn Run, turn: &Turn, conclusions: &[String]) {
        match turn {
            Turn::Steer { goal, conclusion, alternative } => {
                if conclusions.get(*goal) == Some(conclusion) {
                    run.steer(*goal, *alternative);
                }
            }
            Turn::Reshape(it) => self.tell(run.reshape(it).map_or(News::Stranded, News::Reshaped)),
        }
    }

    fn answer(&self, run: &mut dyn Run, question: Question, interrupt: Interrupt) {
        let watch = self.limits.watch(interrupt);
        let (interrupt, words) = (watch.interrupt(), |error: ProverError| error.to_string());
        self.tell(match question {
            Question::Types(asked) => {
                let answers = asked.into_iter().map(|((step, goal), goal_type)| {
                    let answer = run.has_type(step, goal, &goal_type, interrupt);
                    (((step, goal), goal_type), answer.map_err(words))
                });
                News::Types(answers.collect())
            }
            Question::Alternatives((step, goal), name, args) => {
                let found =
                    run.alternatives(step, goal, (&name, &args), MOST_ALTERNATIVES, interrupt);
                News::Alternatives((step, goal), found.map_err(words))
            }
        });
    }
}
