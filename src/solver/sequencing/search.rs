//! The search from its first plan to its last.
//!
//! It goes in rounds, on two threads. One anneals. The other lowers the bound while that pays, and
//! otherwise anneals too. Each does a set amount of work and they only meet between rounds, so the plan
//! does not depend on how many cores there are.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::anneal::Annealer;
use super::bound::{self, OrderPrices};
use super::plan::{Plan, Score};
use super::problem::Sequences;
use super::task::{Task, Worth};
use super::worker::Worker;
use super::{exact, greedy};
use crate::solver::limits::{Search, Stop, Watch};

/// The first round has at least this many moves. Each is twice as long as the last, up to so many for
/// each lot and so many in all.
const FEWEST_MOVES: usize = 2000;
const MOST_MOVES_EACH: usize = 1000;
const MOST_MOVES: usize = 200_000;
/// With no time limit the rounds stay shorter, and the search ends after so many steps for each order
/// with no gain, and sooner in a small or a large book. Once the plan is proven, it spends a tenth of
/// that on changeovers.
const BRIEF_MOVES_EACH: usize = 150;
const PATIENCE_EACH: u64 = 350_000;
const SMALL: u64 = 50;
const MOST_PATIENCE: u64 = 100_000_000;
/// The roughness for a plan that is proven, and the most for any.
const TIDYING: f64 = 0.02;
const ROUGHEST: f64 = 0.45;
/// The bound does this much work for each step of the annealing beside it.
const CELLS_IN_A_STEP: u64 = 4;
/// A gap of more than this part of the plan is too wide to be worth most of a core.
const FAR_OFF: u64 = 8;

pub(crate) struct Found {
    pub sequences: Sequences,
    pub achieved: Worth,
    /// No plan has more of the first worth. None with as much as this plan has more of the second.
    pub bound: Worth,
    /// Why the search ended, unless the plan is proven.
    pub stop: Option<Stop>,
}

/// The best plan for `task` that can be found within `limits`. It is no worse than `start`, which is
/// on time and has every firm order.
pub(crate) fn search(task: &Task<'_>, start: &Sequences, limits: Search<'_>) -> Found {
    if let Some(reduced) = task.reduce().filter(|_| task.total()[1] == 0) {
        let found = reduced.instance.best(&reduced.worths(task, 0), limits);
        let sequences = reduced.sequences(task, &found.accepted);
        return Found {
            sequences,
            achieved: [found.achieved, 0],
            bound: [found.bound, 0],
            stop: found.stop,
        };
    }
    let ends_without_gain = limits.ends_without_gain;
    let mut watch = Watch::new(limits, 0);
    let first = Worker::new(Annealer::new(Plan::new(task, start)));
    let second = Second { worker: first.clone(), prices: None, rest: 0, next_rest: 1 };
    let mut searcher = Searcher { task, first, second, bound: task.total(), ends_without_gain };
    let stop = searcher.run(&mut watch).err();

    let mut plan = Plan::new(task, &searcher.first.best);
    if task.is_last_step {
        greedy::send_home(&mut plan);
        greedy::fill(&mut plan, &mut (0..task.lots.len() as u32).collect::<Vec<_>>());
    }
    let bound = searcher.bound;
    Found {
        sequences: plan.sequences(),
        achieved: plan.worth,
        bound,
        stop: stop.filter(|_| plan.worth != bound),
    }
}

struct Searcher<'a> {
    task: &'a Task<'a>,
    first: Worker<'a>,
    second: Second<'a>,
    bound: Worth,
    ends_without_gain: bool,
}

/// The second thread.
struct Second<'a> {
    worker: Worker<'a>,
    prices: Option<OrderPrices<'a>>,
    /// For how many more rounds the bound rests, and for how many it will the next time that it gains little.
    rest: u32,
    next_rest: u32,
}

impl Searcher<'_> {
    /// Ends with why, unless the plan is proven. Only `watch` looks at the time.
    fn run(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        if !self.is_proven() {
            watch.report(self.first.score.0[0], self.bound[0])?;
            self.prove_or_bound(watch)?;
        }
        let (simple_bound, lots, orders) =
            (self.bound[0], self.task.lots.len(), self.task.orders().len() as u64);
        let patience = (PATIENCE_EACH * orders * orders.min(SMALL) / SMALL).min(MOST_PATIENCE);
        let mut moves = FEWEST_MOVES.min(20 * lots).max(2 * lots);
        let (mut last_gain, mut steps_of_a_move) = (watch.work, 300);

        while !is_finished(self.task, self.first.score, self.bound) {
            let (worth, work) = (self.first.score.0, watch.work);
            self.set_roughness(simple_bound);
            self.round(moves, moves as u64 * steps_of_a_move, watch)?;
            steps_of_a_move = (watch.work - work) / moves as u64;

            if self.first.score.0 > worth {
                last_gain = watch.work;
            }
            let is_brief = self.ends_without_gain || self.is_proven();
            let longest =
                (lots * if is_brief { BRIEF_MOVES_EACH } else { MOST_MOVES_EACH }).min(MOST_MOVES);
            // A longer round may still gain, however long the short ones have not.
            let (idle, is_exhausted) =
                (watch.work - last_gain, self.ends_without_gain && moves >= longest);
            if self.is_proven() && idle > patience / 10 || is_exhausted && idle > patience {
                return Err(Stop::NoGain);
            }
            moves = (2 * moves).min(longest).max(2 * lots);
        }
        Ok(())
    }

    fn set_roughness(&mut self, simple_bound: u64) {
        let achieved = self.first.score.0[0];
        let share = (simple_bound - achieved) as f64 / achieved.max(1) as f64;
        self.first.roughness =
            if achieved == self.bound[0] { TIDYING } else { share.min(ROUGHEST) };
        self.second.worker.roughness = self.first.roughness;
    }

    fn prove_or_bound(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        if let Some(sequences) = exact::solve(self.task, watch)? {
            let score = Plan::new(self.task, &sequences).score();
            self.first.learn(&sequences, score);
            self.bound = score.0;
            return Ok(());
        }
        let [achieved, second] = self.first.score.0;
        if second < self.bound[1] {
            self.bound[1] = bound::by_spans(self.task, 1, second, watch).0;
        }
        if achieved < self.bound[0] {
            let (bound, charges) = bound::by_spans(self.task, 0, achieved, watch);
            self.bound[0] = bound;
            self.second.prices = OrderPrices::new(self.task, &charges);
        }
        watch.report(achieved, self.bound[0])
    }

    fn is_proven(&self) -> bool {
        self.first.score.0 == self.bound
    }

    /// Each thread makes so many `moves`, or does the work of so many `steps`.
    fn round(&mut self, moves: usize, steps: u64, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let Self { task, first, second, bound, .. } = self;
        let (is_halted, achieved, known) = (AtomicBool::new(false), first.score.0[0], *bound);
        second.worker.learn(&first.best, first.score);
        let mut help = || second.round(moves, steps, [achieved, known[0]], &is_halted);

        let (has_helper, outcome) = thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, &mut help).ok();
            let annealed = first.round(moves, |steps, score| {
                watch.note(score.0[0], known[0]);
                match watch.spend(steps as usize) {
                    Err(stop) => Break(Some(stop)),
                    Ok(()) if is_finished(task, score, known) => Break(None),
                    Ok(()) => Continue(()),
                }
            });
            let mut outcome = annealed
                .break_value()
                .or_else(|| watch.report(first.score.0[0], known[0]).err().map(Some));
            while let (None, Some(false)) =
                (outcome, helper.as_ref().map(|helper| helper.is_finished()))
            {
                thread::park_timeout(Duration::from_micros(300));
                outcome = watch.report(first.score.0[0], known[0]).err().map(Some);
            }
            is_halted.store(outcome.is_some(), Ordering::Relaxed);
            (helper.is_some(), outcome)
        });
        if !has_helper {
            help();
        }

        // How far a halted thread had come is chance, which only a time limit may bring into the plan.
        if matches!(outcome, None | Some(Some(Stop::TimeLimit))) {
            first.learn(&second.worker.best, second.worker.score);
            bound[0] =
                second.prices.as_ref().map_or(bound[0], |prices| prices.bound().min(bound[0]));
        }
        match outcome {
            Some(stop) => stop.map_or(Ok(()), Err),
            None => watch.report(first.score.0[0], bound[0]),
        }
    }
}

impl Second<'_> {
    fn round(
        &mut self,
        moves: usize,
        steps: u64,
        [achieved, bound]: [u64; 2],
        is_halted: &AtomicBool,
    ) {
        let go_on = || if is_halted.load(Ordering::Relaxed) { Break(()) } else { Continue(()) };
        let prices = self
            .prices
            .as_mut()
            .filter(|prices| self.rest == 0 && !prices.is_spent() && achieved < bound);
        let Some(prices) = prices else {
            self.rest = self.rest.saturating_sub(1);
            self.worker.annealer.reseed();
            let _: ControlFlow<()> = self.worker.round(moves, |_, _| go_on());
            return;
        };

        let (before, tries) = (prices.bound(), (steps * CELLS_IN_A_STEP).div_ceil(prices.cells));
        for _ in 0..tries {
            if go_on().is_break() || prices.is_spent() || prices.bound() <= achieved {
                break;
            }
            prices.step(achieved);
        }
        let (gain, gap) = (before - prices.bound(), prices.bound().saturating_sub(achieved));
        if tries >= 50 && gain <= gap / 30 || gap > achieved / FAR_OFF {
            self.rest = self.next_rest;
            self.next_rest = self.next_rest.saturating_mul(2);
        }
    }
}

/// Whether a plan is proven, and there is nothing to tidy.
fn is_finished(task: &Task<'_>, (worth, away, leads): Score, bound: Worth) -> bool {
    worth == bound
        && !(task.is_last_step && (away.0 > 0 || leads.0 > 0 && task.problem.has_changeovers()))
}
