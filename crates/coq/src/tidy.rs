//! Spelling out what a tactic did: `destruct H0` for the `match goal` that chose it.

use super::{
    ide::{Answer, Ide, attempt},
    lexer,
    ltac::{
        bracketed,
        branch::Branch,
        operand, parenthesised,
        shape::{GoalMatch, Shape, bind, is_guard, shape},
    },
    successes::{MARK, Way},
    trial::{OpenGoal, State, Trial},
};
use proofwire_core::Interrupt;

/// How many parts of one tactic are followed before it is left as it was written.
const MAX_PARTS: usize = 400;
/// How many constructors that do not apply may come before the one that did.
const MAX_SKIPPED_CONSTRUCTORS: usize = 16;

/// Ltac variables, and the terms that they stand for as Coq prints them.
type Bound = Vec<(String, String)>;

/// Tactics run one after another, each but the last leaving one goal.
#[derive(Clone)]
struct Progress {
    tactics: Vec<String>,
    state: State,
    goals: Vec<OpenGoal>,
}

pub(crate) struct Tidier<'a> {
    trial: &'a mut Trial,
    ide: &'a mut Ide,
    interrupt: &'a Interrupt,
    parts_left: usize,
}

impl<'a> Tidier<'a> {
    pub(crate) fn new(trial: &'a mut Trial, ide: &'a mut Ide, interrupt: &'a Interrupt) -> Self {
        Self { trial, ide, interrupt, parts_left: 0 }
    }

    /// Simple tactics whose first successes lead from `goal` to the same `subgoals`, if any are found.
    pub(crate) fn spell_out(
        &mut self,
        way: &Way,
        state: State,
        goal: &OpenGoal,
        subgoals: &[OpenGoal],
    ) -> Answer<Option<Vec<String>>> {
        let is_same = |goals: &[OpenGoal]| {
            goals.iter().map(|it| &it.text).eq(subgoals.iter().map(|it| &it.text))
        };
        let goal = self.trial.current(state, goal.key).unwrap_or(goal).clone();
        let start = Progress { tactics: Vec::new(), state, goals: vec![goal] };
        let candidates = match (way.success, way.tactic.as_ref()) {
            (0, _) if is_same(&start.goals) && !self.trial.is_entangled => {
                return Ok(Some(Vec::new()));
            }
            (0, tactic) if !makes_choices(tactic) => return Ok(None),
            (0, tactic) => vec![tactic.to_owned()],
            (success, tactic @ ("constructor" | "econstructor")) => (1..=MAX_SKIPPED_CONSTRUCTORS)
                .map(|skipped| format!("{tactic} {}", success + skipped))
                .collect(),
            _ => Vec::new(),
        };
        for candidate in candidates {
            self.parts_left = MAX_PARTS;
            if let Some(done) =
                self.follow(&candidate, &Bound::new(), &start)?.filter(|it| is_same(&it.goals))
            {
                return Ok(Some(done.tactics));
            }
        }
        Ok(None)
    }

    /// Carries on from one goal. `None` if the tactic fails there, or cannot be followed.
    fn follow(&mut self, tactic: &str, bound: &Bound, from: &Progress) -> Answer<Option<Progress>> {
        let Some(left) = self.parts_left.checked_sub(1) else { return Ok(None) };
        self.parts_left = left;
        match shape(tactic) {
            Shape::Then(parts) => self.sequence(&parts, bound, from),
            Shape::First(parts) | Shape::Plus(parts) => self.first(&parts, bound, from, |_| true),
            Shape::Solve(parts) => self.first(&parts, bound, from, |it| it.goals.is_empty()),
            Shape::Once(inner) => self.follow(inner, bound, from),
            Shape::Progress(inner) => {
                self.first(&[inner], bound, from, |it| it.state != from.state)
            }
            Shape::Try(inner) => {
                Ok(self.follow(inner, bound, from)?.or_else(|| Some(from.clone())))
            }
            Shape::Repeat(inner) => {
                let mut now = from.clone();
                while now.goals.len() == 1
                    && let Some(next) =
                        self.follow(inner, bound, &now)?.filter(|it| it.state != now.state)
                {
                    now = next;
                }
                Ok(Some(now))
            }
            Shape::Bind(more, body) => {
                let more = more
                    .into_iter()
                    .map(|(name, value)| (name.to_owned(), substituted(value, bound)));
                self.follow(body, &extended(bound, more.collect()), from)
            }
            Shape::Compute { .. } => self.run(substituted(tactic, bound), from),
            Shape::MatchGoal(found) => match self.chosen_branch(&found, bound, from)? {
                Some((body, more)) => self.follow(&body, &extended(bound, more), from),
                None => Ok(None),
            },
            Shape::Opaque(guard) if is_guard(guard) => {
                Ok(self.probe(guard, bound, from)?.map(|_| from.clone()))
            }
            Shape::Opaque(tactic) => self.run(substituted(tactic, bound), from),
        }
    }

    fn first(
        &mut self,
        parts: &[&str],
        bound: &Bound,
        from: &Progress,
        is_enough: impl Fn(&Progress) -> bool,
    ) -> Answer<Option<Progress>> {
        for part in parts {
            if let Some(done) = self.follow(part, bound, from)?.filter(&is_enough) {
                return Ok(Some(done));
            }
        }
        Ok(None)
    }

    fn sequence(
        &mut self,
        parts: &[&str],
        bound: &Bound,
        from: &Progress,
    ) -> Answer<Option<Progress>> {
        let mut now = from.clone();
        for (index, part) in parts.iter().enumerate() {
            let Some(next) = self.follow(part, bound, &now)? else { return Ok(None) };
            let rest = &parts[index + 1..];
            if next.goals.len() > 1 && !rest.is_empty() {
                // The rest applies to all these goals, so it joins the sentence that made them.
                let Some((branching, before)) = next.tactics[now.tactics.len()..].split_last()
                else {
                    return Ok(None);
                };
                for tactic in before {
                    let Some(again) = self.run(tactic.clone(), &now)? else { return Ok(None) };
                    now = again;
                }
                let joined = [operand(branching)]
                    .into_iter()
                    .chain(rest.iter().map(|it| substituted(it, bound)));
                return self.run(joined.collect::<Vec<_>>().join("; "), &now);
            }
            now = next;
            if now.goals.is_empty() {
                break;
            }
        }
        Ok(Some(now))
    }

    fn run(&mut self, tactic: String, from: &Progress) -> Answer<Option<Progress>> {
        let [goal] = &from.goals[..] else { return Ok(None) };
        let stepped =
            self.trial.step(self.ide, (from.state, goal.key), None, &tactic, self.interrupt);
        Ok(attempt(stepped)?.ok().map(|(state, goals)| match &goals[..] {
            [only] if only.text == goal.text => from.clone(),
            _ => Progress { tactics: [&from.tactics[..], &[tactic]].concat(), state, goals },
        }))
    }

    fn probe(
        &mut self,
        tactic: &str,
        bound: &Bound,
        from: &Progress,
    ) -> Answer<Option<Vec<String>>> {
        let [goal] = &from.goals[..] else { return Ok(None) };
        // A term that an earlier part has cleared or split no longer reads.
        let used: Bound = bound
            .iter()
            .filter(|(name, _)| lexer::words(tactic).any(|it| it == name))
            .cloned()
            .collect();
        Ok(attempt(self.trial.probe(
            self.ide,
            (from.state, goal.key),
            &bind(&used, tactic),
            self.interrupt,
        ))?
        .ok())
    }

    /// Each branch announces itself and its variables, so the last to speak is the one that succeeded.
    fn chosen_branch(
        &mut self,
        found: &GoalMatch<'_>,
        bound: &Bound,
        from: &Progress,
    ) -> Answer<Option<(String, Bound)>> {
        let branches: Vec<_> =
            found.branches.iter().map(|(pattern, body)| Branch::new(pattern, body)).collect();
        let announcing =
            branches.iter().enumerate().map(|(number, Branch { lead, action, variables })| {
                let values: String =
                    variables.iter().map(|name| format!(r#" "{MARK}" {name}"#)).collect();
                format!(r#"| {lead}idtac "{MARK}" "{number}"{values}; {} "#, bracketed(action))
            });
        let tactic = format!("{} {}end", found.head, announcing.collect::<String>());
        let printed = self.probe(&tactic, bound, from)?.unwrap_or_default();
        Ok(printed.iter().rev().find_map(|line| {
            let mut fields = line.strip_prefix(MARK)?.split(MARK).map(lexer::one_line);
            let Branch { action, variables, .. } =
                branches.get(fields.next()?.parse::<usize>().ok()?)?;
            Some((action.clone(), variables.iter().cloned().zip(fields).collect()))
        }))
    }
}

/// Whether a reader could not tell from the text what it did.
fn makes_choices(tactic: &str) -> bool {
    const CHOOSING: [&str; 7] = ["goal", "first", "solve", "constr", "once", "progress", "try"];
    // These never fail, so in a sequence they may have done all of the work, or none.
    let may_idle = |first: &str| ["subst", "trivial", "auto", "auto with *"].contains(&first);
    lexer::words(tactic).any(|word| CHOOSING.contains(&word))
        || tactic.split_once(';').is_some_and(|(first, _)| may_idle(first))
}

fn extended(bound: &Bound, more: Bound) -> Bound {
    let kept = bound.iter().filter(|(name, _)| more.iter().all(|(other, _)| other != name));
    kept.cloned().chain(more.iter().cloned()).collect()
}

fn substituted(tactic: &str, bound: &Bound) -> String {
    lexer::rewritten(tactic, |token| match bound.iter().find(|(name, _)| name == token.text) {
        Some((_, value)) if lexer::is_name(value.trim_start_matches('@')) => {
            value.trim_start_matches('@').to_owned()
        }
        Some((_, value)) => parenthesised(value),
        None => token.text.to_owned(),
    })
}
