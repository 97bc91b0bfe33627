//! Looks through each sheet for a header, and chooses the sheet that holds the orders.

use super::header::Header;
use super::options::{Checked, Options};
use super::remarks::Remark;
use super::sheets::{Row, Sheet, Visitor};
use super::table::Table;
use crate::notation::text::{list, quoted};
use crate::notation::{Problem, ProblemKind};

/// The header is among this many of a sheet's first rows that are not blank.
const TITLE_ROWS: usize = 100;

pub(super) struct Search<'a> {
    options: &'a Options,
    checked: &'a Checked<'a>,
    sheets: Vec<Seen>,
}

struct Seen {
    sheet: Sheet,
    /// The filled rows before the header.
    titles: Vec<u32>,
    /// The likeliest header so far, and its score and width.
    best: Option<((usize, usize), Header)>,
    /// Once the header is found.
    table: Option<Result<Table, Problem>>,
}

impl<'a> Search<'a> {
    pub fn new(options: &'a Options, checked: &'a Checked<'a>) -> Self {
        Self { options, checked, sheets: Vec::new() }
    }

    /// The chosen sheet's name, if it has one, and its table.
    pub fn finish(mut self) -> Result<(Option<String>, Table), Problem> {
        if let Some(wanted) = &self.options.sheet
            && !self.sheets.iter().any(|seen| self.is_wanted(&seen.sheet))
        {
            let message =
                format!("there is no sheet {} among {}", quoted(wanted), names(self.sheets.iter()));
            return Err(ProblemKind::Setting.problem(message, "give --sheet one of those"));
        }
        // Sheets with orders come before those with a header alone, and visible before hidden.
        let rank = |seen: &Seen| {
            let has_orders = seen
                .table
                .as_ref()
                .map(|table| table.as_ref().map_or(true, |table| !table.rows.is_empty()));
            (
                has_orders,
                !seen.sheet.is_hidden,
                seen.best.as_ref().filter(|_| seen.table.is_none()).map(|best| best.0),
            )
        };
        let top = self.sheets.iter().map(rank).max();
        self.sheets.retain(|seen| Some(rank(seen)) == top);
        if self.sheets.len() > 1 && top.is_some_and(|(has_orders, ..)| has_orders == Some(true)) {
            let message = format!("sheets {} each hold orders", names(self.sheets.iter()));
            return Err(ProblemKind::Ambiguous.problem(message, "choose one with --sheet NAME"));
        }
        let empty = || {
            ProblemKind::Unreadable
                .problem("it is empty", "give a file with a header row and a row for each order")
        };
        let Seen { sheet, best, table, .. } = self.sheets.into_iter().next().ok_or_else(empty)?;
        let table = table
            .unwrap_or_else(|| open(best.ok_or_else(empty)?.1, &sheet, self.options, self.checked));
        match (sheet.name, table) {
            (Some(name), Err(problem)) => Err(problem.within(format!("sheet {}", quoted(&name)))),
            (name, table) => Ok((name, table?)),
        }
    }

    fn is_wanted(&self, sheet: &Sheet) -> bool {
        let same = |(name, wanted): (&String, &String)| {
            name.trim().to_lowercase() == wanted.trim().to_lowercase()
        };
        sheet.name.as_ref().zip(self.options.sheet.as_ref()).is_none_or(same)
    }
}

impl Visitor for Search<'_> {
    fn score(&self, row: Row<'_>) -> usize {
        Header::new(row).score(self.options)
    }

    fn sheet(&mut self, sheet: Sheet) -> bool {
        let is_wanted = self.is_wanted(&sheet);
        self.sheets.push(Seen { sheet, titles: Vec::new(), best: None, table: None });
        is_wanted
    }

    fn row(&mut self, row: Row<'_>) -> Result<bool, Problem> {
        let Some(seen) = self.sheets.last_mut() else { return Ok(false) };
        if let Some(Ok(table)) = &mut seen.table {
            return table.push(row).map(|()| true);
        }
        let header = Header::new(row);
        let merit = (
            header.score(self.options),
            header.cells.iter().filter(|cell| !cell.is_empty()).count(),
        );
        if merit.0 >= Header::COMPLETE {
            let table = seen.table.insert(open(header, &seen.sheet, self.options, self.checked));
            let Ok(table) = table else { return Ok(false) };
            seen.titles.iter().for_each(|&title| table.remarks.add(title, Remark::Title));
            return Ok(true);
        } else if seen.best.as_ref().is_none_or(|best| merit > best.0) {
            seen.best = Some((merit, header));
        }
        seen.titles.push(row.number);
        Ok(seen.titles.len() < TITLE_ROWS)
    }
}

/// An empty table under `header`, or what the header lacks.
fn open(
    header: Header,
    sheet: &Sheet,
    options: &Options,
    checked: &Checked<'_>,
) -> Result<Table, Problem> {
    let layout = header.layout(options, checked)?;
    Ok(Table::new(header, layout, sheet.name.is_none()))
}

fn names<'a>(sheets: impl ExactSizeIterator<Item = &'a Seen>) -> String {
    list(sheets.map(|seen| quoted(seen.sheet.name.as_deref().unwrap_or_default())))
}
