//! Counts a handful of orders with no branch that depends on them.
//!
//! It sorts by a fixed series of swaps, and then keeps the least load at which each number of orders
//! can be on time. Both take quadratic time, which at this size is less than a few wrong guesses
//! cost the processor.

use super::Packed;
use super::item::Item;

/// The exact count, or `None` if there are too many orders for this path.
#[inline]
pub(super) fn count(orders: &[Packed]) -> Option<usize> {
    match orders.len() {
        0..=8 => Some(least_loads::<8>(orders)),
        9..=16 => Some(least_loads::<16>(orders)),
        _ => None,
    }
}

#[inline(never)]
fn least_loads<const LANES: usize>(orders: &[Packed]) -> usize {
    /// Above every due date, and far from overflow.
    const NEVER: u32 = 1 << 30;
    // A spare lane has an order that is due at 0, and is never on time.
    let mut by_due: [Packed; LANES] =
        std::array::from_fn(|lane| *orders.get(lane).unwrap_or(&Packed(1)));
    for round in 0..LANES {
        for [first, second] in by_due[round % 2..].as_chunks_mut().0 {
            (first.0, second.0) = (first.0.min(second.0), first.0.max(second.0));
        }
    }

    // `least[k]` is the least load with `k + 1` orders on time.
    let mut least = [NEVER; LANES];
    for (seen, order) in by_due.into_iter().enumerate() {
        let (size, due) = (order.size() as u32, order.due() as u32);
        let mut one_fewer = 0;
        for load in &mut least[..=seen] {
            let end = std::mem::replace(&mut one_fewer, *load) + size;
            // The end counts if it is both on time and less than the load.
            *load = std::hint::select_unpredictable(end <= due, end.min(*load), *load);
        }
    }
    least.iter().filter(|&&load| load < NEVER).count()
}
