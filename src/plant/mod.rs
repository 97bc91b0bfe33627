//! The lines: when they start, how fast they run and when they work.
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
mod line;
mod moment;
mod rate;
mod shift;
mod tables;
#[cfg(test)]
mod tests;
mod week;
mod zone;

use std::sync::Arc;

use jiff::tz::TimeZone;

pub(crate) use calendar::Calendar;
use line::Line;
pub(crate) use line::LineNames;
pub(crate) use moment::Moment;
use moment::{Closure, Start};
pub(crate) use rate::{Pace, Rate};
use shift::Shift;
pub(crate) use tables::{Record, Rules, Table, folded};

use crate::notation::Problem;
use crate::notation::date;
use crate::notation::span::Span;
use crate::notation::text::list;

const TIMES: &str = "90s, 20min, 1.5h or 1:30, or a number for a book of numbers";

/// One or more production lines. The default is one, and suits a book whose due dates are plain numbers.
/// Named lines, rates by product and tables of changeovers come from a [`PlantFile`](crate::planning::PlantFile).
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
    lines: Vec<Line>,
    pub(crate) setup: Option<Span>,
    pub(crate) changeover: Option<Span>,
    pub(crate) last_product: Option<String>,
    /// With no rate, a product cannot run on the line.
    pub(crate) rates: Arc<Rules<Option<Rate>>>,
    pub(crate) changeovers: Arc<Rules<Span>>,
    /// From reading its tables.
    pub(crate) warnings: Vec<String>,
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

    /// More shifts, beside those that it has: for every line, or for one as in `Sat 6-14@Mill 2`. A
    /// line that works round the clock stays so.
    pub fn add_shifts(
        mut self,
        shifts: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        for text in shifts {
            let (shift, line) = self.on_line(text.as_ref())?;
            let added = Self::default().shifts([shift])?.shifts;
            let lists = match line {
                Some(line) => {
                    vec![self.lines[line].shifts.get_or_insert_with(|| self.shifts.clone())]
                }
                None => self
                    .lines
                    .iter_mut()
                    .flat_map(|line| &mut line.shifts)
                    .chain([&mut self.shifts])
                    .collect(),
            };
            lists
                .into_iter()
                .filter(|own| !own.is_empty())
                .for_each(|own| own.extend(added.clone()));
        }
        Ok(self)
    }

    /// More closed time, beside what it has: for every line, or for one as in `2027-03-10@Mill 2`.
    pub fn add_closed(
        mut self,
        closed: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        for text in closed {
            let (closure, line) = self.on_line(text.as_ref())?;
            let own = line.map_or(&mut self.closed, |line| &mut self.lines[line].closed);
            own.extend(Self::default().closed([closure])?.closed);
        }
        Ok(self)
    }

    /// The working time before every order: `90s`, `20min`, `1.5h` or `1:30`, or a number for a plain book.
    pub fn setup(self, time: &str) -> Result<Self, Problem> {
        Ok(Self {
            setup: Some(read(time, "setup", TIMES, |text| Span::parse(text, None))?),
            ..self
        })
    }

    /// The working time whenever the product changes, written as the set-up is.
    pub fn changeover(self, time: &str) -> Result<Self, Problem> {
        Ok(Self {
            changeover: Some(read(time, "changeover", TIMES, |text| Span::parse(text, None))?),
            ..self
        })
    }

    /// What the lines are set up for at the start. Otherwise a line's first order needs no changeover.
    pub fn last_product(self, product: &str) -> Result<Self, Problem> {
        Ok(Self {
            last_product: Some(product.trim().into())
                .filter(|product: &String| !product.is_empty()),
            ..self
        })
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
        self.each_line().any(|line| !line.shifts.is_empty())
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
        let is_replaced = |line: &&Line| {
            line.name.parse::<u64>().is_err() && self.line_names().find(&line.name).is_none()
        };
        let lines = file.lines.iter().any(|line| is_replaced(&line)).then(|| {
            "--lines replaces the plant file's lines, and all that it says of each.".into()
        });
        let lists: [(_, Vec<String>); 2] =
            [("shift", shifts.collect()), ("closed", closed.collect())];
        lists.into_iter().filter(|(_, lost)| !lost.is_empty()).map(|(flag, lost)| {
            let lost = list(lost.into_iter());
            format!("--{flag} replaces the plant file's list, which loses {lost}. Pass --add-{flag} to add to it.") }).chain(lines)
    }

    pub(crate) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    /// The flag of a setting that means nothing without dates, if any is set.
    pub(crate) fn dated_setting(&self) -> Option<&'static str> {
        let settings = [
            ("start", self.start.is_some()),
            ("shift", self.has_shifts()),
            ("closed", self.each_line().any(|line| !line.closed.is_empty())),
            ("zone", self.zone.is_some()),
            ("due-time", self.due_time.is_some()),
        ];
        settings.into_iter().find_map(|(flag, is_set)| is_set.then_some(flag))
    }

    pub(crate) fn zone_name(&self) -> &str {
        self.zone.as_ref().and_then(TimeZone::iana_name).unwrap_or("UTC")
    }

    /// The zone and the working hours, in words.
    pub(crate) fn describe_hours(&self) -> String {
        let shifts = list(self.shifts.iter().map(|shift| shift.text.clone()));
        let zone = self.zone_name();
        format!("{} ({zone})", if shifts.is_empty() { "round the clock" } else { &shifts })
    }

    pub(crate) fn describe_closed(&self) -> Option<String> {
        (!self.closed.is_empty()).then(|| list(self.closed.iter().map(Closure::describe)))
    }

    /// The defaults that a dated plan rests on, in sentences.
    pub(crate) fn assumptions(&self, has_bare_dates: bool) -> impl Iterator<Item = String> {
        let defaults = [
            (
                !self.has_shifts() && self.lines.len() < 2,
                "The line works round the clock (--shift).",
            ),
            (
                !self.has_shifts() && self.lines.len() >= 2,
                "The lines work round the clock (--shift).",
            ),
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
