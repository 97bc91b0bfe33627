//! The long part of the search, which goes in rounds on two threads.
//!
//! Each thread improves the plan or lowers the bound, whichever is likelier to pay. Each does a set amount of
//! work and they only meet between rounds, so the plan does not depend on how many cores there are.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::bound::{ChangeoverCuts, Prover};
use super::improve::{Annealer, Finds, Memetic, Turn};
use super::incumbent::Incumbent;
use super::meter::Meter;
use super::model::{Purpose, Schedule, Score, Sequences, Weights};
use super::parameters::rounds::*;
use super::statistics::{Method, Tuning};
use super::worker::{Role, Worker};
use crate::solver::limits::{Stop, Watch};
use crate::solver::random::Random;

pub(super) struct Rounds<'r, 'a, 't> {
    incumbent: &'r mut Incumbent<'t>,
    memetic: Memetic<'a>,
    /// The second starts with the cuts and the prover. The first gets a prover only when they share a tree.
    workers: [Worker<'a>; 2],
    played: u32,
    /// The steps of the next round.
    steps: u64,
    /// The steps that the bound has had.
    proving: u64,
    /// For how many more rounds the bound rests, and for how many it will the next time that it gains little.
    rest: u32,
    next_rest: u32,
}

impl<'r, 'a, 't: 'a> Rounds<'r, 'a, 't> {
    pub fn new(
        incumbent: &'r mut Incumbent<'t>,
        start: &Sequences,
        weights: &'a Weights,
        prover: Option<Prover<'a>>,
        tuning: Tuning,
    ) -> Self {
        let task = incumbent.task;
        let mut random = Random::new(tuning.seed);
        let is_brief = matches!(task.purpose, Purpose::Repair | Purpose::Probe);
        let is_affordable = !is_brief || task.orders().len() <= MOST_ORDERS_TO_PROVE_BRIEFLY;
        let wants_cuts = incumbent.most < incumbent.bound[0]
            && task.ceiling.is_none()
            && tuning.uses(Method::ChangeoverCuts)
            && is_affordable;
        let cuts = if wants_cuts { ChangeoverCuts::new(task) } else { None };
        let prover = if is_affordable { prover } else { None };
        let full = Schedule::new(task, &incumbent.best.sequences);
        let mut worker = |cuts, prover| Worker {
            annealer: Annealer::new(&full, weights, random.fork()),
            cuts,
            prover,
            pricing_steps: 0,
        };
        let workers = [worker(None, None), worker(cuts, prover)];
        let memetic = Memetic::new(incumbent, start, tuning, random);
        let rest = if task.ceiling.is_some() { ROUNDS_BEFORE_PRICING_LATENESS } else { 0 };
        Self { incumbent, memetic, workers, played: 0, steps: 0, proving: 0, rest, next_rest: 1 }
    }

    /// `Ok` means that nothing is left to gain. Only `watch` looks at the time.
    pub fn run(&mut self, ends_without_gain: bool, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let mut record = self.incumbent.best.score;
        let mut last_gain = watch.work;
        while !self.incumbent.is_final(self.incumbent.best.score) {
            self.take_turn(watch)?;
            let Incumbent { task, bound, .. } = *self.incumbent;
            if task.purpose == Purpose::Probe && bound != task.total() {
                return Err(Stop::NoGain);
            }
            if self.has_gained_on(record) {
                record = self.incumbent.best.score;
                last_gain = watch.work;
            }
            if self.may_give_up(ends_without_gain) && watch.work - last_gain > self.patience() {
                return Err(Stop::NoGain);
            }
        }
        Ok(())
    }

    /// A task that needs all its groups goes on for as long as they might fit.
    fn may_give_up(&self, ends_without_gain: bool) -> bool {
        let Incumbent { task, bound, .. } = *self.incumbent;
        match task.purpose {
            Purpose::All => bound != task.total(),
            Purpose::Probe => true,
            _ => ends_without_gain || self.incumbent.is_proven(),
        }
    }

    /// For how many steps it goes on with no gain.
    fn patience(&self) -> u64 {
        let orders = self.incumbent.task.orders().len() as u64;
        let usual = (PATIENCE_EACH * orders * orders.min(SMALL) / SMALL).min(MOST_PATIENCE);
        if self.incumbent.task.purpose == Purpose::Probe {
            return usual.min(PROBE_PATIENCE);
        } else if self.memetic.is_warm {
            return usual.min(WARM_PATIENCE);
        }
        let (patience, tidying) = if self.memetic.uses_campaigns {
            (CAMPAIGN_PATIENCE * usual as f64, TIDYING_WITH_CAMPAIGNS)
        } else {
            (usual as f64, TIDYING)
        };
        let share = if self.incumbent.is_proven() { tidying } else { 1.0 };
        (share * patience) as u64
    }

    /// Whether the best plan is better than the `record` by more than a trifle.
    fn has_gained_on(&self, record: Score) -> bool {
        let best = self.incumbent.best.score;
        if self.incumbent.is_proven() {
            let saved = (record.setup_time() - best.setup_time()) as f64;
            return best.gains_on(record) || saved > LEAST_TIDYING * record.setup_time() as f64;
        }
        let gap = self.incumbent.bound[0].saturating_sub(record.worth[0]) as f64;
        let trifle = (LEAST_GAIN_ON_GAP * gap).min(LEAST_GAIN * self.incumbent.stake());
        let raised = best.worth[0].saturating_sub(record.worth[0]);
        best.gains_on(record) && (raised == 0 || raised as f64 >= trifle)
    }

    /// Plays one round, and sets the length of the next.
    fn take_turn(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let bound_before = self.incumbent.bound[0];
        let work_before = watch.work;
        let orders = self.incumbent.task.orders().len() as u64;
        // Neither thread should wait for the other, and a set of prices cannot be cut short.
        let pricing = self.workers[0].pricing_steps.max(self.workers[1].pricing_steps);
        self.steps = self.steps.max((STEPS_EACH * orders).min(MOST_STEPS)).max(pricing);
        let roles = self.roles();
        self.play(roles, watch)?;
        self.played += 1;
        if matches!(roles[1], Role::Prove) {
            self.proving += self.steps;
        }
        // The bound gets as long as the improving has taken.
        if !self.memetic.has_population() || self.memetic.uses_campaigns {
            self.steps = watch.work - work_before;
        }
        self.rest_if_stalled(bound_before);
        Ok(())
    }

    /// Lets the bound rest after a round in which it gained little, and for longer each time.
    fn rest_if_stalled(&mut self, bound_before: u64) {
        let orders = self.incumbent.task.orders().len() as u64;
        let lowered = bound_before.saturating_sub(self.incumbent.bound[0]);
        let progress =
            lowered as f64 / bound_before.saturating_sub(self.incumbent.achieved()) as f64;
        let is_stalled = self.incumbent.gap() > FAR_GAP && progress < LEAST_PROGRESS;
        if self.rest > 0 {
            self.rest -= 1;
        } else if orders > SMALL
            && is_stalled
            && self.proving >= FIRST_STEPS
            && !self.workers[1].has_cuts_to_do()
        {
            self.rest = self.next_rest;
            self.next_rest = (2 * self.next_rest).min(LONGEST_REST);
        }
    }

    fn roles(&mut self) -> [Role; 2] {
        let is_awake = self.rest == 0 && self.incumbent.most < self.incumbent.bound[0];
        let [first, second] = &mut self.workers;
        if let Some(prover) = &mut second.prover
            && self.incumbent.gap() < NEAR_GAP
        {
            prover.share(&mut first.prover);
        }
        let is_improvers_turn = self.played.is_multiple_of(IMPROVING_ONE_IN);
        let first_proves = is_awake && !is_improvers_turn && first.has_prices_to_do();
        let second_proves = is_awake && (second.has_cuts_to_do() || second.has_prices_to_do());
        let improve = |index, of| Role::Improve(Turn { index, of });
        match (first_proves, second_proves) {
            (true, true) => [Role::Prove, Role::Prove],
            (true, false) => [Role::Prove, improve(0, 1)],
            (false, true) => [improve(0, 1), Role::Prove],
            (false, false) => [improve(0, 2), improve(1, 2)],
        }
    }

    /// Runs both workers, the second on a thread of its own if one can be had, and takes in what they found.
    fn play(&mut self, roles: [Role; 2], watch: &mut Watch<'_>) -> Result<(), Stop> {
        self.memetic.prepare(self.incumbent);
        let Self { incumbent, memetic, workers: [first, second], steps, .. } = self;
        let known = &**incumbent;
        let mut achieved = known.achieved();
        let is_halted = AtomicBool::new(false);
        let mut stop = None;
        let (mut own, mut others) = (Finds::default(), Finds::default());
        let mut help = || {
            let mut observe =
                |_, _| if is_halted.load(Ordering::Relaxed) { Break(()) } else { Continue(()) };
            others = second.work(roles[1], *steps, memetic, known, &mut Meter::new(&mut observe));
        };

        let has_helper = thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, &mut help).ok();
            let mut observe = |steps: u64, score: Score| {
                achieved = achieved.max(score.worth[0]);
                watch.note(achieved, known.bound[0]);
                stop = watch.spend(steps as usize).err();
                if stop.is_some() || known.is_final(score) { Break(()) } else { Continue(()) }
            };
            let mut meter = Meter::new(&mut observe);
            own = first.work(roles[0], *steps, memetic, known, &mut meter);
            let mut is_stopped = meter.is_stopped;
            while !is_stopped && helper.as_ref().is_some_and(|helper| !helper.is_finished()) {
                thread::park_timeout(Duration::from_micros(200));
                stop = watch.report(achieved, known.bound[0]).err();
                is_stopped = stop.is_some();
            }
            is_halted.store(is_stopped, Ordering::Relaxed);
            helper.is_some()
        });
        let is_halted = is_halted.load(Ordering::Relaxed);
        if !has_helper && !is_halted {
            help();
        }

        // How far a halted thread had come is chance, which only a time limit may bring into the plan.
        let trusts_helper = !is_halted || stop == Some(Stop::TimeLimit);
        if trusts_helper {
            own.append(others);
        }
        self.memetic.learn(own, self.incumbent);
        if trusts_helper {
            self.learn_bounds();
        }
        if let Some(stop) = stop {
            return Err(stop);
        }
        watch.report(self.incumbent.achieved(), self.incumbent.bound[0])
    }

    fn learn_bounds(&mut self) {
        if let Some(cuts) = &self.workers[1].cuts {
            self.incumbent.lower(cuts.bound, Method::ChangeoverCuts);
        }
        // Each prover has its own share of the plans.
        let provers = self.workers.iter().filter_map(|worker| worker.prover.as_ref());
        if let Some(prover) = provers.max_by_key(|prover| prover.bound()) {
            self.incumbent.lower(prover.bound(), prover.methods().0);
        }
    }
}
