use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use tempfile::TempDir;

use crate::{EXAMPLE, Server, edit, open};

const HISTORY: &str = "duely-workspace.json";

/// Every file under a `folder`.
fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// A workspace with the example in it, planned.
fn saved() -> TempDir {
    let folder = TempDir::new().unwrap();
    Server::in_workspace(folder.path(), &EXAMPLE).get("plan");
    folder
}

fn refusal(folder: &Path) -> String {
    let output = open().arg("--workspace").arg(folder).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_workspace_of_format_1_opens_whole() {
    let (stored, folder) = (Path::new("tests/workbench/FORMAT_1"), TempDir::new().unwrap());
    for file in files(&stored.join("workspace")) {
        let copy = folder.path().join(file.strip_prefix(stored.join("workspace")).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(&file, copy).unwrap();
    }
    let server = Server::in_workspace(folder.path(), &[]);
    let expected: serde_json::Value =
        serde_json::from_slice(&fs::read(stored.join("plan.json")).unwrap()).unwrap();
    let plan = server.download("json").json();
    for key in ["id", "status", "line", "start", "end", "parts"] {
        let column = |plan: &serde_json::Value| -> Vec<_> {
            plan["orders"].as_array().unwrap().iter().map(|order| order[key].clone()).collect()
        };
        assert_eq!(column(&plan), column(&expected), "{key}");
    }
    assert!(server.ask("GET /published/1/page", "").text().contains("Production plan"));
    for step in server.get("history")["steps"].as_array().unwrap() {
        server.run(json!({ "do": "go-to", "step": step["id"] })).json();
        if let Some(headline) = step["headline"].as_str() {
            assert!(server.get("plan")["answer"].as_str().unwrap().contains(headline));
        }
    }
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_it() {
    use std::os::unix::fs::PermissionsExt;

    let parent = TempDir::new().unwrap();
    let folder = parent.path().join("new");
    Server::in_workspace(&folder, &EXAMPLE).run(json!({ "do": "publish" })).json();
    for path in files(&folder).into_iter().chain([folder.join("duely-files"), folder]) {
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o077, 0, "{path:?}");
    }
}

#[test]
fn a_second_command_cannot_have_it() {
    let folder = saved();
    let first = Server::in_workspace(folder.path(), &[]);
    assert!(refusal(folder.path()).contains("is in use by another `duely open`"));
    drop(first);
    assert_eq!(Server::in_workspace(folder.path(), &[]).get("desk")["isResumed"], true);
}

#[cfg(target_os = "linux")]
#[test]
fn a_second_command_that_names_no_workspace_works_unsaved_and_says_so() {
    let data = TempDir::new().unwrap();
    let start = || Server::spawn(open().env("XDG_DATA_HOME", data.path()));
    let (first, second) = (start(), start());
    first.give("first.csv", "qty,due\n1,1");
    second.give("second.csv", "qty,due\n2,2");
    assert_eq!(first.get("pulse")["trouble"], json!(null));
    assert!(
        second.get("pulse")["trouble"]
            .as_str()
            .unwrap()
            .starts_with("Nothing that you do here is saved")
    );
    assert_eq!(second.download("json").json()["achieved"], 1);
    drop((first, second));
    assert_eq!(start().get("desk")["book"], "first.csv");
}

#[test]
fn a_damaged_one_is_set_aside_with_every_file() {
    type Damage = fn(&Path);
    let damages: [Damage; 5] = [
        |folder| fs::write(folder.join(HISTORY), "{\"format\": 1, \"rev").unwrap(),
        |folder| fs::remove_file(folder.join(HISTORY)).unwrap(),
        |folder| fs::remove_file(&files(&folder.join("duely-files"))[0]).unwrap(),
        |folder| {
            let file = &files(&folder.join("duely-files"))[0];
            fs::write(file, vec![b'x'; fs::read(file).unwrap().len()]).unwrap();
        },
        |folder| {
            let history = fs::read_to_string(folder.join(HISTORY)).unwrap();
            fs::write(folder.join(HISTORY), history.replace("\"sha256\":\"", "\"sha256\":\"../"))
                .unwrap();
        },
    ];
    for damage in damages {
        let folder = saved();
        damage(folder.path());
        let before = files(folder.path()).len();
        let server = Server::in_workspace(folder.path(), &[]);
        assert!(server.get("desk")["damage"].as_str().unwrap().contains("damaged-1"));
        server.give("a.csv", "qty,due\n1,1");
        // The lock stays where it is.
        assert_eq!(files(&folder.path().join("damaged-1")).len(), before - 1);
    }
}

#[test]
fn damage_is_told_even_if_a_named_book_is_missing() {
    let folder = saved();
    fs::write(folder.path().join(HISTORY), "{").unwrap();
    let output = open().arg("--workspace").arg(folder.path()).arg("missing.csv").output().unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8(output.stderr).unwrap().contains("damaged-1"));
}

#[test]
fn a_newer_one_is_left_alone() {
    let folder = saved();
    fs::write(folder.path().join(HISTORY), "{\"format\": 2}").unwrap();
    assert!(refusal(folder.path()).contains("is in format 2"));
    assert_eq!(fs::read_to_string(folder.path().join(HISTORY)).unwrap(), "{\"format\": 2}");
}

#[test]
fn work_that_cannot_be_saved_goes_on_and_is_saved_later() {
    let folder = saved();
    let server = Server::in_workspace(folder.path(), &[]);
    let [files, away] = ["duely-files", "away"].map(|name| folder.path().join(name));
    server.run(edit("clear", json!({}))).json();
    fs::rename(&files, &away).unwrap();
    fs::write(&files, "in the way").unwrap();

    server.give("new.csv", "qty,due\n1,1");
    assert!(server.get("pulse")["trouble"].as_str().unwrap().contains("is not saved"));
    assert_eq!(server.download("json").json()["achieved"], 1);

    fs::remove_file(&files).unwrap();
    fs::rename(&away, &files).unwrap();
    server.run(json!({ "do": "save" })).json();
    assert_eq!(server.get("pulse")["trouble"], json!(null));
    drop(server);
    assert_eq!(Server::in_workspace(folder.path(), &[]).get("desk")["book"], "new.csv");
}

#[test]
fn it_keeps_a_hundred_changes_with_their_files_and_every_published_plan() {
    let folder = TempDir::new().unwrap();
    let server = Server::in_workspace(folder.path(), &[]);
    server.give("a.csv", "id,qty,due\nA,1,1");
    server.run(json!({ "do": "publish" })).json();
    for due in 2..130 {
        server.give("a.csv", format!("id,qty,due\nA,1,{due}"));
    }
    assert_eq!(server.get("history")["steps"].as_array().unwrap().len(), 101);
    assert_eq!(files(&folder.path().join("duely-files")).len(), 101 + 3);
    assert_eq!(server.ask("GET /published/1/workbook", "").status, 200);
}

#[test]
fn naming_the_same_files_again_loses_no_edit() {
    let folder = saved();
    let edited = Server::in_workspace(folder.path(), &EXAMPLE)
        .run(edit("plant", json!({ "values": { "rate": "1t/h" } })));
    assert_eq!(Server::in_workspace(folder.path(), &EXAMPLE).get("desk"), edited.json());
}

#[test]
fn naming_the_examples_files_after_trying_it_gives_its_plant() {
    let folder = TempDir::new().unwrap();
    Server::in_workspace(folder.path(), &[]).run(json!({ "do": "example" })).json();
    assert_eq!(
        Server::in_workspace(folder.path(), &EXAMPLE).get("desk")["plant"]["rate"],
        "120t/h"
    );
}
