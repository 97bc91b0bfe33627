use std::fmt;

/// Why some lines and orders have no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An order is on a line that is not there, or on one line twice.
    #[non_exhaustive]
    BadLine {
        /// Its index.
        order: usize,
    },
    /// A line's changeovers do not reach to its last product, or to that of an order on it.
    #[non_exhaustive]
    BadProduct {
        /// Its index.
        line: usize,
    },
    /// The orders, or the lines that they name, are more than [`MAX_ORDERS`](crate::MAX_ORDERS).
    TooManyOrders,
    /// The orders would take more than 2⁶⁰ in a row, with their releases and changeovers.
    TooMuchTime,
    /// The values, with twice the most that lateness could cost, add up to more than `u64::MAX`.
    TooMuchValue,
    /// No plan was found that has every firm order on time.
    #[non_exhaustive]
    FirmOrdersLate {
        /// Whether it is certain that there is none.
        is_proven: bool,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadLine { order } => {
                write!(f, "order {order} is on an unknown line, or on one twice")
            }
            Self::BadProduct { line } => {
                write!(f, "line {line} has no changeovers for one of its products")
            }
            Self::TooManyOrders => {
                write!(f, "the orders are past the limit of {}", crate::solver::MAX_ORDERS)
            }
            Self::TooMuchTime => f.write_str("the times add up to more than 2^60"),
            Self::TooMuchValue => {
                write!(f, "the values and late costs add up to more than {}", u64::MAX)
            }
            Self::FirmOrdersLate { is_proven: true } => {
                f.write_str("the firm orders cannot all be on time")
            }
            Self::FirmOrdersLate { is_proven: false } => {
                f.write_str("no place was found for the firm orders, though there may be one")
            }
        }
    }
}

impl std::error::Error for Error {}
