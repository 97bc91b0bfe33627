//! Orders made ready for any objective: sorted by due date, and with the firm ones gone.

use super::{Error, Job, MAX_ORDERS, Order, Plan, slack, sort};

pub(super) struct Instance {
    /// The caller's index of each order, by due date.
    sequence: Vec<u32>,
    jobs: Vec<Job>,
    firm: Vec<bool>,
    /// The orders that are not firm, in the same order, each due when the firm ones leave it no room.
    /// A set of them is feasible exactly when it is feasible beside the firm ones.
    pub optional: Vec<Job>,
}

impl Instance {
    pub fn new(orders: &[Order]) -> Result<Self, Error> {
        if orders.len() > MAX_ORDERS {
            return Err(Error::TooManyOrders { found: orders.len() });
        }
        let (sequence, jobs) = sort::by_due(orders.iter().map(Order::job));
        let firm: Vec<bool> =
            sequence.iter().map(|&index| orders[index as usize].is_firm()).collect();
        let mut instance = Self { sequence, jobs, firm, optional: Vec::new() };
        instance.check_firm()?;
        let room = slack::profile(instance.jobs.iter().copied(), &instance.firm);
        let optional =
            instance.jobs.iter().zip(room).zip(&instance.firm).filter(|&(_, &is_firm)| !is_firm);
        instance.optional = optional.map(|((job, due), _)| Job { due, ..*job }).collect();
        Ok(instance)
    }

    fn check_firm(&self) -> Result<(), Error> {
        let firm = || {
            self.jobs
                .iter()
                .zip(&self.sequence)
                .zip(&self.firm)
                .filter_map(|(order, &is_firm)| is_firm.then_some(order))
        };
        let mut load = 0;
        let Some((&Job { due, .. }, _)) = firm().find(|(job, _)| {
            load += u128::from(job.quantity);
            load > job.due.into()
        }) else {
            return Ok(());
        };
        let involved = || firm().take_while(|(job, _)| job.due <= due);
        let shortfall =
            involved().map(|(job, _)| u128::from(job.quantity)).sum::<u128>() - u128::from(due);
        Err(Error::FirmOrdersLate {
            due,
            shortfall,
            orders: involved().map(|(_, &index)| index as usize).collect(),
        })
    }

    /// The plan with every firm order, and the optional ones that are `accepted`.
    pub fn plan(&self, accepted: &[bool]) -> Plan {
        let mut optional = accepted.iter();
        let accepted: Vec<bool> =
            self.firm.iter().map(|&is_firm| is_firm || optional.next() == Some(&true)).collect();
        Plan::new(&self.sequence, &self.jobs, &accepted)
    }
}
