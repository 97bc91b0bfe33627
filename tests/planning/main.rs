//! Books and plants through the library, to the plans that they should give.

mod ambiguity;
#[path = "../solver/any_plant.rs"]
mod any_plant;
mod bad_rows;
mod calendars;
mod dates;
mod engines;
mod exports;
mod facts;
mod filters;
mod forbidden;
mod front_door;
mod headers;
mod keeping;
mod lateness;
mod lateness_laws;
mod parts;
mod parts_laws;
mod plant_files;
mod plants;
mod promises;
mod random_plants;
mod replanning;
mod reports;
mod rules;
mod saved_cells;
mod second;
mod second_laws;
mod sending;
mod settings;
mod small_line;
mod spellings;
mod table_layouts;
mod tables;
mod totals;
mod wishes;
mod workbooks;

use std::io::Cursor;

use duely::book::{Book, Options};
use duely::planning::{self, PlantFile};
use duely::{Problem, ProblemKind, report};
use serde_json::Value;

/// A plant file's first lines for a line that makes 1 an hour from 1 March 2027.
const MARCH: &str = "start = 2027-03-01\nrate = '1/h'\n";

fn read(book: impl AsRef<[u8]>, options: &Options) -> Result<Book, Problem> {
    Book::read(Cursor::new(book), "orders", options)
}

fn as_json(plan: &planning::Plan) -> Value {
    let mut json = Vec::new();
    report::json(plan, &mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

fn try_plan(book: impl AsRef<[u8]>, plant_file: &str) -> Result<Value, Problem> {
    let file = PlantFile::parse(plant_file)?;
    Ok(as_json(&planning::plan(&read(book, &file.book)?, &file.plant, Default::default())?))
}

/// The plan under a plant file and flags, as JSON.
fn try_flags(
    book: impl AsRef<[u8]>,
    plant_file: &str,
    flags: &[(&str, &str)],
) -> Result<Value, Problem> {
    let settings = planning::Settings::new(PlantFile::parse(plant_file)?, flags.iter().copied())?;
    let book = settings.read(Cursor::new(book), "orders")?;
    Ok(as_json(&settings.plan(&book, |_, _| std::ops::ControlFlow::Continue(()))?))
}

/// The plan, as JSON.
#[track_caller]
fn plan(book: impl AsRef<[u8]>, plant_file: &str) -> Value {
    try_plan(book, plant_file).unwrap()
}

/// These fields of every order, with spaces between the fields and commas between the orders.
fn fields(plan: &Value, keys: &str) -> String {
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let order = |order: &Value| {
        keys.split(' ').filter_map(|key| order.get(key)).map(text).collect::<Vec<_>>().join(" ")
    };
    plan["orders"].as_array().unwrap().iter().map(order).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_says(problem: &Problem, kind: ProblemKind, words: &[&str]) {
    let said = format!("{problem}\n{}", problem.help());
    assert_eq!(problem.kind(), kind, "{said}");
    assert!(words.iter().all(|word| said.contains(word)), "{words:?} in {said}");
}

#[track_caller]
fn assert_refused(book: impl AsRef<[u8]>, plant_file: &str, kind: ProblemKind, words: &[&str]) {
    assert_says(&try_plan(book, plant_file).unwrap_err(), kind, words);
}

#[track_caller]
fn assert_assumes(plan: &Value, words: &str) {
    let sentences = plan["assumptions"].as_array().unwrap();
    assert!(
        sentences.iter().any(|sentence| sentence.as_str().unwrap().contains(words)),
        "{words} in {sentences:?}"
    );
}

/// The plan has one warning, with all these words.
#[track_caller]
fn assert_warns(plan: &Value, words: &[&str]) {
    let [warning] = &plan["warnings"].as_array().unwrap()[..] else {
        panic!("{}", plan["warnings"])
    };
    assert!(
        words.iter().all(|word| warning.as_str().unwrap().contains(word)),
        "{words:?} in {warning}"
    );
}

/// The plan, which has no warning.
#[track_caller]
fn clean_plan(book: impl AsRef<[u8]>, plant_file: &str) -> Value {
    let plan = plan(book, plant_file);
    assert_eq!(plan["warnings"], serde_json::json!([]));
    plan
}

fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        std::io::Write::write_all(&mut zip, content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
