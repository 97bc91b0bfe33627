//! The README and the manual: their commands run as typed, and their links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Folder;

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "docs/guides", "docs/reference", "docs/methods"];
    let files = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let paths = files.map(|file| file.unwrap().path()).chain(["README.md".into()]);
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

/// A page's blocks of code, each with its language. A line that goes on in the next is joined.
fn blocks(page: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(page).unwrap().replace("\\\n", "");
    let blocks = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    blocks.map(|(language, code)| (language.into(), code.into())).collect()
}

/// Gives whether it succeeds, and all that it prints.
fn run(command: &str, folder: &Folder) -> (bool, String) {
    let script = format!("exec 2>&1; duely() {{ \"$0\" \"$@\"; }}; {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_duely")]);
    let output = shell.current_dir(folder.path("")).env("COLUMNS", "100").output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn each_command_runs_as_typed_and_prints_what_is_shown() {
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::new();
        let examples = fs::canonicalize("examples").unwrap();
        std::os::unix::fs::symlink(examples, folder.path("examples")).unwrap();
        for (language, code) in blocks(&page) {
            if language == "console" {
                let (command, shown) = code.trim_start_matches("$ ").split_once('\n').unwrap();
                let (has_succeeded, output) = run(command, &folder);
                let shown: Vec<&str> = shown.lines().filter(|line| line.trim() != "…").collect();
                assert!(has_succeeded || !shown.is_empty(), "{page:?}: {output}");
                for line in shown {
                    assert!(output.lines().any(|real| real == line), "{page:?}: {line}\n{output}");
                }
                commands += 1;
            }
            let is_run =
                |line: &&str| line.starts_with("duely ") && !line.starts_with("duely open");
            for command in code.lines().filter(|_| language == "sh").filter(is_run) {
                let (has_succeeded, output) = run(command, &folder);
                assert!(has_succeeded, "{page:?}: {command}\n{output}");
                commands += 1;
            }
        }
    }
    assert!(commands > 25, "{commands}");
}

#[test]
fn each_link_leads_to_a_file_and_to_a_heading_in_it() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches(['#', ' '])
            .chars()
            .filter(|letter| letter.is_alphanumeric() || " -".contains(*letter));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?}: {link}");
            if !heading.is_empty() {
                let target = fs::read_to_string(target).unwrap();
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|line| anchor(line) == heading), "{page:?}: {link}");
            }
        }
    }
}
