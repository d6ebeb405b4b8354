//! What the provers share for being written in Poly/ML.

use std::path::{Path, PathBuf};

pub(crate) const SERVER: &str = include_str!("../../../assets/adapters/serve.ML");

/// Typed after an adapter, so reached only if that did not compile.
pub(crate) const GIVING_UP: &str = "val _ = OS.Process.terminate OS.Process.failure : unit;\n";

/// As a string constant of ML, with no character that either prover's reader would take for its own.
pub(crate) fn string(text: &str) -> String {
    let mut constant = String::from('"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' | b'%' | b'Q' | ..b' ' | 127.. => constant += &format!("\\{byte:03}"),
            _ => constant.push(byte.into()),
        }
    }
    constant + "\""
}

/// A prover's program: in the folder that the user chose, or else in the one that `variable` names,
/// or else on `PATH`. The error says where it is not.
pub(crate) fn find_program(
    name: &str,
    chosen: Option<&str>,
    variable: &str,
) -> Result<PathBuf, String> {
    let named = std::env::var_os(variable).filter(|it| !it.is_empty());
    let (places, place) = match (chosen.map(PathBuf::from), named.map(PathBuf::from)) {
        (Some(home), _) => (vec![home.join("bin"), home.clone()], format!("in {}", home.display())),
        (None, Some(home)) => {
            (vec![home.join("bin")], format!("in {}, which {variable} names", home.display()))
        }
        (None, None) => {
            let path = std::env::var_os("PATH").unwrap_or_default();
            (std::env::split_paths(&path).collect(), format!("on PATH, and {variable} is not set"))
        }
    };
    let found = places.into_iter().map(|folder| folder.join(name)).find(|path| path.is_file());
    // It is started in the problem's folder.
    let found = found.and_then(|path| std::path::absolute(path).ok());
    found.ok_or_else(|| format!("there is no program `{name}` {place}"))
}

pub(crate) fn folder_of(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|it| it.is_dir()).unwrap_or(Path::new("."));
    std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned())
}

/// The length of the comment that `text` starts with, or `None` if it does not end. Comments nest.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    nested_length(text, &["(*"], &["*)"])
}

/// The length up to the bracket that closes the one which `text` starts with.
pub(crate) fn nested_length(text: &str, opening: &[&str], closing: &[&str]) -> Option<usize> {
    let (mut depth, mut rest) = (0usize, text);
    loop {
        if let Some(after) = opening.iter().find_map(|it| rest.strip_prefix(it)) {
            (depth, rest) = (depth + 1, after);
        } else if let Some(after) = closing.iter().find_map(|it| rest.strip_prefix(it)) {
            (depth, rest) = (depth.checked_sub(1)?, after);
            if depth == 0 {
                return Some(text.len() - rest.len());
            }
        } else {
            rest = &rest[rest.chars().next()?.len_utf8()..];
        }
    }
}

/// The length of the string that `text` starts with, up to the same quote that no backslash hides.
pub(crate) fn string_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    loop {
        match characters.next()? {
            (offset, found) if found == quote => return Some(offset + 1),
            (_, '\\') => {
                characters.next();
            }
            _ => {}
        }
    }
}

pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

pub(crate) fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Without the types that an import from Tinker writes after it, and the first of those.
pub(crate) fn untyped(argument: &str) -> (&str, Option<&str>) {
    match argument.rsplit_once(" : ") {
        Some((value, kind @ ("thm" | "thms" | "term" | "string"))) => (value, Some(kind)),
        _ => (argument, None),
    }
}
