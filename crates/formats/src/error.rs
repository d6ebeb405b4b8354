//! Errors that name a file, and show the place in it.

use std::{
    fmt,
    path::{Path, PathBuf},
};

/// How many characters of a long line are shown on either side of the caret.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    path: PathBuf,
    place: Option<Box<Place>>,
    message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
}

impl FileError {
    pub fn new(path: &Path, message: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), place: None, message: message.to_string() }
    }

    /// What is wrong, without the file's name.
    #[doc(hidden)]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// An error at a byte offset of the file's text.
    pub fn at(path: &Path, text: &str, offset: usize, message: impl fmt::Display) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let lead = before.rsplit('\n').next().unwrap_or(before);
        let column = lead.chars().count();
        let skipped = column.saturating_sub(CONTEXT);
        let shown = lead
            .chars()
            .skip(skipped)
            .chain(after.chars().take_while(|c| *c != '\n').take(CONTEXT));
        let excerpt = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let place = Place {
            line: before.matches('\n').count() + 1,
            column: column + 1,
            excerpt,
            caret: column - skipped,
        };
        Self { place: Some(Box::new(place)), ..Self::new(path, message) }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, message) = (self.path.display(), &self.message);
        let Some(Place { line, column, excerpt, caret }) = self.place.as_deref() else {
            return write!(f, "{path}: {message}");
        };
        let (gutter, indent) = (" ".repeat(line.to_string().len()), " ".repeat(*caret));
        write!(f, "{path}:{line}:{column}: {message}\n {line} | {excerpt}\n {gutter} | {indent}^")
    }
}

/// The system's words for an error, without its number or the name of a temporary file.
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or(&text);
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
