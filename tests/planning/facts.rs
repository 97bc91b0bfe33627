//! A fact in the book is used or warned of, and never passed over.

use duely::ProblemKind::{Ambiguous, BadRows, Setting};
use serde_json::json;

use crate::*;

const LINES: &str = "Order,Customer,Status,Firm,Due,Product,Qty\nS1,Acme,Open,x,60,a,10\n,,,,,b,20\n,,,,,c,30\n\
                     S2,Brio,Cancelled,,60,a,5\n,,,,,d,5\nS3,Cora,Open,,900,a,1\n";

#[test]
fn a_clean_book_has_no_warning() {
    let example = std::fs::read_to_string("examples/plant.toml").unwrap();
    clean_plan(std::fs::read("examples/orders.csv").unwrap(), &example);
    clean_plan(
        "Order,Status,State,Tons,Delivered,Open qty,Confirmed,Days open,Due\nA,Open,Ohio,8,0,8,,3,10\n",
        "",
    );
}

#[test]
fn products_and_carried_columns_reach_the_plan() {
    let plan = clean_plan(
        "id,SKU,q,d,Ship to,Note,Note\nA,Coil,1,5,Hull,x,y\n",
        "[book]\ncarry = ['ship to', 'q', 6, 7, 7]",
    );
    assert_eq!(fields(&plan, "product quantity"), "Coil 1");
    assert_eq!(
        plan["orders"][0]["carried"],
        json!({"Ship to": "Hull", "q": "1", "Note": "x", "Note (column 7)": "y"})
    );
}

#[test]
fn finished_rows_warn_until_they_are_left_out_and_counted() {
    let book = "id,Order status,q,d\nA,To Deliver,1,9\nB,Cancelled,1,9\nC,TECO PRC DLV,1,9\nD,REL PDLV,1,9\n";
    let unused = plan(book, "");
    assert_eq!(fields(&unused, "id"), "A, B, C, D");
    assert_warns(&unused, &["2 orders", "\"Cancelled\" (1)", "--status \"Order status\""]);

    let used = clean_plan(format!("{book}E,Cancelled,,\n"), "[book]\nstatus = 'Order status'");
    assert_eq!(fields(&used, "id"), "A, D");
    assert_assumes(&used, "leaves out 3 rows: \"Cancelled\" (2), \"TECO PRC DLV\" (1)");
    for settled in ["status = ''", "where = 'Order status!=Cancelled'"] {
        clean_plan(book, &format!("[book]\n{settled}"));
    }
}

#[test]
fn a_column_of_marks_can_be_a_status() {
    let book = "id,Cancelled,q,d\nA,,1,9\nB,yes,1,9\n";
    assert_warns(&plan(book, ""), &["--status \"Cancelled\""]);
    assert_eq!(fields(&clean_plan(book, "[book]\nstatus = 'Cancelled'"), "id"), "A");
}

#[test]
fn what_is_made_warns_until_it_comes_off() {
    for header in ["Delivered", "Delivered quantity (GMEIN)", "Qty shipped", "Gelieferte Menge"] {
        let book = format!("Order;Qty;{header};Due\nA;8;7,25;10\nB;6;;10\nC;5;5;\nD;5;6;10\n");
        let settings = format!("[book]\nmade = '{header}'");
        assert_eq!(fields(&clean_plan(&book, &settings), "id quantity"), "A 0.75, B 6");
        assert_warns(&plan(&book, "[book]\nskip_invalid = true"), &[header, "2 orders", "--made"]);
    }
    assert_refused("q,d,Made\n1,1,-1\n", "[book]\nmade = 'Made'", BadRows, &["negative"]);
    assert_refused(
        "Tons,d,Made (kg)\n1,1,1\n",
        "[book]\nmade = 'Made'",
        Setting,
        &["in t", "in kg"],
    );
}

#[test]
fn an_open_quantity_warns_where_it_differs() {
    for header in ["Open qty", "Remaining", "Saldo", "Cantidad pendiente"] {
        let book = format!("Order,Order qty,{header},Delivered,Due\nA,8,1,,10\nB,6,6,,10\n");
        assert_warns(&plan(&book, ""), &[&format!("--quantity \"{header}\""), "1 order"]);
        clean_plan(book.replace(",,", ",7,"), &format!("[book]\nquantity = '{header}'"));
    }
}

#[test]
fn marks_that_may_be_promises_warn() {
    let book = "Order,Tons,Due,Promised\nA,5,5,yes\nB,2,6,\n";
    assert_warns(&plan(book, ""), &["--firm \"Promised\""]);
    clean_plan(book, "[book]\nfirm = ''");
    clean_plan(book.replace("yes", "by phone"), "");
}

#[test]
fn further_lines_are_bad_rows_until_they_are_filled_down() {
    assert_refused(LINES, "", BadRows, &["row 3", "--fill-down"]);
    let filled = clean_plan(LINES, "[book]\nfill_down = true\nstatus = 'Status'");
    assert_eq!(
        fields(&filled, "id customer firm due product"),
        "S1 Acme true 60 a, S1 Acme true 60 b, S1 Acme true 60 c, S3 Cora false 900 a"
    );
}

#[test]
fn further_lines_go_with_their_order_through_a_filter() {
    let filled =
        clean_plan(LINES, "[book]\nfill_down = true\nwhere = 'Customer=Brio'\nstatus = ''");
    assert_eq!(fields(&filled, "id product"), "S2 a, S2 d");
    assert_warns(
        &plan(LINES, "[book]\nwhere = 'Status=Open'"),
        &["Rows 3, 4 and 6", "--fill-down"],
    );
}

#[test]
fn an_order_with_an_id_of_its_own_takes_nothing_from_above() {
    assert_refused("id,q,d\nA,1,5\nB,1,\n", "[book]\nfill_down = true", BadRows, &["row 3"]);
}

#[test]
fn units_are_seen_in_any_header_and_beside_the_quantities() {
    for book in [
        "Menge in kg,d\n5,9\n",
        "QtyKg,d\n5,9\n",
        "Quantity (in KG),d\n5,9\n",
        "数量(千克),d\n5,9\n",
        "Qty,BUn,d\n5,KG,9\n",
        "Qty,d,Unit of measure (=GMEIN)\n5,9,KG\n",
    ] {
        assert_refused(book, "rate = '1t/h'", Setting, &["in kg"]);
    }
    let mixed = "Qty,d,Unit\n5,9,TO\n5,9,KG\n";
    assert_refused(mixed, "", Ambiguous, &["\"TO\" and \"KG\""]);
    assert_warns(&plan(mixed.replace("KG", "PC"), ""), &["\"TO\" and \"PC\"", "--where"]);
    assert_warns(&plan("Tons,d\n5 kg,9\n", ""), &["headed t", "show kg"]);
}

#[test]
fn hours_and_minutes_fill_a_day_exactly() {
    let plan = clean_plan("q,d\n8:20,2027-03-01\n7:20,2027-03-01\n8:20:00,2027-03-01\n", MARCH);
    assert_eq!(
        fields(&plan, "end").replace(":00+00:00", ""),
        "2027-03-01T08:20, 2027-03-01T15:40, 2027-03-02T00:00"
    );
}

#[test]
fn a_status_that_only_starts_like_a_finished_one_is_planned_and_warned_of() {
    let plan =
        plan("id,Status,q,d\nA,Shipped 3 of 5,1,9\nB,Shipped,1,9\n", "[book]\nstatus = 'Status'");
    assert_eq!(fields(&plan, "id"), "A");
    assert_warns(&plan, &["cannot tell", "\"Shipped 3 of 5\""]);
}

#[test]
fn a_test_that_leaves_out_no_row_does_not_end_the_warning_on_statuses() {
    let book = "id,Status,q,d\nA,Open,1,9\nB,Cancelled,1,9\n";
    assert_warns(&plan(book, "[book]\nwhere = 'Status!=Canceled'"), &["--status"]);
}

#[test]
fn each_other_column_that_would_matter_warns_with_the_right_remedy() {
    for (header, cell, remedy) in [
        ("IsCancelled", "true", "--status"),
        ("Actual delivery date", "2027-02-20", "--status"),
        ("Still to be delivered (qty)", "2", "--quantity"),
        ("Qty not shipped", "2", "--quantity"),
        ("Due time", "06:00", "--due-time"),
        ("Weight unit", "KG", "in kg"),
    ] {
        let book = format!("id,q,d,{header}\nA,10,2027-03-20,{cell}\n");
        assert_warns(&plan(book, "start = 2027-03-01\nrate = '1t/h'"), &[remedy]);
    }
    assert_warns(&plan("All quantities in kg\nq,d\n1,9\n", "rate = '1t/h'"), &["in kg"]);
    clean_plan(
        "q,d,Payment status,% Delivered,Actual delivery date\n1,9,Completed,40,1753-01-01\n",
        "",
    );
}

#[test]
fn what_is_made_gives_its_unit_to_quantities_with_none() {
    assert_refused(
        "q,d,Made (kg)\n10,9,500\n",
        "rate = '1t/h'\n[book]\nmade = 'Made'",
        Setting,
        &["in kg"],
    );
}

#[test]
fn a_further_line_that_sums_its_order_warns_and_one_that_sums_the_book_is_left_out() {
    let filling = "[book]\nfill_down = true";
    assert_warns(&plan("id,q,d\nA,5,99\n,7,\n,12,\nB,4,99\n", filling), &["Row 4 is planned"]);
    assert_warns(&plan("id,q,d\nA,5,99\n,7,\nB,4,99\n,16,\n", filling), &["Row 5 is left out"]);
    clean_plan("id,q,d\nA,10,999\n,20,\nB,30,999\n,40,\n", filling);
}
