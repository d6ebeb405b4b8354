//! No verdict of the built-in prover says more than is known.

use crate::program::Folder;
use serde_json::json;

#[test]
fn a_proof_that_rests_on_termination_says_so_everywhere() {
    let folder = Folder::new();
    folder.write(
        "a.pwt",
        "fun down : Int -> Int | down i = if i <= 0 then 0 else down (i - 1)
         theorem lands: down i = 0  theorem plain: 1 + 1 = 2",
    );
    let text = folder.run(["prove", "a.pwt", "--record", "a.pwr"]);
    let lines: Vec<_> = text.stdout.lines().collect();
    assert!(lines[0].starts_with("proved if down terminates: a.pwt: lands"), "{text:?}");
    assert!(lines[1].starts_with("proved  a.pwt: plain"), "{text:?}");
    assert_eq!(
        (lines[2], text.status),
        ("2 of 2 proved, 1 of them only if functions terminate", 0)
    );

    let strict = folder.run(["prove", "a.pwt", "--json", "--strict"]);
    assert_eq!((strict.status, strict.statuses()), (1, vec!["proved".to_owned(); 2]));
    assert_eq!(strict.rows()[0]["if_terminates"], json!(["down"]));
    assert!(strict.rows()[1].get("if_terminates").is_none());

    assert_eq!(folder.run(["export", "a.pwr", "-o", "a.html"]).status, 0);
    let page = folder.read("a.html");
    assert!(page.contains("Proved if down terminates.") && page.contains("provisional"));
}
