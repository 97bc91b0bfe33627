//! Decides which runs of annealing a round has, and which plans they start from.
//!
//! A small book has a population, and each run starts from a cross of two of its plans. When it has stopped
//! gaining, a larger one grows afresh. A large book has one plan. Each round anneals all its stretches, and
//! for longer than the last.

use super::Cooling;
use super::annealer::{Annealer, Run};
use super::campaigns::{self, Aim};
use super::decomposition::Decomposition;
use super::population::Population;
use crate::solver::portable::power;
use crate::solver::random::Random;
use crate::solver::sequencing::incumbent::Incumbent;
use crate::solver::sequencing::meter::Meter;
use crate::solver::sequencing::model::{Purpose, Schedule, Scored, Sequences, Task, Weights};
use crate::solver::sequencing::parameters::memetic::*;
use crate::solver::sequencing::statistics::{Method, Tuning};

/// What a thread has found in a round.
#[derive(Default)]
pub(crate) struct Finds {
    pub plans: Vec<(Scored, Method)>,
    /// Better sequences for some stretches.
    stretches: Vec<(usize, Sequences)>,
}

/// A thread's place among those that anneal in a round.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub index: usize,
    pub of: usize,
}

pub(crate) struct Memetic<'a> {
    task: &'a Task<'a>,
    /// The plan that founders grow from.
    seed: Sequences,
    tuning: Tuning,
    random: Random,
    pub uses_campaigns: bool,
    /// Whether it starts from a plan that is nearly right.
    pub is_warm: bool,
    population: Option<Population<'a>>,
    decomposition: Option<Decomposition<'a>>,
    rounds: u32,
    /// By what share of the plan the first bound is higher. Changeovers and waits make it so, and they
    /// also make the dips between good plans.
    roughness: f64,
    first_bound: u64,
    aim: Aim,
    /// The share of its usual heat that this round has.
    warmth: f64,
}

impl Finds {
    pub fn append(&mut self, other: Self) {
        self.plans.extend(other.plans);
        self.stretches.extend(other.stretches);
    }
}

impl<'a> Memetic<'a> {
    /// `start` is a plan with little but the firm orders.
    pub fn new(
        incumbent: &Incumbent<'a>,
        start: &Sequences,
        tuning: Tuning,
        random: Random,
    ) -> Self {
        let (task, orders) = (incumbent.task, incumbent.task.orders().len());
        let uses_campaigns =
            (task.has_campaigns() || task.ceiling.is_some()) && tuning.uses(Method::Campaigns);
        let capacity = if task.ceiling.is_some() && !task.has_campaigns() {
            LATENESS_POPULATION
        } else if uses_campaigns {
            CAMPAIGN_POPULATION
        } else {
            (orders / ORDERS_FOR_A_MEMBER).clamp(*POPULATION.start(), *POPULATION.end())
        };
        let is_warm = match task.purpose {
            Purpose::Plan => false,
            Purpose::Repair | Purpose::Probe => true,
            Purpose::Most | Purpose::All => {
                start.iter().map(Vec::len).sum::<usize>() as f64 >= WARM_SHARE * orders as f64
            }
        };
        let is_small = orders <= MOST_ORDERS_FOR_A_POPULATION && !is_warm;
        let mut population =
            (is_small && tuning.uses(Method::Population)).then(|| Population::new(task, capacity));
        if !uses_campaigns && let Some(population) = &mut population {
            population.offer(incumbent.best.clone());
        }
        Self {
            task,
            // Ruin and recreate fills the lines itself, and in more ways than a greedy plan would allow.
            seed: if uses_campaigns { &incumbent.best.sequences } else { start }.clone(),
            tuning,
            random,
            uses_campaigns,
            is_warm,
            population,
            decomposition: None,
            rounds: 0,
            roughness: 0.0,
            first_bound: incumbent.bound[0],
            aim: Aim::Worth,
            warmth: 1.0,
        }
    }

    pub fn has_population(&self) -> bool {
        self.population.is_some()
    }

    /// Makes ready for a round.
    pub fn prepare(&mut self, incumbent: &Incumbent<'_>) {
        let achieved = incumbent.achieved();
        let share = self.first_bound.saturating_sub(achieved) as f64 / incumbent.stake();
        self.roughness = if achieved == incumbent.bound[0] {
            LEAST_ROUGHNESS
        } else {
            share.min(MOST_ROUGHNESS)
        };
        let may_all_fit = incumbent.bound == self.task.total() && self.task.ceiling.is_none();
        self.aim = if incumbent.is_proven() {
            self.seed.clone_from(&incumbent.best.sequences);
            Aim::Changeovers
        } else if may_all_fit && self.rounds.is_multiple_of(2) {
            Aim::Fit
        } else {
            Aim::Worth
        };

        if self.is_warm {
            self.warmth = self.random.fraction();
        }

        self.decomposition = self.decompose(&incumbent.best.sequences);
    }

    /// Cuts a `plan` into stretches, if the book is large.
    fn decompose(&mut self, plan: &Sequences) -> Option<Decomposition<'a>> {
        let size = stretch_size(self.task);
        let is_large = self.population.is_none() && self.task.orders().len() > size;
        if !is_large || !self.tuning.uses(Method::Decomposition) {
            return None;
        }
        let share = self.random.fraction();
        // A late pin would make the orders after it cost more.
        let pins_late = self.random.one_in(LATE_PINS_ONE_IN) && !self.task.has_penalties();
        Some(Decomposition::new(self.task, plan, size, share, pins_late))
    }

    /// One thread's share of a round: its stretches, or runs for about so many `steps`.
    pub fn improve(
        &self,
        annealer: &mut Annealer<'a>,
        turn: Turn,
        steps: u64,
        best: &Scored,
        meter: &mut Meter<'_>,
    ) -> Finds {
        let mut finds = Finds::default();
        if let Some(decomposition) = &self.decomposition {
            for number in (turn.index..decomposition.len()).step_by(turn.of) {
                let mut observe = |steps, _| meter.pass_on(steps, best.score);
                let inner = &mut Meter::new(&mut observe);
                if let Some(better) = self.improve_stretch(decomposition, number, annealer, inner) {
                    finds.stretches.push((number, better));
                }
                if meter.is_stopped {
                    break;
                }
            }
            return finds;
        }
        loop {
            let (schedule, run) = match &self.population {
                Some(population) if population.is_full() => {
                    (population.breed(&mut annealer.random), self.design(self.task, &CROSSING, 1.0))
                }
                Some(_) => {
                    (Schedule::new(self.task, &self.seed), self.design(self.task, &FOUNDING, 1.0))
                }
                None => (Schedule::new(self.task, &best.sequences), self.settling(self.task)),
            };
            finds.plans.push(annealer.run(schedule, run, meter));
            if meter.is_stopped || meter.steps >= steps || self.population.is_none() {
                return finds;
            }
        }
    }

    /// Better sequences for a stretch, if it finds any.
    fn improve_stretch(
        &self,
        decomposition: &Decomposition<'_>,
        number: usize,
        whole: &mut Annealer<'_>,
        meter: &mut Meter<'_>,
    ) -> Option<Sequences> {
        let stretch = decomposition.stretch(number);
        let task = stretch.task(self.task);
        if task.groups.is_empty() {
            return None;
        }
        let weights = Weights::new(&task).with_time_prices_of(whole.weights);
        let mut schedule = Schedule::new(&task, &stretch.start);
        let old = schedule.scored();
        let mut annealer = Annealer::new(&schedule, &weights, whole.random.fork());
        let (new, _) = annealer.run(schedule, self.settling(&task), meter);
        (new.score > old.score).then(|| stretch.in_whole(&new.sequences))
    }

    /// The run that settles the best plan, or a stretch of it. Its effort doubles each round, as far as the
    /// size of the book allows.
    fn settling(&self, task: &Task<'_>) -> Run {
        let orders = self.task.orders().len() as f64;
        let doublings = if self.is_warm { self.rounds % WARM_ROUNDS } else { self.rounds };
        let effort = power(2.0, doublings.into()) / orders.sqrt();
        self.design(task, &SETTLING, effort.min(MOST_ORDERS_AT_FULL_EFFORT / orders).min(1.0))
    }

    /// The run for a `recipe`. With less than full `effort` it is shorter, and so starts cooler.
    fn design(&self, task: &Task<'_>, recipe: &Recipe, effort: f64) -> Run {
        let tries_to_fit = self.aim == Aim::Fit && self.tuning.uses(Method::Campaigns);
        let rests = self.is_warm && self.rounds.is_multiple_of(WITHOUT_CAMPAIGNS_ONE_IN);
        let has_campaigns = (self.uses_campaigns || tries_to_fit) && !rests;
        // The local search knows no price for moving a kept order, and its blocks are too short for campaigns.
        let has_local_search = self.is_for_lateness(task)
            && self.aim == Aim::Worth
            && !task.problem.has_kept()
            && !task.has_campaigns()
            && self.tuning.uses(Method::LocalSearch);
        Run {
            campaigns: has_campaigns.then(|| self.campaigns_run(task, recipe, effort)),
            has_local_search,
            ruin_recreate: self.ruin_recreate_cooling(task, recipe, effort),
        }
    }

    fn is_for_lateness(&self, task: &Task<'_>) -> bool {
        task.ceiling.is_some() && self.uses_campaigns
    }

    fn campaigns_run(&self, task: &Task<'_>, recipe: &Recipe, effort: f64) -> campaigns::Run {
        let orders = task.orders().len() as f64;
        let (share, heat) = if self.is_for_lateness(task) {
            let is_crossing = recipe.heat < 1.0;
            (MOVES_FOR_LATENESS, if is_crossing { CROSSING_HEAT_FOR_LATENESS } else { recipe.heat })
        } else {
            ((orders / FEW_ORDERS).min(1.0), recipe.heat)
        };
        campaigns::Run {
            aim: self.aim,
            moves: (effort * recipe.campaign_moves * orders * share).ceil() as usize,
            heat: self.warmth * heat * power(effort, HEAT_EXPONENT),
        }
    }

    fn ruin_recreate_cooling(&self, task: &Task<'_>, recipe: &Recipe, effort: f64) -> Cooling {
        let groups = task.groups.len() as f64;
        let moves = |each: f64| {
            (((effort * each).max(1.0) * groups) as usize).clamp(*MOVES.start(), *MOVES.end())
        };
        if self.uses_campaigns {
            let [from, to] = POLISHING_TEMPERATURES;
            let moves = if self.is_for_lateness(task) { 1 } else { moves(recipe.polishing_moves) };
            return Cooling { moves, from, to };
        }
        // Orders that do not fill a line make a small book rough, however near the bound is.
        let lumpiness = (LUMPY_GROUPS / self.task.groups.len() as f64).min(MOST_LUMPINESS);
        let roughness = self.roughness.max(lumpiness);
        let to = roughness * recipe.alone.to * effort.sqrt();
        let from = (roughness * recipe.alone.from * effort).max(to);
        Cooling { moves: moves(recipe.alone.moves as f64), from, to }
    }

    /// Offers what a round has found to the `incumbent` and to the population.
    pub fn learn(&mut self, finds: Finds, incumbent: &mut Incumbent<'_>) {
        self.rounds += 1;
        if let Some(decomposition) = self.decomposition.take()
            && let Some(merged) = decomposition.merge(&finds.stretches)
        {
            incumbent.offer(&Schedule::new(self.task, &merged).scored(), Method::Decomposition);
        }
        for (plan, method) in finds.plans {
            let is_cross = self.population.as_ref().is_some_and(Population::is_full);
            incumbent.offer(&plan, if is_cross { Method::Population } else { method });
            if let Some(population) = &mut self.population {
                population.offer(plan);
            }
        }
    }
}

/// About how many orders a stretch has.
fn stretch_size(task: &Task<'_>) -> usize {
    let scaled = STRETCH_SCALE / task.orders().len().isqrt().max(1);
    let mut size = scaled.clamp(*STRETCH.start(), *STRETCH.end());
    if task.has_penalties() {
        size = size.min(STRETCH_WITH_LATE_COSTS);
    }
    size.max(STRETCH_FOR_A_LINE * task.problem.lines.len())
}
