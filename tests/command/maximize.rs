use serde_json::{Value, json};

use crate::{Folder, duely};

const BOOK: &str = "id,quantity,due,value\nA,5,5,90.5\nB,2,6,30\nC,2,6,40.25\nD,1,6,0\n";

fn as_json(args: &[&str], book: &str) -> Value {
    serde_json::from_str(
        &duely(&[&["plan", "-", "--format", "json"], args].concat(), book).succeeds(),
    )
    .unwrap()
}

/// One due date, and huge values that are nearly equal per ton.
fn hard_book() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |_| {
        let quantity = rng.u64(1..10u64.pow(12));
        format!("{quantity},{},{}\n", 50 * 10u64.pow(12), quantity * 1000 + rng.u64(..1000))
    };
    format!("quantity,due,value\n{}", (0..200).map(row).collect::<String>())
}

#[test]
fn the_most_valuable_plan_stands_beside_the_one_with_fewest_rejections() {
    let plan = as_json(&["--maximize", "value"], BOOK);
    assert_eq!(
        ["objective", "status", "achieved", "bound"].map(|key| plan[key].clone()),
        [json!("value"), json!("optimal"), json!(90.5), json!(90.5)]
    );
    assert_eq!(plan["summary"]["accepted"], 2, "an order of no value is accepted if it fits");
    assert_eq!(
        plan["fewest_rejections"],
        json!({"accepted": 3, "accepted_quantity": 5, "accepted_value": 70.25})
    );
    let table = duely(&["plan", "-", "--maximize", "value"], BOOK).succeeds();
    assert!(
        table.contains("No plan is worth more.")
            && table.contains("Fewest rejections  3 orders, quantity 5, worth 70.25"),
        "{table}"
    );
}

#[test]
fn the_most_quantity_needs_no_values_and_keeps_firm_orders() {
    let book = "id,quantity,due,firm\nA,4.5,6,\nB,2,6,x\nC,1.5,6,\nD,3.5,6,\n";
    assert_eq!(as_json(&["--maximize", "quantity"], book)["achieved"], 5.5);
    duely(&["plan", "-", "--maximize", "value"], book).fails(2, &["no value column", "--value"]);
}

#[test]
fn a_value_that_cannot_be_read_is_a_bad_row_only_when_it_is_needed() {
    let book = format!("{BOOK}E,1,9,n/a\n");
    assert_eq!(as_json(&[], &book)["achieved"], 4);
    duely(&["plan", "-", "--maximize", "value"], &*book).fails(2, &["row 6", "n/a"]);
    assert_eq!(as_json(&["--maximize", "value", "--skip-invalid"], &book)["summary"]["skipped"], 1);
}

#[test]
fn a_quote_holds_the_most_valuable_plan() {
    assert!(duely(&["quote", "-", "1", "--maximize", "value"], BOOK).succeeds().contains("is 7."));
}

#[test]
fn the_page_compares_with_first_come_first_served_by_the_objective() {
    let folder = Folder::new();
    for (objective, lead) in [("value", "is worth 60 more"), ("quantity", "makes 3 more")] {
        let page = folder.path(&format!("{objective}.html"));
        let book = "id,q,d,value\nB,2,6,30\nA,5,5,90\n";
        duely(&["plan", "-", "--maximize", objective, "-o", &page], book).succeeds();
        let page = std::fs::read_to_string(page).unwrap();
        assert!(page.contains(&format!("This plan {lead} than first come")), "{objective}");
    }
}

#[test]
fn a_search_that_runs_out_of_time_still_writes_its_plan_and_its_gap() {
    let plan = as_json(&["--maximize", "value", "--time-limit", "0"], &hard_book());
    assert_eq!((&plan["status"], &plan["stopped"]), (&json!("feasible"), &json!("time-limit")));
    assert!(plan["achieved"].as_u64() < plan["bound"].as_u64());
    let folder = Folder::new();
    let page = folder.path("plan.html");
    let summary =
        duely(&["plan", "-", "--maximize", "value", "--time-limit", "0", "-o", &page], hard_book())
            .succeeds();
    for output in [summary, std::fs::read_to_string(page).unwrap()] {
        assert!(output.contains("a better plan may exist") && output.contains("short of the best"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_the_search_and_the_plan_is_still_written() {
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
    command.args([
        "plan",
        &folder.write("hard.csv", &hard_book()),
        "--maximize",
        "value",
        "--time-limit",
        "600",
        "--format",
        "json",
    ]);
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    // Only the search takes two seconds of processor time, even under an emulator.
    let ticks = || {
        std::fs::read_to_string(format!("/proc/{}/stat", child.id()))
            .unwrap()
            .split(' ')
            .nth(13)
            .unwrap()
            .parse::<u32>()
            .unwrap()
    };
    while ticks() < 200 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    let plan: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &plan["status"], &plan["stopped"]),
        (Some(0), &json!("feasible"), &json!("interrupted"))
    );
}
