//! Plans any plant that is more than one line at one rate.

mod fates;
mod groups;
mod model;
mod offered;
mod products;
mod promises;
mod quote;
mod works;

use super::Clock;

use super::objective::Goal;
use super::place::Standing;
use super::request::{Outcome, Request};
use super::totals::Totals;
use crate::book::Book;
use crate::notation::span::Span;
use crate::notation::{Notes, Problem};
use crate::plant::Plant;
use crate::solver::sequencing::room::{self, Gap};
use crate::solver::sequencing::{self, Sequences, Task};
use groups::Groups;
use model::Model;
use promises::Promises;

#[derive(Debug)]
pub(super) struct Sequenced {
    plant: Plant,
    model: Model,
    promises: Promises,
    /// Each line's gaps in the plan.
    gaps: Vec<Vec<Gap>>,
}

/// Whether the book and the plant are more than one line at one rate.
pub(super) fn is_needed(
    book: &Book,
    plant: &Plant,
    clock: &Clock,
    request: &Request,
) -> Result<bool, Problem> {
    let (demands, names) = (&book.demands, plant.line_names());
    let has_time = |span: Option<Span>| span.is_some_and(|span| span.amount().units() > 0);
    let is_needed = names.0.len() > 1
        || plant.each_line().any(|line| has_time(line.setup) || has_time(line.changeover))
        || !plant.rates.rows.is_empty()
        || !plant.changeovers.rows.is_empty()
        || demands.durations.is_some()
        || demands.releases.is_some()
            && request.places.iter().any(|&place| clock.release(book, place) > Some(clock.start()))
        || Groups::new(book).len > 0;
    // An order's line must be the plant's, even if that has only one.
    if is_needed { Ok(true) } else { works::fixed_lines(book, &names).map(|_| false) }
}

/// `kept` has the index and the line of each order of an earlier plan, as they ran.
pub(super) fn plan(
    book: &Book,
    plant: &Plant,
    clock: &Clock,
    request: Request,
    kept: &[(usize, &str)],
    goal: &mut Goal<'_>,
    notes: &mut Notes,
) -> Result<(Sequenced, Outcome), Problem> {
    let mut model = Model::new(book, plant, clock, Groups::new(book), request.places)?;

    let kept = model.keep(kept, &plant.line_names());
    model.start(book, &request.running, notes)?;
    model.check_limits()?;
    model.works.products.warn(book, plant, notes);
    model.warn_of_late_releases(book, clock, notes);
    match book.demands.duration_unit.filter(|_| clock.calendar.is_some()) {
        Some(1) => notes.assume("The durations are seconds, as their header says."),
        Some(60) => notes.assume("The durations are minutes, as their header says."),
        _ => {}
    }

    let promises = promises::place(&mut model, book, &kept, request.allows_late, goal)?;
    let task =
        Task::new(&model.problem, |order| goal.worth(model.places[order].index), &promises.firm);
    let (mut sequences, shortfall) = goal.sequence(&task, &promises.sequences, 1.0);
    // A kept plan that still holds is changed only for the sake of another order.
    let [before, after] =
        [&promises.sequences, &sequences].map(|sequences| offered::marked(sequences, book.len()));
    if before == after && sequencing::replay(&model.problem, &kept) == promises.sequences {
        sequences.clone_from(&promises.sequences);
    }

    let mut orders = fates::running(&mut model, book, clock, &promises, &sequences);
    let mut runs = vec![false; book.len()];
    orders.iter().for_each(|order| runs[order.place.index as usize] = true);
    let rejected: Vec<u32> = (0..)
        .zip(&model.places)
        .filter(|(_, place)| !runs[place.index as usize])
        .map(|(order, _)| order)
        .collect();
    // From here on a broken promise is held to its end, which is its new date.
    let gaps = room::gaps(&model.problem, &sequences, |order| model.places[order as usize].is_late);
    fates::add_rejected(&model, book, clock, (&sequences, &gaps), &rejected, &mut orders);

    let (lines, shortfalls) = (model.lines.clone(), [promises.shortfall, shortfall]);

    Ok((
        Sequenced { plant: plant.clone(), model, promises, gaps },
        Outcome { lines, orders, shortfalls },
    ))
}

impl Sequenced {
    fn task(&self) -> Task<'_> {
        Task::new(&self.model.problem, |_| [1, 0], &self.promises.firm)
    }

    pub fn fewest_rejections(&self, book: &Book) -> Option<Totals> {
        let task = Some(self)
            .filter(|_| self.model.lines.len() == 1 && self.model.groups.len == 0)?
            .task();
        let reduced = task.reduce()?;
        Some(self.totals(book, &reduced.sequences(&task, &reduced.instance.fewest_rejections())))
    }

    pub fn greedy(&self, book: &Book, rank: &dyn Fn(usize) -> u64) -> Totals {
        self.totals(
            book,
            &sequencing::first_fit(&self.task(), &self.promises.sequences, |order| {
                rank(self.model.places[order as usize].index as usize)
            }),
        )
    }

    /// What is on time, if `sequences` run.
    fn totals(&self, book: &Book, sequences: &Sequences) -> Totals {
        let places = &self.model.places;
        let queued = sequences
            .iter()
            .flatten()
            .chain(&self.promises.waived)
            .map(|&order| &places[order as usize]);
        let running = places.iter().filter(|place| place.standing == Standing::Running);
        Totals::of(
            book,
            queued.chain(running).filter(|place| !place.is_late).map(|place| place.index as usize),
        )
    }

    /// The least time that an order of the book takes on any line.
    pub fn least_time(&self, book: &Book, index: usize) -> u128 {
        (0..self.model.lines.len())
            .filter_map(|line| self.model.works.length(book, index, line))
            .min()
            .unwrap_or(0)
    }
}
