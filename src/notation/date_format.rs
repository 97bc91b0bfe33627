//! Dates in a spelling that the user has named with `--date-format`.

use jiff::civil::{Date, Time, Weekday};
use jiff::fmt::strtime::{self, BrokenDownTime};

use super::date::{self, Sequence, Spelled};
use super::number::{self, Mark};
use super::stamp::{Form, LAST_SECOND, Stamp};

/// The directives that jiff can read. It takes `%C` for the first year of its century.
const READABLE: &str = "%AaBbhDdeFfGgHIjklMmNnPpQRSsTtUuVWwYyz";

#[derive(Clone, PartialEq)]
pub(crate) enum DateFormat {
    Excel,
    Unix,
    Seconds,
    Pattern(Pattern),
}

/// A strftime pattern that can give a date.
#[derive(Clone, PartialEq)]
pub(crate) struct Pattern {
    text: String,
    /// The letter of each directive, in order.
    directives: String,
}

impl DateFormat {
    /// The format, or what to give in its place.
    pub fn parse(text: &str) -> Result<Self, String> {
        match text {
            "excel" => Ok(Self::Excel),
            "unix" => Ok(Self::Unix),
            "seconds" => Ok(Self::Seconds),
            _ => Pattern::new(text).map(Self::Pattern),
        }
    }

    pub fn read(&self, text: &str, from_1904: bool) -> Option<Stamp> {
        if let Self::Pattern(pattern) = self {
            return pattern.read(text);
        }
        // These are never written with thousands marks.
        match number::parse(&text.replace(',', "."), Mark::Point) {
            Ok(days) if *self == Self::Excel => Stamp::from_serial(days.to_f64(), from_1904),
            Ok(seconds) => from_unix(seconds.floor_at(0)?.try_into().ok()?),
            Err(_) => date::parse(text),
        }
    }
}

fn from_unix(wall: i64) -> Option<Stamp> {
    (0..=LAST_SECOND).contains(&wall).then_some(Stamp { wall, form: Form::Offset(0) })
}

impl Pattern {
    fn new(text: &str) -> Result<Self, String> {
        let text = text.replace("%C%y", "%Y");
        let mut directives = String::new();
        let mut letters = text.chars();
        while letters.any(|letter| letter == '%') {
            // Flags and a width may stand before a directive's letter.
            match letters.find(|letter| !"_-^#:.0123456789".contains(*letter)) {
                Some('D') => directives += "mdy",
                Some('F') => directives += "Ymd",
                Some(letter) if READABLE.contains(letter) => directives.push(letter),
                Some(letter) if letter.is_ascii_alphabetic() => {
                    return Err(format!(
                        "%{letter} cannot be read; spell it out, as in %d/%m/%Y %H:%M %z"
                    ));
                }
                _ => return Err("write a percent sign as %%".into()),
            }
        }
        let pattern = Self { text, directives };
        let is_timestamp = pattern.has("s");
        let has_year = pattern.has("YyGg");
        let has_part_of_year = pattern.has("mBbhjVUW");
        let needs_hour = pattern.has("MSpPzQ");
        let has_hour = pattern.has("HIklRTs");
        if !(is_timestamp || has_year && has_part_of_year) {
            Err("give a pattern with a year and a month or week, such as %d/%m/%Y, or excel, unix or seconds".into())
        } else if needs_hour && !has_hour {
            Err("a time or a zone needs an hour, %H; the month is %m, and %M is the minute".into())
        } else {
            Ok(pattern)
        }
    }

    fn has(&self, any_of: &str) -> bool {
        self.directives.contains(|letter| any_of.contains(letter))
    }

    /// A cell that differs only in its separators, its year's length or in having a time is read in
    /// the pattern's order.
    fn read(&self, text: &str) -> Option<Stamp> {
        match strtime::parse(&self.text, text) {
            Ok(parts) if parts.year().or(parts.iso_week_year()).is_none_or(|year| year >= 1000) => {
                self.stamp(parts)
            }
            _ => self.read_loosely(text),
        }
    }

    fn stamp(&self, mut parts: BrokenDownTime) -> Option<Stamp> {
        if let Some(instant) = parts.timestamp() {
            return from_unix(instant.as_second());
        }
        // As everywhere else, a two-digit year is 20xx.
        let in_this_century = |year: i16| 2000 + year % 100;
        if self.has("yg") {
            parts.set_year(parts.year().map(in_this_century)).ok()?;
            parts.set_iso_week_year(parts.iso_week_year().map(in_this_century)).ok()?;
        }
        let day = Stamp::day(last_day(&mut parts)?);
        if parts.hour().is_none() {
            return Some(day);
        }
        let wall = day.wall + parts.to_time().ok()?.duration_since(Time::midnight()).as_secs();
        let offset = match parts.iana_time_zone() {
            Some(_) => Some(parts.to_zoned_datetime().ok()?.offset()),
            None => parts.offset(),
        };
        Some(Stamp {
            wall,
            form: offset.map_or(Form::Local, |offset| Form::Offset(offset.seconds())),
        })
    }

    fn read_loosely(&self, text: &str) -> Option<Stamp> {
        let fields: String =
            self.directives.chars().filter(|field| "demyY".contains(*field)).collect();
        let spelled = Spelled::parse(text)?;
        let is_compact = spelled.separator == 0 && text.len() <= 8;
        match &fields.to_lowercase().replace('e', "d")[..] {
            "dmy" if !is_compact => spelled.read(Sequence::Dmy),
            "mdy" if !is_compact => spelled.read(Sequence::Mdy),
            "ymd" => spelled.read(spelled.sequence?),
            _ => None,
        }
    }
}

/// The date, or the last day of the week or month if that is all there is.
fn last_day(parts: &mut BrokenDownTime) -> Option<Date> {
    if parts.day().is_some() || parts.day_of_year().is_some() {
        return parts.to_date().ok();
    }
    let year = parts.iso_week_year().or(parts.year())?;
    if parts.iso_week().is_some() {
        parts.set_iso_week_year(Some(year)).ok()?;
        parts.set_weekday(parts.weekday().or(Some(Weekday::Sunday)));
    } else if parts.monday_based_week().is_some() {
        parts.set_weekday(parts.weekday().or(Some(Weekday::Sunday)));
    } else if parts.sunday_based_week().is_some() {
        parts.set_weekday(parts.weekday().or(Some(Weekday::Saturday)));
    } else {
        return Some(Date::new(year, parts.month()?, 1).ok()?.last_of_month());
    }
    parts.to_date().ok()
}
