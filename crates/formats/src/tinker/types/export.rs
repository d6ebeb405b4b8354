//! Our goal types as Tinker's: a literal for each edge, and clauses for the connectives.

use super::{
    FOREIGN, GENERATED,
    syntax::{Argument, is_name_character},
    tinker_symbol,
};
use crate::tinker::{remarks::Remarks, spelling::symbol_name};
use proofwire_core::{GoalType, Strategy, TypeText, canonical};
use std::collections::HashMap;

pub(in crate::tinker) struct Exporter {
    clauses: Vec<String>,
    /// The predicate that was made for each compound type.
    generated: HashMap<GoalType, String>,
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
    if Argument::is_one(text) {
        return text.to_owned();
    }
    if text.contains('"') {
        remarks.add("Tinker cannot have a quote inside an argument, so these lost theirs", text);
    }
    remarks.add(
        "Tinker has its prover parse these arguments as terms, without their spaces, and refuses the file if one does not parse",
        text,
    );
    format!("\"{}\"", text.replace('"', ""))
}

/// The alternatives of a type, each of which one clause can say.
fn alternatives(goal_type: &GoalType) -> Vec<GoalType> {
    match goal_type {
        GoalType::Or(parts) => parts.iter().flat_map(alternatives).collect(),
        GoalType::Atom { name, args } if subject(name).is_some() && !args.is_empty() => args
            .iter()
            .map(|symbol| GoalType::Atom { name: name.clone(), args: vec![symbol.clone()] })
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
            match text.parse() {
                Ok(definition) => {
                    exporter.define(&predicate_name(name.as_str(), remarks), &definition, remarks)
                }
                Err(_) => remarks.add("These named types do not parse, and were left out", name),
            }
        }
        exporter
    }

    pub(in crate::tinker) fn edge(&mut self, text: &TypeText, remarks: &mut Remarks) -> String {
        match text.parse() {
            Ok(GoalType::Any) => "any".into(),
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

    fn define(&mut self, name: &str, definition: &GoalType, remarks: &mut Remarks) {
        for alternative in alternatives(definition) {
            let parts = match alternative {
                GoalType::And(parts) => parts,
                single => vec![single],
            };
            let body: Vec<_> = parts.iter().map(|part| self.literal(part, remarks)).collect();
            self.clauses.push(format!("{name}() :- {}.", body.join(", ")));
        }
    }

    fn literal(&mut self, goal_type: &GoalType, remarks: &mut Remarks) -> String {
        match goal_type {
            GoalType::Any => "any()".into(),
            GoalType::Not(inner) => {
                let positive = self.literal(inner, remarks);
                positive.strip_prefix('!').map_or_else(|| format!("!{positive}"), str::to_owned)
            }
            GoalType::Atom { name, args } if subject(name).is_none() || args.is_empty() => {
                let spell = if canonical(name) == "has_symbol" { symbol_name } else { argument };
                let args: Vec<_> = args.iter().map(|text| spell(text, remarks)).collect();
                format!("{}({})", predicate_name(name, remarks), args.join(","))
            }
            GoalType::Atom { name, args } if args.len() == 1 => {
                format!(
                    "top_symbol({},{})",
                    subject(name).unwrap_or_default(),
                    symbol_name(tinker_symbol(&args[0]), remarks)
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
