use super::limits::Watch;
use super::value;
use super::{Error, Instance, Order, Plan, Search, Stop};

/// The most valuable plan that a search found, and how good it is known to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Maximum {
    /// The plan.
    pub plan: Plan,
    /// The value of its accepted orders.
    pub achieved: u64,
    /// A value that no plan exceeds. It is `achieved` exactly when the plan is proven optimal.
    pub bound: u64,
    /// Why the search ended early, or `None` if the plan is proven optimal.
    pub stop: Option<Stop>,
}

/// The plan whose accepted `orders` have the most [value](Order::with_value).
///
/// It accepts every firm order, no rejected order could be added to it, and of two identical orders
/// it prefers the earlier. For the most quantity, give each order its quantity as its value.
///
/// The problem is NP-hard, so the time is bounded by `search` alone. Random books of 800,000 orders
/// are proven in seconds. Memory is O(n), and at most 1 GiB more.
///
/// # Errors
///
/// As [`plan`](crate::plan), and [`Error::TooMuchValue`].
///
/// # Examples
///
/// ```
/// use duely::{Order, Search};
///
/// let orders = [(5, 5, 90), (2, 6, 30), (2, 6, 40)];
/// let orders = orders.map(|(quantity, due, value)| Order::new(quantity, due).with_value(value));
///
/// let maximum = duely::maximize(&orders, Search::default())?;
/// assert_eq!((maximum.achieved, maximum.bound, maximum.stop), (90, 90, None));
/// assert_eq!(maximum.plan.rejected(), [1, 2]);
/// # Ok::<(), duely::Error>(())
/// ```
pub fn maximize(orders: &[Order], search: Search<'_>) -> Result<Maximum, Error> {
    let (instance, sequence) = Instance::from_orders(orders)?;
    let values: Vec<u64> = sequence.iter().map(|&index| orders[index as usize].value()).collect();
    values
        .iter()
        .try_fold(0u64, |sum, &value| sum.checked_add(value))
        .ok_or(Error::TooMuchValue)?;
    let found = instance.most_value(&values, search);
    let plan = Plan::new(&sequence, &instance.jobs, &found.accepted);
    Ok(Maximum { plan, achieved: found.achieved, bound: found.bound, stop: found.stop })
}

impl Instance {
    /// The same as [`Self::most_value`], but with no search where every value is 1.
    pub(crate) fn best(&self, values: &[u64], search: Search<'_>) -> value::Found {
        if values.iter().any(|&value| value != 1) {
            return self.most_value(values, search);
        }
        let accepted = self.fewest_rejections();
        let achieved = accepted.iter().filter(|&&is_accepted| is_accepted).count() as u64;
        value::Found { accepted, achieved, bound: achieved, stop: None }
    }

    /// The most valuable plan, given a value for each job. They add up within 64 bits.
    pub(crate) fn most_value(&self, values: &[u64], search: Search<'_>) -> value::Found {
        let optional: Vec<u64> = self.only_optional(values.iter().copied()).collect();
        let certain = values.iter().sum::<u64>() - optional.iter().sum::<u64>();
        let found = value::maximize(self.optional(), &optional, &mut Watch::new(search, certain));
        value::Found {
            accepted: self.with_firm(&found.accepted),
            achieved: found.achieved + certain,
            bound: found.bound + certain,
            stop: found.stop,
        }
    }
}
