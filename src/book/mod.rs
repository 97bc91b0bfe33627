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
mod column;
mod day_order;
mod dues;
mod faults;
mod header;
mod numbers;
mod options;
mod reading;
mod remarks;
mod search;
pub(crate) mod sheets;
mod table;
mod totals;
mod units;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

pub(crate) use amounts::Amounts;
pub(crate) use column::Texts;
pub(crate) use dues::Dues;
pub use faults::Skipped;
#[cfg(feature = "planning")]
pub(crate) use options::Checked;
pub use options::Options;
#[cfg(feature = "planning")]
pub(crate) use totals::is_label;

use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};

/// The orders of one file, typed and checked.
#[derive(Debug)]
pub struct Book {
    pub(crate) name: String,
    /// The row that the user sees, for each order.
    pub(crate) rows: Vec<u32>,
    /// An order with no id of its own has its row number.
    pub(crate) ids: Texts,
    pub(crate) has_numbered_rows: bool,
    pub(crate) customers: Option<Texts>,
    pub(crate) quantities: Amounts,
    /// What the header or the cells say that quantities are in.
    pub(crate) unit: Option<&'static str>,
    pub(crate) dues: Dues,
    pub(crate) firm: Option<Vec<bool>>,
    /// The values, or why there are none. That is a problem only for a run that needs them.
    pub(crate) values: Result<Amounts, Problem>,
    skipped: Vec<Skipped>,
    pub(crate) assumptions: Vec<String>,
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
        let name = printable(name);
        reading::read(source, &name, options, &options.check()?)
            .map_err(|problem| problem.within(name))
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
        self.customers.iter().chain([&self.ids]).for_each(|texts| texts.prefetch(indices));
        column::prefetch(&self.rows, indices.iter().copied());
        self.values
            .iter()
            .for_each(|values| column::prefetch(&values.units, indices.iter().copied()));
    }
}

/// The file, and the name that messages call it by.
pub(crate) fn open_file(path: &Path) -> Result<(File, String), Problem> {
    let name = printable(&path.display().to_string()).into_owned();
    match File::open(path) {
        Ok(file) => Ok((file, name)),
        Err(error) => Err(ProblemKind::Unreadable
            .problem(format!("cannot open {name}: {error}"), "check the file's name")),
    }
}
