//! Reads a plan in CSV or as a workbook, also after a spreadsheet program has saved it again.

use std::io::{Read, Seek};

use super::record::{Cells, Record, not_a_plan};
use crate::book::is_label;
use crate::notation::Problem;
use crate::notation::text::is_formula;
use crate::planning::fields::{CARRIED, Field, is_called};
use crate::sheets::{Dialect, Kind, Row, Sheet, Spreadsheet};

/// A header of a plan, and where its columns are.
struct Table {
    row: u32,
    status: Status,
    /// Whether a column that is called as the parts' is theirs. In an older plan it may be a carried one.
    has_parts: bool,
    /// Those of [`Field::KEPT`].
    columns: [Option<usize>; Field::KEPT.len()],
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    /// As in CSV.
    InColumn(usize),
    /// As on a sheet of the workbook.
    OfAll(&'static str),
}

impl Table {
    fn new(header: Row<'_>) -> Option<Self> {
        let named = |name: &'static str| {
            let is_named = move |text: &str| is_called(text, name) && !text.ends_with(CARRIED);
            (0..header.width()).filter(move |&at| is_named(header.cell(at).text))
        };
        let (title, name) = (named(Field::Id.title()).next(), named(Field::Id.name()).next());
        let is_workbook = title.is_some_and(|title| name.is_none_or(|name| title < name));
        let find = |field: Field| match field {
            // They come last, and in an older workbook a carried column may be called the same.
            Field::ExactEnd | Field::EndOffset if is_workbook => named(field.title()).next_back(),
            Field::ExactEnd | Field::EndOffset => None,
            // A carried column may well be called "Priority".
            Field::Priority if !is_workbook => {
                named(field.name()).find(|&at| header.cell(at).text == field.name())
            }
            _ => named(if is_workbook { field.title() } else { field.name() }).next(),
        };

        let status = if is_workbook {
            // A book has orders too, but no rows of another book.
            find(Field::Row)?;
            if find(Field::Reason).is_some() {
                Status::OfAll("rejected")
            } else if find(Field::Start).is_some() && find(Field::End).is_some() {
                Status::OfAll("accepted")
            } else {
                return None;
            }
        } else {
            Status::InColumn(name.and(find(Field::Status))?)
        };
        Some(Self {
            row: header.number,
            status,
            has_parts: find(Field::OrderQuantity).is_some(),
            columns: Field::KEPT.map(find),
        })
    }

    fn push(&self, row: Row<'_>, record: &mut Record) -> Result<(), Problem> {
        let [
            _,
            number,
            quantity,
            due,
            start,
            end,
            line,
            _,
            exact_end,
            end_offset,
            earliest,
            deadline,
            late_rate,
            priority,
            part,
            order_quantity,
            accepted_quantity,
        ] = self.columns.map(|at| at.map_or("", |at| row.cell(at).text));
        let mut id = row.cell(self.columns[0].unwrap_or_default());
        let mark = if let Status::InColumn(at) = self.status { row.cell(at).text } else { due };
        // Someone may have added totals, which have no status or due date.
        if row.number <= self.row || mark.is_empty() && (id.text.is_empty() || is_label(id.text)) {
            return Ok(());
        }
        record.may_be_retyped |= id.kind != Kind::Text;
        let status = match self.status {
            Status::OfAll(status) => status,
            Status::InColumn(_) => {
                id.text = unguarded(id.text);
                mark
            }
        };
        let pushed = record.push(Cells {
            id: id.text,
            status,
            line: unguarded(line),
            row: number,
            quantity,
            due,
            start,
            end: if exact_end.is_empty() { end } else { exact_end },
            end_offset,
            earliest,
            deadline,
            late_rate,
            priority: unguarded(priority),
            part_of: (!part.is_empty() && self.has_parts).then_some(order_quantity),
            accepted_quantity,
        });
        pushed.map_err(|problem| problem.within(format!("row {}", row.number)))
    }
}

/// The apostrophe is the guard that kept the text from being run as a formula.
fn unguarded(text: &str) -> &str {
    match text.strip_prefix('\'') {
        Some(rest) if is_formula(text) => rest,
        _ => text,
    }
}

/// The file, and each of its sheets that has a plan's header.
fn open<'a>(
    source: impl Read + Seek + 'a,
) -> Result<(Spreadsheet<'a>, Vec<(Sheet, Table)>), Problem> {
    let score = |row: Row<'_>| usize::from(Table::new(row).is_some());
    let mut file = Spreadsheet::open(source, Dialect::default(), score)?;
    let mut tables = Vec::new();
    file.previews(
        |_| true,
        |preview| {
            if let Some(table) = preview.rows().find_map(Table::new) {
                tables.push((preview.sheet.clone(), table));
            }
        },
    )?;
    Ok((file, tables))
}

#[cfg(feature = "workbench")]
pub(super) fn has_own_header(source: impl Read + Seek) -> bool {
    let is_own = |(_, table): &(Sheet, Table)| {
        let mut columns = Field::KEPT.into_iter().zip(table.columns);
        columns.all(|(field, at)| {
            at.is_some() || !matches!(field, Field::Row | Field::Start | Field::End)
        })
    };
    open(source).is_ok_and(|(_, tables)| tables.iter().any(is_own))
}

pub(super) fn read(source: impl Read + Seek) -> Result<Record, Problem> {
    let (mut file, mut tables) = open(source)?;
    let is_workbook = |(_, table): &(Sheet, Table)| matches!(table.status, Status::OfAll(_));
    let mut record = Record { is_rounded: tables.iter().any(is_workbook), ..Record::default() };
    if record.is_rounded {
        tables.retain(is_workbook);
    } else {
        tables.truncate(1);
    }
    if tables.iter().all(|(_, table)| table.status == Status::OfAll("rejected")) {
        return Err(not_a_plan(
            "it has no id and status columns as a CSV plan does, and no schedule as a workbook does",
        ));
    }
    record.may_be_retyped = !record.is_rounded || file.origin.delimiter.is_some();
    for (sheet, table) in tables {
        file.each_row(&sheet, |row| table.push(row, &mut record))
            .map_err(|problem| sheet.locate(problem))?;
    }
    Ok(record)
}
