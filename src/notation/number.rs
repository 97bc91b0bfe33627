//! A number as it is spelled in a cell.

use std::str::FromStr;

use super::text::{is_digits, quoted};
use super::{Decimal, Problem, ProblemKind};

/// The decimal mark. The other of the two may group thousands, and so may a space or an apostrophe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

pub(crate) const NOT_A_NUMBER: &str = "is not a number";
const LIMIT: i128 = 10i128.pow(18);
const TOO_LARGE: &str = "is past the limit of 10^18";
const TOO_LONG: &str = "has too many digits";

impl FromStr for Decimal {
    type Err = Problem;

    /// Reads digits with an optional sign and decimal point. A comma is refused, since it could be
    /// either a decimal or a thousands mark.
    fn from_str(text: &str) -> Result<Self, Problem> {
        let read =
            if text.contains(',') { Err(NOT_A_NUMBER) } else { parse(text.trim(), Mark::Point) };
        read.map_err(|why| {
            ProblemKind::Setting
                .problem(format!("{} {why}", quoted(text)), "write it like 1250 or 12.5")
        })
    }
}

/// The number, with no trailing zeros in its scale, or else the end of a sentence on why not.
#[inline]
pub(crate) fn parse(text: &str, mark: Mark) -> Result<Decimal, &'static str> {
    let point = if mark == Mark::Point { b'.' } else { b',' };
    parse_plain(text, point).map_or_else(|| parse_any(text, point), Ok)
}

/// A number in a setting, with either decimal mark. `1,250` could have either, and is refused.
pub(crate) fn parse_typed(text: &str) -> Option<Decimal> {
    match (parse(text, Mark::Point).ok(), parse(text, Mark::Comma).ok()) {
        (Some(_), Some(_)) if text.contains(',') => None,
        (by_point, by_comma) => by_point.or(by_comma),
    }
}

/// The number in a typed `text` such as `1.200 kg`, if its point could mark thousands.
pub(crate) fn doubtful(text: &str) -> Option<&str> {
    let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit());
    let has_two_readings = parse(digits, Mark::Point).is_ok() && parse(digits, Mark::Comma).is_ok();
    (digits.contains('.') && has_two_readings).then_some(digits)
}

/// The seconds in a length of time such as `8:30` or `8:30:15`.
pub(crate) fn parse_clock(text: &str) -> Option<u64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let part = |digits: &str| {
        if is_digits(digits) { digits.parse::<u32>().ok().map(u64::from) } else { None }
    };
    let sixtieths = |digits: &str| part(digits).filter(|&part| part < 60 && digits.len() == 2);
    Some(part(hours)? * 3600 + sixtieths(minutes)? * 60 + sixtieths(seconds)?)
}

/// So many seconds in hours. `0:20` has no exact decimal, and is cut after nine: three of it then
/// still fit an hour, and a plan's times, which round up to the second, come out exact.
pub(crate) fn hours(seconds: u64) -> Decimal {
    let (mut units, mut scale) = (i128::from(seconds) * 1_000_000_000 / 3600, 9);
    while scale > 0 && units % 10 == 0 {
        units /= 10;
        scale -= 1;
    }
    Decimal::new(units, scale)
}

/// The quick way, for a few digits and at most a decimal mark between them.
#[inline]
fn parse_plain(text: &str, point: u8) -> Option<Decimal> {
    if !(1..=18).contains(&text.len()) {
        return None;
    }
    let (mut units, mut scale) = (0u64, 0);
    for (at, byte) in text.bytes().enumerate() {
        if byte.is_ascii_digit() {
            units = units * 10 + u64::from(byte - b'0');
        } else if byte == point && scale == 0 && at + 1 < text.len() {
            scale = text.len() - at - 1;
        } else {
            return None;
        }
    }
    while scale > 0 && units.is_multiple_of(10) {
        units /= 10;
        scale -= 1;
    }
    Some(Decimal::new(units, scale as u32))
}

fn parse_any(text: &str, point: u8) -> Result<Decimal, &'static str> {
    let (is_negative, digits) = split_sign(text);
    let (digits, exponent) = match digits.bytes().position(|byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (&digits[..at], digits[at + 1..].parse::<i16>().map_err(|_| NOT_A_NUMBER)?),
        None => (digits, 0),
    };
    let (whole, fraction) = match digits.bytes().position(|byte| byte == point) {
        Some(at) => (&digits[..at], &digits[at + 1..]),
        None => (digits, ""),
    };
    let is_whole_valid = whole.is_empty() || is_digits(whole) || is_grouped(whole);
    let is_fraction_valid = is_digits(fraction) || fraction.is_empty() && !whole.is_empty();
    if !is_whole_valid || !is_fraction_valid {
        return Err(NOT_A_NUMBER);
    }

    let fraction = fraction.trim_end_matches('0');
    let mut units: i128 = 0;
    for digit in whole.bytes().filter(u8::is_ascii_digit).chain(fraction.bytes()) {
        if units >= 10i128.pow(37) {
            return Err(TOO_LONG);
        }
        units = units * 10 + i128::from(digit - b'0');
    }
    let mut scale = if units == 0 { 0 } else { fraction.len() as i64 - i64::from(exponent) };
    while exponent != 0 && scale > 0 && units % 10 == 0 {
        units /= 10;
        scale -= 1;
    }
    if scale < 0 {
        let factor = 10i128.checked_pow(-scale as u32);
        units = factor.and_then(|factor| units.checked_mul(factor)).ok_or(TOO_LARGE)?;
        scale = 0;
    }
    if scale > Decimal::MAX_SCALE.into() {
        return Err(TOO_LONG);
    }
    if units > LIMIT && Decimal::new(units, scale as u32) > Decimal::new(LIMIT, 0) {
        return Err(TOO_LARGE);
    }
    Ok(Decimal::new(if is_negative { -units } else { units }, scale as u32))
}

/// Whether `text` is negative, as `-5`, `5-` and `(5)` are, and the rest of it.
fn split_sign(text: &str) -> (bool, &str) {
    let negated = text
        .strip_prefix(['-', '−'])
        .or_else(|| text.strip_suffix('-'))
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    match negated {
        Some(digits) => (true, digits),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Whether `whole` is digits in threes, or in India's twos and a three, with one kind of mark.
fn is_grouped(whole: &str) -> bool {
    let first_mark = whole.chars().find(|letter| !letter.is_ascii_digit());
    let Some(mark) = first_mark.filter(|mark| ".,'’ \u{A0}\u{202F}\u{2009}".contains(*mark))
    else {
        return false;
    };
    let mut groups = whole.split(mark);
    let first = groups.next().unwrap_or_default();
    let last = groups.next_back().unwrap_or_default();
    let in_groups_of = |size: usize| {
        (1..=size).contains(&first.len())
            && groups.clone().all(|group| group.len() == size && is_digits(group))
    };
    !first.starts_with('0')
        && last.len() == 3
        && is_digits(last)
        && (in_groups_of(3) || mark == ',' && in_groups_of(2))
}

/// A workbook's binary float, as the 15 digits that Excel shows of it.
pub(crate) fn from_float(float: f64) -> String {
    let short = float.to_string();
    if short.len() <= 15 {
        return short;
    }
    let rounded = format!("{float:.14e}");
    parse(&rounded, Mark::Point).map_or(rounded, |number| number.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn both(text: &str) -> [Option<String>; 2] {
        [Mark::Point, Mark::Comma]
            .map(|mark| parse(text, mark).ok().map(|number| number.to_string()))
    }

    #[test]
    fn each_spelling_has_the_readings_it_should() {
        for (text, point, comma) in [
            ("12", "12", "12"),
            ("1,250", "1250", "1.25"),
            ("1.250", "1.25", "1250"),
            ("0,250", "", "0.25"),
            ("1234,567", "", "1234.567"),
            ("1.495,18", "", "1495.18"),
            ("1,234,567.50", "1234567.5", ""),
            ("12,34,567", "1234567", ""),
            ("1'250.5", "1250.5", ""),
            ("1\u{202F}250,5", "", "1250.5"),
            (".05", "0.05", ""),
            ("1.5E+3", "1500", ""),
            ("250e-3", "0.25", "0.25"),
            ("(5)", "-5", "-5"),
            ("5-", "-5", "-5"),
            ("1000000000000000000", "1000000000000000000", "1000000000000000000"),
        ] {
            assert_eq!(both(text).map(Option::unwrap_or_default), [point, comma], "{text}");
        }
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in [
            "",
            ".",
            "-",
            "1 2",
            "1,2,3",
            "1.2.3",
            "12 34",
            "NaN",
            "inf",
            "1e",
            "1e99",
            "1e-99",
            "--1",
            "1000000000000000001",
        ] {
            assert_eq!(both(text), [None, None], "{text}");
        }
    }

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let text: String = (0..rng.usize(..20))
                .map(|_| char::from(b"0000123456789.,"[rng.usize(..15)]))
                .collect();
            let parts = |number: Decimal| (number.units(), number.scale());
            assert_eq!(
                parse(&text, Mark::Comma).map(parts),
                parse_any(&text, b',').map(parts),
                "{text}"
            );
        }
    }

    #[test]
    fn a_float_reads_as_excel_shows_it() {
        assert_eq!(
            [0.1 + 0.2, 1.0 / 3.0, 1e17, 2.0].map(from_float),
            ["0.3", "0.333333333333333", "100000000000000000", "2"]
        );
    }
}
