//! Warnings that take both the book and the plant, or the plan.

use std::collections::HashSet;

use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Choice, Notes, Phrase, number, phrase};
use crate::planning::Plan;
use crate::planning::model::Model;
use crate::settings::Setting;

pub(in crate::planning) fn of_model(model: &Model, notes: &mut Notes) {
    notes.append(&mut model.plant.notes.clone());
    unused_lines(model, notes);
    super::table_doubts::warn(model, notes);
    late_releases(model, notes);
    if model.has_late_costs() && !model.has_grace() {
        let advice = phrase!(Pass Grace " to let orders be late at that price.");
        let warning = notes
            .warn("No order has any grace, so the late costs weigh only broken promises.", advice);
        warning.offer("Give some grace", Setting::Grace, Choice::Ask);
    }
    if model.clock.calendar.is_some() {
        match model.book.demands.duration_unit {
            Some(1) => notes.assume("The durations are seconds, as their header says."),
            Some(60) => notes.assume("The durations are minutes, as their header says."),
            _ => {}
        }
    }
}

/// Warns of a `text` such as `3.000` beside a book with decimal commas. It was typed for `what`.
pub(in crate::planning) fn of_typed(book: &Book, what: Phrase, text: &str, notes: &mut Notes) {
    if (book.has_decimal_commas || book.values_have_decimal_commas)
        && let Some(typed) = number::doubtful(text)
    {
        notes.warn(
            phrase!("The book has decimal commas, but the point in " {what} " {typed} is read as a decimal point."),
            format!("If it marks thousands, write {}.", typed.replace('.', "")),
        );
    }
}

fn late_releases(model: &Model, notes: &mut Notes) {
    let hopeless = model.orders().filter(|&order| model.late_release(order).is_some());
    let mut rows: Vec<u32> = hopeless.map(|order| model.book.rows[model.index(order)]).collect();
    rows.sort_unstable();
    if !rows.is_empty() {
        let (orders, rows) = (count(rows.len(), "order"), list(rows.iter().map(u32::to_string)));
        notes.warn(
            format!(
                "{orders} cannot be on time, as the release is after the due date: row {rows}."
            ),
            "",
        );
    }
}

/// Warns of each column that is not used, and seems to name lines.
fn unused_lines(model: &Model, notes: &mut Notes) {
    let lines = model.plant.line_names();
    for hint in &model.book.demands.line_hints {
        if hint.names.is_empty() {
            continue;
        }
        let are_ours =
            lines.0.len() > 1 && hint.names.iter().all(|name| lines.listed(name).is_ok());
        // Numbers under "Line" are just as often those of an order's items.
        let are_names = hint.names.iter().any(|name| name.contains(char::is_alphabetic))
            || !hint.header.to_lowercase().contains("lin");
        if are_ours || are_names && hint.names.len() + lines.0.len() > 2 {
            let names = list(hint.names.iter().map(|name| quoted(name)));
            let first = if are_ours {
                phrase!(Pass)
            } else {
                phrase!("Give the plant those lines, and " pass)
            };
            let advice = phrase!({first} (FixedLine = hint.argument.clone()) " to run each order on its own line.");
            let warning = notes
                .warn(format!("Column {} is not used, but names {names}.", hint.header), advice);
            if !are_ours {
                warning.offer("Describe the lines", Setting::Lines, Choice::Ask);
            }
            let choice = Choice::Column(hint.column);
            warning.at_column(hint.column).offer(
                "Run each order on its own line",
                Setting::FixedLine,
                choice,
            );
        }
    }
}

/// Whether rows that share an id may be parted unasked.
pub(in crate::planning) fn may_part_orders(book: &Book) -> bool {
    if book.demands.may_part {
        return false;
    }
    let ids = &book.labels.ids;
    // Most books come sorted by id, which shows at once that none repeats.
    if ids.iter().is_sorted_by(|first, second| (first.len(), first) < (second.len(), second)) {
        return false;
    }
    let mut seen = HashSet::with_capacity(ids.len());
    ids.iter().any(|id| !seen.insert(id))
}

/// Warns of the ids that have both a row that runs and a rejected one.
pub(in crate::planning) fn parted_orders(plan: &Plan<'_>) -> Notes {
    let mut rejected: HashSet<&str> = plan.rejected().map(|entry| entry.id()).collect();
    let parted: Vec<&str> =
        plan.scheduled().map(|entry| entry.id()).filter(|id| rejected.remove(id)).collect();
    let mut notes = Notes::default();
    if !parted.is_empty()
        && let Some((column, argument)) = plan.book().demands.id_column.clone()
    {
        let (all, ids) = (count(parted.len(), "id"), list(parted.iter().map(|id| quoted(id))));
        let advice = phrase!(Pass (Together = argument) " to accept all of an order or none.");
        let warning =
            notes.warn(format!("The plan accepts only some rows of {all}: {ids}."), advice);
        warning.at_column(column).offer(
            "Accept all of an order or none",
            Setting::Together,
            Choice::Column(column),
        );
    }
    notes
}
