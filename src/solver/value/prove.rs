//! Learns how much every better plan must lose before and after each order.
//!
//! A sweep drops a state once its loss, with what is unavoidable on the far side, leaves it no chance
//! of beating the best plan. If it must also drop states for lack of room, it drops those with the
//! most loss, and the least such loss limits what it proves. Most loss arises near the two ends of a
//! book, where there are few orders to choose from, so a sweep from each end soon accounts for nearly
//! all of it. A sweep that never lacks room has seen every better plan.

use super::prices::Worth;
use super::states::{States, Tariff};
use super::sweep::{Direction, Step, steps};
use super::{Effort, Solver, Watch};

/// More than any loss, and safe to add to one.
const ENDLESS: Worth = Worth::MAX / 4;

/// Lower bounds on the loss of any plan that is better than the best.
pub(super) struct Unavoidable {
    /// Entry `k` is for the items before `k`.
    before: Vec<Worth>,
    /// Entry `k` is for the items from `k` on.
    from: Vec<Worth>,
}

impl Unavoidable {
    pub fn new(length: usize) -> Self {
        Self { before: vec![0; length + 1], from: vec![0; length + 1] }
    }

    /// The loss in the items that a sweep has yet to meet after `item`.
    #[inline]
    pub fn beyond(&self, item: usize, direction: Direction) -> Worth {
        match direction {
            Direction::Forward => self.from[item + 1],
            Direction::Backward => self.before[item],
        }
    }

    /// Notes a loss in the items that a sweep has met, `item` among them.
    fn raise(&mut self, item: usize, direction: Direction, loss: Worth) {
        let known = match direction {
            Direction::Forward => &mut self.before[item + 1],
            Direction::Backward => &mut self.from[item],
        };
        *known = loss.max(*known);
    }

    fn total(&self) -> Worth {
        self.before.iter().zip(&self.from).map(|(before, from)| before + from).max().unwrap_or(0)
    }
}

impl Solver<'_> {
    /// Sweeps from each end. Says whether both had all the work that they could use.
    pub(super) fn prove(&mut self, effort: Effort, watch: &mut Watch<'_>) -> bool {
        let mut had_enough_work = true;
        for direction in [Direction::Backward, Direction::Forward] {
            if self.is_over(watch) {
                break;
            }
            let last_work = watch.work.saturating_add(effort.work);
            self.sweep_exactly(direction, effort.states, last_work, watch);
            had_enough_work &= watch.work < last_work;
            self.best.bound_by(self.prices.bound_after(self.unavoidable.total()));
        }
        had_enough_work
    }

    fn sweep_exactly(
        &mut self,
        direction: Direction,
        room: usize,
        last_work: u64,
        watch: &mut Watch<'_>,
    ) {
        let spare = self.prices.spare(self.best.value);
        let mut front = Front { states: States::new(), least: 0, dropped: ENDLESS };
        let mut is_live = true;
        for step in steps(self.items, self.prices, &self.best.accepted, direction) {
            let item = step.choice.item;
            if is_live {
                let work =
                    front.advance(&step, spare - self.unavoidable.beyond(item, direction), room);
                is_live = watch.spend(work).is_ok()
                    && front.least < ENDLESS
                    && watch.work < last_work
                    && front.states.collect();
            }
            // Loss never falls, so what held where a sweep gave up holds for the rest of the way.
            self.unavoidable.raise(item, direction, front.least.min(front.dropped));
        }
        if is_live && let Some(last) = front.states.iter().next_back() {
            let mut plan = self.best.accepted.clone();
            front.states.apply(last, &mut plan);
            self.best.offer(self.items, plan);
            self.best.bound_by(self.prices.bound_after(front.dropped));
        }
    }
}

/// The states of an exact sweep.
struct Front {
    states: States,
    /// At most the loss of any live state, and endless if none is left.
    least: Worth,
    /// At most the loss of any state that was dropped for lack of room.
    dropped: Worth,
}

impl Front {
    /// Takes a step, after which a state may have lost at `most` so much. Returns the work it took.
    fn advance(&mut self, step: &Step, most: Worth, room: usize) -> usize {
        let most = most.min(self.dropped - 1);
        let tariff = &step.tariff;
        let is_raised = self.states.raise_to(step.floor);
        let mut work = 0;
        if step.flip_loss < 0 || self.least + step.flip_loss <= most {
            self.least = ENDLESS;
            self.states.branch(step.choice, |state| {
                let loss = tariff.loss(state);
                self.least = self.least.min(loss);
                loss <= most
            });
            work = 2 * self.states.len();
            if self.states.len() > room {
                self.drop_worse_half(tariff);
            }
        } else if self.states.follow(step.choice) || is_raised || step.is_repriced {
            self.least =
                self.states.iter().map(|state| tariff.loss(state)).min().unwrap_or(ENDLESS);
            work = self.states.len() / 4;
        }
        if self.least > most || self.states.len() == 0 {
            self.least = ENDLESS;
        }
        work
    }

    fn drop_worse_half(&mut self, tariff: &Tariff) {
        let stride = self.states.len() / 512 + 1;
        let mut sample: Vec<Worth> =
            self.states.iter().step_by(stride).map(|state| tariff.loss(state)).collect();
        let middle = sample.len() / 2;
        let (_, &mut median, _) = sample.select_nth_unstable(middle);
        self.states.list_mut().retain(|&state| tariff.loss(state) < median);
        self.dropped = median;
    }
}
