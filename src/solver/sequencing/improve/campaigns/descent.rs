//! Iterated local search by block insertion within a line, where only lateness is at stake.
//!
//! Annealing draws its moves by chance, and misses the few that gain once a sequence is good. Nearly all of those add
//! little changeover time, which is known at once (Subramanian and Farias, 2017).

use std::ops::Range;

use super::state::{Segment, State};
use crate::solver::random::Random;
use crate::solver::sequencing::parameters::campaigns::for_lateness::*;

/// A move must gain this much, which is more than any rounding.
const LEAST_GAIN: f32 = 1e-5;

/// A route in flat lists, by which most moves are refused. It takes the line never to wait or close.
#[derive(Default)]
struct Outline {
    /// For each gap: when the line is free, and the changeover there.
    free: Vec<f32>,
    changeover: Vec<f32>,
    /// From the job before each gap to the job after each, by rows and by columns.
    onward: Vec<f32>,
    inward: Vec<f32>,
    /// For each job: by how much it is late, which may be negative, and what a unit of that costs.
    lateness: Vec<f32>,
    rates: Vec<f32>,
    /// For each gap, the sums over the late jobs before it of their rates and of their costs.
    sums: Vec<[f32; 2]>,
    /// What a unit of changeover time costs.
    time_charge: f32,
}

impl Outline {
    fn follow(&mut self, state: &State<'_>, line: usize) {
        let (route, gaps) = (&state.routes[line], 0..=state.routes[line].len());
        let lasts: Vec<_> = gaps.clone().map(|gap| route.head(gap).last).collect();
        let nexts: Vec<_> = gaps.clone().map(|gap| route.tail(gap).next).collect();
        self.free = gaps.clone().map(|gap| route.head(gap).free as f32).collect();
        self.changeover = gaps.map(|gap| route.changeover_before(gap) as f32).collect();
        self.onward.clear();
        self.inward.clear();
        for (&last, &next) in lasts.iter().zip(&nexts) {
            self.onward.extend(nexts.iter().map(|&next| route.changeover(last, next) as f32));
            self.inward.extend(lasts.iter().map(|&last| route.changeover(last, next) as f32));
        }
        let price = |(job, end)| {
            let (target, rate) = state.lateness[line].target_and_rate(job);
            (end - target as f32, rate as f32)
        };
        (self.lateness, self.rates) =
            route.jobs.iter().zip(self.free[1..].iter().copied()).map(price).unzip();
        self.sums = vec![[0.0; 2]];
        for (&lateness, &rate) in self.lateness.iter().zip(&self.rates) {
            let [slope, cost] = self.sums[self.sums.len() - 1];
            self.sums.push(if lateness >= 0.0 {
                [slope + rate, cost + rate * lateness]
            } else {
                [slope, cost]
            });
        }
        self.time_charge = (state.prices[line] * state.charges.busy) as f32;
    }

    /// What it adds to the cost of some `jobs` if they end so much later.
    #[inline]
    fn shifted(&self, jobs: Range<usize>, delay: f32) -> f32 {
        let added = |(lateness, rate): (&f32, &f32)| {
            rate * ((lateness + delay).max(0.0) - lateness.max(0.0))
        };
        self.lateness[jobs.clone()].iter().zip(&self.rates[jobs]).map(added).sum()
    }

    /// The least that it can add, in constant time.
    #[inline]
    fn least(&self, jobs: &Range<usize>, delay: f32) -> f32 {
        let (first, last) = (self.sums[jobs.start], self.sums[jobs.end]);
        (delay * (last[0] - first[0])).max(first[1] - last[1])
    }

    /// The first gap in which a block seems to gain, of those that add up to the `most` changeover time.
    fn better_gap(
        &self,
        Range { start, end }: Range<usize>,
        most: f32,
        looks: &mut u64,
    ) -> Option<usize> {
        let Self { free, changeover, .. } = self;
        let gaps = free.len();
        let (into, onward) =
            (&self.inward[start * gaps..][..gaps], &self.onward[end * gaps..][..gaps]);
        let closing = self.onward[start * gaps + end] - changeover[start] - changeover[end];
        let (old_start, length) =
            (free[start] + changeover[start], free[end] - free[start] - changeover[start]);
        let gains = |&gap: &usize| {
            let opening = into[gap] + onward[gap] - changeover[gap];
            let added = closing + opening;
            if added > most {
                return false;
            }

            let (passed, delay, own_start) = match gap > end {
                true => (end..gap, closing - length, free[gap] + closing - length + into[gap]),
                false => (gap..start, opening + length, free[gap] + into[gap]),
            };
            let shifts = [
                (start..end, own_start - old_start),
                (passed, delay),
                (gap.max(end)..gaps - 1, added),
            ];
            let mut cost = self.time_charge * added
                + shifts.iter().map(|(jobs, delay)| self.least(jobs, *delay)).sum::<f32>();
            for (jobs, delay) in shifts {
                if cost > -LEAST_GAIN {
                    break;
                }
                *looks += jobs.len() as u64;
                cost += self.shifted(jobs.clone(), delay) - self.least(&jobs, delay);
            }
            cost <= -LEAST_GAIN
        };
        (0..start).chain(end + 1..gaps).find(gains)
    }
}

pub(super) struct Descent {
    line: usize,
    /// The most changeover time that a move may add.
    most_added: f32,
    outline: Outline,
}

impl Descent {
    pub fn new(line: usize, mean_changeover: f64) -> Self {
        Self {
            line,
            most_added: (ADDED_CHANGEOVER * mean_changeover) as f32,
            outline: Outline::default(),
        }
    }

    /// Swaps two blocks by chance and descends from there. It goes back if the result is worse, and says whether
    /// that is better.
    pub fn kick(&mut self, state: &mut State<'_>, random: &mut Random) -> bool {
        let (line, count, before) = (self.line, state.routes[self.line].len(), state.cost());
        let orders: Vec<u32> = state.routes[line].jobs.iter().map(|job| job.order).collect();
        let [first, second] = [(); 2].map(|()| 1 + random.below(LONGEST_KICK.min(count / 2)));
        let start = random.below(count - first - second + 1);
        let other = start + first + random.below(count - first - second - start + 1);
        let [first, second] =
            [start..start + first, other..other + second].map(|range| Segment { line, range });
        state.exchange(&first, &second, f64::from(u32::MAX), true);
        self.descend(state);
        if state.cost() > before {
            state.replace(&Segment { line, range: 0..count }, &orders);
            state.commit();
        }
        state.cost() < before - f64::from(LEAST_GAIN)
    }

    /// Ends when no block gains by a move.
    pub fn descend(&mut self, state: &mut State<'_>) {
        let count = state.routes[self.line].len();
        let (mut start, mut in_vain) = (0, 0);
        self.outline.follow(state, self.line);
        while in_vain < count {
            let has_moved = (start + 1..=count.min(start + LONGEST_BLOCK))
                .any(|end| self.move_block(state, start..end));
            in_vain = if has_moved { 0 } else { in_vain + 1 };
            start = (start + 1) % count;
        }
    }

    fn move_block(&mut self, state: &mut State<'_>, range: Range<usize>) -> bool {
        let (line, count, mut looks) = (self.line, self.outline.rates.len() as u64, 0);
        let gap = self.outline.better_gap(range.clone(), self.most_added, &mut looks);
        state.visits += (looks + count) / 3;
        let has_moved = gap.is_some_and(|gap| {
            state.exchange(
                &Segment { line, range },
                &Segment::gap(line, gap),
                (-LEAST_GAIN).into(),
                false,
            )
        });
        if has_moved {
            self.outline.follow(state, line);
            state.visits += count * count / 2;
        }
        has_moved
    }
}
