//! One cell: what it stores, and what it shows.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use crate::notation::Problem;
use crate::notation::number::{self, Mark};
use crate::notation::text::is_digits;
use crate::notation::unit::{self, Symbol};
use crate::sheets::number_format::{Shown, hours, in_thousands};
use crate::sheets::xml::{Xml, attribute, each_attribute, push_text};
use crate::sheets::{Kind, damaged, iso};

/// More text than this in a cell is not collected. It is already too long to be used.
const MAX_TEXT: usize = 1 << 18;

/// What a cell's tag says about it.
#[derive(Default)]
pub(super) struct Stored {
    kind: String,
    value: Option<String>,
    is_error: bool,
    has_formula: bool,
    pub repeats: u32,
    pub rows_spanned: u32,
    pub columns_spanned: u32,
}

impl Stored {
    pub fn new(tag: &BytesStart<'_>) -> Result<Self, Problem> {
        let mut cell = Self { repeats: 1, rows_spanned: 1, columns_spanned: 1, ..Self::default() };
        each_attribute(tag, |name, value| {
            match name {
                "value-type" if value == "error" => cell.is_error = true,
                "value-type" => cell.kind = value.into(),
                "value" | "date-value" | "time-value" | "boolean-value" | "string-value" => {
                    cell.value = Some(value.into())
                }
                "formula" => cell.has_formula = true,
                "number-columns-repeated" => cell.repeats = count(&value)?,
                "number-rows-spanned" => cell.rows_spanned = count(&value)?,
                "number-columns-spanned" => cell.columns_spanned = count(&value)?,
                _ => {}
            }
            Ok(())
        })?;
        Ok(cell)
    }

    /// The cell's stored value, or what it shows where it has none.
    pub fn value(&self, shown: Option<String>) -> (String, Kind) {
        let value = self.value.as_deref();
        let is_placeholder = matches!(value, None | Some("" | "0"));
        if self.has_formula && is_placeholder && shown.is_none() && self.kind != "string" {
            return (value.unwrap_or_default().into(), Kind::Uncalculated);
        }
        let shown = shown.unwrap_or_default();
        let is_error =
            (self.has_formula || value.is_some()) && is_placeholder && reads_as_error(&shown);
        if self.is_error || is_error {
            return (if shown.is_empty() { "#ERROR".into() } else { shown }, Kind::Error);
        }
        self.typed(&shown).unwrap_or((shown, Kind::Error))
    }

    /// The stored value, unless it is missing or is not of the cell's type.
    fn typed(&self, shown: &str) -> Option<(String, Kind)> {
        let value = self.value.as_deref();
        Some(match &self.kind[..] {
            "percentage" => {
                let float = value?.parse().ok()?;
                (number::from_float(float), Kind::Number(Some(Symbol::PERCENT)))
            }
            "float" if is_padded(shown, value?) => (shown.into(), Kind::Number(None)),
            "float" | "currency" => {
                let float = value?.parse().ok()?;
                (number::from_float(float), Kind::Number(unit_shown(shown, float)))
            }
            "date" => (date_format(shown).date(value?.into()), Kind::Date),
            "time" => (hours(iso::seconds(value?)?), Kind::Text),
            "boolean" => (value.unwrap_or(shown).to_uppercase(), Kind::Text),
            _ => (value.unwrap_or(shown).into(), Kind::Text),
        })
    }
}

/// Whether `shown` is like `#N/A`, `#WERT!` or `Err:502`, in whatever language.
fn reads_as_error(shown: &str) -> bool {
    let is_coded = |(word, code): (&str, &str)| {
        word.starts_with(char::is_alphabetic) && matches!(code.trim().parse(), Ok(500..600))
    };
    shown.strip_prefix('#').is_some_and(|name| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '¡' || first == '¿')
    }) || shown.split_once(':').is_some_and(is_coded)
}

/// The unit of a stored `number`, which may be `shown` in thousands.
fn unit_shown(shown: &str, number: f64) -> Option<Symbol> {
    let (digits, unit) = unit::split(shown, |_| true);
    let unit = Symbol::parse(unit)?;
    let mut readings =
        [Mark::Point, Mark::Comma].into_iter().filter_map(|mark| number::parse(digits, mark).ok());
    match readings.any(|read| (read.to_f64() - number).abs() <= 1.0) {
        true => Some(unit),
        false => in_thousands(unit),
    }
}

/// What a date's format must be, going by the numbers that it shows.
fn date_format(shown: &str) -> Shown {
    let numbers: Vec<&str> = shown
        .split(|letter: char| !letter.is_ascii_digit())
        .filter(|digits| !digits.is_empty())
        .collect();
    let has_first_day =
        numbers.iter().any(|number| matches!(*number, "1" | "01") || number.len() > 4);
    let has_clock = shown.as_bytes().windows(2).any(|pair| matches!(pair, [b'0'..=b'9', b':']));
    if has_clock || numbers.len() >= 4 {
        Shown::DateAndTime
    } else if matches!(numbers.len(), 1 | 2) && !has_first_day {
        Shown::Month
    } else {
        Shown::Date
    }
}

/// Whether a whole number is `shown` with zeros in front.
fn is_padded(shown: &str, value: &str) -> bool {
    shown.starts_with('0') && is_digits(shown) && shown.trim_start_matches('0') == value
}

/// Reads to the end of a cell, and gives the text of its own paragraphs if it has any.
pub(super) fn shown_text(xml: &mut Xml<impl BufRead>) -> Result<Option<String>, Problem> {
    let depth = xml.depth();
    let mut text = String::new();
    while xml.depth() >= depth {
        let is_in_paragraph = xml.depth() > depth;
        match xml.next()? {
            None => break,
            Some(_) if text.len() > MAX_TEXT => {}
            Some(Event::Start(tag)) => match tag.local_name().as_ref() {
                "p" | "h" | "line-break" => text.push('\n'),
                "tab" => text.push('\t'),
                "s" => {
                    let spaces = count(&attribute(&tag, "c")?)? as usize;
                    text.extend(std::iter::repeat_n(' ', spaces.min(MAX_TEXT)));
                }
                "annotation" | "note" | "frame" | "ruby-text" => xml.skip()?,
                _ if !is_in_paragraph => xml.skip()?,
                _ => {}
            },
            Some(event) if is_in_paragraph => push_text(&event, &mut text)?,
            Some(_) => {}
        }
    }
    Ok((!text.is_empty()).then(|| text.trim().into()))
}

/// How often something is repeated, which is once unless it says otherwise.
pub(super) fn count(text: &str) -> Result<u32, Problem> {
    if text.is_empty() {
        Ok(1)
    } else {
        text.parse().map(|count: u32| count.max(1)).map_err(damaged)
    }
}
