//! The orders in the order that a sweep meets them, with the loss that goes with each choice.
//!
//! Forward, a state's time is the load of the orders so far. Backward, its orders run as late as they
//! can, and its time is how long before the last due date they must begin. Either way, accepting an
//! order adds its quantity, less time is better, and a state's loss never falls.

use super::items::Items;
use super::prices::{Prices, Worth};
use super::states::{Choice, Tariff};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Step {
    pub choice: Choice,
    /// The least time that is used before the choice.
    pub floor: u64,
    /// The tariff after the choice.
    pub tariff: Tariff,
    /// Whether the price differs from the last step's.
    pub is_repriced: bool,
    /// How much more is lost by not doing as the guiding plan does. It may be negative.
    pub flip_loss: Worth,
}

pub(super) fn steps<'a>(
    items: &'a Items,
    prices: &'a Prices,
    guide: &'a [bool],
    direction: Direction,
) -> impl Iterator<Item = Step> {
    let length = items.jobs.len();
    let origin = if direction == Direction::Backward { items.last_due() } else { 0 };
    let mut tariff = Tariff { origin, unit: prices.worth(1), ..Tariff::default() };
    (0..length).map(move |turn| {
        let item = if direction == Direction::Forward { turn } else { length - 1 - turn };
        let (job, value, is_guided) = (items.jobs[item], items.values[item], guide[item]);
        let (passed, floor, ceiling) = match direction {
            Direction::Forward => (item.checked_sub(1), 0, job.due),
            Direction::Backward => (Some(item), origin - job.due, origin),
        };
        let gain = prices.gain(item, job, value);
        tariff.base += gain.max(0)
            + passed.map_or(0, |passed| {
                prices.drop_after(passed) * Worth::from(items.jobs[passed].due)
            });
        let price = prices.at(item);
        let is_repriced = price != tariff.price;
        tariff.price = price;
        let choice = Choice { item, quantity: job.quantity, value, ceiling, is_guided };
        Step { choice, floor, tariff, is_repriced, flip_loss: if is_guided { gain } else { -gain } }
    })
}
