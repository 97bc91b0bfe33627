//! What else a timetable has room for. Its orders may start later, but keep their sequence, and none
//! becomes late or later. On a line that runs by due date, no other sequence has more room.

use super::decisions::{Decisions, Sequences};
use super::model::{LineModel, MOST_POSTPONEMENTS, Model, Operation};
use super::timetable::{Run, Timetable};
use super::units::{OrderId, Work};

/// A line that does not get an offer forgets the gaps that lie more than this many before its own.
const REMEMBERED: usize = 64;

/// The room on one line. A gap is known by the position of the run after it.
pub(super) struct Room<'a> {
    model: &'a Model,
    line: &'a LineModel,
    start: Last,
    runs: &'a [Run],
    /// The latest start of each run.
    latest: Vec<Work>,
}

/// When a line is free, and after which product.
type Last = (Work, Option<u32>);

impl<'a> Room<'a> {
    /// The room on each line.
    pub fn of(model: &'a Model, decisions: &Decisions, timetable: &'a Timetable) -> Vec<Self> {
        model.lines.iter().map(|line| Self::on_line(model, decisions, timetable, line)).collect()
    }

    fn on_line(
        model: &'a Model,
        decisions: &Decisions,
        timetable: &'a Timetable,
        line: &'a LineModel,
    ) -> Self {
        let start = decisions.line_start(model, line.number);
        let runs = timetable.queued(line.number);
        let mut room = Self { model, line, start, runs, latest: vec![Work::ZERO; runs.len()] };
        let mut capacities = model.capacities(line.number);
        for (position, run) in runs.iter().enumerate().rev() {
            let own_limit = if run.is_late {
                run.end
            } else {
                run.end.max(capacities.by(model.due(run.order)))
            };
            let end = own_limit.min(room.latest_end(position + 1, model.product(run.order)));
            room.latest[position] = end - (run.end - run.start);
        }
        room
    }

    /// What comes after the last run.
    pub fn at_the_end(&self) -> Last {
        self.last(self.runs.len())
    }

    /// What comes before a gap.
    #[inline]
    fn last(&self, gap: usize) -> Last {
        self.runs[..gap]
            .last()
            .map_or(self.start, |run| (run.end, Some(self.model.product(run.order))))
    }

    #[inline(always)]
    fn earliest_start(&self, gap: usize, operation: &Operation) -> Work {
        let (free, last_product) = self.last(gap);
        operation.start_after(self.line, free, last_product)
    }

    /// The latest end of an order of `product` in a gap.
    #[inline]
    fn latest_end(&self, gap: usize, product: u32) -> Work {
        let Some(next) = self.runs.get(gap) else { return Work::ENDLESS + Work::ENDLESS };
        let latest =
            self.latest[gap] - self.line.setup_time(Some(product), self.model.product(next.order));
        let setup_release =
            || self.model.operation(next.order, self.line.number).map(|next| next.setup_release);
        if self.model.plant.sets_up_after_release && setup_release() > Some(latest) {
            Work::ZERO - Work::ENDLESS
        } else {
            latest
        }
    }

    /// The greatest length that `operation` could have and end by `due`, within `reach` gaps of then.
    #[inline]
    pub fn longest(&self, operation: &Operation, due: Work, reach: usize) -> Option<Work> {
        let here = self.latest.partition_point(|&latest| latest < due);
        let gaps = here.saturating_sub(reach)..=self.runs.len().min(here.saturating_add(reach));
        let length = |gap| {
            due.min(self.latest_end(gap, operation.product)) - self.earliest_start(gap, operation)
        };
        gaps.map(length).max().filter(|&length| length >= Work::ZERO)
    }

    /// The earliest end of `operation`, which always has room after the last run.
    pub fn earliest_end(&self, operation: &Operation) -> Work {
        let mut earliest = Work::ENDLESS;
        for gap in 0..=self.runs.len() {
            if self.last(gap).0 + operation.length >= earliest {
                break;
            }
            let end = self.earliest_start(gap, operation) + operation.length;
            if end <= self.latest_end(gap, operation.product) {
                earliest = earliest.min(end);
            }
        }
        earliest
    }
}

/// A place for one more order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub order: OrderId,
    pub line: usize,
    pub gap: usize,
    pub end: Work,
}

/// Gives orders a place one after another, each after the last on its line. Any of the offers hold
/// together, since none counts on another as a detour.
pub(super) struct Offers<'a> {
    rooms: &'a [Room<'a>],
    cursors: Vec<Cursor>,
    trial: Cursor,
    /// Whether each offer is to be a new due date, by which the order must not start too early.
    are_due_dates: bool,
}

#[derive(Clone, Default)]
struct Cursor {
    gap: usize,
    /// What may have run last, as the offers are taken up or not, with its end at the latest.
    lasts: Vec<Last>,
}

impl Cursor {
    #[inline]
    fn end(&self, line: &LineModel, operation: &Operation) -> Work {
        let starts =
            self.lasts.iter().map(|&(free, product)| operation.start_after(line, free, product));
        starts.fold(Work::ZERO, Work::max) + operation.length
    }

    /// Lets the timetable's orders run, up to `gap`.
    #[inline]
    fn advance(&mut self, room: &Room<'_>, gap: usize) {
        for run in &room.runs[self.gap..gap.max(self.gap)] {
            let operation =
                room.model.operation(run.order, room.line.number).expect("it runs here");
            self.lasts[0] = (self.end(room.line, &operation), Some(operation.product));
            self.lasts.truncate(1);
            self.gap += 1;
        }
    }
}

impl<'a> Offers<'a> {
    pub fn in_any_gap(rooms: &'a [Room<'a>]) -> Self {
        Self::starting(rooms, |_| 0)
    }

    pub fn after_the_last(rooms: &'a [Room<'a>]) -> Self {
        Self::starting(rooms, |room| room.runs.len())
    }

    fn starting(rooms: &'a [Room<'a>], gap: impl Fn(&Room<'_>) -> usize) -> Self {
        let cursors =
            rooms.iter().map(|room| Cursor { gap: gap(room), lasts: vec![room.last(gap(room))] });
        Self { rooms, cursors: cursors.collect(), trial: Cursor::default(), are_due_dates: false }
    }

    pub fn for_due_dates(self) -> Self {
        Self { are_due_dates: self.rooms[0].model.plant.max_early.is_some(), ..self }
    }

    /// The place where `order` ends first, unless no line can make it.
    #[inline]
    pub fn earliest(&mut self, order: OrderId) -> Option<Offer> {
        let model = self.rooms[0].model;
        self.best(order, |offer| model.instant(offer.line, offer.end))
    }

    /// Of its first place on each line, the one with the least `rank`.
    #[inline]
    pub fn best<T: Ord>(&mut self, order: OrderId, rank: impl Fn(&Offer) -> T) -> Option<Offer> {
        let model = self.rooms[0].model;
        let mut offers = model
            .operations(order)
            .filter_map(|(line, operation)| self.first_valid_place(order, line, operation));
        let offer = if model.lines.len() == 1 { offers.next() } else { offers.min_by_key(rank) }?;

        let (room, cursor) = (&self.rooms[offer.line], &mut self.cursors[offer.line]);
        cursor.advance(room, offer.gap);
        let product = Some(model.product(order));
        let longest = Work::new(room.line.changes.changeovers.longest);
        // A changeover that waits for a release is as long however early the last order ended.
        let may_wait = model.plant.sets_up_after_release && longest > Work::ZERO;
        cursor
            .lasts
            .retain(|&(free, last)| last != product && (may_wait || free + longest > offer.end));
        cursor.lasts.push((offer.end, product));
        Some(offer)
    }

    #[inline]
    fn first_valid_place(
        &mut self,
        order: OrderId,
        line: usize,
        mut operation: Operation,
    ) -> Option<Offer> {
        let model = self.rooms[line].model;
        if !self.are_due_dates {
            return self.first_place(order, line, &operation);
        }
        // Looking must not use up the gaps, since the order may have no place at all.
        let cursor = self.cursors[line].clone();
        for _ in 0..MOST_POSTPONEMENTS {
            let Some(offer) = self.first_place(order, line, &operation) else { break };
            let from = model.slot(Some(order), model.instant(line, offer.end)).from;
            let release = from.map_or(Work::ZERO, |from| model.lines[line].not_before(from));
            if release <= offer.end - operation.length {
                return Some(offer);
            }
            operation.release = release;
        }
        self.cursors[line] = cursor;
        None
    }

    /// There is none if every place needs a forbidden changeover.
    #[inline]
    fn first_place(&mut self, order: OrderId, line: usize, operation: &Operation) -> Option<Offer> {
        let (room, cursor) = (&self.rooms[line], &mut self.cursors[line]);
        // An only line gets every offer, so there is nothing to go back to.
        let is_trial = self.rooms.len() > 1 || room.line.horizon().is_some();
        if is_trial {
            self.trial.gap = cursor.gap;
            self.trial.lasts.clone_from(&cursor.lasts);
        }
        let trial = if is_trial { &mut self.trial } else { &mut *cursor };
        while trial.end(room.line, operation) > room.latest_end(trial.gap, operation.product) {
            trial.advance(room, trial.gap + 1);
        }
        let offer = Offer { order, line, gap: trial.gap, end: trial.end(room.line, operation) };
        if room.line.horizon().is_some_and(|horizon| offer.end > horizon) {
            return None;
        }
        cursor.advance(room, offer.gap.saturating_sub(REMEMBERED));
        Some(offer)
    }
}

/// `sequences`, with the orders of the `offers` that were made in their gaps.
pub(super) fn with_offers(sequences: &Sequences, offers: &[Offer]) -> Sequences {
    // The orders have the odd places, so that each gap has the even one before its run.
    let numbered = |orders: &Vec<OrderId>| (1..).step_by(2).zip(orders.iter().copied()).collect();
    let mut lines: Vec<Vec<(usize, OrderId)>> = sequences.iter().map(numbered).collect();
    for offer in offers {
        lines[offer.line].push((2 * offer.gap, offer.order));
    }
    for orders in &mut lines {
        orders.sort_by_key(|&(position, _)| position);
    }
    lines.into_iter().map(|orders| orders.into_iter().map(|(_, order)| order).collect()).collect()
}
