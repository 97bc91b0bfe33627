//! `--where`.

use duely::ProblemKind::Setting;

use crate::*;

const BOOK: &str =
    "id,State,Unit (=ME),q,d\nA,REL PRC,x,1,9\nB,New,x,2,9\nC,rel MSPT,y,3,9\nD,,y,4,9\n";

#[test]
fn each_test_keeps_the_rows_that_it_says() {
    for (tests, ids) in [
        ("'State=new'", "B"),
        ("'State != New'", "A, C, D"),
        ("'State~REL'", "A, C"),
        ("'State!~REL'", "B, D"),
        ("'State='", "D"),
        ("['State!=', 'State!=New']", "A, C"),
        ("['State~REL', 'State=New', 'State!~MSPT']", "A, B"),
        ("['State~REL', 'Unit (=ME)=y']", "C"),
    ] {
        assert_eq!(fields(&plan(BOOK, &format!("[book]\nwhere = {tests}")), "id"), ids, "{tests}");
    }
}

#[test]
fn any_other_operator_is_an_error() {
    for test in ["q>=5", "q <= 5", "q>5", "q<>5", "q==5", "q!==5", "q=~5", "q~=5", "q"] {
        assert_refused(BOOK, &format!("[book]\nwhere = '{test}'"), Setting, &["--where", "!~"]);
    }
}

#[test]
fn a_filter_that_leaves_no_row_shows_what_the_column_holds() {
    assert_warns(
        &plan(BOOK, "[book]\nwhere = 'State=New,REL'"),
        &["\"State\"", "\"REL PRC\" (1), \"New\" (1)"],
    );
}

#[test]
fn totals_of_the_whole_book_are_still_known_when_rows_are_left_out() {
    for totals in ["Total,,,10,9", "Plant total,,,10,", ",,,10,"] {
        assert_eq!(
            fields(&plan(format!("{BOOK}{totals}\n"), "[book]\nwhere = 'State!=New'"), "id"),
            "A, C, D"
        );
    }
}
