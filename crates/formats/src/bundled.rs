//! The strategies and theories that are built into the program.

use crate::{FileError, pws};
use proofwire_core::Strategy;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BundledStrategy {
    pub name: &'static str,
    pub summary: &'static str,
    /// The bundled theory to try it on, and a theorem of that theory which shows it well.
    pub example: (BundledTheory, &'static str),
    text: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BundledTheory {
    pub file_name: &'static str,
    pub text: &'static str,
}

macro_rules! theory {
    ($file:literal) => {
        BundledTheory { file_name: $file, text: include_str!(concat!("../../../examples/", $file)) }
    };
}

macro_rules! strategy {
    ($name:literal, $theory:expr, $theorem:literal, $summary:literal) => {
        BundledStrategy {
            name: $name,
            summary: $summary,
            example: ($theory, $theorem),
            text: include_str!(concat!("../../../assets/strategies/", $name, ".pws")),
        }
    };
}

const PEANO_LISTS: BundledTheory = theory!("peano-lists.pwt");
const CONNECTIVES: BundledTheory = theory!("connectives.pwt");
const EVEN: BundledTheory = theory!("even.pwt");

/// What `auto` means, unless a prover has its own.
#[doc(hidden)]
pub const AUTO: BundledStrategy = strategy!(
    "auto",
    theory!("sorting.pwt"),
    "sort_sorts",
    "The general strategy, and the default of `proofwire prove`"
);

/// What `auto` means for Coq.
pub const COQ_AUTO: BundledStrategy = strategy!(
    "coq-auto",
    BundledTheory { file_name: "Trees.v", text: include_str!("../../../examples/coq/Trees.v") },
    "holds_mirror",
    "The general strategy for Coq, and the default for .v files"
);

/// What `auto` means for Isabelle.
#[doc(hidden)]
pub const ISABELLE_AUTO: BundledStrategy = strategy!(
    "isabelle-auto",
    BundledTheory {
        file_name: "Trees.thy",
        text: include_str!("../../../examples/isabelle/Trees.thy")
    },
    "flatten_mirror",
    "The general strategy for Isabelle, and the default for .thy files"
);

#[doc(hidden)]
pub const PROOFPOWER_GOALS: BundledTheory = BundledTheory {
    file_name: "goals.ML",
    text: include_str!("../../../examples/proofpower/goals.ML"),
};

/// What `auto` means for ProofPower.
#[doc(hidden)]
pub const TAUTOLOGY: BundledStrategy = strategy!(
    "tautology",
    theory!("tautologies.pwt"),
    "peirce",
    "Decides propositional formulas by splitting on their atoms"
);

/// The editor opens on the first.
pub const STRATEGIES: &[BundledStrategy] = &[
    strategy!(
        "rippling",
        PEANO_LISTS,
        "rev_rev",
        "Induction, with the step case rippled until the hypothesis applies"
    ),
    strategy!(
        "intro",
        CONNECTIVES,
        "swap",
        "Takes quantifiers, conjunctions and implications apart"
    ),
    strategy!(
        "two-step",
        EVEN,
        "even_double",
        "Two-step induction: goal types sort the base cases from the step case"
    ),
    strategy!(
        "induction",
        theory!("trees.pwt"),
        "mirror_mirror",
        "Plain induction: simplify each case, then use the hypothesis"
    ),
    TAUTOLOGY,
    strategy!(
        "quantifiers",
        theory!("quantifiers.pwt"),
        "swap_quantifiers",
        "Refutes the negated goal by naming witnesses and instantiating"
    ),
    strategy!(
        "rippling-lemmas",
        theory!("lemmas.pwt"),
        "rev_rev",
        "Rippling that turns what is left of a step case into a lemma"
    ),
    AUTO,
    COQ_AUTO,
    ISABELLE_AUTO,
];

impl BundledStrategy {
    pub fn open(&self) -> Result<Strategy, FileError> {
        pws::read(Path::new(self.name), self.text)
    }
}
