//! What a column can be to a book.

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
    Unit,
    Currency,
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
    /// The columns that the options name for it.
    named: fn(&Options) -> &[String],
}

const fn row(
    role: Role,
    name: &'static str,
    holds: Holds,
    named: fn(&Options) -> &[String],
) -> Traits {
    Traits { role, headers: Words::new(name), holds, named }
}

/// In the order of [`Role`], which is the order in which they choose their columns.
static TRAITS: [Traits; 8] = [
    row(Role::Quantity, "quantity", Holds::Numbers, |options| options.quantity.as_slice()),
    row(Role::Due, "due", Holds::Dates, |options| options.due.as_slice()),
    row(Role::Id, "id", Holds::Text, |options| &options.id),
    row(Role::Customer, "customer", Holds::Text, |options| options.customer.as_slice()),
    row(Role::Firm, "firm", Holds::Marks, |options| options.firm.as_slice()),
    row(Role::Value, "value", Holds::Numbers, |options| options.value.as_slice()),
    row(Role::Unit, "unit", Holds::Text, |_| &[]),
    row(Role::Currency, "currency", Holds::Text, |_| &[]),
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

    pub fn named(self, options: &Options) -> &[String] {
        (TRAITS[self as usize].named)(options)
    }

    pub fn is_required(self) -> bool {
        matches!(self, Self::Quantity | Self::Due)
    }
}
