//! A weekly shift, as it is written.

use std::ops::Range;

use crate::notation::date;
use crate::notation::stamp::DAY;
use crate::notation::text::printable;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shift {
    pub text: String,
    /// The days on which it begins, from Monday.
    days: [bool; 7],
    /// Seconds from the start of such a day. A night shift ends past [`DAY`].
    hours: Range<i64>,
}

impl Shift {
    pub fn parse(text: &str) -> Option<Self> {
        let plain = text.to_lowercase().replace(['–', '—'], "-").replace(" to ", "-");
        let (names, hours) = plain.split_at(plain.find(|letter: char| letter.is_ascii_digit())?);
        let days = weekdays(names)?;
        let (first, last) = hours.split_once('-')?;
        let start = time(first).filter(|&start| start < DAY)?;
        let end = time(last)?;
        // `9-5` may well end in the afternoon, and `1-5pm` start in it.
        let is_bare = |text: &str| !text.contains([':', 'm']) && !text.trim().starts_with('0');
        let may_be_pm = |text: &str, time: i64| is_bare(text) && (3600..DAY / 2).contains(&time);
        let may_end_later = may_be_pm(last, end) && (end..=DAY / 2).contains(&start);
        let may_start_later =
            may_be_pm(first, start) && last.contains("pm") && start + DAY / 2 < end;
        if may_end_later || may_start_later {
            return None;
        }
        // 06:00-06:00 is a whole day, as it is on a shift plan.
        let hours = start..if end > start { end } else { end + DAY };
        Some(Self { text: printable(text).into(), days, hours })
    }

    /// Whether it runs past midnight for so long that an afternoon may be meant, as in `9:00-5:00`.
    pub fn is_long_night(&self) -> bool {
        self.hours.end > DAY && (16 * 3600 + 1..DAY).contains(&(self.hours.end - self.hours.start))
    }

    /// Its working times in seconds from Monday 00:00. Sunday's may run past the week's end.
    pub fn times(&self) -> impl Iterator<Item = Range<i64>> {
        (0..)
            .zip(self.days)
            .filter(|&(_, works)| works)
            .map(|(day, _)| day * DAY + self.hours.start..day * DAY + self.hours.end)
    }
}

/// Whether each day from Monday is among some `names` such as `mon-wed,sat`.
fn weekdays(names: &str) -> Option<[bool; 7]> {
    let mut days = [false; 7];
    for run in names.trim_end_matches([' ', ':', ',']).split([',', '+', '&']) {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let (first, last) = (weekday(first)?, weekday(last)?);
        for day in first..=first + (last + 7 - first) % 7 {
            days[day % 7] = true;
        }
    }
    Some(days)
}

/// A day's name or its first letters, in English or as German abbreviates it. Monday is 0.
fn weekday(word: &str) -> Option<usize> {
    const SHORT: [&str; 7] = ["mo", "tu di", "we mi", "th do", "fr", "sa", "su so"];
    let word = word.trim().trim_end_matches('.');
    date::weekday(word)
        .or_else(|| SHORT.iter().position(|names| names.split(' ').any(|name| name == word)))
}

/// The second of the day for `06:00`, `6`, `6.30`, `6h30`, `0600` or `10pm`.
fn time(text: &str) -> Option<i64> {
    let text = text.trim();
    let (digits, half) = text.split_at(text.find(['a', 'p']).unwrap_or(text.len()));
    let digits = digits.trim().trim_end_matches('h').trim_end().replace(['.', 'h'], ":");
    let clock = if digits.contains(':') {
        digits
    } else if let Some((hour, minute)) = digits.split_at_checked(2)
        && minute.len() == 2
    {
        format!("{hour}:{minute}")
    } else {
        format!("{digits}:00")
    };
    date::parse_time(&format!("{clock} {half}"))
}
