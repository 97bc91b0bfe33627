//! One thread's share of a round: it improves the plan, or it lowers the bound.

use super::bound::{ChangeoverCuts, Prover};
use super::construct::{fill, mend};
use super::improve::{Annealer, Finds, Memetic, Turn};
use super::incumbent::Incumbent;
use super::meter::Meter;
use super::parameters::prover::WORK_IN_A_STEP;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Improve(Turn),
    Prove,
}

pub(super) struct Worker<'a> {
    pub annealer: Annealer<'a>,
    /// It works on these before it prices the orders.
    pub cuts: Option<ChangeoverCuts>,
    pub prover: Option<Prover<'a>>,
    /// The steps that one set of prices last took.
    pub pricing_steps: u64,
}

impl<'a> Worker<'a> {
    /// Works for about so many `steps`.
    pub fn work(
        &mut self,
        role: Role,
        steps: u64,
        memetic: &Memetic<'a>,
        known: &Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Finds {
        match role {
            Role::Improve(turn) => {
                memetic.improve(&mut self.annealer, turn, steps, &known.best, meter)
            }
            Role::Prove => {
                self.cut(steps, known, meter);
                self.prove(steps, known, meter)
            }
        }
    }

    pub fn has_cuts_to_do(&self) -> bool {
        self.cuts.as_ref().is_some_and(|cuts| !cuts.is_exhausted())
    }

    pub fn has_prices_to_do(&self) -> bool {
        self.prover.as_ref().is_some_and(|prover| !prover.is_exhausted())
    }

    fn cut(&mut self, steps: u64, known: &Incumbent<'_>, meter: &mut Meter<'_>) {
        let Some(cuts) = &mut self.cuts else { return };
        while meter.steps < steps && !meter.is_stopped && !cuts.is_exhausted() {
            meter.spend(cuts.step() / WORK_IN_A_STEP, known.best.score);
        }
    }

    fn prove(&mut self, steps: u64, known: &Incumbent<'_>, meter: &mut Meter<'_>) -> Finds {
        let mut finds = Finds::default();
        let mut best = known.best.score;
        let mut most = known.most;
        let Some(prover) = &mut self.prover else { return finds };
        prover.start_from(&known.best.sequences);
        while meter.steps + self.pricing_steps / 2 < steps && !meter.is_stopped {
            if prover.is_exhausted() || prover.bound() <= most {
                break;
            }
            let (work, rough) = prover.step(most);
            let mut steps = work / WORK_IN_A_STEP + 1;
            self.pricing_steps = steps;
            if let Some(mut schedule) = rough.and_then(|rough| mend(known.task, &rough)) {
                fill(&mut schedule, &self.annealer.weights.by_density());
                steps += schedule.steps;
                let plan = schedule.scored();
                if plan.score > best || plan.worth()[0] > most {
                    best = best.max(plan.score);
                    most = most.max(plan.worth()[0]);
                    finds.plans.push((plan, prover.methods().1));
                }
            }
            meter.spend(steps, best);
        }
        finds
    }
}
