//! Plans one line on which orders run by due date, with the exact solvers.

mod late;
mod queue;

use super::line::Line;
use super::objective::{Goal, Shortfall};
use super::place::{Fate, Place, Placed, Standing};
use super::request::{Outcome, Request};
use super::totals::Totals;
use super::{Clock, Reason};
use crate::book::Book;
use crate::notation::Problem;
use crate::solver::{Instance, slack};
use queue::Queue;

/// The orders in their queue, with every promise given a due date that it can meet.
#[derive(Debug)]
pub(super) struct OneLine {
    queue: Queue,
    instance: Instance,
}

/// `name` is the line's.
pub(super) fn plan(
    book: &Book,
    name: &str,
    clock: &Clock,
    request: Request,
    goal: &mut Goal<'_>,
) -> Result<(OneLine, Outcome), Problem> {
    let (queue, of_promises) =
        OneLine::new(book, clock, request.places, request.allows_late, goal)?;
    let (orders, of_others) = queue.solve(book, clock, goal);
    let positions = 0..orders.partition_point(|order| matches!(order.fate, Fate::Runs { .. }));
    let line = Line { name: name.into(), clock: clock.clone(), about: String::new(), positions };
    Ok((queue, Outcome { lines: vec![line], orders, shortfalls: [of_promises, of_others] }))
}

impl OneLine {
    /// Also says how far its choice of promises to break may be from the best.
    fn new(
        book: &Book,
        clock: &Clock,
        places: Vec<Place>,
        allows_late: bool,
        goal: &mut Goal<'_>,
    ) -> Result<(Self, Shortfall), Problem> {
        let (mut queue, jobs) = Queue::new(book, clock, places);
        if let Some(running) = queue.running.filter(|running| running.is_late && !allows_late) {
            return Err(late::refuse(book, clock, &queue, &jobs, running));
        }
        let (first_late, mut jobs) = match Instance::new(jobs, queue.promised()) {
            Ok(instance) => return Ok((Self { queue, instance }, Shortfall::default())),
            Err((first_late, instance)) => (queue.places[first_late], instance.jobs),
        };
        if !allows_late {
            return Err(late::refuse(book, clock, &queue, &jobs, first_late));
        }
        let shortfall = late::break_promises(&mut queue, &mut jobs, goal);
        let instance = Instance::new(jobs, queue.promised()).expect("each new due date can be met");
        Ok((Self { queue, instance }, shortfall))
    }

    /// The orders that run, in that order, and then the others by due date.
    fn solve(&self, book: &Book, clock: &Clock, goal: &mut Goal<'_>) -> (Vec<Placed>, Shortfall) {
        let (Queue { places, running, busy }, jobs) = (&self.queue, &self.instance.jobs);
        let (runs, shortfall) =
            goal.choose(&self.instance, places.iter().map(|place| place.index), 1.0);
        // A job that is barred has another quantity than its order.
        let quantity = |at: usize| match jobs[at].quantity == jobs[at].due + 1 {
            true => book.quantities.units[places[at].index as usize] as u64,
            false => jobs[at].quantity,
        };

        let (mut orders, mut load) = (Vec::with_capacity(book.len()), 0);
        let queued =
            (0..jobs.len()).filter(|&at| runs[at]).map(|at| (places[at], jobs[at].quantity));
        for (place, quantity) in running.map(|place| (place, *busy)).into_iter().chain(queued) {
            orders.push(Placed {
                place,
                quantity,
                fate: Fate::Runs { setup: 0, start: load, end: load + quantity },
            });
            load += quantity;
        }

        // A dropped order is offered its date last, so that it holds up no other.
        let mut rejected: Vec<usize> = (0..jobs.len()).filter(|&at| !runs[at]).collect();
        let is_dropped = |at: usize| places[at].standing == Standing::Dropped;
        let has_dropped = rejected.iter().any(|&at| is_dropped(at));
        rejected.sort_by_key(|&at| is_dropped(at));
        let (first_rejected, room) = (orders.len(), slack::profile(jobs, &runs));
        let earliest =
            slack::earliest_dues(jobs, &runs, &room, rejected.iter().map(|&at| quantity(at)));
        for (&at, earliest) in rejected.iter().zip(earliest) {
            let (place, quantity) = (places[at], quantity(at));
            let fits_alone = jobs[at].quantity <= jobs[at].due
                || *busy > 0
                    && quantity > 0
                    && u128::from(quantity) <= clock.capacity(clock.deadline_of(place));
            let fits = if is_dropped(at) { room[at].min(quantity) } else { room[at] };
            load += quantity;
            let reason = match fits_alone {
                _ if is_dropped(at) => Reason::Dropped,
                true => Reason::NoRoom,
                false => Reason::TooLarge,
            };
            let fate = Fate::Rejected {
                reason,
                fits,
                earliest: busy + earliest,
                offer: load,
                lines: Some([0, 0]),
            };
            orders.push(Placed { place, quantity, fate });
        }
        if has_dropped {
            orders[first_rejected..].sort_by_key(|order| (order.place.due, order.place.index));
        }
        (orders, shortfall)
    }

    pub fn fewest_rejections(&self, book: &Book) -> Totals {
        self.totals(book, &self.instance.fewest_rejections())
    }

    pub fn greedy(&self, book: &Book, rank: &dyn Fn(usize) -> u64) -> Totals {
        self.totals(book, &self.instance.first_fit(|at| rank(self.queue.places[at].index as usize)))
    }

    /// What is on time, if the jobs that `run` do.
    fn totals(&self, book: &Book, runs: &[bool]) -> Totals {
        let queued =
            self.queue.places.iter().zip(runs).filter_map(|(place, &runs)| runs.then_some(place));
        let on_time = self.queue.running.iter().chain(queued).filter(|place| !place.is_late);
        Totals::of(book, on_time.map(|place| place.index as usize))
    }
}
