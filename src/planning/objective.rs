//! Chooses the accepted orders under an objective, and says how good that choice is known to be.

use super::queue::Queue;
use super::{Objective, Options, Totals};
use crate::book::Book;
use crate::notation::{Decimal, Problem};
use crate::solver::Stop;

/// How good a plan is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merit {
    /// What the plan has the most of.
    pub objective: Objective,
    /// How much of that it has.
    pub achieved: Decimal,
    /// No plan has more. It is `achieved` exactly when the plan is proven optimal.
    pub bound: Decimal,
    /// Why the search ended early, or `None` if the plan is proven optimal.
    pub stop: Option<Stop>,
    /// Under another objective, what the plan with the fewest rejections would come to.
    pub fewest_rejections: Option<Totals>,
}

/// Whether each order of `queue` is accepted.
pub(super) fn choose(
    book: &Book,
    queue: &Queue,
    options: Options<'_>,
) -> Result<(Vec<bool>, Merit), Problem> {
    let (objective, fewest) = (options.objective, queue.instance.fewest_rejections());
    let amounts = match objective {
        Objective::Value => {
            book.values.as_ref().map_err(|problem| problem.clone().within(&book.name))?
        }
        Objective::Quantity => &book.quantities,
        Objective::Orders => {
            let count =
                Decimal::from(fewest.iter().filter(|&&is_accepted| is_accepted).count() as u64);
            return Ok((
                fewest,
                Merit {
                    objective,
                    achieved: count,
                    bound: count,
                    stop: None,
                    fewest_rejections: None,
                },
            ));
        }
    };
    let values: Vec<u64> =
        queue.places.iter().map(|place| amounts.units[place.index as usize] as u64).collect();
    let found = queue.instance.most_value(&values, options.into_search(amounts.scale));
    let [achieved, bound] =
        [found.achieved, found.bound].map(|units| Decimal::new(units, amounts.scale));
    Ok((
        found.accepted,
        Merit {
            objective,
            achieved,
            bound,
            stop: found.stop,
            fewest_rejections: Some(queue.totals(book, &fewest)),
        },
    ))
}
