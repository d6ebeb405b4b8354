//! The link from a run on show to the prover that makes it.

mod catch_up;
mod fitting;
mod plan;
mod worker;

pub(super) use plan::Plan;
pub(super) use worker::{Alternatives, MOST_ALTERNATIVES, MOST_ROUTES, Moment};

use super::{
    change::Change,
    playback::{Cursor, Pace, Playback, Until},
};
use crate::{context::Context, messages::Notice};
use catch_up::{CatchUp, Landing};
use plan::Turn;
use proofwire_core::{Limit, TypeText, validate};
use proofwire_runner::{Job, Lemmas, Limits, Status, Stretch, Update, Workbench};
use rustc_hash::FxHashMap;
use std::time::Duration;
use worker::{News, Question};

/// Taking in more would make a frame late.
const NEWS_PER_FRAME: usize = 20_000;
const REPAINT_DELAY: Duration = Duration::from_millis(25);

pub(super) struct Live {
    pub(super) plan: Plan,
    /// Keeps the problem loaded from one plan to the next.
    workbench: Option<Workbench>,
    job: Option<Job<News, Question>>,
    phase: Phase,
    catch_up: Option<CatchUp>,
    /// The step that was chosen by hand, and the alternative wanted for it.
    wanted: Option<(usize, usize)>,
    pub(super) lemmas: Lemmas,
    /// `None` for a question that has no answer yet.
    types: FxHashMap<(Moment, TypeText), Option<Result<bool, String>>>,
    alternatives: Option<(Moment, Option<Result<Alternatives, String>>)>,
    trials: Option<fitting::Trials>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The plan has changed, and the worker is yet to hear of it.
    Due,
    Sent,
    /// The strategy has errors, so the plan cannot run.
    Blocked,
}

impl Live {
    pub(super) fn new(plan: Plan) -> Self {
        Self {
            plan,
            workbench: None,
            job: None,
            phase: Phase::Due,
            catch_up: None,
            wanted: None,
            lemmas: Lemmas::default(),
            types: FxHashMap::default(),
            alternatives: None,
            trials: None,
        }
    }

    pub(super) fn is_blocked(&self) -> bool {
        self.phase == Phase::Blocked
    }

    /// Whether the run on show is the one that the prover has.
    pub(super) fn is_current(&self) -> bool {
        self.catch_up.is_none()
    }

    /// From the state that step `state` reached, moves `goal` by this alternative.
    pub(super) fn steer(
        &mut self,
        playback: &mut Playback,
        (state, goal): Moment,
        alternative: usize,
    ) {
        let conclusion = playback.trace().goals()[goal].text.conclusion.clone();
        self.plan.add(state + 1, Turn::Steer { goal, conclusion, alternative });
        playback.seek(Cursor::After(state));
        playback.pace = Pace::Playing(Until::Moved(goal));
        self.catch_up = Some(CatchUp::new(playback.trace(), state + 1, false));
        (self.phase, self.wanted) = (Phase::Due, Some((state + 1, alternative)));
    }

    /// Call it before the run on show is redrawn on the new strategy.
    pub(super) fn follow(&mut self, playback: &mut Playback, change: &Change) {
        let is_at_end = playback.cursor() == Cursor::End;
        let state = playback.board().state().filter(|_| !is_at_end && self.is_current());
        match change.as_fold().zip(state) {
            Some((reshaping, state)) => {
                self.plan.add(state + 1, Turn::Reshape(reshaping));
                playback.settle(Cursor::After(state));
            }
            None => self.plan.edit(change),
        }
        let (trace, shown) = (playback.trace(), playback.steps_shown());
        self.catch_up.get_or_insert_with(|| CatchUp::new(trace, shown, is_at_end));
        self.cancel();
        self.phase = if validate(change.after).is_empty() { Phase::Due } else { Phase::Blocked };
    }

    /// Ends the run at the furthest step that has been seen.
    pub(super) fn stop(&mut self, playback: &mut Playback) {
        self.cancel();
        if self.catch_up.take().is_some() {
            // The prover's run is not the one on show, so it cannot be asked about it.
            (self.job, self.phase) = (None, Phase::Sent);
        }
        if let Some(step) = playback.board().state() {
            self.ask(Question::Script(step));
        }
        playback.cut_short(Status::Limit(Limit::Cancelled));
    }

    /// Whether a goal has a type; `None` until [`Live::ask_types`] has had its answer.
    pub(super) fn has_type(
        &self,
        at: Moment,
        goal_type: &TypeText,
    ) -> Option<&Result<bool, String>> {
        self.types.get(&(at, goal_type.clone()))?.as_ref()
    }

    pub(super) fn is_asked(&self, at: Moment, goal_type: &TypeText) -> bool {
        self.types.contains_key(&(at, goal_type.clone()))
    }

    pub(super) fn ask_types(&mut self, mut asked: Vec<(Moment, TypeText)>) {
        asked.retain(|(at, goal_type)| !self.is_asked(*at, goal_type));
        if !asked.is_empty() && self.is_current() {
            self.types.extend(asked.iter().map(|question| (question.clone(), None)));
            self.ask(Question::Types(asked));
        }
    }

    /// What a tactic can make of a goal or, with none, where the goal can settle. The first call asks the prover.
    pub(super) fn alternatives(
        &mut self,
        at: Moment,
        tactic: Option<(String, Vec<String>)>,
    ) -> Option<&Result<Alternatives, String>> {
        if self.is_current() && self.alternatives.as_ref().is_none_or(|(asked, _)| *asked != at) {
            self.alternatives = Some((at, None));
            self.ask(match tactic {
                Some((name, args)) => Question::Alternatives(at, name, args),
                None => Question::Routes(at),
            });
        }
        self.alternatives.as_ref().filter(|(asked, _)| *asked == at)?.1.as_ref()
    }

    pub(super) fn update(&mut self, playback: &mut Playback, cx: &Context) {
        let (ctx, limits) = (cx.egui, cx.preferences.run.limits());
        match self.phase {
            Phase::Blocked => return,
            Phase::Sent => {}
            Phase::Due => {
                (self.phase, self.alternatives) = (Phase::Sent, None);
                self.types.clear();
                self.lemmas.statuses.clear();
                self.trials = None;
                if let Some(it) = &mut self.catch_up {
                    it.restart(self.plan.reshapings().count());
                }
                self.send_plan(limits, ctx);
            }
        }
        for number in 1..=NEWS_PER_FRAME {
            let Some(update) = self.job.as_mut().and_then(Job::poll) else { break };
            match update {
                _ if self.phase != Phase::Sent => break,
                Update::News(news) => self.take(news, playback),
                Update::Failed(why) => {
                    self.take(News::Stretch(Stretch::unstarted(Status::Error(why))), playback);
                }
                Update::Done => {}
            }
            if number == NEWS_PER_FRAME {
                ctx.request_repaint();
            }
        }
        if self.job.as_ref().is_none_or(Job::has_ended) {
            self.give_up_questions();
        }
        self.land(playback, cx);
        if self.phase == Phase::Due {
            ctx.request_repaint();
        }
    }

    fn send_plan(&mut self, limits: Limits, ctx: &egui::Context) {
        let (plan, ctx) = (self.plan.clone(), ctx.clone());
        let workbench = self.workbench.get_or_insert_with(|| {
            Workbench::new(move || ctx.request_repaint_after(REPAINT_DELAY))
        });
        self.job =
            Some(workbench.run(move |bench, link| worker::serve(&plan, limits, bench, link)));
    }

    fn ask(&self, question: Question) {
        if let Some(job) = &self.job {
            job.ask(question);
        }
    }

    /// Stops the work in hand. Questions about the run so far can still be asked.
    fn cancel(&mut self) {
        if let Some(job) = &mut self.job {
            job.cancel();
        }
    }

    fn give_up_questions(&mut self) {
        let why = "the prover no longer has this run; restart it";
        for answer in self.types.values_mut() {
            answer.get_or_insert(Err(why.into()));
        }
        if let Some((_, it)) = &mut self.alternatives {
            it.get_or_insert(Err(why.into()));
        }
    }

    fn take(&mut self, news: News, playback: &mut Playback) {
        match (news, &mut self.catch_up) {
            (News::Lemmas(lemmas), _) => self.lemmas = lemmas,
            (News::Fits(trial), _) => {
                if let Some((trials, trial)) = self.trials.as_mut().zip(trial) {
                    trials.note(trial);
                }
            }
            (News::Script(script), None) => playback.set_script(script),
            (News::Types(answers), _) => {
                self.types.extend(answers.into_iter().map(|(asked, it)| (asked, Some(it))));
            }
            (News::Alternatives(at, found), _) => {
                if let Some((_, answer)) = self.alternatives.as_mut().filter(|it| it.0 == at) {
                    *answer = Some(found);
                }
            }
            (News::Stretch(stretch), None) => playback.extend(stretch),
            (News::Stretch(_), Some(catch_up)) if catch_up.trace.outcome().is_some() => {}
            (News::Stretch(stretch), Some(catch_up))
                if !stretch.is_end() || catch_up.reshapings_due == 0 =>
            {
                catch_up.trace.push(stretch);
            }
            (News::Reshaped(stretch), Some(catch_up)) => {
                catch_up.trace.push(stretch);
                catch_up.reshapings_due -= 1;
            }
            // The run cannot be taken through the fold, so it is made in the folded strategy from its start.
            (News::Stretch(_) | News::Stranded, Some(_)) => {
                self.plan.flatten(playback.strategy());
                self.phase = Phase::Due;
            }
            (News::Reshaped(_) | News::Stranded, None) | (News::Script(_), Some(_)) => {}
        }
    }

    /// Puts the new run on show once it has caught up.
    fn land(&mut self, playback: &mut Playback, cx: &Context) {
        let is_sent = self.phase == Phase::Sent;
        let ready = self.catch_up.as_mut().filter(|it| is_sent && it.reshapings_due == 0);
        let Some(landing) = ready.and_then(CatchUp::landing) else { return };
        let Some(CatchUp { trace, was_at_end, .. }) = self.catch_up.take() else { return };
        let wanted = self.wanted.take().and_then(|(step, it)| Some((trace.steps().get(step)?, it)));
        if wanted.is_some_and(|(step, alternative)| step.alternative < alternative) {
            cx.send(Notice::info("That was the last alternative, so this is the first again."));
        }
        let cursor = match landing {
            Landing::Same(steps) if was_at_end && steps == trace.steps().len() => Cursor::End,
            Landing::Same(steps) => Cursor::showing(steps),
            Landing::Rewound(steps) => {
                cx.send(Notice::info(match steps {
                    0 => "Rewound to the start: no move of the run holds any more.".to_owned(),
                    _ => format!("Rewound to move {steps}, the last that still holds."),
                }));
                playback.pace = Pace::Paused;
                Cursor::showing(steps)
            }
        };
        playback.replace(trace, cursor);
    }
}
