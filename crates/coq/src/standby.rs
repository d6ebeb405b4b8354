//! Keeping Coq running between sessions, so that each need not read the file from its top.

use super::{document::Document, launch::Launch, source::Source};
use proofwire_bridge::process::locked;
use std::sync::Mutex;

/// One for a paused run, and one for checking the drawing meanwhile.
const MAX_IDLE: usize = 2;

static POOL: Mutex<Pool> = Mutex::new(Pool { holders: 0, idle: Vec::new() });

struct Pool {
    holders: usize,
    /// Oldest first.
    idle: Vec<Document>,
}

/// While one of these exists, a session's Coq outlives the session, and the next on the same file
/// takes it over with all the sentences that have not changed.
#[derive(Debug)]
pub struct Standby(());

impl Standby {
    pub fn begin() -> Self {
        locked(&POOL).holders += 1;
        Self(())
    }
}

impl Drop for Standby {
    fn drop(&mut self) {
        let mut pool = locked(&POOL);
        pool.holders -= 1;
        if pool.holders == 0 {
            pool.idle.clear();
        }
    }
}

pub(crate) fn keep(mut document: Document) {
    let mut pool = locked(&POOL);
    if pool.holders > 0 && document.ide.is_alive() {
        pool.idle.push(document);
        if pool.idle.len() > MAX_IDLE {
            pool.idle.remove(0);
        }
    }
}

/// The idle Coq that has read most of `source`.
pub(crate) fn take(launch: &Launch, source: &Source) -> Option<Document> {
    let idle = &mut locked(&POOL).idle;
    idle.retain_mut(|it| it.ide.is_alive() && !it.ide.is_stale());
    let fitting = idle.iter().enumerate().filter(|(_, it)| it.launch == *launch);
    let (_, index) = fitting.map(|(index, it)| (it.agreement(source), index)).max()?;
    let mut document = idle.remove(index);
    document.turn_to(source);
    Some(document)
}
