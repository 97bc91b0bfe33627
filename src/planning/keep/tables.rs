//! Reads a plan in CSV or as a workbook, also after a spreadsheet program has saved it again.

use std::io::{Read, Seek};

use super::record::{Cells, Record, not_a_plan};
use crate::book::is_label;
use crate::notation::Problem;
use crate::notation::text::is_formula;
use crate::sheets::{Dialect, Kind, Row, Sheet, Spreadsheet};

/// A header of a plan, and where its columns are.
struct Table {
    row: u32,
    id: usize,
    status: Status,
    /// The row in the book, the quantity, the due date, the start, the end, the exact end and the line.
    others: [Option<usize>; 7],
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
        let is_called = |text: &str, name: &str| {
            text.split(" (").next().is_some_and(|text| text.eq_ignore_ascii_case(name))
        };
        let is_carried = |text: &str| text.ends_with(" (book)");
        let find = |name: &str| {
            header.cells().position(|cell| is_called(cell.text, name) && !is_carried(cell.text))
        };

        let (id, status) = match (find("order"), find("id"), find("status")) {
            (Some(order), id, _) if id.is_none_or(|id| order < id) => {
                let status = if find("why").is_some() {
                    "rejected"
                } else {
                    find("start").and(find("end")).map(|_| "accepted")?
                };
                (order, Status::OfAll(status))
            }
            (_, id, status) => (id?, Status::InColumn(status?)),
        };
        let row = if matches!(status, Status::OfAll(_)) { "row in the book" } else { "row" };
        let others = [row, "quantity", "due", "start", "end", "exact end", "line"].map(find);
        // A book has orders too, but no rows of another book.
        let is_ours = matches!(status, Status::InColumn(_)) || others[0].is_some();
        is_ours.then_some(Self { row: header.number, id, status, others })
    }

    fn push(&self, row: Row<'_>, record: &mut Record) -> Result<(), Problem> {
        let [number, quantity, due, start, end, exact_end, line] =
            self.others.map(|at| at.map_or("", |at| row.cell(at).text));
        let (mut id, mark) = (
            row.cell(self.id),
            if let Status::InColumn(at) = self.status { row.cell(at).text } else { due },
        );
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
        let times = [due, start, if exact_end.is_empty() { end } else { exact_end }];
        let pushed = record.push(Cells {
            id: id.text,
            status,
            line: unguarded(line),
            row: number,
            quantity,
            times,
        });
        pushed.map_err(|problem| problem.within(format!("row {}", row.number)))
    }
}

/// The apostrophe is the guard that kept the text from being run as a formula.
fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|_| is_formula(text)).unwrap_or(text)
}

pub(super) fn read(source: impl Read + Seek) -> Result<Record, Problem> {
    let mut file =
        Spreadsheet::open(source, Dialect::default(), |row| Table::new(row).iter().count())?;
    let mut tables: Vec<(Sheet, Table)> = Vec::new();
    file.previews(
        |_| true,
        |preview| {
            tables.extend(
                preview.rows().find_map(Table::new).map(|table| (preview.sheet.clone(), table)),
            );
        },
    )?;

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
