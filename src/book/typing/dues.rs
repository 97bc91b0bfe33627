//! Reads the column of due dates, with one spelling for all its cells.

use super::numbers::{self, Prior};
use super::{Typed, day_order};
use crate::book::findings::{EMPTY, UNLIKE_FORMAT};
use crate::book::rows::{Column, Rows};
use crate::notation::date::{self, Sequence, Spelled};
use crate::notation::date_format::DateFormat;
use crate::notation::number::{self, Mark};
use crate::notation::period::Period;
use crate::notation::stamp::{DAY, Form, Stamp, date_at};
use crate::notation::text::{is_digits, quoted};
use crate::notation::{Choice, Decimal, Notes, Problem, phrase};
use crate::settings::Setting;
use crate::sheets::{Cell, Kind, Origin};

pub(super) const NOT_A_DATE: &str = "is not a date";

pub(in crate::book) enum DueCells {
    Numbers(Typed<Decimal>),
    Dates(Typed<Stamp>),
}

/// Also gives the order of day, month and year, if that had to be inferred.
pub(super) fn read(
    rows: &Rows,
    format: Option<&DateFormat>,
    prior: Prior,
    origin: &Origin,
) -> Result<(DueCells, Option<Sequence>), Problem> {
    let mut inferred = None;
    let column = rows.dues();
    let mut notes = Notes::default();
    let mut dates = match format {
        None if is_dated(column) => {
            inferred = day_order::infer(rows, column, &mut notes)?;
            let sequence = inferred.unwrap_or(Sequence::Dmy);
            read_dates(rows, NOT_A_DATE, &mut notes, |text| Spelled::parse(text)?.read(sequence))
        }
        None | Some(DateFormat::Seconds) => {
            return Ok((DueCells::Numbers(numbers::read(rows, column, prior)?.typed), None));
        }
        Some(format) => {
            read_dates(rows, UNLIKE_FORMAT, &mut notes, |text| format.read(text, origin.from_1904))
        }
    };
    let midnights = settle_midnights(&mut dates.cells, column);
    if let Some(sentence) = midnights
        && format != Some(&DateFormat::Excel)
    {
        notes.assume(sentence);
    }
    if origin.hides_formats {
        doubt_midnights(rows, &dates.cells, &mut notes);
    }
    dates.findings.notes = notes;
    Ok((DueCells::Dates(dates), inferred))
}

/// Reads text with `parse`, and says `why_not` where that fails.
fn read_dates(
    rows: &Rows,
    why_not: &'static str,
    notes: &mut Notes,
    parse: impl Fn(&str) -> Option<Stamp>,
) -> Typed<Stamp> {
    let column = rows.dues();
    let mut first_period = None;
    let mut last_day = |period: Period, text: &str| {
        let (stamp, period) = period.parse(text)?;
        first_period.get_or_insert_with(|| (quoted(text), period, stamp));
        Some(stamp)
    };
    let usual = Period::under(&column.header);
    let dates = Typed::new(column, |Cell { text, kind }| match kind {
        _ if text.is_empty() => Err(EMPTY),
        Kind::Date => date::parse(text).or_else(|| last_day(Period::Month, text)).ok_or(NOT_A_DATE),
        Kind::Error | Kind::Uncalculated => Err(NOT_A_DATE),
        // Under a format that the user gave, no week or month is guessed.
        _ if why_not == UNLIKE_FORMAT => parse(text).ok_or(why_not),
        _ => parse(text).or_else(|| last_day(usual, text)).ok_or(why_not),
    });
    if let Some((text, period, stamp)) = first_period {
        let period = if period == Period::Week { "week" } else { "month" };
        notes.assume(format!(
            "A due {period} means its last day: {text} is {}.",
            date_at(stamp.wall)
        ));
    }
    dates
}

/// Where formats cannot be seen, a date among times may well be shown as the start of its day.
fn doubt_midnights(rows: &Rows, dates: &[Option<Stamp>], notes: &mut Notes) {
    let first_with = |form: Form| {
        let mut cells = rows.dues().cells().zip(dates);
        cells.position(|(cell, stamp)| {
            cell.kind == Kind::Date && stamp.is_some_and(|stamp| stamp.form == form)
        })
    };
    if let (Some(entry), Some(_)) = (first_with(Form::Day), first_with(Form::Local)) {
        let finding = format!(
            "Other due dates have times, and this kind of file does not show whether {} is a date alone or midnight. It is taken for a date.",
            rows.cite(rows.dues(), entry)
        );
        let advice = phrase!("Save the book as xlsx, or " pass (DueTime = "00:00") " for the start of the day.");
        let warning =
            notes.warn(finding, advice).at_rows(&[rows.numbers[entry]], Some(rows.dues().place));
        warning.offer("It is midnight", Setting::DueTime, Choice::Text("00:00".into()));
    }
}

/// Whether the column holds dates: any with separators, or numbers that are all `YYYYMMDD`. A few
/// impossible days among those are bad rows, and no reason to take the rest for seconds.
fn is_dated(column: &Column) -> bool {
    let (mut compact, mut impossible, mut others) = (0, 0, 0);
    for cell in column.cells() {
        let is_number = |mark| number::parse(cell.text, mark).is_ok();
        let has_eight_digits = cell.text.len() == 8 && is_digits(cell.text);
        if has_eight_digits && cell.text >= "1900" && date::parse(cell.text).is_some() {
            compact += 1;
        } else if has_eight_digits || cell.text == "0" {
            impossible += 1;
        } else if is_number(Mark::Point) || is_number(Mark::Comma) {
            others += 1;
        } else if cell.kind == Kind::Date
            || Spelled::parse(cell.text).is_some()
            || Period::Week.parse(cell.text).is_some()
        {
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
        for stamp in dates.iter_mut().flatten() {
            stamp.form = Form::Day;
        }
        Some("Every due time is midnight, so the due dates are taken to have no time.")
    }
}
