//! `--take`, `--drop`, `--running`, and changes to the plant.

use duely::ProblemKind::{Ambiguous, Setting};
use serde_json::json;

use crate::*;

const BOOK: &str = "Order,Sold-to party,Region,Tons,Due,Value\nA,Acme,North,5,5,90\nB,Brio,South,2,6,30\nC,Brio,South,2,6,40\n";

#[test]
fn an_order_is_taken_by_its_id_or_by_a_test_of_any_column() {
    for which in
        ["A", "a", "customer=Acme", "Sold-to party~cm", "region!=south", "Tons=5", "Order=A"]
    {
        let plan = try_flags(BOOK, "", &[("take", which)]).unwrap();
        assert_eq!(fields(&plan, "id status"), "A accepted, B rejected, C rejected", "{which}");
    }
}

#[test]
fn what_matches_no_order_is_refused() {
    for (which, words) in [
        ("SO-99", "such as \"A\""),
        ("Region=West", "\"North\" (1)"),
        ("Area=x", "no column"),
        ("Tons>3", "COLUMN=TEXT"),
    ] {
        assert_says(
            &try_flags(BOOK, "", &[("drop", which)]).unwrap_err(),
            Setting,
            &["--drop", words],
        );
    }
    assert_says(
        &try_flags(BOOK.replace("C,", "B,"), "", &[("running", "B")]).unwrap_err(),
        Ambiguous,
        &["rows 3 and 4"],
    );
    assert_says(
        &try_flags(BOOK, "", &[("running", "A"), ("drop", "A")]).unwrap_err(),
        Setting,
        &["both"],
    );
}

#[test]
fn a_dropped_order_is_rejected_though_it_is_taken_and_fits() {
    let plan = try_flags(BOOK, "", &[("take", "Region=South"), ("drop", "C")]).unwrap();
    assert_eq!(fields(&plan, "id reason"), "B, A no-room, C dropped");
}

#[test]
fn a_promise_with_nothing_left_to_make_blocks_nothing() {
    let plan = plan("id,q,d,firm\nA,0,2027-02-20,x\nB,1,2027-03-01,\n", MARCH);
    assert_eq!(fields(&plan, "id status due_date"), "A accepted 2027-02-20, B accepted 2027-03-01");
}

#[test]
fn added_time_keeps_the_plants_own_and_replacing_it_warns() {
    let plant = format!("{MARCH}shifts = 'Tue-Fri 00:00-01:00'\nclosed = 2027-03-03");
    let end = |flags: &[(&str, &str)]| try_flags("q,d\n2,2027-03-31\n", &plant, flags).unwrap();
    for (flag, text, day) in
        [("add-closed", "2027-03-02", "05"), ("add-shift", "Mon 00:00-01:00", "02")]
    {
        let plan = end(&[(flag, text)]);
        assert_eq!(
            (fields(&plan, "end"), &plan["warnings"]),
            (format!("2027-03-{day}T01:00:00+00:00"), &json!([]))
        );
    }
    assert_warns(&end(&[("closed", "2027-03-02")]), &["loses 2027-03-03", "--add-closed"]);
    assert_warns(&end(&[("shift", "Mon 0-1")]), &["loses Tue-Fri", "--add-shift"]);
    assert_eq!(end(&[("closed", "2027-03-03"), ("shift", "Tue-Fri 0-1")])["warnings"], json!([]));
}

#[test]
fn a_shift_added_to_a_line_that_never_stops_takes_no_time_away() {
    let plan = try_flags("q,d\n24,2027-03-01\n", MARCH, &[("add-shift", "Sat 6-14")]).unwrap();
    assert_eq!(fields(&plan, "status"), "accepted");
    assert_warns(&plan, &["round the clock"]);
}

#[test]
fn a_due_date_reads_as_written_whatever_the_due_time() {
    let book = "q,d\n1,2027-03-28\n1,2027-03-29 09:00\n";
    for due_time in ["00:00", "02:30", "24:00"] {
        let plan = plan(book, &format!("{MARCH}zone = 'Europe/Berlin'\ndue_time = '{due_time}'"));
        assert_eq!(fields(&plan, "due_date"), "2027-03-28, ");
    }
}

#[test]
fn naming_an_order_that_is_left_out_says_where_it_is_and_why() {
    let book = "Order,Tons,Due,Status,Made,Site\nA,1,9,Open,0,N\nB,1,9,Done,0,N\nC,1,9,Open,1,N\nD,1,9,Open,0,S\nE,x,9,Open,0,N\n";
    for flag in ["running", "take", "drop", "prefer"] {
        for (id, why) in [
            ("b", "row 3 is finished or cancelled (--status)"),
            ("C", "row 4 has nothing left to make (--made)"),
            ("D", "row 5 is left out by --where"),
            ("E", "row 6 cannot be read (--skip-invalid)"),
            ("F", "matches no order"),
        ] {
            let flags = [
                ("status", "Status"),
                ("made", "Made"),
                ("where", "Site=N"),
                ("skip-invalid", "true"),
                (flag, id),
            ];
            assert_says(&try_flags(book, "", &flags).unwrap_err(), Setting, &[flag, why]);
        }
    }
}

#[test]
fn a_breakdown_that_is_over_by_the_start_warns_and_a_past_holiday_does_not() {
    let plant = format!("{MARCH}lines = 2\nclosed = 2027-01-01");
    let with =
        |closed| try_flags("q,d\n2,2027-03-31\n", &plant, &[("add-closed", closed)]).unwrap();
    assert_warns(&with("2026-03-10"), &["2026-03-10 (--add-closed)", "2027-03-01 00:00"]);
    assert_warns(&with("2027-02-28@2"), &["2027-02-28", "changes nothing"]);
    assert_eq!(with("2027-02-28..2027-03-01")["warnings"], json!([]));
}
