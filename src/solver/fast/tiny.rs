//! Counts a handful of orders with no sort and no branch that depends on them.
//!
//! Taking orders from the smallest up, and accepting each that still fits, gives the same count as
//! Moore–Hodgson. The room left at every due date is one short array, which the compiler keeps in
//! vector registers.

use super::Packed;
use super::sieve::Item;

/// The exact count, or `None` if there are too many orders for this path.
#[inline]
pub(super) fn count(orders: &[Packed]) -> Option<usize> {
    match orders.len() {
        0..=8 => Some(smallest_first::<8>(orders)),
        9..=16 => Some(smallest_first::<16>(orders)),
        17..=32 => Some(smallest_first::<32>(orders)),
        _ => None,
    }
}

fn smallest_first<const LANES: usize>(orders: &[Packed]) -> usize {
    // Spare lanes sort last, and are due before every order.
    let mut keys = [i16::MAX; LANES];
    let mut dues = [-1; LANES];
    for (lane, order) in orders.iter().enumerate().take(LANES) {
        keys[lane] = (order.size() * LANES + lane) as i16;
        dues[lane] = order.due() as i32;
    }
    let mut ranks = [0i16; LANES];
    for key in keys {
        for (rank, other) in ranks.iter_mut().zip(keys) {
            *rank += i16::from(key < other);
        }
    }
    let mut by_size = [Packed::default(); LANES];
    for (&order, rank) in orders.iter().zip(ranks) {
        by_size[rank as usize % LANES] = order;
    }

    let mut room = dues.map(|due| due.max(0));
    let mut count = 0;
    for order in &by_size[..orders.len()] {
        let (size, due) = (order.size() as i32, order.due() as i32);
        let needed = dues.map(|other| size & -i32::from(other >= due));
        let short = (0..LANES).fold(0, |short, lane| short | (room[lane] - needed[lane]));
        let fits = !(short >> 31);
        for (room, needed) in room.iter_mut().zip(needed) {
            *room -= needed & fits;
        }
        count -= fits;
    }
    count as usize
}
