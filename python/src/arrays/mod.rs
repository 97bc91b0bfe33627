//! `count` and `solve`: the solver itself, on whole numbers.

mod numbers;

use std::collections::HashMap;
use std::time::Duration;

use duely::sequencing::{self, Line};
use duely::{Order, Search, Stop};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::error::bad_input;
use crate::signals::{Ended, Signals};
use numbers::Numbers;

/// The accepted orders as they run, and how good that is known to be.
struct Solution {
    /// Each one's index, start and end.
    columns: [Vec<i64>; 3],
    achieved: u64,
    bound: u64,
    late_cost: u64,
    stop: Option<Stop>,
}

/// The same for Python, with three lists or three NumPy arrays.
type Answer<'py> = (Vec<Bound<'py, PyAny>>, u64, u64, u64, Option<String>);

/// What the orders may have beside their values, and only a search for sequences can take.
struct Timing {
    releases: Option<Vec<u64>>,
    deadlines: Option<Vec<u64>>,
    late_costs: Option<Vec<u64>>,
}

#[pyfunction]
pub fn count(quantities: &Bound<'_, PyAny>, dues: &Bound<'_, PyAny>) -> PyResult<usize> {
    let quantities = Numbers::new("quantities", quantities)?;
    let dues = Numbers::beside(&quantities, "dues", dues)?;
    duely::count_pairs(quantities.iter().zip(dues.iter())).map_err(past_limit)
}

#[pyfunction]
pub fn solve<'py>(
    quantities: &Bound<'py, PyAny>,
    dues: &Bound<'py, PyAny>,
    optional: HashMap<String, Bound<'py, PyAny>>,
    time_limit: Option<f64>,
    as_arrays: bool,
) -> PyResult<Ended<Answer<'py>>> {
    let py = quantities.py();
    let quantities = Numbers::new("quantities", quantities)?;
    let copy = |name: &str| {
        let copied =
            |given| Ok(Numbers::beside(&quantities, name, given)?.iter().collect::<Vec<_>>());
        optional.get(name).map(copied).transpose() as PyResult<_>
    };
    let dues = Numbers::beside(&quantities, "dues", dues)?;
    let values = copy("values")?;
    let timing = Timing {
        releases: copy("releases")?,
        deadlines: copy("deadlines")?,
        late_costs: copy("late_costs")?,
    };
    timing.check(&dues)?;
    let time_limit = time_limit.map(duration).transpose()?;

    let mut orders: Vec<Order> = quantities
        .iter()
        .zip(dues.iter())
        .map(|(quantity, due)| Order::new(quantity, due))
        .collect();
    for (order, &value) in orders.iter_mut().zip(values.iter().flatten()) {
        *order = order.with_value(value);
    }
    let (solution, raised) = Signals::during(py, |signals| {
        let mut search = Search::default().observe(|_| signals.look());
        if let Some(time_limit) = time_limit {
            search = search.time_limit(time_limit);
        }
        if timing.releases.is_some() || timing.deadlines.is_some() {
            timing.solve(&orders, search)
        } else if values.is_some() {
            most_value(&orders, search)
        } else {
            fewest_rejections(&orders)
        }
    })?;

    let column = |numbers: Vec<i64>| {
        if as_arrays { Ok(numbers.into_pyarray(py).into_any()) } else { numbers.into_pyobject(py) }
    };
    let Solution { columns, achieved, bound, late_cost, stop } = solution;
    let columns = columns.into_iter().map(column).collect::<PyResult<_>>()?;
    Ok(((columns, achieved, bound, late_cost, stop.map(|stop| stop.to_string())), raised))
}

fn fewest_rejections(orders: &[Order]) -> PyResult<Solution> {
    let plan = duely::plan(orders).map_err(past_limit)?;
    let count = plan.accepted().len() as u64;
    Ok(Solution {
        columns: columns_of(&plan),
        achieved: count,
        bound: count,
        late_cost: 0,
        stop: None,
    })
}

fn most_value(orders: &[Order], search: Search<'_>) -> PyResult<Solution> {
    let duely::Maximum { plan, achieved, bound, stop, .. } =
        duely::maximize(orders, search).map_err(past_limit)?;
    Ok(Solution { columns: columns_of(&plan), achieved, bound, late_cost: 0, stop })
}

impl Timing {
    fn check(&self, dues: &Numbers<'_>) -> PyResult<()> {
        if self.late_costs.is_some() && self.deadlines.is_none() {
            return Err(bad_input(
                "with no deadlines, no order can be late",
                "give deadlines, or leave out late_costs",
            ));
        }
        let deadlines = self.deadlines.iter().flatten();
        match deadlines.zip(dues.iter()).position(|(&deadline, due)| deadline < due) {
            Some(at) => Err(bad_input(
                format!("deadlines[{at}] is before dues[{at}]"),
                "give the last time at which each order may end",
            )),
            None => Ok(()),
        }
    }

    fn solve(&self, orders: &[Order], search: Search<'_>) -> PyResult<Solution> {
        let timed = |(at, order): (usize, &Order)| {
            let [release, deadline, late_cost] =
                [&self.releases, &self.deadlines, &self.late_costs]
                    .map(|entries| entries.as_ref().map_or(0, |entries| entries[at]));
            let on_line =
                sequencing::Order::default().on(0, order.quantity(), release..order.due());
            on_line.with_value(order.value()).with_deadline(deadline).with_late_cost(late_cost)
        };
        let orders: Vec<_> = orders.iter().enumerate().map(timed).collect();
        let sequencing::Solution { lines, achieved, bound, late_cost, stop, .. } =
            sequencing::solve(&[Line::default()], &orders, search).map_err(past_limit)?;
        let columns = columns(lines[0].iter().map(|run| [run.order as u64, run.start, run.end]));
        Ok(Solution { columns, achieved, bound, late_cost, stop })
    }
}

fn columns_of(plan: &duely::Plan) -> [Vec<i64>; 3] {
    columns(plan.accepted().iter().map(|slot| [slot.order() as u64, slot.start(), slot.end()]))
}

/// No end is after its due date or its deadline, so each fits as that did.
fn columns(runs: impl Iterator<Item = [u64; 3]> + Clone) -> [Vec<i64>; 3] {
    [0, 1, 2].map(|column| runs.clone().map(|run| run[column] as i64).collect())
}

fn duration(seconds: f64) -> PyResult<Duration> {
    match seconds {
        0.0.. => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(bad_input(format!("time_limit is {seconds}"), "give seconds, such as 60 or 0.5")),
    }
}

fn past_limit(error: impl ToString) -> PyErr {
    bad_input(error, "use a larger unit, or fewer orders")
}
