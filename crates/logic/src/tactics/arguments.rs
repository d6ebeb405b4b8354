//! Reading a tactic's arguments as terms, hypotheses and facts of the goal at hand.

use super::{Objection, Task};
use crate::{
    binding::Argument,
    kernel::{Op, Term, Theorem, Type},
    read::{read_expr_in, read_term_in},
    syntax::print::{Printer, Types},
};
use std::rc::Rc;

impl Task<'_> {
    pub(crate) fn term(
        &self,
        argument: &Argument,
        wanted: Option<Type>,
    ) -> Result<Term, Objection> {
        let term = self.read(argument, wanted)?;
        let mut vars = Term::free_vars([&term]).into_iter();
        match vars.find(|var| !self.goal.formulas().any(|it| it.mentions(var))) {
            Some(var) => Err(Objection(format!(
                "`{}` no longer exists in the goal: its variable `{}` is gone",
                argument.text,
                var.name()
            ))),
            None => Ok(term),
        }
    }

    pub(super) fn hypothesis(&self, argument: Option<&Argument>) -> Result<Term, Objection> {
        let missing = || Objection("this tactic needs a hypothesis, such as `$H`".into());
        let argument = argument.ok_or_else(missing)?;
        let term = self.read(argument, None)?;
        if self.goal.hypotheses().contains(&term) {
            return Ok(term);
        }
        Err(Objection(format!("the goal has no hypothesis `{}`", argument.text)))
    }

    /// Plain text names a lemma, an axiom or a function. A value is a hypothesis.
    pub(super) fn facts(&self, argument: &Argument) -> Result<Rc<[Theorem]>, Objection> {
        match argument.term {
            None => self.named(&argument.text),
            Some(_) => Ok([Theorem::assume(&self.hypothesis(Some(argument))?)?].into()),
        }
    }

    pub(super) fn show(&self, term: &Term) -> String {
        Printer::new(&self.knowledge.context.signature, Types::Hidden, self.goal.formulas())
            .term(term)
    }

    fn read(&self, argument: &Argument, wanted: Option<Type>) -> Result<Term, Objection> {
        let signature = &self.knowledge.context.signature;
        let Some(expr) = &argument.term else {
            return Ok(read_term_in(signature, self.goal, &argument.text, wanted)?);
        };
        let term = read_expr_in(signature, self.goal, expr, wanted)
            .map_err(|error| Objection(format!("in the argument `{}`: {error}", argument.text)))?;
        if self.goal.formulas().flat_map(Term::subterms).any(|it| *it == term) {
            return Ok(term);
        }
        // A value that is a function, as a context is, takes its arguments in.
        Ok(term.rebuilt(&|term| match term.as_op(Op::Apply) {
            Some([function, arg]) => Ok(function.open(arg).unwrap_or_else(|_| term.clone())),
            None => Ok(term),
        })?)
    }
}
