//! The room that a set of held orders leaves on the line.
//!
//! Run as late as they can, held orders are closed time. What is free by a due date `d` is then the
//! least of `t` minus the held quantity due by `t`, over all `t` from `d` on. With the firm orders
//! held, that is an optional order's true due date.

use super::Job;

/// The room by each job's due date. The jobs are sorted by due date, and the `held` ones feasible.
pub(crate) fn profile(jobs: &[Job], held: &[bool]) -> Vec<u64> {
    let mut load = 0;
    let free = |(job, &is_held): (&Job, &bool)| {
        load += if is_held { job.quantity } else { 0 };
        job.due - load
    };
    let mut room: Vec<u64> = jobs.iter().zip(held).map(free).collect();
    for later in (1..room.len()).rev() {
        room[later - 1] = room[later - 1].min(room[later]);
    }
    room
}
