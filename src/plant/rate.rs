//! How fast the line works, as an exact fraction.

use std::fmt;

use crate::notation::number;
use crate::notation::span::TimeUnit;
use crate::notation::vocabulary::{CYCLE, PER, RATE, fine_words, multiplier, split_remark};
use crate::notation::{Decimal, unit};

/// So much is made in so many periods.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rate {
    amount: Decimal,
    /// What the amount counts, as it was written. It may be empty.
    pub unit: String,
    periods: Decimal,
    pub(super) period: TimeUnit,
    /// The working seconds in a period. Only a line's shifts tell those of a day or a shift.
    pub(super) seconds: Option<i128>,
    /// Its number as it was typed, if a point in it could mark thousands.
    pub doubtful_number: Option<String>,
}

/// What a rate's number means.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct RateUnit {
    unit: String,
    /// How many of the `unit` are one, as in "1000 pcs/h" or "min/100 pcs".
    multiplier: i128,
    period: TimeUnit,
    /// Whether the number is the time for each piece.
    is_time: bool,
}

impl Rate {
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::parse_under(text, None)
    }

    /// A bare number has the unit that is `in_header`.
    pub(super) fn parse_under(text: &str, in_header: Option<&RateUnit>) -> Option<Self> {
        let (digits, words) = split(text);
        let own = RateUnit::as_typed(words).or_else(|| RateUnit::parse(&unit_words(words)));
        let RateUnit { unit, multiplier, period, is_time } = match own {
            Some(own) => own,
            None if words.is_empty() => in_header?.clone(),
            None => return None,
        };
        let (number, period) = match number::parse_clock(digits) {
            Some(seconds) if is_time && digits.matches(':').count() == 2 => {
                (seconds.into(), TimeUnit::Second)
            }
            _ => (number::parse_typed(digits)?, period),
        };
        let (amount, periods) = if is_time {
            (Decimal::new(multiplier, 0), number)
        } else {
            (number.times(multiplier)?, 1.into())
        };
        let doubtful_number = number::doubtful(digits).map(String::from);
        let is_valid = number > Decimal::default() && period != TimeUnit::Week;
        is_valid.then_some(Self {
            amount,
            unit,
            periods,
            period,
            seconds: period.seconds(),
            doubtful_number,
        })
    }

    /// One unit a second, which is what a plain book runs at.
    pub fn one_per_second() -> Self {
        Self {
            amount: 1.into(),
            unit: String::new(),
            periods: 1.into(),
            period: TimeUnit::Second,
            seconds: Some(1),
            doubtful_number: None,
        }
    }

    /// The pace for quantities with `scale` decimals, unless they are too many to compute with.
    pub fn pace(&self, scale: u32) -> Option<Pace> {
        let scale = scale + self.periods.scale();
        let shared = scale.min(self.amount.scale());
        let units =
            self.amount.units().checked_mul(10i128.checked_pow(scale - shared)?)?.unsigned_abs();
        let seconds = self.seconds?.checked_mul(self.periods.units())?;
        let seconds = seconds.checked_mul(10i128.pow(self.amount.scale() - shared))?.unsigned_abs();
        units.checked_mul(seconds).map(|_| Pace { units, seconds })
    }
}

/// The number that `text` starts with, and the rest.
pub(super) fn split(text: &str) -> (&str, &str) {
    let is_exponent = |at: usize| {
        text[at..].starts_with(['e', 'E'])
            && text[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next))
    };
    let mut starts = text
        .match_indices(|letter: char| letter.is_alphabetic() || letter == '/')
        .map(|(at, _)| at);
    let (digits, words) = text.split_at(starts.find(|&at| !is_exponent(at)).unwrap_or(text.len()));
    (digits.trim(), words.trim())
}

/// The words of a unit, in which a slash is "per", and `tph` is "t per h".
fn unit_words(text: &str) -> Vec<String> {
    let mut words = fine_words(&text.replace(['/', '／'], " per "));
    let is_counted = |unit: &str| unit::is_quantity(unit) || ["p", "u", "b", "c"].contains(&unit);
    for (ending, period) in [("ph", "h"), ("pm", "min"), ("pd", "day")] {
        if let Some(unit) =
            words.last().and_then(|last| last.strip_suffix(ending)).filter(|unit| is_counted(unit))
        {
            let spelled_out =
                [unit::usual(unit).unwrap_or_default(), "per", period].map(String::from);
            words.splice(words.len() - 1.., spelled_out);
        }
    }
    words
}

impl RateUnit {
    /// Any one word for each period, such as `Rollen/h` or `tph`. The word stays as it is written.
    fn as_typed(text: &str) -> Option<Self> {
        let per_hour =
            || text.strip_suffix("ph").or(text.strip_suffix("PH")).map(|unit| (unit, "h"));
        let (unit, period) = text.split_once('/').or(text.split_once(" per ")).or_else(per_hour)?;
        if period.contains(char::is_numeric) {
            return None;
        }
        let period = TimeUnit::named(period.trim())?;
        let unit = unit.trim();
        let is_word =
            unit.chars().all(char::is_alphabetic) && multiplier(&[unit.to_lowercase()]) == 1;
        is_word.then(|| Self {
            unit: unit::usual(unit).unwrap_or(unit).into(),
            multiplier: 1,
            period,
            is_time: false,
        })
    }

    /// "kg per h", or "s per 100 pcs".
    fn parse(words: &[String]) -> Option<Self> {
        let at = words.iter().rposition(|word| PER.has(word))?;
        let (before, after) = (&words[..at], &words[at + 1..]);
        match TimeUnit::of(after) {
            Some(period) => Some(Self::counting(before, period, false)),
            None if after.is_empty() || TimeUnit::ending(after).is_some() => None,
            None => Some(Self::counting(after, TimeUnit::ending(before)?.0, true)),
        }
    }

    /// The unit in a header such as "Rate (1000 pcs/h)", "rate_kgph", "Hourly output" or "Cycle time (s)".
    pub fn in_header(header: &str) -> Option<Self> {
        let (name, remark) = split_remark(header);
        let last_word = header
            .rsplit(['(', '[', ' ', '_'])
            .next()
            .unwrap_or_default()
            .trim_end_matches([')', ']']);
        let words = unit_words(header);
        let in_words = Self::parse(&unit_words(remark))
            .or_else(|| Self::parse(&words))
            .or_else(|| Self::parse(&unit_words(name)));
        let unit = in_words.or_else(|| Self::without_per(&words))?;
        let multiplier = unit.multiplier.max(multiplier(&fine_words(remark)));
        // A unit that is not known, as in "Rollen/h", is kept as it is written.
        if multiplier == 1
            && unit.unit.is_empty()
            && !unit.is_time
            && let Some(as_typed) = Self::as_typed(last_word)
        {
            return Some(as_typed);
        }
        Some(Self { multiplier, ..unit })
    }

    /// A unit with no "per" in it, as in "Cycle time (s)" or "Hourly output".
    fn without_per(words: &[String]) -> Option<Self> {
        match TimeUnit::ending(words) {
            Some((period, name)) if CYCLE.is_in(name) => Some(Self::counting(&[], period, true)),
            Some((period, name)) if name.last().is_some_and(|last| unit::is_quantity(last)) => {
                Some(Self::counting(name, period, false))
            }
            _ if RATE.is_in(words) => {
                Some(Self::counting(words, TimeUnit::of(words.get(..1)?)?, false))
            }
            _ => None,
        }
    }

    /// The unit of what some `words` count.
    fn counting(words: &[String], period: TimeUnit, is_time: bool) -> Self {
        let unit = words.last().and_then(|last| unit::usual(last)).unwrap_or_default();
        Self { unit: unit.into(), multiplier: multiplier(words), period, is_time }
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { amount, unit, periods, .. } = self;
        let gap = if unit.is_empty() { "" } else { " " };
        let period = self.period.name();
        match *periods == 1.into() {
            true => write!(f, "{amount}{gap}{unit}/{period}"),
            false => write!(f, "{amount}{gap}{unit} in {periods} {period}"),
        }
    }
}

/// So many of a book's smallest units in so many seconds. Their product fits 128 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    units: u128,
    seconds: u128,
}

impl Pace {
    /// The whole units that are made in `seconds`.
    pub fn made_in(self, seconds: u128) -> u128 {
        scaled(seconds, self.units, self.seconds).0
    }

    /// The whole seconds that `units` take, and whether they take a part of one more.
    pub fn time_for(self, units: u128) -> (u128, bool) {
        scaled(units, self.seconds, self.units)
    }
}

/// `number × times ÷ over`, saturated, and whether there is a remainder.
fn scaled(number: u128, times: u128, over: u128) -> (u128, bool) {
    if (number | times | over) >> 64 == 0
        && let Some(product) = (number as u64).checked_mul(times as u64)
    {
        // Nearly always, and many times quicker.
        return ((product / over as u64).into(), !product.is_multiple_of(over as u64));
    }
    let (whole, rest) = match number.checked_mul(times) {
        Some(product) => (0, product),
        None => ((number / over).saturating_mul(times), number % over * times),
    };
    let quotient = rest / over;
    (whole.saturating_add(quotient), quotient * over < rest)
}
