//! Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).
//!
//! A move takes a few strings of neighbouring orders out. It then puts them and some rejected lots
//! back, by noisy worth for the time they take. The moves stay near a focus that drifts through the due
//! dates, so one costs the same in a book of any size.

use super::greedy;
use super::plan::{Plan, Taste};
use super::random::Random;
use super::task::Task;

const MOST_STRINGS: usize = 3;
const LONGEST_STRING: usize = 7;
const MOST_REJECTED: usize = 16;
const REACH: usize = 32;
/// A move's lots lie within 2⁴ to 2⁹ of the focus.
const RADIUS_BITS: std::ops::Range<usize> = 4..10;
/// What line time costs, as a share of what it earns. It favours plans with room to spare.
const TIME_CHARGE: f64 = 0.2;
/// What an order away from its line costs, and what the second worth counts for, in mean lots.
const AWAY_CHARGE: f64 = 0.05;
const SECOND_WEIGHT: f64 = 0.3;

pub(super) struct Annealer<'a> {
    pub plan: Plan<'a>,
    random: Random,
    focus: usize,
    /// What each worth is multiplied by, so that a mean lot has 1 of the first.
    weights: [f64; 2],
    /// Each lot's weighted worth, and the least time it takes.
    merits: Vec<(f64, f64)>,
    time_charge: f64,
    /// The lots to put back, each with its turn.
    pending: Vec<(f64, u32)>,
}

impl<'a> Annealer<'a> {
    /// Starts by filling `plan`, with the most worth for the time first.
    pub fn new(mut plan: Plan<'a>) -> Self {
        let task: &Task<'_> = plan.task;
        let (lots, [total, second]) = (task.lots.len() as f64, task.total());
        let wanted = task.lots.iter().filter(|lot| lot.worth != [0, 0]).count().max(1) as f64;
        let weights = [wanted / total.max(1) as f64, SECOND_WEIGHT * wanted / second.max(1) as f64];
        let merit = |lot: u32| {
            (weigh(task.lots[lot as usize].worth, weights), task.least_time(lot) as f64 + 0.5)
        };
        let merits: Vec<(f64, f64)> = (0..task.lots.len() as u32).map(merit).collect();

        let mut ranked: Vec<u32> =
            (0..task.lots.len() as u32).filter(|&lot| merits[lot as usize].0 > 0.0).collect();
        ranked.sort_by_cached_key(|&lot| {
            !(merits[lot as usize].0 / merits[lot as usize].1).to_bits()
        });
        greedy::fill(&mut plan, &mut ranked);

        let mean_time =
            (merits.iter().map(|&(_, time)| time).sum::<f64>() + plan.leads as f64) / lots.max(1.0);
        let time_charge = TIME_CHARGE / mean_time.max(1.0);
        Self {
            plan,
            random: Random::default(),
            focus: 0,
            weights,
            merits,
            time_charge,
            pending: Vec::new(),
        }
    }

    /// Makes one move, and keeps it unless it loses much more than `temperature`, in mean lots.
    pub fn step(&mut self, temperature: f64) {
        let threshold = self.energy() + temperature * self.random.fraction().ln();
        self.focus = (self.focus + self.random.below(4)) % (2 * self.merits.len());
        let radius = 1 << (RADIUS_BITS.start + self.random.below(RADIUS_BITS.len()));

        self.pending.clear();
        for _ in 0..=self.random.below(MOST_STRINGS) {
            self.remove_string(radius);
        }
        self.recall_rejected(radius);
        if self.recreate() && self.energy() >= threshold {
            self.plan.commit()
        } else {
            self.plan.undo()
        }
    }

    fn energy(&self) -> f64 {
        let time = (self.plan.lengths + self.plan.leads) as f64;
        weigh(self.plan.worth, self.weights)
            - self.time_charge * time
            - AWAY_CHARGE * f64::from(self.plan.away)
    }

    /// A lot near the focus, which goes to the last due date and back again.
    fn near(&mut self, radius: usize) -> u32 {
        let lots = self.merits.len();
        let middle = self.focus.min(2 * lots - 1 - self.focus);
        let (first, end) = (middle.saturating_sub(radius), (middle + radius).min(lots));
        (first + self.random.below(end - first)) as u32
    }

    /// Takes out a string around an accepted order, or where a rejected one would go.
    fn remove_string(&mut self, radius: usize) {
        let (task, lot) = (self.plan.task, self.near(radius));
        let order = task.members(lot)[self.random.below(task.members(lot).len())];
        let (line, position) = self.plan.find(order).unwrap_or_else(|| {
            let mut windows = task.open_windows(order);
            let window =
                windows.nth(self.random.below(windows.clone().count())).expect("a lot can run");
            self.pending.push((0.0, lot));
            (window.line as usize, self.plan.seek_due(window))
        });

        let longest = 1 + self.random.below(LONGEST_STRING);
        let length = 1 + self.random.below(longest + 1).min(LONGEST_STRING - 1);
        let mut position = position.saturating_sub(self.random.below(length + 1));
        for _ in 0..length {
            match self.plan.remove(line, position) {
                Some(order) => self.pending.extend(task.lot_of(order).map(|lot| (0.0, lot))),
                None => position += 1,
            }
        }
    }

    fn recall_rejected(&mut self, radius: usize) {
        let most = self.pending.len() + MOST_REJECTED;
        for _ in 0..2 * MOST_REJECTED {
            let lot = self.near(radius);
            // A lot with no worth can only help as a detour, and is seldom tried.
            let is_wanted = self.merits[lot as usize].0 > 0.0 || self.random.below(16) == 0;
            if is_wanted && !self.plan.is_whole(lot) && self.pending.len() < most {
                self.pending.push((0.0, lot));
            }
        }
        self.pending.sort_unstable_by_key(|&(_, lot)| lot);
        self.pending.dedup_by_key(|&mut (_, lot)| lot);
    }

    /// Says whether every firm order has a place again, and no lot is left in part.
    fn recreate(&mut self) -> bool {
        let task = self.plan.task;
        let (noise, counts_time) =
            ([0.3, 1.0, 4.0][self.random.below(3)], self.random.below(4) > 0);
        let firm_go_first = self.random.below(4) > 0;
        for (turn, lot) in &mut self.pending {
            let (worth, time) = self.merits[*lot as usize];
            let merit = if counts_time { worth / time } else { worth };
            *turn = match task.lots[*lot as usize].is_firm && firm_go_first {
                true => f64::MIN * (0.5 + 0.5 * self.random.fraction()),
                false if worth == 0.0 && self.random.below(2) == 0 => f64::MIN / 4.0,
                false => -merit * (1.0 + noise * self.random.fraction()),
            };
        }
        self.pending.sort_unstable_by(|first, second| {
            first.0.total_cmp(&second.0).then(first.1.cmp(&second.1))
        });

        let mut taste =
            Taste { reach: REACH, waiting: self.random.fraction(), whim: Some(self.random.fork()) };
        self.pending.iter().all(|&(_, lot)| {
            self.plan.complete(lot, &mut taste)
                || !task.lots[lot as usize].is_firm && self.plan.reject(lot)
        })
    }
}

fn weigh(worth: [u64; 2], weights: [f64; 2]) -> f64 {
    worth[0] as f64 * weights[0] + worth[1] as f64 * weights[1]
}
