//! Reading Ltac's control structure. Coq is later asked whether it reads the text the same way.

use super::{
    grammar::{Grammar, Level},
    syntax::{
        Atom, Binding, Dispatch, Form, Let, Match, MatchKind, Prefix, Rule, Span, Subject, Tactic,
    },
};
use crate::lexer::{self, Kind, Token};

/// The tree is followed by recursion, and deeper than this nobody writes it.
pub(super) const MAX_NESTING: usize = 100;
const MATCHES: [MatchKind; 3] = [MatchKind::Once, MatchKind::Lazy, MatchKind::Multi];

/// Why a text is not Ltac that we can read.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Unreadable(pub(super) String);

type Parsed<T> = Result<T, Unreadable>;

/// The word that ends what is being read, if a tactic does not take it for itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    Bracket,
    /// The value of a `let`.
    In,
    /// The subject of a `match`.
    With,
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
    grammar: &'a Grammar,
}

/// The definitions of an `Ltac` sentence.
pub(super) fn definitions(text: &str, grammar: &Grammar) -> Parsed<Vec<Binding>> {
    let mut tokens: Vec<_> = lexer::tokens(text).collect();
    tokens.pop_if(|last| last.kind == Kind::Stop);
    let start = tokens.iter().position(|token| token.text == "Ltac");
    let next = start.ok_or_else(|| Unreadable("it is no `Ltac` sentence".into()))? + 1;
    let mut parser = Parser { text, tokens, next, depth: 0, grammar };
    let bindings = parser.bindings(Until::Bracket)?;
    if parser.next < parser.tokens.len() { parser.unexpected("the end") } else { Ok(bindings) }
}

impl<'a> Parser<'a> {
    fn ahead(&self, count: usize) -> &'a str {
        self.tokens.get(self.next + count).map_or("", |token| token.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.ahead(0) == text;
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        Err(Unreadable(match self.ahead(0) {
            "" => format!("it ends where {wanted} should follow"),
            found => format!("it has `{found}` where {wanted} should be"),
        }))
    }

    /// From the token of this index to the last that was read.
    fn since(&self, first: usize) -> Span {
        self.tokens[first].start..self.tokens[self.next - 1].end()
    }

    fn made(&self, first: usize, form: Form) -> Tactic {
        Tactic { form, span: self.since(first) }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Unreadable(format!("it nests deeper than the limit of {MAX_NESTING}")));
        }
        Ok(())
    }

    /// Where a looser form starts than the place takes, Coq reads on as far as it can.
    fn tactic(&mut self, level: Level, until: Until) -> Parsed<Tactic> {
        let outer = self.depth;
        self.deepen()?;
        let tactic = match (self.ahead(0), level) {
            ("let" | "fun", _) => self.binder(until),
            (_, Level::Sequence) => self.sequence(until),
            (_, Level::Prefixed) => self.prefixed(until),
            ("try" | "repeat" | "progress" | "once" | "do", _) => self.sequence(until),
            (_, Level::Choice) => self.choice(until),
            (_, Level::Simple) => self.simple(until),
        };
        self.depth = outer;
        tactic
    }

    fn names(&mut self) -> Vec<String> {
        let mut names = Vec::new();
        while lexer::is_name(self.ahead(0)) || self.ahead(0) == "_" {
            names.push(self.ahead(0).to_owned());
            self.next += 1;
        }
        names
    }

    fn bindings(&mut self, until: Until) -> Parsed<Vec<Binding>> {
        let mut bindings = Vec::new();
        loop {
            let (first, mut params) = (self.next, self.names());
            if params.is_empty() {
                return self.unexpected("a name");
            }
            let name = params.remove(0);
            // The first half of `::=`.
            self.eat(":");
            self.expect(":=")?;
            let mut value = self.tactic(Level::Sequence, until)?;
            if params.is_empty()
                && let Form::Fun(own, body) = value.form
            {
                (params, value) = (own, *body);
            }
            bindings.push(Binding { name, params, value, span: self.since(first) });
            if !self.eat("with") {
                return Ok(bindings);
            }
        }
    }

    fn binder(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        if self.eat("fun") {
            let params = self.names();
            self.expect("=>")?;
            let body = Box::new(self.tactic(Level::Sequence, until)?);
            return Ok(self.made(first, Form::Fun(params, body)));
        }
        self.expect("let")?;
        let is_recursive = self.eat("rec");
        let bindings = self.bindings(Until::In)?;
        self.expect("in")?;
        let body = Box::new(self.tactic(Level::Sequence, until)?);
        Ok(self.made(first, Form::Let(Let { is_recursive, bindings, body })))
    }

    fn sequence(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        let mut parts = vec![self.prefixed(until)?];
        while self.ahead(0) == ";" {
            if self.ahead(1) == "[" && self.ahead(2) != ">" {
                self.deepen()?;
                let before = self.joined(first, parts);
                self.next += 2;
                parts = vec![self.dispatch(first, before)?];
            } else if matches!(self.ahead(1), "first" | "last") && self.ahead(2) != "[" {
                return Err(Unreadable("it has ssreflect's `; first` or `; last`".into()));
            } else {
                self.next += 1;
                parts.push(self.tactic(Level::Prefixed, until)?);
            }
        }
        Ok(self.joined(first, parts))
    }

    fn joined(&self, first: usize, mut parts: Vec<Tactic>) -> Tactic {
        if parts.len() == 1 { parts.remove(0) } else { self.made(first, Form::Then(parts)) }
    }

    fn dispatch(&mut self, first: usize, before: Tactic) -> Parsed<Tactic> {
        let (mut branches, mut repeated) = (Vec::new(), None);
        loop {
            let is_empty = matches!(self.ahead(0), "|" | "]" | "..");
            branches.push(if is_empty {
                None
            } else {
                Some(self.tactic(Level::Sequence, Until::Bracket)?)
            });
            if self.eat("..") {
                repeated = Some(branches.len() - 1);
            }
            if !self.eat("|") {
                break;
            }
        }
        self.expect("]")?;
        Ok(self
            .made(first, Form::Dispatch(Box::new(Dispatch { first: before, branches, repeated }))))
    }

    fn prefixed(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        let prefix = match self.ahead(0) {
            "try" => Prefix::Try,
            "repeat" => Prefix::Repeat,
            "progress" => Prefix::Progress,
            "once" => Prefix::Once,
            "do" if self.tokens.get(first + 1).is_some_and(|count| count.kind == Kind::Word) => {
                self.next += 1;
                Prefix::Do(self.ahead(0).to_owned())
            }
            _ => return self.choice(until),
        };
        self.next += 1;
        let inner = Box::new(self.tactic(Level::Prefixed, until)?);
        Ok(self.made(first, Form::Prefixed(prefix, inner)))
    }

    fn choice(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        if self.eat("tryif") {
            let test = self.tactic(Level::Sequence, Until::Bracket)?;
            self.expect("then")?;
            let then = self.tactic(Level::Sequence, Until::Bracket)?;
            self.expect("else")?;
            let otherwise = self.tactic(Level::Choice, until)?;
            return Ok(self.made(first, Form::TryIf(Box::new([test, then, otherwise]))));
        }
        let left = self.simple(until)?;
        let form = match self.ahead(0) {
            "+" => Form::Plus,
            "||" => Form::OrElse,
            _ => return Ok(left),
        };
        self.next += 1;
        let right = self.tactic(Level::Choice, until)?;
        Ok(self.made(first, form(Box::new([left, right]))))
    }

    fn simple(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        if let Some(kind) = MATCHES.into_iter().find(|kind| kind.keyword() == self.ahead(0)) {
            return self.matching(kind);
        }
        let form = match (self.ahead(0), self.ahead(1)) {
            ("(", after) if after != ")" => {
                self.next += 1;
                let inner = self.tactic(Level::Sequence, Until::Bracket)?;
                self.expect(")")?;
                return Ok(inner);
            }
            ("first", "[") => Form::First,
            ("solve", "[") => Form::Solve,
            _ => return self.atom(until),
        };
        self.next += 2;
        let mut parts = Vec::new();
        while self.ahead(0) != "]" && (parts.is_empty() || self.eat("|")) {
            parts.push(self.tactic(Level::Sequence, Until::Bracket)?);
        }
        self.expect("]")?;
        Ok(self.made(first, form(parts)))
    }

    fn matching(&mut self, kind: MatchKind) -> Parsed<Tactic> {
        let first = self.next;
        self.next += 1;
        let subject = match (self.ahead(0), self.ahead(1)) {
            ("goal", "with") => {
                self.next += 1;
                Subject::Goal
            }
            ("reverse", "goal") => {
                self.next += 2;
                Subject::ReverseGoal
            }
            _ => Subject::Term(Box::new(self.tactic(Level::Sequence, Until::With)?)),
        };
        self.expect("with")?;
        let mut rules = Vec::new();
        while self.eat("|") || rules.is_empty() {
            let pattern = self.pattern()?;
            rules.push(Rule { pattern, body: self.tactic(Level::Sequence, Until::Bracket)? });
        }
        self.expect("end")?;
        Ok(self.made(first, Form::Match(Match { kind, subject, rules })))
    }

    /// Reads past the arrow too.
    fn pattern(&mut self) -> Parsed<Span> {
        let (first, mut functions) = (self.next, 0);
        while self.ahead(0) != "=>" || functions > 0 || self.is_part_of_an_operator() {
            match self.ahead(0) {
                "fun" => functions += 1,
                "=>" if !self.is_part_of_an_operator() => functions -= 1,
                _ => {}
            }
            self.item()?;
        }
        if first == self.next {
            return self.unexpected("a pattern");
        }
        let pattern = self.since(first);
        self.next += 1;
        Ok(pattern)
    }

    /// As the second half of `==>` and either half of `++` are.
    fn is_part_of_an_operator(&self) -> bool {
        let Some(token) = self.tokens.get(self.next) else { return false };
        let joins = |c: char| "+=<>".contains(c);
        self.text[..token.start].ends_with(joins)
            || token.text == "+" && self.text[token.end()..].starts_with(joins)
    }

    /// Reads a token, or all that lies between brackets or between `match` and `end`.
    fn item(&mut self) -> Parsed<Span> {
        let (first, mut depth) = (self.next, 0);
        loop {
            let Some(token) = self.tokens.get(self.next) else { return self.unexpected("more") };
            depth += match token.text {
                "match" | "lazymatch" | "multimatch" => 1,
                "end" => -1,
                _ => token.nesting(),
            };
            if depth < 0 {
                return self.unexpected("more");
            }
            self.next += 1;
            if depth == 0 {
                return Ok(self.since(first));
            }
        }
    }

    /// Whether a `with` starts another definition.
    fn is_at_a_binding(&self) -> bool {
        let after = self.tokens[self.next + 1..].iter().map(|token| token.text);
        let mut rest = after.enumerate().skip_while(|(_, it)| lexer::is_name(it) || *it == "_");
        match rest.next() {
            Some((1.., ":=")) => true,
            Some((1.., ":")) => rest.next().is_some_and(|(_, it)| it == ":="),
            _ => false,
        }
    }

    /// `locations` is how many times it may yet take an `in` for itself.
    fn items(&mut self, until: Until, mut locations: usize) -> Parsed<Vec<(usize, Span)>> {
        let mut items = Vec::new();
        loop {
            match self.ahead(0) {
                "" | ";" | "|" | "||" | ")" | "]" | "}" | "then" | "else" | "end" | ".." => break,
                "+" if !self.is_part_of_an_operator() => break,
                "with" if until == Until::With || self.is_at_a_binding() => break,
                "in" if until == Until::In && locations == 0 => break,
                "in" => locations = locations.saturating_sub(1),
                "eval" => locations += 1,
                _ => {}
            }
            items.push((self.next, self.item()?));
        }
        Ok(items)
    }

    fn atom(&mut self, until: Until) -> Parsed<Tactic> {
        let first = self.next;
        let mut items =
            self.items(until, usize::from(self.grammar.takes_a_location(self.ahead(0))))?;
        if items.is_empty() {
            return self.unexpected("a tactic");
        }
        let texts: Vec<_> = items.iter().map(|(_, span)| &self.text[span.clone()]).collect();
        let mut last_argument = None;
        if let Some((index, level)) = self.grammar.tactic_argument(&texts) {
            self.next = items[index].0;
            items.truncate(index);
            last_argument = Some(Box::new(self.tactic(level, until)?));
            // As in `abstract (t) using name`.
            self.items(until, 0)?;
        }
        let (end, mut quoted) = (self.next, Vec::new());
        for three in items.windows(3) {
            if [0, 1, 2].map(|it| self.tokens[three[it].0].text) == ["ltac", ":", "("] {
                self.next = three[2].0 + 1;
                quoted.push(self.tactic(Level::Sequence, Until::Bracket)?);
                self.expect(")")?;
            }
        }
        self.next = end;
        let items = items.into_iter().map(|(_, span)| span).collect();
        Ok(self.made(first, Form::Atom(Atom { items, last_argument, quoted })))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRAMMAR: &str = r#"Entry simple_tactic is
[ LEFTA
  [ IDENT "now"; tactic
  | IDENT "select"; open_constr; ltac_expr LEVEL "3"
  | IDENT "simpl"; delta_flag;
    clause ] ]"#;

    fn spelt_out(body: &str) -> Parsed<String> {
        let text = format!("Ltac t := {body}.");
        let definitions = definitions(&text, &Grammar::read(GRAMMAR))?;
        Ok(definitions[0].value.spelt_out(&text).replace("( ", "(").replace(" )", ")"))
    }

    #[test]
    fn structure_follows_ltacs_precedence_and_the_grammar() {
        for (text, expected) in [
            ("a; try b + c; d", "(a); (try ((b) + (c))); (d)"),
            ("a; b; [c | ..]; d", "(((a); (b)); [ (c) |  .. ]); (d)"),
            ("try now a; b", "try (now a; b)"),
            ("select (_ = _) a || b; c", "(select (_ = _) a || b); (c)"),
            ("rewrite H by a || b; c", "(rewrite H by a || b); (c)"),
            (
                "let x := simpl in * in let y := f in x",
                "let x  := (simpl in *) in (let y  := f in (x))",
            ),
            (
                "match f x with fun _ => _ => a | _ => b end",
                "match (f x) with | fun _ => _ => (a) | _ => (b) end",
            ),
            ("apply H with (x := 1) with u := b", "apply H with (x := 1)"),
        ] {
            assert_eq!(spelt_out(text).as_deref(), Ok(expected));
        }
    }

    #[test]
    fn deep_nesting_is_refused() {
        for (open, close) in
            [("(", ")"), ("try ", ""), ("a || ", ""), ("", "; [ b ]"), ("now ", "")]
        {
            let text = format!("{}a{}", open.repeat(50_000), close.repeat(50_000));
            assert!(spelt_out(&text).is_err_and(|it| it.0.contains("limit of 100")), "{open}");
        }
    }
}
