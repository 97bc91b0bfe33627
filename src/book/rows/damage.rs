//! Signs that a row's cells are not what they seem: shifted, swallowed by a quote, or never calculated.

use super::remarks::Remark;
use crate::book::layout::Layout;
use crate::book::role::{Holds, Role};
use crate::notation::text::{is_digits, list, quoted};
use crate::notation::{Notes, phrase};
use crate::sheets::{Kind, Row};

pub(crate) struct Damage<'a> {
    layout: &'a Layout,
    /// Only text has one, and only there can cells shift.
    delimiter: Option<char>,
    /// How far the header's names reach.
    named_width: usize,
    quantity_place: usize,
    due_place: usize,
    broken: Vec<BrokenCells>,
}

/// The rows in which a column has a kind of cell that would pass unseen.
struct BrokenCells {
    column: usize,
    kind: Kind,
    rows: Vec<u32>,
}

impl<'a> Damage<'a> {
    pub fn new(layout: &'a Layout, delimiter: Option<u8>) -> Self {
        let used = layout.fields.iter();
        let mut columns: Vec<(usize, Holds)> = used
            .flat_map(|field| field.places.iter().map(|&at| (at, field.role.holds())))
            .collect();
        columns.extend(layout.filter.columns().map(|at| (at, Holds::Text)));
        columns.sort_by_key(|&(at, _)| at);
        columns.dedup_by_key(|&mut (at, _)| at);

        let mut broken = Vec::new();
        for (column, holds) in columns {
            broken.push(BrokenCells { column, kind: Kind::Uncalculated, rows: Vec::new() });
            // Anywhere else an error is a bad cell.
            if holds == Holds::Text {
                broken.push(BrokenCells { column, kind: Kind::Error, rows: Vec::new() });
            }
        }
        let last_named = layout.header.cells.iter().rposition(|cell| !cell.is_empty());
        Self {
            layout,
            delimiter: delimiter.map(char::from),
            named_width: last_named.map_or(0, |last| last + 1),
            quantity_place: layout.place(Role::Quantity).unwrap_or_default(),
            due_place: layout.place(Role::Due).unwrap_or_default(),
            broken,
        }
    }

    /// Whether there is text past the header.
    #[inline]
    pub fn is_shifted(&self, row: Row<'_>) -> bool {
        let mut beyond = self.layout.header.cells.len()..row.width();
        self.delimiter.is_some() && beyond.any(|at| !row.cell(at).text.is_empty())
    }

    /// What is odd about a line of text that is read all the same.
    #[inline]
    pub fn doubt(&self, row: Row<'_>) -> Option<Remark> {
        let delimiter = self.delimiter?;
        if row.width() < self.named_width {
            Some(Remark::Short)
        } else if row.width() > self.named_width && self.splits_number(row) {
            Some(Remark::SplitNumber)
        } else if row.has_line_break() && self.swallows_orders(row, delimiter) {
            Some(Remark::Swallows)
        } else {
            None
        }
    }

    /// Whether digits follow a quantity in the last column with a name, as an unquoted `1,250` leaves them.
    fn splits_number(&self, row: Row<'_>) -> bool {
        self.quantity_place + 1 == self.named_width
            && is_digits(row.cell(self.quantity_place).text)
            && is_digits(row.cell(self.named_width).text)
    }

    /// Two stray quotes are valid CSV, but leave several lines that each look like an order.
    #[cold]
    fn swallows_orders(&self, row: Row<'_>, delimiter: char) -> bool {
        let cells: Vec<&str> = row.cells().map(|cell| cell.text).collect();
        let text = cells.join(&delimiter.to_string());
        let is_order = |line: &&str| {
            let is_figure = |cell: &str| cell.trim().starts_with(char::is_numeric);
            let has_figure = |at: usize| line.split(delimiter).nth(at).is_some_and(is_figure);
            has_figure(self.quantity_place) && has_figure(self.due_place)
        };
        text.split(['\r', '\n']).filter(is_order).count() > 1
    }

    #[inline]
    pub fn note_broken_cells(&mut self, row: Row<'_>) {
        if !row.has_broken_cells() {
            return;
        }
        for broken in &mut self.broken {
            if row.cell(broken.column).kind == broken.kind {
                broken.rows.push(row.number);
            }
        }
    }

    /// `merged` has the column and the last row of each merged cell of several rows.
    pub fn explain_merges(&self, merged: &[(usize, u32)], notes: &mut Notes) {
        // In other columns an empty cell is a bad row, or changes no plan.
        let deciding =
            [Role::Status, Role::Firm].into_iter().filter_map(|role| self.layout.place(role));
        for column in deciding.chain(self.layout.filter.columns()) {
            if let Some((_, row)) =
                merged.iter().find(|&&(at, row)| at == column && row > self.layout.header.row + 1)
            {
                let name = quoted(&self.layout.header.cells[column]);
                let finding = format!(
                    "Column {name} has merged cells, as in row {row}, and each counts for its first row only."
                );
                let advice =
                    phrase!("Fill every row, or " pass FillDown " if they are lines of one order.");
                notes.warn(finding, advice).at_rows(&[*row], Some(column)).offer_fill_down();
            }
        }
    }

    pub fn explain(&self, notes: &mut Notes) {
        for BrokenCells { column, kind, rows } in &self.broken {
            if rows.is_empty() {
                continue;
            }
            let name = quoted(&self.layout.header.cells[*column]);
            let plural = if rows.len() > 1 { "s" } else { "" };
            let listed = format!("row{plural} {}", list(rows.iter().map(u32::to_string)));
            let finding = match kind {
                Kind::Error => format!(
                    "Column {name} has an error such as #N/A in {listed}, which is read as text."
                ),
                _ => format!(
                    "Column {name} has a formula that was never calculated in {listed}, which is read as empty or 0. \
                     Open the workbook in a spreadsheet program, recalculate it and save it."
                ),
            };
            notes.warn(finding, "").at_rows(rows, Some(*column));
        }
    }
}
