use std::ops::Range;

use super::engine::Engine;
use super::line::Line;
use super::objective::Goal;
use super::place::{Fate, Placed};
use super::request::Outcome;
use super::{Changes, Clock, Entry, Merit, Objective, Time, Totals};
use crate::book::Book;
use crate::notation::{Decimal, Notes};

/// Which orders of a book are accepted, when each runs, and what can be said to the others.
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) book: &'a Book,
    pub(crate) clock: Clock,
    pub(super) engine: Engine,
    pub(crate) lines: Vec<Line>,
    /// Whether the lines were given, so that they are named.
    pub(crate) has_lines: bool,
    /// The accepted and the late orders as they run, line by line, and then the rejected ones by due date.
    pub(super) orders: Vec<Placed>,
    /// The positions of the first two kinds.
    accepted: Vec<u32>,
    late: Vec<u32>,
    accepted_totals: Totals,
    merit: Merit,
    /// How many orders are promised.
    pub(crate) held: usize,
    pub(crate) notes: Notes,
    pub(super) changes: Option<Changes>,
    /// With a kept plan, each order's end there, by its position here.
    pub(super) previous_ends: Vec<Option<Decimal>>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        book: &'a Book,
        clock: Clock,
        engine: Engine,
        outcome: Outcome,
        goal: &Goal<'_>,
        notes: Notes,
    ) -> Self {
        let Outcome { lines, orders, shortfalls } = outcome;
        let running = orders.partition_point(|order| matches!(order.fate, Fate::Runs { .. }));
        let (late, accepted): (Vec<u32>, _) =
            (0..running as u32).partition(|&at| orders[at as usize].place.is_late);
        let index = |order: &Placed| order.place.index as usize;
        let accepted_totals =
            Totals::of(book, accepted.iter().map(|&at| index(&orders[at as usize])));

        let shortfall =
            goal.combine(shortfalls[0], shortfalls[1], orders[running..].iter().map(index));
        let merit = goal.merit(accepted_totals, shortfall, || engine.fewest_rejections(book));
        let held = orders[..running].iter().filter(|order| order.place.is_promised()).count();
        let (changes, previous_ends) = Default::default();
        Self {
            book,
            clock,
            engine,
            lines,
            has_lines: false,
            orders,
            accepted,
            late,
            accepted_totals,
            merit,
            held,
            notes,
            changes,
            previous_ends,
        }
    }

    /// Every order: the accepted and the late as they run, line by line, and then the rejected by due date.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.orders.len())
    }

    /// The accepted orders, as they run.
    pub fn accepted(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.accepted.iter().map(|&position| self.entry(position as usize))
    }

    /// The promises that break, as they run. Only [`allow_late`](super::Options::allow_late) gives any.
    pub fn late(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.late.iter().map(|&position| self.entry(position as usize))
    }

    /// The rejected orders, by due date.
    pub fn rejected(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(self.scheduled().len()..self.orders.len())
    }

    /// The accepted and the late orders, as they run.
    pub(crate) fn scheduled(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.accepted.len() + self.late.len())
    }

    /// Whether its times are the lines' working time, and not loads.
    pub(crate) fn is_sequenced(&self) -> bool {
        self.engine.sequenced().is_some()
    }

    /// When the first work starts and the last ends.
    pub(crate) fn work(&self) -> Option<[Time; 2]> {
        let working =
            |line: &Line| self.entries(line.positions.clone()).filter(|entry| entry.work() > 0);
        let starts = self.lines.iter().filter_map(|line| working(line).next()?.start());
        let ends = self.lines.iter().filter_map(|line| working(line).next_back()?.end());
        Some([starts.min_by_key(|time| time.figure())?, ends.max_by_key(|time| time.figure())?])
    }

    /// How long a line runs, changes over and stands idle, until the last work on any line ends.
    pub(crate) fn time_spent(&self, line: &Line) -> [u128; 3] {
        let (mut running, mut changing) = (0, 0);
        for order in &self.orders[line.positions.clone()] {
            if let Fate::Runs { setup, start, end } = order.fate {
                (running, changing) =
                    (running + u128::from(end - start), changing + u128::from(setup));
            }
        }
        let all = self.work().map_or(0, |[_, end]| line.clock.made_by(end.figure()));
        [running, changing, all.saturating_sub(running + changing)]
    }

    /// The orders that it accepts and `other`, a plan of the same book, does not. Takes O(n) time.
    pub(crate) fn accepted_beyond(&self, other: &Plan<'_>) -> Vec<Entry<'_>> {
        let mut is_in_other = vec![false; other.book.len()];
        other.accepted().for_each(|entry| is_in_other[entry.index()] = true);
        self.accepted().filter(|entry| !is_in_other[entry.index()]).collect()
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
        Totals::of(self.book, 0..self.book.len())
    }

    /// What would be accepted by taking the firm orders, and then each other one in the book's order
    /// if it still fits. Takes O(n log n) time.
    #[must_use]
    pub fn first_come_first_served(&self) -> Totals {
        self.engine.greedy(self.book, &|index| index as u64)
    }

    /// Under the default objective, by how much a quick plan is worth more, if that is over 1%.
    pub(crate) fn value_forgone(&self) -> Option<Decimal> {
        let is_default = self.merit.objective == Objective::Orders && self.merit.then.is_none();
        let values =
            self.book.values.as_ref().ok().filter(|_| is_default && self.rejected().len() > 0)?;
        let value = |index: usize| values.units[index] as f64;
        let per_ton = |index: usize| value(index) / self.book.quantities.units[index].max(1) as f64;
        let greedy = |worth: &dyn Fn(usize) -> f64| {
            self.engine.greedy(self.book, &|index| !worth(index).to_bits()).value
        };

        let ours = self.accepted_totals.value?;
        let more = greedy(&per_ton).max(greedy(&value))?.minus(ours)?;
        (more.units() * 100 > ours.units()).then_some(more)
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
        positions.map(|position| self.entry(position))
    }

    /// The same `entries`, whose cells are brought into the cache a little ahead of their turn.
    pub(crate) fn prefetching<'e>(
        &self,
        entries: impl Iterator<Item = Entry<'e>> + Clone,
    ) -> impl Iterator<Item = Entry<'e>> {
        const AHEAD: usize = 128;
        let mut ahead = entries.clone().map(|entry| entry.index());
        entries.enumerate().map(move |(place, entry)| {
            if place % AHEAD == 0 {
                self.book.prefetch(&ahead.by_ref().take(AHEAD).collect::<Vec<_>>());
            }
            entry
        })
    }

    fn entry(&self, position: usize) -> Entry<'_> {
        Entry { plan: self, position }
    }
}
