//! The search for parts and short orders. It sees each row of the book as one order, however the model is cut.

use std::collections::HashSet;

use super::problem::{group, window, with_clocks};
use super::{Goal, Level};
use crate::planning::decisions::Decisions;
use crate::planning::layout::{Layout, Part};
use crate::planning::model::Model;
use crate::planning::units::{OrderId, Quantity, Work};
use crate::solver::Stop;
use crate::solver::sequencing::parts::{self, Demand, Division, Sizes};
use crate::solver::sequencing::{self, Grace, MAX_TIME, Window};

pub(in crate::planning) struct Divided {
    pub layout: Layout,
    /// At each level: what it comes to, and what no plan exceeds.
    pub figures: Vec<i128>,
    pub bounds: Vec<i128>,
    pub stop: Option<Stop>,
}

/// What a search for parts is for.
#[derive(Clone, Copy)]
pub(in crate::planning) enum Wanted<'a> {
    /// The most promises on time, and among them the rows that are held.
    Promises {
        held: &'a HashSet<usize>,
    },
    Plan,
    /// The best of the starts as they are, whatever they move.
    BestStart,
}

/// What is left to plan of a row.
struct Row {
    /// One of its parts that is not running or frozen.
    order: OrderId,
    /// The quantity of those that are.
    settled: u128,
    /// What all of the rest is worth.
    worth: [u64; 2],
}

struct Rows<'a> {
    model: &'a Model,
    rows: Vec<Row>,
    demands: Vec<Demand>,
    /// By a row's index in the book, its place among the `rows` and the `demands`.
    places: Vec<Option<u32>>,
    /// As [`Goal::value_unit`].
    value_unit: Option<u64>,
}

/// The parts that a layout has of one row.
#[derive(Clone, Copy)]
struct Tally {
    count: usize,
    smallest: u128,
    sum: u128,
}

/// The best plan that is found from the `starts`. The first of those keeps every rule.
pub(in crate::planning) fn divide(
    decisions: &Decisions,
    wanted: Wanted<'_>,
    starts: &[Layout],
    goal: &mut Goal<'_>,
) -> Divided {
    let model = goal.model;
    let is_first_step = matches!(wanted, Wanted::Promises { .. });
    let rows = Rows::new(decisions, wanted, goal);
    let mut problem = rows.problem(decisions);
    if !matches!(wanted, Wanted::BestStart)
        && let Some(anchors) = decisions.anchors()
    {
        let once_each = |orders: &Vec<OrderId>| {
            let mut seen = HashSet::new();
            orders
                .iter()
                .filter_map(|&order| rows.places[model.index(order)])
                .filter(|&row| seen.insert(row))
                .collect()
        };
        problem.keep(anchors.iter().map(once_each).collect());
    }
    let penalties = || rows.rows.iter().map(|row| model.penalty(row.order)).collect();
    let grace = decisions
        .weighs_lateness(model)
        .then(|| Grace { penalties: penalties(), is_charged: goal.is_charged() && !is_first_step });
    let levels = model.priorities().max(1);
    let division = Division {
        problem: &problem,
        demands: rows.demands.clone(),
        sizes: &rows,
        levels,
        grace,
        is_first_step,
    };

    let starts: Vec<parts::Layout> =
        starts.iter().map(|start| rows.numbered(start, decisions)).collect();
    let found = match wanted {
        Wanted::Promises { .. } => division.search(&starts, goal.counting(1, 0.3)),
        Wanted::Plan => division.search(&starts, goal.for_the_objective(1.0)),
        Wanted::BestStart => division.best_of(&starts, goal.counting(1, 1.0)),
    };
    Divided {
        layout: rows.in_the_book(&found.layout),
        figures: found.figures,
        bounds: found.bounds,
        stop: goal.why_it_stopped(found.stop),
    }
}

/// A `layout` without the rows whose parts the model does not allow.
pub(in crate::planning) fn allowed(
    layout: &Layout,
    decisions: &Decisions,
    goal: &Goal<'_>,
) -> Layout {
    let rows = Rows::new(decisions, Wanted::Plan, goal);
    rows.in_the_book(&rows.numbered(layout, decisions))
}

/// What is left to plan of the row with this `first` part. `None` if it is all settled, or dropped.
fn rest_of_row(first: OrderId, decisions: &Decisions, goal: &Goal<'_>) -> Option<(Row, Demand)> {
    let model = goal.model;
    let index = model.index(first);
    let queued = model.parts_of(first).filter(|&part| !decisions.is_settled(part));
    let order = queued.clone().next()?;
    if decisions.standing(order).is_dropped() {
        return None;
    }
    let settled_parts = model.parts_of(first).filter(|&part| decisions.is_settled(part));
    let settled: u128 = settled_parts.map(|part| model.quantity(part).0).sum();

    let rest_of = |quantity: Quantity| quantity.0.saturating_sub(settled) as u64;
    let least = rest_of(decisions.least(model, order));
    // A promise that is short grows only where any order may be short.
    let may_be_short = model.least(index) < model.whole(index);
    let most = if may_be_short { rest_of(model.whole(index)) } else { least };
    let lot = model.lot(index).map(|lot| lot.0 as u64);
    let demand = Demand {
        least: least.max(most.min(1)),
        most,
        lot: lot.filter(|&lot| lot <= most / 2 || queued.count() > 1),
        is_firm: decisions.needs_place(order),
        level: model.priority(order).into(),
    };

    let worth_at = |level: Level| {
        let up_to = |quantity: u128| goal.amount_up_to(level, order, Quantity(quantity));
        let of_settled = if settled > 0 { up_to(settled) } else { 0 };
        up_to(settled + u128::from(most)) - of_settled
    };
    let worth = [Level::Priority(model.priority(order)), Level::Second].map(worth_at);
    Some((Row { order, settled, worth }, demand))
}

impl<'a> Rows<'a> {
    fn new(decisions: &Decisions, wanted: Wanted<'_>, goal: &Goal<'a>) -> Self {
        let model = goal.model;
        let mut rows = Self {
            model,
            rows: Vec::new(),
            demands: Vec::new(),
            places: vec![None; model.book.len()],
            value_unit: goal.value_unit(),
        };
        for first in model.orders().filter(|&order| model.is_first_part(order)) {
            let Some((mut row, mut demand)) = rest_of_row(first, decisions, goal) else { continue };
            let index = model.index(first);
            if let Wanted::Promises { held } = wanted {
                row.worth = [demand.is_firm.into(), 0];
                demand = Demand { most: demand.least, is_firm: held.contains(&index), ..demand };
            }
            rows.places[index] = Some(rows.rows.len() as u32);
            rows.rows.push(row);
            rows.demands.push(demand);
        }
        rows
    }

    fn problem(&self, decisions: &Decisions) -> sequencing::Problem {
        let model = self.model;
        let mut problem = with_clocks(model, decisions);
        for &Row { order, .. } in &self.rows {
            problem.push(model.operations(order).map(|(line, operation)| {
                let queued = model.parts_of(order).filter(|&part| !decisions.is_settled(part));
                let limit =
                    queued.filter_map(|part| decisions.limit(model, part, line, &operation)).max();
                let on_time =
                    decisions.on_time_limit(model, order, line, &operation).map(Work::units);
                let window = window(line, &operation, limit);
                if decisions.weighs_lateness(model) { window.late_after(on_time) } else { window }
            }));
            problem.groups.push(group(model, decisions, order));
        }
        problem
    }

    /// The solver's `layout` by the rows of the book.
    fn in_the_book(&self, layout: &parts::Layout) -> Layout {
        let part = |part: &parts::Part| Part {
            index: self.model.index(self.rows[part.order as usize].order),
            quantity: Quantity(part.quantity.into()),
        };
        layout.iter().map(|parts| parts.iter().map(part).collect()).collect()
    }

    /// The same `layout` for the solver, without the rows that are not as their demands allow.
    fn numbered(&self, layout: &Layout, decisions: &Decisions) -> parts::Layout {
        let row_of = |part: &Part| self.places[part.index].map(|row| row as usize);
        let mut tallies = vec![Tally { count: 0, smallest: u128::MAX, sum: 0 }; self.rows.len()];
        for part in layout.iter().flatten() {
            let Some(row) = row_of(part) else { continue };
            let tally = &mut tallies[row];
            tally.count += 1;
            tally.smallest = tally.smallest.min(part.quantity.0);
            tally.sum += part.quantity.0;
        }
        let numbered = |part: &Part| {
            let row = row_of(part)?;
            let Demand { least, most, lot, .. } = self.demands[row];
            let Tally { count, smallest, sum } = tallies[row];
            let is_kept = decisions.kept_in_parts.contains(&part.index);
            let has_lots = count == 1 || lot.is_some_and(|lot| is_kept || smallest >= lot.into());
            let is_allowed = has_lots && (least.into()..=most.into()).contains(&sum);
            is_allowed
                .then_some(parts::Part { order: row as u32, quantity: part.quantity.0 as u64 })
        };
        layout.iter().map(|parts| parts.iter().filter_map(numbered).collect()).collect()
    }
}

impl Sizes for Rows<'_> {
    fn length(&self, window: &Window, quantity: u128) -> i64 {
        let model = self.model;
        let index = model.index(self.rows[window.order as usize].order);
        let length =
            model.speeds.length(&model.book, index, Quantity(quantity), window.line as usize);
        length.map_or(MAX_TIME, |length| (length.narrow() as i64).min(MAX_TIME))
    }

    fn quantity(&self, window: &Window, time: i64) -> u64 {
        let order = self.rows[window.order as usize].order;
        let line = &self.model.lines[window.line as usize];
        self.model.made_in(order, line, Work::new(time.max(0).unsigned_abs())).0 as u64
    }

    fn worth(&self, row: u32, quantity: u64) -> [u64; 2] {
        let Row { order, settled, worth } = self.rows[row as usize];
        if quantity >= self.demands[row as usize].most {
            return worth;
        }
        let value =
            |quantity: u128| self.model.value_up_to(self.model.index(order), Quantity(quantity));
        match self.value_unit {
            Some(unit) => [unit * (value(settled + u128::from(quantity)) - value(settled)), 0],
            None => [quantity, 0],
        }
    }
}
