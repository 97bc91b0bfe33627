//! A book and a plant, resolved once and never changed. What a run decides stands beside it, in
//! [`Decisions`](super::decisions::Decisions).

mod agreement;
mod clock;
mod groups;
pub(super) mod late_costs;
mod lateness;
mod line;
mod operations;
mod orders;
mod parts;
mod priorities;
mod products;
mod speeds;
mod terms;

use std::sync::{Arc, OnceLock};

pub(crate) use clock::Clock;
pub(super) use lateness::{MOST_POSTPONEMENTS, Slot};
pub(crate) use line::LineModel;
pub(crate) use operations::Operation;
pub(super) use parts::Cuts;

use super::time::Time;
use super::units::{Instant, OrderId, Quantity};
use crate::book::Book;
use crate::notation::stamp::DAY;
use crate::notation::text::{grouped, quoted};
use crate::notation::{Decimal, Notes, Problem};
use crate::plant::Plant;
use groups::Groups;
use late_costs::LateCosts;
use orders::Order;
use parts::Lots;
use priorities::Priorities;
use speeds::Speeds;
use terms::Terms;

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub book: Book,
    pub plant: Arc<Plant>,
    pub clock: Clock,
    pub measure: Measure,
    pub lines: Vec<LineModel>,
    pub(super) speeds: Arc<Speeds>,
    orders: Arc<Vec<Order>>,
    quantities: Arc<Vec<i64>>,
    /// For each order, how much of its row the earlier parts have. It is empty unless a row has been cut.
    befores: Arc<Vec<i64>>,
    lots: Arc<Lots>,
    /// The decimals of an order's value.
    pub value_scale: u32,
    groups: Arc<Groups>,
    /// The order that each row of the book is.
    numbers: OnceLock<Arc<Vec<OrderId>>>,
    terms: Arc<Terms>,
    pub(super) late_costs: Option<Arc<LateCosts>>,
    priorities: Arc<Priorities>,
}

/// What the lines' work is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// One line at one rate counts what it makes, and so never rounds.
    Quantity,
    /// Any other plant counts seconds, or a plain book's smallest unit. Each time rounds up.
    Time,
}

impl Measure {
    fn of(book: &Book, plant: &Plant, clock: &Clock, groups: &Groups) -> Self {
        let mut releases = book.demands.releases.iter().flatten().flatten();
        let must_wait = releases.any(|&release| clock.release(release) > Some(clock.start));
        let is_by_quantity = plant.is_one_line_at_one_rate()
            && book.demands.is_by_quantity()
            && !must_wait
            && groups.len == 0;
        if is_by_quantity { Self::Quantity } else { Self::Time }
    }
}

impl Model {
    /// The `preferred` orders come before every priority.
    pub fn new(
        book: &Book,
        plant: &Plant,
        preferred: &[String],
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let plant = plant.simplified().with_plain_periods()?;
        agreement::check(book, &plant)?;
        let clock = Clock::new(&plant)?;
        agreement::explain(book, &plant, notes);

        let mut terms = Terms::new(book, &plant, &clock)?;
        let orders = orders::by_due(book, &clock, |orders| terms.bring_forward(orders), notes)?;
        terms.grant_grace(book, &plant, &clock, &orders)?;
        let groups = Groups::new(book);
        let measure = Measure::of(book, &plant, &clock, &groups);
        let speeds = Speeds::new(book, &plant, measure, book.quantities.scale, &[])?;
        let calendars = match &clock.calendar {
            Some(calendar) => calendar.of_lines(&plant)?,
            None => Vec::new(),
        };
        let mut model = Self {
            lines: speeds.lines(&plant, calendars)?,
            // Fetched in a loop of their own, the cache misses overlap.
            quantities: Arc::new(
                orders.iter().map(|order| book.quantities.units[order.index as usize]).collect(),
            ),
            befores: Arc::default(),
            lots: Lots::new(book, &plant)?.into(),
            value_scale: book.values.as_ref().map_or(0, |values| values.scale),
            terms: terms.into(),
            late_costs: None,
            priorities: Priorities::new(book, preferred)?.into(),
            book: book.clone(),
            plant: plant.into(),
            clock,
            measure,
            speeds: speeds.into(),
            orders: orders.into(),
            groups: groups.into(),
            numbers: OnceLock::new(),
        };
        if model.has_shares() {
            model.value_scale = parts::share_scale(book);
        }
        let ticks_a_day = if model.clock.calendar.is_some() {
            DAY as u64
        } else {
            10u64.saturating_pow(model.tick_scale())
        };
        model.late_costs = LateCosts::new(book, &model.plant, ticks_a_day)?.map(Arc::new);
        Ok(model)
    }

    /// The same model, which also knows the `products` and the `decimals` of some more orders.
    pub(super) fn for_enquiry(&self, products: &[&str], decimals: u32) -> Result<Self, Problem> {
        let decimals = decimals.max(self.book.quantities.scale);
        let speeds = Speeds::new(&self.book, &self.plant, self.measure, decimals, products)?;
        let calendars = self.lines.iter().filter_map(|line| line.calendar.clone()).collect();
        Ok(Self {
            lines: speeds.lines(&self.plant, calendars)?,
            speeds: speeds.into(),
            ..self.clone()
        })
    }

    /// Every order, by when it is due on its line and then by row.
    pub fn orders(&self) -> std::ops::Range<OrderId> {
        0..self.orders.len() as OrderId
    }

    /// Its index in the book.
    #[inline]
    pub fn index(&self, order: OrderId) -> usize {
        self.orders[order as usize].index as usize
    }

    /// The order at an index of the book, or its first part.
    pub fn order_at(&self, index: usize) -> OrderId {
        let invert = || {
            let mut numbers = vec![0; self.book.len()];
            for order in self.orders().rev() {
                numbers[self.index(order)] = order;
            }
            numbers.into()
        };
        self.numbers.get_or_init(invert)[index]
    }

    /// Its id in quotes.
    pub fn quoted_id(&self, order: OrderId) -> String {
        quoted(self.book.labels.ids.get(self.index(order)))
    }

    #[inline]
    pub fn quantity(&self, order: OrderId) -> Quantity {
        Quantity(
            u128::from(self.quantities[order as usize].unsigned_abs()) * self.speeds.refinement,
        )
    }

    /// When it is due on its line, which is its lead time before the book's date.
    #[inline]
    pub fn due(&self, order: OrderId) -> Instant {
        Instant(Decimal::new(self.orders[order as usize].due, self.terms.scale))
    }

    /// The book's date.
    #[inline]
    pub fn due_time(&self, order: OrderId) -> Time {
        let Order { due, index, is_bare_date } = self.orders[order as usize];
        let due = Decimal::new(due + self.terms.lead_time(index as usize), self.terms.scale);
        self.clock.time_of_day(Instant(due), is_bare_date)
    }

    /// The first second of the day that it is due, if the book gives that no time.
    #[inline]
    pub fn due_date(&self, order: OrderId) -> Option<i64> {
        let Order { due, index, is_bare_date } = self.orders[order as usize];
        if !is_bare_date {
            return None;
        }
        let due = due + self.terms.lead_time(index as usize);
        let calendar = self.clock.calendar.as_ref()?;
        Some((due + calendar.offset(due) - calendar.due_time).div_euclid(DAY) * DAY)
    }

    /// When it can start at the earliest, by its release and by how early it may be.
    #[inline]
    pub fn earliest_start(&self, order: OrderId) -> Option<Instant> {
        self.release(order).max(self.slot(Some(order), self.due(order)).from)
    }

    /// Its release date, if the book gives one.
    #[inline]
    pub fn release(&self, order: OrderId) -> Option<Instant> {
        self.clock.release(self.book.demands.releases.as_ref()?[self.index(order)]?)
    }

    /// Its release, if that is still ahead and after it must end.
    #[inline]
    pub fn late_release(&self, order: OrderId) -> Option<Instant> {
        self.release(order).filter(|&release| release > self.deadline(order).max(self.clock.start))
    }

    #[inline]
    pub fn product(&self, order: OrderId) -> u32 {
        self.speeds.products.of_row(self.index(order))
    }

    pub fn has_forbidden_changeovers(&self) -> bool {
        self.lines.iter().any(|line| line.horizon().is_some())
    }

    #[inline]
    pub fn number(&self, quantity: Quantity) -> Decimal {
        Decimal::new(i128::try_from(quantity.0).unwrap_or(i128::MAX), self.speeds.decimals)
    }

    /// What the quantities are in, if that is known.
    pub fn unit(&self) -> Option<&str> {
        self.book.unit.or(self.plant.rate_with_unit().map(|rate| &rate.unit[..]))
    }

    /// `quantity` as people write it.
    pub fn describe(&self, quantity: Decimal) -> String {
        let number = grouped(quantity);
        match self.unit() {
            Some(unit) => format!("{number} {unit}"),
            None => number,
        }
    }
}
