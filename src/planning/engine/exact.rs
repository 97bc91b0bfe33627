//! The engine for one line at one rate, where orders run by due date and the solvers are exact.

use super::{Choice, Engine, Goal, Shortfall};
use crate::planning::decisions::{Decisions, Sequences};
use crate::planning::model::Model;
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
        let (mut orders, mut jobs) =
            (Vec::with_capacity(model.book.len()), Vec::with_capacity(model.book.len()));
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
        jobs.iter_mut().for_each(|job| job.due = job.due.min(demand));

        let firm = orders.iter().map(|&order| decisions.needs_place(order)).collect();
        let instance = Instance::new(jobs, firm);
        let promises_fit = instance.is_ok();
        Self { orders, instance: instance.unwrap_or_else(|(_, instance)| instance), promises_fit }
    }

    /// The promises alone, with none of them firm.
    fn promises(&self) -> Self {
        let (jobs, firm) = (&self.instance.jobs, &self.instance.firm);
        let promised = (0..jobs.len()).filter(|&at| firm[at]);
        let (orders, jobs) = promised.map(|at| (self.orders[at], jobs[at])).unzip();
        Self { orders, instance: Instance::optional_only(jobs), promises_fit: true }
    }

    fn best(&self, goal: &mut Goal<'_>, share: f64) -> Choice {
        let (runs, shortfall) = goal.choose(&self.instance, &self.orders, share);
        Choice { sequences: self.sequences(&runs), shortfall }
    }

    fn sequences(&self, runs: &[bool]) -> Sequences {
        vec![
            self.orders
                .iter()
                .zip(runs)
                .filter_map(|(&order, &runs)| runs.then_some(order))
                .collect(),
        ]
    }
}

impl Engine for Exact {
    fn most_promises(&self, _: &Decisions, _: bool, _: &mut Goal<'_>) -> Choice {
        let sequences = if self.promises_fit {
            self.sequences(&self.instance.firm)
        } else {
            let promises = self.promises();
            promises.sequences(&promises.instance.fewest_rejections())
        };
        Choice { sequences, shortfall: Shortfall::default() }
    }

    fn best_promises(&self, _: &Sequences, goal: &mut Goal<'_>) -> Choice {
        self.promises().best(goal, 0.5)
    }

    fn best_plan(&self, _: &Sequences, goal: &mut Goal<'_>) -> Choice {
        self.best(goal, 1.0)
    }

    fn first_fit(&self, _: &Sequences, rank: &dyn Fn(OrderId) -> u64) -> Sequences {
        self.sequences(&self.instance.first_fit(|at| rank(self.orders[at])))
    }

    fn fewest_rejections(&self) -> Option<Sequences> {
        Some(self.sequences(&self.instance.fewest_rejections()))
    }
}
