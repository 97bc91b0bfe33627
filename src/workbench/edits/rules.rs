//! Edits to the rows of rates, changeovers and closed time.
//!
//! In a plant file the first row that matches wins. A row that is typed goes before any that is less exact.

use std::cmp::Reverse;

use serde_json::Value;

use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};
use crate::plant::{Table, folded};
use crate::workbench::desk::{Desk, file_of, rows};
use crate::workbench::plant_text::Form;
use crate::workbench::refusal::unknown;
use crate::workbench::workspace::Files;

/// The keys that say what a row is about.
const SUBJECT: [&str; 4] = ["product", "from", "to", "line"];

/// Replaces the `old` row with the `new` one. With only one of them, it removes or adds a row.
pub(super) fn set(
    desk: &mut Desk,
    table: &str,
    old: Option<Form>,
    new: Option<Form>,
    files: &Files,
) -> Result<String, Problem> {
    let form = desk.form(files)?;
    let is_typed = |table: &Table| *table != Table::Lines && file_of(&form, *table).is_none();
    let table = Table::called(table).filter(is_typed).ok_or_else(|| unknown("table"))?;
    let mut others: Vec<&Form> = rows(&form, table).iter().filter_map(Value::as_object).collect();
    let place_of =
        |old: &Form| others.iter().position(|row| *row == old).ok_or_else(|| unknown("rule"));
    let place = old.as_ref().map(place_of).transpose()?;
    let old = place.map(|place| others.remove(place));

    let Some(new) = new else {
        desk.edit_plant(files, |plant| {
            if let Some(place) = place {
                plant.remove_row(table.name(), place);
            }
        })?;
        let words = old.map(|old| describe(table, old)).unwrap_or_default();
        return Ok(format!("No longer: {words}"));
    };
    let is_new_subject = old.is_none_or(|old| subject(old) != subject(&new));
    if is_new_subject && others.iter().any(|other| subject(other) == subject(&new)) {
        return Err(
            ProblemKind::Setting.problem("there is a rule for that already", "change that one")
        );
    }
    desk.edit_plant(files, |plant| match (place, old) {
        (Some(place), Some(old)) if !is_new_subject => {
            for key in old.keys().chain(new.keys()).filter(|&key| old.get(key) != new.get(key)) {
                plant.set_in_row(table.name(), place, key, new.get(key).unwrap_or(&Value::Null));
            }
        }
        _ => {
            let wider = others.iter().position(|other| width(other) > width(&new));
            if let Some(place) = place {
                plant.remove_row(table.name(), place);
            }
            plant.insert_row(table.name(), wider.unwrap_or(others.len()), &new);
        }
    })?;
    Ok(describe(table, &new))
}

/// Whether the first row of a `table` that matches is always the most exact. A dropped file's may be in any order.
pub(in crate::workbench) fn are_by_exactness(form: &Form, table: Table) -> bool {
    rows(form, table).iter().filter_map(Value::as_object).map(width).is_sorted()
}

fn cell<'a>(row: &'a Form, key: &str) -> &'a str {
    row.get(key).and_then(Value::as_str).unwrap_or_default()
}

fn subject(row: &Form) -> [String; 4] {
    SUBJECT.map(|key| match (key, cell(row, key)) {
        ("line", "*") => String::new(),
        (_, name) => folded(name).to_string(),
    })
}

/// How much a row matches. The more exact row is the lesser, and the fields count in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Width {
    is_for_any_line: bool,
    /// A lone `*` counts twice.
    wildcards: usize,
    pattern_length: Reverse<usize>,
}

fn width(row: &Form) -> Width {
    let [products @ .., line] = subject(row);
    let patterns = products.iter().filter(|name| name.contains('*'));
    Width {
        is_for_any_line: line.is_empty(),
        wildcards: patterns.clone().map(|pattern| if pattern == "*" { 2 } else { 1 }).sum(),
        pattern_length: Reverse(patterns.map(String::len).sum()),
    }
}

fn describe(table: Table, row: &Form) -> String {
    let [product, from, to, line] = SUBJECT.map(|key| match cell(row, key) {
        "*" if key != "line" => "any product",
        name => name,
    });
    let line = if line.is_empty() { String::new() } else { format!(" on {line}") };
    let words = match table {
        Table::Rates => format!("Rate of {product}{line}: {}", cell(row, "rate")),
        Table::Changeovers => format!("From {from} to {to}{line}: {}", cell(row, "time")),
        _ if to.is_empty() => format!("Closed{line}: {from}"),
        _ => format!("Closed{line}: {from} to {to}"),
    };
    printable(&words).into()
}
