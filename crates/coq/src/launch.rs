//! Which program to start for a file, in which folder and with which options.

use super::lexer;
use proofwire_formats::{FileError, read_text};
use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

/// Coq 8 has the first, and Rocq 9 the second.
const PROGRAMS: [&str; 2] = ["coqidetop.opt", "coqidetop"];
const PROJECT_FILES: [&str; 2] = ["_RocqProject", "_CoqProject"];
const HOW_TO_GET_IT: &str = "Install Coq 8.16 or later (`apt install coq`, `brew install coq` or \
    `opam install coq`), or give its folder in the editor's prover menu, in COQBIN, or as `--prover coq:FOLDER`";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Launch {
    pub(crate) program: PathBuf,
    pub(crate) folder: PathBuf,
    pub(crate) options: Vec<OsString>,
}

impl Launch {
    /// `file` is `None` for text that is in no file.
    pub(crate) fn new(program: PathBuf, file: Option<&Path>) -> Result<Self, FileError> {
        let Some(file) = file else {
            return Ok(Self { program, folder: env::temp_dir(), options: Vec::new() });
        };
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let project = project_file(&file);
        let mut options = match &project {
            Some(path) => {
                project_options(&read_text(path)?).map_err(|it| FileError::new(path, it))?
            }
            None => Vec::new(),
        };
        // Coq refuses to start on a name that no module could have.
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        if lexer::is_name(&stem) && !stem.contains('.') {
            options.extend(["-topfile".into(), file.clone().into()]);
        }
        let folder = project.as_ref().unwrap_or(&file).parent().unwrap_or(&file).to_owned();
        // The library's own prelude cannot be read with itself already loaded.
        if folder.ends_with("theories/Init") && folder.join("Prelude.v").is_file() {
            options.push("-noinit".into());
        }
        Ok(Self { program, folder, options })
    }
}

/// The project file that governs a `.v` file: the nearest in its folder or above.
pub fn project_file(file: &Path) -> Option<PathBuf> {
    let file = file.canonicalize().ok()?;
    let folders = file.ancestors().skip(1);
    folders.flat_map(|folder| PROJECT_FILES.map(|name| folder.join(name))).find(|it| it.is_file())
}

/// `setting` is Coq's folder, its IDE server, or another of its programs. Without one, `COQBIN` and
/// then `PATH` are searched.
pub(crate) fn find_program(setting: Option<&Path>) -> Result<PathBuf, String> {
    let within = |folder: PathBuf| {
        let names = PROGRAMS.map(|name| format!("{name}{}", env::consts::EXE_SUFFIX));
        names.into_iter().map(|name| folder.join(name)).find(|path| path.is_file())
    };
    let found = match setting {
        None => {
            let path = env::var_os("PATH").unwrap_or_default();
            // An empty entry would mean whatever folder the user is in.
            let folders =
                env::var_os("COQBIN").map(PathBuf::from).into_iter().chain(env::split_paths(&path));
            folders.filter(|it| !it.as_os_str().is_empty()).find_map(within)
        }
        Some(path) if path.is_dir() => within(path.to_owned()).or_else(|| within(path.join("bin"))),
        Some(path)
            if path
                .file_stem()
                .is_some_and(|it| it == "coqc" || it == "coqtop" || it == "rocq") =>
        {
            path.parent().and_then(|folder| within(folder.to_owned()))
        }
        Some(path) => path.is_file().then(|| path.to_owned()),
    };
    found.and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        let place =
            setting.map_or_else(|| "on PATH".to_owned(), |it| format!("at {}", it.display()));
        format!("Coq was not found: there is no `coqidetop` {place}. {HOW_TO_GET_IT}")
    })
}

fn project_options(text: &str) -> Result<Vec<OsString>, String> {
    let mut words = project_words(text, '"').into_iter();
    let mut options = Vec::new();
    while let Some(word) = words.next() {
        let mut value = || words.next().ok_or_else(|| format!("`{word}` lacks an argument"));
        match word.as_str() {
            "-Q" | "-R" => options.extend([word.clone(), value()?, value()?]),
            "-I" => options.extend([word.clone(), value()?]),
            "-arg" => options.extend(project_words(&value()?, '\'')),
            _ => {}
        }
    }
    Ok(options.into_iter().map(OsString::from).collect())
}

/// Unlike a shell's words these have no escapes, so Windows paths stay whole.
fn project_words(text: &str, quote: char) -> Vec<String> {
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

    #[test]
    fn a_project_file_gives_its_load_path_and_arguments() {
        let text =
            "# -Q no No\n-R \"my src\" Lib# why\n-Q . \"\" a.v\nX = 1\n-arg -w -arg \"-set 'A B'\"";
        let expected = ["-R", "my src", "Lib", "-Q", ".", "", "-w", "-set", "A B"];
        assert_eq!(project_options(text).unwrap(), expected);
        assert_eq!(project_options("-Q src").unwrap_err(), "`-Q` lacks an argument");
    }

    #[test]
    fn the_program_is_found_under_either_name() {
        for name in PROGRAMS {
            let folder = tempfile::tempdir().unwrap();
            assert!(find_program(Some(folder.path())).unwrap_err().contains("apt install coq"));
            let program = folder.path().join(format!("{name}{}", env::consts::EXE_SUFFIX));
            std::fs::write(&program, "").unwrap();
            for setting in [folder.path(), &program, &folder.path().join("coqc")] {
                assert_eq!(find_program(Some(setting)).unwrap(), program);
            }
        }
    }
}
