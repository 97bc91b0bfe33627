//! The answers after the first plan: freezing, what moved, what-ifs, quotes and the load.

use std::ops::ControlFlow;

use duely::book::Enquiry;
use duely::planning::{EarlierPlan, Quoted, Settings};
use serde_json::json;

use crate::*;

const TONS: &str = "start = 2027-03-01\nrate = '10t/h'\n";
type Flags<'a> = &'a [(&'a str, &'a str)];

fn go_on<T>(_: T, _: T) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn settings(plant: &str, flags: Flags) -> Result<Settings, Problem> {
    Settings::new(PlantFile::parse(plant)?, flags.iter().copied())
}

fn planned(settings: &Settings, book: &str) -> Result<planning::Plan<'static>, Problem> {
    settings.plan(&settings.read(Cursor::new(book), "orders")?, go_on)
}

fn replanned(
    first: &str,
    book: &str,
    plant: &str,
    flags: Flags,
) -> Result<planning::Plan<'static>, Problem> {
    let kept = EarlierPlan::read(Cursor::new(plan(first, plant).to_string()), "kept")?;
    planned(&settings(plant, flags)?.keep(kept), book)
}

fn replan(first: &str, book: &str, plant: &str, flags: Flags) -> Value {
    as_json(&replanned(first, book, plant, flags).unwrap())
}

fn quote_items(book: &str, plant: &str, items: &str, by: Option<&str>) -> Result<Quoted, Problem> {
    let (settings, enquiry) =
        (settings(plant, &[])?, Enquiry::read(Cursor::new(items), "enquiry")?);
    settings.quote_items(&settings.read(Cursor::new(book), "orders")?, &enquiry, by, go_on)
}

#[test]
fn a_frozen_order_stays_first_and_the_others_make_way() {
    let first = "id,quantity,due\nA,4,20\nB,4,21\n";
    let with_rush =
        |due: u32| replan(first, &format!("{first}RUSH,2,{due}\n"), "", &[("freeze", "3")]);

    assert_eq!(
        fields(&with_rush(3), "id status frozen"),
        "A accepted true, B accepted false, RUSH rejected false"
    );
    assert_eq!(fields(&with_rush(6), "id start"), "A 0, RUSH 4, B 6");
    assert_eq!(with_rush(6)["changes"]["resequenced"], json!([]));
}

#[test]
fn a_line_thaws_from_an_order_that_must_wait_or_would_be_late() {
    let first = "id,quantity,due,release\nA,4,7,\nB,4,8,\nC,4,30,\n";
    let waiting =
        replan(first, "id,quantity,due,release\nA,4,20,10\nB,4,8,\nC,4,30,\n", "freeze = 9", &[]);
    assert_warns(&waiting, &["\"A\"", "material", "2 orders after it"]);
    assert_eq!(waiting["changes"]["resequenced"].as_array().unwrap().len(), 1);

    let late = replan(
        first,
        "id,quantity,due,release\nA,4,7,\nB,4,8,\nC,4,30,\nD,1,1,\n",
        "freeze = 9",
        &[("running", "D"), ("allow-late", "true")],
    );
    assert_warns(&late, &["\"B\"", "would be late"]);
    assert_eq!(fields(&late, "id frozen"), "D false, A true, B false, C false");
}

#[test]
fn a_frozen_window_needs_a_plan_and_a_span_that_suits_the_book() {
    let (plain, dated) = ("id,quantity,due\nA,4,20\n", "id,tons,due\nA,4,2027-03-05\n");
    let refusal =
        |book, plant, span| replanned(book, book, plant, &[("freeze", span)]).unwrap_err();

    assert_says(
        &try_flags(plain, "", &[("freeze", "3")]).unwrap_err(),
        ProblemKind::Setting,
        &["--keep"],
    );
    assert!(plan(plain, "freeze = 3")["orders"][0].get("frozen").is_none());
    assert_says(&refusal(dated, TONS, "3"), ProblemKind::Setting, &["--freeze has no unit", "3d"]);
    assert_says(&refusal(plain, "", "3d"), ProblemKind::Setting, &["plain numbers"]);
    for bad in ["-2d", "soon", "2 months"] {
        assert_says(&refusal(dated, TONS, bad), ProblemKind::Setting, &[bad, "36h"]);
    }
}

#[test]
fn one_line_keeps_its_sequence_while_the_due_dates_allow() {
    let first = "id,quantity,due\nA,4,20\nB,4,21\nC,4,22\n";
    let with_c_due = |due: u32, flags| {
        replan(first, &format!("id,quantity,due\nA,4,20\nB,4,21\nC,4,{due}\nX,9,12\n"), "", flags)
    };

    assert_eq!(fields(&with_c_due(12, &[]), "id fits"), "A, B, C, X 8");
    assert_eq!(fields(&with_c_due(8, &[]), "id"), "A, C, B, X");
    assert_eq!(with_c_due(8, &[])["changes"]["resequenced"].as_array().unwrap().len(), 1);
    assert_eq!(fields(&with_c_due(12, &[("reshuffle", "true")]), "id"), "C, A, B, X");
}

#[test]
fn people_see_what_moved_from_where_to_where() {
    let (plant, first) = (
        format!("{TONS}lines = 2\n[book]\nfixed_line = 'On'"),
        "Order,Tons,Due,On\nA,50,2027-03-02,1\n",
    );
    let moved = replanned(first, "Order,Tons,Due,On\nA,50,2027-03-02,2\n", &plant, &[]).unwrap();
    let (mut table, mut page, mut workbook) = (Vec::new(), Vec::new(), Vec::new());
    report::table(&moved, Default::default(), &mut table).unwrap();
    report::page(&moved, &mut page).unwrap();
    report::workbook(&moved, &mut workbook).unwrap();

    let table = String::from_utf8(table).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        table.contains(
            "Was on Was to start Now on Now starts Due A 50 1 2027-03-01 00:00 2 2027-03-01 00:00"
        ),
        "{table}"
    );
    assert!(String::from_utf8(page).unwrap().contains("Was to start"));
    // Its further sheets are not taken for promises.
    let again = settings(&plant, &[])
        .unwrap()
        .keep(EarlierPlan::read(Cursor::new(workbook), "kept").unwrap());
    let changes =
        &as_json(&planned(&again, "Order,Tons,Due,On\nA,50,2027-03-02,2\n").unwrap())["changes"];
    assert_eq!(
        (&changes["kept"], &changes["left"], &changes["resequenced"]),
        (&json!(1), &json!([]), &json!([]))
    );
}

#[test]
fn a_new_promise_breaks_before_one_of_a_kept_plan_that_still_runs() {
    let (first, flags) = ("id,quantity,due,firm\nOLD,8,8,\n", [("allow-late", "true")]);
    let plan = replan(first, "id,quantity,due,firm\nOLD,8,8,\nX,4,4,x\nY,4,8,x\n", "", &flags);
    assert_eq!(fields(&plan, "id status end"), "OLD accepted 8, X late 12, Y late 16");
}

#[test]
fn an_order_of_several_rows_is_taken_and_dropped_by_its_own_number() {
    let book = "Order,Item,Qty,Due\nSO1,10,3,5\nSO1,20,2,5\nSO2,10,1,5\nSO3,10,1,5\nSO4,10,1,5\n";
    for plant in
        ["[book]\nid = ['Order', 'Item']", "[book]\nid = ['Order', 'Item']\ntogether = 'Order'"]
    {
        assert_eq!(try_flags(book, plant, &[("take", "so1")]).unwrap()["achieved"], 2);
        assert!(
            fields(&try_flags(book, plant, &[("drop", "SO1")]).unwrap(), "id reason")
                .contains("SO1/10 dropped, SO1/20 dropped")
        );
    }
    let together = settings("[book]\ntogether = 'Order'", &[]).unwrap();
    assert!(as_table(&planned(&together, book).unwrap()).starts_with("Accept 3 of 5 rows"));
}

#[test]
fn another_plant_has_the_flags_except_where_it_differs_from_the_first() {
    let book = "Order,Product,Tons,Due\nA,x,120,2027-03-08\nB,y,110,2027-03-08\n";
    let gained = |other: &str| {
        let settings = settings(
            &format!("{TONS}changeover = '3h'"),
            &[("start", "2027-03-08"), ("changeover", "2h")],
        )?;
        let settings = settings.with_plant(PlantFile::parse(&format!("{TONS}{other}"))?)?;
        let whatif = settings.whatif(&settings.read(Cursor::new(book), "orders")?, go_on)?;
        Ok::<_, Problem>((whatif.gained().len(), whatif.lost().len()))
    };
    assert_eq!(gained("changeover = '1h'").unwrap(), (1, 0));
    assert_eq!(gained("changeover = '3h'").unwrap(), (0, 0));
    assert_eq!(gained("lines = 2").unwrap(), (1, 0));
    let other_unit = gained("rates = [{ product = 'x', rate = '5kg/h' }]").unwrap_err();
    assert_says(&other_unit, ProblemKind::Setting, &["with the change", "different units"]);
}

#[test]
fn a_quote_moves_an_order_to_the_idle_line() {
    let plant =
        format!("{TONS}lines = 2\nrates = [{{ product = 'Plate', line = '2', rate = 'none' }}]");
    let plan =
        planned(&settings(&plant, &[]).unwrap(), "Order,Product,Tons,Due\nA,Coil,200,2027-03-01\n")
            .unwrap();
    let quote = |tons: u64| plan.quote_product("Plate", tons.into(), Some("2027-03-01")).unwrap();

    assert_eq!((quote(200).possible, quote(200).proven), (true, None));
    assert_eq!(quote(200).earliest.unwrap().to_string(), "2027-03-01T20:00:00+00:00");
    assert_eq!((quote(250).proven, quote(250).fits), (Some(true), Some(240.into())));
}

#[test]
fn a_no_names_the_cheapest_orders_that_it_would_displace() {
    let book = "Order,Tons,Due,Value,Firm\nFIRM,100,2027-03-01,50,x\nCHEAP,70,2027-03-01,100,\nDEAR,70,2027-03-01,800,\n";
    for plant in [
        TONS.into(),
        format!("{TONS}setup = '1s'\nuntil = '2027-03-02 00:01'\ndue_time = '24:00'")
            .replace("10t/h", "10.01t/h"),
    ] {
        let settings = settings(&plant, &[]).unwrap();
        let book = settings.read(Cursor::new(book), "orders").unwrap();
        let displaced = |tons| {
            let quoted = settings.quote(&book, tons, Some("2027-03-01"), None, go_on).unwrap();
            assert_eq!(quoted.quote.proven, Some(true));
            (quoted.displaces.join(" "), quoted.displaced_value)
        };
        assert_eq!(displaced("60"), ("CHEAP".into(), Some(100.into())));
        assert_eq!(displaced("100"), ("CHEAP DEAR".into(), Some(900.into())));
        assert_eq!(displaced("150"), (String::new(), None));
    }
}

#[test]
fn an_enquiry_of_several_items_gets_one_date() {
    let (book, items) = (
        "Order,Product,Tons,Due\nA,Coil,100,2027-03-01\n",
        "Our enquiry\n\nProduct;Qty (t)\nPlate;99,5\nCoil;100,5\nTotal;200\n",
    );
    let earliest = |plant: &str| {
        let quote = quote_items(book, plant, items, None).unwrap().quote;
        assert_eq!(quote.quantity, 200.into());
        quote.earliest.unwrap().to_string()
    };
    assert_eq!(earliest(TONS), "2027-03-02T06:00:00+00:00");
    assert_eq!(earliest(&format!("{TONS}changeover = '2h'")), "2027-03-02T08:00:00+00:00");
    assert_eq!(earliest(&format!("{TONS}lines = 2")), "2027-03-01T10:03:00+00:00");
}

#[test]
fn an_enquiry_may_have_a_row_of_units_wide_digits_and_a_rule() {
    let book = "id,Quantity (t),due\nA,5,5\n";
    let items = |unit: &str| format!("Product,Quantity\n,[{unit}]\nCoil,１２\nPlate,3\n---,---\n");
    assert_eq!(quote_items(book, "", &items("t"), None).unwrap().quote.quantity, 15.into());
    let in_kilograms = quote_items(book, "", &items("kg"), None).unwrap_err();
    assert_says(&in_kilograms, ProblemKind::Setting, &["are in kg", "give them in t"]);
}

#[test]
fn a_bad_enquiry_says_where_it_is_wrong() {
    let (book, plant) = (
        "Order,Product,Tons,Due\nA,Coil,100,2027-03-01\n",
        format!("{TONS}rates = [{{ product = 'Wire', rate = 'none' }}]"),
    );
    let refused = |items: &str, kind, words: &[&str]| {
        assert_says(&quote_items(book, &plant, items, None).unwrap_err(), kind, words)
    };

    refused(
        "Product,Tons\nCoil,10\nCoil,lots\n",
        ProblemKind::BadRows,
        &["enquiry", "row 3", "\"Tons\"", "\"lots\""],
    );
    refused("Product,Tons\nCoil,10,5\n", ProblemKind::BadRows, &["row 2", "more cells"]);
    refused("Product,Tons\nCoil,10\nCoyl,5\n", ProblemKind::BadRows, &["row 3", "\"Coyl\""]);
    refused("Product,Tons\nCoil,10\n,5\n", ProblemKind::BadRows, &["row 3", "no product"]);
    refused(
        "Product,Tons\nCoil,10\nWire,5\n",
        ProblemKind::Setting,
        &["no line has a rate for \"Wire\""],
    );
    refused("Product,Qty (kg)\nCoil,10\n", ProblemKind::Setting, &["in kg", "in t"]);
    refused("Product,Tons\n", ProblemKind::Unreadable, &["no items"]);
    refused("Product,Colour\nCoil,red\n", ProblemKind::Setting, &["no column of quantities"]);
    refused(
        &format!("Product,Tons\n{}", "Coil,1\n".repeat(1001)),
        ProblemKind::Limit,
        &["1,000 items"],
    );
}

#[test]
fn the_load_has_each_week_and_an_hour_is_worth_something_only_where_time_is_short() {
    let plant = format!("{TONS}shifts = 'Mon-Fri 06:00-14:00'\nchangeover = '2h'")
        .replace("03-01", "03-03");
    let book = "Order,Product,Tons,Due,Value\nA,x,230,2027-03-05,9000\nB,x,100,2027-03-05,3000\nC,y,80,2027-03-12,900\n";
    let plan = try_flags(book, &plant, &[("maximize", "value")]).unwrap();

    let week = |week: &Value| {
        ["from", "to", "open", "running", "changeover", "hour_value"]
            .map(|key| week[key].to_string())
            .join(" ")
            .replace("T00:00:00+00:00", "")
    };
    let weeks: Vec<String> = plan["load"].as_array().unwrap().iter().map(week).collect();
    // B is worth 3,000 for its 10 hours and the changeover of 2.
    assert_eq!(
        weeks,
        [r#""2027-03-03" "2027-03-08" 24 23 1 250"#, r#""2027-03-08" "2027-03-13" 40 8 1 0"#]
    );
    assert!(crate::plan("id,quantity,due\nA,1,5\n", "").get("load").is_none());
}

#[test]
fn a_plan_of_centuries_has_a_load_of_longer_periods_that_add_up() {
    let plan = plan("id,quantity,due\nA,4000000,2600-01-01\n", MARCH);
    let periods = plan["load"].as_array().unwrap();
    assert!((50..=106).contains(&periods.len()), "{}", periods.len());
    assert_eq!(
        periods.iter().map(|period| period["running"].as_u64().unwrap()).sum::<u64>(),
        4_000_000
    );
}

fn as_table(plan: &planning::Plan) -> String {
    let mut table = Vec::new();
    report::table(plan, Default::default(), &mut table).unwrap();
    String::from_utf8(table).unwrap()
}

#[test]
fn a_proof_says_so_when_it_holds_only_beside_the_kept_plans_dates() {
    let book = "id,quantity,due,firm\nA,2,1,x\nB,2,3,x\nC,2,5,x\n";
    let spread = planned(&settings("", &[("spread", "true")]).unwrap(), book).unwrap();
    let allow_late = settings("", &[("allow-late", "true")]).unwrap();
    let afresh = as_table(&planned(&allow_late, book).unwrap());
    assert!(afresh.starts_with("1 promise breaks.") && afresh.contains("No plan breaks fewer"));
    assert!(afresh.contains("--spread"));

    let kept = EarlierPlan::read(Cursor::new(as_json(&spread).to_string()), "kept").unwrap();
    let held = as_table(&planned(&allow_late.keep(kept), book).unwrap());
    assert!(held.starts_with("3 promises break."), "{held}");
    assert!(held.contains("No plan that holds the kept plan's dates breaks fewer"), "{held}");
    assert!(!held.contains("--spread"), "{held}");
}

#[test]
fn a_doubt_about_the_promises_is_told_apart_from_the_gap_beside_their_new_dates() {
    let book = "id,quantity,due,value,firm\nA,10,4,100,x\nB,30,5,50,\nC,4,30,7,\n";
    let flags = [("allow-late", "true"), ("maximize", "value")];
    let plan = planned(&settings("lines = 2\nmin_lot = 2", &flags).unwrap(), book).unwrap();
    let table = as_table(&plan);
    assert!(table.contains("so a plan that keeps the promises better may exist"), "{table}");
    assert!(table.contains("No plan with these new dates is worth more."), "{table}");
    assert_eq!([&as_json(&plan)["achieved"], &as_json(&plan)["bound"]], [7, 157]);
}

#[test]
fn the_bound_of_a_plan_with_a_broken_promise_in_parts_stays_within_the_book() {
    let first = "id,quantity,due,value\nA,10,5,100\n";
    let flags = [("allow-late", "true"), ("maximize", "value")];
    let plan = replan(first, &first.replace(",5,", ",4,"), "lines = 2\nmin_lot = 2", &flags);
    assert_eq!(plan["orders"][0]["parts"].as_array().unwrap().len(), 2);
    assert_eq!([&plan["achieved"], &plan["bound"]], [0, 100]);
}

#[test]
fn an_order_that_moves_within_its_grace_is_listed_with_its_previous_end() {
    let first = "id,quantity,due\nA,6,5\n";
    let plan = replanned(first, &format!("{first}N,3,3\n"), "grace = 4", &[]).unwrap();
    let words = as_table(&plan).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Due Previous end New date Late by A 6 5 6 9 4"), "{words}");
}
