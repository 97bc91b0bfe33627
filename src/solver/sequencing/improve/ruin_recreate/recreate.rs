//! The second half of a move: it puts groups back, each time the one that earns the most for the line time
//! that it would take then. A place seldom gets cheaper, so only the best group is looked at again.

use crate::solver::random::Random;
use crate::solver::sequencing::model::{Place, Preferences, Schedule, Weights};
use crate::solver::sequencing::parameters::ruin_recreate::*;

/// The priority of a group that goes before all those that are weighed by their worth.
const FIRST: f64 = 1e12;

#[derive(Default)]
pub(super) struct Recreate {
    random: Random,
    /// A group seems up to this share better than it is.
    noise: f64,
    favours_large: bool,
    firm_go_first: bool,
    /// A rejected group that goes before the others.
    forced: Option<u32>,
    /// The best is last.
    queue: Vec<Candidate>,
}

#[derive(Clone, Copy)]
struct Candidate {
    group: u32,
    /// Its worth, with noise, and that for each unit of time.
    priority: f64,
    rate: f64,
}

impl Recreate {
    /// Draws the manner of the next run. There is less noise where the groups are much alike.
    pub fn prepare(&mut self, weights: &Weights, forced: Option<u32>, random: &mut Random) {
        self.random = random.fork();
        self.noise = random.pick(&NOISES) * (weights.spread / WIDE_SPREAD).clamp(LEAST_NOISE, 1.0);
        self.favours_large = !random.one_in(PLAIN_WORTH_ONE_IN);
        self.firm_go_first = !random.one_in(FIRM_WAIT_ONE_IN);
        self.forced = forced;
    }

    /// Tries the `groups`. Says whether every firm order has a place again, and no group is left in part.
    pub fn run(
        &mut self,
        schedule: &mut Schedule<'_>,
        groups: &[u32],
        weights: &Weights,
        line_costs: &[f64],
    ) -> bool {
        let task = schedule.task;
        let mut preferences = Preferences {
            line_costs,
            reach: REACH,
            waiting: self.random.fraction(),
            noise: Some(self.random.fork()),
        };

        self.queue.clear();
        for &group in groups {
            let is_firm = task.groups[group as usize].is_firm;
            let priority = self.priority(group, weights.worths[group as usize], is_firm);
            let rate = match next_place(schedule, group, &mut preferences) {
                Some((_, time)) => priority / time,
                // A detour may yet make room for it.
                None if is_firm => 0.0,
                None => {
                    if schedule.is_started(group) && !schedule.reject(group) {
                        return false;
                    }
                    continue;
                }
            };
            self.queue.push(Candidate { group, priority, rate });
        }
        self.queue.sort_unstable_by(|first, second| first.rate.total_cmp(&second.rate));

        while let Some(Candidate { group, priority, .. }) = self.queue.pop() {
            if let Some((place, time)) = next_place(schedule, group, &mut preferences) {
                let rate = priority / time;
                if self.queue.last().is_some_and(|next| next.rate > REQUEUE_RATIO * rate) {
                    let turn = self.queue.partition_point(|other| other.rate < rate);
                    self.queue.insert(turn, Candidate { group, priority, rate });
                    continue;
                }
                schedule.insert(place);
                if schedule.complete(group, &mut preferences) {
                    continue;
                }
            }
            if task.groups[group as usize].is_firm || !schedule.reject(group) {
                return false;
            }
        }
        true
    }

    fn priority(&mut self, group: u32, worth: f64, is_firm: bool) -> f64 {
        if is_firm && self.firm_go_first {
            // Far ahead of even a forced group, and in any sequence.
            return FIRST * FIRST * self.random.fraction();
        }
        let is_detour = worth == 0.0 && self.random.one_in(2);
        if self.forced == Some(group) || is_detour {
            return FIRST;
        }
        let worth = if self.favours_large { worth * worth } else { worth };
        worth * (1.0 + self.noise * self.random.fraction())
    }
}

/// The place for a group's next order, and about the time that all its missing orders would take.
fn next_place(
    schedule: &mut Schedule<'_>,
    group: u32,
    preferences: &mut Preferences<'_>,
) -> Option<(Place, f64)> {
    let task = schedule.task;
    let mut missing = task.members(group).iter().filter(|&&order| !schedule.is_placed(order));
    let next = *missing.next()?;
    let others: i64 = missing.map(|&order| task.least_time_of(order)).sum();
    let place = schedule.best_place(next, preferences)?;
    Some((place, place.time.max(0.0) + others as f64 + 0.5))
}
