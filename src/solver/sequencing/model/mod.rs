//! The problem, what is asked of it, and the schedules that the methods work on.

mod cost;
mod gap_cache;
mod lateness;
mod line;
mod order;
mod problem;
mod route;
mod schedule;
mod task;

pub(super) use cost::{Score, Scored, Weights};
pub(super) use gap_cache::Preferences;
pub(crate) use lateness::Penalty;
#[cfg(feature = "planning")]
pub(crate) use line::Clock;
pub(super) use line::Product;
pub use line::{Changeovers, Line};
pub use order::Order;
pub(super) use order::problem;
#[cfg(feature = "planning")]
pub(crate) use problem::longest_rising;
pub(crate) use problem::{MAX_TIME, Problem, Sequences, Window};
#[cfg(feature = "planning")]
pub(super) use route::Gap;
pub(super) use route::Route;
pub(super) use schedule::{Place, Schedule};
pub(super) use task::add_worth;
pub(crate) use task::{Purpose, Task, Worth};
