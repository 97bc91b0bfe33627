//! What cannot be read is reported where the user sees it.

use duely::ProblemKind::{BadRows, Limit, Unreadable};

use crate::*;

#[test]
fn an_error_names_the_row_the_column_and_the_text() {
    let book = "id,quantity,due\r\n\r\nA,1,5\r\n\r\nB,n/a,9\r\n";
    assert_refused(
        book,
        "",
        BadRows,
        &["orders, row 5, column \"quantity\": \"n/a\"", "--skip-invalid"],
    );
}

#[test]
fn each_kind_of_bad_cell_is_a_bad_row() {
    for (row, words) in [
        ("B,-1,2027-03-05,", "is negative"),
        ("B,,2027-03-05,", "the cell is empty"),
        ("B,,,", "the cell is empty"),
        ("B,1e19,2027-03-05,", "past the limit"),
        ("B,1 kg,2027-03-05,", "same unit"),
        ("B,1,2027-02-30,", "is not a date"),
        ("B,1,46448,", "is not a date"),
        ("B,1,2027-03-05,maybe", "is not yes or no"),
        ("B,1,250,2027-03-05,no", "more cells than the header"),
        (&format!("{},1,2027-03-05,", "B".repeat(40_000)), "32,767"),
    ] {
        assert_refused(
            format!("id,q,due,firm\nA,1 t,2027-03-05,\n{row}\n"),
            MARCH,
            BadRows,
            &["row 3", words],
        );
    }
    assert_refused(
        "q,d\n1,20270301\n1,20270302\n1,20270230\n",
        "",
        BadRows,
        &["row 4", "is not a date"],
    );
}

#[test]
fn the_first_ten_bad_rows_are_shown_and_the_rest_counted() {
    assert_refused(
        format!("q,d\n{}", "x,1\n".repeat(25)),
        "",
        BadRows,
        &["25 rows", "row 11,", "and 15 more"],
    );
}

#[test]
fn skipped_rows_are_listed_and_the_others_planned() {
    let plan = plan(
        "id,customer,q,d\nA,a,x,1\nB,b,1,1\nC,c,1,y\nD,d,1,2\n",
        "[book]\nskip_invalid = true",
    );
    assert_eq!(fields(&plan, "id customer row"), "B b 3, D d 5");
    assert_eq!((&plan["summary"]["skipped"], &plan["skipped"][1]["row"]), (&2.into(), &4.into()));
}

#[test]
fn a_stray_quote_never_swallows_orders() {
    for rest in ["B,1,2,x\n", "B,1,2,\"x\"\nC,1,3,\n"] {
        assert_refused(
            format!("id,q,d,note\nA,1,1,\"3 inch\n{rest}"),
            "",
            Unreadable,
            &["row 2", "quote"],
        );
    }
}

#[test]
fn valid_csv_is_never_refused_and_warns_where_it_looks_like_a_slip() {
    let swallowed = plan("id,q,d,note\nA,1,1,\"3 inch\nB,1,2,12\"\n", "");
    assert_warns(&swallowed, &["Row 2", "stray quote"]);
    assert_warns(&plan("d,q,\n9,1,250\n", ""), &["Row 2", "1,250"]);
    let address =
        "id,q,d,to\nA,5,10,\"Acme Ltd\nUnit 4, Mill Road, Leeds, LS1 4AB\"\nB,2,10,Hull\n";
    assert_eq!(fields(&clean_plan(address, ""), "id"), "A, B");

    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let pieces = ["\"\"", ",", ";", "\r\n", "\n", " ", "7", "x", "B,1,2,", "\t"];
        let mut cell =
            || (0..rng.usize(..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>();
        let rows: String =
            (0..3).map(|row| format!("\"{}\",{row},1,9,\"{}\"\r\n", cell(), cell())).collect();
        assert_eq!(fields(&plan(format!("a,id,q,d,b\r\n{rows}"), ""), "id"), "0, 1, 2", "{rows}");
    }
}

#[test]
fn what_is_no_book_is_refused() {
    for book in [
        &b""[..],
        b"\n\n",
        b"%PDF-1.7",
        b"<html><table>",
        b"PK\x03\x04junk",
        b"\xD0\xCF\x11\xE0junk",
        &[0, 0, 0, 0, 1, 2],
    ] {
        assert_refused(book, "", Unreadable, &["orders, it is"]);
    }
}

#[test]
fn a_book_past_a_limit_is_refused() {
    assert_refused("\n".repeat(20_000_001), "", Limit, &["20,000,000 rows"]);
    assert_refused(format!("q,d\n1,{}", "1".repeat(17 << 20)), "", Limit, &["row 2", "16 MiB"]);
    assert_refused(format!("q,d\n{}", "1e18,1\n".repeat(10)), "", Limit, &["adds up to"]);
}
