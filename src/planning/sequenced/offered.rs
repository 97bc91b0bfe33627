//! Adds orders to a plan one after another, as offers are made.

use super::model::Model;
use crate::solver::sequencing::room::{self, Offer, Offers};
use crate::solver::sequencing::{self, Sequences};

/// A plan with its broken promises, and where each of those ends.
struct Postponed {
    sequences: Sequences,
    ends: Vec<(u32, Offer)>,
}

/// `sequences`, and as many of `orders` as can be on time in the places that they would be offered.
///
/// A plan's offers may leave no slack at all, and a search would then hardly find their places again.
/// So each way of making them is tried: in any gap or at the end, and on the line where the order ends
/// first or where it only just ends in time.
pub(super) fn as_promised(model: &Model, sequences: &Sequences, orders: &[usize]) -> Sequences {
    let (problem, gaps) = (&model.problem, room::gaps(&model.problem, sequences, |_| false));
    let attempt = |(in_any_gap, is_tightest): (bool, bool)| {
        let mut offers = Offers::new(problem, sequences, &gaps, in_any_gap);
        let mut offer = |order: u32| {
            let rank = |line: usize, end: u64| {
                let slack =
                    problem.window(order, line).map_or(-1, |window| window.due - end as i64);
                (slack < 0, if is_tightest { slack } else { -slack })
            };
            Some((order, offers.make(order, rank)?))
        };
        let offered: Vec<_> = orders.iter().filter_map(|&order| offer(order as u32)).collect();
        sequencing::replay(problem, &merged(sequences, &offered))
    };
    let attempts = [(false, false), (false, true), (true, false), (true, true)].map(attempt);
    attempts.into_iter().max_by_key(|sequences| sequences.concat().len()).unwrap_or_default()
}

/// Gives each `broken` promise the earliest place beside `sequences`, and makes that its due date. If
/// they were late in the `kept` plan too, they get no other dates unless each is as early.
pub(super) fn postpone(
    model: &mut Model,
    sequences: Sequences,
    broken: &[usize],
    kept: &Sequences,
) -> Sequences {
    if broken.is_empty() {
        return sequences;
    }
    let gaps = room::gaps(&model.problem, &sequences, |_| false);
    let mut offers = Offers::new(&model.problem, &sequences, &gaps, true);
    let mut offer =
        |order: u32| Some((order, offers.make(order, |line, end| model.instant(line, end))?));
    let ends: Vec<(u32, Offer)> = broken.iter().filter_map(|&order| offer(order as u32)).collect();
    let offered = Postponed { sequences: merged(&sequences, &ends), ends };

    let dates = |plan: &Postponed| -> Vec<_> {
        plan.ends.iter().map(|(_, offer)| model.instant(offer.line, offer.end)).collect()
    };
    let is_beaten = |kept: &Postponed| {
        let (old, new) = (dates(kept), dates(&offered));
        old != new && new.iter().zip(&old).all(|(new, old)| new <= old)
    };
    let plan = as_kept(model, kept, &offered).filter(|kept| !is_beaten(kept)).unwrap_or(offered);

    for (order, offer) in plan.ends {
        let date = model.instant(offer.line, offer.end);
        for window in model.problem.windows_mut(order) {
            let by_then = || {
                model.lines[window.line as usize]
                    .clock
                    .made_by(date)
                    .min(sequencing::MAX_TIME as u128) as u64
            };
            window.due =
                if window.line as usize == offer.line { offer.end } else { by_then() } as i64;
        }
        model.places[order as usize].is_late = true;
    }
    plan.sequences
}

/// The `kept` sequences, if they have the same orders as the `offered` plan, and no other is late.
fn as_kept(model: &Model, kept: &Sequences, offered: &Postponed) -> Option<Postponed> {
    let (problem, is_offered) = (&model.problem, marked(&offered.sequences, model.places.len()));
    let mut sequences = kept.clone();
    for (line, orders) in sequences.iter_mut().enumerate() {
        orders.retain(|&order| is_offered[order as usize] && problem.window(order, line).is_some());
    }
    if marked(&sequences, is_offered.len()) != is_offered {
        return None;
    }

    let mut ends = offered.ends.clone();
    for (line, gaps) in room::gaps(problem, &sequences, |_| true).into_iter().enumerate() {
        for (position, (&order, after)) in sequences[line].iter().zip(&gaps[1..]).enumerate() {
            match ends.binary_search_by_key(&order, |&(order, _)| order) {
                Ok(at) => ends[at].1 = Offer { line, position, end: after.free as u64 },
                Err(_) if after.free > problem.window(order, line)?.due => return None,
                Err(_) => {}
            }
        }
    }
    Some(Postponed { sequences, ends })
}

/// An offer comes before the order that has its position.
fn merged(sequences: &Sequences, offered: &[(u32, Offer)]) -> Sequences {
    let numbered = |orders: &Vec<u32>| {
        (0..).zip(orders).map(|(position, &order)| (2 * position + 1, order)).collect()
    };
    let mut lines: Vec<Vec<(usize, u32)>> = sequences.iter().map(numbered).collect();
    offered.iter().for_each(|&(order, offer)| lines[offer.line].push((2 * offer.position, order)));
    lines.iter_mut().for_each(|orders| orders.sort_by_key(|&(position, _)| position));
    lines.into_iter().map(|orders| orders.into_iter().map(|(_, order)| order).collect()).collect()
}

/// Whether each of so many `orders` is in `sequences`.
pub(super) fn marked(sequences: &Sequences, orders: usize) -> Vec<bool> {
    let mut is_in = vec![false; orders];
    sequences.iter().flatten().for_each(|&order| is_in[order as usize] = true);
    is_in
}
