//! Gives each due date its meaning on the plant's clock, and puts the orders in that sequence.

use super::Clock;
use crate::book::{Book, Dues};
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::text::list;
use crate::notation::{Decimal, Notes, Problem};
use crate::solver::sort;

#[derive(Clone, Copy, Debug)]
pub(super) struct Order {
    /// When it is due on its line, in the smallest unit of time.
    pub due: i64,
    /// Its index in the book.
    pub index: u32,
    /// Whether its due date was written with no time.
    pub is_bare_date: bool,
}

/// By due date and then by row, once any lead times `bring_forward` the dates.
/// Sorting by true due dates keeps their order where a line is closed
/// between them, and a solver sees them as equal.
pub(super) fn by_due(
    book: &Book,
    clock: &Clock,
    bring_forward: impl FnOnce(&mut [Order]) -> Result<(), Problem>,
    notes: &mut Notes,
) -> Result<Vec<Order>, Problem> {
    let mut orders = in_book_order(book, clock, notes);
    bring_forward(&mut orders)?;
    sort::by_key(&mut orders, |order| order.due.abs_diff(i64::MIN));
    Ok(orders)
}

fn in_book_order(book: &Book, clock: &Clock, notes: &mut Notes) -> Vec<Order> {
    let order = |(due, index): (i64, u32)| Order { due, index, is_bare_date: false };
    match (&*book.dues, &clock.calendar) {
        (Dues::Numbers { amounts, .. }, None) => {
            amounts.units.iter().copied().zip(0..).map(order).collect()
        }
        (Dues::Numbers { amounts, .. }, Some(calendar)) => {
            let instant = |&units: &i64| {
                let seconds =
                    Decimal::new(units, amounts.scale).floor_at(0).unwrap_or_default() as i64;
                calendar.start().saturating_add(seconds).clamp(-LAST_SECOND / 5, LAST_SECOND)
            };
            amounts.units.iter().map(instant).zip(0..).map(order).collect()
        }
        // Only an empty book has dates and no calendar.
        (Dues::Dates(_), None) => Vec::new(),
        (Dues::Dates(stamps), Some(calendar)) => {
            let mut in_change = Vec::new();
            let dated = |(&stamp, index): (&Stamp, u32)| {
                let (due, is_in_change) = calendar.due(stamp);
                if is_in_change && (stamp.form == Form::Local || calendar.due_time < DAY) {
                    in_change.push(book.rows[index as usize]);
                }
                Order { due, index, is_bare_date: stamp.form == Form::Day }
            };
            let orders = stamps.iter().zip(0..).map(dated).collect();
            if !in_change.is_empty() {
                let rows = list(in_change.iter().map(u32::to_string));
                notes.assume(format!("A clock change skips or repeats the due time in row {rows}: it means the first moment that the clock reaches it."));
            }
            orders
        }
    }
}
