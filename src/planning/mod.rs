//! Plans an order book for a plant.
//!
//! ```
//! use duely::book::Book;
//! use duely::planning::{self, Options};
//! use duely::plant::Plant;
//!
//! let csv = "id,quantity,due\nA,900,2027-03-01\nB,400,2027-03-01\nC,500,2027-03-01\n";
//! let book = Book::read(std::io::Cursor::new(csv), "orders.csv", &Default::default())?;
//! let plant = Plant::default().start("2027-03-01 08:00")?.rate("60t/h")?;
//!
//! let plan = planning::plan(&book, &plant, Options::default())?;
//! let last = plan.accepted().last().unwrap();
//! assert_eq!(last.id(), "C");
//! assert_eq!(last.end().unwrap().to_string(), "2027-03-01T23:00:00+00:00");
//! # Ok::<(), duely::Problem>(())
//! ```
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the reports use the rest"))]

mod aim;
mod decisions;
mod draft;
mod engine;
pub(crate) mod fields;
mod keep;
mod layout;
pub(crate) mod model;
mod options;
mod plan;
pub(crate) mod plant_file;
#[cfg(feature = "workbench")]
pub(crate) mod resume;
mod room;
mod rules;
mod settings;
pub(crate) mod time;
mod timetable;
mod transfer;
pub(crate) mod units;

pub use aim::Objective;
#[cfg(feature = "report")]
pub(crate) use decisions::Standing;
pub use keep::{Changes, EarlierPlan};
pub use options::Options;
pub use plan::{Entry, Merit, Plan, PriorityMerit, SecondMerit, Totals};
pub use plant_file::{Description, PlantFile};
pub use rules::load::Load;
pub use rules::quote::{Quote, Quoted};
pub use rules::reason::Reason;
pub use rules::whatif::WhatIf;
pub use settings::Settings;
pub use time::Time;

use crate::book::Book;
use crate::notation::Problem;
use crate::plant::Plant;
use crate::threads;
use draft::Brief;
use rules::doubts;

/// The best plan for `book` on `plant`, in O(n log n) time and that of any search.
///
/// # Errors
///
/// If the plant's settings do not suit the book, an order to keep cannot be told from another, an
/// order to take, drop or run is not there, the objective is value and the book has none, or the
/// promises cannot all be on time and that is not allowed.
pub fn plan(book: &Book, plant: &Plant, options: Options<'_>) -> Result<Plan<'static>, Problem> {
    let brief = Brief::new(book, plant, &options)?;
    let solve = || brief.solve(options.observer);
    let (draft, may_part) =
        threads::both(book.len() > 5000, solve, || doubts::may_part_orders(book));
    Ok(draft?.finish(may_part))
}
