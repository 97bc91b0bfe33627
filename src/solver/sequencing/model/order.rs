//! An order as a caller states it.

use std::ops::Range;

use super::line::Line;
use super::problem::{Problem, Window};
use crate::solver::MAX_ORDERS;
use crate::solver::sequencing::Error;

/// An order that runs whole on one line. By default it is worth 1, is of product 0, and has no line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// Each line, and the length and the times there.
    ways: Vec<(usize, u64, Range<u64>)>,
    product: u32,
    deadline: u64,
    pub(crate) late_cost: u64,
    pub(crate) value: u64,
    pub(crate) is_firm: bool,
    pub(crate) group: Option<u32>,
}

impl Default for Order {
    fn default() -> Self {
        Self {
            ways: Vec::new(),
            product: 0,
            deadline: 0,
            late_cost: 0,
            value: 1,
            is_firm: false,
            group: None,
        }
    }
}

impl Order {
    /// The same order, which can also run on `line`. It takes `length` there, and lies `between` its
    /// release and its due date. Ending exactly on the due date is on time.
    #[must_use]
    pub fn on(mut self, line: usize, length: u64, between: Range<u64>) -> Self {
        self.ways.push((line, length, between));
        self
    }

    /// The same order, of this product.
    #[must_use]
    pub fn with_product(self, product: u32) -> Self {
        Self { product, ..self }
    }

    /// The same order, with what accepting it is worth.
    #[must_use]
    pub fn with_value(self, value: u64) -> Self {
        Self { value, ..self }
    }

    /// The same order, which may end after its due date, up to the `deadline`. It does so only for a gain.
    #[must_use]
    pub fn with_deadline(self, deadline: u64) -> Self {
        Self { deadline, ..self }
    }

    /// The same order, whose value falls by this much for each unit of time that it ends after its due date.
    #[must_use]
    pub fn with_late_cost(self, late_cost: u64) -> Self {
        Self { late_cost, ..self }
    }

    /// The same order, marked as already promised or not. Every plan accepts a firm order.
    #[must_use]
    pub fn with_firm(self, is_firm: bool) -> Self {
        Self { is_firm, ..self }
    }

    /// The same order, in a group whose orders are accepted all or none.
    #[must_use]
    pub fn with_group(self, group: u32) -> Self {
        Self { group: Some(group), ..self }
    }
}

/// The problem without its groups, and the index in `orders` of each of its own.
pub(crate) fn problem(lines: &[Line], orders: &[Order]) -> Result<(Problem, Vec<usize>), Error> {
    let ways: usize = orders.iter().map(|order| order.ways.len().max(1)).sum();
    if ways.max(lines.len()) > MAX_ORDERS {
        return Err(Error::TooManyOrders);
    }
    orders
        .iter()
        .try_fold(0u64, |sum, order| sum.checked_add(order.value))
        .ok_or(Error::TooMuchValue)?;
    let has_unknown_product =
        |line: &Line| line.last_product.is_some_and(|product| !line.changeovers.knows(product));
    if let Some(line) = lines.iter().position(has_unknown_product) {
        return Err(Error::BadProduct { line });
    }

    let mut by_due: Vec<usize> = (0..orders.len()).collect();
    by_due.sort_by_cached_key(|&index| {
        orders[index].ways.iter().map(|(.., between)| between.end).min()
    });
    let mut problem = Problem::new(lines.to_vec());
    // Each line's latest order, which shows an order that names a line twice.
    let mut last_on = vec![None; lines.len()];
    for &index in &by_due {
        let Order { ways, product, deadline, .. } = &orders[index];
        for &(line, ..) in ways {
            if line >= lines.len() || last_on[line] == Some(index) {
                return Err(Error::BadLine { order: index });
            }
            if !lines[line].changeovers.knows(*product) {
                return Err(Error::BadProduct { line });
            }
            last_on[line] = Some(index);
        }
        problem.push(ways.iter().map(|&(line, length, ref between)| {
            let deadline = Some(between.end.max(*deadline).into());
            let window = Window::new(line, *product, length.into(), between.start.into(), deadline);
            window.late_after(Some(between.end.into())).on(&lines[line])
        }));
    }
    if !problem.fits_its_numbers() {
        return Err(Error::TooMuchTime);
    }
    problem.cut_grace();
    Ok((problem, by_due))
}
