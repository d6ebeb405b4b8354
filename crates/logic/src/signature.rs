//! The names that a theory has declared.

use crate::{
    kernel::{Function, Head, Op, Sort, Type},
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

/// Another name for a type, in which the n-th parameter is type variable n.
#[derive(Clone, Copy)]
pub(crate) struct Alias {
    pub(crate) arity: usize,
    pub(crate) meaning: Type,
}

#[derive(Default)]
pub(crate) struct Signature {
    sorts: FxHashMap<String, Sort>,
    aliases: FxHashMap<String, Alias>,
    symbols: FxHashMap<String, Head>,
}

impl Signature {
    pub(crate) fn sort(&self, name: &str) -> Option<Sort> {
        self.sorts.get(name).copied()
    }

    pub(crate) fn alias(&self, name: &str) -> Option<Alias> {
        self.aliases.get(name).copied()
    }

    /// Whether the theory itself has declared a symbol of this name.
    pub(crate) fn declares(&self, name: &str) -> bool {
        self.symbols.contains_key(name)
    }

    pub(crate) fn symbol(&self, name: &str) -> Option<Head> {
        let built_in =
            || ARITHMETIC.iter().find(|(each, _)| *each == name).map(|(_, op)| Head::Op(*op));
        self.symbols.get(name).cloned().or_else(built_in)
    }

    pub(crate) fn sort_names(&self) -> impl Iterator<Item = &str> {
        self.sorts.keys().chain(self.aliases.keys()).map(String::as_str).chain(["Bool", "Int"])
    }

    pub(crate) fn symbol_names(&self) -> impl Iterator<Item = &str> {
        self.symbols.keys().map(String::as_str)
    }

    pub(crate) fn add_sort(&mut self, name: &Name, sort: Sort) -> Read<()> {
        self.require_new_type(name)?;
        self.sorts.insert(name.text.clone(), sort);
        Ok(())
    }

    pub(crate) fn add_alias(&mut self, name: &Name, alias: Alias) -> Read<()> {
        self.require_new_type(name)?;
        self.aliases.insert(name.text.clone(), alias);
        Ok(())
    }

    fn require_new_type(&self, Name { text, at }: &Name) -> Read<()> {
        let is_built_in = matches!(text.as_str(), "Bool" | "Int");
        if is_built_in || self.sorts.contains_key(text) || self.aliases.contains_key(text) {
            return fault(*at, format!("there is already a type `{text}`"));
        }
        Ok(())
    }

    pub(crate) fn remove_sort(&mut self, name: &Name) {
        self.sorts.remove(&name.text);
    }

    pub(crate) fn remove_symbol(&mut self, name: &str) {
        self.symbols.remove(name);
    }

    /// Gives the function's name to it, whatever had that before.
    pub(crate) fn set_function(&mut self, function: &Function) {
        self.symbols.insert(function.name().to_owned(), Head::Function(function.clone()));
    }

    pub(crate) fn add_symbol(&mut self, name: &Name, head: Head) -> Read<()> {
        match self.symbols.insert(name.text.clone(), head) {
            Some(_) => fault(name.at, format!("`{}` is already declared", name.text)),
            None => Ok(()),
        }
    }
}
