//! A table's header: its cells, the column of each key, and how sure that reading is.

use super::Table;
use super::cells::is_measure;
use crate::notation::span::TimeUnit;
use crate::notation::vocabulary::split_remark;
use crate::plant::rate::RateUnit;
use crate::sheets::Preview;

pub(super) struct Header {
    pub row: u32,
    pub cells: Vec<String>,
    /// The column of each key.
    pub places: Vec<Option<usize>>,
    pub matrix: Option<Matrix>,
    pub certainty: Certainty,
}

/// Keys are known by their places in [`Table::keys`].
pub(super) struct Matrix {
    /// The keys that are down the side, across the top, and in the cells.
    pub down: usize,
    pub across: usize,
    pub within: usize,
    /// Those that hold rates or times.
    pub columns: Vec<usize>,
}

/// The least sure comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// Any row of several cells could be the top of a matrix.
    Possible,
    /// Its corner says what is down the side.
    Labelled,
    /// It is a matrix whose top has the plant's lines, or the products that are down its side.
    Matching,
    /// It is a list by its cells alone.
    Guessed,
    /// It is a list, whose headers name the keys.
    Named,
}

impl Header {
    /// The same header with the row under it, if that has only units and dashes.
    pub fn with_units(mut self, preview: &Preview) -> Self {
        let Some(row) = preview.rows().find(|row| row.number > self.row) else { return self };
        let unit_at = |at: usize| row.cell(at).text.trim_matches(['(', ')', '[', ']', '-']);
        let is_unit =
            |text: &str| TimeUnit::named(text).is_some() || RateUnit::in_header(text).is_some();
        let first_key = self.matrix.as_ref().map_or(0, |matrix| matrix.down);
        let has_no_name = self.places[first_key].is_some_and(|at| unit_at(at).is_empty());
        let is_unit_or_blank = |text: &str| text.is_empty() || is_unit(text) && !is_measure(text);
        if has_no_name && (0..row.width()).map(unit_at).all(is_unit_or_blank) {
            for (at, cell) in self.cells.iter_mut().enumerate() {
                let unit = unit_at(at);
                if !unit.is_empty() {
                    *cell = format!("{} ({unit})", split_remark(cell).0.trim());
                }
            }
            self.row = row.number;
        }
        self
    }

    pub fn is_sure(&self) -> bool {
        matches!(self.certainty, Certainty::Matching | Certainty::Named)
    }

    /// The column of the names down the side of a matrix, and the first one of a list.
    pub fn side(&self) -> usize {
        self.matrix.as_ref().and_then(|matrix| self.places[matrix.down]).unwrap_or(0)
    }

    /// The header over the names down the side of a matrix, which may have the unit of its cells.
    pub fn corner(&self) -> &str {
        let (own, first) = (&self.cells[self.side()], &self.cells[0]);
        if own.is_empty() { first } else { own }
    }

    /// The header that says what the cells of a `key` are in.
    pub fn over(&self, key: usize) -> &str {
        match self.matrix {
            Some(_) => self.corner(),
            None => self.places.get(key).copied().flatten().map_or("", |at| &self.cells[at]),
        }
    }

    /// Whether its rows or its columns name lines.
    pub fn has_lines(&self, table: Table) -> bool {
        self.places[table.line()].is_some() || table == Table::Rates && self.matrix.is_some()
    }

    /// The columns that have a header, and are not read.
    pub fn unused(&self) -> impl Iterator<Item = &String> {
        let is_in_matrix = |at: usize| {
            self.matrix.as_ref().is_some_and(|matrix| matrix.columns.binary_search(&at).is_ok())
        };
        let is_unused = move |at: &usize| {
            !self.cells[*at].is_empty() && !self.places.contains(&Some(*at)) && !is_in_matrix(*at)
        };
        (0..self.cells.len()).filter(is_unused).map(|at| &self.cells[at])
    }
}
