//! What the tests of the program and of the window share.
#![allow(dead_code, reason = "each test crate uses its own part")]

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// A path in the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Says that the calling test is skipped. In CI that is a failure.
pub(crate) fn skip(reason: &str) {
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    assert!(std::env::var_os("CI").is_none(), "{test} cannot be skipped in CI: {reason}");
    // The test harness would swallow `eprintln!`.
    writeln!(std::io::stderr(), "skipped {test}: {reason}").unwrap();
}

/// Whether an outside program can be started. If not, the test is reported as skipped.
pub(crate) fn has_program(name: &str) -> bool {
    let tried = Command::new(name).arg("--version").stdin(Stdio::null()).output();
    tried.inspect_err(|_| skip(&format!("`{name}` is not installed"))).is_ok()
}

/// The files of a folder of the public corpus, sorted. Without the corpus the test is reported as skipped.
pub(crate) fn corpus(folder: &str, extension: &str) -> Option<Vec<PathBuf>> {
    let Some(root) = std::env::var_os("PROOFWIRE_CORPUS") else {
        skip("PROOFWIRE_CORPUS does not name the corpus");
        return None;
    };
    let entries =
        Path::new(&root).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    files.sort();
    assert!(!files.is_empty(), "the corpus has no .{extension} file in {folder}");
    Some(files)
}
