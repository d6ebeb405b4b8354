//! Completing the laws of an associative and commutative function.
//!
//! Ordered rewriting sorts the arguments of such a function only if it has commutativity,
//! associativity and left commutativity. Two laws usually imply the third, so it is derived here.

use crate::{
    derived::{generalise_all, rewrites_within},
    kernel::{Checked, Head, Kind, Term, Theorem, Var},
    rules::{Clause, Direction, Guard},
};

/// The function, if the theorem only rearranges two or three variables under it.
pub(crate) fn rearranges(theorem: &Theorem) -> Option<Head> {
    let (quantifiers, body) = theorem.conclusion().under_foralls();
    let sides: &[Term; 2] = body.as_op(crate::kernel::Op::Eq)?;
    let head = sides[0].head()?;
    let is_part = |term: &Term| {
        term.ty() == sides[0].ty()
            && (matches!(term.kind(), Kind::Bound(_))
                || term.head().as_ref() == Some(&head) && term.children().len() == 2)
    };
    let is_rearrangement =
        |side: &Term| side.size() as usize + 1 == 2 * quantifiers && side.subterms().all(is_part);
    ((2..=3).contains(&quantifiers) && sides.iter().all(is_rearrangement)).then_some(head)
}

/// Associativity and left commutativity, as far as these laws about one function imply them.
pub(crate) fn consequences(laws: &[&Theorem]) -> Checked<Vec<Theorem>> {
    let Some(sample) =
        laws.first().map(|law| law.conclusion().opened_foralls().1.children()[0].clone())
    else {
        return Ok(Vec::new());
    };
    let clauses: Vec<_> = laws.iter().flat_map(|law| Clause::all_of(law)).collect();
    let directions = [Direction::Forwards, Direction::Backwards].into_iter();
    let rules: Vec<_> = directions
        .flat_map(|direction| clauses.iter().filter_map(move |it| it.rule(direction, Guard::None)))
        .collect();
    let vars = ["a", "b", "c"].map(|name| Var::fresh(name, sample.ty()));
    let [a, b, c] = vars.each_ref().map(Var::term);
    let f = |x: &Term, y: &Term| sample.with_args(vec![x.clone(), y.clone()]);

    // There are only 27 ways to fill each of two shapes, so the search is tiny.
    let mut reached = vec![Theorem::reflexivity(&f(&a, &f(&b, &c)?)?)?];
    let mut next = 0;
    while let Some(so_far) = reached.get(next).cloned() {
        next += 1;
        for step in rewrites_within(&so_far.sides()?[1], &mut |term| {
            rules.iter().filter_map(|rule| rule.instance(term)).collect()
        }) {
            let further = so_far.transitivity(&step)?;
            if further.conclusion().size() == so_far.conclusion().size()
                && reached.iter().all(|it| it.conclusion() != further.conclusion())
            {
                reached.push(further);
            }
        }
    }
    let wanted = [f(&f(&a, &b)?, &c)?, f(&b, &f(&a, &c)?)?];
    reached.retain(|equation| wanted.contains(&equation.conclusion().children()[1]));
    reached.into_iter().map(|equation| generalise_all(equation, &vars)).collect()
}
