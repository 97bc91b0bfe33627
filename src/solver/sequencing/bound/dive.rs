//! Plans from order prices, a line at a time. One line takes the orders that earn it the most. The prices
//! then settle for the other lines and orders, and the next line takes its turn.
//!
//! Annealing moves a few orders at once. A dive shares all of them out afresh, and fills each line exactly.

use super::orders::Market;
use super::volume::Volume;
use crate::solver::random::Random;
use crate::solver::sequencing::problem::Sequences;

/// A dive starts after each so many steps of the pricing, until so many in a row have gained nothing.
const STEPS_BETWEEN: u32 = 250;
const MOST_IN_VAIN: u32 = 5;
/// Its lines share about so many steps, and none gets more than the second.
const STEPS: [usize; 2] = [500, 50];
const FIRST_STRIDE: f64 = 0.02;
/// A line's habits are those of about its last so many steps.
const MEMORY: f64 = 30.0;
/// Prices leave a line torn between many orders. It leans to its habits by up to the first share of their
/// price, and by up to the second to the orders that are worth more than their price.
const LEANINGS: [f64; 2] = [0.2, 0.05];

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
    /// Its case has the lines and the orders that are left.
    volume: Volume,
    sequences: Sequences,
    /// By how much the bound passed the best plan at the start.
    gap: u64,
    /// For each kind of line, how much of each order it has lately run.
    habits: Vec<Vec<f64>>,
}

impl Diver {
    /// Whether it is the diver's turn, beside the pricing of all plans at the `root`.
    pub fn is_due(&self, root: &Volume) -> bool {
        let has_settled = root.is_spent() || root.steps >= self.steps_then + STEPS_BETWEEN;
        self.dive.is_some()
            || has_settled && self.in_vain < MOST_IN_VAIN && root.case.lines_left() > 1
    }

    /// Tries one set of prices. Gives a rough plan, once every line has its orders.
    pub fn step(
        &mut self,
        root: &Volume,
        market: &mut Market<'_>,
        achieved: u64,
    ) -> Option<Sequences> {
        let dive = self.dive.get_or_insert_with(|| {
            self.in_vain = if achieved > self.achieved_then { 0 } else { self.in_vain + 1 };
            (self.steps_then, self.achieved_then) = (root.steps, achieved);
            Dive::new(root, market, achieved)
        });
        dive.settle(market);
        if dive.volume.steps as usize >= (STEPS[0] / dive.sequences.len()).min(STEPS[1]) {
            dive.fill_line(market, &mut self.random);
        }
        self.dive.take_if(|dive| dive.volume.case.lines_left() == 0).map(|dive| dive.sequences)
    }
}

impl Dive {
    fn new(root: &Volume, market: &Market<'_>, achieved: u64) -> Self {
        Self {
            volume: Volume::new(root.case.clone(), root.prices.clone(), FIRST_STRIDE),
            sequences: market.task.problem.no_sequences(),
            gap: market.allowed(root.bound).saturating_sub(achieved),
            habits: vec![vec![0.0; root.prices.len()]; market.kinds.len()],
        }
    }

    fn settle(&mut self, market: &mut Market<'_>) {
        let aim = market.allowed(self.volume.bound).saturating_sub(self.gap);
        let paths = self.volume.step(market, aim);
        let weight = 1.0 / f64::from(self.volume.steps).min(MEMORY);
        for (habits, path) in self.habits.iter_mut().zip(paths) {
            habits.iter_mut().for_each(|habit| *habit *= 1.0 - weight);
            path.iter().for_each(|&(order, _)| habits[order as usize] += weight);
        }
    }

    /// Gives any one of the lines that are left its orders.
    fn fill_line(&mut self, market: &mut Market<'_>, random: &mut Random) {
        let mut case = self.volume.case.clone();
        let open: Vec<usize> = (0..case.lines.len()).filter(|&kind| case.lines[kind] > 0).collect();
        let kind = open[random.below(open.len())];
        let leanings = LEANINGS.map(|most| most * random.fraction());
        let price = |order: u32| self.price(market, kind, order, leanings);
        let prices: Vec<f64> = (0..market.task.problem.len() as u32).map(price).collect();
        let path = market.path(&case, kind, &prices);

        case.lines[kind] -= 1;
        let line = market.kinds[kind].1[case.lines[kind]];
        self.sequences[line] = path.iter().map(|&(order, _)| order).collect();
        path.iter().for_each(|&(order, _)| case.place(market.task, order));
        self.volume = Volume::new(case, self.volume.prices.clone(), FIRST_STRIDE);
    }

    /// What an order earns the line that is being filled.
    fn price(&self, market: &Market<'_>, kind: usize, order: u32, leanings: [f64; 2]) -> f64 {
        let Volume { case, prices, .. } = &self.volume;
        let Some(lot) = market.task.lot_of(order) else { return 0.0 };
        let (price, worth) = (prices[order as usize], market.ceiling(case, lot as usize));
        // The last line leaves nothing to any other.
        if case.lines_left() == 1 {
            return worth / market.task.members(lot).len() as f64;
        }
        let [to_habit, to_worth] = leanings;
        price * (1.0 + to_habit * self.habits[kind][order as usize])
            + to_worth * (worth - price).min(price)
    }
}
