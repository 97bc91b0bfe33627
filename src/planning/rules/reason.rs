use std::fmt;

/// Why an order is rejected. It displays as it is named in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// It is due before the start.
    Overdue,
    /// It would be late even on an empty line.
    TooLarge,
    /// It fits alone, but not beside the accepted orders.
    NoRoom,
    /// The planner has dropped it.
    Dropped,
    /// No line can make its product.
    NoLine,
    /// A row that it goes together with cannot be accepted, or it has room alone and its group has not.
    Together,
}

impl Reason {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Overdue => "overdue",
            Self::TooLarge => "too-large",
            Self::NoRoom => "no-room",
            Self::Dropped => "dropped",
            Self::NoLine => "no-line",
            Self::Together => "together",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
