//! Numbers, dates and complaints as people write them: the words that books and plants share.
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the later layers use the rest"))]

pub(crate) mod date;
pub(crate) mod date_format;
mod decimal;
mod diagnostic;
mod east_asian;
#[cfg(fuzzing)]
pub mod fuzzing;
pub(crate) mod number;
pub(crate) mod period;
pub(crate) mod span;
pub(crate) mod stamp;
pub(crate) mod terms;
pub(crate) mod text;
pub(crate) mod unit;
pub(crate) mod vocabulary;

pub use decimal::Decimal;
#[cfg(feature = "planning")]
pub(crate) use diagnostic::Code;
pub(crate) use diagnostic::{
    Argument, Choice, Diagnostic, MarkedRow, Notes, Part, Phrase, Remedy, phrase,
};
pub use diagnostic::{Problem, ProblemKind, Wording};
