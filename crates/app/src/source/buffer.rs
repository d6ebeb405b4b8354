//! One file's text in the editor, and how it stands to the disk. Every tab that shows the file shares it.

use super::{
    disk::{Known, stamp},
    grammar::Grammar,
    highlight::Highlighter,
    outline,
    text::{Revision, Spot, Text},
    view::View,
};
use crate::{messages::TabId, theorems::Problem};
use proofwire_formats::{FileError, save_bytes};
use proofwire_runner::{ProblemSource, Stamps};
use std::{path::Path, sync::Arc};

pub(super) struct Buffer {
    pub(super) source: ProblemSource,
    pub(super) text: Text,
    pub(super) highlighter: Highlighter,
    pub(super) view: View,
    /// `None` if no state of the text is safe from being lost.
    saved: Option<Revision>,
    /// The contents that the edits began from. Saving over any other needs consent.
    pub(super) base: String,
    /// Of the file when the user was last told of it.
    noticed: Option<Stamps>,
    pub(super) draft: Draft,
    /// The tab and the reading whose theorems the lines are tagged with, and their names.
    outlined: Option<(TabId, u64, Vec<String>)>,
}

/// The text as provers and the autosave have it, which follows the typing after a pause.
#[derive(Default)]
pub(super) struct Draft {
    /// `None` for the saved text.
    pub(super) text: Option<Arc<str>>,
    revision: Revision,
    /// The revision that is waiting, and since when.
    waiting: Option<(Revision, f64)>,
}

/// What something else has done to the file.
pub(super) enum Outside {
    Changed,
    Removed,
}

/// The same for every spelling of a file's path, and every link to it.
fn real_path(source: &ProblemSource) -> Option<std::path::PathBuf> {
    source.file()?.canonicalize().ok()
}

impl Buffer {
    pub(super) fn open(source: &ProblemSource) -> Result<Self, FileError> {
        let noticed = source.file().map(stamp);
        let base = match source.file() {
            Some(path) => Known::read(path)?.text,
            None => source.text()?,
        };
        Ok(Self { noticed, ..Self::with_text(source.clone(), base) })
    }

    pub(super) fn with_text(source: ProblemSource, base: String) -> Self {
        let text = Text::new(&base);
        let mut buffer = Self {
            highlighter: Highlighter::new(Grammar::of(source.path())),
            view: View::default(),
            source,
            text,
            saved: None,
            base: String::new(),
            noticed: None,
            draft: Draft::default(),
            outlined: None,
        };
        buffer.mark_saved(base);
        buffer
    }

    pub(super) fn is_of(&self, source: &ProblemSource) -> bool {
        self.source == *source
            || real_path(source).is_some_and(|it| Some(it) == real_path(&self.source))
    }

    pub(super) fn name(&self) -> String {
        self.source.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub(super) fn is_dirty(&self) -> bool {
        self.saved != Some(self.text.revision())
    }

    fn mark_saved(&mut self, contents: String) {
        // Undo is to stop at the saved text.
        self.text.select(self.text.selection());
        (self.saved, self.base) = (Some(self.text.revision()), contents);
        for (number, tags) in self.text.tags_mut().enumerate() {
            tags.saved_as = Some(number);
        }
    }

    /// Where a line of the saved text is now or, if it is gone, the next that is left.
    pub(super) fn line_saved_as(&self, saved: usize) -> usize {
        let lines = self.text.lines();
        lines.iter().position(|it| it.tags.saved_as >= Some(saved)).unwrap_or(lines.len() - 1)
    }

    /// Brings what is derived from the text up to date with its edits.
    pub(super) fn mend(&mut self) {
        for damage in self.text.take_damage() {
            self.highlighter.forget(damage);
            self.view.forget(damage);
        }
    }

    /// Renews the draft once the text has rested for `pause` seconds. Says whether it is behind.
    pub(super) fn settle(&mut self, now: f64, pause: f64) -> bool {
        let revision = self.text.revision();
        if !self.is_dirty() {
            self.draft = Draft::default();
        } else if self.draft.text.is_none() || self.draft.revision != revision {
            let waiting = self.draft.waiting.filter(|(it, _)| *it == revision);
            let (_, since) = *self.draft.waiting.insert(waiting.unwrap_or((revision, now)));
            if now - since < pause {
                return true;
            }
            self.draft = Draft { text: Some(self.text.contents().into()), revision, waiting: None };
        }
        false
    }

    /// Each change of the file is reported once.
    pub(super) fn look_outside(&mut self) -> Option<Outside> {
        let path = self.source.file()?;
        let now = stamp(path);
        if self.noticed.replace(now.clone()) == Some(now) {
            return None;
        }
        if !path.exists() {
            self.saved = None;
            return Some(Outside::Removed);
        }
        match Known::read(path) {
            Ok(known) if known.text == self.text.contents() => self.mark_saved(known.text),
            Ok(known) if known.text == self.base => {}
            _ => return Some(Outside::Changed),
        }
        None
    }

    /// Takes the saved text as it is now. This is an edit, so Undo brings back what was there.
    pub(super) fn reload(&mut self) -> Result<(), FileError> {
        // Should the new contents not open, this is the only good copy.
        self.saved = None;
        let Self { base, noticed, .. } = Self::open(&self.source)?;
        self.text.set_contents(&base);
        self.noticed = noticed;
        self.mark_saved(base);
        Ok(())
    }

    /// Whether saving would lose what something else has written.
    pub(super) fn would_overwrite(&self) -> bool {
        let path = self.source.file().filter(|path| path.exists());
        path.is_some_and(|path| !Known::read(path).is_ok_and(|it| it.text == self.base))
    }

    /// Asks nothing. A file that is there keeps its encoding and line ends.
    pub(super) fn write_to(&mut self, path: &Path) -> Result<(), FileError> {
        let contents = self.text.contents();
        match Known::read(path) {
            Ok(known) => known.overwrite_with(&self.text)?,
            Err(_) => save_bytes(path, contents.as_bytes())?,
        }
        if self.source.file() != Some(path) {
            self.source = ProblemSource::File(path.to_owned());
            self.highlighter = Highlighter::new(Grammar::of(path));
        }
        self.noticed = Some(stamp(path));
        self.mark_saved(contents);
        Ok(())
    }

    /// Tags the lines with the theorems of a settled reading.
    pub(super) fn outline(&mut self, tab: TabId, problem: &Problem) {
        let theorems = problem.theorems();
        let is_known = |it: &(TabId, u64, _)| (it.0, it.1) == (tab, problem.edition);
        if self.outlined.as_ref().is_some_and(is_known) && self.has_names_of(problem) {
            return;
        }
        self.mend();
        let told = theorems.iter().map(|it| it.written.as_ref()?.line.checked_sub(1));
        let lines: Vec<_> = match told.collect::<Option<Vec<_>>>() {
            Some(lines) if problem.draft().is_some() || !self.is_dirty() => {
                lines.into_iter().map(Some).collect()
            }
            Some(lines) => lines.into_iter().map(|it| Some(self.line_saved_as(it))).collect(),
            None => outline::guess_lines(&self.text, &mut self.highlighter, theorems),
        };
        let mut tags: Vec<_> = self.text.tags_mut().collect();
        for tags in &mut tags {
            tags.theorem = None;
        }
        for (theorem, line) in lines.into_iter().enumerate() {
            if let Some(tags) = line.and_then(|line| tags.get_mut(line)) {
                tags.theorem.get_or_insert(theorem);
            }
        }
        let names = theorems.iter().map(|it| it.name.clone()).collect();
        self.outlined = Some((tab, problem.edition, names));
    }

    fn has_names_of(&self, problem: &Problem) -> bool {
        let names = self.outlined.iter().flat_map(|(.., names)| names);
        names.eq(problem.theorems.iter().map(|it| &it.name))
    }

    /// The theorem that is stated on a line, unless the problem has since got another in its place.
    pub(super) fn theorem_on(&self, line: usize, problem: &Problem) -> Option<usize> {
        let (index, (.., names)) = (self.text.lines()[line].tags.theorem?, self.outlined.as_ref()?);
        (problem.theorems.get(index)?.name == names[index]).then_some(index)
    }

    pub(super) fn passage_of(
        &mut self,
        theorem: usize,
        problem: &Problem,
    ) -> Option<outline::Passage> {
        self.mend();
        let line = self.text.lines().iter().position(|it| it.tags.theorem == Some(theorem))?;
        let statement = &problem.theorems[self.theorem_on(line, problem)?];
        Some(outline::Passage::of(&self.text, &mut self.highlighter, line, statement))
    }

    /// The theorem, or the point in its proof, that a spot belongs to.
    pub(super) fn target_at(
        &mut self,
        at: Spot,
        problem: &Problem,
    ) -> Option<proofwire_runner::Target> {
        let theorem = (0..=at.line).rev().find_map(|line| self.theorem_on(line, problem))?;
        let passage = self.passage_of(theorem, problem).filter(|it| it.lines.contains(&at.line))?;
        Some(passage.target_at(at, theorem, &problem.theorems[theorem]))
    }
}
