//! What a plan is to have the most of, and how long to search for it.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use crate::notation::{Decimal, Problem};
use crate::settings::Setting;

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

pub(crate) type Observer<'a> = Box<dyn FnMut(Decimal, Decimal) -> ControlFlow<()> + 'a>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Aim {
    pub objective: Objective,
    pub then: Option<Objective>,
    pub time_limit: Option<Duration>,
    /// A search ends within this many percent of its bound.
    pub gap: f64,
    /// Whether a search ends when it has stopped gaining, even with a time limit.
    pub is_brief: bool,
    /// How long a repair takes at most. If no promise may break, that counts from when they all have their places.
    pub repair_time: Option<Duration>,
}

impl Aim {
    pub fn briefly(self) -> Self {
        Self { is_brief: true, ..self }
    }
}

/// The objective that a `text` names, and any second one.
pub(super) fn objectives(text: &str) -> Result<(Objective, Option<Objective>), Problem> {
    match &text.replace(' ', "")[..] {
        "orders" => Ok((Objective::Orders, None)),
        "value" => Ok((Objective::Value, None)),
        "quantity" => Ok((Objective::Quantity, None)),
        "orders,value" => Ok((Objective::Orders, Some(Objective::Value))),
        "orders,quantity" => Ok((Objective::Orders, Some(Objective::Quantity))),
        _ => Err(Problem::invalid(
            text,
            Setting::Maximize,
            "give orders, value, quantity, orders,value or orders,quantity",
        )),
    }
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
