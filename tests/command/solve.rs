use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::duely;

const EXAMPLE: &str = "examples/contest.txt";

#[test]
fn the_worked_example_gives_four_however_it_is_named() {
    let text = std::fs::read(EXAMPLE).unwrap();
    for args in [&[][..], &["-"], &["solve"], &["solve", "-"], &[EXAMPLE], &["solve", EXAMPLE]] {
        assert_eq!(duely(args, text.clone()).succeeds(), "4\n");
    }
}

#[test]
fn the_schedule_follows_the_count() {
    let output = duely(&["solve", EXAMPLE, "--schedule"], "").succeeds();
    assert_eq!(output, "4\n2 0 4\n3 4 11\n5 11 14\n6 14 19\n");
}

#[test]
fn bad_input_exits_with_two_after_the_earlier_answers() {
    let run = duely(&[], "2\n\n1\n1 1\n\n2\n68\n4 9\n");
    run.fails(2, &["standard input, line 7", "68", "help:"]);
    assert_eq!(run.stdout, "1\n");
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    duely(&["no-such-file"], "").fails(2, &["no-such-file"]);
    duely(&["examples"], "").fails(2, &["examples"]);
}

fn full_size_case() -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write!(file, "1\n\n800000\n{}", "3 1999999\n".repeat(800_000)).unwrap();
    file
}

#[test]
fn a_full_size_case_gives_the_same_from_a_file_and_a_pipe() {
    let file = full_size_case();
    assert_eq!(duely(&[file.path().to_str().unwrap()], "").succeeds(), "666666\n");
    assert_eq!(duely(&[], std::fs::read(file.path()).unwrap()).succeeds(), "666666\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let file = full_size_case();
    let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
    command.arg("--schedule").arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn help_version_and_completions_are_printed() {
    assert!(duely(&["--help"], "").succeeds().contains("Examples:"));
    assert!(duely(&["--version"], "").succeeds().contains(env!("CARGO_PKG_VERSION")));
    assert!(duely(&["completions", "bash"], "").succeeds().contains("--schedule"));
}

#[test]
fn a_misspelt_command_gets_a_suggestion() {
    duely(&["plna", "orders.csv"], "").fails(2, &["'plan'"]);
}
