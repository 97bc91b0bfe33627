//! The search from its first plan to its last. `docs/methods/sequencing.md` has the steps.

use super::bound::{self, Prover};
use super::construct::{dispatch, earliest_due, fill, mend, restore_kept};
use super::exact::{held_karp, labelling};
use super::incumbent::Incumbent;
use super::model::{Purpose, Schedule, Sequences, Task, Weights, Worth};
use super::rounds::Rounds;
use super::statistics::{Method, Statistics, Tuning};
use crate::solver::limits::{Search, Stop, Watch};

pub(crate) struct Found {
    pub sequences: Sequences,
    /// Its worth, before the `late_cost`.
    pub achieved: Worth,
    pub late_cost: u64,
    /// No plan is better by more than `bound[0] - achieved[0]`. None that is as good has more of the second worth.
    pub bound: Worth,
    /// Why the search ended, unless the plan is proven.
    pub stop: Option<Stop>,
    pub statistics: Statistics,
}

impl Found {
    /// The objective.
    pub fn net(&self) -> i128 {
        i128::from(self.achieved[0]) - i128::from(self.late_cost)
    }

    /// The objective and its bound, but not below 0.
    pub fn progress(&self) -> [u64; 2] {
        [self.achieved[0], self.bound[0]].map(|worth| worth.saturating_sub(self.late_cost))
    }
}

/// The best plan for `task` that can be found within `limits`. It is no worse than `start`, which is
/// on time and has every firm order.
pub(crate) fn search(task: &Task<'_>, start: &Sequences, limits: Search<'_>) -> Found {
    if task.total()[1] == 0
        && let Some(reduced) = task.reduce()
    {
        let found = reduced.instance.best(&reduced.worths(task, 0), limits);
        return Found {
            sequences: reduced.sequences(task, &found.accepted),
            achieved: [found.achieved, 0],
            late_cost: 0,
            bound: [found.bound, 0],
            stop: found.stop,
            statistics: Statistics::new(),
        };
    }
    if task.has_penalties() {
        search_with_penalties(task, start, limits)
    } else {
        search_from(task, start, 0, limits)
    }
}

/// What the firm orders are worth is the same in every plan. It is set so that no plan as good as the first has a
/// negative objective.
fn search_with_penalties(task: &Task<'_>, start: &Sequences, limits: Search<'_>) -> Found {
    let (start, worth, late_cost) = {
        let mut first = first_plan(task, start);
        (first.sequences(), first.worth[0], first.late_cost())
    };
    let rebased = if task.is_all_firm() {
        let share = late_cost.div_ceil(task.groups.len().max(1) as u64);
        task.clone().reweighed(|_| share, share * task.groups.len() as u64)
    } else {
        task.clone().credited(late_cost.saturating_sub(worth))
    };
    let rebased = Task { move_price: task.move_price.max(rebased.move_price), ..rebased };
    let offset = i128::from(task.total()[0]) - i128::from(rebased.total()[0]);
    let found = search_from(&rebased, &start, offset, limits);
    let achieved = Schedule::new(task, &found.sequences).worth;
    Found {
        achieved,
        bound: [achieved[0] + (found.bound[0] - found.achieved[0]), achieved[1]],
        ..found
    }
}

/// The plan by due dates if that is better than `start`. A repair keeps to its `start`.
fn first_plan<'a>(task: &'a Task<'a>, start: &Sequences) -> Schedule<'a> {
    let mut given = Schedule::new(task, start);
    if task.purpose != Purpose::Repair
        && let Some(mut by_due) = mend(task, &earliest_due(task))
        && by_due.score() > given.score()
    {
        return by_due;
    }
    given
}

/// Progress is shown with an `offset` added.
fn search_from(task: &Task<'_>, start: &Sequences, offset: i128, limits: Search<'_>) -> Found {
    // Where the best plan can be had outright, the objective comes before any price for moving orders.
    let unpriced = task.without_move_price();
    let mut incumbent = Incumbent::new(task, Schedule::new(task, start).scored());
    let (tuning, ends_without_gain) = (limits.tuning, limits.ends_without_gain);
    let watch = &mut Watch::new(limits, offset);
    let stop = match improve(&mut incumbent, &unpriced, start, tuning, ends_without_gain, watch) {
        Err(Stop::NoGain) if task.purpose == Purpose::Repair => Some(Stop::Steady),
        ended => ended.err(),
    };
    let mut schedule = Schedule::new(task, &incumbent.best.sequences);
    if task.is_shown() {
        restore_kept(&mut schedule);
        fill(&mut schedule, &(0..task.groups.len() as u32).collect::<Vec<_>>());
    }
    if schedule.score().worth < incumbent.best.worth() {
        schedule = Schedule::new(task, &incumbent.best.sequences);
    }
    let (achieved, late_cost) = (schedule.worth, schedule.late_cost());
    let bound = [achieved[0].max(incumbent.bound[0] + late_cost), incumbent.bound[1]];
    Found {
        sequences: schedule.sequences(),
        achieved,
        late_cost,
        bound,
        stop: if achieved == bound { None } else { stop },
        statistics: incumbent.statistics,
    }
}

/// Runs each method in turn. `Ok` means that nothing is left to gain.
fn improve<'a>(
    incumbent: &mut Incumbent<'a>,
    unpriced: &'a Task<'a>,
    start: &Sequences,
    tuning: Tuning,
    ends_without_gain: bool,
    watch: &mut Watch<'_>,
) -> Result<(), Stop> {
    let task = incumbent.task;
    let mut weights = Weights::new(task);
    let ranked = weights.by_density();
    let kept = if task.problem.has_kept() { mend(task, task.problem.kept()) } else { None };
    for mut greedy in [Schedule::new(task, start)].into_iter().chain(kept) {
        fill(&mut greedy, &ranked);
        incumbent.offer(&greedy.scored(), Method::Insertion);
    }

    let mut prover = None;
    if !incumbent.is_proven() {
        watch.report(incumbent.achieved(), incumbent.bound[0])?;
        solve_outright(incumbent, unpriced, tuning, watch)?;
    }
    // Where any worth outweighs the late costs, no price is fine enough to bound those.
    if !incumbent.is_proven() && (task.ceiling.is_none() || task.is_all_firm()) {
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
    let task = incumbent.task;
    let mut prover = None;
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
