//! Running a written proof one tactic and one goal at a time.

use crate::{
    Attempt, CoqProver,
    ide::{Answer, Ide, attempt},
    lexer,
    ltac::{
        atoms, confined,
        shape::{Shape, items, shape, split},
    },
    place::Place,
    trial::{OpenGoal, State, Trial},
    values::hypothesis_names,
};
use proofwire_core::{
    Interrupt, SourceLine,
    prover::{GoalText, Problem, ProverError},
};
use std::sync::Arc;

const DECLARING: [&str; 5] = ["Variable", "Variables", "Hypothesis", "Hypotheses", "Context"];
/// Deeper than this, a tactic is run whole.
const MAX_DEPTH: usize = 16;

/// A finished proof, as the steps that it took.
pub struct Replayed {
    pub(super) name: String,
    pub(super) source: SourceLine,
    /// Each after the one that made its goal.
    pub(super) steps: Vec<Seen>,
}

/// One tactic that changed one goal.
pub(super) struct Seen {
    /// The step that made the goal.
    pub(super) parent: Option<usize>,
    pub(super) tactic: String,
    pub(super) goal: Arc<GoalText>,
    /// The names in the tactic that belong to this proof alone.
    pub(super) locals: Vec<Local>,
    pub(super) closes: bool,
}

pub(super) struct Local {
    pub(super) name: String,
    pub(super) is_proof: bool,
}

#[derive(Clone)]
struct Open {
    goal: OpenGoal,
    parent: Option<usize>,
}

/// What one of several branches must do in order to be the one that is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Success,
    Progress,
    Closure,
}

struct Replayer<'a> {
    trial: &'a mut Trial,
    ide: &'a mut Ide,
    place: &'a Place,
    interrupt: &'a Interrupt,
    section_variables: Vec<String>,
    state: State,
    steps: Vec<Seen>,
}

fn refused<T>(why: &str) -> Answer<T> {
    Err(ProverError::Refused(why.to_owned()))
}

impl CoqProver {
    /// Replays the proof that a lemma has in the file.
    pub fn replay(&mut self, theorem: usize, interrupt: &Interrupt) -> Answer<Replayed> {
        let lemma = self.lemma(theorem)?;
        let (opener, statement) = (lemma.proof.opener, self.source.statement(lemma));
        let Some(written) = statement.written.filter(|it| it.is_finished) else {
            return refused("its proof is not finished");
        };
        if written.sentences.is_empty() {
            return refused("its proof is a term, and has no tactics");
        }
        let (state, goal) = self.start(theorem, interrupt)?;
        let declares =
            |it: &usize| self.source.keyword(*it).is_some_and(|it| DECLARING.contains(&it));
        let declared = (0..opener).filter(declares).map(|piece| self.source.pieces.get(piece));
        let section_variables = declared
            .flat_map(lexer::words)
            .filter(|word| hypothesis_names(&goal.text).any(|it| it == *word))
            .map(str::to_owned)
            .collect();
        let source = SourceLine { file: self.path.display().to_string(), line: written.line };
        let (Attempt { trial, opening, .. }, ide) = self.working()?;
        let (place, steps) = (&opening.place, Vec::new());
        let mut replayer =
            Replayer { trial, ide, place, interrupt, section_variables, state, steps };
        replayer.proof(&written.sentences, goal)?;
        Ok(Replayed { name: statement.name, source, steps: replayer.steps })
    }
}

impl Replayer<'_> {
    fn proof(&mut self, sentences: &[String], goal: OpenGoal) -> Answer<()> {
        let (mut focus, mut set_aside) = (vec![Open { goal, parent: None }], Vec::new());
        let mut after_dots = "idtac";
        for sentence in sentences {
            self.refocus(&mut focus, &mut set_aside);
            let text = sentence.trim_end_matches('.');
            if lexer::words(text).next() == Some("Proof") {
                after_dots = text.split_once(" with ").map_or(after_dots, |it| it.1);
                continue;
            }
            if text == "}" || focus.is_empty() {
                continue;
            }
            let (chosen, text) = selected(text, focus.len());
            if text == "{" || lexer::is_bullet(text) {
                let first = chosen.first().filter(|it| **it < focus.len());
                let Some(only) = first.map(|it| focus.remove(*it)) else {
                    return refused("a brace selects no goal");
                };
                set_aside.push(std::mem::replace(&mut focus, vec![only]));
                continue;
            }
            let tactic = match sentence.ends_with("...") {
                true => format!("({text}); ({after_dots})"),
                false => text.to_owned(),
            };
            match attempt(self.on_chosen(&tactic, &focus, &chosen))? {
                Ok(left) => focus = left,
                // A command, such as `Hint`. If it mattered, a later step fails.
                Err(_) if text.starts_with(char::is_uppercase) => {}
                Err(message) => return refused(&format!("`{text}` fails: {message}")),
            }
        }
        self.refocus(&mut focus, &mut set_aside);
        if focus.is_empty() { Ok(()) } else { refused("its tactics leave a goal open") }
    }

    /// Forgets the goals that unification has solved, and turns to the next if none is left.
    fn refocus(&self, focus: &mut Vec<Open>, set_aside: &mut Vec<Vec<Open>>) {
        loop {
            focus.retain(|open| self.trial.current(self.state, open.goal.key).is_some());
            let Some(next) = set_aside.pop_if(|_| focus.is_empty()) else { return };
            *focus = next;
        }
    }

    fn on_chosen(&mut self, tactic: &str, goals: &[Open], chosen: &[usize]) -> Answer<Vec<Open>> {
        let tactic = confined(tactic).or_else(|why| refused(&why.0))?;
        let mut left = Vec::new();
        for (index, open) in goals.iter().enumerate() {
            match chosen.contains(&index) {
                true => left.extend(self.run(&tactic, open, 0)?),
                false => left.push(open.clone()),
            }
        }
        Ok(left)
    }

    /// In parts if that works, and otherwise whole, as a tactic that backtracks may have to be run.
    fn run(&mut self, tactic: &str, open: &Open, depth: usize) -> Answer<Vec<Open>> {
        if depth < MAX_DEPTH
            && let Some(Some(left)) = self.or_undo(|it| it.in_parts(tactic, open, depth + 1))?
        {
            return Ok(left);
        }
        self.whole(tactic, open)
    }

    fn or_undo<T>(&mut self, work: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<Option<T>> {
        let (state, steps) = (self.state, self.steps.len());
        let done = attempt(work(self))?.ok();
        if done.is_none() {
            self.state = state;
            self.steps.truncate(steps);
        }
        Ok(done)
    }

    /// `None` for a tactic that has no parts.
    fn in_parts(&mut self, tactic: &str, open: &Open, depth: usize) -> Answer<Option<Vec<Open>>> {
        let parts = sequence(tactic);
        let left = match (&items(tactic)[..], shape(tactic)) {
            _ if parts.len() > 1 => self.in_turn(&parts, open, depth)?,
            ([only], _) if only.starts_with('(') && only.ends_with(')') => {
                self.run(only[1..only.len() - 1].trim(), open, depth)?
            }
            (["now", _, ..], _) => {
                self.in_turn(&[tactic["now".len()..].trim().into(), "easy".into()], open, depth)?
            }
            (_, Shape::Try(inner)) => {
                self.first(&[inner, "idtac"], open, depth, Demand::Success)?
            }
            (["first", ..], Shape::First(parts)) => {
                self.first(&parts, open, depth, Demand::Success)?
            }
            (_, Shape::First(parts)) => self.first(&parts, open, depth, Demand::Progress)?,
            (_, Shape::Solve(parts)) => self.first(&parts, open, depth, Demand::Closure)?,
            _ => return Ok(None),
        };
        Ok(Some(left))
    }

    fn in_turn(&mut self, parts: &[String], open: &Open, depth: usize) -> Answer<Vec<Open>> {
        let mut goals = vec![open.clone()];
        for part in parts {
            let tactics = match part.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
                Some(branches) if !goals.is_empty() => split(branches, "|"),
                _ => vec![part.as_str(); goals.len()],
            };
            if tactics.len() != goals.len() {
                return refused("there is not one branch for each goal");
            }
            let mut left = Vec::new();
            for (tactic, open) in tactics.into_iter().zip(&goals) {
                left.extend(self.run(tactic, open, depth)?);
            }
            goals = left;
        }
        Ok(goals)
    }

    fn first(
        &mut self,
        tactics: &[&str],
        open: &Open,
        depth: usize,
        demand: Demand,
    ) -> Answer<Vec<Open>> {
        let steps = self.steps.len();
        for tactic in tactics {
            let done = self.or_undo(|it| match it.run(tactic, open, depth)? {
                left if demand == Demand::Closure && !left.is_empty() => refused("a goal is left"),
                _ if demand == Demand::Progress && it.steps.len() == steps => {
                    refused("nothing changed")
                }
                left => Ok(left),
            })?;
            if let Some(left) = done {
                return Ok(left);
            }
        }
        refused("no branch succeeds")
    }

    fn whole(&mut self, tactic: &str, open: &Open) -> Answer<Vec<Open>> {
        let Some(goal) = self.trial.current(self.state, open.goal.key).cloned() else {
            return Ok(Vec::new());
        };
        if matches!(tactic, "" | "idtac") {
            return Ok(vec![open.clone()]);
        }
        let locals = self.locals(tactic, &goal)?;
        let (state, subgoals) =
            self.trial.step(self.ide, (self.state, goal.key), None, tactic, self.interrupt)?;
        self.state = state;
        let mut parent = open.parent;
        if !matches!(&subgoals[..], [only] if only.text == goal.text) {
            let (tactic, closes) = (tactic.to_owned(), subgoals.is_empty());
            self.steps.push(Seen { parent, tactic, goal: goal.text, locals, closes });
            parent = Some(self.steps.len() - 1);
        }
        Ok(subgoals.into_iter().map(|goal| Open { goal, parent }).collect())
    }

    fn locals(&mut self, tactic: &str, goal: &OpenGoal) -> Answer<Vec<Local>> {
        let mut locals = Vec::new();
        for name in hypothesis_names(&goal.text).map(str::to_owned) {
            if lexer::words(tactic).any(|it| it == name) && !self.section_variables.contains(&name)
            {
                let args = std::slice::from_ref(&name);
                let test = atoms::translate("is_proof", args, &[], self.place.turnstile)
                    .or_else(|why| refused(&why.0))?;
                let (at, test) = ((self.state, goal.key), self.place.runnable(&test));
                let answer = attempt(self.trial.probe(self.ide, at, &test, self.interrupt))?;
                locals.push(Local { name, is_proof: answer.is_ok() });
            }
        }
        Ok(locals)
    }
}

/// The goals that a sentence is aimed at, from 0, and the sentence without its selector.
fn selected(text: &str, goals: usize) -> (Vec<usize>, &str) {
    let listed = |selector: &str| {
        let mut chosen = Vec::new();
        for range in selector.split(',') {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            let [first, last] = [first, last].map(|it| it.trim().parse::<usize>().ok());
            chosen.extend(first?.checked_sub(1)?..last?.min(goals));
        }
        Some(chosen)
    };
    match text.split_once(':').map(|(selector, rest)| (selector.trim(), rest.trim())) {
        Some(("all" | "par", rest)) => ((0..goals).collect(), rest),
        Some((selector, rest)) if let Some(chosen) = listed(selector) => (chosen, rest),
        _ => (vec![0], text),
    }
}

/// The parts between semicolons. One that takes in what follows it is the last.
fn sequence(tactic: &str) -> Vec<String> {
    let parts = split(tactic, ";");
    let is_greedy = |part: &&str| {
        matches!(items(part)[..], ["now" | "let" | "tryif" | "intuition" | "firstorder", _, ..])
    };
    let (before, rest) = parts.split_at(parts.iter().position(is_greedy).unwrap_or(parts.len()));
    let rest = (!rest.is_empty()).then(|| rest.join("; "));
    before.iter().map(|it| (*it).to_owned()).chain(rest).collect()
}
