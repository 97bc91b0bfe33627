use std::fmt;

use super::MAX_ORDERS;

/// Why a slice of orders has no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There are more than [`MAX_ORDERS`] orders.
    #[non_exhaustive]
    TooManyOrders {
        /// How many there are.
        found: usize,
    },
    /// The values add up to more than `u64::MAX`.
    TooMuchValue,
    /// The firm orders cannot all be on time.
    #[non_exhaustive]
    FirmOrdersLate {
        /// The first due date that fails.
        due: u64,
        /// By how much the firm quantity that is due by then exceeds it.
        shortfall: u128,
        /// The indices of the firm orders that are due by then.
        orders: Vec<usize>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooMuchValue => write!(f, "the values add up to more than {}", u64::MAX),
            Self::FirmOrdersLate { due, shortfall, .. } => {
                write!(f, "the firm orders that are due by {due} need {shortfall} more than that")
            }
            Self::TooManyOrders { found } => {
                write!(f, "{found} orders are more than the limit of {MAX_ORDERS}")
            }
        }
    }
}

impl std::error::Error for Error {}
