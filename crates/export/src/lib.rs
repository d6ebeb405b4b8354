//! Writing a strategy in any format. Pictures draw the canvas's own display list.
//!
//! This crate serves the program and the editor, and is not a stable interface.
#![doc(hidden)]

mod dot;
mod format;
mod glyphs;
mod goals;
mod html;
mod numbers;
mod outline;
mod pdf;
mod png;
mod proofs;
mod sheet;
mod svg;
mod tikz;
mod tinker;

pub use format::Format;
pub use goals::PlacedGoal;
pub use proofs::ProofFormat;
pub use tinker::{AsDrawn, find_drawing};

use proofwire_core::{GraphRef, Strategy};
use proofwire_diagram::{Scene, Theme};
use proofwire_formats::{FileError, pws, save_bytes};
use sheet::Sheet;
use std::path::Path;

/// Which graphs a picture shows.
#[derive(Clone, Debug, Default)]
pub enum Graphs {
    #[default]
    All,
    One(GraphRef),
    /// One graph, with just the boxes expanded that the canvas has.
    AsShown(Scene),
}

/// How a picture looks. Formats that are not pictures always hold the whole strategy.
#[derive(Clone, Debug)]
pub struct Options {
    pub graphs: Graphs,
    /// Draws graph tactics' graphs inside their boxes.
    pub expands: bool,
    /// Adds the definitions of the named goal types.
    pub lists_types: bool,
    pub theme: Theme,
    pub is_transparent: bool,
    /// Pixels of a PNG to a unit of the canvas.
    pub scale: f64,
    pub goals: Vec<PlacedGoal>,
    /// What an HTML page can play: runs of this strategy, from `RecordedRun::for_player`.
    pub runs: Vec<serde_json::Value>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            graphs: Graphs::All,
            expands: false,
            lists_types: false,
            theme: Theme::Light,
            is_transparent: false,
            scale: 2.0,
            goals: Vec::new(),
            runs: Vec::new(),
        }
    }
}

/// Writes the file, and returns a sentence for each thing that the format could not hold.
pub fn export(
    strategy: &Strategy,
    path: &Path,
    format: Format,
    options: &Options,
) -> Result<Vec<String>, FileError> {
    let mut remarks = Vec::new();
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let bytes = render_as(strategy, &name, format, options, &mut remarks)
        .map_err(|cause| FileError::new(path, cause))?;
    save_bytes(path, &bytes)?;
    Ok(remarks)
}

/// The file's contents. `remarks` gains what the format could not hold.
pub fn render(
    strategy: &Strategy,
    format: Format,
    options: &Options,
    remarks: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    render_as(strategy, strategy.main.as_str(), format, options, remarks)
}

/// `name` is the file's, without its extension.
fn render_as(
    strategy: &Strategy,
    name: &str,
    format: Format,
    options: &Options,
    remarks: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    let sheet = || Sheet::new(strategy, options);
    Ok(match format {
        Format::Pws => pws::write(strategy).into_bytes(),
        Format::Language(language) => {
            let (text, said) = (language.compile)(strategy, name);
            remarks.extend(said);
            text.into_bytes()
        }
        Format::Tinker => {
            let (text, said) = proofwire_formats::tinker::write_with(strategy, &AsDrawn);
            remarks.extend(said);
            text.into_bytes()
        }
        Format::Html => html::write(strategy, options).into_bytes(),
        Format::Svg => svg::write(&sheet()).into_bytes(),
        Format::Png => png::write(&sheet(), options.scale, remarks)?,
        Format::Pdf => pdf::write(&sheet(), remarks)?,
        Format::Tikz => tikz::write(&sheet(), remarks).into_bytes(),
        Format::Dot => dot::write(&sheet()).into_bytes(),
    })
}
