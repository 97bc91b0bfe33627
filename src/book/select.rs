//! The second phase: chooses the rows that may be orders, and stores the columns that matter.

use std::borrow::Cow;

use super::findings::Fault;
use super::layout::{Field, Layout};
use super::remarks::Remark;
use super::role::{Holds, Role};
use super::rows::{Column, Rows};
use super::totals::{self, Outline};
use crate::notation::text::{count, grouped};
use crate::notation::{Problem, ProblemKind, unit};
use crate::sheets::{Cell, Kind, Row, Spreadsheet};

/// The most characters in a cell that is used, which is also Excel's limit.
const MAX_CELL: usize = 32_767;
/// The most bytes in all the cells that are used.
const MAX_TEXT: usize = 768 << 20;
const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

pub(super) fn rows(file: &mut Spreadsheet<'_>, layout: &Layout) -> Result<Rows, Problem> {
    let mut selector = Selector::new(layout);
    file.each_row(&layout.sheet, |row| selector.push(row))?;

    let Selector { mut rows, filtered_out, .. } = selector;
    if !layout.filter.is_empty() {
        let all = count(filtered_out + rows.numbers.len(), "row");
        rows.findings.assume(format!("--where leaves out {} of {all}.", grouped(filtered_out)));
    }
    Ok(rows)
}

struct Selector<'a> {
    layout: &'a Layout,
    /// Where the quantity, the due date, the id and the customer are.
    places: [Option<usize>; 4],
    /// In text, where a stray delimiter can shift cells, how far the header's names reach.
    named_width: Option<usize>,
    rows: Rows,
    filtered_out: usize,
    bytes: usize,
}

impl<'a> Selector<'a> {
    fn new(layout: &'a Layout) -> Self {
        let column = |field: &Field| Column::new(field.role, field.header.clone());
        let last_named = layout.header.cells.iter().rposition(|cell| !cell.is_empty());
        Self {
            layout,
            places: [Role::Quantity, Role::Due, Role::Id, Role::Customer]
                .map(|role| layout.place(role)),
            named_width: last_named.map(|last| last + 1).filter(|_| layout.sheet.name.is_none()),
            rows: Rows { columns: layout.fields.iter().map(column).collect(), ..Rows::default() },
            filtered_out: 0,
            bytes: 0,
        }
    }

    fn push(&mut self, row: Row<'_>) -> Result<(), Problem> {
        if row.number <= self.layout.header.row {
            if row.number < self.layout.header.row {
                self.rows.remarks.add(row.number, Remark::Title);
            }
            return Ok(());
        }
        let outline = self.outline(row);
        if !outline.due.ends_with(|last: char| last.is_ascii_digit())
            && let Some(remark) = self.non_order(outline)
        {
            self.rows.remarks.add(row.number, remark);
            return Ok(());
        }

        let (entry, is_shifted) = (self.rows.numbers.len(), self.is_shifted(row));
        if is_shifted {
            let why = "has more cells than the header, so some may be shifted";
            self.rows.findings.faults.push(Fault { entry, role: None, why });
        } else if !self.layout.filter.passes(row) {
            self.filtered_out += 1;
            return Ok(());
        } else if outline.is_complete() && self.named_width > Some(row.width()) {
            self.rows.remarks.add(row.number, Remark::Short);
        }

        let id_above = || Some(self.rows.column(Role::Id)?.texts.get(entry.checked_sub(1)?));
        let repeats_id = outline.id.is_some() && outline.id == id_above();
        self.rows.suspects.extend(totals::suspect(entry, outline, repeats_id));
        self.store(row, is_shifted)
    }

    #[inline]
    fn outline<'r>(&self, row: Row<'r>) -> Outline<'r> {
        let text = |role: Role| self.places[role as usize].map(|at| row.cell(at).text);
        let (quantity, due) = (text(Role::Quantity), text(Role::Due));
        Outline {
            row,
            quantity: quantity.unwrap_or(""),
            due: due.unwrap_or(""),
            id: text(Role::Id),
        }
    }

    /// What a row is, if it is plainly not an order.
    #[cold]
    fn non_order(&mut self, outline: Outline<'_>) -> Option<Remark> {
        let Outline { row, quantity, due, .. } = outline;
        let unit = unit::usual(quantity.trim_matches(BRACKETS));
        if due.contains(|letter: char| letter.is_ascii_digit()) {
            // Excel's subtotals by date read "2027-03-05 Total".
            let is_labelled =
                due.len() > 12 && due.ends_with(char::is_lowercase) && totals::is_label(due);
            is_labelled.then_some(Remark::Totals)
        } else if outline.is_labelled() || totals::is_label(due) {
            Some(Remark::Totals)
        } else if quantity == self.rows.quantities().header && due == self.rows.dues().header {
            Some(Remark::Header)
        } else if self.rows.numbers.is_empty() && unit.is_some() {
            self.rows.unit_below = self.rows.unit_below.or(unit);
            Some(Remark::Units)
        } else {
            let is_filled = |&at: &usize| row.cell(at).text.contains(char::is_alphanumeric);
            (!self.places.iter().flatten().any(is_filled)).then_some(Remark::NoOrder)
        }
    }

    /// Whether there is text past the header, or digits just past its last name after a number, as
    /// an unquoted `1,250` leaves them.
    fn is_shifted(&self, row: Row<'_>) -> bool {
        let Some(named) = self.named_width.filter(|&named| row.width() > named) else {
            return false;
        };
        let is_filled = |at: usize| !row.cell(at).text.is_empty();
        let is_digits = |at: usize| {
            is_filled(at) && row.cell(at).text.bytes().all(|byte| byte.is_ascii_digit())
        };
        let splits_number = self.places[Role::Quantity as usize] == Some(named - 1)
            && is_digits(named - 1)
            && is_digits(named);
        splits_number || (self.layout.header.cells.len()..row.width()).any(is_filled)
    }

    fn store(&mut self, row: Row<'_>, is_shifted: bool) -> Result<(), Problem> {
        let Rows { numbers, columns, findings, .. } = &mut self.rows;
        for (field, column) in self.layout.fields.iter().zip(columns) {
            let mut cell = row.cell(field.places[0]);
            let rewritten;
            if field.places.len() > 1 || cell.text.len() > MAX_CELL || !cell.text.is_ascii() {
                rewritten = rewrite(field, row);
                cell.text = &rewritten;
            }
            if cell.text.len() > MAX_CELL && cell.text.chars().count() > MAX_CELL {
                let cut = cell.text.char_indices().nth(100).map_or(0, |(at, _)| at);
                cell = Cell { text: &cell.text[..cut], kind: Kind::Error };
                if matches!(
                    field.role,
                    Role::Quantity | Role::Due | Role::Id | Role::Customer | Role::Firm
                ) {
                    let why = "is longer than the limit of 32,767 characters";
                    findings.faults.push(Fault {
                        entry: numbers.len(),
                        role: Some(field.role),
                        why,
                    });
                }
            }
            // A shifted cell says nothing about how its column is spelled.
            column.push(if is_shifted { Cell { kind: Kind::Error, ..cell } } else { cell });
            self.bytes += cell.text.len();
        }
        numbers.push(row.number);

        if self.bytes > MAX_TEXT {
            let (row, limit) = (row.number, MAX_TEXT >> 20);
            let message =
                format!("row {row}: the columns in use are past the limit of {limit} MiB");
            let help = "split the book, or keep fewer rows with --where";
            return Err(ProblemKind::Limit.problem(message, help));
        }
        Ok(())
    }
}

/// The text of a cell that is joined from several, or may have full-width digits.
#[inline(never)]
fn rewrite<'a>(field: &Field, row: Row<'a>) -> Cow<'a, str> {
    match (&field.places[..], field.role.holds()) {
        (&[at], Holds::Numbers | Holds::Dates) => row.cell(at).text.chars().map(narrow).collect(),
        (&[at], _) => row.cell(at).text.into(),
        (several, _) => {
            several.iter().map(|&at| row.cell(at).text).collect::<Vec<_>>().join("/").into()
        }
    }
}

/// The ASCII form of a full-width digit or sign, as East Asian keyboards type them.
fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        _ => letter,
    }
}
