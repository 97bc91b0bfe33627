//! An order on one line: the work that it takes, the work by which it must end, and the date that its end gives.

use super::{LineModel, Measure, Model};
use crate::planning::time::Time;
use crate::planning::units::{Instant, OrderId, Quantity, Work};

/// An order on one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operation {
    pub product: u32,
    /// When it can start, and when its set-up and changeover can.
    pub release: Work,
    pub setup_release: Work,
    pub length: Work,
}

impl Operation {
    /// Its earliest start on a line that is `free` after its `last` product.
    #[inline]
    pub fn start_after(&self, line: &LineModel, free: Work, last: Option<u32>) -> Work {
        self.release.max(free.max(self.setup_release) + line.setup_time(last, self.product))
    }
}

/// Orders in a row often share their due date, so this remembers a line's capacity by the last one.
pub(crate) struct Capacities<'a> {
    model: &'a Model,
    line: usize,
    last: Option<(Instant, Work)>,
}

impl Capacities<'_> {
    #[inline]
    pub fn by(&mut self, due: Instant) -> Work {
        if let Some((last_due, capacity)) = self.last
            && last_due == due
        {
            return capacity;
        }
        let capacity = self.model.capacity(due, self.line);
        self.last = Some((due, capacity));
        capacity
    }
}

impl Model {
    /// What an order asks of a line, if it can run there.
    #[inline(always)]
    pub fn operation(&self, order: OrderId, line: usize) -> Option<Operation> {
        let length =
            self.speeds.length(&self.book, self.index(order), self.quantity(order), line)?;
        let mut operation = Operation {
            product: self.product(order),
            release: Work::ZERO,
            setup_release: Work::ZERO,
            length,
        };
        if self.measure == Measure::Quantity {
            return Some(operation);
        }
        let own = &self.lines[line];
        operation.release =
            self.earliest_start(order).map_or(Work::ZERO, |start| own.not_before(start));
        if self.plant.sets_up_after_release
            && let Some(release) = self.release(order)
        {
            operation.setup_release = own.not_before(release);
            operation.release =
                operation.release.max(operation.setup_release + Work::new(own.changes.setup));
        }
        Some(operation)
    }

    /// The same for each line that can make it.
    #[inline]
    pub fn operations(&self, order: OrderId) -> impl Iterator<Item = (usize, Operation)> + Clone {
        (0..self.lines.len()).filter_map(move |line| Some((line, self.operation(order, line)?)))
    }

    /// Whether it has nothing to make.
    pub fn is_empty(&self, order: OrderId) -> bool {
        self.quantity(order) == Quantity(0)
            && self.operations(order).all(|(_, operation)| operation.length == Work::ZERO)
    }

    /// The most work that a line can do for an order that is `due` then.
    #[inline]
    pub fn capacity(&self, due: Instant, line: usize) -> Work {
        self.lines[line].done_by(self.clock.limit(due))
    }

    /// The same for many orders in a row.
    pub fn capacities(&self, line: usize) -> Capacities<'_> {
        Capacities { model: self, line, last: None }
    }

    /// The work by which an order must end on a line, with its grace.
    #[inline]
    pub fn due_work(&self, order: OrderId, line: usize) -> Option<Work> {
        self.work_by(order, line, self.deadline(order))
    }

    /// The same without its grace.
    #[inline]
    pub fn on_time_work(&self, order: OrderId, line: usize) -> Option<Work> {
        self.work_by(order, line, self.due(order))
    }

    /// There is none before the start or before the order can start, even if it is empty.
    #[inline]
    fn work_by(&self, order: OrderId, line: usize, end: Instant) -> Option<Work> {
        (end >= self.clock.start && self.earliest_start(order) <= Some(end))
            .then(|| self.capacity(end, line))
    }

    /// The date to give for an order's `end` on a line, with its lead time. An order that takes no time may seem to end before its
    /// release, if the line is closed then.
    #[inline]
    pub fn date(&self, order: OrderId, line: usize, end: Work) -> Option<Time> {
        let end = self.lines[line].end(end)?;
        let end = self.earliest_start(order).map_or(end, |start| start.max(end));
        Some(self.clock.time(self.delivered(Some(order), end)?))
    }

    /// When a line has done `work`, for comparing.
    pub fn instant(&self, line: usize, work: Work) -> Instant {
        self.lines[line].end(work).unwrap_or(Instant::NEVER)
    }
}
