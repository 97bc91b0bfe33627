//! What the second release promised beyond the first. These files are never edited: a change that
//! fails here breaks someone's program.
//!
//! Another equally good plan, a reworded sentence and an added key or column are no break, so nothing
//! here depends on them. No two sets of the orders in `orders.csv` have the same value, which leaves
//! one best set to accept.

mod api;
mod command;
mod outputs;

use std::process::{Command, Output};

const FOLDER: &str = "tests/release_2";

/// Every flag that `plan`, `quote` and `whatif` share and that opens no file, for `items.csv`.
const FLAGS: [(&str, &str); 42] = [
    ("maximize", "orders,value"),
    ("time-limit", "60"),
    ("gap", "0"),
    ("allow-late", "true"),
    ("running", "A/1@1"),
    ("take", "customer=Brio"),
    ("drop", "F/1"),
    ("add-shift", "Sat 06:00-14:00@2"),
    ("add-closed", "2027-03-02 06:00..2027-03-02 08:00@2"),
    ("start", "2027-03-01 06:00"),
    ("rate", "60t/h"),
    ("zone", "Europe/Berlin"),
    ("shift", "Mon-Fri 06:00-22:00"),
    ("closed", "2027-03-04"),
    ("until", "2027-03-31"),
    ("due-time", "17:00"),
    ("lines", "2"),
    ("setup", "10min"),
    ("changeover", "0:30"),
    ("last-product", "Coil"),
    ("quantity", "Amount"),
    ("due", "By"),
    ("id", "Ref"),
    ("id", "2"),
    ("customer", "Who"),
    ("firm", "Sure"),
    ("value", "Worth"),
    ("product", "What"),
    ("carry", "Note"),
    ("status", "Stage"),
    ("made", "Done"),
    ("release", "From"),
    ("duration", "Takes"),
    ("fixed-line", "On"),
    ("together", "Lot"),
    ("fill-down", "true"),
    ("delimiter", ";"),
    ("decimal", "comma"),
    ("encoding", "utf-8"),
    ("date-format", "%d.%m.%Y"),
    ("where", "Site=North"),
    ("skip-invalid", "true"),
];

fn command(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
    command.current_dir(FOLDER).args(args.split(' '));
    command
}

/// What a command prints, once it has succeeded.
#[track_caller]
fn printed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?}: {}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

#[track_caller]
fn order<'a>(plan: &'a serde_json::Value, id: &str) -> &'a serde_json::Value {
    plan["orders"].as_array().unwrap().iter().find(|order| order["id"] == id).expect(id)
}
