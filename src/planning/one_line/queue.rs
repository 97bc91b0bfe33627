//! A book as the solver sees it: whole numbers, in order of due date.

use crate::book::Book;
use crate::planning::Clock;
use crate::planning::place::{Place, Standing};
use crate::solver::{Job, sort};

#[derive(Debug)]
pub(super) struct Queue {
    /// By due date and then by row. Sorting by true due dates keeps their order where the line is
    /// closed between them, and the solver sees them as equal.
    pub places: Vec<Place>,
    /// The running order comes before them all, and is not among them.
    pub running: Option<Place>,
    /// The load that it takes.
    pub busy: u64,
}

impl Queue {
    /// The queue, and a job for each of its places.
    pub fn new(book: &Book, clock: &Clock, mut places: Vec<Place>) -> (Self, Vec<Job>) {
        let length = |place: &Place| book.quantities.units[place.index as usize] as u64;
        let running = places.iter().position(|place| place.standing == Standing::Running);
        let mut running = running.map(|at| places.remove(at));
        let busy = running.as_ref().map_or(0, length);
        if let Some(running) = &mut running {
            running.is_late = u128::from(busy) > clock.capacity(clock.deadline_of(*running));
        }

        sort::by_key(&mut places, |place| place.due.abs_diff(i64::MIN));
        // Fetched in a loop of their own, the cache misses overlap.
        let mut jobs: Vec<Job> =
            places.iter().map(|place| Job { quantity: length(place), due: 0 }).collect();

        // More capacity than all the orders need changes nothing, and this much fits the solver.
        let demand: u64 = jobs.iter().map(|job| job.quantity).sum();
        let mut rest = jobs.iter_mut();
        for same_due in places.chunk_by(|first, second| first.due == second.due) {
            let deadline = clock.deadline_of(same_due[0]);
            let capacity = clock.capacity(deadline).saturating_sub(busy.into());
            let (due, is_overdue) = (capacity.min(demand.into()) as u64, deadline < clock.start());
            for (place, job) in same_due.iter().zip(&mut rest) {
                // An overdue order cannot be on time even if it is empty, but such a promise is met.
                let is_barred =
                    place.standing == Standing::Dropped || is_overdue && !place.is_promised();
                *job = Job { quantity: if is_barred { due + 1 } else { job.quantity }, due };
            }
        }
        (Self { places, running, busy }, jobs)
    }

    pub fn promised(&self) -> Vec<bool> {
        self.places.iter().map(|place| place.is_promised()).collect()
    }
}
