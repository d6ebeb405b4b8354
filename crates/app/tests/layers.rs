//! The editor's modules stand in layers, and each imports only from those below it.
#![cfg(test)]

use proc_macro2::{TokenStream, TokenTree};
use std::path::{Path, PathBuf};

/// From the top down.
const LAYERS: &[&[&str]] = &[
    &["shell"],
    &["assist", "debug", "editing", "files", "problem", "source", "written"],
    &["canvas"],
    &["context"],
    &["document", "messages", "preferences", "theorems", "view"],
    &["ui"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// Collects the names that paths take from the crate's root. `depth` is how many `super`s lead there
/// from this module, and `start` from where paths begin: `None` is past a name, as in `view::{…}`.
fn collect_imports(
    tokens: TokenStream,
    depth: usize,
    start: Option<usize>,
    found: &mut Vec<String>,
) {
    let (mut distance, mut words) = (start, Vec::new());
    for token in tokens {
        let word = token.to_string();
        match (&token, word.as_str(), distance) {
            (TokenTree::Group(group), ..) if words.ends_with(&[":".into(), ":".into()]) => {
                collect_imports(group.stream(), depth, distance, found);
            }
            (TokenTree::Group(group), ..) => {
                let is_module = words.iter().nth_back(1).is_some_and(|it| it == "mod");
                let depth = depth + usize::from(is_module);
                collect_imports(group.stream(), depth, Some(depth), found);
            }
            (_, "crate", _) => distance = Some(0),
            (_, "super", _) => distance = Some(distance.unwrap_or(depth).saturating_sub(1)),
            (_, ":", _) => {}
            (TokenTree::Ident(_), _, Some(0)) | (_, "*", Some(0)) => {
                found.push(word.clone());
                distance = None;
            }
            (TokenTree::Ident(_), ..) => distance = None,
            _ => distance = start,
        }
        words.push(word);
    }
}

/// `file` is relative to `src`.
fn faults(file: &Path, text: &str) -> Vec<String> {
    let path = file.with_extension("");
    let modules: Vec<_> =
        path.iter().filter_map(|it| it.to_str()).filter(|it| *it != "mod").collect();
    let (own, file) = (modules[0], file.display());
    let Some(own_layer) = layer_of(own) else {
        return vec![format!("{file}: `{own}` is in no layer")];
    };
    let mut imports = Vec::new();
    collect_imports(text.parse().unwrap(), modules.len(), Some(modules.len()), &mut imports);
    imports.retain(|name| name != own && layer_of(name).is_none_or(|layer| layer <= own_layer));
    imports.iter().map(|name| format!("{file}: `{name}` is not below `{own}`")).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(sources(&path));
        } else if path.extension() == Some("rs".as_ref()) {
            files.push(path);
        }
    }
    files
}

#[test]
fn every_import_points_down() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = sources(&root);
    files.retain(|path| *path != root.join("lib.rs"));
    assert!(files.len() > LAYERS.concat().len());
    let mut all = Vec::new();
    for path in files {
        let text = std::fs::read_to_string(&path).unwrap();
        all.extend(faults(path.strip_prefix(&root).unwrap(), &text));
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn an_import_that_points_up_or_sideways_is_found_however_it_is_written() {
    for (file, text, expected) in [
        ("canvas/hit.rs", "use crate::debug::Debugger;", 1),
        ("debug/mod.rs", "use crate::{assist::{Page, Checks}, canvas::Stage, shell};", 2),
        ("view/mod.rs", "fn f(_: &crate::document::Document) {}", 1),
        ("files/save.rs", "use crate::Editor;", 1),
        ("files/save.rs", "use crate::*;", 1),
        ("files/save.rs", "use crate as root;", 1),
        ("files/mod.rs", "use super::problem;", 1),
        ("files/save.rs", "use super::super::{problem, ui};", 1),
        ("files/save.rs", "use super::{Files, super::problem};", 1),
        ("ui/style.rs", "macro_rules! m { () => { $crate::view::View } }", 1),
        ("sources.rs", "", 1),
        ("files/save.rs", "use super::{dialog, Files}; use crate::{ui::dialog, files::Files};", 0),
        ("theorems.rs", "mod tests { use super::*; }", 0),
        ("ui/style.rs", "pub(crate) fn f() { \"crate::shell\"; } // crate::shell", 0),
    ] {
        assert_eq!(faults(Path::new(file), text).len(), expected, "{file}: {text}");
    }
}
