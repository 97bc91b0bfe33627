//! The number and date parsers, through a book's cells. What is read must read back the same.
#![no_main]

use std::io::Cursor;

use duely::book::{Book, Options};
use duely::plant::Plant;

/// The quantity and due date of a book of one order.
fn read(quantity: &str, due: &str, format: Option<&str>) -> Option<(String, String)> {
    let text = format!("q;d\n\"{}\";\"{}\"\n", quantity.replace('"', "\"\""), due.replace('"', "\"\""));
    let mut options = Options::default();
    options.date_format = format.map(str::to_owned);
    let book = Book::read(Cursor::new(text), "book", &options).ok()?;
    let dated = Plant::default().start("2027-03-01").and_then(|plant| plant.rate("1/h")).unwrap();
    let plan = [dated, Plant::default()].iter().find_map(|plant| duely::planning::plan(&book, plant, Default::default()).ok())?;
    plan.orders().next().map(|order| (order.quantity().to_string(), order.due().to_string()))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(number) = text.parse::<duely::Decimal>() {
        assert_eq!(number.to_string().parse(), Ok(number));
    }
    if let Some((quantity, _)) = read(text, "1", None) {
        assert!(quantity.parse::<f64>().unwrap() >= 0.0);
    }
    let (due, format) = text.split_once('|').map_or((text, None), |(due, format)| (due, Some(format)));
    // A lone midnight is a date with no time, and so moves on to the end of its day.
    if let Some((_, due)) = read("1", due, format).filter(|(_, due)| due.contains('T') && !due.contains("T00:00:00") && !due.starts_with("0000")) {
        assert_eq!(read("1", &due, None).unwrap().1, due);
    }
});
