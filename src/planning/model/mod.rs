//! A book and a plant, resolved once and never changed. What a run decides stands beside it, in
//! [`Decisions`](super::decisions::Decisions).

mod agreement;
mod clock;
mod groups;
pub(super) mod late_costs;
mod lateness;
mod line;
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
pub(super) use parts::Cuts;
use parts::Lots;

use super::time::Time;
use super::units::{Instant, OrderId, Quantity, Work};
use crate::book::Book;
use crate::notation::stamp::DAY;
use crate::notation::text::{grouped, quoted};
use crate::notation::{Decimal, Notes, Problem};
use crate::plant::Plant;
use groups::Groups;
use late_costs::LateCosts;
use orders::Order;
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
    /// For each, how much of its row the earlier parts have. There are none unless a row has been cut.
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

/// An order on one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operation {
    pub product: u32,
    /// When it can start, and when its set-up and changeover can.
    pub release: Work,
    pub setup_release: Work,
    pub length: Work,
}

/// Orders in a row often share their due date, so this remembers a line's capacity by the last one.
pub(crate) struct Capacities<'a> {
    model: &'a Model,
    line: usize,
    last: Option<(Instant, Work)>,
}

impl Capacities<'_> {
    #[inline]
    pub fn by(&mut self, due: Instant) -> Work {
        self.last.take_if(|(last, _)| *last != due);
        self.last.get_or_insert_with(|| (due, self.model.capacity(due, self.line))).1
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
        let (orders, groups) = (
            orders::by_due(book, &clock, |orders| terms.bring_forward(orders), notes)?,
            Groups::new(book),
        );
        terms.grant_grace(book, &plant, &clock, &orders)?;
        let must_wait = book
            .demands
            .releases
            .iter()
            .flatten()
            .flatten()
            .any(|&release| clock.release(release) > Some(clock.start));
        let is_by_quantity = plant.is_one_line_at_one_rate()
            && book.demands.is_by_quantity()
            && !must_wait
            && groups.len == 0;
        let measure = if is_by_quantity { Measure::Quantity } else { Measure::Time };
        let speeds = Speeds::new(book, &plant, measure, book.quantities.scale, &[])?;
        let calendars =
            clock.calendar.as_ref().map(|calendar| calendar.of_lines(&plant)).transpose()?;
        let mut model = Self {
            lines: speeds.lines(&plant, calendars.unwrap_or_default())?,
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
        let day = if model.clock.calendar.is_some() {
            DAY as u64
        } else {
            10u64.saturating_pow(model.tick_scale())
        };
        model.late_costs = LateCosts::new(book, &model.plant, day)?.map(Arc::new);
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
            self.orders().rev().for_each(|order| numbers[self.index(order)] = order);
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
        let due = due + self.terms.lead_time(index as usize);
        let calendar = self.clock.calendar.as_ref().filter(|_| is_bare_date)?;
        Some((due + calendar.offset(due) - calendar.due_time).div_euclid(DAY) * DAY)
    }

    /// When it can start at the earliest, by its release and by how early it may be.
    #[inline]
    pub fn earliest_start(&self, order: OrderId) -> Option<Instant> {
        self.release(order).max(self.slot(Some(order), self.due(order)).from)
    }

    /// The date that the book gives for that.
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

    /// How many priorities there are, if any.
    pub fn priorities(&self) -> usize {
        self.priorities.names.len()
    }

    /// Its place among those, from 0.
    #[inline]
    pub fn priority(&self, order: OrderId) -> u8 {
        self.priorities.of_row.get(self.index(order)).copied().unwrap_or(0)
    }

    /// What the book calls a priority, unless it is that of the orders with none.
    pub fn priority_name(&self, priority: u8) -> Option<&str> {
        self.priorities
            .names
            .get(usize::from(priority))
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }

    pub fn has_forbidden_changeovers(&self) -> bool {
        self.lines.iter().any(|line| line.horizon().is_some())
    }

    pub fn groups(&self) -> usize {
        self.groups.len as usize
    }

    /// Whether any rows of the book go together.
    pub fn has_groups_of_rows(&self) -> bool {
        self.groups.of_book > 0
    }

    #[inline]
    pub fn group(&self, order: OrderId) -> Option<usize> {
        self.groups.of_row.get(self.index(order))?.map(|group| group as usize)
    }

    /// What it asks of a line, if it can run there.
    #[inline(always)]
    pub fn operation(&self, order: OrderId, line: usize) -> Option<Operation> {
        let length =
            self.speeds.length(&self.book, self.index(order), self.quantity(order), line)?;
        let mut operation = Operation {
            product: self.product(order),
            release: Work::ZERO,
            setup_release: Work::ZERO,
            length,
        };
        if self.measure == Measure::Quantity {
            return Some(operation);
        }
        let own = &self.lines[line];
        operation.release =
            self.earliest_start(order).map_or(Work::ZERO, |start| own.not_before(start));
        if let Some(release) = self.release(order).filter(|_| self.plant.sets_up_after_release) {
            operation.setup_release = own.not_before(release);
            operation.release =
                operation.release.max(operation.setup_release + Work::new(own.changes.setup));
        }
        Some(operation)
    }

    /// The same for each line that can make it.
    #[inline]
    pub fn operations(&self, order: OrderId) -> impl Iterator<Item = (usize, Operation)> + Clone {
        (0..self.lines.len()).filter_map(move |line| Some((line, self.operation(order, line)?)))
    }

    /// Whether it has nothing to make.
    pub fn is_empty(&self, order: OrderId) -> bool {
        self.quantity(order) == Quantity(0)
            && self.operations(order).all(|(_, operation)| operation.length == Work::ZERO)
    }

    /// The most work that a line can do for an order that is `due` then.
    #[inline]
    pub fn capacity(&self, due: Instant, line: usize) -> Work {
        self.lines[line].done_by(self.clock.limit(due))
    }

    /// The same for many orders in a row.
    pub fn capacities(&self, line: usize) -> Capacities<'_> {
        Capacities { model: self, line, last: None }
    }

    /// The work by which an order must end on a line, with its grace.
    #[inline]
    pub fn due_work(&self, order: OrderId, line: usize) -> Option<Work> {
        self.work_by(order, line, self.deadline(order))
    }

    /// The same without its grace.
    #[inline]
    pub fn on_time_work(&self, order: OrderId, line: usize) -> Option<Work> {
        self.work_by(order, line, self.due(order))
    }

    /// There is none before the start or before the order can start, even if it is empty.
    #[inline]
    fn work_by(&self, order: OrderId, line: usize, end: Instant) -> Option<Work> {
        (end >= self.clock.start && self.earliest_start(order) <= Some(end))
            .then(|| self.capacity(end, line))
    }

    /// The date to give for an order's `end` on a line, with its lead time. An order that takes no time may seem to end before its
    /// release, if the line is closed then.
    #[inline]
    pub fn date(&self, order: OrderId, line: usize, end: Work) -> Option<Time> {
        let end = self.lines[line].end(end)?;
        let end = self.earliest_start(order).map_or(end, |start| start.max(end));
        Some(self.clock.time(self.delivered(Some(order), end)?))
    }

    /// When a line has done `work`, for comparing.
    pub fn instant(&self, line: usize, work: Work) -> Instant {
        self.lines[line].end(work).unwrap_or(Instant::NEVER)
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
        self.unit().map_or(number.clone(), |unit| format!("{number} {unit}"))
    }
}

impl Operation {
    /// Its earliest start on a line that is `free` after its `last` product.
    #[inline]
    pub fn start_after(&self, line: &LineModel, free: Work, last: Option<u32>) -> Work {
        self.release.max(free.max(self.setup_release) + line.setup_time(last, self.product))
    }
}
