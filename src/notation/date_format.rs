//! Dates in a spelling that the user has named with `--date-format`.

use jiff::fmt::strtime;

use super::Decimal;
use super::date::{self, Sequence, Spelled};
use super::number::{self, Mark};
use super::stamp::{Form, LAST_SECOND, Stamp};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DateFormat<'a> {
    Excel,
    Unix,
    Seconds,
    Pattern(&'a str),
}

impl<'a> DateFormat<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        match text {
            "excel" => Some(Self::Excel),
            "unix" => Some(Self::Unix),
            "seconds" => Some(Self::Seconds),
            _ => text.contains('%').then_some(Self::Pattern(text)),
        }
    }

    pub fn read(self, text: &str, from_1904: bool) -> Option<Stamp> {
        if let Self::Pattern(pattern) = self {
            return with_pattern(text, pattern);
        }
        // These are never written with thousands marks.
        match number::parse(&text.replace(',', "."), Mark::Point) {
            Ok(days) if self == Self::Excel => Stamp::from_serial(days.to_f64(), from_1904),
            Ok(seconds) => from_unix(seconds),
            Err(_) => date::parse(text),
        }
    }
}

fn from_unix(seconds: Decimal) -> Option<Stamp> {
    let wall =
        i64::try_from(seconds.floor_at(0)?).ok().filter(|wall| (0..=LAST_SECOND).contains(wall))?;
    Some(Stamp { wall, form: Form::Offset(0) })
}

/// Reads `text` by a strftime pattern. A cell that differs only in its separators, its year's length
/// or in having a time is read in the pattern's order.
fn with_pattern(text: &str, pattern: &str) -> Option<Stamp> {
    let strict = || {
        let parts = strtime::parse(pattern, text).ok()?;
        if let Some(instant) = parts.timestamp() {
            return from_unix(Decimal::new(instant.as_second(), 0));
        }
        let mut date = parts.to_date().ok().filter(|date| date.year() >= 1000)?;
        if date.year() < 2000 && pattern.contains("%y") {
            date = date.with().year(date.year() + 100).build().ok()?;
        }
        let Some(time) = parts.hour().and_then(|_| parts.to_time().ok()) else {
            return Some(Stamp::day(date));
        };
        let wall =
            Stamp::day(date).wall + time.duration_since(jiff::civil::Time::midnight()).as_secs();
        Some(Stamp {
            wall,
            form: parts.offset().map_or(Form::Local, |offset| Form::Offset(offset.seconds())),
        })
    };
    let loose = || {
        let fields = pattern
            .split('%')
            .skip(1)
            .filter_map(|field| field.trim_start_matches(['-', '_', '0']).chars().next());
        let sequence = match &fields
            .filter(|field| "demyY".contains(*field))
            .collect::<String>()
            .to_lowercase()
            .replace('e', "d")[..]
        {
            "dmy" => Sequence::Dmy,
            "mdy" => Sequence::Mdy,
            "ymd" => {
                return date::parse(text).filter(|_| {
                    Spelled::parse(text).is_some_and(|spelled| spelled.sequence.is_some())
                });
            }
            _ => return None,
        };
        Spelled::parse(text)
            .filter(|spelled| spelled.separator != 0 || text.len() > 8)?
            .read(sequence)
    };
    strict().or_else(loose)
}
