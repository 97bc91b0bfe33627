//! The search from its first plan to its last.
//!
//! It goes in rounds, on two threads. Each anneals or lowers the bound, whichever is likelier to pay. Each
//! does a set amount of work and they only meet between rounds, so the plan does not depend on how many
//! cores there are.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::anneal::{Annealer, Merits};
use super::bound::{self, Prover};
use super::breeder::Breeder;
use super::dispatch::dispatch;
use super::plan::{Plan, Score};
use super::problem::Sequences;
use super::task::{Task, Worth};
use super::worker::{Role, Worker};
use super::{exact, greedy, narrow};
use crate::solver::limits::{Search, Stop, Watch};

/// With no time limit, the search ends after so many steps for each order with no gain, and sooner in a
/// small or a large book. Once the plan is proven, it spends a tenth of that on changeovers.
const PATIENCE_EACH: u64 = 350_000;
const SMALL: u64 = 50;
const MOST_PATIENCE: u64 = 100_000_000;
/// The roughness for a plan that is proven, and the most for any.
const TIDYING: f64 = 0.02;
const ROUGHEST: f64 = 0.45;
/// With a gap of less than this share of the plan, branching is worth most of both cores. With more than
/// the second, it is worth one only while a round takes this share off the gap.
const NEAR: f64 = 0.006;
const FAR_OFF: f64 = 0.02;
const LEAST_PROGRESS: f64 = 0.03;
const LONGEST_REST: u32 = 8;
/// The prices need some rounds before they gain at all.
const FIRST_TURNS: u32 = 16;
/// While both branch, the first still anneals once in so many rounds.
const BREEDING_TURN: u32 = 6;
/// A round has about so many steps for each order, or in a large book as many as the last run took.
const STEPS_EACH: u64 = 15_000;
const MOST_STEPS: u64 = 5_000_000;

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
    let mut searcher = Searcher::new(task, start, limits.ends_without_gain);
    let stop = searcher.run(&mut Watch::new(limits, 0)).err();

    let mut plan = Plan::new(task, &searcher.breeder.best.sequences);
    if task.is_last_step {
        greedy::send_home(&mut plan);
        greedy::fill(&mut plan, &(0..task.lots.len() as u32).collect::<Vec<_>>());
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
    breeder: Breeder<'a>,
    /// The second is the first to lower the bound.
    workers: [Worker<'a>; 2],
    bound: Worth,
    ends_without_gain: bool,
    /// The steps of the next round.
    steps: u64,
    /// For how many more rounds the bound rests, and for how many it will the next time that it gains little.
    rest: u32,
    next_rest: u32,
}

impl<'a> Searcher<'a> {
    fn new(task: &'a Task<'a>, start: &'a Sequences, ends_without_gain: bool) -> Self {
        let (merits, mut plan) = (Merits::new(task), Plan::new(task, start));
        greedy::fill(&mut plan, &merits.ranked());
        let mut first = Annealer::new(&plan, merits);
        let second = first.fork();
        Self {
            task,
            breeder: Breeder::new(task, start, plan.scored()),
            workers: [first, second].map(|annealer| Worker { annealer, prover: None }),
            bound: task.total(),
            ends_without_gain,
            steps: 0,
            rest: 0,
            next_rest: 1,
        }
    }

    fn achieved(&self) -> Worth {
        self.breeder.best.worth()
    }

    /// Ends with why, unless the plan is proven. Only `watch` looks at the time.
    fn run(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        if self.achieved() != self.bound {
            watch.report(self.achieved()[0], self.bound[0])?;
            self.solve_or_price(watch)?;
        }
        let (simple_bound, orders) = (self.bound[0], self.task.orders().len() as u64);
        let patience = (PATIENCE_EACH * orders * orders.min(SMALL) / SMALL).min(MOST_PATIENCE);
        let (mut last_gain, mut rounds) = (watch.work, 0);

        while !is_finished(self.task, self.breeder.best.score, self.bound) {
            let worth = self.achieved();
            let share = (simple_bound - worth[0]) as f64 / worth[0].max(1) as f64;
            self.breeder.roughness =
                if worth[0] == self.bound[0] { TIDYING } else { share.min(ROUGHEST) };
            self.take_turn(rounds, watch)?;
            rounds += 1;

            if self.achieved() > worth {
                last_gain = watch.work;
            }
            let idle = watch.work - last_gain;
            if self.achieved() == self.bound && idle > patience / 10
                || self.ends_without_gain && idle > patience
            {
                return Err(Stop::NoGain);
            }
        }
        Ok(())
    }

    /// Solves a tiny task outright, or one with narrow windows. For any other, it prices line time, for a bound and a plan.
    fn solve_or_price(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let task = self.task;
        let solved = match exact::solve(task, watch)? {
            None => narrow::solve(task, watch)?,
            solved => solved,
        };
        if let Some(sequences) = solved {
            let plan = Plan::new(task, &sequences);
            self.bound = plan.worth;
            self.breeder.learn(plan.scored());
            return Ok(());
        }
        if self.achieved()[1] < self.bound[1] {
            self.bound[1] = bound::price_time(task, 1, watch).bound;
        }
        if self.achieved()[0] < self.bound[0] {
            let prices = bound::price_time(task, 0, watch);
            self.bound[0] = prices.bound;
            watch.report(self.achieved()[0], self.bound[0])?;

            self.workers.iter_mut().for_each(|worker| worker.annealer.set_rates(&prices.rates));
            self.workers[1].prover = Prover::new(task, &prices.charges);
            if let Some(mut plan) = greedy::mend(task, &dispatch(task, &prices, watch)) {
                greedy::fill(&mut plan, &self.workers[0].annealer.merits.ranked());
                self.breeder.learn(plan.scored());
            }
        }
        watch.report(self.achieved()[0], self.bound[0])
    }

    /// The gap, as a share of the plan. The last unit does not count, since it may be only rounding.
    fn gap(&self) -> f64 {
        (self.bound[0] - self.achieved()[0]).saturating_sub(1) as f64
            / self.achieved()[0].max(1) as f64
    }

    /// Gives each thread its role for a round, and lets the bound rest when it does not pay.
    fn take_turn(&mut self, turn: u32, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let (gap, bound, work) = (self.gap(), self.bound[0], watch.work);
        let (is_near, is_awake) = (gap < NEAR, self.rest == 0 && self.achieved()[0] < bound);
        let [first, second] = &mut self.workers;
        if let Some(prover) = second.prover.as_mut().filter(|_| is_near) {
            prover.share(&mut first.prover);
        }
        let role = |worker: &Worker<'_>, is_wanted: bool| match &worker.prover {
            Some(prover) if is_wanted && !prover.is_spent() => Role::Prove,
            _ => Role::Breed,
        };
        let roles =
            [role(first, is_awake && !turn.is_multiple_of(BREEDING_TURN)), role(second, is_awake)];
        self.steps = self.steps.max((STEPS_EACH * self.task.orders().len() as u64).min(MOST_STEPS));
        self.round(roles, watch)?;
        if !self.breeder.has_population() {
            self.steps = watch.work - work;
        }

        let progress = (bound - self.bound[0]) as f64 / (bound - self.achieved()[0]) as f64;
        if self.rest > 0 {
            self.rest -= 1;
        } else if self.task.orders().len() as u64 > SMALL
            && self.breeder.has_population()
            && self.gap() > FAR_OFF
            && progress < LEAST_PROGRESS
            && turn >= FIRST_TURNS
        {
            self.rest = self.next_rest;
            self.next_rest = (2 * self.next_rest).min(LONGEST_REST);
        }
        Ok(())
    }

    fn round(&mut self, roles: [Role; 2], watch: &mut Watch<'_>) -> Result<(), Stop> {
        let (mut achieved, known, steps) = (self.achieved()[0], self.bound, self.steps);
        let Self { task, breeder, workers: [first, second], .. } = self;
        let (is_halted, mut plans, mut others) = (AtomicBool::new(false), Vec::new(), Vec::new());
        let mut help = || {
            let go_on =
                |_, _: &_| if is_halted.load(Ordering::Relaxed) { Break(()) } else { Continue(()) };
            others = second.work(roles[1], steps, breeder, go_on).0;
        };

        let (has_helper, outcome) = thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, &mut help).ok();
            let worked;
            (plans, worked) = first.work(roles[0], steps, breeder, |steps, plan| {
                achieved = achieved.max(plan.worth()[0]);
                watch.note(achieved, known[0]);
                match watch.spend(steps as usize) {
                    Err(stop) => Break(Some(stop)),
                    Ok(()) if is_finished(task, plan.score, known) => Break(None),
                    Ok(()) => Continue(()),
                }
            });
            let mut outcome = worked.break_value();
            while outcome.is_none() && helper.as_ref().is_some_and(|helper| !helper.is_finished()) {
                thread::park_timeout(Duration::from_micros(200));
                outcome = watch.report(achieved, known[0]).err().map(Some);
            }
            is_halted.store(outcome.is_some(), Ordering::Relaxed);
            (helper.is_some(), outcome)
        });
        if !has_helper && outcome.is_none() {
            help();
        }

        // How far a halted thread had come is chance, which only a time limit may bring into the plan.
        plans.into_iter().for_each(|plan| breeder.learn(plan));
        if matches!(outcome, None | Some(Some(Stop::TimeLimit))) {
            others.into_iter().for_each(|plan| breeder.learn(plan));
            let shares =
                self.workers.iter().filter_map(|worker| Some(worker.prover.as_ref()?.bound()));
            self.bound[0] =
                shares.max().map_or(known[0], |bound| bound.clamp(self.achieved()[0], known[0]));
        }
        match outcome {
            Some(stop) => stop.map_or(Ok(()), Err),
            None => watch.report(self.achieved()[0], self.bound[0]),
        }
    }
}

/// Whether a plan is proven, and there is nothing to tidy.
fn is_finished(task: &Task<'_>, (worth, away, leads): Score, bound: Worth) -> bool {
    worth == bound
        && !(task.is_last_step && (away.0 > 0 || leads.0 > 0 && task.problem.has_changeovers()))
}
