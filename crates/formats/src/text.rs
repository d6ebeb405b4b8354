//! The one place where bytes become text, however an editor saved them.

use crate::{FileError, error::cause};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use proofwire_core::did_you_mean;
use std::{
    fs::File,
    io::{ErrorKind, Read},
    path::Path,
};

pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// How many names of a folder are searched for the one that was meant.
const MAX_SIBLINGS: usize = 10_000;

/// Reads UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. Lines end in `\n`.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    to_text(path, &read_bytes(path)?)
}

/// Refuses a file past [`MAX_FILE_BYTES`] without reading it.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error: std::io::Error| {
        let hint =
            if error.kind() == ErrorKind::NotFound { nearest_sibling(path) } else { String::new() };
        FileError::new(path, format!("cannot read it: {}{hint}", cause(&error)))
    };
    let too_large = || {
        FileError::new(
            path,
            format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20),
        )
    };
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length until it has been read.
    let mut bytes = Vec::new();
    let length = file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    if length as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn nearest_sibling(path: &Path) -> String {
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().into_iter().flatten().flatten().take(MAX_SIBLINGS);
    let names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    did_you_mean(
        &path.file_name().unwrap_or_default().to_string_lossy(),
        names.iter().map(String::as_str),
    )
}

pub(crate) fn to_text(path: &Path, bytes: &[u8]) -> Result<String, FileError> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(FileError::new(path, "this is not a text file in UTF-8, UTF-16 or Latin-1"));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Whether a path ends in this extension, in any case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// UTF-8 or UTF-16, and the length of the byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    let unmarked = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    Encoding::for_bom(bytes).unwrap_or((unmarked, 0))
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = encoding_of(bytes);
    let rest = &bytes[mark..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(rest).0.into_owned();
    }
    // Bytes that are no UTF-8 are Latin-1, even in a file that has both.
    let mut text = String::with_capacity(rest.len());
    for chunk in rest.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let folder = tempfile::tempdir().unwrap();
        for bytes in [
            "café\nx".into(),
            "\u{feff}café\r\nx".into(),
            b"caf\xe9\rx".to_vec(),
            wide("\u{feff}café\r\nx", u16::to_le_bytes),
            wide("\u{feff}café\nx", u16::to_be_bytes),
            wide("café\nx", u16::to_le_bytes),
        ] {
            let path = folder.path().join("file");
            std::fs::write(&path, bytes).unwrap();
            assert_eq!(read_text(&path).unwrap(), "café\nx");
        }
    }
}
