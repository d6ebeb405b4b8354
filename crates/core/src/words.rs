//! Closed sets whose members are spelt as words in files and on the command line.

/// A word that names no member of a closed set.
///
/// ```
/// use proofwire_core::SearchOrderKind;
///
/// assert_eq!("fewest_goals".parse(), Ok(SearchOrderKind::FewestGoals));
/// let unknown = "bredth".parse::<SearchOrderKind>().unwrap_err();
/// assert!(unknown.to_string().ends_with("did you mean `breadth`?"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownWord(pub(crate) String);

macro_rules! worded_enum {
    ($(#[$meta:meta])* $name:ident, $what:literal, $($(#[$each:meta])* $variant:ident = $word:literal),+) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        $(#[$meta])*
        pub enum $name { $($(#[$each])* $variant),+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The spelling in files and on the command line.
            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.word())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::UnknownWord;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                use $crate::{UnknownWord, did_you_mean, names::canonical};
                let words = [$($word),+];
                let found = Self::ALL.iter().find(|each| canonical(each.word()) == canonical(word));
                found.copied().ok_or_else(|| {
                    let (all, hint) = (words.join(", "), did_you_mean(word, words));
                    UnknownWord(format!("`{word}` is not a {} ({all}){hint}", $what))
                })
            }
        }
    };
}

pub(crate) use worded_enum;
