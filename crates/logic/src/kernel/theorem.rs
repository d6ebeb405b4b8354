//! Theorems, and the rules of equality, implication and quantification.

use super::{Binder, Checked, Kind, Op, Refusal, Term, TypeMap, Var, require};
use std::rc::Rc;

/// `hypotheses |- conclusion`, given the axioms and the termination named in `assumes`.
#[derive(Clone)]
pub(crate) struct Theorem {
    pub(super) basis: Basis,
    conclusion: Term,
}

/// What a theorem rests on. Most rest on nothing.
#[derive(Clone, Default)]
pub(super) struct Basis(Option<Rc<Grounds>>);

/// The hypotheses, and the names of what is assumed.
type Grounds = (Vec<Term>, Vec<Rc<str>>);

/// A propositional formula over up to two atoms.
pub(crate) enum Schema {
    P,
    Q,
    True,
    False,
    Not(&'static Schema),
    And(&'static Schema, &'static Schema),
    Or(&'static Schema, &'static Schema),
    Implies(&'static Schema, &'static Schema),
    Iff(&'static Schema, &'static Schema),
}

impl Basis {
    pub(super) fn assuming(name: &str) -> Self {
        Self(Some(Rc::new((Vec::new(), vec![name.into()]))))
    }

    pub(super) fn join(&self, other: &Self) -> Self {
        fn union<T: Clone + PartialEq>(ours: &[T], theirs: &[T]) -> Vec<T> {
            ours.iter().chain(theirs.iter().filter(|each| !ours.contains(each))).cloned().collect()
        }
        match (&self.0, &other.0) {
            (Some(a), Some(b)) if !Rc::ptr_eq(a, b) => {
                Self(Some(Rc::new((union(&a.0, &b.0), union(&a.1, &b.1)))))
            }
            (ours, theirs) => Self(ours.as_ref().or(theirs.as_ref()).cloned()),
        }
    }
}

impl Theorem {
    pub(super) fn new(basis: Basis, conclusion: Term) -> Checked<Self> {
        require(
            conclusion.is_closed() && conclusion.ty().is_bool(),
            "a theorem must be a closed proposition",
        )?;
        Ok(Self { basis, conclusion: conclusion.within_limits()? })
    }

    pub(crate) fn conclusion(&self) -> &Term {
        &self.conclusion
    }

    pub(crate) fn hypotheses(&self) -> &[Term] {
        self.basis.0.as_ref().map_or(&[], |basis| &basis.0)
    }

    pub(crate) fn assumes(&self) -> &[Rc<str>] {
        self.basis.0.as_ref().map_or(&[], |basis| &basis.1)
    }

    /// The two sides, if the conclusion is an equation.
    pub(crate) fn sides(&self) -> Checked<&[Term; 2]> {
        self.conclusion.as_op(Op::Eq).ok_or(Refusal("an equation is needed"))
    }

    /// `p |- p`
    pub(crate) fn assume(p: &Term) -> Checked<Self> {
        Self::new(Basis(Some(Rc::new((vec![p.clone()], Vec::new())))), p.clone())
    }

    /// `|- p`, with `name` listed by every theorem that rests on it.
    pub(crate) fn axiom(name: &str, p: &Term) -> Checked<Self> {
        Self::new(Basis::assuming(name), p.clone())
    }

    /// An instance of a formula that holds under every assignment.
    pub(crate) fn tautology(schema: &Schema, atoms: &[&Term]) -> Checked<Self> {
        require(atoms.iter().all(|atom| atom.ty().is_bool()), "an atom is not a proposition")?;
        let (truth_table, term) = schema.read(atoms)?;
        require(truth_table == u8::MAX, "not a tautology")?;
        Self::new(Basis::default(), term)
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

    /// From `p -> q` or `p = q`, and `p`, `q`.
    pub(crate) fn modus_ponens(&self, premise: &Self) -> Checked<Self> {
        let [p, q] = self.conclusion.as_op(Op::Implies).map_or_else(|| self.sides(), Ok)?;
        require(*p == premise.conclusion, "the premise is not the one needed")?;
        Self::new(self.basis.join(&premise.basis), q.clone())
    }

    /// From `p |- q`, `|- p -> q`.
    pub(crate) fn discharge(&self, p: &Term) -> Checked<Self> {
        require(p.ty().is_bool(), "a hypothesis must be a proposition")?;
        let others =
            self.hypotheses().iter().filter(|each| *each != p).cloned().collect::<Vec<_>>();
        let rests_on_something = !others.is_empty() || !self.assumes().is_empty();
        let basis = Basis(rests_on_something.then(|| Rc::new((others, self.assumes().to_vec()))));
        Self::new(basis, Term::connect(Op::Implies, [p.clone(), self.conclusion.clone()]))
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
            require(
                value.is_closed() && value.ty() == types.apply(var.ty()),
                "a value has the wrong type",
            )?;
            body = inner;
        }
        Self::new(self.basis.clone(), body.fill(values, types))
    }

    /// Both sides have one type wherever this is called.
    pub(super) fn equation(basis: Basis, left: &Term, right: &Term) -> Checked<Self> {
        Self::new(basis, Term::connect(Op::Eq, [left.clone(), right.clone()]))
    }

    fn require_arbitrary(&self, x: &Var) -> Checked<()> {
        require(
            !self.hypotheses().iter().any(|each| each.mentions(x)),
            "the variable is free in a hypothesis",
        )
    }
}

impl Schema {
    /// The truth table, a bit for each assignment, and the instance.
    fn read(&self, atoms: &[&Term]) -> Checked<(u8, Term)> {
        let atom = |index: usize, column| {
            Ok((column, (*atoms.get(index).ok_or(Refusal("too few atoms"))?).clone()))
        };
        let binary = |op, a: &Self, b: &Self, table: fn(u8, u8) -> u8| {
            let (a, b) = (a.read(atoms)?, b.read(atoms)?);
            Ok((table(a.0, b.0), Term::connect(op, [a.1, b.1])))
        };
        match self {
            Self::P => atom(0, 0b1010_1010),
            Self::Q => atom(1, 0b1100_1100),
            Self::True => Ok((u8::MAX, Term::truth(true))),
            Self::False => Ok((0, Term::truth(false))),
            Self::Not(a) => {
                a.read(atoms).map(|(table, term)| (!table, Term::connect(Op::Not, [term])))
            }
            Self::And(a, b) => binary(Op::And, a, b, |a, b| a & b),
            Self::Or(a, b) => binary(Op::Or, a, b, |a, b| a | b),
            Self::Implies(a, b) => binary(Op::Implies, a, b, |a, b| !a | b),
            Self::Iff(a, b) => binary(Op::Eq, a, b, |a, b| !(a ^ b)),
        }
    }
}
