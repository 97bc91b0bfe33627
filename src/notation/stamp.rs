//! A date or a time as it was written, before a plant's zone and due time give it a meaning.

use jiff::civil::{Date, date};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

pub(crate) const DAY: i64 = 86_400;
/// The last second of the year 9999 on a wall clock.
pub(crate) const LAST_SECOND: i64 = 253_402_300_799;
const EPOCH: Date = date(1970, 1, 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// Seconds from 1970 on a wall clock.
    pub wall: i64,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A date with no time. `wall` is its first second.
    Day,
    /// A time on the plant's clock.
    Local,
    /// A time on a clock this many seconds ahead of UTC.
    Offset(i32),
}

impl Stamp {
    pub fn day(date: Date) -> Self {
        Self { wall: date.duration_since(EPOCH).as_secs(), form: Form::Day }
    }

    /// A spreadsheet's count of days from its epoch, to the nearest second.
    pub fn from_serial(days: f64, from_1904: bool) -> Option<Self> {
        // Serial 60 is a 29 February 1900 that never was, and no order is due before it.
        let (epoch, first) =
            if from_1904 { (date(1904, 1, 1), 1.0) } else { (date(1899, 12, 30), 61.0) };
        let wall = Self::day(epoch).wall.saturating_add((days * DAY as f64).round() as i64);
        (days >= first && wall <= LAST_SECOND + 1)
            .then_some(Self { wall: wall.min(LAST_SECOND), form: Form::Local })
    }
}

/// The date at a wall-clock second.
#[inline]
pub(crate) fn date_at(wall: i64) -> Date {
    // Timestamps are the quick way, but stop a day short of the last date.
    match Timestamp::from_second(wall) {
        Ok(instant) => Offset::UTC.to_datetime(instant).date(),
        Err(_) => EPOCH.saturating_add(SignedDuration::from_secs(wall - wall.rem_euclid(DAY))),
    }
}

/// `2027-03-01T08:00:00`, or the last such time for any later one.
#[inline]
pub(crate) fn iso_bytes(wall: i64) -> [u8; 19] {
    let wall = wall.min(LAST_SECOND);
    let (date, second) = (date_at(wall), wall.rem_euclid(DAY) as u32);
    let year = u32::from(date.year().unsigned_abs());
    let pairs = [
        year / 100,
        year % 100,
        date.month() as u32,
        date.day() as u32,
        second / 3600,
        second / 60 % 60,
        second % 60,
    ];
    let mut text = *b"0000-00-00T00:00:00";
    for (at, pair) in [0, 2, 5, 8, 11, 14, 17].into_iter().zip(pairs) {
        text[at] += (pair / 10) as u8;
        text[at + 1] += (pair % 10) as u8;
    }
    text
}

pub(crate) fn iso(wall: i64) -> String {
    String::from_utf8_lossy(&iso_bytes(wall)).into()
}

/// `2027-03-01 08:00`, with seconds only if there are any.
pub(crate) fn readable(wall: i64) -> String {
    let text = iso(wall);
    text.strip_suffix(":00").unwrap_or(&text).replace('T', " ")
}
