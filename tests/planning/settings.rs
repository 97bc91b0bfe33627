//! Settings as people type them, and as flags over a plant file.

use std::ops::ControlFlow;

use duely::ProblemKind::Setting;
use duely::planning::Settings;
use duely::plant::Plant;

use crate::*;

const BOOK: &str = "Tons,Due\n25,2027-03-31\n";

#[test]
fn a_rate_is_read_however_it_is_typed() {
    for rate in ["12.5tph", "12,5 TPH", "12,5t/h", "12.5 tons per hour", "12,5 to/Std"] {
        let plan = plan(BOOK, &format!("start = 2027-03-01\nrate = '{rate}'"));
        assert_eq!(fields(&plan, "end"), "2027-03-01T02:00:00+00:00", "{rate}");
    }
    assert!(Plant::default().rate("1,250t/h").is_err());
}

#[test]
fn a_shift_is_read_however_it_is_typed() {
    for shift in [
        "Mon-Fri 6-22",
        "mon to fri 6am-10pm",
        "Mo-Fr 6.00–22.00",
        "Mon-Fri: 0600-2200",
        "Mon+Tue 6h-22h00",
    ] {
        let plan = plan(BOOK, &format!("{MARCH}shifts = '{shift}'"));
        assert_eq!(
            fields(&plan, "start end"),
            "2027-03-01T06:00:00+00:00 2027-03-02T15:00:00+00:00",
            "{shift}"
        );
    }
    for (shift, is_certain) in
        [("Mon 9-5", false), ("Mon 1-5pm", false), ("Mon 22-6", true), ("Mon 9-5pm", true)]
    {
        assert_eq!(Plant::default().shifts([shift]).is_ok(), is_certain, "{shift}");
    }
}

#[test]
fn a_quoted_quantity_may_carry_the_plans_unit_and_no_other() {
    let book = read("Tons,Due\n1,1\n", &Options::default()).unwrap();
    let plan = planning::plan(&book, &Plant::default(), Default::default()).unwrap();
    for text in ["12.5", "12,5t", " 12.5 tonnes"] {
        assert_eq!(
            plan.quote_as_typed(text, None, None).map(|quote| quote.quantity),
            "12.5".parse()
        );
    }
    for (text, words) in [("600kg", "not in t"), ("2k", "not a number"), ("1,250t", "thousands")] {
        assert_says(&plan.quote_as_typed(text, None, None).unwrap_err(), Setting, &[words]);
    }
}

#[test]
fn a_plant_file_may_be_in_a_legacy_encoding() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"# Walzstra\xDFe\n[book]\nquantity = 'St\xFCck'").unwrap();
    assert_eq!(PlantFile::open(&file).unwrap().book.quantity.as_deref(), Some("Stück"));
}

#[test]
fn flags_replace_what_the_file_says_and_are_checked() {
    let file = || PlantFile::parse(&format!("{MARCH}[book]\nwhere = 'Tons=1'")).unwrap();
    let flags =
        [("rate", "25/h"), ("where", "Tons=2"), ("where", "Tons=25"), ("due_time", "17:00")];
    let settings = Settings::new(file(), flags).unwrap();
    let book = settings.read(Cursor::new(BOOK), "orders").unwrap();
    let plan = as_json(&settings.plan(&book, |_, _| ControlFlow::Continue(())).unwrap());
    assert_eq!(fields(&plan, "end due"), "2027-03-01T01:00:00+00:00 2027-03-31T17:00:00+00:00");

    for (name, text) in
        [("speed", "1"), ("keep", "plan.json"), ("fill-down", "maybe"), ("time-limit", "-1")]
    {
        assert_says(&Settings::new(file(), [(name, text)]).unwrap_err(), Setting, &[name]);
    }
}
