//! Values that no plan exceeds. Prices on line `time` are quick at any size. Prices on `orders` start from
//! those and are tighter, where there is time for them. A `dive` makes plans from them, and in a small book
//! a `tree` then closes the gap.

mod case;
mod dive;
mod doubt;
mod mix;
mod orders;
mod simplex;
mod time;
mod timeline;
mod tree;
mod volume;

use super::problem::Sequences;
use super::task::Task;
use case::Case;
use dive::Diver;
use mix::Mix;
use orders::Market;
pub(super) use time::{TimePrices, price_time};
use tree::Tree;
use volume::Volume;

/// There is a tree for up to so many orders, in a problem of up to so many.
const MOST_TO_BRANCH: [usize; 2] = [300, 5000];
/// It starts after so many steps of the volume algorithm, or two for each order, with the paths of the later half.
const STEPS_BEFORE_BRANCHING: u32 = 400;
const FIRST_STRIDE: f64 = 0.1;

/// Lowers the bound by order prices, a step at a time.
pub(super) struct Prover<'a> {
    market: Market<'a>,
    stage: Stage,
}

enum Stage {
    /// A small book also gathers the first paths for its tree.
    Pricing(Volume, Diver, Option<Mix>),
    Branching(Tree),
}

impl<'a> Prover<'a> {
    /// Starts from each order's charge for its line time. `None` if the lines are too long for it.
    pub fn new(task: &'a Task<'a>, charges: &[f64]) -> Option<Self> {
        let market = Market::new(task)?;
        let prices = charges.iter().map(|&charge| market.roughly(charge)).collect();
        let volume = Volume::new(Case::new(task, &[]), prices, FIRST_STRIDE);
        let is_small =
            task.orders().len() <= MOST_TO_BRANCH[0] && task.problem.len() <= MOST_TO_BRANCH[1];
        let stage = Stage::Pricing(volume, Diver::default(), is_small.then(|| Mix::new(&market)));
        Some(Self { market, stage })
    }

    /// None of the plans that are its share is worth more than this, or than the most that any step was
    /// told is achieved.
    pub fn bound(&self) -> u64 {
        match &self.stage {
            Stage::Pricing(volume, ..) => self.market.allowed(volume.bound),
            Stage::Branching(tree) => tree.bound(&self.market),
        }
    }

    pub fn is_spent(&self) -> bool {
        match &self.stage {
            Stage::Pricing(volume, diver, mix) => {
                volume.is_spent() && !diver.is_due(volume) && mix.is_none()
            }
            Stage::Branching(tree) => tree.is_spent(),
        }
    }

    /// Once it branches, it shares its plans with a `partner`, which it makes if there is none.
    pub fn share(&mut self, partner: &mut Option<Self>) {
        let Stage::Branching(tree) = &mut self.stage else { return };
        let fork = || Self { market: self.market.clone(), stage: Stage::Branching(tree.fork()) };
        if let Stage::Branching(other) = &mut partner.get_or_insert_with(fork).stage {
            tree.share(other);
        }
    }

    /// A plan is known that has `achieved`. Returns the work, and now and then a rough plan.
    pub fn step(&mut self, achieved: u64) -> (u64, Option<Sequences>) {
        let (mut work, mut rough) = (0, None);
        let last_step = STEPS_BEFORE_BRANCHING.max(2 * self.market.task.orders().len() as u32);
        match &mut self.stage {
            Stage::Branching(tree) => (work, rough) = tree.step(&mut self.market, achieved),
            Stage::Pricing(volume, diver, _) if diver.is_due(volume) => {
                rough = diver.step(volume, &mut self.market, achieved);
            }
            Stage::Pricing(volume, _, Some(mix))
                if volume.is_spent() || volume.steps >= last_step =>
            {
                let tree =
                    Tree::new(mix.clone(), volume.prices.clone(), volume.bound, &self.market);
                self.stage = Stage::Branching(tree);
            }
            Stage::Pricing(volume, _, mix) => {
                let paths = volume.step(&mut self.market, achieved);
                if let Some(mix) = mix.as_mut().filter(|_| 2 * volume.steps > last_step) {
                    mix.add(paths);
                }
            }
        }
        (work + self.market.take_work(), rough)
    }
}
