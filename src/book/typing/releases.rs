//! Reads the column of release dates, which are written as the due dates are.

use super::dues::{DueCells, NOT_A_DATE};
use super::numbers::{self, Prior};
use super::{Typed, day_order};
use crate::book::layout::Source;
use crate::book::rows::{Column, Rows};
use crate::notation::date::{self, Sequence, Spelled};
use crate::notation::date_format::DateFormat;
use crate::notation::period::Period;
use crate::notation::stamp::{DAY, Stamp, date_at};
use crate::notation::text::quoted;
use crate::notation::{Choice, Decimal, Notes, Problem, phrase};
use crate::settings::Setting;
use crate::sheets::{Cell, Kind, Origin};

/// When an order can start at the earliest.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Release {
    Number(Decimal),
    Date(Stamp),
}

/// How the due dates are written.
#[derive(Clone, Copy)]
pub(super) struct DueStyle<'a> {
    pub dues: &'a DueCells,
    /// The order of their day, month and year, unless each shows its own.
    pub sequence: Option<Sequence>,
    pub format: Option<&'a DateFormat>,
    pub prior: Prior,
    pub origin: &'a Origin,
}

/// A column that no option names is used only if all of it can be read.
pub(super) fn read(
    rows: &Rows,
    column: &Column,
    style: DueStyle<'_>,
    notes: &mut Notes,
) -> Result<Option<Typed<Option<Release>>>, Problem> {
    let typed = match style.dues {
        DueCells::Dates(_) => dates(rows, column, style),
        DueCells::Numbers(_) => numbers::read(rows, column, style.prior)
            .map(|numbers| numbers.typed.optional(column, Release::Number)),
    };
    if column.source == Source::Named {
        return typed.map(Some);
    }
    let header = quoted(&column.header);
    match typed {
        Ok(typed) if typed.findings.faults.is_empty() => return Ok(Some(typed)),
        Ok(typed)
            if typed.cells.iter().flatten().all(Option::is_none)
                && !column.texts.iter().any(may_be_date) =>
        {
            notes.assume(format!("Column {header} is not used, as it holds no release dates."));
        }
        _ => {
            let at = column.place;
            let number = (at + 1).to_string();
            let finding = format!(
                "Column {header} is not used, as it does not all read as the due dates do."
            );
            let warning = notes.warn(finding, phrase!(Pass (Release = &*number) " to see why."));
            warning.at_column(at).offer("See why", Setting::Release, Choice::Column(at));
        }
    }
    Ok(None)
}

pub(in crate::book) fn may_be_date(text: &str) -> bool {
    Period::Week.parse(text).is_some()
        || Spelled::parse(text).is_some_and(|date| date.has_reading())
}

/// A release week or month means its first day.
fn first_day(usual: Period, text: &str) -> Option<Stamp> {
    let (last, period) = usual.parse(text)?;
    let days = if period == Period::Week { 7 } else { date_at(last.wall).day().into() };
    Some(Stamp { wall: last.wall - (days - 1) * DAY, ..last })
}

pub(super) fn dates(
    rows: &Rows,
    column: &Column,
    style: DueStyle<'_>,
) -> Result<Typed<Option<Release>>, Problem> {
    let mut notes = Notes::default();
    let sequence = match (style.format, style.sequence) {
        (None, None) => day_order::infer(rows, column, &mut notes)?,
        (_, sequence) => sequence,
    };
    let parse = |text: &str| match style.format {
        Some(format) => format.read(text, style.origin.from_1904),
        None => Spelled::parse(text)?.read(sequence.unwrap_or(Sequence::Dmy)),
    };
    let mut typed = Typed::new(column, |Cell { text, kind }| match kind {
        Kind::Error | Kind::Uncalculated => Err(NOT_A_DATE),
        Kind::Date => {
            date::parse(text).or_else(|| first_day(Period::Month, text)).ok_or(NOT_A_DATE)
        }
        _ => {
            parse(text).or_else(|| first_day(Period::under(&column.header), text)).ok_or(NOT_A_DATE)
        }
    });
    typed.findings.notes = notes;
    Ok(typed.optional(column, Release::Date))
}
