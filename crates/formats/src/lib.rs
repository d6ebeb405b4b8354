//! Proofwire's files: decoding text, reading and writing strategies, and saving safely.

pub mod bundled;
mod error;
mod kind;
pub mod pws;
mod save;
mod text;

pub use error::FileError;
pub use kind::FileKind;
pub use save::save_bytes;
pub use text::{MAX_FILE_BYTES, has_extension, read_bytes, read_text};

use proofwire_core::{Strategy, did_you_mean};
use std::path::Path;

/// Reads a strategy file.
pub fn open_strategy(path: &Path) -> Result<Strategy, FileError> {
    let bytes = read_bytes(path)?;
    let kind = match FileKind::of_start(&bytes) {
        FileKind::Other => FileKind::of(path),
        evident => evident,
    };
    match kind.refusal(path) {
        Some(reason) => Err(FileError::new(path, reason)),
        None => pws::read(path, &text::to_text(path, &bytes)?),
    }
}

/// Reads the strategy file at `name` or, if there is no such file, the bundled strategy of that name.
pub fn find_strategy(name: &Path) -> Result<Strategy, FileError> {
    let word = name.to_string_lossy();
    match bundled::STRATEGIES.iter().find(|each| each.name == word) {
        Some(bundled) if !name.is_file() => bundled.open(),
        None if !name.exists() && name.extension().is_none() => {
            let names = bundled::STRATEGIES.iter().map(|each| each.name);
            let (all, hint) =
                (names.clone().collect::<Vec<_>>().join(", "), did_you_mean(&word, names));
            Err(FileError::new(
                name,
                format!("there is no such file, nor such a bundled strategy ({all}){hint}"),
            ))
        }
        _ => open_strategy(name),
    }
}

pub fn save_strategy(path: &Path, strategy: &Strategy) -> Result<(), FileError> {
    save_bytes(path, pws::write(strategy).as_bytes())
}
