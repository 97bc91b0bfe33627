//! Any bytes as a book: a plan or a problem, and never a panic. Keeping that plan changes nothing.
#![no_main]

use std::io::{Cursor, sink};

use duely::book::{Book, Options};
use duely::planning::{self, EarlierPlan};
use duely::plant::Plant;
use duely::report;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    options.skip_invalid = data.len().is_multiple_of(2);
    // A first line that starts with `!` is a date format.
    let first_line = data.split(|&byte| byte == b'\n').next().unwrap_or_default();
    options.date_format =
        first_line.strip_prefix(b"!").map(|format| String::from_utf8_lossy(format).into());
    let Ok(book) = Book::read(Cursor::new(data), "book", &options) else { return };
    let dated = Plant::default().start("2027-03-01").and_then(|plant| plant.rate("7/h")).unwrap();
    for plant in [Plant::default(), dated] {
        if let Ok(plan) = duely::planning::plan(&book, &plant, Default::default()) {
            assert_eq!(plan.orders().len(), book.len());
            let mut csv = Vec::new();
            report::csv(&plan, report::Destination::File, &mut csv).unwrap();
            let earlier = EarlierPlan::read(Cursor::new(csv), "plan").unwrap();
            let again =
                planning::plan(&book, &plant, planning::Options::default().keep(&earlier)).unwrap();
            assert!(
                again.orders().map(|order| order.row()).eq(plan.orders().map(|order| order.row()))
            );
            report::page(&plan, sink()).unwrap();
            report::table(&plan, Default::default(), sink()).unwrap();
        }
    }
});
