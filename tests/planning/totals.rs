//! Totals are never planned unseen, and orders are never taken for them.

use crate::*;

const HEADER: &str = "id,customer,quantity,due\n";
const ORDERS: &str = "A1,Acme,100,800\nA2,Acme,250,900\n";

#[test]
fn totals_are_known_by_their_label_or_their_sum() {
    for totals in [
        "Total,,9,",
        ",,350,",
        ",,350,1700",
        "Sum:,,350,900",
        "Acme Total,,350,900",
        ",Acme Total,350,900",
        "Total (2 orders),,350,900",
        "**,,350,900",
        "A2,Total,350,900",
        "Total,,351,900",
        ",,350,Total",
    ] {
        let plan = plan(format!("{HEADER}{ORDERS}{totals}\n"), "");
        assert_eq!(fields(&plan, "id"), "A1, A2", "{totals}");
        assert_assumes(&plan, "Row 4 is left out as totals");
    }
}

#[test]
fn totals_may_stand_above_their_rows() {
    for totals in ["Total,,350,900", "Acme (2),,350,800"] {
        assert_eq!(
            fields(&plan(format!("{HEADER}{totals}\n{ORDERS}"), ""), "id"),
            "A1, A2",
            "{totals}"
        );
    }
}

#[test]
fn subtotals_and_their_grand_total_are_all_left_out() {
    for [first, second, last] in [["Acme Total", "Beta Total", "Grand Total"], ["", "", ""]] {
        let book = format!(
            "{HEADER}{ORDERS}{first},,350,900\nB1,Beta,5,950\nB2,Beta,6,950\n{second},,11,950\n{last},,361,950\n"
        );
        assert_eq!(fields(&plan(book, ""), "id"), "A1, A2, B1, B2");
    }
    assert_eq!(fields(&plan("due,id,q\n2027-03-05,A,1\n2027-03-05 Total,,1\n", MARCH), "id"), "A");
}

#[test]
fn an_order_that_only_looks_like_totals_is_planned() {
    let plan = plan(
        format!("{HEADER}{ORDERS}A3,Total Energies,350,950\nTotal,Acme,7,960\n,Acme,8,970\n"),
        "",
    );
    assert_eq!(fields(&plan, "id"), "A1, A2, A3, Total, 6");
    assert_assumes(&plan, "Row 5 is labelled like totals");
    assert_assumes(&plan, "Row 6 is without an id");
}

#[test]
fn an_order_with_no_due_date_is_a_bad_row_whoever_the_customer_is() {
    assert_refused("customer,id,q,d\nTotal,A1,5,\n", "", ProblemKind::BadRows, &["row 2"]);
}
