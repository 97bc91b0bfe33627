//! What a column can be to a book.

use super::options::Options;
use crate::notation::vocabulary::Words;
use crate::settings::Setting;
use Holds::{Dates, Marks, Numbers, Terms, Text};
use Unnamed::{Exact, Watched, Wrapped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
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
    /// What is already made or delivered.
    Made,
    Unit,
    Currency,
    Release,
    /// Dates that may be releases.
    Ready,
    Duration,
    FixedLine,
    Together,
    Grace,
    LateCost,
    LeadTime,
    Priority,
    MinLot,
    MinShare,
    /// What is left to make.
    Open,
    /// Marks that may mean firm.
    Promised,
    /// A due time that stands apart from its date.
    Time,
}

/// What happens to a role's column when no option names one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unnamed {
    /// It is used, if it has a known header.
    Exact,
    /// The same, or else if one header alone wraps a known one, as "Planned delivery date" does.
    Wrapped,
    /// It could change the plan but may mean something else, so it is only watched, for a warning.
    Watched,
}

/// What the cells of a role are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    /// Of two such columns the first is taken, where two of another kind are ambiguous.
    Text,
    /// Yes or no.
    Marks,
    Numbers,
    Dates,
    /// Numbers with signs or words of their own, such as `2%`, `3d` or `High`.
    Terms,
}

struct Traits {
    role: Role,
    /// The headers that mean it. The list's name is also the role's.
    headers: Words,
    holds: Holds,
    unnamed: Unnamed,
    /// The setting that names its column.
    setting: Option<Setting>,
}

const fn row(
    role: Role,
    name: &'static str,
    holds: Holds,
    unnamed: Unnamed,
    setting: Option<Setting>,
) -> Traits {
    Traits { role, headers: Words::new(name), holds, unnamed, setting }
}

/// In the order of [`Role`], which is the order in which they choose their columns.
static TRAITS: [Traits; 27] = [
    row(Role::Quantity, "quantity", Numbers, Wrapped, Some(Setting::Quantity)),
    row(Role::Due, "due", Dates, Wrapped, Some(Setting::Due)),
    row(Role::Id, "id", Text, Wrapped, Some(Setting::Id)),
    row(Role::Customer, "customer", Text, Wrapped, Some(Setting::Customer)),
    row(Role::Firm, "firm", Marks, Exact, Some(Setting::Firm)),
    row(Role::Value, "value", Numbers, Exact, Some(Setting::Value)),
    row(Role::Product, "product", Text, Wrapped, Some(Setting::Product)),
    row(Role::Carry, "carry", Text, Exact, Some(Setting::Carry)),
    row(Role::Tested, "tested", Text, Exact, None),
    row(Role::Status, "status", Text, Watched, Some(Setting::Status)),
    row(Role::Made, "made", Numbers, Watched, Some(Setting::Made)),
    row(Role::Unit, "unit", Text, Exact, None),
    row(Role::Currency, "currency", Text, Exact, None),
    row(Role::Release, "release", Dates, Exact, Some(Setting::Release)),
    row(Role::Ready, "ready", Dates, Watched, None),
    row(Role::Duration, "duration", Numbers, Watched, Some(Setting::Duration)),
    row(Role::FixedLine, "fixed-line", Text, Watched, Some(Setting::FixedLine)),
    row(Role::Together, "together", Text, Exact, Some(Setting::Together)),
    row(Role::Grace, "grace", Terms, Watched, Some(Setting::GraceColumn)),
    row(Role::LateCost, "late-cost", Terms, Watched, Some(Setting::LateCostColumn)),
    row(Role::LeadTime, "lead-time", Terms, Watched, Some(Setting::LeadTimeColumn)),
    row(Role::Priority, "priority", Terms, Watched, Some(Setting::Priority)),
    row(Role::MinLot, "min-lot", Terms, Watched, Some(Setting::MinLotColumn)),
    row(Role::MinShare, "min-share", Terms, Watched, Some(Setting::MinShareColumn)),
    row(Role::Open, "open", Numbers, Watched, None),
    row(Role::Promised, "promised", Marks, Watched, None),
    row(Role::Time, "time", Text, Watched, None),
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
        matches!(
            self,
            Self::Customer
                | Self::Product
                | Self::Carry
                | Self::Tested
                | Self::Together
                | Self::Priority
        )
    }

    pub fn setting(self) -> Option<Setting> {
        TRAITS[self as usize].setting
    }

    /// The columns that the options name for it.
    pub fn named(self, options: &Options) -> &[String] {
        self.setting().map_or(&[], |setting| options.texts(setting))
    }

    pub fn is_required(self) -> bool {
        matches!(self, Self::Quantity | Self::Due)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::vocabulary::{LISTS, words};

    #[test]
    fn every_line_belongs_to_a_list_that_is_used_and_can_find_its_entries() {
        let lists: Vec<&Words> =
            Role::all().map(Role::headers).chain(LISTS.iter().copied()).collect();
        for line in include_str!("../notation/vocabulary.txt")
            .lines()
            .filter(|line| line.starts_with(char::is_alphabetic))
        {
            let (label, entries) = line.split_once(" = ").expect(line);
            let list =
                lists.iter().find(|list| label.split(' ').next() == Some(list.name)).expect(line);
            for entry in entries.split(", ") {
                assert!(list.has(entry) && list.has(&entry.to_uppercase()), "{entry}");
                assert!(list.is_in(&words(entry)) || words(entry).is_empty(), "{entry}");
            }
        }
    }
}
