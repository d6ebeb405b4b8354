//! Tinker's goal types as ours. A predicate without parameters becomes a named type, and one with
//! parameters is spelt out where it is used.

use super::{
    GENERATED, all_of, common, negated, one_of, our_symbol,
    syntax::{Argument, Clause, Literal, Parser},
    unknown,
};
use crate::tinker::{environment::with_uses, remarks::Remarks, spelling::respelt_symbol};
use indexmap::IndexMap;
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{Reading, TypeExpr, TypeName, TypeText, variables::escape};
use std::collections::HashSet;

/// Clauses that use each other can spell out to exponential size. Past these, a call stays an unknown name.
const MAX_LITERALS: usize = 256;
const MAX_DEPTH: usize = 64;

/// A name and an arity.
type Predicate = (String, usize);

pub(in crate::tinker) struct Importer<'a> {
    text: &'a str,
    /// The predicates that our types can say.
    clauses: IndexMap<Predicate, Vec<Clause>>,
    /// The others that the file defines.
    opaque: HashSet<Predicate>,
}

fn predicate(literal: &Literal) -> Predicate {
    (literal.name.clone(), literal.args.len())
}

/// Whether a clause only tests its parameters, and passes no value from one literal to the next.
fn is_plain(clause: &Clause) -> bool {
    let parameters: HashSet<_> = clause.head.args.iter().filter_map(Argument::variable).collect();
    let mut used = clause
        .body
        .iter()
        .flat_map(Literal::all)
        .flat_map(|literal| &literal.args)
        .filter_map(Argument::variable);
    parameters.len() == clause.head.args.len()
        && !clause.body.is_empty()
        && used.all(|variable| parameters.contains(variable))
}

/// `None` where a literal would go into a literal, by which a few clauses can double its size each.
fn substitute(literal: &Literal, head: &Literal, values: &[Argument]) -> Option<Literal> {
    let args = literal.args.iter().map(|argument| match (argument, argument.variable()) {
        (Argument::Literal(inner), _) => substitute(inner, head, values).map(Argument::Literal),
        (_, Some(name)) => {
            let value = values.get(head.args.iter().position(|it| it.variable() == Some(name))?)?;
            (!matches!(value, Argument::Literal(_))).then(|| value.clone())
        }
        (other, None) => Some(other.clone()),
    });
    Some(Literal {
        is_negated: literal.is_negated,
        name: literal.name.clone(),
        args: args.collect::<Option<_>>()?,
    })
}

/// Quotes are dropped where export would put them back.
fn argument_text(argument: &Argument) -> String {
    match argument {
        Argument::Term(term) if !Argument::is_one(term) => escape(term),
        Argument::Term(_) => escape(&argument.to_string()),
        Argument::Word(word) if let Some(symbol) = respelt_symbol(word) => escape(&symbol),
        other => with_uses(&other.to_string()),
    }
}

/// The tests of an outermost symbol, which Tinker's libraries and our provers share.
fn symbol_test(literal: &Literal) -> Option<TypeExpr> {
    let (subject, symbol) = match (literal.name.as_str(), &literal.args[..]) {
        ("top_symbol", [Argument::Word(subject), symbol]) => (subject.as_str(), symbol),
        ("c" | "top_symbol", [symbol]) => ("concl", symbol),
        ("h", [symbol]) => ("hyps", symbol),
        _ => return None,
    };
    let name = match subject {
        "concl" => "top_symbol",
        "hyps" => "hyp_top_symbol",
        _ => return None,
    };
    let symbol = match symbol {
        Argument::Word(word) if word.starts_with('?') => {
            return Some(TypeExpr::Atom { name: name.into(), args: vec![with_uses(word)] });
        }
        Argument::Word(word) if let Some(symbol) = respelt_symbol(word) => symbol,
        Argument::Word(word)
            if word.starts_with("HOL.") || word.starts_with(|it: char| it.is_ascii_lowercase()) =>
        {
            our_symbol(word)
        }
        Argument::Term(term) => term.clone(),
        _ => return None,
    };
    Some(TypeExpr::Atom { name: name.into(), args: vec![escape(&symbol)] })
}

fn goal_test(literal: &Literal) -> Option<TypeExpr> {
    match &literal.args[..] {
        [Argument::Term(term)] => common::import(&literal.name, &escape(term)),
        [word @ Argument::Word(_)] if word.variable().is_none() => {
            common::import(&literal.name, &argument_text(word))
        }
        _ => None,
    }
}

impl<'a> Importer<'a> {
    pub(in crate::tinker) fn new(text: &'a str, remarks: &mut Remarks) -> Self {
        let (mut parser, mut clauses) = (Parser::new(text), IndexMap::<_, Vec<_>>::new());
        while !parser.rest().is_empty() {
            match parser.clause() {
                Ok(clause) => clauses.entry(predicate(&clause.head)).or_default().push(clause),
                Err(unread) => remarks
                    .add("These goal type clauses do not parse, and are kept as text", unread),
            }
        }
        let mut uses = DiGraphMap::<usize, ()>::new();
        for (user, own) in clauses.values().enumerate() {
            let literals = own.iter().flat_map(|clause| &clause.body).flat_map(Literal::all);
            uses.extend(
                literals
                    .filter_map(|literal| Some((user, clauses.get_index_of(&predicate(literal))?))),
            );
        }
        let cycles = kosaraju_scc(&uses)
            .into_iter()
            .filter(|cycle| cycle.len() > 1 || uses.contains_edge(cycle[0], cycle[0]));
        let recursive: HashSet<_> = cycles.flatten().collect();
        let mut importer = Self { text, clauses: IndexMap::new(), opaque: HashSet::new() };
        for (index, (predicate, own)) in clauses.into_iter().enumerate() {
            if own.iter().all(is_plain) && !recursive.contains(&index) {
                importer.clauses.insert(predicate, own);
            } else {
                remarks.add("These predicates bind variables or recurse, so they stay unknown names, and their clauses are kept as text", &predicate.0);
                importer.opaque.insert(predicate);
            }
        }
        importer
    }

    pub(in crate::tinker) fn edge(&self, text: &str, remarks: &mut Remarks) -> TypeText {
        let mut parser = Parser::new(text);
        let Some(literal) = parser.literal() else {
            if matches!(text.trim(), "" | "any") {
                return TypeText::default();
            }
            remarks
                .add("These are no goal types in Tinker, and are kept as they were written", text);
            return text.into();
        };
        if !parser.rest().is_empty() {
            remarks.add(
                "Tinker reads only the first literal on an edge, so the rest was left out",
                text,
            );
        }
        self.literal(&literal, 0, &mut { MAX_LITERALS }).text(Reading::Variables)
    }

    /// The definitions of the predicates without parameters.
    pub(in crate::tinker) fn named_types(&self) -> IndexMap<TypeName, TypeText> {
        let named = self
            .clauses
            .iter()
            .filter(|((name, arity), _)| *arity == 0 && !name.starts_with(GENERATED));
        let defined = named.filter_map(|((name, _), clauses)| {
            let definition = self.spell_out(clauses, &[], 0, &mut { MAX_LITERALS })?;
            Some((
                unknown(name, Vec::new()).to_string().into(),
                definition.text(Reading::Variables),
            ))
        });
        defined.collect()
    }

    /// The text without the clauses that are now named types, which export writes anew.
    pub(in crate::tinker) fn other_clauses(&self) -> Option<String> {
        let named = self
            .clauses
            .iter()
            .filter(|((_, arity), _)| *arity == 0)
            .flat_map(|(_, clauses)| clauses);
        let mut spans: Vec<_> = named.map(|clause| clause.span.clone()).collect();
        spans.sort_by_key(|span| span.start);
        let (mut kept, mut from) = (String::new(), 0);
        for span in spans {
            kept += &self.text[from..span.start];
            from = span.end;
        }
        kept += &self.text[from..];
        Some(kept.trim().to_owned()).filter(|kept| !kept.is_empty())
    }

    /// `budget` is how many more calls may be spelt out.
    fn literal(&self, literal: &Literal, depth: usize, budget: &mut usize) -> TypeExpr {
        let (key, as_unknown) = (predicate(literal), || {
            unknown(&literal.name, literal.args.iter().map(argument_text).collect())
        });
        let positive = match (literal.name.as_str(), &literal.args[..], self.clauses.get(&key)) {
            ("any", [], _) => TypeExpr::Any,
            ("not", [Argument::Literal(inner)], _) => {
                negated(self.literal(inner, depth + 1, budget))
            }
            (name, [], Some(_)) if !name.starts_with(GENERATED) => as_unknown(),
            (_, args, Some(clauses)) => {
                self.spell_out(clauses, args, depth + 1, budget).unwrap_or_else(as_unknown)
            }
            _ => symbol_test(literal)
                .or_else(|| goal_test(literal))
                .filter(|_| !self.opaque.contains(&key))
                .unwrap_or_else(as_unknown),
        };
        if literal.is_negated { negated(positive) } else { positive }
    }

    fn spell_out(
        &self,
        clauses: &[Clause],
        values: &[Argument],
        depth: usize,
        budget: &mut usize,
    ) -> Option<TypeExpr> {
        if depth > 0 {
            *budget = budget
                .checked_sub(clauses.iter().map(|clause| clause.body.len()).sum())
                .filter(|_| depth <= MAX_DEPTH)?;
        }
        let alternatives = clauses.iter().map(|clause| {
            let body = clause.body.iter().map(|literal| {
                Some(self.literal(&substitute(literal, &clause.head, values)?, depth, budget))
            });
            body.collect::<Option<_>>().map(all_of)
        });
        alternatives.collect::<Option<_>>().map(one_of)
    }
}
