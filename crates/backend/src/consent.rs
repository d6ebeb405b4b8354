//! Which programs, of those that strategies carry, the user has agreed to run.
//!
//! Consent is to a very text, and lasts until Proofwire ends. No file can give it.

use std::{
    collections::BTreeSet,
    sync::{Mutex, MutexGuard, PoisonError},
};

enum Consent {
    To(BTreeSet<String>),
    ToAnything,
}

static CONSENT: Mutex<Consent> = Mutex::new(Consent::To(BTreeSet::new()));

fn consent() -> MutexGuard<'static, Consent> {
    CONSENT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn give(code: impl IntoIterator<Item = String>) {
    if let Consent::To(agreed) = &mut *consent() {
        agreed.extend(code);
    }
}

pub fn give_to_anything() {
    *consent() = Consent::ToAnything;
}

pub fn covers(code: &str) -> bool {
    match &*consent() {
        Consent::To(agreed) => agreed.contains(code),
        Consent::ToAnything => true,
    }
}
