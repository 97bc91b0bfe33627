//! A date as it is spelled in a cell or a setting.

use jiff::civil::Date;

use super::east_asian;
use super::stamp::{DAY, Form, Stamp};

/// The order of day, month and year in a date that does not show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sequence {
    Dmy,
    Mdy,
    Ymd,
}

/// A date that has been taken apart, but may still have several readings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelled {
    /// Three numbers, and how many digits each has.
    parts: [(u32, usize); 3],
    /// Known from a month's name or a leading four-digit year.
    pub sequence: Option<Sequence>,
    /// What stands between its numbers. It is 0 for `20270301`, and beside a month's name.
    pub separator: u8,
    /// The second of the day, and the clock that it is on.
    time: Option<(i64, Form)>,
}

/// Each month's names in English, German, French, Spanish, Italian, Dutch, Portuguese and Turkish.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio januari jänner janeiro ocak",
    "february februar février febrero febbraio februari fevereiro şubat",
    "march märz mrz mars marzo maart mrt março mart",
    "april avril abril aprile nisan",
    "may mai mayo maggio mei maio mayıs",
    "june juni juin junio giugno junho haziran",
    "july juli juillet julio luglio julho temmuz",
    "august août agosto augustus ağustos",
    "september septembre septiembre settembre setembro eylül",
    "october oktober octobre octubre ottobre outubro ekim",
    "november novembre noviembre novembro kasım",
    "december dezember décembre diciembre dicembre dezembro aralık",
];
pub(crate) const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A date, with or without a time, that has one reading only.
pub(crate) fn parse(text: &str) -> Option<Stamp> {
    rfc_3339(text).or_else(|| parse_any(text))
}

fn parse_any(text: &str) -> Option<Stamp> {
    let spelled = Spelled::parse(text.trim())?;
    let mut readings = spelled.readings();
    let first = readings.next()?;
    // No country writes the month first with dots.
    (spelled.separator == b'.' || readings.all(|other| other == first)).then_some(first)
}

/// The second of the day for `17:00` or `5:30 pm`, up to `24:00`.
pub(crate) fn parse_time(text: &str) -> Option<i64> {
    Cursor(text.trim()).time().filter(|&(_, form)| form == Form::Local).map(|(second, _)| second)
}

/// The day of the week that `word` is, or is the first three or more letters of. Monday is 0.
pub(crate) fn weekday(word: &str) -> Option<usize> {
    WEEKDAYS.iter().position(|name| {
        word.len() >= 3
            && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}

pub(super) fn month(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    // "jui" starts both June and July in French.
    if word.len() < 3 || word == "jui" {
        return None;
    }
    let names_it = |names: &str| names.split(' ').any(|name| name.starts_with(&word));
    (1..).zip(MONTHS).find(|(_, names)| names_it(names)).map(|(month, _)| month)
}

impl Spelled {
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_western(text).or_else(|| Self::parse_western(&east_asian::to_western(text)?))
    }

    fn parse_western(text: &str) -> Option<Self> {
        let mut cursor = Cursor(text);
        let mut ahead = cursor;
        if text.as_bytes().first()?.is_ascii_alphabetic() && weekday(ahead.word()).is_some() {
            ahead.skip(b",. ");
            cursor = ahead;
        }
        let mut spelled = Self { parts: [(0, 0); 3], sequence: None, separator: 0, time: None };
        let mut ahead = cursor;
        if let Some(parts) = iso_parts(text) {
            spelled.parts = parts;
            spelled.sequence = Some(Sequence::Ymd);
            spelled.separator = b'-';
            cursor.take("2027-03-01".len());
        } else if let Some((digits, 8)) = ahead.number() {
            spelled.parts = [(digits / 10_000, 4), (digits / 100 % 100, 2), (digits % 100, 2)];
            spelled.sequence = Some(Sequence::Ymd);
            cursor = ahead;
        } else {
            spelled.read_parts(&mut cursor)?;
        }
        if !cursor.0.is_empty() {
            if cursor.skip(b"Tt, ").is_empty() {
                return None;
            }
            spelled.time = Some(cursor.time()?);
        }
        Some(spelled)
    }

    fn read_parts(&mut self, cursor: &mut Cursor<'_>) -> Option<()> {
        let mut month_name_at = None;
        let mut gaps = [""; 2];
        for place in 0..3 {
            if let Some(number) = cursor.number() {
                self.parts[place] = number;
                let mut ahead = *cursor;
                if place < 2 && matches!(ahead.word(), "st" | "nd" | "rd" | "th") {
                    *cursor = ahead;
                }
            } else if place < 2 && month_name_at.is_none() {
                month_name_at = Some(place);
                self.parts[place] = (month(cursor.word())?, 2);
            } else {
                return None;
            }
            if let Some(gap) = gaps.get_mut(place) {
                *gap = cursor.skip(b"-/., ");
            }
        }
        if month_name_at.is_none() {
            if gaps[0] != gaps[1] {
                return None;
            }
            let &[separator @ (b'-' | b'/' | b'.')] = gaps[0].trim().as_bytes() else {
                return None;
            };
            self.separator = separator;
            // Korean and Hungarian dates end with a dot.
            if separator == b'.' {
                cursor.eat('.');
            }
        }
        self.sequence = match month_name_at {
            Some(0) => Some(Sequence::Mdy),
            _ if self.has_four_digits(0) => Some(Sequence::Ymd),
            Some(_) => Some(Sequence::Dmy),
            None => None,
        };
        Some(())
    }

    fn has_four_digits(&self, place: usize) -> bool {
        matches!(self.parts[place], (_, 4))
    }

    /// The sequences that are worth trying, the likeliest first. A two-digit year leads only in
    /// imitation of ISO dates, with dashes.
    pub fn sequences(&self) -> &[Sequence] {
        match &self.sequence {
            Some(sequence) => std::slice::from_ref(sequence),
            None if self.separator == b'-' => &[Sequence::Dmy, Sequence::Mdy, Sequence::Ymd],
            None => &[Sequence::Dmy, Sequence::Mdy],
        }
    }

    /// The dates that it can be, the likeliest first.
    pub fn readings(&self) -> impl Iterator<Item = Stamp> {
        self.sequences().iter().filter_map(|&sequence| self.read(sequence))
    }

    pub fn has_reading(&self) -> bool {
        self.readings().next().is_some()
    }

    /// The strftime pattern of its date, with the numbers in `sequence`.
    pub fn pattern(&self, sequence: Sequence) -> String {
        let year = if self.has_four_digits(2) { "%Y" } else { "%y" };
        let fields = match sequence {
            Sequence::Dmy => ["%d", "%m", year],
            Sequence::Mdy => ["%m", "%d", year],
            Sequence::Ymd => [year, "%m", "%d"],
        };
        fields.join(&char::from(self.separator).to_string())
    }

    /// The date, with its numbers in `sequence` unless it shows its own. A two-digit year is 20xx.
    pub fn read(&self, sequence: Sequence) -> Option<Stamp> {
        let [first, second, third] = self.parts;
        let (year, (month, month_digits), (day, day_digits)) =
            match self.sequence.unwrap_or(sequence) {
                Sequence::Dmy => (third, second, first),
                Sequence::Mdy => (third, first, second),
                Sequence::Ymd => (first, second, third),
            };
        let year = match year {
            (year, 2) => 2000 + year,
            (year @ 1.., 4) => year,
            _ => return None,
        };
        if month_digits > 2 || day_digits > 2 {
            return None;
        }
        let day = Stamp::day(Date::new(year as i16, month as i8, day as i8).ok()?);
        Some(self.time.map_or(day, |(second, form)| Stamp { wall: day.wall + second, form }))
    }
}

/// The quick way, for `2027-03-01T08:00:00+01:00` with or without its offset or its time.
#[inline]
fn rfc_3339(text: &str) -> Option<Stamp> {
    let below = |limit: u32, digits: [u8; 2]| digits_value(&digits).filter(|&value| value < limit);
    let time = match *text.as_bytes().get(10..)? {
        [] => None,
        [b'T', h1, h2, b':', m1, m2, b':', s1, s2, ref offset @ ..] => {
            let second =
                below(24, [h1, h2])? * 3600 + below(60, [m1, m2])? * 60 + below(60, [s1, s2])?;
            let form = match *offset {
                [] => Form::Local,
                [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
                    let ahead = (below(24, [h1, h2])? * 3600 + below(60, [m1, m2])? * 60) as i32;
                    Form::Offset(if sign == b'-' { -ahead } else { ahead })
                }
                _ => return None,
            };
            Some((second.into(), form))
        }
        _ => return None,
    };
    Spelled { parts: iso_parts(text)?, sequence: None, separator: b'-', time }.read(Sequence::Ymd)
}

#[inline]
fn digits_value(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, &digit| Some(value * 10 + char::from(digit).to_digit(10)?))
}

/// The quick way, for a text that starts like `2027-03-01`.
#[inline]
fn iso_parts(text: &str) -> Option<[(u32, usize); 3]> {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = text.as_bytes().first_chunk()? else {
        return None;
    };
    let value = digits_value;
    Some([(value(&[y1, y2, y3, y4])?, 4), (value(&[m1, m2])?, 2), (value(&[d1, d2])?, 2)])
}

/// The text that is still to be read.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn skip(&mut self, any_of: &[u8]) -> &'a str {
        self.take(self.0.bytes().take_while(|byte| any_of.contains(byte)).count())
    }

    fn eat(&mut self, letter: char) -> bool {
        let Some(rest) = self.0.strip_prefix(letter) else { return false };
        self.0 = rest;
        true
    }

    fn word(&mut self) -> &'a str {
        self.take(self.0.find(|letter: char| !letter.is_alphabetic()).unwrap_or(self.0.len()))
    }

    /// Up to nine digits, and how many they are.
    fn number(&mut self) -> Option<(u32, usize)> {
        let digits = self.0.bytes().take(9).take_while(u8::is_ascii_digit);
        let (value, length) = digits.fold((0, 0), |(value, length), digit| {
            (value * 10 + u32::from(digit - b'0'), length + 1)
        });
        self.take(length);
        (length > 0).then_some((value, length))
    }

    fn sixtieths(&mut self) -> Option<u32> {
        self.number().filter(|&(value, digits)| value < 60 && digits == 2).map(|(value, _)| value)
    }

    /// A time that runs to the end of the text. Fractions of a second are dropped.
    fn time(mut self) -> Option<(i64, Form)> {
        let (mut hour, minute, second) = match self.number()? {
            (hour, 1..=2) if self.eat(':') => {
                let minute = self.sixtieths()?;
                let second = if self.eat(':') { Some(self.sixtieths()?) } else { None };
                (hour, minute, second)
            }
            (digits, 6) if digits / 100 % 100 < 60 && digits % 100 < 60 => {
                (digits / 10_000, digits / 100 % 100, Some(digits % 100))
            }
            _ => return None,
        };
        if second.is_some() && (self.eat('.') || self.eat(',')) {
            self.number()?;
        }
        self.0 = self.0.trim_start();
        let mut word = self.word();
        if let Some(half) = ["am", "pm"].iter().position(|half| word.eq_ignore_ascii_case(half)) {
            if !(1..=12).contains(&hour) {
                return None;
            }
            hour = hour % 12 + 12 * half as u32;
            self.skip(b" ");
            word = self.word();
        }
        let form = self.zone(word)?;
        let second = i64::from(hour * 3600 + minute * 60 + second.unwrap_or(0));
        (second <= DAY).then_some((second, form))
    }

    /// The clock that `word` and the rest of the text name, as `Z`, `+05:30` and `(GMT+1)` do.
    fn zone(mut self, mut word: &'a str) -> Option<Form> {
        if word.is_empty()
            && let Some(zone) = self.0.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        {
            self.0 = zone;
            word = self.word();
        }
        match (word, self.0) {
            ("", "") => Some(Form::Local),
            ("Z" | "z" | "UTC" | "GMT", "") => Some(Form::Offset(0)),
            ("" | "UTC" | "GMT", _) => self.offset().map(Form::Offset),
            _ => None,
        }
    }

    fn offset(mut self) -> Option<i32> {
        let sign = if self.eat('-') || self.eat('−') {
            -1
        } else if self.eat('+') {
            1
        } else {
            return None;
        };
        let (hours, minutes) = match self.number()? {
            (digits, 4) => (digits / 100, digits % 100),
            (hours, 1..=2) => (hours, if self.eat(':') { self.sixtieths()? } else { 0 }),
            _ => return None,
        };
        (self.0.is_empty() && hours < 24 && minutes < 60)
            .then_some(sign * (hours * 3600 + minutes * 60) as i32)
    }
}

#[cfg(test)]
mod tests;
