//! The kinds of name in a strategy, kept apart by type.

use std::{borrow::Borrow, fmt, sync::Arc};

macro_rules! name_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(Arc<str>);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                Self(text.into())
            }
        }

        impl Borrow<str> for $name {
            fn borrow(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

name_type!(
    /// Identifies a box within its graph.
    BoxId
);
name_type!(
    /// The name of a graph tactic.
    TacticName
);
name_type!(
    /// The name of a goal type, as its author spelt it.
    TypeName
);
name_type!(
    /// The name of a variable, without its `?` or `$`.
    Variable
);

/// The spelling by which goal type names are compared: `-` and `_` are the same.
pub fn canonical(name: &str) -> String {
    name.replace('-', "_")
}

/// `wanted` if it is free, else the first free one of `wanted_2`, `wanted_3` and so on.
pub fn fresh_name(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    if !taken(wanted) {
        return wanted.to_owned();
    }
    let stem = match wanted.rsplit_once('_') {
        Some((stem, number)) if number.parse::<u32>().is_ok() => stem,
        _ => wanted,
    };
    // Doubling, then bisecting, keeps this quick where thousands of names share a stem.
    let numbered = |number: u64| format!("{stem}_{number}");
    let (mut used, mut free) = (1, 2);
    while taken(&numbered(free)) {
        (used, free) = (free, free * 2);
    }
    while free - used > 1 {
        let middle = used.midpoint(free);
        if taken(&numbered(middle)) { used = middle } else { free = middle }
    }
    numbered(free)
}

/// The tail of a message about an unknown name: ``"; did you mean `x`?"``, or nothing.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, known).map_or_else(String::new, |nearest| format!("; did you mean `{nearest}`?"))
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let tolerance = length.div_ceil(3).min(4);
    let lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|candidate| {
            length <= 100 && candidate.chars().count().abs_diff(length) <= tolerance
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| {
            distance <= tolerance && distance < length && candidate != name
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, nearest)| nearest)
}
