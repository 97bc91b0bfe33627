//! What simpler ways of planning would accept, to compare a plan with.

use std::collections::HashSet;

use super::{Plan, Totals};
use crate::notation::Decimal;
use crate::planning::Objective;
use crate::planning::decisions::{Decisions, Sequences};
use crate::planning::units::OrderId;

impl Plan<'_> {
    /// What would be accepted by taking the firm orders, and then each other one in the book's order
    /// if it still fits. Takes O(n log n) time.
    #[must_use]
    pub fn first_come_first_served(&self) -> Totals {
        self.first_fit(|index| index as u64)
    }

    /// The same, by the `rank` of each order's index from the lowest up.
    fn first_fit(&self, rank: impl Fn(usize) -> u64) -> Totals {
        self.totals_of(
            &self.engine.first_fit(&self.promised, &|order| rank(self.model.index(order))),
        )
    }

    /// What would be on time with other `sequences`, and the same broken promises.
    pub(super) fn totals_of(&self, sequences: &Sequences) -> Totals {
        let late: HashSet<OrderId> = self.late().flat_map(|entry| entry.orders()).collect();
        let Decisions { running, frozen, waived, .. } = &self.decisions;
        let orders =
            sequences.iter().chain(frozen).flatten().chain(running.iter().flatten()).chain(waived);
        Totals::of(&self.model, orders.copied().filter(|order| !late.contains(order)))
    }

    /// Under the default objective, by how much a quick plan is worth more, if that is over 1%.
    pub(crate) fn value_forgone(&self) -> Option<Decimal> {
        let is_default = self.merit.objective == Objective::Orders
            && self.merit.then.is_none()
            && self.priorities.is_empty()
            && !self.model.has_late_costs();
        if !is_default || self.rejected.is_empty() {
            return None;
        }
        let values = self.book().values.as_ref().ok()?;
        let value = |index: usize| values.units[index] as f64;
        let per_unit =
            |index: usize| value(index) / self.book().quantities.units[index].max(1) as f64;
        // The bits of floats that are not negative sort as they do, so the highest worth comes first.
        let greedy =
            |worth: &dyn Fn(usize) -> f64| self.first_fit(|index| !worth(index).to_bits()).value;

        let ours = self.accepted_totals.value?;
        let more = greedy(&per_unit).max(greedy(&value))?.minus(ours)?;
        (more.units() * 100 > ours.units()).then_some(more)
    }
}
