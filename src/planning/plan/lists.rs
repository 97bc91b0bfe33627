//! A plan's orders, in the lists that it gives them in.

use std::ops::Range;

use super::{Entry, Plan};
use crate::planning::model::LineModel;

impl<'a> Plan<'a> {
    /// Every order: the accepted and the late as they run, line by line, and then the rejected by due date.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.orders_in(0..self.book().len())
    }

    /// Those in some `places` of that list.
    pub(crate) fn orders_in(
        &self,
        places: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        let further_parts = self.model.orders().len() - self.book().len();
        places.map(move |place| {
            let position =
                self.firsts.get(place).map_or(place + further_parts, |&first| first as usize);
            self.entry(position)
        })
    }

    /// The same with each part by itself, as a table has them.
    pub(crate) fn rows(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.model.orders().len())
    }

    /// The accepted orders, as they run.
    pub fn accepted(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.accepted.iter().map(|&position| self.entry(position as usize))
    }

    /// The promises that break, as they run. Only [`allow_late`](crate::planning::Options::allow_late) gives any.
    pub fn late(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.late.iter().map(|&position| self.entry(position as usize))
    }

    /// The rejected orders, by due date.
    pub fn rejected(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(self.scheduled().len()..self.model.orders().len())
    }

    /// The accepted and the late orders, as they run. Each part stands by itself.
    pub(crate) fn scheduled(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries(0..self.timetable.runs.len())
    }

    /// The orders that have changed their line or their place since the kept plan, the soonest first.
    pub(crate) fn resequenced(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + Clone {
        self.resequenced.iter().map(|&position| self.row(position as usize))
    }

    /// The accepted and the late orders of one line, as they run. Each part stands by itself.
    pub(crate) fn on_line(
        &self,
        line: &LineModel,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone + use<'_, 'a> {
        self.entries(self.timetable.lines[line.number].clone())
    }

    /// The orders that it accepts and `other`, a plan of the same book, does not. Takes O(n) time.
    pub(crate) fn accepted_beyond(&self, other: &Plan<'_>) -> Vec<Entry<'_>> {
        let mut is_in_other = vec![false; other.book().len()];
        for entry in other.accepted() {
            is_in_other[entry.index()] = true;
        }
        self.accepted().filter(|entry| !is_in_other[entry.index()]).collect()
    }

    /// The [rows](Self::rows) at some `positions`.
    pub(crate) fn entries(
        &self,
        positions: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        positions.map(|position| self.row(position))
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
                self.book().prefetch(&ahead.by_ref().take(AHEAD).collect::<Vec<_>>());
            }
            entry
        })
    }

    /// The whole order at a `position`.
    #[inline]
    pub(super) fn entry(&self, position: usize) -> Entry<'_> {
        let runs = &self.timetable.runs;
        let order = runs
            .get(position)
            .map_or_else(|| self.rejected[position - runs.len()], |run| run.order);
        Entry { plan: self, position, order, is_part: false }
    }

    /// The same, but only the part that is there.
    #[inline]
    pub(super) fn row(&self, position: usize) -> Entry<'_> {
        Entry { is_part: !self.parts.siblings_of(position).is_empty(), ..self.entry(position) }
    }
}
