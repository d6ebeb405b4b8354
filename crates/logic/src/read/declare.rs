//! Carrying out a file's declarations.

use super::{
    at, equations,
    infer::{Inference, Unknowns},
};
use crate::{
    kernel::{Function, Head, Term, Type, Var, define_functions},
    syntax::{
        Read,
        ast::{Body, Claim, Declaration, FunctionDecl, TypeParameters},
        fault,
    },
    terms::name_for,
    theory::{Conjecture, Context, Fact},
};
use rustc_hash::FxHashSet;

/// `default_name` is for a theorem that the file leaves unnamed.
pub(crate) fn declare_all<'a>(
    declarations: impl IntoIterator<Item = &'a Declaration>,
    default_name: &str,
) -> Read<Context> {
    let mut context = Context::default();
    let mut names = FxHashSet::default();
    for declaration in declarations {
        let mut name_of = |claim: &Claim, default: &str| {
            let name = claim.name.as_ref().map_or_else(
                || proofwire_core::fresh_name(default, |it| names.contains(it)),
                |it| it.text.clone(),
            );
            if names.insert(name.clone()) {
                return Ok(name);
            }
            fault(
                claim.name.as_ref().map_or(0, |it| it.at),
                format!("there is already a theorem or axiom named `{name}`"),
            )
        };
        match declaration {
            Declaration::Sort(name, arity) => context.declare_sort(name, *arity)?,
            Declaration::Alias(name, parameters, meaning) => {
                context.declare_alias(name, parameters, meaning)?
            }
            Declaration::Datatypes(group) => context.declare_datatypes(group)?,
            Declaration::Functions(group) => context.declare_functions(group)?,
            Declaration::Axiom(claim) => {
                let (name, statement) = (name_of(claim, "assertion")?, context.statement(claim)?);
                context.axioms.push(at(claim.statement.at, Fact::axiom(name, &statement))?);
            }
            Declaration::Theorem(claim) => {
                let (name, statement) = (name_of(claim, default_name)?, context.statement(claim)?);
                context.conjectures.push(Conjecture { name, statement });
            }
        }
    }
    Ok(context)
}

impl Context {
    pub(super) fn statement(&self, claim: &Claim) -> Read<Term> {
        let unknowns = match claim.type_parameters {
            TypeParameters::Implicit => Unknowns::AreVariables,
            TypeParameters::Listed(_) => Unknowns::AreErrors,
        };
        let mut inference = Inference::new(&self.signature, &claim.type_parameters, unknowns);
        let typed = inference.check(&claim.statement, Type::bool())?;
        inference.build(&typed)
    }

    /// TIP writes a function over any ordered type as polymorphic, and means it at `Int`. So a
    /// group that compares the values of a listed type parameter is read again, with that as `Int`.
    fn declare_functions(&mut self, group: &[FunctionDecl]) -> Read<()> {
        let mut integers = Vec::new();
        loop {
            let mut compared = None;
            match (self.define(group, &integers, &mut compared), compared) {
                (Err(_), Some(parameter)) if !integers.contains(&parameter) => {
                    integers.push(parameter)
                }
                (outcome, _) => return outcome,
            }
            for declared in group {
                self.signature.remove_symbol(&declared.name.text);
            }
        }
    }

    fn define(
        &mut self,
        group: &[FunctionDecl],
        integers: &[u32],
        compared: &mut Option<u32>,
    ) -> Read<()> {
        let mut functions = Vec::new();
        for declared in group {
            let (_, parameters, result) = self.begin(declared, integers)?;
            let function = Function::declare(&declared.name.text, parameters, result);
            self.signature.add_symbol(&declared.name, Head::Function(function.clone()))?;
            functions.push(function);
        }
        let mut all = Vec::new();
        for (declared, function) in group.iter().zip(&functions) {
            let (mut inference, parameters, result) = self.begin(declared, integers)?;
            let body = read_body(&mut inference, declared, parameters, result);
            *compared = inference
                .compared
                .filter(|_| matches!(declared.type_parameters, TypeParameters::Listed(_)));
            if let Some((vars, body)) = body? {
                let left = Term::app(
                    Head::Function(function.clone()),
                    vars.iter().map(Var::term).collect(),
                    function.result(),
                );
                at(
                    declared.name.at,
                    left.and_then(|left| equations::split(&functions, &left, &body, &mut all)),
                )?;
            }
        }
        let offset = group.first().map_or(0, |it| it.name.at);
        self.functions.extend(at(offset, define_functions(&functions, &all))?);
        Ok(())
    }

    /// Reads a function's type, which also numbers the type variables for its body.
    fn begin(
        &self,
        declared: &FunctionDecl,
        integers: &[u32],
    ) -> Read<(Inference<'_>, Vec<Type>, Type)> {
        let mut inference =
            Inference::new(&self.signature, &declared.type_parameters, Unknowns::AreErrors);
        inference.integers = integers.to_vec();
        let parameters =
            declared.parameters.iter().map(|ty| inference.resolve_type(ty)).collect::<Read<_>>()?;
        let result = inference.resolve_type(&declared.result)?;
        Ok((inference, parameters, result))
    }
}

fn read_body(
    inference: &mut Inference<'_>,
    declared: &FunctionDecl,
    parameters: Vec<Type>,
    result: Type,
) -> Read<Option<(Vec<Var>, Term)>> {
    let (vars, typed): (Vec<_>, _) = match &declared.body {
        Body::Uninterpreted => return Ok(None),
        Body::Over(names, body) => {
            let mut vars = Vec::new();
            for (name, ty) in names.iter().zip(parameters) {
                let var = Var::fresh(name.text.as_str(), ty);
                inference.give(var.name(), &var);
                vars.push(var);
            }
            (vars, inference.infer(body)?)
        }
        Body::Clauses(clauses) => {
            let vars: Vec<_> =
                parameters.into_iter().map(|ty| Var::fresh(name_for(ty), ty)).collect();
            let values = vars.iter().map(|var| inference.give("", var)).collect();
            let typed = inference.infer_match(declared.name.at, values, clauses)?;
            (vars, typed)
        }
    };
    let typed = inference.require(typed, result)?;
    // A type that nothing in the body decides must not become a variable that calls cannot fix.
    inference.settle_numerals();
    inference.unifier.fill_holes(Type::bool());
    Ok(Some((vars, inference.build(&typed)?)))
}
