//! The book as it was read, and what the page shows of that.

use std::collections::BTreeSet;
use std::io::Cursor;
use std::sync::{Arc, Mutex};

use axum::body::Bytes;
use serde_json::{Value, json};

use super::desk::{Desk, Upload};
use super::workspace::Files;
use super::{lock, notices};
use crate::book::survey::Survey;
use crate::book::{Book, Dues, Options};
use crate::notation::text::count;
use crate::notation::{Choice, Code, Diagnostic, Problem, ProblemKind, Wording};
use crate::planning::Settings;
use crate::settings::Setting;
use crate::sheets::Texts;

/// No more products or customers than this are listed on the page.
const MOST_NAMES: usize = 300;

pub(super) struct Reading {
    file: Upload,
    options: Options,
    pub book: Result<Book, Problem>,
    pub view: Value,
}

/// The latest reading, which most requests need again.
#[derive(Default)]
pub(super) struct Readings(Mutex<Option<Arc<Reading>>>);

impl Readings {
    pub fn of(&self, desk: &Desk, files: &Files) -> Result<Arc<Reading>, Problem> {
        let none = || ProblemKind::Setting.problem("there is no book yet", "drop one on this page");
        let file = desk.book.as_ref().ok_or_else(none)?;
        let settings = desk.book_settings(files)?;
        let mut last = lock(&self.0);
        if let Some(reading) = &*last
            && reading.is_of(file, &settings)
        {
            return Ok(reading.clone());
        }
        // The old book's memory is freed before the new one is read.
        *last = None;
        let reading = Arc::new(Reading::new(file, file.open(files)?, &settings));
        *last = Some(reading.clone());
        Ok(reading)
    }
}

impl Reading {
    fn new(file: &Upload, source: Cursor<Bytes>, settings: &Settings) -> Self {
        let options = settings.file.book.clone();
        let mut book = settings.read(source.clone(), &file.name);
        if options.needs_values
            && let Err(problem) = &mut book
        {
            let plain = Options { needs_values: false, ..options.clone() };
            if Book::read(source.clone(), &file.name, &plain).is_ok() {
                notices::offer_to_do_without_values(problem, settings);
            }
        }
        let diagnostics: Vec<Diagnostic> = match &book {
            Ok(book) => book.notes.with_code(Code::Warning).cloned().chain(skipped(book)).collect(),
            Err(problem) => vec![Diagnostic::clone(&problem.diagnostic)],
        };

        let marked =
            diagnostics.iter().flat_map(|diagnostic| &diagnostic.place.rows).map(|mark| mark.row);
        let read = book.as_ref().ok();
        let survey = Survey::new(source, &options, read, &marked.collect()).unwrap_or_default();
        let view = json!({
            "notices": diagnostics.iter().map(notices::view).collect::<Value>(),
            "survey": survey_view(&survey, read),
            "facts": read.map(facts),
        });
        Self { file: file.clone(), options, book, view }
    }

    fn is_of(&self, file: &Upload, settings: &Settings) -> bool {
        self.file == *file && self.options == settings.file.book
    }
}

fn skipped(book: &Book) -> Option<Diagnostic> {
    let rows = book.skipped();
    if rows.is_empty() {
        return None;
    }
    let finding =
        format!("The plan is made without {} that cannot be read.", count(rows.len(), "row"));
    let mut warning = Diagnostic::new(Code::Warning, finding, "");
    warning.marking(rows.iter().map(|row| row.mark())).offer(
        "Do not plan without them",
        Setting::SkipInvalid,
        Choice::Text(String::new()),
    );
    Some(warning)
}

fn survey_view(survey: &Survey, book: Option<&Book>) -> Value {
    let columns = survey.columns.iter();
    let columns = columns.map(
        |column| json!({ "header": column.header, "name": column.name, "roles": column.roles }),
    );
    let rows = survey.rows.iter().map(|(number, cells)| {
        let is_left_out = book.is_some_and(|book| book.rows.binary_search(number).is_err());
        json!({ "number": number, "cells": cells, "isLeftOut": is_left_out })
    });
    json!({
        "sheets": survey.sheets,
        "sheet": survey.sheet.name,
        "columns": columns.collect::<Value>(),
        "furtherColumns": survey.further_columns(),
        "rows": rows.collect::<Value>(),
    })
}

/// The first `MOST_NAMES` different `texts`, and whether there are more.
fn names(texts: Option<&Texts>) -> (BTreeSet<&str>, bool) {
    let mut names = BTreeSet::new();
    for name in texts.iter().flat_map(|texts| texts.iter()).filter(|name| !name.is_empty()) {
        if names.len() == MOST_NAMES && !names.contains(name) {
            return (names, true);
        }
        names.insert(name);
    }
    (names, false)
}

fn facts(book: &Book) -> Value {
    let (products, has_more_products) = names(book.labels.products.as_ref());
    json!({
        "orders": count(book.len(), "order"),
        "guesses": book.notes.sentences(Code::Assumption, Wording::Labels),
        "products": products,
        "hasMoreProducts": has_more_products,
        "customers": names(book.labels.of("customer")).0,
        "unit": book.unit.or(book.listed_unit),
        "isDated": !matches!(*book.dues, Dues::Numbers { are_seconds: false, .. }),
        "hasValues": book.values.is_ok(),
    })
}
