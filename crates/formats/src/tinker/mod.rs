//! The `.psgraph` files of Tinker, the first PSGraph tool. `docs/tinker.md` says what becomes of what.

mod arguments;
mod arrange;
mod environment;
mod layout;
mod lower;
mod ports;
mod read;
mod remarks;
mod spelling;
mod spread;
mod stored;
mod types;
mod write;

pub(crate) use layout::Estimate;
#[doc(hidden)]
pub use layout::{Flaws, Layout, Places};
pub use read::read;
pub(crate) use read::read_with;
pub use write::{write, write_with};

use proofwire_core::Strategy;

/// Units of our canvas to one of Tinker's, unless a drawing needs more room.
const SCALE: f64 = 80.0;

/// The names of the attachments that keep what we cannot use.
mod kept {
    pub(super) const CLAUSES: &str = "Tinker goal types";
    pub(super) const ML: &str = "Tinker ML of ";

    /// Of an assignment that was not written as we would write it.
    pub(super) fn spelling(assignment: &str) -> String {
        format!("Tinker spelling of {assignment}")
    }

    pub(super) fn arguments(tactic: &str, id: &str) -> String {
        format!("Tinker arguments of {id} in {tactic}")
    }
}

/// The ML that a Tinker file gave for an atomic tactic.
pub fn embedded_ml<'a>(strategy: &'a Strategy, tactic: &str) -> Option<&'a str> {
    strategy.attachments.get(&format!("{}{tactic}", kept::ML)).map(String::as_str)
}

/// `None` if the text is no JSON object, or has none of the keys that tell Tinker's from ours.
pub(crate) fn is_tinker(text: &str) -> Option<bool> {
    let keys = serde_json::from_str::<stored::Keys>(text).ok()?;
    let has_any = |wanted: &[&str]| wanted.iter().any(|key| keys.contains_key(*key));
    let is_ours = has_any(&["format", "tactics"]);
    (is_ours || has_any(&["graphs", "psgraphs", "dir_edges", "node_vertices"])).then_some(!is_ours)
}
