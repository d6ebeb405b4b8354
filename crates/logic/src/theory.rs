//! A file's definitions, axioms and conjectures.

use crate::{
    kernel::{Checked, Definition, Term, Theorem},
    read::{Lineage, declare_all, read_script},
    signature::Signature,
    syntax::{self, ReadError},
};

/// A problem file, read and accepted by the kernel. Its theorems are not yet proved.
#[derive(Default)]
pub struct Theory {
    /// Only an SMT-LIB script, in which assertions come and go, has more than one.
    pub(crate) contexts: Vec<Context>,
}

/// Some conjectures, with all that is declared and assumed for them.
#[derive(Default)]
pub(crate) struct Context {
    pub(crate) signature: Signature,
    pub(crate) lineage: Lineage,
    pub(crate) functions: Vec<Definition>,
    pub(crate) axioms: Vec<Fact>,
    /// Assertions that now follow from definitions. A tactic may still ask for one by name.
    pub(crate) absorbed: Vec<Fact>,
    pub(crate) consistency: Consistency,
    pub(crate) conjectures: Vec<Conjecture>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Consistency {
    #[default]
    Trusted,
    /// The assertions may contradict each other. Then anything follows, so nothing is refuted.
    Doubtful,
}

/// A theorem without hypotheses or free variables.
#[derive(Clone)]
pub(crate) struct Fact {
    pub(crate) name: String,
    pub(crate) theorem: Theorem,
    pub(crate) kind: FactKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FactKind {
    Plain,
    /// An equation of a function that the prover has defined.
    Measure,
    Law,
}

pub(crate) struct Conjecture {
    pub(crate) name: String,
    pub(crate) statement: Term,
}

impl Theory {
    /// Reads Proofwire's own syntax.
    pub fn from_text(text: &str) -> Result<Self, ReadError> {
        Ok(Self { contexts: vec![Context::from_text(text)?] })
    }

    /// Reads SMT-LIB or its dialect TIP. A theorem without `:named` is called `default_name`.
    pub fn from_tip(text: &str, default_name: &str) -> Result<Self, ReadError> {
        Ok(Self { contexts: read_script(&syntax::smt::parse(text)?, default_name)? })
    }
}

impl Context {
    pub(crate) fn from_text(text: &str) -> Result<Self, ReadError> {
        declare_all(&syntax::theory::parse(text)?, "goal")
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Theorem> {
        self.functions.iter().flat_map(|it| it.equations.iter())
    }
}

impl Fact {
    pub(crate) fn axiom(name: String, statement: &Term) -> Checked<Self> {
        let open = Theorem::axiom(&format!("axiom {name}"), statement)?;
        let theorem = crate::derived::generalise_all(open, &Term::free_vars([statement]))?;
        Ok(Self { name, theorem, kind: FactKind::Plain })
    }

    pub(crate) fn statement(&self) -> &Term {
        self.theorem.conclusion()
    }
}
