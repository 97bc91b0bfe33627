//! Gathers a workbook's cells, which come in order and with gaps, into rows.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::{
    Axis, Cell, Extent, Kind, MAX_ROWS, RowBuffer, Sheet, Visitor, damaged, too_many_rows,
};
use crate::notation::Problem;

/// Cells farther right are ignored, so that a stray one costs nothing.
pub(super) const MAX_COLUMNS: u32 = 1024;
/// A longer cell is cut. It is still too long to be used.
const MAX_CELL: usize = 40_000;

/// A row and a column, each counting from 0.
pub(super) type Position = (u32, u32);

pub(super) struct Builder<'a> {
    visitor: &'a mut dyn Visitor,
    buffer: RowBuffer,
    /// The rows that the buffer stands for. Only ods repeats one.
    rows: Range<u32>,
    /// Whether more of this sheet is wanted.
    pub is_wanted: bool,
    /// How many rows have been shown, on all sheets.
    shown: usize,
    /// The last cell of each merged range, by its first.
    merges: HashMap<Position, Position>,
    /// For each column, the last row of the latest merged range over it, and what that shows.
    covers: HashMap<u32, (u32, Rc<str>)>,
}

impl<'a> Builder<'a> {
    pub fn new(visitor: &'a mut dyn Visitor) -> Self {
        Self {
            visitor,
            buffer: RowBuffer::default(),
            rows: 0..0,
            is_wanted: false,
            shown: 0,
            merges: HashMap::new(),
            covers: HashMap::new(),
        }
    }

    pub fn start_sheet(&mut self, sheet: Sheet) -> Extent {
        let extent = self.visitor.sheet(sheet);
        self.is_wanted = extent != Extent::Nothing;
        self.merges.clear();
        self.covers.clear();
        extent
    }

    /// Notes a merged range, before its first cell is put.
    pub fn merge(&mut self, first: Position, last: Position) {
        self.merges.insert(first, last);
    }

    pub fn hide(&mut self, axis: Axis, places: Range<u32>) {
        if self.is_wanted {
            self.visitor.hidden(axis, places);
        }
    }

    pub fn put(&mut self, (row, column): Position, cell: Cell<'_>) -> Result<(), Problem> {
        if !self.rows.contains(&row) {
            self.start_rows(row..row.saturating_add(1))?;
        }
        let is_empty = cell.text.is_empty() && cell.kind != Kind::Uncalculated;
        if column >= MAX_COLUMNS || self.is_hidden((row, column), cell.text) || is_empty {
            return Ok(());
        }
        if (column as usize) < self.buffer.row(0).width() {
            return Err(damaged(format!(
                "the cells of row {} are out of order",
                u64::from(row) + 1
            )));
        }
        let mut text = cell.text;
        if text.len() > MAX_CELL
            && let Some((end, _)) = text.char_indices().nth(MAX_CELL)
        {
            text = &text[..end];
        }
        self.buffer.put(column as usize, Cell { text, ..cell });
        Ok(())
    }

    /// Whether a merged range hides the cell. One that repeats what the range shows is not hidden.
    /// A range is noted here, at its first cell.
    fn is_hidden(&mut self, (row, column): Position, text: &str) -> bool {
        if let Some(&(last_row, last_column)) = self.merges.get(&(row, column)) {
            if last_row > row && !text.is_empty() {
                self.visitor.merged(column as usize, last_row.saturating_add(1));
            }
            let shown: Rc<str> = text.into();
            for covered in column..=last_column.min(MAX_COLUMNS) {
                self.covers.insert(covered, (last_row, shown.clone()));
            }
        }
        self.covers
            .get(&column)
            .is_some_and(|(last_row, shown)| row <= *last_row && **shown != *text)
    }

    /// Shows the row so far, and starts one that stands for all of `rows`.
    pub fn start_rows(&mut self, rows: Range<u32>) -> Result<(), Problem> {
        let finished = std::mem::replace(&mut self.rows, rows);
        if !self.buffer.row(0).is_blank() {
            for row in finished {
                if !self.is_wanted {
                    break;
                }
                if self.shown == MAX_ROWS {
                    return Err(too_many_rows());
                }
                self.shown += 1;
                self.is_wanted = self.visitor.row(self.buffer.row(row + 1))?;
            }
        }
        self.buffer.clear();
        Ok(())
    }

    pub fn end_sheet(&mut self) -> Result<(), Problem> {
        self.start_rows(0..0)
    }
}
