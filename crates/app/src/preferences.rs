//! The user's settings. One set serves every tab, and is remembered.

use proofwire_runner::{FirstProverPreferences, Limits, ProverPreferences};
use serde::{Deserialize, Serialize};
use std::time::Duration;

const RUN_KEY: &str = "run";
const PROVERS_KEY: &str = "provers";

#[derive(Default)]
pub(crate) struct Preferences {
    pub(crate) run: RunPreferences,
    pub(crate) provers: ProverPreferences,
}

/// How runs are shown and limited.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunPreferences {
    pub(crate) speed: Speed,
    /// Goals jump from wire to wire, and the view does not glide.
    pub(crate) reduces_motion: bool,
    pub(crate) follows: bool,
    /// Playing keeps to the path that won.
    pub(crate) skips_dead_ends: bool,
    /// The table of theorems runs again after each edit.
    pub(crate) keeps_table_current: bool,
    pub(crate) seconds: u32,
    pub(crate) mebibytes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Speed {
    Slow,
    Normal,
    Fast,
    VeryFast,
    Instant,
}

impl Speed {
    pub(crate) const ALL: [Self; 5] =
        [Self::Slow, Self::Normal, Self::Fast, Self::VeryFast, Self::Instant];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Slow => "Slow",
            Self::Normal => "Normal",
            Self::Fast => "Fast",
            Self::VeryFast => "Very fast",
            Self::Instant => "Instant",
        }
    }

    /// For one move.
    pub(crate) fn seconds(self) -> f32 {
        match self {
            Self::Slow => 2.0,
            Self::Normal => 0.8,
            Self::Fast => 0.3,
            Self::VeryFast => 0.06,
            Self::Instant => 0.0,
        }
    }
}

impl Default for RunPreferences {
    fn default() -> Self {
        let limits = Limits::default();
        Self {
            speed: Speed::Normal,
            reduces_motion: false,
            follows: false,
            skips_dead_ends: false,
            keeps_table_current: false,
            seconds: limits.time.map_or(u32::MAX, |time| time.as_secs() as u32),
            mebibytes: (limits.memory >> 20) as u32,
        }
    }
}

impl RunPreferences {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = Some(Duration::from_secs(self.seconds.into()));
        limits.memory = (self.mebibytes as usize).saturating_mul(1 << 20);
        limits
    }
}

impl Preferences {
    pub(crate) fn load(storage: &dyn eframe::Storage) -> Self {
        let provers = eframe::get_value(storage, PROVERS_KEY).or_else(|| of_first_version(storage));
        let run = eframe::get_value(storage, RUN_KEY).unwrap_or_default();
        Self { run, provers: provers.unwrap_or_default() }
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, RUN_KEY, &self.run);
        eframe::set_value(storage, PROVERS_KEY, &self.provers);
    }
}

/// Version 0.1 left the provers in egui's stored memory, under a key that differs from build to build.
fn of_first_version(storage: &dyn eframe::Storage) -> Option<ProverPreferences> {
    #[derive(Deserialize)]
    struct Memory {
        data: Values,
    }
    #[derive(Deserialize)]
    struct Values(Vec<(u64, Value)>);
    #[derive(Deserialize)]
    struct Value {
        ron: String,
    }
    let Memory { data: Values(values) } = eframe::get_value(storage, "egui")?;
    let first =
        values.iter().find_map(|(_, it)| ron::from_str::<FirstProverPreferences>(&it.ron).ok());
    first.map(Into::into)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proofwire_runner::ProblemSource;
    use std::collections::HashMap;

    struct Stored(HashMap<String, String>);

    impl eframe::Storage for Stored {
        fn get_string(&self, key: &str) -> Option<String> {
            self.0.get(key).cloned()
        }

        fn set_string(&mut self, key: &str, value: String) {
            self.0.insert(key.to_owned(), value);
        }

        fn remove_string(&mut self, key: &str) {
            self.0.remove(key);
        }

        fn flush(&mut self) {}
    }

    #[test]
    fn the_provers_that_the_first_version_stored_are_read_and_stored_again() {
        let first = include_str!("../../../tests/fixtures/settings-1.ron");
        let mut storage = Stored(ron::from_str(first).unwrap());
        for _ in 0..2 {
            let loaded = Preferences::load(&storage);
            let choice = |file: &str| loaded.provers.choice_for(&ProblemSource::File(file.into()));
            assert_eq!(choice("a.txt"), "cmd:python3 sequents.py".parse().unwrap());
            assert_eq!(choice("a.pwt"), "builtin".parse().unwrap());
            storage.0.clear();
            loaded.store(&mut storage);
        }
    }
}
