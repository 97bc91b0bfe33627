//! Counts a handful of orders with no branch that depends on them.
//!
//! It sorts by counting comparisons, and then keeps the least load at which each number of orders
//! can be on time. Both take quadratic time, which at this size is less than a few wrong guesses
//! cost the processor.

use super::Packed;
use super::sieve::Item;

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
    const NEVER: i32 = 1 << 30;
    // The lane makes each key unique. Spare lanes sort last.
    let mut keys = [i32::MAX; LANES];
    for (lane, (key, order)) in keys.iter_mut().zip(orders).enumerate() {
        *key = (order.due() as usize * LANES + lane) as i32;
    }
    // A spare lane's order has no size and a due date that cannot be met.
    let mut by_due = [(0, -1); LANES];
    for (key, order) in keys.iter().zip(orders) {
        let rank: u32 = keys.iter().map(|other| u32::from(other < key)).sum();
        by_due[rank as usize % LANES] = (order.size() as i32, order.due() as i32);
    }

    // `least[k]` is the least load with `k + 1` orders on time.
    let mut least = [NEVER; LANES];
    for (seen, (size, due)) in by_due.into_iter().enumerate() {
        let mut one_fewer = 0;
        for load in &mut least[..=seen] {
            let end = std::mem::replace(&mut one_fewer, *load) + size;
            *load = (*load).min(std::hint::select_unpredictable(end <= due, end, NEVER));
        }
    }
    least.iter().filter(|&&load| load < NEVER).count()
}
