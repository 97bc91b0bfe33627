//! Closes the gap on one line by labelling, with the order prices as completion bounds.
//!
//! Each attempt asks whether any plan has a given worth. The nearer that is to the bound, the fewer labels it takes.
//! So the worth starts near the bound, and falls until a plan has it, which is then the best.

use crate::solver::sequencing::exact::completions::Completions;
use crate::solver::sequencing::exact::labelling::{Labelling, Outcome};
use crate::solver::sequencing::model::{Sequences, Task};
use crate::solver::sequencing::parameters::labelling::*;
use crate::solver::sequencing::parameters::prover::WORK_IN_A_STEP;

pub(super) struct Aspiration<'a> {
    task: &'a Task<'a>,
    completions: Completions,
    /// The one that is under way, and the worth that it asks for.
    attempt: Option<(Labelling<'a>, u64)>,
    /// How far below the bound the next one asks.
    stride: u64,
    pub bound: u64,
    /// Whether an attempt has needed too many labels.
    pub has_failed: bool,
}

impl<'a> Aspiration<'a> {
    /// Also gives the work. `None` unless the task is of one line with no groups, and its times are coarse.
    pub fn new(
        task: &'a Task<'a>,
        prices: &[f64],
        bound: u64,
        achieved: u64,
    ) -> Option<(Self, u64)> {
        if !Labelling::new(task)?.is_narrow() {
            return None;
        }
        let work = Completions::work(task)?;
        let completions = Completions::new(task, prices)?;
        let stride = bound.saturating_sub(achieved) / FIRST_STRIDE_ONE_IN + 1;
        Some((Self { task, completions, attempt: None, stride, bound, has_failed: false }, work))
    }

    /// Extends some labels. Returns the work, and at the end of an attempt its best plan.
    pub fn step(&mut self, achieved: u64) -> (u64, Option<Sequences>) {
        let (mut labelling, wanted) = self.attempt.take().unwrap_or_else(|| {
            let labelling = Labelling::new(self.task).expect("it has been made before");
            (labelling, self.bound.saturating_sub(self.stride - 1))
        });
        let wanted = wanted.max(achieved + 1);
        let mut work = 0;
        for _ in 0..LABELS_IN_A_STEP {
            let (steps, outcome) = labelling.step(Some((&self.completions, wanted)));
            work += steps as u64 * WORK_IN_A_STEP;
            match outcome {
                Outcome::GoesOn if labelling.made <= MOST_PRUNED_SEQUENCES => {}
                Outcome::Solved(plan) => {
                    let found = labelling.achieved().map_or(0, |worth| worth.max(0) as u64);
                    self.bound = self.bound.min(found.max(wanted - 1));
                    if labelling.made < FEW_SEQUENCES {
                        self.stride = self.stride.saturating_mul(2);
                    }
                    return (work, Some(plan));
                }
                _ => {
                    self.has_failed = true;
                    return (work, None);
                }
            }
        }
        self.attempt = Some((labelling, wanted));
        (work, None)
    }
}
