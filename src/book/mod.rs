//! Order books, read from CSV, TSV and workbooks as they were exported.
//!
//! ```
//! use duely::book::{Book, Options};
//!
//! let csv = "Offene Aufträge\n\nOrder;Qty;Due date\nA-1;1.495,18;23.03.2027\nTotal;1.495,18;\n";
//! let book = Book::read(std::io::Cursor::new(csv), "orders.csv", &Options::default())?;
//! assert_eq!(book.len(), 1);
//! # Ok::<(), duely::Problem>(())
//! ```
//!
//! `docs/order-books.md` says what is read and how.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

mod amounts;
mod assemble;
mod bad_rows;
mod condition;
mod damage;
mod demands;
mod exclusions;
mod fill_down;
mod filter;
mod findings;
mod header;
mod heading;
mod labels;
mod layout;
mod options;
mod orders;
mod remarks;
mod role;
mod rows;
mod select;
mod selection;
mod sheet;
mod status;
#[cfg(feature = "workbench")]
pub(crate) mod survey;
mod tally;
mod totals;
mod typing;
mod units;
mod vocabulary;
mod watched;
mod years;

use std::io::{Read, Seek};
use std::path::Path;

pub(crate) use amounts::Amounts;
pub use bad_rows::Skipped;
use demands::Demands;
use header::Header;
use labels::Labels;
pub use options::Options;
use options::Spelling;
#[cfg(feature = "planning")]
pub(crate) use {totals::is_label, typing::Release};

use crate::notation::stamp::Stamp;
use crate::notation::text::{printable, quoted};
use crate::notation::{Notes, Problem};
use crate::sheets::{self, Row, Spreadsheet, open_file};

/// The orders of one file, typed and checked.
#[derive(Debug)]
pub struct Book {
    pub(crate) name: String,
    /// The place of its sheet in the file.
    #[cfg_attr(not(feature = "workbench"), allow(dead_code, reason = "only a survey reads it"))]
    sheet: usize,
    header: Header,
    /// The row that the user sees, for each order.
    pub(crate) rows: Vec<u32>,
    pub(crate) labels: Labels,
    pub(crate) quantities: Amounts,
    /// What the header or the cells say that quantities are in.
    pub(crate) unit: Option<&'static str>,
    /// A unit that the book shows elsewhere, which may be about something else.
    pub(crate) listed_unit: Option<&'static str>,
    pub(crate) dues: Dues,
    pub(crate) firm: Option<Vec<bool>>,
    /// The values, or why there are none. That is a problem only for a run that needs them.
    pub(crate) values: Result<Amounts, Problem>,
    /// What the values are in, if the book shows one currency.
    pub(crate) currency: Option<String>,
    pub(crate) demands: Demands,
    skipped: Vec<Skipped>,
    pub(crate) notes: Notes,
}

#[derive(Debug)]
pub(crate) enum Dues {
    /// `are_seconds` if the user has said that they count from the plant's start.
    Numbers {
        amounts: Amounts,
        are_seconds: bool,
    },
    Dates(Vec<Stamp>),
}

impl Book {
    /// Reads the file at `path`, whose kind is told from its content.
    ///
    /// # Errors
    ///
    /// The same as [`Book::read`].
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Problem> {
        let (file, name) = open_file(path.as_ref())?;
        Self::read(file, &name, options)
    }

    /// Reads all of `source`, which messages will call `name`.
    ///
    /// Time is linear in the file, and memory in the columns that are used.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is past a limit, a column cannot be found, a spelling has two
    /// readings, or there are bad rows and [`Options::skip_invalid`] is not set.
    pub fn read(source: impl Read + Seek, name: &str, options: &Options) -> Result<Self, Problem> {
        let (name, spelling) = (printable(name), options.check()?);
        let book =
            open(source, options, &spelling).and_then(|file| read(file, &name, options, &spelling));
        book.map_err(|problem| sheets::lock_file(&name).unwrap_or(problem).within(&name))
    }

    /// The same for a table in memory.
    #[cfg(feature = "cli")]
    pub(crate) fn from_frame(
        frame: &dyn sheets::frame::Frame,
        name: &str,
        options: &Options,
    ) -> Result<Self, Problem> {
        let spelling = options.check()?;
        let book = sheets::frame::open(frame).and_then(|file| read(file, name, options, &spelling));
        book.map_err(|problem| problem.within(name))
    }

    /// How many orders it has.
    #[must_use]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether it has no orders.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows that [`Options::skip_invalid`] left out.
    #[must_use]
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// Brings these orders into the cache. A plan visits them in no order, and waiting for one cell
    /// after another would take longer than all the rest.
    pub(crate) fn prefetch(&self, indices: &[usize]) {
        self.labels.all().for_each(|texts| texts.prefetch(indices));
        sheets::prefetch(&self.rows, indices.iter().copied());
        self.values
            .iter()
            .for_each(|values| sheets::prefetch(&values.units, indices.iter().copied()));
    }
}

fn open<'a>(
    source: impl Read + Seek + 'a,
    options: &Options,
    spelling: &Spelling,
) -> Result<Spreadsheet<'a>, Problem> {
    Spreadsheet::open(source, spelling.dialect, |row: Row<'_>| Header::new(row).score(options))
}

/// Each phase takes the last one's result, and returns its own with what it found.
fn read(
    mut file: Spreadsheet<'_>,
    name: &str,
    options: &Options,
    spelling: &Spelling,
) -> Result<Book, Problem> {
    let (layout, rows) = sheet::find_orders(&mut file, options)?;
    let on_sheet = |problem| layout.sheet.locate(problem);
    let columns = typing::columns(&rows, &file.origin, spelling).map_err(on_sheet)?;
    let mut book =
        assemble::book(name.into(), &layout, rows, columns, options).map_err(on_sheet)?;

    let mut first = file.origin.assumptions;
    if let (Some(sheet), None) = (&layout.sheet.name, &options.sheet) {
        first.push(format!("The orders are on sheet {}.", quoted(sheet)));
    }
    if file.origin.hides_formats && book.unit.is_none() {
        first.push(
            "In this kind of file, a unit that only a cell's format shows is not seen.".into(),
        );
    }
    book.notes.assumptions.splice(..0, first.into_iter().chain(layout.assumptions()));
    Ok(book)
}
