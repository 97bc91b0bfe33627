//! Orders made ready for any objective: sorted by due date, and with the firm ones gone.

use super::{Error, Job, MAX_ORDERS, Order, SlackTree, slack, sort};

#[derive(Debug)]
pub(crate) struct Instance {
    /// By due date.
    pub jobs: Vec<Job>,
    pub firm: Vec<bool>,
    /// `None` when no job is firm, and these would be `jobs` again.
    optional: Option<Vec<Job>>,
}

impl Instance {
    /// Takes jobs that are sorted by due date. Fails with the place of the first firm one that is late.
    pub fn new(jobs: Vec<Job>, firm: Vec<bool>) -> Result<Self, (usize, Self)> {
        let mut instance = Self { jobs, firm, optional: None };
        if instance.firm.contains(&true) {
            let mut load = 0;
            let is_late = |(job, &is_firm): (&Job, &bool)| {
                load += if is_firm { u128::from(job.quantity) } else { 0 };
                load > job.due.into()
            };
            if let Some(late) = instance.jobs.iter().zip(&instance.firm).position(is_late) {
                return Err((late, instance));
            }
            let room = slack::profile(&instance.jobs, &instance.firm);
            let jobs = instance.jobs.iter().zip(room).map(|(job, due)| Job { due, ..*job });
            instance.optional = Some(instance.only_optional(jobs).collect());
        }
        Ok(instance)
    }

    /// The instance of `orders`, and the index that each of its jobs has there.
    pub(super) fn from_orders(orders: &[Order]) -> Result<(Self, Vec<u32>), Error> {
        if orders.len() > MAX_ORDERS {
            return Err(Error::TooManyOrders { found: orders.len() });
        }
        let (sequence, jobs) = sort::by_due(orders.iter().map(Order::job));
        let firm = sequence.iter().map(|&index| orders[index as usize].is_firm()).collect();
        match Self::new(jobs, firm) {
            Ok(instance) => Ok((instance, sequence)),
            Err((late, Self { jobs, .. })) => {
                let due = jobs[late].due;
                let involved = sequence
                    .iter()
                    .map(|&index| index as usize)
                    .filter(|&index| orders[index].is_firm() && orders[index].due() <= due);
                let needed: u128 =
                    involved.clone().map(|index| u128::from(orders[index].quantity())).sum();
                Err(Error::FirmOrdersLate {
                    due,
                    shortfall: needed - u128::from(due),
                    orders: involved.collect(),
                })
            }
        }
    }

    /// The jobs that are not firm, each due when the firm ones leave it no more room. A set of them
    /// is feasible exactly when it is feasible beside the firm ones.
    pub fn optional(&self) -> &[Job] {
        self.optional.as_ref().unwrap_or(&self.jobs)
    }

    /// Of an item for each job, those for the optional ones.
    pub fn only_optional<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        items.zip(&self.firm).filter_map(|(item, &is_firm)| (!is_firm).then_some(item))
    }

    /// Whether each job is accepted, given that for the optional ones.
    pub fn with_firm(&self, accepted: &[bool]) -> Vec<bool> {
        let mut optional = accepted.iter();
        self.firm.iter().map(|&is_firm| is_firm || optional.next() == Some(&true)).collect()
    }

    /// Whether each job is accepted by taking the firm ones, and then each other that still fits, by
    /// its `rank` from the lowest up.
    #[cfg_attr(not(feature = "planning"), allow(dead_code, reason = "planning uses it"))]
    pub fn first_fit(&self, rank: impl Fn(usize) -> u64) -> Vec<bool> {
        let mut accepted = self.firm.clone();
        let optional = (0..accepted.len()).filter(|&at| !accepted[at]);
        let mut ranked: Vec<(u64, usize)> = optional.map(|at| (rank(at), at)).collect();
        sort::by_key(&mut ranked, |&(rank, _)| rank);

        let mut room = SlackTree::new(&self.jobs, &accepted);
        for (_, at) in ranked {
            accepted[at] = room.try_accept(at);
        }
        accepted
    }

    /// Whether each job is accepted in the plan with the fewest rejections.
    pub fn fewest_rejections(&self) -> Vec<bool> {
        self.with_firm(&super::moore_hodgson::accept(self.optional()))
    }
}
