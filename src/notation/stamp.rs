//! A date or a time as it was written, before a plant's zone and due time give it a meaning.

use std::cell::Cell;

use jiff::SignedDuration;
use jiff::civil::{Date, date};

pub(crate) const DAY: i64 = 86_400;
#[cfg(feature = "planning")]
pub(crate) const WEEK: i64 = 7 * DAY;
/// The wall-clock second at which the first Monday of 1970 begins.
#[cfg(feature = "planning")]
pub(crate) const MONDAY: i64 = 4 * DAY;
/// The last second of the year 9999 on a wall clock.
pub(crate) const LAST_SECOND: i64 = 253_402_300_799;
const EPOCH: Date = date(1970, 1, 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    /// Seconds from 1970 on a wall clock.
    pub wall: i64,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
        // A float's noise is below a millisecond. 23:59:59.997 is still that day, or it would be taken for the next one's date.
        let second = (days.fract() * DAY as f64 * 1000.0).round() / 1000.0;
        let second =
            if second < DAY as f64 { second.round().min((DAY - 1) as f64) } else { second };
        let wall = Self::day(epoch).wall as f64 + days.trunc() * DAY as f64 + second;
        (days >= first && wall <= (LAST_SECOND + 1) as f64)
            .then_some(Self { wall: (wall as i64).min(LAST_SECOND), form: Form::Local })
    }
}

/// The date at a wall-clock second.
pub(crate) fn date_at(wall: i64) -> Date {
    EPOCH.saturating_add(SignedDuration::from_secs(wall - wall.rem_euclid(DAY)))
}

/// `2027-03-01T08:00:00`, or the last such time for any later one.
#[inline]
pub(crate) fn iso_digits(wall: i64) -> [u8; 19] {
    let wall = wall.min(LAST_SECOND);
    let second = wall.rem_euclid(DAY) as u32;
    let [[a, b], [c, d], [e, f]] = [second / 3600, second / 60 % 60, second % 60].map(two_digits);
    let mut text = [0; 19];
    text[..10].copy_from_slice(&date_digits(wall));
    text[10..].copy_from_slice(&[b'T', a, b, b':', c, d, b':', e, f]);
    text
}

/// `2027-03-01`.
#[inline]
pub(crate) fn date_digits(wall: i64) -> [u8; 10] {
    const SLOTS: usize = 256;
    thread_local! {
        /// Days that were lately written. Each column of a plan stays on one day for many rows, and
        /// working a date out costs more than the rest of a row.
        static RECENT: [Cell<(i64, [u8; 10])>; SLOTS] = const { [const { Cell::new((i64::MIN, [0; 10])) }; SLOTS] };
    }
    let day = wall.div_euclid(DAY);
    RECENT.with(|recent| {
        let slot = &recent[day as usize % SLOTS];
        if slot.get().0 != day {
            slot.set((day, digits_of(date_at(wall))));
        }
        slot.get().1
    })
}

#[cold]
fn digits_of(date: Date) -> [u8; 10] {
    let year = u32::from(date.year().unsigned_abs());
    let [[a, b], [c, d], [e, f], [g, h]] =
        [year / 100, year % 100, date.month() as u32, date.day() as u32].map(two_digits);
    [a, b, c, d, b'-', e, f, b'-', g, h]
}

/// The digits of a number below 100.
#[inline]
pub(crate) fn two_digits(number: u32) -> [u8; 2] {
    const PAIRS: [[u8; 2]; 128] = {
        let (mut pairs, mut number) = ([[0; 2]; 128], 0);
        while number < 100 {
            pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
            number += 1;
        }
        pairs
    };
    PAIRS[number as usize % 128]
}

pub(crate) fn iso(wall: i64) -> String {
    String::from_utf8_lossy(&iso_digits(wall)).into()
}

/// `2027-03-01 08:00`, with seconds only if there are any.
pub(crate) fn readable(wall: i64) -> String {
    let text = iso(wall);
    text.strip_suffix(":00").unwrap_or(&text).replace('T', " ")
}
