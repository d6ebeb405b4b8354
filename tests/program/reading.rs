//! Files as people save them, files past a limit, and files of every released version.

use crate::{
    program::Folder,
    support::{repository, skip},
};
use proofwire_formats::{MAX_FILE_BYTES, bundled::STRATEGIES, open_strategy, pws};
use proofwire_runner::Recording;
use std::process::Command;

/// The same text as other editors and systems would save it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        wide(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        windows.into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_reader_gives_the_same_result_however_a_file_was_saved() {
    let folder = Folder::new();
    let sample = |path: &str| std::fs::read_to_string(repository(path)).unwrap();
    let tip = "; café\n(declare-datatype Nat ((Z) (S (p Nat))))\n(prove :named same (forall ((n Nat)) (= (S n) (S n))))\n";
    for (extension, text) in [
        ("pws", sample("tests/fixtures/strategy-1.pws").replace("Every", "Évery")),
        ("psgraph", sample("tests/fixtures/document.psgraph").replace("Two ways", "Deux façons")),
        ("pwr", sample("tests/fixtures/recording-1.pwr")),
        ("pwt", "-- café\ndata Nat = Z | S Nat\ntheorem same: forall n. S n = S n\n".into()),
        ("smt2", tip.into()),
    ] {
        let result = |name: &str, bytes: &[u8]| {
            folder.write(name, bytes);
            if matches!(extension, "pwt" | "smt2") {
                let row = folder.run(["prove", name, "--json"]).rows().remove(0);
                return format!("{} {}", row["name"], row["status"]);
            }
            assert_eq!(folder.run(["export", name, "-o", "out.pws"]).status, 0, "{name}");
            folder.read("out.pws")
        };
        let clean = result(&format!("clean.{extension}"), text.as_bytes());
        assert!(clean == "\"same\" \"proved\"" || clean.contains("\"tactics\""), "{clean}");
        for (number, bytes) in variants(&text).iter().enumerate() {
            assert_eq!(
                result(&format!("mon été {number}.{}", extension.to_uppercase()), bytes),
                clean,
                "{extension} {number}"
            );
        }
    }
}

#[test]
fn input_past_a_limit_is_refused_by_name() {
    let folder = Folder::new();
    let deep =
        |open: &str, close: &str| format!("{}x{}", open.repeat(200_000), close.repeat(200_000));
    let array = deep("[", "]").replace('x', "");
    folder.write("deep.pws", format!(r#"{{"format": 1, "main": {array}}}"#));
    folder.must_refuse("check deep.pws", "expected a string");
    folder.write("deep.psgraph", format!(r#"{{"dir_edges": {{}}, "other": {array}}}"#));
    folder.must_refuse("check deep.psgraph", "nests deeper than the limit of 128");
    folder.write("deep.pwr", format!(r#"{{"recording": 1, "strategy": {array}}}"#));
    folder.must_refuse("export deep.pwr -o out.svg", "nests deeper than the limit of 128");
    folder.write("deep.pwt", format!("theorem t: {}", deep("(", ")")));
    folder.write("deep.smt2", format!("(prove {})", deep("(not ", ")")));
    for name in ["deep.pwt", "deep.smt2"] {
        let outcome = folder.run(["prove", name, "--json"]);
        assert!(outcome.status == 2 && outcome.stdout.contains("limit"), "{outcome:?}");
    }
    let wire = format!(r#"{{"from": "in:0", "to": "out:0", "type": "{}"}}"#, deep("not(", ")"));
    folder.write("type.pws", format!(r#"{{"format": 1, "main": "m", "tactics": {{"m": {{"graphs": [{{"wires": [{wire}]}}]}}}}}}"#));
    assert!(
        folder.run(["check", "type.pws", "--json"]).stdout.contains("nests deeper than the limit")
    );
    std::fs::File::create(folder.path().join("huge.pws"))
        .unwrap()
        .set_len(MAX_FILE_BYTES + 1)
        .unwrap();
    folder.must_refuse("check huge.pws", "larger than the limit of 256 MiB");
}

#[test]
fn a_file_that_cannot_be_opened_is_named_with_the_cause() {
    let folder = Folder::new();
    folder.write("empty.pws", "\n");
    folder.write("binary.pws", [1, 2, 0, 0, 3]);
    folder.write("cut.pws", "{\"format\": 1,\n \"main\": \"m");
    folder.take("examples/even.pwt");
    for (name, says) in [
        ("empty.pws", "empty.pws: the file is empty"),
        ("emtpy.pws", "did you mean `empty.pws`"),
        ("binary.pws", "not a text file"),
        ("cut.pws", "cut.pws:2:11: the file ends in the middle of a string"),
        ("even.pwt", "holds theorems"),
        (".", "cannot read it"),
    ] {
        folder.must_refuse(&format!("check {name}"), says);
    }
}

#[test]
fn a_fixture_of_every_format_version_opens() {
    for version in 1..=pws::FORMAT {
        let strategy =
            open_strategy(&repository(&format!("tests/fixtures/strategy-{version}.pws"))).unwrap();
        assert_eq!(
            (proofwire_core::validate(&strategy), strategy.graphs().count()),
            (Vec::new(), 3)
        );
    }
    for version in 1..=Recording::FORMAT {
        let recording =
            Recording::open(&repository(&format!("tests/fixtures/recording-{version}.pwr")))
                .unwrap();
        assert!(!recording.runs[0].trace.steps().is_empty());
    }
    let newest = repository(&format!("tests/fixtures/strategy-{}.pws", pws::FORMAT));
    assert_eq!(
        pws::write(&open_strategy(&newest).unwrap()),
        proofwire_formats::read_text(&newest).unwrap()
    );
}

#[test]
fn the_schema_accepts_what_we_write_and_refuses_what_we_refuse() {
    // Debian's package serves Debian's interpreter, which need not be the first on the path.
    let has_module = |python: &&str| {
        Command::new(python)
            .args(["-c", "import jsonschema"])
            .output()
            .is_ok_and(|it| it.status.success())
    };
    let Some(python) = ["python3", "/usr/bin/python3"].into_iter().find(has_module) else {
        return skip("Python's jsonschema is not installed");
    };
    let folder = Folder::new();
    folder.take("docs/pws.schema.json");
    let fixture = std::fs::read_to_string(repository("tests/fixtures/strategy-1.pws")).unwrap();
    let spoilt = [
        ("\"bends\"", "\"bend\""),
        ("breadth", "widest"),
        ("\"identity\": true", "\"identity\": false"),
        ("\"format\": 1", "\"format\": 3"),
        ("[0, 0]", "[0]"),
    ];
    let written = STRATEGIES.iter().map(|bundled| pws::write(&bundled.open().unwrap()));
    let texts: Vec<_> = written
        .chain(spoilt.map(|(right, wrong)| fixture.replace(right, wrong)))
        .chain([fixture.clone()])
        .collect();
    folder.write("all.json", format!("[{}]", texts.join(",")));
    let script = "import json, jsonschema
validator = jsonschema.Draft202012Validator(json.load(open('pws.schema.json')))
print(json.dumps([validator.is_valid(each) for each in json.load(open('all.json'))]))";
    let verdicts: Vec<bool> = serde_json::from_str(&folder.tool(python, &["-c", script])).unwrap();
    assert_eq!(
        verdicts,
        texts.iter().map(|text| pws::read("x".as_ref(), text).is_ok()).collect::<Vec<_>>()
    );
    assert_eq!(verdicts.iter().filter(|is_valid| !**is_valid).count(), spoilt.len());
}
