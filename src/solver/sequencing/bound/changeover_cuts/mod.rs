//! A bound that counts changeovers: a linear program over slots of line time, with a cut for each order.
//!
//! An order's share in each slot takes that slot's time. So does each *entry* into a cluster, which is a
//! product or a family. The cut says that an order runs on a line only as far as the line is set for its
//! cluster when its window opens, or enters the cluster within the window. A line is set for one cluster at a
//! time, and for a new one only by entering it.

mod clusters;
mod primal_dual;
mod program;

use std::ops::Range;

use super::time_prices::Spans;
use crate::solver::sequencing::model::{Task, Window};
use crate::solver::sequencing::parameters::changeover_cuts::*;

use clusters::{Partition, partitions};
use primal_dual::PrimalDual;
use program::Program;

pub(crate) struct ChangeoverCuts {
    program: Program,
    solver: PrimalDual,
    /// The columns of an order's shares on one kind of line, with the row that makes it run.
    shares: Vec<(usize, Range<usize>)>,
    /// How many rows make an order run. They come first.
    orders: usize,
    pub bound: u64,
    iterations: usize,
}

/// The lines of one kind, and the orders that they can make.
struct Kind<'a> {
    line: usize,
    count: i64,
    windows: Vec<SlottedWindow<'a>>,
    slots: Spans,
    /// In order, with the one that the lines are set for.
    products: Vec<u32>,
}

struct SlottedWindow<'a> {
    window: &'a Window,
    /// The row that makes its order run.
    row: usize,
    /// Those that it reaches into.
    slots: Range<usize>,
}

impl ChangeoverCuts {
    /// `None` unless products or families recur, and the program is small enough.
    pub fn new(task: &Task<'_>) -> Option<Self> {
        let lines = &task.problem.lines;
        let orders = task.orders().len();
        let firsts = || (0..lines.len()).filter(|&line| task.kinds[line] == line);
        if !task.has_campaigns() || orders * firsts().count() > MOST_WINDOWS {
            return None;
        }
        let kinds: Vec<Kind<'_>> = firsts().map(|line| Kind::new(task, line)).collect();
        if kinds.iter().any(|kind| kind.products.len() > MOST_PRODUCTS) {
            return None;
        }

        let (mut program, mut shares) = (Program::default(), Vec::new());
        program.add_rows(vec![0; orders]);
        let mut rows = 0..orders;
        for group in &task.groups {
            let members = rows.by_ref().take(group.size as usize);
            program.add_column(group.worth[0], group.is_firm, members.map(|row| (row, 1)));
        }
        for kind in &kinds {
            kind.add_to(&mut program, task, &mut shares);
        }
        let solver = PrimalDual::new(&program);
        Some(Self { program, solver, shares, orders, bound: u64::MAX, iterations: 0 })
    }

    pub fn is_exhausted(&self) -> bool {
        self.iterations >= RESTARTS * ITERATIONS
    }

    /// One iteration. Returns the work.
    pub fn step(&mut self) -> u64 {
        self.iterations += 1;
        let restarts = self.iterations.is_multiple_of(ITERATIONS);
        self.solver.iterate(restarts);
        if restarts {
            self.bound = self.bound.min(self.program.certify(&self.duals()).unwrap_or(u64::MAX));
        }
        self.program.entries.len() as u64
    }

    /// The solver's, but with each order's set to what its cheapest slot costs.
    fn duals(&self) -> Vec<f64> {
        let mut duals = self.solver.duals();
        duals[..self.orders].fill(0.0);
        let mut cheapest = vec![f64::INFINITY; self.orders];
        for (row, columns) in &self.shares {
            for column in &self.program.columns[columns.clone()] {
                cheapest[*row] = cheapest[*row].min(-self.program.reduced_worth(column, &duals));
            }
        }
        duals[..self.orders].copy_from_slice(&cheapest);
        duals
    }
}

impl<'a> Kind<'a> {
    fn new(task: &Task<'a>, line: usize) -> Self {
        let own = &task.problem.lines[line];
        let window = |(row, &order): (usize, &u32)| {
            let window = task.problem.window(order, line).filter(|window| window.is_open())?;
            let opens = (window.release - own.setup as i64).max(own.free_from as i64);
            Some((row, window, opens.min(window.due)..window.due))
        };
        let windows: Vec<_> = task.orders().iter().enumerate().filter_map(window).collect();
        let cuts = windows.iter().flat_map(|(.., times)| [times.start, times.end]);
        let slots = Spans::new(cuts.chain([own.free_from as i64]).collect(), MOST_SLOTS);

        let products = windows.iter().map(|(_, window, _)| window.product);
        let mut products: Vec<u32> = products.chain(own.last_product).collect();
        products.sort_unstable();
        products.dedup();
        let in_slots =
            |(row, window, times)| SlottedWindow { window, row, slots: slots.reached_by(times) };
        let windows = windows.into_iter().map(in_slots).collect();
        let count = task.kinds.iter().filter(|&&kind| kind == line).count() as i64;
        Self { line, count, windows, slots, products }
    }

    fn add_to(
        &self,
        program: &mut Program,
        task: &Task<'_>,
        shares: &mut Vec<(usize, Range<usize>)>,
    ) {
        let line = &task.problem.lines[self.line];
        let capacities = self.slots.lengths().map(|length| length.saturating_mul(self.count));
        let first_slot = program.add_rows(capacities);
        let mut cuts = vec![Vec::new(); self.windows.len()];
        for partition in partitions(line, &self.products) {
            self.add_clusters(program, &partition, line.last_product, first_slot, &mut cuts);
        }
        for (SlottedWindow { window, row, slots }, cuts) in self.windows.iter().zip(cuts) {
            let first = program.columns.len();
            for slot in slots.clone() {
                let entries = [(*row, -1), (first_slot + slot, window.length + line.setup as i64)];
                program.add_column(0, false, cuts.iter().map(|&cut| (cut, 1)).chain(entries));
            }
            shares.push((*row, first..program.columns.len()));
        }
    }

    /// Adds a cut for each window, and two columns for each cluster and slot: whether the lines are set for it
    /// at the start of the slot, and whether they enter it.
    fn add_clusters(
        &self,
        program: &mut Program,
        partition: &Partition,
        last_product: Option<u32>,
        first_slot: usize,
        cuts: &mut [Vec<usize>],
    ) {
        let cluster_of = |product: u32| {
            partition.cluster_of[self.products.binary_search(&product).expect("it is listed")]
        };
        let slots = self.slots.slots();
        let one_at_a_time = program.add_rows(vec![self.count; slots]);
        for (cluster, &entry) in partition.entries.iter().enumerate() {
            if entry <= 0 {
                continue;
            }
            let mut members = Vec::new();
            for (SlottedWindow { window, slots: reached, .. }, cuts) in
                self.windows.iter().zip(&mut *cuts)
            {
                if cluster_of(window.product) == cluster {
                    let cut = program.add_rows([0]);
                    cuts.push(cut);
                    members.push((cut, reached));
                }
            }
            // A line is set for it at the start of a slot only if it was before, or has just entered it.
            let is_set = last_product.is_none_or(|product| cluster_of(product) == cluster);
            let stays_set = program.add_rows((0..slots).map(|slot| i64::from(slot == 0 && is_set)));
            for slot in 0..slots {
                let onward = (slot + 1 < slots).then_some((stays_set + slot + 1, -1));
                let opening = members.iter().filter(|(_, reached)| reached.start == slot);
                let open = members.iter().filter(|(_, reached)| reached.contains(&slot));
                let relieve = |&(cut, _): &(usize, _)| (cut, -1);

                let set = [(one_at_a_time + slot, 1), (stays_set + slot, 1)];
                program.add_column(0, false, opening.map(relieve).chain(set).chain(onward));
                let time = [(first_slot + slot, entry)];
                program.add_column(0, false, open.map(relieve).chain(time).chain(onward));
            }
        }
    }
}
