//! Stopping a run from another thread.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

/// Why a run was stopped before it had ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    Time,
    Memory,
    Cancelled,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "timeout",
            Self::Memory => "memory",
            Self::Cancelled => "cancelled",
        })
    }
}

/// A flag shared by a run and whoever may stop it. The first reason given stands.
///
/// ```
/// use proofwire_core::{Interrupt, Limit};
///
/// let interrupt = Interrupt::default();
/// assert_eq!(interrupt.check(), Ok(()));
/// interrupt.clone().raise(Limit::Cancelled);
/// interrupt.raise(Limit::Time);
/// assert_eq!(interrupt.check(), Err(Limit::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<OnceLock<Limit>>);

impl Interrupt {
    pub fn raise(&self, limit: Limit) {
        self.0.get_or_init(|| limit);
    }

    /// Cheap enough for a tactic's inner loop.
    #[inline]
    pub fn check(&self) -> Result<(), Limit> {
        self.0.get().map_or(Ok(()), |limit| Err(*limit))
    }
}
