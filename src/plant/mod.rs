//! The line: when it starts, how fast it runs and when it works.
//!
//! Each setting is written as it is for its flag in `docs/plant.md`.
//!
//! ```
//! use duely::plant::Plant;
//!
//! let plant = Plant::default()
//!     .start("2027-03-01 06:00")?
//!     .rate("120t/h")?
//!     .zone("Europe/Berlin")?
//!     .shifts(["Mon-Fri 06:00-22:00"])?
//!     .closed(["2027-03-26..2027-03-29"])?;
//! # Ok::<(), duely::Problem>(())
//! ```
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

mod calendar;
mod galloping;
mod moment;
mod rate;
mod shift;
#[cfg(test)]
mod tests;
mod week;
mod zone;

use jiff::tz::TimeZone;

pub(crate) use calendar::Calendar;
pub(crate) use moment::Moment;
use moment::{Closure, Start};
pub(crate) use rate::{Pace, Rate};
use shift::Shift;

use crate::notation::Problem;
use crate::notation::date;
use crate::notation::text::list;

/// A production line. The default one suits a book whose due dates are plain numbers.
///
/// Each method changes one setting, and fails with [`Setting`](crate::ProblemKind::Setting) if it cannot read it.
#[derive(Clone, Debug, Default)]
pub struct Plant {
    start: Option<Start>,
    pub(crate) rate: Option<Rate>,
    zone: Option<TimeZone>,
    shifts: Vec<Shift>,
    closed: Vec<Closure>,
    pub(crate) until: Option<Moment>,
    /// The second of the day.
    due_time: Option<i64>,
}

impl Plant {
    /// When work can begin: `2027-01-04 06:00`, `2027-01-04`, `now` or `next-month`.
    pub fn start(self, start: &str) -> Result<Self, Problem> {
        let start =
            read(start, "start", "2027-01-04 06:00, 2027-01-04, now or next-month", Start::parse)?;
        Ok(Self { start: Some(start), ..self })
    }

    /// The quantity made in a second, minute or hour of work: `120/h`, `120t/h` or `2.5/min`.
    pub fn rate(self, rate: &str) -> Result<Self, Problem> {
        let like = "120/h, 120t/h, 2.5/min or 1/s: above 0, per hour, minute or second of work, and with no thousands mark";
        Ok(Self { rate: Some(read(rate, "rate", like, Rate::parse)?), ..self })
    }

    /// The time zone, such as `Europe/Berlin`. The default is UTC.
    pub fn zone(self, zone: &str) -> Result<Self, Problem> {
        let zone = read(zone, "zone", "Europe/Berlin, America/Chicago or UTC", |name| {
            TimeZone::get(name).ok().filter(|zone| !zone.is_unknown())
        })?;
        Ok(Self { zone: Some(zone), ..self })
    }

    /// The weekly shifts, such as `Mon-Thu 08:00-17:30` or `Sat,Sun 22:00-06:00`. With none, the
    /// line works round the clock.
    pub fn shifts(self, shifts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        let like =
            "'Mon-Thu 08:00-17:30', 'Sat,Sun 22:00-06:00' or 'Mon-Fri 6-22', on the 24-hour clock";
        let shifts =
            shifts.into_iter().map(|shift| read(shift.as_ref(), "shift", like, Shift::parse));
        Ok(Self { shifts: shifts.collect::<Result<_, _>>()?, ..self })
    }

    /// When the line stands still: `2027-01-06`, `2027-08-02..2027-08-15` with both days, or
    /// `2027-01-12 10:00..2027-01-12 14:00`.
    pub fn closed(self, closed: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        let like = "2027-01-06, 2027-08-02..2027-08-15 or '2027-01-12 10:00..2027-01-12 14:00', the earlier end first";
        let closed = closed
            .into_iter()
            .map(|closure| read(closure.as_ref(), "closed", like, Closure::parse));
        Ok(Self { closed: closed.collect::<Result<_, _>>()?, ..self })
    }

    /// More shifts, beside those that it has. A line that works round the clock stays so.
    pub fn add_shifts(
        mut self,
        shifts: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        let added = Self::default().shifts(shifts)?.shifts;
        if !self.shifts.is_empty() {
            self.shifts.extend(added);
        }
        Ok(self)
    }

    /// More closed time, beside what it has.
    pub fn add_closed(
        mut self,
        closed: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        self.closed.extend(Self::default().closed(closed)?.closed);
        Ok(self)
    }

    /// When all accepted work must end: a time, the end of a date, or a number for a plain book.
    pub fn until(self, until: &str) -> Result<Self, Problem> {
        Ok(Self { until: Some(Moment::parse(until, "until")?), ..self })
    }

    /// What a due date with no time means, such as `17:00`. The default is `24:00`.
    pub fn due_time(self, time: &str) -> Result<Self, Problem> {
        Ok(Self {
            due_time: Some(read(time, "due-time", "17:00 or 24:00", date::parse_time)?),
            ..self
        })
    }

    pub(crate) fn has_shifts(&self) -> bool {
        !self.shifts.is_empty()
    }

    /// A warning for each list of `file` from which this plant has lost an entry.
    pub(crate) fn losses_from(&self, file: &Self) -> impl Iterator<Item = String> {
        let is_kept = |shift: &&Shift| self.shifts.iter().any(|own| own.times().eq(shift.times()));
        let shifts =
            file.shifts.iter().filter(|shift| !is_kept(shift)).map(|shift| shift.text.clone());
        let closed = file
            .closed
            .iter()
            .filter(|closure| !self.closed.contains(closure))
            .map(Closure::describe);
        let lists: [(_, Vec<String>); 2] =
            [("shift", shifts.collect()), ("closed", closed.collect())];
        lists.into_iter().filter(|(_, lost)| !lost.is_empty()).map(|(flag, lost)| {
            let lost = list(lost.into_iter());
            format!("--{flag} replaces the plant file's list, which loses {lost}. Pass --add-{flag} to add to it.")
        })
    }

    pub(crate) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    /// The flag of a setting that means nothing without dates, if any is set.
    pub(crate) fn dated_setting(&self) -> Option<&'static str> {
        let settings = [
            ("start", self.start.is_some()),
            ("shift", !self.shifts.is_empty()),
            ("closed", !self.closed.is_empty()),
            ("zone", self.zone.is_some()),
            ("due-time", self.due_time.is_some()),
        ];
        settings.into_iter().find_map(|(flag, is_set)| is_set.then_some(flag))
    }

    /// The zone and the working hours, in words.
    pub(crate) fn describe_hours(&self) -> String {
        let shifts = list(self.shifts.iter().map(|shift| shift.text.clone()));
        let zone = self.zone.as_ref().and_then(TimeZone::iana_name).unwrap_or("UTC");
        format!("{} ({zone})", if shifts.is_empty() { "round the clock" } else { &shifts })
    }

    pub(crate) fn describe_closed(&self) -> Option<String> {
        (!self.closed.is_empty()).then(|| list(self.closed.iter().map(Closure::describe)))
    }

    /// The defaults that a dated plan rests on, in sentences.
    pub(crate) fn assumptions(&self, has_bare_dates: bool) -> impl Iterator<Item = String> {
        let defaults = [
            (self.shifts.is_empty(), "The line works round the clock (--shift)."),
            (self.zone.is_none(), "The plant's clock is UTC (--zone)."),
            (
                has_bare_dates && self.due_time.is_none(),
                "A due date with no time means the end of that day (--due-time).",
            ),
        ];
        defaults.into_iter().filter(|&(applies, _)| applies).map(|(_, sentence)| sentence.into())
    }
}

fn read<T>(
    text: &str,
    flag: &str,
    like: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T, Problem> {
    parse(text.trim()).ok_or_else(|| Problem::invalid(text, flag, format!("write it like {like}")))
}
