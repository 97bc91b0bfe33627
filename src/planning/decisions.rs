//! What a run decides about the orders. It stands beside the model, which keeps what the user said.

use std::collections::HashMap;

use super::model::{Model, Operation};
use super::units::{OrderId, Work};

/// For each line, the orders that it runs after any that is running now.
pub(super) type Sequences = Vec<Vec<OrderId>>;

#[derive(Debug)]
pub(super) struct Decisions {
    pub standings: Vec<Standing>,
    /// For each line, the order that is on it now.
    pub running: Vec<Option<OrderId>>,
    /// The kept plan's orders, as they ran.
    pub kept: Sequences,
    /// The promises with nothing left to make and no place. They count as met at the start.
    pub waived: Vec<OrderId>,
    /// For each promise that breaks, the line and the work that make its new date.
    pub new_dates: HashMap<OrderId, (usize, Work)>,
}

/// Why an order must be made, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Open,
    Dropped,
    /// It goes together with a dropped order.
    DroppedTogether,
    Firm,
    Kept,
    Taken,
    Running,
    /// It goes together with a promised order.
    Together,
}

impl Standing {
    pub fn is_dropped(self) -> bool {
        matches!(self, Self::Dropped | Self::DroppedTogether)
    }

    pub fn is_promised(self) -> bool {
        self != Self::Open && !self.is_dropped()
    }
}

impl Decisions {
    /// Those that the book itself makes.
    pub fn new(model: &Model) -> Self {
        let is_firm = |order| model.book.firm.as_ref().is_some_and(|firm| firm[model.index(order)]);
        let standings = model
            .orders()
            .map(|order| if is_firm(order) { Standing::Firm } else { Standing::Open });
        Self {
            standings: standings.collect(),
            running: vec![None; model.lines.len()],
            kept: vec![Vec::new(); model.lines.len()],
            waived: Vec::new(),
            new_dates: HashMap::new(),
        }
    }

    #[inline]
    pub fn standing(&self, order: OrderId) -> Standing {
        self.standings[order as usize]
    }

    /// Whether it is a promise that an engine must find a place for.
    #[inline]
    pub fn needs_place(&self, order: OrderId) -> bool {
        let standing = self.standing(order);
        standing.is_promised()
            && standing != Standing::Running
            && self.waived.binary_search(&order).is_err()
    }

    /// Those promises, unless they are in `sequences`.
    pub fn unplaced(&self, model: &Model, sequences: &Sequences) -> Vec<OrderId> {
        let is_placed = marked(sequences, model);
        model
            .orders()
            .filter(|&order| self.needs_place(order) && !is_placed[order as usize])
            .collect()
    }

    /// When a line is first free, and what it is set up for then. A running order needs no more set-up.
    #[inline]
    pub fn line_start(&self, model: &Model, line: usize) -> (Work, Option<u32>) {
        match self.running[line].and_then(|order| model.operation(order, line)) {
            Some(running) => (running.length, Some(running.product)),
            None => (Work::ZERO, model.lines[line].changes.last_product),
        }
    }

    /// The work by which an engine must end an order's `operation` on a line, if it may place it at all.
    #[inline]
    pub fn limit(
        &self,
        model: &Model,
        order: OrderId,
        line: usize,
        operation: &Operation,
    ) -> Option<Work> {
        if self.standing(order) != Standing::Open {
            if !self.needs_place(order) {
                return None;
            } else if let Some(&(own, end)) = self.new_dates.get(&order) {
                return Some(if own == line {
                    end
                } else {
                    model.lines[line].done_by(model.instant(own, end))
                });
            }
        }
        let due = model.due_work(order, line)?;
        // An order that takes no time at all need not wait for the running one.
        if operation.length == Work::ZERO && operation.release <= due {
            let (free, last_product) = self.line_start(model, line);
            if model.lines[line].setup_time(last_product, operation.product) == Work::ZERO {
                return Some(due.max(free));
            }
        }
        Some(due)
    }
}

/// Whether each order is in `sequences`.
pub(super) fn marked(sequences: &Sequences, model: &Model) -> Vec<bool> {
    let mut is_in = vec![false; model.orders().len()];
    sequences.iter().flatten().for_each(|&order| is_in[order as usize] = true);
    is_in
}
