use std::fmt;

use super::Pointer;
use super::text::quoted;

/// Why a book, a plant or a request was refused.
///
/// It displays as where the fault is and what was found there, and [`help`](Self::help) says what
/// to do. Both are safe to print: control characters in users' text are escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    kind: ProblemKind,
    message: String,
    help: String,
    pub(crate) pointer: Box<Pointer>,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A file cannot be read, or is not what it should be.
    Unreadable,
    /// The input has two readings, and an option must choose.
    Ambiguous,
    /// Some rows of a book are not orders.
    BadRows,
    /// The input is past a stated limit.
    Limit,
    /// A setting is missing, malformed or at odds with the book.
    Setting,
    /// The firm orders cannot all be on time.
    FirmOrdersLate,
}

impl ProblemKind {
    pub(crate) fn problem(self, message: impl Into<String>, help: impl Into<String>) -> Problem {
        Problem { kind: self, message: message.into(), help: help.into(), pointer: Box::default() }
    }
}

impl Problem {
    /// What kind of problem it is.
    #[must_use]
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// What to do about it. Options are named as the command's flags.
    #[must_use]
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The refusal of `text` as the value of a flag.
    pub(crate) fn invalid(text: &str, flag: &str, help: impl Into<String>) -> Self {
        ProblemKind::Setting.problem(format!("{} is not a valid --{flag}", quoted(text)), help)
    }

    pub(crate) fn pointing(self, pointer: Pointer) -> Self {
        Self { pointer: Box::new(pointer), ..self }
    }

    /// The same problem, as one with the setting `key`.
    pub(crate) fn about(mut self, key: &str) -> Self {
        self.pointer.setting = Some(key.into());
        self
    }

    /// The same problem, with a wider place in front of its message.
    pub(crate) fn within(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}, {}", self.message), ..self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}
