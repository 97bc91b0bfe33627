//! The search from its first plan to its last. `docs/sequencing.md` has the steps.

use super::bound::{self, Prover};
use super::construct::{dispatch, fill, mend, restore_kept};
use super::exact::{held_karp, labelling};
use super::incumbent::Incumbent;
use super::model::{Purpose, Schedule, Sequences, Task, Weights, Worth};
use super::rounds::Rounds;
use super::statistics::{Method, Statistics, Tuning};
use crate::solver::limits::{Search, Stop, Watch};

pub(crate) struct Found {
    pub sequences: Sequences,
    pub achieved: Worth,
    /// No plan has more of the first worth. None with as much as this plan has more of the second.
    pub bound: Worth,
    /// Why the search ended, unless the plan is proven.
    pub stop: Option<Stop>,
    pub statistics: Statistics,
}

/// The best plan for `task` that can be found within `limits`. It is no worse than `start`, which is
/// on time and has every firm order.
pub(crate) fn search(task: &Task<'_>, start: &Sequences, limits: Search<'_>) -> Found {
    if let Some(reduced) = task.reduce().filter(|_| task.total()[1] == 0) {
        let found = reduced.instance.best(&reduced.worths(task, 0), limits);
        return Found {
            sequences: reduced.sequences(task, &found.accepted),
            achieved: [found.achieved, 0],
            bound: [found.bound, 0],
            stop: found.stop,
            statistics: Statistics::new(),
        };
    }
    // Where the best plan can be had outright, the objective comes before any price for moving orders.
    let unpriced = task.without_move_price();
    let mut incumbent = Incumbent::new(task, Schedule::new(task, start).scored());
    let stop = match improve(&mut incumbent, &unpriced, start, limits) {
        Err(Stop::NoGain) if task.purpose == Purpose::Repair => Some(Stop::Steady),
        ended => ended.err(),
    };

    let mut schedule = Schedule::new(task, &incumbent.best.sequences);
    if task.is_shown() {
        restore_kept(&mut schedule);
        fill(&mut schedule, &(0..task.groups.len() as u32).collect::<Vec<_>>());
    }
    Found {
        sequences: schedule.sequences(),
        achieved: schedule.worth,
        bound: incumbent.bound,
        stop: stop.filter(|_| schedule.worth != incumbent.bound),
        statistics: incumbent.statistics,
    }
}

/// Ends with why, unless nothing is left to gain.
fn improve<'a>(
    incumbent: &mut Incumbent<'a>,
    unpriced: &'a Task<'a>,
    start: &Sequences,
    limits: Search<'_>,
) -> Result<(), Stop> {
    let (task, tuning, ends_without_gain) =
        (incumbent.task, limits.tuning, limits.ends_without_gain);
    let watch = &mut Watch::new(limits, 0);
    let mut weights = Weights::new(task);
    let ranked = weights.by_density();
    let kept = task.problem.has_kept().then(|| mend(task, task.problem.kept())).flatten();
    for mut greedy in [Schedule::new(task, start)].into_iter().chain(kept) {
        fill(&mut greedy, &ranked);
        incumbent.offer(&greedy.scored(), Method::Insertion);
    }

    let mut prover = None;
    if !incumbent.is_proven() {
        watch.report(incumbent.achieved(), incumbent.bound[0])?;
        solve_outright(incumbent, unpriced, tuning, watch)?;
    }
    if !incumbent.is_proven() {
        prover = price_time(incumbent, &mut weights, tuning, watch)?;
    }
    if incumbent.is_final(incumbent.best.score) {
        return Ok(());
    }
    Rounds::new(incumbent, start, &weights, prover, tuning).run(ends_without_gain, watch)
}

/// Solves a tiny task, or one with narrow windows.
fn solve_outright<'a>(
    incumbent: &mut Incumbent<'a>,
    task: &'a Task<'a>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<(), Stop> {
    let mut solved = held_karp::solve(task, watch)?.map(|sequences| (sequences, Method::HeldKarp));
    if solved.is_none() && tuning.uses(Method::Labelling) {
        solved = labelling::solve(task, watch)?.map(|sequences| (sequences, Method::Labelling));
    }
    if let Some((sequences, method)) = solved {
        incumbent.task = task;
        incumbent.best = Schedule::new(task, &incumbent.best.sequences).scored();
        let best = Schedule::new(task, &sequences).scored();
        incumbent.offer(&best, method);
        incumbent.lower(best.worth()[0], method);
        incumbent.bound = best.worth();
    }
    Ok(())
}

/// Prices line time, for a bound and a plan. Gives the prover that goes on from those prices.
fn price_time<'a>(
    incumbent: &mut Incumbent<'a>,
    weights: &mut Weights,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<Option<Prover<'a>>, Stop> {
    let (task, mut prover) = (incumbent.task, None);
    if incumbent.best.worth()[1] < incumbent.bound[1] {
        incumbent.bound[1] = bound::price_time(task, 1, watch).bound;
    }
    if incumbent.achieved() < incumbent.bound[0] {
        let prices = bound::price_time(task, 0, watch);
        incumbent.lower(prices.bound, Method::TimePrices);
        watch.report(incumbent.achieved(), incumbent.bound[0])?;

        weights.set_time_prices(&prices.rates);
        prover = Prover::new(task, &prices.charges, tuning);
        if tuning.uses(Method::Dispatch)
            && task.purpose != Purpose::Repair
            && let Some(mut schedule) = mend(task, &dispatch(task, &prices, watch))
        {
            fill(&mut schedule, &weights.by_density());
            incumbent.offer(&schedule.scored(), Method::Dispatch);
        }
    }
    watch.report(incumbent.achieved(), incumbent.bound[0])?;
    Ok(prover)
}
