//! What becomes of each order: its times, or why it is rejected and what it can be offered.

use super::model::Model;
use super::promises::Promises;
use crate::book::Book;
use crate::planning::place::{Fate, Place, Placed, Standing};
use crate::planning::{Clock, Reason};
use crate::solver::sequencing::room::{self, Gap, Offer, Offers};
use crate::solver::sequencing::{self, Sequences, Window};

/// In looking for what fits, all the rejected orders together try about this many gaps.
const GAPS_TRIED: usize = 1_000_000;

/// The orders that run, line by line.
pub(super) fn running(
    model: &mut Model,
    book: &Book,
    clock: &Clock,
    promises: &Promises,
    sequences: &Sequences,
) -> Vec<Placed> {
    let mut orders = Vec::with_capacity(book.len());
    for (line, runs) in
        sequencing::check(&model.problem, &promises.firm, sequences).into_iter().enumerate()
    {
        let (first, busy) = (orders.len(), model.problem.lines[line].free_from);
        let placed = |model: &Model, order: usize, fate| Placed {
            place: Place { line: line as u8, ..model.places[order] },
            quantity: model.quantities[order],
            fate,
        };

        let first_line = |order: u32| {
            model.problem.windows(order).first().map_or(0, |window| window.line as usize)
        };
        let waived = promises
            .waived
            .iter()
            .filter(|&&order| first_line(order) == line)
            .map(|&order| (order as usize, 0));
        for (order, end) in waived.chain(model.running[line].map(|order| (order, busy))) {
            orders.push(placed(model, order, Fate::Runs { setup: 0, start: 0, end }));
        }
        for sequencing::Run { order, setup, start, end } in runs {
            if model.places[order].is_late {
                let window = model.problem.window(order as u32, line).expect("the order runs here");
                let (place, due) = (model.places[order], model.as_ordered(window, clock).due);
                // The later search may have found it room after all.
                let is_on_time = end as i64 <= due
                    && clock.release(book, place) <= Some(clock.deadline_of(place));
                model.places[order].is_late = !is_on_time;
                if is_on_time {
                    let own = model
                        .problem
                        .windows_mut(order as u32)
                        .iter_mut()
                        .filter(|window| window.line as usize == line);
                    own.for_each(|window| window.due = due);
                }
            }
            orders.push(placed(model, order, Fate::Runs { setup, start, end }));
        }
        model.lines[line].positions = first..orders.len();
    }
    orders
}

/// Appends the `rejected` orders, which are by due date.
pub(super) fn add_rejected(
    model: &Model,
    book: &Book,
    clock: &Clock,
    (sequences, gaps): (&Sequences, &[Vec<Gap>]),
    rejected: &[u32],
    orders: &mut Vec<Placed>,
) {
    let first = orders.len();
    let reach = (GAPS_TRIED / (rejected.len() * model.lines.len()).max(1)).max(1);
    let mut is_hindered = vec![false; model.groups.len];
    for &order in rejected {
        let (place, reason) = (model.places[order as usize], reason(model, order));
        if let Some(group) = model.groups.of(place) {
            is_hindered[group as usize] |= reason != Reason::NoRoom;
        }
        let quantity = model.quantities[order as usize];
        let fitting = model
            .problem
            .windows(order)
            .iter()
            .map(|window| fits(model, book, clock, gaps, window, reach));
        let fits = fitting.max().unwrap_or(0).min(quantity.into()) as u64;
        orders.push(Placed {
            place,
            quantity,
            fate: Fate::Rejected { reason, fits, earliest: 0, offer: 0, lines: None },
        });
    }

    // An order that is dropped, or released after it is due, is offered its date last. It then holds up no other.
    let mut turns: Vec<usize> = (0..rejected.len()).collect();
    turns.sort_by_cached_key(|&at| {
        let place = orders[first + at].place;
        let late_release = clock
            .release(book, place)
            .filter(|&release| release > clock.deadline_of(place).max(clock.start()));
        (place.standing == Standing::Dropped, late_release)
    });
    let mut offers =
        [true, false].map(|in_any_gap| Offers::new(&model.problem, sequences, gaps, in_any_gap));
    for at in turns {
        let Placed { place, fate: Fate::Rejected { reason, earliest, offer, lines, .. }, .. } =
            &mut orders[first + at]
        else {
            continue;
        };
        if *reason == Reason::NoRoom
            && model.groups.of(*place).is_some_and(|group| is_hindered[group as usize])
        {
            *reason = Reason::Together;
        }
        let made: [Option<Offer>; 2] = offers
            .each_mut()
            .map(|offers| offers.make(rejected[at], |line, end| model.instant(line, end)));
        if let [Some(in_gap), Some(at_end)] = made {
            (*earliest, *offer, *lines) =
                (in_gap.end, at_end.end, Some([in_gap.line as u8, at_end.line as u8]));
        }
    }
}

/// An order's own reason, whatever the rest of its group has.
fn reason(model: &Model, order: u32) -> Reason {
    let (place, windows) = (model.places[order as usize], model.problem.windows(order));
    let fits_alone = |window: &Window| {
        let line = &model.works.lines[window.line as usize];
        window.release.max(line.lead(line.last_product, window.product)) + window.length
            <= window.due
    };
    match place.standing {
        Standing::Dropped if model.groups.is_dropped_with_another(place) => Reason::Together,
        Standing::Dropped => Reason::Dropped,
        _ if windows.is_empty() => Reason::NoLine,
        _ if windows.iter().any(fits_alone) => Reason::NoRoom,
        _ => Reason::TooLarge,
    }
}

/// How much of an order could be on time on one line.
fn fits(
    model: &Model,
    book: &Book,
    clock: &Clock,
    gaps: &[Vec<Gap>],
    window: &Window,
    reach: usize,
) -> u128 {
    let (line, place) = (window.line as usize, model.places[window.order as usize]);
    let window =
        if place.standing == Standing::Dropped { model.as_ordered(window, clock) } else { *window };
    let Some(time) = room::longest(&model.problem.lines[line], &gaps[line], &window, reach) else {
        return 0;
    };
    let (index, quantity) =
        (place.index as usize, u128::from(model.quantities[window.order as usize]));
    match book.demands.durations.as_ref().and_then(|durations| durations[index]) {
        Some(_) => {
            (quantity * u128::from(time)).checked_div(window.length as u128).unwrap_or(quantity)
        }
        None => model.works.made_in(window.product, line, time),
    }
}
