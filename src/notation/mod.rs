//! Numbers, dates and complaints as people write them: the words that books and plants share.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

pub(crate) mod date;
pub(crate) mod date_format;
mod decimal;
mod east_asian;
#[cfg(fuzzing)]
pub mod fuzzing;
mod notes;
pub(crate) mod number;
pub(crate) mod period;
mod pointer;
mod problem;
pub(crate) mod span;
pub(crate) mod stamp;
pub(crate) mod text;
pub(crate) mod unit;

pub use decimal::Decimal;
pub(crate) use notes::Notes;
pub(crate) use pointer::{Choice, MarkedRow, Pointer};
pub use problem::{Problem, ProblemKind};
