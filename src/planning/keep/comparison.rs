//! How a plan differs from the earlier one, once their orders are matched.

use std::collections::HashSet;

use super::Changes;
use super::matching::{Matches, PREFETCHED};
use super::record::EarlierOrder;
use crate::notation::text::{list, quoted};
use crate::notation::{Decimal, Notes, phrase};
use crate::planning::model::{Clock, Model};
use crate::planning::rules::rejections::Offered;
use crate::planning::timetable::Run;
use crate::planning::units::{Instant, OrderId};
use crate::planning::{Plan, Time};
use crate::solver::sequencing::longest_rising;
use crate::threads;

/// An order's deadline, what a day late costs, and its priority.
type Terms<'a> = (Option<Instant>, Option<Decimal>, &'a str);

impl Matches<'_> {
    /// Those of the earlier plan's order `at` a place.
    fn terms_then(&self, at: usize, clock: &Clock) -> Terms<'_> {
        let terms = self.earlier.terms.get(at);
        terms.map_or((None, None, ""), |terms| {
            (terms.deadline.on(clock), terms.late_rate, &terms.priority)
        })
    }

    fn terms_now<'m>(&self, model: &'m Model, order: OrderId) -> Terms<'m> {
        let deadline = model.last_date(order).map(|last| self.as_stored(last, &model.clock));
        (
            deadline,
            model.late_rate(order),
            model.priority_name(model.priority(order)).unwrap_or_default(),
        )
    }

    fn before(&self, order: OrderId, model: &Model) -> Option<&EarlierOrder> {
        Some(&self.earlier.orders[self.kept[model.index(order)]? as usize])
    }

    /// When an order started in the earlier plan, if it ran there.
    pub fn start(&self, order: OrderId, model: &Model) -> Option<Instant> {
        self.ran(order, model)?.start.on(&model.clock)
    }

    /// When each promise of the earlier plan was to start, earliest first.
    #[cfg(feature = "workbench")]
    pub fn starts(&self, model: &Model) -> Vec<Instant> {
        let promises = self.earlier.orders.iter().filter(|order| order.is_promised);
        let mut starts: Vec<_> =
            promises.filter_map(|order| order.start.on(&model.clock)).collect();
        starts.sort_unstable();
        starts
    }

    pub fn has_as_many_orders(&self, model: &Model) -> bool {
        self.left.is_empty() && self.earlier.orders.len() == model.book.len()
    }

    /// Whether the earlier plan had this order, with the same quantity, due date, terms and end.
    pub fn has_run(&self, model: &Model, run: &Run) -> bool {
        let (clock, quantity) = (&model.clock, model.number(model.whole(model.index(run.order))));
        let end = model.instant(run.line.into(), run.end);
        self.before(run.order, model).is_some_and(|before| {
            // An order that takes no time is shown at its start.
            let is_same_end = |then: Instant| {
                run.start == run.end
                    || then == end.min(clock.limit(model.due(run.order)))
                    || then == end
                    || then == self.as_stored(clock.time(end), clock)
            };
            !before.differs_from(quantity)
                && !self.is_redated(before, model.due_time(run.order), clock)
                && self
                    .ran(run.order, model)
                    .and_then(|ran| ran.end.on(clock))
                    .is_some_and(is_same_end)
                && self.kept[model.index(run.order)].is_some_and(|at| {
                    self.terms_then(at as usize, clock) == self.terms_now(model, run.order)
                })
        })
    }

    /// Whether it rejected orders with the same quantities, due dates and terms, and offered them the same dates.
    pub fn has_rejections(
        &self,
        model: &Model,
        rejected: &[OrderId],
        offers: &[Option<Offered>],
    ) -> bool {
        type Answer<'a> = (Option<Instant>, Option<Instant>, Option<Decimal>, Terms<'a>);
        let clock = &model.clock;
        let then = |(at, order): (usize, &EarlierOrder)| {
            (order.due.on(clock), order.end.on(clock), order.quantity, self.terms_then(at, clock))
        };
        let now = |(&order, offered): (&OrderId, &Option<Offered>)| {
            let shown = |date: Time| if self.earlier.is_rounded { date.to_minute() } else { date };
            let earliest = offered.and_then(|offered| offered.earliest(model, order));
            (
                Some(self.as_stored(model.due_time(order), clock)),
                earliest.map(|date| self.as_stored(shown(date), clock)),
                Some(model.number(model.quantity(order))),
                self.terms_now(model, order),
            )
        };
        let mut then: Vec<Answer<'_>> = self
            .earlier
            .orders
            .iter()
            .enumerate()
            .filter(|(_, order)| !order.is_promised)
            .map(then)
            .collect();
        let mut now: Vec<Answer<'_>> = rejected.iter().zip(offers).map(now).collect();
        then.sort();
        now.sort();
        then == now
    }

    fn is_redated(&self, before: &EarlierOrder, due: Time, clock: &Clock) -> bool {
        before
            .due
            .on(clock)
            .is_some_and(|then| then != due.instant() && then != self.as_stored(due, clock))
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
        let left: HashSet<&str> = self.left.iter().map(|&at| self.earlier.ids.get(at)).collect();
        let ids = model.book.labels.ids.iter().zip(&self.kept).take_while(|_| !left.is_empty());
        let new = ids.filter(|(_, kept)| kept.is_none()).map(|(id, _)| id);
        let renamed = new.filter_map(|id| {
            let (stem, suffix) = id.rsplit_once(['-', '_', '/', '.', ' '])?;
            (suffix.len() <= 4 && left.contains(stem))
                .then(|| format!("{} as {}", quoted(stem), quoted(id)))
        });
        let mut notes = Notes::default();
        if let renamed @ [_, ..] = &renamed.collect::<Vec<_>>()[..] {
            let finding = format!(
                "A promise has left the book, but may be back under another id: {}.",
                list(renamed.iter().cloned())
            );
            notes.warn(finding, phrase!("Pass " Take " to keep it."));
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
            let Some(before) = kept[position].map(|at| &self.earlier.orders[at as usize]) else {
                changes.added.extend((is_listed && entry.is_accepted()).then(|| entry.id().into()));
                continue;
            };
            previous_ends[position] = before.end.on(clock);
            if !is_listed {
                continue;
            } else if entry.standing().is_dropped() {
                changes.dropped.push(entry.id().into());
            }
            let Some(start) = entry.start().filter(|_| entry.is_accepted()) else { continue };

            let is_same = |then: Instant| {
                then == self.as_stored(start, clock)
                    || self.earlier.is_rounded && then == self.as_stored(start.to_minute(), clock)
            };
            changes.kept += 1;
            let last_line = || self.earlier.lines.get(kept[position].unwrap_or_default() as usize);
            let has_left_line = entry.line().is_some_and(|line| !["", line].contains(&last_line()));
            changes.moved +=
                usize::from(has_left_line || !before.start.on(clock).is_none_or(is_same));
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

/// The positions that are outside the longest common run of each line's two sequences, each with its `kept` order.
fn moved(plan: &Plan<'_>, kept: &[Option<u32>]) -> Vec<(usize, u32)> {
    let mut places = vec![None; plan.model.orders().len()];
    for (line, orders) in (0u8..=u8::MAX).zip(&plan.decisions.kept) {
        (0u32..)
            .zip(orders)
            .for_each(|(place, &order)| places[order as usize] = Some((line, place)));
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
            moved.extend(kept[position].filter(|_| !has_stayed).map(|at| (position, at)));
        }
    }
    moved
}
