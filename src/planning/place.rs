//! Where an order stands before it is planned, and where it ends up.

use super::reason::Reason;

/// An order's place in time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// Its deadline, in the book's smallest unit of time.
    pub due: i64,
    /// Its index in the book.
    pub index: u32,
    /// Whether its due date was written with no time.
    pub is_bare_date: bool,
    pub standing: Standing,
    /// Whether it is a promise that has to break.
    pub is_late: bool,
    /// The line that it runs on, once that is known.
    pub line: u8,
}

/// Why an order must be made, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Open,
    Dropped,
    Firm,
    Kept,
    Taken,
    Running,
    /// It goes together with a promised order.
    Together,
}

impl Place {
    pub fn is_promised(self) -> bool {
        !matches!(self.standing, Standing::Open | Standing::Dropped)
    }
}

/// An order in a plan. Times are loads: the work that its line has done by then.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub place: Place,
    pub quantity: u64,
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fate {
    Runs {
        /// The set-up and the changeover before it.
        setup: u64,
        start: u64,
        end: u64,
    },
    Rejected {
        /// One that is too large may also be overdue.
        reason: Reason,
        /// The most quantity that could be added by its due date.
        fits: u64,
        earliest: u64,
        offer: u64,
        /// The lines of those two, unless none can make it.
        lines: Option<[u8; 2]>,
    },
}
