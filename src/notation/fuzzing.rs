//! The private parsers, for the fuzz targets alone.

use super::Decimal;
use super::number::{self, Mark};
use super::period::Period;
use super::stamp::{self, Form};

/// The number under a decimal point, and under a decimal comma.
pub fn number(text: &str) -> [Option<Decimal>; 2] {
    [Mark::Point, Mark::Comma].map(|mark| number::parse(text, mark).ok())
}

/// The date in ISO 8601.
pub fn date(text: &str) -> Option<String> {
    let stamp = super::date::parse(text).or_else(|| Some(Period::Month.parse(text)?.0))?;
    let iso = stamp::iso(stamp.wall);
    Some(match stamp.form {
        Form::Day => iso[..10].into(),
        Form::Local => iso,
        Form::Offset(offset) => format!(
            "{iso}{}{:02}:{:02}",
            if offset < 0 { '-' } else { '+' },
            offset.abs() / 3600,
            offset.abs() / 60 % 60
        ),
    })
}
