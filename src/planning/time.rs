use std::fmt;

use super::units::Instant;
use crate::notation::Decimal;
use crate::notation::stamp::{self, DAY, LAST_SECOND};
use crate::notation::text::grouped;

/// A point in a plan: a number for a plain book, and a time on the plant's clock for a dated one.
///
/// It displays as that number, or as RFC 3339.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time(pub(crate) Point);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Point {
    Number(Decimal),
    /// `ends_day` marks a due date with no time, which people know by the day that ends then.
    Clock {
        wall: i64,
        offset: i32,
        ends_day: bool,
    },
}

impl Time {
    /// The number, in a plain book.
    #[must_use]
    pub fn number(self) -> Option<Decimal> {
        match self.0 {
            Point::Number(number) => Some(number),
            Point::Clock { .. } => None,
        }
    }

    /// The seconds since 1970 in UTC, in a dated book.
    #[must_use]
    pub fn unix_seconds(self) -> Option<i64> {
        match self.0 {
            Point::Number(_) => None,
            Point::Clock { wall, offset, .. } => Some(wall.min(LAST_SECOND) - i64::from(offset)),
        }
    }

    /// That by which times compare.
    pub(crate) fn instant(self) -> Instant {
        match self.0 {
            Point::Number(number) => Instant(number),
            Point::Clock { .. } => Instant::from_seconds(self.unix_seconds().unwrap_or_default()),
        }
    }

    /// Appends what it displays as.
    #[inline]
    pub(crate) fn push_to(self, out: &mut Vec<u8>) {
        match self.0 {
            Point::Number(number) => number.push_to(out),
            Point::Clock { wall, offset, .. } => {
                let sign = if offset < 0 { b'-' } else { b'+' };
                let minutes = offset.unsigned_abs() / 60;
                let [[a, b], [c, d]] = [minutes / 60, minutes % 60].map(stamp::two_digits);
                let mut text = [0; 25];
                text[..19].copy_from_slice(&stamp::iso_digits(wall));
                text[19..].copy_from_slice(&[sign, a, b, b':', c, d]);
                out.extend_from_slice(&text);
            }
        }
    }

    /// The same at the next whole minute, which is the safe side of a promise.
    pub(crate) fn to_minute(self) -> Self {
        match self.0 {
            Point::Number(_) => self,
            Point::Clock { wall, offset, ends_day } => {
                Self(Point::Clock { wall: wall + (-wall).rem_euclid(60), offset, ends_day })
            }
        }
    }

    /// As people write it: `1,250`, `2027-03-01` or `2027-03-01 08:00`.
    pub(crate) fn readable(self) -> String {
        match self.0 {
            Point::Number(number) => grouped(number),
            Point::Clock { wall, ends_day: true, .. } => stamp::date_at(wall - DAY).to_string(),
            Point::Clock { wall, .. } => stamp::readable(wall),
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.push_to(&mut text);
        f.pad(&String::from_utf8_lossy(&text))
    }
}
