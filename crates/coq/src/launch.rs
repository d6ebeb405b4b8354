//! Which program to start for a file, in which folder and with which options.

use crate::{
    lexer,
    project::{Build, Project},
};
use proofwire_formats::FileError;
use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

/// Coq 8 has the first, and Rocq 9 the second.
const PROGRAMS: [&str; 2] = ["coqidetop.opt", "coqidetop"];
const HOW_TO_GET_IT: &str = "Install Coq 8.16 or later (`apt install coq`, or `opam install \
    coqide-server`), or give its folder in the editor's prover menu, in COQBIN, or as `--prover coq:FOLDER`";
/// How Coq's messages about a library that it cannot load begin.
const NO_LIBRARY: [&str; 3] =
    ["Cannot find a physical path", "Unable to locate library", "Cannot find library"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Launch {
    pub(crate) program: PathBuf,
    pub(crate) folder: PathBuf,
    pub(crate) options: Vec<OsString>,
    build: Build,
}

impl Launch {
    /// `file` is `None` for text that is in no file.
    pub(crate) fn new(program: PathBuf, file: Option<&Path>) -> Result<Self, FileError> {
        let Some(file) = file else {
            let folder = env::temp_dir();
            return Ok(Self { program, folder, options: Vec::new(), build: Build::Unknown });
        };
        let Project { build, folder, top_file, mut options, .. } = Project::of(file)?;
        // Coq refuses to start on a name that no module could have.
        let stem = top_file.file_stem().unwrap_or_default().to_string_lossy();
        if lexer::is_name(&stem) && !stem.contains('.') {
            options.extend(["-topfile".into(), top_file.into()]);
        }
        // The library's own prelude cannot be read with itself already loaded.
        if folder.ends_with("theories/Init") && folder.join("Prelude.v").is_file() {
            options.push("-noinit".into());
        }
        Ok(Self { program, folder, options, build })
    }

    /// What to put after an error of Coq's, to say what to do about it.
    pub(crate) fn hint(&self, message: &str) -> &'static str {
        match self.build {
            _ if !NO_LIBRARY.iter().any(|start| message.starts_with(start)) => "",
            Build::Unknown => {
                ". No _CoqProject or dune file in this folder or above says where libraries are"
            }
            Build::ProjectFile => ". What the file requires must be compiled first, as by `make`",
            Build::Dune => ". What the file requires must be compiled first, by `dune build`",
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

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
