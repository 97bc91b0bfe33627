//! The solver. It knows whole numbers only: no dates, text or I/O.

mod error;
pub(crate) mod fast;
mod instance;
mod limits;
mod maximum;
mod moore_hodgson;
mod order;
mod plan;
mod portable;
mod random;
pub mod sequencing;
mod slack;
mod slack_tree;
pub(crate) mod sort;
mod value;

pub use error::Error;
pub(crate) use instance::Instance;
#[cfg(feature = "planning")]
pub(crate) use limits::share_of;
pub use limits::{Progress, Search, Stop};
pub use maximum::{Maximum, maximize};
pub(crate) use order::Job;
pub use order::Order;
pub use plan::{Plan, Slot};
pub(crate) use slack_tree::SlackTree;

/// The most orders that one call takes.
pub const MAX_ORDERS: usize = 250_000_000;

/// The largest number of `orders` that can all be on time.
///
/// Takes O(n log n) time and O(n) memory. It is several times faster than [`plan`], above all when
/// quantities are below 2¹⁰ and due dates below 2²².
///
/// # Errors
///
/// The same as [`plan`].
///
/// # Examples
///
/// ```
/// use duely::Order;
///
/// let orders = [Order::new(5, 5), Order::new(2, 6), Order::new(2, 6)];
/// assert_eq!(duely::count(&orders), Ok(2));
/// ```
pub fn count(orders: &[Order]) -> Result<usize, Error> {
    if orders.iter().any(Order::is_firm) {
        return plan(orders).map(|plan| plan.accepted().len());
    }
    count_pairs(orders.iter().map(|order| (order.quantity(), order.due())))
}

/// The same as [`count`] for each order's quantity and due date, which need not be gathered first.
pub fn count_pairs(orders: impl ExactSizeIterator<Item = (u64, u64)>) -> Result<usize, Error> {
    if orders.len() > MAX_ORDERS {
        return Err(Error::TooManyOrders { found: orders.len() });
    }
    let mut batch = fast::Batch::for_counting();
    batch.restart(orders.len());
    let mut jobs = orders.map(|(quantity, due)| Job { quantity, due });
    let mut run = Vec::new();
    while jobs.len() > 0 {
        run.clear();
        run.extend(jobs.by_ref().take(1024));
        batch.extend(&run);
    }
    Ok(batch.count())
}

/// The plan that rejects the fewest `orders`, and none that is firm.
///
/// Of all such plans it has the least total quantity, and of two identical orders it prefers the
/// earlier. Takes O(n log n) time and O(n) memory.
///
/// # Errors
///
/// [`Error::FirmOrdersLate`], or [`Error::TooManyOrders`] past [`MAX_ORDERS`]. Any quantity and due date is valid.
///
/// # Examples
///
/// ```
/// use duely::Order;
///
/// let plan = duely::plan(&[Order::new(5, 5), Order::new(2, 6), Order::new(2, 4)])?;
/// let first = plan.accepted()[0];
/// assert_eq!((first.order(), first.start(), first.end()), (2, 0, 2));
/// assert_eq!(plan.rejected(), [0]);
/// # Ok::<(), duely::Error>(())
/// ```
pub fn plan(orders: &[Order]) -> Result<Plan, Error> {
    let (instance, sequence) = Instance::from_orders(orders)?;
    Ok(Plan::new(&sequence, &instance.jobs, &instance.fewest_rejections()))
}
