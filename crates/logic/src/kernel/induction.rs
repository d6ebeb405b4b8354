//! The statements of induction, which includes case analysis.

use super::{
    Binder, Checked, Head, Kind, Op, Refusal, Term, Theorem, TypeMap, Var, require,
    termination::{Call, linear_vars, terminates},
};

/// Patterns for the induction's variables, and the arguments at which the property may be assumed.
pub(crate) struct Case {
    pub(crate) patterns: Vec<Term>,
    pub(crate) hypotheses: Vec<Vec<Term>>,
}

/// A [`Case`] whose hypotheses each hold only under some conditions.
struct GuardedCase {
    patterns: Vec<Term>,
    hypotheses: Vec<(Vec<Term>, Vec<Term>)>,
}

/// `case_1 -> ... -> case_n -> forall vars. property`, if the patterns cover all values and the
/// hypotheses descend. Each case reads
/// `forall (the patterns' variables). property(hypothesis) -> ... -> property(patterns)`.
pub(super) fn by_size(vars: &[Var], property: &Term, cases: &[Case]) -> Checked<Term> {
    let guarded = cases.iter().map(|Case { patterns, hypotheses }| GuardedCase {
        patterns: patterns.clone(),
        hypotheses: hypotheses.iter().map(|args| (Vec::new(), args.clone())).collect(),
    });
    let scheme = scheme(vars, property, guarded.collect())?;
    let calls = cases
        .iter()
        .flat_map(|case| case.hypotheses.iter().map(|args| Call::new(0, &case.patterns, 0, args)));
    require(terminates(&calls.collect::<Vec<_>>()), "the induction is not well founded")?;
    Ok(scheme)
}

/// The same for the variables that are the arguments of `call`, with a case for each equation of
/// its function and a hypothesis for each recursive call, under the conditions that lead to it.
pub(super) fn along(call: &Term, equations: &[Theorem], property: &Term) -> Checked<Term> {
    let vars = call.children().iter().map(|arg| arg.as_var().cloned()).collect::<Option<Vec<_>>>();
    let mut cases = Vec::new();
    for equation in equations {
        let [left, body] = equation.sides()?;
        let mut hypotheses = Vec::new();
        recursive_calls(left, body, &[], &mut hypotheses);
        cases.push(GuardedCase { patterns: left.children().to_vec(), hypotheses });
    }
    scheme(&vars.ok_or(Refusal("the arguments must be variables"))?, property, cases)
}

impl Theorem {
    /// The equations of a call's function at its types, over fresh variables.
    pub(crate) fn equations_at(call: &Term) -> Checked<Vec<Self>> {
        let Some(Head::Function(function)) = call.head() else { return Ok(Vec::new()) };
        let mut types = TypeMap::default();
        let general = function.parameters().iter().copied().chain([function.result()]);
        for (general, actual) in general.zip(call.children().iter().chain([call])) {
            types.matches(general, actual.ty());
        }
        let instance = |equation: &Self| {
            let (mut values, mut body) = (Vec::new(), equation.conclusion());
            while let Kind::Bind(Binder::Forall, var, inner) = body.kind() {
                values.push(Var::fresh(var.name().clone(), types.apply(var.ty())).term());
                body = inner;
            }
            equation.specialise(&types, &values)
        };
        function.equations().iter().map(instance).collect()
    }
}

/// The calls like `left` that evaluating `term` makes outside binders, each with its conditions.
fn recursive_calls(
    left: &Term,
    term: &Term,
    given: &[Term],
    found: &mut Vec<(Vec<Term>, Vec<Term>)>,
) {
    let Kind::App(head, args) = term.kind() else { return };
    let types =
        |call: &Term| call.children().iter().chain([call]).map(Term::ty).collect::<Vec<_>>();
    if Some(head) == left.head().as_ref() && types(term) == types(left) {
        found.push((given.to_vec(), args.to_vec()));
    }
    for (index, arg) in args.iter().enumerate() {
        let condition = match (head, index) {
            (Head::Op(Op::Ite | Op::And | Op::Implies), 1) => Some(args[0].clone()),
            (Head::Op(Op::Ite), 2) | (Head::Op(Op::Or), 1) => {
                Some(Term::connect(Op::Not, [args[0].clone()]))
            }
            _ => None,
        };
        recursive_calls(left, arg, &[given, condition.as_slice()].concat(), found);
    }
}

/// The statement of an induction, if its patterns are fresh and cover all values.
fn scheme(vars: &[Var], property: &Term, cases: Vec<GuardedCase>) -> Checked<Term> {
    require(property.ty().is_bool(), "the property is not a proposition")?;
    require(
        vars.iter().enumerate().all(|(index, var)| !vars[..index].contains(var)),
        "a variable is repeated",
    )?;
    let implies = |rest, premise| Term::connect(Op::Implies, [premise, rest]);
    let claim = Term::forall(vars, property)?;
    let mut scheme = claim.clone();
    for GuardedCase { patterns, hypotheses } in cases.iter().rev() {
        let fresh = linear_vars(patterns)
            .ok_or(Refusal("patterns are constructors and distinct variables"))?;
        require(!fresh.iter().any(|var| claim.mentions(var)), "a pattern's variable is not fresh")?;
        let mut case = property.substitute(vars, patterns)?;
        for (conditions, args) in hypotheses.iter().rev() {
            let instance = property.substitute(vars, args)?;
            case = implies(case, conditions.iter().rev().cloned().fold(instance, implies));
        }
        scheme = implies(scheme, Term::forall(&fresh, &case)?);
    }
    let rows = cases.iter().map(|case| case.patterns.iter().map(Some).collect());
    require(covers(rows.collect()), "a case is missing")?;
    Ok(scheme)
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
