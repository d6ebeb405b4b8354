//! One rule for case analysis and every well-founded induction on the size of values.

use super::{
    Binder, Checked, Head, Op, Refusal, Term, Theorem, Var, require,
    termination::{Call, linear_vars, terminates},
    theorem::Basis,
};

/// Patterns for the induction's variables, and the arguments at which the property may be assumed.
pub(crate) struct Case {
    pub(crate) patterns: Vec<Term>,
    pub(crate) hypotheses: Vec<Vec<Term>>,
}

impl Theorem {
    /// `|- case_1 -> ... -> case_n -> forall vars. property`, if the patterns cover all values and
    /// the hypotheses descend. Each case reads
    /// `forall (the patterns' variables). property(hypothesis) -> ... -> property(patterns)`.
    pub(crate) fn induction(vars: &[Var], property: &Term, cases: &[Case]) -> Checked<Self> {
        require(property.ty().is_bool(), "the property is not a proposition")?;
        require(
            vars.iter().enumerate().all(|(index, var)| !vars[..index].contains(var)),
            "a variable is repeated",
        )?;
        let forall = |vars: &[Var], body| {
            vars.iter().rev().try_fold(body, |body, var| Term::bind(Binder::Forall, var, &body))
        };
        let implies = |rest, premise| Term::connect(Op::Implies, [premise, rest]);
        let claim = forall(vars, property.clone())?;
        let mut scheme = claim.clone();
        let mut calls = Vec::new();
        for Case { patterns, hypotheses } in cases.iter().rev() {
            let fresh = linear_vars(patterns)
                .ok_or(Refusal("patterns are constructors and distinct variables"))?;
            require(
                !fresh.iter().any(|var| claim.mentions(var)),
                "a pattern's variable is not fresh",
            )?;
            let mut case = property.substitute(vars, patterns)?;
            for args in hypotheses.iter().rev() {
                case = implies(case, property.substitute(vars, args)?);
                calls.push(Call::new(0, patterns, 0, args));
            }
            scheme = implies(scheme, forall(&fresh, case)?);
        }
        require(
            covers(cases.iter().map(|case| case.patterns.iter().map(Some).collect()).collect()),
            "a case is missing",
        )?;
        require(terminates(&calls), "the induction is not well founded")?;
        Self::new(Basis::default(), scheme)
    }
}

/// Whether every tuple of values matches some row. `None` matches anything, as does a variable.
fn covers(rows: Vec<Vec<Option<&Term>>>) -> bool {
    if rows.first().is_none_or(Vec::is_empty) {
        return !rows.is_empty();
    }
    let last = |row: &Vec<Option<&'_ Term>>| {
        row.last().copied().flatten().and_then(|it| it.head().map(|head| (head, it.ty())))
    };
    let Some((_, ty)) = rows.iter().find_map(last) else {
        return covers(rows.into_iter().map(|row| row[..row.len() - 1].to_vec()).collect());
    };
    ty.constructors().iter().all(|constructor| {
        let matching = rows.iter().filter(|row| {
            last(row).is_none_or(|(head, _)| head == Head::Constructor(*constructor))
        });
        let opened = matching.map(|row| {
            let mut row = row.clone();
            let fields = row.pop().flatten().map_or(&[][..], Term::children);
            row.extend((0..constructor.fields().len()).map(|field| fields.get(field)));
            row
        });
        covers(opened.collect())
    })
}
