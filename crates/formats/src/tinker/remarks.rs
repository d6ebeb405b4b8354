//! The list of what was changed or could not be carried over.

use indexmap::{IndexMap, IndexSet};

pub(super) const FIRST_IS_LOST: &str = "Tinker has no `first`, so these offer all their matches";
pub(super) const VALUE_WITHIN: &str =
    "Tinker reads a variable only as a whole argument, so it is mere text within these";

const MAX_NAMED: usize = 8;
const MAX_NAME_CHARACTERS: usize = 60;

/// Each sentence is said once, with the things that it applies to.
#[derive(Default)]
pub(super) struct Remarks(IndexMap<&'static str, IndexSet<String>>);

impl Remarks {
    pub(super) fn add(&mut self, sentence: &'static str, subject: impl ToString) {
        self.0.entry(sentence).or_default().insert(subject.to_string());
    }

    pub(super) fn into_sentences(self) -> Vec<String> {
        let quoted = |name: &String| {
            let shown: String = name
                .chars()
                .take(MAX_NAME_CHARACTERS)
                .map(|it| if it.is_control() { ' ' } else { it })
                .collect();
            format!(
                "`{shown}{}`",
                if name.chars().nth(MAX_NAME_CHARACTERS).is_some() { "…" } else { "" }
            )
        };
        let sentences = self.0.into_iter().map(|(sentence, subjects)| {
            let named: Vec<_> = subjects.iter().take(MAX_NAMED).map(quoted).collect();
            match subjects.len() - named.len() {
                0 => format!("{sentence}: {}", named.join(", ")),
                more => format!("{sentence}: {} and {more} more", named.join(", ")),
            }
        });
        sentences.collect()
    }
}
