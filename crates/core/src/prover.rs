//! What a prover implements so that strategies can drive it.

pub use crate::eval::proof::{Proof, ProofNode};
use crate::{
    Interrupt, Limit, Strategy, Variable,
    prose::{Prose, Taken},
    variables::{Match, Part, whole_argument},
    written::{Drawing, DrawingRequest, WrittenTactic},
};
use std::{borrow::Cow, fmt, ops::Range};

/// A source of tactics and goal type atoms, and the judge of finished proofs.
///
/// The module [`eval`](crate::eval) shows a whole one, and `docs/writing-a-prover.md` explains another.
pub trait Prover {
    /// Whatever goals share, such as existential variables. Part of each search state.
    type State: Clone;
    type Goal;
    /// A tactic with its arguments, resolved once before a run.
    type Tactic;
    /// A goal type atom with its arguments, resolved once before a run.
    type Atom;
    /// A cursor over the alternatives of one tactic on one goal.
    type Alternatives;
    /// What the prover wants to be handed back, for each step, when it checks a proof.
    type Justification;

    /// Whether what is done to one goal can never matter to another. It is asked again after each
    /// step, so a prover may say yes until its goals first share something.
    fn independent(&self) -> bool;

    /// The error is a sentence for the author that names the tactic.
    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Self::Tactic, String>;

    /// `name` is spelt as in the strategy; `-` and `_` should count as the same.
    fn atom(&mut self, name: &str, args: &[String]) -> Result<Self::Atom, String>;

    fn holds(&mut self, at: Subject<'_, Self>, atom: &Self::Atom) -> Result<bool, ProverError>;

    /// Resolves, at the step, a tactic whose text or arguments use variables.
    ///
    /// The default takes a value only as a whole argument or a whole name, and hands its key to
    /// [`Prover::tactic`]. A prover that takes more must keep a value from changing how the text parses.
    fn tactic_with(
        &mut self,
        _at: Subject<'_, Self>,
        text: &[Part],
        args: &[Vec<Part>],
    ) -> Result<Self::Tactic, ProverError> {
        self.tactic(&whole_argument(text)?, &whole_arguments(args)?).map_err(ProverError::Refused)
    }

    /// Likewise for an atom that uses variables, and binds none that is read.
    fn atom_with(
        &mut self,
        _at: Subject<'_, Self>,
        name: &str,
        args: &[Vec<Part>],
    ) -> Result<Self::Atom, ProverError> {
        self.atom(name, &whole_arguments(args)?).map_err(ProverError::Refused)
    }

    /// The atom's match of this index, from 0, with a value for each of `wanted`; `None` past the last.
    ///
    /// Indices are asked for in order, each with the same subject. Matches that agree in all of
    /// `wanted` may be repeated or left out: the evaluator takes them for one.
    fn find_match(
        &mut self,
        _at: Subject<'_, Self>,
        name: &str,
        _args: &[Vec<Part>],
        wanted: &[Variable],
        _index: usize,
    ) -> Result<Option<Match>, ProverError> {
        let wanted: Vec<_> = wanted.iter().map(|variable| format!("`?{variable}`")).collect();
        Err(ProverError::Refused(format!(
            "this prover cannot bind variables, so `{name}` cannot bind {}",
            wanted.join(", ")
        )))
    }

    /// Begins a tactic. The work of finding alternatives belongs in [`Prover::next`].
    fn apply(
        &mut self,
        at: Subject<'_, Self>,
        tactic: &Self::Tactic,
    ) -> Result<Self::Alternatives, ProverError>;

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        alternatives: &mut Self::Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError>;

    /// Why a tactic had no alternative, in the prover's words. Unlike a refusal, this is a failure
    /// that a `failed` wire catches.
    fn excuse(&self, _exhausted: &Self::Alternatives) -> Option<String> {
        None
    }

    /// A well-mixed hash. Goals with the same fingerprint count as equal when loops are cut.
    fn fingerprint(&self, goal: &Self::Goal) -> u64;

    /// Whether the one goal that some steps have left differs from the goal that they began with.
    fn differs(
        &mut self,
        before: Subject<'_, Self>,
        after: Subject<'_, Self>,
    ) -> Result<bool, ProverError> {
        Ok(self.fingerprint(before.goal) != self.fingerprint(after.goal))
    }

    fn show(&self, goal: &Self::Goal) -> GoalText;

    /// A goal as it stands in a later state, which may have filled in what it shares with others.
    fn show_in(&self, _state: &Self::State, goal: &Self::Goal) -> GoalText {
        self.show(goal)
    }

    /// The last word on a proof that has no open goal. `state` is the one that the search ended in.
    fn check(
        &mut self,
        state: &Self::State,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError>;
}

fn whole_arguments(args: &[Vec<Part>]) -> Result<Vec<String>, ProverError> {
    args.iter().map(|parts| whole_argument(parts)).collect()
}

/// A prover with a file of theorems loaded.
pub trait Problem: Prover {
    fn theorems(&self) -> Vec<Statement>;

    /// The strategy as this prover runs it, with the same boxes and wires; or why it will not run it.
    #[doc(hidden)]
    fn adopt<'a>(&mut self, strategy: &'a Strategy) -> Result<Cow<'a, Strategy>, String> {
        Ok(Cow::Borrowed(strategy))
    }

    /// Does the slow part of [`Problem::start`] ahead of it, so that no theorem's time pays for it.
    fn prepare(&mut self, _theorem: usize, _interrupt: &Interrupt) -> Result<(), ProverError> {
        Ok(())
    }

    /// The starting goal of the n-th theorem.
    fn start(
        &mut self,
        theorem: usize,
        interrupt: &Interrupt,
    ) -> Result<(Self::State, Self::Goal), ProverError>;

    /// The first goal after this many sentences of the theorem's [`WrittenProof`].
    fn start_inside(
        &mut self,
        _theorem: usize,
        _sentences: usize,
        _interrupt: &Interrupt,
    ) -> Result<(Self::State, Self::Goal), ProverError> {
        Err(ProverError::Refused("this prover cannot start inside a proof".into()))
    }

    /// A proof of the last starting goal, finished or not, in the prover's own language.
    fn script(&mut self, _proof: &Proof<'_, Self>, _interrupt: &Interrupt) -> Option<Script> {
        None
    }

    /// An accepted proof of the last starting goal, as a person would write it. `steps` are those
    /// that its lines may point to, abandoned branches included, since lemmas outlive them.
    #[doc(hidden)]
    fn prose(
        &self,
        _proof: &Proof<'_, Self>,
        _steps: &[Taken<'_, Self::Goal>],
        _interrupt: &Interrupt,
    ) -> Option<Prose> {
        None
    }

    /// Puts scripts, each with its theorem's number, in place of admitted proofs in the problem's file.
    #[doc(hidden)]
    fn write_proofs(
        &mut self,
        _proofs: &[(usize, Script)],
        _interrupt: &Interrupt,
    ) -> Result<WriteBack, ProverError> {
        Err(ProverError::Refused("this prover cannot write proofs into a file".into()))
    }

    /// The tactics that the problem's file defines, and with `imported` those of its libraries too.
    #[doc(hidden)]
    fn written_tactics(
        &mut self,
        _imported: bool,
        _interrupt: &Interrupt,
    ) -> Result<Vec<WrittenTactic>, ProverError> {
        Ok(Vec::new())
    }

    #[doc(hidden)]
    fn draw_tactic(
        &mut self,
        _request: &DrawingRequest,
        _interrupt: &Interrupt,
    ) -> Result<Drawing, ProverError> {
        Err(ProverError::Refused("this prover's tactics cannot be drawn".into()))
    }

    /// A starting goal from the user's text.
    fn start_typed(
        &mut self,
        _text: &str,
        _interrupt: &Interrupt,
    ) -> Result<(Self::State, Self::Goal), ProverError> {
        Err(ProverError::Refused("this prover cannot read a typed goal".into()))
    }

    /// Whether a theorem becomes a lemma for later ones only by being proved here first.
    fn learns_from_proofs(&self) -> bool {
        false
    }

    /// Values that falsify the theorem last started, if its run has found and confirmed some.
    fn counterexample(&self) -> Option<Counterexample> {
        None
    }

    fn vocabulary(&self) -> Vocabulary;
}

/// Why a theorem is false.
///
/// ```
/// use proofwire_core::prover::Counterexample;
///
/// assert_eq!(Counterexample::new(vec![("n".into(), "7".into())]).to_string(), "false for n = 7");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable with its value, in the prover's own syntax.
    pub values: Vec<(String, String)>,
}

impl Counterexample {
    pub fn new(values: Vec<(String, String)>) -> Self {
        Self { values }
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.values.iter().map(|(variable, value)| format!("{variable} = {value}"));
        match values.collect::<Vec<_>>().join(", ") {
            text if text.is_empty() => f.write_str("it evaluates to false"),
            text => write!(f, "false for {text}"),
        }
    }
}

/// A goal as the prover is asked about it.
#[non_exhaustive]
pub struct Subject<'a, P: Prover + ?Sized> {
    pub state: &'a P::State,
    pub goal: &'a P::Goal,
    /// Anything slow should poll this.
    pub interrupt: &'a Interrupt,
}

impl<'a, P: Prover + ?Sized> Subject<'a, P> {
    pub fn new(state: &'a P::State, goal: &'a P::Goal, interrupt: &'a Interrupt) -> Self {
        Self { state, goal, interrupt }
    }
}

impl<P: Prover + ?Sized> Clone for Subject<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Prover + ?Sized> Copy for Subject<'_, P> {}

/// One answer of a tactic.
pub struct Alternative<P: Prover + ?Sized> {
    pub state: P::State,
    pub subgoals: Vec<P::Goal>,
    pub justification: P::Justification,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// `assumes` lists the axioms and unproved side conditions that the proof rests on.
    Accepted {
        assumes: Vec<String>,
    },
    Rejected(String),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProverError {
    #[error("stopped: {0}")]
    Stopped(Limit),
    /// This request makes no sense, but the prover is well: only the branch fails.
    #[error("{0}")]
    Refused(String),
    /// The prover cannot go on with this theorem.
    #[error("{0}")]
    Broken(String),
}

impl From<Limit> for ProverError {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// A goal in the prover's own syntax.
///
/// ```
/// use proofwire_core::prover::GoalText;
///
/// assert_eq!(GoalText::new(vec!["p".into(), "q".into()], "r".into()).to_string(), "p, q |- r");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GoalText {
    pub hypotheses: Vec<String>,
    pub conclusion: String,
    /// Each comes before those that lie within it.
    pub marks: Vec<Mark>,
}

/// A span of a conclusion, in bytes, that is shown in a way of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub range: Range<usize>,
    pub kind: MarkKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkKind {
    /// Structure that an embedded hypothesis lacks.
    WaveFront,
    /// The part inside a wave-front that the hypothesis has.
    Hole,
    /// Where the hypothesis has a universal variable.
    Sink,
}

impl GoalText {
    pub fn new(hypotheses: Vec<String>, conclusion: String) -> Self {
        Self { hypotheses, conclusion, marks: Vec::new() }
    }
}

impl fmt::Display for GoalText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.hypotheses.is_empty() {
            write!(f, "{} |- ", self.hypotheses.join(", "))?;
        }
        f.write_str(&self.conclusion)
    }
}

/// A theorem of a problem file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    pub name: String,
    pub text: String,
    pub written: Option<WrittenProof>,
}

/// The proof that a theorem has in its file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrittenProof {
    /// Of the statement, from 1.
    pub line: usize,
    /// Those between the statement and the proof's end.
    pub sentences: Vec<String>,
    pub is_finished: bool,
    /// Whether the file takes the theorem on trust, so that a proof can be put in its place.
    pub is_admitted: bool,
}

/// What became of the proofs that were to go into a file. Theorems are given by name.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WriteBack {
    pub written: Vec<String>,
    /// Each with the reason.
    pub left_out: Vec<(String, String)>,
}

/// A proof as text to paste into the prover's own files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    pub text: String,
    pub standing: Standing,
}

/// What the prover made of a script's very text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It replayed it and accepted the proof.
    Checked,
    /// It replayed it, and this many goals are left.
    Partial(usize),
    /// It did not replay it to the end, for this reason.
    Unchecked(String),
}

impl Script {
    pub fn new(text: String, standing: Standing) -> Self {
        Self { text, standing }
    }
}

impl Statement {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), written: None }
    }
}

/// What a prover offers to the author of a strategy.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::{analysis::Sets, prover::{Entry, Vocabulary}};
///
/// let mut zero = Entry::new("zero", "Nothing is left to pay");
/// zero.implies.push("even".into());
/// let vocabulary = Vocabulary::new(Vec::new(), vec![zero, Entry::new("even", "")]);
/// let sets = Sets::new(&paying(), &vocabulary, &["not(even)".into()])?;
/// assert_eq!(sets.are_orthogonal(&"zero".into(), &"not(even)".into()), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vocabulary {
    pub tactics: Vec<Entry>,
    pub atoms: Vec<Entry>,
}

impl Vocabulary {
    /// What is declared of an atom, or else what the language says of that name.
    pub(crate) fn atom(&self, name: &str) -> Entry {
        let wanted = crate::names::canonical(name);
        self.atoms
            .iter()
            .find(|it| crate::names::canonical(&it.name) == wanted)
            .cloned()
            .unwrap_or_else(|| Entry::new(name, ""))
    }

    pub fn new(tactics: Vec<Entry>, atoms: Vec<Entry>) -> Self {
        Self { tactics, atoms }
    }
}

/// A tactic or a goal type atom. All but the name and help is about atoms, and serves checks and learning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    pub name: String,
    pub help: String,
    pub arguments: Arguments,
    /// The atoms that hold, with the same arguments, whenever this one does.
    pub implies: Vec<String>,
}

/// What the arguments of an atom mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arguments {
    /// Nothing is known: each list of arguments is a predicate of its own.
    Opaque,
    /// The atom holds if it does for one of them.
    AnyOf,
    /// Likewise, and no goal has two of them, as with a top symbol.
    OneOf,
}

impl Entry {
    /// An atom that the language defines starts with what its definition says.
    pub fn new(name: impl Into<String>, help: impl Into<String>) -> Self {
        let name = name.into();
        let (arguments, implies): (_, &[&str]) = match crate::names::canonical(&name).as_str() {
            "top_symbol" => (Arguments::OneOf, &["has_symbol"]),
            "has_symbol" | "hyp_top_symbol" => (Arguments::AnyOf, &[]),
            "measure_reducible" => (Arguments::Opaque, &["measure_reduces", "hyp_embeds"]),
            "measure_reduces" => (Arguments::Opaque, &["measure_reducible"]),
            _ => (Arguments::Opaque, &[]),
        };
        Self {
            name,
            help: help.into(),
            arguments,
            implies: implies.iter().map(|it| (*it).to_owned()).collect(),
        }
    }
}
