use std::fmt;

use super::Plan;
use crate::notation::Decimal;
use crate::notation::stamp::LAST_SECOND;
use crate::planning::decisions::Standing;
use crate::planning::model::{LineModel, Model};
use crate::planning::rules::rejections::{self, Cause, Offered};
use crate::planning::time::Point;
use crate::planning::timetable::Run;
use crate::planning::units::{Instant, OrderId, Work};
use crate::planning::{Reason, Time};
use crate::settings::Setting;

/// One order in a [`Plan`], or one of its [parts](Self::parts).
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) position: usize,
    pub(crate) order: OrderId,
    pub(super) is_part: bool,
}

impl<'a> Entry<'a> {
    /// Its id, or its row number if it has none.
    #[inline]
    #[must_use]
    pub fn id(&self) -> &'a str {
        self.model().book.labels.ids.get(self.index())
    }

    /// Its line or sheet row, counting from 1.
    #[inline]
    #[must_use]
    pub fn row(&self) -> u64 {
        self.model().book.rows[self.index()].into()
    }

    /// Its customer, if the book has that column.
    #[inline]
    #[must_use]
    pub fn customer(&self) -> Option<&'a str> {
        self.model().book.labels.customers.as_ref().map(|customers| customers.get(self.index()))
    }

    /// Its product, if the book has that column.
    #[inline]
    #[must_use]
    pub fn product(&self) -> Option<&'a str> {
        self.model().book.labels.products.as_ref().map(|products| products.get(self.index()))
    }

    /// The header and the text of each column that is carried.
    pub fn carried(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let index = self.index();
        self.model()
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
        let model = self.model();
        model.number(if self.is_part || !model.is_cut() {
            model.quantity(self.order)
        } else {
            model.whole(self.index())
        })
    }

    /// Its value, if the book has values.
    #[inline]
    #[must_use]
    pub fn value(&self) -> Option<Decimal> {
        let (model, values) = (self.model(), self.model().book.values.as_ref().ok()?);
        Some(if self.is_part {
            Decimal::new(model.value(self.order), model.value_scale)
        } else {
            values.get(self.index())
        })
    }

    /// Whether the book marks it as firm.
    #[inline]
    #[must_use]
    pub fn is_firm(&self) -> bool {
        self.model().book.firm.as_ref().is_some_and(|firm| firm[self.index()])
    }

    /// When it is due.
    #[inline]
    #[must_use]
    pub fn due(&self) -> Time {
        self.model().due_time(self.order)
    }

    /// The last date for it, if it has any grace.
    #[must_use]
    pub fn deadline(&self) -> Option<Time> {
        self.model().last_date(self.order)
    }

    /// Its priority as the book writes it, or `preferred`.
    #[must_use]
    pub fn priority(&self) -> Option<&'a str> {
        self.model().priority_name(self.model().priority(self.order))
    }

    /// By how much it ends after it is due, with its lead time: in seconds, or in a plain book's units.
    #[must_use]
    pub fn late_by(&self) -> Option<Decimal> {
        let ticks = self.last_run()?.late_by(self.model());
        (ticks > 0).then(|| Decimal::new(ticks, self.model().tick_scale()))
    }

    /// What that costs, if any late cost is given.
    #[must_use]
    pub fn late_cost(&self) -> Option<Decimal> {
        self.late_by()?;
        let costs = self.model().late_costs.as_ref()?;
        let run = self.last_run().filter(|run| run.is_last)?;
        Some(Decimal::new(run.late_cost(self.model()), costs.scale))
    }

    /// What a day late would cost, or one unit of a plain book's time.
    pub(crate) fn late_rate(&self) -> Option<Decimal> {
        self.model().late_rate(self.order)
    }

    /// Whether it is accepted, and so on time or within its grace.
    #[inline]
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        self.run().is_some_and(|run| !run.is_late)
    }

    /// Whether it is a promise that breaks. It runs, but is neither accepted nor rejected.
    #[inline]
    #[must_use]
    pub fn is_late(&self) -> bool {
        self.run().is_some_and(|run| run.is_late)
    }

    /// When it starts, if it is accepted or late.
    #[inline]
    #[must_use]
    pub fn start(&self) -> Option<Time> {
        let run = self.run()?;
        // An order that takes no time is late by when the line is free for it.
        let line = self.line_of(run);
        let is_empty_and_late = run.start == run.end && run.is_past_due;
        Some(self.shown_time(if is_empty_and_late {
            line.end(run.end)
        } else {
            line.resumption(run.start)
        }))
    }

    /// When it ends, if it is accepted or late. An accepted order never ends after its grace.
    #[inline]
    #[must_use]
    pub fn end(&self) -> Option<Time> {
        let run = self.run()?;
        if let Some(last) = self.last_part() {
            last.end()
        } else if run.start < run.end {
            Some(self.shown_time(self.line_of(run).end(run.end)))
        } else {
            self.start()
        }
    }

    /// The name of its line, if it runs on just one and the plant's lines were given.
    #[inline]
    #[must_use]
    pub fn line(&self) -> Option<&'a str> {
        if !self.plan.has_lines() {
            return None;
        }
        let run = self.run()?;
        let is_on_same_line = |part: Self| part.run().is_some_and(|other| other.line == run.line);
        self.parts().all(is_on_same_line).then(|| &self.line_of(run).given.name[..])
    }

    /// When it can start at the earliest, if the book says.
    #[inline]
    #[must_use]
    pub fn release(&self) -> Option<Time> {
        Some(self.model().clock.time(self.model().release(self.order)?))
    }

    /// If it runs, the working time of the set-up and the changeover before it: in seconds, or in a
    /// plain book's units.
    #[inline]
    #[must_use]
    pub fn setup(&self) -> Option<Decimal> {
        let further: Work = self.parts().skip(1).filter_map(|part| Some(part.run()?.setup)).sum();
        self.run().map(|run| self.line_of(run).meter.number(run.setup + further))
    }

    /// When that time starts and ends, if there is any and it comes just before the order.
    pub(crate) fn setup_times(&self) -> Option<[Time; 2]> {
        let run = self.run().filter(|run| run.setup > Work::ZERO)?;
        let line = self.line_of(run);
        Some(
            [line.resumption(run.start - run.setup)?, line.end(run.start)?]
                .map(|time| self.model().clock.time(time)),
        )
    }

    /// The work that it takes, or would at the least.
    pub(crate) fn work(&self) -> Work {
        let least =
            || self.model().operations(self.order).map(|(_, operation)| operation.length).min();
        self.run().map(|run| run.end - run.start).or_else(least).unwrap_or_default()
    }

    /// The seconds by which the clock is ahead of UTC at its end, if it has shown that time before.
    pub(crate) fn offset_in_repeated_hour(&self) -> Option<i32> {
        let end =
            self.end().filter(|&end| self.model().clock.without_offset(end) != end.instant())?;
        let Point::Clock { offset, .. } = end.0 else { return None };
        Some(offset)
    }

    /// When it ended in the kept plan, if it ran there.
    #[inline]
    #[must_use]
    pub fn previous_end(&self) -> Option<Time> {
        self.plan.previous_ends.get(self.position)?.map(|end| self.model().clock.time(end))
    }

    /// Whether it is frozen: the kept plan starts it within the plant's [window](crate::plant::Plant::freeze), so
    /// it has stayed in its place.
    #[inline]
    #[must_use]
    pub fn is_frozen(&self) -> bool {
        self.orders().all(|order| self.plan.decisions.is_frozen(order))
    }

    /// If it is resequenced, its line in the kept plan.
    pub(crate) fn previous_line(&self) -> Option<&'a str> {
        self.plan.previous_places.get(&(self.position as u32)).map(|(line, _)| &line[..])
    }

    /// The same for its start.
    pub(crate) fn previous_start(&self) -> Option<Time> {
        let (_, start) = self.plan.previous_places.get(&(self.position as u32))?;
        start.map(|start| self.model().clock.time(start))
    }

    /// Why it is rejected, if it is.
    #[inline]
    #[must_use]
    pub fn reason(&self) -> Option<Reason> {
        self.cause().map(|cause| cause.reason)
    }

    /// If it is rejected, the largest quantity that could be added by its due date with every
    /// accepted order still on time. Each such quantity holds on its own, and not with the others.
    #[inline]
    #[must_use]
    pub fn fits(&self) -> Option<Decimal> {
        self.cause().map(|cause| self.model().number(cause.fits))
    }

    /// If it is rejected, its end when the rejected orders run after all the others, by due date.
    /// All the offers can be promised together. There is none past the year 9999, or if no line can make it.
    #[inline]
    #[must_use]
    pub fn offer(&self) -> Option<Time> {
        self.offered()?.after_the_last(self.model(), self.order)
    }

    /// If it is late or uses its grace, its new date. If it is rejected, the earliest due date to offer: accepted orders
    /// may move for it but stay on time, and all such dates, given out by due date, hold together.
    /// There is none past the year 9999.
    #[inline]
    #[must_use]
    pub fn earliest(&self) -> Option<Time> {
        match self.whole().last_run() {
            Some(run) if run.is_past_due => self.model().date(self.order, run.line.into(), run.end),
            Some(_) => None,
            None => self.offered()?.earliest(self.model(), self.order),
        }
    }

    /// If it is too large, the setting by which it would fit an empty plant.
    pub(crate) fn remedy(&self) -> Option<Setting> {
        if self.reason()? != Reason::TooLarge {
            return None;
        }
        rejections::remedy(self.model(), self.order)
    }

    /// Whether it is rejected and has a line, but would start too early for any date that it could be given.
    pub(crate) fn starts_too_early_for_any_date(&self) -> bool {
        self.reason().is_some_and(|reason| reason != Reason::NoLine) && self.offered().is_none()
    }

    /// The first second of its due date, if the book gives that no time.
    #[inline]
    pub(crate) fn due_date(&self) -> Option<i64> {
        self.model().due_date(self.order)
    }

    #[inline]
    pub(crate) fn due_instant(&self) -> Instant {
        self.model().due(self.order)
    }

    #[inline]
    pub(crate) fn standing(&self) -> Standing {
        self.plan.decisions.standing(self.order)
    }

    #[inline]
    pub(crate) fn index(&self) -> usize {
        self.model().index(self.order)
    }

    #[inline]
    fn model(&self) -> &'a Model {
        &self.plan.model
    }

    #[inline]
    fn run(&self) -> Option<&'a Run> {
        self.plan.timetable.runs.get(self.position)
    }

    /// Its run, or its last part's if it has several.
    #[inline]
    fn last_run(&self) -> Option<&'a Run> {
        self.last_part().unwrap_or(*self).run()
    }

    #[inline]
    fn cause(&self) -> Option<&'a Cause> {
        let place = self.position.checked_sub(self.plan.timetable.runs.len())?;
        Some(&self.plan.rejections().causes[place])
    }

    #[inline]
    fn offered(&self) -> Option<&'a Offered> {
        let place = self.position.checked_sub(self.plan.timetable.runs.len())?;
        self.plan.rejections().offers[place].as_ref()
    }

    #[inline]
    fn line_of(&self, run: &Run) -> &'a LineModel {
        &self.model().lines[usize::from(run.line)]
    }

    /// The time to show for its start or its end, which is never past a date that it meets.
    /// Rounding up, or an empty order's wait for a shift, could pass such a date.
    #[inline]
    fn shown_time(&self, instant: Option<Instant>) -> Time {
        let clock = &self.model().clock;
        if self.is_late() {
            return clock.time(instant.unwrap_or(Instant::from_seconds(LAST_SECOND)));
        }
        let is_past_due = self.run().is_some_and(|run| run.is_past_due);
        let limit = clock.limit(if is_past_due {
            self.model().deadline(self.order)
        } else {
            self.due_instant()
        });
        clock.time(instant.map_or(limit, |instant| instant.min(limit)))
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
