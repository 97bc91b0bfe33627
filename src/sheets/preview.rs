//! The top of each sheet, in which to look for a header.

use super::row::RowList;
use super::{Extent, Row, Sheet, Spreadsheet, Visitor};
use crate::notation::Problem;

/// A preview holds this many rows that are not blank, and stops sooner at this many bytes.
const MOST_ROWS: usize = 150;
const MOST_BYTES: usize = 16 << 20;

pub(crate) struct Preview {
    pub sheet: Sheet,
    rows: RowList,
}

impl Preview {
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows.iter()
    }
}

impl Spreadsheet<'_> {
    /// Shows `visit` the top of each sheet in turn. One that is not wanted has no rows.
    pub fn previews(
        &mut self,
        is_wanted: impl Fn(&Sheet) -> bool,
        visit: impl FnMut(Preview),
    ) -> Result<(), Problem> {
        let mut previews = Previews { current: None, is_wanted, visit };
        self.reader.read(&mut previews)?;
        if let Some(last) = previews.current {
            (previews.visit)(last);
        }
        Ok(())
    }
}

struct Previews<W, V> {
    current: Option<Preview>,
    is_wanted: W,
    visit: V,
}

impl<W: Fn(&Sheet) -> bool, V: FnMut(Preview)> Visitor for Previews<W, V> {
    fn sheet(&mut self, sheet: Sheet) -> Extent {
        let is_wanted = (self.is_wanted)(&sheet);
        if let Some(last) = self.current.replace(Preview { sheet, rows: RowList::default() }) {
            (self.visit)(last);
        }
        if is_wanted { Extent::Top } else { Extent::Nothing }
    }

    fn row(&mut self, row: Row<'_>) -> Result<bool, Problem> {
        let Some(Preview { rows, .. }) = &mut self.current else { return Ok(false) };
        rows.push(row);
        Ok(rows.len() < MOST_ROWS && rows.size() < MOST_BYTES)
    }
}
