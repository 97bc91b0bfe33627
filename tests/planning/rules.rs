//! A rule gives one answer, whichever engine runs and whichever format is kept.

use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Quoted, Settings};

use crate::*;

fn settings(plant: &str) -> Settings {
    Settings::new(PlantFile::parse(plant).unwrap(), [("", ""); 0]).unwrap()
}

fn planned(book: &str, settings: &Settings) -> planning::Plan<'static> {
    let book = settings.read(Cursor::new(book), "orders").unwrap();
    settings.plan(&book, |_, _| ControlFlow::Continue(())).unwrap()
}

/// The plan for `book` that keeps its own workbook.
fn kept_from_workbook(book: &str, plant: &str) -> Value {
    let mut workbook = Vec::new();
    report::workbook(&planned(book, &settings(plant)), &mut workbook).unwrap();
    let earlier = EarlierPlan::read(Cursor::new(workbook), "old.xlsx").unwrap();
    as_json(&planned(book, &settings(plant).keep(earlier)))
}

#[test]
fn an_empty_order_waits_for_a_running_one_only_if_it_needs_a_set_up() {
    let book = "id,quantity,due,release\nA,6,10,\nZ,0,2,\nFAR,1,99,50\n";
    let with = |plant| fields(&try_flags(book, plant, &[("running", "A")]).unwrap(), "id end");
    assert_eq!(with(""), "A 6, Z 2, FAR 51");
    assert_eq!(with("setup = 1"), "A 6, FAR 51, Z");
}

#[test]
fn an_unknown_product_is_refused_where_it_matters_and_otherwise_warned_of() {
    let quote = |plant: &str, product: &str| {
        let book = read("id,product,quantity,due\nA,Coil,6,10\n", &Options::default()).unwrap();
        settings(plant).quote(&book, "2", None, Some(product), |_, _| ControlFlow::Continue(()))
    };
    for plant in ["", "lines = 2", "setup = 1"] {
        let Quoted { plan, quote: answer, .. } = quote(plant, "Ciol").unwrap();
        assert_warns(&as_json(&plan), &["--of \"Ciol\""]);
        let known = quote(plant, "coil").unwrap();
        assert_eq!((known.quote, known.plan.warnings().len()), (answer, 0));
    }
    assert_says(&quote("changeover = 1", "Ciol").unwrap_err(), ProblemKind::Setting, &["\"Ciol\""]);
}

#[test]
fn a_column_that_is_named_for_another_role_is_not_said_to_be_missing() {
    let book = "id,quantity,due\nA,6,10\n";
    for (flag, column) in [("duration", "quantity"), ("value", "quantity"), ("release", "due")] {
        let problem = try_flags(book, "", &[(flag, column)]).unwrap_err();
        assert_says(
            &problem,
            ProblemKind::Setting,
            &[&format!("--{flag} names"), &format!("--{column} \"{column}\"")],
        );
        assert_eq!(
            try_flags(book, "", &[(flag, column), (column, column)]).unwrap()["summary"]["orders"],
            1
        );
    }
}

#[test]
fn no_carried_column_is_taken_for_the_workbooks_own() {
    for header in ["Exact end", "Seconds ahead of UTC", "End", "Line", "Why", "Row in the book"] {
        let book = format!("Order,Qty,Due,{header}\nA,10,2027-03-09,3600\n");
        let plan = kept_from_workbook(&book, &format!("{MARCH}[book]\ncarry = '{header}'"));
        assert_eq!(fields(&plan, "previous_end"), "2027-03-01T10:00:00+00:00", "{header}");
    }
}

#[test]
fn a_workbook_keeps_both_passes_of_a_repeated_hour() {
    let book = "Order,Qty,Due\nA,2.5,2027-11-05\nB,1,2027-11-05\nC,0.001,2027-11-05\n";
    let plan = kept_from_workbook(book, "start = 2027-10-31\nzone = 'Europe/Berlin'\nrate = '1/h'");
    assert_eq!(
        fields(&plan, "previous_end"),
        "2027-10-31T02:30:00+02:00, 2027-10-31T02:30:00+01:00, 2027-10-31T02:30:04+01:00"
    );
    assert_eq!(plan["changes"]["moved"], 0);
}

#[test]
fn a_row_lacks_room_only_if_it_would_lack_it_alone() {
    let book = "id,q,d,G,firm\nF,4,8,,x\nA,3,8,g,\nB,5,8,g,\n";
    let plan = try_flags(book, "", &[("together", "G")]).unwrap();
    assert_eq!(fields(&plan, "id reason fits"), "F, A together 3, B no-room 4");
}

#[test]
fn a_plan_is_saved_over_the_kept_one_and_over_nothing_else_that_was_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let inputs = [
        ("orders.csv", "id,product,quantity,due\nA,red,2,9\nB,blue,2,9\n"),
        ("plant.json", "changeovers = 'change.csv'\nlines = 'lines.csv'"),
        ("change.csv", "from,to,time\nred,blue,1\nblue,red,1\n"),
        ("lines.csv", "name\nA\n"),
    ];
    inputs.iter().for_each(|(name, text)| std::fs::write(path(name), text).unwrap());
    std::fs::hard_link(path("change.csv"), path("link.csv")).unwrap();
    let settings =
        || Settings::new(PlantFile::open(path("plant.json")).unwrap(), [("", ""); 0]).unwrap();
    let plan = |settings: Settings| {
        settings
            .plan(&settings.open(path("orders.csv")).unwrap(), |_, _| ControlFlow::Continue(()))
            .unwrap()
    };

    report::save(&plan(settings()), [path("plan.csv")]).unwrap();
    let again = plan(settings().keep(EarlierPlan::open(path("plan.csv")).unwrap()));
    report::save(&again, [path("plan.csv")]).unwrap();
    for (name, text) in inputs.into_iter().chain([("link.csv", inputs[2].1)]) {
        let problem = report::save(&again, [path(name)]).unwrap_err();
        assert_says(&problem, ProblemKind::Setting, &[name, "never written over"]);
        assert_eq!(std::fs::read_to_string(path(name)).unwrap(), text);
    }
}
