//! What a run decides about the orders. It stands beside the model, which keeps what the user said.

use std::collections::{HashMap, HashSet};

use super::model::{Model, Operation};
use super::units::{Instant, OrderId, Quantity, Work};
use crate::notation::Decimal;

/// For each line, the orders that it runs after any that are running or frozen.
pub(super) type Sequences = Vec<Vec<OrderId>>;
/// For each promise that breaks, the line and the work that make its new date.
pub(super) type NewDates = HashMap<OrderId, (usize, Work)>;

#[derive(Clone, Debug)]
pub(super) struct Decisions {
    pub standings: Vec<Standing>,
    /// For each line, the order that is on it now.
    pub running: Vec<Option<OrderId>>,
    /// The kept plan's orders, as they ran.
    pub kept: Sequences,
    /// Those whose line the plant no longer has.
    pub lineless: Vec<OrderId>,
    /// The dates that it gave its broken promises.
    pub given_dates: HashMap<OrderId, Instant>,
    /// Whether its orders should stay in their places.
    pub is_steady: bool,
    /// In a what-if, the plan whose orders should do so instead.
    pub base: Option<Sequences>,
    /// Whether there is a frozen window, and the orders in it.
    pub has_window: bool,
    pub frozen: Sequences,
    pub is_frozen: HashSet<OrderId>,
    /// For each line that has any, when it is free after those and what it is set up for then.
    pub after_frozen: Vec<Option<(Work, Option<u32>)>>,
    /// The promises with nothing left to make and no place. They count as met at the start.
    pub waived: Vec<OrderId>,
    pub new_dates: NewDates,
    /// While their new dates are looked for, the promises that may pass their deadlines.
    pub overrun: Option<Overrun>,
    /// While a later priority is planned, the orders that may be late only as far as they are: to this work on this line.
    pub pinned: NewDates,
    /// The rows of the book that are promised short, with how much is promised.
    pub kept_short: HashMap<usize, Quantity>,
    /// Those whose parts are kept or running, and so may be below their lots.
    pub kept_in_parts: HashSet<usize>,
    /// Places for the promises, if a search has found them already.
    pub placed: Option<Sequences>,
    /// If no places have been found for all the promises even in parts, how many are proven to break.
    pub must_break: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Overrun {
    pub orders: HashSet<OrderId>,
    /// By how much, unless there is no limit.
    pub by: Option<Decimal>,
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
            lineless: Vec::new(),
            given_dates: HashMap::new(),
            is_steady: true,
            base: None,
            has_window: false,
            frozen: vec![Vec::new(); model.lines.len()],
            is_frozen: HashSet::new(),
            after_frozen: vec![None; model.lines.len()],
            waived: Vec::new(),
            new_dates: HashMap::new(),
            overrun: None,
            pinned: HashMap::new(),
            kept_short: HashMap::new(),
            kept_in_parts: HashSet::new(),
            placed: None,
            must_break: None,
        }
    }

    /// The same decisions for a model that has been cut anew. Each of its orders is like one of the `sources`, and
    /// each old one may have become a `new` one.
    pub fn renumbered(&self, sources: &[OrderId], new: &[Option<OrderId>]) -> Self {
        let list = |orders: &Vec<OrderId>| {
            orders.iter().filter_map(|&order| new[order as usize]).collect::<Vec<_>>()
        };
        let lines = |sequences: &Sequences| sequences.iter().map(list).collect::<Sequences>();
        let each = || (0..).zip(sources);
        Self {
            standings: sources.iter().map(|&source| self.standing(source)).collect(),
            running: self.running.iter().map(|order| new[(*order)? as usize]).collect(),
            kept: lines(&self.kept),
            lineless: list(&self.lineless),
            given_dates: each()
                .filter_map(|(order, source)| Some((order, *self.given_dates.get(source)?)))
                .collect(),
            new_dates: each()
                .filter_map(|(order, source)| Some((order, *self.new_dates.get(source)?)))
                .collect(),
            base: self.base.as_ref().map(lines),
            frozen: lines(&self.frozen),
            is_frozen: lines(&self.frozen).into_iter().flatten().collect(),
            waived: list(&self.waived),
            placed: None,
            ..self.clone()
        }
    }

    /// Whether an order has its place before any search: it is running, frozen or waived.
    pub fn is_settled(&self, order: OrderId) -> bool {
        self.standing(order).is_promised() && !self.needs_place(order)
    }

    /// The least that a plan may make of an order's row, if it makes any.
    pub fn least(&self, model: &Model, order: OrderId) -> Quantity {
        let index = model.index(order);
        if self.standing(order).is_promised() {
            self.kept_short.get(&index).copied().unwrap_or(model.whole(index))
        } else {
            model.least(index)
        }
    }

    #[inline]
    pub fn standing(&self, order: OrderId) -> Standing {
        self.standings[order as usize]
    }

    /// Gives an order a `standing`, if it is open.
    pub fn promise(&mut self, order: OrderId, standing: Standing) {
        if self.standing(order) == Standing::Open {
            self.standings[order as usize] = standing;
        }
    }

    pub fn may_overrun(&self, order: OrderId) -> bool {
        self.overrun.as_ref().is_some_and(|overrun| overrun.orders.contains(&order))
    }

    pub fn limit_overrun(&mut self, by: Decimal) {
        if let Some(overrun) = &mut self.overrun {
            overrun.by = Some(by);
        }
    }

    /// Whether a plan may be better or worse by how late its orders are.
    pub fn weighs_lateness(&self, model: &Model) -> bool {
        model.has_grace()
            || self.overrun.is_some()
            || model.has_late_costs() && !self.new_dates.is_empty()
    }

    /// The plan that a search starts from.
    pub fn start(&self) -> &Sequences {
        self.base.as_ref().unwrap_or(&self.kept)
    }

    /// The same, if its orders should stay in their places.
    pub fn anchors(&self) -> Option<&Sequences> {
        (self.is_steady || self.base.is_some()).then(|| self.start())
    }

    /// Makes an order the next on a line, where it then has this `end`.
    pub fn freeze(&mut self, model: &Model, order: OrderId, line: usize, end: Work) {
        self.frozen[line].push(order);
        self.is_frozen.insert(order);
        self.after_frozen[line] = Some((end, Some(model.product(order))));
    }

    #[inline]
    pub fn is_frozen(&self, order: OrderId) -> bool {
        self.has_window && self.is_frozen.contains(&order)
    }

    /// The same decisions, for one line whose quantities are counted to more decimals.
    pub fn retimed(&self, model: &Model) -> Self {
        let (running, product) = self.after_running(model, 0);
        let frozen: Work =
            self.frozen[0].iter().map(|&order| Work::new(model.quantity(order).0)).sum();
        Self { after_frozen: vec![Some((running + frozen, product))], ..self.clone() }
    }

    /// Whether it is a promise that an engine must find a place for.
    #[inline]
    pub fn needs_place(&self, order: OrderId) -> bool {
        let standing = self.standing(order);
        standing.is_promised()
            && standing != Standing::Running
            && !self.is_frozen(order)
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

    /// When a line is first free, and what it is set up for then.
    #[inline]
    pub fn line_start(&self, model: &Model, line: usize) -> (Work, Option<u32>) {
        self.after_frozen[line].unwrap_or_else(|| self.after_running(model, line))
    }

    /// The same before its frozen orders. A running order needs no more set-up.
    #[inline]
    pub fn after_running(&self, model: &Model, line: usize) -> (Work, Option<u32>) {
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
        let limit = match self.standing(order) {
            Standing::Open => {
                self.without_waiting(model, line, operation, model.due_work(order, line)?)
            }
            _ => self.promised_limit(model, order, line, operation)?,
        };
        let Some(&(own, end)) = self.pinned.get(&order) else { return Some(limit) };
        let allowed =
            self.on_time_limit(model, order, line, operation).max((own == line).then_some(end));
        Some(limit.min(allowed?))
    }

    fn promised_limit(
        &self,
        model: &Model,
        order: OrderId,
        line: usize,
        operation: &Operation,
    ) -> Option<Work> {
        if !self.needs_place(order) {
            return None;
        }
        if let Some(&(own, end)) = self.new_dates.get(&order) {
            return Some(if own == line {
                end
            } else {
                model.lines[line].done_by(model.instant(own, end))
            });
        }
        if let Some(overrun) = &self.overrun
            && overrun.orders.contains(&order)
        {
            let last =
                overrun.by.and_then(|by| model.clock.limit(model.deadline(order)).0.plus(by));
            return Some(
                last.map_or(Work::ENDLESS, |last| model.lines[line].done_by(Instant(last))),
            );
        }
        Some(self.without_waiting(model, line, operation, model.due_work(order, line)?))
    }

    /// The work by which it must end so as not to be past due, if it can.
    pub fn on_time_limit(
        &self,
        model: &Model,
        order: OrderId,
        line: usize,
        operation: &Operation,
    ) -> Option<Work> {
        Some(self.without_waiting(model, line, operation, model.on_time_work(order, line)?))
    }

    /// An order that takes no time at all need not wait for the running one, and so meets its `due` work.
    #[inline]
    fn without_waiting(
        &self,
        model: &Model,
        line: usize,
        operation: &Operation,
        due: Work,
    ) -> Work {
        if operation.length == Work::ZERO && operation.release <= due {
            let (free, last_product) = self.line_start(model, line);
            if model.lines[line].setup_time(last_product, operation.product) == Work::ZERO {
                return due.max(free);
            }
        }
        due
    }
}

/// Those orders of `sequences` that pass a `test`, in their places.
pub(super) fn filtered(sequences: &Sequences, test: impl Fn(OrderId) -> bool) -> Sequences {
    let passing =
        |orders: &Vec<OrderId>| orders.iter().copied().filter(|&order| test(order)).collect();
    sequences.iter().map(passing).collect()
}

/// Whether each order is in `sequences`.
pub(super) fn marked(sequences: &Sequences, model: &Model) -> Vec<bool> {
    marked_among(sequences, model.orders().len())
}

/// The same for a solver's problem, which has so many `orders`.
pub(super) fn marked_among(sequences: &Sequences, orders: usize) -> Vec<bool> {
    let mut is_in = vec![false; orders];
    for &order in sequences.iter().flatten() {
        is_in[order as usize] = true;
    }
    is_in
}
