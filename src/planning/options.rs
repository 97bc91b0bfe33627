use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use super::EarlierPlan;
use crate::notation::Decimal;
use crate::solver::Search;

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

type Observer<'a> = Box<dyn FnMut(Decimal, Decimal) -> ControlFlow<()> + 'a>;

/// What to plan for. The default is the fewest rejections.
///
/// ```
/// use std::time::Duration;
/// use duely::planning::{Objective, Options};
///
/// let options = Options::default().maximize(Objective::Value).time_limit(Duration::from_secs(60));
/// ```
#[derive(Default)]
pub struct Options<'a> {
    pub(super) objective: Objective,
    pub(super) keep: Option<&'a EarlierPlan>,
    search: Search<'a>,
    observer: Option<Observer<'a>>,
}

impl<'a> Options<'a> {
    /// Sets the objective. Value and quantity need a [search](crate::maximize), which may stop before
    /// it has proven its plan.
    #[must_use]
    pub fn maximize(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Makes firm the orders that `earlier` accepted, matched by id.
    #[must_use]
    pub fn keep(self, earlier: &'a EarlierPlan) -> Self {
        Self { keep: Some(earlier), ..self }
    }

    /// Ends a search after this long. The default is 10 seconds.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { search: self.search.time_limit(time_limit), ..self }
    }

    /// During a search, calls `observer` every few milliseconds with what the best plan achieves and
    /// with the bound. It can end the search by returning `Break`.
    #[must_use]
    pub fn observe(self, observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()> + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// The search, for an objective with `scale` decimals.
    pub(super) fn into_search(self, scale: u32) -> Search<'a> {
        let Some(mut observer) = self.observer else { return self.search };
        self.search.observe(move |progress| {
            observer(Decimal::new(progress.achieved, scale), Decimal::new(progress.bound, scale))
        })
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("objective", &self.objective)
            .field("search", &self.search)
            .finish_non_exhaustive()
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
