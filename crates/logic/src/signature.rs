//! The names that a theory has declared.

use crate::{
    kernel::{Head, Op, Sort},
    syntax::{Read, ast::Name, fault},
};
use rustc_hash::FxHashMap;

/// A theory may take these names for its own functions.
const ARITHMETIC: [(&str, Op); 7] = [
    ("+", Op::Add),
    ("-", Op::Sub),
    ("*", Op::Mul),
    ("div", Op::Div),
    ("mod", Op::Mod),
    ("<=", Op::Le),
    ("<", Op::Lt),
];

#[derive(Default)]
pub(crate) struct Signature {
    sorts: FxHashMap<String, Sort>,
    symbols: FxHashMap<String, Head>,
}

impl Signature {
    pub(crate) fn sort(&self, name: &str) -> Option<Sort> {
        self.sorts.get(name).copied()
    }

    pub(crate) fn symbol(&self, name: &str) -> Option<Head> {
        let built_in =
            || ARITHMETIC.iter().find(|(each, _)| *each == name).map(|(_, op)| Head::Op(*op));
        self.symbols.get(name).cloned().or_else(built_in)
    }

    pub(crate) fn sort_names(&self) -> impl Iterator<Item = &str> {
        self.sorts.keys().map(String::as_str).chain(["Bool", "Int"])
    }

    pub(crate) fn symbol_names(&self) -> impl Iterator<Item = &str> {
        self.symbols.keys().map(String::as_str)
    }

    pub(crate) fn add_sort(&mut self, name: &Name, sort: Sort) -> Read<()> {
        if matches!(name.text.as_str(), "Bool" | "Int")
            || self.sorts.insert(name.text.clone(), sort).is_some()
        {
            return fault(name.at, format!("there is already a type `{}`", name.text));
        }
        Ok(())
    }

    pub(crate) fn remove_sort(&mut self, name: &Name) {
        self.sorts.remove(&name.text);
    }

    pub(crate) fn remove_symbol(&mut self, name: &Name) {
        self.symbols.remove(&name.text);
    }

    pub(crate) fn add_symbol(&mut self, name: &Name, head: Head) -> Read<()> {
        match self.symbols.insert(name.text.clone(), head) {
            Some(_) => fault(name.at, format!("`{}` is already declared", name.text)),
            None => Ok(()),
        }
    }
}
