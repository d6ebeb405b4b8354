//! What a folder holds.

use proofwire_formats::has_extension;
use std::path::{Path, PathBuf};

pub(super) struct Entry {
    pub(super) name: String,
    pub(super) path: PathBuf,
    /// `None` for a folder.
    pub(super) bytes: Option<u64>,
}

/// Folders first, then by name.
pub(super) fn read(folder: &Path) -> std::io::Result<Vec<Entry>> {
    let entries = folder.read_dir()?.flatten().map(|entry| {
        let path = entry.path();
        let bytes = path.metadata().map_or(Some(0), |it| (!it.is_dir()).then_some(it.len()));
        Entry { name: entry.file_name().to_string_lossy().into_owned(), path, bytes }
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_cached_key(|entry| (entry.bytes.is_some(), entry.name.to_lowercase()));
    Ok(entries)
}

pub(super) fn is_among(path: &Path, extensions: &[&str]) -> bool {
    extensions.iter().any(|extension| has_extension(path, extension))
}

pub(super) fn size_text(bytes: u64) -> String {
    match bytes {
        0..1_000 => format!("{bytes} B"),
        1_000..1_000_000 => format!("{} kB", bytes / 1_000),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

/// The shortcuts at the side: a name and a folder each.
pub(super) fn places(recent: &[PathBuf]) -> Vec<(String, PathBuf)> {
    let home = std::env::home_dir();
    let documents = home.as_ref().map(|home| home.join("Documents"));
    let fixed = [
        ("Home", home),
        ("Documents", documents),
        ("Working folder", std::env::current_dir().ok()),
    ];
    let fixed = fixed.into_iter().filter_map(|(name, path)| Some((name.to_owned(), path?)));
    let recent = recent.iter().map(|path| (crate::files::name_of(path), path.clone()));
    let mut places: Vec<(String, PathBuf)> = Vec::new();
    for place in fixed.chain(recent) {
        if place.1.is_dir() && places.iter().all(|(_, other)| *other != place.1) {
            places.push(place);
        }
    }
    places
}
