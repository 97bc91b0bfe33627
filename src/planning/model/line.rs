//! A line of the model. It makes the calendar vanish: an instant becomes the work that the line can do
//! by then, and work becomes the instant at which the line has done it.

use crate::notation::{Decimal, Problem, ProblemKind};
use crate::planning::units::{Instant, Work};
use crate::plant::{self, Calendar, Pace, Rate};
use crate::solver::sequencing;

#[derive(Clone, Debug)]
pub(crate) struct LineModel {
    /// Its place among the lines.
    pub number: usize,
    /// As the plant has it.
    pub given: plant::Line,
    /// A plain book has none.
    pub calendar: Option<Calendar>,
    pub meter: Meter,
    /// Its set-up, its changeovers and what it is set up for at the start.
    pub changes: sequencing::Line,
}

/// How work is counted.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    /// The rate at which it is done, if it is a quantity. Without one it is time, and is never rounded.
    rate: Option<Rate>,
    pace: Pace,
    /// Its decimals.
    pub scale: u32,
}

impl Meter {
    pub(super) fn new(rate: Option<&Rate>, scale: u32) -> Result<Self, Problem> {
        Ok(Self { rate: rate.cloned(), pace: pace(rate, scale)?, scale })
    }

    /// Whether work is time itself, with this `scale`.
    pub(super) fn counts_time_to(&self, scale: u32) -> bool {
        self.rate.is_none() && self.scale == scale
    }

    /// About how long one unit of work takes.
    pub(super) fn time_of_a_unit(&self) -> f64 {
        const MANY: u128 = 1 << 40;
        self.pace.time_for(MANY).0 as f64 / MANY as f64
    }

    pub fn number(&self, work: Work) -> Decimal {
        Decimal::new(work.units() as i128, self.scale)
    }
}

impl LineModel {
    /// The same line, with its work counted to at least `scale` decimals if that can be done.
    pub fn finer(&self, scale: u32) -> Self {
        let meter = Meter::new(self.meter.rate.as_ref(), scale.max(self.meter.scale));
        Self { meter: meter.unwrap_or_else(|_| self.meter.clone()), ..self.clone() }
    }

    /// Whether it works just when the `other` does.
    pub(super) fn is_closed_with(&self, other: &Self) -> bool {
        self.calendar
            .as_ref()
            .zip(other.calendar.as_ref())
            .is_none_or(|(own, other)| own.is_like(other))
    }

    /// The set-up and the changeover before an order of product `to`.
    #[inline]
    pub fn setup_time(&self, from: Option<u32>, to: u32) -> Work {
        Work::new(self.changes.setup_time(from, to).unsigned_abs())
    }

    /// The work that it can do by `instant`, rounded down.
    #[inline]
    pub fn done_by(&self, instant: Instant) -> Work {
        let Meter { rate, pace, scale } = &self.meter;
        let Instant(number) = instant;
        let work = Work::new(match &self.calendar {
            Some(calendar) => {
                pace.made_in(calendar.worked_by(instant.seconds()).unsigned_abs().into())
            }
            None if number.units() <= 0 => 0,
            None if number.scale() == 0 => pace.made_in(number.units().unsigned_abs()),
            None if rate.is_none() => number.floor_at(*scale).map_or(u128::MAX, i128::unsigned_abs),
            None => pace.made_in(number.units().unsigned_abs()) / 10u128.pow(number.scale()),
        });
        self.horizon().map_or(work, |horizon| work.min(horizon))
    }

    /// Whether it may change between two products.
    pub fn allows(&self, from: u32, to: u32) -> bool {
        self.horizon().is_none_or(|horizon| self.setup_time(Some(from), to) <= horizon)
    }

    /// If it has forbidden changeovers, the most work that a sequence without one can take.
    #[inline]
    pub fn horizon(&self) -> Option<Work> {
        self.changes.changeovers.horizon().map(|time| Work::new(time.unsigned_abs()))
    }

    /// The least work after which it is `instant` or later.
    #[inline]
    pub fn not_before(&self, instant: Instant) -> Work {
        match self.calendar {
            Some(_) => self.done_by(instant),
            None => rounded_up(instant.0, self.meter.scale),
        }
    }

    /// When it has done `work`, rounded up to the second, if the calendar lasts.
    #[inline]
    pub fn end(&self, work: Work) -> Option<Instant> {
        if self.horizon().is_some_and(|horizon| work > horizon) {
            return None;
        }
        let (seconds, and_part) = self.meter.pace.time_for(work.units());
        let seconds = i128::try_from(seconds).ok()?.checked_add(and_part.into())?;
        match &self.calendar {
            Some(calendar) => calendar.reaches(seconds.try_into().ok()?).map(Instant::from_seconds),
            None if self.meter.rate.is_some() => Some(Instant(Decimal::new(seconds, 0))),
            None => Some(Instant(self.meter.number(work))),
        }
    }

    /// The working seconds that `work` takes in a dated book, rounded down.
    #[inline]
    pub fn seconds(&self, work: Work) -> i64 {
        self.meter.pace.time_for(work.units()).0.min(i64::MAX as u128 / 4) as i64
    }

    /// When it goes on after `work`. That differs from the end where the work fills a shift.
    #[inline]
    pub fn resumption(&self, work: Work) -> Option<Instant> {
        match (&self.calendar, self.meter.pace.time_for(work.units())) {
            (Some(calendar), (seconds, false)) => {
                let next = i64::try_from(seconds).ok()?.checked_add(1)?;
                Some(Instant::from_seconds(calendar.reaches(next)? - 1))
            }
            _ => self.end(work),
        }
    }
}

/// A time as work with `scale` decimals.
pub(super) fn rounded_up(time: Decimal, scale: u32) -> Work {
    if time.units() <= 0 {
        return Work::ZERO;
    }
    time.ceil_at(scale).map_or(Work::ENDLESS, |units| Work::new(units.unsigned_abs()))
}

pub(super) fn pace(rate: Option<&Rate>, scale: u32) -> Result<Pace, Problem> {
    rate.unwrap_or(&Rate::one_per_second()).pace(scale).ok_or_else(|| {
        let finding = "the rate and the quantities together have more than the limit of 38 digits";
        ProblemKind::Limit.problem(finding, "round one of them")
    })
}
