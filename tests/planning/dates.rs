//! Due weeks and months, patterns, and years that cannot be meant.

use duely::ProblemKind::{BadRows, Setting};

use crate::*;

fn with_pattern(pattern: &str) -> String {
    format!("{MARCH}[book]\ndate_format = '{pattern}'")
}

#[test]
fn a_due_week_or_month_means_its_last_day_and_that_is_said() {
    for (header, due, end) in [
        ("Due", "2027-W12", "03-29"),
        ("Due", "KW 12/2027", "03-29"),
        ("Due week", "12/2027", "03-29"),
        ("Due", "2027-03", "04-01"),
        ("Due", "2027年3月", "04-01"),
    ] {
        let plan = clean_plan(format!("q,{header}\n1,{due}\n"), MARCH);
        assert_eq!(fields(&plan, "due"), format!("2027-{end}T00:00:00+00:00"), "{due}");
        assert_assumes(&plan, "means its last day");
    }
}

#[test]
fn every_directive_means_what_it_should() {
    for (pattern, cell, due) in [
        ("%Y%m", "202703", "2027-04-01T00:00"),
        ("%b %y", "Feb 28", "2028-03-01T00:00"),
        ("%G%V", "202712", "2027-03-29T00:00"),
        ("%V/%Y", "53/2026", "2027-01-04T00:00"),
        ("%g-W%V-%u", "27-W12-1", "2027-03-23T00:00"),
        ("%Y %W", "2027 12", "2027-03-29T00:00"),
        ("%Y %U", "2027 12", "2027-03-28T00:00"),
        ("%a %D", "Thu 12/31/99", "2100-01-01T00:00"),
        ("%-d.%-m.%-y", "5.3.71", "2071-03-06T00:00"),
        ("%C%y-%j", "2027-060", "2027-03-02T00:00"),
        ("%F %I %p", "2027-03-05 05 PM", "2027-03-05T17:00"),
        ("%F %R %Q", "2027-03-05 17:00 Asia/Tokyo", "2027-03-05T08:00"),
        ("%F %T%.f%:z", "2027-03-05 17:00:00.5-02:00", "2027-03-05T19:00"),
        ("%s", "1803988800", "2027-03-02T12:00"),
    ] {
        let plan = plan(format!("q,d\n1,{cell}\n"), &with_pattern(pattern));
        assert_eq!(fields(&plan, "due"), format!("{due}:00+00:00"), "{pattern}");
    }
    for (pattern, cell) in [("%a %F", "Mon 2027-03-05"), ("%F %R %Q", "2027-03-05 17:00 Mars/Base")]
    {
        assert_refused(
            format!("q,d\n1,{cell}\n"),
            &with_pattern(pattern),
            BadRows,
            &["does not match"],
        );
    }
}

#[test]
fn a_pattern_that_cannot_give_a_date_is_refused() {
    for pattern in [
        "%x",
        "%c",
        "%F %X",
        "%F %R %Z",
        "%Y Q%q",
        "%C",
        "%d.%m.",
        "%Y",
        "%d/%M/%Y",
        "%F %z",
        "%F %",
        "dd.mm.yyyy",
    ] {
        assert_refused("q,d\n", &with_pattern(pattern), Setting, &["--date-format"]);
    }
}

#[test]
fn a_year_that_cannot_be_meant_warns() {
    for (due, words) in [
        ("01.01.1753", "no date"),
        ("1899-12-30", "no date"),
        ("1970-01-01", "no date"),
        ("20/03/2570", "543"),
    ] {
        assert_warns(&plan(format!("q,d\n1,{due}\n1,2027-03-20\n"), MARCH), &[due, "row 2", words]);
    }
    clean_plan("q,d\n1,9999-12-31\n1,2999-12-12\n", MARCH);
}
