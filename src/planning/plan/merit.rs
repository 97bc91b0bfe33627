use super::Totals;
use crate::notation::Decimal;
use crate::planning::Objective;
use crate::planning::engine::{Goal, Shortfall};
use crate::solver::Stop;

/// How good a plan is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merit {
    /// What the plan has the most of.
    pub objective: Objective,
    /// How much of that it has.
    pub achieved: Decimal,
    /// No plan has more. It is `achieved` when the plan is proven optimal.
    pub bound: Decimal,
    /// Why the search ended early, or `None` if the plan is proven optimal.
    pub stop: Option<Stop>,
    /// Under another objective, what the plan with the fewest rejections would come to, unless that
    /// would take a search of its own.
    pub fewest_rejections: Option<Totals>,
    /// The second objective, if there is one.
    pub then: Option<SecondMerit>,
}

/// How good a plan is known to be among those with the fewest rejections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SecondMerit {
    /// What the plan has the most of, among those.
    pub objective: Objective,
    /// How much of that it has.
    pub achieved: Decimal,
    /// None of them has more.
    pub bound: Decimal,
}

impl Merit {
    /// That of a plan that comes to `totals`.
    pub(super) fn new(goal: &Goal<'_>, totals: Totals, shortfall: Shortfall) -> Self {
        let figures = |objective: Objective, gap: u64| {
            let achieved = match objective {
                Objective::Orders => Decimal::from(totals.orders as u64),
                Objective::Quantity => totals.quantity,
                Objective::Value => totals.value.unwrap_or_default(),
            };
            let bound = Decimal::new(achieved.units() + i128::from(gap), achieved.scale());
            SecondMerit { objective, achieved, bound }
        };
        let SecondMerit { objective, achieved, bound } =
            figures(goal.objective, shortfall.gap.0[0]);
        let then = goal.then.map(|then| figures(then, shortfall.gap.0[1]));
        Self { objective, achieved, bound, stop: shortfall.stop, fewest_rejections: None, then }
    }
}
