//! Watching the processes that the program starts.

use crate::program::Folder;
use std::{
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

/// Only a fault takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

impl Folder {
    /// Starts the program without waiting for it.
    pub(crate) fn spawn(&self, arguments: &[&str]) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_proofwire"));
        command.args(arguments).current_dir(self.path()).stdout(Stdio::piped()).spawn().unwrap()
    }
}

pub(crate) fn wait_until(what: &str, mut is_met: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_met() {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A process that has ended but that nobody has collected does not count.
pub(crate) fn is_running(pid: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
    state.trim_ascii().first().is_some_and(|letter| *letter != b'Z')
}
