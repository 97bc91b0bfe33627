//! Any bytes as a book: a plan or a problem, and never a panic.
#![no_main]

use std::io::{Cursor, sink};

use duely::book::{Book, Options};
use duely::plant::Plant;
use duely::report;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    options.skip_invalid = data.len().is_multiple_of(2);
    let Ok(book) = Book::read(Cursor::new(data), "book", &options) else { return };
    let dated = Plant::default().start("2027-03-01").and_then(|plant| plant.rate("7/h")).unwrap();
    for plant in [Plant::default(), dated] {
        if let Ok(plan) = duely::planning::plan(&book, &plant, Default::default()) {
            assert_eq!(plan.orders().len(), book.len());
            report::json(&plan, sink()).unwrap();
            report::table(&plan, Default::default(), sink()).unwrap();
        }
    }
});
