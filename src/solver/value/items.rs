//! The orders that the search has to decide, in the largest units that keep them whole.

use crate::solver::{Job, SlackTree};

/// Each has a quantity and a value, and fits alone. Dividing by common factors makes a book in
/// kilograms the same problem as in tons, and lets a bound round down further.
pub(super) struct Items {
    pub jobs: Vec<Job>,
    pub values: Vec<u64>,
    pub value_unit: u64,
    /// The value of the orders that take no time.
    pub free_value: u64,
    /// Each item's place among all the jobs.
    places: Vec<u32>,
}

impl Items {
    pub fn new(jobs: &[Job], values: &[u64]) -> Self {
        let is_item = |&place: &u32| {
            let Job { quantity, due } = jobs[place as usize];
            (1..=due).contains(&quantity) && values[place as usize] > 0
        };
        let places: Vec<u32> = (0..jobs.len() as u32).filter(is_item).collect();
        let items = || places.iter().map(|&place| (jobs[place as usize], values[place as usize]));
        let quantity_unit = common_factor(items().map(|(job, _)| job.quantity));
        let value_unit = common_factor(items().map(|(_, value)| value));
        Self {
            jobs: items()
                .map(|(job, _)| Job {
                    quantity: job.quantity / quantity_unit,
                    due: job.due / quantity_unit,
                })
                .collect(),
            values: items().map(|(_, value)| value / value_unit).collect(),
            value_unit,
            free_value: jobs
                .iter()
                .zip(values)
                .filter(|(job, _)| job.quantity == 0)
                .map(|(_, value)| value)
                .sum(),
            places,
        }
    }

    pub fn last_due(&self) -> u64 {
        self.jobs.last().map_or(0, |last| last.due)
    }

    pub fn value_of(&self, accepted: &[bool]) -> u64 {
        value_of(&self.values, accepted)
    }

    /// `accepted`, and whatever else fits.
    pub fn filled(&self, accepted: Vec<bool>) -> Vec<bool> {
        fill(&self.jobs, &self.values, accepted)
    }

    /// A plan for all the jobs, to which none can be added, and in which the earlier of two identical
    /// jobs is preferred.
    pub fn expand(&self, chosen: &[bool], jobs: &[Job], values: &[u64]) -> Vec<bool> {
        let mut accepted = vec![false; jobs.len()];
        for (&place, &is_chosen) in self.places.iter().zip(chosen) {
            accepted[place as usize] = is_chosen;
        }
        let mut accepted = fill(jobs, values, accepted);

        let mut places: Vec<usize> = (0..jobs.len()).collect();
        for same_due in places.chunk_by_mut(|&first, &second| jobs[first].due == jobs[second].due) {
            let kind = |place: usize| (jobs[place].quantity, values[place]);
            same_due.sort_unstable_by_key(|&place| (kind(place), place));
            for twins in same_due.chunk_by(|&first, &second| kind(first) == kind(second)) {
                let taken = twins.iter().filter(|&&place| accepted[place]).count();
                for (rank, &place) in twins.iter().enumerate() {
                    accepted[place] = rank < taken;
                }
            }
        }
        accepted
    }
}

pub(super) fn value_of(values: &[u64], accepted: &[bool]) -> u64 {
    values.iter().zip(accepted).map(|(value, &is_accepted)| value * u64::from(is_accepted)).sum()
}

/// Adds each job that still fits, the most value per ton first.
fn fill(jobs: &[Job], values: &[u64], mut accepted: Vec<bool>) -> Vec<bool> {
    let slack = crate::solver::slack::profile(jobs, &accepted);
    let mut hopeful: Vec<usize> = (0..jobs.len())
        .filter(|&place| !accepted[place] && jobs[place].quantity <= slack[place])
        .collect();
    if !hopeful.is_empty() {
        hopeful.sort_by_cached_key(|&place| {
            std::cmp::Reverse(density(values[place], jobs[place].quantity.max(1)))
        });
        let mut room = SlackTree::new(jobs, &accepted);
        for place in hopeful {
            accepted[place] = room.try_accept(place);
        }
    }
    accepted
}

/// A key that grows with the value per ton. It only ever guides a choice, so it may be inexact.
pub(super) fn density(value: u64, quantity: u64) -> u64 {
    (value as f64 / quantity as f64).to_bits()
}

fn common_factor(numbers: impl Iterator<Item = u64>) -> u64 {
    let mut factor = 0;
    for mut number in numbers {
        while number > 0 {
            (factor, number) = (number, factor % number);
        }
        if factor == 1 {
            break;
        }
    }
    factor.max(1)
}
