use crate::planning::{Entry, Plan};

/// One book's plans without a change and with it, from [`Settings::whatif`](crate::planning::Settings::whatif).
#[derive(Debug)]
#[non_exhaustive]
pub struct WhatIf<'a> {
    /// The plan without the change.
    pub before: Plan<'a>,
    /// The plan with it.
    pub after: Plan<'a>,
}

impl WhatIf<'_> {
    /// The orders that are on time only with the change, as they run then. Takes O(n) time.
    #[must_use]
    pub fn gained(&self) -> Vec<Entry<'_>> {
        self.after.accepted_beyond(&self.before)
    }

    /// The orders that are on time only without it, as they run then. Takes O(n) time.
    #[must_use]
    pub fn lost(&self) -> Vec<Entry<'_>> {
        self.before.accepted_beyond(&self.after)
    }
}
