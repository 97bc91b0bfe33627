//! However the writing is cut short, the old file stays whole and no draft is left.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};

use crate::Folder;

/// A folder with a large book and an old plan, and the command that writes over that after `before`.
fn prepare(name: &str, before: &str) -> (Folder, Command) {
    let folder = Folder::new();
    let rows: String = (0..60_000).map(|row| format!("{},{}\n", row % 97, row * 31)).collect();
    let book = folder.write("orders.csv", &format!("q,d\n{rows}"));
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{before}; exec \"$@\""), "sh", env!("CARGO_BIN_EXE_duely")]);
    command.args(["plan", &book, "-o", &folder.write(name, "old")]);
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    (folder, command)
}

#[track_caller]
fn assert_untouched(folder: &Folder, name: &str) {
    assert_eq!(
        (fs::read_to_string(folder.path(name)).unwrap().as_str(), folder.files()),
        ("old", 2)
    );
}

#[test]
fn a_disk_with_no_room_is_an_error() {
    for name in ["plan.xlsx", "plan.csv", "plan.json", "plan.html"] {
        let (folder, mut command) = prepare(name, "ulimit -f 16");
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
        assert_untouched(&folder, name);
    }
}

/// Sends `signal` while a draft is being written.
fn signalled(signal: &str, before: &str) -> (Folder, Output) {
    let (folder, mut command) = prepare("plan.xlsx", before);
    // The first draft has its bytes while the further ones are written.
    let mut child = command.args(["-o", &folder.path("plan.xlsx")].repeat(4)).spawn().unwrap();
    let is_draft = |file: fs::DirEntry| {
        file.file_name().to_string_lossy().starts_with('.')
            && file.metadata().is_ok_and(|file| file.len() > 0)
    };
    while !folder.0.path().read_dir().unwrap().flatten().any(is_draft) {
        assert!(child.try_wait().unwrap().is_none(), "the run ended with no draft seen");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    (folder, child.wait_with_output().unwrap())
}

#[test]
fn a_request_to_terminate_ends_the_run_and_leaves_no_draft() {
    let (folder, output) = signalled("TERM", "true");
    assert_eq!(output.status.signal(), Some(15));
    assert_untouched(&folder, "plan.xlsx");
}

#[test]
fn a_run_that_ignores_a_hangup_outlives_it() {
    let (folder, output) = signalled("HUP", "trap '' HUP");
    assert!(
        output.status.success() && fs::read(folder.path("plan.xlsx")).unwrap().starts_with(b"PK")
    );
}
