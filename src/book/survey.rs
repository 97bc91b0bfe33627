//! The top of a book as it is understood, for someone to look over and correct. A book that cannot
//! be read has one too.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Read, Seek};

use super::layout::Layout;
use super::layout::find_header::{Certainty, FoundHeader};
use super::layout::header::Header;
use super::sheet::{Likeness, is_wanted};
use super::{Book, Options};
use crate::notation::text::{printable, shortened};
use crate::sheets::{Preview, Row, Sheet};

const FIRST_ROWS: usize = 8;
const MOST_COLUMNS: usize = 300;
const MOST_LETTERS: usize = 60;

#[derive(Default)]
pub(crate) struct Survey {
    /// Every sheet's name. A text file has none.
    pub sheets: Vec<String>,
    pub sheet: Sheet,
    /// Whether its header names a quantity and a due date.
    pub has_orders: bool,
    header: Option<Header>,
    pub columns: Vec<Column>,
    /// The cells of each row, by its number.
    pub rows: BTreeMap<u32, Vec<String>>,
}

pub(crate) struct Column {
    pub header: String,
    /// What to give a setting so that it means this column.
    pub name: String,
    pub roles: Vec<String>,
}

impl Survey {
    /// It holds the first rows and the `wanted` ones, from the sheet of `book` or else the likeliest.
    pub fn new(
        source: impl Read + Seek,
        options: &Options,
        book: Option<&Book>,
        wanted: &BTreeSet<u32>,
    ) -> Option<Self> {
        let mut file = super::open(source, options, &options.check().ok()?).ok()?;
        let mut sheets = Vec::new();
        let mut best: Option<(_, Self)> = None;
        let visit = |preview: Preview| {
            let sheet = &preview.sheet;
            sheets.extend(sheet.name.clone());
            let Some(found) = FoundHeader::find(&preview, options) else { return };
            let is_read = book.is_some_and(|book| book.sheet == sheet.place);
            let likeness = Likeness::new(sheet, &found, options);
            let rank = (is_read, is_wanted(sheet, options), likeness, Reverse(sheet.place));
            if best.as_ref().is_none_or(|(best, _)| rank > *best) {
                best = Some((rank, Self::of_sheet(sheet, &found, options)));
            }
        };
        // Whatever stops these readings has stopped the book's too, which has said why.
        let _ = file.previews(|_| true, visit);
        let (_, mut survey) = best?;
        survey.sheets = sheets;
        let Self { sheet, rows, .. } = &mut survey;
        if wanted.iter().any(|number| !rows.contains_key(number)) {
            let _ = file.each_row(sheet, |row| {
                if wanted.contains(&row.number) {
                    rows.insert(row.number, cells(row));
                }
                Ok(())
            });
        }
        Some(survey)
    }

    /// Whether a setting that is given this `name` means any of its columns.
    pub fn has_column(&self, name: &str) -> bool {
        self.header.as_ref().is_some_and(|header| !header.called(name).is_empty())
    }

    /// How many columns it has beyond those that are listed.
    pub fn further_columns(&self) -> usize {
        self.header.as_ref().map_or(0, |header| header.cells.len() - self.columns.len())
    }

    fn of_sheet(sheet: &Sheet, found: &FoundHeader<'_>, options: &Options) -> Self {
        let Layout { header, fields, .. } = Layout::draft(sheet.clone(), found, options);
        let column = |(at, text): (usize, &String)| {
            let fields = fields.iter().filter(|field| field.places.contains(&at));
            Column {
                header: printable(text).into(),
                name: if header.called(text) == [at] { text.clone() } else { (at + 1).to_string() },
                roles: fields.filter_map(|field| Some(field.role.setting()?.key())).collect(),
            }
        };
        let first_rows = found.sample.iter().take(FIRST_ROWS);
        Self {
            sheets: Vec::new(),
            sheet: sheet.clone(),
            columns: header.cells.iter().enumerate().take(MOST_COLUMNS).map(column).collect(),
            has_orders: found.certainty != Certainty::Lacking,
            header: Some(found.header.clone()),
            rows: first_rows.map(|&row| (row.number, cells(row))).collect(),
        }
    }
}

fn cells(row: Row<'_>) -> Vec<String> {
    let cells = row.cells().take(MOST_COLUMNS);
    cells.map(|cell| printable(&shortened(cell.text, MOST_LETTERS)).into()).collect()
}
