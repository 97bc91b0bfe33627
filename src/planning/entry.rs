use std::fmt;

use super::place::{Fate, Placed, Standing};
use super::time::Point;
use super::{Clock, Plan, Reason, Time};
use crate::notation::Decimal;
use crate::notation::stamp::LAST_SECOND;

/// One order in a [`Plan`].
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) position: usize,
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
        self.plan.clock.quantity(self.placed().quantity)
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

    /// Whether it is accepted, and so on time.
    #[inline]
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        matches!(self.placed().fate, Fate::Runs { .. }) && !self.is_late()
    }

    /// Whether it is a promise that breaks. It runs, but is neither accepted nor rejected.
    #[inline]
    #[must_use]
    pub fn is_late(&self) -> bool {
        self.placed().place.is_late
    }

    /// When it starts, if it is accepted or late.
    #[inline]
    #[must_use]
    pub fn start(&self) -> Option<Time> {
        let Fate::Runs { start, .. } = self.placed().fate else { return None };
        Some(self.in_time(self.line_clock().resumption(start.into())))
    }

    /// When it ends, if it is accepted or late. An accepted order never ends after it is due.
    #[inline]
    #[must_use]
    pub fn end(&self) -> Option<Time> {
        match self.placed().fate {
            Fate::Runs { start, end, .. } if start < end => {
                Some(self.in_time(self.line_clock().end(end.into())))
            }
            _ => self.start(),
        }
    }

    /// The name of its line, if it runs and the plant's lines were given.
    #[inline]
    #[must_use]
    pub fn line(&self) -> Option<&'a str> {
        let Placed { place, fate: Fate::Runs { .. }, .. } = self.placed() else { return None };
        self.plan.has_lines.then(|| &self.plan.lines[usize::from(place.line)].name[..])
    }

    /// When it can start at the earliest, if the book says.
    #[inline]
    #[must_use]
    pub fn release(&self) -> Option<Time> {
        Some(self.plan.clock.time(self.plan.clock.release(self.plan.book, self.placed().place)?))
    }

    /// If it runs, the working time of the set-up and the changeover before it: in seconds, or in a
    /// plain book's units.
    #[inline]
    #[must_use]
    pub fn setup(&self) -> Option<Decimal> {
        let Fate::Runs { setup, .. } = self.placed().fate else { return None };
        Some(self.line_clock().quantity(setup))
    }

    /// When that time starts and ends, if there is any and it comes just before the order.
    pub(crate) fn setup_times(&self) -> Option<[Time; 2]> {
        let Fate::Runs { setup: setup @ 1.., start, .. } = self.placed().fate else { return None };
        let (clock, start) = (self.line_clock(), u128::from(start));
        Some(
            [clock.resumption(start - u128::from(setup))?, clock.end(start)?]
                .map(|time| clock.time(time)),
        )
    }

    /// The line time that it takes, or would at the least, in the units of its line's clock.
    pub(crate) fn work(&self) -> u128 {
        match (self.placed().fate, self.plan.engine.sequenced()) {
            (Fate::Runs { start, end, .. }, _) => (end - start).into(),
            (_, Some(plant)) => plant.least_time(self.plan.book, self.index()),
            (_, None) => self.placed().quantity.into(),
        }
    }

    /// When it ended in the kept plan, if it ran there.
    #[inline]
    #[must_use]
    pub fn previous_end(&self) -> Option<Time> {
        self.plan.previous_ends.get(self.position)?.map(|end| self.plan.clock.time(end))
    }

    /// Why it is rejected, if it is.
    #[inline]
    #[must_use]
    pub fn reason(&self) -> Option<Reason> {
        let Fate::Rejected { reason, .. } = self.placed().fate else { return None };
        let (due, start) = (self.deadline(), self.plan.clock.start());
        // The day before a start at midnight ends at that start, but is in the past all the same.
        let is_overdue = || {
            due < start
                || due == start && matches!(self.due().0, Point::Clock { ends_day: true, .. })
        };
        Some(if reason == Reason::TooLarge && is_overdue() { Reason::Overdue } else { reason })
    }

    /// If it is rejected, the largest quantity that could be added by its due date with every
    /// accepted order still on time. Each such quantity holds on its own, and not with the others.
    #[inline]
    #[must_use]
    pub fn fits(&self) -> Option<Decimal> {
        let Fate::Rejected { fits, .. } = self.placed().fate else { return None };
        Some(self.plan.clock.quantity(fits))
    }

    /// If it is rejected, its end when the rejected orders run after all the others, by due date.
    /// All the offers can be promised together. There is none past the year 9999, or if no line can make it.
    #[inline]
    #[must_use]
    pub fn offer(&self) -> Option<Time> {
        let Fate::Rejected { offer, lines, .. } = self.placed().fate else { return None };
        self.time_of(lines?[1], offer)
    }

    /// If it is late, its new date. If it is rejected, the earliest due date to offer: accepted orders
    /// may move for it but stay on time, and all such dates, given out by due date, hold together.
    /// There is none past the year 9999.
    #[inline]
    #[must_use]
    pub fn earliest(&self) -> Option<Time> {
        match self.placed().fate {
            Fate::Runs { end, .. } => {
                self.is_late().then(|| self.time_of(self.placed().place.line, end))?
            }
            Fate::Rejected { earliest, lines, .. } => self.time_of(lines?[0], earliest),
        }
    }

    /// The first second of its due date, if the book gives that no time.
    #[inline]
    pub(crate) fn due_date(&self) -> Option<i64> {
        self.plan.clock.due_date(self.placed().place)
    }

    pub(crate) fn standing(&self) -> Standing {
        self.placed().place.standing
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

    #[inline]
    fn line_clock(&self) -> &'a Clock {
        &self.plan.lines[usize::from(self.placed().place.line)].clock
    }

    /// An order that takes no time may seem to end before its release, if the line is closed then.
    #[inline]
    fn time_of(&self, line: u8, load: u64) -> Option<Time> {
        let end = self.plan.lines[usize::from(line)].clock.end(load.into())?;
        let release = self.plan.clock.release(self.plan.book, self.placed().place);
        Some(self.plan.clock.time(release.map_or(end, |release| release.max(end))))
    }

    /// Rounding up, or an empty order's wait for a shift, may pass a deadline that is in fact met.
    #[inline]
    fn in_time(&self, time: Option<Decimal>) -> Time {
        let clock = &self.plan.clock;
        if self.is_late() {
            return clock.time(time.unwrap_or(Decimal::new(LAST_SECOND, 0)));
        }
        let latest = clock.until.map_or(self.deadline(), |until| until.min(self.deadline()));
        clock.time(time.map_or(latest, |time| time.min(latest)))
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
