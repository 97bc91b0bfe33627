//! A weekly shift, as it is written.

use std::ops::Range;

use crate::notation::date;
use crate::notation::stamp::DAY;
use crate::notation::text::printable;

#[derive(Clone, Debug)]
pub(super) struct Shift {
    pub text: String,
    /// The days on which it begins, from Monday.
    days: [bool; 7],
    /// Seconds from the start of such a day. A night shift ends past [`DAY`].
    hours: Range<i64>,
}

impl Shift {
    pub fn parse(text: &str) -> Option<Self> {
        let plain = text.replace('–', "-");
        let (names, hours) = plain.split_at(plain.find(|letter: char| letter.is_ascii_digit())?);
        let mut days = [false; 7];
        for run in names.split(',') {
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            let (first, last) = (date::weekday(first.trim())?, date::weekday(last.trim())?);
            (first..=first + (last + 7 - first) % 7).for_each(|day| days[day % 7] = true);
        }
        let (start, end) = hours.split_once('-')?;
        let (start, end) =
            (date::parse_time(start).filter(|&start| start < DAY)?, date::parse_time(end)?);
        // 06:00-06:00 is a whole day, as it is on a shift plan.
        let hours = start..if end > start { end } else { end + DAY };
        Some(Self { text: printable(text).into(), days, hours })
    }

    /// Its working times in seconds from Monday 00:00. Sunday's may run past the week's end.
    pub fn times(&self) -> impl Iterator<Item = Range<i64>> {
        (0..)
            .zip(self.days)
            .filter(|&(_, works)| works)
            .map(|(day, _)| day * DAY + self.hours.start..day * DAY + self.hours.end)
    }
}
