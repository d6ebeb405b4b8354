//! Terms as text in the theory syntax.

use super::{
    lexer::{Token, single},
    operators::{Level, infix},
};
use crate::{
    kernel::{Binder, Head, Kind, Op, Shape, Term, Type, Var},
    marks::{CLOSE, OPEN},
    signature::Signature,
};

/// Whether to write the types that a reader might not infer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Types {
    Hidden,
    Shown,
}

/// Prints terms that share their variables. Distinct variables get distinct names.
pub(crate) struct Printer<'a> {
    signature: &'a Signature,
    types: Types,
    free: Vec<(Var, String)>,
    annotated: Vec<Var>,
    bound: Vec<String>,
    /// If set, each subterm is put between [`OPEN`] and [`CLOSE`], and listed here.
    pub(crate) outlined: Option<Vec<Term>>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new<'t>(
        signature: &'a Signature,
        types: Types,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Self {
        let mut printer = Self { types, ..Self::with_names(signature, Vec::new()) };
        let mut vars = Term::free_vars(terms);
        // The oldest keeps its name, so a variable is called the same from one goal to the next.
        vars.sort_by_key(Var::rank);
        for var in vars {
            let name = printer
                .unused(var.name(), |name| printer.free.iter().any(|(_, each)| each == name));
            printer.free.push((var, name));
        }
        printer
    }

    pub(crate) fn with_names(signature: &'a Signature, free: Vec<(Var, String)>) -> Self {
        let (annotated, bound) = (Vec::new(), Vec::new());
        Self { signature, types: Types::Hidden, free, annotated, bound, outlined: None }
    }

    /// The free variables, under the names that they are printed with.
    pub(crate) fn into_names(self) -> Vec<(Var, String)> {
        self.free
    }

    pub(crate) fn term(&mut self, term: &Term) -> String {
        self.within(term, Level::Binder)
    }

    fn unused(&self, wanted: &str, taken: impl Fn(&str) -> bool) -> String {
        let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit());
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names
            .find(|name| name != "_" && !taken(name) && self.signature.symbol(name).is_none())
            .unwrap_or_default()
    }

    fn within(&mut self, term: &Term, least: Level) -> String {
        if let Some(terms) = &mut self.outlined {
            terms.push(term.clone());
        }
        let (text, level) = self.bare(term);
        let text = if self.outlined.is_some() { format!("{OPEN}{text}{CLOSE}") } else { text };
        if level < least { format!("({text})") } else { text }
    }

    fn bare(&mut self, term: &Term) -> (String, Level) {
        match term.kind() {
            Kind::Var(var) => {
                let named = self.free.iter().find(|(each, _)| each == var);
                let name = prefix_name(named.map_or(var.name(), |(_, name)| name));
                if self.types == Types::Hidden || self.annotated.contains(var) {
                    return (name, Level::Atom);
                }
                self.annotated.push(var.clone());
                (self.typed(&name, var.ty()), Level::Atom)
            }
            Kind::Bound(index) => {
                let name = self.bound.iter().rev().nth(*index as usize);
                (name.map_or("?".into(), |name| prefix_name(name)), Level::Atom)
            }
            Kind::Bind(binder, ..) => (self.binders(*binder, term), Level::Binder),
            Kind::App(head, args) => match self.application(head, args) {
                (text, _) if self.types == Types::Shown && hides_a_type(head) => {
                    (self.typed(&text, term.ty()), Level::Atom)
                }
                plain => plain,
            },
        }
    }

    fn binders(&mut self, binder: Binder, mut term: &Term) -> String {
        let outside = self.bound.len();
        let mut vars = Vec::new();
        while let Kind::Bind(same, var, body) = term.kind()
            && *same == binder
        {
            let would_capture = |name: &str| {
                self.bound.iter().any(|each| each == name)
                    || self.free.iter().any(|(free, each)| each == name && body.mentions(free))
            };
            let name = self.unused(var.name(), would_capture);
            vars.push(if self.types == Types::Shown {
                self.typed(&prefix_name(&name), var.ty())
            } else {
                prefix_name(&name)
            });
            self.bound.push(name);
            term = body;
        }
        let body = self.term(term);
        self.bound.truncate(outside);
        let keyword = match binder {
            Binder::Forall => "forall ",
            Binder::Exists => "exists ",
            Binder::Lambda => "\\",
        };
        format!("{keyword}{}. {body}", vars.join(" "))
    }

    fn application(&mut self, head: &Head, args: &[Term]) -> (String, Level) {
        match (head, args) {
            (Head::Int(number), _) => (
                if number.signum() < 0 { format!("({number})") } else { number.to_string() },
                Level::Atom,
            ),
            (Head::Op(Op::True), _) => ("true".into(), Level::Atom),
            (Head::Op(Op::False), _) => ("false".into(), Level::Atom),
            (Head::Op(Op::Not), [inner]) => match inner.as_op::<2>(Op::Eq) {
                Some([a, b]) if !a.ty().is_bool() => self.infix(Token::Fixed("!="), "!=", a, b),
                _ => (format!("not {}", self.within(inner, Level::Application)), Level::Not),
            },
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies | Op::Eq)), [a, b]) => {
                let symbol = match op {
                    Op::And => "&&",
                    Op::Or => "||",
                    Op::Implies => "->",
                    _ if a.ty().is_bool() => "<->",
                    _ => "=",
                };
                self.infix(Token::Fixed(symbol), symbol, a, b)
            }
            (Head::Op(Op::Ite), [test, yes, no]) => (
                format!("if {} then {} else {}", self.term(test), self.term(yes), self.term(no)),
                Level::Binder,
            ),
            (Head::Op(Op::Apply), [function, arg]) => (
                format!(
                    "{} {}",
                    self.within(function, Level::Application),
                    self.within(arg, Level::Atom)
                ),
                Level::Application,
            ),
            (Head::Tester(constructor), [value]) => (
                format!(
                    "{} is {}",
                    self.within(value, Level::Join),
                    prefix_name(constructor.name())
                ),
                Level::Compare,
            ),
            _ => match (head_name(head), args) {
                (name, [a, b]) if single(name) == Some(Token::Operator(name)) => {
                    self.infix(Token::Operator(name), name, a, b)
                }
                (name, []) => (prefix_name(name), Level::Atom),
                (name, _) => {
                    let args: Vec<_> =
                        args.iter().map(|arg| self.within(arg, Level::Atom)).collect();
                    (format!("{} {}", prefix_name(name), args.join(" ")), Level::Application)
                }
            },
        }
    }

    fn infix(&mut self, token: Token<'_>, symbol: &str, a: &Term, b: &Term) -> (String, Level) {
        let (level, left, right) = infix(token)
            .map_or((Level::Binder, Level::Atom, Level::Atom), |it| (it.level, it.left, it.right));
        (format!("{} {symbol} {}", self.within(a, left), self.within(b, right)), level)
    }

    fn typed(&self, text: &str, ty: Type) -> String {
        format!("({text} : {})", type_text(self.signature, ty))
    }
}

/// Whether the arguments' types leave part of the result's open.
fn hides_a_type(head: &Head) -> bool {
    let (parameters, result) = head.signature();
    let is_given = |var| parameters.iter().any(|parameter| parameter.any(&mut |ty| ty == var));
    result.any(&mut |ty| matches!(ty.shape(), Shape::Var(_)) && !is_given(ty))
}

/// What a symbol is called in files and in goal types.
pub(crate) fn head_name(head: &Head) -> &str {
    match head {
        Head::Constructor(constructor) => constructor.name(),
        Head::Selector(constructor, field) => {
            constructor.fields().get(*field).map_or("?", |(name, _)| name)
        }
        Head::Function(function) => function.name(),
        Head::Tester(_) => "is",
        Head::Int(_) => "number",
        Head::Op(op) => match op {
            Op::True => "true",
            Op::False => "false",
            Op::Not => "not",
            Op::And => "and",
            Op::Or => "or",
            Op::Implies => "implies",
            Op::Eq => "eq",
            Op::Ite => "ite",
            Op::Apply => "apply",
            Op::Add => "+",
            Op::Sub => "-",
            Op::Mul => "*",
            Op::Div => "div",
            Op::Mod => "mod",
            Op::Le => "<=",
            Op::Lt => "<",
        },
    }
}

fn prefix_name(name: &str) -> String {
    match single(name) {
        Some(Token::Name(_)) => name.to_owned(),
        Some(_) => format!("({name})"),
        None => format!("`{name}`"),
    }
}

pub(crate) fn type_text(signature: &Signature, ty: Type) -> String {
    let bracketed = |ty: Type, needs: bool| {
        if needs { format!("({})", type_text(signature, ty)) } else { type_text(signature, ty) }
    };
    match ty.shape() {
        Shape::Bool => "Bool".into(),
        Shape::Int => "Int".into(),
        Shape::Var(index) => {
            let names =
                ('a'..='z').map(String::from).chain((1..).map(|number| format!("t{number}")));
            names
                .filter(|name| signature.sort(name).is_none())
                .nth(*index as usize)
                .unwrap_or_default()
        }
        Shape::Function(from, to) => format!(
            "{} -> {}",
            bracketed(*from, matches!(from.shape(), Shape::Function(..))),
            bracketed(*to, false)
        ),
        Shape::Data(sort, args) => {
            let args = args.iter().map(|arg| bracketed(*arg, arg.shape().parts().next().is_some()));
            std::iter::once(prefix_name(sort.name())).chain(args).collect::<Vec<_>>().join(" ")
        }
    }
}
