//! The command line.

use clap::{Args, Parser, Subcommand};
use proofwire_core::{GoalOrderKind, SearchOrderKind, Strategy};
use proofwire_runner::{BACKENDS, Limits, ProblemSource, ProverChoice, consent};
use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

/// Draw proof strategies instead of coding them. Without a command, opens the editor.
#[derive(Parser)]
#[command(name = "proofwire", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "A STRATEGY is a file or the name of a bundled one, such as rippling, intro or auto.\n\
    Exit status: 0 success; 1 a theorem was not proved or a check found an error; 2 bad input."
)]
pub(crate) struct Arguments {
    /// Strategies, problems or recordings to open in the editor
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run a strategy on each theorem of some problem files
    Prove(Prove),
    /// Validate and analyse a strategy
    Check(Check),
    /// Write a strategy in the format that OUT's extension names
    Export(crate::export::Export),
    /// Draw a tactic that a prover's file has, such as an Ltac
    Import(crate::import::Import),
    /// Draw a strategy from finished proofs
    Mine(crate::mine::Mine),
    /// Fold boxes of the main graph into a graph tactic
    Fold(Fold),
    /// Put graph tactics' graphs in place of their boxes
    Unfold(Unfold),
    /// Combine graph tactics with THEN, TENSOR, REPEAT[type], OR', OR and ORELSE
    Compose(Compose),
    /// Narrow wire types to the goals that led to proofs
    Learn(crate::learn::Learn),
    /// Print a shell's completions for this program
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    Manual { folder: PathBuf },
}

#[derive(Args)]
pub(crate) struct ProverOptions {
    #[arg(long, help = prover_help())]
    pub(crate) prover: Option<ProverChoice>,
    /// The time limit for each theorem
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// The memory limit over all jobs, in MiB
    #[arg(long, value_name = "MIB", default_value = "2048")]
    memory: NonZeroUsize,
    /// Run the ML that the strategy carries. It can do whatever you can
    #[arg(long)]
    allow_ml: bool,
}

/// What every command that runs a strategy on problems takes.
#[derive(Args)]
pub(crate) struct RunOptions {
    #[command(flatten)]
    pub(crate) prover: ProverOptions,
    /// The main graph's search order: depth, breadth, fewest-goals or deepening
    #[arg(long, value_name = "ORDER")]
    pub(crate) search: Option<SearchOrderKind>,
    /// The main graph's goal order: newest, oldest or fail-first
    #[arg(long, value_name = "ORDER")]
    pub(crate) goal: Option<GoalOrderKind>,
    /// How many problem files to work on at once [default: all cores]
    #[arg(long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(crate) struct Prove {
    #[arg(value_name = "PROBLEM", required = true)]
    pub(crate) problems: Vec<PathBuf>,
    #[arg(long, default_value = "auto")]
    pub(crate) strategy: PathBuf,
    #[command(flatten)]
    pub(crate) run: RunOptions,
    /// Enumerate every result, not just the first proof
    #[arg(long)]
    pub(crate) all: bool,
    /// Exit with status 1 if a proof holds only if some function terminates
    #[arg(long)]
    pub(crate) strict: bool,
    /// Save the runs for the editor to replay, as a .pwr file
    #[arg(long, value_name = "FILE")]
    pub(crate) record: Option<PathBuf>,
    /// Print each proof: in prose, or what there is of it in the prover's own language
    #[arg(long)]
    pub(crate) scripts: bool,
    /// Write the built-in prover's proofs in prose, as a .md, .tex or .txt file
    #[arg(long, value_name = "FILE")]
    pub(crate) proofs: Option<PathBuf>,
    /// Put each checked script in place of an admitted proof, in the problem file itself
    #[arg(long)]
    pub(crate) write: bool,
    /// Print one JSON object for each theorem
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Check {
    pub(crate) strategy: PathBuf,
    #[command(flatten)]
    pub(crate) prover: ProverOptions,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Output {
    /// The file to write
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub(crate) path: PathBuf,
}

#[derive(Args)]
pub(crate) struct Fold {
    pub(crate) strategy: PathBuf,
    /// The ids of the boxes
    #[arg(long, value_name = "A,B", value_delimiter = ',', required = true)]
    pub(crate) boxes: Vec<String>,
    /// The name of the new graph tactic
    #[arg(long)]
    pub(crate) name: String,
    /// Variables that the boxes read, to make its parameters
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    pub(crate) params: Vec<String>,
    /// Variables that only the boxes bind and read, to make its locals
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    pub(crate) locals: Vec<String>,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Args)]
pub(crate) struct Unfold {
    pub(crate) strategy: PathBuf,
    /// The id of a box in the main graph
    #[arg(long = "box", value_name = "A", required_unless_present = "all", conflicts_with = "all")]
    pub(crate) box_id: Option<String>,
    /// At every depth, each box that can unfold with the same behaviour
    #[arg(long)]
    pub(crate) all: bool,
    /// Unfold only this graph of the box, counted from 1, even if the behaviour changes
    #[arg(long, value_name = "N", conflicts_with = "all")]
    pub(crate) pick: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Args)]
pub(crate) struct Compose {
    /// For example "start THEN REPEAT[more] (a OR b)"
    pub(crate) expression: String,
    #[arg(value_name = "STRATEGY", required = true)]
    pub(crate) strategies: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) output: Output,
}

impl ProverOptions {
    /// The error shows the ML that the strategy would run on this problem, unless that is allowed.
    pub(crate) fn agree_to(&self, strategy: &Strategy, problem: &Path) -> anyhow::Result<()> {
        if self.allow_ml {
            consent::give_to_anything();
        }
        let backend = ProverChoice::resolve(self.prover.as_ref(), problem).backend;
        let code = backend.code_to_agree_to(strategy);
        // Nothing in it may hide or move what the terminal shows.
        let is_hidden = |c: char| c.is_control() && c != '\n';
        let shown = code.join("\n").replace(is_hidden, "\u{fffd}").replace('\n', "\n    ");
        anyhow::ensure!(
            code.is_empty(),
            "the strategy carries ML, which can do whatever you can:\n\n    {shown}\n\n\
             If you trust it, pass --allow-ml"
        );
        Ok(())
    }

    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.time, limits.memory) =
            (Some(self.timeout), self.memory.get().saturating_mul(1 << 20));
        limits
    }
}

fn prover_help() -> String {
    let mut help = format!("{}.", ProverChoice::forms());
    for setting in BACKENDS.iter().filter_map(|backend| backend.setting) {
        help += &format!(" {}: {}", setting.placeholder, setting.help);
    }
    help += " [default:";
    for backend in BACKENDS[1..].iter().filter(|backend| !backend.extensions.is_empty()) {
        help += &format!(" {} for .{} files,", backend.name, backend.extensions.join(" and ."));
    }
    format!("{help} else {}]", BACKENDS[0].name)
}

impl RunOptions {
    pub(crate) fn jobs(&self) -> NonZeroUsize {
        self.jobs.or(std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }

    pub(crate) fn problem(&self, path: &Path) -> (ProblemSource, ProverChoice) {
        let prover = ProverChoice::resolve(self.prover.prover.as_ref(), path);
        (ProblemSource::File(path.to_owned()), prover)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|it| !it.is_zero()).ok_or("expected a positive number of seconds")
}
