//! libFuzzer's entry. `FUZZ_TARGET` names the parser, so that one build serves them all.
#![no_main]

#[allow(dead_code, reason = "the samples are read by `run` and by the tests")]
mod targets;

use std::sync::LazyLock;
use targets::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let wanted = std::env::var("FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|target| target.name == wanted).expect("FUZZ_TARGET names a target")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    (TARGET.run)(&String::from_utf8_lossy(bytes));
});
