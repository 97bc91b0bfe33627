//! One run of annealing: over campaigns and by local search where those are asked for, and then by ruin and recreate.

use super::Cooling;
use super::campaigns::{self, Campaigns};
use super::local_search::resequence;
use super::ruin_recreate::RuinRecreate;
use crate::solver::random::Random;
use crate::solver::sequencing::construct::{fill, mend};
use crate::solver::sequencing::meter::Meter;
use crate::solver::sequencing::model::{Schedule, Scored, Task, Weights};
use crate::solver::sequencing::statistics::Method;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub campaigns: Option<campaigns::Run>,
    pub has_local_search: bool,
    pub ruin_recreate: Cooling,
}

/// What one thread needs to anneal the plans of one task.
pub(crate) struct Annealer<'a> {
    task: &'a Task<'a>,
    pub weights: &'a Weights,
    pub random: Random,
    ruin_recreate: RuinRecreate<'a>,
    /// It is made when it is first wanted.
    campaigns: Option<Campaigns<'a>>,
}

impl<'a> Annealer<'a> {
    /// A `full` schedule tells what line time earns.
    pub fn new(full: &Schedule<'a>, weights: &'a Weights, mut random: Random) -> Self {
        let ruin_recreate = RuinRecreate::new(full, weights, random.fork());
        Self { task: full.task, weights, random, ruin_recreate, campaigns: None }
    }

    /// The best plan of the run, and the method that it is mostly owed to.
    pub(super) fn run(
        &mut self,
        mut schedule: Schedule<'a>,
        run: Run,
        meter: &mut Meter<'_>,
    ) -> (Scored, Method) {
        let mut method = Method::RuinRecreate;
        if let Some(run) = run.campaigns
            && let Some(annealed) = self.anneal_campaigns(&schedule.scored(), run, meter)
        {
            (schedule, method) = (annealed, Method::Campaigns);
        }
        if run.has_local_search {
            let start = schedule.scored();
            let sequences = resequence(self.task, &start, &mut self.random, meter);
            if let Some(mut better) = mend(self.task, &sequences)
                && better.score() > start.score
            {
                (schedule, method) = (better, Method::LocalSearch);
            }
        }
        (self.ruin_recreate.anneal(schedule, run.ruin_recreate, meter), method)
    }

    /// `None` if it ends with a firm order late, and was never on time.
    fn anneal_campaigns(
        &mut self,
        start: &Scored,
        run: campaigns::Run,
        meter: &mut Meter<'_>,
    ) -> Option<Schedule<'a>> {
        if self.campaigns.is_none() {
            self.campaigns = Campaigns::new(self.task, self.weights, &mut self.random);
        }
        let rough_plans = self.campaigns.as_ref()?.anneal(start, run, &mut self.random, meter);
        let ranked = self.weights.by_density();
        let mended = rough_plans.filter_map(|rough| {
            let mut schedule = mend(self.task, &rough)?;
            fill(&mut schedule, &ranked);
            Some((schedule.score(), schedule))
        });
        mended.max_by_key(|&(score, _)| score).map(|(_, schedule)| schedule)
    }
}
