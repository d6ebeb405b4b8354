//! The prover's side of a run. It runs a plan to its end at full speed, and answers questions meanwhile.

use super::{
    fitting::Trial,
    plan::{Plan, Turn},
};
use proofwire_core::{
    TypeText,
    prover::{GoalText, ProverError, Script},
};
use proofwire_runner::{Bench, Bindings, Lemmas, Limits, Link, Run, Status, Stretch, Watch};
use std::time::Instant;

pub(in crate::debug) const MOST_ALTERNATIVES: usize = 12;
pub(in crate::debug) const MOST_ROUTES: usize = 200;

/// A goal, in the state after a step.
pub(in crate::debug) type Moment = (usize, usize);

pub(super) enum Question {
    Types(Vec<(Moment, TypeText)>),
    Alternatives(Moment, String, Vec<String>),
    Routes(Moment),
    /// The script so far, after this step.
    Script(usize),
    Trial(Trial),
}

pub(super) enum News {
    Lemmas(Lemmas),
    Stretch(Stretch),
    Reshaped(Stretch),
    /// A fold left a goal with no place to go on from.
    Stranded,
    Script(Option<Script>),
    /// The trial, if it succeeded.
    Fits(Option<Trial>),
    Types(Vec<((Moment, TypeText), Result<bool, String>)>),
    Alternatives(Moment, Result<Alternatives, String>),
}

/// The first of a step's.
pub(in crate::debug) enum Alternatives {
    /// The subgoals of each answer of a tactic.
    Answers(Vec<Vec<GoalText>>),
    /// The index of each wire that the goal fits, once for each match.
    Routes(Vec<(usize, Bindings)>),
}

/// Ends when the job is dropped, or when the run cannot begin.
pub(super) fn serve(plan: &Plan, limits: Limits, bench: &mut Bench, link: &Link<News, Question>) {
    if let Err(status) = run(plan, limits, bench, link) {
        link.tell(News::Stretch(Stretch::unstarted(status)));
    }
}

fn run(
    Plan { strategy, task, start, turns }: &Plan,
    limits: Limits,
    bench: &mut Bench,
    link: &Link<News, Question>,
) -> Result<(), Status> {
    let setup = task.setup(strategy, limits);
    let session =
        bench.reach(&setup, &task.target, |lemmas| link.tell(News::Lemmas(lemmas.clone())))?;
    let watch = limits.watch_within(link.stop());
    let mut run = session.begin(strategy, &task.target, setup.options, watch.interrupt())?;
    if let Some(start) = start {
        run.start_at(start).map_err(|invalid| Status::Error(invalid.to_string()))?;
    }
    let (mut turns, mut conclusions) = (turns.iter().peekable(), Vec::new());
    for steps in 0.. {
        let started = Instant::now();
        for (question, stop) in link.requests.try_iter() {
            link.tell(answer(run.as_mut(), question, &limits.watch_within(&stop)));
        }
        while let Some((_, turn)) = turns.next_if(|(at, _)| *at <= steps) {
            match turn {
                Turn::Steer { goal, conclusion, alternative } => {
                    if conclusions.get(*goal) == Some(conclusion) {
                        run.steer(*goal, *alternative);
                    }
                }
                Turn::Reshape(it) => {
                    link.tell(run.reshape(it).map_or(News::Stranded, News::Reshaped))
                }
            }
        }
        // The watch notices a cancel only at its next look, which is many steps away.
        if let Err(limit) = link.stop().check() {
            watch.interrupt().raise(limit);
        }
        let stretch = run.step(watch.interrupt());
        if turns.peek().is_some() {
            conclusions.extend(stretch.new_goals().iter().map(|it| it.text.conclusion.clone()));
        }
        let (is_end, proving) = (stretch.is_end(), stretch.time());
        link.tell(News::Stretch(stretch));
        watch.spare(started.elapsed().saturating_sub(proving));
        if is_end {
            break;
        }
    }
    drop(watch);
    for (question, stop) in &link.requests {
        link.tell(answer(run.as_mut(), question, &limits.watch_within(&stop)));
    }
    Ok(())
}

fn answer(run: &mut dyn Run, question: Question, watch: &Watch) -> News {
    let (interrupt, words) = (watch.interrupt(), |error: ProverError| error.to_string());
    match question {
        Question::Types(asked) => {
            let answers = asked.into_iter().map(|((step, goal), goal_type)| {
                let answer = run.has_type(step, goal, &goal_type, interrupt);
                (((step, goal), goal_type), answer.map_err(words))
            });
            News::Types(answers.collect())
        }
        Question::Trial(trial) => News::Fits(trial.succeeds(run, interrupt).then_some(trial)),
        Question::Script(step) => News::Script(run.script_after(step, interrupt)),
        Question::Alternatives((step, goal), name, args) => {
            let found = run.alternatives(step, goal, (&name, &args), MOST_ALTERNATIVES, interrupt);
            News::Alternatives((step, goal), found.map(Alternatives::Answers).map_err(words))
        }
        Question::Routes((step, goal)) => {
            let found = run.routes(step, goal, MOST_ROUTES, interrupt);
            News::Alternatives((step, goal), found.map(Alternatives::Routes).map_err(words))
        }
    }
}
