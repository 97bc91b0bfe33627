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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyOrders { found } => {
                write!(f, "{found} orders are more than the limit of {MAX_ORDERS}")
            }
        }
    }
}

impl std::error::Error for Error {}
