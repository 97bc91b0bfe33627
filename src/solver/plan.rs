use super::Job;

/// Which orders are accepted, and when each runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    accepted: Vec<Slot>,
    rejected: Vec<usize>,
}

/// An accepted order's place on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    order: usize,
    start: u64,
    end: u64,
}

impl Plan {
    /// All three slices are in order of due date, and `sequence` holds the caller's indices.
    pub(super) fn new(sequence: &[u32], jobs: &[Job], accepted: &[bool]) -> Self {
        let count = accepted.iter().filter(|&&accepted| accepted).count();
        let mut plan = Self {
            accepted: Vec::with_capacity(count),
            rejected: Vec::with_capacity(jobs.len() - count),
        };
        let mut start = 0;
        for ((&order, job), &accepted) in sequence.iter().zip(jobs).zip(accepted) {
            let order = order as usize;
            if accepted {
                let end = start + job.quantity;
                plan.accepted.push(Slot { order, start, end });
                start = end;
            } else {
                plan.rejected.push(order);
            }
        }
        plan
    }

    /// The accepted orders as they run: by due date, the earlier index first on a tie, and with no
    /// idle time.
    #[must_use]
    pub fn accepted(&self) -> &[Slot] {
        &self.accepted
    }

    /// The indices of the rejected orders, by due date and then by index.
    #[must_use]
    pub fn rejected(&self) -> &[usize] {
        &self.rejected
    }
}

impl Slot {
    /// The order's index in the slice that was planned.
    #[must_use]
    pub const fn order(&self) -> usize {
        self.order
    }

    /// When it starts.
    #[must_use]
    pub const fn start(&self) -> u64 {
        self.start
    }

    /// When it ends, which is never after its due date.
    #[must_use]
    pub const fn end(&self) -> u64 {
        self.end
    }
}
