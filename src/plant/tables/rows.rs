//! Takes the rows under a table's header into the plant. Each filled cell of a matrix is a row of a list.

use super::cells::{Units, changeover, is_word};
use super::header::{Header, Matrix};
use super::patterns::compared;
use super::{Record, Table, key, keys};
use crate::notation::date::{self, Sequence, Spelled};
use crate::notation::number::{self, Mark};
use crate::notation::stamp::{Form, date_at, iso};
use crate::notation::text::{list, quoted};
use crate::notation::vocabulary::{TOTAL, split_remark};
use crate::notation::{Notes, Problem, ProblemKind};
use crate::plant::{Plant, rate};
use crate::sheets::{Kind, Preview, Row};

/// No changeover takes ten hours or more, in a table whose header says minutes.
const LONG_CLOCK: u64 = 10 * 3600;

pub(super) struct Rows {
    pub header: Header,
    table: Table,
    has_decimal_commas: bool,
    units: Units,
    /// For each column of a matrix, its name, and the units if its header has its own.
    across: Vec<(String, Option<Units>)>,
    /// The longest time like `1:30` among the first rows, under a header in minutes.
    longest_clock: Option<(u64, String)>,
    /// The order of day and month, if some date shows it.
    sequence: Option<Sequence>,
    is_empty: bool,
    /// The numbers of the rows that only describe the products of a matrix.
    passed_over: Vec<u32>,
}

impl Rows {
    pub fn new(header: Header, table: Table, preview: &Preview, has_decimal_commas: bool) -> Self {
        let time_key = if table == Table::Lines { key::SETUP } else { table.measure() };
        let mut units = Units::new(header.over(table.measure()), header.over(time_key));
        let mut texts = preview
            .rows()
            .filter(|row| row.number > header.row)
            .flat_map(Row::cells)
            .map(|cell| cell.text);

        let (mut longest_clock, mut sequence) = (None, None);
        match table {
            Table::Changeovers if units.time == Some(60) => longest_clock = longest_clock_in(texts),
            Table::Closed => sequence = texts.find_map(only_sequence),
            _ => {}
        }
        units.has_clocks_in_minutes =
            longest_clock.as_ref().is_some_and(|&(seconds, _)| seconds >= LONG_CLOCK);

        let columns = header.matrix.iter().flat_map(|matrix| &matrix.columns);
        let across = columns.map(|&at| name_and_units(&header.cells[at], table));
        Self {
            across: across.collect(),
            sequence,
            header,
            table,
            has_decimal_commas,
            units,
            longest_clock,
            is_empty: true,
            passed_over: Vec::new(),
        }
    }

    /// Takes a row, which is for the `line` if it names none.
    pub fn add(&mut self, row: Row<'_>, line: &str, plant: &mut Plant) -> Result<(), Problem> {
        let is_ruled_line = || {
            !row.cells().any(|cell| {
                cell.text.contains(|letter: char| letter.is_alphanumeric() || letter == '*')
            })
        };
        let is_total = || {
            TOTAL.has(row.cell(0).text)
                && self.header.matrix.is_none()
                && self.table == Table::Changeovers
                && row.cell(1).text.is_empty()
        };
        if row.number <= self.header.row || is_ruled_line() || is_total() {
            return Ok(());
        }
        self.is_empty = false;
        let in_row = |problem: Problem| problem.within(format!("row {}", row.number));
        if self.only_describes(row) {
            self.passed_over.push(row.number);
            return Ok(());
        }
        self.check(row).map_err(in_row)?;

        let mut record = Record { number: row.number, cells: [""; 6], units: &self.units };
        for (cell, place) in record.cells.iter_mut().zip(&self.header.places) {
            *cell = place.map_or("", |at| row.cell(at).text);
        }
        if !line.is_empty() {
            record.cells[self.table.line()] = line;
        }
        let dates = [key::FROM, key::TO].map(|key| self.plain_date(record.cells[key]));
        for (cell, date) in record.cells.iter_mut().zip(&dates) {
            *cell = date.as_deref().unwrap_or(cell);
        }
        match &self.header.matrix {
            Some(matrix) => self.add_cells(matrix, row, record, plant),
            None => plant.add_row(self.table, &record),
        }
        .map_err(in_row)
    }

    fn add_cells<'a>(
        &'a self,
        matrix: &Matrix,
        row: Row<'a>,
        mut record: Record<'a>,
        plant: &mut Plant,
    ) -> Result<(), Problem> {
        let is_of_changeovers = self.table == Table::Changeovers;
        for (&at, (name, units)) in matrix.columns.iter().zip(&self.across) {
            let text = row.cell(at).text;
            record.cells[matrix.across] = name;
            record.cells[matrix.within] = text;
            record.units = units.as_ref().unwrap_or(&self.units);
            let is_diagonal = is_of_changeovers && record.cells[key::FROM] == name;
            let added = match text {
                "" if !is_diagonal && !record.cells[matrix.down].is_empty() => {
                    plant.add_blank(self.table, &record)
                }
                "" => Ok(()),
                "-" if is_of_changeovers => Ok(()),
                // A product never changes to itself, whatever stands there.
                _ if is_diagonal && !name.contains('*') && !self.is_time(text) => {
                    record.cells[matrix.within] = "0";
                    plant.add_row(self.table, &record)
                }
                _ => plant.add_row(self.table, &record),
            };
            added.map_err(|problem| {
                problem.within(format!("column {}", quoted(&self.header.cells[at])))
            })?;
        }
        Ok(())
    }

    fn is_time(&self, text: &str) -> bool {
        changeover(text, &self.units).is_ok_and(|time| time.is_some())
    }

    /// Whether a row of a matrix has only words in it, or is headed as a description is, and is no product's.
    fn only_describes(&self, row: Row<'_>) -> bool {
        let Some(matrix) = &self.header.matrix else { return false };
        let name = self.header.places[matrix.down].map_or("", |at| row.cell(at).text);
        let mut texts = matrix
            .columns
            .iter()
            .map(|&at| row.cell(at).text)
            .filter(|text| !text.is_empty())
            .peekable();
        let has_words = texts.peek().is_some() && texts.all(is_word);
        let may_describe = has_words && matrix.columns.len() > 1 || keys::only_describes(name);
        may_describe && !self.across.iter().any(|(other, _)| compared(other) == compared(name))
    }

    fn check(&self, row: Row<'_>) -> Result<(), Problem> {
        let Header { cells, places, matrix, .. } = &self.header;
        let refuse = |what: &str, help: &str| Err(ProblemKind::Setting.problem(what, help));
        let side = self.header.side();
        let is_headed = |at: usize| {
            cells.get(at).is_some_and(|cell| !cell.is_empty())
                || places.contains(&Some(at))
                || at < side
        };
        if (0..row.width()).any(|at| !row.cell(at).text.is_empty() && !is_headed(at)) {
            return refuse(
                "a cell has no header above it",
                "look for a comma within a cell, or give the column a header",
            );
        }
        if row.cells().any(|cell| cell.kind == Kind::Uncalculated) {
            return refuse(
                "a formula was never calculated",
                "open the workbook in a spreadsheet program, recalculate it and save it",
            );
        }
        if !self.has_decimal_commas {
            return Ok(());
        }
        let measures = matrix
            .as_ref()
            .map_or(places[self.table.measure()].as_slice(), |matrix| &matrix.columns);
        match measures.iter().map(|&at| row.cell(at).text).find(|text| has_doubtful_point(text)) {
            Some(cell) => refuse(
                &format!("the point in {} could mark thousands or decimals", quoted(cell)),
                "write it with no thousands mark, or with a decimal comma",
            ),
            None => Ok(()),
        }
    }

    /// A date that has two readings by itself, in the order that the others show.
    fn plain_date(&self, text: &str) -> Option<String> {
        let sequence = self.sequence?;
        if date::parse(text).is_some() {
            return None;
        }
        let stamp = Spelled::parse(text)?.read(sequence)?;
        match stamp.form {
            Form::Day => Some(date_at(stamp.wall).to_string()),
            Form::Local => Some(iso(stamp.wall)),
            Form::Offset(_) => None,
        }
    }

    pub fn explain(&self, source: &str, notes: &mut Notes) {
        if self.is_empty {
            notes.warn(
                format!(
                    "{source} has no rows under its header, so the plant has no {}.",
                    self.table.name()
                ),
                "",
            );
        }
        if !self.passed_over.is_empty() {
            let rows = list(self.passed_over.iter().map(u32::to_string));
            notes.assume(format!("In {source}, these rows only describe the products: {rows}."));
        }
        match &self.longest_clock {
            Some((LONG_CLOCK.., text)) => {
                notes.assume(format!(
                    "In {source}, {} is minutes and seconds, as the header says minutes.",
                    quoted(text)
                ));
            }
            Some((3600.., text)) => {
                let finding = format!(
                    "In {source}, {} is taken for hours and minutes, though the header says minutes.",
                    quoted(text)
                );
                notes.warn(finding, "Write the times as numbers.");
            }
            _ => {}
        }
    }
}

/// The longest time like `1:30` among some `texts`, in seconds and as it is written.
fn longest_clock_in<'a>(texts: impl Iterator<Item = &'a str>) -> Option<(u64, String)> {
    let clocks = texts.filter(|text| text.matches(':').count() == 1);
    clocks.filter_map(|text| Some((number::parse_clock(text)?, text.to_owned()))).max()
}

/// What a header across a matrix names. A line's name may be followed by the unit of its rates.
fn name_and_units(header: &str, table: Table) -> (String, Option<Units>) {
    let (name, remark) = split_remark(header);
    let units = Units::new(remark, "");
    if table == Table::Rates && units.rate.is_some() {
        (name.trim().into(), Some(units))
    } else {
        (header.into(), None)
    }
}

/// Whether the point in a cell's number could mark either thousands or decimals.
fn has_doubtful_point(text: &str) -> bool {
    let digits = rate::split(text).0;
    let readings = [Mark::Comma, Mark::Point].map(|mark| number::parse(digits, mark));
    digits.contains('.') && matches!(readings, [Ok(by_comma), Ok(by_point)] if by_comma != by_point)
}

/// The order of day and month in a date that could have had two, and reads in one.
fn only_sequence(text: &str) -> Option<Sequence> {
    let date = Spelled::parse(text).filter(|date| date.sequences().len() > 1)?;
    let mut readable =
        date.sequences().iter().copied().filter(|&sequence| date.read(sequence).is_some());
    let first = readable.next()?;
    readable.next().is_none().then_some(first)
}
