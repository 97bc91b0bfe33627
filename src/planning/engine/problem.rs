//! States a model and the decisions about it as a problem for the solver of sequences.

use crate::notation::Problem;
use crate::planning::Totals;
use crate::planning::decisions::{Decisions, filtered};
use crate::planning::model::{Model, Operation, late_costs};
use crate::planning::units::{OrderId, Work};
use crate::solver::sequencing::{self, Window};

/// The lines as the solver sees them, with no orders yet.
pub(super) fn empty_problem(model: &Model, decisions: &Decisions) -> sequencing::Problem {
    let line = |number: usize| {
        let (free, last_product) = decisions.line_start(model, number);
        sequencing::Line {
            free_from: free.narrow(),
            last_product,
            ..model.lines[number].changes.clone()
        }
    };
    sequencing::Problem::new((0..model.lines.len()).map(line).collect())
}

/// The same, with the clocks that lateness runs on if it is weighed.
pub(super) fn with_clocks(model: &Model, decisions: &Decisions) -> sequencing::Problem {
    let mut problem = empty_problem(model, decisions);
    if decisions.weighs_lateness(model) {
        for (line, clock) in problem.lines.iter_mut().zip(model.solver_clocks()) {
            line.clock = clock;
        }
    }
    problem
}

/// An operation that must end by the `limit`, or may not run at all.
pub(super) fn window(line: usize, operation: &Operation, limit: Option<Work>) -> Window {
    let Operation { product, release, setup_release, length } = *operation;
    let window =
        Window::new(line, product, length.units(), release.units(), limit.map(Work::units));
    Window { setup_release: (setup_release.narrow() as i64).min(window.release), ..window }
}

/// An order's group, as the solver sees it. A promised row runs in any case, and so needs none.
pub(super) fn group(model: &Model, decisions: &Decisions, order: OrderId) -> Option<u32> {
    let group = model.group(order)?;
    if decisions.standing(order).is_promised() { None } else { Some(group as u32) }
}

/// The model and the decisions, as the solver sees them.
pub(super) fn problem(model: &Model, decisions: &Decisions) -> sequencing::Problem {
    let mut problem = with_clocks(model, decisions);
    let weighs_lateness = decisions.weighs_lateness(model);
    for order in model.orders() {
        // A promise that has been given a new date is late by that, unless its lateness costs something.
        let may_be_late = weighs_lateness
            && (model.has_late_costs() || !decisions.new_dates.contains_key(&order));
        problem.push(model.operations(order).map(|(line, operation)| {
            let window = window(line, &operation, decisions.limit(model, order, line, &operation));
            let on_time =
                || decisions.on_time_limit(model, order, line, &operation).map(Work::units);
            if may_be_late { window.late_after(on_time()) } else { window }
        }));
    }
    if model.groups() > 0 {
        problem.groups = model.orders().map(|order| group(model, decisions, order)).collect();
    }
    if let Some(anchors) = decisions.anchors() {
        let anchors = filtered(anchors, |order| problem.windows(order).iter().any(Window::is_open));
        problem.keep(anchors);
    }
    problem
}

/// Refuses late costs that could overflow, beside the values.
pub(super) fn check_late_costs(
    model: &Model,
    problem: &sequencing::Problem,
) -> Result<(), Problem> {
    let Some(costs) = &model.late_costs else { return Ok(()) };
    let most = |order: OrderId| {
        let open = problem.windows(order).iter().filter(|window| window.is_open());
        let cost = |window: &Window| {
            model.penalty(order).cost(&problem.lines[window.line as usize], window, window.due)
        };
        open.map(cost).max().map_or(0, i128::from)
    };
    let values = Totals::of_book(&model.book).value.unwrap_or_default().floor_at(costs.scale);
    let total = values.and_then(|values| values.checked_add(model.orders().map(most).sum()));
    if total.is_some_and(|total| total <= 1 << 60) { Ok(()) } else { Err(late_costs::too_large()) }
}
