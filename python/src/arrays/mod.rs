//! `count` and `solve`: the solver itself, on whole numbers.

mod numbers;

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
    stop: Option<Stop>,
}

/// The same for Python, with three lists or three NumPy arrays.
type Answer<'py> = (Vec<Bound<'py, PyAny>>, u64, u64, Option<String>);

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
    values: Option<&Bound<'py, PyAny>>,
    releases: Option<&Bound<'py, PyAny>>,
    time_limit: Option<f64>,
    as_arrays: bool,
) -> PyResult<Ended<Answer<'py>>> {
    let py = quantities.py();
    let quantities = Numbers::new("quantities", quantities)?;
    let copy = |name, given| {
        PyResult::Ok(Numbers::beside(&quantities, name, given)?.iter().collect::<Vec<_>>())
    };
    let dues = Numbers::beside(&quantities, "dues", dues)?;
    let values = values.map(|values| copy("values", values)).transpose()?;
    let releases = releases.map(|releases| copy("releases", releases)).transpose()?;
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
        match (&values, &releases) {
            (None, None) => fewest_rejections(&orders),
            (Some(_), None) => most_value(&orders, search),
            (_, Some(releases)) => with_releases(&orders, releases, search),
        }
    })?;

    let column = |numbers: Vec<i64>| {
        if as_arrays { Ok(numbers.into_pyarray(py).into_any()) } else { numbers.into_pyobject(py) }
    };
    let Solution { columns, achieved, bound, stop } = solution;
    let columns = columns.into_iter().map(column).collect::<PyResult<_>>()?;
    Ok(((columns, achieved, bound, stop.map(|stop| stop.to_string())), raised))
}

fn fewest_rejections(orders: &[Order]) -> PyResult<Solution> {
    let plan = duely::plan(orders).map_err(past_limit)?;
    let count = plan.accepted().len() as u64;
    Ok(Solution { columns: columns_of(&plan), achieved: count, bound: count, stop: None })
}

fn most_value(orders: &[Order], search: Search<'_>) -> PyResult<Solution> {
    let duely::Maximum { plan, achieved, bound, stop, .. } =
        duely::maximize(orders, search).map_err(past_limit)?;
    Ok(Solution { columns: columns_of(&plan), achieved, bound, stop })
}

fn with_releases(orders: &[Order], releases: &[u64], search: Search<'_>) -> PyResult<Solution> {
    let released = |(order, &release): (&Order, &u64)| {
        let on_line = sequencing::Order::default().on(0, order.quantity(), release..order.due());
        on_line.with_value(order.value())
    };
    let orders: Vec<_> = orders.iter().zip(releases).map(released).collect();
    let sequencing::Solution { lines, achieved, bound, stop, .. } =
        sequencing::solve(&[Line::default()], &orders, search).map_err(past_limit)?;
    let columns = columns(lines[0].iter().map(|run| [run.order as u64, run.start, run.end]));
    Ok(Solution { columns, achieved, bound, stop })
}

fn columns_of(plan: &duely::Plan) -> [Vec<i64>; 3] {
    columns(plan.accepted().iter().map(|slot| [slot.order() as u64, slot.start(), slot.end()]))
}

/// No end is after its due date, so each fits as that did.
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
