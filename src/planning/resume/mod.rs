//! Plans that follow one another, as the workbench's do. Each can be put away and had again, and the next is a
//! repair of it.

mod follow;
mod outlook;
mod snapshot;
#[cfg(test)]
mod tests;

pub(crate) use outlook::Outlook;
pub(crate) use snapshot::Snapshot;

use super::aim::Observer;
use super::rules::doubts;
use super::{Plan, Settings};
use crate::book::Book;
use crate::notation::Problem;

/// What the next plan does with an earlier one of the same orders.
#[derive(Clone, Copy)]
pub(crate) enum Before<'p> {
    Nothing,
    ToRepair(&'p Plan<'p>),
    /// The search is a whole one, and the earlier plan stays only if it is better.
    ToBeat(&'p Plan<'p>),
}

impl Settings {
    /// Plans `book`, in view of the plan `before`.
    pub(crate) fn plan_after(
        &self,
        book: &Book,
        before: Before<'_>,
        observer: Observer<'_>,
    ) -> Result<(Plan<'static>, Snapshot), Problem> {
        let draft = match before {
            Before::ToRepair(before) => follow::repair(before, self.brief(book)?, observer)?,
            Before::ToBeat(before) => follow::beat(before, self.brief(book)?, observer)?,
            Before::Nothing => self.brief(book)?.solve(Some(observer))?,
        };
        let snapshot = Snapshot::of(&draft);
        Ok((draft.finish(doubts::may_part_orders(book)), snapshot))
    }

    /// The plan of a `snapshot`, with no search. `None` if it does not keep the rules, as they now are.
    pub(crate) fn restore(
        &self,
        book: &Book,
        snapshot: &Snapshot,
    ) -> Result<Option<Plan<'static>>, Problem> {
        let draft = snapshot.restore(self.brief(book)?);
        Ok(draft.map(|draft| draft.finish(doubts::may_part_orders(book))))
    }
}

impl Plan<'_> {
    /// Whether the exact solvers have proven it, so that any run from scratch gives the same.
    pub(crate) fn is_exact(&self) -> bool {
        self.engine.has_roomiest() && self.merit().stop.is_none()
    }
}
