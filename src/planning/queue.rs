//! A book as the solver sees it: whole numbers, in order of due date.

use super::Clock;
use crate::book::{Book, Dues};
use crate::notation::stamp::LAST_SECOND;
use crate::notation::text::{list, quoted};
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::solver::{Order, sort};

pub(super) struct Queue {
    /// Each order's deadline in units of [`Queue::due_scale`], and its index in the book.
    pub places: Vec<(i64, u32)>,
    pub due_scale: u32,
    /// In the same order. Sorting by true due dates first keeps their order where the line is closed
    /// between them, and their capacities are equal.
    pub orders: Vec<Order>,
}

impl Queue {
    /// `firm` is by index in the book.
    pub fn new(book: &Book, clock: &Clock, firm: Option<&[bool]>, assumptions: &mut Vec<String>) -> Result<Self, Problem> {
        let (deadlines, due_scale) = deadlines(book, clock, assumptions);
        let mut places: Vec<(i64, u32)> = deadlines.into_iter().zip(0..).collect();
        sort::by_key(&mut places, |&(due, _)| due.abs_diff(i64::MIN));

        // Fetched in a loop of their own, the quantities' cache misses overlap.
        let quantities: Vec<u64> = places.iter().map(|&(_, index)| book.quantities.units[index as usize] as u64).collect();
        // More capacity than all the orders need changes nothing, and this much fits the solver.
        let demand: u64 = quantities.iter().sum();
        let (mut orders, start) = (Vec::with_capacity(places.len()), clock.start());
        for same_due in places.chunk_by(|first, second| first.0 == second.0) {
            let due = Decimal::new(same_due[0].0, due_scale);
            let capacity = clock.capacity(due).min(demand.into()) as u64;
            // An overdue order cannot be on time even if it is empty.
            let least = u64::from(due < start);
            for &(_, index) in same_due {
                let order = Order::new(quantities[orders.len()].max(least), capacity);
                orders.push(order.with_firm(firm.is_some_and(|firm| firm[index as usize])));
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
        let Some((order, &(failed, _))) = firm().find(|(order, _)| {
            load += order.quantity();
            load > order.due()
        }) else {
            return Ok(());
        };
        let involved: Vec<usize> = firm().take_while(|(_, place)| place.0 <= failed).map(|(_, place)| place.1 as usize).collect();
        let needed: i64 = involved.iter().map(|&index| book.quantities.units[index]).sum();
        let words = |units: i64| clock.describe(clock.quantity(units), book);
        let name = |&index: &usize| format!("{} (row {}, {})", quoted(book.ids.get(index)), book.rows[index], words(book.quantities.units[index]));
        let due = Decimal::new(failed, self.due_scale);
        let cause = match clock.until {
            _ if due < clock.start() => ", which is before the start".into(),
            Some(until) if until < due => format!(", with all work ending by {}", clock.time(until).readable()),
            _ => String::new(),
        };
        let message = format!(
            "the firm orders cannot all be on time\n  by {}{cause}, they need {} and the line can make {}: a shortfall of {}\n  due by then, the latest first: {}",
            super::entry::due_time(book, clock, due, involved[involved.len() - 1]).readable(),
            words(needed),
            words(order.due() as i64),
            words(needed - order.due() as i64),
            list(involved.iter().rev().map(name)),
        );
        Err(ProblemKind::FirmOrdersLate.problem(message, "release or move one of these orders, or add working time"))
    }
}

/// Each order's deadline, and their decimals.
fn deadlines(book: &Book, clock: &Clock, assumptions: &mut Vec<String>) -> (Vec<i64>, u32) {
    match (&book.dues, &clock.calendar) {
        (Dues::Numbers { amounts, .. }, None) => (amounts.units.clone(), amounts.scale),
        (Dues::Numbers { amounts, .. }, Some(calendar)) => {
            let instant = |&units: &i64| calendar.start().saturating_add(units.div_euclid(10i64.saturating_pow(amounts.scale))).clamp(0, LAST_SECOND);
            (amounts.units.iter().map(instant).collect(), 0)
        }
        // Only an empty book has dates and no calendar.
        (Dues::Dates(_), None) => (Vec::new(), 0),
        (Dues::Dates(stamps), Some(calendar)) => {
            let mut in_change = Vec::new();
            let instant = |(&stamp, row): (_, &u32)| {
                let (instant, is_in_change) = calendar.due(stamp);
                in_change.extend(is_in_change.then_some(*row));
                instant
            };
            let instants = stamps.iter().zip(&book.rows).map(instant).collect();
            if !in_change.is_empty() {
                let rows = list(in_change.iter().map(u32::to_string));
                assumptions.push(format!("A clock change skips or repeats the due time in row {rows}: it means the first moment that the clock reaches it."));
            }
            (instants, 0)
        }
    }
}
