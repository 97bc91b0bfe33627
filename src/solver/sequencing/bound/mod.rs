//! Values that no plan exceeds, by Lagrangian relaxation.
//!
//! [`time_prices`] are quick at any size. The prices on orders of [`lagrangian`] start from those and are
//! tighter, where there is time for them. Where products recur, [`changeover_cuts`] are tighter still.
//! A [`dive`] makes plans from them, and in a small book [`branching`] then closes the gap.

mod aspiration;
mod branching;
mod changeover_cuts;
mod delay_prices;
mod dive;
mod lagrangian;
mod pricing;
mod subproblem;
mod time_prices;
mod volume;

use super::model::{Sequences, Task};
use super::parameters::prover::*;
use super::statistics::{Method, Tuning};
use aspiration::Aspiration;
use branching::{Master, Tree};
pub(super) use changeover_cuts::ChangeoverCuts;
use dive::Diver;
use lagrangian::Relaxation;
use subproblem::Subproblem;
pub(super) use time_prices::{TimePrices, price_time};
use volume::Volume;

/// Lowers the bound by order prices, a step at a time.
pub(super) struct Prover<'a> {
    relaxation: Relaxation<'a>,
    stage: Stage,
    /// Whether it has yet to try labelling.
    may_label: bool,
    /// The labelling, while it runs.
    aspiration: Option<Aspiration<'a>>,
}

enum Stage {
    /// A small book also gathers the first paths for its tree.
    Root {
        volume: Volume,
        diver: Option<Diver>,
        master: Option<Master>,
    },
    Branching(Tree),
}

impl<'a> Prover<'a> {
    /// Starts from each order's charge for its line time. `None` if the lines are too long for it.
    pub fn new(task: &'a Task<'a>, charges: &[f64], tuning: Tuning) -> Option<Self> {
        if !tuning.uses(Method::OrderPrices) {
            return None;
        }
        let relaxation = Relaxation::new(task)?;
        let prices = charges.iter().map(|&charge| relaxation.in_units(charge)).collect();
        let branches = task.orders().len() <= MOST_ORDERS_TO_BRANCH
            && task.problem.len() <= LARGEST_PROBLEM_TO_BRANCH
            && tuning.uses(Method::Branching);
        let stage = Stage::Root {
            volume: Volume::new(Subproblem::new(task, &[]), prices, FIRST_STEP_SIZE),
            diver: tuning.uses(Method::Dive).then(Diver::default),
            master: branches.then(|| Master::new(&relaxation)),
        };
        Some(Self {
            relaxation,
            stage,
            may_label: tuning.uses(Method::Labelling),
            aspiration: None,
        })
    }

    /// None of the plans that are its share is worth more than this, or than the most that any step was
    /// told is achieved.
    pub fn bound(&self) -> u64 {
        if let Some(aspiration) = &self.aspiration {
            return aspiration.bound;
        }
        match &self.stage {
            Stage::Root { volume, .. } => self.relaxation.in_worth(volume.bound),
            Stage::Branching(tree) => tree.bound(&self.relaxation),
        }
    }

    /// The method behind its bound, and that behind its plans.
    pub fn methods(&self) -> (Method, Method) {
        if self.aspiration.is_some() {
            return (Method::Labelling, Method::Labelling);
        }
        match self.stage {
            Stage::Root { .. } => (Method::OrderPrices, Method::Dive),
            Stage::Branching(_) => (Method::Branching, Method::Branching),
        }
    }

    /// Where only lateness is at stake, line time has no first price. A good `plan` gives it one.
    pub fn start_from(&mut self, plan: &Sequences) {
        let relaxation = &self.relaxation;
        if let Stage::Root { volume, .. } = &mut self.stage
            && volume.steps == 0
            && relaxation.task.ceiling.is_some()
        {
            let prices = delay_prices::of_plan(relaxation.task, plan);
            volume.prices = prices.into_iter().map(|price| relaxation.in_units(price)).collect();
        }
    }

    pub fn is_exhausted(&self) -> bool {
        match &self.stage {
            Stage::Root { volume, diver, master } => {
                let dives = diver.as_ref().is_some_and(|diver| diver.is_due(volume));
                volume.is_exhausted() && !dives && master.is_none()
            }
            Stage::Branching(tree) => tree.is_exhausted(),
        }
    }

    /// Once it branches, it shares its subproblems with a `partner`, which it makes if there is none.
    pub fn share(&mut self, partner: &mut Option<Self>) {
        let Stage::Branching(tree) = &mut self.stage else { return };
        let fork = || Self {
            relaxation: self.relaxation.clone(),
            stage: Stage::Branching(tree.fork()),
            may_label: false,
            aspiration: None,
        };
        if let Stage::Branching(other) = &mut partner.get_or_insert_with(fork).stage {
            tree.share(other);
        }
    }

    /// A plan is known that has `achieved`. Returns the work, and now and then a rough plan.
    pub fn step(&mut self, achieved: u64) -> (u64, Option<Sequences>) {
        self.aspiration.take_if(|aspiration| aspiration.has_failed);
        if let Some(aspiration) = &mut self.aspiration {
            return aspiration.step(achieved);
        }
        let last_step = STEPS_BEFORE_BRANCHING.max(2 * self.relaxation.task.orders().len() as u32);
        let has_settled = |volume: &Volume| volume.is_exhausted() || volume.steps >= last_step;
        let (mut work, mut rough) = (0, None);
        match &mut self.stage {
            Stage::Branching(tree) => (work, rough) = tree.step(&mut self.relaxation, achieved),
            Stage::Root { volume, diver: Some(diver), .. } if diver.is_due(volume) => {
                rough = diver.step(volume, &mut self.relaxation, achieved);
            }
            Stage::Root { volume, master: Some(_), .. }
                if self.may_label && has_settled(volume) =>
            {
                self.may_label = false;
                let relaxation = &self.relaxation;
                let unit = relaxation.in_units(1.0);
                let prices: Vec<f64> = volume.prices.iter().map(|price| price / unit).collect();
                let bound = relaxation.in_worth(volume.bound);
                if let Some((aspiration, own)) =
                    Aspiration::new(relaxation.task, &prices, bound, achieved)
                {
                    self.aspiration = Some(aspiration);
                    work = own;
                }
            }
            Stage::Root { volume, master: Some(master), .. } if has_settled(volume) => {
                let prices = volume.prices.clone();
                let tree = Tree::new(master.clone(), prices, volume.bound, &self.relaxation);
                self.stage = Stage::Branching(tree);
            }
            Stage::Root { volume, master, .. } => {
                let paths = volume.step(&mut self.relaxation, achieved);
                if let Some(master) = master
                    && 2 * volume.steps > last_step
                {
                    master.add(paths, &self.relaxation);
                }
            }
        }
        (work + self.relaxation.take_work(), rough)
    }
}
