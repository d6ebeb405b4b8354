//! `_CoqProject` and `_RocqProject`.

use super::{Build, Project};
use proofwire_formats::{FileError, read_text};
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

const NAMES: [&str; 2] = ["_RocqProject", "_CoqProject"];

/// The one in the file's folder, or else the nearest above.
pub(super) fn nearest(file: &Path) -> Option<PathBuf> {
    let folders = file.ancestors().skip(1);
    folders.flat_map(|folder| NAMES.map(|name| folder.join(name))).find(|it| it.is_file())
}

pub(super) fn configure(path: &Path, project: &mut Project) -> Result<(), FileError> {
    if project.build == Build::Unknown {
        project.build = Build::ProjectFile;
    }
    project.folder = path.parent().unwrap_or(path).to_owned();
    include(path, project)
}

/// Paths count from the folder of the file that has them.
fn include(path: &Path, project: &mut Project) -> Result<(), FileError> {
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if project.files.contains(path) {
        return Ok(());
    }
    project.files.push(path.clone());
    let folder = path.parent().unwrap_or(path);
    let mut words = split(&read_text(path)?, '"').into_iter();
    while let Some(word) = words.next() {
        let lacking = || FileError::new(path, format!("`{word}` lacks an argument"));
        let mut value = || words.next().ok_or_else(lacking);
        let options: Vec<OsString> = match word.as_str() {
            "-Q" | "-R" => vec![(&word).into(), folder.join(value()?).into(), value()?.into()],
            "-I" => vec![(&word).into(), folder.join(value()?).into()],
            "-arg" => split(&value()?, '\'').into_iter().map(OsString::from).collect(),
            "-f" => {
                include(&folder.join(value()?), project)?;
                continue;
            }
            _ => continue,
        };
        project.options.extend(options);
    }
    Ok(())
}

/// Unlike a shell's words these have no escapes, so Windows paths stay whole.
fn split(text: &str, quote: char) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        if c == quote {
            word.get_or_insert_default().extend(characters.by_ref().take_while(|c| *c != quote));
        } else if c == '#' {
            characters.find(|c| *c == '\n');
            words.extend(word.take());
        } else if c.is_whitespace() {
            words.extend(word.take());
        } else {
            word.get_or_insert_default().push(c);
        }
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn a_project_file_gives_its_load_path_and_arguments() {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap();
        let options = |text: &str| {
            fs::write(root.join("_CoqProject"), text).unwrap();
            Project::of(&root.join("A.v")).map(|project| project.options)
        };
        let at = |path: &str| root.join(path).display().to_string();
        let text =
            "# -Q no No\n-R \"my src\" Lib# why\n-Q . \"\" a.v\nX = 1\n-arg -w -arg \"-set 'A B'\"";
        let expected = ["-R", &at("my src"), "Lib", "-Q", &at("."), "", "-w", "-set", "A B"];
        assert_eq!(options(text).unwrap(), expected);
        assert!(options("-Q src").unwrap_err().to_string().ends_with("`-Q` lacks an argument"));

        fs::create_dir(root.join("more")).unwrap();
        fs::write(root.join("more/flags"), "-I ml -f ../_CoqProject").unwrap();
        let text = "-arg -noglob -f more/flags -arg -dump-glob -arg a.glob -arg -noinit";
        assert_eq!(options(text).unwrap(), ["-I", &at("more/ml"), "-noinit"]);
        assert!(options("-f absent").unwrap_err().to_string().contains("absent: cannot read it"));
    }
}
