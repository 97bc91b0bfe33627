//! Reads the column of due dates, with one spelling for all its cells.

use super::numbers::{self, Prior};
use super::{Typed, day_order};
use crate::book::findings::EMPTY;
use crate::book::rows::{Column, Rows};
use crate::notation::date::{self, Spelled};
use crate::notation::date_format::DateFormat;
use crate::notation::number::{self, Mark};
use crate::notation::stamp::{DAY, Form, Stamp};
use crate::notation::{Decimal, Notes, Problem};
use crate::sheets::Kind;

const NOT_A_DATE: &str = "is not a date";

pub(in crate::book) enum DueCells {
    Numbers(Typed<Decimal>),
    Dates(Typed<Stamp>),
}

pub(super) fn read(
    rows: &Rows,
    format: Option<DateFormat<'_>>,
    prior: Prior,
    from_1904: bool,
) -> Result<DueCells, Problem> {
    let (column, mut notes) = (rows.dues(), Notes::default());
    let mut dates = match format {
        None if is_dated(column) => {
            let sequence = day_order::infer(rows, &mut notes)?;
            read_dates(column, NOT_A_DATE, |text| Spelled::parse(text)?.read(sequence))
        }
        None | Some(DateFormat::Seconds) => {
            return Ok(DueCells::Numbers(numbers::read(rows, column, prior)?.typed));
        }
        Some(format) => {
            read_dates(column, "does not match --date-format", |text| format.read(text, from_1904))
        }
    };
    let midnights = settle_midnights(&mut dates.cells, column);
    notes
        .assumptions
        .extend(midnights.filter(|_| format != Some(DateFormat::Excel)).map(String::from));
    dates.findings.notes = notes;
    Ok(DueCells::Dates(dates))
}

/// Reads text with `parse`, and says `why_not` where that fails.
fn read_dates(
    column: &Column,
    why_not: &'static str,
    parse: impl Fn(&str) -> Option<Stamp>,
) -> Typed<Stamp> {
    Typed::new(column, |cell| match cell.kind {
        _ if cell.text.is_empty() => Err(EMPTY),
        Kind::Date => date::parse(cell.text).ok_or(NOT_A_DATE),
        Kind::Error => Err(NOT_A_DATE),
        Kind::Text | Kind::Number => parse(cell.text).ok_or(why_not),
    })
}

/// Whether the column holds dates: any with separators, or numbers that are all `YYYYMMDD`. A few
/// impossible days among those are bad rows, and no reason to take the rest for seconds.
fn is_dated(column: &Column) -> bool {
    let (mut compact, mut impossible, mut others) = (0, 0, 0);
    for cell in column.cells() {
        let is_number = |mark| number::parse(cell.text, mark).is_ok();
        let has_eight_digits =
            cell.text.len() == 8 && cell.text.bytes().all(|byte| byte.is_ascii_digit());
        if has_eight_digits && cell.text >= "1900" && date::parse(cell.text).is_some() {
            compact += 1;
        } else if has_eight_digits || cell.text == "0" {
            impossible += 1;
        } else if is_number(Mark::Point) || is_number(Mark::Comma) {
            others += 1;
        } else if cell.kind == Kind::Date || Spelled::parse(cell.text).is_some() {
            return true;
        }
    }
    // With no number at all, "is not a date" is the likelier complaint.
    others == 0 && (compact > impossible || impossible == 0 && column.cells().next().is_some())
}

/// A column whose times are all midnight holds dates with no time. Says how midnight was taken.
fn settle_midnights(dates: &mut [Option<Stamp>], column: &Column) -> Option<&'static str> {
    let (mut has_midnights, mut has_other_times) = (false, false);
    for (entry, stamp) in dates.iter().enumerate() {
        let Some(stamp) = stamp.filter(|stamp| stamp.form != Form::Day) else { continue };
        // `24:00` is a midnight too, but says which end of the day it means.
        let is_midnight = stamp.wall % DAY == 0 && !column.texts.get(entry).contains("24:00");
        has_midnights |= is_midnight;
        has_other_times |= !is_midnight;
    }
    if !has_midnights {
        None
    } else if has_other_times {
        Some("Other due dates have times, so 00:00 means the start of that day.")
    } else {
        dates.iter_mut().flatten().for_each(|stamp| stamp.form = Form::Day);
        Some("Every due time is midnight, so the due dates are taken to have no time.")
    }
}
