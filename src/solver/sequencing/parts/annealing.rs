//! Simulated annealing over ruin and recreate. In a book of few orders it takes turns with branch and bound.

use super::branching::Tree;
use super::recreate::Manner;
use super::relaxation::Relaxation;
use super::state::{Score, State};
use super::{Divided, Layout, Part};
use crate::solver::limits::{Stop, Watch};
use crate::solver::random::Random;
use crate::solver::sequencing::improve::{between, tolerance};
use crate::solver::sequencing::parameters::parts::*;

struct Best {
    score: Score,
    layout: Layout,
}

pub(super) struct Annealing<'a, 'w> {
    state: State<'a>,
    relaxation: &'a Relaxation<'a>,
    best: Best,
    bounds: Vec<i128>,
    random: Random,
    watch: Watch<'w>,
    /// The work that had been done when the best plan last gained.
    last_gain: u64,
}

impl<'a, 'w> Annealing<'a, 'w> {
    pub fn new(mut state: State<'a>, relaxation: &'a Relaxation<'a>, watch: Watch<'w>) -> Self {
        let best = Best { score: state.score(), layout: state.layout() };
        let bounds = relaxation.bounds.clone();
        Self { state, relaxation, best, bounds, random: Random::new(0), watch, last_gain: 0 }
    }

    pub fn search(mut self, ends_without_gain: bool) -> Divided {
        let stop = self.run(ends_without_gain).err();
        let layout = joined(&self.best.layout);
        self.state.restore(&layout);
        Divided { layout, figures: self.state.score().figures, bounds: self.bounds, stop }
    }

    /// Ends with why, unless nothing is left to gain.
    fn run(&mut self, ends_without_gain: bool) -> Result<(), Stop> {
        self.fill()?;
        let division = self.state.division;
        let groups = self.state.groups.len();
        let patience = PATIENCE_EACH * (groups * groups.min(SMALL) / SMALL + 1) as u64;
        let mut tree = Tree::new(division, self.relaxation);
        let mut turn = branching::FIRST_STEPS;
        for round in 0.. {
            if let Some(tree) = &mut tree {
                self.branch(tree, turn)?;
            }
            let has_no_parts_to_save = division.is_first_step || self.best.score.extra_parts() == 0;
            if groups == 0 || (self.is_proven() && has_no_parts_to_save) {
                break;
            }
            let is_stalled = self.watch.work - self.last_gain > patience.min(MOST_PATIENCE);
            if (self.is_proven() || ends_without_gain) && is_stalled {
                return Err(Stop::NoGain);
            }
            let moves = (MOVES_EACH * groups) << (round / HEATS.len()).min(MOST_DOUBLINGS);
            let before = self.watch.work;
            self.anneal(round, moves.min(MOST_MOVES))?;
            turn = self.watch.work - before;
        }
        Ok(())
    }

    fn is_proven(&self) -> bool {
        self.best.score.figures == self.bounds
    }

    /// Gives the `tree` so many `steps`, and fills up each of its plans.
    fn branch(&mut self, tree: &mut Tree<'_>, steps: u64) -> Result<(), Stop> {
        let end = self.watch.work + steps;
        while self.watch.work < end && !tree.is_finished() && !self.is_proven() {
            let achieved = self.state.groups.weighted(&self.best.score.figures);
            let layout = tree.step(achieved, &mut self.watch)?;
            if let Some(bound) = tree.bound() {
                self.bounds[0] = self.bounds[0].min(bound);
            }
            if let Some(layout) = layout
                && let Some(state) = State::new(self.state.division, &layout, self.relaxation)
            {
                self.state = state;
                self.fill()?;
            }
        }
        Ok(())
    }

    /// Adds each rejected group that fits in parts or short, the densest first.
    fn fill(&mut self) -> Result<(), Stop> {
        let mut energy = self.state.energy();
        let mut stop = Ok(());
        for &group in &self.relaxation.groups.ranked {
            if self.state.is_accepted(group) {
                continue;
            }
            let is_placed = self.state.place_group(group, &Manner::PLAIN, &mut self.random);
            energy = self.settle(is_placed, energy, 0.0);
            stop = self.spend();
            if stop.is_err() {
                break;
            }
        }
        self.remember();
        stop
    }

    /// One run from the best plan, with the heat and the charge of its `round`.
    fn anneal(&mut self, round: usize, moves: usize) -> Result<(), Stop> {
        let heat = HEATS[round % HEATS.len()];
        self.state.restore(&self.best.layout);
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
            let most_loss = tolerance(temperature, &mut self.random);
            let before = energy;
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
        if is_valid {
            let new = self.state.energy();
            if new - energy <= most_loss {
                self.state.commit();
                return new;
            }
        }
        self.state.undo();
        energy
    }

    fn remember(&mut self) {
        let score = self.state.score();
        if score > self.best.score {
            if score.gains_on(&self.best.score, &self.bounds) {
                self.last_gain = self.watch.work;
            }
            self.best = Best { score, layout: self.state.layout() };
        }
    }

    fn spend(&mut self) -> Result<(), Stop> {
        let levels = self.state.division.levels;
        let total = |figures: &[i128]| figures[..levels].iter().sum::<i128>().max(0) as u64;
        self.watch.note(total(&self.best.score.figures), total(&self.bounds));
        self.watch.spend(std::mem::take(&mut self.state.steps) + STEPS_OF_A_MOVE)
    }
}

/// The `layout` with one part wherever an order has several in a row. Nothing ends later for that.
fn joined(layout: &Layout) -> Layout {
    let as_one = |parts: &[Part]| Part {
        order: parts[0].order,
        quantity: parts.iter().map(|part| part.quantity).sum(),
    };
    let of_line = |parts: &Vec<Part>| {
        parts.chunk_by(|one, next| one.order == next.order).map(as_one).collect()
    };
    layout.iter().map(of_line).collect()
}
