//! Finds a place for every promise, and a new date for each that has none.

use super::model::Model;
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::planning::objective::{Goal, Shortfall};
use crate::planning::place::{Place, Standing};
use crate::solver::Stop;
use crate::solver::sequencing::{self, Sequences, Task, room};

/// A plan that has every promise.
#[derive(Debug, Default)]
pub(super) struct Promises {
    pub sequences: Sequences,
    /// Whether each order is a promise in those.
    pub firm: Vec<bool>,
    /// The promises with nothing left to make and no place. They count as met at the start.
    pub waived: Vec<u32>,
    pub shortfall: Shortfall,
}

/// Starts from the `kept` sequences.
pub(super) fn place(
    model: &mut Model,
    book: &Book,
    kept: &Sequences,
    allows_late: bool,
    goal: &mut Goal<'_>,
) -> Result<Promises, Problem> {
    let (problem, places) = (&model.problem, &model.places);
    let is_waiting =
        |order: usize| places[order].is_promised() && places[order].standing != Standing::Running;
    let is_empty = |order: usize| {
        book.quantities.units[places[order].index as usize] == 0
            && problem.windows(order as u32).iter().all(|window| window.length == 0)
    };
    let waiting: Vec<usize> = (0..places.len()).filter(|&order| is_waiting(order)).collect();
    let unplaced = |sequences: &Sequences| {
        let is_placed = marked(sequences, places.len());
        waiting.iter().copied().filter(|&order| !is_placed[order]).collect::<Vec<usize>>()
    };
    refuse_those_with_no_line(
        model,
        book,
        waiting.iter().copied().filter(|&order| !is_empty(order)),
    )?;

    // The most promises first. One that needs work counts for more than all the empty ones.
    let empty = waiting.iter().filter(|&&order| is_empty(order)).count() as u64;
    let weight = |order: usize| {
        [
            if !is_waiting(order) {
                0
            } else if is_empty(order) {
                1
            } else {
                empty + 1
            },
            0,
        ]
    };
    let mut sequences = sequencing::replay(problem, kept);
    let mut shortfall = Shortfall::default();
    if !unplaced(&sequences).is_empty() {
        let found = sequencing::search(
            &Task::first_step(problem, weight, &[]),
            &sequences,
            goal.counting(empty + 1),
        );
        let [achieved, bound] =
            [found.achieved[0], found.bound[0]].map(|worth| worth / (empty + 1));
        shortfall = Shortfall {
            gaps: [bound - achieved, 0],
            stop: found.stop.filter(|_| achieved < bound),
        };
        sequences = found.sequences;
    }

    let mut broken = unplaced(&sequences);
    broken.retain(|&order| !is_empty(order));
    let running_late: Vec<usize> =
        model.running.iter().flatten().copied().filter(|&order| places[order].is_late).collect();
    if !allows_late && broken.len() + running_late.len() > 0 {
        return Err(refuse(model, book, &[running_late, broken].concat(), shortfall));
    } else if !broken.is_empty() && goal.is_of_amounts() {
        // The best promises by the run's objective, and then as many more as fit.
        let worth =
            |order: usize| if is_waiting(order) { goal.worth(places[order].index) } else { [0, 0] };
        let (task, start) = (
            Task::first_step(problem, worth, &[]),
            only(problem, &sequences, |order| worth(order) != [0, 0]),
        );
        (sequences, shortfall) = goal.sequence(&task, &start, 0.4);
        let mut firm = marked(&sequences, places.len());
        (0..firm.len()).for_each(|order| firm[order] &= is_waiting(order));
        sequences =
            sequencing::first_fit(&Task::first_step(problem, weight, &firm), &sequences, |order| {
                !weight(order as usize)[0]
            });
    }

    // Other orders stay only if the promises need them as detours.
    let alone = only(problem, &sequences, is_waiting);
    let sequences = if unplaced(&alone) == unplaced(&sequences) { alone } else { sequences };
    let (waived, broken): (Vec<usize>, Vec<usize>) =
        unplaced(&sequences).into_iter().partition(|&order| is_empty(order));
    let mut firm: Vec<bool> = (0..places.len()).map(is_waiting).collect();

    for &order in &waived {
        firm[order] = false;
        model.problem.windows_mut(order as u32).iter_mut().for_each(|window| window.due = -1);
    }
    let sequences = postpone(model, sequences, &broken);
    Ok(Promises {
        sequences,
        firm,
        waived: waived.into_iter().map(|order| order as u32).collect(),
        shortfall,
    })
}

pub(super) fn marked(sequences: &Sequences, orders: usize) -> Vec<bool> {
    let mut is_in = vec![false; orders];
    sequences.iter().flatten().for_each(|&order| is_in[order as usize] = true);
    is_in
}

/// Those orders of `sequences` that pass `test`, and are on time without the others.
fn only(
    problem: &sequencing::Problem,
    sequences: &Sequences,
    test: impl Fn(usize) -> bool,
) -> Sequences {
    let passing = sequences
        .iter()
        .map(|orders| orders.iter().copied().filter(|&order| test(order as usize)).collect());
    sequencing::replay(problem, &passing.collect())
}

/// Gives each `broken` promise the earliest place beside `sequences`, and makes that its due date.
fn postpone(model: &mut Model, sequences: Sequences, broken: &[usize]) -> Sequences {
    if broken.is_empty() {
        return sequences;
    }
    let gaps = room::gaps(&model.problem, &sequences, |_| false);
    let mut offers = room::Offers::new(&model.problem, &sequences, &gaps, true);
    let mut offer =
        |order: u32| Some((order, offers.make(order, |line, end| model.instant(line, end))?));
    let offered: Vec<(u32, room::Offer)> =
        broken.iter().filter_map(|&order| offer(order as u32)).collect();

    // An offer comes before the order that has its position.
    let numbered = |orders: Vec<u32>| {
        (0..).zip(orders).map(|(position, order)| (2 * position + 1, order)).collect()
    };
    let mut merged: Vec<Vec<(usize, u32)>> = sequences.into_iter().map(numbered).collect();
    for (order, offer) in offered {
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
        merged[offer.line].push((2 * offer.position, order));
    }
    merged.iter_mut().for_each(|orders| orders.sort_by_key(|&(position, _)| position));
    merged.into_iter().map(|orders| orders.into_iter().map(|(_, order)| order).collect()).collect()
}

fn named(model: &Model, book: &Book, orders: &[usize]) -> String {
    let name = |&order: &usize| {
        let Place { index, .. } = model.places[order];
        format!(
            "{} (row {})",
            quoted(book.labels.ids.get(index as usize)),
            book.rows[index as usize]
        )
    };
    list(orders.iter().map(name))
}

fn refuse_those_with_no_line(
    model: &Model,
    book: &Book,
    promises: impl Iterator<Item = usize>,
) -> Result<(), Problem> {
    let stranded: Vec<usize> =
        promises.filter(|&order| model.problem.windows(order as u32).is_empty()).collect();
    if stranded.is_empty() {
        return Ok(());
    }
    let message =
        format!("no line can make these promised orders: {}", named(model, book, &stranded));
    Err(ProblemKind::FirmOrdersLate
        .problem(message, "give their products a rate on a line, or pass --drop"))
}

/// Says whether it is proven that promises must break. The best plan that was found breaks these.
fn refuse(model: &Model, book: &Book, broken: &[usize], shortfall: Shortfall) -> Problem {
    let mut help = String::from(
        "pass --allow-late to plan that, with a new date for each; or use --drop, --made or --add-shift",
    );
    let verdict = match broken.len() - shortfall.gaps[0] as usize {
        0 => {
            let why = if shortfall.stop == Some(Stop::Interrupted) {
                "the search was interrupted"
            } else {
                "a longer search may find one"
            };
            help = format!("give a longer --time-limit, or {help}");
            format!(
                "no place was found for all the firm orders, but it is not proven that there is none: {why}"
            )
        }
        fewest => format!(
            "the firm orders cannot all be on time, which is proven: at least {} must break",
            count(fewest, "promise")
        ),
    };
    let best =
        format!("the best plan found breaks {}: {}", broken.len(), named(model, book, broken));
    ProblemKind::FirmOrdersLate.problem(format!("{verdict}\n  {best}"), help)
}
