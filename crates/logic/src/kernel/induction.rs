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

/// A [`Case`] whose hypotheses each hold only under some conditions, which come first.
pub(crate) struct GuardedCase {
    pub(crate) patterns: Vec<Term>,
    pub(crate) hypotheses: Vec<(Vec<Term>, Vec<Term>)>,
}

impl Case {
    pub(crate) fn unguarded(&self) -> GuardedCase {
        let hypotheses = self.hypotheses.iter().map(|args| (Vec::new(), args.clone())).collect();
        GuardedCase { patterns: self.patterns.clone(), hypotheses }
    }
}

/// `case_1 -> ... -> case_n -> forall vars. property`, if the patterns cover all values and the
/// hypotheses descend. Each case reads
/// `forall (the patterns' variables). property(hypothesis) -> ... -> property(patterns)`.
pub(super) fn by_size(vars: &[Var], property: &Term, cases: &[Case]) -> Checked<Term> {
    let scheme = scheme(vars, property, &cases.iter().map(Case::unguarded).collect::<Vec<_>>())?;
    let calls = cases
        .iter()
        .flat_map(|case| case.hypotheses.iter().map(|args| Call::new(0, &case.patterns, 0, args)));
    require(terminates(&calls.collect::<Vec<_>>()), "the induction is not well founded")?;
    Ok(scheme)
}

/// A case for each of the equations of a call's function, and a hypothesis for each recursive call,
/// under the conditions that lead to it. The arguments that are not among `vars` stay fixed, so a
/// call that changes one of them gives no hypothesis.
pub(super) fn along(call: &Term, vars: &[Var], equations: &[Theorem]) -> Checked<Vec<GuardedCase>> {
    let args = call.children();
    let position = |var| args.iter().position(|arg| arg.as_var() == Some(var));
    let moving = vars.iter().map(position).collect::<Option<Vec<_>>>();
    let moving = moving.ok_or(Refusal("the variables must be arguments"))?;
    let fixed: Vec<_> = (0..args.len()).filter(|at| !moving.contains(at)).collect();
    let select = |args: &[Term], places: &[usize]| -> Vec<Term> {
        places.iter().map(|at| args[*at].clone()).collect()
    };
    let values = select(args, &fixed);
    let moves = |value: &Term| vars.iter().any(|var| value.mentions(var));
    require(!values.iter().any(moves), "a fixed argument mentions one of the variables")?;
    let mut cases = Vec::new();
    for equation in equations {
        let [left, body] = equation.sides()?;
        let mut hypotheses = Vec::new();
        let body = at_arguments(&select(left.children(), &fixed), &values, body)?;
        recursive_calls(call, &body, &[], true, &mut hypotheses);
        hypotheses.retain(|(_, args)| select(args, &fixed) == values);
        for (_, args) in &mut hypotheses {
            *args = select(args, &moving);
        }
        cases.push(GuardedCase { patterns: select(left.children(), &moving), hypotheses });
    }
    Ok(cases)
}

/// One case: a number, with its neighbour towards zero as the hypothesis.
pub(super) fn towards_zero(var: &Var) -> Checked<GuardedCase> {
    let number = |value: i64| Term::app(Head::Int(value.into()), Vec::new(), var.ty());
    let (at, zero) = (Var::fresh(var.name().clone(), var.ty()).term(), number(0)?);
    let step = |op, [low, high]: [&Term; 2]| {
        let beyond = Term::connect(Op::Lt, [low.clone(), high.clone()]);
        Ok((vec![beyond], vec![Term::app(Head::Op(op), vec![at.clone(), number(1)?], var.ty())?]))
    };
    let hypotheses = vec![step(Op::Sub, [&zero, &at])?, step(Op::Add, [&at, &zero])?];
    Ok(GuardedCase { patterns: vec![at.clone()], hypotheses })
}

fn at_arguments(parameters: &[Term], args: &[Term], body: &Term) -> Checked<Term> {
    let vars = parameters.iter().map(|it| it.as_var().cloned()).collect::<Option<Vec<_>>>();
    body.substitute(&vars.ok_or(Refusal("a fixed argument is taken apart"))?, args)
}

/// What a call stands for, if its function has one equation and calls that of `other`. Then, as
/// that calls it, the two were defined together.
fn detour(call: &Term, other: &Term) -> Option<Term> {
    let [equation] = &Theorem::equations_at(call).ok()?[..] else { return None };
    let [left, body] = equation.sides().ok()?;
    body.subterms().find(|it| it.head() == other.head())?;
    at_arguments(left.children(), call.children(), body).ok()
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
/// They may be made by way of one other function.
pub(super) fn recursive_calls(
    left: &Term,
    term: &Term,
    given: &[Term],
    may_detour: bool,
    found: &mut Vec<(Vec<Term>, Vec<Term>)>,
) {
    let Kind::App(head, args) = term.kind() else { return };
    let types =
        |call: &Term| call.children().iter().chain([call]).map(Term::ty).collect::<Vec<_>>();
    if Some(head) == left.head().as_ref() && types(term) == types(left) {
        found.push((given.to_vec(), args.to_vec()));
    } else if may_detour
        && Some(head) != left.head().as_ref()
        && let Some(body) = detour(term, left)
    {
        recursive_calls(left, &body, given, false, found);
    }
    for (index, arg) in args.iter().enumerate() {
        let condition = match (head, index) {
            (Head::Op(Op::Ite | Op::And | Op::Implies), 1) => Some(args[0].clone()),
            (Head::Op(Op::Ite), 2) | (Head::Op(Op::Or), 1) => {
                Some(Term::connect(Op::Not, [args[0].clone()]))
            }
            _ => None,
        };
        recursive_calls(left, arg, &[given, condition.as_slice()].concat(), may_detour, found);
    }
}

/// The statement of an induction, if its patterns are fresh and cover all values.
pub(super) fn scheme(vars: &[Var], property: &Term, cases: &[GuardedCase]) -> Checked<Term> {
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
