//! The one place where bytes become text, however an editor saved them.

use crate::FileError;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{fs::File, io::Read, path::Path};

pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Lines end in `\n`.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    let failed = |error: std::io::Error| FileError::new(path, format!("cannot read it: {error}"));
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
    if file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)? as u64
        > MAX_FILE_BYTES
    {
        return Err(too_large());
    }
    let text = decode(&bytes);
    if text.contains('\0') {
        return Err(FileError::new(path, "this is not a text file in UTF-8, UTF-16 or Latin-1"));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Whether a path ends in this extension, in any case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn decode(bytes: &[u8]) -> String {
    let unmarked = match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    let rest = match Encoding::for_bom(bytes).or(unmarked) {
        Some((encoding, mark)) if encoding != encoding_rs::UTF_8 => {
            return encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
        }
        Some((_, mark)) => &bytes[mark..],
        None => bytes,
    };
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
