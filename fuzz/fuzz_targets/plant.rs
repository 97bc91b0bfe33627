//! The rate, shift and time parsers. With any plant that they accept, no accepted order is late.
#![no_main]

use std::io::Cursor;

use duely::book::Book;
use duely::planning::PlantFile;
use duely::plant::Plant;

const BOOK: &str = "q,d\n0,2027-03-02\n1.5,2027-03-28 02:30\n700,2027-11-01\n1e9,9999-12-31\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = PlantFile::parse(text);
    let mut plant =
        Plant::default().start("2027-03-01").and_then(|plant| plant.rate("1/h")).unwrap();
    let default = format!("{plant:?}");
    for line in text.lines() {
        let setters = [
            Plant::rate,
            Plant::start,
            Plant::zone,
            Plant::due_time,
            |plant: Plant, line: &str| plant.shifts(line.split('|')),
        ];
        for set in setters {
            plant = set(plant.clone(), line).unwrap_or(plant);
        }
        plant = line
            .strip_prefix('c')
            .and_then(|line| plant.clone().closed(line.split('|')).ok())
            .unwrap_or(plant);
        plant =
            line.strip_prefix('u').and_then(|line| plant.clone().until(line).ok()).unwrap_or(plant);
    }
    if format!("{plant:?}") == default {
        return;
    }
    let book = Book::read(Cursor::new(BOOK), "book", &Default::default()).unwrap();
    if let Ok(plan) = duely::planning::plan(&book, &plant, Default::default()) {
        for order in plan.accepted() {
            assert!(
                [order.start(), order.end(), Some(order.due())]
                    .map(|time| time.unwrap().unix_seconds())
                    .is_sorted()
            );
        }
        duely::report::page(&plan, std::io::sink()).unwrap();
    }
});
