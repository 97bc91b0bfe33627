//! The third phase: types each column, with one spelling for all its cells.

mod day_order;
mod dues;
mod numbers;

pub(super) use dues::DueCells;
use numbers::Prior;
pub(super) use numbers::{Numbers, readings};

use super::findings::{Fault, Findings, UNCALCULATED};
use super::options::Spelling;
use super::role::Role;
use super::rows::{Column, Rows};
use super::vocabulary::mark;
use crate::notation::Problem;
use crate::sheets::{Cell, Kind, Origin};
use crate::threads;

/// From here on, a second thread pays for its start.
const MANY_ROWS: usize = 5000;

pub(super) struct Columns {
    pub quantities: Numbers,
    pub dues: DueCells,
    pub made: Option<Numbers>,
    pub firm: Option<Typed<bool>>,
    /// A problem with them can wait until a run needs them.
    pub values: Option<Result<Numbers, Problem>>,
}

pub(super) struct Typed<T> {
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
    let numbers = |column| numbers::read(rows, column, prior);
    let read_dues = || dues::read(rows, spelling.date_format.as_ref(), prior, origin);

    let is_large = rows.numbers.len() > MANY_ROWS;
    let (quantities, dues) = threads::both(is_large, || numbers(rows.quantities()), read_dues);
    Ok(Columns {
        quantities: quantities?,
        dues: dues?,
        made: rows.column(Role::Made).map(numbers).transpose()?,
        firm: rows
            .column(Role::Firm)
            .map(|column| Typed::new(column, |cell| mark(cell.text).ok_or("is not yes or no"))),
        values: rows.column(Role::Value).map(numbers),
    })
}

impl<T> Typed<T> {
    /// Reads each cell with `parse`, whose error ends a sentence about the cell.
    fn new(column: &Column, mut parse: impl FnMut(Cell<'_>) -> Result<T, &'static str>) -> Self {
        let (mut findings, role) = (Findings::default(), Some(column.role));
        let read = |(entry, cell): (usize, Cell<'_>)| {
            let mut fault = |why| findings.faults.push(Fault { entry, role, why });
            match parse(cell) {
                Ok(typed) => return Some(typed),
                Err(_) if cell.kind == Kind::Uncalculated => fault(UNCALCULATED),
                Err(why) => fault(why),
            }
            None
        };
        Self { cells: column.cells().enumerate().map(read).collect(), findings }
    }
}
