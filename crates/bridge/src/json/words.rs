//! Splitting the user's command into a program and its arguments.

/// As a shell would, except that on Windows, or in a command that has a path such as `C:\bin`, a
/// backslash is only itself. `None` if a quote is left open.
pub(super) fn split(command: &str) -> Option<Vec<String>> {
    let has_drive = command.split([' ', '\t', '"', '=']).any(
        |word| matches!(word.as_bytes(), [letter, b':', b'\\', ..] if letter.is_ascii_alphabetic()),
    );
    if !cfg!(windows) && !has_drive {
        return shlex::split(command);
    }
    let (mut escaped, mut quote) = (String::new(), None);
    for character in command.chars() {
        match (character, quote) {
            ('"' | '\'', None) => quote = Some(character),
            (_, Some(open)) if character == open => quote = None,
            ('\\', None | Some('"')) => escaped.push('\\'),
            _ => {}
        }
        escaped.push(character);
    }
    shlex::split(&escaped)
}

#[cfg(test)]
mod tests {
    fn check(command: &str, expected: &[&str]) {
        assert_eq!(super::split(command).unwrap_or_default(), expected, "{command}");
    }

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        check(r"C:\tools\new\prover.exe .\a.py", &[r"C:\tools\new\prover.exe", r".\a.py"]);
        check(r#""C:\Program Files\it's\" \\host\x"#, &[r"C:\Program Files\it's\", r"\\host\x"]);
        check(r"py --dir=d:\x 'e:\y z'", &["py", r"--dir=d:\x", r"e:\y z"]);
    }

    #[test]
    #[cfg(not(windows))]
    fn elsewhere_a_backslash_escapes() {
        check(r#"my\ prover "a \"b\"" 'C:\x'"#, &["my prover", r#"a "b""#, r"C:\x"]);
    }
}
