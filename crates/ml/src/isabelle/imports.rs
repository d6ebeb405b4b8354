//! What a theory imports, as far as it must be known before Isabelle starts.

use super::lexer::{Kind, tokens};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

#[derive(Default)]
pub(super) struct Imports {
    /// Those whose theories are named, as in `HOL-Library.Multiset`.
    pub(super) sessions: BTreeSet<String>,
    /// The user's own theories, with their texts.
    pub(super) files: BTreeMap<PathBuf, String>,
}

pub(super) fn of(folder: &Path, text: &str) -> Imports {
    let mut imports = Imports::default();
    let mut pending = vec![(folder.to_owned(), text.to_owned())];
    while let Some((folder, text)) = pending.pop() {
        let header =
            tokens(&text).map_while(Result::ok).skip_while(|it| it.text != "imports").skip(1);
        let names = header.take_while(|it| !matches!(it.text, "begin" | "keywords" | "abbrevs"));
        for name in names.filter(|it| it.kind != Kind::Sign).map(|it| it.content()) {
            if let Some((session, _)) = name.rsplit_once('.').filter(|_| !name.contains('/')) {
                imports.sessions.insert(session.to_owned());
            } else if let Ok(path) = folder.join(format!("{name}.thy")).canonicalize()
                && !imports.files.contains_key(&path)
                && let Ok(text) = proofwire_formats::read_text(&path)
            {
                pending.push((crate::poly::folder_of(&path), text.clone()));
                imports.files.insert(path, text);
            }
        }
    }
    imports
}
