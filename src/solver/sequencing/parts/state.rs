//! A plan of parts that is being changed, and can be changed back.

use std::cmp::Reverse;
use std::ops::Range;

use super::groups::{self, Groups};
use super::relaxation::Relaxation;
use super::{Division, Layout, Part};
use crate::solver::portable::ln;
use crate::solver::sequencing::model::{Gap, Line, Window, longest_rising};
use crate::solver::sequencing::parameters::cost::{MOVE_PRICE, SECOND_WORTH};
use crate::solver::sequencing::parameters::parts::*;

/// The binary places of a move's price, which may be a fraction of one unit of worth.
const PRICE_PLACES: u32 = 8;

/// The greater score is the better plan. The fields count in turn.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// Each level's figure, the last less the price of the kept orders that have moved.
    priced: Vec<i128>,
    /// Each level's worth less any late costs that are charged, and then the second worth.
    pub figures: Vec<i128>,
    late_cost: Reverse<i128>,
    lateness: Reverse<i128>,
    moved: Reverse<usize>,
    /// The parts beyond one for each order.
    extra_parts: Reverse<usize>,
    setup_time: Reverse<i64>,
}

impl Score {
    pub fn extra_parts(&self) -> usize {
        self.extra_parts.0
    }

    /// Whether it is better than the `other` by fewer parts, or by more than a trifle of the gap to the `bounds`.
    pub fn gains_on(&self, other: &Self, bounds: &[i128]) -> bool {
        match (0..bounds.len()).find(|&at| self.figures[at] != other.figures[at]) {
            Some(at) => {
                (self.figures[at] - other.figures[at]) as f64
                    >= LEAST_GAIN_ON_GAP * (bounds[at] - other.figures[at]) as f64
            }
            None => self.extra_parts > other.extra_parts,
        }
    }
}

/// A part on its line. Its window has its own length.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub window: Window,
    pub quantity: u64,
    /// Its earliest end, and its latest start.
    pub end: i64,
    pub latest: i64,
}

#[derive(Clone, Default)]
pub(super) struct Lane {
    pub runs: Vec<Run>,
    pub is_late: bool,
    setup_time: i64,
    busy: i64,
    /// It is worked out when it is needed.
    summary: Option<Summary>,
}

/// What the score needs of a lane.
#[derive(Clone)]
struct Summary {
    /// How many orders are in their kept places.
    unmoved: usize,
    /// Each late order, and by how much.
    late: Vec<(u32, i64)>,
}

impl Lane {
    /// The gap before a position.
    #[inline]
    pub fn gap(&self, line: &Line, position: usize) -> Gap {
        let (last, next) = (self.runs[..position].last(), self.runs.get(position));
        Gap {
            free: last.map_or(line.free_from as i64, |run| run.end),
            last_product: last.map_or(line.last_product, |run| Some(run.window.product)),
            latest: next.map_or(i64::MAX, |run| run.latest),
            next_product: next.map(|run| run.window.product),
            next_setup_release: next.map_or(0, |run| run.window.setup_release),
        }
    }

    /// The gaps that lie within a `window`, or as many of the last of those as are tried.
    pub fn gaps_within(&self, window: &Window) -> Range<usize> {
        let end = self.runs.partition_point(|run| run.end <= window.due) + 1;
        let start = self.runs.partition_point(|run| run.latest < window.release);
        start.clamp(end.saturating_sub(REACH), end - 1)..end
    }

    fn retime(&mut self, line: &Line) {
        let (mut free, mut last) = (line.free_from as i64, line.last_product);
        self.is_late = false;
        self.setup_time = 0;
        self.busy = 0;
        self.summary = None;
        for Run { window, end, .. } in &mut self.runs {
            self.setup_time += line.setup_time(last, window.product);
            *end = window.end_after(line, free, last);
            self.is_late |= *end > window.due;
            self.busy += window.length;
            free = window.due.min(*end);
            last = Some(window.product);
        }
        self.busy += self.setup_time;
        if self.is_late {
            return;
        }
        for position in (0..self.runs.len()).rev() {
            let window = self.runs[position].window;
            self.runs[position].latest =
                self.gap(line, position + 1).limit(line, &window) - window.length;
        }
    }
}

/// How much of an order is made, and the line of each part.
#[derive(Clone, Default)]
pub(super) struct Made {
    pub quantity: u64,
    pub lines: Vec<usize>,
}

/// What has been replaced, so that it can be put back.
enum Change {
    Lane(usize, Lane),
    Made(u32, Made),
}

pub(super) struct State<'a> {
    pub division: &'a Division<'a>,
    pub groups: &'a Groups,
    pub line_costs: &'a [f64],
    pub lanes: Vec<Lane>,
    pub made: Vec<Made>,
    /// For each level, and then by the second worth.
    worths: Vec<i128>,
    extra_parts: usize,
    log: Vec<Change>,
    is_logged: Vec<bool>,
    pub steps: usize,
    pub time_charge: f64,
}

impl<'a> State<'a> {
    /// `None` if the `layout` is late, lacks a firm order or has a group in part.
    pub fn new(
        division: &'a Division<'a>,
        layout: &Layout,
        relaxation: &'a Relaxation<'a>,
    ) -> Option<Self> {
        let problem = division.problem;
        let has_window = |(line, parts): (usize, &Vec<Part>)| {
            parts.iter().all(|part| problem.window(part.order, line).is_some())
        };
        if !layout.iter().enumerate().all(has_window) {
            return None;
        }
        let mut state = Self {
            division,
            groups: &relaxation.groups,
            line_costs: &relaxation.line_costs,
            lanes: vec![Lane::default(); layout.len()],
            made: vec![Made::default(); problem.len()],
            worths: vec![0; division.levels + 1],
            extra_parts: 0,
            log: Vec::new(),
            is_logged: vec![false; layout.len()],
            steps: 0,
            time_charge: 0.0,
        };
        state.restore(layout);
        let is_placed = |&order: &u32| !state.made[order as usize].lines.is_empty();
        let has_firm = (0..problem.len() as u32)
            .all(|order| is_placed(&order) || !division.demands[order as usize].is_firm);
        let is_whole =
            |orders: &Vec<u32>| orders.iter().all(is_placed) || !orders.iter().any(is_placed);
        (has_firm && state.is_on_time() && groups::all(division).iter().all(is_whole))
            .then_some(state)
    }

    pub fn restore(&mut self, layout: &Layout) {
        let mut made = vec![Made::default(); self.made.len()];
        for (line, parts) in layout.iter().enumerate() {
            let window = |part: &Part| {
                self.division.problem.window(part.order, line).expect("the line can make it")
            };
            self.lanes[line].runs =
                parts.iter().map(|part| self.run(window(part), part.quantity)).collect();
            self.lanes[line].retime(&self.division.problem.lines[line]);
            for part in parts {
                made[part.order as usize].quantity += part.quantity;
                made[part.order as usize].lines.push(line);
            }
        }
        for (order, made) in (0..).zip(made) {
            self.set_made(order, made);
        }
    }

    pub fn layout(&self) -> Layout {
        let part = |run: &Run| Part { order: run.window.order, quantity: run.quantity };
        self.lanes.iter().map(|lane| lane.runs.iter().map(part).collect()).collect()
    }

    pub fn is_on_time(&self) -> bool {
        !self.lanes.iter().any(|lane| lane.is_late)
    }

    pub fn is_accepted(&self, group: usize) -> bool {
        !self.made[self.groups.members[group][0] as usize].lines.is_empty()
    }

    fn run(&self, window: &Window, quantity: u64) -> Run {
        let length = self.division.sizes.length(window, quantity.into());
        Run { window: Window { length, ..*window }, quantity, end: 0, latest: 0 }
    }

    /// Puts a part in a gap where it fits.
    pub fn insert(&mut self, window: &Window, position: usize, quantity: u64) {
        let line = window.line as usize;
        let run = self.run(window, quantity);
        self.change_lane(line, |runs| runs.insert(position, run));
        self.change_made(window.order, |made| {
            made.quantity += quantity;
            made.lines.push(line);
        });
    }

    /// Makes a part so much larger.
    pub fn enlarge(&mut self, line: usize, position: usize, more: u64) {
        let old = self.lanes[line].runs[position];
        let new = self.run(&old.window, old.quantity + more);
        self.change_lane(line, |runs| runs[position] = new);
        self.change_made(old.window.order, |made| made.quantity += more);
    }

    /// Takes out all of an order. The others may then be late, if it was a detour.
    pub fn remove(&mut self, order: u32) {
        for line in self.made[order as usize].lines.clone() {
            self.change_lane(line, |runs| runs.retain(|run| run.window.order != order));
        }
        self.change_made(order, |made| *made = Made::default());
    }

    fn change_lane(&mut self, line: usize, change: impl FnOnce(&mut Vec<Run>)) {
        if !self.is_logged[line] {
            self.is_logged[line] = true;
            self.log.push(Change::Lane(line, self.lanes[line].clone()));
        }
        change(&mut self.lanes[line].runs);
        self.lanes[line].retime(&self.division.problem.lines[line]);
        self.steps += self.lanes[line].runs.len() + STEPS_OF_A_CHANGE;
    }

    fn change_made(&mut self, order: u32, change: impl FnOnce(&mut Made)) {
        let mut made = self.made[order as usize].clone();
        change(&mut made);
        let old = self.set_made(order, made);
        self.log.push(Change::Made(order, old));
    }

    /// Gives what it was.
    fn set_made(&mut self, order: u32, new: Made) -> Made {
        let Division { demands, sizes, levels, .. } = self.division;
        let worth = |made: &Made| {
            if made.lines.is_empty() {
                [0; 2]
            } else {
                sizes.worth(order, made.quantity).map(i128::from)
            }
        };
        let extra = |made: &Made| made.lines.len().saturating_sub(1);
        let old = &self.made[order as usize];
        let [first, second] = worth(&new);
        let [old_first, old_second] = worth(old);
        self.worths[demands[order as usize].level] += first - old_first;
        self.worths[*levels] += second - old_second;
        self.extra_parts = self.extra_parts + extra(&new) - extra(old);
        std::mem::replace(&mut self.made[order as usize], new)
    }

    pub fn commit(&mut self) {
        self.log.clear();
        self.is_logged.fill(false);
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        while let Some(change) = self.log.pop() {
            match change {
                Change::Lane(line, lane) => self.lanes[line] = lane,
                Change::Made(order, made) => _ = self.set_made(order, made),
            }
        }
        self.commit();
    }

    fn summarize(&self, line: usize) -> Summary {
        let problem = self.division.problem;
        let runs = &self.lanes[line].runs;
        let kept_place = |run: &Run| match problem.kept_place(run.window.order)? {
            (kept_on, place) if kept_on == line => Some(place),
            // Another of its parts may have been kept here.
            _ => problem.kept()[line]
                .iter()
                .position(|&other| other == run.window.order)
                .map(|place| place as u32),
        };
        let mut places: Vec<u32> = Vec::new();
        if problem.has_kept() {
            places.extend(runs.iter().filter_map(kept_place));
        }
        places.dedup();
        let lateness = |run: &Run| {
            let penalty = self.division.grace.as_ref()?.penalties[run.window.order as usize];
            let lateness = penalty.lateness(&problem.lines[line], &run.window, run.end);
            (lateness > 0).then_some((run.window.order, lateness))
        };
        Summary {
            unmoved: longest_rising(places.into_iter()).len(),
            late: runs.iter().filter_map(lateness).collect(),
        }
    }

    pub fn score(&mut self) -> Score {
        let Division { problem, demands, grace, levels, .. } = self.division;
        let mut moved: usize = problem.kept().iter().map(Vec::len).sum();
        let mut late: Vec<(u32, i64)> = Vec::new();
        for line in 0..self.lanes.len() {
            if self.lanes[line].summary.is_none() {
                self.lanes[line].summary = Some(self.summarize(line));
            }
            let summary = self.lanes[line].summary.as_ref().expect("it has just been made");
            moved -= summary.unmoved;
            late.extend(&summary.late);
        }
        // An order is as late as its last part.
        late.sort_unstable_by_key(|&(order, lateness)| (order, Reverse(lateness)));
        late.dedup_by_key(|(order, _)| *order);
        self.steps += self.lanes.len() + 4 * late.len();

        let mut figures = self.worths.clone();
        let (mut late_cost, mut free_lateness) = (0, 0);
        for (order, lateness) in late {
            let grace = grace.as_ref().expect("only grace makes an order late");
            match i128::from(grace.penalties[order as usize].cost_of(lateness.unsigned_abs())) {
                0 => free_lateness += i128::from(lateness),
                cost if grace.is_charged => figures[demands[order as usize].level] -= cost,
                cost => late_cost += cost,
            }
        }
        let mut priced: Vec<i128> =
            figures[..*levels].iter().map(|figure| figure << PRICE_PLACES).collect();
        let price = f64::from(1 << PRICE_PLACES) * MOVE_PRICE * self.groups.means[levels - 1];
        priced[levels - 1] -= price as i128 * moved as i128;
        Score {
            priced,
            figures,
            late_cost: Reverse(late_cost),
            lateness: Reverse(free_lateness),
            moved: Reverse(moved),
            extra_parts: Reverse(self.extra_parts),
            setup_time: Reverse(self.lanes.iter().map(|lane| lane.setup_time).sum()),
        }
    }

    /// The score as one number that annealing lowers. Its unit is the worth of a mean order of the last level.
    pub fn energy(&mut self) -> f64 {
        let score = self.score();
        let (levels, groups) = (self.division.levels, self.groups);
        let worth = groups.weighted(&score.figures);
        let second = SECOND_WORTH * score.figures[levels] as f64 / groups.means[levels];
        let time: f64 = self
            .lanes
            .iter()
            .zip(self.line_costs)
            .map(|(lane, cost)| lane.busy as f64 * cost)
            .sum();
        let lateness = ln((1 + score.late_cost.0 + score.lateness.0) as f64);
        let prices = MOVE_PRICE * score.moved.0 as f64 + PART_PRICE * self.extra_parts as f64;
        prices + LATENESS_CHARGE * lateness + self.time_charge * time / groups.mean_time
            - worth
            - second
    }
}
