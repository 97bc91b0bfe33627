//! The Lagrangian relaxation of the rule that an accepted order runs once: a bound from a price on each order.
//!
//! Let each group pay the lines for its orders. A plan's worth is then what the accepted groups have left,
//! plus what the lines earn. The first is at most what all the groups that would gain have left. The second
//! is at most what each line could earn by itself, which `pricing` finds. That holds for any prices, and
//! they are rounded to whole numbers before anything is worked out from them.

use super::pricing::{Path, Pricing, Scratch};
use super::subproblem::{Acceptance, Subproblem};
use crate::solver::sequencing::model::{Task, Window};
use crate::solver::sequencing::parameters::lagrangian::*;

/// Prices stay below this, so that their sums fit. An order may pay 2⁴ times the worth of the dearest group.
const MOST_PRICE: i64 = 1 << 34;
const HEADROOM_BITS: i32 = 4;

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    pub task: &'a Task<'a>,
    pub kinds: Vec<Kind>,
    scratch: Scratch,
    /// Worth is counted in units of 2 to this power, which may be negative, and rounded up.
    shift: i32,
    pub most_price: f64,
    pub has_detours: bool,
}

/// Lines that are alike in every way, and so share one pricing.
#[derive(Clone)]
pub(super) struct Kind {
    pub pricing: Pricing,
    pub lines: Vec<usize>,
}

/// What some prices come to.
pub(super) struct Evaluation {
    /// In the relaxation's units.
    pub bound: i64,
    /// What each kind of line would run.
    pub paths: Vec<Path>,
    /// For each order, by how much the lines run it more often than it is accepted.
    pub excess: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// `None` if the lines are too long for it.
    pub fn new(task: &'a Task<'a>) -> Option<Self> {
        let lines = &task.problem.lines;
        let windows = windows_by_line(task);
        let open = || windows.iter().flatten();
        let firsts = || (0..lines.len()).filter(|&line| task.kinds[line] == line);

        let cells: f64 = firsts()
            .map(|line| Pricing::cells(&lines[line], &windows[line], task.has_penalties()))
            .sum();
        let mean = open().map(|window| window.length as f64).sum::<f64>() / open().count() as f64;
        let resolution = (cells / USUAL_CELLS).min(mean / FEWEST_TICKS).max(1.0) as i64;
        let resolution = resolution.max(open().map(|window| window.due / MOST_MOMENTS + 1).max()?);
        let cells = cells / resolution as f64;
        if cells > MOST_CELLS as f64
            || (resolution > 1 && mean / (resolution as f64) < FEWEST_TICKS / 4.0)
        {
            return None;
        }
        let kind = |first: usize| {
            let alike = (first..lines.len()).filter(|&line| task.kinds[line] == first);
            let pricing =
                Pricing::new(&lines[first], &windows[first], resolution, task.has_penalties())?;
            Some(Kind { pricing, lines: alike.collect() })
        };
        let kinds: Vec<Kind> = firsts().map(kind).collect::<Option<_>>()?;

        let most_price =
            kinds.iter().map(|kind| kind.pricing.most_price()).fold(MOST_PRICE, i64::min);
        let dearest = task.groups.iter().map(|group| group.worth[0]).max()?.max(1);
        let firm = task.orders().iter().filter(|&&order| task.is_firm(order));
        let dearest = firm.map(|&order| task.most_late_cost(order)).fold(dearest, u64::max);
        let mut relaxation = Self {
            task,
            kinds,
            scratch: Scratch::default(),
            shift: dearest.ilog2() as i32 + 1 + HEADROOM_BITS - most_price.ilog2() as i32,
            most_price: most_price as f64,
            has_detours: task.problem.has_detours(),
        };
        if task.has_penalties() {
            relaxation.charge(resolution);
        }
        Some(relaxation)
    }

    /// Gives each pricing the late costs, rounded down.
    fn charge(&mut self, resolution: i64) {
        let (task, shift, most) = (self.task, self.shift, self.most_price as u128);
        for Kind { pricing, lines } in &mut self.kinds {
            pricing.charge(|order, end| {
                let window = task.problem.window(order, lines[0]).expect("it is priced there");
                let cost = u128::from(task.late_cost(window, end as i64 * resolution));
                (if shift < 0 { cost << -shift } else { cost >> shift }).min(most) as i64
            });
        }
    }

    /// The work since this was last asked.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.scratch.work)
    }

    /// About so much worth, in the relaxation's units.
    pub fn in_units(&self, worth: f64) -> f64 {
        worth * 2f64.powi(-self.shift)
    }

    pub fn worth(&self, group: usize) -> i64 {
        let worth = self.task.groups[group].worth[0];
        (if self.shift < 0 { worth << -self.shift } else { worth.div_ceil(1 << self.shift) }) as i64
    }

    /// The most worth that a `bound` in the relaxation's units allows.
    pub fn in_worth(&self, bound: i64) -> u64 {
        let bound = i128::from(bound.max(0));
        let worth = if self.shift < 0 { bound >> -self.shift } else { bound << self.shift };
        worth.try_into().unwrap_or(u64::MAX)
    }

    /// No group gains by paying more than it is worth, unless it must be accepted.
    pub fn ceiling(&self, subproblem: &Subproblem, group: usize) -> f64 {
        match subproblem.acceptances[group] {
            Acceptance::Open => self.worth(group) as f64,
            Acceptance::Accepted => self.most_price,
            Acceptance::Rejected => 0.0,
        }
    }

    /// The bound on the plans of a `subproblem`, at about these `prices`.
    pub fn evaluate(&mut self, subproblem: &Subproblem, prices: &[f64]) -> Evaluation {
        let prices = self.whole(prices);
        let mut bound = 0;
        let mut paths = Vec::new();
        let mut excess = vec![0.0; prices.len()];
        for (kind, Kind { pricing, .. }) in self.kinds.iter().enumerate() {
            let (ends, lines) = (&subproblem.ends[kind], subproblem.lines[kind]);
            let path =
                if lines > 0 { pricing.run(&prices, ends, &mut self.scratch) } else { Path::new() };
            for &(order, _) in &path {
                bound += lines as i64 * prices[order as usize];
                excess[order as usize] += lines as f64;
            }
            bound -= lines as i64 * pricing.late_cost(&path);
            paths.push(path);
        }
        for (group, &acceptance) in subproblem.acceptances.iter().enumerate() {
            let orders = self.task.members(group as u32);
            let left =
                self.worth(group) - orders.iter().map(|&order| prices[order as usize]).sum::<i64>();
            if acceptance == Acceptance::Accepted || (acceptance == Acceptance::Open && left >= 0) {
                bound += left;
                for &order in orders {
                    excess[order as usize] -= 1.0;
                }
            }
        }
        Evaluation { bound, paths, excess }
    }

    /// What one line of a `kind` would run in a `subproblem`, at about these `prices`.
    pub fn path(&mut self, subproblem: &Subproblem, kind: usize, prices: &[f64]) -> Path {
        self.kinds[kind].pricing.run(&self.whole(prices), &subproblem.ends[kind], &mut self.scratch)
    }

    fn whole(&self, prices: &[f64]) -> Vec<i64> {
        prices.iter().map(|price| price.clamp(0.0, self.most_price) as i64).collect()
    }
}

/// A due date that no sequence could reach is brought forward, so that it does not coarsen the resolution.
fn windows_by_line(task: &Task<'_>) -> Vec<Vec<Window>> {
    let mut by_line = vec![Vec::new(); task.problem.lines.len()];
    for &window in task.orders().iter().flat_map(|&order| task.open_windows(order)) {
        by_line[window.line as usize].push(window);
    }
    for (line, windows) in task.problem.lines.iter().zip(&mut by_line) {
        let setup_time = (line.setup + line.changeovers.longest_allowed) as i64;
        let ready =
            windows.iter().map(|window| window.release).fold(line.free_from as i64, i64::max);
        let last_end = ready + windows.iter().map(|window| setup_time + window.length).sum::<i64>();
        for window in windows {
            window.due = window.due.min(last_end);
        }
    }
    by_line
}
