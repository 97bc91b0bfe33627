//! Warnings that take both the book and the plant, or the plan.

use std::collections::HashSet;

use super::place::{Fate, Placed};
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Choice, Notes, Pointer};
use crate::plant::LineNames;

/// Warns of each column that is not used, and seems to name lines.
pub(super) fn unused_lines(book: &Book, lines: &LineNames, notes: &mut Notes) {
    for hint in &book.demands.line_hints {
        let are_ours = lines.0.len() > 1
            && !hint.names.is_empty()
            && hint.names.iter().all(|name| lines.find(name).is_some());
        // Numbers under "Line" are just as often those of an order's items.
        let are_names = hint.names.iter().any(|name| name.contains(char::is_alphabetic))
            || !hint.header.to_lowercase().contains("lin");
        if are_ours || are_names && hint.names.len() + lines.0.len() > 2 && !hint.names.is_empty() {
            let (header, argument, names) =
                (&hint.header, &hint.argument, list(hint.names.iter().map(|name| quoted(name))));
            let first = if are_ours { "Pass" } else { "Give the plant those lines, and pass" };
            let mut pointer = Pointer::column(hint.column);
            if !are_ours {
                pointer = pointer.offer("Describe the lines", "lines", Choice::Ask);
            }
            notes.point(
                format!("Column {header} is not used, but names {names}."),
                &format!("{first} --fixed-line {argument} to run each order on its own line."),
                pointer.offer(
                    "Run each order on its own line",
                    "fixed-line",
                    Choice::Column(hint.column),
                ),
            );
        }
    }
}

/// Whether rows that share an id may be parted unasked.
pub(super) fn may_part_orders(book: &Book) -> bool {
    let ids = &book.labels.ids;
    // Most books come sorted by id, which shows at once that none repeats.
    let is_sorted =
        || ids.iter().is_sorted_by(|first, second| (first.len(), first) < (second.len(), second));
    !book.demands.may_part && !is_sorted() && {
        let mut seen = HashSet::with_capacity(ids.len());
        !ids.iter().all(|id| seen.insert(id))
    }
}

/// Warns of the ids that have both a row that runs and a rejected one.
pub(super) fn parted_orders(book: &Book, orders: &[Placed], notes: &mut Notes) {
    let id = |order: &Placed| book.labels.ids.get(order.place.index as usize);
    let (running, rejected) =
        orders.split_at(orders.partition_point(|order| matches!(order.fate, Fate::Runs { .. })));
    let mut rejected: HashSet<&str> = rejected.iter().map(id).collect();
    let parted: Vec<&str> = running.iter().map(id).filter(|id| rejected.remove(id)).collect();
    if !parted.is_empty() {
        let (column, argument) = &book.demands.id_column;
        let ids = list(parted.iter().map(|id| quoted(id)));
        notes.point(
            format!("The plan accepts only some rows of {}: {ids}.", count(parted.len(), "id")),
            &format!("Pass --together {argument} to accept all of an order or none."),
            Pointer::column(*column).offer(
                "Accept all of an order or none",
                "together",
                Choice::Column(*column),
            ),
        );
    }
}
