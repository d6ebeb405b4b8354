//! Named types, which are abbreviations: a use stands for the definition, with its arguments put in.

use crate::{
    MAX_TYPE_DEPTH, Reading, Strategy, TypeError, TypeExpr, TypeName, TypeText, Variable,
    names::canonical,
    reading::edited,
    type_parser::is_name_character,
    variables::{in_argument, is_variable_name, marked_variable},
};
use rustc_hash::FxHashMap;

/// How many bytes the types of a strategy may come to, once the arguments of their names are put in.
pub(crate) const MAX_OPENED_BYTES: usize = 4_000_000;

/// One entry of [`Strategy::types`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedType<'a> {
    /// As written, such as `has(s)`.
    pub key: &'a TypeName,
    /// Without the parameters.
    pub name: &'a str,
    pub params: Vec<Variable>,
    pub text: &'a TypeText,
}

/// The name and the parameters of a key such as `has(s)`.
pub(crate) fn heading(key: &str) -> Option<(&str, Vec<Variable>)> {
    let (name, params) = key.trim_end().strip_suffix(')')?.split_once('(')?;
    let (name, params) = (name.trim(), params.split(',').map(str::trim));
    let is_name = !name.is_empty() && name.chars().all(is_name_character);
    (is_name && params.clone().all(is_variable_name))
        .then(|| (name, params.map(Variable::from).collect()))
}

impl Strategy {
    /// Parses a type in this strategy's reading.
    pub fn parse_type(&self, text: &TypeText) -> Result<TypeExpr, TypeError> {
        TypeExpr::parse(text.as_str(), self.reading)
    }

    pub fn named_types(&self) -> impl Iterator<Item = NamedType<'_>> {
        self.types.iter().map(|(key, text)| {
            let declared = heading(key.as_str()).filter(|_| self.reading == Reading::Variables);
            let (name, params) = declared.unwrap_or((key.as_str(), Vec::new()));
            NamedType { key, name, params, text }
        })
    }

    /// A type with every named type in it replaced by what it stands for, or why that cannot be.
    ///
    /// ```
    /// use proofwire_core::{Graph, Strategy};
    ///
    /// let mut strategy = Strategy::new("main", Graph::default());
    /// strategy.upgrade();
    /// strategy.types.insert("has(s)".into(), "or(top($s), below($s))".into());
    /// assert_eq!(strategy.open_type(&"has(?x)".into())?.to_string(), "or(top(?x), below(?x))");
    /// # Ok::<(), String>(())
    /// ```
    pub fn open_type(&self, text: &TypeText) -> Result<TypeExpr, String> {
        let parsed = self.parse_type(text).map_err(|error| error.to_string())?;
        Definitions::of(self).open_all(&parsed, 0)
    }
}

#[derive(Clone)]
struct Definition {
    params: Vec<Variable>,
    body: Result<TypeExpr, TypeError>,
    bytes: usize,
}

/// A strategy's named types, ready to be opened.
#[derive(Clone, Default)]
pub(crate) struct Definitions {
    /// By canonical name, and whether it has parameters.
    by_name: FxHashMap<(String, bool), Definition>,
    opened_bytes: usize,
}

impl Definitions {
    pub(crate) fn of(strategy: &Strategy) -> Self {
        let entry = |NamedType { name, params, text, .. }| {
            let key = (canonical(name), !params.is_empty());
            (
                key,
                Definition { params, body: strategy.parse_type(text), bytes: text.as_str().len() },
            )
        };
        Self { by_name: strategy.named_types().map(entry).collect(), opened_bytes: 0 }
    }

    /// A name without parameters that is given arguments is the prover's atom of that name.
    fn find(&self, name: &str, args: &[String]) -> Option<&Definition> {
        let find = |has_params| self.by_name.get(&(canonical(name), has_params));
        if args.is_empty() { find(false).or_else(|| find(true)) } else { find(true) }
    }

    pub(crate) fn defines(&self, name: &str, args: &[String]) -> bool {
        self.find(name, args).is_some()
    }

    /// What is wrong with the number of arguments, if this is a use of a named type.
    pub(crate) fn miscount(&self, name: &str, args: &[String]) -> Option<String> {
        miscount(&format!("the type `{name}`"), &self.find(name, args)?.params, args.len())
    }

    /// What a use stands for, opened by one level; `None` for an atom of the prover.
    pub(crate) fn open(&mut self, name: &str, args: &[String]) -> Option<Result<TypeExpr, String>> {
        let Definition { params, body, bytes } = self.find(name, args)?;
        let body = match (body, self.miscount(name, args)) {
            (Err(error), _) => return Some(Err(error.to_string())),
            (_, Some(message)) => return Some(Err(message)),
            (Ok(body), None) if args.is_empty() => return Some(Ok(body.clone())),
            (Ok(body), None) => body,
        };
        let mut total = self.opened_bytes + bytes;
        let opened = body.map_atoms(&mut |name, texts| {
            let args = texts.iter().map(|text| with_arguments(text, params, args, &mut total));
            Some(TypeExpr::Atom { name: name.to_owned(), args: args.collect() })
        });
        self.opened_bytes = total;
        Some(if self.is_past_limit() { Err(too_large()) } else { Ok(opened) })
    }

    pub(crate) fn is_past_limit(&self) -> bool {
        self.opened_bytes > MAX_OPENED_BYTES
    }

    fn open_all(&mut self, goal_type: &TypeExpr, depth: usize) -> Result<TypeExpr, String> {
        if depth > 2 * MAX_TYPE_DEPTH {
            return Err(format!(
                "a named type uses itself, or nests deeper than the limit of {MAX_TYPE_DEPTH}"
            ));
        }
        let mut all = |parts: &[TypeExpr]| {
            parts.iter().map(|part| self.open_all(part, depth + 1)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match goal_type {
            TypeExpr::Any | TypeExpr::Subgoal(_) => goal_type.clone(),
            TypeExpr::Or(parts) => TypeExpr::Or(all(parts)?),
            TypeExpr::And(parts) => TypeExpr::And(all(parts)?),
            TypeExpr::Not(inner) => TypeExpr::Not(Box::new(self.open_all(inner, depth + 1)?)),
            TypeExpr::First(inner) => TypeExpr::First(Box::new(self.open_all(inner, depth + 1)?)),
            TypeExpr::Atom { name, args } => {
                self.opened_bytes += self.find(name, args).map_or(0, |it| it.bytes);
                match self.open(name, args) {
                    None => goal_type.clone(),
                    Some(_) if self.is_past_limit() => return Err(too_large()),
                    Some(opened) => self.open_all(&opened?, depth + 1)?,
                }
            }
        })
    }
}

pub(crate) fn too_large() -> String {
    format!("with their names opened, the types pass the limit of {MAX_OPENED_BYTES} bytes")
}

/// The complaint about giving `what` so many arguments, if there is one.
pub(crate) fn miscount(what: &str, params: &[Variable], given: usize) -> Option<String> {
    let names = || params.iter().map(Variable::as_str).collect::<Vec<_>>().join(", ");
    let takes = match params.len() {
        count if count == given => return None,
        0 => "no arguments".to_owned(),
        1 => format!("1 argument ({})", names()),
        count => format!("{count} arguments ({})", names()),
    };
    Some(format!("{what} takes {takes}, and is given {given}"))
}

/// Within a longer text, an argument of several words goes in brackets, so that it stays one thing.
fn with_arguments(text: &str, params: &[Variable], args: &[String], total: &mut usize) -> String {
    let edits = in_argument(text).into_iter().filter_map(|found| {
        let arg = &args[params.iter().position(|param| *param == found.name)?];
        *total += arg.len();
        if *total > MAX_OPENED_BYTES {
            return None;
        }
        let is_word = arg.chars().all(is_name_character) || marked_variable(arg) == Some(arg.len());
        let touches = text[found.range.end..].starts_with(['$', '?']);
        let put = match found.range.len() == text.len() || is_word && !touches {
            true => arg.clone(),
            false => format!("({arg})"),
        };
        Some((found.range, put))
    });
    edited(text, edits)
}
