//! Who is late in a plan, what that costs and what it buys.

use std::collections::HashSet;

use super::{Entry, Plan, Totals};
use crate::notation::Decimal;
use crate::planning::units::OrderId;

impl Plan<'_> {
    /// The accepted orders that end after they are due, as they run.
    pub fn in_grace(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.in_grace.iter().map(|&position| self.entry(position as usize))
    }

    /// What the lateness of those and of the broken promises costs, if any late cost is given.
    #[must_use]
    pub fn late_cost(&self) -> Option<Decimal> {
        let scale = self.model.late_costs.as_ref()?.scale;
        let costs = self.in_grace().chain(self.late()).filter_map(|entry| entry.late_cost());
        Some(Decimal::new(costs.map(Decimal::units).sum::<i128>(), scale))
    }

    /// What these sequences would lose with no grace: each order that is then late in its turn, and its group.
    pub(crate) fn bought_by_grace(&self) -> Totals {
        let model = &self.model;
        let mut lost: Vec<OrderId> = Vec::new();
        for line in &model.lines {
            let (mut free, mut last_product) = self.decisions.line_start(model, line.number);
            for run in self.timetable.queued(line.number) {
                let operation = model.operation(run.order, line.number).expect("it runs here");
                let end = operation.start_after(line, free, last_product) + operation.length;
                if run.is_past_due
                    && !run.is_late
                    && Some(end) > model.on_time_work(run.order, line.number)
                {
                    lost.push(run.order);
                } else {
                    (free, last_product) = (end, Some(operation.product));
                }
            }
        }
        // An order goes with any of its parts, and with any row of its group.
        let rows: HashSet<usize> = lost.iter().map(|&order| model.index(order)).collect();
        let groups: HashSet<usize> = lost.iter().filter_map(|&order| model.group(order)).collect();
        let is_lost = |&order: &OrderId| {
            rows.contains(&model.index(order))
                || model.group(order).is_some_and(|group| groups.contains(&group))
        };
        Totals::of(model, self.accepted().flat_map(|entry| entry.orders()).filter(is_lost))
    }
}
