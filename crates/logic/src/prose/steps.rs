//! The words for each kind of step.

use super::{
    calculation::LinkKind,
    citing::{Citation, listed},
    passage::Passage,
    statement,
    wording::{Phrase, phrase},
};
use crate::{
    derivation::{Derivation, Induction, Reason},
    kernel::{Checked, Refusal, Term, Var},
    knowledge::Rules,
    rewrite_log::{Ground, Rewrite, distinct},
    tactics::Note,
};
use proofwire_core::prose::Span;
use std::rc::Rc;

/// What a goal is to the claim that is being proved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// It says what the claim does, so its proof belongs here even if it is marked as a lemma.
    Whole,
    Part,
}

impl Passage<'_, '_> {
    pub(super) fn prove(mut self, start: &Rc<Derivation>, mut standing: Standing) -> Checked<()> {
        let sources = self.author.sources;
        let mut node = Rc::clone(start);
        loop {
            sources.interrupt.check().map_err(|_| Refusal("the writing was stopped"))?;
            self.step = self.author.steps.get(&node.key()).copied();
            let fingerprint = node.goal.fingerprint();
            let is_lemma = node.is_lemma || matches!(node.reason, Reason::Lemma);
            if let Some(lemma) = sources.memory.proved.get(&fingerprint).filter(|_| is_lemma) {
                let is_written = self.author.numbers.contains_key(&fingerprint);
                if standing == Standing::Part || is_written {
                    let lemma = Citation::Lemma(self.author.lemma(fingerprint)?);
                    return self.close_by(&node, vec![lemma]);
                }
                self.enter_lemma(&node, &lemma.derivation);
                (node, standing) = (Rc::clone(&lemma.derivation), Standing::Part);
                self.step = self.author.steps.get(&node.key()).copied();
            }
            // A step that a subgoal's proof has made needless is passed over.
            let suffices = |it: &&Rc<Derivation>| node.goal.is_proved_by(&it.theorem);
            if let Some(subgoal) = node.subgoals.iter().find(suffices) {
                node = Rc::clone(subgoal);
                continue;
            }
            if !matches!(node.reason, Reason::Introduction | Reason::Simplification(..)) {
                standing = Standing::Part;
            }
            self.tell(&node)?;
            match &node.subgoals[..] {
                [next] if !matches!(node.reason, Reason::Induction(_)) => node = Rc::clone(next),
                _ => return Ok(()),
            }
        }
    }

    /// Goes on with the proof of a lemma that is the same goal, perhaps over other variables.
    fn enter_lemma(&mut self, node: &Derivation, lemma: &Derivation) {
        let [old, new] = [node, lemma].map(|it| Term::free_vars(it.goal.formulas()));
        if old != new {
            self.sum_up();
            self.scope.rename(&old, &new);
            if !self.unspoken.is_empty() {
                self.unspoken = lemma.needed().cloned().collect();
            }
            self.aim_at(lemma.goal.conclusion());
        }
    }

    fn tell(&mut self, node: &Derivation) -> Checked<()> {
        match (&node.reason, &node.subgoals[..]) {
            (Reason::Simplification(rules, facts), _) => self.simplify(node, *rules, *facts)?,
            (Reason::Unfolding(equations), [next]) => self.unfold(node, next, equations)?,
            (Reason::Induction(induction), _) => self.induct(node, induction)?,
            (Reason::Rewrite(_) | Reason::Ripple, [next]) => {
                let (ground, is_whole) = self.author.single_rewrite(node, next.goal.conclusion());
                let kind = if is_whole { LinkKind::Whole } else { LinkKind::Inside };
                self.link(next.goal.conclusion(), kind, ground.as_slice())?;
            }
            (Reason::Congruence, [next]) => {
                self.link(next.goal.conclusion(), LinkKind::Whole, &[])?
            }
            (Reason::Generalisation(pairs), _) => self.scope.hide(pairs),
            (Reason::Introduction, [next]) => {
                let premises = added(node, next);
                if !self.links.is_empty() {
                    self.sum_up();
                }
                self.unspoken.extend(premises);
                self.aim_at(next.goal.conclusion());
            }
            (Reason::Witness(witness), [next]) => {
                self.sum_up();
                let witness = self.scope.formula(witness);
                self.say(phrase!["Take ", witness, " as the witness."]);
                self.aim_at(next.goal.conclusion());
                self.is_aim_told = false;
            }
            (_, []) => {
                let facts = self.facts_of(node)?;
                self.close_by(node, facts)?;
            }
            (_, [next]) => self.infer(node, next)?,
            _ => self.branch(node)?,
        }
        Ok(())
    }

    /// What a step rests on, besides hypotheses.
    fn facts_of(&mut self, node: &Derivation) -> Checked<Vec<Citation>> {
        Ok(match &node.reason {
            Reason::Arithmetic(facts) => [self.cite(facts)?, vec![Citation::Arithmetic]].concat(),
            Reason::Facts(facts) => {
                let is_idle = |it: &&Term| {
                    node.goal.hypotheses().contains(it) && !node.theorem.hypotheses().contains(it)
                };
                self.cite(&facts.iter().filter(|it| !is_idle(it)).cloned().collect::<Vec<_>>())?
            }
            Reason::Rewrite(facts) => {
                self.cite(&facts.iter().map(|it| it.conclusion().clone()).collect::<Vec<_>>())?
            }
            _ => Vec::new(),
        })
    }

    fn close_by(&mut self, node: &Derivation, facts: Vec<Citation>) -> Checked<()> {
        let hypotheses = self.cite(&node.needed().cloned().collect::<Vec<_>>())?;
        self.close([facts, hypotheses].concat());
        Ok(())
    }

    /// A step with one subgoal, told by how that differs from the goal.
    fn infer(&mut self, node: &Derivation, next: &Derivation) -> Checked<()> {
        let (news, mut citations) = (added(node, next), self.facts_of(node)?);
        let conclusion = next.goal.conclusion();
        if conclusion.as_truth() == Some(false) && news.is_empty() && citations.is_empty() {
            self.aim_at(conclusion);
            self.is_aim_told = false;
            return Ok(());
        }
        if conclusion != node.goal.conclusion() {
            self.sum_up();
            let by = listed(&mut self.scope, &citations).between("by ", ", ");
            let (given, aim) = (self.formulas(&news), self.scope.formula(conclusion));
            self.say(phrase![
                by,
                "it suffices to show ",
                aim,
                given.between(", assuming ", ""),
                "."
            ]);
            self.aim_at(conclusion);
            return Ok(());
        }
        let spent = node.needed().filter(|it| !next.theorem.hypotheses().contains(it));
        citations.extend(self.cite(&spent.cloned().collect::<Vec<_>>())?);
        // An instance of an induction hypothesis goes by its name.
        if let Reason::Facts(_) = node.reason
            && let [Citation::Inductive(number)] = distinct(citations.clone())[..]
        {
            let news: Vec<_> = news.iter().map(|it| self.scope.seen(it)).collect();
            self.scope.inductive[number.map_or(0, |it| it - 1)].extend(news);
            return Ok(());
        }
        let (from, news) = (listed(&mut self.scope, &citations), self.formulas(&news));
        self.say(phrase![from.between("from ", " "), "we get ", news, "."]);
        Ok(())
    }

    fn unfold(&mut self, node: &Derivation, next: &Derivation, equations: &[Term]) -> Checked<()> {
        let definitions = |before: &Term| -> Vec<_> {
            let is_used = |it: &&Term| {
                let left = it.under_foralls().1.children().first().and_then(Term::function);
                before.functions().any(|function| Some(function) == left)
            };
            equations.iter().filter(is_used).cloned().map(Ground::Statement).collect()
        };
        for (old, new) in node.goal.hypotheses().iter().zip(next.goal.hypotheses()) {
            if old != new && next.theorem.hypotheses().contains(new) {
                let rewrite =
                    Rewrite { path: Vec::new(), result: new.clone(), grounds: definitions(old) };
                self.restate(old, std::slice::from_ref(new), &[rewrite])?;
            }
        }
        let (before, after) = (node.goal.conclusion(), next.goal.conclusion());
        let kind = if before.function().is_some() { LinkKind::Whole } else { LinkKind::Inside };
        self.link(after, kind, &definitions(before))
    }

    fn simplify(&mut self, node: &Derivation, rules: Rules, facts: usize) -> Checked<()> {
        let mut conclusion = node.goal.conclusion().clone();
        for note in self.author.simplification(node, rules, facts)? {
            match note {
                Note::Substituted { hypothesis, restated, conclusion: changed } => {
                    for [old, new] in &restated {
                        self.scope.follow(old, new);
                    }
                    if let Some(changed) = changed {
                        conclusion = changed;
                        self.link(&conclusion, LinkKind::Inside, &[Ground::Statement(hypothesis)])?;
                    }
                }
                Note::Hypothesis { old, new, rewrites } => {
                    self.restate(&old, &new, &rewrites)?;
                    if new.contains(&Term::truth(false)) {
                        return Ok(());
                    }
                }
                Note::Conclusion(rewrites) => {
                    for Rewrite { path, result, grounds } in rewrites {
                        conclusion = conclusion.with_part(&path, &result)?;
                        let kind = if path.is_empty() { LinkKind::Whole } else { LinkKind::Inside };
                        self.link(&conclusion, kind, &grounds)?;
                    }
                }
            }
        }
        match (&node.subgoals[..], conclusion.as_truth()) {
            ([], Some(true)) => self.close(Vec::new()),
            ([], _) => self.say(phrase!["That is impossible."]),
            _ => {}
        }
        Ok(())
    }

    /// Tells what a hypothesis has become.
    fn restate(&mut self, old: &Term, new: &[Term], rewrites: &[Rewrite]) -> Checked<()> {
        let citations =
            self.author.cite(&self.scope, rewrites.iter().flat_map(|it| &it.grounds))?;
        let by = listed(&mut self.scope, &citations);
        let source = self.cite(std::slice::from_ref(old))?;
        let source = listed(&mut self.scope, &source);
        if new.contains(&Term::truth(false)) {
            let by = by.between(" by ", "");
            self.say(phrase!["That is impossible, since ", source, " is false", by, "."]);
        } else if !rewrites.is_empty() {
            let results = self.formulas(new);
            self.say(phrase!["From ", source, " we get ", results, by.between(", by ", ""), "."]);
        }
        for part in new {
            self.scope.follow(old, part);
        }
        Ok(())
    }

    fn branch(&mut self, node: &Derivation) -> Checked<()> {
        self.sum_up();
        self.assume_aloud();
        let is_split =
            node.subgoals.iter().all(|it| it.goal.conclusion() == node.goal.conclusion());
        let facts = self.facts_of(node)?;
        if !facts.is_empty() {
            let by = listed(&mut self.scope, &facts);
            self.say(phrase!["By ", by, ", it suffices to show the following."]);
        }
        for subgoal in &node.subgoals {
            let mut scope = self.scope.clone();
            let given = Phrase::list(added(node, subgoal).iter().map(|it| scope.formula(it)));
            let heading = if is_split {
                phrase!["Case ", given, "."]
            } else {
                let aim = scope.formula(subgoal.goal.conclusion());
                phrase!["Proof of ", aim, given.between(", assuming ", ""), "."]
            };
            self.case(heading, scope, subgoal).prove(subgoal, Standing::Part)?;
        }
        Ok(())
    }

    fn induct(&mut self, node: &Derivation, induction: &Induction) -> Checked<()> {
        let inductive = |index: usize| -> Vec<Term> {
            let is_inductive = |it: &&Term| induction.cases[index].hypotheses.contains(it);
            node.subgoals[index].needed().filter(is_inductive).cloned().collect()
        };
        let is_mere_split = (0..node.subgoals.len()).all(|index| inductive(index).is_empty());
        self.announce(node, induction, is_mere_split)?;
        let names = self.scope.release(&induction.vars);
        for (index, subgoal) in node.subgoals.iter().enumerate() {
            let (mut scope, hypotheses) = (self.scope.clone(), inductive(index));
            let heading = scope.patterns(&induction.cases[index].patterns, &names);
            scope.inductive = hypotheses.iter().map(|it| vec![it.clone()]).collect();
            let mut case = self.case(phrase!["Case ", heading, "."], scope, subgoal);
            for (number, hypothesis) in (1..).zip(&hypotheses) {
                let lead = match hypotheses.len() {
                    1 => "The induction hypothesis is ".to_owned(),
                    _ => format!("Induction hypothesis {number} is "),
                };
                let hypothesis = case.scope.formula(hypothesis);
                case.say(phrase![&*lead, hypothesis, "."]);
            }
            case.unspoken = added(node, subgoal);
            case.unspoken.retain(|it| !hypotheses.contains(it));
            case.is_aim_told = false;
            case.prove(subgoal, Standing::Part)?;
        }
        Ok(())
    }

    fn announce(
        &mut self,
        node: &Derivation,
        induction: &Induction,
        is_split: bool,
    ) -> Checked<()> {
        if !self.links.is_empty() {
            self.sum_up();
        }
        let is_general = self.scope.reveal();
        let is_known = self.lines.is_empty() || node.needed().next().is_none();
        let lead = match (is_general, is_known && self.is_aim_told) {
            (false, true) => phrase!["By"],
            (false, false) => phrase!["We show ", self.scope.formula(&statement(node)?), " by"],
            (true, _) => {
                phrase!["More generally, we show ", self.scope.formula(&statement(node)?), " by"]
            }
        };
        // A hypothesis that the cases do not restate must have been heard of.
        let is_restated =
            |it: &Term| induction.vars.iter().chain(&induction.sinks).any(|var| it.mentions(var));
        self.unspoken.retain(|it| !is_restated(it));
        let terms = |vars: &[Var]| vars.iter().map(Var::term).collect::<Vec<_>>();
        let subjects = induction.subject.clone().map_or(terms(&induction.vars), |it| vec![it]);
        let on = self.formulas(&subjects);
        if is_split {
            self.say(phrase![lead, " cases on ", on, "."]);
            return Ok(());
        }
        let along = induction.along.iter().map(|it| Span::Formula(it.name().to_owned()));
        let along = Phrase::list(along).between(" along the recursion of ", "");
        let sinks = self.formulas(&terms(&induction.sinks)).between(", for all ", "");
        self.say(phrase![lead, " induction on ", on, along, sinks, "."]);
        Ok(())
    }
}

/// The hypotheses that a subgoal has gained, as far as its proof needs them.
fn added(node: &Derivation, subgoal: &Derivation) -> Vec<Term> {
    subgoal.needed().filter(|it| !node.goal.hypotheses().contains(it)).cloned().collect()
}
