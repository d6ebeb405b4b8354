//! How runs are shown and limited. One set serves every tab, and is remembered.

use proofwire_runner::Limits;
use serde::{Deserialize, Serialize};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunPreferences {
    pub(super) speed: Speed,
    /// Goals jump from wire to wire, and the view does not glide.
    pub(crate) reduces_motion: bool,
    pub(super) follows: bool,
    pub(super) seconds: u32,
    pub(super) mebibytes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Speed {
    Slow,
    Normal,
    Fast,
    VeryFast,
    Instant,
}

impl Speed {
    pub(super) const ALL: [Self; 5] =
        [Self::Slow, Self::Normal, Self::Fast, Self::VeryFast, Self::Instant];

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Slow => "Slow",
            Self::Normal => "Normal",
            Self::Fast => "Fast",
            Self::VeryFast => "Very fast",
            Self::Instant => "Instant",
        }
    }

    /// For one move.
    pub(super) fn seconds(self) -> f32 {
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
            seconds: limits.time.map_or(u32::MAX, |time| time.as_secs() as u32),
            mebibytes: (limits.memory >> 20) as u32,
        }
    }
}

impl RunPreferences {
    const KEY: &str = "run";

    pub(crate) fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        storage.and_then(|storage| eframe::get_value(storage, Self::KEY)).unwrap_or_default()
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, Self::KEY, self);
    }

    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = Some(Duration::from_secs(self.seconds.into()));
        limits.memory = (self.mebibytes as usize).saturating_mul(1 << 20);
        limits
    }
}
