//! What a workbook's number is, going by the format that it is shown in.

use super::{Kind, iso};
use crate::notation::number;
use crate::notation::stamp::{self, DAY, Stamp};
use crate::notation::unit::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shown {
    Number(Option<Symbol>),
    /// With zeros in front, up to so many digits.
    Padded(u8),
    Month,
    Date,
    DateAndTime,
    /// Such as `h:mm`. It is a length of time, unless it is large enough to hide a date.
    Time,
    /// Such as `[h]:mm`.
    Duration,
}

/// The countries in which some formats that are known by number show other things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Locale {
    China,
    Taiwan,
    Japan,
    Korea,
}

/// A section of a format code, taken apart.
#[derive(Default)]
struct Code {
    /// What stands outside quotes and brackets, in lower case.
    bare: String,
    /// The text that is, or may be, shown beside a number.
    beside: String,
    is_elapsed: bool,
    /// Whether it is only for some numbers, as `[=0]` is.
    has_condition: bool,
}

impl Shown {
    pub const PLAIN: Self = Self::Number(None);

    /// One of the formats that files refer to by number alone (ECMA-376, 18.8.30).
    pub fn built_in(id: u32, locale: Option<Locale>) -> Self {
        match (id, locale) {
            (27 | 36 | 50 | 52 | 57, Some(Locale::China)) | (34 | 52 | 55, Some(Locale::Japan)) => {
                Self::Month
            }
            (34 | 35 | 55 | 56, Some(Locale::China))
            | (34 | 35 | 52 | 53 | 55 | 56, Some(Locale::Taiwan)) => Self::Time,
            _ => Self::usual(id),
        }
    }

    fn usual(id: u32) -> Self {
        match id {
            9 | 10 => Self::Number(Some(Symbol::PERCENT)),
            17 | 74 => Self::Month,
            14..=16 | 27..=31 | 34..=36 | 50..=58 | 71..=73 | 81 => Self::Date,
            22 | 77 => Self::DateAndTime,
            18..=21 | 32 | 33 | 45 | 47 | 75 | 76 | 78 | 80 => Self::Time,
            46 | 79 => Self::Duration,
            _ => Self::PLAIN,
        }
    }

    /// The first section counts, unless it only sets some numbers apart from the dates of a later one.
    pub fn of_code(code: &str) -> Self {
        let mut letters = code.chars();
        let first = Code::new(&mut letters);
        let has_condition = first.has_condition;
        let shown = Self::of_section(first);
        if has_condition && shown.is_number() {
            for _ in 0..2 {
                let later = Self::of_section(Code::new(&mut letters));
                if !later.is_number() {
                    return later;
                }
            }
        }
        shown
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_) | Self::Padded(_))
    }

    fn of_section(Code { bare, beside, is_elapsed, .. }: Code) -> Self {
        if (2..=20).contains(&bare.len())
            && bare.bytes().all(|digit| digit == b'0')
            && beside.is_empty()
        {
            return Self::Padded(bare.len() as u8);
        }
        let bare = bare.replace("general", "#").replace("am/pm", "").replace("a/p", "");
        // `#,##0 kg` and `0 h` have letters of a date, and `ss.00` has digits of a number.
        let before_seconds = bare.split("s.0").next().unwrap_or_default();
        let has_digits = before_seconds.contains(['0', '#', '?']);
        let has_time = bare.contains(['h', 's']);
        if is_elapsed {
            Self::Duration
        } else if has_digits && !bare.contains("yy") || !bare.contains(char::is_alphabetic) {
            Self::Number(unit(&bare, &beside))
        } else if !bare.contains(['y', 'd', 'e', 'b', 'g', 'a']) && has_time {
            Self::Time
        } else if has_time {
            Self::DateAndTime
        } else if bare.contains('m') && !bare.contains(['d', 'a']) {
            Self::Month
        } else {
            Self::Date
        }
    }

    /// The text and the kind of a cell that holds `number`.
    pub fn cell(self, number: f64, from_1904: bool) -> (String, Kind) {
        if let Self::Number(unit) = self {
            return (number::from_float(number), Kind::Number(unit));
        }
        if let Self::Padded(digits) = self {
            let width = if number >= 0.0 && number.fract() == 0.0 { digits.into() } else { 0 };
            return (format!("{:0>width$}", number::from_float(number)), Kind::Number(None));
        }
        // In both epochs, two months of days are more than any length of time that is shown so.
        let is_length = self == Self::Duration || self == Self::Time && number < 61.0;
        if is_length && (0.0..1e9).contains(&number) {
            return (hours(number * DAY as f64), Kind::Text);
        }
        match Stamp::from_serial(number, from_1904) {
            Some(stamp) => (self.date(stamp::iso(stamp.wall)), Kind::Date),
            None => (format!("{number}, formatted as a date or time"), Kind::Error),
        }
    }

    /// The same for a cell that holds a date, a time or a duration in ISO 8601.
    pub fn iso_cell(self, text: &str) -> (String, Kind) {
        let mut seconds = iso::seconds(text);
        if seconds.is_none() && matches!(self, Self::Time | Self::Duration) {
            seconds = iso::seconds_since_epoch(text);
        }
        match seconds {
            Some(seconds) => (hours(seconds), Kind::Text),
            None if self.is_number() => (iso::rounded(text.into()), Kind::Date),
            None => (self.date(text.into()), Kind::Date),
        }
    }

    /// An ISO 8601 text, without the midnight or the first of the month that is not shown.
    pub fn date(self, text: String) -> String {
        let mut iso = iso::rounded(text);
        let Some((day, rest)) = iso.split_at_checked("2027-03-01".len()) else { return iso };
        let time = rest.split(['Z', '+', '-']).next().unwrap_or_default();
        let is_midnight = time.bytes().all(|byte| b"T0:.".contains(&byte));
        match self {
            Self::DateAndTime | Self::Time if time.is_empty() => {
                return format!("{day}T00:00:00{rest}");
            }
            Self::DateAndTime | Self::Time => {}
            Self::Month if is_midnight && day.ends_with("-01") => iso.truncate("2027-03".len()),
            _ if is_midnight => iso.truncate(day.len()),
            _ => {}
        }
        iso
    }
}

/// `8:30`, or `8:30:15`.
pub(super) fn hours(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    let text = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    text.strip_suffix(":00").unwrap_or(&text).into()
}

/// The unit of the stored number. A comma after the digits shows it in thousands.
fn unit(bare: &str, beside: &str) -> Option<Symbol> {
    if bare.contains('%') {
        return Some(Symbol::PERCENT);
    }
    let unit = Symbol::parse(
        beside.replace("General", "").trim_matches([' ', '\u{A0}', '.', '-', '(', ')']),
    )?;
    let after_digits = bare.rsplit(['0', '#', '?']).next().unwrap_or_default();
    match after_digits.matches(',').count() {
        0 => Some(unit),
        1 => in_thousands(unit),
        _ => None,
    }
}

/// The unit of a number whose thousands are in `shown`.
pub(super) fn in_thousands(shown: Symbol) -> Option<Symbol> {
    match shown.name() {
        "t" => Symbol::parse("kg"),
        "kt" => Symbol::parse("t"),
        _ => None,
    }
}

impl Code {
    /// Takes one section from `letters`.
    fn new(letters: &mut std::str::Chars<'_>) -> Self {
        let mut parts = Self::default();
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => parts.beside.extend(letters.by_ref().take_while(|&letter| letter != '"')),
                '\\' => parts.beside.extend(letters.next()),
                // These pad the cell with the next letter.
                '_' | '*' => drop(letters.next()),
                '[' => {
                    let inside: String =
                        letters.by_ref().take_while(|&letter| letter != ']').collect();
                    let currency = inside.strip_prefix('$').and_then(|rest| rest.split('-').next());
                    parts.beside.extend(currency);
                    parts.has_condition |= inside.starts_with(['=', '<', '>']);
                    parts.is_elapsed |= !inside.is_empty()
                        && inside.chars().all(|letter| "hmsHMS".contains(letter));
                }
                '0' | '#' | '?' | ',' | '.' => parts.bare.push(letter),
                _ => {
                    parts.beside.push(letter);
                    if letter.is_ascii() {
                        parts.bare.push(letter.to_ascii_lowercase());
                    }
                }
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_shows_what_excel_shows() {
        let unit = |name| Shown::Number(Some(Symbol::parse(name).unwrap()));
        for (shown, codes) in [
            (
                Shown::PLAIN,
                &["General", "@", "0.00E+00", "[Red]#,##0;-0", "0 \"a:b\"", "0 days"][..],
            ),
            (
                unit("kg"),
                &["#,##0 kg", "0.0\\ \\k\\g", "General\" KG\"", "0.0,\" t\"", "0 \"kg\"_)"],
            ),
            (Shown::Number(Some(Symbol::PERCENT)), &["0%", "0.00 %"]),
            (unit("h"), &["0.0 h", "0 \"hours\""]),
            (unit("€"), &["#,##0.00\\ [$€-407]", "_-* #,##0.00\\ \"€\"_-;0", "€#,##0"]),
            (Shown::Padded(6), &["000000", "000000;-0"]),
            (Shown::Date, &["[=0]\"\";dd.mm.yyyy", "[<1]0;[=1]\"-\";yyyy-mm-dd"]),
            (Shown::Month, &["mmm-yy", "yyyy\"年\"m\"月\""]),
            (
                Shown::Date,
                &["d.m.yyyy", "\"due: \"dd/mm", "[$-F800]dddd, mmmm dd", "[$-411]ge.m.d"],
            ),
            (Shown::DateAndTime, &["d.m.yyyy h.mm", "yyyy-mm-dd hh:mm:ss.000", "m/d/yy h AM/PM"]),
            (Shown::Time, &["h:mm", "h:mm AM/PM", "mm:ss.000", "h\"時\"mm\"分\""]),
            (Shown::Duration, &["[h]:mm", "[HH]:MM:SS", "[mm]"]),
        ] {
            for code in codes {
                assert_eq!(Shown::of_code(code), shown, "{code}");
            }
        }
    }
}
