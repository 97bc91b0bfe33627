//! Where an order stands before it is planned, and where it ends up.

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
        start: u64,
        end: u64,
    },
    Rejected {
        /// Whether it would be on time on an empty line.
        fits_alone: bool,
        /// The most quantity that could be added by its due date.
        fits: u64,
        earliest: u64,
        offer: u64,
    },
}
