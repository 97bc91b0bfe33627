//! The lines: when they start, how fast they run and when they work.
//!
//! Each setting is written as it is for its flag in `docs/reference/settings.md`.
//!
//! ```
//! use duely::plant::{Line, Plant};
//!
//! let plant = Plant::default()
//!     .start("2027-03-01 06:00")?
//!     .rate("120t/h")?
//!     .zone("Europe/Berlin")?
//!     .shifts(["Mon-Fri 06:00-22:00"])?
//!     .closed(["2027-03-26..2027-03-29"])?;
//!
//! let two_lines = plant
//!     .add_line(Line::new("Mill 1"))?
//!     .add_line(Line::new("Mill 2").rate("95t/h")?)?
//!     .add_rate("Plate*", "Mill 2", "none")?
//!     .add_changeover("Coil*", "Plate*", "*", "45min")?;
//! # Ok::<(), duely::Problem>(())
//! ```
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

mod calendar;
mod galloping;
mod hours;
mod line;
mod moment;
mod periods;
mod rate;
mod shift;
mod stops;
mod tables;
#[cfg(test)]
mod tests;
mod week;
mod words;
mod zone;

use std::path::PathBuf;
use std::sync::Arc;

use jiff::tz::TimeZone;

pub(crate) use calendar::Calendar;
pub use line::Line;
pub(crate) use line::LineNames;
pub(crate) use moment::Moment;
use moment::{Closure, Start};
pub(crate) use rate::{Pace, Rate};
use shift::Shift;
pub(crate) use tables::{Record, Rule, Rules, Table, Units, as_code, folded, table_in};
use zone::Zone;

use crate::notation::span::Span;
use crate::notation::terms::{Grace, LateCost};
use crate::notation::{Decimal, Notes, Problem, date, number, terms, unit};
use crate::settings::Setting;

/// One or more production lines. The default is one, and suits a book whose due dates are plain numbers.
///
/// Each method changes one setting, and fails with [`Setting`](crate::ProblemKind::Setting) if it cannot read it.
#[derive(Clone, Debug, Default)]
pub struct Plant {
    start: Option<Start>,
    /// The instant that a start counts as the present, so that a plan can be made again. With none it asks the clock.
    pub(crate) now: Option<i64>,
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
    pub(crate) freeze: Option<Span>,
    pub(crate) grace: Option<Grace>,
    pub(crate) late_cost: Option<LateCost>,
    pub(crate) lead_time: Option<Span>,
    pub(crate) max_early: Option<Span>,
    pub(crate) sets_up_after_release: bool,
    /// With any unit that it is written with.
    pub(crate) min_lot: Option<(Decimal, Option<String>)>,
    /// In percent.
    pub(crate) min_share: Option<Decimal>,
    /// With no rate, a product cannot run on the line.
    pub(crate) rates: Arc<Rules<Option<Rate>>>,
    /// With no time, a change is forbidden.
    pub(crate) changeovers: Arc<Rules<Option<Span>>>,
    /// From reading its tables.
    pub(crate) notes: Notes,
    /// The plant file and the tables that it was read from.
    pub(crate) files: Vec<PathBuf>,
}

impl Plant {
    /// When work can begin: `2027-01-04 06:00`, `2027-01-04`, `now` or `next-month`.
    pub fn start(self, start: &str) -> Result<Self, Problem> {
        let like = "2027-01-04 06:00, 2027-01-04, now or next-month";
        let start = read(start, Setting::Start, like, Start::parse)?;
        Ok(Self { start: Some(start), ..self })
    }

    /// The quantity made in some working time, as in `120t/h`, `2.5/min` or `900/day`, or the time for a piece: `72s/pc`.
    pub fn rate(self, rate: &str) -> Result<Self, Problem> {
        let like = "120t/h, 2.5/min, 1/s, 900/day or 72s/pc: above 0, and with no thousands mark";
        Ok(Self { rate: Some(read(rate, Setting::Rate, like, Rate::parse)?), ..self })
    }

    /// The time zone, such as `Europe/Berlin`. The default is UTC.
    pub fn zone(self, zone: &str) -> Result<Self, Problem> {
        let zone = read(zone, Setting::Zone, "Europe/Berlin, America/Chicago or UTC", |name| {
            TimeZone::get(name).ok().filter(|zone| !zone.is_unknown())
        })?;
        Ok(Self { zone: Some(zone), ..self })
    }

    /// The weekly shifts, such as `Mon-Thu 08:00-17:30` or `Sat,Sun 22:00-06:00`. With none, the
    /// line works round the clock.
    pub fn shifts(self, shifts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        let shifts = shifts.into_iter().map(|shift| read_shift(shift.as_ref(), Setting::Shift));
        Ok(Self { shifts: shifts.collect::<Result<_, _>>()?, ..self })
    }

    /// When the line stands still: `2027-01-06`, `2027-08-02..2027-08-15` with both days, or
    /// `2027-01-12 10:00..2027-01-12 14:00`.
    pub fn closed(self, closed: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Problem> {
        let closed = closed.into_iter().map(|text| read_closure(text.as_ref(), Setting::Closed));
        Ok(Self { closed: closed.collect::<Result<_, _>>()?, ..self })
    }

    /// More shifts, beside those that it has: for every line, or for one as in `Sat 6-14@Mill 2`. A
    /// line that works round the clock stays so.
    pub fn add_shifts(
        mut self,
        shifts: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        for text in shifts {
            // A day's rate is for the day as it was.
            self = self.with_plain_periods()?;
            let (shift, line) = self.on_line(text.as_ref())?;
            let added = read_shift(shift, Setting::AddShift)?;
            let extend = |own: &mut Vec<Shift>| {
                if !own.is_empty() {
                    own.push(added.clone());
                }
            };
            match line {
                Some(line) => {
                    extend(self.lines[line].shifts.get_or_insert_with(|| self.shifts.clone()))
                }
                None => {
                    for own in self.lines.iter_mut().flat_map(|line| &mut line.shifts) {
                        extend(own);
                    }
                    extend(&mut self.shifts);
                }
            }
        }
        Ok(self)
    }

    /// More closed time, beside what it has: for every line, or for one as in `2027-03-10@Mill 2`.
    pub fn add_closed(
        mut self,
        closed: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Problem> {
        for text in closed {
            self.push_closure(text.as_ref(), Setting::AddClosed)?;
        }
        Ok(self)
    }

    fn push_closure(&mut self, text: &str, given_as: Setting) -> Result<(), Problem> {
        let (closure, line) = self.on_line(text)?;
        let own = line.map_or(&mut self.closed, |line| &mut self.lines[line].closed);
        own.push(read_closure(closure, given_as)?);
        Ok(())
    }

    /// The working time before every order: `90s`, `20min`, `1.5h` or `1:30`, or a number for a plain book.
    pub fn setup(self, time: &str) -> Result<Self, Problem> {
        Ok(Self { setup: Some(read_working_time(time, Setting::Setup)?), ..self })
    }

    /// The working time whenever the product changes, written as the set-up is.
    pub fn changeover(self, time: &str) -> Result<Self, Problem> {
        Ok(Self { changeover: Some(read_working_time(time, Setting::Changeover)?), ..self })
    }

    /// What the lines are set up for at the start. Otherwise a line's first order needs no changeover.
    pub fn last_product(self, product: &str) -> Result<Self, Problem> {
        let product = product.trim();
        Ok(Self { last_product: (!product.is_empty()).then(|| product.into()), ..self })
    }

    /// The frozen window: `36h`, `3d` or `2w`, or a number for a plain book. The orders that a
    /// [kept plan](crate::planning::Options::keep) starts within it stay first on their lines.
    pub fn freeze(self, span: &str) -> Result<Self, Problem> {
        Ok(Self { freeze: Some(read_calendar_span(span, Setting::Freeze)?), ..self })
    }

    /// How long after it is due an order may end, where that gains something: a span as the frozen window is, or `any`.
    pub fn grace(self, span: &str) -> Result<Self, Problem> {
        let like = "36h, 3d, 2w or any, or a number for a book of numbers";
        Ok(Self { grace: Some(read(span, Setting::Grace, like, Grace::parse)?), ..self })
    }

    /// What a day late costs, or one unit of a plain book's time: money, or a share of the order's value as in `2%`.
    pub fn late_cost(self, cost: &str) -> Result<Self, Problem> {
        let like = "500 or 2%: not negative, and with no thousands mark";
        Ok(Self { late_cost: Some(read(cost, Setting::LateCost, like, LateCost::parse)?), ..self })
    }

    /// The span after the line, for cooling, finishing or transport. An order must end this long before it is due.
    pub fn lead_time(self, span: &str) -> Result<Self, Problem> {
        Ok(Self { lead_time: Some(read_calendar_span(span, Setting::LeadTime)?), ..self })
    }

    /// An order does not start sooner than this span before it is due.
    pub fn max_early(self, span: &str) -> Result<Self, Problem> {
        Ok(Self { max_early: Some(read_calendar_span(span, Setting::MaxEarly)?), ..self })
    }

    /// Whether a set-up or changeover needs the order's material, and so cannot start before its release.
    #[must_use]
    pub fn setup_after_release(self, sets_up_after_release: bool) -> Self {
        Self { sets_up_after_release, ..self }
    }

    /// An order may be made in parts of at least this quantity, such as `100` or `60t`.
    pub fn min_lot(self, quantity: &str) -> Result<Self, Problem> {
        let parse = |text: &str| {
            let (digits, unit) = unit::split(text, unit::is_quantity);
            let lot = number::parse_typed(digits).filter(|lot| lot.units() > 0)?;
            Some((lot, (!unit.is_empty()).then(|| unit.into())))
        };
        let like = "100 or 60t: above 0, and with no thousands mark";
        Ok(Self { min_lot: Some(read(quantity, Setting::MinLot, like, parse)?), ..self })
    }

    /// An order may be accepted short, down to a share such as `90%`. It is then worth that share.
    pub fn min_share(self, percent: &str) -> Result<Self, Problem> {
        let parse = |text: &str| {
            let amount = number::parse_typed(text.trim_end_matches('%').trim_end())?;
            terms::share(amount, text.ends_with('%')).ok()
        };
        let like = "90%: above 0, and at most 100%";
        Ok(Self { min_share: Some(read(percent, Setting::MinShare, like, parse)?), ..self })
    }

    /// When all accepted work must end: a time, the end of a date, or a number for a plain book.
    pub fn until(self, until: &str) -> Result<Self, Problem> {
        Ok(Self { until: Some(Moment::parse(until, Setting::Until)?), ..self })
    }

    /// What a due date with no time means, such as `17:00`. The default is `24:00`.
    pub fn due_time(self, time: &str) -> Result<Self, Problem> {
        let second = read(time, Setting::DueTime, "17:00 or 24:00", date::parse_time)?;
        Ok(Self { due_time: Some(second), ..self })
    }

    /// Changes a `setting` of the plant, which has been given the `texts` that it takes.
    pub(crate) fn set(self, setting: Setting, texts: &[String]) -> Result<Self, Problem> {
        match setting {
            Setting::Start => self.start(&texts[0]),
            Setting::Rate => self.rate(&texts[0]),
            Setting::Zone => self.zone(&texts[0]),
            Setting::Shift => self.shifts(texts),
            Setting::Closed => self.closed(texts),
            Setting::Until => self.until(&texts[0]),
            Setting::DueTime => self.due_time(&texts[0]),
            Setting::Lines => self.lines(&texts[0]),
            Setting::Setup => self.setup(&texts[0]),
            Setting::Changeover => self.changeover(&texts[0]),
            Setting::LastProduct => self.last_product(&texts[0]),
            Setting::Freeze => self.freeze(&texts[0]),
            Setting::Grace => self.grace(&texts[0]),
            Setting::LateCost => self.late_cost(&texts[0]),
            Setting::LeadTime => self.lead_time(&texts[0]),
            Setting::MaxEarly => self.max_early(&texts[0]),
            Setting::MinLot => self.min_lot(&texts[0]),
            Setting::MinShare => self.min_share(&texts[0]),
            Setting::SetupAfterRelease => Ok(self.setup_after_release(texts == ["true"])),
            _ => unreachable!("{setting:?} is no setting of the plant"),
        }
    }

    pub(crate) fn has_shifts(&self) -> bool {
        self.each_line().any(|line| line.shifts.is_some_and(|shifts| !shifts.is_empty()))
    }

    pub(crate) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    /// Its time zone as a table and the instant of its start, if it has a start.
    fn zone_and_start(&self) -> Result<Option<(Zone, i64)>, Problem> {
        let Some(start) = self.start else { return Ok(None) };
        let mut zone = Zone::new(self.zone.as_ref().unwrap_or(&TimeZone::UTC));
        let start = start.instant(&zone, self.now)?;
        zone.expect_from(start);
        Ok(Some((zone, start)))
    }

    /// Whether a `closure` is over by the start.
    #[cfg(feature = "workbench")]
    pub(crate) fn starts_after(&self, closure: &str) -> bool {
        let Some(closure) = Closure::parse(closure, Setting::AddClosed) else { return false };
        let Ok(Some((zone, start))) = self.zone_and_start() else { return false };
        closure.is_over_by(start, &zone)
    }

    /// The plant's closures, and then each line's own.
    fn closures(&self) -> impl Iterator<Item = &Closure> {
        self.closed.iter().chain(self.lines.iter().flat_map(|line| &line.closed))
    }

    /// A setting that means nothing without dates, if any is set.
    pub(crate) fn dated_setting(&self) -> Option<Setting> {
        let settings = [
            self.start.is_some().then_some(Setting::Start),
            self.has_shifts().then_some(Setting::Shift),
            self.closures().next().map(|closure| closure.given_as),
            self.zone.is_some().then_some(Setting::Zone),
            self.due_time.is_some().then_some(Setting::DueTime),
        ];
        settings.into_iter().flatten().next()
    }
}

fn read_shift(text: &str, setting: Setting) -> Result<Shift, Problem> {
    let like =
        "'Mon-Thu 08:00-17:30', 'Sat,Sun 22:00-06:00' or 'Mon-Fri 6-22', on the 24-hour clock";
    let advice = "tick a day, and give two times on the 24-hour clock";
    read(text, setting, like, Shift::parse).map_err(|problem| problem.on_the_page(advice))
}

fn read_closure(text: &str, setting: Setting) -> Result<Closure, Problem> {
    let like = "2027-01-06, 2027-08-02..2027-08-15 or '2027-01-12 10:00..2027-01-12 14:00', the earlier end first";
    let advice = "give whole dates, the earlier one first, and any times on the 24-hour clock";
    read(text, setting, like, |text| Closure::parse(text, setting))
        .map_err(|problem| problem.on_the_page(advice))
}

fn read_working_time(text: &str, setting: Setting) -> Result<Span, Problem> {
    let like = "90s, 20min, 1.5h or 1:30, or a number for a book of numbers";
    read(text, setting, like, |text| Span::parse(text, None))
}

fn read_calendar_span(text: &str, setting: Setting) -> Result<Span, Problem> {
    read(text, setting, "36h, 3d or 2w, or a number for a book of numbers", Span::of_calendar)
}

/// Parses a setting, or says that it should be written `like` some examples.
fn read<T>(
    text: &str,
    setting: Setting,
    like: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T, Problem> {
    parse(text.trim())
        .ok_or_else(|| Problem::invalid(text, setting, format!("write it like {like}")))
}
