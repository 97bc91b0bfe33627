//! A book as the solver sees it: whole numbers, in order of due date.

use super::Clock;
use crate::book::{Book, Dues};
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::text::{list, quoted};
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::solver::{Instance, Job, sort};

pub(super) struct Queue {
    /// By due date and then by row. Sorting by true due dates keeps their order where the line is
    /// closed between them, and the solver sees them as equal.
    pub places: Vec<Place>,
    /// In the same order.
    pub instance: Instance,
}

/// An order's place in time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// Its deadline, in units of [`Clock::due_scale`].
    pub due: i64,
    /// Its index in the book.
    pub index: u32,
    /// Whether its due date was written with no time.
    pub is_bare_date: bool,
    /// Whether it must be accepted, being firm or kept.
    pub is_held: bool,
}

impl Queue {
    pub fn new(book: &Book, clock: &Clock, mut places: Vec<Place>) -> Result<Self, Problem> {
        sort::by_key(&mut places, |place| place.due.abs_diff(i64::MIN));
        // Fetched in a loop of their own, the cache misses overlap.
        let job = |place: &Place| Job {
            quantity: book.quantities.units[place.index as usize] as u64,
            due: 0,
        };
        let mut jobs: Vec<Job> = places.iter().map(job).collect();

        // More capacity than all the orders need changes nothing, and this much fits the solver.
        let demand: u64 = jobs.iter().map(|job| job.quantity).sum();
        let mut rest = &mut jobs[..];
        for same_due in places.chunk_by(|first, second| first.due == second.due) {
            let due = clock.deadline_of(same_due[0]);
            let (capacity, is_overdue) =
                (clock.capacity(due).min(demand.into()) as u64, due < clock.start());
            for job in rest.split_off_mut(..same_due.len()).unwrap_or_default() {
                // An overdue order cannot be on time even if it is empty.
                *job = Job { quantity: job.quantity.max(is_overdue.into()), due: capacity };
            }
        }
        match Instance::new(jobs, places.iter().map(|place| place.is_held).collect()) {
            Ok(instance) => Ok(Self { places, instance }),
            Err((late, instance)) => {
                Err(firm_orders_late(book, clock, &places, places[late], instance.jobs[late].due))
            }
        }
    }
}

fn firm_orders_late(
    book: &Book,
    clock: &Clock,
    places: &[Place],
    late: Place,
    capacity: u64,
) -> Problem {
    let involved: Vec<usize> = places
        .iter()
        .filter(|place| place.is_held && place.due <= late.due)
        .map(|place| place.index as usize)
        .collect();
    let needed: i64 = involved.iter().map(|&index| book.quantities.units[index]).sum();
    let words = |units: i64| clock.describe(clock.quantity(units), book);
    let name = |&index: &usize| {
        format!(
            "{} (row {}, {})",
            quoted(book.labels.ids.get(index)),
            book.rows[index],
            words(book.quantities.units[index])
        )
    };
    let due = clock.deadline_of(late);
    let cause = match clock.until {
        _ if due < clock.start() => ", which is before the start".into(),
        Some(until) if until < due => {
            format!(", with all work ending by {}", clock.time(until).readable())
        }
        _ => String::new(),
    };
    let message = format!(
        "the firm orders cannot all be on time\n  by {}{cause}, they need {} and the line can make {}: a shortfall of {}\n  due by then, the latest first: {}",
        clock.due_time(late).readable(),
        words(needed),
        words(capacity as i64),
        words(needed - capacity as i64),
        list(involved.iter().rev().map(name)),
    );
    ProblemKind::FirmOrdersLate.problem(
        message,
        "release or move one of these orders, remove any that is already made, or add working time",
    )
}

/// Each order's place, in the book's order.
pub(super) fn places(book: &Book, clock: &Clock, assumptions: &mut Vec<String>) -> Vec<Place> {
    let place = |(due, index): (i64, u32)| Place {
        due,
        index,
        is_bare_date: false,
        is_held: book.firm.as_ref().is_some_and(|firm| firm[index as usize]),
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
