//! One thread's share of a round: it anneals, or it lowers the bound.

use std::ops::ControlFlow;

use super::anneal::Annealer;
use super::bound::Prover;
use super::breeder::Breeder;
use super::greedy;
use super::plan::Scored;
use super::task::Task;

/// The bound does this much work in the time of one step of the annealing.
const WORK_IN_A_STEP: u64 = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Breed,
    Prove,
}

pub(super) struct Worker<'a> {
    pub annealer: Annealer<'a>,
    pub prover: Option<Prover<'a>>,
}

impl<'a> Worker<'a> {
    /// Works for about so many `steps`, and gives the plans that it finds. Now and then `go_on` is given the
    /// steps since it last was, and a good plan.
    pub fn work<T>(
        &mut self,
        role: Role,
        steps: u64,
        breeder: &Breeder<'a>,
        mut go_on: impl FnMut(u64, &Scored) -> ControlFlow<T>,
    ) -> (Vec<Scored>, ControlFlow<T>) {
        let (mut plans, mut spent, mut outcome) = (Vec::new(), 0, ControlFlow::Continue(()));
        while spent < steps && outcome.is_continue() {
            let mut count = |steps: u64, plan: &Scored| {
                spent += steps;
                go_on(steps, plan)
            };
            if role == Role::Breed {
                let plan;
                (plan, outcome) = breeder.breed(&mut self.annealer, count);
                plans.push(plan);
                // A second run would start from the same plan.
                if !breeder.has_population() {
                    break;
                }
            } else {
                let best = plans.last().unwrap_or(&breeder.best);
                let Some((steps, plan)) = self.prove(breeder.task, best) else { break };
                plans.extend(plan);
                outcome = count(steps, plans.last().unwrap_or(&breeder.best));
            }
        }
        (plans, outcome)
    }

    /// One step of the prover, unless it has none left. Gives the steps, and any plan that beats the `best`.
    fn prove(&mut self, task: &'a Task<'a>, best: &Scored) -> Option<(u64, Option<Scored>)> {
        let achieved = best.worth()[0];
        let prover = self
            .prover
            .as_mut()
            .filter(|prover| !prover.is_spent() && prover.bound() > achieved)?;
        let (work, rough) = prover.step(achieved);
        let steps = work / WORK_IN_A_STEP + 1;
        let Some(mut plan) = rough.and_then(|rough| greedy::mend(task, &rough)) else {
            return Some((steps, None));
        };
        greedy::fill(&mut plan, &self.annealer.merits.ranked());
        Some((steps + plan.steps, (plan.score() > best.score).then(|| plan.scored())))
    }
}
