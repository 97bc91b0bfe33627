//! When each order of some sequences runs, which is as early as its place allows.

use std::collections::HashMap;
use std::ops::Range;

use super::decisions::{Decisions, Sequences};
use super::model::Model;
use super::units::{OrderId, Work};

#[derive(Debug)]
pub(super) struct Timetable {
    /// Line by line.
    pub runs: Vec<Run>,
    pub lines: Vec<Range<usize>>,
    /// For each line, its first run that is from the sequences. Before it are the waived, running and frozen orders.
    firsts: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub order: OrderId,
    pub line: u8,
    /// Whether it is a promise that breaks.
    pub is_late: bool,
    /// Whether it is that, or uses its grace.
    pub is_past_due: bool,
    /// Whether it is the part of its order that ends last, as a whole order is.
    pub is_last: bool,
    /// The set-up and the changeover before it.
    pub setup: Work,
    pub start: Work,
    pub end: Work,
}

impl Run {
    /// By how many ticks it ends after it is due.
    pub fn late_by(&self, model: &Model) -> u64 {
        if self.is_past_due { model.late_by(self.order, self.line.into(), self.end) } else { 0 }
    }

    /// What that costs, in the smallest unit of the late costs.
    pub fn late_cost(&self, model: &Model) -> u64 {
        if self.is_past_due && self.is_last {
            model.penalty(self.order).cost_of(self.late_by(model))
        } else {
            0
        }
    }
}

impl Timetable {
    /// Each order of `sequences` is on a line that can make it.
    pub fn new(model: &Model, decisions: &Decisions, sequences: &Sequences) -> Self {
        let length = sequences.iter().map(Vec::len).sum::<usize>()
            + decisions.waived.len()
            + sequences.len();
        let mut timetable =
            Self { runs: Vec::with_capacity(length), lines: Vec::new(), firsts: Vec::new() };
        for (line, orders) in sequences.iter().enumerate() {
            timetable.add_line(model, decisions, line, orders);
        }
        if model.is_cut() {
            timetable.join_parts(model);
        }
        timetable
    }

    /// An order is as late as its last part.
    fn join_parts(&mut self, model: &Model) {
        let mut lasts = HashMap::new();
        for (position, run) in
            self.runs.iter().enumerate().filter(|(_, run)| model.parts_of(run.order).len() > 1)
        {
            let own = (run.is_late, model.instant(run.line.into(), run.end), position);
            lasts
                .entry(model.index(run.order))
                .and_modify(|last| *last = own.max(*last))
                .or_insert(own);
        }
        for (position, run) in self.runs.iter_mut().enumerate() {
            if let Some(&(is_late, _, last)) = lasts.get(&model.index(run.order)) {
                (run.is_late, run.is_last) = (is_late, position == last);
            }
        }
    }

    fn add_line(&mut self, model: &Model, decisions: &Decisions, line: usize, orders: &[OrderId]) {
        let first = self.runs.len();
        let (mut free, mut last_product) = decisions.after_running(model, line);
        let at_start = |order| Run {
            order,
            line: line as u8,
            is_late: false,
            is_past_due: false,
            is_last: true,
            setup: Work::ZERO,
            start: Work::ZERO,
            end: Work::ZERO,
        };
        for &order in &decisions.waived {
            if model.operations(order).next().map_or(0, |(first_line, _)| first_line) == line {
                self.runs.push(at_start(order));
            }
        }
        if let Some(order) = decisions.running[line] {
            let is_late = free > model.capacity(model.deadline(order), line);
            let is_past_due = free > model.capacity(model.due(order), line);
            self.runs.push(Run { end: free, is_late, is_past_due, ..at_start(order) });
        }

        let frozen = &decisions.frozen[line];
        self.firsts.push(self.runs.len() + frozen.len());
        for (position, &order) in frozen.iter().chain(orders).enumerate() {
            let operation = model.operation(order, line).expect("the line can make the order");
            let setup = model.lines[line].setup_time(last_product, operation.product);
            let start = operation.start_after(&model.lines[line], free, last_product);
            (free, last_product) = (start + operation.length, Some(operation.product));
            // A later search may have found room after all for a promise that was to break.
            let may_be_late = position < frozen.len() || decisions.new_dates.contains_key(&order);
            let is_late = may_be_late && Some(free) > model.due_work(order, line);
            let is_past_due = is_late
                || model.has_grace()
                    && Some(free) > decisions.on_time_limit(model, order, line, &operation);
            self.runs.push(Run {
                order,
                line: line as u8,
                is_late,
                is_past_due,
                is_last: true,
                setup,
                start,
                end: free,
            });
        }
        self.lines.push(first..self.runs.len());
    }

    /// A line's runs that are from its sequence, and so could be moved.
    pub fn queued(&self, line: usize) -> &[Run] {
        &self.runs[self.firsts[line]..self.lines[line].end]
    }

    pub fn sequences(&self) -> Sequences {
        let orders = |line: usize| self.queued(line).iter().map(|run| run.order).collect();
        (0..self.lines.len()).map(orders).collect()
    }

    /// The orders that do not run, by due date.
    pub fn rejected(&self, model: &Model) -> Vec<OrderId> {
        let mut runs = vec![false; model.orders().len()];
        for run in &self.runs {
            runs[run.order as usize] = true;
        }
        let mut rejected = Vec::with_capacity(model.orders().len() - self.runs.len());
        rejected.extend(model.orders().filter(|&order| !runs[order as usize]));
        rejected
    }
}
