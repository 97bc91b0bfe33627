use super::queue::{Place, Queue};
use super::{Clock, Entry};
use crate::book::Book;
use crate::notation::Decimal;
use crate::solver;

/// Which orders of a book are accepted, when each runs, and what can be said to the others.
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) book: &'a Book,
    pub(crate) clock: Clock,
    /// The accepted orders as they run, and then the rejected ones by due date.
    pub(crate) orders: Vec<Placed>,
    accepted_totals: Totals,
    pub(super) due_scale: u32,
    assumptions: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// Its index in the book.
    pub index: u32,
    pub due: i64,
    pub is_bare_date: bool,
    /// The quantity of it and of all before it in the plan.
    pub load: u64,
    /// The most that could be added by its due date.
    pub fits: u64,
    /// Whether it would be on time on an empty line.
    pub fits_alone: bool,
}

/// How much a set of orders comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// How many they are.
    pub orders: usize,
    /// Their quantity.
    pub quantity: Decimal,
    /// Their value, if the book has values.
    pub value: Option<Decimal>,
}

impl Totals {
    pub(super) fn of(book: &Book, indices: impl ExactSizeIterator<Item = usize> + Clone) -> Self {
        let sum = |amounts: &crate::book::Amounts| {
            Decimal::new(
                indices.clone().map(|index| amounts.units[index]).sum::<i64>(),
                amounts.scale,
            )
        };
        Self {
            orders: indices.len(),
            quantity: sum(&book.quantities),
            value: book.values.as_ref().ok().map(sum),
        }
    }
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        book: &'a Book,
        clock: Clock,
        queue: &Queue,
        chosen: &solver::Plan,
        assumptions: Vec<String>,
    ) -> Self {
        let mut is_accepted = vec![false; queue.orders.len()];
        chosen.accepted().iter().for_each(|slot| is_accepted[slot.order()] = true);
        let fits =
            solver::slack::profile(queue.orders.iter().map(solver::Order::job), &is_accepted);
        let mut load = 0;
        let place = |at: usize| {
            let (Place { due, index, is_bare_date }, order) = (queue.places[at], queue.orders[at]);
            // The queue gives an empty order a unit of quantity if it is overdue.
            load += if order.quantity() == 1 {
                book.quantities.units[index as usize] as u64
            } else {
                order.quantity()
            };
            Placed {
                index,
                due,
                is_bare_date,
                load,
                fits: fits[at],
                fits_alone: order.quantity() <= order.due(),
            }
        };
        let accepted_totals = Totals::of(
            book,
            chosen.accepted().iter().map(|slot| queue.places[slot.order()].index as usize),
        );
        let orders = chosen
            .accepted()
            .iter()
            .map(solver::Slot::order)
            .chain(chosen.rejected().iter().copied())
            .map(place)
            .collect();
        Self { book, clock, orders, accepted_totals, due_scale: queue.due_scale, assumptions }
    }

    /// Every order: the accepted as they run, and then the rejected by due date.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.orders.len())
    }

    /// The accepted orders, as they run.
    pub fn accepted(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.accepted_totals.orders)
    }

    /// The rejected orders, by due date.
    pub fn rejected(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(self.accepted_totals.orders..self.orders.len())
    }

    /// What the accepted orders come to.
    #[must_use]
    pub fn accepted_totals(&self) -> Totals {
        self.accepted_totals
    }

    /// What all the orders come to.
    #[must_use]
    pub fn book_totals(&self) -> Totals {
        Totals::of(self.book, 0..self.orders.len())
    }

    /// Every reading that was inferred and every default that was used, a sentence each.
    #[must_use]
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    pub(crate) fn entries(
        &self,
        positions: std::ops::Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        positions.map(|position| Entry {
            plan: self,
            position,
            is_accepted: position < self.accepted_totals.orders,
        })
    }
}
