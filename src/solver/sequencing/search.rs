//! The search from its first plan to its last.

use super::anneal::Annealer;
use super::plan::{Plan, Score};
use super::problem::Sequences;
use super::task::{Task, Worth};
use super::{bound, exact, greedy};
use crate::solver::limits::{Search, Stop, Watch};

/// The first round has at least this many moves. Each is twice as long as the last, up to so many
/// moves for each lot.
const FEWEST_MOVES: usize = 2000;
const MOST_MOVES_EACH: usize = 2000;
/// The temperatures of a long round, in mean lots. A short one starts cooler, having less time to settle.
const HOTTEST: f64 = 0.15;
const COOLEST: f64 = 0.002;
const MOVES_EACH_TO_SETTLE: f64 = 400.0;
/// The search has stopped gaining after this many steps for each order since the last gain, and
/// sooner in a small or a very large book. Once the plan is proven, it spends a tenth of that on changeovers.
const PATIENCE_EACH: u64 = 600_000;
const FULL_PATIENCE_FROM: u64 = 50;
const MOST_PATIENCE: u64 = 150_000_000;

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
    let annealer = Annealer::new(Plan::new(task, start));
    let (best, score) = (annealer.plan.sequences(), annealer.plan.score());
    let mut searcher = Searcher {
        task,
        annealer,
        best,
        score,
        bound: task.total(),
        last_gain: 0,
        ends_without_gain,
    };
    let stop = searcher.run(&mut watch).err();

    let mut plan = Plan::new(task, &searcher.best);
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
    annealer: Annealer<'a>,
    best: Sequences,
    score: Score,
    bound: Worth,
    /// The work that had been done when the best plan last gained any worth.
    last_gain: u64,
    ends_without_gain: bool,
}

impl Searcher<'_> {
    /// Ends with why. Only `watch` looks at the time, so a search that ends by itself always ends on the
    /// same plan.
    fn run(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        if !self.is_proven() {
            watch.report(self.score.0[0], self.bound[0])?;
            self.prove_or_bound(watch)?;
        }
        let lots = self.task.lots.len();
        let mut moves = FEWEST_MOVES.max(2 * lots);
        while !self.is_finished() {
            self.round(moves, watch)?;
            moves = (2 * moves).min(MOST_MOVES_EACH * lots).max(moves);
        }
        Ok(())
    }

    fn prove_or_bound(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        if let Some(sequences) = exact::solve(self.task, watch)? {
            self.annealer.plan = Plan::new(self.task, &sequences);
            self.bound = self.annealer.plan.worth;
            self.note_if_best(watch);
            return Ok(());
        }
        for which in 0..2 {
            if self.score.0[which] < self.bound[which] {
                self.bound[which] = bound::by_prices(self.task, which, self.score.0[which], watch);
            }
        }
        self.last_gain = watch.work;
        watch.report(self.score.0[0], self.bound[0])
    }

    fn is_proven(&self) -> bool {
        self.score.0 == self.bound
    }

    /// Whether the plan is proven, and there is nothing to tidy.
    fn is_finished(&self) -> bool {
        let has_changeovers =
            || self.task.problem.lines.iter().any(|line| line.changeovers.longest > 0);
        let (_, away, leads) = self.score;
        self.is_proven()
            && !(self.task.is_last_step && (away.0 > 0 || leads.0 > 0 && has_changeovers()))
    }

    /// Anneals from the best plan, from hot to cool.
    fn round(&mut self, moves: usize, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let moves_each = moves as f64 / self.task.lots.len() as f64;
        let mut temperature = (HOTTEST * moves_each / MOVES_EACH_TO_SETTLE).clamp(COOLEST, HOTTEST);
        let cooling = (COOLEST / temperature).powf(1.0 / moves as f64);
        self.annealer.plan = Plan::new(self.task, &self.best);

        // Copying a large plan at each gain would take longer than the moves.
        let copy_every = self.task.orders().len() / 256 + 1;
        let outcome = (1..=moves).try_for_each(|nth| {
            self.annealer.step(temperature);
            temperature *= cooling;
            if nth % copy_every == 0 && self.note_if_best(watch) && self.is_finished() {
                return Err(Stop::NoGain);
            }
            watch.spend(std::mem::take(&mut self.annealer.plan.steps) as usize + 50)?;
            if self.has_stopped_gaining(watch) { Err(Stop::NoGain) } else { Ok(()) }
        });
        self.note_if_best(watch);
        outcome
    }

    fn note_if_best(&mut self, watch: &mut Watch<'_>) -> bool {
        let score = self.annealer.plan.score();
        if score <= self.score {
            return false;
        } else if score.0 > self.score.0 {
            self.last_gain = watch.work;
            watch.note(score.0[0], self.bound[0]);
        }
        (self.best, self.score) = (self.annealer.plan.sequences(), score);
        true
    }

    fn has_stopped_gaining(&self, watch: &Watch<'_>) -> bool {
        let orders = self.task.orders().len() as u64;
        let patience = (PATIENCE_EACH * orders * orders.min(FULL_PATIENCE_FROM)
            / FULL_PATIENCE_FROM)
            .min(MOST_PATIENCE);
        match watch.work - self.last_gain {
            idle if self.is_proven() => idle > patience / 10,
            idle => idle > patience && self.ends_without_gain,
        }
    }
}
