//! What happens when the promises cannot all be on time.

use super::queue::Queue;
use crate::book::Book;
use crate::notation::text::{count, list, quoted};
use crate::notation::{Pointer, Problem, ProblemKind};
use crate::planning::Clock;
use crate::planning::objective::{Goal, Shortfall};
use crate::planning::place::Place;
use crate::solver::{Instance, Job, slack, sort};

/// The promised jobs alone, none of them firm, and where each is in the queue.
fn promises(queue: &Queue, jobs: &[Job]) -> (Instance, Vec<usize>) {
    let promised: Vec<usize> =
        (0..jobs.len()).filter(|&at| queue.places[at].is_promised()).collect();
    (Instance::optional_only(promised.iter().map(|&at| jobs[at]).collect()), promised)
}

/// Keeps the best set of promises on time, and makes each other one due as early as it can be. The
/// queue and the `jobs` are sorted again.
pub(super) fn break_promises(
    queue: &mut Queue,
    jobs: &mut Vec<Job>,
    goal: &mut Goal<'_>,
) -> Shortfall {
    let (instance, promised) = promises(queue, jobs);
    let indices = promised.iter().map(|&at| queue.places[at].index);
    let (on_time, shortfall) = goal.choose(&instance, indices, 0.5);

    let broken = || (0..promised.len()).filter(|&at| !on_time[at]);
    let room = slack::profile(&instance.jobs, &on_time);
    let quantities = broken().map(|at| instance.jobs[at].quantity);
    for (at, due) in broken().zip(slack::earliest_dues(&instance.jobs, &on_time, &room, quantities))
    {
        queue.places[promised[at]].is_late = true;
        jobs[promised[at]].due = due;
    }

    let mut pairs: Vec<(Place, Job)> =
        queue.places.iter().copied().zip(jobs.iter().copied()).collect();
    sort::by_key(&mut pairs, |(_, job)| job.due);
    (queue.places, *jobs) = pairs.into_iter().unzip();
    shortfall
}

/// Names the first due date that fails, which is that of `late`, and says how few promises must break.
pub(super) fn refuse(
    book: &Book,
    clock: &Clock,
    queue: &Queue,
    jobs: &[Job],
    late: Place,
) -> Problem {
    let on_time = promises(queue, jobs).0.fewest_rejections();
    let is_running_late = queue.running.is_some_and(|running| running.is_late);
    let fewest =
        on_time.iter().filter(|&&is_on_time| !is_on_time).count() + usize::from(is_running_late);

    let by_then = queue.places.iter().filter(|place| place.is_promised() && place.due <= late.due);
    let involved: Vec<usize> =
        queue.running.iter().chain(by_then).map(|place| place.index as usize).collect();
    let due = clock.deadline_of(late);
    let needed: i64 = involved.iter().map(|&index| book.quantities.units[index]).sum();
    let capacity = clock.capacity(due).min(needed as u128) as i64;

    let words = |units: i64| clock.describe(clock.quantity(units), book);
    let name = |&index: &usize| {
        let (id, quantity) =
            (quoted(book.labels.ids.get(index)), words(book.quantities.units[index]));
        format!("{id} (row {}, {quantity})", book.rows[index])
    };
    let cause = match clock.until {
        _ if due < clock.start() => ", which is before the start".into(),
        Some(until) if until < due => {
            format!(", with all work ending by {}", clock.time(until).readable())
        }
        _ => String::new(),
    };
    let (fewest, by) = (count(fewest, "promise"), clock.due_time(late).readable());
    let [needed, capacity, shortfall] = [needed, capacity, needed - capacity].map(words);
    let lines = [
        format!("the firm orders cannot all be on time: at least {fewest} must break"),
        format!(
            "by {by}{cause}, they need {needed} and the line can make {capacity}: a shortfall of {shortfall}"
        ),
        format!("due by then, the latest first: {}", list(involved.iter().rev().map(name))),
    ];
    let help = "pass --allow-late to plan that, with a new date for each; or use --drop, --made or --add-shift";
    ProblemKind::FirmOrdersLate
        .problem(lines.join("\n  "), help)
        .pointing(Pointer::default().offer_lateness())
}
