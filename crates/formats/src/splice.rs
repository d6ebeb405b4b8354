//! Changing parts of a user's text file, and no other byte of it.

use crate::{FileError, read_bytes, save_bytes, text};
use encoding_rs::{UTF_8, UTF_16LE, WINDOWS_1252};
use std::{
    ops::Range,
    path::{Path, PathBuf},
};

/// A text file as it was when it was read.
pub struct Original {
    path: PathBuf,
    bytes: Vec<u8>,
}

/// Puts `text` in place of a range of the text that [`Original::text`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl Original {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Ok(Self { path: path.to_owned(), bytes: read_bytes(path)? })
    }

    /// As [`read_text`](crate::read_text) gives it.
    pub fn text(&self) -> Result<String, FileError> {
        text::to_text(&self.path, &self.bytes)
    }

    pub fn ensure_unchanged(&self) -> Result<(), FileError> {
        if read_bytes(&self.path)? == self.bytes {
            Ok(())
        } else {
            Err(FileError::new(&self.path, "the file has changed since it was read"))
        }
    }

    /// Saves the file with splices, which are in order and apart. New text gets the file's encoding,
    /// and the line end of the line above. What Latin-1 cannot spell is written in UTF-8.
    pub fn save(&self, splices: &[Splice]) -> Result<(), FileError> {
        let (encoding, mark) = text::encoding_of(&self.bytes);
        let encode = |text: &str| -> Vec<u8> {
            match encoding {
                _ if encoding == UTF_8 => text.into(),
                _ if encoding == UTF_16LE => {
                    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
                }
                _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            }
        };
        let is_latin_1 = encoding == UTF_8 && mark == 0 && is_latin_1(&self.bytes);
        let decoded = text::decode(&self.bytes);
        let mut walk =
            Walk { rest: &decoded, in_text: 0, in_bytes: mark, line_end: first_line_end(&decoded) };
        let (mut result, mut copied) = (Vec::new(), 0);
        for splice in splices {
            let start = walk.advance(splice.range.start, &self.bytes, &encode);
            result.extend(&self.bytes[copied..start]);
            let new = splice.text.replace('\n', walk.line_end);
            result.extend(if is_latin_1 { in_latin_1(&new) } else { encode(&new) });
            copied = walk.advance(splice.range.end, &self.bytes, &encode);
        }
        result.extend(&self.bytes[copied..]);
        self.ensure_unchanged()?;
        save_bytes(&self.path, &result)
    }
}

/// Whether more of a file's characters beyond ASCII are single bytes than are UTF-8.
fn is_latin_1(bytes: &[u8]) -> bool {
    let (mut single, mut wide) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        single += chunk.invalid().len();
        wide += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
    }
    single > wide
}

fn in_latin_1(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in text.split_inclusive(|_| true) {
        let (encoded, _, is_unspelt) = WINDOWS_1252.encode(character);
        bytes.extend(if is_unspelt { character.as_bytes() } else { &encoded });
    }
    // A few pairs of Latin-1's letters would be read back as one character of UTF-8.
    if text::decode(&bytes) == text { bytes } else { text.into() }
}

/// One place in a file, counted both in its text and in its bytes.
struct Walk<'a> {
    /// Decoded, but with the file's own line ends.
    rest: &'a str,
    in_text: usize,
    in_bytes: usize,
    line_end: &'a str,
}

impl Walk<'_> {
    fn advance(&mut self, offset: usize, bytes: &[u8], encode: &impl Fn(&str) -> Vec<u8>) -> usize {
        while self.in_text < offset
            && let Some(first) = self.rest.chars().next()
        {
            let length = if self.rest.starts_with("\r\n") { 2 } else { first.len_utf8() };
            let (unit, rest) = self.rest.split_at(length);
            if matches!(first, '\r' | '\n') {
                self.line_end = unit;
            }
            let encoded = encode(unit);
            let is_kept = bytes[self.in_bytes..].starts_with(&encoded);
            // What was not valid in the file's encoding took up one code unit.
            let width = if is_kept { encoded.len() } else { encode(" ").len() };
            self.in_bytes = bytes.len().min(self.in_bytes + width);
            self.in_text += first.len_utf8();
            self.rest = rest;
        }
        self.in_bytes
    }
}

fn first_line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|start| &text.as_bytes()[start..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_spliced_bytes_change_in_any_encoding() {
        let wide = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        for (before, after) in [
            ("é old é".into(), "é a\nb é".into()),
            ("\u{feff}𝔸\n\r\nold\n".into(), "\u{feff}𝔸\n\r\na\r\nb\n".into()),
            (b"\xe9\xc3\xa9\xc3 old\r\xe9".to_vec(), b"\xe9\xc3\xa9\xc3 a\rb\r\xe9".to_vec()),
            (wide("\u{feff}𝔸\r\nold."), wide("\u{feff}𝔸\r\na\r\nb.")),
        ] {
            std::fs::write(&path, before).unwrap();
            let original = Original::read(&path).unwrap();
            let start = original.text().unwrap().find("old").unwrap();
            let splices = [Splice { range: start..start + 3, text: "a\nb".into() }];
            original.save(&splices).unwrap();
            assert_eq!(std::fs::read(&path).unwrap(), after);

            let again = original.save(&splices).unwrap_err().to_string();
            assert!(again.contains("has changed since it was read"), "{again}");
            assert_eq!(std::fs::read(&path).unwrap(), after);
        }
    }

    #[test]
    fn new_text_in_a_latin_1_file_is_latin_1_where_it_can_be() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        std::fs::write(&path, b"caf\xe9 ").unwrap();
        let splice = Splice { range: 6..6, text: "ü ∀".into() };
        Original::read(&path).unwrap().save(&[splice]).unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"caf\xe9 \xfc \xe2\x88\x80");
    }
}
