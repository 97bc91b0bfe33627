//! Excel's workbooks, xlsx and xls.

use std::io::{Read, Seek};

use calamine::{
    Data, DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
};

use super::row::Builder;
use super::{Kind, Origin, Sheet, Spreadsheet, Visitor, damaged};
use crate::notation::stamp::{DAY, Stamp, iso};
use crate::notation::{Problem, ProblemKind, number};

/// An xls sheet is read whole and dense, and then copied. This many cells take 768 MB.
const MAX_XLS_CELLS: usize = 12_000_000;

pub(super) fn open_xlsx<'a>(source: impl Read + Seek + 'a) -> Result<Spreadsheet<'a>, Problem> {
    let workbook = Xlsx::new(source).map_err(damaged)?;
    let origin = Origin { from_1904: workbook.has_1904_epoch(), ..Origin::default() };
    Ok(Spreadsheet { reader: Box::new(workbook), origin })
}

impl<R: Read + Seek> super::Reader for Xlsx<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut rows = Rows::new(self.has_1904_epoch());
        for (name, sheet) in worksheets(self.sheets_metadata()) {
            if !visitor.sheet(sheet) {
                continue;
            }
            let mut cells = self.worksheet_cells_reader(&name).map_err(damaged)?;
            let shows_time = |style: &calamine::Style| {
                style.number_format.as_ref().is_some_and(|format| format.format_code.contains(':'))
            };
            let shows_time: Vec<bool> = cells.styles().iter().map(shows_time).collect();
            while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                let shows_time = shows_time.get(style) == Some(&true);
                if !rows.put(cell.get_position(), cell.get_value(), shows_time, visitor)? {
                    break;
                }
            }
            rows.finish(visitor)?;
        }
        Ok(())
    }
}

pub(super) fn open_xls<'a>(source: impl Read + Seek + 'a) -> Result<Spreadsheet<'a>, Problem> {
    let mut options = XlsOptions::default();
    options.max_cells = MAX_XLS_CELLS;
    let workbook = Xls::new_with_options(source, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => ProblemKind::Limit.problem(
            "its sheets span more than the limit of 12,000,000 cells",
            "delete any stray cell far from the orders, or save it as xlsx",
        ),
        error => damaged(error),
    })?;
    let origin = Origin { from_1904: workbook.has_1904_epoch(), ..Origin::default() };
    Ok(Spreadsheet { reader: Box::new(workbook), origin })
}

impl<R: Read + Seek> super::Reader for Xls<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut rows = Rows::new(self.has_1904_epoch());
        for (name, sheet) in worksheets(self.sheets_metadata()) {
            if !visitor.sheet(sheet) {
                continue;
            }
            let range = self.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                let position = (top + row as u32, left + column as u32);
                if !rows.put(position, &borrowed(data), false, visitor)? {
                    break;
                }
            }
            rows.finish(visitor)?;
        }
        Ok(())
    }
}

fn worksheets(sheets: &[calamine::Sheet]) -> Vec<(String, Sheet)> {
    let describe = |(place, sheet): (usize, &calamine::Sheet)| {
        let is_hidden = sheet.visible != SheetVisible::Visible;
        (sheet.name.clone(), Sheet { place, name: Some(sheet.name.clone()), is_hidden })
    };
    let worksheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    worksheets.enumerate().map(describe).collect()
}

fn borrowed(data: &Data) -> DataRef<'_> {
    match data {
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

struct Rows {
    builder: Builder,
    /// The row being built, counting from 0.
    current: u32,
    from_1904: bool,
}

impl Rows {
    fn new(from_1904: bool) -> Self {
        Self { builder: Builder::default(), current: 0, from_1904 }
    }

    /// Takes the next cell, and says whether more of the sheet is wanted.
    fn put(
        &mut self,
        (row, column): (u32, u32),
        data: &DataRef<'_>,
        shows_time: bool,
        visitor: &mut dyn Visitor,
    ) -> Result<bool, Problem> {
        if row != self.current && !self.finish(visitor)? {
            return Ok(false);
        }
        self.current = row;
        let (text, kind) = match data {
            DataRef::Empty => return Ok(true),
            DataRef::SharedString(text) => (std::borrow::Cow::from(*text), Kind::Text),
            DataRef::String(text) => (text.into(), Kind::Text),
            DataRef::Int(number) => (number.to_string().into(), Kind::Number),
            DataRef::Float(number) => (number::from_float(*number).into(), Kind::Number),
            DataRef::Bool(truth) => (if *truth { "TRUE" } else { "FALSE" }.into(), Kind::Text),
            DataRef::DateTimeIso(text) => (text.into(), Kind::Date),
            DataRef::DurationIso(text) => (text.into(), Kind::Error),
            DataRef::Error(error) => (error.to_string().into(), Kind::Error),
            DataRef::DateTime(time) => match self.date_text(time, shows_time) {
                Some(text) => (text.into(), Kind::Date),
                None => {
                    (format!("{}, formatted as a date or time", time.as_f64()).into(), Kind::Error)
                }
            },
        };
        self.builder.put(column as usize, &text, kind);
        Ok(true)
    }

    /// The date, with a time unless that is a midnight which the cell does not show.
    fn date_text(&self, time: &ExcelDateTime, shows_time: bool) -> Option<String> {
        let stamp =
            Stamp::from_serial(time.as_f64(), self.from_1904).filter(|_| time.is_datetime())?;
        let mut text = iso(stamp.wall);
        if stamp.wall % DAY == 0 && !shows_time {
            text.truncate("2027-03-01".len());
        }
        Some(text)
    }

    fn finish(&mut self, visitor: &mut dyn Visitor) -> Result<bool, Problem> {
        self.builder.finish(std::iter::once(self.current.saturating_add(1)), visitor)
    }
}
