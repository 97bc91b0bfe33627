//! Reads the column of due dates, with one spelling for all its cells.

use jiff::fmt::strtime;

use super::amounts::Amounts;
use super::column::Column;
use super::day_order;
use super::faults::{EMPTY, Faults};
use super::header::Role;
use super::numbers::{self, Prior};
use super::sheets::{Cell, Kind};
use super::table::Table;
use crate::notation::date::{self, Sequence, Spelled};
use crate::notation::number::{self, Mark};
use crate::notation::stamp::{DAY, Form, LAST_SECOND, Stamp};
use crate::notation::{Decimal, Problem};

const NOT_A_DATE: &str = "is not a date";

#[derive(Debug)]
pub(crate) enum Dues {
    /// `are_seconds` if the user has said that they count from the plant's start.
    Numbers {
        amounts: Amounts,
        are_seconds: bool,
    },
    Dates(Vec<Stamp>),
}

/// An entry for each row, bad ones too.
pub(super) enum Read {
    Numbers(Vec<Option<Decimal>>),
    Dates(Vec<Option<Stamp>>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DateFormat<'a> {
    Excel,
    Unix,
    Seconds,
    Pattern(&'a str),
}

impl<'a> DateFormat<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        match text {
            "excel" => Some(Self::Excel),
            "unix" => Some(Self::Unix),
            "seconds" => Some(Self::Seconds),
            _ => text.contains('%').then_some(Self::Pattern(text)),
        }
    }
}

/// What the rest of the file says about the column.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub format: Option<DateFormat<'a>>,
    pub prior: Prior,
    pub from_1904: bool,
}

pub(super) fn read(
    table: &Table,
    context: Context<'_>,
    faults: &mut Faults,
    assumptions: &mut Vec<String>,
) -> Result<Read, Problem> {
    let column = &table.columns[Role::Due as usize];
    let dates = match context.format {
        Some(DateFormat::Pattern(pattern)) => read_dates(column, faults, |text| {
            with_pattern(text, pattern).ok_or("does not match --date-format")
        }),
        None if is_dated(column) => {
            let sequence = day_order::infer(table, faults, assumptions)?;
            read_dates(column, faults, |text| {
                Spelled::parse(text).and_then(|spelled| spelled.read(sequence)).ok_or(NOT_A_DATE)
            })
        }
        None | Some(DateFormat::Seconds) => {
            let numbers = numbers::read(table, Role::Due, context.prior, faults)?;
            assumptions.extend(numbers.assumption);
            return Ok(Read::Numbers(numbers.values));
        }
        Some(format) => read_dates(column, faults, |text| {
            // These are never written with thousands marks.
            let count = number::parse(&text.replace(',', "."), Mark::Point).ok();
            let stamp = match count {
                Some(days) if format == DateFormat::Excel => {
                    Stamp::from_serial(days.to_f64(), context.from_1904)
                }
                Some(seconds) => from_unix(seconds),
                None => date::parse(text),
            };
            stamp.ok_or("is not a date in this --date-format")
        }),
    };
    Ok(Read::Dates(without_midnights(dates, context.format, column, assumptions)))
}

fn from_unix(seconds: Decimal) -> Option<Stamp> {
    let wall =
        i64::try_from(seconds.floor_at(0)?).ok().filter(|wall| (0..=LAST_SECOND).contains(wall))?;
    Some(Stamp { wall, form: Form::Offset(0) })
}

fn read_dates(
    column: &Column,
    faults: &mut Faults,
    parse: impl Fn(&str) -> Result<Stamp, &'static str>,
) -> Vec<Option<Stamp>> {
    let read = |(entry, cell): (usize, Cell<'_>)| {
        let stamp = match cell.kind {
            _ if cell.text.is_empty() => Err(EMPTY),
            Kind::Date => date::parse(cell.text).ok_or(NOT_A_DATE),
            Kind::Error => Err(NOT_A_DATE),
            Kind::Text | Kind::Number => parse(cell.text),
        };
        stamp.inspect_err(|why| faults.add(entry, Some(Role::Due), why)).ok()
    };
    column.cells().enumerate().map(read).collect()
}

/// Whether the column holds dates: any with separators, or numbers that are all `YYYYMMDD`. A few
/// impossible days among those are bad rows, and no reason to take the rest for seconds.
fn is_dated(column: &Column) -> bool {
    let (mut compact, mut impossible, mut others) = (0, 0, 0);
    for cell in column.cells() {
        if cell.text.len() == 8 && cell.text.bytes().all(|byte| byte.is_ascii_digit()) {
            *(if cell.text >= "1900" && date::parse(cell.text).is_some() {
                &mut compact
            } else {
                &mut impossible
            }) += 1;
        } else if [Mark::Point, Mark::Comma]
            .iter()
            .any(|&mark| number::parse(cell.text, mark).is_ok())
        {
            *(if cell.text == "0" { &mut impossible } else { &mut others }) += 1;
        } else if cell.kind == Kind::Date || Spelled::parse(cell.text).is_some() {
            return true;
        }
    }
    // With no number at all, "is not a date" is the likelier complaint.
    others == 0 && (compact > impossible || impossible == 0 && column.cells().next().is_some())
}

/// Reads `text` by a strftime pattern. A cell that differs only in its separators, its year's length
/// or in having a time is read in the pattern's order.
fn with_pattern(text: &str, pattern: &str) -> Option<Stamp> {
    let strict = || {
        let parts = strtime::parse(pattern, text).ok()?;
        if let Some(instant) = parts.timestamp() {
            return from_unix(Decimal::new(instant.as_second(), 0));
        }
        let mut date = parts.to_date().ok().filter(|date| date.year() >= 1000)?;
        if date.year() < 2000 && pattern.contains("%y") {
            date = date.with().year(date.year() + 100).build().ok()?;
        }
        let Some(time) = parts.hour().and_then(|_| parts.to_time().ok()) else {
            return Some(Stamp::day(date));
        };
        let wall =
            Stamp::day(date).wall + time.duration_since(jiff::civil::Time::midnight()).as_secs();
        Some(Stamp {
            wall,
            form: parts.offset().map_or(Form::Local, |offset| Form::Offset(offset.seconds())),
        })
    };
    let loose = || {
        let fields = pattern
            .split('%')
            .skip(1)
            .filter_map(|field| field.trim_start_matches(['-', '_', '0']).chars().next());
        let sequence = match &fields
            .filter(|field| "demyY".contains(*field))
            .collect::<String>()
            .to_lowercase()
            .replace('e', "d")[..]
        {
            "dmy" => Sequence::Dmy,
            "mdy" => Sequence::Mdy,
            "ymd" => {
                return date::parse(text).filter(|_| {
                    Spelled::parse(text).is_some_and(|spelled| spelled.sequence.is_some())
                });
            }
            _ => return None,
        };
        Spelled::parse(text)
            .filter(|spelled| spelled.separator != 0 || text.len() > 8)?
            .read(sequence)
    };
    strict().or_else(loose)
}

/// A column whose times are all midnight holds dates with no time.
fn without_midnights(
    mut dates: Vec<Option<Stamp>>,
    format: Option<DateFormat<'_>>,
    column: &Column,
    assumptions: &mut Vec<String>,
) -> Vec<Option<Stamp>> {
    // `24:00` is a midnight too, but says which end of the day it means.
    let cells = || {
        dates.iter().zip(column.texts.iter()).filter_map(|(stamp, text)| Some(((*stamp)?, text)))
    };
    let is_midnight =
        |&(stamp, text): &(Stamp, &str)| stamp.wall % DAY == 0 && !text.contains("24:00");
    let mut timed = cells().filter(|(stamp, _)| stamp.form != Form::Day).peekable();
    if timed.peek().is_some() && timed.clone().all(|cell| is_midnight(&cell)) {
        dates.iter_mut().flatten().for_each(|stamp| stamp.form = Form::Day);
        if format != Some(DateFormat::Excel) {
            assumptions.push(
                "Every due time is midnight, so the due dates are taken to have no time.".into(),
            );
        }
    } else if timed.any(|cell| is_midnight(&cell)) {
        assumptions
            .push("Other due dates have times, so 00:00 means the start of that day.".into());
    }
    dates
}
