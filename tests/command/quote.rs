use serde_json::{Value, json};

use crate::duely;

const BOOK: &str = "id,quantity,due\nA,5,5\nB,2,10\n";

#[test]
fn a_quote_gives_the_earliest_date() {
    assert!(
        duely(&["quote", "-", "3"], BOOK)
            .succeeds()
            .starts_with("The earliest that 3 can be promised for is 8.")
    );
}

#[test]
fn the_exit_status_says_yes_or_no() {
    assert!(duely(&["quote", "-", "3", "--by", "8"], BOOK).succeeds().starts_with("Yes"));
    let run = duely(&["quote", "-", "4", "--by", "10", "--format", "json"], BOOK);
    let expected = json!({"earliest": 11, "possible": false, "fits": 3, "quantity": 4, "by": 10, "proven": true, "displaces": ["A"], "status": "optimal", "assumptions": [], "warnings": []});
    assert_eq!((run.status, serde_json::from_str::<Value>(&run.stdout).unwrap()), (1, expected));
}

#[test]
fn a_bad_quantity_or_date_is_refused() {
    duely(&["quote", "-", "1,500"], BOOK).fails(2, &["1,500"]);
    duely(&["quote", "-", "-1"], BOOK).fails(2, &["negative"]);
    duely(&["quote", "-", "1", "--by", "2027-03-01"], BOOK).fails(2, &["--by", "numbers"]);
}

#[test]
fn a_displaced_id_outside_ascii_gives_the_csv_a_byte_order_mark() {
    let run = duely(&["quote", "-", "4", "--by", "10", "--format", "csv"], BOOK.replace('A', "Ä"));
    assert!(run.stdout.starts_with('\u{FEFF}') && run.stdout.contains(",Ä,"), "{}", run.stdout);
}
