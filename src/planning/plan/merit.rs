use super::Totals;
use crate::notation::Decimal;
use crate::planning::Objective;
use crate::planning::engine::{Goal, Shortfall};
use crate::planning::timetable::Timetable;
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

/// What a plan achieves at one level of the ranking, and the most that any could, in the smallest unit.
#[derive(Clone, Copy)]
struct Figures {
    achieved: i128,
    bound: i128,
}

/// `promised` is the shortfall of the promises alone, and `best` that of the whole plan.
pub(super) fn measure(
    goal: &Goal<'_>,
    timetable: &Timetable,
    promised: &Shortfall,
    best: &Shortfall,
) -> (Merit, Vec<PriorityMerit>) {
    let model = goal.model;
    let is_in_doubt = promised.stop.is_some();
    let shortfall = if is_in_doubt { promised } else { best };
    let mut late_costs = vec![0; goal.levels().len()];
    if goal.is_charged() {
        for run in &timetable.runs {
            late_costs[usize::from(model.priority(run.order))] += i128::from(run.late_cost(model));
        }
    }
    let figures = |(at, level)| {
        let of_runs = |are_late: bool| -> i128 {
            let runs = timetable.runs.iter().filter(|run| run.is_late == are_late);
            runs.map(|run| i128::from(goal.amount(level, run.order))).sum()
        };
        let achieved = of_runs(false) - late_costs[at];
        let gap = i128::from(shortfall.gap(at));
        // Had the promises been placed better, every other order might have had room, and none might be late.
        let bound = if is_in_doubt {
            let must_break = (of_runs(true) - gap).max(0);
            goal.of_whole_book(level) - must_break
        } else {
            achieved + gap
        };
        Figures { achieved, bound }
    };
    let mut by_level: Vec<Figures> = goal.levels().into_iter().enumerate().map(figures).collect();
    let number = |units: i128, objective| Decimal::new(units, goal.scale(objective));

    // A second objective is the last level. The others are the priorities.
    let then = goal.then.and_then(|objective| {
        let Figures { achieved, bound } = by_level.pop()?;
        Some(SecondMerit {
            objective,
            achieved: number(achieved, objective),
            bound: number(bound, objective),
        })
    });
    let objective = goal.objective;
    let of_priority = |(priority, figures): (u8, &Figures)| PriorityMerit {
        priority: model.priority_name(priority).map(String::from),
        achieved: number(figures.achieved, objective),
        bound: number(figures.bound, objective),
    };
    let priorities = (0..model.priorities() as u8).zip(&by_level).map(of_priority).collect();
    let merit = Merit {
        objective,
        achieved: number(by_level.iter().map(|figures| figures.achieved).sum(), objective),
        bound: number(by_level.iter().map(|figures| figures.bound).sum(), objective),
        stop: shortfall.stop,
        fewest_rejections: None,
        then,
    };
    (merit, priorities)
}
