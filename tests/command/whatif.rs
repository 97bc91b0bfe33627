use serde_json::{Value, json};

use crate::duely;

const BOOK: &str = "id,quantity,due,value\nA,5,5,90\nB,2,6,30\nC,2,6,40\n";

#[test]
fn a_whatif_names_what_is_gained_and_lost() {
    let output =
        |format| duely(&["whatif", "-", "--take", "A", "--format", format], BOOK).succeeds();
    let json: Value = serde_json::from_str(&output("json")).unwrap();
    assert_eq!([&json["gained"], &json["lost"]], [&json!(["A"]), &json!(["B", "C"])]);
    assert_eq!([&json["before"]["accepted_value"], &json["after"]["accepted_value"]], [70, 90]);
    assert!(output("table").contains("-1 order, quantity +1, value +20"));
    assert!(output("csv").contains("\ngained,A,2,5,5,,90\nlost,B,"));
}

#[test]
fn a_whatif_needs_a_change_and_says_which_side_cannot_be_planned() {
    duely(&["whatif", "-"], BOOK).fails(2, &["--take"]);
    duely(&["whatif", "-", "--take", "A", "--take", "B"], BOOK)
        .fails(1, &["with the change", "--allow-late"]);
    let firm = "id,q,d,firm\nA,5,5,x\nB,2,6,x\n";
    duely(&["whatif", "-", "--drop", "B"], firm).fails(1, &["without the change"]);
}

#[test]
fn an_error_in_a_change_names_the_flag_that_made_it() {
    let whatif = |flag, text| duely(&["whatif", "-", flag, text], BOOK);
    whatif("--add-closed", "soon").fails(2, &["not a valid --add-closed"]);
    whatif("--add-shift", "Sux 6-14").fails(2, &["not a valid --add-shift"]);
    whatif("--add-closed", "2027-03-02").fails(2, &["so --add-closed means nothing"]);

    let plant = ["--start", "2027-03-01", "--rate", "1/h", "--zone", "Europe/Berlin"];
    let skipped_hour = ["whatif", "-", "--add-closed", "2027-03-28 02:30..2027-03-29"];
    duely(&[&skipped_hour[..], &plant].concat(), "quantity,due\n1,2027-04-01\n")
        .fails(2, &["--add-closed 2027-03-28 02:30 does not exist"]);
}

#[test]
fn a_promise_that_breaks_is_late_and_not_lost() {
    let book = "id,q,d,firm\nA,5,5,\nB,2,6,x\nC,2,6,x\n";
    let args = ["whatif", "-", "--take", "A", "--allow-late", "--format", "table"];
    let text = duely(&args, book).succeeds();
    assert!(text.contains("gains 1 order and costs 0 orders. It breaks 1 promise."), "{text}");
    assert!(text.contains("+1 order, quantity +5, broken promises +1"), "{text}");

    let book = "id,q,d,firm\nA,5,5,x\nB,2,6,\nC,2,6,\n";
    let args = ["whatif", "-", "--take", "B", "--take", "C", "--allow-late", "--format", "table"];
    let text = duely(&args, book).succeeds();
    assert!(text.contains("gains 2 orders and costs 0 orders. It breaks 1 promise."), "{text}");
    assert!(text.contains("Now late") && !text.contains("Lost"), "{text}");
}

#[test]
fn the_net_change_counts_the_orders_in_grace() {
    let args = ["whatif", "-", "--grace", "1", "--drop", "A", "--format", "table"];
    let text = duely(&args, "id,q,d\nA,4,4\nB,2,5\nC,2,7\n").succeeds();
    assert!(text.contains("-1 order, quantity -4, in grace -2"), "{text}");
}
