//! Counts a crowded book from the few orders that matter.
//!
//! A sample, run on a line that is slowed to match, guesses which orders will be rejected. The rest
//! are solved exactly, and that sweep's [`Frontier`] says which of the dropped orders were dropped
//! rightly. Any others join a second, final sweep. A bad guess costs time and never the answer.

use super::frontier::Frontier;

/// Shorter books are solved whole.
const WORTHWHILE: usize = 4096;
/// One order in this many is sampled.
const STRIDE: usize = 64;
/// The sample's line is this many times slower. Being below `STRIDE`, it errs toward keeping.
const SLOWDOWN: u64 = 54;

/// An order in either of the layouts that the sieve works on.
pub(super) trait Item: Copy + Default {
    fn class(self) -> usize;
    fn due(self) -> u64;
    /// The same quantity with another due date, or with the latest that the layout holds.
    fn with_due(self, due: u64) -> Self;
    /// The exact count. Notes each rejection in `frontier`, and may reorder `orders`.
    fn solve(orders: &mut [Self], frontier: &mut Frontier) -> usize;
}

pub(super) fn count<T: Item>(orders: &mut [T]) -> usize {
    match guess(orders) {
        Some((frontier, expected)) => count_from_guess(orders, frontier, expected),
        None => T::solve(orders, &mut Frontier::new()),
    }
}

/// A likely frontier and about how many orders pass it, unless most of them do.
fn guess<T: Item>(orders: &[T]) -> Option<(Frontier, usize)> {
    if orders.len() < WORTHWHILE {
        return None;
    }
    // The place within each stride varies, so that periodic input is sampled fairly.
    let strides = orders.as_chunks::<STRIDE>().0.iter().enumerate();
    let sample: Vec<T> = strides.map(|(at, stride)| stride[(at + at / 7) % STRIDE]).collect();
    // Without a head start, chance would reject small orders in the sample's first moments.
    let head_start = sample.iter().map(|order| order.due()).max()? / SLOWDOWN / 64;
    let slow = |order: &T| order.with_due(order.due() / SLOWDOWN + head_start);
    let mut frontier = Frontier::new();
    T::solve(&mut sample.iter().map(slow).collect::<Vec<T>>(), &mut frontier);
    frontier.close();
    for earliest in &mut frontier.0 {
        *earliest = earliest.saturating_sub(head_start).saturating_mul(SLOWDOWN);
    }
    let expected = (sift(&sample, &frontier, 0).len() + 64) * STRIDE;
    (expected < orders.len() * 3 / 4).then_some((frontier, expected + expected / 8))
}

pub(super) fn count_from_guess<T: Item>(orders: &[T], guess: Frontier, expected: usize) -> usize {
    let mut kept = sift(orders, &guess, expected);
    let mut proven = Frontier::new();
    let count = T::solve(&mut kept, &mut proven);
    proven.close();

    for (proven, guess) in proven.0.iter_mut().zip(guess.0) {
        *proven = guess.min(*proven);
    }
    if proven.0 == guess.0 {
        return count;
    }
    let first_round = kept.len();
    drop(kept);
    let mut kept = sift(orders, &proven, expected);
    if kept.len() == first_round { count } else { T::solve(&mut kept, &mut Frontier::new()) }
}

/// The orders on or past `frontier`.
fn sift<T: Item>(orders: &[T], frontier: &Frontier, expected: usize) -> Vec<T> {
    filter(orders, expected, |order| order.due() >= frontier.0[order.class()])
}

/// The orders that pass `test`, found without a branch on each.
pub(super) fn filter<T: Item>(orders: &[T], expected: usize, test: impl Fn(T) -> bool) -> Vec<T> {
    const CHUNK: usize = 256;
    let mut kept = Vec::with_capacity(expected);
    let mut passed = [T::default(); 2 * CHUNK];
    let (chunks, rest) = orders.as_chunks::<CHUNK>();
    for chunk in chunks {
        let mut length = 0;
        for group in chunk.as_chunks::<8>().0 {
            let start = length % CHUNK;
            let mut added = 0;
            for &order in group {
                passed[start + added] = order;
                added += usize::from(test(order));
            }
            length += added;
        }
        kept.extend_from_slice(&passed[..length]);
    }
    kept.extend(rest.iter().filter(|&&order| test(order)));
    kept
}
