//! `proofwire import`

use crate::{Exit, arguments::Output, export::write};
use anyhow::{Context, bail};
use clap::Args;
use proofwire_core::{
    Interrupt,
    written::{Drawing, DrawingRequest, Home, KeptText, WrittenTactic},
};
use proofwire_runner::{Limits, ProblemSource, ProverChoice, Session, open};
use serde_json::json;
use std::{
    io::{self, Write},
    path::PathBuf,
    time::Instant,
};

const MAX_EXCERPT_CHARACTERS: usize = 70;

#[derive(Args)]
pub(crate) struct Import {
    /// A prover's file, such as Tactics.v. It is only read
    file: PathBuf,
    /// The tactic to draw, or a call of it such as "crush 3". Without it the tactics are listed
    #[arg(long, value_name = "NAME")]
    tactic: Option<String>,
    /// The file to write [default: NAME.pws]
    #[arg(short = 'o', long = "output", value_name = "OUT", requires = "tactic")]
    output: Option<PathBuf>,
    /// How many levels of the tactics that it calls to draw too [default: all those of its own file]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Of several tactics with one name, the one on this line [default: the last]
    #[arg(long, value_name = "N", requires = "tactic")]
    line: Option<usize>,
    /// Say how well each tactic of the file can be drawn, and write nothing
    #[arg(long, conflicts_with = "tactic")]
    survey: bool,
    /// Print JSON: one object for each tactic
    #[arg(long)]
    json: bool,
    /// The prover, as for `prove`
    #[arg(long)]
    prover: Option<ProverChoice>,
}

pub(crate) fn run(arguments: &Import) -> anyhow::Result<Exit> {
    let mut limits = Limits::default();
    limits.time = None;
    let watch = limits.watch(Interrupt::default());
    let source = ProblemSource::File(arguments.file.clone());
    let mut session = open(&source, arguments.prover.as_ref(), watch.interrupt())?;
    let done = match &arguments.tactic {
        Some(tactic) => arguments.draw(tactic, session.as_mut(), watch.interrupt()),
        None if arguments.survey => arguments.survey(session.as_mut(), watch.interrupt()),
        None => arguments.list(session.as_mut(), watch.interrupt()),
    };
    done.with_context(|| arguments.file.display().to_string())
}

impl Import {
    fn request(&self, tactic: &str, line: Option<usize>) -> DrawingRequest {
        DrawingRequest { tactic: tactic.to_owned(), line, depth: self.depth, ..Default::default() }
    }

    fn draw(
        &self,
        tactic: &str,
        session: &mut dyn Session,
        interrupt: &Interrupt,
    ) -> anyhow::Result<Exit> {
        let mut drawing = session.draw_tactic(&self.request(tactic, self.line), interrupt)?;
        let named = || PathBuf::from(format!("{}.pws", drawing.strategy.main));
        let path = self.output.clone().unwrap_or_else(named);
        if path.canonicalize().is_ok_and(|it| self.file.canonicalize().is_ok_and(|own| own == it)) {
            bail!("the drawing would be written over this very file; give another with -o");
        }
        proofwire_diagram::layout::tidy_all(&mut drawing.strategy);
        if self.json {
            writeln!(io::stdout(), "{}", summary(tactic, &drawing))?;
        }
        for KeptText { text, source, why } in &drawing.kept {
            let place = source.as_ref().map(|it| format!("{}:{}: ", it.file, it.line));
            eprintln!("note: {}`{}` stays text: {why}", place.unwrap_or_default(), excerpt(text));
        }
        write(&drawing.strategy, &Output { path })
    }

    fn list(&self, session: &mut dyn Session, interrupt: &Interrupt) -> anyhow::Result<Exit> {
        let mut out = io::stdout().lock();
        for WrittenTactic { name, home } in session.written_tactics(true, interrupt)? {
            match (home, self.json) {
                (Home::Line(line), true) => {
                    writeln!(out, "{}", json!({"name": name, "line": line}))?
                }
                (Home::Line(line), false) => writeln!(out, "{name}  line {line}")?,
                (Home::Library(from), true) => {
                    writeln!(out, "{}", json!({"name": name, "library": from}))?
                }
                (Home::Library(from), false) => writeln!(out, "{name}  {from}")?,
            }
        }
        Ok(Exit::Success)
    }

    fn survey(&self, session: &mut dyn Session, interrupt: &Interrupt) -> anyhow::Result<Exit> {
        let (mut out, mut exit) = (io::stdout().lock(), Exit::Success);
        for WrittenTactic { name, home } in session.written_tactics(false, interrupt)? {
            let line = if let Home::Line(line) = home { Some(line) } else { None };
            let request = self.request(&name, line);
            // The first time includes reading the file down to the tactic.
            let drawn = session.draw_tactic(&request, interrupt).and_then(|_| {
                let start = Instant::now();
                Ok((session.draw_tactic(&request, interrupt)?, start.elapsed()))
            });
            match drawn {
                Ok((drawing, time)) if self.json => {
                    let mut row = summary(&name, &drawing);
                    (row["line"], row["seconds"]) = (line.into(), time.as_secs_f64().into());
                    writeln!(out, "{row}")?;
                }
                Ok((drawing, _)) => match drawing.kept.first() {
                    Some(first) => writeln!(
                        out,
                        "{name}: `{}` stays text: {}",
                        excerpt(&first.text),
                        first.why
                    )?,
                    None => writeln!(out, "{name}: all drawn")?,
                },
                Err(error) => {
                    exit = Exit::Shortfall;
                    let row = json!({"name": name, "line": line, "error": error.to_string()});
                    writeln!(
                        out,
                        "{}",
                        if self.json { row.to_string() } else { format!("{name}: {error}") }
                    )?;
                }
            }
        }
        Ok(exit)
    }
}

fn summary(name: &str, Drawing { strategy, has_control, kept }: &Drawing) -> serde_json::Value {
    let kept = kept.iter().map(|KeptText { text, source, why }| {
        let (file, line) = source.as_ref().map(|it| (&it.file, it.line)).unzip();
        json!({"text": text, "file": file, "line": line, "why": why})
    });
    json!({
        "name": name,
        "graphs": strategy.graphs().count(),
        "boxes": strategy.graphs().map(|(_, graph)| graph.boxes.len()).sum::<usize>(),
        "errors": proofwire_core::validate(strategy).len(),
        "has_control": has_control,
        "kept": kept.collect::<Vec<_>>(),
    })
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(MAX_EXCERPT_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
