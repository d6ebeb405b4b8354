//! Resolving names and inferring types.

use super::unify::{MAX_TYPE_SIZE, Sketch, Unifier};
use crate::{
    kernel::{Binder, Head, Integer, Op, Shape, Term, Type, TypeMap, Var},
    signature::Signature,
    syntax::{
        Read,
        ast::{Clause, Expr, Form, Name, TypeExpr, TypeParameters},
        fault,
        print::{head_name, type_text},
        smt,
    },
};
use proofwire_core::did_you_mean;

/// An expression whose types may still have holes.
pub(super) struct Typed {
    pub(super) at: usize,
    pub(super) ty: Sketch,
    pub(super) node: Node,
}

pub(super) enum Node {
    Local(usize),
    Value(Term),
    Number(Integer),
    App(Head, Vec<Typed>),
    Bind(Binder, usize, Box<Typed>),
    Let(Vec<(usize, Typed)>, Box<Typed>),
    Match(Vec<Typed>, Vec<(Vec<Typed>, Typed)>),
}

pub(super) struct Local {
    pub(super) name: String,
    pub(super) ty: Sketch,
    pub(super) var: Option<Var>,
}

/// What to make of a name that nothing declares or binds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unknowns {
    AreErrors,
    AreVariables,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Own,
    Smt,
}

pub(super) struct Inference<'a> {
    pub(super) signature: &'a Signature,
    pub(super) unifier: Unifier,
    pub(super) locals: Vec<Local>,
    /// The types of numerals, which are `Int` unless something else decides.
    pub(super) numerals: Vec<Sketch>,
    scope: Vec<usize>,
    free: Vec<usize>,
    unknowns: Unknowns,
    type_variables: Vec<String>,
    pub(super) dialect: Dialect,
    /// The type parameters that stand for `Int`.
    pub(super) integers: Vec<u32>,
    /// A type parameter whose values were put in order, as only integers can be.
    pub(super) compared: Option<u32>,
}

impl<'a> Inference<'a> {
    pub(super) fn new(
        signature: &'a Signature,
        parameters: &TypeParameters,
        unknowns: Unknowns,
    ) -> Self {
        let listed =
            if let TypeParameters::Listed(names) = parameters { names.as_slice() } else { &[] };
        let mut unifier = Unifier::default();
        unifier.variables = listed.len() as u32;
        Self {
            signature,
            unifier,
            locals: Vec::new(),
            numerals: Vec::new(),
            scope: Vec::new(),
            free: Vec::new(),
            unknowns,
            type_variables: listed.iter().map(|name| name.text.clone()).collect(),
            dialect: match parameters {
                TypeParameters::Implicit => Dialect::Own,
                TypeParameters::Listed(_) => Dialect::Smt,
            },
            integers: Vec::new(),
            compared: None,
        }
    }

    pub(super) fn resolve_type(&mut self, written: &TypeExpr) -> Read<Type> {
        let (name, args) = match written {
            TypeExpr::Function(from, to) => {
                let shape = Shape::Function(self.resolve_type(from)?, self.resolve_type(to)?);
                return Ok(Type::new(shape));
            }
            TypeExpr::Named(name, args) => (name, args),
        };
        let text = name.text.as_str();
        let variable = self.type_variables.iter().position(|each| each == text);
        if let (None, Some(alias)) = (variable, self.signature.alias(text)) {
            require_arity(name, alias.arity, args)?;
            let args = args.iter().map(|arg| self.resolve_type(arg)).collect::<Read<Vec<_>>>()?;
            let (ty, mut room) = (TypeMap::of(&args).apply(alias.meaning), 0..MAX_TYPE_SIZE);
            if ty.any(&mut |_| room.next().is_none()) {
                return fault(
                    name.at,
                    format!("this type is past the limit of {MAX_TYPE_SIZE} parts"),
                );
            }
            return Ok(ty);
        }
        let (shape, arity) = match (variable, self.signature.sort(text), text) {
            (Some(index), ..) if self.integers.contains(&(index as u32)) => (Shape::Int, 0),
            (Some(index), ..) => (Shape::Var(index as u32), 0),
            (_, Some(sort), _) => (
                Shape::Data(
                    sort,
                    args.iter().map(|arg| self.resolve_type(arg)).collect::<Read<_>>()?,
                ),
                sort.arity(),
            ),
            (.., "Bool") => (Shape::Bool, 0),
            (.., "Int") => (Shape::Int, 0),
            _ if self.dialect == Dialect::Own && args.is_empty() && is_type_variable_name(text) => {
                self.type_variables.push(name.text.clone());
                (Shape::Var(self.type_variables.len() as u32 - 1), 0)
            }
            (.., "Real" | "Array" | "String" | "BitVec") if self.dialect == Dialect::Smt => {
                return fault(name.at, format!("the built-in prover has no theory of `{text}`"));
            }
            _ => {
                let hint = did_you_mean(text, self.signature.sort_names());
                return fault(name.at, format!("unknown type `{text}`{hint}"));
            }
        };
        require_arity(name, arity, args)?;
        Ok(Type::new(shape))
    }

    /// Puts an existing variable in scope.
    pub(super) fn give(&mut self, name: &str, var: &Var) -> Typed {
        let ty = self.unifier.fixed(var.ty());
        let local = self.bind(name, ty.clone());
        self.locals[local].var = Some(var.clone());
        Typed { at: 0, ty, node: Node::Local(local) }
    }

    fn add_local(&mut self, name: &str, ty: Sketch) -> usize {
        self.locals.push(Local { name: name.to_owned(), ty, var: None });
        self.locals.len() - 1
    }

    fn bind(&mut self, name: &str, ty: Sketch) -> usize {
        let local = self.add_local(name, ty);
        self.scope.push(local);
        local
    }

    pub(super) fn check(&mut self, expr: &Expr, wanted: Type) -> Read<Typed> {
        let typed = self.infer(expr)?;
        self.require(typed, wanted)
    }

    pub(super) fn require(&mut self, typed: Typed, wanted: Type) -> Read<Typed> {
        let wanted = self.unifier.fixed(wanted);
        self.agree(&typed, &wanted)?;
        Ok(typed)
    }

    fn agree(&mut self, typed: &Typed, wanted: &Sketch) -> Read<()> {
        if self.unifier.unify(&typed.ty, wanted) {
            return Ok(());
        }
        let [found, wanted] = [&typed.ty, wanted].map(|sketch| {
            self.unifier.finish(sketch).map_or_else(
                || "too large".to_owned(),
                |ty| format!("`{}`", type_text(self.signature, ty)),
            )
        });
        fault(typed.at, format!("this has type {found}, where {wanted} is needed"))
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Read<Typed> {
        let at = expr.at;
        if let Some(meaning) = self.standard_meaning(expr) {
            return self.infer(&meaning?);
        }
        let outside = self.scope.len();
        let (node, ty) = match &*expr.form {
            Form::Name(..) => return self.call(expr, Vec::new()),
            Form::Call(function, args) => {
                let args = self.infer_all(args)?;
                return self.call(function, args).map(|typed| Typed { at, ..typed });
            }
            Form::Op(op, args) => {
                let (args, arity) = (self.infer_all(args)?, Head::Op(*op).signature().0.len());
                if args.len() != arity {
                    let (name, given) = (head_name(&Head::Op(*op)).to_owned(), args.len());
                    return fault(at, format!("`{name}` takes {arity} argument(s), not {given}"));
                }
                return self.apply_symbol(at, Head::Op(*op), &[], args);
            }
            Form::Is(name, value) => {
                let Some(Head::Constructor(constructor)) = self.signature.symbol(&name.text) else {
                    return fault(name.at, format!("`{}` is not a constructor", name.text));
                };
                let value = self.infer(value)?;
                return self.apply_symbol(at, Head::Tester(constructor), &[], vec![value]);
            }
            Form::Typed(inner, written) => {
                return self.resolve_type(written).and_then(|ty| self.check(inner, ty));
            }
            Form::Match(values, clauses) => {
                return self
                    .infer_all(values)
                    .and_then(|values| self.infer_match(at, values, clauses));
            }
            Form::Value(term) => (Node::Value(term.clone()), self.unifier.fixed(term.ty())),
            Form::Hole(name) => return fault(at, format!("only a pattern can bind `?{name}`")),
            Form::Context(..) => return fault(at, "only a pattern can have a `context`"),
            Form::Number(number) => (Node::Number(number.clone()), self.numeral()),
            Form::Bind(binder, name, written, body) => {
                let ty = match written {
                    Some(written) => self.resolve_type(written).map(|ty| self.unifier.fixed(ty))?,
                    None => self.unifier.hole(),
                };
                let local = self.bind(&name.text, ty.clone());
                let body = if *binder == Binder::Lambda {
                    self.infer(body)?
                } else {
                    self.check(body, Type::bool())?
                };
                let ty = if *binder == Binder::Lambda {
                    Sketch::function(ty, body.ty.clone())
                } else {
                    body.ty.clone()
                };
                (Node::Bind(*binder, local, Box::new(body)), ty)
            }
            Form::Let(bindings, body) => {
                let values = bindings
                    .iter()
                    .map(|(_, value)| self.infer(value))
                    .collect::<Read<Vec<_>>>()?;
                let bound = bindings
                    .iter()
                    .zip(values)
                    .map(|((name, _), value)| (self.bind(&name.text, value.ty.clone()), value));
                let (bound, body) = (bound.collect(), self.infer(body)?);
                let ty = body.ty.clone();
                (Node::Let(bound, Box::new(body)), ty)
            }
        };
        self.scope.truncate(outside);
        Ok(Typed { at, ty, node })
    }

    /// What SMT-LIB means by a name or a call, if the script has no other use for the name.
    fn standard_meaning(&self, expr: &Expr) -> Option<Read<Expr>> {
        let (function, args) = match &*expr.form {
            Form::Call(function, args) => (function.as_ref(), args.as_slice()),
            _ => (expr, &[][..]),
        };
        let Form::Name(name, _) = &*function.form else { return None };
        let is_taken = self.signature.declares(name)
            || self.scope.iter().any(|local| self.locals[*local].name == *name);
        (self.dialect == Dialect::Smt && !is_taken)
            .then(|| smt::unless_declared(expr.at, name, args))?
    }

    fn numeral(&mut self) -> Sketch {
        let ty = self.unifier.hole();
        self.numerals.push(ty.clone());
        ty
    }

    fn infer_all(&mut self, exprs: &[Expr]) -> Read<Vec<Typed>> {
        exprs.iter().map(|expr| self.infer(expr)).collect()
    }

    fn call(&mut self, function: &Expr, mut args: Vec<Typed>) -> Read<Typed> {
        let at = function.at;
        let Form::Name(name, types) = &*function.form else {
            return self.infer(function).and_then(|function| self.apply_value(function, args));
        };
        let mut visible = self.scope.iter().rev().chain(&self.free).copied();
        let local = match (
            visible.find(|local| self.locals[*local].name == *name),
            self.signature.symbol(name),
            name.as_str(),
        ) {
            (Some(local), ..) => local,
            (_, Some(head), _) => return self.apply_symbol(at, head, types, args),
            (.., ">" | ">=") if args.len() == 2 => {
                args.reverse();
                let mirrored = Name { text: name.replace('>', "<"), at };
                return self.call(&Expr::name(mirrored), args);
            }
            _ => self.undeclared(name, at, !args.is_empty())?,
        };
        self.apply_value(
            Typed { at, ty: self.locals[local].ty.clone(), node: Node::Local(local) },
            args,
        )
    }

    /// A misspelt function must not pass for a variable, so only a short name is applied unbound.
    fn undeclared(&mut self, name: &str, at: usize, is_applied: bool) -> Read<usize> {
        let letters =
            name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'').chars().count();
        let looks_like_variable = letters == 1 && name.starts_with(char::is_alphabetic)
            || !is_applied && name.starts_with(char::is_lowercase);
        let in_scope = self.scope.iter().map(|local| self.locals[*local].name.as_str());
        if self.unknowns == Unknowns::AreErrors || !looks_like_variable {
            let hint = did_you_mean(name, self.signature.symbol_names().chain(in_scope));
            return fault(at, format!("unknown name `{name}`{hint}"));
        }
        let ty = self.unifier.hole();
        let local = self.add_local(name, ty);
        self.free.push(local);
        Ok(local)
    }

    fn apply_value(&mut self, function: Typed, args: Vec<Typed>) -> Read<Typed> {
        args.into_iter().try_fold(function, |function, arg| {
            match self.unifier.resolved(&function.ty) {
                Sketch::Atom(_) | Sketch::Data(..) => {
                    fault(arg.at, "this argument is one too many")
                }
                _ => self.apply_symbol(function.at, Head::Op(Op::Apply), &[], vec![function, arg]),
            }
        })
    }

    /// With too few arguments, the symbol stands for the function of the rest.
    fn apply_symbol(
        &mut self,
        at: usize,
        head: Head,
        written: &[TypeExpr],
        mut args: Vec<Typed>,
    ) -> Read<Typed> {
        let mut instances = Vec::new();
        for ty in written {
            instances.push(self.resolve_type(ty).map(|ty| self.unifier.fixed(ty))?);
        }
        let mut instance = |ty: Type| {
            Sketch::of(ty, &mut |index| {
                instances
                    .resize_with(instances.len().max(index as usize + 1), || self.unifier.hole());
                instances[index as usize].clone()
            })
        };
        let (parameters, result) = head.signature();
        let (parameters, ty): (Vec<_>, _) =
            (parameters.into_iter().map(&mut instance).collect(), instance(result));
        let surplus = args.split_off(args.len().min(parameters.len()));
        for (arg, parameter) in args.iter().zip(&parameters) {
            if let (Head::Op(Op::Le | Op::Lt), Sketch::Atom(ty)) =
                (&head, self.unifier.resolved(&arg.ty))
                && let Shape::Var(index) = ty.shape()
            {
                self.compared = Some(*index);
            }
            self.agree(arg, parameter)?;
        }
        let missing: Vec<_> = parameters[args.len()..]
            .iter()
            .map(|ty| (self.add_local("x", ty.clone()), ty.clone()))
            .collect();
        args.extend(missing.iter().map(|(local, ty)| Typed {
            at,
            ty: ty.clone(),
            node: Node::Local(*local),
        }));
        let applied = missing.into_iter().rev().fold(
            Typed { at, ty, node: Node::App(head, args) },
            |body, (local, ty)| Typed {
                at,
                ty: Sketch::function(ty, body.ty.clone()),
                node: Node::Bind(Binder::Lambda, local, Box::new(body)),
            },
        );
        self.apply_value(applied, surplus)
    }

    pub(super) fn infer_match(
        &mut self,
        at: usize,
        values: Vec<Typed>,
        clauses: &[Clause],
    ) -> Read<Typed> {
        let ty = self.unifier.hole();
        let mut rows = Vec::new();
        for Clause { patterns, body } in clauses {
            if patterns.len() != values.len() {
                return fault(
                    patterns.first().unwrap_or(body).at,
                    format!("expected {} pattern(s), not {}", values.len(), patterns.len()),
                );
            }
            let outside = self.scope.len();
            let patterns = patterns
                .iter()
                .map(|pattern| self.pattern(pattern, outside))
                .collect::<Read<Vec<_>>>()?;
            for (pattern, value) in patterns.iter().zip(&values) {
                self.agree(pattern, &value.ty)?;
            }
            let body = self.infer(body)?;
            self.agree(&body, &ty)?;
            self.scope.truncate(outside);
            rows.push((patterns, body));
        }
        Ok(Typed { at, ty, node: Node::Match(values, rows) })
    }

    fn pattern(&mut self, pattern: &Expr, outside: usize) -> Read<Typed> {
        let at = pattern.at;
        let (function, args) = match &*pattern.form {
            Form::Number(_) | Form::Op(Op::True | Op::False, _) => return self.infer(pattern),
            Form::Call(function, args) => (function.as_ref(), args.as_slice()),
            _ => (pattern, &[][..]),
        };
        let Form::Name(name, _) = &*function.form else {
            return fault(at, "a pattern is made of constructors and variables");
        };
        match self.signature.symbol(name) {
            Some(head @ Head::Constructor(constructor))
                if constructor.fields().len() == args.len() =>
            {
                let args =
                    args.iter().map(|arg| self.pattern(arg, outside)).collect::<Read<_>>()?;
                self.apply_symbol(at, head, &[], args)
            }
            Some(Head::Constructor(it)) => fault(
                at,
                format!("`{name}` takes {} argument(s), not {}", it.fields().len(), args.len()),
            ),
            _ if !args.is_empty() => {
                let hint = did_you_mean(name, self.signature.symbol_names());
                fault(at, format!("`{name}` is not a constructor{hint}"))
            }
            _ if name != "_"
                && self.scope[outside..].iter().any(|local| self.locals[*local].name == *name) =>
            {
                fault(at, format!("`{name}` occurs twice in these patterns"))
            }
            _ => {
                let ty = self.unifier.hole();
                Ok(Typed { at, node: Node::Local(self.bind(name, ty.clone())), ty })
            }
        }
    }
}

fn require_arity(name: &Name, arity: usize, args: &[TypeExpr]) -> Read<()> {
    if args.len() == arity {
        return Ok(());
    }
    fault(
        name.at,
        format!("the type `{}` takes {arity} argument(s), not {}", name.text, args.len()),
    )
}

/// One lower-case letter, perhaps with digits, so that a misspelt sort is not taken for a variable.
fn is_type_variable_name(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(char::is_lowercase)
        && characters.all(|c| c.is_ascii_digit() || c == '\'')
}
