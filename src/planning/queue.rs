//! A book as the solver sees it: whole numbers, in order of due date.

use super::Clock;
use crate::book::{Book, Dues};
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::text::{list, quoted};
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::solver::{Order, sort};

pub(super) struct Queue {
    pub places: Vec<Place>,
    /// The decimals of a deadline.
    pub due_scale: u32,
    /// In the same order. Sorting by true due dates first keeps their order where the line is closed
    /// between them, and their capacities are equal.
    pub orders: Vec<Order>,
}

/// An order's place in the queue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub due: i64,
    /// Its index in the book.
    pub index: u32,
    /// Whether its due date was written with no time.
    pub is_bare_date: bool,
}

impl Queue {
    /// `firm` is by index in the book.
    pub fn new(
        book: &Book,
        clock: &Clock,
        firm: Option<&[bool]>,
        assumptions: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let (mut places, due_scale) = places(book, clock, assumptions);
        sort::by_key(&mut places, |place| place.due.abs_diff(i64::MIN));

        // Fetched in a loop of their own, the cache misses overlap.
        let quantities: Vec<u64> =
            places.iter().map(|place| book.quantities.units[place.index as usize] as u64).collect();
        // More capacity than all the orders need changes nothing, and this much fits the solver.
        let demand: u64 = quantities.iter().sum();
        let (mut orders, start) = (Vec::with_capacity(places.len()), clock.start());
        for same_due in places.chunk_by(|first, second| first.due == second.due) {
            let due = Decimal::new(same_due[0].due, due_scale);
            let capacity = clock.capacity(due).min(demand.into()) as u64;
            // An overdue order cannot be on time even if it is empty.
            let least = u64::from(due < start);
            for place in same_due {
                let order = Order::new(quantities[orders.len()].max(least), capacity);
                orders.push(order.with_firm(firm.is_some_and(|firm| firm[place.index as usize])));
            }
        }
        let queue = Self { places, due_scale, orders };
        if firm.is_some() {
            queue.check_firm(book, clock)?;
        }
        Ok(queue)
    }

    /// Finds the first due date by which the firm orders need more than the line can make.
    fn check_firm(&self, book: &Book, clock: &Clock) -> Result<(), Problem> {
        let firm = || self.orders.iter().zip(&self.places).filter(|(order, _)| order.is_firm());
        let mut load = 0;
        let Some((order, &failed)) = firm().find(|(order, _)| {
            load += order.quantity();
            load > order.due()
        }) else {
            return Ok(());
        };
        let involved: Vec<usize> = firm()
            .take_while(|(_, place)| place.due <= failed.due)
            .map(|(_, place)| place.index as usize)
            .collect();
        let needed: i64 = involved.iter().map(|&index| book.quantities.units[index]).sum();
        let words = |units: i64| clock.describe(clock.quantity(units), book);
        let name = |&index: &usize| {
            format!(
                "{} (row {}, {})",
                quoted(book.ids.get(index)),
                book.rows[index],
                words(book.quantities.units[index])
            )
        };
        let due = Decimal::new(failed.due, self.due_scale);
        let cause = match clock.until {
            _ if due < clock.start() => ", which is before the start".into(),
            Some(until) if until < due => {
                format!(", with all work ending by {}", clock.time(until).readable())
            }
            _ => String::new(),
        };
        let message = format!(
            "the firm orders cannot all be on time\n  by {}{cause}, they need {} and the line can make {}: a shortfall of {}\n  due by then, the latest first: {}",
            clock.due_time(due, failed.is_bare_date).readable(),
            words(needed),
            words(order.due() as i64),
            words(needed - order.due() as i64),
            list(involved.iter().rev().map(name)),
        );
        Err(ProblemKind::FirmOrdersLate
            .problem(message, "release or move one of these orders, or add working time"))
    }
}

/// The orders in the book's order, and the decimals of their deadlines.
fn places(book: &Book, clock: &Clock, assumptions: &mut Vec<String>) -> (Vec<Place>, u32) {
    let number = |(due, index)| Place { due, index, is_bare_date: false };
    match (&book.dues, &clock.calendar) {
        (Dues::Numbers { amounts, .. }, None) => {
            (amounts.units.iter().copied().zip(0..).map(number).collect(), amounts.scale)
        }
        (Dues::Numbers { amounts, .. }, Some(calendar)) => {
            let instant = |&units: &i64| {
                calendar
                    .start()
                    .saturating_add(units.div_euclid(10i64.saturating_pow(amounts.scale)))
                    .clamp(0, LAST_SECOND)
            };
            (amounts.units.iter().map(instant).zip(0..).map(number).collect(), 0)
        }
        // Only an empty book has dates and no calendar.
        (Dues::Dates(_), None) => (Vec::new(), 0),
        (Dues::Dates(stamps), Some(calendar)) => {
            let mut in_change = Vec::new();
            let place = |(&stamp, index): (&Stamp, u32)| {
                let (due, is_in_change) = calendar.due(stamp);
                if is_in_change && (stamp.form == Form::Local || calendar.due_time < DAY) {
                    in_change.push(book.rows[index as usize]);
                }
                Place { due, index, is_bare_date: stamp.form == Form::Day }
            };
            let places = stamps.iter().zip(0..).map(place).collect();
            if !in_change.is_empty() {
                let rows = list(in_change.iter().map(u32::to_string));
                assumptions.push(format!("A clock change skips or repeats the due time in row {rows}: it means the first moment that the clock reaches it."));
            }
            (places, 0)
        }
    }
}
