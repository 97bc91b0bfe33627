use std::ops::Range;

use super::queue::{Place, Queue};
use super::{Changes, Clock, Entry, Merit, Totals};
use crate::book::{Amounts, Book};
use crate::notation::{Decimal, Notes};
use crate::solver::{SlackTree, slack};

/// Which orders of a book are accepted, when each runs, and what can be said to the others.
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) book: &'a Book,
    pub(crate) clock: Clock,
    /// The accepted orders as they run, and then the rejected ones by due date.
    pub(super) orders: Vec<Placed>,
    accepted_totals: Totals,
    merit: Merit,
    /// How many orders are firm or kept.
    pub(crate) held: usize,
    notes: Notes,
    pub(super) changes: Option<Changes>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub place: Place,
    /// The quantity of it and of all before it in the plan.
    pub load: u64,
    /// The most that could be added by its due date.
    pub fits: u64,
    /// Whether it would be on time on an empty line.
    pub fits_alone: bool,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        book: &'a Book,
        clock: Clock,
        queue: &Queue,
        accepted: &[bool],
        merit: Merit,
        notes: Notes,
    ) -> Self {
        let jobs = &queue.instance.jobs;
        let fits = slack::profile(jobs, accepted);
        let (mut orders, mut load) = (Vec::with_capacity(jobs.len()), 0);
        for wanted in [true, false] {
            for at in (0..jobs.len()).filter(|&at| accepted[at] == wanted) {
                let (place, job) = (queue.places[at], jobs[at]);
                // The queue gives an overdue order a quantity even if it has none.
                load += if job.due == 0 {
                    book.quantities.units[place.index as usize] as u64
                } else {
                    job.quantity
                };
                orders.push(Placed {
                    place,
                    load,
                    fits: fits[at],
                    fits_alone: job.quantity <= job.due,
                });
            }
        }
        let held = queue.places.iter().filter(|place| place.is_held).count();
        Self {
            book,
            clock,
            orders,
            accepted_totals: queue.totals(book, accepted),
            merit,
            held,
            notes,
            changes: None,
        }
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

    /// How good it is known to be.
    #[must_use]
    pub fn merit(&self) -> Merit {
        self.merit
    }

    /// What the accepted orders come to.
    #[must_use]
    pub fn accepted_totals(&self) -> Totals {
        self.accepted_totals
    }

    /// What all the orders come to.
    #[must_use]
    pub fn book_totals(&self) -> Totals {
        let sum =
            |amounts: &Amounts| Decimal::new(amounts.units.iter().sum::<i64>(), amounts.scale);
        Totals {
            orders: self.book.len(),
            quantity: sum(&self.book.quantities),
            value: self.book.values.as_ref().ok().map(sum),
        }
    }

    /// What would be accepted by taking the firm orders, and then each other one in the book's order
    /// if it still fits. Takes O(n log n) time.
    #[must_use]
    pub fn first_come_first_served(&self) -> Totals {
        let places = self.orders.iter().map(|placed| placed.place).collect();
        let queue = Queue::new(self.book, &self.clock, places)
            .expect("this plan holds the same firm orders");
        let mut accepted = queue.instance.firm.clone();
        let mut room = SlackTree::new(&queue.instance.jobs, &accepted);
        let mut by_row = vec![0; accepted.len()];
        (0..).zip(&queue.places).for_each(|(at, place)| by_row[place.index as usize] = at);
        for at in by_row {
            accepted[at] = accepted[at] || room.try_accept(at);
        }
        queue.totals(self.book, &accepted)
    }

    /// Every reading that was inferred and every default that was used, a sentence each.
    #[must_use]
    pub fn assumptions(&self) -> &[String] {
        &self.notes.assumptions
    }

    /// What may make the plan wrong, such as a column that is not used but would matter, and the flag
    /// that mends it. A sentence each, and none for a clean book.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    /// How it differs from the plan that it keeps, if there is one.
    #[must_use]
    pub fn changes(&self) -> Option<&Changes> {
        self.changes.as_ref()
    }

    pub(crate) fn entries(
        &self,
        positions: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        positions.map(|position| Entry {
            plan: self,
            position,
            is_accepted: position < self.accepted_totals.orders,
        })
    }
}
