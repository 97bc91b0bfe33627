//! Release dates, products, changeovers, several lines and whole orders, one at a time.

use std::ops::ControlFlow;

use duely::planning::{EarlierPlan, Settings};

use crate::*;

const TWO_MILLS: &str = "start = 2027-03-01\nrate = '1/h'\nlines = [{ name = 'Mill 1' }, { name = 'Mill 2', shifts = 'Mon-Fri 6-14' }]\n";

fn times(plan: &Value, keys: &str) -> String {
    fields(plan, keys).replace("2027-03-", "").replace(":00+00:00", "")
}

fn with(book: &str, plant: &str, flags: &[(&str, &str)]) -> Value {
    try_flags(book, plant, flags).unwrap()
}

#[test]
fn an_order_waits_for_its_release_and_a_later_due_date_may_run_first() {
    let plant = format!("{MARCH}shifts = 'Mon-Fri 6-22'");
    let plan =
        clean_plan("id,q,Due,Earliest start\nA,4,19.03.2027,15.03.2027\nB,4,25.03.2027,\n", &plant);
    assert!(times(&plan, "id start release").contains("A 15T06:00 15T00:00"));
    assert_eq!(
        fields(&clean_plan("id,q,release,d\nLONG,5,0,9\nURGENT,2,1,3\n", ""), "id start"),
        "URGENT 1, LONG 3"
    );
}

#[test]
fn releases_have_their_day_and_month_as_the_due_dates_do() {
    let plan = clean_plan("id,q,d,Not before\nA,1,03/25/2027,03/04/2027\n", MARCH);
    assert_eq!(times(&plan, "start"), "04T00:00");
}

#[test]
fn a_release_after_the_due_date_is_said_and_offered_a_date_after_it() {
    let plan = plan("id,q,release,d\nA,2,9,5\nB,0,4,3\n", "");
    assert_warns(&plan, &["2 orders", "release is after the due date", "2 and 3"]);
    assert_eq!(fields(&plan, "id reason earliest"), "B too-large 4, A too-large 11");
}

#[test]
fn a_column_that_may_hold_releases_warns_unless_it_plainly_does_not() {
    assert_warns(
        &plan("q,d,Material available\n1,2027-03-19,2027-03-15\n", MARCH),
        &["--release \"Material available\""],
    );
    assert_warns(
        &plan("q,d,Release\n1,2027-03-19,2027-03-15\n1,2027-03-19,tbd\n", MARCH),
        &["--release 3"],
    );
    assert_assumes(&clean_plan("q,d,Release\n1,2027-03-19,yes\n", MARCH), "holds no release dates");
    clean_plan("q,d,Ready\n1,2027-03-19,yes\n", MARCH);
    let plant = format!("{MARCH}[book]\nrelease = 'R'");
    assert_refused(
        "q,d,R\n1,2027-03-19,tbd\n",
        &plant,
        ProblemKind::BadRows,
        &["row 2", "\"tbd\" is not a date"],
    );
}

#[test]
fn releases_that_have_all_passed_leave_the_arithmetic_exact() {
    let book = format!("q,d,release\n{}", "1,2027-03-01 01:00,2027-02-01\n".repeat(7));
    assert_eq!(plan(&book, "start = 2027-03-01\nrate = '7/h'\nlines = 1")["achieved"], 7);
    assert_eq!(
        plan(
            book.replacen("2027-02-01", "2027-03-01 00:01", 1),
            "start = 2027-03-01\nrate = '7/h'"
        )["achieved"],
        6
    );
}

#[test]
fn the_first_matching_rate_wins_and_a_product_with_none_has_no_line() {
    let plant = "start = 2027-03-01\nlines = [{ name = 'A', rate = '1/h' }, { name = 'B' }]
        rates = [{ product = 'p*e S?', rate = 'none' }, { product = 'PL*', line = 'b', rate = '4/h' }, { product = '*late*', rate = 'none' }]";
    let plan = clean_plan(
        "id,product,q,d\nX,Plate,8,2027-03-05\nY,Coil,3,2027-03-05\nZ,Plate S?,1,2027-03-05\n",
        plant,
    );
    assert_eq!(
        times(&plan, "id line end reason earliest"),
        "Y A 01T03:00, X B 01T02:00, Z no-line"
    );
}

#[test]
fn a_duration_stands_for_the_rate_and_may_be_in_its_headers_unit() {
    let book = "id,Tons,Hours,Run (min),d\nA,100,1:20,90,2027-03-01\nB,300,0.5,,2027-03-02\n";
    assert_eq!(
        times(&with(book, "start = 2027-03-01", &[("duration", "Hours")]), "end"),
        "01T01:20, 01T01:50"
    );
    assert_eq!(
        times(&with(book, "start = 2027-03-01\nrate = '100t/h'", &[("duration", "Run")]), "end"),
        "01T01:30, 01T04:30"
    );
    assert_says(
        &try_flags(book, "start = 2027-03-01", &[("duration", "Run")]).unwrap_err(),
        ProblemKind::BadRows,
        &["row 3", "--rate"],
    );
}

#[test]
fn a_set_up_and_a_changeover_add_up_and_pause_for_the_night() {
    let plant = format!("{MARCH}shifts = 'Mon-Fri 8-16'\nsetup = '15min'\nchangeover = '0.75h'");
    let plan = clean_plan(
        "id,product,q,d\nA,x,7.25,2027-03-01\nB,y,1,2027-03-02 10:00\nC,Y,1,2027-03-03\n",
        &plant,
    );
    assert_eq!(times(&plan, "start setup"), "01T08:15 900, 02T08:30 3600, 02T09:45 900");
}

#[test]
fn a_time_must_suit_the_book() {
    assert_refused(
        "q,d\n1,2027-03-01\n",
        &format!("{MARCH}setup = 30"),
        ProblemKind::Setting,
        &["--setup", "30 has no unit"],
    );
    assert_refused(
        "q,d\n1,5\n",
        "changeover = '2h'",
        ProblemKind::Setting,
        &["--changeover", "plain numbers"],
    );
    assert_refused("q,d\n1,5\n", "setup = '5m'", ProblemKind::Setting, &["line 1", "20min"]);
    assert_refused("q,d\n1e17,5\n1e17,5\n", "setup = 0.01", ProblemKind::Limit, &["add up"]);
    assert_eq!(fields(&plan("q,d\n1.5,5\n", "setup = 0.25"), "setup start end"), "0.25 0.25 1.75");
    assert_warns(&plan("q,d\n1,5\n", "changeover = 2"), &["--product"]);
}

#[test]
fn an_order_runs_on_its_fixed_line_and_an_unused_column_of_lines_warns() {
    let book = "id,q,d,Line\nA,4,4,2\nB,4,4,2\nC,4,4,\n";
    assert_eq!(
        fields(&with(book, "lines = 2", &[("fixed-line", "Line")]), "id line"),
        "C 1, A 2, B"
    );
    assert_warns(&plan(book, "lines = 2"), &["--fixed-line \"Line\""]);
    assert_warns(
        &plan("q,d,Machine\n1,4,PM1\n1,4,PM2\n", ""),
        &["PM2", "Give the plant those lines"],
    );
    clean_plan("q,d,Line\n1,4,10\n1,4,20\n", "lines = 2");
    for plant in ["lines = 2", ""] {
        let problem = try_flags("q,d,M\n4,4,PM7\n", plant, &[("fixed-line", "M")]).unwrap_err();
        assert_says(
            &problem,
            ProblemKind::Setting,
            &["row 2, column \"M\"", "\"PM7\" is not a line"],
        );
    }
}

#[test]
fn the_rows_of_a_group_share_their_fate() {
    let book = "Order,Item,q,d\nA,1,2,8\nA,2,9,8\nB,1,5,8\nB,2,4,8\nC,1,1,8\nC,2,1,8\n";
    let flags = [("id", "Order"), ("id", "Item"), ("together", "Order")];
    assert_eq!(
        fields(&with(book, "", &flags), "id reason"),
        "C/1, C/2, A/1 together, A/2 too-large, B/1 together, B/2 together"
    );
    let dropping = with(book, "", &[&flags[..], &[("drop", "C/2")]].concat());
    assert!(fields(&dropping, "id reason").ends_with("C/1 together, C/2 dropped"));
    let taking = with(book, "", &[&flags[..], &[("take", "B/1"), ("allow-late", "true")]].concat());
    assert_eq!(taking["summary"]["late"], 1);

    assert_warns(&plan(book, ""), &["\"A\"", "--together \"Order\""]);
    clean_plan(book, "[book]\ntogether = ''");
}

#[test]
fn each_line_can_have_a_running_order_which_needs_no_set_up() {
    let (book, plant) =
        ("id,product,q,d\nA,x,3,9\nB,y,4,9\nC,y,1,9\n", "lines = 2\nsetup = 1\nchangeover = 9");
    let plan = with(book, plant, &[("running", "A"), ("running", "B@1")]);
    assert_eq!(fields(&plan, "id line start"), "B 1 0, C 1 5, A 2 0");
    let refusal = |running: &[&str]| {
        try_flags(book, plant, &running.iter().map(|&id| ("running", id)).collect::<Vec<_>>())
            .unwrap_err()
    };
    assert_says(&refusal(&["A", "B", "C"]), ProblemKind::Setting, &["3 orders", "2 lines"]);
    assert_says(
        &refusal(&["A@1", "B@1"]),
        ProblemKind::Setting,
        &["order \"B\"", "\"A\" is running on line \"1\""],
    );
    assert_says(&refusal(&["A@7"]), ProblemKind::Setting, &["\"7\" is not a line"]);
}

#[test]
fn a_shift_or_a_breakdown_is_added_to_every_line_or_to_one() {
    let book = "id,q,d,on\nA,10,2027-03-31,Mill 1\nB,10,2027-03-31,Mill 2\n";
    let ends =
        |flag, text| times(&with(book, TWO_MILLS, &[("fixed-line", "on"), (flag, text)]), "end");
    assert_eq!(ends("add-closed", "2027-03-01"), "02T10:00, 03T08:00");
    assert_eq!(ends("add-closed", "2027-03-01@mill 1"), "02T10:00, 02T08:00");
    assert_eq!(ends("add-shift", "Mon 14-22"), "01T10:00, 01T16:00");
    assert_eq!(ends("add-shift", "Mon 14-22@Mill 1"), "01T10:00, 02T08:00");
    assert_warns(&with("q,d\n1,2027-03-31\n", TWO_MILLS, &[("lines", "3")]), &["--lines replaces"]);
}

#[test]
fn a_kept_order_leaves_its_line_only_for_another_orders_sake() {
    let replan = |book: &str, kept: &[u8]| {
        let settings = Settings::new(
            PlantFile::parse("lines = 2\n[book]\nfixed_line = 'on'").unwrap(),
            [("gap", "0")],
        )
        .unwrap();
        let settings = settings.keep(EarlierPlan::read(Cursor::new(kept), "kept").unwrap());
        let book = settings.read(Cursor::new(book), "orders").unwrap();
        let plan = settings.plan(&book, |_, _| ControlFlow::Continue(())).unwrap();
        let [mut csv, mut workbook] = [Vec::new(), Vec::new()];
        report::csv(&plan, report::Destination::File, &mut csv).unwrap();
        report::workbook(&plan, &mut workbook).unwrap();
        (fields(&as_json(&plan), "id line"), [csv, workbook])
    };
    let (first, files) = replan("id,q,d,on\nA,4,8,2\nB,4,9,2\n", b"id,status\n");
    assert_eq!(first, "A 2, B 2");
    for kept in files {
        assert_eq!(replan("id,q,d,on\nA,4,8,\nB,4,9,\n", &kept).0, "A 2, B 2");
        assert_eq!(replan("id,q,d,on\nA,4,8,\nB,4,9,\nN,5,5,2\n", &kept).0, "A 1, N 2, B 2");
    }
}

#[test]
fn a_promise_with_nothing_left_blocks_no_plan_and_one_with_no_line_is_named() {
    let plan = plan(
        "id,q,d,firm\nA,0,2027-02-01,x\nB,23,2027-03-01,x\nC,0,2027-03-01,x\n",
        &format!("{MARCH}setup = '1h'"),
    );
    assert_eq!(fields(&plan, "id status"), "A accepted, C accepted, B accepted");
    assert_refused(
        "id,product,q,d,firm\nA,x,1,5,x\n",
        "rates = [{ product = 'x', rate = 'none' }]",
        ProblemKind::FirmOrdersLate,
        &["no line", "\"A\""],
    );
}

#[test]
fn a_refusal_says_whether_it_is_proven() {
    let book = |orders: usize| format!("q,d,firm\n{}", "4,6,x\n".repeat(orders));
    assert_refused(
        book(3),
        "lines = 2",
        ProblemKind::FirmOrdersLate,
        &["is proven: at least 1 promise"],
    );
    let problem = try_flags(book(21), "lines = 20", &[("time-limit", "0")]).unwrap_err();
    assert_says(&problem, ProblemKind::FirmOrdersLate, &["not proven", "breaks 1", "--time-limit"]);
}

#[test]
fn a_search_ends_at_the_gap_or_when_it_stops_gaining_and_then_on_the_same_plan() {
    // Fifteen lines have room for seven pairs, and the bound for half of another, however it branches.
    let book =
        format!("q,d,pair\n{}", (0..32).map(|at| format!("4,6,{}\n", at / 2)).collect::<String>());
    let plant = "lines = 15\n[book]\ntogether = 'pair'";
    let (plan, again) = (plan(&book, plant), plan(&book, plant));
    assert_eq!(
        (&plan["stopped"], &plan["achieved"], &plan),
        (&"no-gain".into(), &14.into(), &again)
    );
    assert_eq!(with(&book, plant, &[("gap", "60%")])["stopped"], "gap");
    assert_eq!(with(&book, plant, &[("time-limit", "0")])["stopped"], "time-limit");
}

#[test]
fn one_line_with_set_ups_and_rates_gives_the_plan_of_the_same_lengths() {
    let mut rng = fastrand::Rng::with_seed(1);
    let orders: Vec<[u64; 3]> =
        (0..2000).map(|_| [rng.u64(1..40), rng.u64(..20_000), rng.u64(1..99)]).collect();
    let book = |length: fn(u64) -> u64| -> String {
        let row =
            |&[quantity, due, value]: &[u64; 3]| format!("x,{},{due},{value}\n", length(quantity));
        "product,q,d,value\n".to_owned() + &orders.iter().map(row).collect::<String>()
    };
    for objective in ["orders", "value", "orders,value"] {
        let flags = [("maximize", objective)];
        let ours = with(
            &book(|quantity| 2 * quantity),
            "setup = 3\nrates = [{ product = 'x', rate = '2/s' }]",
            &flags,
        );
        let plain = with(&book(|quantity| quantity + 3), "", &flags);
        assert_eq!(
            (&ours["status"], &ours["achieved"], &ours["then"]),
            (&"optimal".into(), &plain["achieved"], &plain["then"])
        );
        if objective == "orders" {
            assert_eq!(
                fields(&ours, "id end earliest offer"),
                fields(&plain, "id end earliest offer")
            );
        }
    }
}

#[test]
fn a_duration_is_shortened_by_what_is_made_and_its_unit_is_never_misread() {
    let run = |header: &str, cell: &str| {
        try_flags(
            format!("q,d,Done,{header}\n100,2027-03-09,90,{cell}\n"),
            MARCH,
            &[("duration", "4"), ("made", "Done")],
        )
    };
    assert_eq!(times(&run("Run", "10").unwrap(), "quantity end"), "10 01T01:00");
    assert_says(
        &run("Run (days)", "2").unwrap_err(),
        ProblemKind::Setting,
        &["Run (days)", "hours"],
    );
    assert_says(&run("Run (min)", "1:30").unwrap_err(), ProblemKind::Ambiguous, &["Run (min)"]);
}

#[test]
fn a_release_week_or_month_means_its_first_day() {
    let plan = clean_plan("q,d,Release\n1,2027-05-01,2027-W10\n", MARCH);
    assert_eq!(times(&plan, "start"), "08T00:00");
}

#[test]
fn a_dash_is_no_group_and_a_group_that_loses_a_bad_row_warns() {
    let flags = [("together", "G"), ("skip-invalid", "true")];
    let plan = with("q,d,G\n1,5,-\n9,5,-\n1,5,g\nx,5,g\n1,5,h\n", "", &flags);
    assert_eq!(plan["achieved"], 3);
    assert_warns(&plan, &["\"g\"", "skipped"]);
}

#[test]
fn a_quote_is_refused_for_a_product_that_nothing_names() {
    let (file, text) = (
        PlantFile::parse("rate = '1/s'\nrates = [{ product = 'Plate*', rate = '2/s' }]").unwrap(),
        "product,q,d\nCoil,1,9\n",
    );
    let book = read(text, &file.book).unwrap();
    let plan = planning::plan(&book, &file.plant, Default::default()).unwrap();
    let earliest = |product| {
        plan.quote_product(product, 8.into(), None).map(|quote| quote.earliest.unwrap().to_string())
    };
    assert_eq!([earliest("coil").unwrap(), earliest("Plate S355").unwrap()], ["8", "4"]);
    assert_says(&earliest("Plaet").unwrap_err(), ProblemKind::Setting, &["\"Plaet\"", "--of"]);
}
