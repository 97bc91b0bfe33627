//! Grace, late costs, lead times and priorities, on books that are worked by hand.

use crate::*;

const TONS: &str = "start = 2027-03-01\nrate = '10t/h'\n";

fn planned(book: &str, flags: &[(&str, &str)]) -> Value {
    try_flags(book, TONS, flags).unwrap()
}

#[test]
fn a_late_cost_runs_through_a_closed_weekend() {
    let plant = "start = 2027-03-05\nrate = '10t/h'\nshifts = 'Mon-Fri 08:00-16:00'\ngrace = '1w'\nlate_cost = 100";
    let plan =
        try_flags("Order,Tons,Due,Value\nA,120,2027-03-05,5000\n", plant, &[("maximize", "value")])
            .unwrap();
    assert_eq!(
        fields(&plan, "status end late_by late_cost"),
        "accepted 2027-03-08T12:00:00+00:00 216000 250"
    );
    assert_eq!([&plan["achieved"], &plan["summary"]["accepted_value"]], [4750, 5000]);
}

#[test]
fn a_cost_is_rounded_up_to_a_cent() {
    let plan = planned(
        "Order,Tons,Due,Value\nA,250,2027-03-01,1000\n",
        &[("grace", "1d"), ("late-cost", "1%")],
    );
    assert_eq!(fields(&plan, "late_by late_cost"), "3600 0.42");
}

#[test]
fn a_cell_of_grace_is_days_a_span_a_last_date_or_any() {
    for (header, cell, deadline) in [
        ("Grace", "2", "2027-03-04T00:00:00+00:00"),
        ("Grace (h)", "2", "2027-03-02T02:00:00+00:00"),
        ("Grace", "36h", "2027-03-03T12:00:00+00:00"),
        ("Grace", "2027-03-05", "2027-03-06T00:00:00+00:00"),
        ("Grace", "", "2027-03-03T00:00:00+00:00"),
    ] {
        let book = format!("Order,Tons,Due,{header}\nA,1,2027-03-01,{cell}\n");
        assert_eq!(
            fields(&planned(&book, &[("grace", "1d"), ("grace-column", header)]), "deadline"),
            deadline,
            "{cell}"
        );
    }
    let plan = planned("Order,Tons,Due,G\nA,99999,2027-03-01,any\n", &[("grace-column", "G")]);
    assert_eq!(plan["summary"]["in_grace"], 1);
}

#[test]
fn a_term_that_makes_no_sense_is_a_bad_row() {
    for (flag, cell, why) in [
        ("late-cost-column", "-5", "is negative"),
        ("grace-column", "2027-02-20", "is before the due date"),
        ("lead-time-column", "soon", "is not a length of time"),
        ("priority", "whenever", "is not a priority"),
    ] {
        let problem =
            try_flags(format!("Order,Tons,Due,X\nA,1,2027-03-01,{cell}\n"), TONS, &[(flag, "X")])
                .unwrap_err();
        assert_says(&problem, ProblemKind::BadRows, &["row 2", cell, why]);
    }
}

#[test]
fn a_column_of_terms_warns_until_it_is_named() {
    for (header, flag) in [
        ("Grace days", "grace-column"),
        ("Penalty", "late-cost-column"),
        ("Transit days", "lead-time-column"),
        ("Prio", "priority"),
    ] {
        let book = format!("Order,Tons,Due,{header}\nA,1,2027-03-09,1\nB,1,2027-03-09,2\n");
        assert_warns(&planned(&book, &[]), &[header, flag]);
        assert_eq!(
            planned(&book, &[(flag, header), ("grace", "1d")])["warnings"],
            serde_json::json!([])
        );
    }
}

#[test]
fn an_offer_includes_the_lead_time() {
    let plan = planned(
        "Order,Tons,Due,Firm\nA,240,2027-03-02,\nB,100,2027-03-02,x\n",
        &[("lead-time", "1d")],
    );
    assert_eq!(fields(&plan, "id earliest"), "B, A 2027-03-03T10:00:00+00:00");
}

#[test]
fn a_preferred_order_comes_first_and_is_promised_nothing() {
    let book = "id,customer,quantity,due\nHUGE,Key,20,10\nK,Key,8,10\nA,Other,5,10\nB,Other,5,10\n";
    let plan = try_flags(book, "", &[("prefer", "customer=Key")]).unwrap();
    assert_eq!(fields(&plan, "id status"), "K accepted, HUGE rejected, A rejected, B rejected");
    assert_eq!(
        plan["priorities"][0],
        serde_json::json!({"priority": "preferred", "achieved": 1, "bound": 1})
    );
}

#[test]
fn more_than_twenty_priorities_are_refused() {
    let rows: String = (0..21).map(|priority| format!("1,5,{priority}\n")).collect();
    let problem = try_flags(format!("q,d,p\n{rows}"), "", &[("priority", "p")]).unwrap_err();
    assert_says(&problem, ProblemKind::Limit, &["20 priorities"]);
}

#[test]
fn a_late_cost_that_is_likely_a_share_warns() {
    let plant = format!("{MARCH}grace = '1d'\n[book]\nlate_cost = 'Penalty'");
    let book = |first: &str, second: &str| {
        format!("Qty,Due,Value,Penalty\n1,2027-03-09,90,{first}\n2,2027-03-09,70,{second}\n")
    };
    assert_warns(&plan(book("2%", "0.02"), &plant), &["\"0.02\" in row 3", "read as money"]);
    assert_warns(&plan(book("0.05", "0.02"), &plant), &["2 costs below 1"]);
    for (first, second) in [("2%", "€0.02"), ("2%", "0"), ("2%", "50"), ("5", "0.5")] {
        clean_plan(book(first, second), &plant);
    }
}
