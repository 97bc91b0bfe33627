//! Which orders a batch accepts, as indices in running order.

use super::frontier::CLASSES;
use super::packed::{Packed, sort_by_due};
use super::tally::Tally;
use crate::solver::{Job, moore_hodgson, sort};

const REJECTED: u32 = u32::MAX;

pub(super) fn packed(orders: &[Packed]) -> Vec<u32> {
    let mut sequence: Vec<u32> = (0..orders.len() as u32).collect();
    sort_by_due(&mut sequence, |index| orders[index as usize]);

    // The accepted orders of each size form a stack, linked by their places in `sequence`.
    let mut top = [0; CLASSES];
    let mut links: Vec<u32> = sequence.iter().map(|&index| orders[index as usize].0).collect();
    let mut tally = Tally::new();
    for place in 0..sequence.len() {
        // Until its turn, an order's link holds the order. That spares a random read here.
        let order = Packed(links[place]);
        links[place] = std::mem::replace(&mut top[order.size()], place as u32);
        if let Some(size) = tally.offer(order) {
            sequence[top[size] as usize] = REJECTED;
            top[size] = links[top[size] as usize];
        }
    }
    sequence.retain(|&index| index != REJECTED);
    sequence
}

pub(super) fn wide(jobs: &[Job]) -> Vec<u32> {
    let (mut sequence, jobs) = sort::by_due(jobs.iter().copied());
    let mut accepted = moore_hodgson::accept(&jobs).into_iter();
    sequence.retain(|_| accepted.next() == Some(true));
    sequence
}
