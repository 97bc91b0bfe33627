//! What has two readings is never guessed.

use duely::ProblemKind::{Ambiguous, Setting};

use crate::*;

#[test]
fn day_or_month_first_is_never_guessed() {
    let book = "id,quantity,due\nA,1,07/11/2027 14:00\n";
    assert_refused(
        book,
        MARCH,
        Ambiguous,
        &["row 2", "7 November 2027 or 11 July 2027", "--date-format %d/%m/%Y"],
    );
    let settled = plan(book, &format!("{MARCH}[book]\ndate_format = '%d/%m/%Y'"));
    assert_eq!(fields(&settled, "due"), "2027-11-07T14:00:00+00:00");
}

#[test]
fn one_cell_settles_the_column() {
    let plan = plan("id,quantity,due\nA,1,07/11/2027\nB,1,23/10/2027\n", MARCH);
    assert_eq!(fields(&plan, "id"), "B, A");
    assert_assumes(&plan, "day first, as in \"23/10/2027\" in row 3");
}

#[test]
fn readings_that_agree_are_no_doubt() {
    assert_eq!(fields(&plan("q,d\n1,04/04/2027\n", MARCH), "due"), "2027-04-05T00:00:00+00:00");
}

#[test]
fn cells_that_contradict_each_other_stop_the_run() {
    let skipping = format!("{MARCH}[book]\nskip_invalid = true");
    assert_refused(
        "q,d\n1,23/10/2027\n1,10/23/2027\n",
        &skipping,
        Ambiguous,
        &["23/10/2027", "10/23/2027", "--date-format"],
    );
    assert_refused("q;d\n1.5;9\n2,5;9\n", "", Ambiguous, &["1.5", "2,5", "--decimal"]);
}

#[test]
fn a_mark_before_three_digits_is_never_guessed() {
    for book in [
        "q;d\n1,250;9\n",
        "q;d\n1.250;9\n",
        "q,d\n2.125,9\n\"1,250\",9\n",
        "q,d\n1.250,23.03.2027\n",
    ] {
        assert_refused(book, "", Ambiguous, &["1.25", "1250", "--decimal"]);
    }
    assert_eq!(fields(&plan("q;d\n1,250;9\n", "[book]\ndecimal = 'comma'"), "quantity"), "1.25");
}

#[test]
fn a_point_between_commas_is_decimal_and_reported() {
    let plan = plan("q,d\n1.250,9\n", "");
    assert_eq!(fields(&plan, "quantity"), "1.25");
    assert_assumes(&plan, "decimal point");
}

#[test]
fn a_negative_number_has_the_same_doubts_as_a_positive_one() {
    assert_eq!(fields(&plan("q,d\n1,-1.250\n", ""), "due"), "-1.25");
    assert_refused("q,d\n1,\"-1,250\"\n", "", Ambiguous, &["--decimal"]);
}

#[test]
fn two_good_columns_are_both_listed() {
    assert_refused(
        "Qty,Tons,Due\n1,2,3\n",
        "",
        Ambiguous,
        &["--quantity \"Qty\" or --quantity \"Tons\""],
    );
    assert_refused("Qty,Due,Due\n1,2,3\n", "", Ambiguous, &["--due 2 or --due 3"]);
}

#[test]
fn the_order_date_and_the_weight_are_not_taken() {
    assert_refused(
        "Order,Order Date,Qty\nA,2027-03-05,1\n",
        MARCH,
        Setting,
        &["\"Order Date\"", "--due"],
    );
    assert_refused("Order,Weight,Due\nA,1,1\n", "", Setting, &["\"Weight\"", "--quantity"]);
}

#[test]
fn a_plant_that_does_not_suit_the_book_is_refused() {
    assert_refused("q,d\n1,2027-03-05\n", "start = 2027-03-01", Setting, &["--rate"]);
    assert_refused("q,d\n1,20270305\n", "rate = '1/h'", Setting, &["--start"]);
    assert_refused("q,d\n1,46448\n", MARCH, Setting, &["--date-format"]);
    assert_refused("q,d\n1,9\n", "shifts = 'Mon 08:00-16:00'", Setting, &["--shift"]);
    assert_refused("Qty (kg),d\n1,9\n", "rate = '1t/h'", Setting, &["in kg", "1 t/h"]);
    assert_refused(
        "q,d\n1,2027-03-05\n",
        &format!("{MARCH}until = 2027-02-01"),
        Setting,
        &["before the start"],
    );
}

#[test]
fn a_two_digit_year_may_come_first_if_the_dates_are_otherwise_years_apart() {
    assert_refused("q,d\n1,27/03/05\n1,27/03/28\n", MARCH, Ambiguous, &["--date-format %y/%m/%d"]);
    let plan = plan("q,d\n1,27/03/05\n", &format!("{MARCH}[book]\ndate_format = '%y/%m/%d'"));
    assert_eq!(fields(&plan, "due"), "2027-03-06T00:00:00+00:00");
}

#[test]
fn units_beside_or_below_the_header_are_heeded() {
    assert_refused("Qty,Unit,d\n1,TO,9\n5000,KG,9\n", "", Ambiguous, &["\"TO\" and \"KG\""]);
    for book in ["Qty,Unit,d\n5,KG,9\n", "Qty,d\n[kg],\n5,9\n"] {
        assert_refused(book, "rate = '1t/h'", Setting, &["in kg"]);
    }
    assert_assumes(&plan("q,d,value,Currency\n1,9,5,EUR\n1,9,5,JPY\n", ""), "\"EUR\" and \"JPY\"");
}

#[test]
fn what_might_be_misread_is_reported() {
    for (book, words) in [
        (
            "Order quantity,Open quantity,Due,Due time\n2,1,2027-03-05,14:00\n",
            "Not used: \"Open quantity\" and \"Due time\"",
        ),
        ("q,d\n1,2027-03-05 00:00\n1,2027-03-05 14:00\n", "00:00 means the start"),
        ("q,d,note\n1,2027-03-05\n", "Row 2 is shorter"),
        ("1,2027-03-05\nq,d\n1,2027-03-05\n", "Row 1 is left out"),
    ] {
        assert_assumes(&plan(book, MARCH), words);
    }
}

const DECIMAL_COMMAS: &str = "Qty;Due\n1.600,5;9000\n";

#[test]
fn a_typed_point_that_could_mark_thousands_warns_beside_decimal_commas() {
    let warnings = |book, flag, text| {
        try_flags(book, "grace = 1", &[(flag, text)]).unwrap()["warnings"].to_string()
    };
    for flag in ["setup", "changeover", "grace", "late-cost", "lead-time", "min-lot", "until"] {
        let said = format!("the point in --{flag} 3.000");
        assert!(warnings(DECIMAL_COMMAS, flag, "3.000").contains(&said), "{flag}");
    }
    let in_values = "Qty;Due;Value\n1;9;10,5\n";
    assert!(warnings(in_values, "late-cost", "€1.125").contains("write 1125"));
    for (book, cost) in [(in_values, "1.1250"), (in_values, "0.125"), ("Qty,Due\n1.5,9\n", "1.125")]
    {
        assert_eq!(warnings(book, "late-cost", cost), "[]");
    }
}

#[test]
fn a_quote_warns_of_a_point_that_could_mark_thousands() {
    let settings = planning::Settings::default();
    let book = settings.read(Cursor::new(DECIMAL_COMMAS), "orders").unwrap();
    let warnings = |quantity| {
        let go_on = |_, _| std::ops::ControlFlow::Continue(());
        settings.quote(&book, quantity, None, None, go_on).unwrap().plan.warnings().concat()
    };
    assert!(warnings("3.000").contains("the point in the quantity 3.000"));
    assert_eq!(warnings("3.5"), "");
}
