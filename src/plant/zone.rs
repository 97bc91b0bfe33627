//! A time zone as a table of its offsets, between instants and the wall clock.
//!
//! An instant is a count of seconds from 1970 in UTC.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::galloping::partition_point;
use crate::notation::stamp::{Form, Stamp, readable};
use crate::notation::{Problem, ProblemKind, phrase};
use crate::settings::Setting;

#[derive(Debug)]
pub(super) struct Zone {
    /// Each instant at which an offset begins, up to the year 9999, and that offset.
    pub changes: Vec<(i64, i64)>,
    /// The change from which searches start.
    near: usize,
}

impl Zone {
    pub fn new(zone: &TimeZone) -> Self {
        // RFC 3339 has no seconds in an offset, and no zone has had any since 1972.
        let minutes = |offset: jiff::tz::Offset| i64::from(offset.seconds()) / 60 * 60;
        let first = (i64::MIN / 2, minutes(zone.to_offset(Timestamp::MIN)));
        let later = zone
            .following(Timestamp::MIN)
            .map(|change| (change.timestamp().as_second(), minutes(change.offset())));
        Self { changes: std::iter::once(first).chain(later).collect(), near: 0 }
    }

    /// Makes the times from `instant` on the quickest to look up.
    pub fn expect_from(&mut self, instant: i64) {
        self.near = self.changes.partition_point(|&(at, _)| at <= instant) - 1;
    }

    /// The last of the `changes` by `instant`.
    #[inline]
    pub fn change_at(&self, instant: i64) -> usize {
        partition_point(&self.changes, self.near, |&(at, _)| at <= instant) - 1
    }

    pub fn offset(&self, instant: i64) -> i64 {
        self.changes[self.change_at(instant)].1
    }

    pub fn wall(&self, instant: i64) -> i64 {
        instant + self.offset(instant)
    }

    /// The first instant at which the clock has reached `stamp`, and whether a clock change skips or
    /// repeats that time. A date with no time means `time_of_day`.
    pub fn earliest(&self, stamp: Stamp, time_of_day: i64) -> (i64, bool) {
        let wall = match stamp.form {
            Form::Offset(offset) => return (stamp.wall - i64::from(offset), false),
            Form::Day => stamp.wall + time_of_day,
            Form::Local => stamp.wall,
        };
        let index =
            partition_point(&self.changes, self.near, |&(at, offset)| at + offset <= wall) - 1;
        let (at, offset) = self.changes[index];
        if index > 0 {
            // The clocks went back, and the time came first under the offset before.
            let first_time = wall - self.changes[index - 1].1;
            if first_time < at {
                return (first_time, true);
            }
        }
        match self.changes.get(index + 1) {
            // The clocks jump over it.
            Some(&(next, _)) if next <= wall - offset => (next, true),
            _ => (wall - offset, false),
        }
    }

    /// The same for a `setting`, which may not name a time that is skipped or repeated.
    pub fn exact(&self, stamp: Stamp, time_of_day: i64, setting: Setting) -> Result<i64, Problem> {
        match self.earliest(stamp, time_of_day) {
            (instant, true) if stamp.form == Form::Local => {
                let what =
                    if self.wall(instant) == stamp.wall { "comes twice" } else { "does not exist" };
                Err(ProblemKind::Setting.problem(
                    phrase!({setting} " " {readable(stamp.wall)} " {what}, because the clocks change then"),
                    "give another time, or add an offset such as +01:00",
                ))
            }
            (instant, _) => Ok(instant),
        }
    }
}
