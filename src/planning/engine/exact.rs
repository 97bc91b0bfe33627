//! The engine for one line at one rate, where orders run by due date and the solvers are exact.

use std::collections::BTreeSet;

use super::{Choice, Engine, Goal, Lenience, Shortfall};
use crate::planning::decisions::{Decisions, Sequences, marked};
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Work};
use crate::solver::{Instance, Job, sort};

#[derive(Debug)]
pub(super) struct Exact {
    /// The order that each job is.
    orders: Vec<OrderId>,
    instance: Instance,
    promises_fit: bool,
}

impl Exact {
    pub fn new(model: &Model, decisions: &Decisions) -> Self {
        let (busy, _) = decisions.line_start(model, 0);
        let job = |order: OrderId| {
            let operation = model.operation(order, 0)?;
            let room = decisions.limit(model, order, 0, &operation)? - busy;
            (room >= Work::ZERO)
                .then(|| (order, Job { quantity: operation.length.narrow(), due: room.narrow() }))
        };
        let mut orders = Vec::with_capacity(model.book.len());
        let mut jobs = Vec::with_capacity(model.book.len());
        if decisions.new_dates.is_empty() {
            for (order, job) in model.orders().filter_map(job) {
                orders.push(order);
                jobs.push(job);
            }
        } else {
            let mut redated: Vec<_> = model.orders().filter_map(job).collect();
            sort::by_key(&mut redated, |(_, job)| job.due);
            (orders, jobs) = redated.into_iter().unzip();
        }
        // More room than all the orders need changes nothing, and keeps the solvers' numbers small.
        let demand: u64 = jobs.iter().map(|job| job.quantity).sum();
        for job in &mut jobs {
            job.due = job.due.min(demand);
        }

        let firm = orders.iter().map(|&order| decisions.needs_place(order)).collect();
        let instance = Instance::new(jobs, firm);
        let promises_fit = instance.is_ok();
        Self { orders, instance: instance.unwrap_or_else(|(_, instance)| instance), promises_fit }
    }

    /// The promises alone. Only those that are `held` are firm.
    fn promises(&self, model: &Model, held: &Sequences) -> Self {
        let Instance { jobs, firm, .. } = &self.instance;
        let is_held = marked(held, model);
        let promised = (0..jobs.len()).filter(|&at| firm[at]);
        let (orders, jobs): (Vec<OrderId>, _) =
            promised.map(|at| (self.orders[at], jobs[at])).unzip();
        let firm = orders.iter().map(|&order| is_held[order as usize]).collect();
        Self {
            orders,
            instance: Instance::new(jobs, firm).expect("the held orders are on time"),
            promises_fit: true,
        }
    }

    /// The jobs that run, as near to the `kept` sequence as their due dates allow. By Lawler's rule, any job that
    /// could end last may do so. It is the last kept one if that can, and else a new one.
    fn in_kept_sequence(&self, model: &Model, runs: &[bool], kept: &[OrderId]) -> Sequences {
        let mut positions = vec![None; if kept.is_empty() { 0 } else { model.book.len() }];
        for (position, &order) in (0u32..).zip(kept) {
            positions[order as usize] = Some(position);
        }
        let position = |at: usize| *positions.get(self.orders[at] as usize)?;
        let by_due = || (0..runs.len()).filter(|&at| runs[at]);
        if by_due().filter_map(position).is_sorted() {
            return self.sequences(runs);
        }

        let jobs = &self.instance.jobs;
        let mut waiting: Vec<usize> = by_due().collect();
        let mut kept_left: BTreeSet<u32> = by_due().filter_map(position).collect();
        let (mut kept_ready, mut new_ready) = (BTreeSet::new(), BTreeSet::new());
        let mut end: u64 = by_due().map(|at| jobs[at].quantity).sum();
        let mut backward = Vec::new();
        loop {
            while let Some(at) = waiting.pop_if(|at| jobs[*at].due >= end) {
                match position(at) {
                    Some(position) => kept_ready.insert((position, at)),
                    None => new_ready.insert(at),
                };
            }
            let is_kept_next = match (kept_ready.last(), new_ready.last()) {
                (Some((position, kept)), Some(new)) => {
                    kept_left.last() == Some(position) && kept > new
                }
                (kept, _) => kept.is_some(),
            };
            let last = if is_kept_next {
                kept_ready.pop_last().map(|(_, at)| at)
            } else {
                new_ready.pop_last()
            };
            let Some(at) = last else { break };
            if let Some(position) = position(at) {
                kept_left.remove(&position);
            }
            end -= jobs[at].quantity;
            backward.push(self.orders[at]);
        }
        backward.reverse();
        vec![backward]
    }

    fn sequences(&self, runs: &[bool]) -> Sequences {
        let running =
            self.orders.iter().zip(runs).filter_map(|(&order, &runs)| runs.then_some(order));
        vec![running.collect()]
    }
}

impl Engine for Exact {
    fn most_promises(&self, _: &Decisions, lenience: Lenience<'_>, goal: &mut Goal<'_>) -> Choice {
        let sequences = if self.promises_fit {
            self.sequences(&self.instance.firm)
        } else {
            let promises = match lenience {
                Lenience::None | Lenience::Briefly => self.promises(goal.model, &Vec::new()),
                Lenience::AllBut(held) => self.promises(goal.model, held),
            };
            promises.sequences(&promises.instance.fewest_rejections())
        };
        Choice { sequences, shortfall: Shortfall::default() }
    }

    fn best_promises(&self, _: &Sequences, held: &Sequences, goal: &mut Goal<'_>) -> Choice {
        let promises = self.promises(goal.model, held);
        let (runs, shortfall) = goal.choose(&promises.instance, &promises.orders, 0.5);
        Choice { sequences: promises.sequences(&runs), shortfall }
    }

    fn best_plan(&self, decisions: &Decisions, _: &Sequences, goal: &mut Goal<'_>) -> Choice {
        let (runs, shortfall) = goal.choose(&self.instance, &self.orders, 1.0);
        let kept = decisions.anchors().map_or(&[][..], |kept| &kept[0]);
        Choice { sequences: self.in_kept_sequence(goal.model, &runs, kept), shortfall }
    }

    fn has_roomiest(&self) -> bool {
        true
    }

    fn roomier(&self, timetable: &Timetable) -> Option<Sequences> {
        let queued = timetable.queued(0);
        // Each run is looked for only after the one before.
        let mut by_due = self.orders.iter();
        let runs_by_due = queued.iter().all(|run| by_due.any(|&order| order == run.order));
        if runs_by_due {
            return None;
        }
        let mut runs = vec![false; self.orders.iter().max().map_or(0, |&last| last as usize + 1)];
        for run in queued {
            runs[run.order as usize] = true;
        }
        Some(vec![self.orders.iter().copied().filter(|&order| runs[order as usize]).collect()])
    }

    fn first_fit(&self, _: &Sequences, rank: &dyn Fn(OrderId) -> u64) -> Sequences {
        self.sequences(&self.instance.first_fit(|at| rank(self.orders[at])))
    }

    fn fewest_rejections(&self) -> Option<Sequences> {
        Some(self.sequences(&self.instance.fewest_rejections()))
    }
}
