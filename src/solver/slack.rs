//! The room that a set of held orders leaves on the line.
//!
//! Run as late as they can, held orders are closed time. What is free by a due date `d` is then the
//! least of `t` minus the held quantity due by `t`, over all `t` from `d` on. With the firm orders
//! held, that is an optional order's true due date. With the accepted orders held, it is the most
//! that could be added.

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

/// For each of `quantities` in turn, the earliest due date at which it can be added to the `held` jobs
/// and to those added before it. `room` is the held jobs' [`profile`].
///
/// The earliest date for one leaves no room before that date. So the next is met when the room has
/// grown to the sum of the two, and so on.
#[cfg(feature = "planning")]
pub(crate) fn earliest_dues(
    jobs: &[Job],
    held: &[bool],
    room: &[u64],
    quantities: impl Iterator<Item = u64>,
) -> impl Iterator<Item = u64> {
    let (mut passed, mut load, mut added) = (0, 0, 0);
    quantities.map(move |quantity| {
        added += quantity;
        while room.get(passed).is_some_and(|&room| room < added) {
            load += if held[passed] { jobs[passed].quantity } else { 0 };
            passed += 1;
        }
        if quantity == 0 { 0 } else { load + added }
    })
}
