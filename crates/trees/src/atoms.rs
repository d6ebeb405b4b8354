//! The goal type atoms.

use crate::{Dialect, goal::Sequent, term::Term};
use proofwire_core::{canonical, did_you_mean, prover::Entry};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    TopSymbol,
    HasSymbol,
    HypTopSymbol,
    Matches,
    Let,
    Succeeds,
    Inductable,
    HypEmbeds,
    MeasureReducible,
    HypSubst,
    HypBckRes,
    Splittable,
}

const ATOMS: [(&str, Test, &str); 13] = [
    ("top_symbol", Test::TopSymbol, "The conclusion's outermost symbol is one of these"),
    ("has_symbol", Test::HasSymbol, "One of these symbols occurs in the conclusion"),
    ("hyp_top_symbol", Test::HypTopSymbol, "One of these symbols heads some hypothesis"),
    ("matches", Test::Matches, "The goal fits one of these patterns"),
    ("let", Test::Let, "Binds a variable to a text, or to another variable's value"),
    ("succeeds", Test::Succeeds, "This tactic would succeed. The goal stays as it is"),
    ("inductable", Test::Inductable, "Structural induction applies to some variable"),
    ("hyp_embeds", Test::HypEmbeds, "Some hypothesis is embedded in the conclusion"),
    ("measure_reducible", Test::MeasureReducible, "`ripple` has an answer"),
    ("measure_reduces", Test::MeasureReducible, "Another spelling of measure_reducible"),
    ("hyp_subst", Test::HypSubst, "Some hypothesis is an equation that can rewrite the conclusion"),
    ("hyp_bck_res", Test::HypBckRes, "Some hypothesis resolves with the conclusion"),
    ("splittable", Test::Splittable, "There is a condition for `split`"),
];

fn offered<D: Dialect>() -> impl Iterator<Item = (&'static str, Test, &'static str)> {
    let ripples = !D::LACKS.contains(&"ripple");
    ATOMS.into_iter().filter(move |(_, test, _)| ripples || *test != Test::MeasureReducible)
}

pub(crate) fn entries<D: Dialect>() -> Vec<Entry> {
    offered::<D>().map(|(name, _, help)| Entry::new(name, help)).collect()
}

/// The error is a sentence for the author.
pub fn test_named<D: Dialect>(name: &str, arguments: usize) -> Result<Test, String> {
    let Some((_, test, _)) = offered::<D>().find(|(each, ..)| *each == canonical(name)) else {
        let hint = did_you_mean(name, offered::<D>().map(|(name, ..)| name));
        return Err(format!("{} has no goal type `{name}`{hint}", D::DESCRIPTION.label));
    };
    let (allowed, wanted) = match test {
        Test::TopSymbol | Test::HasSymbol | Test::HypTopSymbol => (1..=usize::MAX, "some symbols"),
        Test::Matches => (1..=usize::MAX, "some patterns"),
        Test::Succeeds => (1..=usize::MAX, "some tactics"),
        Test::Let => (2..=3, "a variable and its value"),
        _ => (0..=0, "no arguments"),
    };
    if allowed.contains(&arguments) { Ok(test) } else { Err(format!("`{name}` takes {wanted}")) }
}

/// A constant goes by its full name, or by any end of it that follows a dot.
pub(crate) fn is_headed(term: &Term, symbols: &[String]) -> bool {
    term.symbol().is_some_and(|own| {
        let mut qualifiers = symbols.iter().filter_map(|symbol| own.strip_suffix(symbol.as_str()));
        qualifiers.any(|qualifier| qualifier.is_empty() || qualifier.ends_with('.'))
    })
}

pub(crate) fn is_inductable(goal: &Sequent) -> bool {
    let is_free = |(term, binders): (&Term, usize)| {
        let is_bound = term.loose_index(0).is_some() && term.loose_index(binders).is_none();
        term.is_data && !is_bound
    };
    let opened = goal.conclusion.under_foralls().1;
    goal.hypotheses.iter().chain([opened]).any(|formula| formula.subterms().any(is_free))
}

/// Whether a side of some hypothesis has an instance in the conclusion that decides the other side.
pub(crate) fn can_substitute(goal: &Sequent) -> bool {
    let rewrites = |from: &Term, to: &Term| {
        let variables = |side: &Term| -> Vec<_> {
            side.subterms().filter_map(|(term, binders)| term.loose_index(binders)).collect()
        };
        let decided = variables(from);
        from.loose_index(0).is_none()
            && variables(to).iter().all(|it| decided.contains(it))
            && goal.conclusion.subterms().any(|(it, _)| from.generalises(it, 0, &mut Vec::new()))
    };
    let mut equations = goal.hypotheses.iter().filter_map(|it| it.under_foralls().1.sides());
    equations.any(|[left, right]| rewrites(left, right) || rewrites(right, left))
}

/// Whether some hypothesis ends in the conclusion, or is that equation the other way round.
pub(crate) fn can_resolve(goal: &Sequent) -> bool {
    let wanted = &goal.conclusion;
    goal.hypotheses.iter().any(|hypothesis| {
        let body = hypothesis.under_foralls().1;
        let mut endings =
            std::iter::successors(Some(body), |it| it.operands(&["implies"]).map(|[_, rest]| rest));
        let is_mirrored = body.sides().zip(wanted.sides()).is_some_and(|([a, b], [c, d])| {
            let values = &mut Vec::new();
            a.generalises(d, 0, values) && b.generalises(c, 0, values)
        });
        hypothesis == wanted
            || is_mirrored
            || endings.any(|ending| ending.generalises(wanted, 0, &mut Vec::new()))
    })
}

/// What `split` splits on, with the number of its formula: the first condition of an `if`, or else
/// the first atom under a connective, that no hypothesis decides.
pub(crate) fn condition(goal: &Sequent) -> Option<(usize, &Term)> {
    fn atoms(formula: &Term) -> Vec<&Term> {
        match formula.symbol() {
            Some("and" | "or" | "implies" | "iff" | "not" | "ite") => {
                formula.parts.iter().flat_map(atoms).collect()
            }
            Some("true" | "false") => Vec::new(),
            _ => vec![formula],
        }
    }
    fn undenied(formula: &Term) -> &Term {
        formula.operands(&["not"]).map_or(formula, |[denied]| denied)
    }
    let is_open =
        |atom: &&Term| atom.is_closed() && !goal.hypotheses.iter().any(|it| undenied(it) == *atom);
    let conclusion = (goal.hypotheses.len(), &goal.conclusion);
    let formulas = || [conclusion].into_iter().chain(goal.hypotheses.iter().enumerate());
    let in_a_test = formulas().find_map(|(number, formula)| {
        let tests = formula.subterms().filter_map(|(it, _)| it.operands::<3>(&["ite"]));
        Some((number, tests.flat_map(|[test, ..]| atoms(test)).find(is_open)?))
    });
    in_a_test.or_else(|| {
        formulas().find_map(|(number, formula)| {
            let mut within = atoms(formula).into_iter().filter(|it| *it != undenied(formula));
            Some((number, within.find(is_open)?))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{goal::sequent, term::term};

    #[test]
    fn a_symbol_goes_by_any_qualified_end_of_its_name() {
        let heads = |symbol: &str| is_headed(&term("List.list.map/0"), &[symbol.into()]);
        assert_eq!(["map", "list.map", "ap", "List"].map(heads), [true, true, false, false]);
    }

    #[test]
    fn induction_takes_free_and_leading_variables_of_datatypes() {
        assert!(is_inductable(&sequent(&[], "forall.x p/1 x")));
        assert!(is_inductable(&sequent(&["p/1 x"], "Q")));
        assert!(!is_inductable(&sequent(&["forall.x p/1 x"], "not/1 forall.y p/1 y")));
    }

    #[test]
    fn hypotheses_fertilise_only_through_their_instances() {
        let by = |hypothesis, conclusion| {
            let goal = sequent(&[hypothesis], conclusion);
            (can_resolve(&goal), can_substitute(&goal))
        };
        assert_eq!(by("forall.y eq/2 f/1 y g/1 y", "eq/2 g/1 a f/1 a"), (true, true));
        assert_eq!(by("forall.y eq/2 f/1 y g/1 y", "eq/2 g/1 a f/1 b"), (false, true));
        assert_eq!(by("forall.y eq/2 f/1 y y", "p/1 a"), (false, false));
        assert_eq!(by("forall.y implies/2 Q p/1 y", "p/1 a"), (true, false));
    }

    #[test]
    fn a_split_is_on_the_first_atom_that_is_not_decided() {
        let split = |hypotheses, conclusion| {
            condition(&sequent(hypotheses, conclusion)).map(|(at, it)| format!("{it} in {at}"))
        };
        assert_eq!(split(&["not/1 P"], "or/2 P Q").as_deref(), Some("Q in 1"));
        assert_eq!(split(&["or/2 P Q"], "p/1 ite/3 R a b").as_deref(), Some("R in 1"));
        assert_eq!(split(&["not/1 P"], "not/1 Q"), None);
    }
}
