//! `--keep`.

use duely::ProblemKind::{Ambiguous, FirmOrdersLate, Unreadable};
use duely::planning::EarlierPlan;
use serde_json::json;

use crate::*;

/// Plans in the first format. Files like these must open in every later release.
const FORMAT_1: [&str; 2] = [
    r#"{"format": 1, "objective": "orders", "status": "optimal", "achieved": 2, "bound": 2,
        "summary": {"orders": 3, "accepted": 2, "rejected": 1, "skipped": 0, "accepted_quantity": 6.5}, "assumptions": [],
        "orders": [{"id": "007", "row": 2, "status": "accepted", "quantity": 5.5, "due": 6, "start": 0, "end": 5.5},
                   {"id": "=Ä", "row": 3, "status": "accepted", "quantity": 1, "due": 9, "start": 5.5, "end": 6.5},
                   {"id": "C", "row": 4, "status": "rejected", "quantity": 9, "due": 9, "reason": "no-room", "fits": 2.5, "offer": 15.5}]}"#,
    "\u{FEFF}id,row,status,quantity,due,start,end,reason,fits,offer\r\n007,2,accepted,5.5,6,0,5.5,,,\r\n\
     '=Ä,3,accepted,1,9,5.5,6.5,,,\r\nC,4,rejected,9,9,,,no-room,2.5,15.5\r\n",
];
const RESAVED: &[u8] = b"id;row;status;quantity;due;start;end;reason;fits;offer\r\nC;4;rejected;9;9;;;no-room;2,5;15,5\r\n\
     7;2;accepted;5,5;6;0;5,5;;;\r\n'=\xC4;3;accepted;1;9;5,5;6,5;;;\r\n;;;;;;;;;\r\n";

fn keeping(book: &str, plant: &str, earlier: impl AsRef<[u8]>) -> Result<Value, Problem> {
    let (file, earlier) =
        (PlantFile::parse(plant)?, EarlierPlan::read(Cursor::new(earlier), "earlier")?);
    Ok(as_json(&planning::plan(
        &read(book, &file.book)?,
        &file.plant,
        planning::Options::default().keep(&earlier),
    )?))
}

/// The plan of `book` as JSON, as CSV and as a workbook.
fn saved(book: &str, plant: &str) -> [Vec<u8>; 3] {
    let file = PlantFile::parse(plant).unwrap();
    let (book, mut json, mut csv) = (read(book, &file.book).unwrap(), Vec::new(), Vec::new());
    let plan = planning::plan(&book, &file.plant, Default::default()).unwrap();
    report::json(&plan, &mut json)
        .and_then(|()| report::csv(&plan, report::Destination::File, &mut csv))
        .unwrap();
    let mut workbook = Vec::new();
    report::workbook(&plan, &mut workbook).unwrap();
    [json, csv, workbook]
}

#[test]
fn kept_orders_stay_though_more_others_would_fit() {
    for earlier in [FORMAT_1[0].as_bytes(), FORMAT_1[1].as_bytes(), RESAVED] {
        let plan =
            keeping("id,q,d\nD,3,6\nE,3,6\n=Ä,1,9\n007,5.5,6\nF,2,9\n", "", earlier).unwrap();
        assert_eq!(
            fields(&plan, "id status"),
            "007 accepted, =Ä accepted, F accepted, D rejected, E rejected"
        );
        assert_eq!(
            plan["changes"],
            json!({"kept": 2, "moved": 0, "altered": [], "added": ["F"], "left": [], "resequenced": []})
        );
    }
}

#[test]
fn what_left_the_book_moved_or_was_altered_is_reported() {
    let plan = keeping("id,q,d\n=Ä,2,9\n", "", FORMAT_1[0]).unwrap();
    assert_eq!(
        plan["changes"],
        json!({"kept": 1, "moved": 1, "altered": ["=Ä"], "added": [], "left": ["007"], "resequenced": []})
    );
}

#[test]
fn thousands_marks_and_totals_in_a_saved_plan_change_nothing() {
    let plan = keeping(
        "id,q,d\nA,1250,9000\n",
        "",
        "id,status,quantity\nA,accepted,\"1,250\"\nTotal,,\"1,250\"\n",
    )
    .unwrap();
    assert_eq!(
        plan["changes"],
        json!({"kept": 1, "moved": 0, "altered": [], "added": [], "left": [], "resequenced": []})
    );
}

#[test]
fn a_kept_order_that_no_longer_fits_is_named() {
    assert_says(
        &keeping("id,q,d\n007,7,6\n", "", FORMAT_1[0]).unwrap_err(),
        FirmOrdersLate,
        &["\"007\""],
    );
}

#[test]
fn keeping_a_books_own_plan_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let ids = ["A", "B", "7", "007", "", "3", "-1", "'-1", "1E+3", "1-Jan", "a\nb", "1.50"];
    for round in 0..150 {
        let plant = [
            "",
            "start = 2027-03-01\nrate = '7/min'\nzone = 'Asia/Kolkata'\n[book]\ndate_format = 'seconds'",
        ][round % 2];
        let row = |_| {
            format!("\"{}\",{}.5,{}\n", ids[rng.usize(..ids.len())], rng.u8(..3), rng.u8(..4) * 9)
        };
        let book = format!("id,q,d\n{}", (0..14).map(row).collect::<String>());
        let first = plan(&book, plant);
        for earlier in saved(&book, plant) {
            let again = keeping(&book, plant, earlier).unwrap();
            let keys = "id row status quantity due start end earliest";
            assert_eq!(fields(&again, keys), fields(&first, keys), "{book}");
            assert_eq!(fields(&again, "previous_end"), fields(&first, "end"), "{book}");
            assert_eq!(
                again["changes"],
                json!({"kept": first["achieved"], "moved": 0, "altered": [], "added": [], "left": [], "resequenced": []}),
                "{book}"
            );
        }
    }
}

#[test]
fn an_id_that_could_be_either_of_two_orders_is_refused() {
    for (before, now) in [
        ("id,q,d\nA,1,5\n", "id,q,d\nA,1,5\nA,2,5\n"),
        ("id,q,d\nA,3,5\nA,4,5\n", "id,q,d\nA,3,6\nA,4,6\n"),
        ("q,d\n1,5\n2,5\n", "q,d\n3,9\n1,5\n2,5\n"),
    ] {
        for earlier in saved(before, "") {
            assert_says(&keeping(now, "", earlier).unwrap_err(), Ambiguous, &["earlier", "--id"]);
        }
    }
}

#[test]
fn an_id_that_a_spreadsheet_has_mangled_is_refused() {
    for (id, ids) in
        [("7", "007,1,5\n07,1,5"), ("1.23457E+11", "123456789012,1,5"), ("02-Jan", "1-2,1,5")]
    {
        let problem =
            keeping(&format!("id,q,d\n{ids}\n"), "", format!("id,status\n{id},accepted\n"))
                .unwrap_err();
        assert_says(&problem, Ambiguous, &[id, ".json"]);
    }
}

#[test]
fn what_is_no_plan_is_refused() {
    for (earlier, words) in [
        ("id,q,d\nA,1,1\n", "not a plan"),
        ("", "not a plan"),
        ("id,status\nA,maybe\n", "row 2"),
        ("{\"format\": 1, \"orders\": [{\"id\"", "not a plan"),
        ("{\"format\": 2}", "newer"),
    ] {
        assert_says(&keeping("q,d\n", "", earlier).unwrap_err(), Unreadable, &[words]);
    }
}

#[test]
fn a_plan_with_row_numbers_for_ids_still_matches_once_the_id_column_is_known() {
    for earlier in saved("Unknown,q,d\n3,5,5\n", "") {
        let plan = keeping("Pedido,q,d\n3,5,5\n2,2,6\n4,2,6\n", "", &earlier).unwrap();
        assert_eq!(fields(&plan, "id status"), "3 accepted, 2 rejected, 4 rejected");
        assert_says(
            &keeping("Pedido,q,d\n2,2,6\n3,5,5\n", "", &earlier).unwrap_err(),
            Ambiguous,
            &["row numbers"],
        );
    }
}

#[test]
fn a_workbook_is_kept_from_the_first_release_and_after_libreoffice_has_saved_it() {
    let [book, plant] = ["orders.csv", "plant.toml"]
        .map(|name| std::fs::read_to_string(format!("tests/release_1/{name}")).unwrap());
    for name in ["first-release-plan.xlsx", "resaved-plan.xlsx", "resaved-plan.ods"] {
        let plan =
            keeping(&book, &plant, std::fs::read(format!("tests/planning/books/{name}")).unwrap())
                .unwrap();
        assert_eq!(
            plan["changes"],
            json!({"kept": 56, "moved": 0, "altered": [], "added": [], "left": [], "resequenced": []}),
            "{name}"
        );
        assert_eq!(fields(&plan, "previous_end"), fields(&plan, "end"));
    }
}

#[test]
fn a_late_order_stays_a_promise_in_every_kind_of_plan() {
    let book = read("id,q,d,firm\nA,4,4,x\nB,2,5,x\n", &Options::default()).unwrap();
    let plan =
        planning::plan(&book, &Default::default(), planning::Options::default().allow_late(true))
            .unwrap();
    let mut files = [const { Vec::new() }; 3];
    report::json(&plan, &mut files[0]).unwrap();
    report::csv(&plan, report::Destination::File, &mut files[1]).unwrap();
    report::workbook(&plan, &mut files[2]).unwrap();
    for earlier in files {
        let plan = keeping("id,q,d\nA,4,6\nB,2,5\nN,1,3\nM,1,3\n", "", earlier).unwrap();
        assert_eq!(fields(&plan, "id previous_end reason"), "B 2, A 6, N no-room, M no-room");
    }
}

#[test]
fn a_start_that_has_not_moved_warns_once_the_first_orders_are_gone() {
    // Each order takes the whole day on which it is due.
    let book = |gone: &[u32]| {
        let days = (1..=9).filter(|day| !gone.contains(day));
        let rows: Vec<String> = days.map(|day| format!("SO{day},24,2027-03-0{day}")).collect();
        format!("id,q,d\n{}\n", rows.join("\n"))
    };
    let kept = crate::plan(book(&[]), MARCH).to_string();
    let replan = |gone: &[u32], start| {
        let earlier = planning::EarlierPlan::read(Cursor::new(&kept), "kept").unwrap();
        let file = PlantFile::parse(MARCH).unwrap();
        let settings = planning::Settings::new(file, [("start", start)]).unwrap().keep(earlier);
        let book = settings.read(Cursor::new(book(gone)), "orders").unwrap();
        as_json(&settings.plan(&book, |_, _| std::ops::ControlFlow::Continue(())).unwrap())
    };
    assert_warns(
        &replan(&[1, 2, 3, 8], "2027-03-01"),
        &["2027-03-01 00:00", "4 orders", "--start"],
    );
    for (gone, start) in
        [(&[1, 2][..], "2027-03-01"), (&[2, 5, 8], "2027-03-01"), (&[1, 2, 3], "2027-03-04")]
    {
        assert_eq!(replan(gone, start)["warnings"], serde_json::json!([]), "{gone:?}");
    }
}
