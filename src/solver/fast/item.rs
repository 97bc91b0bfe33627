//! What the fast paths need of an order, whether it is packed or wide.

use super::frontier::{CLASSES, Frontier};

/// An order in either layout.
pub(super) trait Item: Copy + Default + 'static {
    fn class(self) -> usize;
    fn due(self) -> u64;
    /// The same quantity with another due date, or with the latest that the layout holds.
    fn with_due(self, due: u64) -> Self;
    /// Whether it is on or past `frontier`, and so can still matter.
    #[inline]
    fn is_past(self, frontier: &Frontier) -> bool {
        self.due() >= frontier.0[self.class()]
    }
    fn sort_by_due(orders: &mut [Self]);
    /// How many of `sorted` are accepted in each class.
    fn accepted_by_class(sorted: &[Self]) -> [u32; CLASSES];
    /// The exact count. Notes each rejection in `frontier`, and may reorder `orders`.
    fn solve(orders: &mut [Self], frontier: &mut Frontier) -> usize;
    /// A head start on a book whose `sample` no sieve suits.
    fn without_sieve(_sample: &[Self]) -> Option<Box<dyn HeadStart<Self>>> {
        None
    }
}

/// Work on a book that can be done while it is still being read.
pub(super) trait HeadStart<T> {
    /// Takes more orders of the book. Says no once they show that the sample was not a fair one.
    fn take(&mut self, orders: &[T]) -> bool;
    /// The exact count of `book`, all of which it has taken, or `None` if it is better to start
    /// again.
    fn finish(self: Box<Self>, book: &[T]) -> Option<usize>;
}
