//! Keeping a prover running between sessions, since it is slow to start.

use crate::document::Reader;
use proofwire_bridge::process::locked;
use std::sync::{Arc, Mutex, Weak};

/// One for a paused run, and one for checking the drawing meanwhile.
const MAX_IDLE: usize = 2;

/// Oldest first.
type Idle = Mutex<Vec<Reader>>;

static IDLE: Mutex<Weak<Idle>> = Mutex::new(Weak::new());

/// While one of these exists, a session leaves its prover to the next that would start the same.
pub struct Standby {
    _idle: Arc<Idle>,
}

impl Standby {
    pub fn begin() -> Self {
        let mut shared = locked(&IDLE);
        let idle = shared.upgrade().unwrap_or_default();
        *shared = Arc::downgrade(&idle);
        Self { _idle: idle }
    }
}

pub(crate) fn keep(reader: Reader) {
    let Some(idle) = locked(&IDLE).upgrade() else { return };
    let mut idle = locked(&idle);
    idle.push(reader);
    if idle.len() > MAX_IDLE {
        idle.remove(0);
    }
}

pub(crate) fn take(identity: &str) -> Option<Reader> {
    let idle = locked(&IDLE).upgrade()?;
    let mut idle = locked(&idle);
    idle.retain_mut(|it| it.link.is_alive());
    let index = idle.iter().rposition(|it| it.identity == identity)?;
    Some(idle.remove(index))
}
