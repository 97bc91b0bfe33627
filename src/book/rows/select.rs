//! Chooses the rows that may be orders, and stores the columns that matter.

use std::borrow::Cow;

use super::damage::Damage;
use super::exclusions::Exclusions;
use super::fill_down::FillDown;
use super::remarks::Remark;
use super::signs::{self, Outline, Sign, Suspect};
use super::{Column, FurtherLine, Rows};
use crate::book::findings::Fault;
use crate::book::layout::{Field, Layout, Source};
use crate::book::options::Options;
use crate::book::role::{Holds, Role};
use crate::notation::text::narrowed;
use crate::notation::vocabulary::words;
use crate::notation::{Problem, ProblemKind, phrase, unit};
use crate::sheets::{Cell, Kind, Row, Spreadsheet};

/// The most characters in a cell that is used, which is also Excel's limit.
const MAX_CELL: usize = 32_767;
/// The most bytes in all the cells that are used.
const MAX_TEXT: usize = 768 << 20;
/// A quantity that is passed over is kept only if it is shorter than this.
const LONGEST_NUMBER: usize = 40;
const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

pub(crate) fn rows(
    file: &mut Spreadsheet<'_>,
    layout: &Layout,
    options: &Options,
) -> Result<Rows, Problem> {
    let mut selector = Selector::new(layout, file.origin.delimiter);
    let mut fill_down = options.fill_down.then(|| FillDown::new(layout));
    let looks = file.each_row(&layout.sheet, |row| selector.push(row, fill_down.as_mut()))?;

    let Selector { mut rows, damage, exclusions, .. } = selector;
    damage.explain(&mut rows.findings.notes);
    if !options.fill_down {
        damage.explain_merges(&looks.merged, &mut rows.findings.notes);
    }
    exclusions.explain(&mut rows.findings.notes);
    super::hidden::warn(&looks, layout, &mut rows);
    Ok(rows)
}

struct Selector<'a> {
    layout: &'a Layout,
    /// Where the first four roles are: the quantity, the due date, the id and the customer.
    places: [Option<usize>; 4],
    damage: Damage<'a>,
    exclusions: Exclusions<'a>,
    rows: Rows,
    /// The last entry that had an id or a due date of its own.
    first_line: usize,
    /// How much text has been stored.
    bytes: usize,
}

impl<'a> Selector<'a> {
    fn new(layout: &'a Layout, delimiter: Option<u8>) -> Self {
        Self {
            layout,
            places: [Role::Quantity, Role::Due, Role::Id, Role::Customer]
                .map(|role| layout.place(role)),
            damage: Damage::new(layout, delimiter),
            exclusions: Exclusions::new(layout),
            rows: Rows {
                columns: layout.fields.iter().map(Column::new).collect(),
                ..Rows::default()
            },
            first_line: 0,
            bytes: 0,
        }
    }

    fn push(&mut self, row: Row<'_>, fill_down: Option<&mut FillDown>) -> Result<(), Problem> {
        if row.number < self.layout.header.row {
            self.note_title(row);
        }
        if row.number <= self.layout.header.row {
            return Ok(());
        }
        let outline = self.outline(row);
        // The due date of nearly every order ends in a digit, which spares the slow tests.
        let ends_in_digit = outline.due.ends_with(|last: char| last.is_ascii_digit());
        let non_order = if ends_in_digit { None } else { self.non_order(outline) };
        if non_order != Some(Remark::Totals) {
            self.damage.note_broken_cells(row);
        }
        if let Some(remark) = non_order {
            self.rows.remarks.add(row.number, remark);
            return Ok(());
        }

        let entry = self.rows.numbers.len();
        if self.damage.is_shifted(row) {
            let why = "has more cells than the header, so some may be shifted";
            self.rows.findings.faults.push(Fault { entry, role: None, why });
            return self.store(row, true);
        }
        let id_above = || Some(self.rows.column(Role::Id)?.texts.get(entry.checked_sub(1)?));
        let repeats_id = outline.id.is_some() && outline.id == id_above();
        let sign = outline.sign(self.layout, repeats_id);
        let fills_down = fill_down.is_some();
        let filled = match fill_down {
            Some(fill_down) if !sign.is_some_and(Sign::is_labelled) => fill_down.fill(row),
            _ => row,
        };

        if let Some(remark) = self.damage.doubt(row)
            && outline.is_complete()
        {
            self.rows.remarks.add(row.number, remark);
        }
        if let Some(cause) = self.exclusions.exclude(filled) {
            let id = self.layout.field(Role::Id).map(|field| rewrite(field, filled));
            self.rows.left_out.add(&id.unwrap_or_default(), filled.number, cause);
            self.pass_over(outline, filled, sign);
            return Ok(());
        }
        if !outline.id.unwrap_or(outline.due).is_empty() && !repeats_id {
            self.first_line = entry;
        }
        match sign {
            Some(Sign::Bare | Sign::NoId) if fills_down => {
                self.rows.further_lines.push(FurtherLine { entry, first_line: self.first_line });
            }
            Some(sign) => {
                let passed_over = self.rows.passed_over.len();
                self.rows.suspects.push(Suspect { entry, passed_over, sign });
            }
            None => {}
        }
        self.store(filled, false)
    }

    /// Notes a row above the header, which may show the quantities' unit.
    fn note_title(&mut self, row: Row<'_>) {
        self.rows.remarks.add(row.number, Remark::Title);
        if self.rows.unit_in_title.is_none() {
            self.rows.unit_in_title = row.cells().find_map(|cell| unit_in_title(cell.text));
        }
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

    /// Notes a row that is left out. Its quantity may still be part of some totals.
    fn pass_over(&mut self, outline: Outline<'_>, filled: Row<'_>, sign: Option<Sign>) {
        let is_blank = |at: usize| filled.cell(at).text.is_empty();
        let is_further_line = outline.id == Some("")
            && self.outline(filled).due.is_empty()
            && !outline.quantity.is_empty();
        if is_further_line
            && !sign.is_some_and(Sign::is_labelled)
            && self.layout.filter.columns().any(is_blank)
        {
            self.rows.remarks.add(filled.number, Remark::FurtherLine);
        }
        if sign.is_none() {
            let may_be_number = outline.quantity.len() < LONGEST_NUMBER;
            self.rows.passed_over.push(if may_be_number { outline.quantity } else { "" });
        }
    }

    /// What a row is, if it is plainly not an order.
    #[cold]
    fn non_order(&mut self, outline: Outline<'_>) -> Option<Remark> {
        let Outline { row, quantity, due, .. } = outline;
        let unit = unit_alone(quantity);
        if due.contains(|letter: char| letter.is_ascii_digit()) {
            // Excel's subtotals by date read "2027-03-05 Total".
            let is_labelled =
                due.len() > 12 && due.ends_with(char::is_lowercase) && signs::is_label(due);
            is_labelled.then_some(Remark::Totals)
        } else if outline
            .label()
            .is_some_and(|label| quantity.is_empty() || signs::is_bare_label(label))
            || signs::is_label(due)
        {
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
                if field.source == Source::Named
                    && !matches!(field.role, Role::Value | Role::Unit | Role::Currency)
                {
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
            let help = phrase!("split the book, or keep fewer rows with " Where);
            return Err(ProblemKind::Limit.problem(message, help));
        }
        Ok(())
    }
}

/// The unit in a cell that holds nothing else, such as `[kg]`.
pub(crate) fn unit_alone(cell: &str) -> Option<&'static str> {
    unit::usual(cell.trim_matches(BRACKETS))
}

/// The weight that a title such as "All quantities in kg" ends with.
fn unit_in_title(title: &str) -> Option<&'static str> {
    let words = words(title.get(..200).unwrap_or(title));
    let [.., before, last] = &words[..] else { return None };
    let is_announced = ["in", "en", "em", "unit"].contains(&before.as_str());
    if is_announced && unit::is_weight(last) { unit::usual(last) } else { None }
}

/// The text of a cell that is joined from several, or may have full-width digits.
#[inline(never)]
fn rewrite<'a>(field: &Field, row: Row<'a>) -> Cow<'a, str> {
    match (&field.places[..], field.role.holds()) {
        (&[at], Holds::Numbers | Holds::Dates | Holds::Terms) => narrowed(row.cell(at).text),
        (&[at], _) => row.cell(at).text.into(),
        (several, _) => {
            several.iter().map(|&at| row.cell(at).text).collect::<Vec<_>>().join("/").into()
        }
    }
}
