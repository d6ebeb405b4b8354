//! The manual's commands run, and its links lead somewhere.

use crate::{program::Folder, support::repository};
use std::path::PathBuf;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain(["README.md", "ARCHITECTURE.md"].map(repository));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Each page has a folder of its own, so that a command can read what an earlier one wrote.
#[test]
fn the_commands_in_shell_blocks_succeed() {
    let mut count = 0;
    for (path, text) in pages() {
        let (folder, blocks) =
            (Folder::new(), text.split("```").filter_map(|block| block.strip_prefix("sh\n")));
        for line in blocks.flat_map(str::lines).filter_map(|line| line.strip_prefix("proofwire ")) {
            let words = shlex::split(line)
                .unwrap()
                .into_iter()
                .map(|word| if word.contains('/') { repository(&word) } else { word.into() });
            let outcome = folder.run(words);
            assert_eq!(outcome.status, 0, "{}: {line}: {outcome:?}", path.display());
            count += 1;
        }
    }
    assert!(count >= 15, "only {count} commands were found");
}

#[test]
fn links_lead_to_files_and_headings_and_the_readme_lists_every_page() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches(['#', ' '])
            .to_lowercase()
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    let readme = std::fs::read_to_string(repository("README.md")).unwrap();
    for (path, text) in pages() {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            name == "README.md" || readme.contains(&format!("{name})")),
            "the README does not list {name}"
        );
        let prose = text.split('`').step_by(2).collect::<String>();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.starts_with("http"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                target.exists() && (heading.is_empty() || has_heading()),
                "{name} links to {link}"
            );
        }
    }
}
