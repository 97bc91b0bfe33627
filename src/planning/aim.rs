//! What a plan is to have the most of, and how long to search for it.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use crate::notation::Decimal;

/// What a plan has the most of. It displays as it is named in JSON.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// Accepted orders, which is the fewest rejections.
    #[default]
    Orders,
    /// The accepted orders' value.
    Value,
    /// The accepted orders' quantity.
    Quantity,
}

pub(super) type Observer<'a> = Box<dyn FnMut(Decimal, Decimal) -> ControlFlow<()> + 'a>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Aim {
    pub objective: Objective,
    pub then: Option<Objective>,
    pub time_limit: Option<Duration>,
    /// A search ends within this many percent of its bound.
    pub gap: f64,
}

impl Objective {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Orders => "orders",
            Self::Value => "value",
            Self::Quantity => "quantity",
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
