//! What the reader has been told at some point of a proof.

use super::wording::Phrase;
use crate::{
    kernel::{Term, Var},
    signature::Signature,
    syntax::print::Printer,
};
use proofwire_core::prose::Span;

/// A variable whose name is taken gets the next of its row, before any with a number.
const KINDRED_NAMES: [&[&str]; 7] = [
    &["x", "y", "z", "u", "v", "w"],
    &["xs", "ys", "zs", "us", "vs", "ws"],
    &["n", "m", "k", "l"],
    &["i", "j", "k", "l"],
    &["t", "s", "r"],
    &["a", "b", "c", "d"],
    &["f", "g", "h"],
];

#[derive(Clone)]
pub(super) struct Scope<'a> {
    signature: &'a Signature,
    names: Vec<(Var, String)>,
    /// The terms that generalisation has put variables for, oldest first. The reader still sees
    /// the terms, since what holds of the variables holds of them.
    hidden: Vec<(Var, Term)>,
    /// Each induction hypothesis, in all the forms that it has had.
    pub(super) inductive: Vec<Vec<Term>>,
    /// How many cases lie around it.
    pub(super) depth: usize,
}

impl<'a> Scope<'a> {
    pub(super) fn new(signature: &'a Signature) -> Self {
        Self { signature, names: Vec::new(), hidden: Vec::new(), inductive: Vec::new(), depth: 0 }
    }

    pub(super) fn hide(&mut self, generalised: &[(Var, Term)]) {
        self.hidden.extend_from_slice(generalised);
    }

    /// From here on, generalised variables are shown as such. Returns whether there were any.
    pub(super) fn reveal(&mut self) -> bool {
        !std::mem::take(&mut self.hidden).is_empty()
    }

    /// Which induction hypothesis this is.
    pub(super) fn inductive(&self, hypothesis: &Term) -> Option<usize> {
        let seen = self.seen(hypothesis);
        self.inductive.iter().position(|forms| forms.contains(&seen))
    }

    /// An induction hypothesis that is restated keeps its name.
    pub(super) fn follow(&mut self, old: &Term, new: &Term) {
        if let Some(index) = self.inductive(old) {
            let new = self.seen(new);
            self.inductive[index].push(new);
        }
    }

    /// The names of these variables, which become free for others.
    pub(super) fn release(&mut self, vars: &[Var]) -> Vec<String> {
        let names = vars.iter().map(|var| self.name(var)).collect();
        self.names.retain(|(var, _)| !vars.contains(var));
        names
    }

    /// The patterns of a case. A pattern's only part of its own type takes the name of the whole.
    pub(super) fn patterns(&mut self, patterns: &[Term], names: &[String]) -> Phrase {
        for (pattern, name) in patterns.iter().zip(names) {
            let mut parts = Term::free_vars([pattern]);
            parts.retain(|part| part.ty() == pattern.ty());
            if let [only] = &parts[..] {
                self.names.push((only.clone(), name.clone()));
            }
        }
        Phrase::list(patterns.iter().map(|pattern| self.formula(pattern)))
    }

    /// The term as the reader knows it.
    pub(super) fn seen(&self, term: &Term) -> Term {
        self.hidden.iter().rev().fold(term.clone(), |term, (var, value)| {
            term.substitute(std::slice::from_ref(var), std::slice::from_ref(value)).unwrap_or(term)
        })
    }

    /// Gives each of `new` the name of its counterpart, and forgets all others.
    pub(super) fn rename(&mut self, old: &[Var], new: &[Var]) {
        let names: Vec<_> = old.iter().map(|var| self.name(var)).collect();
        self.names = new.iter().cloned().zip(names).collect();
    }

    pub(super) fn formula(&mut self, term: &Term) -> Span {
        Span::Formula(self.text(term))
    }

    pub(super) fn text(&mut self, term: &Term) -> String {
        let term = self.seen(term);
        self.meet(&term);
        Printer::with_names(self.signature, self.names.clone()).term(&term)
    }

    /// Names the term's variables. Those that can keep their own names choose first.
    fn meet(&mut self, term: &Term) {
        let vars = Term::free_vars([&self.seen(term)]);
        for var in &vars {
            if self.is_free(var.name()) {
                self.name(var);
            }
        }
        for var in &vars {
            self.name(var);
        }
    }

    fn is_free(&self, name: &str) -> bool {
        name != "_"
            && self.names.iter().all(|(_, taken)| taken != name)
            && self.signature.symbol(name).is_none()
    }

    fn name(&mut self, var: &Var) -> String {
        if let Some((_, name)) = self.names.iter().find(|(known, _)| known == var) {
            return name.clone();
        }
        let stem = var.name().trim_end_matches(|c: char| c.is_ascii_digit());
        let row = KINDRED_NAMES.iter().find(|row| row.contains(&stem)).copied().unwrap_or_default();
        let kindred = row.iter().map(|name| (*name).to_owned());
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let mut names = std::iter::once(var.name().to_string()).chain(kindred).chain(numbered);
        let name = names.find(|name| self.is_free(name)).unwrap_or_default();
        self.names.push((var.clone(), name.clone()));
        name
    }
}
