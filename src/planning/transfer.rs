//! Carries a plan from one model of a book to another, and tells whether it keeps the rules there.

use super::decisions::{Decisions, Sequences, marked};
use super::layout::{Layout, Part};
use super::model::Model;
use super::units::OrderId;

/// A `layout` of its `own` model on the lines of the `other`. They are matched by name, or else by their places.
pub(super) fn onto_lines(layout: Layout, own: &Model, other: &Model) -> Layout {
    let named =
        |model: &Model, name: &str| model.lines.iter().position(|line| line.given.name == name);
    let mut moved = vec![Vec::new(); other.lines.len()];
    for (line, parts) in own.lines.iter().zip(layout) {
        if let Some(there) = named(other, &line.given.name) {
            moved[there] = parts;
        } else if let Some(there) = other.lines.get(line.number)
            && named(own, &there.given.name).is_none()
        {
            // The line has only been renamed.
            moved[line.number] = parts;
        }
    }
    moved
}

/// A `layout` with no parts, in the numbers of a `model`.
pub(super) fn whole_orders(layout: &Layout, model: &Model) -> Sequences {
    let order = |part: &Part| model.order_at(part.index);
    layout.iter().map(|parts| parts.iter().map(order).collect()).collect()
}

/// Whether `sequences` keep every rule.
pub(super) fn suits(sequences: &Sequences, model: &Model, decisions: &Decisions) -> bool {
    let is_on_time = |(line, orders): (usize, &Vec<OrderId>)| {
        let (mut free, mut last_product) = decisions.line_start(model, line);
        orders.iter().all(|&order| {
            let Some(operation) = model.operation(order, line) else { return false };
            free = operation.start_after(&model.lines[line], free, last_product) + operation.length;
            last_product = Some(operation.product);
            Some(free) <= decisions.limit(model, order, line, &operation)
        })
    };
    sequences.iter().enumerate().all(is_on_time)
        && decisions.unplaced(model, sequences).is_empty()
        && has_whole_groups(model, decisions, sequences)
}

/// A line that the other plant lacks may have had a part of a group.
fn has_whole_groups(model: &Model, decisions: &Decisions, sequences: &Sequences) -> bool {
    let is_placed = marked(sequences, model);
    let mut group_runs = vec![None; model.groups()];
    let mut open = model.orders().filter(|&order| !decisions.standing(order).is_promised());
    open.all(|order| {
        let runs = is_placed[order as usize];
        model.group(order).is_none_or(|group| *group_runs[group].get_or_insert(runs) == runs)
    })
}
