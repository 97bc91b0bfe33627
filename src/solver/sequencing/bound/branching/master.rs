//! The restricted master problem, over the paths that pricing has come up with: a linear program in which each order is
//! run or its group is rejected, at the least loss of worth. Its duals are the order prices to try next.

use super::simplex::{Column, Simplex};
use crate::solver::random::Random;
use crate::solver::sequencing::bound::lagrangian::Relaxation;
use crate::solver::sequencing::bound::pricing::Path;
use crate::solver::sequencing::bound::subproblem::{Acceptance, Subproblem};
use crate::solver::sequencing::model::Sequences;
use crate::solver::sequencing::parameters::branching::*;

/// Up to this much of each order need not be run, by chance, so that no two bases tie.
const LENIENCE: f64 = 1e-7;
/// A smaller share is none.
pub(super) const LEAST_SHARE: f64 = 1e-4;

#[derive(Clone)]
pub(crate) struct Master {
    /// It has a row for each of the task's orders and each kind of line. Its costs are in units of the most
    /// that a price can be. Its columns are the units, each order's surplus, each group's rejection, and the paths.
    simplex: Simplex,
    orders: usize,
    row_of: Vec<u32>,
    first_group: usize,
    first_path: usize,
    /// Each with its kind of line.
    paths: Vec<(usize, Path)>,
}

/// That of a `path` on a `kind` of line, as a column's cost.
fn late_cost(relaxation: &Relaxation<'_>, kind: usize, path: &Path) -> f64 {
    relaxation.kinds[kind].pricing.late_cost(path) as f64 / relaxation.most_price
}

impl Master {
    pub fn new(relaxation: &Relaxation<'_>) -> Self {
        let task = relaxation.task;
        let orders = task.orders().len();
        let mut row_of = vec![0; task.problem.len()];
        for (row, &order) in (0..).zip(task.orders()) {
            row_of[order as usize] = row;
        }

        let mut random = Random::default();
        let mut right: Vec<f64> = (0..orders).map(|_| 1.0 - LENIENCE * random.fraction()).collect();
        right.extend(relaxation.kinds.iter().map(|kind| kind.lines.len() as f64));
        let unit_costs = (0..right.len()).map(|row| if row < orders { 1.0 } else { 0.0 });
        let mut simplex = Simplex::new(right, unit_costs);

        let column =
            |rows: Vec<u32>, entry: f64| Column { rows, entry, cost: 0.0, is_allowed: true };
        simplex.columns.extend((0..orders as u32).map(|row| column(vec![row], -1.0)));
        let first_group = simplex.columns.len();
        let rows =
            |group: u32| task.members(group).iter().map(|&order| row_of[order as usize]).collect();
        simplex.columns.extend((0..task.groups.len() as u32).map(|group| column(rows(group), 1.0)));
        Self {
            first_path: simplex.columns.len(),
            simplex,
            orders,
            row_of,
            first_group,
            paths: Vec::new(),
        }
    }

    /// Turns to another subproblem. A path that it rules out costs too much to stay in the master.
    pub fn switch_to(&mut self, subproblem: &Subproblem, relaxation: &Relaxation<'_>) {
        let (groups, paths) =
            self.simplex.columns[self.first_group..].split_at_mut(subproblem.acceptances.len());
        for (group, column) in groups.iter_mut().enumerate() {
            column.cost = relaxation.ceiling(subproblem, group) / relaxation.most_price;
        }
        // With no detours, a path is as good without its rejected orders.
        let can_spare = !relaxation.has_detours;
        for ((kind, path), column) in self.paths.iter().zip(paths) {
            let is_spared =
                |order: u32| can_spare && subproblem.is_rejected(relaxation.task, order);
            column.is_allowed = path.iter().all(|&(order, end)| {
                subproblem.ends[*kind][order as usize].contains(&end) || is_spared(order)
            });
            let barred = if column.is_allowed { 0.0 } else { column.rows.len() as f64 };
            column.cost = late_cost(relaxation, *kind, path) + barred;
        }
    }

    /// Adds a path for each kind of line, and says whether any would improve the master.
    pub fn add(&mut self, paths: Vec<Path>, relaxation: &Relaxation<'_>) -> bool {
        let mut would_improve = false;
        for (kind, path) in paths.into_iter().enumerate() {
            let rows = path
                .iter()
                .map(|&(order, _)| self.row_of[order as usize])
                .chain([(self.orders + kind) as u32]);
            let cost = late_cost(relaxation, kind, &path);
            let column = Column { rows: rows.collect(), entry: 1.0, cost, is_allowed: true };
            would_improve |= self.simplex.duals.is_empty() || self.simplex.gain(&column) > 1e-8;
            self.simplex.columns.push(column);
            self.paths.push((kind, path));
        }
        would_improve
    }

    /// Solves it. Returns what the solution is worth in the relaxation's units, and the work that it took.
    pub fn optimize(&mut self, subproblem: &Subproblem, relaxation: &Relaxation<'_>) -> (f64, u64) {
        self.simplex.optimize();
        if self.paths.len() > MOST_PATHS + self.orders {
            self.forget_worse_half();
        }
        let worth = |(group, &acceptance): (usize, &Acceptance)| {
            if acceptance == Acceptance::Rejected { 0 } else { relaxation.worth(group) }
        };
        let total: i64 = subproblem.acceptances.iter().enumerate().map(worth).sum();
        let lost = self.simplex.cost() * relaxation.most_price;
        (total as f64 - lost, std::mem::take(&mut self.simplex.work))
    }

    fn forget_worse_half(&mut self) {
        let gain =
            |column: &Column| if column.is_allowed { self.simplex.gain(column) } else { f64::MIN };
        let gains: Vec<f64> = self.simplex.columns[self.first_path..].iter().map(gain).collect();
        let mut ranked = gains.clone();
        let (_, &mut median, _) = ranked.select_nth_unstable_by(gains.len() / 2, f64::total_cmp);

        let is_wanted = |column: usize| {
            column.checked_sub(self.first_path).is_none_or(|path| gains[path] > median)
        };
        let mut is_kept = self.simplex.retain(is_wanted).into_iter().skip(self.first_path);
        self.paths.retain(|_| is_kept.next() == Some(true));
    }

    /// Each order's price, in the relaxation's units.
    pub fn prices(&self, relaxation: &Relaxation<'_>) -> impl Iterator<Item = f64> {
        let most = relaxation.most_price;
        self.row_of.iter().map(move |&row| self.simplex.duals[row as usize].clamp(0.0, 1.0) * most)
    }

    /// The groups that the master rejects, each with its share.
    pub fn rejections(&self) -> impl Iterator<Item = (usize, f64)> {
        let groups = self
            .simplex
            .solution()
            .filter(|(column, _)| (self.first_group..self.first_path).contains(column));
        groups.map(|(column, share)| (column - self.first_group, share))
    }

    /// The paths in the master, each with its share and its kind of line.
    pub fn shares(&self) -> impl Iterator<Item = (f64, &(usize, Path))> {
        let used = self
            .simplex
            .solution()
            .filter(|&(column, share)| column >= self.first_path && share > LEAST_SHARE);
        used.map(|(column, share)| (share, &self.paths[column - self.first_path]))
    }

    /// For each line in turn, the path that repeats the fewest orders, and then has the greatest share.
    pub fn rounded(&self, relaxation: &Relaxation<'_>) -> Sequences {
        let mut sequences = relaxation.task.problem.no_sequences();
        let mut idle: Vec<&[usize]> = relaxation.kinds.iter().map(|kind| &kind.lines[..]).collect();
        let mut is_taken = vec![false; self.row_of.len()];
        loop {
            let merit = |&(share, (_, path)): &(f64, &(usize, Path))| {
                let repeated = path.iter().filter(|&&(order, _)| is_taken[order as usize]).count();
                share - repeated as f64
            };
            let open = self.shares().filter(|(_, (kind, _))| !idle[*kind].is_empty());
            let Some((_, (kind, path))) =
                open.max_by(|first, second| merit(first).total_cmp(&merit(second)))
            else {
                return sequences;
            };
            sequences[idle[*kind][0]] = path.iter().map(|&(order, _)| order).collect();
            for &(order, _) in path {
                is_taken[order as usize] = true;
            }
            idle[*kind] = &idle[*kind][1..];
        }
    }
}
