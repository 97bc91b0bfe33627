//! Every subcommand and flag.

use std::fs::{self, File};
use std::process::Command;

use serde_json::{Value, json};

use crate::{FLAGS, FOLDER, command, json, order, printed};

fn with_every_flag(args: &str) -> Command {
    let mut command = command(args);
    command.args(FLAGS.map(|(name, text)| match text {
        "true" => format!("--{name}"),
        _ => format!("--{name}={text}"),
    }));
    command.args(["--sheet", "Orders"]);
    command
}

fn fields(object: &Value, keys: &str) -> Value {
    keys.split(' ').map(|key| object[key].clone()).collect()
}

#[test]
fn every_flag_of_a_plan_keeps_its_meaning() {
    let plan = json(&printed(&mut with_every_flag("plan items.csv --format json")));
    assert_eq!(fields(&plan["summary"], "orders accepted skipped"), json!([4, 3, 1]));
    assert_eq!(fields(&plan["then"], "objective achieved"), json!(["value", 35]));
    assert_eq!(
        fields(order(&plan, "A/1"), "quantity firm product carried line setup end"),
        json!([60, true, "Coil", {"Note": "rush"}, "1", 0, "2027-03-01T07:00:00+01:00"])
    );
    assert_eq!(
        fields(order(&plan, "B/2"), "customer line release due"),
        json!(["Brio", "2", "2027-03-02T00:00:00+01:00", "2027-03-02T17:00:00+01:00"])
    );
    assert_eq!(order(&plan, "F/1")["reason"], "dropped");

    // Either may run first, once the line has opened. The set-up of the second lies between them.
    let both = |key: &str| ["B/1", "B/2"].map(|id| order(&plan, id)[key].clone());
    assert!(both("start").contains(&json!("2027-03-02T08:00:00+01:00")));
    assert!(both("end").contains(&json!("2027-03-02T10:40:00+01:00")));
    assert!(both("setup").contains(&json!(2400)) && both("setup").contains(&json!(600)));
}

#[test]
fn a_quote_and_a_whatif_take_every_flag_of_a_plan() {
    let quote = "quote items.csv 60t --by 2027-03-05 --of Plate --format json";
    assert_eq!(json(&printed(&mut with_every_flag(quote)))["possible"], true);
    let whatif = json(&printed(&mut with_every_flag("whatif items.csv --format json")));
    assert_eq!(fields(&whatif, "gained lost"), json!([[], ["F/1"]]));
}

#[test]
fn each_answer_comes_in_every_format_and_for_every_objective() {
    let rest = "--plant plant.toml --keep plan.json --allow-late --drop O";
    for question in ["plan orders.csv", "quote orders.csv 300", "whatif orders.csv"] {
        for format in ["table", "csv", "json"] {
            let args = format!("{question} {rest} --format {format}");
            assert!(!printed(&mut command(&args)).is_empty());
        }
    }
    for objective in ["orders", "value", "quantity", "orders,value", "orders,quantity"] {
        printed(&mut command(&format!("plan orders.csv {rest} --maximize {objective}")));
    }
}

#[test]
fn a_plan_is_written_to_every_kind_of_file() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["p.csv", "p.json", "p.xlsx", "p.html"].map(|name| folder.path().join(name));
    let mut plan = command("plan orders.csv --plant plant.toml --allow-late");
    for (flag, path) in ["-o", "--output", "-o", "-o"].iter().zip(&paths) {
        plan.arg(flag).arg(path);
    }
    printed(&mut plan);
    assert!(paths.iter().all(|path| !fs::read(path).unwrap().is_empty()));
}

#[test]
fn the_exit_status_tells_a_refusal_from_bad_input() {
    for (args, status) in [
        ("plan orders.csv", 1),
        ("quote orders.csv 9000 --by 2027-03-02 --allow-late", 1),
        ("quote orders.csv 1 --of Wire --allow-late", 2),
        ("whatif orders.csv --allow-late", 2),
    ] {
        let output = command(args).args(["--plant", "plant.toml"]).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{args}");
    }
}

#[test]
fn the_contest_format_is_answered_with_and_without_its_subcommand() {
    for (args, answer) in [
        ("cases.txt", "1\n"),
        ("solve -", "1\n"),
        ("--schedule", "1\n1 0 2\n"),
        ("solve cases.txt --schedule", "1\n1 0 2\n"),
    ] {
        let cases = File::open(format!("{FOLDER}/cases.txt")).unwrap();
        assert_eq!(printed(command(args).stdin(cases)), answer);
    }
}

#[test]
fn help_the_version_and_completions_are_printed() {
    let shells = ["bash", "elvish", "fish", "powershell", "zsh"];
    let scripts = shells.map(|shell| format!("completions {shell}"));
    let others = ["-h", "--help", "help", "help whatif", "plan -h", "-V", "--version"];
    for args in scripts.iter().map(String::as_str).chain(others) {
        assert!(printed(&mut command(args)).contains("duely"), "{args}");
    }
}

#[cfg(feature = "workbench")]
#[test]
fn the_workbench_prints_its_address() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let mut open = command("open orders.csv --plant plant.toml --port 0 --no-browser");
    let mut child = open.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let address = BufReader::new(child.stdout.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(address.unwrap().unwrap().starts_with("http://"));
}
