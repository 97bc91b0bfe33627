//! A kept plan that can still be run holds: nothing in it becomes late, and no date that was given out slips.

use std::collections::HashSet;

use super::rejections;
use crate::planning::decisions::{Decisions, NewDates, Sequences, filtered};
use crate::planning::engine::Engine;
use crate::planning::keep::Matches;
use crate::planning::layout::Recut;
use crate::planning::model::Model;
use crate::planning::timetable::{Run, Timetable};
use crate::planning::units::Work;

/// The kept plan's promises as they ran, and the dates of those that are still late.
pub(in crate::planning) struct Held {
    pub sequences: Sequences,
    pub dates: NewDates,
}

/// `None` if there is no kept plan, or one of its promises would now pass its date.
pub(in crate::planning) fn still_runs(model: &Model, decisions: &Decisions) -> Option<Held> {
    let has_lost_a_line = decisions.lineless.iter().any(|&order| decisions.needs_place(order));
    if has_lost_a_line || decisions.kept.iter().all(Vec::is_empty) {
        return None;
    }
    let mut held = Held { sequences: decisions.kept.clone(), dates: NewDates::new() };
    for (line, orders) in held.sequences.iter_mut().enumerate() {
        orders.retain(|&order| decisions.needs_place(order));
        let (mut free, mut last_product) = decisions.line_start(model, line);
        for &order in &*orders {
            let operation = model.operation(order, line)?;
            free = operation.start_after(&model.lines[line], free, last_product) + operation.length;
            last_product = Some(operation.product);
            if Some(free) > decisions.limit(model, order, line, &operation) {
                let given = model.lines[line].done_by(*decisions.given_dates.get(&order)?);
                if free > given {
                    return None;
                }
                held.dates.insert(order, (line, free));
            }
        }
    }
    Some(held)
}

impl Held {
    /// The same orders, where a `recut` of the `old` model has placed them.
    pub fn within(&self, old: &Model, recut: &Recut) -> Self {
        let rows: HashSet<usize> =
            self.sequences.iter().flatten().map(|&order| old.index(order)).collect();
        let sequences =
            filtered(&recut.sequences, |order| rows.contains(&recut.model.index(order)));
        let mut held = Self { sequences, dates: NewDates::new() };
        // The parts of a row all get the latest of its dates.
        let mut dates: Vec<_> = self.dates.iter().collect();
        dates.sort_by_key(|&(_, &(line, end))| old.instant(line, end));
        for (&order, &date) in dates {
            for part in recut.model.parts_of(recut.model.order_at(old.index(order))) {
                held.dates.insert(part, date);
            }
        }
        held
    }

    /// Whether the new dates of these `decisions` make one of its orders late, or later than its given date.
    pub fn is_broken_by(&self, model: &Model, decisions: &Decisions) -> bool {
        let slips = |order| match decisions.new_dates.get(order) {
            Some(&(line, end)) => {
                !self.dates.contains_key(order)
                    || Some(&model.instant(line, end)) > decisions.given_dates.get(order)
            }
            None => false,
        };
        self.sequences.iter().flatten().any(slips)
    }
}

/// Whether the kept `sequences` give the kept plan again, down to its answers for the rejected orders. Then
/// nothing has changed in the book, the plant or the flags that the plan could show.
pub(in crate::planning) fn is_unchanged(
    model: &Model,
    decisions: &Decisions,
    engine: &dyn Engine,
    sequences: &Sequences,
    matches: &Matches<'_>,
) -> bool {
    if !matches.has_as_many_orders(model) || !decisions.unplaced(model, sequences).is_empty() {
        return false;
    }
    let timetable = Timetable::new(model, decisions, sequences);
    let is_as_kept = |run: &Run| {
        matches.has_run(model, run)
            && !(run.is_late && ends_sooner_on_an_idle_line(model, &timetable, run))
    };
    if !timetable.runs.iter().all(is_as_kept) {
        return false;
    }
    let rejected = timetable.rejected(model);
    let rejections = rejections::explain(model, decisions, engine, &timetable, &rejected);
    matches.has_rejections(model, &rejected, &rejections.offers)
}

/// This is how a new line is noticed, since it changes none of the kept plan's times.
fn ends_sooner_on_an_idle_line(model: &Model, timetable: &Timetable, run: &Run) -> bool {
    let mut idle =
        model.operations(run.order).filter(|&(line, _)| timetable.lines[line].is_empty());
    idle.any(|(number, operation)| {
        let line = &model.lines[number];
        let end =
            operation.start_after(line, Work::ZERO, line.changes.last_product) + operation.length;
        model.instant(number, end) < model.instant(run.line.into(), run.end)
    })
}
