//! Runs the solvers for a goal: within its time, in its units, and under its observer's eye.

use std::ops::ControlFlow;

use super::{Choice, Goal, Level, Shortfall};
use crate::notation::Decimal;
use crate::planning::aim::{Aim, Objective};
use crate::planning::units::OrderId;
use crate::solver::sequencing::{self, Grace, Sequences, Task};
use crate::solver::{Instance, Search, Stop, share_of};

impl Goal<'_> {
    /// The second objective, if a search is to break the first's ties by it.
    fn tie_break(&self) -> Option<Objective> {
        if self.weights.is_none() { self.then } else { None }
    }

    /// The decimals of a search's progress, unless its weights make that no objective.
    fn progress_scale(&self) -> Option<u32> {
        match self.weights.as_deref() {
            None | Some([(Level::Priority(_), _)]) => Some(self.scale(self.objective)),
            _ => None,
        }
    }

    /// Whether each job, which is one of the `orders`, is accepted. A search may take this `share` of
    /// the time that is left.
    pub(in crate::planning::engine) fn choose(
        &mut self,
        instance: &Instance,
        orders: &[OrderId],
        share: f64,
    ) -> (Vec<bool>, Shortfall) {
        if self.weights.is_none() && self.then.unwrap_or(self.objective) == Objective::Orders {
            return (instance.fewest_rejections(), Shortfall::default());
        }
        let worths = |which: usize| -> Vec<u64> {
            orders.iter().map(|&order| self.worth(order).0[which]).collect()
        };
        let first = worths(0);
        if self.tie_break().is_some() {
            return self.break_ties(instance, &first, &worths(1), share);
        }
        let found = instance.most_value(&first, self.for_the_objective(share));
        (found.accepted, self.shortfall([found.bound - found.achieved, 0], found.stop))
    }

    /// The same for a plant, in a task with this goal's [`worth`](Self::worth), from a `start` on.
    pub(in crate::planning::engine) fn sequence(
        &mut self,
        task: &Task<'_>,
        grace: Option<&Grace>,
        start: &Sequences,
        share: f64,
    ) -> Choice {
        if self.tie_break().is_some()
            && let Some(reduced) = task.reduce()
        {
            let [counts, values] = [0, 1].map(|which| reduced.worths(task, which));
            let (accepted, shortfall) = self.break_ties(&reduced.instance, &counts, &values, share);
            let mut sequences = reduced.sequences(task, &accepted);
            if let Some(grace) = grace {
                sequences =
                    sequencing::lessen_lateness(task, grace, sequences, self.counting(1, share));
            }
            return Choice { sequences, shortfall };
        }
        let limits = self.for_the_objective(share);
        let found = match grace {
            Some(grace) => sequencing::search_with_grace(task, grace, start, limits),
            None => sequencing::search(task, start, limits),
        };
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
            let of_accepted = figures.iter().zip(accepted).filter(|&(_, &is_accepted)| is_accepted);
            of_accepted.map(|(figure, _)| figure).sum()
        };
        let first = instance.best(counts, self.search(share / 2.0, None, |orders| orders));
        let most = first.achieved;
        let orders: u64 = counts.iter().sum();
        let total: u64 = values.iter().sum();
        let scale = self.then.map(|then| self.scale(then));
        let mut stop = first.stop;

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

    /// A search for the objective, which may take this `share` of the time that is left.
    pub(in crate::planning::engine) fn for_the_objective(&mut self, share: f64) -> Search<'_> {
        self.search(share, self.progress_scale(), |units| units)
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
        let mut search =
            Search::default().time_limit(share_of(self.time_left(), share * self.share));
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
            // The gap ends only one search. Those that follow are for less lateness.
            let closes_gap = scale.is_some()
                && !*has_closed_gap
                && achieved < bound
                && 100.0 * (bound - achieved) as f64 <= *gap * bound as f64;
            *has_closed_gap |= closes_gap;
            if closes_gap { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    /// Why the last search has ended, given its own `stop`. It cannot tell that the gap was what ended it.
    pub(in crate::planning::engine) fn why_it_stopped(
        &mut self,
        stop: Option<Stop>,
    ) -> Option<Stop> {
        if std::mem::take(&mut self.has_closed_gap) { Some(Stop::Gap) } else { stop }
    }

    /// The shortfall of the search that has just ended.
    fn shortfall(&mut self, gaps: [u64; 2], stop: Option<Stop>) -> Shortfall {
        Shortfall::new(gaps.into(), self.why_it_stopped(stop))
    }
}
