//! Exact order acceptance for one production line.
//!
//! Each [`Order`] has a quantity and a due date, and an accepted order must be on time.
//! [`plan`] rejects as few as possible and says when each accepted order runs; [`count`] gives
//! their number alone. In scheduling notation this is 1||ΣUj.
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
//! With `default-features = false` the crate is this solver alone, with no dependencies.

#[cfg(feature = "book")]
pub mod book;
#[cfg(feature = "contest")]
pub mod contest;
#[cfg(any(all(feature = "contest", unix), feature = "book"))]
mod helper;
#[cfg(feature = "book")]
mod notation;
#[cfg(feature = "planning")]
pub mod planning;
#[cfg(feature = "planning")]
pub mod plant;
#[cfg(feature = "report")]
pub mod report;
mod solver;

#[cfg(fuzzing)]
pub use notation::fuzzing;
#[cfg(feature = "book")]
pub use notation::{Decimal, Problem, ProblemKind};
pub use solver::{Error, MAX_ORDERS, Order, Plan, Slot, count, plan};
