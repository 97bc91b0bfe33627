//! Gives each due date its meaning on the plant's clock.

use super::Clock;
use super::place::{Place, Standing};
use crate::book::{Book, Dues};
use crate::notation::Decimal;
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::text::list;

/// Each order's place, in the book's order.
pub(super) fn places(book: &Book, clock: &Clock, assumptions: &mut Vec<String>) -> Vec<Place> {
    let is_firm = |index: u32| book.firm.as_ref().is_some_and(|firm| firm[index as usize]);
    let place = |(due, index): (i64, u32)| Place {
        due,
        index,
        is_bare_date: false,
        standing: if is_firm(index) { Standing::Firm } else { Standing::Open },
        is_late: false,
        line: 0,
    };
    match (&book.dues, &clock.calendar) {
        (Dues::Numbers { amounts, .. }, None) => {
            amounts.units.iter().copied().zip(0..).map(place).collect()
        }
        (Dues::Numbers { amounts, .. }, Some(calendar)) => {
            let seconds = |units: i64| {
                Decimal::new(units, amounts.scale).floor_at(0).unwrap_or_default() as i64
            };
            let instant = |&units: &i64| {
                calendar.start().saturating_add(seconds(units)).clamp(-LAST_SECOND / 5, LAST_SECOND)
            };
            amounts.units.iter().map(instant).zip(0..).map(place).collect()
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
                Place { is_bare_date: stamp.form == Form::Day, ..place((due, index)) }
            };
            let places = stamps.iter().zip(0..).map(dated).collect();
            if !in_change.is_empty() {
                let rows = list(in_change.iter().map(u32::to_string));
                assumptions.push(format!("A clock change skips or repeats the due time in row {rows}: it means the first moment that the clock reaches it."));
            }
            places
        }
    }
}
