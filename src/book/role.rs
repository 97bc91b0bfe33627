//! What a column can be to a book.

use Holds::{Dates, Marks, Numbers, Text};
use Unnamed::{Exact, Watched, Wrapped};

use super::options::Options;
use super::vocabulary::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Quantity,
    Due,
    Id,
    Customer,
    Firm,
    Value,
    Product,
    Carry,
    /// Read so that `--take` or `--drop` can test it.
    Tested,
    Status,
    Made,
    Unit,
    Currency,
    Release,
    /// Dates that may be releases.
    Ready,
    Duration,
    FixedLine,
    Together,
    /// What is left to make.
    Open,
    /// Marks that may mean firm.
    Promised,
    /// A due time that stands apart from its date.
    Time,
}

/// What happens to a role's column when no option names one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unnamed {
    /// It is used, if it has a known header.
    Exact,
    /// The same, or else if one header alone wraps a known one, as "Planned delivery date" does.
    Wrapped,
    /// It could change the plan but may mean something else, so it is only watched, for a warning.
    Watched,
}

/// What the cells of a role are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    /// Of two such columns the first is taken.
    Text,
    Marks,
    Numbers,
    Dates,
}

struct Traits {
    role: Role,
    /// The headers that mean it. The list's name is also the role's, and its flag's.
    headers: Words,
    holds: Holds,
    unnamed: Unnamed,
    /// The columns that the options name for it.
    named: fn(&Options) -> &[String],
}

const fn row(
    role: Role,
    name: &'static str,
    holds: Holds,
    unnamed: Unnamed,
    named: fn(&Options) -> &[String],
) -> Traits {
    Traits { role, headers: Words::new(name), holds, unnamed, named }
}

/// In the order of [`Role`], which is the order in which they choose their columns.
static TRAITS: [Traits; 21] = [
    row(Role::Quantity, "quantity", Numbers, Wrapped, |options| options.quantity.as_slice()),
    row(Role::Due, "due", Dates, Wrapped, |options| options.due.as_slice()),
    row(Role::Id, "id", Text, Wrapped, |options| &options.id),
    row(Role::Customer, "customer", Text, Wrapped, |options| options.customer.as_slice()),
    row(Role::Firm, "firm", Marks, Exact, |options| options.firm.as_slice()),
    row(Role::Value, "value", Numbers, Exact, |options| options.value.as_slice()),
    row(Role::Product, "product", Text, Wrapped, |options| options.product.as_slice()),
    row(Role::Carry, "carry", Text, Exact, |options| &options.carry),
    row(Role::Tested, "tested", Text, Exact, |_| &[]),
    row(Role::Status, "status", Text, Watched, |options| options.status.as_slice()),
    row(Role::Made, "made", Numbers, Watched, |options| options.made.as_slice()),
    row(Role::Unit, "unit", Text, Exact, |_| &[]),
    row(Role::Currency, "currency", Text, Exact, |_| &[]),
    row(Role::Release, "release", Dates, Exact, |options| options.release.as_slice()),
    row(Role::Ready, "ready", Dates, Watched, |_| &[]),
    row(Role::Duration, "duration", Numbers, Exact, |options| options.duration.as_slice()),
    row(Role::FixedLine, "fixed-line", Text, Watched, |options| options.fixed_line.as_slice()),
    row(Role::Together, "together", Text, Exact, |options| options.together.as_slice()),
    row(Role::Open, "open", Numbers, Watched, |_| &[]),
    row(Role::Promised, "promised", Marks, Watched, |_| &[]),
    row(Role::Time, "time", Text, Watched, |_| &[]),
];

impl Role {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TRAITS.iter().map(|traits| traits.role)
    }

    pub fn name(self) -> &'static str {
        self.headers().name
    }

    pub fn headers(self) -> &'static Words {
        &TRAITS[self as usize].headers
    }

    pub fn holds(self) -> Holds {
        TRAITS[self as usize].holds
    }

    pub fn unnamed(self) -> Unnamed {
        TRAITS[self as usize].unnamed
    }

    /// Whether it only labels orders, so that its column can have another role too.
    pub fn is_shown_only(self) -> bool {
        matches!(self, Self::Customer | Self::Product | Self::Carry | Self::Tested | Self::Together)
    }

    pub fn named(self, options: &Options) -> &[String] {
        (TRAITS[self as usize].named)(options)
    }

    pub fn is_required(self) -> bool {
        matches!(self, Self::Quantity | Self::Due)
    }
}
