//! What can go wrong with a contest input, and the words for it.

use std::{fmt, io};

use crate::MAX_ORDERS;

/// Why not every case was answered.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input could not be read.
    Read(io::Error),
    /// The output could not be written.
    Write(io::Error),
    /// The input is not in the contest format.
    Malformed(Malformed),
}

/// A fault in the input. It displays as the line and what was found there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    line: u64,
    fault: Box<Fault>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Empty,
    NotANumber(String),
    NumberTooLarge(String),
    TooManyOrders(u64),
    LoneNumber { found: u64, place: Place },
    MissingOrders(Place),
    MissingCases { found: u64, declared: u64 },
    LeftOver { found: u64, cases: u64 },
}

/// How far the reading of a case has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub case: u64,
    /// The line of the case's count.
    pub line: u64,
    pub declared: usize,
    pub read: usize,
}

impl Fault {
    #[cold]
    pub(super) fn at(self, line: u64) -> Error {
        Error::Malformed(Malformed { line, fault: Box::new(self) })
    }
}

impl Malformed {
    /// The line at fault, counting from 1.
    #[must_use]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What to do about it.
    #[must_use]
    pub fn help(&self) -> String {
        match *self.fault {
            Fault::Empty => "give a count of cases, then for each case a count of orders and a line `QUANTITY DUE` for each".into(),
            Fault::NotANumber(_) => "write whole numbers of 0 or more, in digits alone; for a spreadsheet, use `duely plan`".into(),
            Fault::NumberTooLarge(_) => "use a larger unit, or look for a missing space".into(),
            Fault::TooManyOrders(_) => "correct the count, or split the case".into(),
            Fault::LoneNumber { place, .. } if place.line == self.line => {
                "if this line is an order, the case before it has more orders than its count says".into()
            }
            Fault::LoneNumber { place, .. } => format!(
                "write the order's quantity and due date on one line, or correct the count on line {}",
                place.line
            ),
            Fault::MissingOrders(place) => {
                format!("add the missing orders, or correct the count on line {}", place.line)
            }
            Fault::MissingCases { .. } => "add the missing cases, or correct the first number".into(),
            Fault::LeftOver { .. } => "remove it, or correct the count of cases or of the last case's orders".into(),
        }
    }
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        match &*self.fault {
            Fault::Empty => write!(f, "the input is empty"),
            Fault::NotANumber(word) => write!(f, "found {word:?} where a number belongs"),
            Fault::NumberTooLarge(word) => write!(f, "{word} is past the limit of 10^18"),
            Fault::TooManyOrders(found) => {
                write!(f, "a count of {found} orders is past the limit of {MAX_ORDERS} a case")
            }
            Fault::LoneNumber { found, place: Place { case, declared, read, .. } } => write!(
                f,
                "found the lone number {found} where order {} of {declared} in case {case} belongs",
                read + 1
            ),
            Fault::MissingOrders(Place { case, declared, read, .. }) => {
                write!(f, "the input ends after {read} of the {declared} orders of case {case}")
            }
            Fault::MissingCases { found, declared } => {
                write!(f, "the input ends after {found} of {declared} cases")
            }
            Fault::LeftOver { found, cases } => {
                write!(f, "found {found} left over after the last case (of {cases})")
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => write!(f, "cannot read the input: {error}"),
            Self::Write(error) => write!(f, "cannot write the answers: {error}"),
            Self::Malformed(malformed) => malformed.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
