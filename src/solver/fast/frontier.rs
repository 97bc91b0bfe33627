//! What one sweep proves about the orders that it did not see.
//!
//! If Moore–Hodgson rejects a quantity `m` at time `t`, then no further orders of `m` or more that
//! are due by `t` can raise the count, whatever else is added with them. `docs/methods/fewest-rejections.md` has the
//! proof.

/// How many size classes there are. A larger quantity never has a smaller class.
pub(super) const CLASSES: usize = 1 << 10;

/// For each size class, the earliest due date at which an order can still matter.
pub(super) struct Frontier(pub [u64; CLASSES]);

impl Frontier {
    pub fn new() -> Self {
        Self([0; CLASSES])
    }

    /// Notes that an order no larger than any of `class` was rejected at time `due`. Calls come in
    /// order of time.
    #[inline]
    pub fn reject(&mut self, class: usize, due: u64) {
        if let Some(earliest) = self.0.get_mut(class) {
            *earliest = due.saturating_add(1);
        }
    }

    /// Carries each rejection on to the larger classes.
    pub fn close(&mut self) {
        for class in 1..CLASSES {
            self.0[class] = self.0[class].max(self.0[class - 1]);
        }
    }
}
