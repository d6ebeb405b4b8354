//! Where a tab's strategy came from, and what of it is on disk.

use super::{absolute, name_of, watch::Snapshot};
use crate::{context::WindowContext, document::Revision, messages::TabId};
use proofwire_formats::has_extension;
use std::{
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering},
};

pub(super) struct Origin {
    pub(super) id: TabId,
    title: String,
    pub(super) home: Home,
    /// The state that closing would not lose.
    pub(super) saved: Option<Revision>,
}

pub(super) enum Home {
    /// New or bundled.
    Nowhere,
    /// Read from a file that Save must not write, such as Tinker's.
    Imported(PathBuf),
    File {
        path: PathBuf,
        /// The contents that this tab last read or wrote. Saving over any other needs consent.
        known: Snapshot,
        /// The contents that the user was last told of.
        noticed: Snapshot,
    },
}

impl Origin {
    pub(super) fn new(title: &str, home: Home) -> Self {
        static OPENED: AtomicU64 = AtomicU64::new(0);
        Self {
            id: TabId(OPENED.fetch_add(1, Ordering::Relaxed)),
            title: title.to_owned(),
            home,
            saved: Some(Revision::FIRST),
        }
    }

    pub(super) fn imported(path: &Path) -> Self {
        Self::new(&name_of(path), Home::Imported(absolute(path)))
    }

    pub(super) fn file(path: &Path, known: Snapshot) -> Self {
        Self::new(&name_of(path), Home::File { path: absolute(path), known, noticed: known })
    }

    pub(super) fn title(&self) -> &str {
        &self.title
    }

    pub(super) fn is_dirty(&self, cx: &WindowContext) -> bool {
        cx.document(self.id).is_some_and(|document| self.saved != Some(document.revision()))
    }

    pub(super) fn path(&self) -> Option<&Path> {
        match &self.home {
            Home::Nowhere => None,
            Home::Imported(path) | Home::File { path, .. } => Some(path),
        }
    }

    /// Whether `other` leads to the file that Save writes, by any link or spelling.
    pub(super) fn saves_to(&self, other: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| absolute(path));
        matches!(&self.home, Home::File { path, .. } if real(path) == real(other))
    }

    /// The name to offer for a file of another kind.
    pub(super) fn name_with(&self, extension: &str) -> String {
        let title = Path::new(&self.title);
        let stem =
            title.file_stem().filter(|_| self.path().is_some() || has_extension(title, "pws"));
        format!("{}.{extension}", stem.unwrap_or(title.as_os_str()).display())
    }
}
