//! Chooses the accepted orders under an objective, and says how good that choice is known to be.

use std::time::{Duration, Instant};

use super::options::{Objective, Observer, Options};
use super::totals::Totals;
use crate::book::{Amounts, Book};
use crate::notation::{Decimal, Problem, ProblemKind};
use crate::solver::{Instance, Search, Stop};

/// How long a search runs unless it is told otherwise.
const USUAL_LIMIT: Duration = Duration::from_secs(10);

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
    /// Under another objective, what the plan with the fewest rejections would come to.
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

/// How far a choice may be from the best, in the smallest unit of what is summed.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortfall {
    pub units: u64,
    /// Why the search ended early.
    pub stop: Option<Stop>,
}

/// What to have the most of, and the time to find it in.
pub(super) struct Goal<'a> {
    objective: Objective,
    then: Option<Objective>,
    /// What is summed, by the first objective or the second.
    amounts: Option<&'a Amounts>,
    started: Instant,
    time_limit: Option<Duration>,
    observer: Option<Observer<'a>>,
}

impl<'a> Goal<'a> {
    pub fn new<'b: 'a>(book: &'a Book, options: &mut Options<'b>) -> Result<Self, Problem> {
        let Options { objective, then, time_limit, .. } = *options;
        if then.is_some_and(|then| objective != Objective::Orders || then == Objective::Orders) {
            let help = "give --maximize orders,value or orders,quantity";
            return Err(
                ProblemKind::Setting.problem("only value or quantity can follow orders", help)
            );
        }
        let amounts = match then.unwrap_or(objective) {
            Objective::Orders => None,
            Objective::Quantity => Some(&book.quantities),
            Objective::Value => {
                Some(book.values.as_ref().map_err(|problem| problem.clone().within(&book.name))?)
            }
        };
        let observer = options.observer.take().map(|observer| observer as Observer<'a>);
        Ok(Self { objective, then, amounts, started: Instant::now(), time_limit, observer })
    }

    /// Whether each job is accepted. `indices` says which order each is, and a search may take this
    /// `share` of the time that is left.
    pub fn choose(
        &mut self,
        instance: &Instance,
        indices: impl Iterator<Item = u32>,
        share: f64,
    ) -> (Vec<bool>, Shortfall) {
        let Some(amounts) = self.amounts else {
            return (instance.fewest_rejections(), Shortfall::default());
        };
        let values: Vec<u64> = indices.map(|index| amounts.units[index as usize] as u64).collect();
        if self.then.is_some() {
            return self.break_ties(instance, &values, share);
        }
        let found = instance.most_value(&values, self.search(share, |units| units));
        (found.accepted, Shortfall { units: found.bound - found.achieved, stop: found.stop })
    }

    /// The most value among the plans with the most orders.
    ///
    /// Each order gains a bonus. If the best plan then has the most orders, no other such plan is
    /// worth more. A bonus above the sum of the values makes that certain, and a smaller one nearly
    /// always does. Failing that the values lose their last bits, rounded up so that the bound holds.
    fn break_ties(
        &mut self,
        instance: &Instance,
        values: &[u64],
        share: f64,
    ) -> (Vec<bool>, Shortfall) {
        let count =
            |accepted: &[bool]| accepted.iter().filter(|&&is_accepted| is_accepted).count() as u64;
        let (most, total) = (count(&instance.fewest_rejections()), values.iter().sum::<u64>());
        for unit in (0..8).map(|bytes| 1u64 << (8 * bytes)) {
            let coarse = || values.iter().map(|value| value.div_ceil(unit));
            let sum: u64 = coarse().sum();
            let bonus = (sum + 1).min((u64::MAX - sum) / (values.len() as u64).max(1));
            let without_bonus = move |worth: u64| {
                worth.saturating_sub(most * bonus).saturating_mul(unit).min(total)
            };

            let worths: Vec<u64> = coarse().map(|value| value + bonus).collect();
            let found = instance.most_value(&worths, self.search(share, without_bonus));
            if count(&found.accepted) == most {
                let achieved: u64 = values
                    .iter()
                    .zip(&found.accepted)
                    .map(|(value, &is_accepted)| value * u64::from(is_accepted))
                    .sum();
                let units = without_bonus(found.bound) - achieved;
                let stop = found.stop.or(Some(Stop::DigitLimit)).filter(|_| units > 0);
                return (found.accepted, Shortfall { units, stop });
            }
        }
        unreachable!("values of one byte leave room for a bonus above their sum")
    }

    /// A search whose progress is shown as `units` makes it.
    fn search<'s>(&'s mut self, share: f64, units: impl Fn(u64) -> u64 + 's) -> Search<'s> {
        let left = self.time_limit.unwrap_or(USUAL_LIMIT).saturating_sub(self.started.elapsed());
        let limit =
            Duration::try_from_secs_f64(left.as_secs_f64() * share).unwrap_or(Duration::MAX);
        let (search, scale) =
            (Search::default().time_limit(limit), self.amounts.map_or(0, |amounts| amounts.scale));
        let Some(observer) = &mut self.observer else { return search };
        search.observe(move |progress| {
            let [achieved, bound] =
                [progress.achieved, progress.bound].map(|worth| Decimal::new(units(worth), scale));
            observer(achieved, bound)
        })
    }

    /// The merit of a plan that comes to `totals`.
    pub fn merit(
        &self,
        totals: Totals,
        shortfall: Shortfall,
        fewest_rejections: impl FnOnce() -> Totals,
    ) -> Merit {
        let figures = |objective: Objective| {
            let achieved = match objective {
                Objective::Orders => return [Decimal::from(totals.orders as u64); 2],
                Objective::Quantity => totals.quantity,
                Objective::Value => totals.value.unwrap_or_default(),
            };
            [
                achieved,
                Decimal::new(achieved.units() + i128::from(shortfall.units), achieved.scale()),
            ]
        };
        let second = |objective| {
            let [achieved, bound] = figures(objective);
            SecondMerit { objective, achieved, bound }
        };
        let (objective, [achieved, bound]) = (self.objective, figures(self.objective));
        let fewest_rejections = (objective != Objective::Orders).then(fewest_rejections);
        Merit {
            objective,
            achieved,
            bound,
            stop: shortfall.stop,
            fewest_rejections,
            then: self.then.map(second),
        }
    }

    /// The shortfall of a plan that was made in two steps. Had the first been better, any order that is
    /// `rejected` might have had room.
    pub fn combine(
        &self,
        first: Shortfall,
        second: Shortfall,
        rejected: impl Iterator<Item = usize>,
    ) -> Shortfall {
        match self.amounts.filter(|_| first.stop.is_some()) {
            Some(amounts) => {
                let rejected: u64 = rejected.map(|index| amounts.units[index] as u64).sum();
                Shortfall { units: first.units + rejected, ..first }
            }
            None => second,
        }
    }
}
