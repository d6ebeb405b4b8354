//! Our goal types as Tinker's: a literal for each edge, and clauses for the connectives.

use super::{
    FOREIGN, GENERATED, common,
    syntax::{Argument, is_name_character},
    tinker_symbol,
};
use crate::tinker::{
    environment::with_reads,
    remarks::{FIRST_IS_LOST, Remarks, VALUE_WITHIN},
    spelling::symbol_name,
};
use proofwire_core::{
    Reading, Strategy, TypeExpr, TypeText, canonical,
    variables::{in_text, sole_use, unescape},
};
use std::collections::HashMap;

pub(in crate::tinker) struct Exporter {
    clauses: Vec<String>,
    /// The predicate that was made for each compound type.
    generated: HashMap<TypeExpr, String>,
}

fn predicate_name(name: &str, remarks: &mut Remarks) -> String {
    let name = canonical(name.strip_prefix(FOREIGN).unwrap_or(name));
    let mut plain =
        String::from(if name.starts_with(|it: char| it.is_ascii_digit() || it == '.') {
            "_"
        } else {
            ""
        });
    for character in name.chars() {
        if is_name_character(character) {
            plain.push(character)
        } else {
            plain += &format!("_{:x}", u32::from(character))
        }
    }
    if plain != name {
        remarks.add("Tinker's predicates have ASCII names, so these were respelt", name);
    }
    plain
}

fn argument(text: &str, remarks: &mut Remarks) -> String {
    let (is_used, reads) = (!in_text(text).is_empty(), &with_reads(text));
    // Without quotes, Tinker would read the variable that this only names.
    if Argument::is_one(reads) && (is_used || !reads.starts_with('?')) {
        return reads.clone();
    }
    if is_used {
        remarks.add(VALUE_WITHIN, text);
    }
    let text = reads;
    if text.contains('"') {
        remarks.add("Tinker cannot have a quote inside an argument, so these lost theirs", text);
    }
    remarks.add(
        "Tinker has its prover parse these arguments as terms, without their spaces, and refuses the file if one does not parse",
        text,
    );
    format!("\"{}\"", text.replace('"', ""))
}

fn symbol(text: &str, remarks: &mut Remarks) -> String {
    match sole_use(text) {
        Some(_) => with_reads(text),
        None => symbol_name(&unescape(text), remarks),
    }
}

/// The alternatives of a type, each of which one clause can say.
fn alternatives(goal_type: &TypeExpr) -> Vec<TypeExpr> {
    match goal_type {
        TypeExpr::Or(parts) => parts.iter().flat_map(alternatives).collect(),
        TypeExpr::Atom { name, args } if subject(name).is_some() && !args.is_empty() => args
            .iter()
            .map(|symbol| TypeExpr::Atom { name: name.clone(), args: vec![symbol.clone()] })
            .collect(),
        other => vec![other.clone()],
    }
}

/// What Tinker's `top_symbol` looks at, for each of our atoms that it stands for.
fn subject(atom: &str) -> Option<&'static str> {
    match canonical(atom).as_str() {
        "top_symbol" => Some("concl"),
        "hyp_top_symbol" => Some("hyps"),
        _ => None,
    }
}

impl Exporter {
    pub(in crate::tinker) fn new(strategy: &Strategy, remarks: &mut Remarks) -> Self {
        let mut exporter = Self { clauses: Vec::new(), generated: HashMap::new() };
        for (name, text) in &strategy.types {
            match strategy.parse_type(text) {
                Ok(definition) => {
                    exporter.define(&predicate_name(name.as_str(), remarks), &definition, remarks)
                }
                Err(_) => remarks.add("These named types do not parse, and were left out", name),
            }
        }
        exporter
    }

    pub(in crate::tinker) fn edge(&mut self, text: &TypeText, remarks: &mut Remarks) -> String {
        match TypeExpr::parse(text.as_str(), Reading::Variables) {
            Ok(TypeExpr::Any) => "any".into(),
            Ok(parsed) => self.literal(&parsed, remarks),
            Err(_) => {
                remarks.add("These types do not parse, and were written as they stand", text);
                text.to_string()
            }
        }
    }

    /// `kept` came from Tinker, and was never translated.
    pub(in crate::tinker) fn into_clauses(self, kept: Option<&String>) -> String {
        self.clauses.iter().chain(kept).map(|clause| format!("{clause}\n")).collect()
    }

    fn define(&mut self, name: &str, definition: &TypeExpr, remarks: &mut Remarks) {
        for alternative in alternatives(definition) {
            let parts = match alternative {
                TypeExpr::And(parts) => parts,
                single => vec![single],
            };
            let body: Vec<_> = parts.iter().map(|part| self.literal(part, remarks)).collect();
            self.clauses.push(format!("{name}() :- {}.", body.join(", ")));
        }
    }

    fn literal(&mut self, goal_type: &TypeExpr, remarks: &mut Remarks) -> String {
        match goal_type {
            TypeExpr::Any => "any()".into(),
            TypeExpr::Not(inner) => {
                let positive = self.literal(inner, remarks);
                positive.strip_prefix('!').map_or_else(|| format!("!{positive}"), str::to_owned)
            }
            TypeExpr::First(inner) => {
                remarks.add(FIRST_IS_LOST, inner);
                self.literal(inner, remarks)
            }
            TypeExpr::Subgoal(number) => {
                remarks.add("Tinker cannot tell subgoals by their number, so these became predicates that it lacks", goal_type);
                format!("subgoal_{number}()")
            }
            TypeExpr::Atom { name, args }
                if let ("matches", [pattern]) = (name.as_str(), &args[..])
                    && let Some((predicate, text)) = common::export(pattern) =>
            {
                format!("{predicate}({})", argument(text, remarks))
            }
            TypeExpr::Atom { name, args } if subject(name).is_none() || args.is_empty() => {
                let spell = if canonical(name) == "has_symbol" { symbol } else { argument };
                let args: Vec<_> = args.iter().map(|text| spell(text, remarks)).collect();
                format!("{}({})", predicate_name(name, remarks), args.join(","))
            }
            TypeExpr::Atom { name, args } if args.len() == 1 => {
                format!(
                    "top_symbol({},{})",
                    subject(name).unwrap_or_default(),
                    symbol(tinker_symbol(&args[0]), remarks)
                )
            }
            compound => {
                if !self.generated.contains_key(compound) {
                    let name = format!("{GENERATED}{}", self.generated.len() + 1);
                    self.generated.insert(compound.clone(), name.clone());
                    self.define(&name, compound, remarks);
                }
                format!("{}()", self.generated[compound])
            }
        }
    }
}
