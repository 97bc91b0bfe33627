use super::Totals;
use crate::notation::Decimal;
use crate::planning::Objective;
use crate::planning::engine::{Goal, Shortfall};
use crate::planning::timetable::Timetable;
use crate::planning::units::OrderId;
use crate::solver::Stop;

/// How good a plan is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merit {
    /// What the plan has the most of.
    pub objective: Objective,
    /// How much of that it has. A value is less the late costs.
    pub achieved: Decimal,
    /// No plan has more, or with priorities none has more than the sum of their bounds. It is `achieved` when the plan is proven optimal.
    pub bound: Decimal,
    /// Why the search ended early, or `None` if the plan is proven optimal.
    pub stop: Option<Stop>,
    /// Under another objective, what the plan with the fewest rejections would come to, unless that
    /// would take a search of its own.
    pub fewest_rejections: Option<Totals>,
    /// The second objective, if there is one.
    pub then: Option<SecondMerit>,
}

/// How good a plan is known to be among those with the fewest rejections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SecondMerit {
    /// What the plan has the most of, among those.
    pub objective: Objective,
    /// How much of that it has.
    pub achieved: Decimal,
    /// None of them has more.
    pub bound: Decimal,
}

/// How good a plan is known to be for the orders of one priority.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PriorityMerit {
    /// As the book writes it, or `preferred`. The orders with no priority come last, and have none.
    pub priority: Option<String>,
    /// How much of the objective they have.
    pub achieved: Decimal,
    /// No plan that is as good for the earlier priorities gives them more.
    pub bound: Decimal,
}

/// The `shortfalls` are those of the promises and then of the plan. Had the promises been placed better, any order
/// that is `rejected` might have had room, and none might have been late.
pub(super) fn measure(
    goal: &Goal<'_>,
    timetable: &Timetable,
    rejected: &[OrderId],
    shortfalls: [&Shortfall; 2],
) -> (Merit, Vec<PriorityMerit>) {
    let (model, is_in_doubt) = (goal.model, shortfalls[0].stop.is_some());
    let shortfall = shortfalls[usize::from(!is_in_doubt)];
    let mut late_costs = vec![0; goal.levels().len()];
    for run in timetable.runs.iter().filter(|_| goal.is_charged()) {
        late_costs[usize::from(model.priority(run.order))] += i128::from(run.late_cost(model));
    }
    let figures = |(at, level)| {
        let amount = |order: OrderId| i128::from(goal.amount(level, order));
        let gross: i128 =
            timetable.runs.iter().filter(|run| !run.is_late).map(|run| amount(run.order)).sum();
        let doubt = if is_in_doubt {
            rejected.iter().copied().map(amount).sum::<i128>() + late_costs[at]
        } else {
            0
        };
        let achieved = gross - late_costs[at];
        [achieved, achieved + i128::from(shortfall.gap(at)) + doubt]
    };
    let mut by_level: Vec<[i128; 2]> = goal.levels().into_iter().enumerate().map(figures).collect();
    let numbers = |figures: [i128; 2], objective| {
        figures.map(|units| Decimal::new(units, goal.scale(objective)))
    };

    let then =
        goal.then.zip(by_level.pop_if(|_| goal.then.is_some())).map(|(objective, figures)| {
            let [achieved, bound] = numbers(figures, objective);
            SecondMerit { objective, achieved, bound }
        });
    let of_priority = |(priority, &figures)| {
        let [achieved, bound] = numbers(figures, goal.objective);
        PriorityMerit { priority: model.priority_name(priority).map(String::from), achieved, bound }
    };
    let priorities = (0..model.priorities() as u8).zip(&by_level).map(of_priority).collect();
    let [achieved, bound] = numbers(
        [0, 1].map(|which| by_level.iter().map(|figures| figures[which]).sum()),
        goal.objective,
    );
    (
        Merit {
            objective: goal.objective,
            achieved,
            bound,
            stop: shortfall.stop,
            fewest_rejections: None,
            then,
        },
        priorities,
    )
}
