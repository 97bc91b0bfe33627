//! The two ways of choosing what runs. The choice between them is made here, and nothing else asks.

mod division;
mod exact;
mod goal;
mod problem;
mod search;
mod trial;

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub(super) use division::{Divided, Wanted, allowed, divide};
pub(super) use goal::{Choice, Goal, Level, Shortfall};
pub(super) use trial::{Item, Outcome, Trial};

use super::decisions::{Decisions, Sequences};
use super::model::{Measure, Model};
use super::timetable::Timetable;
use super::units::OrderId;
use crate::notation::Problem;

/// Which promises may break.
#[derive(Clone, Copy)]
pub(super) enum Lenience<'a> {
    /// None may. The engine takes all the time that there is before it leaves one out.
    None,
    /// Any may, and the engine looks for their places only briefly.
    Briefly,
    /// Any but those of these sequences, which are on time.
    AllBut(&'a Sequences),
}

/// A solver for one model, under the decisions that had been made when it was built.
pub(super) trait Engine: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// As many of the promises as can be on time. Other orders are there only as detours.
    fn most_promises(
        &self,
        decisions: &Decisions,
        lenience: Lenience<'_>,
        goal: &mut Goal<'_>,
    ) -> Choice;

    /// The same for the best promises by the objective, given the `most`. Those that are `held` stay.
    fn best_promises(&self, most: &Sequences, held: &Sequences, goal: &mut Goal<'_>) -> Choice;

    /// The best plan. `promised` has a place for every promise.
    fn best_plan(&self, decisions: &Decisions, promised: &Sequences, goal: &mut Goal<'_>)
    -> Choice;

    /// Whether one sequence of any orders leaves the most room for any other, so that a quote needs no search.
    fn has_roomiest(&self) -> bool {
        false
    }

    /// That sequence of a timetable's orders, unless they run in it.
    fn roomier(&self, _: &Timetable) -> Option<Sequences> {
        None
    }

    /// The promises, and then each other order that still fits, by its `rank` from the lowest up.
    fn first_fit(&self, promised: &Sequences, rank: &dyn Fn(OrderId) -> u64) -> Sequences;

    /// The plan with the fewest rejections, unless that would take a search.
    fn fewest_rejections(&self) -> Option<Sequences>;
}

pub(super) fn new(model: &Model, decisions: &Decisions) -> Result<Box<dyn Engine>, Problem> {
    let is_exact = model.measure == Measure::Quantity
        && !decisions.weighs_lateness(model)
        && model.groups() == 0;
    if is_exact {
        Ok(Box::new(exact::Exact::new(model, decisions)))
    } else {
        Ok(Box::new(search::Searching::new(model, decisions)?))
    }
}
