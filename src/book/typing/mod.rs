//! The third phase: types each column, with one spelling for all its cells.

mod day_order;
mod dues;
mod numbers;
mod releases;
mod terms;

pub(super) use dues::DueCells;
use numbers::Prior;
pub(super) use numbers::{Numbers, readings};
use releases::DueStyle;
pub(crate) use releases::Release;
pub(super) use releases::may_be_date;
pub(super) use terms::{TermCells, priority, ranked};

use super::findings::{Fault, Findings, UNCALCULATED};
use super::options::Spelling;
use super::role::Role;
use super::rows::{Column, Rows};
use crate::notation::text::quoted;
use crate::notation::vocabulary::mark;
use crate::notation::{Decimal, Notes, Problem, ProblemKind, span};
use crate::sheets::{Cell, Kind, Origin};
use crate::threads;

/// From here on, a second thread pays for its start.
const MANY_ROWS: usize = 5000;

pub(crate) struct Columns {
    pub quantities: Numbers,
    pub dues: DueCells,
    pub made: Option<Numbers>,
    pub firm: Option<Typed<bool>>,
    /// A problem with them can wait until a run needs them.
    pub values: Option<Result<Numbers, Problem>>,
    pub releases: Option<Typed<Option<Release>>>,
    pub durations: Option<Typed<Option<Decimal>>>,
    pub(super) terms: TermCells,
    /// On the columns that turn out to be of no use.
    pub notes: Notes,
}

pub(crate) struct Typed<T> {
    /// For each entry, unless it has a fault.
    pub cells: Vec<Option<T>>,
    pub findings: Findings,
}

pub(super) fn columns(
    rows: &Rows,
    origin: &Origin,
    spelling: &Spelling,
) -> Result<Columns, Problem> {
    let has_dotted_dates =
        rows.dues().texts.iter().next().is_some_and(|due| due.matches('.').count() > 1);
    let prior = match spelling.mark {
        Some(mark) => Prior::Given(mark),
        None if origin.delimiter == Some(b',') && !has_dotted_dates => Prior::LikelyPoint,
        None => Prior::Unknown,
    };
    let numbers = |column: &Column| numbers::read(rows, column, prior);
    let read_dues = || dues::read(rows, spelling.date_format.as_ref(), prior, origin);

    let is_large = rows.numbers.len() > MANY_ROWS;
    let (quantities, dues) = threads::both(is_large, || numbers(rows.quantities()), read_dues);
    let quantities = quantities?;
    let (dues, sequence) = dues?;

    let mut notes = Notes::default();
    let style =
        DueStyle { dues: &dues, sequence, format: spelling.date_format.as_ref(), prior, origin };
    let releases =
        rows.column(Role::Release).map(|column| releases::read(rows, column, style, &mut notes));
    let read_durations = |column| durations(rows, column, style);
    Ok(Columns {
        releases: releases.transpose()?.flatten(),
        durations: rows.column(Role::Duration).map(read_durations).transpose()?,
        terms: TermCells::read(rows, style)?,
        notes,
        quantities,
        dues,
        made: rows.column(Role::Made).map(numbers).transpose()?,
        firm: rows
            .column(Role::Firm)
            .map(|column| Typed::new(column, |cell| mark(cell.text).ok_or("is not yes or no"))),
        values: rows.column(Role::Value).map(numbers),
    })
}

/// The running times, unless their unit is in doubt.
fn durations(
    rows: &Rows,
    column: &Column,
    style: DueStyle<'_>,
) -> Result<Typed<Option<Decimal>>, Problem> {
    let header = &column.header;
    span::check_header(header)?;
    let Numbers { typed, unit, .. } = numbers::read(rows, column, style.prior)?;
    let cells_show_hours = unit.is_some();
    let is_dated = matches!(style.dues, DueCells::Dates(_));
    if !cells_show_hours && is_dated && span::has_unknown_unit(header) {
        return Err(span::unknown_unit(header));
    }
    if cells_show_hours && span::unit_in_header(header).is_some_and(|seconds| seconds != 3600) {
        let message = format!(
            "column {} has cells like 1:30 or 2 h, but its header shows another unit",
            quoted(header)
        );
        return Err(
            ProblemKind::Ambiguous.problem(message, "write every duration in the header's unit")
        );
    }
    Ok(typed.optional(column, |time| time))
}

/// The quantities of some rows that have no due dates.
pub(super) fn quantities(rows: &Rows, origin: &Origin) -> Result<Numbers, Problem> {
    let prior = if origin.delimiter == Some(b',') { Prior::LikelyPoint } else { Prior::Unknown };
    numbers::read(rows, rows.quantities(), prior)
}

impl<T> Typed<T> {
    /// Reads each cell with `parse`, whose error ends a sentence about the cell.
    fn new(column: &Column, mut parse: impl FnMut(Cell<'_>) -> Result<T, &'static str>) -> Self {
        let mut findings = Findings::default();
        let read = |(entry, cell): (usize, Cell<'_>)| match parse(cell) {
            Ok(typed) => Some(typed),
            Err(why) => {
                let why = if cell.kind == Kind::Uncalculated { UNCALCULATED } else { why };
                findings.faults.push(Fault { entry, role: Some(column.role), why });
                None
            }
        };
        Self { cells: column.cells().enumerate().map(read).collect(), findings }
    }

    fn assuming(mut self, sentence: Option<String>) -> Self {
        if let Some(sentence) = sentence {
            self.findings.notes.assume(sentence);
        }
        self
    }

    /// Makes each empty cell `None` in place of a fault, and puts the others through `wrap`.
    fn optional<U>(mut self, column: &Column, wrap: impl Fn(T) -> U) -> Typed<Option<U>> {
        let is_empty: Vec<bool> =
            column.cells().map(|cell| cell.text.is_empty() && cell.kind == Kind::Text).collect();
        self.findings.faults.retain(|fault| !is_empty[fault.entry]);
        let cell = |(cell, is_empty): (Option<T>, bool)| {
            if is_empty { Some(None) } else { cell.map(&wrap).map(Some) }
        };
        Typed {
            cells: self.cells.into_iter().zip(is_empty).map(cell).collect(),
            findings: self.findings,
        }
    }
}
