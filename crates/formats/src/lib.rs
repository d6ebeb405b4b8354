//! Proofwire's files: decoding text, reading and writing strategies, and saving safely.

pub mod bundled;
mod error;
mod keyed;
mod kind;
#[doc(hidden)]
pub mod mapping;
pub mod pws;
mod save;
mod splice;
mod text;
pub mod tinker;

pub use error::FileError;
#[doc(hidden)]
pub use kind::FileKind;
#[doc(hidden)]
pub use save::save_bytes;
#[doc(hidden)]
pub use splice::{Original, Splice};
#[doc(hidden)]
pub use text::{MAX_FILE_BYTES, has_extension, read_bytes, read_text};

use proofwire_core::{Strategy, did_you_mean};
use std::path::Path;
use tinker::{Estimate, Layout};

/// A strategy, and what its reader has to say.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    pub strategy: Strategy,
    /// What the file turned out to be, whatever its name.
    #[doc(hidden)]
    pub kind: FileKind,
    /// A sentence for each thing that was changed or could not be carried over.
    pub remarks: Vec<String>,
}

impl From<Strategy> for Imported {
    fn from(strategy: Strategy) -> Self {
        Self { strategy, kind: FileKind::Pws, remarks: Vec::new() }
    }
}

/// Reads a `.pws` or a `.psgraph` file.
pub fn import_strategy(path: &Path) -> Result<Imported, FileError> {
    import_with(path, &Estimate)
}

#[doc(hidden)]
pub fn import_with(path: &Path, layout: &dyn Layout) -> Result<Imported, FileError> {
    let bytes = read_bytes(path)?;
    let (named, evident) = (FileKind::of(path), FileKind::of_start(&bytes));
    if let Some(reason) = if evident == FileKind::Other { named } else { evident }.refusal(path) {
        return Err(FileError::new(path, reason));
    }
    let text = text::to_text(path, &bytes)?;
    if text.trim().is_empty() {
        return Err(FileError::new(path, "the file is empty"));
    }
    match tinker::is_tinker(&text).unwrap_or(named == FileKind::Tinker) {
        true => tinker::read_with(path, &text, layout),
        false => pws::read(path, &text).map(Imported::from),
    }
}

/// As [`import_strategy`], without the remarks.
pub fn open_strategy(path: &Path) -> Result<Strategy, FileError> {
    import_strategy(path).map(|imported| imported.strategy)
}

/// Reads the strategy file at `name` or, if there is no such file, the bundled strategy of that name.
pub fn find_strategy(name: &Path) -> Result<Strategy, FileError> {
    find_and_import(name, &Estimate).map(|imported| imported.strategy)
}

/// As [`find_strategy`], with the remarks.
#[doc(hidden)]
pub fn find_and_import(name: &Path, layout: &dyn Layout) -> Result<Imported, FileError> {
    let word = name.to_string_lossy();
    match bundled::STRATEGIES.iter().find(|each| each.name == word) {
        Some(bundled) if !name.is_file() => bundled.open().map(Imported::from),
        None if !name.exists() && name.extension().is_none() => {
            let names = bundled::STRATEGIES.iter().map(|each| each.name);
            let (all, hint) =
                (names.clone().collect::<Vec<_>>().join(", "), did_you_mean(&word, names));
            Err(FileError::new(
                name,
                format!("there is no such file, nor such a bundled strategy ({all}){hint}"),
            ))
        }
        _ => import_with(name, layout),
    }
}

pub fn save_strategy(path: &Path, strategy: &Strategy) -> Result<(), FileError> {
    save_bytes(path, pws::write(strategy).as_bytes())
}
