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
    lines: [u8; 2],
    ends: [Work; 2],
}

impl Offered {
    #[inline]
    pub fn earliest(&self, model: &Model, order: OrderId) -> Option<Time> {
        model.date(order, self.lines[0].into(), self.ends[0])
    }

    #[inline]
    pub fn after_the_last(&self, model: &Model, order: OrderId) -> Option<Time> {
        model.date(order, self.lines[1].into(), self.ends[1])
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
    let (mut has_line, mut fits_alone, mut has_room, mut fits) = (false, false, false, Quantity(0));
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
    fits_alone = fits_alone
        || model.may_be_divided(order)
            && alone(model, order, model.lot(model.index(order)))
                >= model.least(model.index(order));
    let reason = match standing {
        Standing::Dropped => Reason::Dropped,
        Standing::DroppedTogether => Reason::Together,
        _ if !has_line => Reason::NoLine,
        _ if has_room && model.group(order).is_some() => Reason::Together,
        _ if fits_alone => Reason::NoRoom,
        _ if is_overdue(model, order) => Reason::Overdue,
        _ => Reason::TooLarge,
    };
    Cause { reason, fits }
}

/// The day before a start at midnight ends at that start, but is in the past all the same.
fn is_overdue(model: &Model, order: OrderId) -> bool {
    let (due, start) = (
        model.delivered(Some(order), model.deadline(order)).unwrap_or(Instant::NEVER),
        model.clock.start,
    );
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
    let (whole, on_one_line) = (model.whole(model.index(order)), alone(model, order, None));
    match on_one_line {
        _ if on_one_line >= whole => None,
        _ if alone(model, order, Some(Quantity(1))) >= whole => Some(Setting::MinLot),
        _ => (2 * on_one_line.0 >= whole.0).then_some(Setting::MinShare),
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
    let (mut in_gap, mut at_end) =
        (Offers::in_any_gap(rooms).for_due_dates(), Offers::after_the_last(rooms).for_due_dates());
    let mut offer = |order: OrderId| {
        let (first, last) = (in_gap.earliest(order)?, at_end.earliest(order)?);
        Some(Offered { lines: [first.line as u8, last.line as u8], ends: [first.end, last.end] })
    };
    let (mut offers, mut waiting) = (Vec::with_capacity(rejected.len()), Vec::new());
    for (at, &order) in rejected.iter().enumerate() {
        let turn = (decisions.standing(order).is_dropped(), model.late_release(order));
        if turn == (false, None) {
            offers.push(offer(order));
        } else {
            offers.push(None);
            waiting.push((turn, at));
        }
    }
    waiting.sort_unstable();
    waiting.into_iter().for_each(|(_, at)| offers[at] = offer(rejected[at]));
    offers
}
