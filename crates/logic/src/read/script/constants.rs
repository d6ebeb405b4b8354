//! Declared constants as the variables of a goal.

use crate::{
    kernel::{Checked, Definition, Function, Op, Term, Var},
    signature::Signature,
    theory::Context,
};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Constants {
    /// Those that no definition or axiom speaks of, each with its variable.
    free: FxHashMap<Function, Var>,
    /// The parameters and bodies of the functions that merely abbreviate a term with such a constant.
    abbreviations: FxHashMap<Function, (Vec<Var>, Term)>,
}

impl Constants {
    pub(super) fn of(context: &Context) -> Checked<Self> {
        let mut constants = Self::default();
        let mut defining = Vec::new();
        for Definition { function, equations } in &context.functions {
            let is_constant = function.parameters().is_empty() && function.result().is_ground();
            if is_constant && equations.is_empty() {
                let var = Var::fresh(function.name(), function.result());
                constants.free.insert(function.clone(), var);
            } else if let Some((parameters, body)) = constants.abbreviation(function)? {
                constants.abbreviations.insert(function.clone(), (parameters, body));
            } else {
                defining.extend(equations.iter());
            }
        }
        for equation in defining {
            constants.pin(&constants.exposed(equation.conclusion())?);
        }
        Ok(constants)
    }

    fn abbreviation(&self, function: &Function) -> Checked<Option<(Vec<Var>, Term)>> {
        let [only] = &function.equations()[..] else { return Ok(None) };
        let (_, equation) = only.conclusion().opened_foralls();
        let Some([left, body]) = equation.as_op(Op::Eq) else { return Ok(None) };
        let is_plain = only.assumes().is_empty()
            && left.ty().is_ground()
            && left.children().iter().all(|arg| arg.as_var().is_some() && arg.ty().is_ground());
        if !is_plain {
            return Ok(None);
        }
        let body = self.exposed(body)?;
        let has_constant = body.functions().any(|it| self.free.contains_key(it));
        Ok(has_constant.then(|| (Term::free_vars([left]), body)))
    }

    /// The term with its abbreviations written out.
    pub(super) fn exposed(&self, term: &Term) -> Checked<Term> {
        term.rebuilt(&|call| match call.function().and_then(|it| self.abbreviations.get(it)) {
            Some((parameters, body)) => body.substitute(parameters, call.children()),
            None => Ok(call),
        })
    }

    pub(super) fn has_datatype_constant(&self, term: &Term) -> bool {
        let mut vars = term.functions().filter_map(|it| self.free.get(it));
        vars.any(|var| !var.ty().constructors().is_empty())
    }

    /// Lets the constants of this term stay constants, since something outside the goal uses them.
    pub(super) fn pin(&mut self, term: &Term) {
        for function in term.functions() {
            self.free.remove(function);
        }
    }

    pub(super) fn as_variables(&self, term: &Term) -> Checked<Term> {
        term.rebuilt(&|call| {
            Ok(call.function().and_then(|it| self.free.get(it)).map_or(call, Var::term))
        })
    }

    /// Leaves each name to the variable.
    pub(super) fn undeclare(self, signature: &mut Signature) {
        for function in self.free.keys() {
            signature.remove_symbol(function.name());
        }
    }
}
