//! The book as it was read, and what the page shows of that.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::desk::Upload;
use super::notices;
use crate::book::survey::Survey;
use crate::book::{Book, Dues, Options};
use crate::notation::text::count;
use crate::notation::{Choice, Code, Diagnostic, Problem, Wording};
use crate::planning::Settings;
use crate::settings::Setting;

/// No more products than this are filled into the plant's form.
const MOST_PRODUCTS: usize = 300;

pub(super) struct Reading {
    pub file: Arc<Upload>,
    options: Options,
    pub book: Result<Book, Problem>,
    pub view: Value,
}

impl Reading {
    pub fn new(file: &Arc<Upload>, settings: &Settings) -> Self {
        let options = settings.file.book.clone();
        let book = settings.read(file.source(), &file.name);
        let diagnostics: Vec<Diagnostic> = match &book {
            Ok(book) => book.notes.with_code(Code::Warning).cloned().chain(skipped(book)).collect(),
            Err(problem) => vec![Diagnostic::clone(&problem.diagnostic)],
        };

        let marked =
            diagnostics.iter().flat_map(|diagnostic| &diagnostic.place.rows).map(|mark| mark.row);
        let read = book.as_ref().ok();
        let survey =
            Survey::new(file.source(), &options, read, &marked.collect()).unwrap_or_default();
        let view = json!({
            "notices": diagnostics.iter().map(notices::view).collect::<Value>(),
            "survey": survey_view(&survey, read),
            "facts": read.map(facts),
        });
        Self { file: file.clone(), options, book, view }
    }

    pub fn is_of(&self, file: &Arc<Upload>, settings: &Settings) -> bool {
        Arc::ptr_eq(&self.file, file) && self.options == settings.file.book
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
        "Undo",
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
        "rows": rows.collect::<Value>(),
    })
}

fn facts(book: &Book) -> Value {
    let mut products = BTreeSet::new();
    for product in book.labels.products.iter().flat_map(|products| products.iter()) {
        if !product.is_empty() && products.len() < MOST_PRODUCTS {
            products.insert(product);
        }
    }
    json!({
        "orders": count(book.len(), "order"),
        "guesses": book.notes.sentences(Code::Assumption, Wording::Labels),
        "products": products,
        "unit": book.unit.or(book.listed_unit),
        "isDated": !matches!(*book.dues, Dues::Numbers { are_seconds: false, .. }),
        "hasValues": book.values.is_ok(),
    })
}
