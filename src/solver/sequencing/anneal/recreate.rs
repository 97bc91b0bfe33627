//! The second half of a move: it puts lots back, each time the one that earns the most for the line time
//! that it would take then. A place seldom gets cheaper, so only the best lot is looked at again.

use super::Merits;
use crate::solver::random::Random;
use crate::solver::sequencing::plan::{Place, Plan};
use crate::solver::sequencing::view::Taste;

/// How many gaps from its due date an order is tried.
const REACH: usize = 160;
/// A lot seems up to one of these shares better than it is, and less where the lots are much alike.
const NOISES: [f64; 3] = [0.15, 0.5, 2.0];
const WIDE_SPREAD: f64 = 0.6;
/// A lot keeps its turn unless the next earns this many times as much.
const LENIENCE: f64 = 1.05;
/// What the worth of a lot that goes first is multiplied by.
const FIRST: f64 = 1e12;

#[derive(Clone, Default)]
pub(super) struct Recreate {
    /// The best is last.
    queue: Vec<Turn>,
}

#[derive(Clone, Copy)]
struct Turn {
    lot: u32,
    /// Its worth, with noise, and that for each unit of time.
    appeal: f64,
    rate: f64,
}

impl Recreate {
    /// Tries the `lots`, mostly the firm ones first, and then any that is `forced`. Says whether every
    /// firm order has a place again, and no lot is left in part.
    pub fn run(
        &mut self,
        plan: &mut Plan<'_>,
        lots: &[u32],
        forced: Option<u32>,
        merits: &Merits,
        random: &mut Random,
    ) -> bool {
        let task = plan.task;
        let mut taste = Taste {
            rates: &merits.rates,
            reach: REACH,
            waiting: random.fraction(),
            whim: Some(random.fork()),
        };
        let noise = NOISES[random.below(3)] * (merits.spread / WIDE_SPREAD).clamp(0.3, 1.0);
        let (favours_large, firm_go_first) = (random.below(6) > 0, random.below(4) > 0);

        self.queue.clear();
        for &lot in lots {
            let (worth, is_firm) = (merits.worths[lot as usize], task.lots[lot as usize].is_firm);
            let appeal = if is_firm && firm_go_first {
                FIRST * FIRST * random.fraction()
            } else if forced == Some(lot) || worth == 0.0 && random.below(2) == 0 {
                FIRST
            } else {
                worth * if favours_large { worth } else { 1.0 } * (1.0 + noise * random.fraction())
            };
            match next_place(plan, lot, &mut taste) {
                Some((_, time)) => self.queue.push(Turn { lot, appeal, rate: appeal / time }),
                // A detour may yet make room for it.
                None if is_firm => self.queue.push(Turn { lot, appeal, rate: 0.0 }),
                None if plan.is_started(lot) && !plan.reject(lot) => return false,
                None => {}
            }
        }
        self.queue.sort_unstable_by(|first, second| first.rate.total_cmp(&second.rate));

        while let Some(Turn { lot, appeal, .. }) = self.queue.pop() {
            if let Some((place, time)) = next_place(plan, lot, &mut taste) {
                let rate = appeal / time;
                if self.queue.last().is_some_and(|next| next.rate > LENIENCE * rate) {
                    let turn = self.queue.partition_point(|other| other.rate < rate);
                    self.queue.insert(turn, Turn { lot, appeal, rate });
                    continue;
                }
                plan.insert(place);
                if plan.complete(lot, &mut taste) {
                    continue;
                }
            }
            if task.lots[lot as usize].is_firm || !plan.reject(lot) {
                return false;
            }
        }
        true
    }
}

/// The place for a lot's next order, and about the time that all its missing orders would take.
fn next_place<'a>(
    plan: &mut Plan<'a>,
    lot: u32,
    taste: &mut Taste<'_>,
) -> Option<(Place<'a>, f64)> {
    let task = plan.task;
    let mut missing = task.members(lot).iter().filter(|&&order| !plan.is_placed(order));
    let next = *missing.next()?;
    let others: i64 = missing.map(|&order| task.least_time_of(order)).sum();
    let place = plan.cheapest(task.open_windows(next), taste)?;
    Some((place, place.time.max(0.0) + others as f64 + 0.5))
}
