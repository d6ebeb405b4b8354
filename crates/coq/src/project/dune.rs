//! The `coq.theory` and `rocq.theory` stanzas of a dune project, whose libraries are in `_build`.

use super::{Build, Project};
use proofwire_formats::read_text;
use std::{
    ffi::OsString,
    iter::Peekable,
    path::{Path, PathBuf},
    str::Chars,
};

const BUILT: &str = "_build/default";
const MAX_NESTING: usize = 64;
/// How many folders of a workspace are searched for the theories that a file's own uses.
const MAX_FOLDERS: usize = 20_000;

pub(super) struct Theory {
    /// The `dune` file that declares it.
    file: PathBuf,
    root: PathBuf,
    fields: Vec<Expression>,
}

enum Expression {
    Atom(String),
    List(Vec<Expression>),
}

impl Theory {
    /// The theory of the nearest `dune` file that has one.
    pub(super) fn of(file: &Path) -> Option<Self> {
        let outermost =
            |marker| file.ancestors().filter(|folder| folder.join(marker).is_file()).last();
        let root = outermost("dune-workspace").or_else(|| outermost("dune-project"))?;
        let mut folders = file.ancestors().skip(1).take_while(|it| it.starts_with(root));
        folders.find_map(|folder| Self::declared_in(folder, root).into_iter().next())
    }

    fn declared_in(folder: &Path, root: &Path) -> Vec<Self> {
        let file = folder.join("dune");
        let theories = stanzas(&file).into_iter().filter_map(|stanza| match stanza {
            Expression::List(fields) if is_headed(&fields, &["coq.theory", "rocq.theory"]) => {
                Some(Self { file: file.clone(), root: root.to_owned(), fields })
            }
            _ => None,
        });
        theories.collect()
    }

    pub(super) fn is_built(&self) -> bool {
        self.built(&self.file).parent().is_some_and(Path::is_dir)
    }

    pub(super) fn configure(&self, file: &Path, project: &mut Project) {
        project.build = Build::Dune;
        project.files.push(self.file.clone());
        let others = self.workspace();
        let mut wanted = self.words("theories");
        let mut next = 0;
        while let Some(name) = wanted.get(next) {
            next += 1;
            // One that is not in the workspace is installed, where Coq finds it unaided.
            let Some(theory) = others.iter().find(|it| it.name() == *name) else { continue };
            project.options.extend(theory.load_path("-Q"));
            project.files.push(theory.file.clone());
            for further in theory.words("theories") {
                if !wanted.contains(&further) {
                    wanted.push(further);
                }
            }
        }
        project.options.extend(self.load_path("-R"));
        project.options.extend(self.flags().into_iter().map(OsString::from));
        if self.words("stdlib") == ["no"] || field(&self.fields, "no_corelib").is_some() {
            project.options.push("-noinit".into());
        }
        if self.is_built() {
            project.top_file = self.built(file);
        }
    }

    fn name(&self) -> String {
        self.words("name").concat()
    }

    fn words(&self, name: &str) -> Vec<String> {
        field(&self.fields, name).map(atoms).unwrap_or_default()
    }

    /// `:standard` stands for those of the `env` stanzas around the theory, outermost first.
    fn flags(&self) -> Vec<String> {
        let mut folders: Vec<_> =
            self.file.ancestors().skip(1).take_while(|it| it.starts_with(&self.root)).collect();
        folders.reverse();
        let mut flags = Vec::new();
        for folder in folders {
            let stanzas = stanzas(&folder.join("dune"));
            let profile = field(&stanzas, "env").and_then(|it| field(it, "dev").or(field(it, "_")));
            let settings = profile.and_then(|it| field(it, "coq").or(field(it, "rocq")));
            flags = overridden(flags, settings.and_then(|it| field(it, "flags")));
        }
        overridden(flags, field(&self.fields, "flags"))
    }

    fn built(&self, source: &Path) -> PathBuf {
        self.root.join(BUILT).join(source.strip_prefix(&self.root).unwrap_or(source))
    }

    fn load_path(&self, flag: &str) -> [OsString; 3] {
        let folder = self.built(self.file.parent().unwrap_or(&self.root));
        [flag.into(), folder.into(), self.name().into()]
    }

    /// Every theory under the root, if this one needs any.
    fn workspace(&self) -> Vec<Self> {
        let mut pending = Vec::new();
        if !self.words("theories").is_empty() {
            pending.push(self.root.clone());
        }
        let mut found = Vec::new();
        for _ in 0..MAX_FOLDERS {
            let Some(folder) = pending.pop() else { break };
            found.extend(Self::declared_in(&folder, &self.root));
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let is_hidden = entry.file_name().to_string_lossy().starts_with(['.', '_']);
                if !is_hidden && entry.path().is_dir() {
                    pending.push(entry.path());
                }
            }
        }
        found
    }
}

fn overridden(standard: Vec<String>, flags: Option<&[Expression]>) -> Vec<String> {
    let Some(flags) = flags else { return standard };
    let words = atoms(flags);
    let (wanted, removed) = words.split_at(words.iter().take_while(|it| *it != "\\").count());
    let mut result = Vec::new();
    for word in wanted {
        match word.as_str() {
            ":standard" => result.extend(standard.iter().cloned()),
            _ => result.push(word.clone()),
        }
    }
    result.retain(|word| !removed.contains(word));
    result
}

fn is_headed(list: &[Expression], names: &[&str]) -> bool {
    matches!(list.first(), Some(Expression::Atom(head)) if names.contains(&head.as_str()))
}

/// What follows `name` in the list that starts with it.
fn field<'a>(fields: &'a [Expression], name: &str) -> Option<&'a [Expression]> {
    fields.iter().find_map(|field| match field {
        Expression::List(list) if is_headed(list, &[name]) => Some(&list[1..]),
        _ => None,
    })
}

fn atoms(expressions: &[Expression]) -> Vec<String> {
    let each = expressions.iter().flat_map(|expression| match expression {
        Expression::Atom(atom) => vec![atom.clone()],
        // Only dune can work out what an `:include` holds.
        Expression::List(list) if is_headed(list, &[":include"]) => Vec::new(),
        Expression::List(list) => atoms(list),
    });
    each.collect()
}

/// A file that cannot be read declares nothing.
fn stanzas(file: &Path) -> Vec<Expression> {
    let text = if file.is_file() { read_text(file).unwrap_or_default() } else { String::new() };
    list(&mut text.chars().peekable(), 0)
}

/// Reads up to the `)` that closes the list.
fn list(text: &mut Peekable<Chars<'_>>, depth: usize) -> Vec<Expression> {
    let mut items = Vec::new();
    while let Some(first) = text.next() {
        match first {
            ')' => break,
            '(' if depth == MAX_NESTING => break,
            '(' => items.push(Expression::List(list(text, depth + 1))),
            ';' => while text.next_if(|c| *c != '\n').is_some() {},
            '"' => {
                let mut atom = String::new();
                while let Some(c) = text.next().filter(|c| *c != '"') {
                    atom.extend(if c == '\\' { text.next() } else { Some(c) });
                }
                items.push(Expression::Atom(atom));
            }
            blank if blank.is_whitespace() => {}
            _ => {
                let mut atom = String::from(first);
                while let Some(c) = text.next_if(|c| !c.is_whitespace() && !"()\";".contains(*c)) {
                    atom.push(c);
                }
                items.push(Expression::Atom(atom));
            }
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn a_theory_gives_its_flags_and_all_the_theories_that_it_uses() {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap();
        for (path, text) in [
            ("dune-project", "(lang dune 3.8)"),
            ("dune", "(env (_ (coq (flags :standard -w \"-all\" -vos))))"),
            ("base/dune", "(rocq.theory (name Base))"),
            ("vendor/mid/dune", "; (coq.theory (name No))\n(coq.theory (name My.Mid) (theories Base))"),
            (
                "top/dune",
                "(include_subdirs qualified)\n(coq.theory\n (name Top) (theories Stdlib My.Mid) (stdlib no)
                 (flags (:standard -indices-matter)))",
            ),
            ("top/deep/A.v", ""),
        ] {
            fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            fs::write(root.join(path), text).unwrap();
        }
        let project = Project::of(&root.join("top/deep/A.v")).unwrap();
        let options = project.options.join(" ".as_ref()).into_string().unwrap();
        assert_eq!(
            options.replace(&root.join(BUILT).display().to_string(), ""),
            "-Q /vendor/mid My.Mid -Q /base Base -R /top Top -w -all -indices-matter -noinit"
        );
        assert_eq!(project.files.len(), 3);
    }
}
