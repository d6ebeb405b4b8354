//! A finished proof as a person would write it, in terms that need no prover.

/// The lemmas that were invented on the way, each before its first use, and then the theorem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose {
    pub claims: Vec<Claim>,
}

/// A statement with its proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub title: Title,
    /// In the prover's own syntax, as every formula here is.
    pub statement: String,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Title {
    /// Numbered from 1.
    Lemma(usize),
    /// With its name, if it has one.
    Theorem(Option<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// How many cases it lies within. A case's heading lies outside that case.
    pub depth: usize,
    pub content: Content,
    /// The step that made it, where the run was traced.
    pub step: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Sentence(Vec<Span>),
    /// The heading of the deeper lines that follow.
    Case(Vec<Span>),
    /// A row of a calculation, such as `= t` and why. The first row has no relation and no reason.
    Calculation {
        relation: String,
        formula: String,
        reason: Vec<Span>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Span {
    Words(String),
    /// A formula, a term, or a name from the user's file.
    Formula(String),
}

/// A step of a run, by which a prover can know it again.
pub struct Taken<'a, Goal> {
    /// What [`Line::step`] calls it.
    pub number: usize,
    pub goal: &'a Goal,
    /// `None` if it closed its goal.
    pub first_subgoal: Option<&'a Goal>,
}

impl std::fmt::Display for Title {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Lemma(number) => write!(f, "Lemma {number}"),
            Self::Theorem(Some(name)) => write!(f, "Theorem {name}"),
            Self::Theorem(None) => f.write_str("Theorem"),
        }
    }
}
