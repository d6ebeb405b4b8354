//! The commands, their output and their exit statuses.

use crate::{program::Folder, support::repository};

#[test]
fn two_step_proves_its_example() {
    let folder = Folder::new();
    folder.write("even.pwt", std::fs::read(repository("examples/even.pwt")).unwrap());
    let outcome = folder.run(["prove", "even.pwt", "--strategy", "two-step", "--json"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(outcome.statuses().iter().all(|status| status == "proved"));
}
