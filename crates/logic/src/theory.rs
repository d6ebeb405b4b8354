//! A file's definitions, axioms and conjectures.

use crate::{
    kernel::{Definition, Term, Theorem},
    read::{Lineage, declare_all},
    signature::Signature,
    syntax::{self, ReadError},
};

/// A problem file, read and accepted by the kernel. Its theorems are not yet proved.
#[derive(Default)]
pub struct Theory {
    pub(crate) signature: Signature,
    pub(crate) lineage: Lineage,
    pub(crate) functions: Vec<Definition>,
    pub(crate) axioms: Vec<Fact>,
    pub(crate) conjectures: Vec<Conjecture>,
}

/// A theorem without hypotheses or free variables.
#[derive(Clone)]
pub(crate) struct Fact {
    pub(crate) name: String,
    pub(crate) theorem: Theorem,
}

pub(crate) struct Conjecture {
    pub(crate) name: String,
    pub(crate) statement: Term,
}

impl Theory {
    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Theorem> {
        self.functions.iter().flat_map(|it| it.equations.iter())
    }

    /// Reads Proofwire's own syntax.
    pub fn from_text(text: &str) -> Result<Self, ReadError> {
        declare_all(&syntax::theory::parse(text)?, "goal")
    }

    /// Reads a TIP file. A theorem without `:named` is called `default_name`.
    pub fn from_tip(text: &str, default_name: &str) -> Result<Self, ReadError> {
        declare_all(&syntax::tip::parse(text)?, default_name)
    }
}
