//! Exact order acceptance for production lines.
//!
//! Each [`Order`] has a quantity and a due date, and an accepted order must be on time.
//! [`plan`] rejects as few as possible and says when each accepted order runs; [`count`] gives
//! their number alone. [`maximize`] finds the most valuable plan instead. In scheduling notation
//! these are 1||ΣUj and 1||ΣwjUj. [`sequencing`] adds lines, release dates and changeovers.
//!
//! ```
//! use duely::Order;
//!
//! let orders = [(6, 8), (4, 9), (7, 15), (8, 20), (3, 21), (5, 22)];
//! let orders = orders.map(|(quantity, due)| Order::new(quantity, due));
//!
//! let plan = duely::plan(&orders)?;
//! assert_eq!(plan.accepted().len(), 4);
//! assert_eq!(plan.rejected(), [0, 3]);
//! # Ok::<(), duely::Error>(())
//! ```
//!
//! With `default-features = false` the crate is this solver alone, with no dependencies. Each
//! feature adds modules, and all are on by default:
//!
//! | feature | modules | what they do |
//! | --- | --- | --- |
//! | `contest` | `contest` | answer the text format of UVa problem 1153 |
//! | `book` | `book` | read an order book from CSV or a workbook |
//! | `planning` | `plant`, `planning` | describe a line, and plan a book on it with real dates |
//! | `report` | `report` | write a plan as a table, CSV, JSON, a workbook or a page |
//! | `cli` | | the `duely` command |
//! | `workbench` | | its `open`, which serves a page to plan on |

#[cfg(feature = "book")]
pub mod book;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "contest")]
pub mod contest;
#[cfg(feature = "book")]
mod notation;
#[cfg(feature = "planning")]
pub mod planning;
#[cfg(feature = "planning")]
pub mod plant;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "book")]
mod settings;
#[cfg(feature = "book")]
mod sheets;
mod solver;
mod threads;
#[cfg(feature = "workbench")]
mod workbench;

/// The program itself, which the Python package also installs. It may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::run_command;

#[cfg(fuzzing)]
pub use notation::fuzzing;
#[cfg(feature = "book")]
pub use notation::{Decimal, Problem, ProblemKind, Wording};
pub use solver::{
    Error, MAX_ORDERS, Maximum, Order, Plan, Progress, Search, Slot, Stop, count, count_pairs,
    maximize, plan, sequencing,
};
