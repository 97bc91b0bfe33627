//! One core's share of a search.

use std::ops::ControlFlow;

use super::anneal::Annealer;
use super::plan::{Plan, Score};
use super::problem::Sequences;

/// The temperatures of a long round, in mean lots and for a roughness of 1. A short round starts cooler,
/// having less time to settle.
const HOTTEST: f64 = 5.0;
const COOLEST: f64 = 0.2;
const MOVES_EACH_TO_SETTLE: f64 = 150.0;
/// What a move costs beside its steps.
const STEPS_OF_A_MOVE: u64 = 50;

#[derive(Clone)]
pub(super) struct Worker<'a> {
    pub annealer: Annealer<'a>,
    pub best: Sequences,
    pub score: Score,
    /// By what share of the plan the simple bound is higher. Changeovers, waits and orders that do not
    /// fill a line make it so, and they also make the dips between good plans.
    pub roughness: f64,
}

impl<'a> Worker<'a> {
    pub fn new(annealer: Annealer<'a>) -> Self {
        Self {
            best: annealer.plan.sequences(),
            score: annealer.plan.score(),
            roughness: 0.0,
            annealer,
        }
    }

    /// Takes a plan for its own best, if it is better.
    pub fn learn(&mut self, sequences: &Sequences, score: Score) {
        if score > self.score {
            self.best.clone_from(sequences);
            self.score = score;
        }
    }

    /// Anneals from the best plan, from hot to cool. After each move, `go_on` is given its steps and the
    /// best score.
    pub fn round<T>(
        &mut self,
        moves: usize,
        mut go_on: impl FnMut(u64, Score) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let task = self.annealer.plan.task;
        let moves_each = moves as f64 / task.lots.len() as f64;
        let settling = (moves_each / MOVES_EACH_TO_SETTLE).min(1.0);
        let hottest = HOTTEST * self.roughness * settling;
        let coolest = COOLEST * self.roughness * settling.sqrt();
        let mut temperature = hottest.max(coolest);
        let cooling = (coolest / temperature).powf(1.0 / moves as f64);
        self.annealer.plan = Plan::new(task, &self.best);

        // Copying a large plan at each gain would take longer than the moves.
        let copy_every = task.orders().len() / 256 + 1;
        let outcome = (1..=moves).try_for_each(|nth| {
            self.annealer.step(temperature);
            temperature *= cooling;
            if nth % copy_every == 0 {
                self.note_if_best();
            }
            go_on(std::mem::take(&mut self.annealer.plan.steps) + STEPS_OF_A_MOVE, self.score)
        });
        self.note_if_best();
        outcome
    }

    fn note_if_best(&mut self) {
        if self.annealer.plan.score() > self.score {
            (self.best, self.score) = (self.annealer.plan.sequences(), self.annealer.plan.score());
        }
    }
}
