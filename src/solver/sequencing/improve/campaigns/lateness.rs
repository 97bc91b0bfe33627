//! What a route's lateness costs, and what it would after a change.
//!
//! An order's cost is nearly linear in its end while it is late. So sums over a route's heads give, in constant time,
//! about the least that a stretch can cost when it is shifted. Most moves are refused on that alone.

use std::ops::Range;

use super::route::{Head, Job, WarpRoute};
use crate::solver::sequencing::model::{Line, Task, Weights, Window};
use crate::solver::sequencing::parameters::campaigns::VISITS_OF_AN_ESTIMATE;

/// A shorter stretch is walked even for an estimate.
const LEAST_ESTIMATED: usize = 4;

/// A part of a changed route.
pub(super) enum Piece<'j> {
    /// Some of its own jobs, by their positions.
    Own(Range<usize>),
    /// Jobs from elsewhere, as this line runs them.
    Guests(&'j [Job]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Estimate,
    /// Exact, unless it passes this much.
    UpTo(f64),
}

impl Precision {
    /// The work of pricing a change to the last so many `jobs` of a route.
    #[inline]
    pub fn visits(self, jobs: usize) -> u64 {
        match self {
            Self::Estimate => VISITS_OF_AN_ESTIMATE,
            Self::UpTo(_) => jobs as u64,
        }
    }
}

/// An order on one line.
#[derive(Clone, Copy, Default)]
struct Price {
    target: i64,
    /// When it is due on the line's clock, and what each unit of that costs from then on.
    due: i64,
    rate: f64,
}

/// Sums over a head of the route.
#[derive(Clone, Copy, Default)]
struct Sums {
    cost: f64,
    /// The rates of the jobs that have no time to spare.
    slope: f64,
    /// The waits for releases.
    idle: i64,
}

pub(super) struct Lateness<'a> {
    line: &'a Line,
    /// By order.
    prices: Vec<Price>,
    /// About how much of the clock one unit of work takes.
    pace: f64,
    /// For each head, by how many jobs it has.
    sums: Vec<Sums>,
}

impl<'a> Lateness<'a> {
    pub fn new(task: &Task<'a>, weights: &Weights, line: usize) -> Self {
        let own = &task.problem.lines[line];
        let mut prices = vec![Price::default(); task.problem.len()];
        for &order in task.orders() {
            let Some(&Window { target, .. }) = task.problem.window(order, line) else { continue };
            let penalty = task.penalties[order as usize];
            let due = if own.clock.is_some() { penalty.due } else { target };
            prices[order as usize] = Price { target, due, rate: weights.of_cost(penalty.slope()) };
        }
        Self { line: own, prices, pace: own.pace(), sums: vec![Sums::default()] }
    }

    pub fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1].cost
    }

    #[inline]
    fn cost(&self, job: &Job, end: i64) -> f64 {
        let Price { target, due, rate } = self.prices[job.order as usize];
        match &self.line.clock {
            None => rate * (end - due).max(0) as f64,
            Some(clock) if end > target => rate * (clock.time(end) - due) as f64,
            Some(_) => 0.0,
        }
    }

    /// Follows a `route` that has changed from a position on.
    pub fn update(&mut self, route: &WarpRoute<'_>, from: usize) {
        self.sums.truncate(from + 1);
        let mut sums = self.sums[from];
        for (position, job) in route.jobs.iter().enumerate().skip(from) {
            let (before, after) = (route.head(position), route.head(position + 1));
            let Price { target, rate, .. } = self.prices[job.order as usize];
            sums.cost += self.cost(job, after.free);
            sums.slope += if after.free >= target { rate * self.pace } else { 0.0 };
            sums.idle +=
                (after.free - job.length - route.changeover_before(position) - before.free).max(0);
            self.sums.push(sums);
        }
    }

    /// What it adds if a route goes on with these `pieces` from a position, and then with its jobs from the `rest` on.
    #[inline]
    pub fn added(
        &self,
        route: &WarpRoute<'_>,
        from: usize,
        pieces: &[Piece<'_>],
        rest: usize,
        precision: Precision,
    ) -> f64 {
        let mut head = route.head(from);
        let mut added = self.sums[from].cost - self.sums[rest].cost;
        for piece in pieces {
            added += match piece {
                Piece::Guests(jobs) => self.walk(route, &mut head, jobs),
                Piece::Own(range)
                    if precision == Precision::Estimate && range.len() >= LEAST_ESTIMATED =>
                {
                    self.sums[range.end].cost - self.sums[range.start].cost
                        + self.shift(route, &mut head, range.clone())
                }
                Piece::Own(range) => self.walk(route, &mut head, &route.jobs[range.clone()]),
            };
        }
        if rest == route.len() {
            return added;
        }
        match precision {
            Precision::Estimate => added + self.shift(route, &mut head, rest..route.len()),
            Precision::UpTo(most) => added + self.walk_rest(route, head, rest, most - added),
        }
    }

    /// The cost of some `jobs` after a `head`, which it extends by them.
    #[inline]
    fn walk(&self, route: &WarpRoute<'_>, head: &mut Head, jobs: &[Job]) -> f64 {
        let mut cost = 0.0;
        for job in jobs {
            *head = route.append(*head, job);
            cost += self.cost(job, head.free);
        }
        cost
    }

    /// About the least that it adds to run a `range` of the route after another `head`, which it extends by that.
    #[inline]
    fn shift(&self, route: &WarpRoute<'_>, head: &mut Head, range: Range<usize>) -> f64 {
        let delay =
            route.append(*head, &route.jobs[range.start]).free - route.head(range.start + 1).free;
        let idle = self.sums[range.end].idle - self.sums[range.start + 1].idle;
        let delay = if delay > 0 { (delay - idle).max(0) } else { delay };
        *head = route.head(range.end);
        head.free += delay;
        delay as f64 * (self.sums[range.end].slope - self.sums[range.start].slope)
    }

    /// What it adds to run the jobs from a position on after another `head`, unless that is more than the `most`.
    fn walk_rest(&self, route: &WarpRoute<'_>, mut head: Head, from: usize, most: f64) -> f64 {
        let mut cost = self.sums[from].cost;
        for (count, job) in (from + 1..).zip(&route.jobs[from..]) {
            head = route.append(head, job);
            cost += self.cost(job, head.free);
            let added = cost - self.sums[count].cost;
            let delay = head.free - route.head(count).free;
            if delay == 0 || (delay > 0 && added > most) {
                return added;
            }
        }
        cost - self.total()
    }
}
