//! The new dates of the promises that break.

use crate::planning::decisions::{Decisions, Sequences, marked};
use crate::planning::model::Model;
use crate::planning::room::{self, Offer, Offers, Room};
use crate::planning::timetable::Timetable;
use crate::planning::units::OrderId;

/// A plan with its broken promises, and where each of those ends.
struct Postponed {
    sequences: Sequences,
    ends: Vec<Offer>,
}

/// Gives each `broken` promise, by priority and due date, the earliest place beside those that are `on_time`. If they
/// were late in the kept plan too, they get no other dates unless each is as early.
pub(super) fn give(
    model: &Model,
    decisions: &mut Decisions,
    on_time: &Sequences,
    broken: &[OrderId],
) -> Sequences {
    let timetable = Timetable::new(model, decisions, on_time);
    let rooms = Room::of(model, decisions, &timetable);
    let mut offers = Offers::in_any_gap(&rooms);
    let mut in_turn = broken.to_vec();
    in_turn.sort_by_key(|&order| model.priority(order));
    let mut ends: Vec<Offer> =
        in_turn.into_iter().filter_map(|order| offers.earliest(order)).collect();
    let sequences = room::with_offers(on_time, &ends);
    ends.sort_by_key(|offer| offer.order);
    let offered = Postponed { sequences, ends };

    let dates = |plan: &Postponed| -> Vec<_> {
        plan.ends.iter().map(|offer| model.instant(offer.line, offer.end)).collect()
    };
    let is_beaten = |kept: &Postponed| {
        let (old, new) = (dates(kept), dates(&offered));
        old != new && new.iter().zip(&old).all(|(new, old)| new <= old)
    };
    let plan =
        as_kept(model, decisions, &offered).filter(|kept| !is_beaten(kept)).unwrap_or(offered);
    decisions
        .new_dates
        .extend(plan.ends.iter().map(|offer| (offer.order, (offer.line, offer.end))));
    plan.sequences
}

/// The kept sequences, if they have the same orders as the `offered` plan, and no other is late.
fn as_kept(model: &Model, decisions: &Decisions, offered: &Postponed) -> Option<Postponed> {
    let is_offered = marked(&offered.sequences, model);
    let mut sequences = decisions.kept.clone();
    for (line, orders) in sequences.iter_mut().enumerate() {
        orders
            .retain(|&order| is_offered[order as usize] && model.operation(order, line).is_some());
    }
    if marked(&sequences, model) != is_offered {
        return None;
    }

    let timetable = Timetable::new(model, decisions, &sequences);
    let mut ends = offered.ends.clone();
    for line in 0..model.lines.len() {
        for (gap, run) in timetable.queued(line).iter().enumerate() {
            let limit =
                || decisions.limit(model, run.order, line, &model.operation(run.order, line)?);
            match ends.binary_search_by_key(&run.order, |offer| offer.order) {
                Ok(at) => ends[at] = Offer { order: run.order, line, gap, end: run.end },
                Err(_) if run.end > limit()? => return None,
                Err(_) => {}
            }
        }
    }
    Some(Postponed { sequences, ends })
}
