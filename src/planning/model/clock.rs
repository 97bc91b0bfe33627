//! The plant's clock, which gives the book's and the settings' times their meaning.

use crate::book::Release;
use crate::notation::span::Span;
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::{Decimal, Problem, ProblemKind, phrase};
use crate::planning::time::{Point, Time};
use crate::planning::units::Instant;
use crate::plant::{Calendar, Moment, Plant};
use crate::settings::Setting;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    /// A plain book has none.
    pub calendar: Option<Calendar>,
    pub start: Instant,
    /// When all accepted work must end.
    pub until: Option<Instant>,
    /// Whether a plain book's times are seconds, as they are with a rate.
    is_in_seconds: bool,
}

impl Clock {
    pub(super) fn new(plant: &Plant) -> Result<Self, Problem> {
        let calendar = Calendar::new(plant)?;
        let start = Instant::from_seconds(calendar.as_ref().map_or(0, Calendar::start));
        let mut clock = Self {
            calendar,
            start,
            until: None,
            is_in_seconds: plant.all_rates().next().is_some(),
        };
        if let Some(moment) = plant.until {
            let until = clock.instant(moment, Some(DAY))?;
            if until < start {
                let until = clock.time_of_day(until, moment.is_bare_date()).readable();
                let start = clock.time(start).readable();
                let finding = phrase!(Until " {until} is before the start, {start}");
                return Err(ProblemKind::Setting.problem(finding, "correct one of them"));
            }
            clock.until = Some(until);
        }
        Ok(clock)
    }

    #[inline]
    pub(super) fn release(&self, release: Release) -> Option<Instant> {
        match (release, &self.calendar) {
            (Release::Date(stamp), calendar) => {
                Some(Instant::from_seconds(calendar.as_ref()?.release(stamp)))
            }
            (Release::Number(number), None) => Some(Instant(number)),
            (Release::Number(seconds), Some(calendar)) => {
                let instant = seconds.ceil_at(0)?.saturating_add(calendar.start().into());
                Some(Instant(Decimal::new(instant.clamp(0, LAST_SECOND.into()), 0)))
            }
        }
    }

    /// The instant of a setting, where a date with no time means `time_of_day`, or else the due time.
    pub fn instant(&self, moment: Moment, time_of_day: Option<i64>) -> Result<Instant, Problem> {
        let mismatch = |is: &str, are: &str| {
            let finding = phrase!({moment.setting} " is {is}, but the book's due dates are {are}");
            Err(ProblemKind::Setting.problem(finding, "write it as the due dates are written"))
        };
        match (&self.calendar, moment.stamp, moment.number) {
            (Some(calendar), Some(stamp), _) => {
                let time_of_day = time_of_day.unwrap_or(calendar.due_time);
                calendar.setting(stamp, time_of_day, moment.setting).map(Instant::from_seconds)
            }
            (None, _, Some(number)) => Ok(Instant(number)),
            (Some(_), None, _) => mismatch("a number", "dates"),
            (None, _, None) => mismatch("a date", "numbers"),
        }
    }

    /// A `span` of calendar time that a `setting` gives, in seconds or in a plain book's units.
    pub fn length(&self, span: Span, setting: Setting) -> Result<Decimal, Problem> {
        let refuse = |what: &str, help: &str| {
            Err(ProblemKind::Setting.problem(phrase!({setting} " " {what}), help))
        };
        if span.amount().units() == 0 {
            return Ok(Decimal::default());
        }
        match (span, &self.calendar) {
            (Span::Number(_), Some(_)) => refuse("has no unit", "write it like 36h, 3d or 2w"),
            (Span::Seconds(_), None) if !self.is_in_seconds => refuse(
                "has a unit, but the book's due dates are plain numbers",
                "write it as a number too",
            ),
            _ => Ok(span.amount()),
        }
    }

    /// When work that is `due` then must end.
    #[inline]
    pub fn limit(&self, due: Instant) -> Instant {
        self.until.map_or(due, |until| until.min(due))
    }

    #[inline]
    pub fn time(&self, instant: Instant) -> Time {
        let Some(calendar) = &self.calendar else { return Time(Point::Number(instant.0)) };
        let offset = calendar.offset(instant.seconds());
        Time(Point::Clock {
            wall: instant.seconds() + offset,
            offset: offset as i32,
            ends_day: false,
        })
    }

    /// The same for an instant that may have been written as a date with no time.
    #[inline]
    pub fn time_of_day(&self, instant: Instant, is_bare_date: bool) -> Time {
        let mut time = self.time(instant);
        if let (Point::Clock { wall, ends_day, .. }, Some(calendar)) = (&mut time.0, &self.calendar)
        {
            *ends_day = is_bare_date && calendar.due_time == DAY && *wall % DAY == 0;
        }
        time
    }

    /// The instant that `time` means once it has lost its offset. They differ in a repeated hour.
    pub fn without_offset(&self, time: Time) -> Instant {
        match (time.0, &self.calendar) {
            (Point::Clock { wall, .. }, Some(calendar)) => {
                Instant::from_seconds(calendar.due(Stamp { wall, form: Form::Local }).0)
            }
            _ => time.instant(),
        }
    }
}
