//! Writes a plan as a table, CSV, JSON, a workbook or a page. `docs/reference/results.md` describes each.
//!
//! ```
//! use duely::report::{self, Destination};
//!
//! let csv = "id,quantity,due\nA,5,5\nB,2,6\n";
//! let book = duely::book::Book::read(std::io::Cursor::new(csv), "orders", &Default::default())?;
//! let plan = duely::planning::plan(&book, &Default::default(), Default::default())?;
//!
//! let mut output = Vec::new();
//! report::csv(&plan, Destination::Pipe, &mut output)?;
//! assert!(String::from_utf8(output)?.contains("B,3,accepted,2,6,0,2"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A function that takes a writer fails only if that does, or a text is too long for a workbook's cell.

pub(crate) mod columns;
mod csv;
pub(crate) mod files;
mod frame;
mod json;
mod load;
mod names;
pub(crate) mod page;
pub(crate) mod quote;
mod rows;
mod table;
mod whatif;
pub(crate) mod words;
mod workbook;

pub use self::csv::{Destination, csv};
pub use files::save;
pub use frame::{Values, frame};
pub use json::json;
pub use page::page;
pub use quote::{quote_csv, quote_json, quote_text, quoted_csv, quoted_json, quoted_text};
pub use table::{TableStyle, table};
pub use whatif::{whatif_csv, whatif_json, whatif_text};
pub use workbook::workbook;
