use super::Matches;
use crate::planning::Plan;

/// How a plan differs from the earlier one that it keeps. The lists hold ids.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// How many of the earlier plan's accepted orders are still in the book, and so still accepted.
    pub kept: usize,
    /// How many of those start at another time.
    pub moved: usize,
    /// Those of them whose quantity or due date is different.
    pub altered: Vec<String>,
    /// The orders that are accepted now, and were not before.
    pub added: Vec<String>,
    /// The orders that were accepted, and have left the book.
    pub left: Vec<String>,
}

impl Changes {
    pub(in crate::planning) fn new(plan: &Plan<'_>, matches: &Matches<'_>) -> Self {
        let left = matches.left.iter().map(|&at| matches.earlier.ids.get(at).into()).collect();
        let mut changes = Self { left, ..Self::default() };
        for entry in plan.accepted() {
            let Some(at) = matches.kept[entry.index()] else {
                changes.added.push(entry.id().into());
                continue;
            };
            let before = matches.earlier.orders[at as usize];
            changes.kept += 1;
            changes.moved += usize::from(
                before
                    .start
                    .is_some_and(|start| entry.start().is_some_and(|now| now.figure() != start)),
            );
            if before.quantity.is_some()
                && ![before.quantity, before.grouped_quantity].contains(&Some(entry.quantity()))
                || before.due.is_some_and(|due| due != entry.due().figure())
            {
                changes.altered.push(entry.id().into());
            }
        }
        changes
    }
}
