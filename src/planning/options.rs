use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use super::EarlierPlan;
use super::aim::{Aim, Objective, Observer};
use crate::notation::Decimal;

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
    pub(super) aim: Aim,
    pub(super) keep: Option<&'a EarlierPlan>,
    pub(super) wishes: Wishes,
    pub(super) observer: Option<Observer<'a>>,
}

/// What the planner wants of single orders and promises.
#[derive(Clone, Debug, Default)]
pub(super) struct Wishes {
    pub allows_late: bool,
    pub spreads: bool,
    pub reshuffles: bool,
    pub prefer: Vec<String>,
    pub running: Vec<String>,
    pub take: Vec<String>,
    pub drop: Vec<String>,
}

impl<'a> Options<'a> {
    /// Sets the objective. Value and quantity need a [search](crate::maximize), which may stop before
    /// it has proven its plan.
    #[must_use]
    pub fn maximize(self, objective: Objective) -> Self {
        Self { aim: Aim { objective, ..self.aim }, ..self }
    }

    /// Among the plans with the fewest rejections, has the most value or quantity. It needs a search.
    #[must_use]
    pub fn then(self, objective: Objective) -> Self {
        Self { aim: Aim { then: Some(objective), ..self.aim }, ..self }
    }

    /// Plans even when the promises cannot all be on time. The best set of them is, each other one
    /// gets the earliest date that it can, and new orders fill the room that is left.
    #[must_use]
    pub fn allow_late(mut self, allows_late: bool) -> Self {
        self.wishes.allows_late = allows_late;
        self
    }

    /// As [`allow_late`](Self::allow_late), but the delay is shared: the longest is as short as can be, and then the
    /// total.
    #[must_use]
    pub fn spread(mut self, spreads: bool) -> Self {
        self.wishes.spreads = spreads;
        self
    }

    /// Puts the orders that `which` means to [`take`](Self::take) before every priority. It promises nothing.
    #[must_use]
    pub fn prefer(mut self, which: impl Into<String>) -> Self {
        self.wishes.prefer.push(which.into());
        self
    }

    /// Lets the orders of a kept plan move at no price, so that only its promises are kept.
    #[must_use]
    pub fn reshuffle(mut self, reshuffles: bool) -> Self {
        self.wishes.reshuffles = reshuffles;
        self
    }

    /// The order with this id is on a line now. It is promised, and runs first. `SO-1@Mill 2` also says
    /// which line, and each line can have one.
    #[must_use]
    pub fn running(mut self, id: impl Into<String>) -> Self {
        self.wishes.running.push(id.into());
        self
    }

    /// Makes firm the orders with an id, or those that pass a test such as `customer=Acme`. The column
    /// is the id, the customer, the product or a carried one; [`Settings`](super::Settings) can test any.
    #[must_use]
    pub fn take(mut self, which: impl Into<String>) -> Self {
        self.wishes.take.push(which.into());
        self
    }

    /// Rejects the orders that `which` means to [`take`](Self::take), even if they are promised.
    #[must_use]
    pub fn drop(mut self, which: impl Into<String>) -> Self {
        self.wishes.drop.push(which.into());
        self
    }

    /// Makes firm the orders that `earlier` accepted or made late, matched by id. The plan is then a repair of that
    /// one: its orders move only for a real gain.
    #[must_use]
    pub fn keep(self, earlier: &'a EarlierPlan) -> Self {
        Self { keep: Some(earlier), ..self }
    }

    /// Ends a search after this long. The default is 10 seconds, or until a search for sequences has
    /// stopped gaining.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { aim: Aim { time_limit: Some(time_limit), ..self.aim }, ..self }
    }

    /// Ends a search once its plan is within this many percent of the bound.
    #[must_use]
    pub fn gap(self, percent: f64) -> Self {
        Self { aim: Aim { gap: percent, ..self.aim }, ..self }
    }

    /// During a search, calls `observer` every few milliseconds with what the best plan achieves and
    /// with the bound. It can end the search by returning `Break`.
    #[must_use]
    pub fn observe(self, observer: impl FnMut(Decimal, Decimal) -> ControlFlow<()> + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("aim", &self.aim)
            .field("wishes", &self.wishes)
            .finish_non_exhaustive()
    }
}
