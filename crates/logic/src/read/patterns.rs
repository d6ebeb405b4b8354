//! Pattern matching, compiled to tests and selectors.

use super::{at, infer::Dialect, reach};
use crate::{
    kernel::{Head, Kind, Op, Term, Type},
    syntax::{Read, fault, print::head_name},
};

/// Overlapping patterns can need exponentially many tests; past this many a match is refused.
const MAX_TESTS: usize = 20_000;

pub(super) struct Row {
    pub(super) at: usize,
    pub(super) patterns: Vec<Term>,
    pub(super) body: Term,
}

/// A row part of the way through: the values still to be matched, each with its pattern.
#[derive(Clone)]
struct Pending {
    row: usize,
    tests: Vec<(Term, Term)>,
    body: Term,
}

pub(super) fn compile(
    offset: usize,
    values: &[Term],
    rows: &[Row],
    dialect: Dialect,
) -> Read<Term> {
    let pending = rows.iter().enumerate().map(|(row, Row { patterns, body, .. })| Pending {
        row,
        tests: values.iter().cloned().zip(patterns.iter().cloned()).collect(),
        body: body.clone(),
    });
    let reached = vec![false; rows.len()];
    let mut compiler = Compiler { offset, path: Vec::new(), tests: 0, reached };
    let decided = compiler.decide(pending.collect())?;
    for (index, row) in rows.iter().enumerate() {
        // Programs that write SMT-LIB add a last case for anything else, needed or not.
        let is_spare = dialect == Dialect::Smt && row.patterns.iter().all(|it| it.head().is_none());
        if !compiler.reached[index] && !is_spare {
            return reach::unreachable(&rows[..index], row);
        }
    }
    if dialect == Dialect::Own {
        for row in rows {
            reach::check_spelling(row)?;
        }
    }
    Ok(decided)
}

struct Compiler {
    offset: usize,
    /// The constructors assumed so far, to name a missing case.
    path: Vec<Head>,
    tests: usize,
    /// For each row, whether some value gets to its body.
    reached: Vec<bool>,
}

impl Compiler {
    fn decide(&mut self, rows: Vec<Pending>) -> Read<Term> {
        self.tests += 1;
        if self.tests > MAX_TESTS {
            return fault(
                self.offset,
                format!("these patterns need more than the limit of {MAX_TESTS} tests"),
            );
        }
        let Some(first) = rows.first() else {
            let path: Vec<_> =
                self.path.iter().map(|head| format!("`{}`", head_name(head))).collect();
            return fault(
                self.offset,
                format!("no pattern covers the case {}", path.join(" with ")),
            );
        };
        let Some((value, _)) = first.tests.iter().find(|(_, pattern)| pattern.head().is_some())
        else {
            self.reached[first.row] = true;
            let bound = first.tests.iter().filter_map(|(value, pattern)| match pattern.kind() {
                Kind::Var(var) => Some((var.clone(), value.clone())),
                _ => None,
            });
            let (vars, values): (Vec<_>, Vec<_>) = bound.unzip();
            return at(self.offset, first.body.substitute(&vars, &values));
        };
        let heads: Vec<_> = match value.ty().constructors() {
            [] if value.ty().is_bool() => vec![Head::Op(Op::True), Head::Op(Op::False)],
            constructors => constructors.iter().map(|each| Head::Constructor(*each)).collect(),
        };
        let mut decided = None;
        for head in heads.into_iter().rev() {
            let mut narrowed = Vec::new();
            for row in &rows {
                narrowed.extend(self.narrow(row, value, &head)?);
            }
            self.path.push(head.clone());
            let branch = self.decide(narrowed)?;
            self.path.pop();
            let test = match head {
                Head::Constructor(it) => {
                    at(self.offset, Term::app(Head::Tester(it), vec![value.clone()], Type::bool()))?
                }
                _ => value.clone(),
            };
            let ty = branch.ty();
            decided = Some(match decided {
                Some(otherwise) => at(
                    self.offset,
                    Term::app(Head::Op(Op::Ite), vec![test, branch, otherwise], ty),
                )?,
                None => branch,
            });
        }
        decided.map_or_else(
            || fault(self.offset, "an integer cannot be a pattern: test it with `if`"),
            Ok,
        )
    }

    /// What is left of a row once `value` is known to be made by `head`, if it can still match.
    fn narrow(&self, row: &Pending, value: &Term, head: &Head) -> Read<Option<Pending>> {
        let mut tests = Vec::new();
        for (subject, pattern) in &row.tests {
            match (pattern.head().filter(|_| subject == value), head) {
                (None, _) => tests.push((subject.clone(), pattern.clone())),
                (Some(other), _) if other != *head => return Ok(None),
                (_, Head::Constructor(constructor)) => {
                    for (field, inner) in pattern.children().iter().enumerate() {
                        let selected = Term::app(
                            Head::Selector(*constructor, field),
                            vec![value.clone()],
                            inner.ty(),
                        );
                        tests.push((at(self.offset, selected)?, inner.clone()));
                    }
                }
                _ => {}
            }
        }
        Ok(Some(Pending { row: row.row, tests, body: row.body.clone() }))
    }
}
