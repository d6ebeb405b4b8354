//! The protocol's requests and replies. Unknown keys in a reply are ignored.

use proofwire_core::prover::{Arguments, Entry};
use serde::{Deserialize, Deserializer, Serialize};
use std::{collections::HashMap, rc::Rc};

/// The latest. Each earlier one is spoken too.
pub(super) const PROTOCOL: u64 = 2;
/// The first that has `match`.
pub(super) const BINDING_PROTOCOL: u64 = 2;

#[derive(Serialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub(super) enum Request<'a> {
    Describe,
    Open {
        problem: &'a str,
    },
    Test {
        state: &'a str,
        goal: &'a str,
        r#type: &'a str,
        args: &'a [String],
    },
    Match {
        state: &'a str,
        goal: &'a str,
        r#type: &'a str,
        args: &'a [String],
        wanted: &'a [&'a str],
        index: usize,
    },
    Apply {
        state: &'a str,
        goal: &'a str,
        tactic: &'a str,
        args: &'a [String],
        index: u64,
    },
    Finish {
        state: &'a str,
    },
}

#[derive(Default, Deserialize)]
pub(super) struct Description {
    pub(super) protocol: u64,
    /// Not saying so is the safe answer.
    #[serde(default)]
    pub(super) independent: bool,
    #[serde(default)]
    pub(super) tactics: Vec<Named>,
    #[serde(default)]
    pub(super) types: Vec<Named>,
}

#[derive(Deserialize)]
pub(super) struct Named {
    pub(super) name: String,
    #[serde(default)]
    pub(super) help: String,
    arguments: Option<ArgumentsWord>,
    implies: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum ArgumentsWord {
    Opaque,
    AnyOf,
    OneOf,
}

impl Named {
    pub(super) fn entry(&self) -> Entry {
        let mut entry = Entry::new(&self.name, &self.help);
        entry.arguments = match self.arguments {
            None => entry.arguments,
            Some(ArgumentsWord::Opaque) => Arguments::Opaque,
            Some(ArgumentsWord::AnyOf) => Arguments::AnyOf,
            Some(ArgumentsWord::OneOf) => Arguments::OneOf,
        };
        entry.implies = self.implies.clone().unwrap_or(entry.implies);
        entry
    }
}

#[derive(Deserialize)]
pub(super) struct Opened {
    pub(super) theorems: Vec<Theorem>,
}

#[derive(Deserialize)]
pub(super) struct Theorem {
    pub(super) name: String,
    pub(super) state: Rc<str>,
    pub(super) goal: RemoteGoal,
}

#[derive(Clone, Deserialize)]
pub struct RemoteGoal {
    pub(super) id: Rc<str>,
    pub(super) text: Rc<str>,
}

#[derive(Deserialize)]
pub(super) struct Tested {
    pub(super) holds: bool,
}

#[derive(Deserialize)]
pub(super) struct Bound {
    #[serde(deserialize_with = "present")]
    pub(super) bindings: Option<HashMap<String, serde_json::Value>>,
}

#[derive(Deserialize)]
pub(super) struct Applied {
    pub(super) state: Option<Rc<str>>,
    #[serde(deserialize_with = "present")]
    pub(super) subgoals: Option<Vec<RemoteGoal>>,
}

#[derive(Deserialize)]
pub(super) struct Finished {
    pub(super) accepted: bool,
}

/// `null` is an answer; a missing key is nonsense.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    Option::deserialize(deserializer)
}
