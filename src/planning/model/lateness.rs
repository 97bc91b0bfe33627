//! When an order may start and must end, by how much it is late, and what that costs.

use std::sync::Arc;

use super::{LineModel, Model};
use crate::notation::Decimal;
use crate::notation::stamp::LAST_SECOND;
use crate::planning::time::Time;
use crate::planning::units::{Instant, OrderId, Work};
use crate::solver::sequencing::{self, Penalty};

/// The time in which a new order must be made, to be promised for some date.
#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Slot {
    pub from: Option<Instant>,
    pub by: Instant,
}

/// How often a date is put off, because the order would start too early for it, before there is none.
pub(in crate::planning) const MOST_POSTPONEMENTS: usize = 64;

impl Model {
    fn in_time_units(&self, units: i64) -> Decimal {
        Decimal::new(units, self.terms.scale)
    }

    #[inline]
    pub fn has_grace(&self) -> bool {
        !self.terms.deadlines.is_empty()
    }

    /// When it must end on its line, with its grace.
    #[inline]
    pub fn deadline(&self, order: OrderId) -> Instant {
        self.terms
            .deadlines
            .get(order as usize)
            .map_or_else(|| self.due(order), |&last| Instant(self.in_time_units(last)))
    }

    /// The same for its customer, if it has any grace. With no end to that, it is the last time that there is.
    pub fn last_date(&self, order: OrderId) -> Option<Time> {
        let deadline = self.deadline(order);
        if deadline <= self.due(order) {
            return None;
        }
        Some(self.clock.time(self.delivered(Some(order), deadline).unwrap_or(deadline)))
    }

    /// What a day late would cost, or one unit of a plain book's time.
    pub fn late_rate(&self, order: OrderId) -> Option<Decimal> {
        Some(self.late_costs.as_ref()?.a_day(self.index(order)))
    }

    /// The lead time of an order, or else of a new one.
    #[inline]
    fn lead_time(&self, order: Option<OrderId>) -> i64 {
        order.map_or(self.terms.usual_lead_time, |order| self.terms.lead_time(self.index(order)))
    }

    /// When an order, or else a new one, is with its customer if it has this `end`. There is none past the calendar.
    #[inline]
    pub fn delivered(&self, order: Option<OrderId>, end: Instant) -> Option<Instant> {
        match self.lead_time(order) {
            0 => Some(end),
            lead_time => {
                let delivery = Instant(end.0.plus(self.in_time_units(lead_time))?);
                (self.clock.calendar.is_none() || delivery.seconds() <= LAST_SECOND)
                    .then_some(delivery)
            }
        }
    }

    /// When a new order that is `due` then must end on its line.
    pub fn before_lead_time(&self, due: Instant) -> Instant {
        due.0.minus(self.in_time_units(self.lead_time(None))).map_or(due, Instant)
    }

    /// The time for an order, or else a new one, that is to end on its line `by` then.
    #[inline]
    pub(in crate::planning) fn slot(&self, order: Option<OrderId>, by: Instant) -> Slot {
        let from = |max_early: i64| {
            by.0.minus(self.in_time_units(max_early - self.lead_time(order))).map(Instant)
        };
        Slot { from: self.terms.max_early.and_then(from), by }
    }

    /// The decimals of a *tick*, the unit of lateness. In a dated book it is a second.
    pub fn tick_scale(&self) -> u32 {
        if self.clock.calendar.is_some() {
            0
        } else {
            self.terms.scale.max(self.lines[0].meter.scale)
        }
    }

    pub fn ticks(&self, instant: Instant) -> i64 {
        ticks(instant, self.tick_scale())
    }

    /// By how many ticks an order's `end` on a line is after it is due there.
    pub fn late_by(&self, order: OrderId, line: usize, end: Work) -> u64 {
        let end = end_in_ticks(&self.lines[line], end, self.tick_scale());
        end.saturating_sub(self.ticks(self.due(order))).max(0).unsigned_abs()
    }

    pub fn has_late_costs(&self) -> bool {
        self.late_costs.is_some()
    }

    pub(in crate::planning) fn penalty(&self, order: OrderId) -> Penalty {
        let costs = self.late_costs.as_ref();
        let (rate, period) =
            costs.map_or((0, 1), |costs| (costs.rates[self.index(order)], costs.period));
        Penalty { due: self.ticks(self.due(order)), rate, period, weight: 1 }
    }

    /// The clock on which a solver measures each line's lateness, unless its work will do.
    pub(in crate::planning) fn solver_clocks(&self) -> Vec<Option<Arc<dyn sequencing::Clock>>> {
        let scale = self.tick_scale();
        let is_plain = self.clock.calendar.is_none()
            && self.clock.until.is_none()
            && self.lines[0].meter.counts_time_to(scale);
        if is_plain && self.orders().all(|order| self.on_time_work(order, 0).is_some()) {
            return vec![None; self.lines.len()];
        }
        let mut clocks: Vec<Option<Arc<dyn sequencing::Clock>>> = Vec::new();
        for line in &self.lines {
            let alike =
                self.lines[..line.number].iter().position(|other| other.is_closed_with(line));
            clocks.push(match alike {
                Some(other) => clocks[other].clone(),
                None => Some(Arc::new(LineClock { line: line.clone(), scale })),
            });
        }
        clocks
    }
}

fn ticks(instant: Instant, scale: u32) -> i64 {
    instant
        .0
        .ceil_at(scale)
        .map_or(i64::MAX, |ticks| ticks.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
}

#[inline]
fn end_in_ticks(line: &LineModel, end: Work, scale: u32) -> i64 {
    match line.end(end) {
        Some(end) => ticks(end, scale),
        None if line.calendar.is_some() => LAST_SECOND,
        None => i64::MAX,
    }
}

#[derive(Debug)]
struct LineClock {
    line: LineModel,
    scale: u32,
}

impl sequencing::Clock for LineClock {
    fn time(&self, work: i64) -> i64 {
        end_in_ticks(&self.line, Work::new(work.unsigned_abs()), self.scale)
    }

    fn pace(&self) -> f64 {
        self.line.meter.time_of_a_unit() * 10f64.powi(self.scale as i32)
    }
}
