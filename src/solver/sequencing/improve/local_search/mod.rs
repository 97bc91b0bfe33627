//! Iterated local search within each line, where only lateness is at stake.
//!
//! Annealing draws its moves by chance, and misses the few that gain once a sequence is good. This search swaps two
//! blocks by chance, descends from there, and accepts the result by the Metropolis rule.

mod descent;
#[cfg(test)]
mod tests;
mod tour;

use super::{between, tolerance};
use crate::solver::random::Random;
use crate::solver::sequencing::meter::Meter;
use crate::solver::sequencing::model::{Score, Scored, Sequences, Task, Window};
use crate::solver::sequencing::parameters::local_search::*;
use descent::Descent;
use tour::{Exchange, Instance, Job, Tour};

/// A move must gain this share of what a mean changeover costs, which is more than any rounding.
const LEAST_GAIN: f64 = 1e-6;

/// The `start` with each line that suits this search in a better sequence, as far as its own reckoning goes.
pub(super) fn resequence(
    task: &Task<'_>,
    start: &Scored,
    random: &mut Random,
    meter: &mut Meter<'_>,
) -> Sequences {
    let mut sequences = start.sequences.clone();
    for (line, orders) in sequences.iter_mut().enumerate() {
        if !meter.is_stopped
            && let Some(instance) = instance(task, line, orders)
        {
            let best = search(instance, start.score, random, meter);
            *orders = best.into_iter().map(|job| orders[job - 1]).collect();
        }
    }
    sequences
}

/// `None` unless the `orders` are of a number that suits, and none of them waits for a release or has a deadline
/// before the last one ends.
fn instance(task: &Task<'_>, line: usize, orders: &[u32]) -> Option<Instance> {
    if !ORDERS.contains(&orders.len()) {
        return None;
    }
    let (windows, ends): (Vec<&Window>, Vec<i64>) = task.problem.timed(line, orders).unzip();
    let own = &task.problem.lines[line];
    let last_end = *ends.last()?;
    let free = own.free_from as i64;
    if windows.iter().any(|window| window.release > free || window.due < last_end) {
        return None;
    }

    let job = |window: &&Window| Job {
        length: (window.length + own.setup as i64) as f64,
        target: (window.target - free) as f64,
        rate: task.slopes[window.order as usize] * own.pace(),
    };
    let products = windows.iter().map(|window| Some(window.product));
    let mut changeovers = Vec::new();
    for from in [own.last_product].into_iter().chain(products) {
        let time = |to: &&Window| (own.setup_time(from, to.product) - own.setup as i64) as f64;
        // The way to the depot is free.
        changeovers.push(0.0);
        changeovers.extend(windows.iter().map(time));
    }
    let jobs = [Job::default()].into_iter().chain(windows.iter().map(job)).collect();
    Some(Instance { jobs, changeovers, time_charge: 0.0 })
}

/// The jobs in the best sequence that it finds. The `meter` is told that the best plan has this `score`.
fn search(
    mut instance: Instance,
    score: Score,
    random: &mut Random,
    meter: &mut Meter<'_>,
) -> Vec<usize> {
    let count = instance.jobs.len() - 1;
    let mean = |of: fn(&Job) -> f64| instance.jobs.iter().map(of).sum::<f64>() / count as f64;
    let rate = mean(|job| job.rate).max(f64::MIN_POSITIVE);
    let length = mean(|job| job.length);
    let changeover = median(instance.changeovers.clone());
    let unit = rate * changeover.max(LEAST_CHANGEOVER * length).max(1.0);
    let longest_kick = if changeover > 0.0 { LONGEST_KICK.min(count / 2) } else { 1 };

    // No one length, charge or allowance suits every line, so each run draws its own.
    let mut draw = |range: [f64; 2]| between(range, random.fraction());
    let kicks_each = if changeover > 0.0 { draw(KICKS_EACH) } else { KICKS_WITHOUT_CHANGEOVERS };
    let kicks = (kicks_each * count as f64) as usize;
    let most_added = changeover * draw(ADDED_CHANGEOVER);
    instance.time_charge = rate * draw(TIME_CHARGES);

    let mut descent = Descent::new(&instance, most_added, LEAST_GAIN * unit);
    let mut current = Tour::new(&instance);
    let (mut least_cost, mut best) = (current.late_cost(), current.jobs.clone());
    let mut keep_if_best = |tour: &Tour| {
        if tour.late_cost() < least_cost {
            (least_cost, best) = (tour.late_cost(), tour.jobs.clone());
        }
    };
    descent.descend_fully(&mut current);
    keep_if_best(&current);

    let mut candidate = current.clone();
    for kick in 0..kicks {
        meter.spend(STEPS_OF_A_KICK + std::mem::take(&mut descent.weighed), score);
        if meter.is_stopped {
            break;
        }
        let temperature = unit * between(TEMPERATURES, kick as f64 / kicks as f64);
        let most_cost = current.cost() + tolerance(temperature, random);
        candidate.clone_from(&current);
        descent.apply(&mut candidate, &draw_kick(count, longest_kick, random));
        descent.descend(&mut candidate);
        if candidate.cost() <= most_cost && candidate.cost() != current.cost() {
            descent.descend_fully(&mut candidate);
        }
        if candidate.cost() <= most_cost {
            std::mem::swap(&mut current, &mut candidate);
            keep_if_best(&current);
        }
    }
    best[1..=count].to_vec()
}

/// Any two blocks out of so many jobs, neither longer than the `longest`.
fn draw_kick(count: usize, longest: usize, random: &mut Random) -> Exchange {
    let first = 1 + random.below(longest);
    let second = 1 + random.below(longest);
    let spare = count - first - second;
    let before = random.below(spare + 1);
    let start = 1 + before;
    let other = start + first + random.below(spare - before + 1);
    Exchange(start..start + first, other..other + second)
}

/// A mean would be swamped by the changeovers that are forbidden.
fn median(mut times: Vec<f64>) -> f64 {
    let middle = times.len() / 2;
    *times.select_nth_unstable_by(middle, f64::total_cmp).1
}
