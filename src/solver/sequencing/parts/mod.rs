//! Orders that are made in parts, or accepted short.
//!
//! The search for sequences keeps each order whole. This last stage goes on from its plan by ruin and recreate, with
//! one more move: an order that fits no gap fills several. Its bound lets every such order flow like a fluid.

mod fluid;
mod recreate;
mod ruin;
mod state;

use std::collections::HashMap;

use super::grace::Grace;
use super::improve::{between, tolerance};
use super::model::{Problem, Window, Worth};
use super::parameters::parts::*;
use crate::solver::limits::{Search, Stop, Watch};
use crate::solver::random::Random;
use recreate::Manner;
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
    /// The best of some `starts` that keep every rule, with no search. The earlier wins a tie.
    pub fn best_of(&self, starts: &[Layout], limits: Search<'_>) -> Divided {
        let relaxed = fluid::relax(self, &mut Watch::new(limits, 0));
        let mut states: Vec<State<'_>> =
            starts.iter().filter_map(|start| State::new(self, start, &relaxed)).collect();
        let figures: Vec<Vec<i128>> =
            states.iter_mut().map(|state| state.score().figures).collect();
        let best = (0..states.len())
            .rev()
            .max_by_key(|&at| &figures[at])
            .expect("a start keeps every rule");
        Divided {
            layout: states[best].layout(),
            figures: figures[best].clone(),
            bounds: relaxed.bounds,
            stop: None,
        }
    }

    /// The best plan that can be found from the best of some `starts` that keep every rule.
    pub fn search(&self, starts: &[Layout], limits: Search<'_>) -> Divided {
        let (ends_without_gain, mut watch) = (limits.ends_without_gain, Watch::new(limits, 0));
        let relaxed = fluid::relax(self, &mut watch);
        let states = starts.iter().rev().filter_map(|start| State::new(self, start, &relaxed));
        let scored = states.map(|mut state| (state.score(), state));
        let (score, state) = scored
            .max_by(|first, second| first.0.cmp(&second.0))
            .expect("a start keeps every rule");

        let best = (score, state.layout());
        let mut annealing = Annealing {
            state,
            best,
            relaxed: &relaxed,
            random: Random::new(0),
            watch,
            last_gain: 0,
        };
        let stop = annealing.run(ends_without_gain).err();
        let (score, layout) = annealing.best;
        Divided { layout, figures: score.figures, bounds: relaxed.bounds, stop }
    }

    /// Each group's orders that have any line. An order alone is a group of one.
    fn groups(&self) -> Vec<Vec<u32>> {
        let (mut groups, mut places) = (Vec::<Vec<u32>>::new(), HashMap::new());
        for order in 0..self.problem.len() as u32 {
            match self
                .problem
                .group(order)
                .map(|label| *places.entry(label).or_insert(groups.len()))
            {
                Some(place) if place < groups.len() => groups[place].push(order),
                _ => groups.push(vec![order]),
            }
        }
        groups
    }
}

struct Annealing<'a, 'w> {
    state: State<'a>,
    best: (Score, Layout),
    relaxed: &'a fluid::Relaxed,
    random: Random,
    watch: Watch<'w>,
    /// The work that had been done when the best plan last gained.
    last_gain: u64,
}

impl Annealing<'_, '_> {
    /// Ends with why, unless nothing is left to gain.
    fn run(&mut self, ends_without_gain: bool) -> Result<(), Stop> {
        self.fill()?;
        let groups = self.relaxed.groups.len();
        for round in 0.. {
            let is_proven = self.best.0.figures == self.relaxed.bounds;
            if groups == 0
                || is_proven
                    && (self.state.division.is_first_step || self.best.0.extra_parts() == 0)
            {
                break;
            }
            let patience = (PATIENCE_EACH * (groups * groups.min(SMALL) / SMALL + 1) as u64)
                .min(MOST_PATIENCE);
            if (is_proven || ends_without_gain) && self.watch.work - self.last_gain > patience {
                return Err(Stop::NoGain);
            }
            let moves = (MOVES_EACH * groups) << (round / HEATS.len()).min(MOST_DOUBLINGS);
            self.anneal(round, moves.min(MOST_MOVES))?;
        }
        Ok(())
    }

    /// Adds each rejected group that fits in parts or short, the densest first.
    fn fill(&mut self) -> Result<(), Stop> {
        let (mut energy, mut stop) = (self.state.energy(), Ok(()));
        for &group in &self.relaxed.ranked {
            if !self.state.is_accepted(group) && stop.is_ok() {
                let is_placed = self.state.place_group(group, &Manner::PLAIN, &mut self.random);
                energy = self.settle(is_placed, energy, 0.0);
                stop = self.spend();
            }
        }
        self.remember();
        stop
    }

    /// One run from the best plan, with the heat and the charge of its `round`.
    fn anneal(&mut self, round: usize, moves: usize) -> Result<(), Stop> {
        let heat = HEATS[round % HEATS.len()];
        self.state.restore(&self.best.1);
        let [first_charge, last_charge] = TIME_CHARGES[round % TIME_CHARGES.len()];
        let mut energy = 0.0;
        for done in 0..moves {
            let share = done as f64 / moves as f64;
            if done.is_multiple_of(MOVES_AT_ONE_CHARGE) {
                self.state.time_charge = first_charge + share * (last_charge - first_charge);
                energy = self.state.energy();
            }
            let temperature = between([heat, LAST_TEMPERATURE], share);
            let pending = self.state.ruin(&mut self.random);
            let is_valid =
                pending.is_some_and(|pending| self.state.recreate(pending, &mut self.random));
            let (before, most_loss) = (energy, tolerance(temperature, &mut self.random));
            energy = self.settle(is_valid, energy, most_loss);
            if energy != before {
                self.remember();
            }
            self.spend()?;
        }
        Ok(())
    }

    /// Keeps a move that `is_valid` and adds no more than the `most_loss` to the `energy`. Gives the energy then.
    fn settle(&mut self, is_valid: bool, energy: f64, most_loss: f64) -> f64 {
        let new = is_valid.then(|| self.state.energy()).filter(|new| new - energy <= most_loss);
        if new.is_some() {
            self.state.commit()
        } else {
            self.state.undo()
        }
        new.unwrap_or(energy)
    }

    fn remember(&mut self) {
        let score = self.state.score();
        if score > self.best.0 {
            if score.gains_on(&self.best.0, &self.relaxed.bounds) {
                self.last_gain = self.watch.work;
            }
            self.best = (score, self.state.layout());
        }
    }

    fn spend(&mut self) -> Result<(), Stop> {
        let levels = self.state.division.levels;
        let [achieved, bound] = [&self.best.0.figures, &self.relaxed.bounds]
            .map(|figures| figures[..levels].iter().sum::<i128>().max(0) as u64);
        self.watch.note(achieved, bound);
        self.watch.spend(std::mem::take(&mut self.state.steps) + STEPS_OF_A_MOVE)
    }
}
