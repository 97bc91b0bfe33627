use super::{Entry, Plan};

/// One book's plans without a change and with it, from [`Settings::whatif`](super::Settings::whatif).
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
        only_in(&self.after, &self.before)
    }

    /// The orders that are on time only without it, as they run then. Takes O(n) time.
    #[must_use]
    pub fn lost(&self) -> Vec<Entry<'_>> {
        only_in(&self.before, &self.after)
    }
}

fn only_in<'a>(plan: &'a Plan<'_>, other: &Plan<'_>) -> Vec<Entry<'a>> {
    let mut is_in_other = vec![false; other.book.len()];
    other.accepted().for_each(|entry| is_in_other[entry.index()] = true);
    plan.accepted().filter(|entry| !is_in_other[entry.index()]).collect()
}
