//! An answer for every rejected order: why, how much of it fits, and which dates to offer.

use super::reason::Reason;
use crate::planning::decisions::{Decisions, Standing};
use crate::planning::engine::Engine;
use crate::planning::model::{Model, Operation};
use crate::planning::room::{Offers, Room};
use crate::planning::time::{Point, Time};
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Quantity, Work};

/// In looking for what fits, all the rejected orders together try about this many gaps.
const GAPS_TRIED: usize = 1_000_000;

#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Rejection {
    pub order: OrderId,
    pub reason: Reason,
    /// The most that could be added by its due date.
    pub fits: Quantity,
    /// Its end in the first gap with room, and after the last order.
    pub ends: [Work; 2],
    /// The lines of those two, unless none can make it.
    pub lines: Option<[u8; 2]>,
}

impl Rejection {
    /// The date to give for its end in the first gap with room, or for that after the last order.
    #[inline]
    pub fn date(&self, model: &Model, which: usize) -> Option<Time> {
        model.date(self.order, self.lines?[which].into(), self.ends[which])
    }
}

/// One for each order that is not in `timetable`, by due date.
pub(in crate::planning) fn explain(
    model: &Model,
    decisions: &Decisions,
    engine: &dyn Engine,
    timetable: &Timetable,
) -> Vec<Rejection> {
    let rejected = model.book.len() - timetable.runs.len();
    if rejected == 0 {
        return Vec::new();
    }
    let mut runs = vec![false; model.book.len()];
    timetable.runs.iter().for_each(|run| runs[run.order as usize] = true);
    // A kept sequence may have less room than the accepted orders could leave.
    let sequences = timetable.sequences();
    let roomiest = engine.roomiest(&sequences).filter(|roomiest| *roomiest != sequences);
    let roomiest = roomiest.map(|sequences| Timetable::new(model, decisions, &sequences));
    let timetable = roomiest.as_ref().unwrap_or(timetable);
    let (rooms, reach) = (
        Room::of(model, decisions, timetable),
        (GAPS_TRIED / (rejected * model.lines.len())).max(1),
    );

    let mut rejections = Vec::with_capacity(rejected);
    let rejected = model.orders().filter(|&order| !runs[order as usize]);
    rejections.extend(
        rejected.map(|order| explain_one(model, decisions.standing(order), order, &rooms, reach)),
    );
    blame_groups(model, &mut rejections);
    make_offers(model, decisions, &rooms, &mut rejections);
    rejections
}

fn explain_one(
    model: &Model,
    standing: Standing,
    order: OrderId,
    rooms: &[Room<'_>],
    reach: usize,
) -> Rejection {
    let (mut has_line, mut fits_alone, mut has_room, mut fits) = (false, false, false, Quantity(0));
    for (line, operation) in model.operations(order) {
        has_line = true;
        let Some(due) = model.due_work(order, line) else { continue };
        let empty_line = &model.lines[line];
        fits_alone |=
            operation.start_after(empty_line, Work::ZERO, empty_line.changes.last_product)
                + operation.length
                <= due;
        if let Some(longest) = rooms[line].longest(&operation, due, reach) {
            has_room |= longest >= operation.length;
            fits = fits.max(made_in(model, order, line, &operation, longest));
        }
    }
    let reason = match standing {
        Standing::Dropped => Reason::Dropped,
        Standing::DroppedTogether => Reason::Together,
        _ if !has_line => Reason::NoLine,
        _ if has_room && model.group(order).is_some() => Reason::Together,
        _ if fits_alone => Reason::NoRoom,
        _ if is_overdue(model, order) => Reason::Overdue,
        _ => Reason::TooLarge,
    };
    Rejection { order, reason, fits, ends: [Work::ZERO; 2], lines: None }
}

/// The day before a start at midnight ends at that start, but is in the past all the same.
fn is_overdue(model: &Model, order: OrderId) -> bool {
    let (due, start) = (model.due(order), model.clock.start);
    due < start
        || due == start && matches!(model.due_time(order).0, Point::Clock { ends_day: true, .. })
}

/// How much of an order a line makes in so much `work`.
fn made_in(
    model: &Model,
    order: OrderId,
    line: usize,
    operation: &Operation,
    work: Work,
) -> Quantity {
    let whole = model.quantity(order);
    match model.book.demands.duration(model.index(order)) {
        _ if work >= operation.length => whole,
        Some(_) => Quantity(whole.0 * work.units() / operation.length.units()),
        None => model.speeds.made_in(operation.product, line, work),
    }
}

/// A row that only lacks room would not be accepted even with room, if another row of its group cannot be.
fn blame_groups(model: &Model, rejections: &mut [Rejection]) {
    let mut is_hopeless = vec![false; model.groups()];
    for rejection in rejections
        .iter()
        .filter(|rejection| !matches!(rejection.reason, Reason::NoRoom | Reason::Together))
    {
        model.group(rejection.order).into_iter().for_each(|group| is_hopeless[group] = true);
    }
    for rejection in rejections.iter_mut().filter(|rejection| rejection.reason == Reason::NoRoom) {
        if model.group(rejection.order).is_some_and(|group| is_hopeless[group]) {
            rejection.reason = Reason::Together;
        }
    }
}

/// An order that is dropped, or released after it is due, gets its dates last. It then holds up no other.
fn make_offers(
    model: &Model,
    decisions: &Decisions,
    rooms: &[Room<'_>],
    rejections: &mut [Rejection],
) {
    let (mut in_gap, mut at_end) = (Offers::in_any_gap(rooms), Offers::after_the_last(rooms));
    let mut offer = |rejection: &mut Rejection| {
        if let (Some(first), Some(last)) =
            (in_gap.earliest(rejection.order), at_end.earliest(rejection.order))
        {
            (rejection.ends, rejection.lines) =
                ([first.end, last.end], Some([first.line as u8, last.line as u8]));
        }
    };
    let turn = |order: OrderId| (decisions.standing(order).is_dropped(), model.late_release(order));
    let mut last = Vec::new();
    for rejection in rejections {
        if turn(rejection.order) == (false, None) { offer(rejection) } else { last.push(rejection) }
    }
    last.sort_by_key(|rejection| turn(rejection.order));
    last.into_iter().for_each(offer);
}
