//! How well a lemma suits a goal, by the symbols that they share. Both are read as Coq prints them
//! with no notation and nothing left implicit.

use crate::{
    lexer::{self, Kind},
    ltac::shape::items,
};
use std::collections::{BTreeSet, HashMap, HashSet};

const KEYWORDS: &str = "_ as end fix forall fun in let match Prop return Set struct Type with";
/// A lemma of the same file counts this much more than one of a library.
const NEARNESS: f64 = 1.5;

/// What a lemma is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Apply,
    Rewrite,
    RewriteBack,
}

/// A symbol, or a symbol together with the one that it is an argument of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Feature {
    symbol: String,
    under: Option<String>,
}

#[derive(Default)]
pub(super) struct Features(BTreeSet<Feature>);

pub(super) struct Fact {
    pub(super) name: String,
    whole: Features,
    conclusion: Features,
    /// Of an equation or an equivalence.
    sides: Option<[Features; 2]>,
    is_an_equivalence: bool,
}

pub(super) struct Goal {
    pub(super) whole: Features,
    conclusion: Features,
}

impl Purpose {
    pub(crate) const ALL: [Self; 3] = [Self::Apply, Self::Rewrite, Self::RewriteBack];

    /// As the atom's argument.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Apply => "apply",
            Self::Rewrite => "rewrite",
            Self::RewriteBack => "rewrite_back",
        }
    }

    /// Ltac that succeeds if a lemma serves. A rewrite that leaves a term unknown does not.
    pub(super) fn test(self, lemma: &str) -> String {
        let is_known = "lazymatch goal with |- ?t_ => assert_fails ( Init.Ltac.has_evar t_ ) end";
        match self {
            Self::Apply => format!("eapply ( @{lemma} )"),
            Self::Rewrite => format!("rewrite -> ( @{lemma} ) ; {is_known}"),
            Self::RewriteBack => format!("rewrite <- ( @{lemma} ) ; {is_known}"),
        }
    }
}

impl Features {
    fn of(term: &str, bound: &HashSet<&str>) -> Self {
        // The head of each application that is open, once it has been read.
        let (mut features, mut heads) = (BTreeSet::new(), vec![None]);
        let is_free = |word: &&str| lexer::is_name(word) && !bound.contains(word);
        for token in lexer::tokens(term) {
            let depth = heads.len() - 1;
            match token.text {
                "(" => heads.push(None),
                ")" => heads.truncate(depth.max(1)),
                "," | ":" | "=>" => heads[depth] = None,
                word if token.kind == Kind::Word => {
                    let under = heads[depth].or_else(|| heads[depth.checked_sub(1)?]);
                    heads[depth].get_or_insert(word);
                    if is_free(&word) {
                        let feature = |under| Feature { symbol: word.to_owned(), under };
                        features.insert(feature(None));
                        features.insert(feature(under.filter(is_free).map(str::to_owned)));
                    }
                }
                _ => {}
            }
        }
        Self(features)
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|it| it.under.is_none()).map(|it| it.symbol.as_str())
    }

    /// The share of a pattern's features that a term has, or 0 if it lacks one of the symbols.
    fn fit_in(&self, term: &Self) -> f64 {
        let missing: Vec<_> = self.0.difference(&term.0).collect();
        if self.0.is_empty() || missing.iter().any(|it| it.under.is_none()) {
            return 0.0;
        }
        1.0 - missing.len() as f64 / self.0.len() as f64
    }
}

/// The names that a term binds, and the words that are no names.
fn bound_in(term: &str) -> HashSet<&str> {
    let (mut bound, mut in_a_row) = (HashSet::from_iter(KEYWORDS.split(' ')), Vec::new());
    for token in lexer::tokens(term) {
        match token.text {
            ":" | ":=" => bound.extend(in_a_row.drain(..)),
            word if token.kind == Kind::Word => in_a_row.push(word),
            _ => in_a_row.clear(),
        }
    }
    bound
}

impl Fact {
    /// From what `Search` or `Check` prints: a name, a colon and a statement.
    pub(super) fn read(printed: &str) -> Option<Self> {
        let (name, statement) = printed.split_once(':')?;
        let name = Some(name.trim().trim_start_matches('@')).filter(|it| lexer::is_name(it))?;
        let (bound, mut conclusion) = (bound_in(statement), statement);
        while lexer::words(conclusion).next() == Some("forall") {
            let comma = lexer::outside_brackets(conclusion).find(|it| it.text == ",")?;
            conclusion = &conclusion[comma.end()..];
        }
        let head = lexer::words(conclusion).next()?.rsplit('.').next()?;
        let sides = match items(conclusion)[..] {
            [_, .., left, right] if head == "iff" || head.to_lowercase().ends_with("eq") => {
                Some([left, right].map(|side| Features::of(side, &bound)))
            }
            _ => None,
        };
        Some(Self {
            name: name.to_owned(),
            whole: Features::of(statement, &bound),
            conclusion: Features::of(conclusion, &bound),
            sides,
            is_an_equivalence: head == "iff",
        })
    }

    /// The parts of it of which one must match in the goal's conclusion.
    fn patterns(&self, purpose: Purpose) -> Vec<&Features> {
        match (purpose, &self.sides) {
            (Purpose::Apply, Some([left, right])) if self.is_an_equivalence => {
                vec![&self.conclusion, left, right]
            }
            (Purpose::Apply, _) => vec![&self.conclusion],
            (Purpose::Rewrite, Some([left, _])) => vec![left],
            (Purpose::RewriteBack, Some([_, right])) => vec![right],
            (_, None) => Vec::new(),
        }
    }
}

impl Goal {
    /// From its conclusion, and then its hypotheses.
    pub(super) fn read(terms: &[String]) -> Self {
        let of = |term: &str| Features::of(term, &bound_in(term));
        Self {
            whole: Features(terms.iter().flat_map(|term| of(term).0).collect()),
            conclusion: terms.first().map(|term| of(term)).unwrap_or_default(),
        }
    }

    /// The facts that may serve, best first. A feature weighs more the fewer of `facts` have it.
    pub(super) fn rank<'a>(
        &self,
        facts: &[&'a Fact],
        purpose: Purpose,
        is_near: impl Fn(&str) -> bool,
    ) -> Vec<&'a str> {
        let mut counts = HashMap::<&Feature, f64>::new();
        for feature in facts.iter().flat_map(|fact| &fact.whole.0) {
            *counts.entry(feature).or_default() += 1.0;
        }
        let weight = |feature: &Feature| (1.0 + facts.len() as f64 / counts[feature]).ln();
        let mut scored = Vec::new();
        for fact in facts {
            let fits = fact.patterns(purpose).into_iter().map(|it| it.fit_in(&self.conclusion));
            let fit = fits.fold(0.0, f64::max);
            if fit > 0.0 {
                let shared: f64 = fact.whole.0.intersection(&self.whole.0).map(weight).sum();
                let own: f64 = fact.whole.0.iter().map(weight).sum();
                let nearness = if is_near(&fact.name) { NEARNESS } else { 1.0 };
                scored.push((nearness * fit.powi(4) * shared / own.sqrt(), fact.name.as_str()));
            }
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
        scored.into_iter().map(|(_, name)| name).collect()
    }
}
