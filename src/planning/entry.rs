use std::fmt;

use super::plan::Placed;
use super::time::Point;
use super::{Plan, Time};
use crate::notation::Decimal;

/// One order in a [`Plan`].
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) position: usize,
    pub(super) is_accepted: bool,
}

/// Why an order is rejected. It displays as it is named in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// It is due before the start.
    Overdue,
    /// It would be late even on an empty line.
    TooLarge,
    /// It fits alone, but not beside the accepted orders.
    NoRoom,
}

impl<'a> Entry<'a> {
    /// Its id, or its row number if it has none.
    #[inline]
    #[must_use]
    pub fn id(&self) -> &'a str {
        self.plan.book.labels.ids.get(self.index())
    }

    /// Its line or sheet row, counting from 1.
    #[inline]
    #[must_use]
    pub fn row(&self) -> u64 {
        self.plan.book.rows[self.index()].into()
    }

    /// Its customer, if the book has that column.
    #[inline]
    #[must_use]
    pub fn customer(&self) -> Option<&'a str> {
        self.plan.book.labels.customers.as_ref().map(|customers| customers.get(self.index()))
    }

    /// Its product, if the book has that column.
    #[inline]
    #[must_use]
    pub fn product(&self) -> Option<&'a str> {
        self.plan.book.labels.products.as_ref().map(|products| products.get(self.index()))
    }

    /// The header and the text of each column that is carried.
    pub fn carried(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let index = self.index();
        self.plan
            .book
            .labels
            .carried
            .iter()
            .map(move |(header, texts)| (&header[..], texts.get(index)))
    }

    /// Its quantity.
    #[inline]
    #[must_use]
    pub fn quantity(&self) -> Decimal {
        self.plan.clock.quantity(self.placed().load - self.load_before())
    }

    /// Its value, if the book has values.
    #[inline]
    #[must_use]
    pub fn value(&self) -> Option<Decimal> {
        self.plan.book.values.as_ref().ok().map(|values| values.get(self.index()))
    }

    /// Whether the book marks it as firm.
    #[inline]
    #[must_use]
    pub fn is_firm(&self) -> bool {
        self.plan.book.firm.as_ref().is_some_and(|firm| firm[self.index()])
    }

    /// When it is due.
    #[inline]
    #[must_use]
    pub fn due(&self) -> Time {
        self.plan.clock.due_time(self.placed().place)
    }

    /// Whether it is accepted.
    #[inline]
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// When it starts, if it is accepted.
    #[inline]
    #[must_use]
    pub fn start(&self) -> Option<Time> {
        self.is_accepted
            .then(|| self.on_time(self.plan.clock.resumption(self.load_before().into())))
    }

    /// When it ends, if it is accepted. That is never after it is due.
    #[inline]
    #[must_use]
    pub fn end(&self) -> Option<Time> {
        match self.placed().load {
            load if load == self.load_before() => self.start(),
            load => self.is_accepted.then(|| self.on_time(self.plan.clock.end(load.into()))),
        }
    }

    /// Why it is rejected, if it is.
    #[inline]
    #[must_use]
    pub fn reason(&self) -> Option<Reason> {
        let (due, start) = (self.deadline(), self.plan.clock.start());
        // The day before a start at midnight ends at that start, but is in the past all the same.
        let is_overdue = || {
            due < start
                || due == start && matches!(self.due().0, Point::Clock { ends_day: true, .. })
        };
        (!self.is_accepted).then(|| match self.placed().fits_alone {
            true => Reason::NoRoom,
            false if is_overdue() => Reason::Overdue,
            false => Reason::TooLarge,
        })
    }

    /// If it is rejected, the largest quantity that could be added by its due date with every
    /// accepted order still on time. Each such quantity holds on its own, and not with the others.
    #[inline]
    #[must_use]
    pub fn fits(&self) -> Option<Decimal> {
        (!self.is_accepted).then(|| self.plan.clock.quantity(self.placed().fits))
    }

    /// If it is rejected, its end when the rejected orders run after the accepted ones, by due date.
    /// All the offers can be promised together. There is none past the year 9999.
    #[inline]
    #[must_use]
    pub fn offer(&self) -> Option<Time> {
        let clock = &self.plan.clock;
        (!self.is_accepted)
            .then(|| clock.end(self.placed().load.into()))
            .flatten()
            .map(|end| clock.time(end))
    }

    /// Whether it is firm or kept.
    pub(crate) fn is_held(&self) -> bool {
        self.placed().place.is_held
    }

    pub(crate) fn index(&self) -> usize {
        self.placed().place.index as usize
    }

    pub(crate) fn deadline(&self) -> Decimal {
        self.plan.clock.deadline_of(self.placed().place)
    }

    pub(super) fn placed(&self) -> &'a Placed {
        &self.plan.orders[self.position]
    }

    fn load_before(&self) -> u64 {
        self.position.checked_sub(1).map_or(0, |before| self.plan.orders[before].load)
    }

    /// Rounding up, or an empty order's wait for a shift, may pass a deadline that is in fact met.
    #[inline]
    fn on_time(&self, time: Option<Decimal>) -> Time {
        let clock = &self.plan.clock;
        let mut earliest = self.deadline();
        if let Some(time) = time
            && time < earliest
        {
            earliest = time;
        }
        if let Some(until) = clock.until
            && until < earliest
        {
            earliest = until;
        }
        clock.time(earliest)
    }
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("id", &self.id())
            .field("row", &self.row())
            .field("reason", &self.reason())
            .finish_non_exhaustive()
    }
}

impl Reason {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Overdue => "overdue",
            Self::TooLarge => "too-large",
            Self::NoRoom => "no-room",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
