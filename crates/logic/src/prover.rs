//! The built-in prover as strategies see it.

use crate::{
    Justification, Sequent, Theory,
    atoms::{ATOMS, AtomEntry, TERM_ATOMS, Takes, TermAtom, same_name},
    binding::{
        Argument, Assigned, Bindings, LET, LET_HELP, MATCHES, MATCHES_HELP, Patterns, Target,
        assigned, split_call,
    },
    derivation::Derivation,
    derived::{discharge_all, generalise_all},
    history,
    kernel::{Checked, Refusal, Term, Theorem},
    knowledge::Knowledge,
    marks::marks,
    memory::{Lemma, Memory},
    prose::{Sources, write_out},
    read::read_goal,
    rules::readings,
    signature::Signature,
    syntax::print::{Printer, Types},
    tactics::{self, TACTICS, TacticEntry, Task},
    theory::{Conjecture, Context, Fact, FactKind},
};
use proofwire_core::{
    Interrupt, Variable, did_you_mean,
    prose::{Prose, Taken},
    prover::{
        Alternative, Counterexample, Entry, GoalText, Problem, Proof, Prover, ProverError,
        Statement, Subject, Verdict, Vocabulary,
    },
    variables::{Match, Part, Value},
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A theory, and those of its theorems that have been proved.
pub struct Builtin {
    /// Never empty.
    contexts: Vec<Rc<Context>>,
    /// The context of each theorem, and which of its conjectures it is.
    places: Vec<Place>,
    proved: FxHashMap<Place, Theorem>,
    /// Of the context that was last worked in.
    knowledge: Knowledge,
    /// `knowledge` as it was before the present search proved lemmas of its own.
    before_search: Option<Knowledge>,
    memory: Memory,
    bindings: Bindings,
    /// `knowledge` has been offered the conjectures of this context, up to this one, as lemmas.
    offered: Place,
    /// The goal that was last started, and its place if it is a theorem's.
    current: Option<(Sequent, Option<Place>)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Place {
    context: usize,
    conjecture: usize,
}

pub struct Tactic(&'static TacticEntry, Vec<Argument>);
pub struct Atom(Test);
pub struct Alternatives(tactics::Alternatives);

enum Test {
    Listed(&'static AtomEntry, Vec<Argument>),
    OfTerms(&'static TermAtom, Vec<Argument>),
    Matches(Patterns),
    Always,
}

impl Builtin {
    pub fn new(theory: Theory) -> Self {
        let mut contexts: Vec<_> = theory.contexts.into_iter().map(Rc::new).collect();
        if contexts.is_empty() {
            contexts.push(Rc::default());
        }
        let places = contexts.iter().enumerate().flat_map(|(context, it)| {
            (0..it.conjectures.len()).map(move |conjecture| Place { context, conjecture })
        });
        Self {
            places: places.collect(),
            proved: FxHashMap::default(),
            knowledge: Knowledge::new(Rc::clone(&contexts[0])),
            before_search: None,
            memory: Memory::new(&contexts[0], None),
            bindings: Bindings::default(),
            offered: Place::default(),
            current: None,
            contexts,
        }
    }

    /// Forgets the last search, so that no run depends on how the one before it went.
    fn begin(
        &mut self,
        goal: Sequent,
        theorem: Option<Place>,
        lemmas_before: Place,
    ) -> ((), Sequent) {
        if let Some(knowledge) = self.before_search.take() {
            self.knowledge = knowledge;
        }
        self.offer_lemmas(lemmas_before);
        self.memory = Memory::new(&self.knowledge.context, Some(goal.clone()));
        self.bindings = Bindings::default();
        self.current = Some((goal.clone(), theorem));
        ((), goal)
    }

    fn remember(&mut self, derivation: Rc<Derivation>) -> Checked<()> {
        let Derivation { goal, theorem, .. } = &*derivation;
        if self.memory.proved.contains_key(&goal.fingerprint()) {
            return Ok(());
        }
        let vars = Term::free_vars(goal.formulas());
        let closed = generalise_all(discharge_all(theorem.clone(), goal.hypotheses())?, &vars)?;
        let facts = readings(theorem)?.into_iter().map(|it| generalise_all(it, &vars));
        let facts = facts.collect::<Checked<Vec<_>>>()?;
        let readings = facts.iter().map(|it| it.conclusion().clone()).collect();
        let kind = if derivation.is_law { FactKind::Law } else { FactKind::Plain };
        self.memory.proved.insert(goal.fingerprint(), Lemma { closed, derivation, readings });
        self.learn(facts, kind);
        Ok(())
    }

    /// For the present search alone.
    fn learn(&mut self, theorems: Vec<Theorem>, kind: FactKind) {
        for theorem in theorems {
            self.before_search.get_or_insert_with(|| self.knowledge.clone());
            self.knowledge.learn(Fact { name: String::new(), theorem, kind });
        }
    }

    /// Makes the proved theorems before this one in its context the lemmas, and no others.
    fn offer_lemmas(&mut self, before: Place) {
        let context = &self.contexts[before.context];
        if before.context != self.offered.context || before.conjecture < self.offered.conjecture {
            self.knowledge = Knowledge::new(Rc::clone(context));
            self.offered = Place { conjecture: 0, ..before };
        }
        for conjecture in self.offered.conjecture..before.conjecture {
            if let Some(theorem) = self.proved.get(&Place { conjecture, ..before }).cloned() {
                let name = context.conjectures[conjecture].name.clone();
                self.knowledge.learn(Fact { name, theorem, kind: FactKind::Plain });
            }
        }
        self.offered = before;
    }

    fn task<'a>(&'a self, at: Subject<'a, Self>, args: &'a [Argument]) -> Task<'a> {
        Task {
            knowledge: &self.knowledge,
            memory: &self.memory,
            goal: at.goal,
            args,
            interrupt: at.interrupt,
        }
    }

    fn arguments(&self, args: &[Vec<Part>]) -> Result<Vec<Argument>, String> {
        args.iter().map(|parts| self.bindings.argument(parts)).collect()
    }

    fn assign(&mut self, at: Subject<'_, Self>, args: &[Vec<Part>]) -> Result<Value, String> {
        let argument = match assigned(args)? {
            Assigned::Ready(value) => return Ok(value),
            Assigned::Term(parts) => self.bindings.argument(parts)?,
        };
        let term = self.task(at, &[]).term(&argument, None).map_err(|objection| objection.0)?;
        Ok(self.bindings.value(&self.knowledge.context.signature, at.goal, term))
    }

    fn resolve_atom(&self, name: &str, args: &[Vec<Part>]) -> Result<Atom, String> {
        if name == MATCHES {
            return Ok(Atom(Test::Matches(self.bindings.patterns(args)?)));
        }
        if name == LET {
            return assigned(args).map(|_| Atom(Test::Always));
        }
        if let Some(entry) = TERM_ATOMS.iter().find(|entry| same_name(entry.name, name)) {
            if args.is_empty() {
                return Err(format!("the goal type `{name}` needs a term, as in `{name}($t)`"));
            }
            return Ok(Atom(Test::OfTerms(entry, self.arguments(args)?)));
        }
        let Some(entry) = ATOMS.iter().find(|entry| same_name(entry.name, name)) else {
            let names = ATOMS.iter().map(|it| it.name).chain(TERM_ATOMS.iter().map(|it| it.name));
            let hint = did_you_mean(name, names.chain([MATCHES, LET]));
            return Err(format!("the built-in prover has no goal type `{name}`{hint}"));
        };
        let args = self.arguments(args)?;
        match (entry.takes, args.is_empty(), args.iter().find(|it| it.term.is_some())) {
            (Takes::Nothing, false, _) => Err(format!("the goal type `{name}` takes no arguments")),
            (Takes::Symbols, true, _) => {
                Err(format!("the goal type `{name}` needs symbols, as in `{name}(and, or)`"))
            }
            (.., Some(Argument { text, .. })) => {
                Err(format!("the goal type `{name}` takes symbols, and `{text}` is a term"))
            }
            _ => Ok(Atom(Test::Listed(entry, args))),
        }
    }

    /// Runs the justifications, leaves first. Only the theorem that comes out is believed.
    fn replay(
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Checked<Theorem>, ProverError> {
        let mut theorems = Vec::new();
        for node in proof.nodes().iter().rev() {
            interrupt.check()?;
            let mut premises = theorems.split_off(theorems.len().saturating_sub(node.subgoals));
            premises.reverse();
            let justification = node.justification.ok_or(Refusal("a goal is still open"));
            match justification.and_then(|it| it.apply(&premises)) {
                Ok(theorem) => theorems.push(theorem),
                refused => return Ok(refused),
            }
        }
        Ok(theorems.pop().ok_or(Refusal("the proof is empty")))
    }
}

fn tactic_named(name: &str) -> Result<&'static TacticEntry, String> {
    TACTICS.iter().find(|entry| same_name(entry.name, name)).ok_or_else(|| {
        let hint = did_you_mean(name, TACTICS.iter().map(|it| it.name));
        format!("the built-in prover has no tactic `{name}`{hint}")
    })
}

fn call(entry: &'static TacticEntry, args: Vec<Argument>) -> Result<Tactic, String> {
    let TacticEntry { name, max_args, .. } = entry;
    if args.len() > *max_args {
        return Err(format!("the tactic `{name}` takes at most {max_args} argument(s)"));
    }
    Ok(Tactic(entry, args))
}

fn target<'a>(knowledge: &'a Knowledge, at: Subject<'a, Builtin>) -> Target<'a> {
    Target { signature: &knowledge.context.signature, goal: at.goal, interrupt: at.interrupt }
}

/// Types are written only where the goal would not read back the same without them.
fn shown(signature: &Signature, goal: &Sequent) -> (Types, GoalText) {
    let text = |types| {
        let mut printer = Printer::new(signature, types, goal.formulas());
        let hypotheses = goal.hypotheses().iter().map(|each| printer.term(each)).collect();
        (types, GoalText::new(hypotheses, printer.term(goal.conclusion())))
    };
    let plain = text(Types::Hidden);
    // A measure is the prover's own, so a goal with one would never read back.
    let mut functions = goal.formulas().flat_map(Term::functions);
    if functions.any(|it| signature.symbol(it.name()).is_none()) {
        return plain;
    }
    let read_back = read_goal(signature, &plain.1.to_string());
    if read_back.is_ok_and(|it| it.is_variant_of(goal)) { plain } else { text(Types::Shown) }
}

impl Prover for Builtin {
    type State = ();
    type Goal = Sequent;
    type Tactic = Tactic;
    type Atom = Atom;
    type Alternatives = Alternatives;
    type Justification = Justification;

    fn independent(&self) -> bool {
        true
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Tactic, String> {
        call(tactic_named(name)?, args.iter().map(|text| Argument::plain(text)).collect())
    }

    /// Words after the name are arguments too, so that `rewrite $H` can be passed as a parameter.
    fn tactic_with(
        &mut self,
        _: Subject<'_, Self>,
        text: &[Part],
        args: &[Vec<Part>],
    ) -> Result<Tactic, ProverError> {
        let resolve = || {
            let mut words = split_call(text).into_iter();
            let name = self.bindings.argument(&words.next().unwrap_or_default())?;
            if name.term.is_some() {
                return Err(format!("`{}` is a term, not a tactic", name.text));
            }
            let args: Vec<_> = words.chain(args.iter().cloned()).collect();
            call(tactic_named(&name.text)?, self.arguments(&args)?)
        };
        resolve().map_err(ProverError::Refused)
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Atom, String> {
        let args: Vec<_> = args.iter().map(|text| vec![Part::Text(text.clone())]).collect();
        self.resolve_atom(name, &args)
    }

    fn atom_with(
        &mut self,
        _: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
    ) -> Result<Atom, ProverError> {
        self.resolve_atom(name, args).map_err(ProverError::Refused)
    }

    fn holds(&mut self, at: Subject<'_, Self>, Atom(test): &Atom) -> Result<bool, ProverError> {
        match test {
            Test::Listed(entry, args) => Ok((entry.holds)(self.task(at, args))),
            Test::OfTerms(entry, args) => {
                let terms = args.iter().map(|arg| self.task(at, &[]).term(arg, None));
                let terms = terms.collect::<Result<Vec<_>, _>>();
                let terms = terms.map_err(|objection| ProverError::Refused(objection.0))?;
                Ok(terms.iter().any(|term| (entry.holds)(at.goal, term)))
            }
            Test::Always => Ok(true),
            Test::Matches(patterns) => patterns.hold(target(&self.knowledge, at)),
        }
    }

    fn find_match(
        &mut self,
        at: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
        wanted: &[Variable],
        index: usize,
    ) -> Result<Option<Match>, ProverError> {
        if name == LET {
            let value = (index == 0).then(|| self.assign(at, args)).transpose();
            let value = value.map_err(ProverError::Refused)?;
            let bindings =
                |value: Value| wanted.iter().map(|it| (it.clone(), value.clone())).collect();
            return Ok(value.map(bindings).map(Match::new));
        }
        if name != MATCHES {
            let wanted: Vec<_> = wanted.iter().map(|variable| format!("`?{variable}`")).collect();
            return Err(ProverError::Refused(format!(
                "`{name}` cannot bind {}: in the built-in prover only `{MATCHES}` and `{LET}` bind",
                wanted.join(", ")
            )));
        }
        let target = target(&self.knowledge, at);
        self.bindings.find(target, args, wanted, index, || shown(target.signature, at.goal).0)
    }

    fn apply(
        &mut self,
        at: Subject<'_, Self>,
        Tactic(entry, args): &Tactic,
    ) -> Result<Alternatives, ProverError> {
        let answer = (entry.run)(self.task(at, args));
        at.interrupt.check()?;
        answer.map(Alternatives).map_err(|objection| ProverError::Refused(objection.0))
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        rest: &mut Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let step = (rest.0)(self.task(at, &[]));
        let equations = std::mem::take(&mut self.memory.measures.get_mut().news);
        self.learn(equations, FactKind::Measure);
        at.interrupt.check()?;
        let Some(mut step) = step else { return Ok(None) };
        self.memory.steps += 1;
        for lemma in history::record(at.goal, &mut step, self.memory.steps) {
            // A lemma past the kernel's limits is merely not remembered.
            self.remember(lemma).ok();
        }
        Ok(Some(Alternative {
            state: (),
            subgoals: step.subgoals,
            justification: step.justification,
        }))
    }

    fn fingerprint(&self, goal: &Sequent) -> u64 {
        goal.fingerprint().wrapping_add(goal.history.tries)
    }

    fn show(&self, goal: &Sequent) -> GoalText {
        let signature = &self.knowledge.context.signature;
        let (types, mut text) = shown(signature, goal);
        text.marks = marks(signature, types, goal, &text.conclusion);
        text
    }

    fn check(
        &mut self,
        (): &(),
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        let Some((goal, place)) = &self.current else {
            return Ok(Verdict::Rejected("no theorem was started".into()));
        };
        let theorem = match Self::replay(proof, interrupt)? {
            Ok(theorem) if goal.is_proved_by(&theorem) => self.memory.discharged(theorem),
            Ok(_) => return Ok(Verdict::Rejected("the proof is of another statement".into())),
            Err(refusal) => {
                return Ok(Verdict::Rejected(format!("the kernel refused a step: {refusal}")));
            }
        };
        let assumes = theorem.assumes().iter().map(ToString::to_string).collect();
        if let Some(place) = place
            && let Ok(closed) = generalise_all(theorem, &Term::free_vars([goal.conclusion()]))
        {
            self.proved.insert(*place, closed);
        }
        Ok(Verdict::Accepted { assumes })
    }
}

impl Problem for Builtin {
    fn theorems(&self) -> Vec<Statement> {
        let statement = |place: &Place| {
            let context = &self.contexts[place.context];
            let Conjecture { name, statement } = &context.conjectures[place.conjecture];
            let mut printer = Printer::new(&context.signature, Types::Hidden, [statement]);
            Statement::new(name, printer.term(statement))
        };
        self.places.iter().map(statement).collect()
    }

    fn start(&mut self, theorem: usize, _: &Interrupt) -> Result<((), Sequent), ProverError> {
        let missing = || ProverError::Refused("there is no such theorem".into());
        let place = *self.places.get(theorem).ok_or_else(missing)?;
        let conjecture = &self.contexts[place.context].conjectures[place.conjecture];
        let goal = Sequent::new(Vec::new(), conjecture.statement.clone());
        Ok(self.begin(goal, Some(place), place))
    }

    /// A typed goal is read in the last context. It may use every theorem proved there so far, but
    /// for one that says just the same.
    fn start_typed(
        &mut self,
        text: &str,
        interrupt: &Interrupt,
    ) -> Result<((), Sequent), ProverError> {
        let context = self.contexts.len() - 1;
        let Context { signature, conjectures, .. } = &*self.contexts[context];
        let goal = read_goal(signature, text).map_err(|error| {
            ProverError::Refused(format!(
                "{error} (at character {})",
                text[..error.offset].chars().count() + 1
            ))
        })?;
        let bare = |statement: &Term| Sequent::new(Vec::new(), statement.opened_foralls().1);
        let same = conjectures.iter().position(|it| {
            goal.hypotheses().is_empty()
                && bare(&it.statement).is_variant_of(&bare(goal.conclusion()))
        });
        interrupt.check()?;
        let conjecture = same.unwrap_or(conjectures.len());
        Ok(self.begin(goal, None, Place { context, conjecture }))
    }

    fn prose(
        &self,
        proof: &Proof<'_, Self>,
        steps: &[Taken<'_, Sequent>],
        interrupt: &Interrupt,
    ) -> Option<Prose> {
        let name = |at: Place| self.contexts[at.context].conjectures[at.conjecture].name.clone();
        let (knowledge, memory) = (&self.knowledge, &self.memory);
        let at_first = self.before_search.as_ref().unwrap_or(knowledge);
        let sources = Sources { knowledge, at_first, memory, interrupt };
        write_out(sources, self.current.as_ref()?.1.map(name), proof, steps).ok()
    }

    fn counterexample(&self) -> Option<Counterexample> {
        let values = self.memory.counterexample.get()?;
        let vars: Vec<_> = values.iter().map(|(var, _)| var.term()).collect();
        let mut printer = Printer::new(&self.knowledge.context.signature, Types::Hidden, &vars);
        let texts = vars
            .iter()
            .zip(values)
            .map(|(var, (_, value))| (printer.term(var), printer.term(value)));
        Some(Counterexample::new(texts.collect()))
    }

    fn learns_from_proofs(&self) -> bool {
        true
    }

    fn vocabulary(&self) -> Vocabulary {
        let tactics = TACTICS.iter().map(|it| Entry::new(it.name, it.help)).collect();
        let of_terms = TERM_ATOMS.iter().map(|it| Entry::new(it.name, it.help));
        let atoms = ATOMS.iter().map(|it| Entry::new(it.name, it.help)).chain(of_terms);
        Vocabulary::new(
            tactics,
            atoms.chain([Entry::new(MATCHES, MATCHES_HELP), Entry::new(LET, LET_HELP)]).collect(),
        )
    }
}
