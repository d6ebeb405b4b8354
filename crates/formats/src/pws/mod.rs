//! The `.pws` strategy file: JSON, with a line for each box and each wire.

mod convert;
mod layout;
#[cfg(test)]
mod schema;
mod stored;

use crate::FileError;
use proofwire_core::{Strategy, did_you_mean};
use serde_json::value::RawValue;
use std::{collections::HashMap, path::Path};

/// The newest version that is read. A strategy is written in the oldest that can hold it.
pub const FORMAT: u64 = 2;

/// `path` only names the file in errors.
pub fn read(path: &Path, text: &str) -> Result<Strategy, FileError> {
    let located = |error| json_error(path, text, &error);
    // The version comes first, since a newer file may have keys that would pass for mistakes.
    match serde_json::from_str::<stored::Version>(text).map_err(located)?.format {
        // Reading on finds the key that was misspelt, or says that it is missing.
        Some(1..=FORMAT) | None => {}
        Some(0) => return Err(FileError::new(path, "there is no format 0")),
        Some(newer) => {
            let message = format!(
                "this file has format {newer}, and this Proofwire reads up to format {FORMAT}: it needs a newer one"
            );
            return Err(FileError::new(path, message));
        }
    }
    convert::to_model(serde_json::from_str(text).map_err(located)?)
        .map_err(|mistake| FileError::at(path, text, locate(text, &mistake.path), mistake.message))
}

/// The byte offset of a value in a text that is known to parse.
fn locate(text: &str, path: &[String]) -> usize {
    let found = path.iter().try_fold(text.trim_start(), |outer, step| {
        let inner: &RawValue = match outer.starts_with('[') {
            true => serde_json::from_str::<Vec<_>>(outer)
                .ok()?
                .get(step.parse::<usize>().ok()?)
                .copied()?,
            false => serde_json::from_str::<HashMap<String, _>>(outer).ok()?.remove(step)?,
        };
        Some(inner.get())
    });
    found.map_or(0, |value| value.as_ptr().addr() - text.as_ptr().addr())
}

/// The same strategy always gives the same text.
pub fn write(strategy: &Strategy) -> String {
    let strategy = strategy.downgraded().unwrap_or_else(|| strategy.upgraded());
    layout::to_text(&convert::from_model(&strategy))
}

/// Places serde's message in the text, and adds the nearest key to one about an unknown key.
#[doc(hidden)]
pub fn json_error(path: &Path, text: &str, error: &serde_json::Error) -> FileError {
    let full = error.to_string();
    let mut message =
        full.rsplit_once(" at line ").map_or(full.as_str(), |(message, _)| message).to_owned();
    if let Some((unknown, known)) =
        message.strip_prefix("unknown field `").and_then(|rest| rest.rsplit_once("`, expected "))
    {
        message = format!(
            "unknown key `{unknown}`, expected {known}{}",
            did_you_mean(unknown, known.split('`').skip(1).step_by(2))
        );
    }
    let message = match (message.as_str(), message.strip_prefix("EOF while parsing ")) {
        (_, Some(what)) => format!("the file ends in the middle of {what}"),
        ("recursion limit exceeded", _) => "it nests deeper than the limit of 128".into(),
        ("trailing comma", _) => "JSON allows no comma after the last item".into(),
        _ => message.replacen("missing field", "missing key", 1),
    };
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    FileError::at(path, text, line_start + error.column().saturating_sub(1), message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bundled::STRATEGIES;
    use proofwire_core::Point;

    fn error(text: &str) -> String {
        read(Path::new("x.pws"), text).unwrap_err().to_string()
    }

    fn with_graph(graph: &str) -> String {
        format!(
            "{{\"format\": 1, \"main\": \"m\",\n\"tactics\": {{\"m\": {{\"graphs\": [{graph}]}}}}}}"
        )
    }

    #[test]
    fn strategies_survive_writing_and_moving_a_box_changes_one_line() {
        for bundled in STRATEGIES {
            let mut strategy = bundled.open().unwrap();
            let before = write(&strategy);
            assert_eq!(read(Path::new("x"), &before).unwrap(), strategy);
            strategy.graph_mut(&strategy.main_graph()).unwrap().boxes[0].at =
                Some(Point { x: 0.1, y: -7.0 });
            let after = write(&strategy);
            assert_eq!(before.lines().zip(after.lines()).filter(|(a, b)| a != b).count(), 1);
        }
    }

    #[test]
    fn only_what_needs_format_2_is_written_in_it() {
        let graph = r#"{"boxes": {"a": {"tactic": "pay $x", "args": ["$$"]}},
            "wires": [{"from": "in:0", "to": "a", "type": "first(a); p(\"?y $\")"}]}"#;
        let literal = read(Path::new("x"), &with_graph(graph)).unwrap();
        assert!(write(&literal).contains("\"format\": 1"));
        assert_eq!(write(&literal.upgraded()), write(&literal));

        let mut once = literal;
        once.tactics[0].once = true;
        assert!(write(&once).contains("\"format\": 2"));
        assert_eq!(read(Path::new("x"), &write(&once)).unwrap(), *once.upgraded());
    }

    #[test]
    fn dots_counts_and_sources_are_kept() {
        let graph = r#"{"boxes": {"a": {"identity": true, "repeat": true, "once": true},
            "b": {"tactic": "t", "subgoals": 2, "source": "C:/A.v:12"},
            "c": {"tactic": "t", "least_subgoals": 1, "progress": true}}}"#;
        assert!(error(&with_graph(graph)).contains("the key `repeat` needs"));
        let text = with_graph(graph).replace(r#""format": 1"#, r#""format": 2"#);
        let strategy = read(Path::new("x"), &text).unwrap();
        let boxes = &strategy.tactics[0].graphs[0].boxes;
        assert_eq!(boxes["a"].dot, proofwire_core::Dot::RepeatOnce);
        assert_eq!(boxes["b"].source.as_ref().map(|it| (&*it.file, it.line)), Some(("C:/A.v", 12)));
        assert_eq!(read(Path::new("x"), &write(&strategy)).unwrap(), strategy);
        assert!(
            error(&text.replace(r#""subgoals": 2"#, r#""once": true"#))
                .contains("only an identity")
        );
    }

    #[test]
    fn mistakes_are_named() {
        assert!(error(r#"{"format": 3, "novel": 1}"#).contains("format 3"));
        assert!(error(r#"{"fromat": 1}"#).contains("did you mean `format`"));
        for (graph, says) in [
            (r#"{"wries": []}"#, "x.pws:2:"),
            (r#"{"wries": []}"#, "did you mean `wires`"),
            (r#"{"search": "dpeth"}"#, "did you mean `depth`"),
            (
                r#"{"boxes": {"a": {"identity": true}, "a": {"identity": true}}}"#,
                "`a` occurs twice",
            ),
            (r#"{"boxes": {"a": {"identity": true, "tactic": "t"}}}"#, "exactly one of"),
            (
                r#"{"boxes": {"route": {"identity": true}}, "wires": [{"from": "in:0", "to": "ruote"}]}"#,
                "did you mean `route`",
            ),
            (r#"{"wires": [{"from": "out:0", "to": "out:1"}]}"#, "cannot start at"),
            (r#"{"wires": [{"from": "in:0", "to": "nowhere"}]}"#, "x.pws:2:64:"),
            (r#"{"boxes": {"a": {"identity": true}, "b": {}}}"#, "x.pws:2:71:"),
            (r#"{"boxes": {"a": {"tactic": "t", "at": [1e300, 0]}}}"#, "past the limit"),
            (r#"{"name": "n"}"#, "the key `name` needs \"format\": 2"),
            (
                r#"{"wires": [{"from": "in:0", "to": "out:0", "when": "faild"}]}"#,
                "did you mean `failed`",
            ),
            (r#"{"boxes": []}"#, "expected an object"),
        ] {
            assert!(error(&with_graph(graph)).contains(says), "{}", error(&with_graph(graph)));
        }
    }
}
