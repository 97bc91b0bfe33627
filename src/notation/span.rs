//! A length of time as people write it: `90s`, `20min`, `1.5h`, `1:30`, or a bare number.

use super::text::quoted;
use super::vocabulary::{
    DAY, HOUR, MINUTE, NO_UNIT, SECOND, SHIFT, WEEK, fine_words, multiplier, split_remark,
};
use super::{Decimal, Problem, ProblemKind, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Span {
    Seconds(Decimal),
    /// With no unit, as a plain book has it.
    Number(Decimal),
}

impl Span {
    /// `in_header` is the seconds in a bare number's unit, if that is known.
    pub fn parse(text: &str, in_header: Option<i128>) -> Option<Self> {
        if let Some(seconds) = number::parse_clock(text.trim()) {
            return Some(Self::Seconds(seconds.into()));
        }
        let (digits, word) = split(text);
        let unit = if word.is_empty() { in_header } else { Some(seconds_in(word)?) };
        Self::new(number::parse_typed(digits).filter(|amount| amount.units() >= 0)?, unit)
    }

    /// The same for calendar time, which may also be in days or weeks.
    pub fn of_calendar(text: &str) -> Option<Self> {
        match split(text) {
            (digits, "") => Self::parse(digits, None),
            (digits, word) => Self::parse(digits, Some(calendar_seconds_in(word)?)),
        }
    }

    /// So much of a `unit` of seconds, unless that overflows.
    pub fn new(amount: Decimal, unit: Option<i128>) -> Option<Self> {
        match unit {
            Some(seconds) => amount.times(seconds).map(Self::Seconds),
            None => Some(Self::Number(amount)),
        }
    }

    pub fn amount(self) -> Decimal {
        let (Self::Seconds(amount) | Self::Number(amount)) = self;
        amount
    }
}

/// The number in `text`, and the letters after it.
pub(crate) fn split(text: &str) -> (&str, &str) {
    let digits = text.trim().trim_end_matches(char::is_alphabetic);
    (digits.trim(), &text.trim()[digits.len()..])
}

fn seconds_in(unit: &str) -> Option<i128> {
    TimeUnit::named(unit)?.seconds()
}

/// The same for calendar time, whose day has 24 hours.
pub(crate) fn calendar_seconds_in(unit: &str) -> Option<i128> {
    match TimeUnit::named(unit)? {
        TimeUnit::Day => Some(86_400),
        TimeUnit::Week => Some(7 * 86_400),
        unit => unit.seconds(),
    }
}

/// The seconds in the last unit among the words of a header such as "Grace (h)" or "Weeks of grace".
pub(crate) fn calendar_unit_in_header(words: &[String]) -> Option<i128> {
    words.iter().rev().find_map(|word| calendar_seconds_in(word))
}

/// A unit of working time, as a header or a rate names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeUnit {
    Second,
    Minute,
    Hour,
    /// The length of these depends on the shifts.
    Shift,
    Day,
    Week,
}

impl TimeUnit {
    pub fn named(word: &str) -> Option<Self> {
        let lists = [
            (&SECOND, Self::Second),
            (&MINUTE, Self::Minute),
            (&HOUR, Self::Hour),
            (&SHIFT, Self::Shift),
            (&DAY, Self::Day),
            (&WEEK, Self::Week),
        ];
        lists.into_iter().find(|(list, _)| list.has(word)).map(|(_, unit)| unit)
    }

    /// The one that all the `words` together name.
    pub fn of(words: &[String]) -> Option<Self> {
        Self::named(&words.concat())
    }

    /// The one that `words` end with, and the words before it.
    pub fn ending(words: &[String]) -> Option<(Self, &[String])> {
        let last_few = words.len().saturating_sub(2)..words.len();
        last_few.map(|at| words.split_at(at)).find_map(|(name, unit)| Some((Self::of(unit)?, name)))
    }

    /// The one that a header ends with, as "Time (min)" and "DurationMinutes" do, or else spells out, as in "Minutes of work".
    pub fn in_header(header: &str) -> Option<Self> {
        let mut words = fine_words(header);
        // Outside brackets, the East Asian words for an hour mean any time.
        let has_remark = !split_remark(header).1.is_empty();
        words.retain(|word| !word.starts_with(char::is_numeric) && (has_remark || word.is_ascii()));
        let spelled_out = || {
            let long = words.iter().filter(|word| word.len() > 3 && word.is_ascii());
            long.map(String::as_str).find_map(Self::named)
        };
        Self::ending(&words).map(|(unit, _)| unit).or_else(spelled_out)
    }

    pub fn seconds(self) -> Option<i128> {
        match self {
            Self::Second => Some(1),
            Self::Minute => Some(60),
            Self::Hour => Some(3600),
            Self::Shift | Self::Day | Self::Week => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Second => "s",
            Self::Minute => "min",
            Self::Hour => "h",
            Self::Shift => "shift",
            Self::Day => "day",
            Self::Week => "week",
        }
    }
}

/// The seconds in the unit that a header shows.
pub(crate) fn unit_in_header(header: &str) -> Option<i128> {
    TimeUnit::in_header(header)?.seconds()
}

/// Refuses the header of some times, if its unit would be misread. A day could be 24 hours of work or one day's shifts.
pub(crate) fn check_header(header: &str) -> Result<(), Problem> {
    let words = fine_words(header);
    let lowered = header.to_lowercase();
    let is_of_days = TimeUnit::in_header(header).is_some_and(|unit| unit.seconds().is_none())
        && header.len() > 1;
    let is_unclear = matches!(&words[..], [_, .., last] if last == "m" || last == "ms");
    let is_scaled = multiplier(&fine_words(split_remark(header).1)) > 1;
    let is_minute_clock = lowered.contains("mm:ss") && !lowered.contains("h:mm");
    if is_of_days || is_unclear || is_scaled || is_minute_clock {
        return Err(unknown_unit(header));
    }
    Ok(())
}

/// Whether a header has something in brackets that may be a unit of time, and is not understood.
pub(crate) fn has_unknown_unit(header: &str) -> bool {
    let remark = fine_words(split_remark(header).1);
    let is_worded = remark.iter().any(|word| word.starts_with(char::is_alphabetic));
    is_worded && !NO_UNIT.is_in(&remark) && unit_in_header(header).is_none()
}

pub(crate) fn unknown_unit(header: &str) -> Problem {
    let message = format!("the header {} shows a unit of time that is not read", quoted(header));
    ProblemKind::Setting
        .problem(message, "give working time in hours, minutes or seconds, as h, min or s")
}
