//! Names for the exported definitions, and the names that the boxes themselves use.

use crate::{
    import::is_imported,
    lexer::{self, Kind},
    ltac::looks_local,
};
use proofwire_core::{NodeKind, Strategy, TacticName, fresh_name};
use std::collections::HashSet;

/// Keywords and tactics of Coq's own that a strategy might plausibly be named after.
const RESERVED: &str = "abstract absurd admit apply as assert assumption at auto autorewrite by case cbn cbv \
    change clear cofix compare compute congruence constructor context contradict contradiction cut cycle decide \
    decompose destruct discriminate do easy eauto else elim end evar exact exfalso exists exists2 fail field first \
    firstorder fix fold for forall fresh fun generalize goal guard hnf idtac if in induction info injection instantiate \
    intro intros intuition inversion is lazy left let lia match move nia now of once only pattern pose progress red \
    refine reflexivity remember rename repeat replace return revert rewrite right ring set shelve simpl simple \
    simplify_eq solve specialize split subst swap symmetry tauto then time timeout transitivity trivial try type \
    unfold unify using where with Prop Set Type";

/// Names that a file must load, and what to `Require` for each. A qualified name needs no import,
/// which would change the names and notations of the user's file.
const LIBRARIES: [(&str, &str); 9] = [
    ("lia", "Import Lia"),
    ("nia", "Import Lia"),
    ("lra", "Import Lra"),
    ("nra", "Import Lra"),
    ("ring", "Import Ring"),
    ("btauto", "Import Btauto"),
    ("functional_extensionality", "Import FunctionalExtensionality"),
    ("Lia.lia", "Lia"),
    ("FunctionalExtensionality.functional_extensionality", "FunctionalExtensionality"),
];
const INTRODUCING: [&str; 4] = ["intro", "intros", "as", "eqn"];
const ON_A_VARIABLE: [&str; 9] = [
    "induct",
    "cases",
    "induction",
    "destruct",
    "inversion",
    "injection",
    "revert",
    "clear",
    "subst",
];

pub(super) struct Names {
    /// The exported tactic, with which every other definition's name begins.
    pub(super) main: String,
    taken: HashSet<String>,
    /// Names that some box treats as a hypothesis or a variable of the goal.
    locals: HashSet<String>,
}

impl Names {
    pub(super) fn new(strategy: &Strategy) -> Self {
        let boxes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
        let texts = boxes.filter_map(|node| match &node.kind {
            NodeKind::Atomic { tactic, args } => Some(format!("{tactic} {}", args.join(" "))),
            _ => None,
        });
        let texts: Vec<_> = texts.collect();
        let used = texts.iter().flat_map(|text| lexer::words(text));
        let mut taken: HashSet<_> = used.chain(RESERVED.split(' ')).map(str::to_owned).collect();
        let mut main = identifier(strategy.main.as_str());
        if keeps_its_name(strategy, strategy.main.as_str()) {
            main = strategy.main.to_string();
            taken.remove(&main);
        }
        if !main.starts_with(char::is_alphabetic) {
            main = format!("strategy_{main}");
        } else if taken.contains(&main) {
            main += "_strategy";
        }
        let main = fresh_name(&main, |it| taken.contains(it));
        taken.insert(main.clone());
        Self {
            main,
            taken,
            locals: texts.iter().flat_map(|text| locals(text)).map(str::to_owned).collect(),
        }
    }

    pub(super) fn definition(&mut self, wanted: &str) -> String {
        let name = self.parameter(&format!("{}_{}", self.main, identifier(wanted)));
        self.taken.insert(name.clone());
        name
    }

    /// The name for a graph tactic that has structure.
    pub(super) fn graph_tactic(&mut self, strategy: &Strategy, name: &TacticName) -> String {
        if *name == strategy.main {
            return if is_imported(strategy) {
                self.main.clone()
            } else {
                self.definition("graph")
            };
        }
        if keeps_its_name(strategy, name.as_str()) {
            self.taken.insert(name.to_string());
            return name.to_string();
        }
        let own = name.as_str().strip_suffix(&format!(" in {}", strategy.main));
        self.definition(own.unwrap_or(name.as_str()))
    }

    /// A name that captures none of the user's.
    pub(super) fn parameter(&self, wanted: &str) -> String {
        fresh_name(wanted, |it| self.taken.contains(it))
    }

    /// The hypotheses and variables that a tactic mentions by name without binding them.
    pub(super) fn free_locals<'a>(&self, tactic: &'a str) -> Vec<&'a str> {
        let tokens: Vec<_> = lexer::tokens(tactic).map(|token| token.text).collect();
        let bound = tokens.windows(2).filter_map(|pair| match *pair {
            ["?", name] | [name, ":" | ":="] => Some(name),
            _ => None,
        });
        let mut seen: HashSet<_> = bound.collect();
        let is_local = |name: &str| {
            self.locals.contains(name) || looks_local(name) && name.starts_with(['H', 'I'])
        };
        tokens.into_iter().filter(|name| is_local(name) && seen.insert(name)).collect()
    }
}

/// An imported tactic is meant to take the place of the one that it was drawn from.
fn keeps_its_name(strategy: &Strategy, name: &str) -> bool {
    is_imported(strategy) && lexer::is_name(name) && !name.contains('.') && is_free_word(name)
}

pub(super) fn is_free_word(name: &str) -> bool {
    RESERVED.split(' ').all(|it| it != name)
}

fn locals(text: &str) -> Vec<&str> {
    let tokens: Vec<_> = lexer::tokens(text).collect();
    let mut found = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let after = tokens[index + 1..].iter();
        if ON_A_VARIABLE.contains(&token.text) {
            found.extend(after.take(1).map(|it| it.text));
        } else if INTRODUCING.contains(&token.text) {
            let mut depth = 0;
            let pattern = after.take_while(|it| {
                depth += i32::from(matches!(it.text, "(" | "["))
                    - i32::from(matches!(it.text, ")" | "]"));
                let is_punctuation = depth > 0 || matches!(it.text, ")" | "]" | "?" | ":" | "*");
                depth >= 0 && it.text != "end" && (it.kind == Kind::Word || is_punctuation)
            });
            found.extend(pattern.map(|it| it.text));
        }
    }
    let is_keyword = |name: &&str| {
        ["dependent", "until", "eqn"].contains(name) || RESERVED.split(' ').any(|it| it == *name)
    };
    found.retain(|name| lexer::is_name(name) && !name.contains('.') && !is_keyword(name));
    found
}

fn identifier(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").chars().take(40).collect()
}

/// The standard libraries that some Ltac needs.
pub(super) fn libraries(ltac: &str) -> Vec<&'static str> {
    let words: HashSet<_> = lexer::words(ltac).collect();
    let mut needed: Vec<_> =
        LIBRARIES.iter().filter(|(word, _)| words.contains(word)).map(|it| it.1).collect();
    needed.dedup();
    needed
}
