//! One line's sequence in flat lists, and what an exchange of two blocks would add to its cost.
//!
//! It takes the line never to wait, so all the jobs of a block shift by the same time.

use std::ops::Range;

/// The job that stands for both the start of the line and its end.
pub(super) const DEPOT: usize = 0;

#[derive(Clone, Copy, Default)]
pub(super) struct Job {
    pub length: f64,
    /// When it starts to be late, counted from when the line is free, and what each unit of that costs.
    pub target: f64,
    pub rate: f64,
}

/// A line's jobs, of which the first is the depot.
pub(super) struct Instance {
    pub jobs: Vec<Job>,
    /// From each job to each, by rows. The way to the depot is free.
    pub changeovers: Vec<f64>,
    /// What a unit of changeover time costs.
    pub time_charge: f64,
}

impl Instance {
    #[inline]
    pub fn changeover(&self, from: usize, to: usize) -> f64 {
        self.changeovers[from * self.jobs.len() + to]
    }
}

/// Two blocks that change places, the earlier one first. Each is a range of positions, and neither is empty.
#[derive(Clone)]
pub(super) struct Exchange(pub Range<usize>, pub Range<usize>);

/// Sums over the late jobs before a position.
#[derive(Clone, Copy, Default)]
struct Sums {
    rates: f64,
    cost: f64,
}

#[derive(Clone)]
pub(super) struct Tour<'a> {
    pub instance: &'a Instance,
    /// By position, with the depot first and last.
    pub jobs: Vec<usize>,
    /// By job. The depot's is the last.
    pub positions: Vec<usize>,
    /// By position. A lateness is negative if there is time to spare.
    starts: Vec<f64>,
    ends: Vec<f64>,
    lateness: Vec<f64>,
    rates: Vec<f64>,
    sums: Vec<Sums>,
}

impl<'a> Tour<'a> {
    /// The jobs in the order of the `instance`.
    pub fn new(instance: &'a Instance) -> Self {
        let jobs: Vec<usize> = (0..instance.jobs.len()).chain([DEPOT]).collect();
        let zeros = vec![0.0; jobs.len()];
        let mut tour = Self {
            instance,
            positions: vec![0; instance.jobs.len()],
            starts: zeros.clone(),
            ends: zeros.clone(),
            lateness: zeros.clone(),
            rates: zeros,
            sums: vec![Sums::default(); jobs.len() + 1],
            jobs,
        };
        tour.retime(1);
        tour
    }

    /// The position of the depot that ends it.
    #[inline]
    pub fn end(&self) -> usize {
        self.jobs.len() - 1
    }

    pub fn late_cost(&self) -> f64 {
        self.sums[self.end()].cost
    }

    /// The late costs, and the charge for the time until the last job ends.
    pub fn cost(&self) -> f64 {
        self.late_cost() + self.instance.time_charge * self.ends[self.end()]
    }

    /// The changeover from the job at one position to that at another.
    #[inline]
    pub fn changeover(&self, from: usize, to: usize) -> f64 {
        self.instance.changeover(self.jobs[from], self.jobs[to])
    }

    pub fn apply(&mut self, Exchange(first, second): &Exchange) {
        let changed = &mut self.jobs[first.start..second.end];
        changed.rotate_right(second.len());
        changed[second.len()..].rotate_left(first.len());
        self.retime(first.start);
    }

    fn retime(&mut self, from: usize) {
        for position in from..self.jobs.len() {
            let Job { length, target, rate } = self.instance.jobs[self.jobs[position]];
            let start = self.ends[position - 1] + self.changeover(position - 1, position);
            let lateness = start + length - target;
            let mut sums = self.sums[position];
            if lateness >= 0.0 {
                sums = Sums { rates: sums.rates + rate, cost: sums.cost + rate * lateness };
            }
            self.positions[self.jobs[position]] = position;
            self.starts[position] = start;
            self.ends[position] = start + length;
            self.lateness[position] = lateness;
            self.rates[position] = rate;
            self.sums[position + 1] = sums;
        }
    }

    /// Whether an exchange lowers the cost by more than the `least_gain`, and adds no more changeover time than
    /// the `most_added`. Most are refused in constant time.
    #[inline]
    pub fn gains_by(&self, exchange: &Exchange, least_gain: f64, most_added: f64) -> bool {
        let shifts = self.shifts(exchange);
        let (_, added_time) = shifts[3];
        if added_time > most_added {
            return false;
        }
        let least = shifts.iter().map(|(block, delay)| self.least_added(block, *delay));
        let mut added = self.instance.time_charge * added_time + least.sum::<f64>();
        for (block, delay) in &shifts {
            if added > -least_gain {
                return false;
            }
            added += self.added(block, *delay) - self.least_added(block, *delay);
        }
        added <= -least_gain
    }

    /// The blocks from the first change on, in their new order, each with how much later it then runs.
    #[inline]
    fn shifts(&self, Exchange(first, second): &Exchange) -> [(Range<usize>, f64); 4] {
        let (middle, rest) = (first.end..second.start, second.end..self.jobs.len());
        let (mut last, mut delay) = (first.start - 1, 0.0);
        [second.clone(), middle, first.clone(), rest].map(|block| {
            if !block.is_empty() {
                let start = self.ends[last] + delay + self.changeover(last, block.start);
                (last, delay) = (block.end - 1, start - self.starts[block.start]);
            }
            (block, delay)
        })
    }

    /// What it adds to the cost of a `block` to run so much later.
    #[inline]
    fn added(&self, block: &Range<usize>, delay: f64) -> f64 {
        let added = |(lateness, rate): (&f64, &f64)| {
            rate * ((lateness + delay).max(0.0) - lateness.max(0.0))
        };
        self.lateness[block.clone()].iter().zip(&self.rates[block.clone()]).map(added).sum()
    }

    /// The least that it can add, since the cost is convex in the delay.
    #[inline]
    fn least_added(&self, block: &Range<usize>, delay: f64) -> f64 {
        let (before, after) = (self.sums[block.start], self.sums[block.end]);
        (delay * (after.rates - before.rates)).max(before.cost - after.cost)
    }
}
