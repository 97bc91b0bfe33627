//! The book as it was read, and what the page shows of that.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::desk::Upload;
use super::notices::Notice;
use crate::book::survey::Survey;
use crate::book::{Book, Dues, Options};
use crate::notation::text::count;
use crate::notation::{Choice, Pointer, Problem};
use crate::planning::Settings;

/// No more products than this are filled into the plant's form.
const MOST_PRODUCTS: usize = 300;

pub(super) struct Reading {
    pub file: Arc<Upload>,
    options: Options,
    pub book: Result<Arc<Book>, Problem>,
    pub view: Value,
}

impl Reading {
    pub fn new(file: &Arc<Upload>, settings: &Settings) -> Self {
        let options = settings.file.book.clone();
        let book = settings.read(file.source(), &file.name).map(Arc::new);
        let notices = match &book {
            Ok(book) => Notice::warnings(&book.notes).chain(skipped(book)).collect(),
            Err(problem) => vec![Notice::problem(problem)],
        };

        let marked = notices.iter().flat_map(|notice| &notice.pointer.rows).map(|mark| mark.row);
        let read = book.as_deref().ok();
        let survey =
            Survey::new(file.source(), &options, read, &marked.collect()).unwrap_or_default();
        let view = json!({
            "notices": notices.iter().map(Notice::view).collect::<Value>(),
            "survey": survey_view(&survey, read),
            "facts": read.map(facts),
        });
        Self { file: file.clone(), options, book, view }
    }

    pub fn is_of(&self, file: &Arc<Upload>, settings: &Settings) -> bool {
        Arc::ptr_eq(&self.file, file) && self.options == settings.file.book
    }
}

fn skipped(book: &Book) -> Option<Notice> {
    let rows = Some(book.skipped()).filter(|rows| !rows.is_empty())?;
    let pointer = Pointer::marked(rows.iter().map(|row| row.mark.clone()));
    let text =
        format!("The plan is made without {} that cannot be read.", count(rows.len(), "row"));
    Some(Notice::warning(text, pointer.offer("Undo", "skip_invalid", Choice::Text(String::new()))))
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
        "guesses": book.notes.assumptions,
        "products": products,
        "unit": book.unit.or(book.listed_unit),
        "isDated": !matches!(book.dues, Dues::Numbers { are_seconds: false, .. }),
        "hasValues": book.values.is_ok(),
    })
}
