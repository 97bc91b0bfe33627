//! An answer for every rejected order: why, how much of it fits, and which dates to offer.

use super::reason::Reason;
use crate::planning::decisions::{Decisions, Standing};
use crate::planning::engine::Engine;
use crate::planning::model::{Model, Operation};
use crate::planning::room::{Offers, Room};
use crate::planning::time::{Point, Time};
use crate::planning::timetable::Timetable;
use crate::planning::units::{Instant, OrderId, Quantity, Work};
use crate::settings::Setting;
use crate::threads;

/// In looking for what fits, all the rejected orders together try about this many gaps.
const GAPS_TRIED: usize = 1_000_000;

/// Each list has an item for each rejected order.
#[derive(Debug, Default)]
pub(in crate::planning) struct Rejections {
    pub causes: Vec<Cause>,
    /// An order that no line can make has none.
    pub offers: Vec<Option<Offered>>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Cause {
    pub reason: Reason,
    /// The most that could be added by its due date.
    pub fits: Quantity,
}

/// Where an order would end: in the first gap with room, and after the last order.
#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Offered {
    gap_line: u8,
    gap_end: Work,
    last_line: u8,
    last_end: Work,
}

impl Offered {
    #[inline]
    pub fn earliest(&self, model: &Model, order: OrderId) -> Option<Time> {
        model.date(order, self.gap_line.into(), self.gap_end)
    }

    #[inline]
    pub fn after_the_last(&self, model: &Model, order: OrderId) -> Option<Time> {
        model.date(order, self.last_line.into(), self.last_end)
    }
}

/// The `rejected` orders are those that the `timetable` lacks.
pub(in crate::planning) fn explain(
    model: &Model,
    decisions: &Decisions,
    engine: &dyn Engine,
    timetable: &Timetable,
    rejected: &[OrderId],
) -> Rejections {
    if rejected.is_empty() {
        return Rejections::default();
    }
    // A kept sequence may have less room than the accepted orders could leave.
    let roomier =
        engine.roomier(timetable).map(|sequences| Timetable::new(model, decisions, &sequences));
    let rooms = Room::of(model, decisions, roomier.as_ref().unwrap_or(timetable));
    let reach = (GAPS_TRIED / (rejected.len() * model.lines.len())).max(1);
    let find_causes = || {
        let cause =
            |&order: &OrderId| cause(model, decisions.standing(order), order, &rooms, reach);
        let mut causes: Vec<Cause> = rejected.iter().map(cause).collect();
        blame_groups(model, rejected, &mut causes);
        causes
    };
    let make_offers = || offers(model, decisions, &rooms, rejected);
    let (causes, offers) = threads::both(rejected.len() > 5000, find_causes, make_offers);
    Rejections { causes, offers }
}

fn cause(
    model: &Model,
    standing: Standing,
    order: OrderId,
    rooms: &[Room<'_>],
    reach: usize,
) -> Cause {
    let mut has_line = false;
    let mut fits_alone = false;
    let mut has_room = false;
    let mut fits = Quantity(0);
    for (line, operation) in model.operations(order) {
        has_line = true;
        let Some(due) = model.due_work(order, line) else { continue };
        let empty_line = &model.lines[line];
        // Another order may lead to it, where the change from the last product is forbidden.
        let is_allowed = |&last: &u32| empty_line.allows(last, operation.product);
        let last_product = empty_line.changes.last_product.filter(is_allowed);
        fits_alone |=
            operation.start_after(empty_line, Work::ZERO, last_product) + operation.length <= due;
        let on_time = if model.has_grace() { model.on_time_work(order, line) } else { Some(due) };
        if let Some(longest) = on_time.and_then(|due| rooms[line].longest(&operation, due, reach)) {
            has_room |= longest >= operation.length;
            fits = fits.max(model.made_in(order, empty_line, longest));
        }
    }
    if !fits_alone && model.may_be_divided(order) {
        let index = model.index(order);
        fits_alone = alone(model, order, model.lot(index)) >= model.least(index);
    }
    let reason = if standing == Standing::Dropped {
        Reason::Dropped
    } else if standing == Standing::DroppedTogether {
        Reason::Together
    } else if !has_line {
        Reason::NoLine
    } else if has_room && model.group(order).is_some() {
        Reason::Together
    } else if fits_alone {
        Reason::NoRoom
    } else if is_overdue(model, order) {
        Reason::Overdue
    } else {
        Reason::TooLarge
    };
    Cause { reason, fits }
}

/// The day before a start at midnight ends at that start, but is in the past all the same.
fn is_overdue(model: &Model, order: OrderId) -> bool {
    let due = model.delivered(Some(order), model.deadline(order)).unwrap_or(Instant::NEVER);
    let start = model.clock.start;
    due < start
        || due == start && matches!(model.due_time(order).0, Point::Clock { ends_day: true, .. })
}

/// The most of an order that an empty plant makes in time: on one line, or on all in parts of at least a `lot`.
fn alone(model: &Model, order: OrderId, lot: Option<Quantity>) -> Quantity {
    let on_line = |(line, operation): (usize, Operation)| {
        let own = &model.lines[line];
        let room = model.due_work(order, line)?
            - operation.start_after(own, Work::ZERO, own.changes.last_product);
        (room > Work::ZERO).then(|| model.made_in(order, own, room))
    };
    let fitting = model.operations(order).filter_map(on_line);
    match lot {
        Some(lot) => Quantity(fitting.filter(|&fits| fits >= lot).map(|fits| fits.0).sum()),
        None => fitting.max().unwrap_or_default(),
    }
}

/// The setting by which an order that is too large would fit an empty plant: in parts, or by at least half.
pub(in crate::planning) fn remedy(model: &Model, order: OrderId) -> Option<Setting> {
    let whole = model.whole(model.index(order));
    let on_one_line = alone(model, order, None);
    if on_one_line >= whole {
        None
    } else if alone(model, order, Some(Quantity(1))) >= whole {
        Some(Setting::MinLot)
    } else if 2 * on_one_line.0 >= whole.0 {
        Some(Setting::MinShare)
    } else {
        None
    }
}

/// A row that only lacks room would not be accepted even with room, if another row of its group cannot be.
fn blame_groups(model: &Model, rejected: &[OrderId], causes: &mut [Cause]) {
    let mut is_hopeless = vec![false; model.groups()];
    for (&order, cause) in rejected.iter().zip(&*causes) {
        if let Some(group) = model.group(order) {
            is_hopeless[group] |= !matches!(cause.reason, Reason::NoRoom | Reason::Together);
        }
    }
    for (&order, cause) in rejected.iter().zip(causes) {
        if cause.reason == Reason::NoRoom
            && model.group(order).is_some_and(|group| is_hopeless[group])
        {
            cause.reason = Reason::Together;
        }
    }
}

/// An order that is dropped, or released after it is due, gets its dates last. It then holds up no other.
fn offers(
    model: &Model,
    decisions: &Decisions,
    rooms: &[Room<'_>],
    rejected: &[OrderId],
) -> Vec<Option<Offered>> {
    let mut in_gap = Offers::in_any_gap(rooms).for_due_dates();
    let mut at_end = Offers::after_the_last(rooms).for_due_dates();
    let mut offer = |order: OrderId| {
        let gap = in_gap.earliest(order)?;
        let last = at_end.earliest(order)?;
        Some(Offered {
            gap_line: gap.line as u8,
            gap_end: gap.end,
            last_line: last.line as u8,
            last_end: last.end,
        })
    };
    let mut offers = Vec::with_capacity(rejected.len());
    let mut waiting = Vec::new();
    for (at, &order) in rejected.iter().enumerate() {
        let is_dropped = decisions.standing(order).is_dropped();
        let late_release = model.late_release(order);
        if is_dropped || late_release.is_some() {
            offers.push(None);
            waiting.push((is_dropped, late_release, at));
        } else {
            offers.push(offer(order));
        }
    }
    waiting.sort_unstable();
    for (_, _, at) in waiting {
        offers[at] = offer(rejected[at]);
    }
    offers
}
