//! A plan whose lines may be late for a price, and which can be changed back.

use std::ops::Range;

use super::lateness::Lateness;
use super::route::{Job, Time, WarpRoute};
use crate::solver::sequencing::model::{Sequences, Task, Weights};

/// Some orders in a row. An empty one is the gap at its position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Segment {
    pub line: usize,
    pub range: Range<usize>,
}

/// What time costs, as shares of each line's price.
#[derive(Clone, Copy)]
pub(super) struct Charges {
    pub busy: f64,
    pub warp: f64,
}

pub(super) struct State<'a> {
    pub task: &'a Task<'a>,
    pub weights: &'a Weights,
    pub routes: Vec<WarpRoute<'a>>,
    /// Each route's. There are none unless the task has late costs.
    pub lateness: Vec<Lateness<'a>>,
    /// For each line, each order's job there.
    jobs: Vec<Vec<Option<Job>>>,
    /// Each order's line and position.
    places: Vec<Option<(u32, u32)>>,
    /// What a unit of each line's time is worth.
    pub prices: Vec<f64>,
    pub charges: Charges,
    /// For each line, how many orders are in their kept places.
    unmoved: Vec<usize>,
    /// Whether each order is one of those.
    is_anchor: Vec<bool>,
    /// Where the changes since the last commit are now, each with how many orders it replaced.
    log: Vec<(Segment, usize)>,
    /// The orders that those changes replaced, in turn.
    replaced: Vec<u32>,
    scratch: Vec<Job>,
    /// The jobs that an exchange would bring to a line.
    pub guests: Vec<Job>,
    /// The orders that it has looked at, which is its measure of work.
    pub visits: u64,
}

impl Segment {
    pub fn gap(line: usize, position: usize) -> Self {
        Self { line, range: position..position }
    }

    pub fn one(line: usize, position: usize) -> Self {
        Self { line, range: position..position + 1 }
    }
}

impl<'a> State<'a> {
    /// With `charges_lengths`, an order pays for its own time as well as for its changeover.
    pub fn new(
        task: &'a Task<'a>,
        weights: &'a Weights,
        sequences: &Sequences,
        charges_lengths: bool,
        family_changeover: i64,
    ) -> Self {
        let (problem, lines) = (task.problem, &task.problem.lines);
        let mut jobs = vec![vec![None; problem.len()]; lines.len()];
        for window in task.orders().iter().flat_map(|&order| task.open_windows(order)) {
            let line = window.line as usize;
            jobs[line][window.order as usize] =
                Some(Job::new(window, &lines[line], charges_lengths));
        }
        let lateness = if task.has_penalties() {
            (0..lines.len()).map(|line| Lateness::new(task, weights, line)).collect()
        } else {
            Vec::new()
        };
        let mut state = Self {
            task,
            weights,
            routes: lines.iter().map(|line| WarpRoute::new(line, family_changeover)).collect(),
            lateness,
            jobs,
            places: vec![None; problem.len()],
            prices: vec![1.0; lines.len()],
            charges: Charges { busy: 1.0, warp: 1.0 },
            unmoved: vec![0; lines.len()],
            is_anchor: vec![false; problem.len()],
            log: Vec::new(),
            replaced: Vec::new(),
            scratch: Vec::new(),
            guests: Vec::new(),
            visits: 0,
        };
        for (line, orders) in sequences.iter().enumerate() {
            state.put(&Segment::gap(line, 0), orders);
        }
        state
    }

    pub fn sequences(&self) -> Sequences {
        let orders = |route: &WarpRoute<'_>| route.jobs.iter().map(|job| job.order).collect();
        self.routes.iter().map(orders).collect()
    }

    #[inline]
    pub fn job(&self, order: u32, line: usize) -> Option<&Job> {
        self.jobs[line][order as usize].as_ref()
    }

    #[inline]
    pub fn jobs(&self, segment: &Segment) -> &[Job] {
        &self.routes[segment.line].jobs[segment.range.clone()]
    }

    /// An order's line and position.
    #[inline]
    pub fn place(&self, order: u32) -> Option<(usize, usize)> {
        self.places[order as usize].map(|(line, position)| (line as usize, position as usize))
    }

    /// How many orders of a segment are in their kept places, and how many kept ones are not.
    pub fn anchors_and_strays(&self, segment: &Segment) -> (usize, usize) {
        let orders = || self.jobs(segment).iter().map(|job| job.order);
        let anchors = orders().filter(|&order| self.is_anchor[order as usize]).count();
        let kept = orders().filter(|&order| self.task.problem.kept_place(order).is_some()).count();
        (anchors, kept - anchors)
    }

    pub fn is_on_time(&self) -> bool {
        self.routes.iter().all(|route| route.time().warp == 0)
    }

    /// How much more a line would cost with this `time`.
    #[inline]
    pub fn added_cost(&self, line: usize, time: Time) -> f64 {
        let (now, Charges { busy, warp }) = (self.routes[line].time(), self.charges);
        self.prices[line]
            * (busy * (time.busy - now.busy) as f64 + warp * (time.warp - now.warp) as f64)
    }

    pub fn time_cost(&self) -> f64 {
        (0..self.routes.len()).map(|line| -self.added_cost(line, Time::default())).sum()
    }

    pub fn late_cost(&self) -> f64 {
        self.lateness.iter().map(Lateness::total).sum()
    }

    /// The price of the moved orders, but for a constant.
    pub fn moved_cost(&self) -> f64 {
        -self.weights.moved * self.unmoved.iter().sum::<usize>() as f64
    }

    /// Puts `orders`, which the line can make, in place of a `segment`. Gives the added cost.
    pub fn replace(&mut self, segment: &Segment, orders: &[u32]) -> f64 {
        let Segment { line, ref range } = *segment;
        let (time, unmoved) = (self.routes[line].time(), self.unmoved[line]);
        self.replaced.extend(self.routes[line].jobs[range.clone()].iter().map(|job| job.order));
        let changed = Segment { line, range: range.start..range.start + orders.len() };
        self.log.push((changed, range.len()));
        let late_cost = self.late_cost();
        self.put(segment, orders);
        let moved = unmoved as f64 - self.unmoved[line] as f64;
        self.weights.moved * moved - self.added_cost(line, time) + self.late_cost() - late_cost
    }

    /// Forgets the way back.
    pub fn commit(&mut self) {
        self.log.clear();
        self.replaced.clear();
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        let mut replaced = std::mem::take(&mut self.replaced);
        while let Some((segment, count)) = self.log.pop() {
            let first = replaced.len() - count;
            self.put(&segment, &replaced[first..]);
            replaced.truncate(first);
        }
        self.replaced = replaced;
    }

    fn put(&mut self, Segment { line, range }: &Segment, orders: &[u32]) {
        let (line, route) = (*line, &mut self.routes[*line]);
        // An order that changes lines may have its new place already.
        for job in &route.jobs[range.clone()] {
            self.places[job.order as usize].take_if(|(on, _)| *on as usize == line);
        }
        let job = |&order: &u32| self.jobs[line][order as usize].expect("the line can make it");
        self.scratch.clear();
        self.scratch.extend(orders.iter().map(job));
        route.splice(range.clone(), &self.scratch);
        for (position, job) in route.jobs.iter().enumerate().skip(range.start) {
            self.places[job.order as usize] = Some((line as u32, position as u32));
        }
        self.visits += route.len() as u64;
        if let Some(lateness) = self.lateness.get_mut(line) {
            lateness.update(route, range.start);
            self.visits += route.len() as u64;
        }
        if self.task.problem.has_kept() {
            self.find_anchors(line);
        }
    }

    fn find_anchors(&mut self, line: usize) {
        let (problem, route) = (self.task.problem, &self.routes[line]);
        for &order in &problem.kept()[line] {
            self.is_anchor[order as usize] = false;
        }
        let anchors = problem.unmoved(line, route.jobs.iter().map(|job| job.order));
        for &order in &anchors {
            self.is_anchor[order as usize] = true;
        }
        self.unmoved[line] = anchors.len();
        self.visits += 2 * route.len() as u64;
    }
}
