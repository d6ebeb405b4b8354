//! The `export` command, and the writing of every command's `-o`.

use crate::{Exit, arguments::Output};
use anyhow::{anyhow, bail};
use clap::Args;
use proofwire_core::{GraphRef, Strategy, TacticName, did_you_mean};
use proofwire_diagram::Theme;
use proofwire_export::{AsDrawn, Format, Graphs, Options, PlacedGoal};
use proofwire_formats::{
    FileKind, find_and_import,
    mapping::{Call, Mapping},
};
use proofwire_runner::{ProverChoice, RecordedRun, Recording, languages};
use std::{num::NonZeroUsize, path::PathBuf};

#[derive(Args)]
pub(crate) struct Export {
    /// A strategy, or a recording, whose runs an HTML page can play
    strategy: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Draw only this graph tactic [default: all of them]
    #[arg(long, value_name = "NAME")]
    graph: Option<String>,
    /// Which of that graph tactic's graphs, counted from 1
    #[arg(long, value_name = "N", default_value = "1", requires = "graph")]
    pick: NonZeroUsize,
    /// Draw graph tactics' graphs inside their boxes
    #[arg(long)]
    expand: bool,
    /// List the named goal types below the picture
    #[arg(long)]
    types: bool,
    /// Use the dark theme
    #[arg(long)]
    dark: bool,
    /// Leave out the background
    #[arg(long)]
    transparent: bool,
    /// Pixels of a PNG to a unit of the canvas
    #[arg(long, default_value = "2", value_parser = scale)]
    scale: f64,
    /// Of a recording, take only the run on this theorem
    #[arg(long, value_name = "NAME")]
    theorem: Option<String>,
    /// Of a recording, draw the goals after this many steps
    #[arg(long, value_name = "N")]
    step: Option<NonZeroUsize>,
    /// Replace a tactic or a goal type atom first, as in "rule conjI=and_intro"; may be repeated
    #[arg(long, value_name = "OLD=NEW", value_parser = replacement)]
    map: Vec<(String, String)>,
    /// Replace the usual names of Tinker's provers by the built-in prover's
    #[arg(long)]
    map_usual: bool,
}

/// Splits at the last `=` that is in no quoted argument of the replacement.
fn replacement(text: &str) -> Result<(String, String), &'static str> {
    let mut signs = text.rmatch_indices('=').map(|(at, _)| at);
    let unquoted = signs.find(|at| text[*at..].matches('"').count().is_multiple_of(2));
    let at = unquoted.or_else(|| text.rfind('=')).ok_or("expected OLD=NEW")?;
    Ok((text[..at].trim().to_owned(), text[at + 1..].trim().to_owned()))
}

fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|scale| (0.01..=100.0).contains(scale))
        .ok_or("expected a number from 0.01 to 100")
}

pub(crate) fn run(arguments: &Export) -> anyhow::Result<Exit> {
    let (mut strategy, runs) = arguments.source()?;
    if arguments.map_usual || !arguments.map.is_empty() {
        arguments.mapping(&strategy)?.apply(&mut strategy);
    }
    let options = Options {
        graphs: arguments.graphs(&strategy)?,
        expands: arguments.expand,
        lists_types: arguments.types,
        theme: if arguments.dark { Theme::Dark } else { Theme::Light },
        is_transparent: arguments.transparent,
        scale: arguments.scale,
        goals: arguments.goals(&runs)?,
        runs: runs.iter().map(|run| run.for_player(&strategy)).collect(),
    };
    write_with(&strategy, &arguments.output, &options)
}

/// Writes the format that the path's extension names.
pub(crate) fn write(strategy: &Strategy, output: &Output) -> anyhow::Result<Exit> {
    write_with(strategy, output, &Options::default())
}

fn write_with(
    strategy: &Strategy,
    Output { path }: &Output,
    options: &Options,
) -> anyhow::Result<Exit> {
    for remark in
        proofwire_export::export(strategy, path, Format::of(path, &languages())?, options)?
    {
        eprintln!("note: {}: {remark}", path.display());
    }
    Ok(Exit::Success)
}

impl Export {
    fn source(&self) -> anyhow::Result<(Strategy, Vec<RecordedRun>)> {
        let file = self.strategy.display();
        if FileKind::of(&self.strategy) != FileKind::Recording {
            if self.theorem.is_some() || self.step.is_some() {
                bail!(
                    "{file}: --theorem and --step need a recording, which `proofwire prove --record` makes"
                );
            }
            let imported = find_and_import(
                ProverChoice::resolve(None, &self.output.path).strategy(&self.strategy),
                &AsDrawn,
            )?;
            for remark in &imported.remarks {
                eprintln!("note: {file}: {remark}");
            }
            return Ok((imported.strategy, Vec::new()));
        }
        let Recording { strategy, mut runs, .. } = Recording::open(&self.strategy)?;
        if let Some(name) = &self.theorem {
            let hint = did_you_mean(name, runs.iter().map(|run| run.name.as_str()));
            runs.retain(|run| run.name == *name);
            if runs.is_empty() {
                bail!("{file}: it has no run on a theorem `{name}`{hint}");
            }
        }
        Ok((Strategy::clone(&strategy), runs))
    }

    fn goals(&self, runs: &[RecordedRun]) -> anyhow::Result<Vec<PlacedGoal>> {
        let Some((step, run)) = self.step.zip(runs.first()) else { return Ok(Vec::new()) };
        let steps = run.trace.steps().len();
        if step.get() > steps {
            bail!(
                "{}: the run on `{}` has no step {step}, only {steps}",
                self.strategy.display(),
                run.name
            );
        }
        Ok(run.goals_after(step.get() - 1).into_iter().map(PlacedGoal::from).collect())
    }

    fn mapping(&self, strategy: &Strategy) -> anyhow::Result<Mapping> {
        let (calls, file) = (Call::all(strategy), self.strategy.display());
        let usual = calls
            .iter()
            .filter(|_| self.map_usual)
            .filter_map(|call| Some((call, call.suggestion()?)));
        let mut pairs: Vec<_> = usual.collect();
        for (old, new) in &self.map {
            let known = pairs.len();
            pairs.extend(
                calls.iter().filter(|call| call.is_called(old)).map(|call| (call, new.clone())),
            );
            if pairs.len() == known {
                let spelt: Vec<_> =
                    calls.iter().flat_map(|call| [call.to_string(), call.name.clone()]).collect();
                bail!(
                    "{file}: it has no tactic or atom `{old}`{}",
                    did_you_mean(old, spelt.iter().map(String::as_str))
                );
            }
        }
        let mut mapping = Mapping::default();
        for (call, new) in pairs {
            mapping
                .insert(call.clone(), &new)
                .map_err(|cause| anyhow!("{file}: cannot map `{call}` to `{new}`: {cause}"))?;
        }
        Ok(mapping)
    }

    fn graphs(&self, strategy: &Strategy) -> anyhow::Result<Graphs> {
        let Some(name) = self.graph.as_deref() else { return Ok(Graphs::All) };
        let file = self.strategy.display();
        let Some(tactic) = strategy.tactics.get(name) else {
            let hint = did_you_mean(name, strategy.tactics.keys().map(TacticName::as_str));
            bail!("{file}: there is no graph tactic `{name}`{hint}");
        };
        if self.pick.get() > tactic.graphs.len() {
            bail!("{file}: `{name}` has no graph {}, only {}", self.pick, tactic.graphs.len());
        }
        Ok(Graphs::One(GraphRef { tactic: name.into(), alternative: self.pick.get() - 1 }))
    }
}
