//! Counts a crowded book from the few orders that matter.
//!
//! A sample, run on a line that is slowed to match, guesses which orders will be rejected. The rest
//! are solved exactly, and that sweep's [`Frontier`] says which of the dropped orders were dropped
//! rightly. Any others join a second sweep. A bad guess costs time and never the answer.

use super::frontier::{CLASSES, Frontier};
use super::item::{HeadStart, Item};

/// Shorter books are solved whole.
pub(super) const WORTHWHILE: usize = 4096;
/// One order in this many is sampled.
pub(super) const STRIDE: usize = 64;
/// The sample's line is this many times slower. Being below `STRIDE`, it errs toward keeping.
const SLOWDOWN: u64 = 55;

/// A guess, and the orders so far that pass it.
pub(super) struct Sieve<T> {
    guess: Frontier,
    kept: Vec<T>,
    /// About how many should pass in the whole book.
    pub expected: usize,
}

/// The exact count of `orders`, which it may reorder.
pub(super) fn count<T: Item>(orders: &mut [T]) -> usize {
    let found = Sieve::over(orders).and_then(|sieve| Box::new(sieve).finish(orders));
    found.unwrap_or_else(|| solve(orders).0)
}

/// What one sweep over the likeliest of `orders` proves. It may reorder them.
pub(super) fn prove<T: Item>(orders: &mut [T]) -> Frontier {
    match Sieve::over(orders) {
        Some(mut sieve) => solve(&mut sieve.kept).1,
        None => solve(orders).1,
    }
}

fn solve<T: Item>(orders: &mut [T]) -> (usize, Frontier) {
    let mut proven = Frontier::new();
    let count = T::solve(orders, &mut proven);
    proven.close();
    (count, proven)
}

impl<T: Item> Sieve<T> {
    /// A sieve that has taken the whole `book`, if one is worth its while.
    fn over(book: &[T]) -> Option<Self> {
        if book.len() < WORTHWHILE {
            return None;
        }
        // The place within each stride varies, so that periodic input is sampled fairly.
        let strides = book.as_chunks::<STRIDE>().0.iter().enumerate();
        let sample: Vec<T> = strides.map(|(at, stride)| stride[(at + at / 7) % STRIDE]).collect();
        let mut sieve = Self::from_sample(&sample)?;
        sieve.take(book);
        Some(sieve)
    }

    /// A sieve for a book that is [`STRIDE`] times `sample`, unless most orders would pass.
    pub fn from_sample(sample: &[T]) -> Option<Self> {
        let mut sample = sample.to_vec();
        T::sort_by_due(&mut sample);
        // Without some spare time, chance would reject small orders in the sample's first moments.
        let spare = sample.last()?.due() / SLOWDOWN / 64;
        let slow = |order: &T| order.with_due(order.due() / SLOWDOWN + spare);
        let mut accepted = T::accepted_by_class(&sample.iter().map(slow).collect::<Vec<T>>());

        // Of one size, the orders due last are the easiest to accept. The guess keeps those.
        let (mut guess, mut first_kept) = (Frontier::new(), [u64::MAX; CLASSES]);
        for order in sample.iter().rev() {
            let class = order.class();
            if accepted[class] > 0 {
                accepted[class] -= 1;
                first_kept[class] = order.due();
            } else if guess.0[class] == 0 {
                guess.0[class] = order.due().saturating_add(1).min(first_kept[class]);
            }
        }
        guess.close();
        let passed = sample.iter().filter(|&&order| order.is_past(&guess)).count();
        let expected = (passed + passed / 8).max(sample.len() / 9) * STRIDE;
        (passed < sample.len() * 2 / 3).then(|| Self::new(guess, expected))
    }

    /// A sieve that about `expected` orders should pass.
    pub fn new(guess: Frontier, expected: usize) -> Self {
        Self { guess, kept: Vec::with_capacity(expected), expected }
    }
}

impl<T: Item> HeadStart<T> for Sieve<T> {
    fn take(&mut self, orders: &[T]) -> bool {
        sift(orders, &self.guess, &mut self.kept);
        self.kept.len() <= 2 * self.expected
    }

    fn finish(mut self: Box<Self>, book: &[T]) -> Option<usize> {
        let (count, proven) = solve(&mut self.kept);
        // Only the classes that were guessed wrongly are looked for again.
        let wrong = |class: usize| {
            if self.guess.0[class] > proven.0[class] { proven.0[class] } else { u64::MAX }
        };
        let again = Frontier(std::array::from_fn(wrong));
        let first_sweep = self.kept.len();
        if again.0 == [u64::MAX; CLASSES] {
            return Some(count);
        }
        self.kept.retain(|&order| !order.is_past(&again));
        sift(book, &again, &mut self.kept);
        match self.kept.len() {
            kept if kept == first_sweep => Some(count),
            kept if kept < WORTHWHILE.max(4 * self.expected) => Some(solve(&mut self.kept).0),
            _ => None,
        }
    }
}

/// Appends the orders that are on or past `frontier`.
pub(super) fn sift<T: Item>(orders: &[T], frontier: &Frontier, kept: &mut Vec<T>) {
    filter(orders, kept, |order| order.is_past(frontier));
}

/// Appends the orders that pass `test`, without a branch on each.
#[inline]
pub(super) fn filter<T: Item>(orders: &[T], kept: &mut Vec<T>, mut test: impl FnMut(T) -> bool) {
    const CHUNK: usize = 256;
    let mut passed = [T::default(); CHUNK];
    for chunk in orders.chunks(CHUNK) {
        let mut length = 0;
        for &order in chunk {
            passed[length % CHUNK] = order;
            length += usize::from(test(order));
        }
        kept.extend_from_slice(&passed[..length]);
    }
}
