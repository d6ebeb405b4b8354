//! What a save keeps, above all when it fails.
#![cfg(unix)]

use crate::program::Folder;
use std::{
    fs::{self, Permissions},
    os::unix::{
        fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink},
        process::CommandExt,
    },
    process::{Command, Output},
};

const OLD: &str = "the old contents";
const NOBODY: u32 = 65_534;

fn names(folder: &Folder) -> Vec<String> {
    let mut names: Vec<_> = folder
        .path()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Saves over `s.pws` where no file may grow past 512 bytes.
fn save_without_room(folder: &Folder, preamble: &str) -> Output {
    folder.write("s.pws", OLD);
    let script =
        format!("{preamble} ulimit -c 0; ulimit -f 1; exec \"$0\" export rippling -o s.pws");
    Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_proofwire")])
        .current_dir(folder.path())
        .output()
        .unwrap()
}

#[test]
fn permissions_and_links_are_kept() {
    let folder = Folder::new();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("real")).unwrap();
    folder.write("real/s.pws", OLD);
    fs::set_permissions(at("real/s.pws"), Permissions::from_mode(0o640)).unwrap();
    for (target, link) in [
        ("s.pws", "real/near.pws"),
        ("real/near.pws", "far.pws"),
        ("real/new.pws", "dangling.pws"),
        ("loop.pws", "loop.pws"),
    ] {
        symlink(target, at(link)).unwrap();
    }
    folder.must_run("export intro -o far.pws");
    folder.must_run("export intro -o dangling.pws");
    folder.must_refuse("export intro -o loop.pws", "form a loop");
    assert!(["real/near.pws", "far.pws", "dangling.pws"].iter().all(|link| at(link).is_symlink()));
    assert_eq!(folder.read("real/s.pws"), folder.read("real/new.pws"));
    assert_eq!(at("real/s.pws").metadata().unwrap().mode() & 0o777, 0o640);
}

#[test]
fn running_out_of_room_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    let output = save_without_room(&folder, "trap '' XFSZ;");
    assert_eq!(output.status.code(), Some(2));
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("s.pws: cannot write it: file too large")
    );
    assert_eq!((folder.read("s.pws"), names(&folder)), (OLD.into(), vec!["s.pws".into()]));
}

#[test]
fn a_kill_in_the_middle_of_writing_leaves_the_old_file() {
    let folder = Folder::new();
    // The system kills the program at the byte that passes the limit.
    assert_eq!(save_without_room(&folder, "").status.code(), None);
    assert_eq!(folder.read("s.pws"), OLD);
}

#[test]
fn a_read_only_folder_or_file_is_refused_by_name() {
    let folder = Folder::new();
    let (locked, program) = (folder.path().join("locked"), folder.path().join("proofwire"));
    fs::create_dir(&locked).unwrap();
    folder.write("locked/s.pws", OLD);
    // Another user may not be able to reach the program where it was built.
    folder.tool("cp", &[env!("CARGO_BIN_EXE_proofwire"), "proofwire"]);
    for (path, mode) in [(folder.path(), 0o755), (&locked.join("s.pws"), 0o666), (&locked, 0o555)] {
        fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    }
    let mut command = Command::new(program);
    if locked.metadata().unwrap().uid() == 0 {
        command.uid(NOBODY).gid(NOBODY);
    }
    let output =
        command.args(["export", "intro", "-o", "s.pws"]).current_dir(&locked).output().unwrap();
    fs::set_permissions(&locked, Permissions::from_mode(0o755)).unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("s.pws: cannot write it: permission denied"),
        "{output:?}"
    );

    fs::set_permissions(locked.join("s.pws"), Permissions::from_mode(0o444)).unwrap();
    folder.must_refuse("export intro -o locked/s.pws", "the file is read-only");
    folder.must_refuse("export intro -o nowhere/s.pws", "its folder does not exist");
    assert_eq!(folder.read("locked/s.pws"), OLD);
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let folder = Folder::new();
    folder.tool("mkfifo", &["pipe.dot"]);
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| folder.read("pipe.dot"));
        folder.must_run("export intro -o pipe.dot");
        assert!(reader.join().unwrap().starts_with("digraph"));
    });
    assert!(folder.path().join("pipe.dot").metadata().unwrap().file_type().is_fifo());
}
