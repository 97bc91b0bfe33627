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
        assert!(
            format!("{}{}", plan["assumptions"], plan["warnings"])
                .contains("Row 4 is left out as totals")
        );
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
    for ([first, second, last], due) in
        [(["Acme Total", "Beta Total", "Grand Total"], "950"), (["", "", ""], "")]
    {
        let book = format!(
            "{HEADER}{ORDERS}{first},,350,{due}\nB1,Beta,5,950\nB2,Beta,6,950\n{second},,11,{due}\n{last},,361,{due}\n"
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
    assert_warns(&plan, &["Row 5 is labelled like totals"]);
    assert_assumes(&plan, "Row 6 is without an id");
}

#[test]
fn an_order_with_no_due_date_is_a_bad_row_whoever_the_customer_is() {
    assert_refused("customer,id,q,d\nTotal,A1,5,\n", "", ProblemKind::BadRows, &["row 2"]);
}

#[test]
fn a_dated_row_with_no_label_is_totals_only_if_it_is_the_last_and_sums_all_the_others() {
    let within = plan(format!("{HEADER}{ORDERS},,350,950\nA3,Acme,5,960\n"), "");
    assert_eq!(fields(&within, "id"), "A1, A2, 4, A3");
    assert_warns(&within, &["Row 4 is planned"]);
    let of_some = plan(format!("{HEADER}A0,Acme,5,700\n{ORDERS},,350,950\n"), "");
    assert_eq!(fields(&of_some, "id"), "A0, A1, A2, 5");
    assert_eq!(
        fields(&plan("id,q,d\nA,5,99\nTotal Energies,5,99\n", ""), "id"),
        "A, Total Energies"
    );
    assert_eq!(fields(&clean_plan("q,d\n1,9\n2,9\n3,9\n", ""), "quantity"), "1, 2, 3");
}

#[test]
fn leaving_out_a_row_warns_unless_its_label_is_plain() {
    for totals in [",,350,", ",,350,900", "Total Energies,,350,900", "Total Energies,,7,"] {
        assert_warns(&plan(format!("{HEADER}{ORDERS}{totals}\n"), ""), &["Row 4 is left out"]);
    }
    for totals in ["Total,,350,900", "Acme Total,,350,", "合计,,350,"] {
        assert_eq!(fields(&clean_plan(format!("{HEADER}{ORDERS}{totals}\n"), ""), "id"), "A1, A2");
    }
}

#[test]
fn an_undated_order_is_no_total_even_under_an_unknown_header() {
    for order in ["C,200,", "1003,200,"] {
        assert_refused(
            format!("Nummer,q,d\nA,100,9\nB,100,9\n{order}\n"),
            "",
            ProblemKind::BadRows,
            &["row 4"],
        );
    }
}

#[test]
fn a_group_of_any_size_or_depth_is_headed_by_its_totals() {
    let book =
        "id,q,d\n2027 (3),35,\nConfirmed (2),30,\nM1,10,99\nM2,20,99\nDraft (1),5,\nM3,5,99\n";
    assert_eq!(fields(&clean_plan(book, ""), "id"), "M1, M2, M3");
    assert_eq!(fields(&clean_plan("id,q,d\nA (1),5,99\nB,5,99\n", ""), "id"), "A (1), B");
}
