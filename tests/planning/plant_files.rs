use duely::ProblemKind::Setting;

use crate::*;

/// Every key of the first format. Files like this must open in every later release.
const FORMAT_1: &str = r#"
start = 2027-03-01T06:00:00
rate = "2.5t/min"
zone = "Europe/Berlin"
shifts = ["Mon-Fri 06:00-14:00"]
closed = [2027-03-01, "2027-03-02 06:00..2027-03-02 07:00"]
until = 2027-03-31
due_time = 17:00:00

[book]
quantity = "a"
due = "b"
id = ["c", "d"]
customer = "e"
firm = "f"
value = "g"
sheet = "Orders"
delimiter = ";"
decimal = "comma"
encoding = "windows-1252"
date_format = "%m/%d/%Y"
where = ["h=open"]
skip_invalid = true
"#;

#[test]
fn every_key_of_the_first_format_takes_effect() {
    let book = b"a;b;c;d;e;f;g;h\n1,500;03/04/2027;7;1;\xC4;x;9;open\nx;03/04/2027;7;2;B;;9;open\n1;03/04/2027;8;1;C;;9;shut\n";
    assert_eq!(
        fields(&plan(book, FORMAT_1), "id customer firm value due start end"),
        "7/1 Ä true 9 2027-03-04T17:00:00+01:00 2027-03-02T07:00:00+01:00 2027-03-02T07:00:36+01:00"
    );
}

#[test]
fn a_fault_in_a_plant_file_names_its_line() {
    for (text, words) in [
        ("\nshift = 'Mon 08:00-16:00'", "\"shift\" is not a known key"),
        ("[book]\nrate = '1/h'", "put it at the top level"),
        ("\npriority = 'Prio'", "put it under [book];"),
        ("\nname = 'Mill'", "put it in a row of lines;"),
        ("\n[[lines]]\nchangeovers = 'c.csv'", "put it at the top level (above every heading"),
        ("\ngrace_column = 'Slack'", "write \"grace\" under [book]"),
        ("\ngrace = 'Slack'", "to name a column, move it under [book]"),
        ("\ntime_limit = 5", "pass --time-limit"),
        ("\nstart = 01.03.2027", "\"start = 01.03.2027\" is not valid TOML"),
        ("\nrate = 120", "120t/h"),
        ("\nrate = 120/h", "rate = \"120t/h\""),
        ("\nzone = 'Berlin'", "Europe/Berlin"),
        ("\nstart = true", "boolean"),
        ("[book]\ndecimal = ','", "point or comma"),
    ] {
        assert_says(&PlantFile::parse(text).unwrap_err(), Setting, &["line 2", words]);
    }
}

#[test]
fn a_missing_column_is_blamed_on_whatever_named_it() {
    let (book, file) = ("q,d\n1,1\n", "[book]\ngrace = '2d'");
    let words = ["line 2, \"grace\" under [book]", "no column \"2d\"", "the top of the file"];
    assert_says(&try_flags(book, file, &[]).unwrap_err(), Setting, &words);
    let problem = try_flags(book, file, &[("grace-column", "x")]).unwrap_err();
    assert_eq!(problem.help(), "give --grace-column one of those");
}

#[test]
fn a_rule_that_another_on_its_own_line_shadows_is_found() {
    let plant = "rates = [{ product = 'red', rate = '1/h' }, { product = 'red', rate = '2/h' }]";
    let plan = plan("product,q,d\nred,1,2027-03-09\n", &format!("{plant}\nstart = 2027-03-01"));
    assert_warns(&plan, &["line 1 has a rule that never counts"]);
}
