//! Makes the calendar vanish: a deadline becomes the quantity that the line can make by then, and a
//! load becomes the time at which the line has made it.
//!
//! A *deadline* here is a plain book's number, or a dated book's instant in seconds since 1970.
//! Quantities and loads are whole numbers of the smallest decimal unit.

use super::place::Place;
use super::time::{Point, Time};
use crate::book::{Book, Dues, Release};
use crate::notation::stamp::{DAY, Form, LAST_SECOND};
use crate::notation::{Choice, Decimal, Notes, Pointer, Problem, ProblemKind, unit};
use crate::plant::{Calendar, Moment, Pace, Plant, Rate};

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    /// A plain book has none.
    pub calendar: Option<Calendar>,
    /// Without one, a quantity is its own length of time, and is never rounded. Of several, this one only
    /// gives the unit.
    pub rate: Option<Rate>,
    pace: Pace,
    /// The decimals of a quantity.
    pub scale: u32,
    /// The decimals of an order's deadline.
    due_scale: u32,
    pub until: Option<Decimal>,
    pub zone: String,
    /// The zone and the working hours of a dated plan, in words.
    pub hours: String,
    /// The closed time, in words.
    pub closed: Option<String>,
}

impl Clock {
    pub(super) fn new(book: &Book, plant: &Plant, notes: &mut Notes) -> Result<Self, Problem> {
        check_settings(book, plant)?;
        let (calendar, scale) = (Calendar::new(plant)?, book.quantities.scale);
        let rate =
            plant.all_rates().find(|rate| !rate.unit.is_empty()).or(plant.all_rates().next());
        if calendar.is_some() {
            let has_bare_dates = matches!(&book.dues, Dues::Dates(stamps) if stamps.iter().any(|stamp| stamp.form == Form::Day));
            notes.assumptions.extend(plant.assumptions(has_bare_dates));
        } else if rate.is_some() {
            notes.assume("Due dates and times are seconds from the start.");
        }
        if let (Some(listed), Some(rate), None) = (book.listed_unit, rate, book.unit)
            && unit::is_weight(&rate.unit)
            && listed != rate.unit
        {
            notes.point(
                format!("The book shows the unit {listed}, but the rate is {rate}."),
                &format!("Give --rate in {listed}, or with no unit."),
                Pointer::default().offer("Change the rate", "rate", Choice::Ask),
            );
        }
        let due_scale = match &book.dues {
            Dues::Numbers { amounts, .. } if calendar.is_none() => amounts.scale,
            _ => 0,
        };
        let rate = rate.cloned();
        let mut clock = Self {
            calendar,
            pace: pace(rate.as_ref(), scale)?,
            rate,
            scale,
            due_scale,
            until: None,
            zone: plant.zone_name().into(),
            hours: plant.describe_hours(),
            closed: plant.describe_closed(),
        };
        clock.until = plant.until.map(|until| clock.deadline(until, Some(DAY))).transpose()?;
        if let Some(until) = clock.until.filter(|&until| until < clock.start()) {
            let until =
                clock.time_of_day(until, plant.until.is_some_and(Moment::is_bare_date)).readable();
            let start = clock.time(clock.start()).readable();
            return Err(ProblemKind::Setting.problem(
                format!("--until {until} is before the start, {start}"),
                "correct one of them",
            ));
        }
        Ok(clock)
    }

    /// The same clock for quantities with more decimals.
    pub fn with_scale(&self, scale: u32) -> Result<Self, Problem> {
        Ok(Self { pace: pace(self.rate.as_ref(), scale)?, scale, ..self.clone() })
    }

    /// The clock of one `line` of the plant. Its loads are working time, with `scale` decimals.
    pub(super) fn of_line(&self, line: &Plant, scale: u32) -> Result<Self, Problem> {
        let calendar = self.calendar.as_ref().map(|shared| shared.of_line(line)).transpose()?;
        let (hours, closed) = (line.describe_hours(), line.describe_closed());
        Ok(Self {
            calendar,
            rate: None,
            pace: pace(None, scale)?,
            scale,
            due_scale: self.due_scale,
            until: self.until,
            zone: self.zone.clone(),
            hours,
            closed,
        })
    }

    /// The deadline before which an order cannot start, if the book gives one.
    #[inline]
    pub(super) fn release(&self, book: &Book, place: Place) -> Option<Decimal> {
        match (book.demands.releases.as_ref()?[place.index as usize]?, &self.calendar) {
            (Release::Date(stamp), calendar) => {
                Some(Decimal::new(calendar.as_ref()?.release(stamp), 0))
            }
            (Release::Number(number), None) => Some(number),
            (Release::Number(seconds), Some(calendar)) => {
                let instant = seconds.ceil_at(0)?.saturating_add(calendar.start().into());
                Some(Decimal::new(instant.clamp(0, LAST_SECOND.into()), 0))
            }
        }
    }

    pub fn start(&self) -> Decimal {
        Decimal::new(self.calendar.as_ref().map_or(0, Calendar::start), 0)
    }

    #[inline]
    pub(super) fn deadline_of(&self, place: Place) -> Decimal {
        Decimal::new(place.due, self.due_scale)
    }

    /// The deadline of a setting, where a date with no time means `time_of_day`, or else the due time.
    pub(super) fn deadline(
        &self,
        moment: Moment,
        time_of_day: Option<i64>,
    ) -> Result<Decimal, Problem> {
        let mismatch = |is: &str, are: &str| {
            let message = format!("--{} is {is}, but the book's due dates are {are}", moment.flag);
            Err(ProblemKind::Setting.problem(message, "write it as the due dates are written"))
        };
        match (&self.calendar, moment.stamp, moment.number) {
            (Some(calendar), Some(stamp), _) => Ok(Decimal::new(
                calendar.setting(stamp, time_of_day.unwrap_or(calendar.due_time), moment.flag)?,
                0,
            )),
            (None, _, Some(number)) => Ok(number),
            (Some(_), None, _) => mismatch("a number", "dates"),
            (None, _, None) => mismatch("a date", "numbers"),
        }
    }

    /// The most that the line can make by `deadline`, or by `--until` if that is sooner.
    pub fn capacity(&self, deadline: Decimal) -> u128 {
        self.made_by(self.until.map_or(deadline, |until| until.min(deadline)))
    }

    pub fn made_by(&self, deadline: Decimal) -> u128 {
        match &self.calendar {
            Some(calendar) => {
                self.pace.made_in(calendar.worked_by(deadline.units() as i64) as u128)
            }
            None if deadline.scale() == 0 => self.pace.made_in(deadline.units().max(0) as u128),
            None if self.rate.is_none() => deadline
                .floor_at(self.scale)
                .unwrap_or(i128::MAX * deadline.units().signum())
                .max(0) as u128,
            None => {
                self.pace.made_in(deadline.units().max(0) as u128) / 10u128.pow(deadline.scale())
            }
        }
    }

    /// The deadline by which `load` is made, rounded up to the second, if the calendar lasts.
    #[inline]
    pub fn end(&self, load: u128) -> Option<Decimal> {
        let (seconds, and_part) = self.pace.time_for(load);
        let seconds = i128::try_from(seconds).ok()?.checked_add(and_part.into())?;
        match &self.calendar {
            Some(calendar) => Some(Decimal::new(calendar.reaches(seconds.try_into().ok()?)?, 0)),
            None if self.rate.is_some() => Some(Decimal::new(seconds, 0)),
            None => Some(Decimal::new(i128::try_from(load).ok()?, self.scale)),
        }
    }

    /// When work goes on after `load`. It differs from the end when that fills a shift.
    #[inline]
    pub fn resumption(&self, load: u128) -> Option<Decimal> {
        match (&self.calendar, self.pace.time_for(load)) {
            (Some(calendar), (seconds, false)) => Some(Decimal::new(
                calendar.reaches(i64::try_from(seconds).ok()?.checked_add(1)?)? - 1,
                0,
            )),
            _ => self.end(load),
        }
    }

    #[inline]
    pub fn time(&self, deadline: Decimal) -> Time {
        let Some(calendar) = &self.calendar else { return Time(Point::Number(deadline)) };
        let instant = deadline.units() as i64;
        let offset = calendar.offset(instant);
        Time(Point::Clock { wall: instant + offset, offset: offset as i32, ends_day: false })
    }

    #[inline]
    pub(super) fn due_time(&self, place: Place) -> Time {
        self.time_of_day(self.deadline_of(place), place.is_bare_date)
    }

    /// The time of a deadline that may have been written as a date with no time.
    #[inline]
    pub(super) fn time_of_day(&self, deadline: Decimal, is_bare_date: bool) -> Time {
        let mut time = self.time(deadline);
        if let (Point::Clock { wall, ends_day, .. }, Some(calendar)) = (&mut time.0, &self.calendar)
        {
            *ends_day = is_bare_date && calendar.due_time == DAY && *wall % DAY == 0;
        }
        time
    }

    /// The first second of the day that a due date with no time was written as.
    #[inline]
    pub(super) fn due_date(&self, place: Place) -> Option<i64> {
        let calendar = self.calendar.as_ref().filter(|_| place.is_bare_date)?;
        Some((place.due + calendar.offset(place.due) - calendar.due_time).div_euclid(DAY) * DAY)
    }

    pub fn quantity(&self, units: impl Into<i128>) -> Decimal {
        Decimal::new(units, self.scale)
    }

    /// `quantity` as people write it, with its unit if that is known.
    pub fn describe(&self, quantity: Decimal, book: &Book) -> String {
        let number = crate::notation::text::grouped(quantity);
        self.unit(book).map_or(number.clone(), |unit| format!("{number} {unit}"))
    }

    pub fn unit<'a>(&'a self, book: &Book) -> Option<&'a str> {
        book.unit.or(self.rate.as_ref().map(|rate| &rate.unit[..]).filter(|unit| !unit.is_empty()))
    }
}

pub(super) fn pace(rate: Option<&Rate>, scale: u32) -> Result<Pace, Problem> {
    rate.unwrap_or(&Rate::one_per_second()).pace(scale).ok_or_else(|| {
        ProblemKind::Limit.problem(
            "the rate and the quantities together have more than the limit of 38 digits",
            "round one of them",
        )
    })
}

fn check_settings(book: &Book, plant: &Plant) -> Result<(), Problem> {
    let refuse = |key: &str, message: String, help: &str| {
        Err(ProblemKind::Setting.problem(format!("{}: {message}", book.name), help).about(key))
    };
    let mut in_units = plant.all_rates().filter(|rate| unit::is_quantity(&rate.unit));
    if let Some(first) = in_units.next()
        && let Some(other) = in_units.find(|other| other.unit != first.unit)
    {
        return refuse(
            "rate",
            format!("the rates {first} and {other} are in different units"),
            "give every rate in the unit of the quantities",
        );
    }
    if let (Some(book_unit), Some(rate)) =
        (book.unit, plant.all_rates().find(|rate| unit::is_quantity(&rate.unit)))
        && book_unit != rate.unit
    {
        return refuse(
            "rate",
            format!("the quantities are in {book_unit}, but the rate is {rate}"),
            &format!("give --rate in {book_unit}"),
        );
    }
    let is_dated = match (&book.dues, plant.dated_setting()) {
        (Dues::Dates(_), _) => !book.is_empty() || plant.has_start(),
        (Dues::Numbers { .. }, None) => false,
        (Dues::Numbers { are_seconds, .. }, Some(_)) if *are_seconds || book.is_empty() => true,
        (Dues::Numbers { .. }, Some(flag)) => {
            return refuse(
                "date_format",
                format!("the due dates are numbers, so --{flag} means nothing yet"),
                "say what they count with --date-format excel, unix or seconds, or give a pattern such as %Y%m or %G%V, or leave the dates out of the plant",
            );
        }
    };
    let (missing, help) = match (
        plant.has_start(),
        plant.all_rates().next().is_some() || book.demands.durations.is_some(),
    ) {
        (false, false) => (
            "a start and a rate",
            "pass --start and --rate, as in --start 2027-03-01 --rate 120t/h, or --plant FILE",
        ),
        (false, true) => {
            ("a start", "pass --start, as in --start '2027-03-01 06:00' or --start now")
        }
        (true, false) => (
            "a rate",
            "pass --rate, as in --rate 120t/h, or --rate 1/h if the quantities are hours",
        ),
        (true, true) => return Ok(()),
    };
    let key = if plant.has_start() { "rate" } else { "start" };
    if is_dated { refuse(key, format!("a book with dates needs {missing}"), help) } else { Ok(()) }
}
