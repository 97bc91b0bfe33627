//! Orders that are made in parts or accepted short, on books that are worked by hand. A line makes 240 t a day.

use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Settings};
use duely::report::Destination;
use serde_json::json;

use crate::*;

const THREE_LINES: &str = "start = 2027-03-01\nrate = '10t/h'\nlines = 3\nmin_lot = 100\n";
const ONE_LINE: &str = "start = 2027-03-01\nrate = '10t/h'\n";
const BIG: &str = "Order,Tons,Due,Value\nBIG,600,2027-03-01,6000\n";

fn settings(plant: &str, flags: &[(&str, &str)]) -> Settings {
    Settings::new(PlantFile::parse(plant).unwrap(), flags.iter().copied()).unwrap()
}

fn planned(book: &str, settings: &Settings) -> planning::Plan<'static> {
    let book = settings.read(Cursor::new(book), "orders").unwrap();
    settings.plan(&book, |_, _| ControlFlow::Continue(())).unwrap()
}

/// The plan as JSON, as CSV and as a workbook, read again.
fn stored(plan: &planning::Plan) -> [EarlierPlan; 3] {
    let [mut json, mut csv, mut workbook] = [(); 3].map(|()| Vec::new());
    report::json(plan, &mut json).unwrap();
    report::csv(plan, Destination::File, &mut csv).unwrap();
    report::workbook(plan, &mut workbook).unwrap();
    [json, csv, workbook].map(|bytes| EarlierPlan::read(Cursor::new(bytes), "kept").unwrap())
}

/// These fields of each part of the first order.
fn parts(plan: &Value, keys: &str) -> String {
    fields(&json!({ "orders": plan["orders"][0]["parts"] }), keys)
}

#[test]
fn an_order_too_large_for_one_line_takes_no_more_parts_than_it_needs() {
    let three = plan(BIG, THREE_LINES);
    assert_eq!(parts(&three, "line quantity"), "1 240, 2 240, 3 120");
    assert_eq!(fields(&three, "id quantity line end"), "BIG 600 2027-03-02T00:00:00+00:00");
    assert_eq!([&three["status"], &three["summary"]["accepted"]], [&json!("optimal"), &json!(1)]);
    assert_eq!(parts(&plan(BIG.replace("600,", "300,"), THREE_LINES), "quantity"), "200, 100");
    assert!(plan(BIG.replace("600,", "240,"), THREE_LINES)["orders"][0].get("parts").is_none());
}

#[test]
fn a_long_order_makes_way_and_each_part_has_its_set_up() {
    let book = "id,quantity,release,due,Lot\nLONG,6,0,8,3\nURGENT,2,3,5,\n";
    let split = try_flags(book, "", &[("min-lot-column", "Lot")]).unwrap();
    assert_eq!(parts(&split, "start end"), "0 3, 5 8");
    assert_eq!(try_flags(book, "setup = 1", &[("min-lot-column", "Lot")]).unwrap()["achieved"], 1);
}

#[test]
fn a_short_order_is_worth_its_share_and_is_kept_at_that() {
    let flags = [("min-share", "50%"), ("maximize", "value")];
    let book = "Order,Tons,Due,Value\nA,360,2027-03-01,1000\n";
    let first = planned(book, &settings(ONE_LINE, &flags));
    assert_eq!(fields(&as_json(&first), "quantity accepted_quantity"), "360 240");
    assert_eq!((first.merit().achieved.to_string(), first.merit().stop), ("666.66".into(), None));

    for earlier in stored(&first) {
        let second = planned(
            &format!("{book}RICH,60,2027-03-01,9000\n"),
            &settings(ONE_LINE, &flags).keep(earlier),
        );
        assert_eq!(
            fields(&as_json(&second), "id status accepted_quantity"),
            "A accepted 240, RICH rejected"
        );
    }
}

#[test]
fn the_csv_has_a_row_for_each_part_and_every_format_is_kept() {
    let first = planned(BIG, &settings(THREE_LINES, &[]));
    let mut csv = Vec::new();
    report::csv(&first, Destination::Pipe, &mut csv).unwrap();
    let endings: Vec<&str> =
        std::str::from_utf8(&csv).unwrap().lines().map(|row| &row[row.len() - 5..]).collect();
    assert_eq!(endings[1..], ["1,600", "2,600", "3,600"]);

    for earlier in stored(&first) {
        let again = as_json(&planned(BIG, &settings(THREE_LINES, &[]).keep(earlier)));
        assert_eq!(again["orders"][0]["parts"], as_json(&first)["orders"][0]["parts"]);
        assert_eq!(
            [
                &again["changes"]["kept"],
                &again["changes"]["resequenced"],
                &again["changes"]["altered"]
            ],
            [&json!(1), &json!([]), &json!([])]
        );
    }
}

#[test]
fn what_is_made_comes_off_the_running_parts_and_a_small_remainder_is_still_made() {
    let flags = [
        ("start", "2027-03-01 20:00"),
        ("made", "Made"),
        ("running", "BIG@1"),
        ("running", "BIG@2"),
    ];
    for earlier in stored(&planned(BIG, &settings(THREE_LINES, &[]))) {
        let plan = planned(
            "Order,Tons,Due,Made\nBIG,600,2027-03-01,520\n",
            &settings(THREE_LINES, &flags).keep(earlier),
        );
        assert_eq!(parts(&as_json(&plan), "line quantity"), "1 40, 2 40");
    }
}

#[test]
fn an_order_that_is_running_on_two_lines_is_shared_by_their_rates() {
    let plant = "start = 2027-03-01\nmin_lot = 50\nlines = [{ name = 'A', rate = '20t/h' }, { name = 'B', rate = '10t/h' }]";
    let plan = try_flags(BIG, plant, &[("running", "BIG@A"), ("running", "BIG@B")]).unwrap();
    assert_eq!(parts(&plan, "line quantity"), "A 400, B 200");
}

#[test]
fn a_frozen_part_stays_and_the_rest_of_its_order_is_cut_anew() {
    let book = "id,quantity,release,due\nLONG,6,0,8\nURGENT,2,3,5\n";
    let [earlier, ..] = stored(&planned(book, &settings("min_lot = 3", &[])));
    let plan = as_json(&planned(book, &settings("min_lot = 3", &[("freeze", "1")]).keep(earlier)));
    assert_eq!(parts(&plan, "end frozen"), "3 true, 8");
}

#[test]
fn a_breakdown_shifts_quantity_between_kept_parts() {
    let [earlier, ..] = stored(&planned(BIG, &settings(THREE_LINES, &[])));
    let stopped = settings(THREE_LINES, &[("add-closed", "2027-03-01 00:00..2027-03-01 10:00@1")]);
    let plan = as_json(&planned(BIG, &stopped.keep(earlier)));
    assert_eq!(fields(&plan, "status"), "accepted");
}

#[test]
fn a_quote_says_when_it_counts_on_parts_and_can_then_be_taken() {
    let (settings, book) = (settings(THREE_LINES, &[]), "Order,Tons,Due\nA,100,2027-03-01\n");
    let first = planned(book, &settings);
    let quote = first.quote(600.into(), Some("2027-03-01")).unwrap();
    assert_eq!((quote.possible, quote.parts, quote.fits), (true, Some(3), Some(620.into())));
    assert_eq!(quote.earliest.unwrap().to_string(), "2027-03-01T23:00:00+00:00");

    let taking = self::settings(THREE_LINES, &[("take", "NEW")])
        .keep(stored(&first).into_iter().next().unwrap());
    assert_eq!(planned(&format!("{book}NEW,600,2027-03-01 23:00\n"), &taking).accepted().len(), 2);
}

#[test]
fn a_whatif_shows_the_order_that_one_more_line_makes_in_parts() {
    let two_lines = settings(&THREE_LINES.replace("lines = 3", "lines = 2"), &[]);
    let settings = two_lines.with_plant(PlantFile::parse(THREE_LINES).unwrap()).unwrap();
    let whatif = settings
        .whatif(&settings.read(Cursor::new(BIG), "orders").unwrap(), |_, _| {
            ControlFlow::Continue(())
        })
        .unwrap();
    assert_eq!((whatif.gained().len(), whatif.lost().len()), (1, 0));
}

#[test]
fn an_order_that_is_too_large_names_its_remedy() {
    assert_eq!(
        fields(&plan(BIG, &format!("{ONE_LINE}lines = 3")), "reason remedy"),
        "too-large --min-lot"
    );
    assert_eq!(
        fields(&plan(BIG.replace("600,", "300,"), ONE_LINE), "reason remedy"),
        "too-large --min-share"
    );
    assert_eq!(fields(&plan(BIG, ONE_LINE), "reason remedy"), "too-large");
    let refusal = try_flags(BIG, &format!("{ONE_LINE}lines = 3"), &[("take", "BIG")]).unwrap_err();
    assert_says(&refusal, ProblemKind::FirmOrdersLate, &["--min-lot"]);
}

#[test]
fn a_lot_or_a_share_that_makes_no_sense_is_refused() {
    for (flag, text, words) in [
        ("min-lot", "0", "above 0"),
        ("min-lot", "60kg", "the quantities are in t"),
        ("min-share", "120%", "at most 100%"),
        ("min-share", "0.9", "like 90%"),
        ("min-share", "90%", "--maximize"),
    ] {
        assert_says(
            &try_flags(BIG, ONE_LINE, &[(flag, text)]).unwrap_err(),
            ProblemKind::Setting,
            &[words],
        );
    }
    for (flag, cell, why) in
        [("min-lot-column", "0", "is no least lot"), ("min-share-column", "101", "is above 100%")]
    {
        let problem = try_flags(
            format!("Order,Tons,Due,X\nA,1,2027-03-01,{cell}\n"),
            ONE_LINE,
            &[(flag, "X")],
        )
        .unwrap_err();
        assert_says(&problem, ProblemKind::BadRows, &["row 2", why]);
    }
}

#[test]
fn a_kept_plan_with_too_many_parts_is_refused() {
    let kept = json!({ "format": 1, "orders": [{ "id": "A", "status": "accepted", "parts": vec![json!({ "quantity": 1 }); 201] }] });
    assert_says(
        &EarlierPlan::read(Cursor::new(kept.to_string()), "kept").unwrap_err(),
        ProblemKind::Limit,
        &["200 parts"],
    );
}

#[test]
fn people_are_shown_what_a_short_order_makes_and_earns() {
    let flags = [("min-share", "50%"), ("maximize", "value")];
    let plan = planned("Order,Tons,Due,Value\nA,300,2027-03-01,900\n", &settings(ONE_LINE, &flags));
    let mut table = Vec::new();
    report::table(&plan, Default::default(), &mut table).unwrap();
    let table = String::from_utf8(table).unwrap();
    assert!(table.starts_with("Accept the one order. Cut 1 short."), "{table}");
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Cut short to (t)") && words.contains("A 300 240 720"), "{table}");
    assert_eq!(fields(&as_json(&plan), "value"), "900");
}

/// Each line can end 6 by the last deadline, so two orders fit. Parts make them less late.
const LESS_LATE_IN_PARTS: &str = "id,qty,due\nA,6,4\nB,6,5\nC,8,6\nD,5,2\n";
const WITH_GRACE: &str = "lines = 2\ngrace = 3\nmin_lot = 1";

#[test]
fn an_unchanged_plan_is_not_split_for_less_lateness() {
    let first = planned(LESS_LATE_IN_PARTS, &settings(WITH_GRACE, &[]));
    for kept in stored(&first) {
        let again = planned(LESS_LATE_IN_PARTS, &settings(WITH_GRACE, &[]).keep(kept));
        let [first, again] = [&first, &again].map(|plan| fields(&as_json(plan), "id start end"));
        assert_eq!(first, again);
    }
}

#[test]
fn parts_in_a_row_are_one_and_a_line_counts_their_order_once() {
    let [kept, ..] = stored(&planned(LESS_LATE_IN_PARTS, &settings(WITH_GRACE, &[])));
    let book = format!("{LESS_LATE_IN_PARTS}E,50,2\n");
    let plan = planned(&book, &settings(WITH_GRACE, &[]).keep(kept));
    let json = as_json(&plan);
    let sizes = |order: &Value| order["parts"].as_array().map_or(1, Vec::len);
    assert_eq!([sizes(&json["orders"][0]), sizes(&json["orders"][1])], [2, 2], "{json}");

    let mut table = Vec::new();
    report::table(&plan, Default::default(), &mut table).unwrap();
    let table = String::from_utf8(table).unwrap();
    assert_eq!(table.matches("2 orders: 100% running").count(), 2, "{table}");
}

#[test]
fn grace_buys_all_of_an_order_whose_last_part_needs_it() {
    let book = "id,qty,due,firm,grace,release\nA,6,7,x,1,0\nB,2,4,x,0,2\n";
    let plant = "min_lot = 2\n[book]\ngrace = 'grace'\nrelease = 'release'";
    let mut table = Vec::new();
    report::table(&planned(book, &settings(plant, &[])), Default::default(), &mut table).unwrap();
    let table = String::from_utf8(table).unwrap();
    assert!(table.contains("in 2 parts") && table.contains("drop 1 order, quantity 6"), "{table}");
}
