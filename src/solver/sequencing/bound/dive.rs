//! Plans from order prices, a line at a time. One line takes the orders that earn it the most. The prices
//! then settle for the other lines and orders, and the next line takes its turn.
//!
//! Annealing moves a few orders at once. A dive shares all of them out afresh, and fills each line exactly.

use super::lagrangian::Relaxation;
use super::volume::Volume;
use crate::solver::random::Random;
use crate::solver::sequencing::model::Sequences;
use crate::solver::sequencing::parameters::dive::*;

/// Decides when to dive.
#[derive(Default)]
pub(super) struct Diver {
    dive: Option<Dive>,
    random: Random,
    /// The steps of the pricing and the best plan's worth, when the last dive started.
    steps_then: u32,
    achieved_then: u64,
    in_vain: u32,
}

struct Dive {
    /// Its subproblem has the lines and the orders that are left.
    volume: Volume,
    sequences: Sequences,
    /// By how much the bound passed the best plan at the start.
    gap: u64,
    /// For each kind of line, how much of each order it has lately run.
    primal: Vec<Vec<f64>>,
}

impl Diver {
    /// Whether it is the diver's turn, beside the pricing of all plans at the `root`.
    pub fn is_due(&self, root: &Volume) -> bool {
        let has_settled = root.is_exhausted() || root.steps >= self.steps_then + STEPS_BETWEEN;
        self.dive.is_some()
            || (has_settled && self.in_vain < MOST_IN_VAIN && root.subproblem.lines_left() > 1)
    }

    /// Tries one set of prices. Gives a rough plan, once every line has its orders.
    pub fn step(
        &mut self,
        root: &Volume,
        relaxation: &mut Relaxation<'_>,
        achieved: u64,
    ) -> Option<Sequences> {
        let dive = self.dive.get_or_insert_with(|| {
            self.in_vain = if achieved > self.achieved_then { 0 } else { self.in_vain + 1 };
            self.steps_then = root.steps;
            self.achieved_then = achieved;
            Dive::new(root, relaxation, achieved)
        });
        dive.settle(relaxation);
        let [in_all, most_each] = STEPS;
        if dive.volume.steps as usize >= (in_all / dive.sequences.len()).min(most_each) {
            dive.fill_line(relaxation, &mut self.random);
        }
        self.dive
            .take_if(|dive| dive.volume.subproblem.lines_left() == 0)
            .map(|dive| dive.sequences)
    }
}

impl Dive {
    fn new(root: &Volume, relaxation: &Relaxation<'_>, achieved: u64) -> Self {
        Self {
            volume: Volume::new(root.subproblem.clone(), root.prices.clone(), FIRST_STEP_SIZE),
            sequences: relaxation.task.problem.no_sequences(),
            gap: relaxation.in_worth(root.bound).saturating_sub(achieved),
            primal: vec![vec![0.0; root.prices.len()]; relaxation.kinds.len()],
        }
    }

    fn settle(&mut self, relaxation: &mut Relaxation<'_>) {
        let aim = relaxation.in_worth(self.volume.bound).saturating_sub(self.gap);
        let paths = self.volume.step(relaxation, aim);
        let weight = 1.0 / f64::from(self.volume.steps).min(MEMORY);
        for (primal, path) in self.primal.iter_mut().zip(paths) {
            for share in primal.iter_mut() {
                *share *= 1.0 - weight;
            }
            for (order, _) in path {
                primal[order as usize] += weight;
            }
        }
    }

    /// Gives any one of the lines that are left its orders.
    fn fill_line(&mut self, relaxation: &mut Relaxation<'_>, random: &mut Random) {
        let mut subproblem = self.volume.subproblem.clone();
        let open: Vec<usize> =
            (0..subproblem.lines.len()).filter(|&kind| subproblem.lines[kind] > 0).collect();
        let kind = open[random.below(open.len())];
        let biases = BIASES.map(|most| most * random.fraction());
        let price = |order: u32| self.price(relaxation, kind, order, biases);
        let prices: Vec<f64> = (0..relaxation.task.problem.len() as u32).map(price).collect();
        let path = relaxation.path(&subproblem, kind, &prices);

        subproblem.lines[kind] -= 1;
        let line = relaxation.kinds[kind].lines[subproblem.lines[kind]];
        self.sequences[line] = path.iter().map(|&(order, _)| order).collect();
        for (order, _) in path {
            subproblem.place(relaxation.task, order);
        }
        self.volume = Volume::new(subproblem, self.volume.prices.clone(), FIRST_STEP_SIZE);
    }

    /// What an order earns the line that is being filled.
    fn price(&self, relaxation: &Relaxation<'_>, kind: usize, order: u32, biases: [f64; 2]) -> f64 {
        let Volume { subproblem, prices, .. } = &self.volume;
        let Some(group) = relaxation.task.group_of(order) else { return 0.0 };
        let price = prices[order as usize];
        let worth = relaxation.ceiling(subproblem, group as usize);
        // The last line leaves nothing to any other.
        if subproblem.lines_left() == 1 {
            return worth / relaxation.task.members(group).len() as f64;
        }
        let [to_primal, to_worth] = biases;
        price * (1.0 + to_primal * self.primal[kind][order as usize])
            + to_worth * (worth - price).min(price)
    }
}
