//! Counts a handful of orders with no branch that depends on them.
//!
//! It sorts by a fixed series of swaps, and then keeps the latest start from which each number of orders
//! can be on time. Both take quadratic time, which at this size is less than a few wrong guesses
//! cost the processor.

use super::Packed;
use super::item::Item;

/// The exact count, or `None` if there are too many orders for this path.
#[inline]
pub(super) fn count(orders: &[Packed]) -> Option<usize> {
    match orders.len() {
        0..=8 => Some(latest_starts::<8>(orders)),
        9..=16 => Some(latest_starts::<16>(orders)),
        _ => None,
    }
}

#[inline(never)]
fn latest_starts<const LANES: usize>(orders: &[Packed]) -> usize {
    // A spare lane has an order that is due at 0, and is never on time.
    let mut by_due: [Packed; LANES] =
        std::array::from_fn(|lane| *orders.get(lane).unwrap_or(&Packed(1)));
    for round in 0..LANES {
        for [first, second] in by_due[round % 2..].as_chunks_mut().0 {
            (first.0, second.0) = (first.0.min(second.0), first.0.max(second.0));
        }
    }

    // `latest[k]` is the latest start of `k + 1` of the orders seen, or negative if there is none.
    let mut latest = [-1; LANES];
    for (seen, order) in by_due.into_iter().rev().enumerate() {
        let (size, due) = (order.size() as i32, order.due() as i32);
        let mut one_fewer = due;
        for start in &mut latest[..=seen] {
            let end = std::mem::replace(&mut one_fewer, *start).min(due);
            *start = (end - size).max(*start);
        }
    }
    latest.iter().filter(|&&start| start >= 0).count()
}
