//! Every rule of the logic. A theorem's fields and its constructor are private to this file.
//!
//! Hypotheses and assumptions of the premises carry over to the result unless a rule says
//! otherwise. The other files of the kernel make terms and decide side conditions.
//!
//! | About | Rules |
//! |---|---|
//! | Propositions | `assume`, `tautology`, `modus_ponens`, `discharge` |
//! | Equality | `reflexivity`, `symmetry`, `transitivity`, `congruence`, `abstraction` |
//! | Quantifiers | `generalise`, `specialise`, `exists_as_forall` |
//! | Functions and data | `reduction`, `extensionality`, `induction`, `recursion_induction`, `termination` |
//! | Integers | `ring`, `as_order`, `infeasible`, `division`, `integer_induction` |
//! | Extending a theory | `axiom`, `define_functions` |

use super::{
    Binder, Case, Checked, Definition, Function, GuardedCase, Head, Integer, Kind, Op, Polynomial,
    Refusal, Schema, Shape, Term, Type, TypeMap, Var, basis::Basis, definition, descent, induction,
    reduct, require,
};
use std::rc::Rc;

/// `hypotheses |- conclusion`, given the axioms and the termination named in `assumes`.
#[derive(Clone)]
pub(crate) struct Theorem {
    basis: Basis,
    conclusion: Term,
}

impl Theorem {
    /// `p |- p`
    pub(crate) fn assume(p: &Term) -> Checked<Self> {
        Self::new(Basis::new(vec![p.clone()], Vec::new()), p.clone())
    }

    /// An instance of a formula that holds under every assignment.
    pub(crate) fn tautology(schema: &Schema, atoms: &[&Term]) -> Checked<Self> {
        require(atoms.iter().all(|atom| atom.ty().is_bool()), "an atom is not a proposition")?;
        let (truth_table, term) = schema.read(atoms)?;
        require(truth_table == u8::MAX, "not a tautology")?;
        Self::new(Basis::default(), term)
    }

    /// From `p -> q` or `p = q`, and `p`, `q`.
    pub(crate) fn modus_ponens(&self, premise: &Self) -> Checked<Self> {
        let [p, q] = self.conclusion.as_op(Op::Implies).map_or_else(|| self.sides(), Ok)?;
        require(*p == premise.conclusion, "the premise is not the one needed")?;
        Self::new(self.basis.join(&premise.basis), q.clone())
    }

    /// From `p |- q`, `|- p -> q`.
    pub(crate) fn discharge(&self, p: &Term) -> Checked<Self> {
        require(p.ty().is_bool(), "a hypothesis must be a proposition")?;
        let others = self.hypotheses().iter().filter(|each| *each != p).cloned().collect();
        let basis = Basis::new(others, self.assumes().to_vec());
        Self::new(basis, Term::connect(Op::Implies, [p.clone(), self.conclusion.clone()]))
    }

    /// `|- t = t`
    pub(crate) fn reflexivity(t: &Term) -> Checked<Self> {
        Self::equation(Basis::default(), t, t)
    }

    /// From `a = b`, `b = a`.
    pub(crate) fn symmetry(&self) -> Checked<Self> {
        let [a, b] = self.sides()?;
        Self::equation(self.basis.clone(), b, a)
    }

    /// From `a = b` and `b = c`, `a = c`.
    pub(crate) fn transitivity(&self, other: &Self) -> Checked<Self> {
        let ([a, b], [same, c]) = (self.sides()?, other.sides()?);
        require(b == same, "the equations do not chain")?;
        Self::equation(self.basis.join(&other.basis), a, c)
    }

    /// From `a = b` for some of its arguments, `f a = f b`.
    pub(crate) fn congruence(term: &Term, changes: &[Option<Self>]) -> Checked<Self> {
        let mut basis = Basis::default();
        let mut args = term.children().to_vec();
        for (arg, change) in args.iter_mut().zip(changes) {
            let Some(change) = change else { continue };
            let [old, new] = change.sides()?;
            require(old == arg, "an equation is not about its argument")?;
            (*arg, basis) = (new.clone(), basis.join(&change.basis));
        }
        Self::equation(basis, term, &term.with_args(args)?)
    }

    /// From `a = b`, `(binder x. a) = (binder x. b)`.
    pub(crate) fn abstraction(&self, binder: Binder, x: &Var) -> Checked<Self> {
        self.require_arbitrary(x)?;
        let [a, b] = self.sides()?;
        Self::equation(self.basis.clone(), &Term::bind(binder, x, a)?, &Term::bind(binder, x, b)?)
    }

    /// From `p`, `forall x. p`.
    pub(crate) fn generalise(&self, x: &Var) -> Checked<Self> {
        self.require_arbitrary(x)?;
        Self::new(self.basis.clone(), Term::bind(Binder::Forall, x, &self.conclusion)?)
    }

    /// From `forall xs. p`, `p` at `types` with `values` for the first of `xs`.
    pub(crate) fn specialise(&self, types: &TypeMap, values: &[Term]) -> Checked<Self> {
        require(self.hypotheses().is_empty() || types.is_identity(), "hypotheses fix their types")?;
        let mut body = &self.conclusion;
        for value in values {
            let Kind::Bind(Binder::Forall, var, inner) = body.kind() else {
                return Err(Refusal("too few quantifiers"));
            };
            let fits = value.is_closed() && value.ty() == types.apply(var.ty());
            require(fits, "a value has the wrong type")?;
            body = inner;
        }
        Self::new(self.basis.clone(), body.fill(values, types))
    }

    /// `|- (exists x. p) = not (forall x. not p)`
    pub(crate) fn exists_as_forall(term: &Term) -> Checked<Self> {
        let Kind::Bind(Binder::Exists, var, body) = term.kind() else {
            return Err(Refusal("an existential is needed"));
        };
        let never = Kind::Bind(Binder::Forall, var.clone(), Term::connect(Op::Not, [body.clone()]));
        let meaning = Term::connect(Op::Not, [Term::make(never, Type::bool())]);
        Self::equation(Basis::default(), term, &meaning)
    }

    /// `|- t = u`, where `u` is the [`reduct`] of `t`.
    pub(crate) fn reduction(term: &Term) -> Checked<Self> {
        let reduced = reduct(term).ok_or(Refusal("the term does not reduce"))?;
        Self::equation(Basis::default(), term, &reduced)
    }

    /// `|- (f = g) = (forall x. f x = g x)`
    pub(crate) fn extensionality(term: &Term) -> Checked<Self> {
        let sides = term.as_op::<2>(Op::Eq).map(|sides| (sides, sides[0].ty().shape()));
        let Some(([f, g], Shape::Function(from, to))) = sides else {
            return Err(Refusal("an equation of functions is needed"));
        };
        let x = Var::fresh("x", *from);
        let at_x = |side: &Term| Term::app(Head::Op(Op::Apply), vec![side.clone(), x.term()], *to);
        let at_one_point = Term::connect(Op::Eq, [at_x(f)?, at_x(g)?]);
        Self::equation(Basis::default(), term, &Term::forall(&[x], &at_one_point)?)
    }

    /// `|- cases -> forall vars. property`, if the cases cover all values and descend in size.
    pub(crate) fn induction(vars: &[Var], property: &Term, cases: &[Case]) -> Checked<Self> {
        Self::new(Basis::default(), induction::by_size(vars, property, cases)?)
    }

    /// The same with a case for each equation of the call's function, and those cases. It is well
    /// founded if the function terminates, so it assumes what the equations do.
    pub(crate) fn recursion_induction(
        call: &Term,
        vars: &[Var],
        property: &Term,
    ) -> Checked<(Self, Vec<GuardedCase>)> {
        let equations = Self::equations_at(call)?;
        let cases = induction::along(call, vars, &equations)?;
        let scheme = induction::scheme(vars, property, &cases)?;
        Ok((Self::new(Self::joint_basis(&equations), scheme)?, cases))
    }

    /// The same theorem without the assumption that the call's function terminates, given the
    /// [`descent`] of a measure. Whatever the proof of that assumes takes its place.
    pub(crate) fn termination(&self, call: &Term, measure: &Term, falls: &Self) -> Checked<Self> {
        let is_proved =
            falls.hypotheses().is_empty() && falls.conclusion == descent(call, measure)?;
        require(is_proved, "the measure is not shown to fall")?;
        let own = Self::joint_basis(&Self::equations_at(call)?);
        let is_own = |it: &&Rc<str>| own.parts().1.iter().any(|each| Rc::ptr_eq(each, it));
        require(self.assumes().iter().any(|it| is_own(&it)), "the termination is not assumed")?;
        let others = self.assumes().iter().filter(|it| !is_own(it)).cloned().collect();
        let basis = Basis::new(self.hypotheses().to_vec(), others).join(&falls.basis);
        Self::new(basis, self.conclusion.clone())
    }

    /// `|- (forall i. (0 < i -> p (i - 1)) -> (i < 0 -> p (i + 1)) -> p i) -> forall i. p i`
    pub(crate) fn integer_induction(
        var: &Var,
        property: &Term,
    ) -> Checked<(Self, Vec<GuardedCase>)> {
        let cases = vec![induction::towards_zero(var)?];
        let scheme = induction::scheme(std::slice::from_ref(var), property, &cases)?;
        Ok((Self::new(Basis::default(), scheme)?, cases))
    }

    /// For `div a n` or `mod a n`, where `n` is a numeral other than zero:
    /// `|- a = n * div a n + mod a n && 0 <= mod a n && mod a n <= |n| - 1`.
    pub(crate) fn division(term: &Term) -> Checked<Self> {
        let [a, n] =
            term.as_op(Op::Div).or(term.as_op(Op::Mod)).ok_or(Refusal("a division is needed"))?;
        let Some(Head::Int(divisor)) = n.head().filter(|it| *it != Head::Int(Integer::ZERO)) else {
            return Err(Refusal("the divisor must be a numeral other than zero"));
        };
        let int = |head, args: &[&Term]| {
            Term::app(head, args.iter().copied().cloned().collect(), Type::int())
        };
        let (quotient, rest) = (int(Head::Op(Op::Div), &[a, n])?, int(Head::Op(Op::Mod), &[a, n])?);
        let whole = int(Head::Op(Op::Add), &[&int(Head::Op(Op::Mul), &[n, &quotient])?, &rest])?;
        let least = Term::connect(Op::Le, [int(Head::Int(Integer::ZERO), &[])?, rest.clone()]);
        let most =
            Term::connect(Op::Le, [rest, int(Head::Int(divisor.abs().minus(&Integer::ONE)), &[])?]);
        let parts =
            [Term::connect(Op::Eq, [a.clone(), whole]), Term::connect(Op::And, [least, most])];
        Self::new(Basis::default(), Term::connect(Op::And, parts))
    }

    /// `|- a = b`, for integers with one polynomial, or for relations of one kind with one gap.
    pub(crate) fn ring(a: &Term, b: &Term) -> Checked<Self> {
        let is_number = a.ty() == Type::int();
        let read = if is_number { Polynomial::of } else { Polynomial::gap };
        let mut atoms = Vec::new();
        let (ours, theirs) = (read(a, &mut atoms), read(b, &mut atoms));
        let is_alike = a.ty() == b.ty() && (is_number || a.head() == b.head());
        require(is_alike && ours.is_some() && ours == theirs, "the polynomials differ")?;
        Self::equation(Basis::default(), a, b)
    }

    /// `|- (a < b) = not (b <= a)`, or `|- (a = b) = (a <= b && b <= a)`.
    pub(crate) fn as_order(term: &Term) -> Checked<Self> {
        let at_most = |a: &Term, b: &Term| Term::connect(Op::Le, [a.clone(), b.clone()]);
        let meaning = match (term.as_op(Op::Lt), term.as_op(Op::Eq)) {
            (Some([a, b]), _) => Term::connect(Op::Not, [at_most(b, a)]),
            (_, Some([a, b])) if a.ty() == Type::int() => {
                Term::connect(Op::And, [at_most(a, b), at_most(b, a)])
            }
            _ => return Err(Refusal("a comparison of integers is needed")),
        };
        Self::equation(Basis::default(), term, &meaning)
    }

    /// `false`, from bounds whose slacks, so weighted, add up to less than zero.
    pub(crate) fn infeasible(bounds: &[(Integer, Self)]) -> Checked<Self> {
        require(bounds.iter().all(|(weight, _)| weight.signum() >= 0), "a weight is negative")?;
        let mut atoms = Vec::new();
        let sum = bounds.iter().try_fold(Polynomial::default(), |sum, (weight, bound)| {
            sum.plus(weight, &Polynomial::slack(bound.conclusion(), &mut atoms)?)
        });
        require(sum.is_some_and(|it| it.is_negative_constant()), "the bounds do not clash")?;
        Self::new(Self::joint_basis(bounds.iter().map(|(_, bound)| bound)), Term::truth(false))
    }

    /// `|- p`, with `name` listed by every theorem that rests on it.
    pub(crate) fn axiom(name: &str, p: &Term) -> Checked<Self> {
        Self::new(Basis::new(Vec::new(), vec![name.into()]), p.clone())
    }
}

/// `|- forall variables. f patterns = body` for each equation. What none covers stays unknown. If
/// termination is not shown they might be inconsistent, so they assume it.
pub(crate) fn define_functions(group: &[Function], equations: &[Term]) -> Checked<Vec<Definition>> {
    let mut basis = Basis::default();
    if !definition::admit(group, equations)? {
        let names: Vec<_> = group.iter().map(Function::name).collect();
        basis = Basis::new(Vec::new(), vec![format!("termination of {}", names.join(", ")).into()]);
    }
    let mut theorems = Vec::new();
    for equation in equations {
        let closed = Term::forall(&Term::free_vars([equation]), equation)?;
        theorems.push((equation, Theorem::new(basis.clone(), closed)?));
    }
    Ok(group.iter().map(|function| function.define(group, &theorems)).collect())
}

/// No rules follow.
impl Theorem {
    fn new(basis: Basis, conclusion: Term) -> Checked<Self> {
        let is_proposition = conclusion.is_closed() && conclusion.ty().is_bool();
        require(is_proposition, "a theorem must be a closed proposition")?;
        Ok(Self { basis, conclusion: conclusion.within_limits()? })
    }

    pub(crate) fn conclusion(&self) -> &Term {
        &self.conclusion
    }

    pub(crate) fn hypotheses(&self) -> &[Term] {
        self.basis.parts().0
    }

    pub(crate) fn assumes(&self) -> &[Rc<str>] {
        self.basis.parts().1
    }

    /// The two sides, if the conclusion is an equation.
    pub(crate) fn sides(&self) -> Checked<&[Term; 2]> {
        self.conclusion.as_op(Op::Eq).ok_or(Refusal("an equation is needed"))
    }

    fn joint_basis<'a>(theorems: impl IntoIterator<Item = &'a Self>) -> Basis {
        theorems.into_iter().fold(Basis::default(), |basis, it| basis.join(&it.basis))
    }

    /// Both sides have one type wherever this is called.
    fn equation(basis: Basis, left: &Term, right: &Term) -> Checked<Self> {
        Self::new(basis, Term::connect(Op::Eq, [left.clone(), right.clone()]))
    }

    fn require_arbitrary(&self, x: &Var) -> Checked<()> {
        let is_free = self.hypotheses().iter().any(|each| each.mentions(x));
        require(!is_free, "the variable is free in a hypothesis")
    }
}
