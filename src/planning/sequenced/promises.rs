//! Finds a place for every promise, and a new date for each that has none.

use super::model::Model;
use super::offered::{self, marked};
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Pointer, Problem, ProblemKind};
use crate::planning::objective::{Goal, Shortfall};
use crate::planning::place::{Place, Standing};
use crate::solver::Stop;
use crate::solver::sequencing::{self, Sequences, Task};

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

/// The promises that are not running.
struct Waiting<'a> {
    model: &'a Model,
    book: &'a Book,
    orders: Vec<usize>,
    /// One that needs work counts for this much, which is more than all the empty ones.
    weight: u64,
}

/// Starts from the `kept` sequences, and leaves them only for better ones.
pub(super) fn place(
    model: &mut Model,
    book: &Book,
    kept: &Sequences,
    allows_late: bool,
    goal: &mut Goal<'_>,
) -> Result<Promises, Problem> {
    let waiting = Waiting::new(model, book);
    refuse_those_with_no_line(
        model,
        book,
        waiting.orders.iter().copied().filter(|&order| !waiting.is_empty(order)),
    )?;

    let still_kept = sequencing::replay(&model.problem, kept);
    let (mut sequences, mut shortfall) =
        waiting.most_on_time(still_kept.clone(), !kept.concat().is_empty(), goal);
    let (_, broken) = waiting.unplaced(&sequences);
    let running_late: Vec<usize> = model
        .running
        .iter()
        .flatten()
        .copied()
        .filter(|&order| model.places[order].is_late)
        .collect();
    if !allows_late && broken.len() + running_late.len() > 0 {
        return Err(refuse(model, book, &[running_late, broken].concat(), shortfall));
    } else if !broken.is_empty() && goal.is_of_amounts() {
        (sequences, shortfall) = waiting.best_on_time([still_kept, sequences], goal);
    }

    // Other orders stay only if the promises need them as detours.
    let alone = only(&model.problem, &sequences, |order| waiting.has(order));
    let sequences =
        if waiting.unplaced(&alone) == waiting.unplaced(&sequences) { alone } else { sequences };
    let (waived, broken) = waiting.unplaced(&sequences);
    let mut firm: Vec<bool> = (0..book.len()).map(|order| waiting.has(order)).collect();
    for &order in &waived {
        firm[order] = false;
        model.problem.windows_mut(order as u32).iter_mut().for_each(|window| window.due = -1);
    }
    let sequences = offered::postpone(model, sequences, &broken, kept);
    Ok(Promises {
        sequences,
        firm,
        waived: waived.into_iter().map(|order| order as u32).collect(),
        shortfall,
    })
}

impl<'a> Waiting<'a> {
    fn new(model: &'a Model, book: &'a Book) -> Self {
        let mut waiting = Self { model, book, orders: Vec::new(), weight: 1 };
        waiting.orders = (0..book.len()).filter(|&order| waiting.has(order)).collect();
        waiting.weight +=
            waiting.orders.iter().filter(|&&order| waiting.is_empty(order)).count() as u64;
        waiting
    }

    fn has(&self, order: usize) -> bool {
        self.model.places[order].is_promised()
            && self.model.places[order].standing != Standing::Running
    }

    fn is_empty(&self, order: usize) -> bool {
        self.model.quantities[order] == 0
            && self.model.problem.windows(order as u32).iter().all(|window| window.length == 0)
    }

    fn weight_of(&self, order: usize) -> [u64; 2] {
        match self.has(order) {
            true if self.is_empty(order) => [1, 0],
            true => [self.weight, 0],
            false => [0, 0],
        }
    }

    /// Those that are not in `sequences`: the empty ones, and the others.
    fn unplaced(&self, sequences: &Sequences) -> (Vec<usize>, Vec<usize>) {
        let is_placed = marked(sequences, self.book.len());
        self.orders
            .iter()
            .copied()
            .filter(|&order| !is_placed[order])
            .partition(|&order| self.is_empty(order))
    }

    /// The most promises on time. Where a plan `is_kept`, a new promise may be one of its offers.
    fn most_on_time(
        &self,
        mut start: Sequences,
        is_kept: bool,
        goal: &mut Goal<'_>,
    ) -> (Sequences, Shortfall) {
        if is_kept {
            start = offered::as_promised(self.model, &start, &self.unplaced(&start).1);
        }
        if self.unplaced(&start) == Default::default() {
            return (start, Shortfall::default());
        }
        let weight = |order: usize| self.weight_of(order);
        let found = sequencing::search(
            &Task::first_step(&self.model.problem, weight, &[]),
            &start,
            goal.counting(self.weight),
        );
        let [achieved, bound] =
            [found.achieved[0], found.bound[0]].map(|worth| worth / self.weight);
        let shortfall = Shortfall {
            gaps: [bound - achieved, 0],
            stop: found.stop.filter(|_| achieved < bound),
        };
        (
            if is_kept && found.achieved == total(&start, weight) {
                start
            } else {
                found.sequences
            },
            shortfall,
        )
    }

    /// The best promises by the run's objective, and then as many more as fit. Of equally good plans it is
    /// the first of `starts`.
    fn best_on_time(&self, starts: [Sequences; 2], goal: &mut Goal<'_>) -> (Sequences, Shortfall) {
        let (problem, places) = (&self.model.problem, &self.model.places);
        let worths: Vec<[u64; 2]> = (0..places.len())
            .map(|order| if self.has(order) { goal.worth(places[order].index) } else { [0, 0] })
            .collect();
        let worth = |order: usize| worths[order];
        let starts = starts.map(|start| only(problem, &start, |order| self.has(order)));
        let start =
            starts.into_iter().rev().max_by_key(|start| total(start, worth)).unwrap_or_default();

        let (found, shortfall) = goal.sequence(
            &Task::first_step(problem, worth, &[]),
            &only(problem, &start, |order| worth(order) != [0, 0]),
            0.4,
        );
        let best = if total(&found, worth) > total(&start, worth) { found } else { start };
        let firm: Vec<bool> = marked(&best, places.len())
            .into_iter()
            .enumerate()
            .map(|(order, is_in)| is_in && self.has(order))
            .collect();
        let filling = Task::first_step(problem, |order| self.weight_of(order), &firm);
        (
            sequencing::first_fit(&filling, &best, |order| !self.weight_of(order as usize)[0]),
            shortfall,
        )
    }
}

fn total(sequences: &Sequences, worth: impl Fn(usize) -> [u64; 2]) -> [u64; 2] {
    [0, 1].map(|which| sequences.iter().flatten().map(|&order| worth(order as usize)[which]).sum())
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
    ProblemKind::FirmOrdersLate
        .problem(format!("{verdict}\n  {best}"), help)
        .pointing(Pointer::default().offer_lateness())
}
