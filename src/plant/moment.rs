//! The points and ranges of time in a plant's settings.

use jiff::Timestamp;

use super::zone::Zone;
use crate::notation::period::Period;
use crate::notation::stamp::{DAY, Form, Stamp, date_at, readable};
use crate::notation::{Decimal, Problem, date};
use crate::settings::Setting;

#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    At(Stamp),
    Now,
    NextMonth,
}

/// Whether a date is centuries from ours.
fn is_far(stamp: Stamp) -> bool {
    !(1900..2200).contains(&date_at(stamp.wall).year())
}

impl Start {
    pub fn far_date(self) -> Option<String> {
        match self {
            Self::At(stamp) if is_far(stamp) => Some(date_at(stamp.wall).to_string()),
            _ => None,
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        match text {
            "now" => Some(Self::Now),
            "next-month" => Some(Self::NextMonth),
            _ => date::parse(text).map(Self::At),
        }
    }

    pub fn instant(self, zone: &Zone, now: Option<i64>) -> Result<i64, Problem> {
        let now = || now.unwrap_or_else(|| Timestamp::now().as_second() + 1);
        match self {
            Self::At(stamp) => zone.exact(stamp, 0, Setting::Start),
            Self::Now => Ok(now()),
            Self::NextMonth => {
                let last_day = date_at(zone.wall(now())).last_of_month();
                zone.exact(Stamp::day(last_day), DAY, Setting::Start)
            }
        }
    }
}

/// Closed time. A date at either end is closed all day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Closure {
    first: Stamp,
    last: Stamp,
    /// The setting that its errors name.
    pub given_as: Setting,
}

impl Closure {
    pub fn parse(text: &str, given_as: Setting) -> Option<Self> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let (first, last) = (date::parse(first)?, date::parse(last)?);
        let utc = |stamp: Stamp| match stamp.form {
            Form::Offset(offset) => stamp.wall - i64::from(offset),
            Form::Day | Form::Local => stamp.wall,
        };
        let end = if last.form == Form::Day { utc(last) + DAY } else { utc(last) };
        (utc(first) < end).then_some(Self { first, last, given_as })
    }

    pub fn instants(self, zone: &Zone) -> Result<(i64, i64), Problem> {
        Ok((zone.exact(self.first, 0, self.given_as)?, zone.exact(self.last, DAY, self.given_as)?))
    }

    pub fn is_over_by(self, instant: i64, zone: &Zone) -> bool {
        self.instants(zone).is_ok_and(|(_, end)| end <= instant)
    }

    /// Whether it starts centuries away. A far end is no slip: it closes the line for good.
    pub fn is_far(&self) -> bool {
        is_far(self.first)
    }

    pub fn describe(&self) -> String {
        let words = |stamp: Stamp| match stamp.form {
            Form::Day => date_at(stamp.wall).to_string(),
            Form::Local => readable(stamp.wall),
            // Without its offset, it would read as a time on the plant's clock.
            Form::Offset(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                let minutes = offset.unsigned_abs() / 60;
                format!("{}{sign}{:02}:{:02}", readable(stamp.wall), minutes / 60, minutes % 60)
            }
        };
        let (first, last) = (words(self.first), words(self.last));
        if first == last {
            return first;
        }
        match (first.split_once(' '), last.split_once(' ')) {
            (Some((day, _)), Some((same, time))) if day == same => format!("{first} to {time}"),
            _ => format!("{first} to {last}"),
        }
    }
}

/// A deadline for either kind of book. `20270131` is both a number and a date.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub setting: Setting,
    pub number: Option<Decimal>,
    pub stamp: Option<Stamp>,
}

impl Moment {
    pub fn is_bare_date(self) -> bool {
        self.stamp.is_some_and(|stamp| stamp.form == Form::Day)
    }

    pub fn parse(text: &str, setting: Setting) -> Result<Self, Problem> {
        let like = "2027-01-31 or '2027-01-31 14:00', or a number for a book of numbers";
        super::read(text, setting, like, |text| {
            let end_of_month = || Some(Period::Month.parse(text)?.0);
            let number = text.parse().ok();
            let stamp = date::parse(text).or_else(end_of_month);
            (number.is_some() || stamp.is_some()).then_some(Self { setting, number, stamp })
        })
    }
}
