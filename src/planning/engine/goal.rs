//! What to have the most of, and the time to find it in.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::book::Amounts;
use crate::notation::{Decimal, Problem, ProblemKind, phrase};
use crate::planning::aim::{Aim, Objective, Observer};
use crate::planning::model::Model;
use crate::planning::units::{OrderId, Worth};
use crate::solver::sequencing::{self, Sequences, Task};
use crate::solver::{Instance, Search, Stop};

/// How long a search runs unless it is told otherwise.
const USUAL_LIMIT: Duration = Duration::from_secs(10);

/// Some sequences that are on time, and how far they may be from the best.
#[derive(Clone, Debug)]
pub(in crate::planning) struct Choice {
    pub sequences: Sequences,
    pub shortfall: Shortfall,
}

/// How far a choice may be from the best.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::planning) struct Shortfall {
    pub gap: Worth,
    /// Why the search ended early.
    pub stop: Option<Stop>,
}

pub(in crate::planning) struct Goal<'a> {
    pub model: &'a Model,
    pub objective: Objective,
    pub then: Option<Objective>,
    /// What is summed, by the first objective or the second.
    amounts: Option<&'a Amounts>,
    started: Instant,
    pub aim: Aim,
    has_closed_gap: bool,
    is_interrupted: bool,
    observer: Option<Observer<'a>>,
}

impl<'a> Goal<'a> {
    pub fn new<'b: 'a>(
        model: &'a Model,
        aim: Aim,
        observer: Option<Observer<'b>>,
    ) -> Result<Self, Problem> {
        let Aim { objective, then, .. } = aim;
        if then.is_some_and(|then| objective != Objective::Orders || then == Objective::Orders) {
            let help = phrase!("give " (Maximize = "orders,value") " or orders,quantity");
            return Err(
                ProblemKind::Setting.problem("only value or quantity can follow orders", help)
            );
        }
        let book = &model.book;
        let amounts = match (then.unwrap_or(objective), &book.values) {
            (Objective::Orders, _) => None,
            (Objective::Quantity, _) => Some(&*book.quantities),
            (Objective::Value, Ok(values)) => Some(&**values),
            (Objective::Value, Err(problem)) => {
                return Err(problem.clone().in_book(&book.name, ','));
            }
        };
        let observer = observer.map(|observer| observer as Observer<'a>);
        Ok(Self {
            model,
            objective,
            then,
            amounts,
            started: Instant::now(),
            aim,
            has_closed_gap: false,
            is_interrupted: false,
            observer,
        })
    }

    /// Whether the time has run out, or the observer has ended a search.
    pub fn is_over(&self) -> bool {
        self.is_interrupted || self.time_left().is_zero()
    }

    fn time_left(&self) -> Duration {
        self.aim.time_limit.unwrap_or(USUAL_LIMIT).saturating_sub(self.started.elapsed())
    }

    /// Whether values or quantities count.
    pub fn is_of_amounts(&self) -> bool {
        self.amounts.is_some()
    }

    fn amount(&self, order: OrderId) -> Option<u64> {
        Some(self.amounts?.units[self.model.index(order)].unsigned_abs())
    }

    pub fn worth(&self, order: OrderId) -> Worth {
        match (self.amount(order), self.then) {
            (Some(amount), None) => Worth([amount, 0]),
            (amount, _) => Worth([1, amount.unwrap_or(0)]),
        }
    }

    /// Whether each job, which is one of the `orders`, is accepted. A search may take this `share` of
    /// the time that is left.
    pub(super) fn choose(
        &mut self,
        instance: &Instance,
        orders: &[OrderId],
        share: f64,
    ) -> (Vec<bool>, Shortfall) {
        let Some(amounts) = self.amounts else {
            return (instance.fewest_rejections(), Shortfall::default());
        };
        let values: Vec<u64> =
            orders.iter().map(|&order| self.amount(order).unwrap_or(0)).collect();
        if self.then.is_some() {
            return self.break_ties(instance, &vec![1; values.len()], &values, share);
        }
        let found =
            instance.most_value(&values, self.search(share, Some(amounts.scale), |units| units));
        (found.accepted, self.shortfall([found.bound - found.achieved, 0], found.stop))
    }

    /// The same for a plant, in a task with this goal's [`worth`](Self::worth), from a `start` on.
    pub(super) fn sequence(&mut self, task: &Task<'_>, start: &Sequences, share: f64) -> Choice {
        if let Some(reduced) = self.then.and_then(|_| task.reduce()) {
            let [counts, values] = [0, 1].map(|which| reduced.worths(task, which));
            let (accepted, shortfall) = self.break_ties(&reduced.instance, &counts, &values, share);
            return Choice { sequences: reduced.sequences(task, &accepted), shortfall };
        }
        let scale = self.amounts.filter(|_| self.then.is_none()).map_or(0, |amounts| amounts.scale);
        let found = sequencing::search(task, start, self.search(share, Some(scale), |units| units));
        let gaps = [0, 1].map(|which| found.bound[which] - found.achieved[which]);
        Choice { sequences: found.sequences, shortfall: self.shortfall(gaps, found.stop) }
    }

    /// The most value among the plans with the most orders, of which each job has one of `counts`.
    ///
    /// Each order gains a bonus. If the best plan then has the most orders, no other such plan is
    /// worth more. A bonus above the sum of the values makes that certain, and a smaller one nearly
    /// always does. Failing that the values lose their last bits, rounded up so that the bound holds.
    fn break_ties(
        &mut self,
        instance: &Instance,
        counts: &[u64],
        values: &[u64],
        share: f64,
    ) -> (Vec<bool>, Shortfall) {
        let sum = |figures: &[u64], accepted: &[bool]| -> u64 {
            figures
                .iter()
                .zip(accepted)
                .map(|(figure, &is_accepted)| figure * u64::from(is_accepted))
                .sum()
        };
        let first = instance.best(counts, self.search(share / 2.0, None, |orders| orders));
        let (most, orders, total) =
            (first.achieved, counts.iter().sum::<u64>(), values.iter().sum::<u64>());
        let (scale, mut stop) = (self.amounts.map(|amounts| amounts.scale), first.stop);

        for unit in (0..8).map(|bytes| 1u64 << (8 * bytes)) {
            if stop.is_some() {
                break;
            }
            let coarse = || values.iter().map(|value| value.div_ceil(unit));
            let coarse_total: u64 = coarse().sum();
            let bonus = (coarse_total + 1).min((u64::MAX - coarse_total) / orders.max(1));
            let without_bonus = move |worth: u64| {
                worth.saturating_sub(most * bonus).saturating_mul(unit).min(total)
            };

            let worths: Vec<u64> =
                coarse().zip(counts).map(|(value, count)| value + count * bonus).collect();
            let found = instance.most_value(&worths, self.search(share, scale, without_bonus));
            if sum(counts, &found.accepted) == most {
                let gap = without_bonus(found.bound) - sum(values, &found.accepted);
                return (
                    found.accepted,
                    self.shortfall([0, gap], found.stop.or(Some(Stop::DigitLimit))),
                );
            }
            stop = found.stop;
        }
        let gaps = [first.bound - most, total - sum(values, &first.accepted)];
        (first.accepted, self.shortfall(gaps, stop.or(Some(Stop::DigitLimit))))
    }

    /// A search for the most orders on time, each of which has this `weight`. No gap ends it.
    pub fn counting(&mut self, weight: u64, share: f64) -> Search<'_> {
        self.search(share, None, move |worth| worth / weight)
    }

    /// A search whose progress is shown as `units` makes it. With a `scale` that is the objective, and
    /// the gap can end it.
    fn search<'s>(
        &'s mut self,
        share: f64,
        scale: Option<u32>,
        units: impl Fn(u64) -> u64 + 's,
    ) -> Search<'s> {
        let left = self.time_left();
        let limit =
            Duration::try_from_secs_f64(left.as_secs_f64() * share).unwrap_or(Duration::MAX);
        let mut search = Search::default().time_limit(limit);
        search.ends_without_gain = self.aim.time_limit.is_none() || self.aim.is_brief;

        let Self { aim: Aim { gap, .. }, has_closed_gap, is_interrupted, observer, .. } = self;
        search.observe(move |progress| {
            let [achieved, bound] = [progress.achieved, progress.bound].map(&units);
            if let Some(observer) = observer {
                let [achieved, bound] =
                    [achieved, bound].map(|units| Decimal::new(units, scale.unwrap_or(0)));
                let flow = observer(achieved, bound);
                *is_interrupted |= flow.is_break();
                flow?;
            }
            *has_closed_gap = scale.is_some()
                && achieved < bound
                && 100.0 * (bound - achieved) as f64 <= *gap * bound as f64;
            if *has_closed_gap { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    /// The shortfall of the search that has just ended.
    fn shortfall(&mut self, gaps: [u64; 2], stop: Option<Stop>) -> Shortfall {
        let stop = if std::mem::take(&mut self.has_closed_gap) { Some(Stop::Gap) } else { stop };
        Shortfall { gap: Worth(gaps), stop: stop.filter(|_| gaps != [0, 0]) }
    }

    /// The shortfall of a plan that was made in two steps. Had the first been better, any order that is
    /// `rejected` might have had room.
    pub fn combine(
        &self,
        first: Shortfall,
        second: Shortfall,
        rejected: impl Iterator<Item = OrderId>,
    ) -> Shortfall {
        if first.stop.is_none() {
            return second;
        }
        Shortfall { gap: rejected.map(|order| self.worth(order)).chain([first.gap]).sum(), ..first }
    }
}
