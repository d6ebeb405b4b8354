//! Showing `\<forall>` as ∀, by the installation's own table.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

pub(super) struct Symbols(HashMap<String, char>);

impl Symbols {
    /// Without a table, symbols are shown as they are written.
    pub(super) fn of(program: &Path) -> Self {
        let table = |home: PathBuf| std::fs::read_to_string(home.join("etc/symbols")).ok();
        let beside = || Some(program.canonicalize().ok()?.parent()?.parent()?.to_owned());
        // The program may be a script that `isabelle install` has put elsewhere.
        let asked = || {
            let mut command = Command::new(program);
            let said = command
                .args(["getenv", "-b", "ISABELLE_HOME"])
                .stdin(Stdio::null())
                .output()
                .ok()?;
            Some(String::from_utf8(said.stdout).ok()?.trim().into())
        };
        Self::read(&beside().and_then(table).or_else(|| table(asked()?)).unwrap_or_default())
    }

    fn read(table: &str) -> Self {
        let entry = |line: &str| {
            let [symbol, "code:", code, ..] = line.split_whitespace().collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let code = u32::from_str_radix(code.strip_prefix("0x")?, 16).ok()?;
            Some((symbol.to_owned(), char::from_u32(code)?))
        };
        Self(table.lines().filter_map(entry).collect())
    }

    pub(super) fn shown(&self, source: &str) -> String {
        let mut shown = String::new();
        for piece in source.split_inclusive('>') {
            let (plain, symbol) = piece.split_at(piece.rfind("\\<").unwrap_or(0));
            shown += plain;
            match self.0.get(symbol) {
                Some(character) => shown.push(*character),
                None => shown += symbol,
            }
        }
        shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_symbols_with_a_code_change() {
        let symbols =
            Symbols::read("# a table\n\\<and>  code: 0x002227  group: logic\n\\<odd> group: x");
        assert_eq!(symbols.shown(r"a > b \<and> \<odd> \<"), r"a > b ∧ \<odd> \<");
    }
}
