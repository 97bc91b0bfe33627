//! Numbers, dates and complaints as people write them: the words that books and plants share.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

pub(crate) mod date;
mod decimal;
#[cfg(fuzzing)]
pub mod fuzzing;
pub(crate) mod number;
mod problem;
pub(crate) mod stamp;
pub(crate) mod text;
pub(crate) mod unit;

pub use decimal::Decimal;
pub use problem::{Problem, ProblemKind};
