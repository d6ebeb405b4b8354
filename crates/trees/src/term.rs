//! Terms, without their types.

use serde::Deserialize;
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};

/// Everything here recurses by the depth of a term.
const MAX_DEPTH: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    /// A constant by its full name, or a connective by its shared one.
    Symbol(Rc<str>),
    Variable(Rc<str>),
    /// A schematic variable, which a tactic may fill in.
    Unknown(Rc<str>),
    /// The variable of the n-th binder outwards, from 0.
    Bound(usize),
    Binder(Tag),
}

/// A label applied to some parts. A binder has one, its body.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) label: Label,
    pub(crate) parts: Vec<Term>,
    /// Whether it is a variable of a type that has induction.
    pub(crate) is_data: bool,
    /// Its place in the formula that it came in, in preorder.
    pub(crate) place: usize,
    pub(crate) size: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tag {
    Symbol,
    Variable,
    Data,
    Unknown,
    Forall,
    Exists,
    Lambda,
}

/// A tag, a name and the number of parts. A binder has the name of its variable.
type Node = (Tag, String, usize);

/// A term as it is sent: its nodes in preorder, so that no reader need recurse.
#[derive(Deserialize)]
#[serde(try_from = "Vec<Node>")]
pub(crate) struct Tree(pub(crate) Term);

impl TryFrom<Vec<Node>> for Tree {
    type Error = String;

    fn try_from(nodes: Vec<Node>) -> Result<Self, String> {
        let term = build(&nodes, 0, &mut Vec::new(), 0)?;
        if term.size == nodes.len() { Ok(Self(term)) } else { Err("a term has spare nodes".into()) }
    }
}

fn build<'a>(
    nodes: &'a [Node],
    place: usize,
    bound: &mut Vec<&'a str>,
    depth: usize,
) -> Result<Term, String> {
    if depth > MAX_DEPTH {
        return Err(format!("a term is nested past the limit of {MAX_DEPTH}"));
    }
    let (tag, name, arity) = nodes.get(place).ok_or("a term lacks nodes")?;
    let outer = bound.len();
    let label = match tag {
        Tag::Symbol => Label::Symbol(name.as_str().into()),
        Tag::Unknown => Label::Unknown(name.as_str().into()),
        Tag::Variable | Tag::Data => match bound.iter().rev().position(|it| it == name) {
            Some(index) => Label::Bound(index),
            None => Label::Variable(name.as_str().into()),
        },
        Tag::Forall | Tag::Exists | Tag::Lambda => {
            bound.push(name);
            Label::Binder(*tag)
        }
    };
    let mut term = Term { label, parts: Vec::new(), is_data: *tag == Tag::Data, place, size: 1 };
    for _ in 0..*arity {
        let part = build(nodes, place + term.size, bound, depth + 1)?;
        term.size += part.size;
        term.parts.push(part);
    }
    bound.truncate(outer);
    Ok(term)
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.label == other.label && self.parts == other.parts
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.label, &self.parts).hash(hasher);
    }
}

impl Term {
    pub(crate) fn symbol(&self) -> Option<&str> {
        match &self.label {
            Label::Symbol(name) => Some(name),
            Label::Binder(Tag::Forall) => Some("forall"),
            Label::Binder(Tag::Exists) => Some("exists"),
            Label::Binder(_) => Some("lambda"),
            _ => None,
        }
    }

    pub(crate) fn is_binder(&self) -> bool {
        matches!(self.label, Label::Binder(_))
    }

    /// Its parts, if it has one of these symbols and that many.
    pub(crate) fn operands<const N: usize>(&self, symbols: &[&str]) -> Option<&[Term; N]> {
        self.symbol().filter(|it| symbols.contains(it))?;
        self.parts.as_slice().try_into().ok()
    }

    pub(crate) fn sides(&self) -> Option<&[Term; 2]> {
        self.operands(&["eq", "iff"])
    }

    /// The number of its leading universal quantifiers, and what is under them.
    pub(crate) fn under_foralls(&self) -> (usize, &Term) {
        let (mut count, mut body) = (0, self);
        while let Some([inner]) = body.operands(&["forall"]) {
            (count, body) = (count + 1, inner);
        }
        (count, body)
    }

    /// Outermost first and from left to right, each with the number of binders on the way to it.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = (&Term, usize)> {
        let mut pending = vec![(self, 0)];
        std::iter::from_fn(move || {
            let (term, binders) = pending.pop()?;
            let inside = binders + usize::from(term.is_binder());
            pending.extend(term.parts.iter().rev().map(|part| (part, inside)));
            Some((term, binders))
        })
    }

    /// Whether it has no variable that is bound outside it.
    pub(crate) fn is_closed(&self) -> bool {
        self.subterms().all(|(term, binders)| term.loose_index(binders).is_none())
    }

    /// If its label is bound outside the nearest `binders`, then by which binder from there.
    pub(crate) fn loose_index(&self, binders: usize) -> Option<usize> {
        if let Label::Bound(index) = self.label { index.checked_sub(binders) } else { None }
    }

    /// Whether `instance` is this with a term for each variable that is bound outside it.
    pub(crate) fn generalises<'a>(
        &self,
        instance: &'a Term,
        binders: usize,
        values: &mut Vec<(usize, &'a Term)>,
    ) -> bool {
        if let Some(variable) = self.loose_index(binders).filter(|_| self.parts.is_empty()) {
            let known = values.iter().find(|(each, _)| *each == variable).map(|(_, value)| *value);
            values.push((variable, instance));
            return instance.is_closed() && known.is_none_or(|value| value == instance);
        }
        let inside = binders + usize::from(self.is_binder());
        self.label == instance.label
            && self.parts.len() == instance.parts.len()
            && self.parts.iter().zip(&instance.parts).all(|(a, b)| a.generalises(b, inside, values))
    }
}

/// Prefix notation, for when the prover is no longer there to print.
impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.label {
            Label::Symbol(name) => f.write_str(name.rsplit('.').next().unwrap_or(name))?,
            Label::Variable(name) | Label::Unknown(name) => f.write_str(name)?,
            Label::Bound(index) => write!(f, "#{index}")?,
            Label::Binder(_) => f.write_str(self.symbol().unwrap_or_default())?,
        }
        for part in &self.parts {
            if part.parts.is_empty() { write!(f, " {part}")? } else { write!(f, " ({part})")? }
        }
        Ok(())
    }
}

/// A term from words in preorder. `f/2` is a symbol with two parts, `forall.x` a binder, and any
/// other word a variable: of a datatype, unless it is in upper case.
#[cfg(test)]
pub(crate) fn term(words: &str) -> Term {
    let node = |word: &str| match (word.split_once('/'), word.strip_prefix("forall.")) {
        (Some((name, arity)), _) => (Tag::Symbol, name.to_owned(), arity.parse().unwrap()),
        (_, Some(name)) => (Tag::Forall, name.to_owned(), 1),
        _ if word.starts_with(char::is_uppercase) => (Tag::Variable, word.to_owned(), 0),
        _ => (Tag::Data, word.to_owned(), 0),
    };
    Tree::try_from(words.split(' ').map(node).collect::<Vec<_>>()).unwrap().0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bound_names_do_not_count() {
        assert_eq!(term("forall.x f/2 x y"), term("forall.z f/2 z y"));
        assert_ne!(term("forall.x f/2 x y"), term("forall.y f/2 y y"));
    }

    #[test]
    fn a_malformed_or_endless_tree_is_refused() {
        let node = |arity| (Tag::Symbol, "f".to_owned(), arity);
        let fault = |nodes| Tree::try_from(nodes).err().unwrap();
        assert_eq!(fault(vec![node(usize::MAX), node(0)]), "a term lacks nodes");
        assert_eq!(fault(vec![node(0), node(0)]), "a term has spare nodes");
        let deep = std::thread::Builder::new().stack_size(64 << 20);
        let deep = deep.spawn(move || fault(vec![node(1); 3000])).unwrap().join().unwrap();
        assert!(deep.contains("past the limit of 2000"), "{deep}");
    }
}
