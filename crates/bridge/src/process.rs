//! A child process that can be waited on with an interrupt, and that never outlives this one.

use proofwire_core::{Interrupt, Limit, prover::ProverError};
use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Command, Stdio},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

pub const MAX_MESSAGE_BYTES: u64 = 64 << 20;
const POLL: Duration = Duration::from_millis(5);
const MAX_COMPLAINT_BYTES: u64 = 4096;

/// Whose memory counts for each child that is running, by the child's id.
static CHILDREN: Mutex<BTreeMap<u32, Worker>> = Mutex::new(BTreeMap::new());

/// The process that does a child's work.
struct Worker {
    id: u32,
    uncounted_bytes: usize,
}

/// Reads the next message of a child's output, or `None` at its end.
pub type Framing<M> = fn(&mut BufReader<ChildStdout>) -> io::Result<Option<M>>;

pub struct Process<M> {
    child: Child,
    guard: Option<Child>,
    requests: Sender<Vec<u8>>,
    messages: Receiver<io::Result<M>>,
    /// The start of its standard error, if that is piped.
    complaint: Arc<Mutex<Vec<u8>>>,
}

impl<M: Send + 'static> Process<M> {
    pub fn spawn(command: &mut Command, framing: Framing<M>) -> io::Result<Self> {
        let guard = guard(command);
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let (mut child, guard) = match spawned {
            Ok(child) => (child, guard),
            Err(error) => {
                release(guard);
                return Err(error);
            }
        };
        // Both pipes have a thread, so a child that neither reads nor writes blocks nobody.
        let (requests, to_write) = mpsc::channel::<Vec<u8>>();
        if let Some(mut input) = child.stdin.take() {
            thread::spawn(move || {
                to_write.iter().try_for_each(|request| input.write_all(&request))
            });
        }
        let (read, messages) = mpsc::sync_channel(16);
        if let Some(mut output) = child.stdout.take().map(BufReader::new) {
            thread::spawn(move || {
                std::iter::from_fn(|| framing(&mut output).transpose())
                    .try_for_each(|it| read.send(it))
                    .is_ok()
            });
        }
        let complaint = Arc::<Mutex<Vec<u8>>>::default();
        if let Some(mut errors) = child.stderr.take() {
            let complaint = Arc::clone(&complaint);
            thread::spawn(move || {
                let mut start = Vec::new();
                errors.by_ref().take(MAX_COMPLAINT_BYTES).read_to_end(&mut start)?;
                *locked(&complaint) = start;
                io::copy(&mut errors, &mut io::sink())
            });
        }
        locked(&CHILDREN).insert(child.id(), Worker { id: child.id(), uncounted_bytes: 0 });
        Ok(Self { child, guard, requests, messages, complaint })
    }

    /// For a child that only launches the prover. From now on, what counts as its memory is what
    /// the process `id` takes beyond what it has.
    pub fn count_growth_of(&self, id: u32) {
        let worker = Worker { id, uncounted_bytes: resident_bytes_of(id).unwrap_or(0) };
        locked(&CHILDREN).insert(self.child.id(), worker);
    }

    /// Closes the child's input, and gives it a while to tidy up and end by itself.
    pub fn dismiss(&mut self, grace: Duration) {
        self.requests = mpsc::channel().0;
        let started = Instant::now();
        while self.is_running() && started.elapsed() < grace {
            thread::sleep(POLL);
        }
    }

    pub fn is_running(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Sends SIGINT, and says whether it could.
    #[cfg(unix)]
    pub fn nudge(&mut self) -> bool {
        use rustix::process::{Pid, Signal, kill_process};
        self.is_running() && kill_process(Pid::from_child(&self.child), Signal::INT).is_ok()
    }

    #[cfg(not(unix))]
    pub fn nudge(&mut self) -> bool {
        false
    }

    /// A child that has died shows in the next [`Process::receive`].
    pub fn send(&self, bytes: Vec<u8>) {
        self.requests.send(bytes).ok();
    }

    pub fn receive(
        &mut self,
        interrupt: &Interrupt,
        deadline: Option<Instant>,
    ) -> Result<M, ProverError> {
        let mut has_exited = false;
        loop {
            interrupt.check()?;
            if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                return Err(Limit::Time.into());
            }
            match self.messages.recv_timeout(if has_exited { 20 * POLL } else { POLL }) {
                Ok(message) => {
                    return message.map_err(|error| {
                        ProverError::Broken(format!("cannot read the prover's output: {error}"))
                    });
                }
                // A grandchild may hold the pipe open, so an exit is looked for too.
                Err(RecvTimeoutError::Timeout) if !has_exited => {
                    has_exited = matches!(self.child.try_wait(), Ok(Some(_)))
                }
                Err(_) => return Err(ProverError::Broken(self.last_words())),
            }
        }
    }

    fn last_words(&mut self) -> String {
        for _ in 0..20 {
            if let Ok(Some(status)) = self.child.try_wait() {
                thread::sleep(2 * POLL);
                let said =
                    String::from_utf8_lossy(locked(&self.complaint).trim_ascii()).into_owned();
                let colon = if said.is_empty() { "" } else { ": " };
                return format!("the prover ended without an answer ({status}){colon}{said}");
            }
            thread::sleep(POLL);
        }
        "the prover closed its output without an answer".to_owned()
    }
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The memory that the provers' processes hold, in bytes. Only Linux tells: elsewhere it is 0.
pub fn resident_bytes() -> usize {
    let counted = |it: &Worker| resident_bytes_of(it.id)?.checked_sub(it.uncounted_bytes);
    locked(&CHILDREN).values().filter_map(counted).sum()
}

fn resident_bytes_of(id: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    let kibibytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<usize>().ok()? << 10)
}

impl<M> Drop for Process<M> {
    fn drop(&mut self) {
        locked(&CHILDREN).remove(&self.child.id());
        // Either fails only if the child has gone already.
        self.child.kill().ok();
        release(self.guard.take());
        self.child.wait().ok();
    }
}

/// Starts a shell that kills its process group when its input closes, and puts `command` in that
/// group. The input closes however this process ends, even by SIGKILL, and the group has the
/// command's own children too.
#[cfg(unix)]
fn guard(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", "trap '' INT; read -r _; kill -s KILL 0"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let guard = shell.process_group(0).spawn().ok()?;
    command.process_group(guard.id().cast_signed());
    Some(guard)
}

#[cfg(not(unix))]
fn guard(_: &mut Command) -> Option<Child> {
    None
}

/// Waiting closes the guard's input first.
fn release(guard: Option<Child>) {
    if let Some(mut guard) = guard {
        guard.wait().ok();
    }
}

/// The [`Framing`] of one message a line. Blank lines are skipped.
pub fn lines(output: &mut BufReader<ChildStdout>) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    while line.trim_ascii().is_empty() {
        line.clear();
        match output.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line)? as u64 {
            0 => return Ok(None),
            MAX_MESSAGE_BYTES => {
                return Err(io::Error::other(format!(
                    "a line is past the limit of {} MiB",
                    MAX_MESSAGE_BYTES >> 20
                )));
            }
            _ => {}
        }
    }
    Ok(Some(line))
}
