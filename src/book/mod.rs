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
//! `docs/reference/order-books.md` says what is read and how.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

mod assemble;
mod condition;
mod enquiry;
mod findings;
mod layout;
mod options;
mod query;
mod role;
mod rows;
mod sheet;
#[cfg(feature = "workbench")]
pub(crate) mod survey;
mod tally;
mod typing;

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use assemble::amounts::Amounts;
pub use assemble::bad_rows::Skipped;
use assemble::demands::Demands;
use assemble::labels::Labels;
use assemble::terms::Terms;
pub use enquiry::Enquiry;
use layout::header::Header;
pub use options::Options;
use options::Spelling;
use rows::left_out::LeftOut;
#[cfg(feature = "workbench")]
pub(crate) use {condition::Test, enquiry::Item as EnquiryItem};
#[cfg(feature = "planning")]
pub(crate) use {rows::signs::is_label, typing::Release};

use crate::notation::stamp::{Stamp, date_at};
use crate::notation::text::{printable, quoted};
use crate::notation::{Notes, Problem};
pub use crate::sheets::frame::{CellType, Frame};
use crate::sheets::{self, Row, Spreadsheet, open_file};

/// The orders of one file, typed and checked.
/// Clones share their columns, so a plan holds its own book at no cost.
#[derive(Clone, Debug)]
pub struct Book {
    pub(crate) name: String,
    /// Its file, if it was opened by its path.
    pub(crate) path: Option<PathBuf>,
    /// The place of its sheet in the file.
    #[cfg_attr(not(feature = "workbench"), allow(dead_code, reason = "only a survey reads it"))]
    sheet: usize,
    header: Header,
    /// The row that the user sees, for each order.
    pub(crate) rows: Arc<Vec<u32>>,
    pub(crate) labels: Arc<Labels>,
    pub(crate) quantities: Arc<Amounts>,
    /// What the header or the cells say that quantities are in.
    pub(crate) unit: Option<&'static str>,
    /// A unit that the book shows elsewhere, which may be about something else.
    pub(crate) listed_unit: Option<&'static str>,
    /// Whether its quantities are written with a decimal comma.
    pub(crate) has_decimal_commas: bool,
    pub(crate) values_have_decimal_commas: bool,
    pub(crate) dues: Arc<Dues>,
    pub(crate) firm: Option<Arc<Vec<bool>>>,
    /// The values, or why there are none. That is a problem only for a run that needs them.
    pub(crate) values: Result<Arc<Amounts>, Problem>,
    /// What the values are in, if the book shows one currency.
    pub(crate) currency: Option<String>,
    pub(crate) demands: Arc<Demands>,
    pub(crate) terms: Arc<Terms>,
    skipped: Arc<Vec<Skipped>>,
    left_out: Arc<LeftOut>,
    pub(crate) notes: Notes,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Dues {
    /// `are_seconds` if the user has said that they count from the plant's start.
    Numbers {
        amounts: Amounts,
        are_seconds: bool,
    },
    Dates(Vec<Stamp>),
}

impl Dues {
    /// Whether they are dates, and each is the first of its month.
    fn are_all_firsts(&self) -> bool {
        let is_first = |stamp: &Stamp| date_at(stamp.wall).day() == 1;
        matches!(self, Self::Dates(stamps) if !stamps.is_empty() && stamps.iter().all(is_first))
    }
}

impl Book {
    /// Reads the file at `path`, whose kind is told from its content.
    ///
    /// # Errors
    ///
    /// The same as [`Book::read`].
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Problem> {
        let (file, name) = open_file(path.as_ref())?;
        Ok(Self { path: path.as_ref().canonicalize().ok(), ..Self::read(file, &name, options)? })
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
        let name = printable(name);
        let spelling = options.check()?;
        let book =
            open(source, options, &spelling).and_then(|file| read(file, &name, options, &spelling));
        book.map_err(|problem| sheets::lock_file(&name).unwrap_or(problem).in_book(&name, ','))
    }

    /// The same for `rows` of texts, of which the first has the headers. They are read as the cells of
    /// a text file are.
    ///
    /// ```
    /// let rows = [["Order", "Tons", "Due"], ["A", "12.5", "2027-03-05"]];
    /// let book = duely::book::Book::from_rows(rows, "orders", &Default::default())?;
    /// assert_eq!(book.len(), 1);
    /// # Ok::<(), duely::Problem>(())
    /// ```
    pub fn from_rows(
        rows: impl IntoIterator<Item: IntoIterator<Item: ToString>>,
        name: &str,
        options: &Options,
    ) -> Result<Self, Problem> {
        let texts =
            rows.into_iter().map(|row| row.into_iter().map(|cell| cell.to_string()).collect());
        Self::from_frame(&sheets::frame::TextRows::new(texts.collect()), name, options)
    }

    /// The same for columns in memory, whose cells may be known for numbers or dates.
    pub fn from_frame(frame: &dyn Frame, name: &str, options: &Options) -> Result<Self, Problem> {
        let name = printable(name);
        let spelling = options.check()?;
        let book =
            sheets::frame::open(frame).and_then(|file| read(file, &name, options, &spelling));
        book.map_err(|problem| problem.in_book(&name, ','))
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
        for texts in self.labels.all() {
            texts.prefetch(indices);
        }
        sheets::prefetch(&self.rows, indices.iter().copied());
        if let Ok(values) = &self.values {
            sheets::prefetch(&values.units, indices.iter().copied());
        }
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

    // What is said of the file and its columns comes before what is said of the cells.
    let mut notes = file.origin.notes;
    if let (Some(sheet), None) = (&layout.sheet.name, &options.sheet) {
        notes.assume(format!("The orders are on sheet {}.", quoted(sheet)));
    }
    if file.origin.hides_formats && book.unit.is_none() {
        notes.assume("In this kind of file, a unit that only a cell's format shows is not seen.");
    }
    if file.origin.may_show_months && book.dues.are_all_firsts() {
        notes.warn(
            "Each due date is the first of a month, in a format that shows only the month in China or Japan. They are planned for that day.",
            "If the month's end is meant, give the cells a format such as yyyy-mm.",
        );
    }
    layout.explain(&mut notes);
    notes.append(&mut book.notes);
    book.notes = notes;
    Ok(book)
}
