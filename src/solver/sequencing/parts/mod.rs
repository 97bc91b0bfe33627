//! Orders that are made in parts, or accepted short.
//!
//! The search for sequences keeps each order whole. This last stage goes on from its plan by ruin and recreate, with
//! one more move: an order that fits no gap fills several. Its bound lets every such order flow like a fluid.

mod annealing;
mod branching;
mod fluid;
mod groups;
mod recreate;
mod relaxation;
mod ruin;
mod state;

use super::grace::Grace;
use super::model::{Problem, Window, Worth};
use crate::solver::limits::{Search, Stop, Watch};
use annealing::Annealing;
use relaxation::Relaxation;
use state::{Score, State};

/// No order is made in more parts.
pub(crate) const MAX_PARTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub order: u32,
    pub quantity: u64,
}

/// For each line, the parts that it runs. A whole order is one part.
pub(crate) type Layout = Vec<Vec<Part>>;

/// How much of an order may be made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    pub least: u64,
    pub most: u64,
    /// The least part, if it may have several.
    pub lot: Option<u64>,
    pub is_firm: bool,
    /// Its priority, from 0.
    pub level: usize,
}

/// What a quantity of an order takes, and what it is worth. Both are in proportion to it, but for rounding.
pub(crate) trait Sizes {
    /// Rounded up.
    fn length(&self, window: &Window, quantity: u128) -> i64;
    /// The most that takes no longer than so much `time`.
    fn quantity(&self, window: &Window, time: i64) -> u64;
    /// Rounded down. An order that cannot be short need only know its worth when it is whole.
    fn worth(&self, order: u32, quantity: u64) -> Worth;
}

/// A problem whose orders may be divided. The lengths of its windows mean nothing.
pub(crate) struct Division<'a> {
    pub problem: &'a Problem,
    pub demands: Vec<Demand>,
    pub sizes: &'a dyn Sizes,
    pub levels: usize,
    pub grace: Option<Grace>,
    /// Whether only the worth matters, so that the search ends with the first plan that has it all.
    pub is_first_step: bool,
}

pub(crate) struct Divided {
    pub layout: Layout,
    /// What it comes to and what no plan exceeds: for each level, and then by the second worth.
    pub figures: Vec<i128>,
    pub bounds: Vec<i128>,
    /// Why the search ended early, if it did.
    pub stop: Option<Stop>,
}

impl Demand {
    fn is_divisible(&self) -> bool {
        self.least < self.most || self.lot.is_some()
    }

    fn least_part(&self) -> u64 {
        self.lot.map_or(self.least, |lot| lot.min(self.most))
    }
}

impl Division<'_> {
    /// The best of some `starts` that keep every rule, with no search.
    pub fn best_of(&self, starts: &[Layout], limits: Search<'_>) -> Divided {
        let relaxation = Relaxation::new(self, &mut Watch::new(limits, 0));
        let mut best = self.best_start(starts, &relaxation, |score| score.figures);
        let layout = best.layout();
        let figures = best.score().figures;
        Divided { layout, figures, bounds: relaxation.bounds.clone(), stop: None }
    }

    /// The best plan that can be found from the best of some `starts` that keep every rule.
    pub fn search(&self, starts: &[Layout], limits: Search<'_>) -> Divided {
        let ends_without_gain = limits.ends_without_gain;
        let mut watch = Watch::new(limits, 0);
        let relaxation = Relaxation::new(self, &mut watch);
        let start = self.best_start(starts, &relaxation, |score| score);
        Annealing::new(start, &relaxation, watch).search(ends_without_gain)
    }

    /// The earlier wins a tie.
    fn best_start<'s, Rank: Ord>(
        &'s self,
        starts: &[Layout],
        relaxation: &'s Relaxation<'s>,
        rank: impl Fn(Score) -> Rank,
    ) -> State<'s> {
        let states = starts.iter().rev().filter_map(|start| State::new(self, start, relaxation));
        let ranked = states.map(|mut state| (rank(state.score()), state));
        let best = ranked.max_by(|(first, _), (second, _)| first.cmp(second));
        let (_, state) = best.expect("a start keeps every rule");
        state
    }
}
