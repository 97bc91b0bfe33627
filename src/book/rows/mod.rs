//! The second phase: the rows that may be orders, column by column and still as text. Each is an *entry*.

mod damage;
mod exclusions;
mod fill_down;
mod hidden;
pub(super) mod left_out;
pub(super) mod remarks;
pub(super) mod select;
pub(super) mod signs;
pub(super) mod status;

use super::findings::Findings;
use super::layout::{Field, Source};
use super::role::Role;
use crate::notation::text::{quoted, unpadded};
use crate::notation::{Phrase, Problem, ProblemKind, phrase};
use crate::sheets::{Cell, Kind, Texts};
use left_out::{Cause, LeftOut};
use remarks::Remarks;
use signs::Suspect;

#[derive(Default)]
pub(crate) struct Rows {
    /// The row that the user sees, for each entry.
    pub numbers: Vec<u32>,
    /// One for each field of the layout. The quantity and the due date come first.
    pub columns: Vec<Column>,
    /// The entries that may be totals or notes, which only their numbers can tell.
    pub suspects: Vec<Suspect>,
    /// The quantities of the orders that `--where` or `--status` left out.
    pub passed_over: Texts,
    pub left_out: LeftOut,
    /// The quantities' unit, from a row under the header.
    pub unit_below: Option<&'static str>,
    pub unit_in_title: Option<&'static str>,
    pub further_lines: Vec<FurtherLine>,
    pub remarks: Remarks,
    pub findings: Findings,
}

/// Under `--fill-down`, an entry that has only figures.
pub(crate) struct FurtherLine {
    pub entry: usize,
    /// The entry that starts its order.
    pub first_line: usize,
}

pub(crate) struct Column {
    pub role: Role,
    pub source: Source,
    /// Where it is in the header.
    pub place: usize,
    pub header: String,
    pub texts: Texts,
    kinds: Vec<Kind>,
}

impl Rows {
    pub fn quantities(&self) -> &Column {
        &self.columns[Role::Quantity as usize]
    }

    pub fn dues(&self) -> &Column {
        &self.columns[Role::Due as usize]
    }

    /// The column that is used for `role`.
    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role && column.source != Source::Watched)
    }

    /// Remembers why an entry is not planned.
    pub fn note_left_out(&mut self, entry: usize, cause: Cause) {
        let id = self.column(Role::Id).map_or("", |ids| ids.texts.get(entry)).to_owned();
        self.left_out.add(&id, self.numbers[entry], cause);
    }

    /// `row 3, column "Tons"`.
    pub fn locate(&self, column: &Column, entry: usize) -> String {
        format!("row {}, column {}", self.numbers[entry], quoted(&column.header))
    }

    /// The refusal of a cell with more than one reading. `doubt` ends a sentence about it.
    pub fn ambiguous(
        &self,
        column: &Column,
        entry: usize,
        doubt: &str,
        choices: Phrase,
    ) -> Problem {
        let finding = format!("{}: {} {doubt}", self.locate(column, entry), column.quoted(entry));
        let mut problem = ProblemKind::Ambiguous.problem(finding, phrase!(pass { choices }));
        problem.diagnostic.at_rows(&[self.numbers[entry]], Some(column.place));
        problem
    }

    /// `"1,5" in row 3`.
    pub fn cite(&self, column: &Column, entry: usize) -> String {
        format!("{} in row {}", column.quoted(entry), self.numbers[entry])
    }
}

impl Column {
    pub fn new(field: &Field) -> Self {
        Self {
            role: field.role,
            source: field.source,
            place: field.places[0],
            header: field.header.clone(),
            texts: Texts::default(),
            kinds: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, cell: Cell<'_>) {
        self.texts.push(cell.text);
        self.kinds.push(cell.kind);
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.texts.iter().zip(&self.kinds).map(|(text, &kind)| Cell { text, kind })
    }

    /// Whether a workbook shows some of its numbers with zeros in front.
    pub fn is_padded(&self) -> bool {
        let is_number = |kind: &Kind| matches!(kind, Kind::Number(_));
        self.kinds.iter().any(is_number)
            && self.cells().any(|cell| is_number(&cell.kind) && unpadded(cell.text) != cell.text)
    }

    pub fn quoted(&self, entry: usize) -> String {
        quoted(self.texts.get(entry))
    }
}
