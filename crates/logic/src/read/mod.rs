//! From syntax trees to typed terms and kernel definitions. Nothing here is trusted.

mod build;
mod declare;
mod equations;
mod infer;
mod patterns;
mod reach;
mod script;
mod sorts;
mod unify;

pub(crate) use declare::declare_all;
pub(crate) use script::read_script;
pub(crate) use sorts::Lineage;

use crate::{
    goal::Sequent,
    kernel::{Checked, Term, Type},
    signature::Signature,
    syntax::{
        Read,
        ast::{Expr, TypeExpr, TypeParameters},
        fault,
        print::{Printer, Types},
        theory::parse_sequent,
    },
};
use infer::{Inference, Unknowns};

/// Reads `a, b |- c`. Names that the signature lacks are variables.
pub(crate) fn read_goal(signature: &Signature, text: &str) -> Read<Sequent> {
    let mut inference =
        Inference::new(signature, &TypeParameters::Implicit, Unknowns::AreVariables);
    let parts = parse_sequent(text)?
        .iter()
        .map(|part| inference.check(part, Type::bool()))
        .collect::<Read<Vec<_>>>()?;
    let mut terms = parts.iter().map(|part| inference.build(part)).collect::<Read<Vec<_>>>()?;
    terms.pop().map_or_else(
        || fault(0, "expected a term"),
        |conclusion| Ok(Sequent::new(terms, conclusion)),
    )
}

/// Reads a term over the variables of a goal, as they are printed.
pub(crate) fn read_term_in(
    signature: &Signature,
    goal: &Sequent,
    text: &str,
    wanted: Option<Type>,
) -> Read<Term> {
    let parts = parse_sequent(text)?;
    let [only] = parts.as_slice() else { return fault(0, "expected one term") };
    read_expr_in(signature, goal, only, wanted)
}

pub(crate) fn read_expr_in(
    signature: &Signature,
    goal: &Sequent,
    expr: &Expr,
    wanted: Option<Type>,
) -> Read<Term> {
    let mut inference = Inference::new(signature, &TypeParameters::Implicit, Unknowns::AreErrors);
    for (var, name) in Printer::new(signature, Types::Hidden, goal.formulas()).into_names() {
        inference.give(&name, &var);
    }
    let typed = match wanted {
        Some(ty) => inference.check(expr, ty)?,
        None => inference.infer(expr)?,
    };
    inference.build(&typed)
}

pub(crate) fn read_type(signature: &Signature, written: &TypeExpr) -> Read<Type> {
    Inference::new(signature, &TypeParameters::Implicit, Unknowns::AreErrors).resolve_type(written)
}

/// Places a refusal of the kernel in the text.
fn at<T>(offset: usize, result: Checked<T>) -> Read<T> {
    result.or_else(|refusal| fault(offset, refusal.0))
}
