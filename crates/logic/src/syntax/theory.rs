//! The parser of the theory syntax.

use super::{
    MAX_NESTING, Read,
    ast::{
        Body, Claim, Clause, Datatype, Declaration, Expr, Form, FunctionDecl, Name, TypeExpr,
        TypeParameters,
    },
    fault,
    lexer::{Token, tokens},
    numeral,
    operators::{Level, infix},
    too_deep,
};
use crate::kernel::{Binder, Op};

pub(crate) fn parse(text: &str) -> Read<Vec<Declaration>> {
    let mut parser = Parser::new(text)?;
    let mut declarations = Vec::new();
    while parser.peek() != Token::End {
        declarations.push(parser.declaration()?);
    }
    Ok(declarations)
}

/// `a, b |- c`, or just `c`. The conclusion comes last.
pub(crate) fn parse_sequent(text: &str) -> Read<Vec<Expr>> {
    let mut parser = Parser::new(text)?;
    let mut parts = if parser.peek() == Token::Fixed("|-") {
        Vec::new()
    } else {
        parser.separated(",", Parser::expr)?
    };
    if parser.eat("|-") {
        parts.push(parser.expr()?);
    } else if parts.len() > 1 {
        return parser.expected("`|-` and a conclusion");
    }
    parser.end().and(Ok(parts))
}

pub(super) struct Parser<'a> {
    /// What each [`Token::Ready`] stands for.
    ready: Vec<Expr>,
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Read<Self> {
        Ok(Self::over(tokens(text)?, Vec::new()))
    }

    pub(super) fn over(tokens: Vec<(usize, Token<'a>)>, ready: Vec<Expr>) -> Self {
        Self { ready, tokens, next: 0, depth: 0 }
    }

    pub(super) fn end(&self) -> Read<()> {
        if self.peek() == Token::End { Ok(()) } else { self.expected("the end") }
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens.get(self.next + distance).map_or(Token::End, |(_, token)| *token)
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn at(&self) -> usize {
        self.tokens[self.next].0
    }

    pub(super) fn eat(&mut self, wanted: &'static str) -> bool {
        let found = self.peek() == Token::Fixed(wanted);
        self.next += usize::from(found);
        found
    }

    pub(super) fn require(&mut self, wanted: &'static str) -> Read<()> {
        if self.eat(wanted) { Ok(()) } else { self.expected(&format!("`{wanted}`")) }
    }

    pub(super) fn expected<T>(&self, what: &str) -> Read<T> {
        let found = match self.peek() {
            Token::Fixed(word) if word.starts_with(char::is_alphabetic) => {
                format!("the keyword `{word}`")
            }
            Token::Name(text) | Token::Operator(text) | Token::Fixed(text) => format!("`{text}`"),
            Token::Number(number) => format!("`{number}`"),
            Token::Ready(_) => "a variable of the strategy".to_owned(),
            Token::End => "the end".to_owned(),
        };
        fault(self.at(), format!("expected {what}, found {found}"))
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &'static str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.depth += 1;
        let result = if self.depth > MAX_NESTING { too_deep(self.at()) } else { inner(self) };
        self.depth -= 1;
        result
    }

    /// A name, or an operator in brackets.
    fn try_name(&mut self) -> Option<Name> {
        let (text, length) = match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Token::Name(text), ..) => (text, 1),
            (Token::Fixed("("), Token::Operator(text), Token::Fixed(")")) => (text, 3),
            _ => return None,
        };
        let name = Name { text: text.to_owned(), at: self.at() };
        self.next += length;
        Some(name)
    }

    fn name(&mut self) -> Read<Name> {
        self.try_name().map_or_else(|| self.expected("a name"), Ok)
    }

    fn names(&mut self) -> Vec<Name> {
        std::iter::from_fn(|| self.try_name()).collect()
    }

    fn declaration(&mut self) -> Read<Declaration> {
        if self.eat("data") {
            Ok(Declaration::Datatypes(self.separated("and", Self::datatype)?))
        } else if self.eat("type") {
            Ok(Declaration::Sort(self.name()?, self.names().len()))
        } else if self.eat("fun") {
            Ok(Declaration::Functions(self.separated("and", Self::function)?))
        } else if self.eat("const") {
            let (name, ty) = self.typed_name()?;
            Ok(Declaration::Functions(vec![declared(name, ty, None, Body::Uninterpreted)?]))
        } else if self.eat("theorem") || self.eat("lemma") {
            Ok(Declaration::Theorem(self.claim()?))
        } else if self.eat("axiom") {
            Ok(Declaration::Axiom(self.claim()?))
        } else {
            self.expected("`data`, `fun`, `theorem`, `lemma`, `axiom`, `type` or `const`")
        }
    }

    fn typed_name(&mut self) -> Read<(Name, TypeExpr)> {
        let name = self.name()?;
        self.require(":")?;
        Ok((name, self.type_expr()?))
    }

    fn claim(&mut self) -> Read<Claim> {
        let name = Some(self.name()?);
        self.require(":")?;
        Ok(Claim { name, type_parameters: TypeParameters::Implicit, statement: self.expr()? })
    }

    fn datatype(&mut self) -> Read<Datatype> {
        let (name, parameters) = (self.name()?, self.names());
        self.require("=")?;
        self.eat("|");
        Ok(Datatype { name, parameters, constructors: self.separated("|", Self::constructor)? })
    }

    fn constructor(&mut self) -> Read<(Name, Vec<(Name, TypeExpr)>)> {
        let name = self.name()?;
        let mut fields = Vec::new();
        loop {
            let at = self.at();
            if self.ahead(2) == Token::Fixed(":") && self.eat("(") {
                fields.push(self.typed_name()?);
                self.require(")")?;
            } else if let Some(ty) = self.try_type_atom()? {
                fields.push((Name { text: format!("{}_{}", name.text, fields.len() + 1), at }, ty));
            } else {
                return Ok((name, fields));
            }
        }
    }

    fn function(&mut self) -> Read<FunctionDecl> {
        let (name, ty) = self.typed_name()?;
        self.require("|")?;
        let clauses = self.separated("|", |parser| {
            let mut left = parser.expr_from(Level::Join)?;
            // A comparison groups no tighter than the equation's own `=`.
            if let (at, token @ Token::Operator(_)) = (parser.at(), parser.peek()) {
                parser.next += 1;
                left = binary(at, token, left, parser.expr_from(Level::Join)?)?;
            }
            let is_this =
                |expr: &Expr| matches!(&*expr.form, Form::Name(text, _) if *text == name.text);
            let patterns = match &*left.form {
                Form::Call(function, patterns) if is_this(function) => patterns.clone(),
                _ if is_this(&left) => Vec::new(),
                _ => {
                    return fault(
                        left.at,
                        format!("this equation should start with `{}`", name.text),
                    );
                }
            };
            parser.require("=")?;
            Ok(Clause { patterns, body: parser.expr()? })
        })?;
        declared(name, ty, Some(clauses[0].patterns.len()), Body::Clauses(clauses))
    }

    fn type_expr(&mut self) -> Read<TypeExpr> {
        self.nested(|parser| {
            let from = match parser.try_name() {
                Some(name) => TypeExpr::Named(
                    name,
                    std::iter::from_fn(|| parser.try_type_atom().transpose())
                        .collect::<Read<_>>()?,
                ),
                None => parser.try_type_atom()?.map_or_else(|| parser.expected("a type"), Ok)?,
            };
            Ok(if parser.eat("->") {
                TypeExpr::Function(Box::new(from), Box::new(parser.type_expr()?))
            } else {
                from
            })
        })
    }

    fn try_type_atom(&mut self) -> Read<Option<TypeExpr>> {
        if let Some(name) = self.try_name() {
            return Ok(Some(TypeExpr::Named(name, Vec::new())));
        }
        if !self.eat("(") {
            return Ok(None);
        }
        let inner = self.type_expr()?;
        self.require(")")?;
        Ok(Some(inner))
    }

    pub(super) fn expr(&mut self) -> Read<Expr> {
        self.expr_from(Level::Binder)
    }

    fn expr_from(&mut self, least: Level) -> Read<Expr> {
        self.nested(|parser| {
            let (mut left, mut level) = (parser.prefixed()?, Level::Atom);
            while let Some(operator) =
                infix(parser.peek()).filter(|operator| operator.level >= least)
            {
                let (at, token) = (parser.at(), parser.peek());
                if level < operator.left {
                    return fault(at, "this operator needs brackets to say how it groups");
                }
                parser.next += 1;
                level = operator.level;
                left = match token {
                    Token::Fixed("is") => {
                        Expr::new(left.at, Form::Is(parser.name()?, Box::new(left)))?
                    }
                    _ => binary(at, token, left, parser.expr_from(operator.right)?)?,
                };
            }
            Ok(left)
        })
    }

    fn prefixed(&mut self) -> Read<Expr> {
        let at = self.at();
        let binders =
            [("forall", Binder::Forall), ("exists", Binder::Exists), ("\\", Binder::Lambda)];
        if let Some((_, binder)) = binders.into_iter().find(|(word, _)| self.eat(word)) {
            self.binders(at, binder)
        } else if self.eat("not") {
            Expr::op(at, Op::Not, [self.expr_from(Level::Not)?])
        } else if self.eat("if") {
            Expr::op(
                at,
                Op::Ite,
                [self.expr_before("then")?, self.expr_before("else")?, self.expr()?],
            )
        } else if self.eat("let") {
            let name = self.name()?;
            self.require("=")?;
            Expr::new(at, Form::Let(vec![(name, self.expr_before("in")?)], Box::new(self.expr()?)))
        } else {
            let Some(function) = self.try_atom()? else { return self.expected("a term") };
            Expr::call(
                function,
                std::iter::from_fn(|| self.try_atom().transpose()).collect::<Read<_>>()?,
            )
        }
    }

    fn expr_before(&mut self, word: &'static str) -> Read<Expr> {
        let expr = self.expr()?;
        self.require(word)?;
        Ok(expr)
    }

    fn binders(&mut self, at: usize, binder: Binder) -> Read<Expr> {
        let mut vars = Vec::new();
        while vars.is_empty() || !(self.eat(".") || self.eat(",")) {
            let bracketed = self.eat("(");
            let names = self.names();
            if names.is_empty() {
                return self.expected(if vars.is_empty() { "a variable" } else { "`.`" });
            }
            let ty = if self.eat(":") { Some(self.type_expr()?) } else { None };
            if bracketed {
                self.require(")")?;
            }
            vars.extend(names.into_iter().map(|name| (name, ty.clone())));
        }
        vars.into_iter().rev().try_fold(self.expr()?, |body, (name, ty)| {
            Expr::new(at, Form::Bind(binder, name, ty, Box::new(body)))
        })
    }

    fn try_atom(&mut self) -> Read<Option<Expr>> {
        let at = self.at();
        if let Token::Ready(index) = self.peek() {
            self.next += 1;
            return Ok(self.ready.get(index).cloned());
        }
        if self.peek() == Token::Name("context")
            && [self.ahead(1), self.ahead(2)].contains(&Token::Fixed("["))
        {
            self.next += 1;
            return self.context(at).map(Some);
        }
        if let Some(name) = self.try_name() {
            return Ok(Some(Expr::name(name)));
        }
        let token = self.peek();
        if !matches!(token, Token::Number(_) | Token::Fixed("true" | "false" | "(" | "match")) {
            return Ok(None);
        }
        self.next += 1;
        match (token, self.peek(), self.ahead(1)) {
            (Token::Number(digits), ..) => Expr::new(at, Form::Number(numeral(at, digits)?)),
            (Token::Fixed("true"), ..) => Expr::op(at, Op::True, []),
            (Token::Fixed("false"), ..) => Expr::op(at, Op::False, []),
            (Token::Fixed("match"), ..) => self.match_expr(at),
            (_, Token::Operator("-"), Token::Number(digits)) => {
                self.next += 2;
                self.require(")").and(Expr::new(at, Form::Number(numeral(at, digits)?.negated())))
            }
            _ => {
                let inner = self.expr()?;
                let typed = if self.eat(":") {
                    Expr::new(at, Form::Typed(Box::new(inner), self.type_expr()?))?
                } else {
                    inner
                };
                self.require(")").and(Ok(typed))
            }
        }
        .map(Some)
    }

    fn context(&mut self, at: usize) -> Read<Expr> {
        let name = match self.try_atom()?.as_ref().map(|it| &*it.form) {
            Some(Form::Name(name, _) | Form::Hole(name)) => Some(name.clone()),
            Some(_) => return fault(at, "a `context` takes a new name, or none"),
            None => None,
        };
        self.require("[")?;
        Expr::new(at, Form::Context(name, Box::new(self.expr_before("]")?)))
    }

    fn match_expr(&mut self, at: usize) -> Read<Expr> {
        let values = self.separated(",", Self::expr)?;
        self.require("with")?;
        self.eat("|");
        let clauses = self.separated("|", |parser| {
            let patterns = parser.separated(",", Self::expr)?;
            parser.require("=>")?;
            Ok(Clause { patterns, body: parser.expr()? })
        })?;
        self.require("end")?;
        Expr::new(at, Form::Match(values, clauses))
    }
}

fn binary(at: usize, token: Token<'_>, left: Expr, right: Expr) -> Read<Expr> {
    let start = left.at;
    match token {
        Token::Operator(name) => {
            let function = Expr::name(Name { text: name.to_owned(), at });
            Expr::new(start, Form::Call(Box::new(function), vec![left, right]))
        }
        Token::Fixed("->") => Expr::op(start, Op::Implies, [left, right]),
        Token::Fixed("||") => Expr::op(start, Op::Or, [left, right]),
        Token::Fixed("&&") => Expr::op(start, Op::And, [left, right]),
        Token::Fixed("!=") => Expr::op(start, Op::Not, [Expr::op(start, Op::Eq, [left, right])?]),
        Token::Fixed("<->") => {
            let bool = TypeExpr::Named(Name { text: "Bool".into(), at }, Vec::new());
            Expr::op(start, Op::Eq, [Expr::new(start, Form::Typed(Box::new(left), bool))?, right])
        }
        _ => Expr::op(start, Op::Eq, [left, right]),
    }
}

/// Takes `arity` parameters off the type, or all that it has.
fn declared(
    name: Name,
    mut result: TypeExpr,
    arity: Option<usize>,
    body: Body,
) -> Read<FunctionDecl> {
    let mut parameters = Vec::new();
    while Some(parameters.len()) != arity {
        match result {
            TypeExpr::Function(from, to) => {
                parameters.push(*from);
                result = *to;
            }
            TypeExpr::Named(..) if arity.is_none() => break,
            TypeExpr::Named(..) => {
                return fault(
                    name.at,
                    format!("`{}` has more patterns than its type has arguments", name.text),
                );
            }
        }
    }
    Ok(FunctionDecl { name, type_parameters: TypeParameters::Implicit, parameters, result, body })
}
