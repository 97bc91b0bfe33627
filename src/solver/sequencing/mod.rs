//! Order acceptance on several lines, with release dates, changeovers and orders of several items.
//!
//! Each [`Line`] counts its own working time from 0, so lines may have different calendars. An
//! [`Order`] says, for each line that can make it, how long it takes and between which times.
//!
//! ```
//! use duely::Search;
//! use duely::sequencing::{self, Changeovers, Line, Order};
//!
//! let line = Line::default().with_changeovers(Changeovers::uniform(3));
//! let orders = [(0, 3), (1, 9), (0, 10)];
//! let orders = orders.map(|(product, due)| Order::default().on(0, 2, 0..due).with_product(product));
//!
//! let solution = sequencing::solve(&[line], &orders, Search::default())?;
//! let sequence: Vec<usize> = solution.lines[0].iter().map(|run| run.order).collect();
//! assert_eq!((sequence, solution.stop), (vec![0, 2, 1], None));
//! # Ok::<(), sequencing::Error>(())
//! ```
//!
//! `docs/methods/sequencing.md` has the method.
#![cfg_attr(not(feature = "planning"), allow(dead_code, reason = "planning uses the rest"))]

mod bound;
mod check;
mod construct;
mod error;
mod exact;
mod grace;
mod improve;
mod incumbent;
mod meter;
mod model;
mod parameters;
#[cfg(feature = "planning")]
pub(crate) mod parts;
mod rounds;
mod search;
mod statistics;
#[cfg(test)]
mod tests;
mod worker;

use std::collections::HashSet;

pub use check::Run;
pub(crate) use check::check;
#[cfg(feature = "planning")]
pub(crate) use construct::{first_fit, replay};
pub use error::Error;
#[cfg(feature = "planning")]
pub(crate) use grace::lessen_lateness;
pub(crate) use grace::{Grace, search_with_grace};
pub use model::{Changeovers, Line, Order};
#[cfg(feature = "planning")]
pub(crate) use model::{Clock, MAX_TIME, Problem, Sequences, Window, longest_rising};
pub(crate) use model::{Penalty, Purpose, Task};
#[cfg(feature = "planning")]
pub(crate) use search::Found;
pub(crate) use search::search;
#[doc(hidden)]
pub use statistics::{Gains, Method, Statistics, Tuning};

use super::{Search, Stop};

/// The most valuable plan that a search found, and how good it is known to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// What each line runs, in order. Any other order is rejected.
    pub lines: Vec<Vec<Run>>,
    /// The value of the accepted orders less their late costs, or 0 if those are more.
    pub achieved: u64,
    /// No plan achieves more.
    pub bound: u64,
    /// What the accepted orders' lateness costs.
    pub late_cost: u64,
    /// No plan is better by more than this. It is 0 exactly when the plan is proven optimal.
    pub gap: u64,
    /// Why the search ended early, or `None` if the plan is proven optimal.
    pub stop: Option<Stop>,
}

/// The plan whose accepted `orders` have the most value, less their late costs. Of equally good plans it leans to
/// the least lateness, and then to the least changeover time.
///
/// Unless `limits` has a time limit of its own, the search also ends when it has stopped gaining, and
/// then gives the same plan on each run. Memory is linear in the orders and the lines that each names.
///
/// # Errors
///
/// If an order names a line or a product that is not there, a sum passes its limit, or no place is
/// found for the firm orders.
pub fn solve(lines: &[Line], orders: &[Order], limits: Search<'_>) -> Result<Solution, Error> {
    solve_tuned(lines, orders, limits, Tuning::default()).map(|(solution, _)| solution)
}

/// The same for the benchmark, with what each method gained. It is no promise.
#[doc(hidden)]
pub fn solve_tuned(
    lines: &[Line],
    orders: &[Order],
    mut limits: Search<'_>,
    tuning: Tuning,
) -> Result<(Solution, Statistics), Error> {
    limits.tuning = tuning;
    let (mut problem, by_due) = model::problem(lines, orders)?;
    let order = |at: usize| &orders[by_due[at]];

    // A firm order makes its group firm, and then each of them can stand alone.
    let firm_groups: HashSet<u32> =
        orders.iter().filter(|order| order.is_firm).filter_map(|order| order.group).collect();
    let is_firm = |at: usize| {
        order(at).is_firm || order(at).group.is_some_and(|group| firm_groups.contains(&group))
    };
    let firm: Vec<bool> = (0..orders.len()).map(is_firm).collect();
    problem.groups =
        (0..orders.len()).map(|at| if firm[at] { None } else { order(at).group }).collect();
    let start = place_firm_orders(&problem, &firm, &mut limits)?;

    let task = Task::new(&problem, |at| [order(at).value, 0], &firm);
    let penalty = |at: usize| Penalty { due: 0, rate: order(at).late_cost, period: 1, weight: 1 };
    let grace = Grace { penalties: (0..orders.len()).map(penalty).collect(), is_charged: true };
    if !grace.fits_its_numbers(&task) {
        return Err(Error::TooMuchValue);
    }
    let found = search_with_grace(&task, &grace, &start, limits);
    let mut lines = check(&problem, &firm, &found.sequences);
    for run in lines.iter_mut().flatten() {
        run.order = by_due[run.order];
    }
    let [achieved, bound] = found.progress();
    let gap = found.bound[0] - found.achieved[0];
    let solution =
        Solution { lines, achieved, bound, late_cost: found.late_cost, gap, stop: found.stop };
    Ok((solution, found.statistics))
}

/// A plan that has every `firm` order on time.
fn place_firm_orders(
    problem: &model::Problem,
    firm: &[bool],
    limits: &mut Search<'_>,
) -> Result<model::Sequences, Error> {
    let needed = firm.iter().filter(|&&is_firm| is_firm).count() as u64;
    let empty = problem.no_sequences();
    if needed == 0 {
        return Ok(empty);
    }
    let mut placing = Task::first_step(problem, |at| [firm[at].into(), 0], &[]);
    if placing.total()[0] == needed {
        placing.purpose = Purpose::All;
    }
    let found = limits.step(1.0, None, |limits| search(&placing, &empty, limits));
    if found.achieved[0] < needed {
        return Err(Error::FirmOrdersLate { is_proven: found.bound[0] < needed });
    }
    Ok(found.sequences)
}
