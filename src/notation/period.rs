//! A due week or month, which means its last day.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::date;
use super::stamp::Stamp;

const WEEK: &str = "w wk week cw kw woche lieferwoche kalenderwoche s sem semaine semana settimana hafta 周 週 주 주차";
const MONTH: &str = "m 月 월";
/// These only mark a year, or an ordinal number.
const FILLER: &str = "年 년 第 年第 de of";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Period {
    Week,
    Month,
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

impl Period {
    /// What `2027-03` is under this header.
    pub fn under(header: &str) -> Self {
        let header = header.to_lowercase();
        let mut words = header.split(|letter: char| !letter.is_alphabetic());
        let names_week = words.any(|word| word.len() > 1 && is_among(WEEK, word));
        if names_week { Self::Week } else { Self::Month }
    }

    /// The last day of `2027-W12`, `KW 12/27`, `March 2027` or `2027年3月`, and which kind it is. Two
    /// bare numbers are taken to be of the kind `self`.
    pub fn parse(self, text: &str) -> Option<(Stamp, Self)> {
        let text = text.to_lowercase();
        let runs = |keep: fn(char) -> bool| {
            text.split(move |letter| !keep(letter)).filter(|run| !run.is_empty())
        };
        let words: Vec<&str> =
            runs(char::is_alphabetic).filter(|word| !is_among(FILLER, word)).collect();
        let numbers: Vec<&str> = runs(|letter| letter.is_ascii_digit()).collect();

        let period = match (&words[..], &numbers[..]) {
            // A dot between two numbers is a decimal point.
            ([], _) if text.contains(['-', '/']) && !text.starts_with('-') => self,
            ([word], _) if is_among(WEEK, word) => Self::Week,
            ([word], _) if is_among(MONTH, word) => Self::Month,
            ([name], [year]) => {
                let last = last_of_month(full_year(year)?, date::month(name)? as i8)?;
                return Some((last, Self::Month));
            }
            _ => return None,
        };
        let (year, number, weekday) = match numbers[..] {
            [year, number] if year.len() == 4 => (full_year(year)?, number, "7"),
            [number, year] if year.len() == 4 => (full_year(year)?, number, "7"),
            [number, year] if year.len() == 2 && text.starts_with(char::is_alphabetic) => {
                (full_year(&format!("20{year}"))?, number, "7")
            }
            [year, number, weekday] if period == Self::Week && !words.is_empty() => {
                (full_year(year)?, number, weekday)
            }
            _ => return None,
        };
        if number.len() > 2 {
            return None;
        }
        let number: i8 = number.parse().ok()?;
        let last = match period {
            Self::Month => last_of_month(year, number)?,
            Self::Week => {
                let weekday = Weekday::from_monday_one_offset(weekday.parse().ok()?).ok()?;
                Stamp::day(ISOWeekDate::new(year, number, weekday).ok()?.date())
            }
        };
        Some((last, period))
    }
}

fn full_year(digits: &str) -> Option<i16> {
    digits.parse().ok().filter(|&year| digits.len() == 4 && year >= 1900)
}

fn last_of_month(year: i16, month: i8) -> Option<Stamp> {
    Some(Stamp::day(Date::new(year, month, 1).ok()?.last_of_month()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_day(text: &str) -> Option<Stamp> {
        Period::Month.parse(text).map(|(stamp, _)| stamp)
    }

    #[test]
    fn a_week_or_a_month_means_its_last_day() {
        for (day, texts) in [
            (
                "2027-03-28",
                &["2027-W12", "2027W12", "KW 12/2027", "CW12/27", "12. KW 2027", "2027年第12周"][..],
            ),
            ("2027-03-24", &["2027-W12-3"]),
            ("2027-01-03", &["2026-W53"]),
            (
                "2028-02-29",
                &["2028-02", "02/2028", "Feb 2028", "febrero de 2028", "2028年2月", "2028년 2월"],
            ),
        ] {
            for text in texts {
                assert_eq!(last_day(text), date::parse(day), "{text}");
            }
        }
    }

    #[test]
    fn what_has_no_year_or_no_such_period_is_refused() {
        for text in [
            "KW 12",
            "2027-W53",
            "2027-13",
            "Mar-27",
            "12/27",
            "3.2027",
            "2027",
            "2027-02-30",
            "Q1 2027",
        ] {
            assert_eq!(last_day(text), None, "{text}");
        }
    }
}
