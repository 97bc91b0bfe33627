//! A length of time as people write it: `90s`, `20min`, `1.5h`, `1:30`, or a bare number.

use super::text::quoted;
use super::{Decimal, Problem, ProblemKind, number};

/// Each unit's length in seconds, and its names.
const UNITS: [(i128, &str); 3] = [
    (1, "s sec secs second seconds sek sekunden"),
    (60, "min mins minute minutes minuten minutos minuti"),
    (3600, "h hr hrs hour hours std stunde stunden hora horas heure heures ora ore"),
];

/// Those that only calendar time has.
const CALENDAR_UNITS: [(i128, &str); 2] = [
    (86_400, "d day days tag tage jours dias giorni"),
    (7 * 86_400, "w wk wks week weeks woche wochen semaines semanas"),
];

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
        unit.map_or(Some(Self::Number(amount)), |unit| amount.times(unit).map(Self::Seconds))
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

fn look_up(units: &[(i128, &str)], unit: &str) -> Option<i128> {
    let known = units
        .iter()
        .find(|(_, names)| names.split(' ').any(|name| name.eq_ignore_ascii_case(unit)));
    known.map(|&(seconds, _)| seconds)
}

fn seconds_in(unit: &str) -> Option<i128> {
    look_up(&UNITS, unit)
}

pub(crate) fn calendar_seconds_in(unit: &str) -> Option<i128> {
    seconds_in(unit).or_else(|| look_up(&CALENDAR_UNITS, unit))
}

/// The seconds in the last unit among the words of a header such as "Grace (h)" or "Weeks of grace".
pub(crate) fn calendar_unit_in_header(words: &[String]) -> Option<i128> {
    words.iter().rev().find_map(|word| calendar_seconds_in(word))
}

/// The seconds in the unit that a header such as "Time (min)", "time_h" or "Minutes" ends with.
pub(crate) fn unit_in_header(header: &str) -> Option<i128> {
    seconds_in(header.split(|letter: char| !letter.is_alphabetic()).rfind(|word| !word.is_empty())?)
}

/// Refuses a header whose unit would be misread. A day could be 24 hours of work or one day's shifts.
pub(crate) fn check_header(header: &str) -> Result<(), Problem> {
    const UNCLEAR: [&str; 10] =
        ["d", "day", "days", "tage", "week", "weeks", "shift", "shifts", "m", "ms"];
    let lowered = header.to_lowercase();
    let mut words =
        lowered.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    let is_unclear = words
        .next_back()
        .is_some_and(|last| UNCLEAR.contains(&last) && (words.next().is_some() || last == "days"));
    if is_unclear || lowered.contains("mm:ss") && !lowered.contains("h:mm") {
        let message =
            format!("the header {} shows a unit of time that is not read", quoted(header));
        return Err(ProblemKind::Setting
            .problem(message, "give working time in hours, minutes or seconds, as h, min or s"));
    }
    Ok(())
}
