//! Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).
//!
//! A move takes a few strings of neighbouring orders out. It then puts them back, and the rejected lots
//! that suit the holes, by noisy worth for the time they take. The moves stay near a focus that drifts
//! through the due dates, so one costs the same in a book of any size.

use std::cmp::Ordering;
use std::ops::Range;

use super::greedy;
use super::lane::Gap;
use super::plan::{Plan, Taste};
use super::problem::Window;
use super::random::Random;
use super::task::Task;

const MOST_STRINGS: usize = 3;
/// A further string is at the nearest of up to so many lots. Time between due dates counts for up to
/// this much of changeover time.
const MOST_NEIGHBOURS: usize = 8;
const DUE_WEIGHT: f64 = 0.2;
const LONGEST_STRING: usize = 11;
/// Of so many rejected lots, a move tries the best few more than it took out, and a few others.
const MOST_EXAMINED: usize = 300;
const MOST_HOPEFUL: usize = 1;
const BY_CHANCE: usize = 4;

/// How far from its due date an order is tried. To save a changeover, it is worth going further.
const REACH: usize = 32;
const REACH_FOR_CHANGEOVERS: usize = 100;
/// A move's lots lie within 2⁴ to 2⁹ of the focus.
const RADIUS_BITS: Range<usize> = 4..10;
/// What line time costs, as a share of what it earns. It favours plans with room to spare.
const TIME_CHARGE: f64 = 0.1;
/// What an order away from its line costs, and what the second worth counts for, in mean lots.
const AWAY_CHARGE: f64 = 0.05;
const SECOND_WEIGHT: f64 = 0.3;

#[derive(Clone)]
pub(super) struct Annealer<'a> {
    pub plan: Plan<'a>,
    random: Random,
    focus: usize,
    reach: usize,
    /// What each worth is multiplied by, so that a mean lot has 1 of the first.
    weights: [f64; 2],
    /// Each lot's weighted worth, and the least time it takes.
    merits: Vec<(f64, f64)>,
    time_charge: f64,
    /// The lots to put back, each with its turn.
    pending: Vec<(f64, u32)>,
    /// Where strings have been taken out.
    holes: Vec<(usize, Gap)>,
    hopeful: Vec<(f64, u32)>,
}

impl<'a> Annealer<'a> {
    /// Starts by filling `plan`, with the most worth for the time first.
    pub fn new(mut plan: Plan<'a>) -> Self {
        let task: &Task<'_> = plan.task;
        let [total, second] = task.total();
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

        let time_charge =
            TIME_CHARGE * weigh(plan.worth, weights) / (plan.lengths + plan.leads).max(1) as f64;
        let reach = if task.problem.has_changeovers() { REACH_FOR_CHANGEOVERS } else { REACH };
        let (pending, holes, hopeful) = Default::default();
        Self {
            plan,
            random: Random::default(),
            focus: 0,
            reach,
            weights,
            merits,
            time_charge,
            pending,
            holes,
            hopeful,
        }
    }

    /// Makes its moves differ from those of the one that it was copied from.
    pub fn reseed(&mut self) {
        self.random = self.random.fork();
    }

    /// Makes one move, and keeps it unless it loses much more than `temperature`, in mean lots.
    pub fn step(&mut self, temperature: f64) {
        let threshold = self.energy() + temperature * self.random.fraction().ln();
        self.focus = (self.focus + self.random.below(4)) % (2 * self.merits.len());
        let radius = 1 << (RADIUS_BITS.start + self.random.below(RADIUS_BITS.len()));

        self.pending.clear();
        self.holes.clear();
        let lots = self.around(radius);
        let seed = self.any_of(&lots);
        // Now and then a rejected seed goes back first, and the others have to fit around it.
        let is_forced = !self.plan.is_whole(seed) && self.random.below(5) == 0;
        self.remove_string(seed);
        for _ in 0..self.random.below(MOST_STRINGS) {
            let neighbour = self.neighbour(seed, &lots);
            self.remove_string(neighbour);
        }
        self.recall_rejected(&lots);
        if self.recreate(is_forced.then_some(seed)) && self.energy() >= threshold {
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

    /// The lots within `radius` of the focus, which goes to the last due date and back again.
    fn around(&self, radius: usize) -> Range<usize> {
        let lots = self.merits.len();
        let middle = self.focus.min(2 * lots - 1 - self.focus);
        middle.saturating_sub(radius)..(middle + radius).min(lots)
    }

    fn any_of(&mut self, lots: &Range<usize>) -> u32 {
        (lots.start + self.random.below(lots.len())) as u32
    }

    /// Of a few of the `lots`, the one that is nearest to `seed`, by changeover and by due date.
    fn neighbour(&mut self, seed: u32, lots: &Range<usize>) -> u32 {
        let task = self.plan.task;
        let first = |lot: u32| &task.problem.windows(task.members(lot)[0])[0];
        let line = &task.problem.lines[first(seed).line as usize];
        let by_due = self.random.fraction() * DUE_WEIGHT;
        let distance = |&lot: &u32| {
            let apart = (first(seed).due - first(lot).due).abs()
                + (first(seed).release - first(lot).release).abs();
            line.lead(Some(first(seed).product), first(lot).product)
                + (by_due * apart as f64) as i64
        };
        let tries = 1 + self.random.below(MOST_NEIGHBOURS);
        (0..tries).map(|_| self.any_of(lots)).min_by_key(distance).unwrap_or(seed)
    }

    /// Takes out a string around an accepted lot's order, or where a rejected one's would go.
    fn remove_string(&mut self, lot: u32) {
        let task = self.plan.task;
        let order = task.members(lot)[self.random.below(task.members(lot).len())];
        let (line, position) = self.plan.find(order).unwrap_or_else(|| {
            let mut windows = task.open_windows(order);
            let window =
                windows.nth(self.random.below(windows.clone().count())).expect("a lot can run");
            // Most often that is near its due date. In a large book, anywhere else is too far to go.
            let slack = if self.merits.len() >> RADIUS_BITS.end == 0 {
                window.due - window.release - window.length
            } else {
                0
            };
            let due = window.due - (slack as f64 * self.random.fraction().powi(3)) as i64;
            self.pending.push((0.0, lot));
            (window.line as usize, self.plan.seek_due(&Window { due, ..*window }))
        });

        let longest = 1 + self.random.below(LONGEST_STRING);
        let length = 1 + self.random.below(longest + 1);
        let mut position = position.saturating_sub(self.random.below(length + 1));
        for _ in 0..length {
            match self.plan.remove(line, position) {
                Some(order) => self.pending.extend(task.lot_of(order).map(|lot| (0.0, lot))),
                None => position += 1,
            }
        }
        self.holes.push((line, self.plan.gap(line)));
    }

    /// Picks the rejected `lots` that would earn the most in the holes, and a few by chance.
    fn recall_rejected(&mut self, lots: &Range<usize>) {
        let (task, stride) = (self.plan.task, lots.len() / MOST_EXAMINED + 1);
        let noise = self.random.fraction();
        self.hopeful.clear();
        for lot in lots.clone().skip(self.random.below(stride)).step_by(stride) {
            let worth = self.merits[lot].0;
            if self.plan.is_started(lot as u32) || worth == 0.0 {
                continue;
            }
            let order = task.members(lot as u32)[0];
            let time_in = |&(line, gap): &(usize, Gap)| {
                let (window, line) = (task.problem.window(order, line)?, &task.problem.lines[line]);
                let fits = gap.start(line, window) + window.length <= gap.limit(line, window);
                fits.then(|| gap.added_lead(line, window.product).max(0))
            };
            if let Some(lead) = self.holes.iter().filter_map(time_in).min() {
                let merit = worth / (self.merits[lot].1 + lead as f64);
                self.hopeful.push((-merit * (1.0 + noise * self.random.fraction()), lot as u32));
            }
        }
        let most = MOST_HOPEFUL + self.pending.len();
        if self.hopeful.len() > most {
            self.hopeful.select_nth_unstable_by(most, in_turn);
        }
        self.plan.steps += lots.len().min(MOST_EXAMINED) as u64;
        self.pending.extend(self.hopeful.iter().take(most));

        for _ in 0..BY_CHANCE {
            // A lot with no worth can only help as a detour, and is seldom tried.
            let lot = self.any_of(lots);
            if !self.plan.is_whole(lot)
                && (self.merits[lot as usize].0 > 0.0 || self.random.below(8) == 0)
            {
                self.pending.push((0.0, lot));
            }
        }
        self.pending.sort_unstable_by_key(|&(_, lot)| lot);
        self.pending.dedup_by_key(|&mut (_, lot)| lot);
    }

    /// Puts the pending lots back: mostly the firm ones first, then any that is `forced`, and then the others
    /// by noisy merit. Says whether every firm order has a place again, and no lot is left in part.
    fn recreate(&mut self, forced: Option<u32>) -> bool {
        let task = self.plan.task;
        let (noise, counts_time) =
            ([0.15, 0.5, 2.0][self.random.below(3)], self.random.below(4) > 0);
        let firm_go_first = self.random.below(4) > 0;
        let counts_lead = self.random.below(10) > 0;
        for (turn, lot) in &mut self.pending {
            let (worth, time) = self.merits[*lot as usize];
            let product = task.problem.windows(task.members(*lot)[0])[0].product;
            let lead_in = |&(line, gap): &(usize, Gap)| {
                gap.added_lead(&task.problem.lines[line], product).max(0)
            };
            let lead =
                if counts_lead { self.holes.iter().map(lead_in).min().unwrap_or(0) } else { 0 };
            let merit = if counts_time { worth / (time + lead as f64) } else { worth };
            *turn = match task.lots[*lot as usize].is_firm && firm_go_first {
                true => f64::MIN * (0.5 + 0.5 * self.random.fraction()),
                false if forced == Some(*lot) || worth == 0.0 && self.random.below(2) == 0 => {
                    f64::MIN / 4.0
                }
                false => -merit * (1.0 + noise * self.random.fraction()),
            };
        }
        self.pending.sort_unstable_by(in_turn);

        let mut taste = Taste {
            reach: self.reach,
            waiting: self.random.fraction(),
            whim: Some(self.random.fork()),
        };
        self.pending.iter().all(|&(_, lot)| {
            self.plan.complete(lot, &mut taste)
                || !task.lots[lot as usize].is_firm && self.plan.reject(lot)
        })
    }
}

fn in_turn(first: &(f64, u32), second: &(f64, u32)) -> Ordering {
    first.0.total_cmp(&second.0).then(first.1.cmp(&second.1))
}

fn weigh(worth: [u64; 2], weights: [f64; 2]) -> f64 {
    worth[0] as f64 * weights[0] + worth[1] as f64 * weights[1]
}
