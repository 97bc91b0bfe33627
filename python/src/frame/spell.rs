//! Typed values as the text of a cell.

use duely::book::CellType;
use jiff::civil::{Date, date};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

pub const DAY: i64 = 86_400;
const EPOCH: Date = date(1970, 1, 1);

pub fn text(words: &str, text: &mut Vec<u8>) -> CellType {
    text.extend_from_slice(words.as_bytes());
    CellType::Text
}

pub fn truth(truth: bool, out: &mut Vec<u8>) -> CellType {
    text(if truth { "true" } else { "false" }, out)
}

pub fn number(digits: &str, text: &mut Vec<u8>) -> CellType {
    text.extend_from_slice(digits.as_bytes());
    CellType::Number
}

pub fn whole(whole: impl itoa::Integer, text: &mut Vec<u8>) -> CellType {
    number(itoa::Buffer::new().format(whole), text)
}

/// The fewest digits that mean it, so that 0.1 is a tenth. An id that became 1001.0 is 1001 again.
pub fn float(float: impl zmij::Float, text: &mut Vec<u8>) -> CellType {
    match zmij::Buffer::new().format(float) {
        "NaN" => CellType::Text,
        digits => number(digits.strip_suffix(".0").unwrap_or(digits), text),
    }
}

/// `units` divided by ten to the power `scale`.
pub fn decimal(units: i128, scale: usize, text: &mut Vec<u8>) -> CellType {
    if units < 0 {
        text.push(b'-');
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(units.unsigned_abs());
    text.resize(text.len() + (scale + 1).saturating_sub(digits.len()), b'0');
    text.extend_from_slice(digits.as_bytes());
    if scale > 0 {
        text.insert(text.len() - scale, b'.');
    }
    CellType::Number
}

/// A length of time as a spreadsheet shows one, such as `26:30:00`. Part of a second rounds up.
pub fn span(count: i64, per_second: i64, out: &mut Vec<u8>) -> CellType {
    let seconds = count.unsigned_abs().div_ceil(per_second.unsigned_abs());
    let sign = if count < 0 { "-" } else { "" };
    text(&format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), out)
}

/// The day that is `days` after 1 January 1970.
pub fn day(days: i64, out: &mut Vec<u8>) -> CellType {
    let date = EPOCH.checked_add(SignedDuration::from_secs(days.saturating_mul(DAY)));
    let Some(date) = date.ok().filter(|date| date.year() > 0) else {
        return text("outside the years 1 to 9999", out);
    };
    let year = i64::from(date.year());
    let [[a, b], [c, d], [e, f], [g, h]] =
        [year / 100, year % 100, date.month().into(), date.day().into()].map(two_digits);
    out.extend_from_slice(&[a, b, c, d, b'-', e, f, b'-', g, h]);
    CellType::Date
}

/// The clock that a column's times are shown on. With no zone they are the plant's own.
#[derive(Clone)]
pub struct Clock(Option<TimeZone>);

impl Clock {
    /// `zone` is a name such as `Europe/Berlin`, or an offset such as `+01:00`.
    pub fn new(zone: Option<&str>) -> Option<Self> {
        let parser = jiff::fmt::temporal::DateTimeParser::new();
        zone.map(|zone| parser.parse_time_zone(zone)).transpose().ok().map(Self)
    }

    pub fn time(&self, seconds: i64, text: &mut Vec<u8>) -> CellType {
        let instant = Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX);
        // RFC 3339 has no seconds in an offset.
        let ahead = self.0.as_ref().map(|zone| i64::from(zone.to_offset(instant).seconds()) / 60);
        let wall = seconds.saturating_add(ahead.unwrap_or(0) * 60);
        let typed = day(wall.div_euclid(DAY), text);

        let second = wall.rem_euclid(DAY);
        let [[a, b], [c, d], [e, f]] =
            [second / 3600, second / 60 % 60, second % 60].map(two_digits);
        text.extend_from_slice(&[b'T', a, b, b':', c, d, b':', e, f]);
        if let Some(minutes) = ahead {
            let [[a, b], [c, d]] = [minutes.abs() / 60, minutes.abs() % 60].map(two_digits);
            text.extend_from_slice(&[if minutes < 0 { b'-' } else { b'+' }, a, b, b':', c, d]);
        }
        typed
    }
}

fn two_digits(number: i64) -> [u8; 2] {
    [b'0' + (number / 10) as u8, b'0' + (number % 10) as u8]
}
