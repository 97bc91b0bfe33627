//! The fluid relaxation, whose bound is true for parts of any size.
//!
//! The prices on time let a group be accepted in any share, and spread over any lines. They only need each order to fit
//! its windows. So an order that does not is cut into equal drops, which are a group.

use std::ops::Range;

use super::{Demand, Division};
use crate::solver::limits::Watch;
use crate::solver::sequencing::bound::price_time;
use crate::solver::sequencing::model::{Line, MAX_TIME, Problem, Task, Window, Worth};

/// Time is up to so many times finer, so that rounding a length down costs little.
const FINENESS: i64 = 1024;
const MOST_DROPS: i64 = 64;

/// An order on an empty plant.
pub(super) struct Alone<'a> {
    /// The most of it that fits, and the windows that take a part.
    pub most: u64,
    windows: Vec<&'a Window>,
}

impl<'a> Alone<'a> {
    /// `None` if too little fits.
    pub fn new(division: &Division<'a>, order: u32) -> Option<Self> {
        let demand = division.demands[order as usize];
        let sizes = division.sizes;
        let mut alone = Self { most: 0, windows: Vec::new() };
        let mut sum = 0u64;
        for window in division.problem.windows(order) {
            let line = &division.problem.lines[window.line as usize];
            let room = window.due - window.release.max((line.free_from + line.setup) as i64);
            // A kept part may be below the lot.
            let least =
                if demand.is_firm && demand.lot.is_some() { 1 } else { demand.least_part() };
            if room >= sizes.length(window, least.into()) {
                let fits = if room >= sizes.length(window, demand.most.into()) {
                    demand.most
                } else {
                    sizes.quantity(window, room)
                };
                alone.most = alone.most.max(fits);
                sum = sum.saturating_add(fits);
                alone.windows.push(window);
            }
        }
        if demand.lot.is_some() {
            alone.most = sum.min(demand.most);
        }
        (!alone.windows.is_empty() && alone.most >= demand.least).then_some(alone)
    }

    pub fn least_time(&self, division: &Division<'_>) -> i64 {
        self.windows
            .iter()
            .map(|window| division.sizes.length(window, self.most.into()))
            .min()
            .unwrap_or(0)
    }
}

/// The least of an order that may be accepted, or the rest of it.
pub(super) struct Stream {
    pub order: u32,
    pub group: usize,
    pub quantity: u64,
    pub worth: Worth,
    /// Whether its group cannot be accepted without it.
    pub is_needed: bool,
    drops: Range<u32>,
}

/// The lines with no set-ups, and each order's drops.
pub(super) struct Fluid<'a> {
    division: &'a Division<'a>,
    problem: Problem,
    pub fineness: i64,
    /// No sequence need end later.
    horizon: i64,
    pub streams: Vec<Stream>,
    /// For each figure of the score, what a plan may have beside the drops.
    pub unpoured: Vec<i128>,
}

impl<'a> Fluid<'a> {
    pub fn new(division: &'a Division<'a>) -> Self {
        let Division { problem, demands, sizes, .. } = division;
        let mut ready = problem.lines.iter().map(|line| line.free_from as i64).max().unwrap_or(0);
        let mut work = 1i64;
        for (order, demand) in (0..).zip(demands) {
            let time = |window: &Window| {
                sizes.length(window, demand.most.into())
                    + problem.lines[window.line as usize].setup as i64
            };
            ready =
                problem.windows(order).iter().map(|window| window.release).fold(ready, i64::max);
            work = work.saturating_add(problem.windows(order).iter().map(time).max().unwrap_or(0));
        }
        let horizon = ready.saturating_add(work).min(MAX_TIME);
        let fineness = (MAX_TIME / horizon).min(FINENESS);
        let line =
            |line: &Line| Line { free_from: line.free_from * fineness as u64, ..Line::default() };
        Self {
            division,
            problem: Problem::new(problem.lines.iter().map(line).collect()),
            fineness,
            horizon,
            streams: Vec::new(),
            unpoured: vec![0; division.levels + 1],
        }
    }

    /// Adds an order of a `group`.
    pub fn pour(&mut self, order: u32, alone: &Alone<'_>, group: usize) {
        let Demand { least, level, .. } = self.division.demands[order as usize];
        let worth = |quantity: u64| self.division.sizes.worth(order, quantity);
        let [of_one, of_least, of_most] = [1, least, alone.most].map(worth);
        let drops = self.add_drops(order, alone, least, Some(group));
        self.streams.push(Stream {
            order,
            group,
            quantity: least,
            worth: of_least,
            is_needed: true,
            drops,
        });
        if alone.most > least {
            let quantity = alone.most - least;
            let worth = [of_most[0] - of_least[0], 0];
            let drops = self.add_drops(order, alone, quantity, None);
            self.streams.push(Stream { order, group, quantity, worth, is_needed: false, drops });
            // Worth that is rounded down may lie up to one above the line between its ends.
            let is_rounded =
                u128::from(of_one[0]) * u128::from(alone.most) != u128::from(of_most[0]);
            self.unpoured[level] += i128::from(is_rounded);
        }
    }

    /// Cuts so much `quantity` into drops that fit their windows. If a `group` needs them they go with it, and pay for
    /// one set-up. If not they flow by themselves.
    fn add_drops(
        &mut self,
        order: u32,
        alone: &Alone<'_>,
        quantity: u64,
        group: Option<usize>,
    ) -> Range<u32> {
        let Division { problem, demands, sizes, .. } = self.division;
        let fine = |window: &&Window| {
            let setup = problem.lines[window.line as usize].setup as i64;
            let length = sizes.length(window, u128::from(quantity) * self.fineness as u128);
            let length =
                (length - 1).max(0) + if group.is_some() { setup * self.fineness } else { 0 };
            let [release, due] = [(window.release - setup).max(0), window.due.min(self.horizon)]
                .map(|time| time * self.fineness);
            Window { release, setup_release: 0, length, due, target: due, ..**window }
        };
        let windows: Vec<Window> = alone.windows.iter().map(fine).collect();
        let needed = |window: &Window| window.length / (window.due - window.release).max(1) + 1;
        let drops = windows.iter().map(needed).max().unwrap_or(1).min(MOST_DROPS);
        let small = |window: &Window| Window {
            length: (window.length / drops).min(window.due - window.release),
            ..*window
        };
        // Even labels are for groups, and odd ones for the rest of an order.
        let label = match group {
            Some(_) if demands[order as usize].is_firm => None,
            Some(group) => Some(2 * group as u32),
            None => Some(2 * order + 1),
        };
        let first = self.problem.len() as u32;
        for _ in 0..drops {
            self.problem.push(windows.iter().map(small));
            self.problem.groups.push(label);
        }
        first..self.problem.len() as u32
    }

    /// Each line that a `stream` can flow to, the time that all of it would take there, and when.
    pub fn ways(&self, stream: &Stream) -> impl Iterator<Item = (usize, i64, Range<i64>)> {
        let drops = stream.drops.len() as i64;
        self.problem.windows(stream.drops.start).iter().map(move |window| {
            let line = window.line as usize;
            let start = window.release.max(self.problem.lines[line].free_from as i64);
            (line, drops * window.length, start..window.due)
        })
    }

    /// The bound on one `figure` of the score by prices on time, and the mean price of each line's time.
    pub fn price(&self, figure: usize, watch: &mut Watch<'_>) -> (i128, Vec<f64>) {
        let Division { demands, levels, .. } = self.division;
        let drops = self.problem.len();
        let (mut worths, mut firm) = (vec![0; drops], vec![false; drops]);
        for stream in &self.streams {
            let Demand { level, is_firm, .. } = demands[stream.order as usize];
            let drops = stream.drops.start as usize..stream.drops.end as usize;
            if figure == *levels {
                worths[drops.start] = stream.worth[1];
            } else if figure == level {
                worths[drops.start] = stream.worth[0];
            }
            firm[drops].fill(is_firm && stream.is_needed);
        }
        let prices =
            price_time(&Task::new(&self.problem, |drop| [worths[drop], 0], &firm), 0, watch);
        (i128::from(prices.bound) + self.unpoured[figure], prices.rates)
    }
}
