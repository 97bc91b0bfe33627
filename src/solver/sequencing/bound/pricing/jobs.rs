//! One line's orders, with all times in ticks.

#[derive(Clone)]
pub(super) struct Jobs {
    /// By product, and then by due date.
    pub list: Vec<Job>,
    /// When the line is first ready for each product, and how much of that is the changeover.
    pub ready: Vec<usize>,
    pub first_changeovers: Vec<usize>,
    /// From each product to each.
    pub changeovers: Vec<usize>,
    pub longest_changeover: usize,
    pub moments: usize,
    /// For each job, what it costs to end at each of the last moments up to its due date. There are none if
    /// lateness is free.
    pub late_costs: Vec<Vec<i64>>,
}

/// An order with its set-up.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub order: u32,
    pub product: usize,
    pub release: usize,
    /// When the changeover to it can start.
    pub setup_release: usize,
    pub length: usize,
    pub due: usize,
}

impl Jobs {
    /// The earliest start of a job that runs first, but for its release.
    pub fn first_start(&self, job: &Job) -> usize {
        self.ready[job.product].max(job.setup_release + self.first_changeovers[job.product])
    }

    /// That of the job `at` a place in the list.
    #[inline]
    pub fn late_cost(&self, at: usize, end: usize) -> i64 {
        let Some(costs) = self.late_costs.get(at) else { return 0 };
        (end + costs.len()).checked_sub(self.list[at].due + 1).map_or(0, |moment| costs[moment])
    }

    pub fn changeover(&self, from: &Job, to: &Job) -> usize {
        self.changeovers[from.product * self.ready.len() + to.product]
    }
}
