//! Excel's binary workbooks, xls and xlsb. `calamine` reads them, and does not say how a cell is
//! formatted beyond whether it is a date or a duration.

use std::borrow::Cow;
use std::io::{Read, Seek};

use calamine::{
    Data, DataRef, Reader as _, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsb, Xlsx,
    XlsxError,
};

use super::archive::{Allowance, Archive};
use super::builder::{Builder, Position};
use super::number_format::Shown;
use super::{
    Cell, Extent, Kind, Origin, Reader, Sheet, Spreadsheet, Visitor, cannot_read, damaged,
    encrypted,
};
use crate::notation::{Problem, ProblemKind};

/// An xls sheet is read whole and dense, and then copied. This many cells take 768 MB.
const MAX_XLS_CELLS: usize = 12_000_000;

pub(super) fn open_xls<'a>(mut source: impl Read + Seek + 'a) -> Result<Spreadsheet<'a>, Problem> {
    // An encrypted xlsx file is wrapped as an xls file is.
    if matches!(Xlsx::new(&mut source), Err(XlsxError::Password)) {
        return Err(encrypted());
    }
    source.rewind().map_err(cannot_read)?;
    let mut options = XlsOptions::default();
    options.max_cells = MAX_XLS_CELLS;
    let workbook = Xls::new_with_options(source, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => ProblemKind::Limit.problem(
            "its sheets span more than the limit of 12,000,000 cells",
            "delete any stray cell far from the orders, or save it as xlsx",
        ),
        XlsError::Password => encrypted(),
        error => damaged(error),
    })?;
    Ok(Spreadsheet { origin: origin(workbook.has_1904_epoch()), reader: Box::new(workbook) })
}

pub(super) fn open_xlsb<'a, R: Read + Seek + 'a>(
    mut archive: Archive<R>,
) -> Result<Spreadsheet<'a>, Problem> {
    let (mut sheets, mut tables) = (Allowance::SHEETS, Allowance::TABLES);
    let table_names = ["workbook.bin", "styles.bin", "sharedstrings.bin"];
    for name in archive.names() {
        if name.contains("worksheets/sheet") {
            archive.measure(&name, &mut sheets)?;
        } else if table_names.iter().any(|part| name.contains(part)) {
            archive.measure(&name, &mut tables)?;
        }
    }
    let workbook = Xlsb::new(archive.into_source()).map_err(damaged)?;
    Ok(Spreadsheet { origin: origin(workbook.has_1904_epoch()), reader: Box::new(workbook) })
}

fn origin(from_1904: bool) -> Origin {
    Origin { from_1904, hides_formats: true, ..Origin::default() }
}

impl<R: Read + Seek> Reader for Xls<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut builder = Builder::new(visitor);
        let from_1904 = self.has_1904_epoch();
        for (name, sheet) in worksheets(self.sheets_metadata()) {
            if builder.start_sheet(sheet) == Extent::Nothing {
                continue;
            }
            for range in self.merge_cells_by_sheet_name(&name).map_err(damaged)? {
                builder.merge(range.start, range.end);
            }
            let range = self.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                let position = (top + row as u32, left + column as u32);
                put(&mut builder, position, &borrowed(data), from_1904)?;
                if !builder.is_wanted {
                    break;
                }
            }
            builder.end_sheet()?;
        }
        Ok(())
    }
}

impl<R: Read + Seek> Reader for Xlsb<R> {
    fn read(&mut self, visitor: &mut dyn Visitor) -> Result<(), Problem> {
        let mut builder = Builder::new(visitor);
        let from_1904 = self.has_1904_epoch();
        for (name, sheet) in worksheets(self.sheets_metadata()) {
            match builder.start_sheet(sheet) {
                Extent::Nothing => continue,
                Extent::Top => {}
                Extent::Whole => {
                    for range in self.merge_cells_by_sheet_name(&name).map_err(damaged)? {
                        builder.merge(range.start, range.end);
                    }
                }
            }
            let mut cells = self.worksheet_cells_reader(&name).map_err(damaged)?;
            while builder.is_wanted
                && let Some(cell) = cells.next_cell().map_err(damaged)?
            {
                put(&mut builder, cell.get_position(), cell.get_value(), from_1904)?;
            }
            builder.end_sheet()?;
        }
        Ok(())
    }
}

fn put(
    builder: &mut Builder<'_>,
    position: Position,
    data: &DataRef<'_>,
    from_1904: bool,
) -> Result<(), Problem> {
    let figure = |shown: Shown, number: f64| {
        let (text, kind) = shown.cell(number, from_1904);
        (Cow::from(text), kind)
    };
    let (text, kind) = match data {
        DataRef::Empty => return Ok(()),
        DataRef::SharedString(text) => (Cow::from(*text), Kind::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.into(), Kind::Text)
        }
        DataRef::Bool(truth) => (if *truth { "TRUE" } else { "FALSE" }.into(), Kind::Text),
        DataRef::Error(error) => (error.to_string().into(), Kind::Error),
        DataRef::Int(number) => figure(Shown::PLAIN, *number as f64),
        DataRef::Float(number) => figure(Shown::PLAIN, *number),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            figure(Shown::Duration, time.as_f64())
        }
        DataRef::DateTime(time) => figure(Shown::Date, time.as_f64()),
    };
    builder.put(position, Cell { text: &text, kind })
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
