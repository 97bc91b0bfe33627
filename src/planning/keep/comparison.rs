//! How a plan differs from the earlier one, once their orders are matched.

use std::collections::HashSet;

use super::Changes;
use super::matching::{Matches, PREFETCHED};
use crate::notation::text::{count, list, quoted};
use crate::notation::{Notes, phrase};
use crate::planning::Plan;
use crate::planning::model::Model;
use crate::planning::timetable::Run;
use crate::planning::units::Instant;
use crate::solver::sequencing::longest_rising;
use crate::threads;

/// Fewer promises than this that leave the book are taken for cancellations.
const FEWEST_MADE: usize = 3;

impl Matches<'_> {
    /// Warns if the start has not moved on, though the earlier plan seems to have been worked on: two thirds
    /// of the promises that have left the book were the first to run.
    pub fn warn_of_stale_start(&self, model: &Model, notes: &mut Notes) {
        let (clock, left) = (&model.clock, self.left.len());
        if clock.calendar.is_none() || left < FEWEST_MADE {
            return;
        }
        let promises =
            self.earlier.orders.iter().enumerate().filter(|(_, order)| order.is_promised);
        let mut starts: Vec<(Instant, usize)> =
            promises.filter_map(|(at, order)| Some((order.start.on(clock)?, at))).collect();
        let has_moved_on = starts.iter().min().is_none_or(|&(first, _)| first < clock.start);
        if has_moved_on {
            return;
        }
        starts.sort_unstable();
        let made = starts.iter().take(left).filter(|(_, at)| self.left.binary_search(at).is_ok());
        if 3 * made.count() < 2 * left {
            return;
        }
        let (start, orders) = (clock.time(clock.start).readable(), count(left, "order"));
        notes.warn(
            format!(
                "The start, {start}, is no later than the kept plan's, but {orders} of that plan have left the book, mostly its first."
            ),
            phrase!("If they have been made, this plan uses time that has passed: set " Start " to when work goes on."),
        );
    }

    /// Gives `plan` its changes from the earlier one, and its orders their previous ends.
    pub fn compare(&self, plan: &mut Plan<'_>) {
        // Fetched in a loop of their own, the cache misses overlap.
        let kept: Vec<Option<u32>> = plan.rows().map(|entry| self.kept[entry.index()]).collect();
        let ((changes, previous_ends), moved) =
            threads::both(kept.len() > 5000, || self.changes(plan, &kept), || moved(plan, &kept));
        self.note_moves(plan, moved);
        let mut named = HashSet::new();
        let orders = plan
            .resequenced()
            .filter(|entry| entry.part().is_none() || named.insert(entry.index()));
        let resequenced = orders.map(|entry| entry.id().into()).collect();
        plan.changes = Some(Changes { resequenced, ..changes });
        plan.previous_ends = previous_ends;
        plan.add_notes(self.backorders(&plan.model));
    }

    /// Warns of the promises that have left the book, where a new id is theirs with a suffix, as a backorder's is.
    fn backorders(&self, model: &Model) -> Notes {
        let mut notes = Notes::default();
        if self.left.is_empty() {
            return notes;
        }
        let left: HashSet<&str> = self.left.iter().map(|&at| self.earlier.ids.get(at)).collect();
        let mut renamed = Vec::new();
        for (id, kept) in model.book.labels.ids.iter().zip(&self.kept) {
            if kept.is_none()
                && let Some((stem, suffix)) = id.rsplit_once(['-', '_', '/', '.', ' '])
                && suffix.len() <= 4
                && left.contains(stem)
            {
                renamed.push(format!("{} as {}", quoted(stem), quoted(id)));
            }
        }
        if !renamed.is_empty() {
            let finding = format!(
                "A promise has left the book, but may be back under another id: {}.",
                list(renamed.into_iter())
            );
            notes.warn(finding, phrase!(Pass Take " to keep it."));
        }
        notes
    }

    /// `kept` has the earlier order for each position of the plan. Also gives the end of each there.
    fn changes(&self, plan: &Plan<'_>, kept: &[Option<u32>]) -> (Changes, Vec<Option<Instant>>) {
        let left = self.left.iter().map(|&at| self.earlier.ids.get(at).into()).collect();
        let mut changes = Changes { left, ..Changes::default() };
        let mut previous_ends: Vec<Option<Instant>> = vec![None; kept.len()];
        let clock = &plan.model.clock;

        for (position, row) in plan.rows().enumerate() {
            let entry = row.whole();
            let is_listed = row.part().is_none_or(|part| part == 1);
            if position % PREFETCHED == 0 {
                self.earlier.prefetch(kept[position..].iter().take(PREFETCHED).flatten().copied());
            }
            let Some(at) = kept[position] else {
                if is_listed && entry.is_accepted() {
                    changes.added.push(entry.id().into());
                }
                continue;
            };
            let before = &self.earlier.orders[at as usize];
            previous_ends[position] = before.end.on(clock);
            if !is_listed {
                continue;
            }
            if entry.standing().is_dropped() {
                changes.dropped.push(entry.id().into());
            }
            if !entry.is_accepted() {
                continue;
            }
            let Some(start) = entry.start() else { continue };

            let is_same = |then: Instant| {
                then == self.as_stored(start, clock)
                    || self.earlier.is_rounded && then == self.as_stored(start.to_minute(), clock)
            };
            changes.kept += 1;
            let has_left_line = entry.line().is_some_and(|line| {
                let last_line = self.earlier.lines.get(at as usize);
                !last_line.is_empty() && last_line != line
            });
            if has_left_line || !before.start.on(clock).is_none_or(is_same) {
                changes.moved += 1;
            }
            let is_redated = self.is_redated(before, entry.due(), clock);
            if is_redated || before.differs_from(entry.quantity()) {
                changes.altered.push(entry.id().into());
            }
        }
        (changes, previous_ends)
    }

    /// Notes where the `moved` orders were, and puts the soonest first.
    fn note_moves(&self, plan: &mut Plan<'_>, moved: Vec<(usize, u32)>) {
        let mut by_start = Vec::new();
        for (position, at) in moved {
            let start = self.earlier.orders[at as usize].start.on(&plan.model.clock);
            let run = plan.timetable.runs[position];
            let now = plan.model.instant(run.line.into(), run.start);
            by_start.push((start.map_or(now, |start| start.min(now)), position as u32));
            let line = self.earlier.lines.get(at as usize).into();
            plan.previous_places.insert(position as u32, (line, start));
        }
        by_start.sort_unstable();
        plan.resequenced = by_start.into_iter().map(|(_, position)| position).collect();
    }
}

/// The positions that are outside the longest common subsequence of each line's two sequences, each with its `kept` order.
fn moved(plan: &Plan<'_>, kept: &[Option<u32>]) -> Vec<(usize, u32)> {
    let mut places = vec![None; plan.model.orders().len()];
    for (line, orders) in (0u8..=u8::MAX).zip(&plan.decisions.kept) {
        for (place, &order) in (0u32..).zip(orders) {
            places[order as usize] = Some((line, place));
        }
    }
    let place = |position: usize| {
        let Run { order, line, .. } = plan.timetable.runs[position];
        places[order as usize].filter(|&(kept_on, _)| kept_on == line).map(|(_, place)| place)
    };
    let mut moved = Vec::new();
    for positions in &plan.timetable.lines {
        let mut stayed = longest_rising(positions.clone().filter_map(place)).into_iter().peekable();
        for position in positions.clone() {
            let has_stayed =
                place(position).is_some_and(|place| stayed.next_if_eq(&place).is_some());
            if !has_stayed && let Some(at) = kept[position] {
                moved.push((position, at));
            }
        }
    }
    moved
}
